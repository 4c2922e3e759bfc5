"""What is probable where readings may be wrong, and which few sensors serve best."""

from __future__ import annotations

import numbers
from dataclasses import dataclass, field
from typing import Any, Dict, TypedDict

from . import _core
from ._arguments import Names, choice, whole
from ._calls import Call, Limits, Progress, Unpack
from ._errors import Error, warn
from ._network import Network, Values, native
from ._question import ask
from ._report import Described, Report, fields_of

#: A Boolean node has its probability of 1, and any other node a list with one for each level.
Probabilities = Dict[str, Any]


@dataclass(frozen=True)
class _Noisy(Described):
    #: "estimated" or "limit"; from estimate, also "contradiction".
    status: str
    #: The number of the last step.
    steps: int
    #: The three probabilities that were used. That of perturbation may be the model's own.
    noise: float
    flips: float
    perturbation: float
    #: "exact" or "particles".
    method: str
    #: Whether too few particles were left for the figures to be trusted.
    collapsed: bool


@dataclass(frozen=True)
class NoisyEstimate(_Noisy):
    """What estimate gives if it is told the noise."""

    #: The natural logarithm of the probability of the readings, given any switching among them.
    log_likelihood: float | None
    #: A dict for each step, given the rows so far. A limit or a contradiction cuts the list short.
    filtered: list[Probabilities] = field(repr=False)
    #: The same given all rows. A limit or a contradiction leaves it empty.
    smoothed: list[Probabilities] = field(repr=False)
    #: These two are there if particles were used.
    particles: int | None = None
    seed: int | None = None
    #: The limit that was reached, in words.
    limit: str | None = None
    #: For a contradiction: the first step of probability 0, and its line in the CSV.
    step: int | None = None
    line: int | None = None
    _report: Report | None = field(default=None, repr=False, compare=False)


class RatedPanel(TypedDict):
    """One entry of PanelChoice.panels."""

    sensors: list[str]
    #: The mean number of targets that are called wrongly, and half of its 95% interval.
    error: float
    margin: float
    #: Whether every panel of this size was tried.
    exhaustive: bool


@dataclass(frozen=True)
class PanelChoice(_Noisy):
    """What choose gives."""

    #: The best that was found of each size, from 1 up. A limit leaves the larger ones out.
    panels: list[RatedPanel]
    #: The "error" and the "margin" with no sensor added.
    baseline: dict[str, float] | None
    #: The simulated runs behind each error.
    runs: int
    seed: int
    particles: int | None = None
    #: The limit that was reached, in words.
    limit: str | None = None
    _report: Report | None = field(default=None, repr=False, compare=False)


def noise_of(noise: object, flips: object, perturbation: object) -> _core.Noise:
    """The library checks that each is from 0 to 1."""

    def number(value: object, what: str) -> float | None:
        if value is None:
            return None
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise Error(f"{what} is a probability between 0 and 1, and not {value!r}")
        return float(value)

    return _core.Noise(
        number(noise, "noise"), number(flips, "flips"), number(perturbation, "perturbation")
    )


def filter_options(
    noise: _core.Noise, how: _core.Question, method: str, particles: int | None, seed: int
) -> _core.FilterOptions:
    return _core.FilterOptions(
        noise,
        how,
        choice(_core.FilterMethod, method, "method"),
        None if particles is None else whole(particles, "particles", 1),
        whole(seed, "seed", 0, 2**64 - 1),
    )


def _progress(news: _core.Progress) -> Progress:
    rows, filtered, smoothed, panels, done = _core.filtering_done(news)
    return Progress(
        rows=rows, rows_filtered=filtered, rows_smoothed=smoothed, panels=panels, panels_done=done
    )


def noisy_fields(call: Call, job: _core.Job[tuple[_core.Answer, list[str]]]) -> dict[str, Any]:
    """Does the job, and warns if its particles have collapsed."""
    found, notes = call.run(job, in_words=_progress)
    fields = fields_of(found)
    if fields["collapsed"]:
        warn("; ".join(notes))
    return fields


def choose(
    network: Network,
    *,
    count: int,
    noise: float,
    steps: int = 10,
    flips: float | None = None,
    perturbation: float | None = None,
    targets: Names = None,
    forbid: Names = (),
    allow: Names = None,
    measured: Names = (),
    fix: Values | None = None,
    inputs: str = "held",
    runs: int | None = None,
    method: str = "auto",
    particles: int | None = None,
    seed: int = 1,
    **limits: Unpack[Limits],
) -> PanelChoice:
    """The best panel that is found of each size from 1 to `count`, with its expected error.

    The sensors are read at the steps 0..`steps`, and the switching is hidden. The error is the mean
    number of `targets` that the filter calls wrongly at the last step. It is an estimate from
    `runs` seeded simulations, so no panel is proved to be the best. See estimate for the noise and
    the method, and minimum_sensors for the other arguments.

    >>> chain = Network({"a": "a", "b": "a", "c": "c"})
    >>> choose(chain, count=1, noise=0.1, targets="b", forbid="b").panels[0]["sensors"]
    ['a']
    """
    call = Call(**limits)
    native(network)
    if noise is None:
        raise Error("noise is a probability between 0 and 1, and not None")
    _, question = ask(network, targets=targets, fix=fix, inputs=inputs, measured=measured)
    job = _core.choose(
        network._native,
        whole(count, "count", 1),
        whole(steps, "steps"),
        question,
        network._forbidden(forbid, allow),
        None if runs is None else whole(runs, "runs"),
        filter_options(noise_of(noise, flips, perturbation), question, method, particles, seed),
    )
    return PanelChoice(**noisy_fields(call, job))
