import io

import pytest

import pbnobs


@pytest.mark.parametrize(
    "options", [{}, {"switching": "hidden"}, {"inputs": "known"}, {"fix": {"x2": 1}}], ids=str
)
def test_runs_and_estimates_are_the_commands(command, options, tmp_path):
    rules = {"x1": [("x2 ^ u", 0.5), ("x3", 0.5)], "x2": "x1"}
    parts = [({"x3": "x1 | x2"}, 0.5), ({"x3": "!x3"}, 0.5)]
    network = pbnobs.Network(rules, subnetworks=parts, outputs={"y": "x1 & x3"})
    shared = {key: value for key, value in options.items() if key != "switching"}
    for seed in range(1, 6):
        flags = {"steps": 3, "seed": seed, "sensors": ["x1"], "initial": {"x3": 1}, **options}
        run = pbnobs.simulate(network, **flags)
        expected = command("simulate", network, **flags)
        path = tmp_path / "run.csv"
        assert pbnobs.write_readings(network, run.readings, path) == expected.pop("readings")
        assert {key: getattr(run, key) for key in expected} == expected
        assert (len(run.states), run.states[0], run.states[-1]) == (4, run.initial, run.current)
        assert [row["x1"] for row in run.readings] == [state["x1"] for state in run.states]
        assert pbnobs.read_readings(network, path) == run.readings
        found = pbnobs.estimate(network, run.readings, **shared)
        expected = command("estimate", network, path, **shared)
        assert {key: getattr(found, key) for key in expected} == expected


def test_readings_come_in_several_shapes():
    network = pbnobs.Network({"a": "b", "b": "c", "c": "!a"})
    for readings in (
        [{"a": 1}, {}, {"a": 0}],
        ({"a": value} for value in (True, None, False)),
        {"a": [1.0, float("nan"), 0.0]},
        io.StringIO("t;a\r\n0;1\r\n1;\r\n2;0\r\n"),
    ):
        found = pbnobs.estimate(network, readings)
        assert (found.status, found.initial) == ("undetermined", {"a": 1, "b": None, "c": 0})
        assert found.undetermined == {"initial": ["b"], "current": ["c"]}


def test_odd_names_keep_their_columns():
    names = ["t", "=sum", "a,b", 'say "x"', "#1", "a;b", "'quoted", "notes", "p53′"]
    network = pbnobs.Network(inputs=names)
    run = pbnobs.simulate(network, steps=1, sensors=names)
    assert list(run.readings[0]) == ["t_", *names]
    assert pbnobs.estimate(network, run.readings).initial == run.initial
    for name in names:
        assert pbnobs.estimate(network, [{name: 1}]).initial[name] == 1


def test_a_contradiction_has_its_step():
    found = pbnobs.estimate(pbnobs.Network({"a": "!a"}), {"a": [0, 1, 1, 0]})
    assert (found.status, found.step, found.line, found.initial) == ("contradiction", 2, 4, None)


@pytest.mark.parametrize(
    "readings, words",
    [
        ([], "no readings"),
        ([{"a": 0}, {"a": 2}], "at step 1: a reading is 0, 1 or blank"),
        ([{"a": 0, "nobody": 1}], "nobody"),
        ({"a": [0], "b": [0, 1]}, "differ in length"),
        ([{"t": 0, "a": 0}, {"t": 2, "a": 0}], "expected step 1"),
    ],
)
def test_bad_readings_are_named(readings, words):
    with pytest.raises(pbnobs.Error, match=words):
        pbnobs.estimate(pbnobs.Network({"a": "b"}), readings)
