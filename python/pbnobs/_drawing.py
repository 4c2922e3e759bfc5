"""Drawings for Graphviz."""

from __future__ import annotations

from . import _files
from ._paper import Explanation
from ._results import Solution


def write_dot(result: Solution | Explanation, output: _files.File | None = None) -> str:
    """A graph in DOT, which also goes to `output` if there is one.

    Of a Solution it is the network with its sensors; solve with all=True to see which of them are
    interchangeable. Of an Explanation it is the look-alike pairs, as in Figure 1 of the paper.
    """
    if isinstance(result, Solution):
        return _files.deliver(result._proof.drawing(result), output)
    if isinstance(result, Explanation):
        return _files.deliver(result._drawing(), output)
    raise TypeError(f"expected a Solution or an Explanation, not {type(result).__name__}")
