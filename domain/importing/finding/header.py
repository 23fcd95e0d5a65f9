"""Finding a table's header rows, and reading each column's header down them."""

import re
from collections.abc import Mapping
from functools import lru_cache
from itertools import islice

from domain.core.values import plain_text
from domain.importing.mapping.headers import OTHER, header_match, is_header_wording, own_layout, whole_match
from domain.importing.parsing.dates import is_clock, is_moment, is_written_date
from domain.importing.parsing.hints import is_unit_note
from domain.importing.parsing.intervals import is_interval
from domain.importing.parsing.numbers import is_number
from domain.importing.reading.sheet import Merge, RawCell, Sheet

SEARCHED_ROWS = 80  # that hold anything
_MOST_HEADER_ROWS = 12  # "Occurrence", spelt downward
_RULED = re.compile(r"[-=_+|`~: ]{3,}\w*")


@lru_cache(maxsize=20_000)
def is_value(cell: RawCell) -> bool:
    """A number, date or time, which a header seldom is."""
    if type(cell) is not str:
        return True
    return len(cell) < 45 and any(map(str.isdigit, cell)) and (is_number(cell) or is_clock(cell) or is_moment(cell))


def is_ruled(cells: Mapping[int, RawCell]) -> bool:
    return all(
        type(cell) is str and _RULED.fullmatch(cell) and cell[:3].strip("-=_+|`~: ") == "" for cell in cells.values()
    )


def likeliest_header(sheet: Sheet, kind: str) -> range | None:
    """The header's rows: an empty range above the first row if the table has none, and None on an empty sheet."""
    used = ((row, cells) for row in range(len(sheet.rows)) if any(sheet.rows[row]) and (cells := sheet.filled(row)))
    rows = dict(islice(((row, cells) for row, cells in used if not is_ruled(cells)), SEARCHED_ROWS))
    if not rows:
        return None
    width = max(map(len, rows.values()))
    scores = {row: _header_score(cells, kind, width) for row, cells in rows.items()}
    best = max(scores.values())
    # A later header, such as that of a second table, has to be clearly better than the first.
    anchor = next(row for row, score in scores.items() if score >= best - 0.15 * abs(best))
    cells = rows[anchor]
    first_full = next(row for row, found in rows.items() if len(found) >= 0.6 * width)
    if names_in_row(cells, kind) < 1.2 and any(is_value(cell) for cell in cells.values()):
        plain = not any(map(is_value, rows[first_full].values()))
        return header_around(sheet, first_full, kind) if plain else range(first_full, first_full)
    if _values(cells) and any(map(is_written_date, cells.values())) and names_in_row(cells, kind) < 2.5:
        return range(first_full, first_full)
    return header_around(sheet, anchor, kind)


def _values(cells: Mapping[int, RawCell]) -> int:
    return sum(map(is_value, cells.values()))


def names_in_row(cells: Mapping[int, RawCell], kind: str) -> float:
    """About how many different fields these cells name."""
    best: dict[str, float] = {}
    for cell in cells.values():
        if type(cell) is str and not is_value(cell):
            weights = whole_match(kind, cell) or {f: w / 2 for f, w in header_match(kind, cell).items()}
            if weights:
                field = max(weights, key=weights.__getitem__)
                key = cell if field == OTHER else field
                best[key] = max(best.get(key, 0), weights[field] / (2 if field == OTHER or cell.endswith(":") else 1))
    return sum(best.values())


def _header_score(cells: Mapping[int, RawCell], kind: str, width: int) -> float:
    values = _values(cells)
    return names_in_row(cells, kind) + 2 * (len(cells) - 2 * values) / width - 0.3 * values


def starts_a_table(cells: Mapping[int, RawCell], kind: str) -> bool:
    """Whether a row met among the data is the header of another table."""
    if len(cells) < 2 or any(
        type(cell) is not str or (cell[0].isdigit() and is_value(cell)) for cell in cells.values()
    ):
        return False
    known = sum(bool(whole_match(kind, cell)) and not cell.endswith(":") for cell in map(str, cells.values()))
    return known >= max(2, 0.6 * len(cells)) and len(set(cells.values())) > 1


def header_around(sheet: Sheet, anchor: int, kind: str, floor: int = 0) -> range:
    merges = [m for m in sheet.merges if abs(m[0] - anchor) <= _MOST_HEADER_ROWS]
    columns = sheet.filled(anchor).keys()
    first = last = anchor
    while last + 1 < min(len(sheet.rows), anchor + _MOST_HEADER_ROWS) and _continues(
        sheet, anchor, last + 1, kind, merges
    ):
        last += 1
    while first > max(floor, anchor - _MOST_HEADER_ROWS):
        above = sheet.filled(first - 1)
        tied = any(top < first <= bottom and left in columns for top, left, bottom, _ in merges)
        if not (tied or _groups(above, sheet.filled(first), kind, [m for m in merges if m[0] == first - 1])):
            break
        first -= 1
        if not tied and not all(is_header_wording(kind, plain_text(cell)) for cell in above.values()):
            break
    return range(first, last + 1)


def _continues(sheet: Sheet, anchor: int, row: int, kind: str, merges: list[Merge]) -> bool:
    cells, named = sheet.filled(row), sheet.filled(anchor)
    tied = sum(top <= anchor and row <= bottom for top, _, bottom, _ in merges)
    if tied and _values(cells) <= len(cells) / 4:
        return True
    if not cells or is_ruled(cells) or _values(cells) or cells == named or own_layout(kind, named.values()):
        return False
    if all(is_unit_note(str(cell)) for cell in cells.values()):
        return True
    if list(cells) == [min(named)] or (
        kind == "programme" and (len(cells) == 1 or any(map(is_interval, cells.values())))
    ):
        return False  # a section's heading, or the first task
    worded = [cell for cell in map(str, cells.values()) if is_unit_note(cell) or is_header_wording(kind, cell)]
    return len(worded) >= 0.7 * len(cells)


def _groups(above: Mapping[int, RawCell], below: Mapping[int, RawCell], kind: str, merges: list[Merge]) -> bool:
    """Whether the row above a header holds more of it, and is neither a title nor a form's title block."""
    texts = {column: str(cell) for column, cell in above.items()}
    if not above or not below or is_ruled(above) or _values(above) or any(":" in text for text in texts.values()):
        return False
    if len(above) == 1:
        column, text = next(iter(texts.items()))
        spans_all = any(right - left >= len(below) - 1 for _, left, _, right in merges)
        return column > min(below) and not spans_all and len(text) < 40 and is_header_wording(kind, text)
    worded = sum(is_header_wording(kind, text) for text in texts.values())
    pair = len(above) == 2 and max(above) == min(above) + 1 and min(above) <= min(below)
    heads_a_gap = any(column not in below and whole_match(kind, text) for column, text in texts.items())
    return not pair and (bool(merges) or heads_a_gap or worded >= len(above) / 2)


def column_headers(sheet: Sheet, rows: range) -> dict[int, tuple[str, ...]]:
    """Each column's header from top to bottom. A group's name is given to every column under it."""
    levels = [{column: _spaced(cell) for column, cell in sheet.filled(row).items()} for row in rows]
    merges = [merge for merge in sheet.merges if merge[0] in rows]
    for depth, level in enumerate(levels[:-1]):
        below = {column for lower in levels[depth + 1 :] for column in lower}
        spans = {left: right for top, left, _, right in merges if top == rows[depth]}
        # Where most columns have words in both rows, the header is only wrapped.
        wrapped = len(level.keys() & below) > 0.6 * len(below)
        for column, text in list(level.items()):
            last = spans.get(column, column if merges or wrapped or len(text) == 1 else max(below, default=column))
            for other in range(column + 1, last + 1):
                if other in level or (column not in spans and not {column, other} <= below):
                    break
                if other in below:
                    level[other] = text
    columns = sorted({column for level in levels for column in level})
    return {column: _joined([level[column] for level in levels if column in level]) for column in columns}


def _spaced(cell: RawCell) -> str:
    # A word broken over two lines, as in "Fehler-\nursache".
    return re.sub(r"[^\S\n]+", " ", re.sub(r"(?<=\w)-\n(?=[a-zäöü])", "", plain_text(cell)))


def _joined(parts: list[str]) -> tuple[str, ...]:
    """With a word spelt downward put together, and a unit joined to the words above it."""
    if len(parts) > 2 and all(len(part) == 1 for part in parts[-3:]):
        count = next((n for n, part in enumerate(reversed(parts)) if len(part) > 1), len(parts))
        return (*parts[:-count], "".join(parts[-count:]))
    if (
        len(parts) > 1
        and is_unit_note(parts[-1])
        and (len(parts[-1]) > 1 or parts[-1] not in "SDM")
        and len(set(parts)) > 1
    ):
        return (*parts[:-2], f"{parts[-2]} ({parts[-1].strip('()[]')})".removesuffix(" (-)"))
    return tuple(dict.fromkeys(parts))
