"""Costs are numbers to the user, and whole units to the library, so that ties are exact."""

from __future__ import annotations

import os
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any, Mapping, Union

from . import _core, _files
from ._arguments import by_names
from ._calls import run
from ._errors import Error
from ._network import Network, native

#: The cost of some nodes, or the path of a CSV of them.
Costs = Union[Mapping[str, Any], _files.Path, None]

_MOST_DIGITS = 18


def amount(units: int, decimals: int) -> float:
    """An int where it is whole, as in the JSON."""
    scale: int = 10**decimals
    return units / scale if units % scale else units // scale


def _exact(name: str, cost: Any) -> Fraction:
    """A float stands for the decimal that it prints as, so 0.1 + 0.2 costs as much as 0.3."""
    try:
        number = Decimal(str(float(cost) if isinstance(cost, Fraction) else cost))
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite() or number <= 0:
        raise Error(f"the cost of {name!r} is a positive number, not {cost!r}")
    if abs(number.adjusted()) >= _MOST_DIGITS:
        raise Error(f"the cost of {name!r} has too many digits")
    return Fraction(number)


def in_units(network: Network, costs: Costs) -> _core.Costs:
    if isinstance(costs, (str, os.PathLike)):
        _files.open_to_read(costs).close()
        return run(_core.read_costs(native(network), os.fsencode(costs)))
    if costs is None:
        return _core.Costs([], 0)
    prices = by_names(costs, "nodes to costs, or a path")
    given = {native(network).node(name): _exact(name, cost) for name, cost in prices.items()}
    for decimals in range(_MOST_DIGITS + 1):
        scale = 10**decimals
        if all(scale % cost.denominator == 0 for cost in given.values()):
            units = [int(given.get(node, 1) * scale) for node in range(network.node_count)]
            if sum(units) < 2**62:
                return _core.Costs(units, decimals)
    raise Error("the costs have too many digits to add up exactly; round them to fewer decimals")


def by_name(network: Network, costs: _core.Costs) -> dict[str, float]:
    decimals = costs.decimals
    return {name: amount(units, decimals) for name, units in zip(network._names, costs.units)}


def read_costs(network: Network, path: _files.Path) -> dict[str, float]:
    """The cost of every node, from a CSV of nodes and costs. One that is not listed costs 1."""
    return by_name(network, in_units(network, path))
