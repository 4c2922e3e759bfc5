"""What a panel's readings mean for a network at rest."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import compress
from typing import Dict

from . import _core, _html
from ._arguments import Names, whole
from ._calls import Call, Unpack
from ._errors import TooLarge
from ._network import Network
from ._question import Options, Question, split

#: The keys "readings" and "targets", each with the values of some nodes.
Row = Dict[str, Dict[str, int]]

# As in the command's JSON.
_MOST_ROWS = 32


@dataclass(frozen=True)
class MarkerTable:
    """What marker_table gives."""

    #: "none", "one" or "several".
    steady_states: str | None = None
    #: A row for each reading that a steady state gives; None if there are too many.
    table: list[Row] | None = None

    def _repr_html_(self) -> str:
        if self.steady_states is None:
            return ""
        if self.steady_states == "none":
            return _html.note("The network has no steady state, so there is nothing to tell apart.")
        if not self.table:
            return _html.note("The steady states give too many readings for a table.")
        first = self.table[0]
        rows = ([*row["readings"].values(), "→", *row["targets"].values()] for row in self.table)
        return _html.note("What the readings mean, at steady states:") + _html.table(
            [*first["readings"], "", *first["targets"]], rows, len(self.table)
        )


def _table(question: Question, sensors: bytes, most_rows: int, call: Call) -> MarkerTable:
    network, asked = question.network, question.for_library()
    job = _core.marker_table(network._native, sensors, asked, most_rows)
    found = call.run(job, nodes=network.node_count)
    known = network._native.inputs() if question.inputs == "known" else bytes(len(sensors))
    read = [
        any(reasons) and node not in question.fix
        for node, reasons in enumerate(zip(sensors, asked.measured, known))
    ]
    targets = list(asked.targets) if question.targets else [not each for each in read]

    def row(state: bytes) -> Row:
        values = list(zip(network._names, state))
        readings = {**dict(compress(values, read)), **network._outputs(state)}
        return {"readings": readings, "targets": dict(compress(values, targets))}

    return MarkerTable(
        ("none", "one", "several")[found.steady_states],
        [row(state) for state in found.rows] if found.complete else None,
    )


def table_beside(question: Question, sensors: bytes | None, call: Call) -> MarkerTable:
    """The table that goes with an answer, which is worth having without it."""
    if question.goal != "markers" or sensors is None:
        return MarkerTable()
    try:
        return _table(question, sensors, _MOST_ROWS, call)
    except TooLarge:
        return MarkerTable()


def marker_table(
    network: Network, sensors: Names, *, most_rows: int = _MOST_ROWS, **options: Unpack[Options]
) -> MarkerTable:
    """One steady state for each reading that a steady state gives.

    If the sensors suffice as markers, a row's readings determine its targets; if not, the row
    shows just one of the possibilities. The other arguments are those of check_sensors.
    """
    options.setdefault("goal", "markers")
    question, call = split(network, options)
    return _table(question, network._mask(sensors), whole(most_rows, "most_rows"), call)
