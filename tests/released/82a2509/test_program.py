"""A program written against commit 82a2509. It uses all that was public there, and must pass as it
is. python.recorded has what that commit gave for CALLS. Attributes and keys may be added, and none
may change."""

import inspect
import io
import json
import pickle
import re
from pathlib import Path

import pytest

import pbnobs as pb

HERE = Path(__file__).parent
APOPTOSIS, FATE = (pb.read_network(HERE / name) for name in ("apoptosis.pbn", "fate.pbn"))
FATES = ["Division", "Arrest", "Death"]
PANEL = {"goal": "markers", "targets": FATES, "fix": {"Growth": 1}}
LIMITS = {"time_limit": 600, "memory_limit": 2**20, "threads": 1, "progress": None}
SAT = {"engine": "sat", **LIMITS}
FORM = pb.algebraic_form(APOPTOSIS, **LIMITS)
SYSTEM = pb.PairSystem(APOPTOSIS, measured=(), **LIMITS)
STUCK = [4, 5, 7, 11, 14, 16, 22, 24, 29, 31, 39, 48]
STATE = {"a": 1, "b": False, "u": 1, "k": 0, "idle": 0}
NOT = pb.delta(2, [2, 1])
BUILT = pb.Network(
    {"a": [("b & !u", 0.75), ("!b", 0.25)], "k": 1},
    subnetworks=[({"b": pb.TruthTable(["a", "u"], [0, 1, 1, 0])}, 0.5), ({"b": "a"}, 0.5)],
    outputs={"y": "a | b"},
    inputs="idle",
)


def panel():
    costs = HERE / "costs.csv"
    return pb.minimum_sensors(FATE, forbid=FATES, costs=costs, all=True, **PANEL, **SAT)


def drawn(result):
    """The title, the role of each vertex, and the edges."""
    text = pb.write_dot(result, output=io.StringIO())
    return {
        "title": re.search(r'graph \[label="(.*?)"', text)[1],
        "roles": dict(re.findall(r'\[label="(.*?)", class="(.*?)"', text)),
        "edges": sorted(re.findall(r"\w+ -> \w+(?: \[arrowhead=\w+| \[label=\".*?\")?", text)),
    }


CALLS = {
    "network": lambda: BUILT,
    "next": lambda: [BUILT.next(STATE), BUILT.next(STATE, subnetwork=2, rules={"a": 2})],
    "outputs": lambda: BUILT.outputs(STATE),
    "networkx": lambda: sorted(BUILT.to_networkx().edges(data="sign")),
    "parsed": lambda: pb.parse_network(b"x1(t+1) = x2(t) & u(t)\nx2(t+1) = x1(t)", name="text"),
    "texts": lambda: [pb.write_network(APOPTOSIS, None, to=to) for to in ("pbn", "delta")],
    "boolnet": lambda: pb.write_network(
        pb.with_plain_names(pb.without_outputs(pb.Network({"a b": "!c"}, outputs={"y": "c"}))),
        to="boolnet",
    ),
    "fixed": lambda: pb.write_network(pb.with_fixed(BUILT, fix={"u": 1})),
    "random": lambda: pb.write_network(
        pb.random_network(
            3, in_degree=1, subnetworks=2, rules_per_node=2, outputs=1, invertible=1, seed=7
        )
    ),
    "costs": lambda: pb.read_costs(FATE, path=HERE / "costs.csv"),
    "solution": lambda: pb.minimum_sensors(APOPTOSIS, max_sets=5, stats=0, **SAT),
    "panel": panel,
    "constant sensors": lambda: pb.minimum_sensors(BUILT, inputs="known", costs={"a": 0.5}, **SAT),
    "asymptotic": lambda: pb.minimum_sensors(APOPTOSIS, guarantee="asymptotic", **LIMITS).cost,
    "hidden": lambda: pb.minimum_sensors(APOPTOSIS, switching="hidden", measured="x3", **SAT),
    "infeasible": lambda: pb.minimum_sensors(APOPTOSIS, forbid="x1", **SAT),
    "sufficient": lambda: pb.check_sensors(APOPTOSIS, ["x1", "x3"], probabilities=1, **SAT),
    "not sufficient": lambda: pb.check_sensors(APOPTOSIS, ["x2", "x3"], **SAT),
    "checked panel": lambda: pb.check_sensors(FATE, ["Casp3", "p21"], **PANEL, **SAT),
    "table": lambda: pb.marker_table(FATE, "Casp3", measured="p21", **PANEL),
    "table of inputs": lambda: pb.marker_table(FATE, "Casp3", inputs="known"),
    "long table": lambda: pb.marker_table(FATE, FATES, most_rows=1),
    "no table": lambda: pb.marker_table(pb.Network({"a": "!a"}), "a"),
    "probabilities": lambda: pb.detection_probabilities(APOPTOSIS, "x1", steps=2, **LIMITS),
    "verification": lambda: pb.verify(FATE, HERE / "fate.panel.json", **LIMITS),
    "other model": lambda: pb.verify(APOPTOSIS, (HERE / "fate.panel.json").read_bytes()),
    "run": lambda: pb.simulate(BUILT, steps=2, seed=3, sensors="a", initial={"b": 1}, fix={"k": 1}),
    "hidden run": lambda: pb.simulate(BUILT, steps=1, inputs="known", switching="hidden").readings,
    "estimate": lambda: pb.estimate(FATE, HERE / "fate.csv", fix={"Growth": 1}, **LIMITS),
    "contradiction": lambda: pb.estimate(BUILT, {"k": [0, None, 0]}, inputs="known"),
    "readings": lambda: pb.read_readings(FATE, source=HERE / "fate.csv"),
    "readings as text": lambda: pb.write_readings(BUILT, [{"a": True}, {"y": 0}], output=None),
    "form": lambda: FORM,
    "from matrices": lambda: [
        pb.write_network(pb.from_matrices(L=[[2, 1], [1, 1]], H=[1, 2], p=[0.75, 0.25])),
        pb.algebraic_form(pb.from_matrices(FORM)) == FORM,
    ],
    "products": lambda: [
        repr(product(NOT, pb.identity_matrix(2)))
        for product in (pb.kronecker, pb.semi_tensor, pb.khatri_rao)
    ],
    "structure": lambda: [
        pb.structure_matrix(pb.TruthTable(regulators=["a", "b"], values=[0, 0, 1, 0])),
        pb.structure_matrix(APOPTOSIS, "x2", subnetwork=3, rules={}),
    ],
    "stochastic": lambda: [
        [matrix, matrix.column(4), matrix.to_scipy().nnz]
        for matrix in (pb.transition_matrix(APOPTOSIS), pb.pair_matrix(FORM, **LIMITS))
    ],
    "explanation": lambda: pb.explain(APOPTOSIS, measured=(), **LIMITS),
    "pair": lambda: [SYSTEM.states(31), SYSTEM.fold(52), SYSTEM.column(31)],
    "classes": lambda: pb.classify_pairs(SYSTEM, **LIMITS),
    "reach": lambda: pb.reach_surely(SYSTEM, target=[29, 31]),
    "steps": lambda: [
        step(SYSTEM, pairs=STUCK)
        for step in (pb.merging_pairs, pb.fixed_pairs, pb.minimal_cuts, pb.truth_matrix)
    ],
    "invariant": lambda: pb.maximum_invariant_set(SYSTEM, [1, 4, 10, 19, 22, 28, 37, 46, 55, 64]),
    "covers": lambda: pb.cheapest_covers(SYSTEM, [31], [[[4], [5]]], costs={"x3": 2}, forbid="x2"),
    "drawn panel": lambda: drawn(panel()),
    "drawn solution": lambda: drawn(pb.minimum_sensors(APOPTOSIS, all=True)),
    "drawn pairs": lambda: drawn(pb.explain(APOPTOSIS)),
    "progress": lambda: pb.Progress(1.5, 2, 3, 4, ["a"]),
}


def plain(value):
    """Every public attribute, and what a notebook shows in tables, as JSON would have them."""
    if isinstance(value, dict):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, (list, tuple)) and not hasattr(value, "_fields"):
        return [plain(each) for each in value]
    if not type(value).__module__.startswith("pbnobs"):
        return round(value, 9) if isinstance(value, float) else value
    found = {name: getattr(value, name) for name in dir(value) if not name.startswith("_")}
    found = {name: each for name, each in found.items() if not callable(each)}
    found["class"] = type(value).__name__
    if hasattr(value, "_repr_html_") and not found.get("witness"):
        # A notebook's layout is for the eye, so all that is promised is that there is one.
        found["shown"] = "<table" in value._repr_html_() or "<p>" in value._repr_html_()
    # Which obstructions a search finds is not promised, and neither are the words of a reason.
    if isinstance(value, pb.Solution):
        found["obstructions"] = all(each["kind"] and each["nodes"] for each in value.obstructions)
    if found.get("witness"):
        found["witness"] = {key: bool(each) or key == "on" for key, each in value.witness.items()}
    if found.get("reason"):
        found["reason"] = True
    return plain(found)


def within(now, then):
    """`now` without the keys that have been added."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: within(now[key], then[key]) for key in then if key in now}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(within, now, then))
    return now


def parameters(name):
    """The kind of each parameter, and its place if it can be given by that."""
    listed = enumerate(inspect.signature(getattr(pb, name)).parameters.values())
    return {each.name: "keyword" if each.kind >= each.KEYWORD_ONLY else i for i, each in listed}


RECORDED = json.loads((HERE / "python.recorded").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", CALLS)
def test_a_call_gives_what_it_gave(name):
    result, then = CALLS[name](), RECORDED[name]
    for copy in result, pickle.loads(pickle.dumps(result)):
        assert json.dumps(within(plain(copy), then)) == json.dumps(then)


def test_the_names_and_parameters_stay():
    assert set(RECORDED["names"]) <= set(pb.__all__) and pb.__version__
    for name, then in RECORDED["parameters"].items():
        assert within(parameters(name), then) == then, name


def test_results_are_sentences_and_truth_values():
    assert "for observability: 2 sensors (3 nodes, 0 inputs, 1 output)" in str(CALLS["solution"]())
    assert "markers of Division, Arrest, Death with Growth=1: cost 1.25" in str(panel())
    assert str(CALLS["infeasible"]()).startswith("No allowed set gives observability")
    assert str(CALLS["sufficient"]()).startswith("Sufficient for observability, with horizon 1")
    assert CALLS["sufficient"]() and CALLS["verification"]()
    assert not CALLS["not sufficient"]() and not CALLS["other model"]()
    assert repr(BUILT) == "<Network: 5 nodes, 2 inputs, 1 output>"
    assert tuple(FORM) == (FORM.L, FORM.H, FORM.p) and NOT == pb.LogicalMatrix(2, [2, 1])


def test_a_witness_has_two_states_that_look_alike():
    witness = CALLS["not sufficient"]().witness
    first, second = witness["states"]
    assert witness["nodes"] == [node for node in first if first[node] != second[node]] == ["x1"]
    assert APOPTOSIS.outputs(first) == APOPTOSIS.outputs(second)


def test_proofs_and_claims_are_written(tmp_path):
    text = pb.write_evidence(solution=panel(), output=tmp_path / "proof.json")
    now, then = json.loads(text), json.loads((HERE / "fate.panel.json").read_text())
    del then["obstructions"]
    assert within(now, then) == then
    assert all(pb.verify(FATE, each) for each in (text, tmp_path / "proof.json", panel()))
    assert "\np cnf " in pb.write_dimacs(FATE, "p21", 0, io.StringIO(), **PANEL)
    assert pb.write_aiger(APOPTOSIS, sensors="x1", steps=1, output=io.BytesIO()).startswith(b"aig ")


def test_progress_statistics_and_limits():
    heard = []
    found = pb.minimum_sensors(APOPTOSIS, stats=True, progress=heard.append)
    assert (heard[-1].lower_bound, heard[-1].upper_bound) == (2, 2)
    assert found.stats
    assert all({"calls", "obstructions", "seconds"} <= set(row) for row in found.stats.values())
    stopped = pb.minimum_sensors(pb.random_network(3000, subnetworks=2), time_limit=0)
    assert stopped.status == "limit" and "time" in stopped.limit
    with pytest.raises(pb.TooLarge):
        pb.explain(pb.random_network(40))


def test_errors_and_warnings():
    with pytest.raises(pb.Error) as caught:
        pb.parse_network("a, &", "file")
    error = caught.value
    assert (error.file, error.line, error.column) == ("file", 1, 4)
    assert isinstance(error, ValueError) and str(error) == f"file:1:4: {error.cause}"
    with pytest.raises(FileNotFoundError):
        pb.read_network(HERE / "nothing")
    with pytest.warns(pb.ModelWarning, match="P53"):
        assert len(pb.Network({"p53": "P53"}).warnings) == 1
