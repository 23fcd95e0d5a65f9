"""Cutting a sheet into tables, and telling their rows from totals, headings and footers."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from statistics import median

from algorithms.progress import Progress
from domain.core.values import plain_text
from domain.importing.finding.header import column_headers, header_around, is_ruled, is_value, starts_a_table
from domain.importing.mapping.headers import OTHER, header_match, own_layout, stacked_match, whole_match
from domain.importing.parsing.dates import is_written_date
from domain.importing.parsing.intervals import is_interval
from domain.importing.parsing.numbers import is_number
from domain.importing.reading.sheet import RawCell, Sheet
from domain.importing.vocabulary import says, words
from domain.text.folding import fold, words_of
from domain.text.translation import tr

_SAMPLE = 300
_LABELLED = re.compile(r"[^\d:]{2,40}:(\s|$)")
_COUNT = re.compile(r"\W*\d+ (rows?|records?|items?|entries|registros|lignes|zeilen)\b.*", re.I)


@dataclass(eq=False)
class Block:
    """One header and the rows under it."""

    sheet: Sheet
    header_rows: range
    headers: dict[int, tuple[str, ...]]
    above: range = range(0)  # its titles
    side_columns: frozenset[int] = frozenset()
    rows: list[int] = field(default_factory=list)
    headings: dict[int, tuple[int, RawCell]] = field(default_factory=dict)  # a lone cell's column and value
    left_out: dict[int, str] = field(default_factory=dict)  # the reason, by row


def blocks_of(sheet: Sheet, header_rows: range, kind: str, progress: Progress) -> Iterator[Block]:
    above: range = range(header_rows.start)
    while True:
        block = Block(sheet, header_rows, column_headers(sheet, header_rows), above)
        twins = _split_sideways(block, kind)
        following = _Body(block, kind).read(progress)
        yield block
        for twin in twins:
            _Body(twin, kind).read(progress)
            for mine, other in ((block, twin), (twin, block)):
                mine.left_out = {row: why for row, why in mine.left_out.items() if row not in set(other.rows)}
            yield twin
        if following is None:
            return
        last = max(block.rows, default=header_rows.stop - 1)
        header_rows = header_around(sheet, following, kind, floor=header_rows.stop)
        above = range(min(last + 1, header_rows.start), header_rows.start)
        block.rows = [row for row in block.rows if row < header_rows.start]
        block.left_out = {row: why for row, why in block.left_out.items() if row < above.start}


def _sample(block: Block) -> list[dict[int, RawCell]]:
    first = block.header_rows.stop
    rows = range(first, min(len(block.sheet.rows), first + _SAMPLE))
    return [cells for cells in map(block.sheet.filled, rows) if cells]


def _split_sideways(block: Block, kind: str) -> list[Block]:
    """Set side tables apart. Those with the table's own header are more of it, and come back as blocks."""
    sample = _sample(block)
    merged = {
        c for top, left, _, right in block.sheet.merges if top in block.header_rows for c in range(left, right + 1)
    }
    used = sorted({*block.headers, *merged, *(column for cells in sample for column in cells)})
    edges = [0, *(n + 1 for n, (left, right) in enumerate(pairwise(used)) if right > left + 1), len(used)]
    groups = [used[start:stop] for start, stop in pairwise(edges)]
    if len(groups) < 2 or not block.headers:
        return []

    def fields(group: list[int]) -> set[str]:
        matches = (stacked_match(kind, block.headers.get(column, ())) for column in group)
        return {max(found, key=found.__getitem__) for found in matches if found} - {OTHER}

    def filled(group: list[int]) -> list[bool]:
        return [not cells.keys().isdisjoint(group) for cells in sample]

    main = max(groups, key=lambda group: len(fields(group)))
    side, twins = set[int](), []
    for group in (group for group in groups if group is not main):
        rows = filled(group)
        headed = [block.headers[column] for column in group if column in block.headers]
        on_its_own = any(rows) and rows != filled(main) and rows == sorted(rows, reverse=True)
        repeats = bool(fields(group) & fields(main) & {"asset", "mode", "start", "item"})
        if len(main) > 1 and headed == [block.headers[column] for column in main if column in block.headers]:
            twins.append(group)
        elif headed and not (on_its_own and (repeats or not fields(group) or sum(rows) > sum(filled(main)))):
            continue
        side.update(group)
    headers, block.side_columns = block.headers, frozenset(side)
    block.headers = {column: parts for column, parts in headers.items() if column not in side}
    return [
        Block(
            block.sheet,
            block.header_rows,
            {column: headers[column] for column in group if column in headers},
            range(0),
            frozenset(used) - set(group),
        )
        for group in twins
    ]


class _Body:
    def __init__(self, block: Block, kind: str) -> None:
        self.block, self.kind, self.sheet = block, kind, block.sheet
        sample = [cells for cells in map(self._inside, _sample(block)) if cells]
        self.typical = median([len(cells) for cells in sample if len(cells) > 1] or [1])
        self.first_column = min(block.headers or {column for cells in sample for column in cells}, default=0)
        self.header = [self._inside(self.sheet.filled(row)) for row in block.header_rows]
        self.titles = [self.sheet.filled(row) for row in block.above[-_SAMPLE:]]
        self.banners = {top for top, left, _, right in self.sheet.merges if right - left >= 2}
        self.covered = {
            r for top, _, bottom, _ in self.sheet.merges for r in range(top + 1, min(bottom, top + 999) + 1)
        }
        self.exported = bool(own_layout(kind, (parts[-1] for parts in block.headers.values())))
        self.key = self._key_column(sample[:40])

    def _inside(self, cells: dict[int, RawCell]) -> dict[int, RawCell]:
        side = self.block.side_columns
        return {column: cell for column, cell in cells.items() if column not in side} if side else cells

    def _key_column(self, sample: list[dict[int, RawCell]]) -> int | None:
        """A column of dates, else of numbers, by which a plain row is known at a glance."""
        for test in (is_written_date, is_number):
            for column in sorted({column for cells in sample for column in cells}):
                if sum(test(cells[column]) for cells in sample if column in cells) > 0.6 * len(sample):
                    return column
        return None

    def read(self, progress: Progress) -> int | None:
        """Sort the rows, down to the next table's header. Gives that header's row, if there is one."""
        rows, key, keep = self.sheet.rows, self.key, self.block.rows.append
        enough, totals, first = max(2, 0.7 * self.typical), words("total"), self.first_column
        start = self.block.header_rows.stop
        if self.header and start < len(rows) and _numbers_the_columns(self.sheet.filled(start)):
            self.block.left_out[start] = tr("it numbers the columns")
            start += 1
        for row in range(start, len(rows)):
            if row % 20_000 == 0:
                progress.check()
            cells = rows[row]
            if key is not None and max(key, first + 1) < len(cells) and len(cells) - cells.count("") >= enough:
                cell = cells[key]
                plain = cell[:1].isdigit() if type(cell) is str else isinstance(cell, date | float | int)
                if plain and not any(type(c) is str and _first_word(c) in totals for c in cells[first : first + 2]):
                    keep(row)
                    continue
            if any(cell != "" for cell in cells) and self._sort(row):
                return row
        return None

    def _sort(self, row: int) -> bool:
        """File the row. True if it starts another table."""
        everything = self.sheet.filled(row)
        cells, reason = self._inside(everything), ""
        if not cells:
            reason = tr("it holds only cells beside the table") if everything else ""
        elif self.exported and self.first_column in cells and not self._repeats_header(cells):
            self.block.rows.append(row)
        elif is_ruled(cells):
            reason = tr("it is a ruled line")
        elif self._repeats_header(cells):
            reason = tr("it repeats the header")
        elif self.kind == "programme" and sum(map(is_interval, cells.values())) == 1 < len(cells):
            self.block.rows.append(row)
        elif starts_a_table(cells, self.kind):
            return True
        elif self._is_total(cells):
            reason = tr("it is a total")
        elif (self._is_footer(cells) and not self._is_task_or_heading(cells)) or everything in self.titles:
            reason = tr("it is a title or a footer")
        elif self._is_heading(row, cells):
            reason = tr("it is a heading or a note")
            self.block.headings[row] = next(iter(cells.items()))
        else:
            self.block.rows.append(row)
        if reason:
            self.block.left_out[row] = reason
        return False

    def _repeats_header(self, cells: Mapping[int, RawCell]) -> bool:
        for header in self.header:
            same = sum(type(c) is str and fold(c) == fold(str(header.get(column))) for column, c in cells.items())
            if same == len(cells) >= min(2, len(header)) and same >= len(header) / 2:
                return True
        return False

    def _is_total(self, cells: Mapping[int, RawCell]) -> bool:
        texts = [(c, cell) for c, cell in cells.items() if type(cell) is str and not is_value(cell) and cell != "-"]
        if not texts:
            return False
        (column, text), totals = texts[0], words("total")
        found = words_of(text)
        dated = any(map(is_written_date, cells.values()))
        if not text.strip("*"):
            return not dated
        leading = column <= self.first_column + 1
        if " ".join(found) in totals:
            return len(texts) == 1 or (leading and not dated)
        named = 0 < len(found) <= 6 and (found[0] in totals or found[-1] in totals)
        return (
            named
            and len(texts) == 1
            and not dated
            and (leading or self.kind != "fmea" or "rpn" in header_match("fmea", text))
        )

    def _is_footer(self, cells: Mapping[int, RawCell]) -> bool:
        texts = [cell for cell in cells.values() if type(cell) is str and not is_value(cell)]
        if not texts:
            return False
        first = next(iter(cells.values()))
        sparse = len(cells) <= max(1, self.typical / 2)
        if first == texts[0] and min(cells) <= self.first_column + 1 and texts[0].endswith(":"):
            return sparse or sum(text.endswith(":") for text in texts) > 1 or len(texts) <= 2
        found = words_of(texts[0])
        worded = any(" ".join(found[:count]) in words("footer") for count in (1, 2, 3))
        labelled = _LABELLED.match(texts[0]) or _COUNT.fullmatch(texts[0]) or texts[0].startswith("# ")
        return sparse and bool(worded or labelled) and (self.kind == "logbook" or min(cells) <= self.first_column + 1)

    def _is_task_or_heading(self, cells: Mapping[int, RawCell]) -> bool:
        """In a PM list, "Filter" is no footer, and "Weekly:" and "Pump: grease" are no labels."""
        first = str(next(iter(cells.values())))
        label, colon, _ = first.partition(":")
        known = bool(whole_match(self.kind, label)) or (bool(colon) and label.lower() in words("footer"))
        timed = len(cells) > 1 and any(map(is_interval, cells.values()))
        return self.kind == "programme" and (timed or (not known and (bool(colon) or says("service_book", first))))

    def _is_heading(self, row: int, cells: Mapping[int, RawCell]) -> bool:
        if (
            self.kind == "programme"
            or len(cells) > 1
            or self.typical < 2
            or (row in self.covered and row not in self.banners)
        ):
            return False
        if row in self.banners or self.kind == "logbook":
            return True
        column, cell = next(iter(cells.items()))
        if self.kind != "fmea":
            return type(cell) is str and len(cell.split()) > (6 if self.kind == "assets" else 1)
        return column <= self.first_column and "mode" not in stacked_match("fmea", self.block.headers.get(column, ()))


def _numbers_the_columns(cells: Mapping[int, RawCell]) -> bool:
    texts = [plain_text(cell).strip("()[]") for cell in cells.values()]
    return len(texts) >= 5 and texts == [str(number + 1) for number in range(len(texts))]


def _first_word(text: str) -> str:
    return text.partition(" ")[0].lower()
