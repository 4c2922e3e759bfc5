"""Simulating what sensors record, and turning a record back into the state."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import overload

from . import _core, _readings
from ._arguments import Names, whole
from ._calls import Call, Limits, Unpack, run
from ._errors import Error
from ._network import Network, Values, native
from ._noise import NoisyEstimate, filter_options, noise_of, noisy_fields
from ._question import ask
from ._report import Described, Report, fields_of


@dataclass(frozen=True)
class Run(Described):
    """What simulate gives."""

    steps: int
    seed: int
    #: The true states at step 0 and at the last step.
    initial: dict[str, int]
    current: dict[str, int]
    #: A dict for each step: "t", the outputs, the sensors, and the switching to the next step.
    readings: list[_readings.Row] = field(repr=False)
    _states: list[bytes] = field(repr=False)
    _report: Report | None = field(default=None, repr=False, compare=False)

    @cached_property
    def states(self) -> list[dict[str, int]]:
        """The true state at each step."""
        return [dict(zip(self.initial, state)) for state in self._states]


@dataclass(frozen=True)
class Estimate(Described):
    """What estimate gives."""

    #: "determined", "undetermined", "contradiction" or "limit".
    status: str
    #: The number of the last step.
    steps: int
    #: The limit that was reached, in words. What is given is proved all the same.
    limit: str | None = None
    #: The states at step 0 and at the last step, with None for a node that is not determined.
    initial: dict[str, int | None] | None = None
    current: dict[str, int | None] | None = None
    #: Under "initial" and "current", the nodes that can have more than one value.
    undetermined: dict[str, list[str]] | None = None
    #: For a contradiction: the first step that no run fits, and its line in the CSV.
    step: int | None = None
    line: int | None = None
    _report: Report | None = field(default=None, repr=False, compare=False)


def simulate(
    network: Network,
    *,
    steps: int = 10,
    seed: int = 1,
    sensors: Names = (),
    inputs: str = "held",
    switching: str = "known",
    initial: Values | None = None,
    fix: Values | None = None,
    noise: float | None = None,
    flips: float | None = None,
    perturbation: float | None = None,
) -> Run:
    """A random run over steps 0..`steps`, and what the outputs and `sensors` read of it.

    The same seed gives the same states on every platform, whatever is read. A node that `initial`
    does not name starts at random. With inputs="known" the inputs are drawn afresh at each step,
    and are read. With switching="hidden" the readings leave out which rules fired. See estimate
    for `noise`, `flips` and `perturbation`.
    """
    native(network)
    _, question = ask(network, fix=fix, inputs=inputs, switching=switching)
    job = _core.simulate(
        network._native,
        whole(steps, "steps"),
        whole(seed, "seed", 0, 2**64 - 1),
        network._mask(sensors),
        question,
        network._numbered(initial),
        noise_of(noise, flips, perturbation),
    )
    found, readings, states = run(job)
    return Run(**fields_of(found), readings=_readings.as_rows(network, readings), _states=states)


@overload
def estimate(
    network: Network,
    readings: _readings.Readings,
    *,
    inputs: str = ...,
    fix: Values | None = ...,
    noise: None = ...,
    **limits: Unpack[Limits],
) -> Estimate:
    ...


@overload
def estimate(
    network: Network,
    readings: _readings.Readings,
    *,
    inputs: str = ...,
    fix: Values | None = ...,
    noise: float,
    flips: float | None = ...,
    perturbation: float | None = ...,
    method: str = ...,
    particles: int | None = ...,
    seed: int = ...,
    **limits: Unpack[Limits],
) -> NoisyEstimate:
    ...


def estimate(
    network: Network,
    readings: _readings.Readings,
    *,
    inputs: str = "held",
    fix: Values | None = None,
    noise: float | None = None,
    flips: float | None = None,
    perturbation: float | None = None,
    method: str = "auto",
    particles: int | None = None,
    seed: int = 1,
    **limits: Unpack[Limits],
) -> Estimate | NoisyEstimate:
    """The first and the last state, as far as the readings determine them; or, with `noise`, the
    probability of each node's value at each step.

    `readings` is a list with a dict for each step, as simulate gives; or a dict of columns, a
    pandas.DataFrame or Series, what to_dict makes of a frame, or a CSV file. A value that is None
    or left out is unknown. Without a column "t", an index gives the steps, and one that it skips is
    unknown. The first row is step 0. With inputs="known" the inputs may change at each step.

    >>> estimate(Network({"a": "b", "b": "!a"}), [{"a": 1}, {"a": 0}]).initial
    {'a': 1, 'b': 0}

    Args:
        noise: the probability that a reading is wrong. It may be 0.
        flips: the probability that a node flips after the rules.
        perturbation: the probability that a node flips, in which case no rule applies in that
            step. Without `flips`, the default is the rate in the model's file.
        method: "exact", "particles", or "auto" for the first where that is affordable.
        particles: how many, if they are used. The same `seed` gives the same result.

    >>> found = estimate(Network({"a": "a"}), [{"a": 1}, {"a": 0}, {"a": 1}], noise=0.1)
    >>> [round(row["a"], 3) for row in found.filtered]
    [0.9, 0.5, 0.9]
    """
    call = Call(**limits)
    table = _readings.for_library(network, readings)
    native(network)
    _, question = ask(network, fix=fix, inputs=inputs)
    if noise is not None:
        kinds = noise_of(noise, flips, perturbation)
        options = filter_options(kinds, question, method, particles, seed)
        job = _core.estimate_probabilities(network._native, table, options)
        return NoisyEstimate(**noisy_fields(call, job))
    if (flips, perturbation, method, particles, seed) != (None, None, "auto", None, 1):
        raise Error("flips, perturbation, method, particles and seed need noise, which may be 0")
    return Estimate(**fields_of(call.run(_core.estimate(network._native, table, question))))
