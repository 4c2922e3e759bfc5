"""What it means for sensors to suffice."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, TypedDict

from . import _core, _html
from ._arguments import Names, choice, name_list
from ._calls import Call, Limits
from ._errors import warn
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


@dataclass(frozen=True)
class Question:
    """A question about a network, as plain values that can be pickled."""

    network: Network
    goal: str
    targets: list[str]
    fix: dict[int, bool]
    inputs: str
    guarantee: str
    switching: str
    measured: list[str]

    def for_library(self) -> _core.Question:
        return _core.Question(
            choice(_core.Goal, self.goal, "goal"),
            choice(_core.Inputs, self.inputs, "inputs"),
            choice(_core.Guarantee, self.guarantee, "guarantee"),
            choice(_core.SwitchingView, self.switching, "switching"),
            self.network._mask(self.measured),
            self.network._mask(self.targets),
            self.fix,
        )

    def __str__(self) -> str:
        text = ("asymptotic " if self.guarantee == "asymptotic" else "") + self.goal
        if self.targets:
            text += f" of {_html.listed(self.targets)}"
        fixed = [f"{name}={value}" for name, value in self.network._named(self.fix).items()]
        conditions = {
            "positive probability": self.guarantee == "possible",
            "known inputs": self.inputs == "known",
            "hidden switching": self.switching == "hidden",
            _html.listed(fixed): bool(fixed),
            f"{_html.listed(self.measured)} measured": bool(self.measured),
        }
        held = " and ".join(words for words, holds in conditions.items() if holds)
        return f"{text} with {held}" if held else text


def ask(
    network: Network,
    goal: str = "observability",
    targets: Names = None,
    fix: Values | None = None,
    inputs: str = "held",
    guarantee: str = "finite-time",
    switching: str = "known",
    measured: Names = (),
) -> Question:
    native(network)
    fixed, wanted = network._numbered(fix), name_list(targets)
    if targets is not None and not wanted:
        warn("targets is empty, so every node is a target; if you mean that, pass None")
    return Question(network, goal, wanted, fixed, inputs, guarantee, switching, name_list(measured))


def split(network: Network, options: Options) -> tuple[Question, Call]:
    """Sorts the keyword arguments into a question and limits."""
    rest: dict[str, Any] = dict(options)
    call = Call(**{key: rest.pop(key) for key in Limits.__annotations__ if key in rest})
    return ask(network, **rest), call
