"""Simulating what sensors record, and turning a record back into the state."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from . import _core, _html, _readings
from ._arguments import Names, choice, whole
from ._calls import Call, Limits, Unpack, run
from ._network import Network, Values, native


@dataclass(frozen=True)
class Run:
    """What simulate gives."""

    steps: int
    seed: int
    #: The true states at step 0 and at the last step.
    initial: dict[str, int]
    current: dict[str, int]
    #: A dict for each step: "t", the outputs, the sensors, and the switching to the next step.
    readings: list[_readings.Row] = field(repr=False)
    _states: list[bytes] = field(repr=False)

    @cached_property
    def states(self) -> list[dict[str, int]]:
        """The true state at each step."""
        return [dict(zip(self.initial, state)) for state in self._states]

    def _repr_html_(self) -> str:
        rows = (row.values() for row in self.readings)
        return _html.table(self.readings[0], rows, len(self.readings))


@dataclass(frozen=True)
class Estimate:
    """What estimate gives."""

    #: "determined", "undetermined", "contradiction" or "limit".
    status: str
    #: The number of the last step.
    steps: int
    #: The limit that was reached, in words. What is given is proved all the same.
    limit: str | None
    #: The states at step 0 and at the last step, with None for a node that is not determined.
    initial: dict[str, int | None] | None = None
    current: dict[str, int | None] | None = None
    #: Under "initial" and "current", the nodes that can have either value.
    undetermined: dict[str, list[str]] | None = None
    #: For a contradiction: the first step that no run fits, and its line in the CSV.
    step: int | None = None
    line: int | None = None

    def _repr_html_(self) -> str:
        if self.initial is None or self.current is None:
            when = "at or before" if self.limit else "at"
            return _html.headline(f"The readings contradict the model {when} step {self.step}.")
        known = sum(value is not None for value in self.current.values())
        rows = (
            [step, *("?" if value is None else value for value in state.values())]
            for step, state in ((0, self.initial), (self.steps, self.current))
        )
        return (
            _html.headline(f"At step {self.steps}, {known} of {len(self.current)} nodes are known.")
            + _html.stopped(self.limit)
            + _html.table(["t", *self.initial], rows)
        )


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
    job = _core.simulate(
        native(network),
        whole(steps, "steps"),
        whole(seed, "seed", 0, 2**64 - 1),
        network._mask(sensors),
        choice(_core.Inputs, inputs, "inputs"),
        choice(_core.SwitchingView, switching, "switching"),
        network._numbered(initial),
        network._numbered(fix),
    )
    readings, states = run(job)
    first, last = network._state(states[0]), network._state(states[-1])
    return Run(steps, seed, first, last, _readings.as_rows(network, readings), states)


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
    view = choice(_core.Inputs, inputs, "inputs")
    found = call.run(_core.estimate(native(network), table, view, network._numbered(fix)))
    steps, limit, step = table.rows() - 1, found.limit or None, found.contradiction
    if step is not None:
        return Estimate("contradiction", steps, limit, step=step, line=table.line(step))

    def values(state: _core.StateEstimate) -> dict[str, int | None]:
        triples = zip(network._names, state.state, state.determined)
        return {name: value if sure else None for name, value, sure in triples}

    def either(state: _core.StateEstimate) -> list[str]:
        pairs = zip(state.determined, state.undecided)
        return network._listed(bytes(not any(pair) for pair in pairs))

    left = {"initial": either(found.initial), "current": either(found.current)}
    status = "limit" if limit else "undetermined" if any(left.values()) else "determined"
    return Estimate(status, steps, limit, values(found.initial), values(found.current), left)
