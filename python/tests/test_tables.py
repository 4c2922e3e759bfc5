"""Readings in pandas' shapes. Each is held against the list of rows that it stands for."""

import json

import numpy as np
import pandas as pd
import pytest

import pbnobs

RING = pbnobs.Network({"a": "b", "b": "c", "c": "!a"})
ROWS = [{"a": 1, "b": 0}, {"a": 0, "b": 0}, {"a": None, "b": None}, {"a": 0, "b": 1}]
FRAME = pd.DataFrame(ROWS)


def read(readings, network=RING):
    return pbnobs.write_readings(network, readings)


SHAPES = {
    "frame": lambda frame: frame,
    "transposed": lambda frame: frame.T,
    "named index": lambda frame: frame.rename_axis("t"),
    "later start": lambda frame: frame.set_axis(frame.index + 5),
    "float index": lambda frame: frame.set_axis(frame.index * 1.0),
    "one run of many": lambda frame: pd.concat({"run 1": frame}),
    "json": lambda frame: json.loads(frame.to_json()),
    "json by index": lambda frame: json.loads(frame.to_json(orient="index")),
    **{
        orient: lambda frame, orient=orient: frame.to_dict(orient)
        for orient in ("dict", "series", "split", "tight", "index")
    },
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("frame", [FRAME, FRAME.dropna()], ids=["whole", "dropna"])
def test_a_table_keeps_its_steps(shape, frame):
    assert read(SHAPES[shape](frame)) == "t,a,b\n0,1,0\n1,0,0\n2,,\n3,0,1\n"
    assert pbnobs.estimate(RING, SHAPES[shape](frame)).initial == {"a": 1, "b": 0, "c": 0}


@pytest.mark.parametrize("dtype", ["Int64", "boolean", "Float32", "category", "string", object])
def test_an_empty_cell_is_unknown_in_every_dtype(dtype):
    frame = FRAME.astype(dtype)
    rows = [row for _, row in frame.iterrows()]
    for readings in frame, frame.to_dict("list"), frame.to_dict("records"), rows:
        assert read(readings) == read(ROWS)


def test_a_series_is_a_column_or_a_row():
    assert read(FRAME["a"].dropna()) == "t,a\n0,1\n1,0\n2,\n3,0\n"
    assert read(FRAME.iloc[3]) == read(ROWS[3]) == "t,a,b\n0,0,1\n"


def test_columns_are_aligned_by_their_index():
    columns = {"a": {0: 1, 2: 0}, "b": {1: 1, 2: 1}}
    for readings in columns, {name: pd.Series(column) for name, column in columns.items()}:
        assert read(readings) == "t,a,b\n0,1,\n1,,1\n2,0,1\n"


def test_a_column_of_steps_goes_before_the_index():
    assert read(FRAME.assign(Time=range(4)).set_axis([9, 2, 2, 40])) == read(ROWS)


@pytest.mark.parametrize("names", [["t", "read"], ["columns", "data"], ["0", "1"]], ids=str)
def test_a_node_may_have_any_name(names):
    network, frame = pbnobs.Network(inputs=names), FRAME.set_axis(names, axis=1)
    for readings in frame.dropna(), frame.dropna().to_dict():
        assert read(readings, network) == read(frame.to_dict("records"), network)


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2020-01-01", periods=4, freq="D"),
        pd.date_range("2020-01-01", periods=4, freq="MS"),
        pd.period_range("2020-01", periods=4, freq="M"),
        pd.to_timedelta([0, 2, 4, 6], unit="h"),
        pd.Index(np.arange(4) * 0.1),
        pd.Index([0, 10, 20, 30], name="minutes"),
    ],
    ids=lambda index: str(index[1]),
)
def test_a_clock_must_be_even(index):
    with pytest.warns(UserWarning, match="does not count steps") as heard:
        assert read(FRAME.set_axis(index)) == read(ROWS)
    assert heard[0].filename == __file__
    with pytest.raises(pbnobs.Error, match="not evenly spaced"):
        read(FRAME.set_axis(index).dropna())


def test_labels_cannot_show_a_gap():
    with pytest.warns(UserWarning, match="does not count steps"):
        assert read(FRAME.set_axis(list("wxyz"))) == read(ROWS)


@pytest.mark.parametrize(
    "readings, words",
    [
        (FRAME.iloc[::2], r"from 0 to 2.*reindex\(range\(0, 3\)\)"),
        (FRAME.iloc[::-1], "does not rise"),
        (pd.concat([FRAME, FRAME]), "does not rise"),
        (FRAME.set_axis([0, 1, np.nan, 3]), "does not rise"),
        (FRAME.set_axis([0, 1, "x", 3]), "does not rise"),
        (pd.concat({"run 1": FRAME, "run 2": FRAME}), "several levels"),
        (FRAME.set_axis([0, 1, 2, 10**12]), "spans over"),
        (FRAME.assign(t=range(4)).dropna(), "expected step 2"),
        (FRAME.set_axis(["a", "a"], axis=1), "appears twice"),
        (FRAME.reset_index(), "'index' is not a node"),
        (FRAME.iloc[:0], "no readings"),
        (pd.DataFrame(), "no readings"),
        (pd.Series([0, 1]), "name of its node"),
        (FRAME["a"].to_dict(), "name no node"),
        ({"a": {0: 1}, "b": {1: 1}, "c": [0]}, "differ in their index"),
        ({"columns": ["a", "b"], "data": [[0, 1, 1]]}, "differ in length"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_doubtful_table_is_refused(readings, words):
    with pytest.raises(pbnobs.Error, match=words):
        pbnobs.estimate(RING, readings)


@pytest.mark.parametrize("readings", [FRAME.to_numpy(), None, {"a": {0, 1}}], ids=type)
def test_what_is_no_table_is_a_type_error(readings):
    with pytest.raises(TypeError, match="readings"):
        pbnobs.estimate(RING, readings)
