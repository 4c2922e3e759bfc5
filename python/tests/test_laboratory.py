"""Fates, phenotypes, variants, spare sensors and the page."""

import io
import pickle

import pytest

import pbnobs

# With the switch s on, x oscillates; t copies s.
CELL = pbnobs.Network({"s": "s", "t": "s", "x": "s & !x"})
OTHER = pbnobs.Network({"x": "s", "t": 0, "s": "s"})


def solve(network=CELL, **options):
    return pbnobs.minimum_sensors(network, goal="fates", all=True, **options)


def test_a_phenotype_is_a_target_that_takes_no_sensor():
    found = solve(phenotype={"On": "s | t"})
    assert found.sensor_sets == [["s"], ["t"]]
    assert str(found).startswith("Minimum for fates of On:")
    witness = pbnobs.check_sensors(CELL, "x", goal="fates", phenotype={"Busy": "x"}).witness
    assert witness["targets"] == ["Busy"]
    assert {fate["Busy"] for fate in witness["fates"]} == {0, "*"}


def test_only_allowed_nodes_take_sensors(tmp_path):
    assert solve(allow="t").sensor_sets == [["t"]]
    assert solve(allow=iter(["s", "t"]), forbid="t").sensor_sets == [["s"]]
    assert solve(allow=[]).status == "infeasible"
    (tmp_path / "list").write_bytes("t\r\nx\r\n".encode("utf-16"))
    assert solve(allow=tmp_path / "list").sensor_sets == [["t"]]
    assert solve(forbid=tmp_path / "list").sensor_sets == [["s"]]


def test_conditions_come_in_many_shapes(tmp_path):
    def blamed(**options):
        return solve(forbid="s", **options).witness["variant_names"][0]

    text = "name,t\nwild type,\nno t,0\n"
    (tmp_path / "c.csv").write_text(text)
    assert blamed(condition={"t": 0}) == blamed(condition=["none", {}, {"t": False}]) == "t=0"
    named = {"wild type": {}, "no t": {"t": 0}}
    for conditions in named, tmp_path / "c.csv", str(tmp_path / "c.csv"), io.StringIO(text):
        assert blamed(conditions=conditions) == "no t"
    pandas = pytest.importorskip("pandas")
    for index in None, 0:
        assert blamed(conditions=pandas.read_csv(io.StringIO(text), index_col=index)) == "no t"
    assert blamed(condition=pandas.Series({"t": 0})) == "t=0"


def test_several_networks_are_variants():
    assert solve([CELL, OTHER]).sensor_sets == solve(iter([CELL, OTHER])).sensor_sets == [["s"]]
    verdict = pbnobs.check_sensors({"ours": CELL, "theirs": OTHER}, "t", goal="fates")
    assert verdict.witness["variant_names"] == ["theirs", "theirs"]
    assert solve([CELL, OTHER], variant="hidden").sensor_sets == [["s", "t"], ["t", "x"]]


def test_spare_sensors():
    assert solve(spare=1).sensor_sets == [["s", "t"]]
    assert pbnobs.check_sensors(CELL, "s", goal="fates", spare=1).witness["failing"] == ["s"]


@pytest.mark.parametrize(
    "options, words",
    [
        ({"network": []}, "empty"),
        ({"network": {CELL, OTHER}}, "in a list"),
        ({"network": {"s": "s"}}, r"pbnobs.Network\(rules\)"),
        ({"network": [CELL, "m.bnet"]}, "expected a pbnobs.Network"),
        ({"network": [CELL, pbnobs.Network({"s": "t"})]}, "'x' is a node of model 1"),
        ({"phenotype": "On=s"}, "mapping"),
        ({"phenotype": {"On": None}}, "needs an expression"),
        ({"phenotype": {"On": "ss"}}, "in the phenotype 'On'"),
        ({"condition": []}, "empty list"),
        ({"condition": "t=0"}, "a condition is a dict"),
        ({"condition": {"t": "0"}}, "0 or 1"),
        ({"condition": {"ko": {"t": 0}}}, "conditions="),
        ({"conditions": {}}, "empty"),
        ({"conditions": [{"t": 0}]}, "condition="),
        ({"conditions": {"t": 0}}, "a condition is a dict"),
        ({"conditions": {"ko": {"tt": 0}}}, "in the condition 'ko'"),
        ({"conditions": {1: {}, "1": {}}}, "two conditions named '1'"),
        ({"conditions": io.StringIO("ko,t=2")}, "0 or 1"),
        ({"variant": True}, "one of"),
        ({"spare": True}, "whole number"),
        ({"spare": -1}, "at least 0"),
    ],
)
def test_a_slip_is_named(options, words):
    with pytest.raises((pbnobs.Error, TypeError), match=words):
        solve(**options)


def test_the_page_is_written_before_and_after_pickling(tmp_path):
    found = solve([CELL, OTHER], phenotype={"<On>": "s"}, condition=["none", {"x": 0}])
    page = pbnobs.write_report(found, tmp_path / "page.html")
    assert (tmp_path / "page.html").read_text(encoding="utf-8") == page
    copy = pickle.loads(pickle.dumps(found))
    assert copy == found and str(copy) == str(found)
    for text in page, pbnobs.write_report(copy):
        assert "&lt;On&gt;" in text and "<On>" not in text
        assert "</svg>" in text and "What the readings mean" in text
    assert "What it confuses" in pbnobs.write_report(pbnobs.check_sensors(CELL, goal="fates"))
    with pytest.raises(TypeError):
        pbnobs.write_report(CELL)
