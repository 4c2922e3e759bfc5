import pickle
from pathlib import Path

import pandas
import pytest

import pbnobs

DOSE = Path(__file__).parents[2] / "examples" / "dose.pbn"


@pytest.fixture(name="dose")
def read_dose():
    return pbnobs.read_network(DOSE)


def test_states_and_results_have_levels(dose):
    state = dict.fromkeys(dose.node_names, 0) | {"Damage": 2, "p53": 2}
    assert dose.next(state)["p53"] == 3
    found = pbnobs.minimum_sensors(dose, goal="fates", allow=["p53", "ATM"])
    assert found.sensor_sets == [["p53"]]
    assert [row["targets"]["p53"] for row in found.table] == [0, "1..2", "1..2", 3]
    assert pbnobs.verify(dose, found)


def test_fixed_nodes_conditions_and_cells_take_levels(dose):
    assert pbnobs.minimum_sensors(dose, goal="fates", fix={"Damage": 2}).cost == 0
    conditions = pandas.DataFrame({"p53": [None, 3.0]}, index=["wild type", "stuck"])
    found = pbnobs.minimum_sensors(dose, goal="fates", targets="Death", conditions=conditions)
    assert pbnobs.verify(dose, found).question["variants"][1]["condition"] == {"p53": 3}
    cells = pbnobs.classify(dose, {"p53": [3, 2]}, targets="Damage").cells
    assert [cell["targets"]["Damage"] for cell in cells] == [2, 1]


@pytest.mark.parametrize("value", [3, -1, 1.5, "2", None])
def test_a_value_that_is_no_level_is_named(dose, value):
    with pytest.raises(pbnobs.Error, match="'Damage' is a level from 0 to 2"):
        pbnobs.minimum_sensors(dose, fix={"Damage": value})


def test_what_cannot_give_a_level_refuses(dose):
    with pytest.raises(pbnobs.Error, match="Boolean networks only"):
        dose.constants


def test_random_networks_with_levels_survive_a_pickle():
    network = pickle.loads(pickle.dumps(pbnobs.random_network(4, top_level=3)))
    assert network.next({"x1": 3, "x2": 0, "x3": 0, "x4": 0})["x1"] in (2, 3)
