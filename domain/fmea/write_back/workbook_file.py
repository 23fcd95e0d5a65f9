"""Changing an xlsx file. Pictures, styles and all else stay, and whatever points at a row follows it."""

import io
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from xml.dom.minidom import Document

from python_calamine import CalamineError, CalamineWorkbook

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.fmea.write_back.changes import Original, Place, SheetChanges
from domain.fmea.write_back.references import Area, Shift, inputs_of, moved_formula, repointed
from domain.fmea.write_back.sheet_xml import SheetXml, remove, set_text, text_of
from domain.text.translation import tr
from domain.workbook.xlsx.builder import Builder
from domain.workbook.xlsx.package import Package, elements

_FORMULAS = ("f", "formula", "formula1", "formula2", "definedName")
_RANGES = ("ref", "sqref")


class WorkbookFile:
    def __init__(self, data: bytes, name: str) -> None:
        self._package = Package(data, name)
        self._builder = Builder(self._package)
        self._sheets: dict[str, SheetXml] = {}
        self._changes: dict[str, SheetChanges] = {}

    def _sheet(self, title: str) -> SheetXml:
        if title not in self._sheets:
            self._sheets[title] = SheetXml(self._builder, title)
        return self._sheets[title]

    def original(self, sheet: str | None) -> Original:
        package = self._package
        if sheet is None or sheet not in package.sheets:
            raise InputError(tr("{name} has no sheet “{sheet}”.", name=package.name, sheet=sheet))
        try:
            rows = CalamineWorkbook.from_filelike(io.BytesIO(package.data)).get_sheet_by_name(sheet)
        except CalamineError:
            raise package.damaged() from None
        merged = frozenset(self._sheet(sheet).merged_tops())
        name = tr("{name}, sheet {sheet}", name=package.name, sheet=sheet)
        return Original(name, rows.to_python(skip_empty_area=False), merged)

    def apply(self, sheet: str | None, changes: SheetChanges) -> None:
        self._changes[sheet or ""] = changes

    def data(self) -> bytes:
        shifts = {
            title: Shift(sorted(row.place for row in changes.rows if row.is_new), sorted(changes.deleted))
            for title, changes in self._changes.items()
        }
        moving = {title: shift for title, shift in shifts.items() if shift.added_after or shift.deleted}
        for title, part in self._package.sheets.items():
            if any(f"{name}!".encode() in self._package.read(part).replace(b"'!", b"!") for name in self._changes):
                self._sheet(title)
        with ExitStack() as stack:
            for title, changes in self._changes.items():
                if title in moving or self._sheet(title).is_parted_by(changes):
                    stack.enter_context(_following_merges(self._sheet(title)))
            if moving:
                self._move(moving)
            for title, changes in self._changes.items():
                self._sheet(title).apply(changes, shifts[title])
        self._forget_stale_results({title for title, shift in moving.items() if shift.deleted})
        self._builder.recalculate_on_opening()
        file = io.BytesIO()
        self._builder.write(file, Progress())
        return file.getvalue()

    def _move(self, shifts: dict[str, Shift]) -> None:
        package, document = self._package, self._builder.document
        _move_formulas(document(package.workbook_part), "", shifts)
        for title, part in package.sheets.items():
            if title in self._sheets:
                _move_formulas(self._sheets[title].document, title, shifts)
            for link in package.links(part):
                if link.kind == "drawing":
                    for chart in (each.part for each in package.links(link.part) if each.kind == "chart"):
                        _move_formulas(document(chart), title, shifts)
                if title in shifts and link.kind in ("drawing", "table", "comments", "threadedComment"):
                    _move_ranges(document(link.part), shifts[title])
        for title, shift in shifts.items():
            _move_ranges(self._sheet(title).document, shift)
            self._sheet(title).move_rows(shift)

    def _forget_stale_results(self, shortened: set[str]) -> None:
        """A formula without a stored result is worked out on opening, by any program."""
        sheets = self._sheets

        def is_stale(title: str, area: Area | None) -> bool:
            if area is None or (title in shortened and len(area.rows) != 1):
                return True
            changed = sheets[title].changed if title in sheets else ()
            if len(area.rows) * len(area.columns) < len(changed):
                return any((row, column) in changed for row in area.rows for column in area.columns)
            return any(row in area.rows and column in area.columns for row, column in changed)

        inputs = cache(lambda formula, title: list(inputs_of(formula, title)))
        waiting = [(sheet, *found) for sheet in sheets.values() for found in sheet.formulas()]
        waiting = [entry for entry in waiting if entry[1] not in entry[0].settled]
        while stale := [
            (sheet, place, cell, formula)
            for sheet, place, cell, formula in waiting
            if "#REF!" in text_of(formula) or any(is_stale(*read) for read in inputs(text_of(formula), sheet.title))
        ]:
            for sheet, place, cell, _ in stale:
                sheet.changed.add(place)
                for result in elements(cell, "v"):
                    remove(result)
                if cell.hasAttribute("t"):
                    cell.removeAttribute("t")
            waiting = [entry for entry in waiting if entry[1] not in entry[0].changed]


@contextmanager
def _following_merges(sheet: SheetXml) -> Iterator[None]:
    """A row's formula that reads a merged cell, as an RPN reads its S, goes on reading the one that spans its row."""

    def repoint(row_for: Callable[[Mapping[Place, int], int, int, int], int | None]) -> None:
        tops = sheet.merged_tops()
        for (own, _), _, formula in sheet.formulas():
            set_text(formula, repointed(text_of(formula), partial(row_for, tops, own)))

    repoint(lambda tops, own, row, column: own if tops.get((own, column)) == row else None)
    yield
    repoint(lambda tops, own, row, column: tops.get((own, column)) if row == own else None)


def _move_formulas(document: Document, home: str, shifts: dict[str, Shift]) -> None:
    for element in (found for name in _FORMULAS for found in elements(document, name)):
        if formula := text_of(element):
            set_text(element, moved_formula(formula, home, shifts))


def _move_ranges(document: Document, shift: Shift) -> None:
    """Filters, rules, tables, notes, page breaks and the corners of pictures."""

    def moved(ranges: str) -> str:
        return " ".join(filter(None, map(shift.moved, ranges.split())))

    for element in elements(document, "*"):
        parent = getattr(element.parentNode, "localName", "")
        for name in filter(element.hasAttribute, _RANGES):
            if ranges := moved(element.getAttribute(name)):
                element.setAttribute(name, ranges)
            else:
                remove(element)
        if element.localName == "sqref":
            set_text(element, moved(text_of(element)) or text_of(element))
        elif element.localName == "row" and parent in ("from", "to"):
            set_text(element, str(shift.row(int(text_of(element)))))
        elif element.localName == "brk" and parent == "rowBreaks":
            element.setAttribute("id", str(shift.row(int(element.getAttribute("id")))))
