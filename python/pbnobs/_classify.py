"""The fate of each measured cell."""

from __future__ import annotations

import csv
import io
from dataclasses import dataclass, field
from typing import Any, Iterable, Mapping, Union

from . import _core, _files
from ._arguments import is_missing, ordered, whole
from ._calls import Progress, Unpack, run
from ._errors import Error, warn
from ._question import Options, split
from ._report import Described, Report, fields_of
from ._variants import Models

#: A dict for each cell; a dict of columns, or a pandas.DataFrame; or a CSV file.
Cells = Union[Iterable[Mapping[str, Any]], Mapping[str, Any], _files.File]


@dataclass(frozen=True)
class Classification(Described):
    """What classify gives."""

    #: A dict for each cell, in order. Its "status" is "called", "ambiguous" or "no fit", or
    #: "undecided" at a limit. Its "targets" are 0, 1, "*" where the fate leaves them free, or None
    #: where the fates that fit disagree. "carried" has the text of the other columns, if any.
    #: A target with levels has its level, or a range such as "1..2".
    cells: list[dict[str, Any]] = field(repr=False)
    #: A dict for each different call, with its "targets", its "status" and its "count" of cells.
    counts: list[dict[str, Any]]
    #: How many different readings a solver decided.
    solved_readings: int = field(repr=False)
    #: The limit that was reached, in words. The calls that were made hold all the same.
    limit: str | None = None
    _report: Report | None = field(default=None, repr=False, compare=False)


def _columns(cells: Any) -> tuple[list[Any], list[list[Any]]]:
    """The titles and the columns."""
    if not hasattr(cells, "items"):
        rows = list(cells) if isinstance(cells, Iterable) else [cells]
        if not all(hasattr(row, "items") for row in rows):
            raise TypeError("the cells are a table, a CSV file, or a list with a dict for each")
        titles = list({title: None for row in rows for title in row.keys()})
        return titles, [[row.get(title) for row in rows] for title in titles]
    titles, parts = [title for title, _ in cells.items()], [part for _, part in cells.items()]
    if any(isinstance(part, (str, bytes)) or not isinstance(part, Iterable) for part in parts):
        raise TypeError("each column of the cells is a list; one cell is a list of one dict")
    columns = [ordered(part, "a column of the cells") for part in parts]
    if len({len(column) for column in columns}) > 1:
        raise Error("the columns of the cells differ in length")
    # A frame's index, such as the cells' barcodes, is carried along unless it only counts the rows.
    index = getattr(cells, "index", None)
    if index is not None and (any(index.names) or list(index) != list(range(len(index)))):
        titles = [name or "index" for name in index.names] + titles
        columns = [list(index.get_level_values(i)) for i in range(index.nlevels)] + columns
    return titles, columns


def _as_csv(cells: Any) -> bytes:
    titles, columns = _columns(cells)
    if not any(columns):
        raise Error("there are no cells")
    text = io.StringIO()
    # In quotes, even a row with nothing in it is a cell.
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerow(titles)
    writer.writerows(
        [value if isinstance(value, str) or not is_missing(value) else "" for value in row]
        for row in zip(*columns)
    )
    return _files.as_bytes(text.getvalue())


def _progress(news: _core.Progress) -> Progress:
    done, cells = _core.cells_done(news)
    return Progress(cells=cells, cells_done=done)


def classify(
    network: Models,
    cells: Cells,
    *,
    wrong: int = 0,
    output: _files.File | None = None,
    **options: Unpack[Options],
) -> Classification:
    """Calls the fate of each cell from its readings.

    >>> from pbnobs import Network
    >>> toggle = Network({"a": "!b", "b": "!a", "fate": "a"})
    >>> classify(toggle, [{"b": 0}, {"b": None}], targets="fate").cells
    [{'targets': {'fate': 1}, 'status': 'called'}, \
{'targets': {'fate': None}, 'status': 'ambiguous'}]

    `cells` is a CSV file, by its path or as a file object; a list with a dict for each cell; a
    dict of columns; or a pandas.DataFrame. A column named for a node or an output is a reading,
    where None is unknown, and the others are carried along. With several known variants, a column
    "variant" says whose cell it is. Up to `wrong` readings of each cell may be wrong. `output`
    gets the cells with their calls as a CSV. The other arguments are those of check_sensors, but
    the goal is "fates" by default.
    """
    options.setdefault("goal", "fates")
    network, question, call = split(network, options)
    most_wrong = whole(wrong, "wrong", most=2**31)
    source: Any = cells
    is_file = _files.is_file(source)
    text, name = _files.read(source) if is_file else (_as_csv(source), "")
    try:
        table = call.run(_core.read_cells(network._native, question, text, name))
    except Error as error:
        if is_file:
            raise
        # The caller has seen no lines, and the message names the cell and the column.
        raise type(error)(error.cause) from None
    for warning in table.warnings:
        warn(warning)
    job = _core.classify(network._native, question, table, most_wrong)
    answer = call.run(job, in_words=_progress)
    if output is not None:
        _files.deliver(run(_core.write_csv(answer[0])), output)
    return Classification(**fields_of(answer))
