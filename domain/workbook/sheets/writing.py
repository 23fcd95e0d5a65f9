"""A table as the XML of a new sheet: plain headers, a frozen header row, widths and drop-downs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from algorithms.progress import Progress
from domain.core.columns import Column, Kind
from domain.core.errors import InputError
from domain.core.table import Table, column_letters
from domain.core.values import MAX_CELL_CHARACTERS, is_too_long, plain_text
from domain.text.translation import tr
from domain.workbook.limits import EXCEL_COLUMNS, EXCEL_ROWS, MAX_ROWS
from domain.workbook.sheets.looks import HEADER_POINTS, body_style, column_width, header_style, row_heights
from domain.workbook.xlsx.builder import MAIN_NAMESPACE, Builder
from domain.workbook.xlsx.cells import CellWriter, text_xml

# Any other program drops this comment when it saves, so a sheet that has it holds nothing of the user's making.
UNTOUCHED = "<!--as Millwright wrote it-->"
BLOCK_ROWS = 1000
_LONGEST_LIST = 255  # Excel's limit on the choices of a drop-down
_FROZEN_HEADER = (
    '<sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
)


@dataclass(frozen=True)
class Look:
    currency: str = ""
    date_format: str = "yyyy-mm-dd"


def cell_writer(column: Column, builder: Builder, look: Look) -> CellWriter:
    return CellWriter(column, builder.styles, look.date_format, builder.base.counts_from_1904, body_style(column))


def dimension_xml(columns: int, rows: int) -> str:
    return f'<dimension ref="A1:{column_letters(columns - 1)}{rows}"/>'


def check_fits(table: Table) -> None:
    if len(table) > MAX_ROWS:
        raise InputError(
            tr(
                "{title} has {count:,} rows, past the limit of {max_rows:,}",
                title=table.spec.title,
                count=len(table),
                max_rows=MAX_ROWS,
            )
        )
    if len(table.columns) > EXCEL_COLUMNS:
        raise InputError(
            tr(
                "{title} has more than Excel's {excel_columns:,} columns",
                title=table.spec.title,
                excel_columns=EXCEL_COLUMNS,
            )
        )
    for column in table.columns:
        cells = table.cells(column.name)
        rows = range(len(cells)) if column.kind in (Kind.TEXT, Kind.ANY) else ()
        long = [row for row in rows if type(cells[row]) is str and is_too_long(cells[row])]
        long += [row for row in cells.flagged_rows if is_too_long(plain_text(cells[row]))]
        if long:
            raise InputError(
                tr(
                    "a cell holds at most {max_cell_characters:,} characters, and an emoji counts as two",
                    max_cell_characters=MAX_CELL_CHARACTERS,
                ),
                table.place(long[0], column.name),
            )


def new_sheet(table: Table, builder: Builder, look: Look, progress: Progress) -> Iterator[bytes]:
    writers = [cell_writer(column, builder, look) for column in table.columns]
    widths = [column_width(c, c.header(look.currency), table.cells(c.name)) for c in table.columns]
    extent = dimension_xml(len(table.columns), len(table) + 1)
    opening = (
        f"{extent}{_FROZEN_HEADER}{_widths_xml(table, writers, widths)}<sheetData>{_header_xml(table, builder, look)}"
    )

    # Not a generator itself, since the styles must all be known before any part is written.
    def chunks() -> Iterator[bytes]:
        yield f'<worksheet xmlns="{MAIN_NAMESPACE}">{UNTOUCHED}{opening}'.encode()
        yield from _body_xml(table, writers, widths, progress)
        yield f"</sheetData>{_validations_xml(table.columns)}</worksheet>".encode()

    return chunks()


def _widths_xml(table: Table, writers: Sequence[CellWriter], widths: Sequence[int]) -> str:
    """With each column's style, so that cells typed below the table get it too."""
    entries = []
    for number, (column, writer, width) in enumerate(zip(table.columns, writers, widths, strict=True), 1):
        style = "" if column.compute else f' style="{writer.column_style}"'
        entries.append(f'<col min="{number}" max="{number}" width="{width}"{style} customWidth="1"/>')
    return f"<cols>{''.join(entries)}</cols>"


def _header_xml(table: Table, builder: Builder, look: Look) -> str:
    styles = [builder.styles.index(header_style(column)) for column in table.columns]
    cells = (
        f'<c r="{column_letters(index)}1" s="{styles[index]}"{text_xml(column.header(look.currency))}'
        for index, column in enumerate(table.columns)
    )
    return f'<row r="1" ht="{HEADER_POINTS}">{"".join(cells)}</row>'


def _body_xml(
    table: Table, writers: Sequence[CellWriter], widths: Sequence[int], progress: Progress
) -> Iterator[bytes]:
    for start in range(0, len(table), BLOCK_ROWS):
        progress.report(start / len(table), tr("Writing {title}", title=table.spec.title))
        numbers = [str(row + 2) for row in range(start, min(start + BLOCK_ROWS, len(table)))]
        block = [table.cells(column.name)[start : start + BLOCK_ROWS] for column in table.columns]
        pieces = [[f'<row r="{number}">' for number in numbers]]
        for row, height in row_heights(block, widths).items():
            pieces[0][row] = f'<row r="{numbers[row]}" ht="{height}">'
        for index, (values, writer) in enumerate(zip(block, writers, strict=True)):
            pieces.append(_column_xml(column_letters(index), numbers, values, writer))
        pieces.append(["</row>"] * len(numbers))
        yield "".join(map("".join, zip(*pieces, strict=True))).encode()


def _column_xml(letters: str, numbers: list[str], values: Sequence[Any], writer: CellWriter) -> list[str]:
    contents = ["" if value is None else writer.xml(value) for value in values]
    return [f'<c r="{letters}{number}"{xml}' if xml else "" for number, xml in zip(numbers, contents, strict=True)]


def _validations_xml(columns: Sequence[Column]) -> str:
    rules = []
    for index, column in enumerate(columns):
        if rule := _validation(column):
            cells = f"{column_letters(index)}2:{column_letters(index)}{EXCEL_ROWS}"
            rules.append(f'<dataValidation allowBlank="1" showErrorMessage="1" sqref="{cells}" {rule}</dataValidation>')
    return f'<dataValidations count="{len(rules)}">{"".join(rules)}</dataValidations>' if rules else ""


def _validation(column: Column) -> str:
    if column.compute:
        return ""
    choices = ("TRUE", "FALSE") if column.kind is Kind.BOOLEAN else column.choices
    listed = ",".join(choices)
    if choices and len(listed) <= _LONGEST_LIST and listed.count(",") < len(choices) and '"' not in listed:
        return f'type="list"><formula1>"{escape(listed, quote=False)}"</formula1>'
    if not column.is_numeric:
        return ""
    kind = 'type="whole"' if column.kind is Kind.INTEGER else 'type="decimal"'
    if column.minimum is not None and column.maximum is not None:
        return f"{kind}><formula1>{column.minimum}</formula1><formula2>{column.maximum}</formula2>"
    for operator, bound in (("greaterThanOrEqual", column.minimum), ("greaterThan", column.above)):
        if bound is not None:
            return f'{kind} operator="{operator}"><formula1>{bound}</formula1>'
    return ""
