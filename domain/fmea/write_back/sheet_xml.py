"""One sheet of a workbook, changed in place so that all that is not touched stays as it is."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from xml.dom.minidom import Document, Element

from defusedxml.minidom import parseString
from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, to_excel

from domain.core.table import column_letters
from domain.core.values import plain_text
from domain.fmea.write_back.changes import Place, RowChange, SheetChanges
from domain.fmea.write_back.references import Area, Shift
from domain.workbook.xlsx.builder import Builder
from domain.workbook.xlsx.cells import text_xml
from domain.workbook.xlsx.package import elements

_GENERAL, _SHORT_DATE = "0", "14"


def text_of(element: Element) -> str:
    return "".join(getattr(node, "data", "") for node in element.childNodes)


def set_text(element: Element, text: str) -> None:
    assert element.ownerDocument
    _empty(element)
    element.appendChild(element.ownerDocument.createTextNode(text))


def remove(element: Element) -> None:
    """A list that is left empty goes too, as Excel requires."""
    if isinstance(parent := element.parentNode, Element):
        parent.removeChild(element)
        left = [node for node in parent.childNodes if isinstance(node, Element)]
        if parent.hasAttribute("count"):
            parent.setAttribute("count", str(len(left)))
        if not left and parent.localName in ("mergeCells", "dataValidations", "hyperlinks"):
            remove(parent)


def _empty(element: Element) -> None:
    while element.firstChild:
        element.removeChild(element.firstChild)


def _add(parent: Element, name: str, before: Element | None = None) -> Element:
    assert parent.ownerDocument
    child = parent.ownerDocument.createElementNS(
        parent.namespaceURI, f"{parent.prefix}:{name}" if parent.prefix else name
    )
    parent.insertBefore(child, before)
    return child


def _address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def _translated(formula: str, origin: Place, target: Place) -> str:
    try:
        return str(Translator(f"={formula}", _address(*origin)).translate_formula(_address(*target)))[1:]
    except TranslatorError:
        return "#REF!"


class SheetXml:
    def __init__(self, builder: Builder, title: str) -> None:
        self._builder, self.title = builder, title
        self.document: Document = builder.document(builder.base.sheets[title])
        self._data = elements(self.document, "sheetData")[0]
        self.changed: set[Place] = set()
        self.settled: set[Place] = set()  # formulas whose new result is known
        self.rows: dict[int, Element] = {}
        self.cells = defaultdict[int, dict[int, Element]](dict)
        row = -1
        for line in elements(self._data, "row"):
            row, column = int(line.getAttribute("r") or row + 2) - 1, -1
            self.rows[row] = line
            for cell in elements(line, "c"):
                column = coordinate_to_tuple(cell.getAttribute("r"))[1] - 1 if cell.hasAttribute("r") else column + 1
                self.cells[row][column] = cell
        self.merges = [Area.of(merge.getAttribute("ref")) for merge in elements(self.document, "mergeCell")]
        self._unshare_formulas()

    def formulas(self) -> Iterator[tuple[Place, Element, Element]]:
        for row, cells in self.cells.items():
            yield from (((row, n), cell, formula) for n, cell in cells.items() for formula in elements(cell, "f"))

    def merged_tops(self) -> dict[Place, int]:
        """For each cell that continues a merged one above it, the row of that."""
        return {(row, merge.columns[0]): merge.rows[0] for merge in self.merges for row in merge.rows[1:]}

    def is_parted_by(self, changes: SheetChanges) -> bool:
        return not self.merged_tops().keys().isdisjoint((row.place, c) for row in changes.rows for c in row.parted)

    def _unshare_formulas(self) -> None:
        """Excel writes a filled-down formula once, in a cell that may be about to go."""
        shared = [(place, f) for place, _, f in self.formulas() if f.getAttribute("t") == "shared"]
        first = {f.getAttribute("si"): (text_of(f), place) for place, f in shared if text_of(f)}
        for place, formula in shared:
            if formula.getAttribute("si") in first:
                set_text(formula, _translated(*first[formula.getAttribute("si")], place))
                for name in filter(formula.hasAttribute, ("t", "si", "ref")):
                    formula.removeAttribute(name)

    def move_rows(self, shift: Shift) -> None:
        for row in shift.deleted:
            if row in self.rows:
                self._data.removeChild(self.rows.pop(row))
            self.cells.pop(row, None)
        self.rows = {shift.row(row): line for row, line in self.rows.items()}
        self.cells = defaultdict(dict, {shift.row(row): cells for row, cells in self.cells.items()})
        for row, line in self.rows.items():
            line.setAttribute("r", str(row + 1))
            for column, cell in self.cells[row].items():
                cell.setAttribute("r", _address(row, column))
        ends = ((m, shift.row(m.rows[0]), shift.row(m.rows[-1]) - shift.is_deleted(m.rows[-1])) for m in self.merges)
        self.merges = [Area(range(top, bottom + 1), merge.columns) for merge, top, bottom in ends if bottom >= top]

    def apply(self, changes: SheetChanges, shift: Shift) -> None:
        """Once the rows have been moved."""
        added, columns = defaultdict[int, int](int), range(min(changes.columns), max(changes.columns) + 1)
        for change in changes.rows:
            row = shift.row(change.place)
            if change.is_new:
                added[row] += 1
                self._add_row(row + added[row], row, columns)
                row += added[row]
            self._merge(row, change)
            for column, value in change.values.items():
                self._write(row, column, value)
            for column, (before, now) in change.products.items():
                self._write_product(row, column, before, now)
        self._write_merges()

    def _add_row(self, row: int, model: int, columns: range) -> None:
        """With the look and the formulas of the row that it follows."""
        later = min((other for other in self.rows if other > row), default=None)
        line = self.rows[row] = _add(self._data, "row", None if later is None else self.rows[later])
        line.setAttribute("r", str(row + 1))
        for name in filter(self.rows[model].hasAttribute, ("ht", "customHeight", "s", "customFormat")):
            line.setAttribute(name, self.rows[model].getAttribute(name))
        for column in columns:
            merge = self._merge_at(model, column)
            source = merge.rows[0] if merge else model
            if (old := self.cells[source].get(column)) is not None:
                cell = self._cell(row, column)
                if old.hasAttribute("s"):
                    cell.setAttribute("s", old.getAttribute("s"))
                for formula in elements(old, "f"):
                    set_text(_add(cell, "f"), _translated(text_of(formula), (source, column), (row, column)))
            if merge and column == merge.columns[0] and len(merge.columns) > 1 and not self._merge_at(row, column):
                self.merges.append(Area(range(row, row + 1), merge.columns))
            self.changed.add((row, column))

    def _merge_at(self, row: int, column: int) -> Area | None:
        return next((merge for merge in self.merges if row in merge.rows and column in merge.columns), None)

    def _merge(self, row: int, change: RowChange) -> None:
        for column in change.parted:
            if (merge := self._merge_at(row, column)) and row > merge.rows[0]:
                self.merges.remove(merge)
                self.merges += [
                    Area(rows, merge.columns) for rows in (range(merge.rows[0], row), range(row, merge.rows.stop))
                ]
                if (top := self.cells[merge.rows[0]].get(column)) is not None and top.hasAttribute("s"):
                    self._cell(row, column).setAttribute("s", top.getAttribute("s"))
        for column in change.joined:
            above, own = self._merge_at(row - 1, column), self._merge_at(row, column)
            self.merges = [merge for merge in self.merges if merge not in (above, own)]
            above = above or Area(range(row - 1, row), range(column, column + 1))
            self.merges.append(Area(range(above.rows[0], max(row + 1, above.rows.stop)), above.columns))
            _empty(self._cell(row, column))

    def _write_merges(self) -> None:
        for holder in elements(self.document, "mergeCells"):
            _empty(holder)
            merges = [merge for merge in self.merges if len(merge.rows) * len(merge.columns) > 1]
            for merge in merges:
                corners = (_address(merge.rows[end], merge.columns[end]) for end in (0, -1))
                _add(holder, "mergeCell").setAttribute("ref", ":".join(corners))
            holder.setAttribute("count", str(len(merges)))
            if not merges:
                remove(holder)

    def _cell(self, row: int, column: int) -> Element:
        cells = self.cells[row]
        if column not in cells:
            later = min((other for other in cells if other > column), default=None)
            cells[column] = _add(self.rows[row], "c", None if later is None else cells[later])
            cells[column].setAttribute("r", _address(row, column))
        return cells[column]

    def _write(self, row: int, column: int, value: object) -> None:
        if value is None and column not in self.cells[row]:
            return
        cell = self._cell(row, column)
        if value is None and (row, column) in self.changed:  # a new row keeps the formula that it was given
            return
        self.changed.add((row, column))
        _empty(cell)
        if cell.hasAttribute("t"):
            cell.removeAttribute("t")
        if isinstance(value, date) or (isinstance(value, int | float) and cell.hasAttribute("s")):
            cell.setAttribute("s", self._style(int(cell.getAttribute("s") or 0), isinstance(value, date)))
        if isinstance(value, date):
            moment = value if isinstance(value, datetime) else datetime(value.year, value.month, value.day)
            value = to_excel(moment, MAC_EPOCH if self._builder.base.counts_from_1904 else WINDOWS_EPOCH)

        if isinstance(value, int | float) and not isinstance(value, bool):
            set_text(_add(cell, "v"), plain_text(value))
        elif value is not None:
            escaped = elements(parseString(f"<c{text_xml(plain_text(value))}"), "t")[0]
            cell.setAttribute("t", "inlineStr")
            set_text(text := _add(_add(cell, "is"), "t"), text_of(escaped))
            text.setAttribute("xml:space", "preserve")

    def _write_product(self, row: int, column: int, before: object, now: object) -> None:
        """A formula stays. Where it gave S × O × D, it is given its new result too."""
        cell = self.cells[row].get(column)
        if cell is None or not elements(cell, "f"):
            self._write(row, column, now)
        elif now is not None and [text_of(result) for result in elements(cell, "v")] == [plain_text(before)]:
            set_text(elements(cell, "v")[0], plain_text(now))
            self.changed.add((row, column))
            self.settled.add((row, column))

    def _style(self, style: int, for_date: bool) -> str:
        """The same look, but that a date shows as a date and a number as a number."""
        base = self._builder.base
        styles = self._builder.document(base.linked(base.workbook_part, "styles"))
        holder = elements(styles, "cellXfs")[0]
        formats, look = dict(BUILTIN_FORMATS), elements(holder, "xf")[style]
        formats |= {int(f.getAttribute("numFmtId")): f.getAttribute("formatCode") for f in elements(styles, "numFmt")}
        if is_date_format(formats.get(int(look.getAttribute("numFmtId") or 0))) == for_date:
            return str(style)
        fitting = look.cloneNode(True)
        assert isinstance(fitting, Element)
        fitting.setAttribute("numFmtId", _SHORT_DATE if for_date else _GENERAL)
        fitting.setAttribute("applyNumberFormat", "1")
        looks = [each.toxml() for each in elements(holder, "xf")]
        if fitting.toxml() not in looks:
            holder.appendChild(fitting)
            looks.append(fitting.toxml())
            holder.setAttribute("count", str(len(looks)))
        return str(looks.index(fitting.toxml()))
