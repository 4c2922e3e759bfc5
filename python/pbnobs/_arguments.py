"""Checks of plain arguments, so that a slip is named and never reaches the library."""

from __future__ import annotations

import operator
from functools import cache
from typing import Any, Iterable, Union

from . import _core
from ._errors import Error

#: One name, or any number of them.
Names = Union[str, Iterable[str], None]


def name_list(names: Names) -> list[str]:
    """A lone string is one name, and not a list of letters."""
    if names is None:
        return []
    return [names] if isinstance(names, str) else [str(name) for name in names]


def whole(value: Any, what: str, least: int = 0, most: int = 2**63 - 1) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise Error(f"{what} is a whole number, not {value!r}") from None
    if number < least:
        raise Error(f"{what} is at least {least}, not {number}")
    if number > most:
        raise Error(f"{what} is at most {most}, not {number}")
    return number


def truth(value: Any, name: str) -> bool:
    """Not bool(value), which would take "0" for true."""
    if value not in (0, 1):
        raise Error(f"the value of {name!r} is 0 or 1, not {value!r}")
    return bool(value)


@cache
def _members(kind: Any) -> dict[str, _core.Choice]:
    return dict(kind.__members__)


def choice(kind: Any, word: str, what: str) -> _core.Choice:
    members = _members(kind)
    member = members.get(word.replace("_", "-")) if isinstance(word, str) else None
    if member is None:
        raise Error(f"{what} is one of {', '.join(map(repr, members))}, not {word!r}")
    return member
