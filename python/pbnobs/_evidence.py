"""Proofs that need no trust in the search, and claims for outside solvers."""

from __future__ import annotations

from dataclasses import dataclass, field

from . import _core, _costs, _files, _html
from ._arguments import Names, choice, whole
from ._calls import Call, Limits, Unpack
from ._errors import Error
from ._network import Network, native
from ._question import Asked, Options, split
from ._results import Solution, claims_from


@dataclass(frozen=True)
class Verification:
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

    def __bool__(self) -> bool:
        return self.valid

    def _repr_html_(self) -> str:
        if not self.valid:
            word = "invalid" if self.result == "invalid" else "not verified"
            return _html.headline(f"The evidence is {word}: {self.reason}.")
        claims: dict[str, object] = dict(self.question or {})
        claims.update(forbidden=self.forbidden, costs=self.costs)
        rows: list[tuple[str, object]] = []
        for key, value in claims.items():
            if isinstance(value, dict):
                value = [f"{name}={number}" for name, number in value.items()]
            if value:
                rows.append((key, _html.listed(value) if isinstance(value, list) else value))
        keys = "status", "cost", "lower_bound", "complete", "obstructions"
        rows += [(key, getattr(self, key)) for key in keys]
        return _html.headline("The evidence is valid.") + _html.table(("", "claim"), rows)


def write_evidence(solution: Solution, output: _files.File | None = None) -> str:
    """The answer with its proof, as JSON for verify. It also goes to `output` if there is one."""
    if not isinstance(solution, Solution):
        raise TypeError(f"expected a pbnobs.Solution, not {type(solution).__name__}")
    return _files.deliver(solution._proof.evidence(), output)


def _asked(network: Network, question: _core.Question) -> Asked:
    asked = Asked(
        goal=question.goal.name,
        inputs=question.inputs.name,
        guarantee=question.guarantee.name,
        switching=question.switching.name,
        measured=network._listed(question.measured),
    )
    if any(question.targets):
        asked["targets"] = network._listed(question.targets)
    if question.fixed:
        asked["fixed"] = network._named(question.fixed)
    return asked


def verify(
    network: Network, evidence: Solution | bytes | _files.File, **limits: Unpack[Limits]
) -> Verification:
    """Checks evidence with code that is not the search's.

    `evidence` is a Solution, the text of write_evidence, a path or a file object. What is not
    evidence at all raises Error.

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
    try:
        found = call.run(_core.verify(native(network), content))
    except Error as error:
        raise Error(error.cause, name or None, error.line, error.column) from None
    if found.result.name != "valid":
        return Verification(found.result.name, False, found.reason())
    options = found.options
    prices = _costs.by_name(network, options.costs)
    return Verification(
        result="valid",
        valid=True,
        question=_asked(network, options.question),
        forbidden=network._listed(options.forbidden),
        costs={node: cost for node, cost in prices.items() if cost != 1},
        obstructions=found.obstructions(),
        **claims_from(network, found.take_solution(), options.costs.decimals),
    )


def _claim(network: Network, sensors: Names, steps: int, kind: str, options: Options) -> bytes:
    question, call = split(network, options)
    job = _core.write_claim(
        network._native,
        network._mask(sensors),
        question.for_library(),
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
