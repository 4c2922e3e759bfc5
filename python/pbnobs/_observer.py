"""Simulating what sensors record, and turning a record back into the state."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from . import _core, _readings
from ._arguments import Names, whole
from ._calls import Call, Limits, Unpack, run
from ._network import Network, Values, native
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
    #: Under "initial" and "current", the nodes that can have either value.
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
) -> Run:
    """A random run over steps 0..`steps`, and what the outputs and `sensors` read of it.

    The same seed gives the same states on every platform, whatever is read. A node that `initial`
    does not name starts at random. With inputs="known" the inputs are drawn afresh at each step,
    and are read. With switching="hidden" the readings leave out which rules fired.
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
    )
    found, readings, states = run(job)
    return Run(**fields_of(found), readings=_readings.as_rows(network, readings), _states=states)


def estimate(
    network: Network,
    readings: _readings.Readings,
    *,
    inputs: str = "held",
    fix: Values | None = None,
    **limits: Unpack[Limits],
) -> Estimate:
    """The first and the last state, as far as the readings determine them. The answer is exact.

    `readings` is a list with a dict for each step, as simulate gives; or a dict of columns, a
    pandas.DataFrame or Series, what to_dict makes of a frame, or a CSV file. A value that is None
    or left out is unknown. Without a column "t", an index gives the steps, and one that it skips is
    unknown. The first row is step 0. With inputs="known" the inputs may change at each step.

    >>> estimate(Network({"a": "b", "b": "!a"}), [{"a": 1}, {"a": 0}]).initial
    {'a': 1, 'b': 0}
    """
    call = Call(**limits)
    table = _readings.for_library(network, readings)
    native(network)
    _, question = ask(network, fix=fix, inputs=inputs)
    return Estimate(**fields_of(call.run(_core.estimate(network._native, table, question))))
