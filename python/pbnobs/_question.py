"""What it means for sensors to suffice."""

from __future__ import annotations

from typing import Any, TypedDict

from . import _core
from ._arguments import Names, choice, name_list
from ._calls import Call, Limits
from ._errors import ModelWarning, warn
from ._network import Network, Values, native


class Options(Limits, total=False):
    """The keyword arguments of a question, and the limits; see minimum_sensors."""

    goal: str
    targets: Names
    fix: Values | None
    inputs: str
    guarantee: str
    switching: str
    measured: Names


class Asked(TypedDict, total=False):
    """A question as evidence has it."""

    goal: str
    inputs: str
    guarantee: str
    switching: str
    measured: list[str]
    targets: list[str]
    fixed: dict[str, int]


def ask(
    network: Network,
    goal: str = "observability",
    targets: Names = None,
    fix: Values | None = None,
    inputs: str = "held",
    guarantee: str = "finite-time",
    switching: str = "known",
    measured: Names = (),
) -> _core.Question:
    """The question for the library, once its warnings have been issued."""
    native(network)
    fixed, wanted = network._numbered(fix), name_list(targets)
    if targets is not None and not wanted:
        warn("targets is empty, so every node is a target; if you mean that, pass None")
    question = _core.Question(
        choice(_core.Goal, goal, "goal"),
        choice(_core.Inputs, inputs, "inputs"),
        choice(_core.Guarantee, guarantee, "guarantee"),
        choice(_core.SwitchingView, switching, "switching"),
        network._mask(measured),
        network._mask(wanted),
        fixed,
    )
    for text in question.warnings(network._native):
        warn(text, ModelWarning)
    return question


def split(network: Network, options: Options) -> tuple[_core.Question, Call]:
    """Sorts the keyword arguments into a question and limits."""
    rest: dict[str, Any] = dict(options)
    call = Call(**{key: rest.pop(key) for key in Limits.__annotations__ if key in rest})
    return ask(network, **rest), call
