"""What a panel's readings mean for a network at rest."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Dict

from . import _core
from ._arguments import Names, whole
from ._calls import Unpack
from ._network import Network
from ._question import Options, split
from ._report import Described, Report, fields_of

#: The keys "readings" and "targets", each with the values of some nodes. If the readings do not
#: determine a target, it is None, and the row has "ambiguous": True.
Row = Dict[str, Any]


@dataclass(frozen=True)
class MarkerTable(Described):
    """What marker_table gives."""

    #: "none", "one" or "several".
    steady_states: str | None = None
    #: A row for each reading that a steady state gives; None if there are too many.
    table: list[Row] | None = None
    _report: Report | None = field(default=None, repr=False, compare=False)


def marker_table(
    network: Network, sensors: Names, *, most_rows: int = 32, **options: Unpack[Options]
) -> MarkerTable:
    """What each reading that a steady state gives says of the targets.

    If the sensors do not suffice as markers, some rows are marked as ambiguous. The other arguments
    are those of check_sensors.
    """
    options.setdefault("goal", "markers")
    network, question, call = split(network, options)
    mask, rows = network._mask(sensors), whole(most_rows, "most_rows")
    job = _core.marker_table(network._native, mask, question, rows)
    return MarkerTable(**fields_of(call.run(job, nodes=network.node_count)))
