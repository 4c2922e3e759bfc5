"""Evidence for a laboratory's questions."""

import json

import pytest

import pbnobs

FIRST = pbnobs.Network({"s": "s", "o": "s & !o", "p": "s"})
SECOND = pbnobs.Network({"p": "!s", "s": "s", "o": "s & !o"})


def test_evidence_carries_the_whole_question():
    solution = pbnobs.minimum_sensors(
        FIRST, goal="fates", phenotype={"Awake": "s & p"}, condition=["none", {"o": 0}], spare=1
    )
    found = pbnobs.verify(FIRST, solution)
    assert found and found.sensor_sets == [["s", "p"]]
    assert found.question["phenotypes"] == [{"name": "Awake", "expression": "s & p"}]
    assert [each["condition"] for each in found.question["variants"]] == [{}, {"o": 0}]
    assert (found.question["variant"], found.question["spare"]) == ("known", 1)

    altered = json.loads(pbnobs.write_evidence(solution))
    altered["obstructions"][0]["free"] = [["s", "o", "p", "Awake"]] * 2
    assert pbnobs.verify(FIRST, json.dumps(altered)).result == "invalid"


def test_several_models_come_as_a_list_or_a_dict():
    solution = pbnobs.minimum_sensors({"one": FIRST, "two": SECOND}, goal="fates", targets=["s"])
    assert pbnobs.verify([SECOND, FIRST], solution)
    assert pbnobs.verify({"a": FIRST, "b": SECOND}, solution)
    assert "'two' is missing" in pbnobs.verify(FIRST, solution).reason
    with pytest.raises(pbnobs.Error, match="empty"):
        pbnobs.verify([], solution)


def test_exports_refuse_fates():
    with pytest.raises(pbnobs.Error, match="fates"):
        pbnobs.write_dimacs(FIRST, ["s"], 0, goal="fates")
