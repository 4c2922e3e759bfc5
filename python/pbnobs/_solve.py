"""Finding sensors, and checking them."""

from __future__ import annotations

from . import _core, _costs
from ._arguments import Names, choice, flag, whole
from ._calls import Call, Callback, Progress, Unpack
from ._network import Network, Values
from ._question import Options, ask, split
from ._report import fields_of
from ._results import Solution, Verdict
from ._variants import Condition, Conditions, Models, Phenotypes

# How long Ctrl-C waits for the search to hand over what it has proved.
_GRACE_SECONDS = 0.5


def _solution(answer: _core.Answer, network: Network) -> Solution:
    fields = fields_of(answer, network.node_count)
    # The JSON has the bounds only where they may differ from the horizons.
    fields.setdefault("horizon_bounds", list(fields["horizons"]))
    return Solution(**fields)


def minimum_sensors(
    network: Models,
    *,
    goal: str = "observability",
    targets: Names = None,
    fix: Values | None = None,
    inputs: str = "held",
    guarantee: str = "finite-time",
    switching: str = "known",
    measured: Names = (),
    phenotype: Phenotypes = None,
    condition: Condition = None,
    conditions: Conditions = None,
    variant: str = "known",
    spare: int = 0,
    forbid: Names = (),
    allow: Names = None,
    costs: _costs.Costs = None,
    all: bool = False,
    max_sets: int | None = None,
    quick: bool = False,
    engine: str = "auto",
    stats: bool = False,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    progress: Callback = None,
) -> Solution:
    """The cheapest sensor sets that answer the question, with a proof.

    >>> toggle = Network({"a": "!b", "b": "!a", "fate": "a"})
    >>> found = minimum_sensors(toggle, goal="markers", targets="fate", forbid="fate", all=True)
    >>> found.status, found.cost, found.sensor_sets
    ('optimal', 1, [['a'], ['b']])

    The question:
        goal: determine the initial state ("observability"), the current one
            ("reconstructibility"), a steady one ("markers"), or the fate, which may be a cycle
            ("fates").
        targets: the nodes that must be determined; None means all. So does an empty list, with
            a warning.
        fix: nodes that keep a value from step 0 on, such as {"p53": 0}.
        inputs: they keep one unknown value ("held"), or are set and seen at each step ("known").
        guarantee: states are told apart by some step ("finite-time"), with a probability that
            tends to 1 ("asymptotic"), or with one above 0 ("possible").
        switching: whether the observer learns which rules fired: "known" or "hidden".
        measured: nodes that are read already. They cost nothing and are not listed.
        phenotype: targets in your own words, such as {"Dying": "Casp3 & !BCL2"}.
        spare: the sensors must still suffice when any this many of them fail.

    The variants, all of which the sensors must serve. Each network under each condition is one.
        network: may be a list of networks, or a dict of named ones. Nodes are matched by name.
        condition: a dict of nodes to fix, or a list of such. {} or "none" is the network as it is.
        conditions: a dict of named conditions; a pandas.DataFrame with a row for each and a column
            for each node; or the path of a CSV.
        variant: whether the observer knows which variant a cell comes from: "known" or "hidden".

    The search:
        forbid: nodes that cannot take a sensor.
        allow: the only nodes that can. An empty list allows none. Like any list of names, it may
            be a pathlib.Path of a file with one name a line.
        costs: a dict of positive numbers, or the path of a CSV. Any other node costs 1.
        all: list every optimal set, up to max_sets.
        max_sets: 10,000, or as many as hold 5 million names. Giving it implies `all`.
        quick: return any optimal set as soon as that is proved, with horizon_bounds in place of
            its horizon. `forced` may then lack nodes.
        engine: "auto", "bitset", "sat" or "enumerate". All give the same answer.
        stats: report the time and the counts of each technique.

    The limits, which every long call takes. Reaching one is no error here: the result has the best
    set that is proved sufficient, and a proved lower bound.
        time_limit: in seconds.
        memory_limit: in MiB, for the whole process; most of the machine's by default.
        threads: one for each core by default.
        progress: is called with a Progress on the caller's thread, at news and twice a second.
            By raising StopIteration it stops the call as a limit does.

    Ctrl-C raises KeyboardInterrupt. Its attribute `solution` has what was proved by then, or None.
    """
    call, stats = Call(time_limit, memory_limit, threads, progress), flag(stats, "stats")
    plain = goal, targets, fix, inputs, guarantee, switching, measured
    network, question = ask(network, *plain, phenotype, condition, conditions, variant, spare)
    forbidden = network._forbidden(forbid, allow)
    prices = _costs.in_units(network, costs)
    most = min(10_000, 1 + 5_000_000 // network.node_count)
    options = _core.SolveOptions(
        flag(all, "all") or max_sets is not None,
        most if max_sets is None else whole(max_sets, "max_sets", 1),
        choice(_core.Engine, engine, "engine"),
        question,
        forbidden,
        prices,
    )
    options.quick = flag(quick, "quick")

    names_in = network._listed

    def in_words(news: _core.Progress) -> Progress:
        upper, best = news.upper_bound, news.optimal_set
        return Progress(
            lower_bound=_costs.amount(news.lower_bound, prices.decimals),
            upper_bound=None if upper is None else _costs.amount(upper, prices.decimals),
            obstructions=news.obstructions,
            optimal_set=None if best is None else names_in(best),
        )

    job = _core.minimum_sensors(network._native, options, stats)
    found = None
    try:
        found = call.run(job, nodes=network.node_count, in_words=in_words)
        return _solution(found, network)
    except KeyboardInterrupt as interrupt:
        if found is None and job.has_result(_GRACE_SECONDS):
            found = job.result()
        setattr(interrupt, "solution", found and _solution(found, network))
        raise


def check_sensors(
    network: Models,
    sensors: Names = (),
    *,
    goal: str = "observability",
    targets: Names = None,
    fix: Values | None = None,
    inputs: str = "held",
    guarantee: str = "finite-time",
    switching: str = "known",
    measured: Names = (),
    phenotype: Phenotypes = None,
    condition: Condition = None,
    conditions: Conditions = None,
    variant: str = "known",
    spare: int = 0,
    probabilities: int | None = None,
    engine: str = "auto",
    stats: bool = False,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    progress: Callback = None,
) -> Verdict:
    """Whether these sensors, with the outputs and the measured nodes, answer the question.

    >>> check_sensors(Network({"a": "b", "b": "!a"}), ["a"]).horizon
    1

    With `probabilities`, the result has detection_probabilities up to that step. The other
    arguments are those of minimum_sensors.
    """
    call, stats = Call(time_limit, memory_limit, threads, progress), flag(stats, "stats")
    plain = goal, targets, fix, inputs, guarantee, switching, measured
    network, question = ask(network, *plain, phenotype, condition, conditions, variant, spare)
    mask, chosen = network._mask(sensors), choice(_core.Engine, engine, "engine")
    chances = []
    if probabilities is not None:
        steps = whole(probabilities, "probabilities")
        chances = call.run(_core.detection_probabilities(network._native, mask, question, steps))
    job = _core.check_sensors(network._native, mask, question, chosen, stats, chances)
    fields = fields_of(call.run(job, nodes=network.node_count))
    fields.setdefault("horizon_bound", fields.get("horizon"))
    return Verdict(**fields)


def detection_probabilities(
    network: Models, sensors: Names, steps: int, **options: Unpack[Options]
) -> list[float]:
    """For t = 0..steps, the probability that the readings have told the worst pair apart by t.

    It needs known switching, no known inputs and no targets, and it stores every look-alike pair.
    The other arguments are those of check_sensors.
    """
    network, question, call = split(network, options)
    job = _core.detection_probabilities(
        network._native, network._mask(sensors), question, whole(steps, "steps")
    )
    return call.run(job)
