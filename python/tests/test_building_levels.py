"""Networks with levels, from a dict, from minibn and from text."""

import itertools
import pickle

import boolean
import pytest

import pbnobs
from pbnobs import Network, TruthTable


class Threshold(boolean.Symbol):
    """As in minibn, "a:2" is kept as the pair ("a", 2)."""

    def __init__(self, obj):
        node, colon, level = obj.rpartition(":") if isinstance(obj, str) else (obj, "", "")
        super().__init__((node, int(level)) if colon else obj)

    def level(self):
        return self.obj[1]


class MultiValuedNetwork(dict):
    """Stands in for minibn's class, which is a dict with its algebra in `ba`."""

    ba = boolean.BooleanAlgebra(Symbol_class=Threshold, allowed_in_token=(".", "_", ":", "-"))


parse = MultiValuedNetwork.ba.parse
TEXT = "[levels a 0..2, u 0..3]\na, 2 if u = 3 & !b else 1 if u = 1 | u = 2\nb, a >= 2"


def lines(*pairs):
    return [(Threshold(left), parse(right)) for left, right in pairs]


def check_is_the_model(network):
    assert (network.levels, network.inputs) == ({"a": 2, "b": 1, "u": 3}, ["u"])
    assert network.has_levels
    for a, b, u in itertools.product(range(3), range(2), range(4)):
        target = [0, 1, 1, 2 - 2 * b][u]
        after = {"a": a + (target > a) - (target < a), "b": a // 2, "u": u}
        assert network.next({"a": a, "b": b, "u": u}) == after


def test_a_dict_of_rules_takes_levels():
    rules = {"a": "2 if u = 3 & !b else 1 if u = 1 | u = 2", "b": "a >= 2"}
    network = Network(rules, levels={"a": 2, "u": 3}, inputs="u")
    check_is_the_model(network)
    check_is_the_model(pickle.loads(pickle.dumps(network)))
    check_is_the_model(pbnobs.parse_network(pbnobs.write_network(network)))
    assert Network({"a": 2}, levels={"a": 2}).next({"a": 1}) == {"a": 2}
    assert not Network({"a": "b"}).has_levels


@pytest.mark.parametrize(
    "rule, top, cause",
    [
        (3, 2, "0 to 2"),
        ("a > 3", 2, "0 to 2"),
        ("a", 16, "limit of 15"),
        ("a", 0, "at least 1"),
        ("a", "2", "whole number"),
        (TruthTable(["b"], [0, 1]), 2, "truth table"),
    ],
)
def test_a_fault_in_levels_is_named(rule, top, cause):
    with pytest.raises(pbnobs.Error, match=cause):
        Network({"a": rule}, levels={"a": top})


def test_a_multi_valued_model_of_minibn_is_taken_as_it_is():
    model = MultiValuedNetwork(
        a=lines(("a:2", "u"), ("a", "u:1 & !u:3"), ("a:0", "u:3 & b")),
        b=parse("a:2"),
        u={3: parse("u:3"), 1: "u", 2: parse("u:2")},
    )
    check_is_the_model(Network(model))
    # These are how minibn writes a == 2, and the negation of a != 2.
    for rule in "a:2 & !a:3", "!(!a:2 | a:3)":
        check_is_the_model(Network(MultiValuedNetwork(model, b=parse(rule))))
    with pytest.raises(pbnobs.Error, match="'a:3' is out of range"):
        Network(MultiValuedNetwork(model, b=parse("a:3")))
    del model["u"]
    check_is_the_model(Network(model, levels={"u": 3}))
    assert Network(MultiValuedNetwork(a=parse("!b:1"))).levels == {"a": 1, "b": 1}


def test_the_boolean_version_comes_with_a_warning():
    network = pbnobs.parse_network(TEXT)
    with pytest.raises(pbnobs.Error, match="booleanized"):
        pbnobs.write_network(network, to="boolnet")
    with pytest.warns(pbnobs.ModelWarning, match="more sensors"):
        bits = pbnobs.booleanized(network)
    assert bits.node_names == ["a_b1", "a_b2", "b", "u_b1", "u_b2", "u_b3"]
    with pytest.warns(pbnobs.ModelWarning, match="smaller answer"):
        pbnobs.parse_network(pbnobs.write_network(bits, to="boolnet"))
    assert "\nu, 2\n" in pbnobs.write_network(pbnobs.with_fixed(network, {"u": 2}))
