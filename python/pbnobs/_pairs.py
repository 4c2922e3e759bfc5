"""The steps of Xu, Fu, Xia and Wang, one by one.

A set of pairs is an ascending list of the paper's numbers: of n nodes, (δ^i, δ^j) has the number
(i - 1) 2^n + j. A pair and its mirror image behave alike, so sets hold only pairs with i ≤ j.
"""

from __future__ import annotations

from array import array
from typing import Any, Iterable, List, NamedTuple

from . import _core, _costs
from ._algebra import numbers_in
from ._arguments import Names, whole
from ._calls import Call, Limits, Unpack, run
from ._network import Network, native

#: A family of sets of pairs, as a product: a member is the union of one set of each factor.
Family = List[List[List[int]]]


class PairSystem:
    """Two copies of a network that switch alike. The `measured` nodes count as outputs."""

    def __init__(self, network: Network, measured: Names = (), **limits: Unpack[Limits]) -> None:
        job = _core.pair_system(native(network), mask := network._mask(measured))
        self._native = Call(**limits).run(job)
        self.network = network
        self.measured = network._listed(mask)
        #: 4^n, the number of the last pair.
        self.pair_count: int = 4**network.node_count

    def __reduce__(self) -> tuple[Any, ...]:
        return PairSystem, (self.network, self.measured)

    def _position(self, pair: int) -> int:
        return whole(pair, "a pair's number", 1, self.pair_count) - 1

    def _packed(self, pairs: Iterable[int]) -> bytes:
        return array("I", map(self._position, pairs)).tobytes()

    def states(self, pair: int) -> tuple[dict[str, int], dict[str, int]]:
        """The two states of a pair."""
        nodes = self.network.node_count
        bits = bytes(digit == "0" for digit in f"{self._position(pair):0{2 * nodes}b}")
        return self.network._state(bits[:nodes]), self.network._state(bits[nodes:])

    def fold(self, pair: int) -> int:
        """Whichever of the pair and its mirror image has i ≤ j."""
        return self._native.fold(self._position(pair)) + 1

    def column(self, pair: int) -> dict[int, float]:
        """A column of Q: the pairs that this one leads to, not folded, with their probabilities."""
        return {row + 1: value for row, value in self._native.column(self._position(pair)).items()}


class PairClasses(NamedTuple):
    """S0, S1 and S2: equal states; distinct with equal readings; with different readings."""

    diagonal: list[int]
    look_alike: list[int]
    told_apart: list[int]


class Reach(NamedTuple):
    """From layers[k], the slowest switching sequence takes k + 1 steps. `pairs` is their union."""

    layers: list[list[int]]
    pairs: list[int]


class Scheme(NamedTuple):
    """A sensor set, and a Θ all of whose pairs it tells apart."""

    sensors: list[str]
    theta: list[int]


def _checked(system: PairSystem) -> _core.PairSystem:
    if not isinstance(system, PairSystem):
        raise TypeError(f"expected a pbnobs.PairSystem, not {type(system).__name__}")
    return system._native


def family_from(factors: list[list[bytes]]) -> Family:
    return [[numbers_in(pairs) for pairs in factor] for factor in factors]


def classify_pairs(system: PairSystem, **limits: Unpack[Limits]) -> PairClasses:
    """S0, S1 and S2."""
    job = _core.classify_pairs(_checked(system))
    return PairClasses(*map(numbers_in, Call(**limits).run(job)))


def reach_surely(system: PairSystem, target: Iterable[int], **limits: Unpack[Limits]) -> Reach:
    """The other pairs from which every switching sequence enters `target` (Algorithm 1)."""
    job = _core.reach_surely(_checked(system), system._packed(target))
    layers = [numbers_in(layer) for layer in Call(**limits).run(job)]
    return Reach(layers, sorted(pair for layer in layers for pair in layer))


def merging_pairs(system: PairSystem, pairs: Iterable[int], **limits: Unpack[Limits]) -> list[int]:
    """Those that some switching value sends to the diagonal: N1, if `pairs` is N."""
    job = _core.merging_pairs(_checked(system), system._packed(pairs))
    return numbers_in(Call(**limits).run(job))


def fixed_pairs(system: PairSystem, pairs: Iterable[int], **limits: Unpack[Limits]) -> list[int]:
    """Those that some switching value sends to themselves or their mirror image: P, of N."""
    job = _core.fixed_pairs(_checked(system), system._packed(pairs))
    return numbers_in(Call(**limits).run(job))


def maximum_invariant_set(
    system: PairSystem, pairs: Iterable[int], **limits: Unpack[Limits]
) -> list[int]:
    """I(pairs): the largest subset that no switching sequence leaves."""
    job = _core.maximum_invariant_set(_checked(system), system._packed(pairs))
    return numbers_in(Call(**limits).run(job))


def minimal_cuts(system: PairSystem, pairs: Iterable[int], **limits: Unpack[Limits]) -> Family:
    """The minimal subsets of `pairs` that meet each of its cycles (Algorithm 2): Ω and Ω'.

    They come as a list of factors. A member is the union of one set of each, so [] is {∅}, and the
    Θ are the sum of the two lists.
    """
    job = _core.minimal_cuts(_checked(system), system._packed(pairs))
    return family_from(Call(**limits).run(job))


def truth_matrix(system: PairSystem, pairs: Iterable[int]) -> dict[str, list[int]]:
    """Φ by rows: for each node, a 1 for each pair whose states differ on it."""
    columns = run(_core.truth_matrix(_checked(system), system._packed(pairs)))
    names = system.network._names
    return {name: [column[node] for column in columns] for node, name in enumerate(names)}


def cheapest_covers(
    system: PairSystem,
    required: Iterable[int],
    thetas: Family | None = None,
    *,
    costs: _costs.Costs = None,
    forbid: Names = (),
    **limits: Unpack[Limits],
) -> list[Scheme]:
    """The cheapest sets whose rows of Φ cover `required` and some member of `thetas`."""
    pairs_of, network = _checked(system), system.network
    job = _core.cheapest_covers(
        pairs_of,
        system._packed(required),
        [[system._packed(sorted(set(pairs))) for pairs in factor] for factor in thetas or ()],
        _costs.in_units(network, costs),
        network._mask(forbid),
    )
    found = Call(**limits).run(job)
    return [Scheme(network._listed(sensors), numbers_in(theta)) for sensors, theta in found]
