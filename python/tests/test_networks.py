import io
import itertools
import pickle
import subprocess

import boolean
import pytest

import pbnobs
from pbnobs import Network, TruthTable


def states_of(network):
    names = network.node_names
    return [dict(zip(names, bits)) for bits in itertools.product((1, 0), repeat=len(names))]


def test_a_dict_of_rules_means_what_it_says():
    xor = TruthTable(["a", "u"], [0, 1, 1, 0])
    network = Network({"a": "b & !u", "b": xor, "c": True, "d": 0}, outputs={"y": "a | c"})
    assert network.node_names == ["a", "b", "c", "d", "u"]
    assert (network.inputs, network.constants) == (["u"], {"c": 1, "d": 0})
    for x in states_of(network):
        after = {"a": x["b"] & 1 - x["u"], "b": x["a"] ^ x["u"], "c": 1, "d": 0, "u": x["u"]}
        assert network.next(x) == after
        assert network.outputs(x) == {"y": x["a"] | x["c"]}


def test_rules_and_subnetworks_switch():
    network = Network(
        {"a": [("b", 0.75), ("!b", 0.25)]},
        subnetworks=[({"b": "a"}, 0.5), ({"b": {"0": 0.5, "1": 0.5}}, 0.5)],
        inputs="idle",
    )
    assert (network.subnetwork_count, network.inputs) == (2, ["idle"])
    state = {"a": 0, "b": 1, "idle": 0}
    assert network.next(state) == {"a": 1, "b": 0, "idle": 0}
    assert network.next(state, subnetwork=2, rules={"a": 2, "b": 2}) == {"a": 0, "b": 1, "idle": 0}
    assert sorted(16 * p for p in pbnobs.algebraic_form(network).p) == [1, 1, 2, 3, 3, 6]


def test_a_model_of_boolean_expressions_is_taken_as_it_is():
    """minibn's models are dicts of boolean.py's expressions, with these signs in their names."""
    algebra = boolean.BooleanAlgebra(allowed_in_token=(".", "_", ":", "-"))
    rules = {
        "IL-2": "!(Cdc.20 | NF:kB) & IL-2",
        "Cdc.20": "IL-2 | !_p53 & NF:kB",
        "NF:kB": "1",
        "_p53": "!!Cdc.20",
        "off": "0",
    }
    model = {name: algebra.parse(rule) for name, rule in rules.items()}
    network = Network(model)
    assert network.node_names == list(rules)
    for state in states_of(network):
        values = {algebra.Symbol(n): algebra.TRUE if v else algebra.FALSE for n, v in state.items()}
        after = {n: int(f.subs(values, simplify=True) == algebra.TRUE) for n, f in model.items()}
        assert network.next(state) == after


@pytest.mark.parametrize(
    "rule, words",
    [
        ("b &", "column"),
        ("", "empty"),
        (None, "expected a Boolean rule"),
        (b"b", "expected a Boolean rule"),
        ([], "expected a Boolean rule"),
        (2, "0 or 1"),
        (0.5, "0 or 1"),
        (["b", "c"], "probability"),
        ({1: "b", 2: "c"}, "probability"),
        ([("b", 0.5), ("c", 0.2)], "sum to 0.7"),
        (TruthTable(["b"], [0, 1, 1]), "values, not 3"),
        (lambda b: b, "expected a Boolean rule"),
    ],
)
def test_a_bad_rule_is_refused_with_its_node(rule, words):
    with pytest.raises(pbnobs.Error, match=words) as caught:
        Network({"target": rule})
    assert "'target'" in str(caught.value)


def test_an_error_has_its_place_and_survives_pickling(tmp_path):
    path = tmp_path / "bad.bnet"
    path.write_text("a, b\nb, a & & c\n")
    with pytest.raises(ValueError) as caught:
        pbnobs.read_network(path)
    for error in caught.value, pickle.loads(pickle.dumps(caught.value)):
        assert type(error) is pbnobs.Error
        assert (error.file, error.line, error.column) == (str(path), 2, 8)
        assert str(error) == f"{path}:2:8: {error.cause}"


@pytest.mark.parametrize("kind", [pbnobs.Error, FileNotFoundError])
def test_a_missing_file_is_caught_either_way(tmp_path, kind):
    with pytest.raises(kind, match="nothing.bnet") as caught:
        pbnobs.read_network(tmp_path / "nothing.bnet")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize("content", [b"", b"\xff\x00\xfe\x01" * 9, "a, \udcff & &"])
def test_a_damaged_file_is_an_error(content):
    with pytest.raises(pbnobs.Error):
        pbnobs.parse_network(content)


def test_doubts_are_warnings_at_the_caller_and_are_not_repeated_by_a_pickle():
    text = "x1, x2x3\nx2, !x1\nx3, x1\n"
    rules = dict(line.split(", ") for line in text.splitlines())
    for read in (
        lambda: pbnobs.parse_network(text),
        lambda: pbnobs.read_network(io.StringIO(text)),
        lambda: Network(rules),
    ):
        with pytest.warns(pbnobs.ModelWarning, match="x2x3") as heard:
            network = read()
        assert [each.filename for each in heard] == [__file__]
        assert pickle.loads(pickle.dumps(network)).warnings == [str(heard[0].message)]


def test_every_way_to_read_and_write_agrees(apoptosis, tmp_path):
    text = pbnobs.write_network(apoptosis, tmp_path / "a.pbn")
    wide, narrow = io.StringIO(), io.BytesIO()
    pbnobs.write_network(apoptosis, wide)
    pbnobs.write_network(apoptosis, narrow)
    assert wide.getvalue() == narrow.getvalue().decode() == text
    for source in str(tmp_path / "a.pbn"), io.StringIO(text), io.BytesIO(text.encode("utf-16")):
        assert pbnobs.write_network(pbnobs.read_network(source)) == text


def test_conversions_are_the_commands(command):
    network = Network({"a b": "`a b` ^ u", "c": "!`a b`"}, outputs={"y": "c"})
    plain = pbnobs.with_plain_names(pbnobs.without_outputs(network))
    for made, flags in (
        (network, {"to": "delta"}),
        (pbnobs.with_fixed(network, {"u": 1}), {"to": "pbn", "fix": {"u": 1}}),
        (plain, {"to": "boolnet", "drop_outputs": True, "plain_names": True}),
    ):
        expected = command("convert", network, **flags)["model"]
        assert pbnobs.write_network(made, to=flags["to"]) == expected
        assert pbnobs.write_network(pickle.loads(pickle.dumps(made)), to=flags["to"]) == expected
    with pytest.raises(pbnobs.Error, match="outputs"):
        pbnobs.write_network(network, to="boolnet")


def test_random_networks_are_the_commands(root):
    options = {"nodes": 9, "in_degree": 3, "subnetworks": 2, "rules_per_node": 4, "outputs": 5}
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    words = [root / "build/pbnobs", "generate", *flags, "--seed=7", "--invertible"]
    network = pbnobs.random_network(**options, seed=7, invertible=True)
    assert pbnobs.write_network(network) == subprocess.check_output(words, text=True)


def test_a_network_too_long_to_write_out_can_be_pickled():
    names = [f"x{i}" for i in range(201)]
    network = Network({"vote": f"maj({', '.join(names)})"})
    with pytest.raises(pbnobs.Error, match="written out"):
        pbnobs.write_network(network)
    copy = pickle.loads(pickle.dumps(network))
    for ones in 100, 101:
        state = {"vote": 0, **{name: i < ones for i, name in enumerate(names)}}
        assert copy.next(state)["vote"] == (ones == 101)


def test_networkx_gets_the_signs_of_the_functions():
    rules = {"a": "b & !c", "b": "a ^ c", "c": "(a & b) | (a & !b)", "d": "u"}
    graph = Network(rules).to_networkx()
    assert list(graph) == ["a", "b", "c", "d", "u"]
    assert {(a, b): sign for a, b, sign in graph.edges(data="sign")} == {
        ("b", "a"): 1,
        ("c", "a"): -1,
        ("a", "b"): 0,
        ("c", "b"): 0,
        ("a", "c"): 1,
        ("u", "d"): 1,
        ("u", "u"): 1,
    }
