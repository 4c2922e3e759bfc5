"""MaBoSS's models, with and without their configurations."""

import io
import pickle

import pytest

import pbnobs

MODEL = """
node signal {}
node gene {
  logic = signal;
  rate_up = @logic ? $up : 0;
  rate_down = @logic ? 0 : 1;
}
"""


def rules(network):
    return pbnobs.write_network(network)


def expected(rule):
    return rules(pbnobs.parse_network(f"signal, signal\ngene, {rule}"))


def test_a_configuration_is_a_path_a_file_or_text(tmp_path):
    model, config = tmp_path / "m.bnd", tmp_path / "m.cfg"
    model.write_text(MODEL)
    config.write_text("$up = 0;")
    for network in (
        pbnobs.read_network(model, config=config),
        pbnobs.read_network(io.StringIO(MODEL), config=io.BytesIO(b"$up = 0;")),
        pbnobs.parse_network(MODEL, config="$up = 0;"),
    ):
        assert rules(network) == expected("signal & gene")
        assert rules(pickle.loads(pickle.dumps(network))) == rules(network)
    assert rules(pbnobs.parse_network(MODEL, config="$up = 2;")) == expected("signal")


def test_parameters_without_a_configuration_get_a_warning():
    with pytest.warns(pbnobs.ModelWarning, match="config="):
        assert rules(pbnobs.parse_network(MODEL)) == expected("signal")


def test_a_configuration_that_does_not_fit_is_refused(tmp_path):
    with pytest.raises(pbnobs.Error, match="only with a MaBoSS model"):
        pbnobs.parse_network("a, a", config="$up = 0;")
    with pytest.raises(pbnobs.Error, match="does not set"):
        pbnobs.parse_network(MODEL, config="")
    with pytest.raises(TypeError, match="text of a configuration"):
        pbnobs.parse_network(MODEL, config={"up": 0})
    with pytest.raises(FileNotFoundError):
        pbnobs.read_network(io.StringIO(MODEL), config=tmp_path / "none.cfg")
