"""SpreadsheetML 2003 and HTML tables, which many systems save under an .xls name."""

import email
import email.policy
import io
import re
from contextlib import suppress
from datetime import datetime, timedelta
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, ParseError

from algorithms.progress import Progress
from domain.core.columns import Flagged
from domain.core.errors import InputError
from domain.importing.reading.sheet import Merge, RawCell, Sheet
from domain.text.translation import tr
from domain.workbook.limits import EXCEL_COLUMNS, EXCEL_ROWS, MAX_CELLS

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_DECLARATION = re.compile(r"\s*<\?xml[^>]*\?>")
_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[0-9a-fA-F]+);)")
_DAY_ZERO = datetime(1899, 12, 31)
_CHUNK = 1 << 18


class _Grid:
    """Cells placed at given positions, within the limits."""

    def __init__(self, file_name: str) -> None:
        self.file_name = file_name
        self.rows: list[list[RawCell]] = []
        self.merges: list[Merge] = []
        self._width = 0

    def put(self, row: int, column: int, value: RawCell, down: int = 0, across: int = 0) -> None:
        if value == "":
            return
        self._width = max(self._width, column + 1)
        if not (0 <= row < EXCEL_ROWS and 0 <= column < EXCEL_COLUMNS) or (row + 1) * self._width > MAX_CELLS:
            raise InputError(
                tr(
                    "{file} has a value in row {row:,}, column {column:,}: past the limits",
                    file=self.file_name,
                    row=row + 1,
                    column=column + 1,
                )
            )
        self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        self.rows[row].extend([""] * (column + 1 - len(self.rows[row])))
        self.rows[row][column] = value
        if down or across:
            self.merges.append((row, column, row + down, min(column + across, EXCEL_COLUMNS)))


def read_spreadsheet_ml(text: str, name: str, progress: Progress) -> list[Sheet]:
    from defusedxml.ElementTree import iterparse

    # The text is already decoded, and exporters often forget to escape an ampersand.
    stream = io.StringIO(_BARE_AMPERSAND.sub("&amp;", _DECLARATION.sub("", text, count=1)))
    sheets, grid, row = [], _Grid(name), -1
    try:
        for _, element in iterparse(stream):
            if element.tag == f"{_SS}Row":
                row = _number(element, "Index", row + 2) - 1
                _read_row(element, row, grid)
                element.clear()
                progress.check()
            elif element.tag == f"{_SS}Worksheet":
                hidden = "Hidden" in (element.findtext(".//{*}Visible") or "")
                sheets.append(Sheet(_attribute(element, "Name") or "Sheet", grid.rows, grid.merges, hidden))
                grid, row = _Grid(name), -1
    except (ParseError, ValueError) as error:
        raise InputError(tr("{name} is damaged or cut short ({error})", name=name, error=error)) from None
    return sheets


def _attribute(element: Element, name: str) -> str | None:
    return element.get(_SS + name) or element.get(name)


def _number(element: Element, name: str, default: int = 0) -> int:
    return int(_attribute(element, name) or default)


def _read_row(element: Element, row: int, grid: _Grid) -> None:
    column = 0
    for cell in element.iterfind(f"{_SS}Cell"):
        column = _number(cell, "Index", column + 1) - 1
        across = _number(cell, "MergeAcross")
        grid.put(row, column, _value(cell), _number(cell, "MergeDown"), across)
        column += 1 + across


def _value(cell: Element) -> RawCell:
    data = cell.find(f"{_SS}Data")
    if data is None:
        formula = _attribute(cell, "Formula")
        return Flagged(formula, tr("the formula {formula} has no stored result", formula=formula)) if formula else ""
    text, kind = "".join(data.itertext()), _attribute(data, "Type")
    if kind == "Error":
        return Flagged(text, tr("the cell holds the error {text}", text=text))
    with suppress(ValueError):
        if kind == "Number":
            return float(text)
        if kind == "Boolean":
            return bool(int(text))
        if kind == "DateTime":
            moment = datetime.fromisoformat(text)
            return moment if moment.year > 1900 else max(moment - _DAY_ZERO, timedelta())
    return text


class _OpenTable:
    def __init__(self, file_name: str) -> None:
        self.grid = _Grid(file_name)
        self.row, self.column = -1, 0
        self.covered_until: dict[int, int] = {}  # the last row that a cell above spans, by column
        self.cell: list[str] | None = None
        self.spans = (0, 0)

    def close_cell(self) -> None:
        if self.cell is None:
            return
        while self.covered_until.get(self.column, -1) >= self.row:
            self.column += 1
        lines = (" ".join(line.split()) for line in "".join(self.cell).split("\0"))
        down, across = self.spans
        self.grid.put(self.row, self.column, "\n".join(filter(None, lines)), down, across)
        self.covered_until.update(dict.fromkeys(range(self.column, self.column + across + 1), self.row + down))
        self.column, self.cell = self.column + across + 1, None


class _TableParser(HTMLParser):
    def __init__(self, file_name: str) -> None:
        super().__init__()
        self.file_name = file_name
        self.grids: list[_Grid] = []
        self.open: list[_OpenTable] = []
        self._unshown = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unshown = tag in ("style", "script")
        if tag == "table":
            self.open.append(_OpenTable(self.file_name))
            self.grids.append(self.open[-1].grid)
        elif self.open and tag in ("tr", "td", "th"):
            table = self.open[-1]
            table.close_cell()
            if tag == "tr" or table.row < 0:
                table.row, table.column = table.row + 1, 0
            if tag != "tr":
                down, across = ((dict(attrs).get(span) or "").strip() for span in ("rowspan", "colspan"))
                table.cell, table.spans = [], (_span(down), _span(across))
        elif tag in ("br", "p", "div", "li"):
            self.handle_data("\0")

    def handle_endtag(self, tag: str) -> None:
        self._unshown = False
        if self.open and tag in ("td", "th", "tr", "table"):
            self.open[-1].close_cell()
            if tag == "table":
                self.open.pop()

    def handle_data(self, data: str) -> None:
        if self.open and not self._unshown and (cell := self.open[-1].cell) is not None:
            cell.append(data)


def _span(text: str) -> int:
    return min(max(int(text), 1), EXCEL_COLUMNS) - 1 if text.isdecimal() else 0


def read_html(text: str, name: str, progress: Progress) -> list[Sheet]:
    parser = _TableParser(name)
    for start in range(0, len(text), _CHUNK):
        progress.check()
        progress.report(start / len(text), tr("Reading the rows"))
        parser.feed(text[start : start + _CHUNK])
    parser.close()
    if parser.open and not re.search(r"</(tr|body|html)\s*>\s*$", text[-200:], re.I):
        raise InputError(tr("{name} is cut short: its table does not end", name=name))
    grids = [grid for grid in parser.grids if grid.rows]
    if not grids:
        raise InputError(
            tr("{name} is a web page that holds no table. Open it in a spreadsheet and save it as xlsx", name=name)
        )
    return [Sheet(f"Table {n}" if len(grids) > 1 else "", grid.rows, grid.merges) for n, grid in enumerate(grids, 1)]


def html_of_archive(data: bytes) -> str:
    """The pages inside an MHTML file, which is what SAP calls a spreadsheet export."""
    parts = email.message_from_bytes(data, policy=email.policy.default).walk()
    pages = [(part.get_payload(decode=True), part) for part in parts if part.get_content_type() == "text/html"]
    texts = []
    for page, part in pages:
        if isinstance(page, bytes):
            try:
                texts.append(page.decode("utf-8"))
            except UnicodeDecodeError:
                texts.append(part.get_content())
    return "".join(texts)
