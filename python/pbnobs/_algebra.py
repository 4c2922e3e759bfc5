"""The algebraic form of a network.

States are in δ order: the first node is the most significant, and true comes first. Rows and
columns count from 1, as in papers.
"""

from __future__ import annotations

import numbers
from array import array
from dataclasses import dataclass, field
from typing import Any, Iterable, Mapping, NamedTuple, Sequence, Union

from . import _core
from ._arguments import name_of, ordered, whole
from ._calls import Call, Limits, Unpack, run
from ._errors import Error
from ._network import Network, TruthTable, make, native, plain_table


def numbers_in(packed: bytes) -> list[int]:
    """The library's positions, which count from 0."""
    return [position + 1 for position in memoryview(packed).cast("I")]


@dataclass(frozen=True)
class LogicalMatrix:
    """A matrix with a single 1 in each column. It prints as in a paper; delta makes one."""

    rows: int
    #: For each column, the row of its 1.
    indices: list[int]

    def __repr__(self) -> str:
        return f"δ{self.rows}[{' '.join(map(str, self.indices))}]"


#: A list stands for δ[list].
Matrix = Union[LogicalMatrix, Sequence[int]]


class AlgebraicForm(NamedTuple):
    """x(t+1) = L[v] x(t) with probability p[v], and y(t) = H x(t)."""

    L: list[LogicalMatrix]
    #: It has one row if there are no outputs.
    H: LogicalMatrix
    p: list[float]


@dataclass(frozen=True)
class StochasticMatrix:
    """A square matrix of probabilities, kept as sparse columns."""

    #: The number of its rows, and of its columns.
    size: int
    _starts: bytes = field(repr=False)
    _rows: bytes = field(repr=False)
    _values: bytes = field(repr=False)

    def _arrays(self) -> tuple[Any, Any, Any]:
        values, rows, starts = map(memoryview, (self._values, self._rows, self._starts))
        return values.cast("d"), rows.cast("I"), starts.cast("L")

    def column(self, number: int) -> dict[int, float]:
        """The rows that this column leads to, with their probabilities."""
        values, rows, starts = self._arrays()
        number = whole(number, "the column", 1, self.size)
        return {rows[i] + 1: values[i] for i in range(starts[number - 1], starts[number])}

    def to_scipy(self) -> Any:
        """A scipy.sparse.csc_array. There, rows and columns count from 0."""
        from scipy.sparse import csc_array

        return csc_array(self._arrays(), shape=(self.size, self.size), copy=True)


def _for_library(matrix: LogicalMatrix) -> _core.Matrix:
    if not isinstance(matrix, LogicalMatrix):
        raise TypeError(f"expected a matrix from pbnobs.delta, not {type(matrix).__name__}")
    rows = whole(matrix.rows, "rows", 1, 2**32 - 1)
    ones = (whole(index, f"an index of δ{rows}", 1, rows) - 1 for index in matrix.indices)
    return rows, array("I", ones).tobytes()


def _from_library(matrix: _core.Matrix) -> LogicalMatrix:
    return LogicalMatrix(matrix[0], numbers_in(matrix[1]))


def delta(rows: int, indices: Iterable[int]) -> LogicalMatrix:
    """The matrix δ_rows[indices].

    >>> delta(4, [2, 4, 1, 3])
    δ4[2 4 1 3]
    """
    return _from_library(_for_library(LogicalMatrix(rows, ordered(indices, "the indices"))))


def identity_matrix(size: int) -> LogicalMatrix:
    """δ_size[1 2 ... size]."""
    return _from_library(run(_core.identity_matrix(whole(size, "size", 1))))


def kronecker(a: LogicalMatrix, b: LogicalMatrix) -> LogicalMatrix:
    """a ⊗ b."""
    return _from_library(run(_core.kronecker(_for_library(a), _for_library(b))))


def semi_tensor(a: LogicalMatrix, b: LogicalMatrix) -> LogicalMatrix:
    """a ⋉ b, for any sizes. Where a has as many columns as b has rows, it is the usual product."""
    return _from_library(run(_core.semi_tensor(_for_library(a), _for_library(b))))


def khatri_rao(a: LogicalMatrix, b: LogicalMatrix) -> LogicalMatrix:
    """The Kronecker product, column by column. Both need the same number of columns."""
    return _from_library(run(_core.khatri_rao(_for_library(a), _for_library(b))))


def structure_matrix(
    source: TruthTable | Network,
    node: str | None = None,
    *,
    subnetwork: int = 1,
    rules: Mapping[str, int] | None = None,
) -> LogicalMatrix:
    """The matrix M with f(x1, ..., xk) = M ⋉ x1 ⋉ ... ⋉ xk.

    f is a truth table, or the rule of a network's `node` over all nodes. The switching is given as
    for Network.next.
    """
    if isinstance(source, TruthTable):
        return _from_library(run(_core.matrix_of_table(*plain_table(source, "a row"))))
    network = native(source)
    if node is None:
        raise TypeError("the structure matrix of a network's rule needs its node")
    number, switching = network.node(name_of(node)), source._switching(subnetwork, rules)
    return _from_library(run(_core.matrix_of_rule(network, number, switching)))


def _form(L: Any, H: Matrix | None, p: Iterable[float] | None) -> _core.Algebraic:
    given: list[Any] = [L] if isinstance(L, LogicalMatrix) else ordered(L, "L")
    if given and isinstance(given[0], numbers.Integral):
        given = [given]
    steps = [M if isinstance(M, LogicalMatrix) else delta(len(M), M) for M in given]
    if not isinstance(H, LogicalMatrix):
        indices = [] if H is None else ordered(H, "H")
        H = LogicalMatrix(max(indices, default=1), indices)
    weights = [] if p is None else ordered(p, "p")
    if not all(isinstance(weight, numbers.Real) for weight in weights):
        raise Error(f"p is a list of probabilities, not {p!r}")
    return [_for_library(M) for M in steps], _for_library(H), [float(each) for each in weights]


def from_matrices(
    L: Matrix | Sequence[Matrix] | AlgebraicForm,
    H: Matrix | None = None,
    p: Iterable[float] | None = None,
) -> Network:
    """The network on x1..xn with a subnetwork for each L, which has the probability in `p`.

    Its outputs are the binary digits of the row of H. An AlgebraicForm can stand for all three;
    an `H` or a `p` beside it replaces its own.

    >>> from_matrices([[2, 4, 1, 3], [1, 1, 3, 4]], H=[1, 2, 2, 2], p=[0.9, 0.1])
    <Network: 2 nodes, 0 inputs, 1 output>
    """
    if isinstance(L, AlgebraicForm):
        H, p, L = L.H if H is None else H, L.p if p is None else p, L.L
    return make("from_matrices", (_form(L, H, p),))


def algebraic_form(network: Network, **limits: Unpack[Limits]) -> AlgebraicForm:
    """An L for each switching value of positive probability, with nodes' rules multiplied out."""
    L, H, p = Call(**limits).run(_core.algebraic_form(native(network)))
    return AlgebraicForm([_from_library(each) for each in L], _from_library(H), p)


def _stochastic(kind: Any, source: Network | AlgebraicForm, call: Call) -> StochasticMatrix:
    if isinstance(source, AlgebraicForm):
        form = _form(*source)
    else:
        form = call.run(_core.algebraic_form(native(source)))
    found: _core.StochasticMatrix = call.run(kind(form))
    return StochasticMatrix(found.size(), found.starts(), found.rows(), found.values())


def transition_matrix(
    source: Network | AlgebraicForm, **limits: Unpack[Limits]
) -> StochasticMatrix:
    """P = Σ p[v] L[v]. Entry (i, j) is the probability of a step from state j to state i."""
    return _stochastic(_core.transition_matrix, source, Call(**limits))


def pair_matrix(source: Network | AlgebraicForm, **limits: Unpack[Limits]) -> StochasticMatrix:
    """Q = Σ p[v] L[v] ⊗ L[v]: the same for two copies that switch alike.

    Of n nodes, the pair (δ^i, δ^j) has the number (i - 1) 2^n + j.
    """
    return _stochastic(_core.pair_matrix, source, Call(**limits))
