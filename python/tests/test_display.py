import re
from xml.etree import ElementTree

import pytest

import pbnobs


def parsed(result):
    return ElementTree.fromstring(f"<div>{result._repr_html_()}</div>")


def rows(table):
    return [[cell.text or "" for cell in row] for row in table.iter("tr")]


def test_a_solution_is_a_table_and_a_drawing(apoptosis):
    page = parsed(pbnobs.minimum_sensors(apoptosis, all=True))
    assert "2 sensors (3 nodes, 0 inputs, 1 output), proved optimal" in page.findtext("p/strong")
    assert rows(page.find("table")) == [["sensors", "horizon"], ["x1, x2", "0"], ["x1, x3", "1"]]
    roles = [group.get("class") for group in page.iter("{http://www.w3.org/2000/svg}g")]
    assert (roles.count("node forced"), roles.count("node interchangeable")) == (1, 2)


def test_markers_come_with_their_meaning():
    network = pbnobs.Network({"a": "!b", "b": "!a", "fate": "b"})
    page = parsed(pbnobs.minimum_sensors(network, goal="markers", targets="fate"))
    assert rows(page.findall("table")[1]) == [["a", "", "fate"], ["0", "→", "1"], ["1", "→", "0"]]


def test_without_graphviz_there_is_still_the_table(apoptosis, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    html = pbnobs.minimum_sensors(apoptosis)._repr_html_()
    assert "<table" in html and "Graphviz" in html and "<svg" not in html


def test_a_limit_never_shows_as_optimal():
    found = pbnobs.minimum_sensors(pbnobs.random_network(3000, subnetworks=2), time_limit=0)
    html = found._repr_html_()
    assert "Stopped" in html and "optimal" not in html and len(html) < 3000


def test_every_result_shows_and_escapes_names():
    name = "<script>&"
    network = pbnobs.Network({name: "b", "b": f"`{name}`"})
    found = pbnobs.minimum_sensors(network, targets=name, all=True)
    run = pbnobs.simulate(network, sensors=name, steps=100)
    for result in (
        found,
        pbnobs.minimum_sensors(network, forbid=[name, "b"]),
        pbnobs.check_sensors(network, probabilities=2),
        pbnobs.check_sensors(network, name, goal="markers"),
        pbnobs.verify(network, found),
        pbnobs.explain(network),
        pbnobs.estimate(network, run.readings),
        run,
    ):
        page = parsed(result)
        assert name in "".join(page.itertext()) and page.find(".//script") is None
        assert page.find("table") is not None
    contradiction = pbnobs.estimate(network, {"b": [0, 0, 1]})
    assert re.search("contradict.*step 2", contradiction._repr_html_())


def test_a_reading_with_several_meanings_is_marked():
    network = pbnobs.Network({"t": "a & b"})
    found = pbnobs.marker_table(network, "a", targets="t")
    assert found.table == [
        {"readings": {"a": 0}, "targets": {"t": 0}},
        {"readings": {"a": 1}, "targets": {"t": None}, "ambiguous": True},
    ]
    assert rows(parsed(found).find("table"))[2] == ["1", "→", "?", "ambiguous"]


def test_a_verdict_is_drawn_and_steps_are_typeset(apoptosis):
    assert 'class="lacking"' in pbnobs.write_dot(pbnobs.check_sensors(apoptosis, ["x2", "x3"]))
    assert pbnobs.write_latex(pbnobs.explain(apoptosis)).startswith("\\documentclass")
    assert "known switching" in pbnobs.minimum_sensors(apoptosis)._repr_html_()


def test_a_doubtful_question_warns():
    network = pbnobs.Network({"u": "u & a | u & !a", "a": "!a"})
    with pytest.warns(pbnobs.ModelWarning, match="'u' only keeps its value"):
        pbnobs.minimum_sensors(network, inputs="known")
    with pytest.warns(pbnobs.ModelWarning, match="one node at a time"):
        pbnobs.check_sensors(pbnobs.parse_network("node A { logic = !A; }"))
