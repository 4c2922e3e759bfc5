import dataclasses
import math
import pickle

import pytest

import pbnobs


def as_json(result):
    """The attributes that the command's JSON has too."""
    fields = dataclasses.fields(result)
    values = {field.name: getattr(result, field.name) for field in fields if field.name[0] != "_"}
    return {name: value for name, value in values.items() if value is not None}


@pytest.mark.parametrize(
    "options",
    [
        {"flips": 0.02},
        {"perturbation": 0.02, "fix": {"AKT": 0}, "inputs": "known"},
        {"flips": 0.02, "method": "particles", "particles": 20_000, "seed": 5},
    ],
)
def test_a_noisy_run_and_its_estimate_are_the_commands(cell_fate, command, tmp_path, options):
    given = {key: options[key] for key in options.keys() - {"method", "particles"}}
    given.update(steps=4, sensors=["p53", "ERK"], noise=0.1)
    run = pbnobs.simulate(cell_fate, **given)
    text = pbnobs.write_readings(cell_fate, run.readings, tmp_path / "run.csv")
    assert text == command("simulate", cell_fate, **given)["readings"]
    found = pbnobs.estimate(cell_fate, run.readings, noise=0.1, **options)
    assert isinstance(found, pbnobs.NoisyEstimate) and len(found.smoothed) == 5
    told = command("estimate", cell_fate, tmp_path / "run.csv", noise=0.1, **options)
    assert as_json(found) == told


def test_choose_is_the_commands(apoptosis, command):
    options = dict(count=1, steps=3, noise=0.1, flips=0.01, runs=200, seed=3)
    options.update(targets=["x2"], allow=["x1", "x2"], forbid=["x2"], measured=["x3"])
    seen = []
    found = pbnobs.choose(apoptosis, **options, progress=seen.append)
    assert as_json(found) == command("choose", apoptosis, **options)
    assert found.panels[0]["sensors"] == ["x1"]
    assert (seen[-1].panels, seen[-1].panels_done) == (1, 1)


def test_levels_are_whole_numbers_and_each_has_a_probability():
    network = pbnobs.parse_network("[levels a 0..2, b 0..3]\na, a\nb, 3 if a > 1 else 0")
    run = pbnobs.simulate(network, steps=3, sensors="b", fix={"a": 2}, initial={"b": 1})
    assert [row["b"] for row in run.readings] == [1, 2, 3, 3]
    assert run.states[1] == {"a": 2, "b": 2}
    assert pbnobs.estimate(network, run.readings).initial == {"a": 2, "b": 1}
    found = pbnobs.estimate(network, run.readings[:1], noise=0.3, fix={"a": 2})
    assert found.filtered == [{"a": [0, 0, 1], "b": pytest.approx([0.1, 0.7, 0.1, 0.1])}]
    assert found.log_likelihood == pytest.approx(math.log(1 / 4))


def test_results_are_drawn_and_survive_pickling(apoptosis, tmp_path):
    seen = []
    estimated = pbnobs.estimate(apoptosis, {"x1": [1, 0, 1]}, noise=0.1, progress=seen.append)
    assert (seen[-1].rows, seen[-1].rows_filtered, seen[-1].rows_smoothed) == (3, 3, 3)
    for found in estimated, pbnobs.choose(apoptosis, count=2, noise=0.1, runs=30):
        copy = pickle.loads(pickle.dumps(found))
        assert copy == found and "<svg " in copy._repr_html_()
        page = pbnobs.write_report(copy, tmp_path / "page.html")
        assert page.startswith("<!DOCTYPE html>") and page == pbnobs.write_report(found)


def test_trouble_is_named(apoptosis):
    rows = [{"x1": 1}]
    for options, words in [
        ({"noise": 1.5}, "between 0 and 1"),
        ({"noise": math.nan}, "between 0 and 1"),
        ({"noise": "0.1"}, "between 0 and 1"),
        ({"noise": 0, "flips": 0.1, "perturbation": 0.1}, "only one"),
        ({"flips": 0.1}, "need noise"),
        ({"noise": 0, "method": "dense"}, "'auto', 'exact', 'particles'"),
    ]:
        with pytest.raises(pbnobs.Error, match=words):
            pbnobs.estimate(apoptosis, rows, **options)
    with pytest.warns(UserWarning, match="collapsed"):
        assert pbnobs.estimate(apoptosis, rows, noise=0, method="particles", particles=9).collapsed
    found = pbnobs.estimate(apoptosis, rows, noise=0, fix={"x1": 0})
    assert (found.status, found.step, found.log_likelihood) == ("contradiction", 0, None)
    assert pbnobs.choose(apoptosis, count=1, noise=0.1, time_limit=0).status == "limit"
