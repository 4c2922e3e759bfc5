import pickle

import numpy
import pytest

import pbnobs
from pbnobs import delta


def dense(matrix):
    return numpy.eye(matrix.rows)[:, [index - 1 for index in matrix.indices]]


def test_the_products_are_those_of_dense_matrices():
    a, b, c = delta(2, [1, 2, 2, 1]), delta(2, [2, 1]), delta(3, [3, 1, 1, 2])
    assert str(a) == "δ2[1 2 2 1]" and pbnobs.identity_matrix(2) == delta(2, (1, 2))
    assert (dense(pbnobs.kronecker(a, b)) == numpy.kron(dense(a), dense(b))).all()
    assert (dense(pbnobs.semi_tensor(a, b)) == dense(a) @ numpy.kron(dense(b), numpy.eye(2))).all()
    columns = [numpy.kron(x, y) for x, y in zip(dense(a).T, dense(c).T)]
    assert (dense(pbnobs.khatri_rao(a, c)).T == columns).all()
    table = pbnobs.TruthTable(["a", "b"], [0, 0, 1, 0])
    assert pbnobs.structure_matrix(table).indices == [2, 1, 2, 2]
    assert pbnobs.structure_matrix(pbnobs.Network({"a": "a & !b"}), "a").indices == [2, 1, 2, 2]


def test_matrices_go_in_and_come_out():
    form = pbnobs.AlgebraicForm(
        [delta(4, [2, 4, 1, 3]), delta(4, [1, 1, 3, 4])], delta(2, [1, 2, 2, 2]), [0.75, 0.25]
    )
    for network in (
        pbnobs.from_matrices(form),
        pbnobs.from_matrices(*form),
        pbnobs.from_matrices(numpy.array([[2, 4, 1, 3], [1, 1, 3, 4]]), [1, 2, 2, 2], (0.75, 0.25)),
    ):
        assert pbnobs.algebraic_form(pickle.loads(pickle.dumps(network))) == form
    for L in form.L[0], [2, 4, 1, 3]:
        assert pbnobs.algebraic_form(pbnobs.from_matrices(L)).L == form.L[:1]


@pytest.mark.parametrize(
    "make",
    [
        lambda: delta(4, [0, 1]),
        lambda: delta(4, [5]),
        lambda: delta(2, [1.5]),
        lambda: pbnobs.from_matrices([]),
        lambda: pbnobs.from_matrices([1, 2, 3]),
        lambda: pbnobs.from_matrices([[1, 2], [2, 1]], p=[0.5, 0.1]),
        lambda: pbnobs.from_matrices([1, 2], H=[1, 2, 1]),
        lambda: pbnobs.khatri_rao(delta(2, [1]), delta(2, [1, 2])),
        lambda: pbnobs.identity_matrix(2**40),
    ],
)
def test_bad_matrices_are_refused(make):
    with pytest.raises(pbnobs.Error):
        make()


def test_p_and_q_go_to_scipy(apoptosis):
    L, _, p = form = pbnobs.algebraic_form(apoptosis)
    P, Q = pbnobs.transition_matrix(form), pickle.loads(pickle.dumps(pbnobs.pair_matrix(apoptosis)))
    assert (Q.size, Q.to_scipy().format) == (64, "csc")
    assert P.to_scipy().toarray() == pytest.approx(sum(w * dense(M) for M, w in zip(L, p)))
    expected = sum(w * numpy.kron(dense(M), dense(M)) for M, w in zip(L, p))
    assert Q.to_scipy().toarray() == pytest.approx(expected)
    assert Q.to_scipy() @ numpy.ones(64) == pytest.approx(expected.sum(axis=1))
    assert Q.column(39) == pytest.approx({36: 0.03, 40: 0.07, 52: 0.27, 56: 0.63})


@pytest.mark.parametrize("seed", range(1, 9))
def test_the_steps_are_the_commands_and_add_up(command, seed, tmp_path):
    options = {"subnetworks": 1 + seed % 2, "outputs": 1, "invertible": seed > 2, "seed": seed}
    network, measured = pbnobs.random_network(3, **options), ["x1"][: seed % 3]
    steps = pickle.loads(pickle.dumps(pbnobs.explain(network, measured=measured)))
    expected = command("explain", network, measured=measured, dot=tmp_path / "pairs.dot")
    assert steps.Q == {int(pair): dict(column) for pair, column in expected.pop("Q").items()}
    assert {key: getattr(steps, key) for key in expected} == expected
    assert pbnobs.write_dot(steps) == (tmp_path / "pairs.dot").read_text()

    system = pickle.loads(pickle.dumps(pbnobs.PairSystem(network, measured)))
    assert pbnobs.classify_pairs(system) == (steps.S0, steps.S1, steps.S2)
    assert pbnobs.reach_surely(system, steps.S2) == (steps.R_S2, steps.M)
    assert pbnobs.merging_pairs(system, steps.N) == steps.N1
    assert pbnobs.fixed_pairs(system, steps.N) == steps.P
    assert pbnobs.maximum_invariant_set(system, steps.N_prime) == steps.I
    thetas = pbnobs.minimal_cuts(system, steps.I)
    thetas += pbnobs.minimal_cuts(system, steps.N_double_prime)
    schemes = pbnobs.cheapest_covers(system, steps.N1 + steps.P, thetas)
    assert [scheme.sensors for scheme in schemes] == steps.sensor_sets


def test_a_pair_has_its_states(apoptosis):
    system = pbnobs.PairSystem(apoptosis)
    assert system.states(31) == ({"x1": 1, "x2": 0, "x3": 0}, {"x1": 0, "x2": 0, "x3": 1})
    assert pbnobs.truth_matrix(system, [31]) == {"x1": [1], "x2": [0], "x3": [1]}
    assert system.fold(52) == 31
    assert pbnobs.cheapest_covers(system, [31], forbid="x1") == [(["x3"], [])]
    assert pbnobs.cheapest_covers(system, [31], costs={"x3": 2}) == [(["x1"], [])]
    for pair in 0, 65, 52:
        with pytest.raises(pbnobs.Error):
            pbnobs.merging_pairs(system, [pair])
