"""The rows that were found, as one table of columns that remember where each cell came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import zip_longest

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.table import column_letters
from domain.core.values import MAX_CELL_CHARACTERS
from domain.importing.finding.blocks import Block
from domain.importing.mapping.profile import Profile, profile_of
from domain.importing.reading.sheet import RawCell, SourceFile, tidy
from domain.text.translation import tr

_CHUNK = 20_000
_SAMPLE = 3000


@dataclass(eq=False)
class SourceColumn:
    label: str  # no two are alike
    parts: tuple[str, ...]  # the header, from top to bottom; empty if it has none
    cells: list[RawCell]  # None where empty
    positions: dict[Block, int]
    spanned: set[int] = field(default_factory=set)  # rows that have their value from a merged cell above

    @cached_property
    def profile(self) -> Profile:
        """Of the rows that have this column."""
        return profile_of(self.cells[self._extent])

    _extent: slice = field(default_factory=lambda: slice(None))

    @property
    def sample(self) -> list[RawCell]:
        return self.cells[:_SAMPLE]

    @property
    def header(self) -> str:
        return " ".join(self.parts)


@dataclass(eq=False)
class SourceTable:
    file: SourceFile
    blocks: Sequence[Block]
    columns: list[SourceColumn]
    block_of: list[Block]  # for each row
    sheet_rows: list[int]
    remarks: list[str] = field(default_factory=list)  # on what was not taken

    def __len__(self) -> int:
        return len(self.sheet_rows)

    def verbatim(self, column: SourceColumn) -> SourceColumn:
        """The column with its text exactly as the file has it, padding and all."""
        cells = list(column.cells)
        for row, (block, sheet_row) in enumerate(zip(self.block_of, self.sheet_rows, strict=True)):
            written = block.sheet.rows[sheet_row]
            if (position := column.positions.get(block, len(written))) < len(written) and written[position] != "":
                cells[row] = written[position]
        return replace(column, cells=cells)

    def column(self, wanted: str) -> SourceColumn | None:
        """By label, by the last line of its header, or by letter."""
        key = _key(wanted)
        for names in (
            [_key(column.label) for column in self.columns],
            [_key(column.parts[-1]) if column.parts else "" for column in self.columns],
            [column_letters(next(iter(column.positions.values()))).lower() for column in self.columns],
        ):
            if key and key in names:
                return self.columns[names.index(key)]
        return None


def _key(label: str) -> str:
    return " ".join(label.casefold().split())


def assemble(file: SourceFile, blocks: Sequence[Block], progress: Progress) -> SourceTable:
    """Columns of different blocks are one if their headers are the same."""
    columns: dict[str, SourceColumn] = {}
    table = SourceTable(file, blocks, [], [], [])
    for block in blocks:
        before, labels = len(table), set[str]()
        for position, cells in _block_columns(file, block, progress):
            parts = block.headers.get(position, ())
            label = _free(" ".join(" ".join(parts).split()) or f"Column {column_letters(position)}", labels)
            column = columns.setdefault(_key(label), SourceColumn(label, parts, [], {}, _extent=slice(before, None)))
            column.cells += [None] * (before - len(column.cells)) + cells
            column.positions[block] = position
            column._extent = slice(column._extent.start, len(column.cells))
        table.block_of += [block] * len(block.rows)
        table.sheet_rows += block.rows
        _spread_merges(block, columns.values(), before)
    table.columns = list(columns.values())
    for column in table.columns:
        column.cells += [None] * (len(table) - len(column.cells))
    return table


def _free(label: str, taken: set[str]) -> str:
    free = next(
        text for n in range(1, len(taken) + 2) if _key(text := label if n == 1 else f"{label} #{n}") not in taken
    )
    taken.add(_key(free))
    return free


def _block_columns(file: SourceFile, block: Block, progress: Progress) -> Iterable[tuple[int, list[RawCell]]]:
    rows = block.sheet.rows
    width = max([max(block.headers, default=-1) + 1, *(len(rows[row]) for row in block.rows)])
    found: list[list[RawCell]] = [[] for _ in range(width)]
    tidied: list[dict[str, RawCell]] = [{} for _ in range(width)]
    for start in range(0, len(block.rows), _CHUNK):
        progress.check()
        progress.report(start / len(block.rows), tr("Finding the table"))
        chunk = [rows[row] for row in block.rows[start : start + _CHUNK]]
        padded = zip_longest([""] * width, *chunk, fillvalue="")
        for position, (_, *cells) in enumerate(padded):
            known = tidied[position]
            known.update({text: tidy(text) for text in set(cells).difference(known) if type(text) is str})
            found[position] += [known[cell] if type(cell) is str else cell for cell in cells]
    for position, cells in enumerate(found):
        longest = max(tidied[position], key=len, default="")
        if len(longest) > MAX_CELL_CHARACTERS and position not in block.side_columns:
            where = block.sheet.address(block.rows[cells.index(tidy(longest))], position)
            raise InputError(
                tr(
                    "{file}, {where}: the cell has more than the limit of 32,767 characters",
                    file=file.name,
                    where=where,
                )
            )
        if position in block.headers or (position not in block.side_columns and cells.count(None) < len(cells)):
            yield position, cells


def _spread_merges(block: Block, columns: Iterable[SourceColumn], offset: int) -> None:
    tall = [merge for merge in block.sheet.merges if merge[2] > merge[0] >= block.header_rows.stop]
    at = {column.positions[block]: column for column in columns if block in column.positions}
    index = {row: offset + number for number, row in enumerate(block.rows)} if tall else {}
    for top, left, bottom, _ in tall:
        if left in at and top < len(block.sheet.rows) and (value := block.sheet.cell(top, left)) is not None:
            for row in range(top + 1, min(bottom + 1, len(block.sheet.rows))):
                if row in index and at[left].cells[index[row]] is None:
                    at[left].cells[index[row]] = value
                    at[left].spanned.add(index[row])
