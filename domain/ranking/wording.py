"""Phrases and small tables for the ranking's messages and workings."""

from collections.abc import Iterable, Sequence

from domain.core.table import Table
from domain.core.values import format_number
from domain.fmea.worksheet import Cause
from domain.reports.blocks import Listing
from domain.text.translation import tr, trn


def mode_words(item: str | None, mode: str | None) -> str:
    """What failed and how, naming the item once."""
    if item and mode and item.casefold() not in mode.casefold():
        return f"{item}: {mode}"
    return mode or item or ""


def mode_texts(fmea: Table[Cause], rows: Iterable[int]) -> list[str]:
    """What failed, how, and why. An item that is its own id is left to the id."""
    keys, items, modes, causes = (fmea[column] for column in (Cause.id, Cause.item, Cause.mode, Cause.cause))
    parts = ((mode_words(None if items[row] == keys[row] else items[row], modes[row]), causes[row]) for row in rows)
    return [f"{text} ({why})" if text and why else text or why or "" for text, why in parts]


def mode_text(fmea: Table[Cause], row: int) -> str:
    return mode_texts(fmea, [row])[0]


def mode_name(fmea: Table[Cause], row: int) -> str:
    key, asset, item, mode = (fmea[column][row] for column in (Cause.id, Cause.asset, Cause.item, Cause.mode))
    text = ", ".join(filter(None, (asset, mode_words(item, mode) or fmea[Cause.cause][row])))
    return f"{key} ({text})" if text and key != item else str(key)


def overriding_words(pairs: int) -> str:
    return trn(
        "On {count:,} pair, the judgement entered for the panel together is used in place of the experts' own. "
        "Delete it to use theirs.",
        "On {count:,} pairs, the judgement entered for the panel together is used in place of the experts' own. "
        "Delete it to use theirs.",
        pairs,
    )


def influence_question(source: str, target: str) -> str:
    return tr("How strongly does {source} bring on {target}?", source=source, target=target)


def figures(values: Iterable[float]) -> str:
    return f"({', '.join(format_number(value) for value in values)})"


def working(caption: str, headers: Sequence[str], rows: Iterable[Iterable[str | float]]) -> Listing:
    """One table of a calculation, with its numbers rounded."""
    cells = [list(row) for row in rows]
    texts = [[cell if isinstance(cell, str) else format_number(cell) for cell in row] for row in cells]
    numeric = [any(not isinstance(row[n], str) for row in cells) for n in range(len(headers))]
    return Listing(headers, texts, numeric, caption=caption)


def by_factor(caption: str, *lines: tuple[str, Iterable[str | float]]) -> Listing:
    """A working with a column for each of S, O and D."""
    return working(
        caption, ("", tr("Severity"), tr("Occurrence"), tr("Detection")), ((name, *cells) for name, cells in lines)
    )


def in_steps(caption: str, *lines: tuple[str, str | float]) -> Listing:
    return working(caption, (tr("Step"), tr("Value")), lines)
