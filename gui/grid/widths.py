"""Choosing column widths that fit the contents and the room."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from domain.core.columns import Column, Kind
from gui.grid.delegate import PADDING
from gui.grid.model import TableModel

_SAMPLED_ROWS = 60
_CHARACTERS = {Kind.TEXT: 14, Kind.ANY: 14, Kind.DATE: 11, Kind.DATETIME: 16}
_LONGEST_UNBROKEN_WORD = 24


@dataclass(frozen=True)
class Width:
    least: int  # with its text wrapped
    natural: int
    stretches: bool


def measure(model: TableModel, column: Column, advance: Callable[[str], int], header_width: int) -> Width:
    """From a sample of the cells, up to the column's declared width."""
    declared = advance("n") * (column.width or _CHARACTERS.get(column.kind, 7))
    lines = range(0, len(model.rows), max(1, len(model.rows) // _SAMPLED_ROWS))
    texts = {model.text(line, column)[:120] for line in lines} - {""}
    room_to_type = min(declared, 8 * advance("n")) if model.editable else 0
    natural = least = max(map(advance, sorted(texts, key=len)[-4:]), default=room_to_type if lines else declared) + 4
    if widest := model.widest_text(column):
        natural = least = advance(widest) + 2
    is_text = column.kind in (Kind.TEXT, Kind.ANY) and not widest
    if is_text:
        words = sorted({word[:_LONGEST_UNBROKEN_WORD] for text in texts for word in text.split()}, key=len)[-6:]
        longest_word = max(map(advance, words), default=room_to_type) + 2
        natural = max(min(natural, declared if column.width else 2 * declared), longest_word)
        least = min(natural, max(longest_word, natural * 3 // 5))
    return Width(max(least, header_width) + 2 * PADDING, max(natural, header_width) + 2 * PADDING, is_text)


def share_out(widths: Sequence[Width], room: int, squeezed: int) -> list[int]:
    """Spare room goes mostly to the widest text. Short of room, the first `squeezed` columns give way to fit in it."""
    spare = room - sum(width.natural for width in widths)
    if spare >= 0:
        any_text = any(width.stretches for width in widths)
        weights = [width.natural**2 * (width.stretches or not any_text) for width in widths]
        total = sum(weights)
        return [width.natural + spare * weight // total for width, weight in zip(widths, weights, strict=True)]
    excess = sum(width.natural for width in widths[:squeezed]) - room
    slack = sum(width.natural - width.least for width in widths[:squeezed])
    given = min(1, max(0, excess) / slack) if slack else 0
    return [int(w.natural - given * (w.natural - w.least) * (n < squeezed)) for n, w in enumerate(widths)]
