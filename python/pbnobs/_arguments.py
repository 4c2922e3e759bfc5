"""Checks of plain arguments, so that a slip is named and never reaches the library."""

from __future__ import annotations

import operator
import sys
from functools import cache
from typing import Any, Iterable, Mapping, Union

from . import _core
from ._errors import Error

#: One name, or any number of them.
Names = Union[str, Iterable[str], None]


def name_list(names: Names) -> list[str]:
    """A lone string is one name, and not a list of letters."""
    if names is None:
        return []
    if isinstance(names, (str, bytes)) or not isinstance(names, Iterable):
        return [name_of(names)]
    return [name_of(name) for name in names]


def name_of(name: Any) -> str:
    """Numbers and symbols go by their text. What a table has in an empty cell is no name."""
    if isinstance(name, str):
        return str(name)
    if isinstance(name, (bool, bytes, list, set)) or is_missing(name):
        raise Error(f"expected a name, not {name!r}")
    return str(name)


def is_missing(value: Any) -> bool:
    return value is None or str(value) in ("nan", "<NA>", "NaT")


def ordered(values: Any, what: str) -> list[Any]:
    """list(values) would take a set in any order, and a dict's keys for its values."""
    if isinstance(values, Mapping) or isinstance(values, (set, frozenset)) and len(values) > 1:
        raise TypeError(f"{what} must be in a list, not in a {type(values).__name__}")
    return list(values)


def by_names(mapping: Any, what: str) -> dict[str, Any]:
    """A dict or a pandas.Series, which can have a name twice. None is an empty one."""
    if mapping is None:
        return {}
    if not hasattr(mapping, "items"):
        raise TypeError(f"expected a mapping of {what}, not {type(mapping).__name__}")
    found: dict[str, Any] = {}
    for key, value in mapping.items():
        first = found.setdefault(name_of(key), value)
        if first is not value and str(first) != str(value):
            raise Error(f"{str(key)!r} is given twice, with different values")
    return found


def is_expression(value: Any, kind: str = "Expression") -> bool:
    """Whether it is of this class of boolean.py, on which minibn and mpbn build."""
    return isinstance(value, getattr(sys.modules.get("boolean.boolean"), kind, ()))


def whole(value: Any, what: str, least: int = 0, most: int = 2**63 - 1) -> int:
    try:
        # True would pass for 1, so that threads=True meant one thread.
        number = operator.index(None if isinstance(value, bool) else value)  # type: ignore
    except TypeError:
        raise Error(f"{what} is a whole number, not {value!r}") from None
    if number < least:
        raise Error(f"{what} is at least {least}, not {number}")
    if number > most:
        raise Error(f"{what} is at most {most}, not {number}")
    return number


def truth(value: Any, name: str) -> bool:
    """Not bool(value), which would take "0" for true."""
    try:
        if value in (0, 1) or is_expression(value, "BaseElement"):
            return bool(value)
    except (TypeError, ValueError):
        pass  # An array and pandas.NA refuse to be compared.
    raise Error(f"the value of {name!r} is 0 or 1, not {value!r}")


def level_of(value: Any, name: str, top: int) -> int:
    """A table may hold a level as 2.0. False and True are the levels 0 and 1."""
    if top == 1:
        return int(truth(value, name))
    try:
        return range(top + 1).index(value)
    except (TypeError, ValueError):
        raise Error(f"the value of {name!r} is a level from 0 to {top}, not {value!r}") from None


def flag(value: Any, name: str) -> bool:
    """Not bool(value), which would take "no" for true."""
    try:
        return bool(value) if value is None or isinstance(value, int) else truth(value, name)
    except Error:
        raise Error(f"{name} is True or False, not {value!r}") from None


@cache
def _members(kind: Any) -> dict[str, _core.Choice]:
    return dict(kind.__members__)


def choice(kind: Any, word: str, what: str) -> _core.Choice:
    members = _members(kind)
    member = members.get(word.replace("_", "-")) if isinstance(word, str) else None
    if member is None:
        raise Error(f"{what} is one of {', '.join(map(repr, members))}, not {word!r}")
    return member
