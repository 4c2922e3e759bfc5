"""What minimum_sensors and check_sensors give. The attributes are the command's JSON keys."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any, Dict, Iterable, Optional

from . import _core, _html
from ._arguments import choice
from ._calls import run
from ._costs import amount
from ._markers import MarkerTable, Row
from ._network import Network
from ._question import Question

#: An obstruction as evidence has it, and under "states" its two initial states.
Witness = Dict[str, Any]
#: For each technique its "calls", "obstructions" and "seconds".
Stats = Optional[Dict[str, Dict[str, float]]]


def witness_from(network: Network, text: str) -> Witness:
    witness: Witness = json.loads(text)
    start = witness.get("stem", witness)
    on, differing = network._mask(start["on"]), network._mask(start["differing"])
    second = bytes(a ^ b for a, b in zip(on, differing))
    witness["states"] = [network._state(on), network._state(second)]
    return witness


def stats_from(stats: list[_core.Statistic]) -> Stats:
    keys = "calls", "obstructions", "seconds"
    return {each.technique: {key: getattr(each, key) for key in keys} for each in stats}


def claims_from(network: Network, found: _core.Solution, decimals: int) -> dict[str, Any]:
    """What a solution and its evidence both say."""
    status = found.status.name
    sets = [network._listed(mask) for mask in found.sensor_sets]
    return {
        "status": status,
        "nodes": network.node_count,
        "cost": amount(found.cost, decimals) if sets else None,
        "lower_bound": None if status == "infeasible" else amount(found.lower_bound, decimals),
        "sensor_sets": sets,
        "horizons": found.horizons,
        "complete": found.complete,
        "forced": network._listed(found.forced),
    }


def _witness_html(witness: Witness | None) -> str:
    if witness is None:
        return ""
    first, second = witness["states"]
    nodes = sorted(first, key=lambda name: bool(first[name] == second[name]))
    return _html.note(
        "Runs from these states give the same readings. Telling them apart takes a sensor on one"
        f" of: {_html.listed(witness['nodes'])}."
    ) + _html.table(nodes, ((state[name] for name in nodes) for state in (first, second)))


def _horizon_text(horizon: int | None, bound: int | None) -> str | None:
    return None if bound is None else str(bound) if horizon is not None else f"at most {bound}"


class Proof:
    """What a solution's evidence and drawing are made from, once someone asks for them."""

    def __init__(self, question: Question, options: _core.SolveOptions, found: _core.Solution):
        self.question = question
        self._options = options
        self._found: _core.Solution | str = found
        self._costs = found.cost, found.lower_bound

    def evidence(self) -> str:
        if isinstance(self._found, str):
            return self._found
        return run(_core.write_evidence(self.question.network._native, self._options, self._found))

    def drawing(self, solution: Solution) -> str:
        network = self.question.network
        job = _core.draw_solution(
            network._native,
            self._options,
            choice(_core.Status, solution.status, "status"),
            *self._costs,
            [network._mask(sensors) for sensors in solution.sensor_sets],
            solution.complete,
            network._mask(solution.forced),
        )
        return run(job)

    def __getstate__(self) -> tuple[Any, ...]:
        costs = self._options.costs
        given = self._options.forbidden, costs.units, costs.decimals
        return self.question, given, self.evidence(), self._costs

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.question, (forbidden, units, decimals), self._found, self._costs = state
        engine, costs = choice(_core.Engine, "auto", "engine"), _core.Costs(units, decimals)
        self._options = _core.SolveOptions(
            False, 1, engine, self.question.for_library(), forbidden, costs
        )


@dataclass(frozen=True)
class Solution:
    """What minimum_sensors gives. An attribute that does not apply is None."""

    #: "optimal"; "infeasible" if no allowed set suffices; or "limit".
    status: str
    #: Their number in the model.
    nodes: int
    #: Of each listed set.
    cost: float | None
    #: No sufficient set is cheaper.
    lower_bound: float | None
    #: Each is proved sufficient. They come in lexicographic order of the model's nodes.
    sensor_sets: list[list[str]]
    #: For each set, the least T at which the readings of steps 0..T are enough. None under the
    #: asymptotic guarantee, or if a limit came first.
    horizons: list[int | None]
    #: Every optimal set is listed. Without all=True this is known only if every sensor is forced.
    complete: bool
    #: The nodes of every sufficient allowed set, whatever its cost.
    forced: list[str]
    engine: str
    #: The limit that was reached, in words. It can strike after the optimum is proved.
    limit: str | None
    #: For each set, a T that is surely enough.
    horizon_bounds: list[int | None] = field(repr=False)
    #: If infeasible: two states that only forbidden nodes tell apart.
    witness: Witness | None = field(repr=False)
    #: The sensors on nodes whose rule is a constant, with that value; consider `fix`.
    constant_sensors: dict[str, int] = field(repr=False)
    #: For markers, as in MarkerTable; the table is that of the first set.
    steady_states: str | None = field(repr=False)
    table: list[Row] | None = field(repr=False)
    #: With stats=True.
    stats: Stats = field(repr=False, compare=False)
    _proof: Proof = field(repr=False, compare=False)

    @property
    def obstructions(self) -> list[dict[str, Any]]:
        """What the lower bound rests on, and why each forced node is needed: runs that can only be
        told apart on their "nodes"."""
        found: list[dict[str, Any]] = json.loads(self._proof.evidence())["obstructions"]
        return found

    def __str__(self) -> str:
        question = self._proof.question
        size = question.network._size()
        if self.status == "infeasible":
            return f"No allowed set gives {question} ({size})."
        if self.status == "optimal":
            return f"Minimum for {question}: {self._price()} ({size}), proved optimal."
        best = self._price() if self.sensor_sets else "no set yet"
        return f"Best for {question}: {best} ({size}); none costs less than {self.lower_bound}."

    def _price(self) -> str:
        if self._proof._options.costs.units:
            return f"cost {self.cost}"
        return _html.counted(len(self.sensor_sets[0]), "sensor")

    def _repr_html_(self) -> str:
        parts = [_html.headline(str(self)), _html.stopped(self.limit), _witness_html(self.witness)]
        if self.sensor_sets:
            columns: dict[str, Iterable[object]] = {"sensors": map(_html.listed, self.sensor_sets)}
            if self._proof.question.goal != "markers":
                columns["horizon"] = map(_horizon_text, self.horizons, self.horizon_bounds)
            parts.append(_html.table(columns, zip(*columns.values()), len(self.sensor_sets)))
        if self.status == "optimal" and not self.complete:
            parts.append(_html.note("There may be other optimal sets."))
        if self.forced:
            parts.append(_html.note(f"In every sufficient set: {_html.listed(self.forced)}."))
        parts.append(MarkerTable(self.steady_states, self.table)._repr_html_())
        parts.append(_html.picture(self.nodes, lambda: self._proof.drawing(self)))
        return "".join(parts)


@dataclass(frozen=True)
class Verdict:
    """What check_sensors gives. It is true only if the sensors are proved sufficient."""

    #: None if a limit came first.
    sufficient: bool | None
    #: These two are as in Solution.
    horizon: int | None
    horizon_bound: int | None = field(repr=False)
    #: If not sufficient: two runs that the sensors do not tell apart.
    witness: Witness | None = field(repr=False)
    #: If asked for; see detection_probabilities.
    probabilities: list[float] | None = field(repr=False)
    engine: str
    limit: str | None
    steady_states: str | None = field(repr=False)
    table: list[Row] | None = field(repr=False)
    stats: Stats = field(repr=False, compare=False)
    _question: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.sufficient is True

    def __str__(self) -> str:
        word = {True: "Sufficient", False: "Not sufficient", None: "Undecided"}[self.sufficient]
        horizon = _horizon_text(self.horizon, self.horizon_bound)
        return f"{word} for {self._question}{f', with horizon {horizon}' if horizon else ''}."

    def _repr_html_(self) -> str:
        parts = [_html.headline(str(self)), _html.stopped(self.limit), _witness_html(self.witness)]
        if self.probabilities:
            titles = "step", "probability that the worst pair is told apart"
            rows = ((step, f"{chance:.9g}") for step, chance in enumerate(self.probabilities))
            parts.append(_html.table(titles, rows, len(self.probabilities)))
        return "".join(parts) + MarkerTable(self.steady_states, self.table)._repr_html_()
