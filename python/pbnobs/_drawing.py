"""Drawings for Graphviz, and pages for the bench."""

from __future__ import annotations

from . import _files
from ._noise import NoisyEstimate, PanelChoice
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


def write_report(
    result: Solution | Verdict | NoisyEstimate | PanelChoice, output: _files.File | None = None
) -> str:
    """One HTML page that needs no other file. It also goes to `output` if there is one.

    It has the panel, its alternatives if you solved with all=True, what its readings mean, the
    question and a drawing. Graphviz lays the drawing out where it is installed, unless the result
    has been pickled; otherwise the drawing is a plainer one.

    Of a NoisyEstimate it has heat maps of the probabilities, and of a PanelChoice a plot of the
    error against the number of sensors.
    """
    if not isinstance(result, (Solution, Verdict, NoisyEstimate, PanelChoice)):
        kinds = "a Solution or a Verdict, or a NoisyEstimate or a PanelChoice"
        raise TypeError(f"expected {kinds}, not {type(result).__name__}")
    return _files.deliver(result._form("page"), output)
