"""The work pack as a workbook that the crew fills in and hands back."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from html import escape
from itertools import count
from pathlib import Path

from algorithms.progress import Progress
from domain.core.columns import MONEY, Column, Kind
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.settings import Formats, date_format_of
from domain.core.table import column_letters
from domain.plant.language import paper_of
from domain.schedule.handover.sheets import Line, TradeSheet, hours_words
from domain.text.translation import tr
from domain.workbook.disk import replacing
from domain.workbook.sheets.looks import row_heights
from domain.workbook.xlsx.builder import MAIN_NAMESPACE, Builder
from domain.workbook.xlsx.cells import CellWriter, text_xml
from domain.workbook.xlsx.styles import Style


class PackRow(Row):
    number: Cell[int] = cell("Job", minimum=1, maximum=2**40, width=6)
    due: Cell[date] = cell("Date", width=11)
    area: Cell[str] = cell("Area", width=12)
    asset: Cell[str] = cell("Asset", width=12)
    work: Cell[str] = cell("Work", width=38)
    spares: Cell[str] = cell("Spares", width=16)
    isolation: Cell[str] = cell("Isolation", width=20)
    planned: Cell[str] = cell("Planned time", width=10)
    done: Cell[str] = cell("Done?", width=9)
    day: Cell[date] = cell("Done on", width=11)
    hours: Cell[float] = cell("Time taken", "h", minimum=0, maximum=1e5, width=10)
    cost: Cell[float] = cell("Cost", MONEY, minimum=0, maximum=1e12, width=10)
    readings: Cell[str] = cell("Readings", width=16)
    finding: Cell[str] = cell("Findings", width=26)
    by: Cell[str] = cell("Done by", width=14)


TO_FILL_IN = (PackRow.done, PackRow.day, PackRow.hours, PackRow.cost, PackRow.readings, PackRow.finding, PackRow.by)
# A hidden first row names the columns, so that they are found in any language and order: "work_pack.day dd/mm/yyyy".
KEY_PREFIX = "work_pack."
_HEADER_ROW = 5
_NOT_IN_A_TITLE = re.compile(r"[\[\]:*?/\\'\x00-\x1f\ud800-\udfff]")
_TITLE = Style("@", bold=True, size=16)
_HEADER = Style("@", bold=True, colour="FFFFFF", fill="1F4E79", wrap=True, boxed=True, align="center")
_PALE_YELLOW = "FFF9DB"
_PAPER_CODES = {"A4": 9, "Letter": 1}


def write_pack_workbook(project: Project, sheets: Sequence[TradeSheet], path: Path, progress: Progress) -> None:
    """One sheet for each trade, with all its weeks."""
    builder, by_trade, titles = Builder(), defaultdict(list), {"history"}  # a name that Excel keeps for itself
    for sheet in sheets:
        by_trade[sheet.trade].append(sheet)
    for trade, weeks in by_trade.items():
        name = _NOT_IN_A_TITLE.sub(" ", trade)[:27].strip() or tr("Work pack")
        title = next(each for n in count(1) if (each := f"{name} {n}" if n > 1 else name).casefold() not in titles)
        titles.add(title.casefold())
        days = [day for week in weeks for day in week.days]
        whole = TradeSheet(trade, weeks[0].plant, weeks[0].first_day, weeks[-1].last_day, days)
        builder.put_sheet(title, [piece.encode() for piece in _sheet(project, whole, builder)])
    with replacing(path) as file:
        builder.write(file, progress)


def _pack_row(line: Line) -> PackRow:
    steps = (f"{number}. {step}" for number, step in enumerate(line.steps, 1))
    return PackRow(
        number=line.number,
        due=line.day,
        area=line.area or None,
        asset=line.asset or None,
        work="\n".join(filter(None, (line.work, ", ".join(line.flags), *steps))),
        spares=line.spares or None,
        isolation=line.isolation or None,
        planned=hours_words([line], in_minutes_below=0) or None,  # in the unit that the crew answers in
    )


def _sheet(project: Project, sheet: TradeSheet, builder: Builder) -> Iterator[str]:
    def texts(number: int, values: Sequence[str], style: Style, traits: str = "") -> str:
        return _row(number, [f' s="{builder.styles.index(style)}"{text_xml(text)}' for text in values], traits)

    rows, date_format = [vars(_pack_row(line)) for line in sheet.lines], date_format_of(project)
    columns = [column for column in PackRow.COLUMNS if column in TO_FILL_IN or any(row[column.name] for row in rows)]
    cells = [[row[column.name] for row in rows] for column in columns]
    widths = (f'<col min="{n}" max="{n}" width="{c.width + 2}" customWidth="1"/>' for n, c in enumerate(columns, 1))
    yield (
        f'<worksheet xmlns="{MAIN_NAMESPACE}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
        '<sheetViews><sheetView showGridLines="0" workbookViewId="0">'
        f'<pane ySplit="{_HEADER_ROW}" topLeftCell="A{_HEADER_ROW + 1}" activePane="bottomLeft" state="frozen"/>'
        f"</sheetView></sheetViews><cols>{''.join(widths)}</cols><sheetData>"
    )
    keys = [KEY_PREFIX + column.name + (f" {date_format}" if column is PackRow.day else "") for column in columns]
    yield texts(1, keys, Style("@"), ' hidden="1"')
    yield texts(2, [sheet.title], _TITLE, ' ht="26"')
    yield texts(3, ["  ·  ".join(filter(None, (sheet.plant, sheet.dates, sheet.load)))], Style("@"))
    yield texts(4, [tr("Fill in the yellow cells. Write a finding only where more work is needed.")], Style("@"))
    yield texts(_HEADER_ROW, [Formats.of(project).header(column) for column in columns], _HEADER, ' ht="32"')
    writers = [CellWriter(column, builder.styles, date_format, False, _style(column)) for column in columns]
    heights = row_heights(cells, [column.width for column in columns])
    for at, values in enumerate(zip(*cells, strict=True)):
        pairs = zip(writers, values, strict=True)
        tails = [f' s="{writer.column_style}"/>' if value is None else writer.xml(value) for writer, value in pairs]
        yield _row(_HEADER_ROW + 1 + at, tails, f' ht="{heights[at]}"' if at in heights else "")
    done = column_letters(columns.index(PackRow.done))
    yield (
        '</sheetData><dataValidations count="1"><dataValidation type="list" allowBlank="1" '
        f'sqref="{done}{_HEADER_ROW + 1}:{done}{_HEADER_ROW + len(rows)}">'
        f'<formula1>"{escape(tr("yes"))},{escape(tr("no"))}"</formula1></dataValidation></dataValidations>'
        '<pageMargins left="0.4" right="0.4" top="0.5" bottom="0.6" header="0.3" footer="0.3"/>'
        f'<pageSetup paperSize="{_PAPER_CODES[paper_of(project)]}" fitToHeight="0" orientation="landscape"/>'
        "</worksheet>"
    )


def _style(column: Column) -> Style:
    is_text = column.kind is Kind.TEXT and column not in (PackRow.done, PackRow.planned)
    fill = _PALE_YELLOW if column in TO_FILL_IN else ""
    return Style(wrap=True, boxed=True, fill=fill, align="general" if is_text else "center")


def _row(number: int, tails: Sequence[str], traits: str) -> str:
    cells = (f'<c r="{column_letters(index)}{number}"{tail}' for index, tail in enumerate(tails))
    return f'<row r="{number}"{traits}>{"".join(cells)}</row>'
