"""What minimum_sensors and check_sensors give. The attributes are the command's JSON keys."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any, Dict, Optional

from ._markers import Row
from ._report import Described, Report

#: An obstruction as evidence has it, and under "states" its two initial states.
Witness = Dict[str, Any]
#: For each technique its "calls", "obstructions" and "seconds".
Stats = Optional[Dict[str, Dict[str, float]]]


@dataclass(frozen=True)
class Solution(Described):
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
    #: asymptotic guarantee, with quick=True, or if a limit came first.
    horizons: list[int | None]
    #: Every optimal set is listed. Without all=True this is known only if every sensor is forced.
    complete: bool
    #: The nodes of every sufficient allowed set, whatever its cost.
    forced: list[str]
    engine: str
    #: The limit that was reached, in words. It can strike after the optimum is proved.
    limit: str | None = None
    #: For each set, a T that is surely enough.
    horizon_bounds: list[int | None] = field(default_factory=list, repr=False)
    #: If infeasible: two states that only forbidden nodes tell apart.
    witness: Witness | None = field(default=None, repr=False)
    #: The sensors on nodes whose rule is a constant, with that value; consider `fix`.
    constant_sensors: dict[str, int] = field(default_factory=dict, repr=False)
    #: For markers, as in MarkerTable; the table is that of the first set.
    steady_states: str | None = field(default=None, repr=False)
    table: list[Row] | None = field(default=None, repr=False)
    #: With stats=True.
    stats: Stats = field(default=None, repr=False, compare=False)
    _report: Report | None = field(default=None, repr=False, compare=False)
    #: For markers: whether there is a cyclic fate, which they ignore. None if that is not known.
    cyclic_fate: bool | None = field(default=None, repr=False, compare=False)

    @property
    def obstructions(self) -> list[dict[str, Any]]:
        """What the lower bound rests on, and why each forced node is needed: runs that can only be
        told apart on their "nodes"."""
        found: list[dict[str, Any]] = json.loads(self._form("evidence"))["obstructions"]
        return found

    def __str__(self) -> str:
        return self._form("headline")


@dataclass(frozen=True)
class Verdict(Described):
    """What check_sensors gives. It is true only if the sensors are proved sufficient."""

    #: None if a limit came first.
    sufficient: bool | None
    #: These two are as in Solution.
    horizon: int | None = None
    horizon_bound: int | None = field(default=None, repr=False)
    #: If not sufficient: two runs that the sensors do not tell apart.
    witness: Witness | None = field(default=None, repr=False)
    #: If asked for; see detection_probabilities.
    probabilities: list[float] | None = field(default=None, repr=False)
    engine: str = "sat"
    limit: str | None = None
    steady_states: str | None = field(default=None, repr=False)
    table: list[Row] | None = field(default=None, repr=False)
    stats: Stats = field(default=None, repr=False, compare=False)
    _report: Report | None = field(default=None, repr=False, compare=False)
    cyclic_fate: bool | None = field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.sufficient is True

    def __str__(self) -> str:
        return self._form("headline")
