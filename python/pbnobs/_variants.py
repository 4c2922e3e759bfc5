"""A laboratory's phenotypes, conditions and models, as the library takes them."""

from __future__ import annotations

import os
from typing import IO, Any, Iterable, Mapping, Union

from . import _core, _files
from ._arguments import by_names, is_missing, name_of, ordered
from ._calls import run
from ._errors import Error
from ._network import Network, Values, _function, make, native

#: One network, a list of them, or a dict of named ones.
Models = Union[Network, Iterable[Network], Mapping[str, Network]]
#: Names, each with a rule.
Phenotypes = Union[Mapping[str, Any], None]
#: The nodes that one variant fixes, or a list of such. "none" is the same as {}.
Condition = Union[Values, str, Iterable[Union[Values, str]], None]
#: Named conditions, a pandas.DataFrame of them, or a CSV file.
Conditions = Union[Mapping[str, Union[Values, str]], str, os.PathLike[str], IO[Any], None]

_NAME_TITLES = "name", "condition", "variant", "patient", "sample", "id"


def _unique(pairs: Iterable[tuple[Any, Any]], what: str) -> list[tuple[str, Any]]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if (name := name_of(key)) in found:
            raise Error(f"there are two {what} named {name!r}")
        found[name] = value
    return list(found.items())


def named_models(models: Models) -> list[tuple[str, Network]]:
    """At least one. Those of a list are numbered from 1."""
    given: Any = models
    if hasattr(given, "items") and any(isinstance(each, Network) for _, each in given.items()):
        named = _unique(given.items(), "networks")
    elif isinstance(given, Iterable) and not isinstance(given, (str, bytes, Mapping)):
        listed = ordered(given, "the networks")
        named = [(f"model {number}", each) for number, each in enumerate(listed, 1)]
    else:
        named = [("model 1", given)]
    if not named:
        raise Error("the list of networks is empty")
    for _, each in named:
        native(each)
    return named


def with_phenotypes(network: Network, phenotype: Phenotypes) -> Network:
    definitions = []
    for name, rule in by_names(phenotype, "phenotypes to their expressions").items():
        tops = network.levels if network.has_levels else {}
        text = None if is_missing(rule) else _function(name, rule, tops)
        if not isinstance(text, str):
            raise Error(f"the phenotype {name!r} needs an expression such as 'a & !b'")
        definitions.append((name, text))
    return make("with_phenotypes", (network, definitions)) if definitions else network


def _fixed_by(network: Network, condition: Any) -> dict[int, int]:
    if isinstance(condition, str) and condition == "none":
        return {}
    if not hasattr(condition, "items"):
        raise TypeError(f"a condition is a dict such as {{'p53': 0}} or 'none', not {condition!r}")
    if any(isinstance(value, Mapping) for _, value in condition.items()):
        raise TypeError("a condition gives nodes 0 or 1; named conditions go in conditions=")
    return network._numbered(condition)


def _rows(network: Network, frame: Any) -> list[tuple[Any, dict[str, Any]]]:
    """The names are in the first column if that is no node's, and else in the index."""
    titles = [name for name, _ in _unique(((title, 0) for title in frame.columns), "columns")]
    rows = [list(row) for row in frame.itertuples(name=None)]
    if titles and titles[0] not in network._names:
        if any(isinstance(row[1], str) for row in rows) or titles[0].lower() in _NAME_TITLES:
            titles, rows = titles[1:], [row[1:] for row in rows]
    network._mask(titles)
    return [
        (name, {node: bit for node, bit in zip(titles, bits) if not is_missing(bit)})
        for name, *bits in rows
    ]


def _named(network: Network, conditions: Any) -> _core.Conditions:
    if hasattr(conditions, "itertuples"):
        pairs = _rows(network, conditions)
    elif hasattr(conditions, "items"):
        pairs = list(conditions.items())
    elif isinstance(conditions, (str, os.PathLike)) or hasattr(conditions, "read"):
        return run(_core.read_conditions(network._native, *_files.read(conditions)))
    else:
        raise TypeError(
            "conditions is a dict of named conditions, a frame or a path, not "
            f"{type(conditions).__name__}; a list of them goes in condition="
        )
    if not pairs:
        raise Error("conditions is empty; for the network as it is, pass None")
    found = []
    for name, each in _unique(pairs, "conditions"):
        try:
            found.append((name, _fixed_by(network, each)))
        except Error as error:
            raise Error(f"in the condition {name!r}: {error.cause}") from None
    return found


def named_conditions(
    network: Network, condition: Condition, conditions: Conditions
) -> _core.Conditions:
    """Those of `condition` are named as the command names them, such as "a=1,b=0"."""
    found: dict[str, dict[int, int]] = {}
    if condition is not None:
        one = isinstance(condition, str) or hasattr(condition, "items")
        many = not one and isinstance(condition, Iterable)
        for each in ordered(condition, "the conditions") if many else [condition]:
            fixed = _fixed_by(network, each)
            name = ",".join(f"{node}={bit}" for node, bit in network._named(fixed).items())
            found[name or "none"] = fixed
        if not found:
            raise Error("condition is an empty list; for the network as it is, pass None")
    named = [] if conditions is None else _named(network, conditions)
    return _unique([*found.items(), *named], "conditions")
