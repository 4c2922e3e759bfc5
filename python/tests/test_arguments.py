"""Arguments that could be taken for something else than was meant."""

import inspect
import tempfile
import typing
from pathlib import Path

import boolean
import numpy as np
import pandas as pd
import pytest

import pbnobs
from pbnobs import Network, TruthTable

SWAP = Network({"a": "b", "b": "!a"})


@pytest.mark.parametrize("empty", [[], (), set(), pd.Index([])], ids=repr)
def test_empty_targets_do_not_pass_in_silence(empty):
    for ask in pbnobs.minimum_sensors, pbnobs.check_sensors:
        with pytest.warns(UserWarning, match="every node is a target") as heard:
            found = ask(SWAP, targets=empty, engine="sat")
        assert heard[0].filename == __file__
        assert found == ask(SWAP, targets=None, engine="sat")
    with pytest.warns(UserWarning, match="every node is a target"):
        pbnobs.marker_table(SWAP, "a", targets=empty)


FLAGS = [
    lambda value: len(pbnobs.minimum_sensors(SWAP, all=value).sensor_sets) == 2,
    lambda value: pbnobs.minimum_sensors(SWAP, stats=value).stats is not None,
    lambda value: pbnobs.check_sensors(SWAP, stats=value).stats is not None,
    lambda value: pbnobs.write_network(pbnobs.random_network(invertible=value))
    != pbnobs.write_network(pbnobs.random_network()),
]


@pytest.mark.parametrize("is_on", FLAGS)
def test_a_flag_is_true_or_false(is_on):
    assert all(is_on(value) for value in (True, 1, 2, np.True_, np.int8(1)))
    assert not any(is_on(value) for value in (False, 0, None, np.False_))
    for value in "no", "False", "0", [False], float("nan"), pd.NA:
        with pytest.raises(pbnobs.Error, match="is True or False"):
            is_on(value)


@pytest.mark.parametrize("name", ["probabilities", "threads", "time_limit", "memory_limit"])
@pytest.mark.parametrize("value", [True, False])
def test_a_number_is_no_flag(name, value):
    with pytest.raises(pbnobs.Error, match=f"{name} is a .*number"):
        pbnobs.check_sensors(SWAP, **{name: value})


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: Network(inputs=b"ab"), "expected a name"),
        (lambda: Network(inputs=[["a", "b"]]), "expected a name"),
        (lambda: Network(inputs=pd.Series(["a", None])), "expected a name"),
        (lambda: Network({float("nan"): "a"}), "expected a name"),
        (lambda: Network({"a": "b"}, inputs=True), "expected a name"),
        (lambda: Network({"a": TruthTable({"a", "b"}, [0, 1, 0, 0])}), "not in a set"),
        (lambda: Network({"a": TruthTable("a", {0: 1, 1: 0})}), "not in a dict"),
        (lambda: pbnobs.delta(2, {2, 1}), "not in a set"),
        (lambda: pbnobs.from_matrices([{1: 2, 2: 1}]), "not in a dict"),
        (lambda: pbnobs.from_matrices([[1, 2], [2, 1]], p={0: 0.5, 1: 0.5}), "not in a dict"),
        (lambda: pbnobs.simulate(SWAP, fix=pd.Series([0, 1], ["a", "a"])), "given twice"),
        (lambda: pbnobs.minimum_sensors(SWAP, costs=pd.Series([1, 2], ["a", "a"])), "given twice"),
        (lambda: pbnobs.simulate(SWAP, initial={"a": pd.NA}), "'a' is 0 or 1"),
        (lambda: pbnobs.simulate(SWAP, initial=pd.DataFrame({"a": [0, 1]})), "'a' is 0 or 1"),
        (lambda: pbnobs.write_network(SWAP, True), "path or a file object"),
        (lambda: pbnobs.classify_pairs(SWAP), "expected a pbnobs.PairSystem"),
        (lambda: pbnobs.cheapest_covers(SWAP, []), "expected a pbnobs.PairSystem"),
    ],
)
def test_a_slip_is_named(call, words):
    with pytest.raises((pbnobs.Error, TypeError), match=words):
        call()


def test_a_series_serves_as_a_dict():
    rules = pd.Series({"a": [("b", 0.5), ("!b", 0.5)], "b": "a"})
    network = Network(rules, outputs=pd.Series({"y": "a & b", "z": "!a"}))
    state = pd.Series({"a": True, "b": True})
    assert network.outputs(state) == {"y": 1, "z": 0}
    assert network.next(state, rules=pd.Series({"a": 2})) == {"a": 0, "b": 1}
    assert pbnobs.minimum_sensors(SWAP, costs=pd.Series({"b": 0.5})).sensor_sets == [["b"]]


def test_what_is_given_beside_a_form_is_used():
    form = pbnobs.algebraic_form(pbnobs.from_matrices([[1, 2], [2, 1]], p=[0.5, 0.5]))
    changed = pbnobs.algebraic_form(pbnobs.from_matrices(form, H=[2, 1], p=[0.25, 0.75]))
    assert changed == (form.L, pbnobs.delta(2, [2, 1]), [0.25, 0.75])


ALGEBRA = boolean.BooleanAlgebra(allowed_in_token=(".", "_", ":", "-"))


@pytest.mark.parametrize(
    "name", ["a-b", "a.b", "a:b", "a:2", "a-", "-a", "1-a", "a->b", "xor", "TRUE", "1", "x`y", "ā"]
)
def test_a_symbol_is_one_name_whatever_it_holds(name):
    a, b, odd = ALGEBRA.symbols("a", "b", name)
    for model in {"a": ~odd & b, "b": a}, {"a": ~odd & b, "b": a, name: odd}:
        network = Network(model)
        assert (network.node_names, network.inputs) == (["a", "b", name], [name])
        assert [network.next({"a": 0, "b": 1, name: bit})["a"] for bit in (0, 1)] == [1, 0]


def test_an_expression_may_be_deep_and_still_gets_warnings():
    rule, b = ALGEBRA.symbols("P53", "b")
    for _ in range(5001):
        rule = ~(rule & b)
    with pytest.warns(pbnobs.ModelWarning, match="P53"):
        network = Network({"p53": rule, "b": b})
    assert [network.next({"p53": 0, "P53": bit, "b": 1})["p53"] for bit in (0, 1)] == [1, 0]


def test_a_level_of_a_boolean_node_is_refused():
    class Level(boolean.Symbol):
        def level(self):
            return self.obj[1]

    with pytest.raises(pbnobs.Error, match="multi-valued"):
        Network({"a": Level(("b", 2)), "b": "a"})


def test_the_constants_of_a_model_can_be_fixed():
    model = {"on": ALGEBRA.TRUE, "off": ALGEBRA.FALSE, "a": ALGEBRA.parse("a & on | off")}
    for fix in {name: model[name] for name in ("on", "off")}, {"on": True, "off": False}:
        found = pbnobs.minimum_sensors(Network(model), fix=fix)
        assert found.sensor_sets == [["a"]]
        assert pbnobs.verify(Network(model), found).question["fixed"] == {"on": 1, "off": 0}


@pytest.mark.parametrize("mode", ["w+b", "w+"])
def test_a_temporary_file_is_an_output(mode):
    with tempfile.NamedTemporaryFile(mode) as file:
        assert pbnobs.write_network(SWAP, file) == Path(file.name).read_text()
    with tempfile.SpooledTemporaryFile(mode=mode) as file:
        pbnobs.write_evidence(pbnobs.minimum_sensors(SWAP), file)
        file.seek(0)
        assert pbnobs.verify(SWAP, file)


@pytest.mark.parametrize("name", [name for name in pbnobs.__all__ if name != "__version__"])
def test_the_types_can_be_looked_up(name):
    value = getattr(pbnobs, name)
    assert set(typing.get_type_hints(value)) >= set(getattr(value, "__annotations__", ()))
    for member in vars(value).values():
        function = getattr(member, "fget", None) or getattr(member, "func", member)
        if inspect.isfunction(function):
            assert set(typing.get_type_hints(function)) == set(function.__annotations__)
