"""Tables of readings in pandas' shapes, turned into a row for each step without pandas."""

from __future__ import annotations

import math
from typing import Any, Iterable

from ._arguments import name_of, ordered
from ._errors import Error, warn

_STEP_TITLES = "t", "time", "step"
# As in a file. It is checked here so that a wide gap is refused before it is filled.
_MOST_STEPS = 1_000_000
_CONFIRM = "if each row is one step, use reset_index(drop=True)"


def _number(label: Any) -> Any:
    """JSON keeps row numbers as text, and pandas may keep them as floats."""
    try:
        number = float(str(label))
    except ValueError:
        return label
    return int(number) if number.is_integer() else number


def _steps(labels: list[Any], index: Any) -> Iterable[int]:
    """The step of each row, from 0. `index` is pandas' object for the labels, if there is one."""
    if len(labels) < 2:
        return range(len(labels))
    if all(isinstance(label, tuple) for label in labels):
        levels = [list(level) for level in zip(*labels) if len(set(level)) > 1]
        if len(levels) != 1:
            raise Error(f"the index of the readings has several levels; {_CONFIRM}")
        labels = levels[0]
    times = [_number(label) for label in labels]
    if not all(isinstance(time, str) for time in times):
        try:
            rising = all(a < b for a, b in zip(times, times[1:]))
        except TypeError:
            rising = False
        if not rising:
            raise Error(f"the index of the readings does not rise; sort it, or {_CONFIRM}")
        gaps = [b - a for a, b in zip(times, times[1:])]
        whole = all(isinstance(gap, int) for gap in gaps)
        if whole and math.gcd(*gaps) == 1:
            if sum(gaps) > _MOST_STEPS:
                raise Error(f"the index of the readings spans over {_MOST_STEPS} steps")
            return [time - times[0] for time in times]
        # 0, 10, 20 may be minutes, or what dropna() has left of 21 rows. Only a name can tell.
        if whole and str(getattr(index, "name", None)).lower() in ("none", *_STEP_TITLES):
            raise Error(
                f"the index of the readings goes from {times[0]} to {times[1]}, and never up by 1;"
                f" {_CONFIRM}, and if not, reindex(range({times[0]}, {times[-1] + 1}))"
            )
        # Tenths differ in their last bits, and months in their days.
        even = len({f"{gap:.6g}" if isinstance(gap, (int, float)) else gap for gap in gaps}) == 1
        if not even and not (hasattr(index, "tz") and index.inferred_freq):
            raise Error("the times of the readings are not evenly spaced; index them by step")
    warn(f"the index of the readings does not count steps, so none is taken as missing; {_CONFIRM}")
    return range(len(labels))


def _row(cells: Iterable[tuple[Any, Any]]) -> dict[str, Any]:
    row = {}
    for title, value in cells:
        if name_of(title) in row:
            raise Error(f"in the readings: the column {str(title)!r} appears twice")
        row[str(title)] = value
    return row


def _from_columns(columns: dict[str, Any]) -> tuple[list[Any], list[dict[str, Any]]]:
    """The labels of the rows, if the columns have any, and the rows."""
    keys = [list(column.keys()) for column in columns.values() if hasattr(column, "items")]
    if any(each != keys[0] for each in keys):
        if len(keys) < len(columns) or any(len(set(each)) < len(each) for each in keys):
            raise Error("the columns of the readings differ in their index")
        labels = sorted(set().union(*keys), key=_number)
        return labels, [{title: each.get(at) for title, each in columns.items()} for at in labels]
    lists = [
        [cell for _, cell in each.items()] if hasattr(each, "items") else ordered(each, "readings")
        for each in columns.values()
    ]
    if len({len(each) for each in lists}) > 1:
        raise Error("the columns of the readings differ in length")
    return keys[0] if keys else [], [dict(zip(columns, row)) for row in zip(*lists)]


def rows_of(table: Any, names: set[str]) -> list[dict[str, Any]]:
    """`names` are those of the nodes and outputs. They show which way round a table is."""
    if not hasattr(table, "items"):
        rows = list(table) if isinstance(table, Iterable) else [table]
        if not all(hasattr(row, "items") for row in rows):
            raise TypeError("the readings are a table, or a list with a dict for each step")
        return [_row(row.items()) for row in rows]

    index = getattr(table, "index", None)
    if getattr(table, "ndim", 2) == 1 and not names.intersection(table.keys()):
        if table.name is None:
            raise Error("a Series of readings needs the name of its node; use rename(NAME)")
        table = {table.name: table}
    keys, parts = list(table.keys()), [part for _, part in table.items()]
    numbered = all(isinstance(_number(key), (int, float)) and str(key) not in names for key in keys)
    if {"columns", "data"} <= set(keys) - names:  # to_dict("split") or to_dict("tight")
        labels = list(table.get("index", ()))
        rows = [_row(zip(table["columns"], row)) for row in table["data"]]
        if any(len(row) != len(table["columns"]) for row in table["data"]):
            raise Error("the rows of the readings differ in length")
    elif numbered and all(hasattr(part, "items") for part in parts):  # to_dict("index"), or frame.T
        labels, rows = keys, [_row(part.items()) for part in parts]
        index = getattr(table, "columns", None)
    elif numbered:
        raise Error("the readings name no node; give them as {NAME: values}")
    elif not any(isinstance(part, Iterable) for part in parts):
        return [_row(zip(keys, parts))]
    else:
        labels, rows = _from_columns(_row(zip(keys, parts)))

    titles = {title for row in rows for title in row} - names
    if not labels or any(title.lower().strip(" _") in _STEP_TITLES for title in titles):
        return rows
    at = dict(zip(_steps(labels, index), rows))
    if not len(at) == len(labels) == len(rows):
        raise Error("the index of the readings has another length than its columns")
    return [at.get(step, {}) for step in range(max(at) + 1)]
