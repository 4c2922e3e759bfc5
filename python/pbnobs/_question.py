"""What it means for sensors to suffice."""

from __future__ import annotations

from typing import Any, TypedDict

from . import _core
from ._arguments import Names, choice, whole
from ._calls import Call, Limits
from ._errors import ModelWarning, warn
from ._network import Network, Values
from ._variants import Condition, Conditions, Models, Phenotypes
from ._variants import named_conditions, named_models, with_phenotypes


class Options(Limits, total=False):
    """The keyword arguments of a question, and the limits; see minimum_sensors."""

    goal: str
    targets: Names
    fix: Values | None
    inputs: str
    guarantee: str
    switching: str
    measured: Names
    phenotype: Phenotypes
    condition: Condition
    conditions: Conditions
    variant: str
    spare: int


class Asked(TypedDict, total=False):
    """A question as evidence has it."""

    goal: str
    inputs: str
    guarantee: str
    switching: str
    measured: list[str]
    targets: list[str]
    fixed: dict[str, int]
    #: Each has a "name" and an "expression".
    phenotypes: list[dict[str, str]]
    #: Each has a "name", a "condition", and the number and "fingerprint" of its "model".
    variants: list[dict[str, Any]]
    variant: str
    spare: int


def ask(
    networks: Models,
    goal: str = "observability",
    targets: Names = None,
    fix: Values | None = None,
    inputs: str = "held",
    guarantee: str = "finite-time",
    switching: str = "known",
    measured: Names = (),
    phenotype: Phenotypes = None,
    condition: Condition = None,
    conditions: Conditions = None,
    variant: str = "known",
    spare: int = 0,
) -> tuple[Network, _core.Question]:
    """The first network with its phenotypes, and the question, whose warnings are issued here."""
    (name, first), *others = named_models(networks)
    network = with_phenotypes(first, phenotype)
    fixed, wanted = network._numbered(fix), network._mask(targets)
    if targets is not None and not any(wanted) and network is first:
        warn("targets is empty, so every node is a target; if you mean that, pass None")
    question = _core.Question(
        choice(_core.Goal, goal, "goal"),
        choice(_core.Inputs, inputs, "inputs"),
        choice(_core.Guarantee, guarantee, "guarantee"),
        choice(_core.SwitchingView, switching, "switching"),
        network._mask(measured),
        wanted,
        fixed,
        [(title, each._native) for title, each in [(name, network), *others]],
        named_conditions(network, condition, conditions),
        choice(_core.VariantView, variant, "variant"),
        whole(spare, "spare", most=2**31),
    )
    for text in question.warnings(network._native):
        warn(text, ModelWarning)
    return network, question


def split(networks: Models, options: Options) -> tuple[Network, _core.Question, Call]:
    """Sorts the keyword arguments into those of `ask`, and limits."""
    rest: dict[str, Any] = dict(options)
    call = Call(**{key: rest.pop(key) for key in Limits.__annotations__ if key in rest})
    return (*ask(networks, **rest), call)
