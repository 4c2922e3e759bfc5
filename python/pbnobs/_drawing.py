"""Drawings for Graphviz."""

from __future__ import annotations

from . import _files
from ._paper import Explanation
from ._results import Solution, Verdict


def write_dot(result: Solution | Verdict | Explanation, output: _files.File | None = None) -> str:
    """A graph in DOT, which also goes to `output` if there is one.

    Of a Solution it is the network with its sensors; solve with all=True to see which of them are
    interchangeable. Of a Verdict it is the same for the sensors that were checked. Of an
    Explanation it is the look-alike pairs, as in Figure 1 of the paper.
    """
    if not isinstance(result, (Solution, Verdict, Explanation)):
        kind = type(result).__name__
        raise TypeError(f"expected a Solution, a Verdict or an Explanation, not {kind}")
    return _files.deliver(result._form("dot"), output)
