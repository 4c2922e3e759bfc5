"""What the package raises, and what it warns of."""

from __future__ import annotations

import inspect
import warnings
from typing import Any


class Error(ValueError):
    """Bad input. It prints as "file:line:column: cause".

    Lines and columns count from 1. A part of the place that does not apply is None.
    """

    __module__ = "pbnobs"

    def __init__(
        self,
        cause: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        place = ":".join(str(part) for part in (file, line, column) if part is not None)
        super().__init__(f"{place}: {cause}" if place else cause)
        self.cause = cause
        self.file = file
        self.line = line
        self.column = column

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.cause, self.file, self.line, self.column)


class TooLarge(Error):
    """A limit was reached by a function whose result has no status to say so."""

    __module__ = "pbnobs"


class MissingFile(Error, FileNotFoundError):
    """Either handler catches it."""


class ModelWarning(UserWarning):
    """A reader accepted a model, but has a doubt about it."""

    __module__ = "pbnobs"


def warn(text: str, kind: type[Warning] = UserWarning) -> None:
    """The warning points at the line that called the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("pbnobs."):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, kind, stacklevel=level)
