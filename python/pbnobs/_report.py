"""The library describes each result. This module passes those descriptions on."""

from __future__ import annotations

import json
import subprocess
from contextlib import suppress
from typing import Any

from . import _core
from ._arguments import choice
from ._calls import run
from ._errors import Error

# Graphviz takes long over more nodes, and nobody could read the picture.
_MOST_DRAWN = 150
_LAYOUT_SECONDS = 10


class Report:
    """Each form of a description is written when it is asked for, or else when it is pickled."""

    def __init__(self, native: _core.Report, vertices: int | None = None) -> None:
        """`vertices` is the size of its drawing, if a notebook is to show that."""
        self._native: _core.Report | None = native
        self._written: dict[str, str] = {}
        self._vertices = vertices

    def form(self, name: str, with_graphviz: bool = True) -> str:
        if name in self._written:
            return self._written[name]
        if self._native is None:
            raise Error(f"this result could not be written as {name} when it was pickled")
        if name == "headline":
            return self._native.headline()
        if name == "page":
            return run(_core.write_page(self._native, with_graphviz))
        return run(_core.write_report(self._native, choice(_core.Form, name, "the form")))

    def html(self) -> str:
        if self._vertices is None:
            return self.form("html")
        if self._vertices > _MOST_DRAWN:
            return self.form("html") + "<p>It is too large to draw here; see write_dot.</p>"
        return self.form("html") + _picture(self.form("dot"))

    def __getstate__(self) -> dict[str, Any]:
        written = {}
        for name in "headline", "html", "dot", "evidence", "latex", "page":
            with suppress(Error):
                written[name] = self.form(name, with_graphviz=False)
        return {**vars(self), "_native": None, "_written": written}


class Described:
    """A result that a notebook shows as the library describes it."""

    _report: Report | None

    def _form(self, name: str) -> str:
        if self._report is None:
            raise Error("this result did not come from the library")
        return self._report.form(name)

    def _repr_html_(self) -> str | None:
        return self._report.html() if self._report else None


def fields_of(answer: _core.Answer, vertices: int | None = None) -> dict[str, Any]:
    """A result's attributes are the keys of its JSON."""
    native, text = answer
    return {**json.loads(text), "_report": Report(native, vertices)}


def _picture(dot: str) -> str:
    """The graph as Graphviz draws it, or else why it is not drawn."""
    try:
        svg = subprocess.run(
            ["dot", "-Tsvg"],
            input=dot.encode(),
            capture_output=True,
            check=True,
            timeout=_LAYOUT_SECONDS,
        ).stdout.decode("utf-8", "replace")
    except FileNotFoundError:
        return "<p>With Graphviz installed, there would be a drawing here.</p>"
    except (OSError, subprocess.SubprocessError):
        return "<p>Graphviz could not draw it; see write_dot.</p>"
    _, found, rest = svg.partition("<svg ")
    return f'<svg style="max-width:100%;height:auto" {rest}' if found else ""
