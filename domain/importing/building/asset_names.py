"""Which asset each row is about."""

import re
from collections import Counter
from typing import Any

from domain.importing.building.context import (
    file_title,
    filled_down,
    resolve_dittos,
    sections,
    sheet_title,
    titled,
    with_headings,
    written_once_per_group,
)
from domain.importing.building.reader import Reader, as_text, first_filled, joined
from domain.importing.choices import Aspect
from domain.importing.finding.table import SourceColumn
from domain.importing.notes import counted, quoted
from domain.importing.parsing.codes import is_nameless
from domain.importing.vocabulary import vocabulary
from domain.importing.words import words_of

_WHOLE = re.compile(r"\d+\.0")


def _is_nameless(cell: Any) -> bool:
    return type(cell) is str and is_nameless(cell)


def names_in(reader: Reader, column: SourceColumn) -> list[Any]:
    # A data frame with gaps writes machine 12 as 12.0.
    floats = not reader.proposal.exported and all(
        _WHOLE.fullmatch(cell) for cell in set(column.cells) if type(cell) is str
    )
    convert = (lambda cell: as_text(cell).removesuffix(".0")) if floats else as_text
    return reader.read(column, convert, missing=(lambda _: False) if reader.proposal.exported else _is_nameless)


def row_assets(reader: Reader) -> list[Any]:
    """For a logbook or life data."""
    columns = reader.of("asset")
    if not columns:
        return _from_surroundings(reader)
    names = joined([_filled(reader, column) for column in columns], " ")
    for column in reader.of("location"):
        before, names = names.count(None), first_filled([names, names_in(reader, column)])
        if taken := before - names.count(None):
            reader.remarks.append(f"{counted(taken, 'row')} without an asset took it from “{column.label}”.")
    return [name or reader.choices.asset for name in names] if reader.choices.asset else names


def _filled(reader: Reader, column: SourceColumn) -> list[Any]:
    if reader.proposal.exported:
        return names_in(reader, column)
    if None not in column.cells:
        return resolve_dittos(names_in(reader, column))
    headed = with_headings(reader, column)
    if fills_down(reader, headed) and not reader.of("location"):
        return resolve_dittos(filled_down(reader, names_in(reader, headed)))
    return resolve_dittos(names_in(reader, column))


def fills_down(reader: Reader, column: SourceColumn) -> bool:
    cells = [cell for cell, block in zip(column.cells, reader.table.block_of, strict=True) if block in column.positions]
    if None not in cells:
        return False
    if written_once_per_group(cells):
        reason = f"a guess: each value is written once, above {counted(cells.count(None), 'blank')} in all"
        return reader.decide(Aspect.FILL_DOWN, column, "yes", reason, sure=False) == "yes"
    return reader.decide(Aspect.FILL_DOWN, column, "no", "its values are written out on each row") == "yes"


def _is_period(title: str) -> bool:
    return all(
        word.isdecimal() or word in vocabulary().months or re.fullmatch(r"[qtw]\d+", word) for word in words_of(title)
    )


def _from_surroundings(reader: Reader) -> list[Any]:
    if reader.choices.asset:
        return [reader.choices.asset] * len(reader.table)
    blocks = reader.table.blocks
    several = len({block.sheet for block in blocks}) > 1
    by_block = {}
    for block in blocks:
        tab = sheet_title(block) if several and not _is_period(block.sheet.name) else None
        by_block[block] = titled(block, "logbook", "asset") or tab or file_title(reader)
    under = [None if title is None or _is_period(title) else title for title in sections(reader)]
    if len(set(under) - {None}) < 2:
        under = reader.blank()
    names = [title or by_block[block] for title, block in zip(under, reader.table.block_of, strict=True)]
    if reader.choices.kind != "life" or set(names) != {file_title(reader)}:
        found = quoted(Counter(names))
        reader.remarks.append(f"No column names the asset, so the rows were put under {found}, from the titles.")
    return names
