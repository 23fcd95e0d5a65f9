"""What stands outside a table's rows: a label such as "Machine: Press 5", or the day or month of a sheet."""

import re
from itertools import pairwise

from domain.core.values import plain_text
from domain.importing.finding.blocks import Block
from domain.importing.finding.table import SourceColumn, SourceTable
from domain.importing.mapping.headers import stacked_match, whole_match
from domain.importing.parsing.dates import is_written_date
from domain.importing.parsing.intervals import is_interval
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import vocabulary, words
from domain.text.folding import words_of
from domain.text.translation import tr

TITLED_DATE = "Date (from the titles)"
_TITLE_ROWS = 30
_YEAR = re.compile(r"(?<!\d)(?:19[89]|20[0-9])\d(?!\d)")
_MONTH_IN_FIGURES = re.compile(r"(?:\d{4}[-._ ])?(0[1-9]|1[0-2])(?:[-._ ]\d{4})?")


def labelled(block: Block, kind: str, field: str) -> list[str | None]:
    """For each row, the value of the nearest label above it that names this field, in the titles or among the rows."""
    aside = sorted({*block.above[-_TITLE_ROWS:], *block.left_out})
    labels = [(row, value) for row in aside if (value := _label_value(block, row, kind, field))]
    values: list[str | None] = []
    for row in block.rows:
        while labels[1:] and labels[1][0] < row:
            del labels[0]
        values.append(labels[0][1] if labels and labels[0][0] < row else None)
    return values


def _label_value(block: Block, row: int, kind: str, field: str) -> str | None:
    cells = [plain_text(cell) for cell in block.sheet.filled(row).values()]
    for cell, following in pairwise([*cells, ""]):
        label, colon, value = cell.partition(":")
        value = value.strip() or ("" if following.endswith(":") else following)
        if value and (colon or row in block.above) and whole_match(kind, label).get(field, 0) > 0.8:
            return value
    return None


def titled_year(block: Block, file_name: str) -> str:
    """The one year that the titles above the table name, else the sheet's name, else the file's."""
    for text in (" ".join(map(plain_text, title_cells(block))), block.sheet.name, file_name):
        if len(years := set(_YEAR.findall(text))) == 1:
            return str(years.pop())
    return ""


def add_titled_dates(table: SourceTable, least: int) -> None:
    """Give a table without dates a column of them, if its surroundings name at least `least` different days."""
    named = {column: stacked_match("logbook", column.parts) for column in table.columns}
    if any(column.profile.dates > 0.3 or named[column].get("year") for column in table.columns):
        return
    day = next((c for c in table.columns if c.profile.numbers > 0.8 and named[c].keys() & {"day", "start"}), None)
    cells: list[RawCell] = []
    for block in table.blocks:
        if day is None:
            cells += _days_above(block)
        else:
            month = titled_month(block, table.file.name)
            days = day.cells[len(cells) : len(cells) + len(block.rows)]
            cells += [f"{plain_text(cell)} {month}" if month and cell else None for cell in days]
    if len(set(cells) - {None}) >= (1 if day else least):
        beyond = 1 + max(position for column in table.columns for position in column.positions.values())
        table.columns.append(SourceColumn(TITLED_DATE, (TITLED_DATE,), cells, dict.fromkeys(table.blocks, beyond)))
        table.remarks.append(
            tr("No column gives a whole date, so the dates come from the titles and the sheets' names.")
        )


def subject_in(title: str) -> str | None:
    """What is left of a title without such words as "maintenance plan 2025", at either end."""

    def is_filler(word: str) -> bool:
        known = (words("plan_title"), vocabulary().intervals, vocabulary().months)
        return all(_YEAR.fullmatch(part) or any(part in listed for listed in known) for part in words_of(word))

    left = title.split()
    while left and is_filler(left[0]):
        del left[0]
    while left and is_filler(left[-1]):
        del left[-1]
    subject = " ".join(left).strip(" -–:,")
    return subject if subject and not is_interval(title) else None


def title_cells(block: Block) -> list[RawCell]:
    return [cell for row in block.above[-_TITLE_ROWS:] for cell in block.sheet.filled(row).values()]


def _day_in(cell: RawCell) -> RawCell:
    """The date in a cell such as "Date: 15/01/2024", as it is written."""
    spellings = (cell, cell.partition(":")[2].strip()) if type(cell) is str else (cell,)
    return next(filter(is_written_date, spellings), None)


def _days_above(block: Block) -> list[RawCell]:
    day = next(filter(None, map(_day_in, (block.sheet.name.strip(), *title_cells(block)))), None)
    headings, days = sorted(block.headings, reverse=True), []
    for row in block.rows:
        while headings and headings[-1] < row:
            day = _day_in(block.headings[headings.pop()][1]) or day
        days.append(day)
    return days


def titled_month(block: Block, file_name: str) -> str:
    """Such as "jan 2024"."""
    months, year = vocabulary().months, titled_year(block, file_name)
    if figures := _MONTH_IN_FIGURES.fullmatch(block.sheet.name.strip()):
        names = [next(name for name, number in months.items() if number == int(figures[1]))]
    else:
        texts = (block.sheet.name, *map(plain_text, title_cells(block)))
        names = [word for text in texts for word in words_of(text) if word in months]
    return f"{names[0]} {year}" if names and year else ""
