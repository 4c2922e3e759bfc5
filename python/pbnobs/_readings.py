"""Readings as a list of dicts, one for each step, whose keys are the titles of their CSV."""

from __future__ import annotations

import csv
import io
from typing import Any, Dict, Iterable, Mapping, Optional, Union

from . import _core, _files
from ._arguments import is_missing
from ._calls import run
from ._errors import Error
from ._network import Network, native
from ._tables import rows_of

#: None is an unknown value.
Row = Dict[str, Optional[int]]
#: Rows; or a table in one of pandas' shapes; or a CSV file.
Readings = Union[Iterable[Mapping[str, Any]], Mapping[str, Any], _files.File]


def as_rows(network: Network, readings: _core.Readings) -> list[Row]:
    header, *lines = run(_core.write_readings(network._native, readings)).split("\n")[:-1]
    # A name that a spreadsheet would run has an apostrophe before it.
    names = {*network._names, *network.output_names}
    titles = [
        title[1:] if title.startswith("'") and title[1:] in names else title
        for title in next(csv.reader([header]))
    ]
    return [
        {title: int(cell) if cell else None for title, cell in zip(titles, line.split(","))}
        for line in lines
    ]


def _cell(value: Any) -> str:
    return "?" if is_missing(value) or str(value) == "" else str(value)


def for_library(network: Network, readings: Readings) -> _core.Readings:
    native(network)
    if _files.is_file(readings):
        source: Any = readings
        return run(_core.read_readings(native(network), *_files.read(source)))
    rows = rows_of(readings, {*network._names, *network.output_names})
    titles = list({title: None for row in rows for title in row})
    if not titles:
        raise Error("there are no readings")
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerow(titles)
    writer.writerows([_cell(row.get(title)) for title in titles] for row in rows)
    try:
        return run(_core.read_readings(native(network), _files.as_bytes(text.getvalue()), ""))
    except Error as error:
        # The caller has seen no lines, and the first one holds the titles.
        step = f" at step {error.line - 2}" if error.line and error.line > 1 else ""
        raise Error(f"in the readings{step}: {error.cause}") from None


def read_readings(network: Network, source: _files.File) -> list[Row]:
    """The rows of a CSV of readings, from a path or a file object."""
    return as_rows(network, for_library(network, source))


def write_readings(network: Network, readings: Readings, output: _files.File | None = None) -> str:
    """The readings as CSV, which also goes to `output` if there is one."""
    text = run(_core.write_readings(native(network), for_library(network, readings)))
    return _files.deliver(text, output)
