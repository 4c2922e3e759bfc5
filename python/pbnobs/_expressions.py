"""The expressions of boolean.py, and minibn's multi-valued models, as the text of our rules."""

from __future__ import annotations

import numbers
from typing import Any, Mapping

from ._arguments import is_expression, truth, whole
from ._errors import Error

_KEYWORDS = {"not", "and", "nand", "xor", "xnor", "or", "nor", "false", "true", "random"}

#: The lines of one node in a multi-valued model: each gives a level where its condition holds.
Lines = list[tuple[int, Any]]


def _threshold(part: Any) -> tuple[str, int] | None:
    """The node and level of minibn's symbol "A:2", which says that A is at least 2."""
    if is_expression(part, "Symbol") and isinstance(part.obj, tuple) and hasattr(part, "level"):
        return str(part.obj[0]), part.obj[1]
    return None


def _quoted(text: str) -> str:
    # A plain name stays out of backticks, so that the reader still warns of a slip in it.
    plain = text.isascii() and text.isidentifier() and text.lower() not in _KEYWORDS
    return text if plain else "`" + text.replace("`", "``") + "`"


def _symbol(name: str, symbol: Any, tops: Mapping[str, int]) -> str:
    threshold = _threshold(symbol)
    if threshold is None:
        return _quoted(str(symbol))
    node, level = threshold
    top = tops.get(node, 1)
    if level not in range(top + 1):
        raise Error(
            f"in the definition of {name!r}: '{node}:{level}' is out of range, since the top level"
            f" of {node!r} is {top}; in a multi-valued model, that is the highest that a rule gives"
        )
    if node not in tops:
        # It is Boolean, and there may be no levels at all, and so no comparisons.
        return _quoted(node) if level == 1 else "1"
    return f"{_quoted(node)} >= {level}"


def _is_below_beyond(part: Any, tops: Mapping[str, int]) -> bool:
    """minibn writes "A <= 2" as "!A:3", and "A == 2" with that too, even if A has no level 3."""
    threshold = _threshold(part.args[0]) if is_expression(part, "NOT") else None
    return threshold is not None and threshold[0] in tops and threshold[1] == tops[threshold[0]] + 1


def _is_not_top(part: Any, tops: Mapping[str, int]) -> bool:
    """Likewise it writes "A != 2" as "!A:2 | A:3"."""
    if not is_expression(part, "OR") or len(part.args) != 2:
        return False
    below, beyond = part.args
    top = _threshold(below.args[0]) if is_expression(below, "NOT") else None
    if top is None or tops.get(top[0]) != top[1]:
        return False
    return _threshold(beyond) == (top[0], top[1] + 1)


def spelled(name: str, expression: Any, tops: Mapping[str, int]) -> str:
    """An expression of boolean.py as a rule. Its own text would not tell names from operators."""
    words, left = [], [expression]
    while left:
        part = left.pop()
        if is_expression(part, "Symbol"):
            words.append(_symbol(name, part, tops))
        elif tops and _is_below_beyond(part, tops):
            words.append("1")
        elif tops and _is_not_top(part, tops):
            left.append(part.args[0])
        elif is_expression(part, "NOT"):
            left += [part.args[0], "!"]
        elif is_expression(part, "DualBase"):
            sign = "&" if is_expression(part, "AND") else "|"
            between = [each for operand in reversed(part.args) for each in (sign, operand)]
            left += [")", *between[1:], "("]
        else:
            words.append(str(part))
    return " ".join(words)


def is_multi_valued(model: Any) -> bool:
    """By the name of its class, so that minibn need not be installed."""
    return any(kind.__name__ == "MultiValuedNetwork" for kind in type(model).__mro__)


def _lines(model: Any, name: str, rule: Any) -> Lines:
    """minibn keeps an expression, a dict of them by level, or a list of (symbol, expression)."""
    what = f"a level of {name!r}"
    if isinstance(rule, Mapping):
        lines = [(whole(level, what), condition) for level, condition in rule.items()]
        lines.sort(key=lambda line: line[0])
    elif isinstance(rule, list):
        lines = []
        for line in rule:
            is_pair = isinstance(line, (tuple, list)) and len(line) == 2
            if not is_pair or not is_expression(line[0], "Symbol"):
                raise Error(f"in the definition of {name!r}: {line!r} is not a symbol and a rule")
            lines.append((whole((_threshold(line[0]) or (name, 1))[1], what), line[1]))
    else:
        lines = [(1, rule)]
    return [(k, model.ba.parse(each) if isinstance(each, str) else each) for k, each in lines]


def _condition(name: str, condition: Any, tops: Mapping[str, int]) -> str:
    if is_expression(condition):
        return spelled(name, condition, tops)
    if isinstance(condition, numbers.Number):
        return "1" if truth(condition, name) else "0"
    raise Error(f"in the definition of {name!r}: expected a Boolean rule, not {condition!r}")


def top_levels(model: Any, rules: list[tuple[str, Any]]) -> dict[str, int]:
    """In a MultiValuedNetwork, a node's top level is the highest that its lines give."""
    return {name: max([1, *(k for k, _ in _lines(model, name, rule))]) for name, rule in rules}


def multi_valued_rules(
    model: Any, rules: list[tuple[str, Any]], tops: Mapping[str, int]
) -> dict[str, str]:
    """Its rules as text. The last line that holds wins there, and the first case in our rules."""
    texts = {}
    for name, rule in rules:
        lines = reversed(_lines(model, name, rule))
        cases = [f"{level} if {_condition(name, each, tops)}" for level, each in lines]
        texts[name] = " else ".join([*cases, "0"])
    return texts
