"""What a panel's readings mean."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Dict

from . import _core, _files
from ._arguments import Names, whole
from ._calls import Unpack
from ._question import Options, split
from ._report import Described, Report, fields_of
from ._variants import Models

#: The keys "readings" and "targets", each with the values of some nodes. A target is "*" if the
#: fate leaves it free, and a range such as "1..2" if the fate keeps it within some of its levels.
#: If the readings do not determine a target, it is None, and the row has "ambiguous": True. With
#: known variants, "variant" says whose row it is.
Row = Dict[str, Any]


@dataclass(frozen=True)
class MarkerTable(Described):
    """What marker_table gives."""

    #: For markers: "none", "one" or "several".
    steady_states: str | None = None
    #: A row for each reading that a steady state or a fate gives; None if there are too many.
    table: list[Row] | None = None
    _report: Report | None = field(default=None, repr=False, compare=False)


def marker_table(
    network: Models, sensors: Names, *, most_rows: int = 32, **options: Unpack[Options]
) -> MarkerTable:
    """What each reading that a steady state gives says of the targets; or a fate, if goal="fates".

    If the sensors do not suffice, some rows are marked as ambiguous. The other arguments are
    those of check_sensors.
    """
    options.setdefault("goal", "markers")
    network, question, call = split(network, options)
    mask, rows = network._mask(sensors), whole(most_rows, "most_rows")
    job = _core.marker_table(network._native, mask, question, rows)
    return MarkerTable(**fields_of(call.run(job, nodes=network.node_count)))


def write_table(
    network: Models, sensors: Names, output: _files.File | None = None, **options: Unpack[Options]
) -> str:
    """All the rows of marker_table as CSV, which also goes to `output` if there is one.

    The goal is "fates" by default. It raises TooLarge, and writes nothing, at a limit or if there
    are more than 100,000 rows.
    """
    options.setdefault("goal", "fates")
    network, question, call = split(network, options)
    text = call.run(_core.write_table(network._native, network._mask(sensors), question))
    return _files.deliver(text, output)
