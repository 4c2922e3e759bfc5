import itertools
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest

import pbnobs

QUESTIONS = [
    {},
    {"goal": "reconstructibility"},
    {"goal": "markers"},
    {"goal": "markers", "targets": ["x1"], "fix": {"x2": 1}, "measured": ["x3"]},
    {"goal": "markers", "inputs": "known"},
    {"targets": ["x1", "x4"], "fix": {"x5": 0}},
    {"goal": "reconstructibility", "targets": ["x2"], "switching": "hidden"},
    {"inputs": "known", "measured": ["x1"]},
    {"guarantee": "asymptotic"},
    {"guarantee": "possible"},
    {"switching": "hidden"},
]


def small(seed):
    """With an input and a constant, which random rules seldom give."""
    network = pbnobs.random_network(5, subnetworks=1 + seed % 2, outputs=seed % 2, seed=seed)
    header, rest = pbnobs.write_network(network).split("\n", 1)
    return pbnobs.parse_network(f"{header}\nv, v ^ u\nk, 1\n{rest}")


def assert_same(result, expected):
    assert {key: getattr(result, key) for key in expected} == expected


@pytest.mark.parametrize("question", QUESTIONS, ids=str)
def test_the_attributes_are_the_json_of_the_command(command, question, tmp_path):
    for seed, forbid in itertools.product(range(1, 5), ([], ["x1"], ["v", "k"])):
        network = small(seed)
        options = {**question, "engine": "bitset", "threads": 1}
        found = pbnobs.minimum_sensors(network, all=True, forbid=forbid, **options)
        assert_same(found, command("solve", network, all=True, forbid=forbid, **options))
        for sensors in found.sensor_sets[:1] + [["x2"]]:
            verdict = pbnobs.check_sensors(network, sensors, **options)
            assert_same(verdict, command("check", network, sensors=sensors, **options))
            assert bool(verdict) == verdict.sufficient
        pbnobs.write_evidence(found, tmp_path / "proof.json")
        checked = pbnobs.verify(network, tmp_path / "proof.json")
        assert checked
        assert_same(checked, command("verify", network, tmp_path / "proof.json"))


@pytest.mark.parametrize("seed", range(1, 21))
def test_the_sets_are_those_of_the_definition(seed):
    network = pbnobs.random_network(4, outputs=1, seed=seed)
    names = network.node_names

    def record(bits, sensors):
        state, seen = dict(zip(names, bits)), []
        for _ in range(16):
            seen += [*network.outputs(state).values(), *(state[name] for name in sensors)]
            state = network.next(state)
        return tuple(seen)

    def suffices(sensors):
        return len({record(bits, sensors) for bits in itertools.product((0, 1), repeat=4)}) == 16

    by_size = ([list(s) for s in itertools.combinations(names, k) if suffices(s)] for k in range(5))
    assert pbnobs.minimum_sensors(network, all=True).sensor_sets == next(filter(None, by_size))


@pytest.mark.parametrize("engine", ["auto", "bitset", "sat", "enumerate"])
def test_the_papers_example(apoptosis, engine):
    found = pbnobs.minimum_sensors(apoptosis, all=True, engine=engine, stats=True)
    assert (found.status, found.cost, found.forced, found.limit) == ("optimal", 2, ["x1"], None)
    assert (found.sensor_sets, found.horizons) == ([["x1", "x2"], ["x1", "x3"]], [0, 1])
    assert ["x1"] in [each["nodes"] for each in found.obstructions]
    assert all(set(row) == {"calls", "obstructions", "seconds"} for row in found.stats.values())
    assert found.stats and pbnobs.minimum_sensors(apoptosis).stats is None
    assert len(pbnobs.minimum_sensors(apoptosis, max_sets=5).sensor_sets) == 2


def test_quick_gives_one_optimal_set(apoptosis):
    found = pbnobs.minimum_sensors(apoptosis, quick=True)
    assert (found.status, found.cost) == ("optimal", 2)
    assert found.sensor_sets in ([["x1", "x2"]], [["x1", "x3"]])
    assert pbnobs.verify(apoptosis, found)
    with pytest.raises(pbnobs.Error, match="quick"):
        pbnobs.minimum_sensors(apoptosis, quick=True, all=True)


@pytest.mark.parametrize("number", [float, Decimal, Fraction, str])
def test_costs_tie_exactly(number):
    network = pbnobs.Network({"a": "a", "b": "b", "c": "a ^ b", "d": "a & b"})
    costs = {"a": number("0.1"), "b": number("0.2"), "c": number("0.3")}
    found = pbnobs.minimum_sensors(network, goal="markers", targets="c", costs=costs, all=True)
    assert (found.cost, found.sensor_sets) == (0.3, [["a", "b"], ["c"]])
    assert pbnobs.verify(network, found).costs == {"a": 0.1, "b": 0.2, "c": 0.3}


def test_costs_come_from_a_file(root, command):
    network = pbnobs.read_network(root / "examples/pathway.pbn")
    path = root / "examples/pathway-costs.csv"
    expected = command("solve", network, costs=path, engine="sat")
    for costs in path, str(path), pbnobs.read_costs(network, path):
        assert_same(pbnobs.minimum_sensors(network, costs=costs, engine="sat"), expected)


@pytest.mark.parametrize(
    "options, words",
    [
        ({"goal": "marker"}, "goal is one of 'observability'"),
        ({"engine": 2}, "engine is one of"),
        ({"targets": ["X1"]}, "'X1' is not a node.*x1"),
        ({"forbid": "x1,x2"}, "'x1,x2' is not a node"),
        ({"measured": [0]}, "'0' is not a node"),
        ({"fix": {"x1": "0"}}, "0 or 1"),
        ({"fix": {"x1": 2}}, "0 or 1"),
        ({"costs": {"x1": 0}}, "positive"),
        ({"costs": {"x1": float("nan")}}, "positive"),
        ({"costs": {"x1": None}}, "positive"),
        ({"costs": {"x1": 1e300}}, "digits"),
        ({"costs": {"x1": 1 / 3, "x2": 1e9}}, "round them"),
        ({"max_sets": 0}, "at least 1"),
        ({"threads": -1}, "at least 0"),
        ({"time_limit": -1}, "time_limit"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"memory_limit": "1G"}, "memory_limit"),
        ({"guarantee": "possible", "engine": "sat"}, "does not support"),
    ],
)
def test_bad_options_are_named(apoptosis, options, words):
    with pytest.raises(pbnobs.Error, match=words):
        pbnobs.minimum_sensors(apoptosis, **options)


def test_wrong_types_are_type_errors(apoptosis):
    for call in (
        lambda: pbnobs.minimum_sensors({"a": "b"}),
        lambda: pbnobs.minimum_sensors(apoptosis, fix=["x1"]),
        lambda: pbnobs.minimum_sensors(apoptosis, progress=True),
        lambda: pbnobs.marker_table(apoptosis, "x1", taargets="x2"),
        lambda: pbnobs.Network("a, b"),
        lambda: pbnobs.read_network(3),
        lambda: pbnobs.write_network(apoptosis, "delta"),
    ):
        with pytest.raises(TypeError):
            call()


def test_a_limit_is_a_status_and_no_proof():
    network = pbnobs.random_network(300, rules_per_node=2, outputs=30)
    found = pbnobs.minimum_sensors(network, goal="reconstructibility", time_limit=0)
    assert (found.status, found.limit) == ("limit", "the time limit was reached")
    verdict = pbnobs.check_sensors(network, network.node_names[1:], time_limit=0)
    assert verdict.sufficient is None and not verdict
    assert "memory" in pbnobs.minimum_sensors(network, memory_limit=1).limit
    with pytest.raises(pbnobs.TooLarge):
        pbnobs.explain(network)


def test_evidence_is_checked(apoptosis, cell_fate):
    text = pbnobs.write_evidence(pbnobs.minimum_sensors(apoptosis))
    assert pbnobs.verify(apoptosis, text) and pbnobs.verify(apoptosis, text.encode())
    for network, evidence in (cell_fate, text), (apoptosis, text.replace('"cost":2', '"cost":1')):
        checked = pbnobs.verify(network, evidence)
        assert not checked and checked.result == "invalid" and checked.reason
    with pytest.raises(pbnobs.Error):
        pbnobs.verify(apoptosis, '{"format": "other"}')


def test_probabilities_and_exports_are_the_commands(apoptosis, command, tmp_path):
    files = {"dimacs": tmp_path / "claim.cnf", "aiger": tmp_path / "claim.aig"}
    question = {"goal": "reconstructibility"}
    options = {"sensors": "x1", "probabilities": 4, **question}
    expected = command("check", apoptosis, steps=2, **options, **files)
    chances = pbnobs.detection_probabilities(apoptosis, "x1", 4, **question)
    assert chances == pytest.approx(expected["probabilities"])
    assert pbnobs.check_sensors(apoptosis, **options).probabilities == chances
    assert pbnobs.write_dimacs(apoptosis, "x1", 2, **question) == files["dimacs"].read_text()
    assert pbnobs.write_aiger(apoptosis, "x1", 2, **question) == files["aiger"].read_bytes()


def test_a_marker_table_can_be_long():
    network = pbnobs.Network(inputs=list("abcdef"))
    assert pbnobs.marker_table(network, list("abcdef")).table is None
    assert len(pbnobs.marker_table(network, list("abcdef"), most_rows=64).table) == 64


def test_results_keep_everything_through_a_pickle(cell_fate, command, tmp_path):
    question = {"goal": "markers", "targets": ["Death"], "fix": {"Growth": 1}}
    options = {**question, "forbid": ["Death"], "all": True}
    found = pbnobs.minimum_sensors(cell_fate, costs={"Casp3": 2.5}, **options)
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(found))))
    assert (copy, str(copy), copy.obstructions) == (found, str(found), found.obstructions)
    assert pbnobs.write_evidence(copy) == pbnobs.write_evidence(found)
    (tmp_path / "costs.csv").write_text("Casp3,2.5\n")
    command("solve", cell_fate, costs=tmp_path / "costs.csv", dot=tmp_path / "a.dot", **options)
    assert pbnobs.write_dot(copy) == (tmp_path / "a.dot").read_text()
    run = pbnobs.simulate(cell_fate, sensors="AKT")
    for result in (
        pbnobs.check_sensors(cell_fate, "AKT", **question),
        pbnobs.verify(cell_fate, copy),
        pbnobs.marker_table(cell_fate, "AKT"),
        pbnobs.estimate(cell_fate, run.readings),
        run,
    ):
        assert pickle.loads(pickle.dumps(result)) == result
