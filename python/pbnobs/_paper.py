"""The paper's whole procedure."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from . import _core, _files
from ._algebra import numbers_in
from ._arguments import Names
from ._calls import Call, Limits, Unpack
from ._network import Network, native
from ._pairs import Family, PairSystem, family_from, truth_matrix
from ._question import ask
from ._report import Described, Report

_MEANINGS = {
    "S0": "equal states",
    "S1": "distinct states with equal readings",
    "S2": "states with different readings",
    "M": "the pairs of S1 that surely reach S2",
    "N": "the other pairs of S1",
    "N1": "the pairs of N that can merge",
    "P": "the pairs of N that can stay as they are",
    "Gamma": "N1, P and S2",
    "N_prime": "N without Gamma, and without what surely reaches it",
    "I": "the largest part of N_prime that no switching leaves",
    "N_double_prime": "N_prime without I, and without what surely reaches Gamma or I",
}


class _Pairs:
    """A set that becomes a list only when someone looks: S2 can have a hundred million pairs."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name
        self.__doc__ = f"The numbers of {_MEANINGS[name]}."

    def __get__(self, steps: Explanation | None, owner: type) -> list[int]:
        if steps is None:
            return self  # type: ignore[return-value]
        pairs = steps.__dict__[self._name] = numbers_in(steps._sets[self._name])
        return pairs


class Explanation(Described):
    """What explain gives: every set of the procedure, by the numbers of its pairs.

    The attributes are the JSON keys of the command. `status` is "optimal", or else "limit": then
    `limit` says why a family is None, and there are no `sensor_sets`.
    """

    S0 = _Pairs()
    S1 = _Pairs()
    S2 = _Pairs()
    M = _Pairs()
    N = _Pairs()
    N1 = _Pairs()
    P = _Pairs()
    Gamma = _Pairs()
    N_prime = _Pairs()
    I = _Pairs()  # noqa: E741
    N_double_prime = _Pairs()

    def __init__(self, network: Network, measured: bytes, found: _core.Steps) -> None:
        self._network, self._measured = network, measured
        self._sets, self._layers, self._schemes = found.sets, found.layers, found.schemes
        self._report = Report(found.report, len(memoryview(self._sets["S1"]).cast("I")))
        families = {key: family_from(factors) for key, factors in found.families.items()}
        self.status = "limit" if found.limit else "optimal"
        self.limit = found.limit or None
        self.nodes = network.node_count
        self.names = network.node_names
        self.Omega_factors: Family | None = families.get("Omega_factors")
        self.Omega_prime_factors: Family | None = families.get("Omega_prime_factors")
        self.sensor_sets = [network._listed(sensors) for sensors, _ in self._schemes]

    @cached_property
    def system(self) -> PairSystem:
        """For the functions of single steps, and to turn a pair's number into its states."""
        return PairSystem(self._network, self._network._listed(self._measured))

    @cached_property
    def R_S2(self) -> list[list[int]]:
        """The layers of M, by the steps that their slowest way into S2 takes."""
        return [numbers_in(layer) for layer in self._layers["R_S2"]]

    @cached_property
    def R_Gamma(self) -> list[list[int]]:
        """The same for Gamma."""
        return [numbers_in(layer) for layer in self._layers["R_Gamma"]]

    @cached_property
    def Q(self) -> dict[int, dict[int, float]]:
        """The column of each pair of S1. pair_matrix gives the whole matrix."""
        return {pair: self.system.column(pair) for pair in self.S1}

    @cached_property
    def Phi(self) -> list[list[int]]:
        """The rows of Φ for the pairs of N1 and P."""
        return self._rows(sorted({*self.N1, *self.P}))

    @cached_property
    def schemes(self) -> list[dict[str, Any]]:
        """For each minimum set: its "sensors", a "Theta" that it covers, and the "Phi" of that."""
        thetas = [numbers_in(theta) for _, theta in self._schemes]
        return [
            {"sensors": sensors, "Theta": theta, "Phi": self._rows(theta)}
            for sensors, theta in zip(self.sensor_sets, thetas)
        ]

    def _rows(self, pairs: list[int]) -> list[list[int]]:
        return list(truth_matrix(self.system, pairs).values())

    def __repr__(self) -> str:
        return f"<Explanation: status={self.status!r}, sensor_sets={self.sensor_sets}>"


def explain(network: Network, *, measured: Names = (), **limits: Unpack[Limits]) -> Explanation:
    """Runs the procedure of Xu, Fu, Xia and Wang. The `measured` nodes count as outputs.

    It holds all 4^n pairs of states, so it suits up to about 14 nodes; beyond, it raises TooLarge.
    """
    native(network)
    _, question = ask(network, measured=measured)
    job = _core.explain(network._native, question.measured)
    return Explanation(network, question.measured, Call(**limits).run(job))


def write_latex(explanation: Explanation, output: _files.File | None = None) -> str:
    """The steps as a whole LaTeX document, which also goes to `output` if there is one."""
    if not isinstance(explanation, Explanation):
        raise TypeError(f"expected an Explanation, not {type(explanation).__name__}")
    return _files.deliver(explanation._form("latex"), output)
