"""Phrases and small tables for the ranking's messages and workings."""

from collections.abc import Iterable, Sequence
from typing import Any

from domain.core.table import Table
from domain.core.values import format_number
from domain.reports.blocks import Listing
from domain.text.wording import counted


def mode_words(item: str | None, mode: str | None) -> str:
    """What failed and how, naming the item once."""
    if item and mode and item.casefold() not in mode.casefold():
        return f"{item}: {mode}"
    return mode or item or ""


def mode_text(fmea: Table, row: int) -> str:
    """What failed, how, and why. An item that is its own id is left to the id."""
    key, item, mode, why = (fmea[name][row] for name in ("id", "item", "mode", "cause"))
    text = mode_words(None if item == key else item, mode)
    return f"{text} ({why})" if text and why else text or why or ""


def mode_name(fmea: Table, row: int) -> str:
    key, asset, item, mode, why = (fmea[name][row] for name in ("id", "asset", "item", "mode", "cause"))
    text = ", ".join(filter(None, (asset, mode_words(item, mode) or why)))
    return f"{key} ({text})" if text and key != item else str(key)


def overriding_words(pairs: int) -> str:
    return (
        f"On {counted(pairs, 'pair')}, the judgement entered for the panel together is used in place of the experts' "
        "own. Delete it to use theirs."
    )


def figures(values: Iterable[float]) -> str:
    return f"({', '.join(format_number(value) for value in values)})"


def working(caption: str, headers: Sequence[str], rows: Iterable[Iterable[Any]]) -> Listing:
    """One table of a calculation, with its numbers rounded."""
    cells = [list(row) for row in rows]
    texts = [[cell if isinstance(cell, str) else format_number(cell) for cell in row] for row in cells]
    numeric = [any(not isinstance(row[n], str) for row in cells) for n in range(len(headers))]
    return Listing(headers, texts, numeric, caption=caption)


def by_factor(caption: str, *lines: tuple[str, Iterable[Any]]) -> Listing:
    """A working with a column for each of S, O and D."""
    return working(caption, ("", "Severity", "Occurrence", "Detection"), ((name, *cells) for name, cells in lines))


def in_steps(caption: str, *lines: tuple[str, Any]) -> Listing:
    return working(caption, ("Step", "Value"), lines)
