"""Proofs that need no trust in the search, and claims for outside solvers."""

from __future__ import annotations

from dataclasses import dataclass, field

from . import _core, _files
from ._arguments import Names, choice, whole
from ._calls import Call, Limits, Unpack
from ._errors import Error, ModelWarning, warn
from ._network import Network, native
from ._question import Asked, Options, split
from ._report import Described, Report, fields_of
from ._results import Solution
from ._variants import Models, named_models


@dataclass(frozen=True)
class Verification(Described):
    """What verify gives. It is true only if the evidence is valid, and only then has the claims."""

    #: "valid", "invalid", or "limit".
    result: str
    valid: bool
    #: What is wrong, or which limit was reached.
    reason: str | None = None
    #: These three come from the evidence, so check that they are yours.
    question: Asked | None = None
    forbidden: list[str] | None = None
    costs: dict[str, float] | None = None
    #: As in Solution.
    status: str | None = None
    nodes: int | None = None
    cost: float | None = None
    lower_bound: float | None = None
    sensor_sets: list[list[str]] | None = field(default=None, repr=False)
    horizons: list[int | None] | None = field(default=None, repr=False)
    complete: bool | None = None
    forced: list[str] | None = field(default=None, repr=False)
    #: Their number.
    obstructions: int | None = None
    _report: Report | None = field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.valid


def write_evidence(solution: Solution, output: _files.File | None = None) -> str:
    """The answer with its proof, as JSON for verify. It also goes to `output` if there is one."""
    if not isinstance(solution, Solution):
        raise TypeError(f"expected a pbnobs.Solution, not {type(solution).__name__}")
    return _files.deliver(solution._form("evidence"), output)


def verify(
    network: Models, evidence: Solution | bytes | _files.File, **limits: Unpack[Limits]
) -> Verification:
    """Checks evidence with code that is not the search's.

    `evidence` is a Solution, the text of write_evidence, a path or a file object. What is not
    evidence at all raises Error. For evidence about several models, `network` is a list or a dict
    of them all, in any order. Phenotypes and conditions come from the evidence.

    >>> network = Network({"a": "b", "b": "!a"})
    >>> verify(network, write_evidence(minimum_sensors(network))).result
    'valid'
    """
    call, name = Call(**limits), ""
    if isinstance(evidence, Solution):
        evidence = write_evidence(evidence)
    if isinstance(evidence, bytes):
        content = evidence
    elif isinstance(evidence, str) and evidence.lstrip("\ufeff \t\r\n").startswith("{"):
        content = _files.as_bytes(evidence)
    else:
        content, name = _files.read(evidence)
    models = [(title, native(each)) for title, each in named_models(network)]
    try:
        found, warnings = call.run(_core.verify(models, content))
    except Error as error:
        raise Error(error.cause, name or None, error.line, error.column) from None
    for text in warnings:
        warn(text, ModelWarning)
    return Verification(**fields_of(found))


def _claim(network: Network, sensors: Names, steps: int, kind: str, options: Options) -> bytes:
    network, question, call = split(network, options)
    job = _core.write_claim(
        network._native,
        network._mask(sensors),
        question,
        whole(steps, "steps"),
        choice(_core.ClaimFormat, kind, "the format"),
    )
    return call.run(job)


def write_dimacs(
    network: Network,
    sensors: Names,
    steps: int,
    output: _files.File | None = None,
    **options: Unpack[Options],
) -> str:
    """A formula that is unsatisfiable exactly if the readings of steps 0..`steps` suffice.

    It also goes to `output` if there is one. The other arguments are those of check_sensors.
    """
    return _files.deliver(_claim(network, sensors, steps, "dimacs", options).decode(), output)


def write_aiger(
    network: Network,
    sensors: Names,
    steps: int,
    output: _files.File | None = None,
    **options: Unpack[Options],
) -> bytes:
    """The claim of write_dimacs as a circuit in binary AIGER, whose output is then never true."""
    return _files.deliver(_claim(network, sensors, steps, "aiger", options), output)
