"""Which asset each row is about."""

import re

from domain.core.values import plain_text
from domain.importing.building.context import (
    file_title,
    filled_down,
    fills_down,
    resolve_dittos,
    sections,
    sheet_title,
    titled,
    with_headings,
)
from domain.importing.building.reader import (
    Reader,
    Texts,
    as_text,
    first_filled,
    joined,
)
from domain.importing.finding.blocks import Block
from domain.importing.finding.table import SourceColumn
from domain.importing.notes import quoted
from domain.importing.parsing.codes import is_nameless
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import vocabulary
from domain.text.folding import words_of
from domain.text.translation import tr, trn

_WHOLE = re.compile(r"\d+\.0")


def _is_nameless(cell: RawCell) -> bool:
    return type(cell) is str and is_nameless(cell)


def names_in(reader: Reader, column: SourceColumn) -> Texts:
    # A data frame with gaps writes machine 12 as 12.0.
    floats = not reader.proposal.exported and all(
        _WHOLE.fullmatch(cell) for cell in set(column.cells) if type(cell) is str
    )
    convert = (lambda cell: as_text(cell).removesuffix(".0")) if floats else as_text
    return reader.read(column, convert, missing=(lambda _: False) if reader.proposal.exported else _is_nameless)


def row_assets(reader: Reader) -> Texts:
    """For a logbook or life data."""
    columns = reader.of("asset")
    if not columns:
        return _from_surroundings(reader)
    names = joined([_filled(reader, column) for column in columns], " ")
    for column in reader.of("location"):
        before, names = names.count(None), first_filled([names, names_in(reader, column)])
        if taken := before - names.count(None):
            reader.remarks.append(
                trn(
                    "{count:,} row without an asset took it from “{column}”.",
                    "{count:,} rows without an asset took it from “{column}”.",
                    taken,
                    column=column.label,
                )
            )
    return [name or reader.choices.asset for name in names] if reader.choices.asset else names


def _filled(reader: Reader, column: SourceColumn) -> Texts:
    if reader.proposal.exported:
        return names_in(reader, column)
    if None not in column.cells:
        return resolve_dittos(names_in(reader, column))
    headed = with_headings(reader, column)
    if not reader.of("location") and fills_down(reader, column, headed, _blank_continues(reader, column)):
        return resolve_dittos(filled_down(reader, names_in(reader, headed)))
    return resolve_dittos(names_in(reader, column))


def _blank_continues(reader: Reader, column: SourceColumn) -> bool:
    """Whether the rows are grouped by asset, or a blank comes with a blank date. Else a blank is a job on no asset."""
    names = [cell for cell in column.cells if cell is not None]
    blanks = [row for row, cell in enumerate(column.cells) if cell is None]
    if any(sum(start.cells[row] is None for row in blanks) > 0.8 * len(blanks) for start in reader.of("start")):
        return True
    return len(set(names)) > 0.8 * len(names) and len(blanks) >= (1 if reader.of("order") else 0.4) * len(names)


def _is_period(title: str) -> bool:
    return all(
        word.isdecimal() or word in vocabulary().months or re.fullmatch(r"[qtw]\d+", word) for word in words_of(title)
    )


def _from_surroundings(reader: Reader) -> Texts:
    if reader.choices.asset:
        return [reader.choices.asset] * len(reader.table)
    blocks = reader.table.blocks
    several = len({block.sheet for block in blocks}) > 1
    by_block: dict[Block, str | None] = {}
    for block in blocks:
        tab = sheet_title(block) if several and not _is_period(block.sheet.name) else None
        by_block[block] = tab or file_title(reader)
    under = [None if title is None or _is_period(title) else title for title in sections(reader)]
    if len(set(under) - {None}) < 2:
        under = reader.blank()
    around = [by_block[block] for block in reader.table.block_of]
    names: Texts = first_filled([under, titled(reader, "logbook", "asset"), around])
    if reader.choices.kind != "life" or set(names) != {file_title(reader)}:
        found = quoted(dict.fromkeys(map(plain_text, names)))
        reader.remarks.append(
            tr("No column names the asset, so the rows were put under {found}, from the titles.", found=found)
        )
    return names
