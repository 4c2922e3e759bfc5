"""Reading, converting, writing and generating networks."""

from __future__ import annotations

from . import _core, _files
from ._arguments import choice, flag, whole
from ._calls import Call, Limits, Unpack, run
from ._network import Network, Values, make, native


def _parsed(model: tuple[bytes, str], config: tuple[bytes, str] | None, call: Call) -> Network:
    """Each file is its content and what messages call it."""
    if config is None:
        return make("parse_network", model, call)
    return make("parse_maboss", (*model, *config), call)


def read_network(
    source: _files.File, *, config: _files.File | None = None, **limits: Unpack[Limits]
) -> Network:
    """Reads a model from a path or a file object. Its content tells the format.

    `config` is the .cfg file that sets the parameters of a MaBoSS model, and so makes its mutants.

    Bad input raises Error, with the place. The reader's doubts are issued as ModelWarning.
    """
    call = Call(**limits)
    network = _parsed(_files.read(source), None if config is None else _files.read(config), call)
    network._warn()
    return network


def parse_network(
    text: str | bytes,
    name: str = "",
    *,
    config: str | bytes | None = None,
    **limits: Unpack[Limits],
) -> Network:
    """As read_network, from a file's content. `name` is what messages call it.

    `config` is content too: that of a MaBoSS model's .cfg file, such as "$u_A = 0;".

    >>> parse_network("x1(t+1) = x2(t) ∧ u(t)\\nx2(t+1) = ¬x1(t)\\ny(t) = x1(t)")
    <Network: 3 nodes, 1 input, 1 output>
    """
    if not isinstance(text, (str, bytes, bytearray)):
        raise TypeError(f"expected the text of a model, not {type(text).__name__}")
    if config is not None and not isinstance(config, (str, bytes, bytearray)):
        raise TypeError(f"expected the text of a configuration, not {type(config).__name__}")
    settings = None if config is None else (_files.as_bytes(config), "config")
    network = _parsed((_files.as_bytes(text), name), settings, Call(**limits))
    network._warn()
    return network


def write_network(network: Network, output: _files.File | None = None, *, to: str = "pbn") -> str:
    """The model as text, which also goes to `output` if there is one.

    `to` is "pbn", "boolnet" or "delta". If that format cannot hold the network, Error says why.
    """
    if isinstance(output, str) and output in _core.Format.__members__:
        raise TypeError(f"this would write a file named {output!r}; the format is to={output!r}")
    text = run(_core.write_network(native(network), choice(_core.Format, to, "to")))
    return _files.deliver(text, output)


def with_fixed(network: Network, fix: Values) -> Network:
    """A network that has the answers that `network` has with these nodes fixed.

    Each gets its value for a rule, no other rule reads it, and a new output NAME_fixed shows it.
    A node with levels gets an output for each level above 0.
    """
    native(network)
    return make("with_fixed", (network, network._numbered(fix)))


def without_outputs(network: Network) -> Network:
    """The network without its outputs, which BoolNet's format does not have."""
    native(network)
    return make("without_outputs", (network,))


def with_plain_names(network: Network) -> Network:
    """The network with names of letters, digits and "_", as BoolNet's format needs."""
    native(network)
    return make("with_plain_names", (network,))


def booleanized(network: Network) -> Network:
    """A Boolean network in which a node A with levels becomes A_b1, A_b2 and so on.

    A_b2 says that A is at least 2. The result can need more sensors than `network`, and a
    ModelWarning says so. Only this version can be written as "boolnet" or "delta".
    """
    native(network)
    result = make("booleanized", (network,))
    if network.has_levels:
        result._warn()
    return result


def random_network(
    nodes: int = 10,
    *,
    in_degree: int = 2,
    subnetworks: int = 1,
    rules_per_node: int = 1,
    outputs: int = 0,
    invertible: bool = False,
    seed: int = 1,
    top_level: int = 1,
) -> Network:
    """A random network on x1..xn. The same arguments give the same one on every platform.

    Each rule and output has `in_degree` regulators and a uniform truth table. Subnetworks are
    equally likely and wired afresh; so are the rules of a node. With `invertible`, every step
    permutes the states. With a `top_level` above 1, each node gets a top level up to that.
    """
    arguments = (
        whole(nodes, "nodes"),
        whole(in_degree, "in_degree"),
        whole(subnetworks, "subnetworks"),
        whole(rules_per_node, "rules_per_node"),
        whole(outputs, "outputs"),
        flag(invertible, "invertible"),
        whole(seed, "seed", 0, 2**64 - 1),
        whole(top_level, "top_level", 1, 2**31),
    )
    return make("random_network", arguments)
