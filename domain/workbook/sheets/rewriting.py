"""Writing a changed table into a sheet that someone has worked on in a spreadsheet program, keeping their work."""

import re
from collections.abc import Iterator
from dataclasses import replace
from html import escape
from typing import Any

from algorithms.progress import Progress
from domain.core.table import Table, column_letters
from domain.text.translation import tr
from domain.text.wording import name_some
from domain.workbook.sheets.additions import KeptCell, read_additions
from domain.workbook.sheets.movement import column_layout, moved_formula, source_rows
from domain.workbook.sheets.reading import Sheet
from domain.workbook.sheets.writing import BLOCK_ROWS, Look, cell_writer, dimension_xml
from domain.workbook.xlsx.builder import Builder
from domain.workbook.xlsx.cells import text_xml
from domain.workbook.xlsx.package import elements
from domain.workbook.xlsx.styles import HEADER

_MERGED = re.compile(r"""<mergeCell\s[^>]*?(\d+)["']\s*/>""")
_LEGACY_DRAWING = re.compile(r"""<legacyDrawing\s[^>]*?:id=["']([^"']+)""")
_SHAPE = re.compile(rb"<(\w+):shape\s(?:[^>]*/>|.*?</\1:shape>)", re.S)
_NOTE = re.compile(rb"""ObjectType=["']Note["']""")
_FILTER_END = re.compile(r"""(<autoFilter\s[^>]*?ref=["'][A-Z]+\d+:[A-Z]+)\d+""")


class Rewriter:
    """`losses` names what cannot be kept."""

    def __init__(self, sheet: Sheet, table: Table, builder: Builder, look: Look, progress: Progress) -> None:
        self.losses: list[str] = []
        self._sheet, self._table, self._builder, self._progress = sheet, table, builder, progress
        self._old = read_additions(builder.base, sheet, progress)
        self._first = sheet.header_row + 1
        layout = column_layout(sheet, table)
        self._columns = {index: table.column(name) for index, name in enumerate(layout) if name}
        self._headers = {index: column.header(look.currency) for index, column in self._columns.items()}
        self._writers = {index: cell_writer(column, builder, look) for index, column in self._columns.items()}
        self._was = {index: sheet.table.cells(name) for index, name in enumerate(sheet.layout) if name}
        self._header_style = builder.styles.index(HEADER)
        self._sources = source_rows(sheet.table, table)
        self._waiting = self._formulas_below()
        if self._sources[: len(sheet.table)] != list(range(len(sheet.table))):
            self._move_formulas()
            self._drop_notes()
            self._drop(tr("its hyperlinks, since rows have moved"), "hyperlinks")
        self._fit_ranges()

    def _lose(self, what: str) -> None:
        self.losses.append(tr("Sheet {title}: {what}", title=self._sheet.title, what=what))

    def _formulas_below(self) -> dict[int, dict[int, KeptCell]]:
        """Those filled down past the last row, which show nothing until a row is added. They stay where they are."""
        typed = {index for index, column in self._columns.items() if index in self._was and not column.compute}
        found: dict[int, dict[int, KeptCell]] = {}
        for (row, index), cell in self._old.cells.items():
            if row >= self._first + len(self._sheet.table) and index in typed:
                found.setdefault(row - self._first, {})[index] = cell
        return found

    def _move_formulas(self) -> None:
        targets = {source: row for row, source in enumerate(self._sources)}
        lost = []
        for (row, index), cell in list(self._old.cells.items()):
            target = targets.get(row - self._first)
            if not cell.formula or target is None:
                continue
            formula = moved_formula(cell.formula, row + 1, self._first + target + 1, self._first)
            if formula is None or "ref=" in cell.formula_attributes:
                lost.append(f"{column_letters(index)}{row + 1}")
                del self._old.cells[row, index]
                self._old.styles[row] = tuple(
                    None if at == index else s for at, s in enumerate(self._old.styles.get(row, ()))
                )
            else:
                self._old.cells[row, index] = replace(cell, formula=formula)
        if lost:
            self._lose(tr("the formulas in {cells}, since rows have moved (their values stay)", cells=name_some(lost)))

    def _drop_notes(self) -> None:
        """Notes share their drawing with the sheet's buttons, tick boxes and embedded objects, which stay."""
        base = self._builder.base
        part = base.sheets[self._sheet.title]
        link = _LEGACY_DRAWING.search(self._old.tail)
        drawing = next((each.part for each in base.links(part) if link and each.id == link[1]), None)
        shapes = base.read(drawing) if drawing in base.sizes else b""
        others = _SHAPE.sub(lambda shape: b"" if _NOTE.search(shape[0]) else shape[0], shapes)
        if not drawing or not _SHAPE.search(others):
            self._drop(
                tr("its cell notes, since rows have moved"),
                "legacyDrawing",
                "comments",
                "threadedComment",
                "vmlDrawing",
            )
            return
        self._builder.put_part(drawing, others)
        if base.linked(part, "comments"):
            self._builder.unlink(part, "comments", "threadedComment")
            self._lose(tr("its cell notes, since rows have moved"))
        self._lose(tr("the match of its buttons and tick boxes with their rows: they stay put, and rows have moved"))

    def _drop(self, what: str, element: str, *link_kinds: str) -> None:
        self._old.tail, found = re.subn(rf"<{element}\b(?:[^>]*/>|.*?</{element}>)", "", self._old.tail, flags=re.S)
        if found:
            self._builder.unlink(self._builder.base.sheets[self._sheet.title], *link_kinds, unless_in=self._old.tail)
            self._lose(what)

    def _fit_ranges(self) -> None:
        """Make filters and Excel's own tables cover the rows that there are now."""
        last = self._first + max(1, len(self._table))
        extent = dimension_xml(max(self._columns) + 1, max(last, self._first + max(self._waiting, default=0) + 1))
        self._old.head = re.sub(r"<dimension\b[^>]*/>", extent, self._old.head)
        self._old.tail = _FILTER_END.sub(rf"\g<1>{last}", self._old.tail)
        if any(int(row) > self._first for row in _MERGED.findall(self._old.tail)):
            self._drop(tr("its merged cells, since they would hide values"), "mergeCells")
        ours = self._sheet.excel_table
        if ours and ours.total_row:
            self._lose(tr("the total row of its Excel table, which you can turn on again under Table Design"))
        if any(header and self._headers.get(index) != header for index, header in enumerate(self._sheet.headers)):
            self._drop(tr("its format as an Excel table, since headers have changed"), "tableParts", "table")
        elif ours:
            document = self._builder.document(ours.part)
            for element in (*elements(document, "table"), *elements(document, "autoFilter")):
                element.setAttribute("ref", re.sub(r"\d+$", str(last), element.getAttribute("ref")))
                if element.hasAttribute("totalsRowCount"):
                    element.removeAttribute("totalsRowCount")

    def chunks(self) -> Iterator[bytes]:
        yield f"{self._old.head}<sheetData>{self._top_rows()}".encode()
        columns = [(index, column_letters(index), self._table.cells(c.name)) for index, c in self._columns.items()]
        for start in range(0, len(self._table), BLOCK_ROWS):
            self._progress.report(start / len(self._table), tr("Writing {title}", title=self._sheet.title))
            pieces = []
            for row, source in enumerate(self._sources[start : start + BLOCK_ROWS], start):
                number = self._first + row + 1
                attributes = "" if source is None else self._old.row_attributes.get(self._first + source, "")
                pieces.append(f'<row r="{number}"{attributes}>')
                waiting = self._waiting.get(row, ()) if source is None else ()
                for index, letters, cells in columns:
                    if index in waiting and cells[row] is None:
                        pieces.append(f'<c r="{letters}{number}"{_kept_xml(self._waiting[row][index])}')
                    elif xml := self._cell(source, index, cells[row]):
                        pieces.append(f'<c r="{letters}{number}"{xml}')
                pieces.append("</row>")
            yield "".join(pieces).encode()
        for row, waiting_cells in self._waiting.items():
            if row >= len(self._table):
                yield self._row_xml(self._first + row, {i: _kept_xml(c) for i, c in waiting_cells.items()}).encode()
        yield f"</sheetData>{self._old.tail}".encode()

    def _top_rows(self) -> str:
        """Any titles above the table as they were, then its header."""
        rows = []
        for row in range(self._first):
            cells = {index: _kept_xml(cell) for (at, index), cell in self._old.cells.items() if at == row}
            if row == self._sheet.header_row:
                was = dict(enumerate(self._sheet.headers))
                cells = {
                    index: cells[index] if index in cells and was.get(index) == header else self._header_xml(index)
                    for index, header in self._headers.items()
                }
            rows.append(self._row_xml(row, cells))
        return "".join(rows)

    def _header_xml(self, index: int) -> str:
        style = self._style(self._sheet.header_row, index) or self._header_style
        return f' s="{style}"{text_xml(self._headers[index])}'

    def _row_xml(self, row: int, cells: dict[int, str]) -> str:
        xml = "".join(f'<c r="{column_letters(index)}{row + 1}"{cells[index]}' for index in sorted(cells))
        return f'<row r="{row + 1}"{self._old.row_attributes.get(row, "")}>{xml}</row>'

    def _style(self, row: int, index: int) -> int | None:
        styles = self._old.styles.get(row, ())
        return styles[index] if index < len(styles) else None

    def _cell(self, source: int | None, index: int, value: Any) -> str:
        if source is None or index not in self._was:
            return self._writers[index].xml(value)
        was, kept = self._was[index][source], self._old.cells.get((self._first + source, index))
        if kept and was == value and isinstance(was, bool) == isinstance(value, bool):
            return _kept_xml(kept)
        # A style carries a number format, which decides whether a number reads back as a date.
        style_suits = value is None or isinstance(value, str) or (type(was) is type(value) and not kept)
        return self._writers[index].xml(value, self._style(self._first + source, index) if style_suits else None)


def _kept_xml(cell: KeptCell) -> str:
    text = escape(cell.formula, quote=False)
    formula = f"<f{cell.formula_attributes}>{text}</f>" if text or cell.formula_attributes else ""
    return f"{cell.attributes}>{formula}{cell.content}</c>"
