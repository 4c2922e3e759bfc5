"""The pieces of what a notebook shows. Every name is escaped here."""

from __future__ import annotations

import subprocess
from html import escape
from itertools import islice
from typing import Callable, Iterable, Sequence

_MOST_ROWS = 32
_MOST_COLUMNS = 40
_MOST_ITEMS = 60
# Graphviz takes long over more nodes, and nobody could read the picture.
_MOST_DRAWN = 150
_LAYOUT_SECONDS = 10


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[object]) -> str:
    text = ", ".join(str(item) for item in items[:_MOST_ITEMS]) or "none"
    return text if len(items) <= _MOST_ITEMS else f"{text}, … ({len(items)} in all)"


def headline(text: str) -> str:
    return f"<p><strong>{escape(text)}</strong></p>"


def note(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def stopped(limit: str | None) -> str:
    return note(f"Stopped: {limit}.") if limit else ""


def _row(tag: str, cells: Iterable[object]) -> str:
    texts = ["–" if cell is None else str(cell) for cell in islice(cells, _MOST_COLUMNS + 1)]
    if len(texts) > _MOST_COLUMNS:
        texts[-1] = "…"
    inner = "".join(f'<{tag} style="text-align:left">{escape(text)}</{tag}>' for text in texts)
    return f"<tr>{inner}</tr>"


def table(titles: Iterable[object], rows: Iterable[Iterable[object]], count: int = 0) -> str:
    """Shows the first rows of `count`."""
    body = "".join(_row("td", row) for row in islice(rows, _MOST_ROWS))
    rest = note(f"… and {count - _MOST_ROWS} more.") if count > _MOST_ROWS else ""
    return f"<table><thead>{_row('th', titles)}</thead><tbody>{body}</tbody></table>{rest}"


def picture(vertices: int, dot: Callable[[], str]) -> str:
    """The graph as Graphviz draws it, or else why it is not drawn."""
    if vertices > _MOST_DRAWN:
        return note("It is too large to draw here; see write_dot.")
    try:
        svg = subprocess.run(
            ["dot", "-Tsvg"],
            input=dot().encode(),
            capture_output=True,
            check=True,
            timeout=_LAYOUT_SECONDS,
        ).stdout.decode("utf-8", "replace")
    except FileNotFoundError:
        return note("With Graphviz installed, there would be a drawing here.")
    except (OSError, subprocess.SubprocessError):
        return note("Graphviz could not draw it; see write_dot.")
    _, found, rest = svg.partition("<svg ")
    return f'<svg style="max-width:100%;height:auto" {rest}' if found else ""
