import io
import pickle

import pytest

import pbnobs

PACEMAKER = pbnobs.Network({"on": "on", "relay": "on", "beat": "on & !beat"})
ROWS = [{"id": "01", "on": 1}, {"id": "a\nb", "on": False}, {}]
TEXT = 'id,on\n01,1\n"a\nb",0\n"",\n'


def beats(cells, **options):
    found = pbnobs.classify(PACEMAKER, cells, targets="beat", **options)
    return [cell["targets"]["beat"] for cell in found.cells]


def test_cells_come_in_any_shape(tmp_path):
    (tmp_path / "cells.csv").write_text(TEXT)
    columns = {"id": ["01", "a\nb", None], "on": [1.0, 0.0, float("nan")]}
    found = pbnobs.classify(PACEMAKER, ROWS, targets="beat")
    assert beats(ROWS) == ["*", 0, None]
    assert [cell["carried"]["id"] for cell in found.cells] == ["01", "a\nb", ""]
    assert found.counts[-1] == {"targets": {"beat": None}, "status": "ambiguous", "count": 1}
    for cells in tmp_path / "cells.csv", io.StringIO(TEXT), columns, iter(ROWS):
        assert pbnobs.classify(PACEMAKER, cells, targets="beat") == found
    assert "3 cells: 2 called" in pickle.loads(pickle.dumps(found))._repr_html_()


def test_a_frame_keeps_its_index():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"on": [1, None]}, index=["AAC", "GGT"])
    output = io.StringIO()
    assert beats(frame, output=output) == ["*", None]
    assert output.getvalue() == "index,on,fate:beat,status\nAAC,1,*,called\nGGT,,?,ambiguous\n"
    assert "carried" not in pbnobs.classify(PACEMAKER, frame.reset_index(drop=True)).cells[0]


def test_options_and_progress():
    assert beats([{"on": 1, "relay": 0, "beat": 1}], wrong=1) == ["*"]
    assert beats([{"on": 1}], goal="markers") == [None]
    conditions = {"wild": {}, "still": {"beat": 0}}
    cells = {"variant": ["wild", "still"], "on": [1, 1]}
    assert beats(cells, conditions=conditions) == ["*", 0]
    seen = []
    beats(ROWS, progress=seen.append)
    assert (seen[-1].cells_done, seen[-1].cells) == (3, 3)
    stopped = pbnobs.classify(PACEMAKER, ROWS, time_limit=0)
    assert stopped.limit and stopped.counts[0]["status"] == "undecided"


def test_bad_cells_do_not_pass_in_silence():
    with pytest.raises(pbnobs.Error, match="^cell 2, column 'on': a reading is 0, 1 or blank"):
        beats({"on": [1, 2]})
    with pytest.raises(pbnobs.Error, match="no column is named for a node"):
        beats([{"id": 1}])
    with pytest.warns(UserWarning, match="is it meant for 'relay'"):
        beats([{"on": 1, "rely": 1}])


def test_a_table_is_written_whole():
    table = pbnobs.write_table(PACEMAKER, "relay", targets="beat")
    assert table == "relay,fate:beat,status\n0,0,called\n1,*,called\n"
    wide = pbnobs.Network({f"x{i}": f"x{i}" for i in range(20)})
    with pytest.raises(pbnobs.TooLarge, match="too many to write"):
        pbnobs.write_table(wide, wide.node_names)


def test_fates_have_a_table_and_markers_tell_of_them():
    rows = pbnobs.marker_table(PACEMAKER, "relay", goal="fates", targets="beat").table
    assert rows[1] == {"readings": {"relay": 1}, "targets": {"beat": "*"}}
    assert pbnobs.check_sensors(PACEMAKER, "relay", goal="fates", targets="beat").table == rows
    assert pbnobs.minimum_sensors(PACEMAKER, goal="markers").cyclic_fate is True
    assert pbnobs.check_sensors(PACEMAKER, "on", goal="markers", fix={"on": 0}).cyclic_fate is False
