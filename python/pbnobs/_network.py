"""Networks, and how names turn into what the library takes and back."""

from __future__ import annotations

import numbers
import os
from functools import cached_property
from inspect import isroutine
from itertools import compress
from typing import Any, Iterable, Mapping, NamedTuple, Sequence

from . import _core, _files
from ._arguments import Names, by_names, is_expression, level_of, name_list, name_of
from ._arguments import ordered, truth, whole
from ._calls import Call, run
from ._errors import Error, ModelWarning, warn
from ._expressions import is_multi_valued, multi_valued_rules, spelled, top_levels

#: A value for some nodes or all, as 0 and 1 or as False and True; or a level.
Values = Mapping[str, int]


class TruthTable(NamedTuple):
    """A function by its 2**k values. The first regulator is the most significant bit of the row
    number, so values[0] belongs to "all false"."""

    regulators: Sequence[str]
    values: Sequence[int]


def plain_table(table: TruthTable, name: str) -> tuple[list[str], list[bool]]:
    if isinstance(table.regulators, (set, frozenset)):
        ordered(table.regulators, "the regulators")
    values = ordered(table.values, "the values of a truth table")
    return name_list(table.regulators), [truth(value, name) for value in values]


def _function(name: str, rule: Any, tops: Mapping[str, int]) -> _core.Function:
    if isinstance(rule, TruthTable):
        return plain_table(rule, name)
    if is_expression(rule):
        return spelled(name, rule, tops)
    if isinstance(rule, numbers.Number):
        return str(level_of(rule, name, tops.get(name, 1)))
    # These would print as something that may pass for the name of an input, or as a puzzle.
    if rule is None or isinstance(rule, (bytes, list, tuple, set, Mapping)) or isroutine(rule):
        raise Error(f"in the definition of {name!r}: expected a Boolean rule, not {rule!r}")
    return str(rule)


def _weighted(pairs: Iterable[Any], what: str) -> list[tuple[Any, float]]:
    found = []
    for pair in pairs:
        is_pair = isinstance(pair, (tuple, list)) and len(pair) == 2
        if not is_pair or not isinstance(pair[1], numbers.Real):
            raise Error(f"{what}, and its probability; not {pair!r}")
        found.append((pair[0], float(pair[1])))
    return found


def _items(rules: Any) -> list[tuple[str, Any]]:
    if not hasattr(rules, "items"):
        hint = "; see read_network and parse_network" if isinstance(rules, str) else ""
        raise TypeError(f"expected a mapping of names to rules, not {type(rules).__name__}{hint}")
    return [(name_of(name), rule) for name, rule in rules.items()]


def _rules(rules: Any, tops: Mapping[str, int]) -> list[tuple[str, _core.Function, float]]:
    if is_multi_valued(rules):
        rules = multi_valued_rules(rules, _items(rules), tops)
    found = []
    for name, rule in _items(rules):
        choices = [(rule, 1.0)]
        if isinstance(rule, (list, tuple, Mapping)) and not isinstance(rule, TruthTable) and rule:
            choices = _weighted(
                rule.items() if isinstance(rule, Mapping) else rule,
                f"in the definition of {name!r}: each choice is a pair of a Boolean rule",
            )
        found += [(name, _function(name, each, tops), weight) for each, weight in choices]
    return found


def _tops(levels: Any, models: Iterable[Any]) -> dict[str, int]:
    """The top levels that are declared, and else those that minibn's models imply."""
    tops: dict[str, int] = {}
    for model in filter(is_multi_valued, models):
        for name, top in top_levels(model, _items(model)).items():
            tops[name] = max(top, tops.get(name, 1))
    for name, top in by_names(levels, "nodes to their top levels").items():
        tops[name] = whole(top, f"the top level of {name!r}", 1, 2**31)
    return tops


def make(maker: str, arguments: tuple[Any, ...], call: Call | None = None) -> Network:
    """The network that a function of the module makes of these arguments."""
    network = Network.__new__(Network)
    network._make(maker, arguments, call)
    return network


def native(network: Network) -> _core.Network:
    if not isinstance(network, Network):
        hint = "; pbnobs.Network(rules) makes one" if hasattr(network, "items") else ""
        raise TypeError(f"expected a pbnobs.Network, not {type(network).__name__}{hint}")
    return network._native


class Network:
    """A probabilistic Boolean network. It never changes, and threads may share it.

    `rules` maps each node to its rule: text such as "a & !b", a TruthTable, 0 or 1, an expression
    of boolean.py, or anything that prints as a rule. So a model of minibn or mpbn is taken as it
    is. A list of (rule, probability) pairs lets a node switch on its own. A name without a rule is
    an input.

    `subnetworks` is a list of (rules, probability) pairs, which switch as a whole; `rules` then
    hold wherever these have none. `outputs` maps names to what is read anyway. `inputs` declares
    nodes that no rule mentions.

    >>> Network({"a": "!b", "b": [("!a", 0.9), ("b", 0.1)]}, outputs={"y": "a | b"})
    <Network: 2 nodes, 0 inputs, 1 output>

    `levels` maps nodes to their top levels, and any other node is Boolean. A rule may then compare
    levels and give them, as in a model file. minibn's MultiValuedNetwork brings its own levels.

    >>> Network({"b": "2 if a >= 2 else 1 if c"}, levels={"a": 3, "b": 2}).levels
    {'b': 2, 'a': 3, 'c': 1}
    """

    def __init__(
        self,
        rules: Mapping[Any, Any] | None = None,
        *,
        subnetworks: Iterable[tuple[Mapping[Any, Any], float]] = (),
        outputs: Mapping[Any, Any] | None = None,
        inputs: Names = (),
        levels: Mapping[Any, int] | None = None,
    ) -> None:
        # A pandas.Series has no truth value, and () or [] also says that there are no outputs.
        shown = _items(outputs) if outputs is not None and len(outputs) else []
        parts = _weighted(subnetworks, "each subnetwork is a pair of a mapping of rules")
        tops = _tops(levels, [rules, *(part for part, _ in parts)])
        arguments = (
            _rules({} if rules is None else rules, tops),
            [(_rules(part, tops), probability) for part, probability in parts],
            [(name, _function(name, rule, tops)) for name, rule in shown],
            name_list(inputs),
            list(tops.items()),
        )
        self._make("build_network", arguments)
        self._warn()

    def _make(self, maker: str, arguments: tuple[Any, ...], call: Call | None = None) -> None:
        # A pickle holds how the network was made. Its rules, written out, can be exponentially
        # longer than that: think of the majority of fifty nodes.
        self._recipe = maker, arguments
        taken = (each._native if isinstance(each, Network) else each for each in arguments)
        self._native: _core.Network = (call or Call()).run(getattr(_core, maker)(*taken))

    def __reduce__(self) -> tuple[Any, ...]:
        return make, self._recipe

    def _warn(self) -> None:
        for text in self.warnings:
            warn(text, ModelWarning)

    @cached_property
    def _names(self) -> tuple[str, ...]:
        return tuple(self._native.node_names())

    def _mask(self, names: Names) -> bytes:
        if isinstance(names, os.PathLike):
            return run(_core.read_nodes(self._native, *_files.read(names)))
        return self._native.nodes(name_list(names))

    def _forbidden(self, forbid: Names, allow: Names) -> bytes:
        forbidden = self._mask(forbid)
        if allow is None:
            return forbidden
        return bytes(no or not yes for no, yes in zip(forbidden, self._mask(allow)))

    def _listed(self, mask: bytes) -> list[str]:
        return list(compress(self._names, mask))

    def _numbered(self, values: Values | None) -> dict[int, int]:
        levels = {}
        for name, value in by_names(values, "nodes to 0 or 1, or to levels").items():
            node = self._native.node(name)
            levels[node] = level_of(value, name, self._native.top_level(node))
        return levels

    def _named(self, values: Mapping[int, int]) -> dict[str, int]:
        return {self._names[node]: int(value) for node, value in values.items()}

    def _state(self, state: bytes) -> dict[str, int]:
        return dict(zip(self._names, state))

    def _packed(self, state: Values) -> bytes:
        values = self._numbered(state)
        missing = [name for node, name in enumerate(self._names) if node not in values]
        if missing:
            raise Error(f"the state has no value for {', '.join(missing[:60])}")
        return bytes(values[node] for node in range(len(values)))

    def _switching(self, subnetwork: int, rules: Mapping[str, int] | None) -> _core.Switching:
        chosen = {
            self._native.node(name): whole(rule, f"the rule of {name!r}", 1, 2**31) - 1
            for name, rule in by_names(rules, "nodes to the numbers of rules").items()
        }
        part = whole(subnetwork, "subnetwork", 1, self.subnetwork_count) - 1
        return _core.Switching(part, chosen)

    @property
    def node_names(self) -> list[str]:
        """In the model's order, which is that of every list of nodes in a result."""
        return list(self._names)

    @property
    def output_names(self) -> list[str]:
        """The names of what is read without a sensor."""
        return self._native.output_names()

    @property
    def node_count(self) -> int:
        """The number of nodes, with the inputs."""
        return self._native.node_count()

    @property
    def subnetwork_count(self) -> int:
        """At least 1."""
        return self._native.subnetwork_count()

    @property
    def levels(self) -> dict[str, int]:
        """The top level of each node, which is 1 for a Boolean one. Levels count from 0."""
        return {name: self._native.top_level(node) for node, name in enumerate(self._names)}

    @property
    def has_levels(self) -> bool:
        """Whether some node has more than two levels."""
        return self._native.has_levels()

    @property
    def inputs(self) -> list[str]:
        """The nodes that have no rule, or whose only rule is themselves."""
        return self._listed(self._native.inputs())

    @property
    def constants(self) -> dict[str, int]:
        """The nodes whose every rule is one constant, with that value. It raises Error if the
        network has levels."""
        return self._named(self._native.constants())

    @property
    def warnings(self) -> list[str]:
        """The reader's doubts. Each was also issued as a ModelWarning."""
        return self._native.warnings()

    def next(
        self, state: Values, *, subnetwork: int = 1, rules: Mapping[str, int] | None = None
    ) -> dict[str, int]:
        """The state after one step.

        The subnetwork, and each node's rule, count from 1. A node that `rules` does not name uses
        its first rule of positive probability.
        """
        switching = self._switching(subnetwork, rules)
        return self._state(self._native.next(self._packed(state), switching))

    def outputs(self, state: Values) -> dict[str, int]:
        """The value of each output in this state."""
        return dict(zip(self.output_names, map(int, self._native.outputs(self._packed(state)))))

    def to_networkx(self) -> Any:
        """The nodes as a networkx.DiGraph, with an edge from each regulator that has an effect.

        An edge's "sign" is 1 if it activates, -1 if it inhibits, and 0 if it can do both. An input
        keeps its value, so it activates itself.
        """
        import networkx

        graph = networkx.DiGraph()
        graph.add_nodes_from(self._names)
        for edge in run(_core.regulations(self._native)):
            if edge.activates or edge.inhibits:
                ends = self._names[edge.regulator], self._names[edge.target]
                graph.add_edge(*ends, sign=edge.activates - edge.inhibits)
        return graph

    def __repr__(self) -> str:
        return f"<Network: {self._native.size()}>"
