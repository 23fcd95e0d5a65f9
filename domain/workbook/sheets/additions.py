"""What someone added in a spreadsheet program to one of the project's sheets: colours, formulas, notes and the like."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from html import unescape

from algorithms.progress import Progress
from domain.core.columns import Flagged
from domain.core.table import column_letters
from domain.workbook.sheets.reading import Sheet
from domain.workbook.sheets.writing import UNTOUCHED
from domain.workbook.xlsx.builder import MAIN_NAMESPACE
from domain.workbook.xlsx.package import SHARED_STRING, Package
from domain.workbook.xlsx.scan import FORMULA, row_blocks, walk

_ATTRIBUTE = re.compile(r"""([\w:]+)\s*=\s*(["'])(.*?)\2""", re.S)
_RICH = re.compile(rb"<(?:\w+:)?r>")
_DATA_START = re.compile(rb"<sheetData\b[^>]*>")
_DATA_END = re.compile(rb"</sheetData>|<sheetData\s*/>")


@dataclass(frozen=True)
class KeptCell:
    """A cell that holds more than its value tells."""

    attributes: str
    content: str  # without the formula
    formula: str = ""
    formula_attributes: str = ""


@dataclass
class Additions:
    """Rows count from 0 at the top of the sheet."""

    head: str = ""  # the XML around the cells: widths, filters, conditional formats, links to drawings
    tail: str = ""
    row_attributes: dict[int, str] = field(default_factory=dict)
    styles: dict[int, tuple[int | None, ...]] = field(default_factory=dict)
    cells: dict[tuple[int, int], KeptCell] = field(default_factory=dict)


def is_untouched(package: Package, title: str) -> bool:
    return UNTOUCHED.encode() in next(package.chunks(package.sheets[title]), b"")[:300]


def read_additions(package: Package, sheet: Sheet, progress: Progress) -> Additions:
    from openpyxl.formula.tokenizer import TokenizerError
    from openpyxl.formula.translate import TranslatorError

    try:
        return _read(package, sheet, progress)
    except (ValueError, IndexError, TokenizerError, TranslatorError):
        raise package.damaged() from None


def _read(package: Package, sheet: Sheet, progress: Progress) -> Additions:
    reader, row = _Reader(package, sheet), -1
    for block in row_blocks(package, package.sheets[sheet.title]):
        progress.check()
        if not reader.found.head and (start := _DATA_START.search(block)):
            reader.found.head = _with_main_namespace(block[: start.start()].decode())
        if end := _DATA_END.search(block):
            reader.found.tail, block = block[end.end() :].decode(), block[: end.start()]
        if row <= reader.last_row or b"<f" in block:
            row = reader.take(block, row)
    return reader.found


def _with_main_namespace(head: str) -> str:
    return (
        head
        if re.search(r"<worksheet\b[^>]*\sxmlns=", head)
        else head.replace("<worksheet", f'<worksheet xmlns="{MAIN_NAMESPACE}"')
    )


@lru_cache(maxsize=4096)
def _attributes(xml: bytes) -> dict[str, str]:
    return {name: value.replace('"', "&quot;") for name, _, value in _ATTRIBUTE.findall(xml.decode())}


def _spell(attributes: dict[str, str], *without: str) -> str:
    return "".join(f' {name}="{value}"' for name, value in attributes.items() if name not in without)


class _Reader:
    def __init__(self, package: Package, sheet: Sheet) -> None:
        self.found = Additions()
        self._first_row = sheet.header_row + 1
        self.last_row = sheet.header_row + len(sheet.table)
        self._total_row = sheet.excel_table and sheet.excel_table.total_row
        self._columns = {index: sheet.table.cells(name) for index, name in enumerate(sheet.layout) if name}
        self._rich = _rich_strings(package)
        self._shared_formulas: dict[str, tuple[str, str]] = {}

    def take(self, block: bytes, after_row: int) -> int:
        row = after_row
        styles: dict[int, dict[int, int]] = {}
        for row, index, xml, content in walk(block, after_row):
            if row == self._total_row or (row > self.last_row and b"<f" not in content):
                continue
            # Without its address, a tag is like thousands of others, and is parsed once.
            attributes = _attributes(xml[xml.index(b'"', 4) + 1 :] if xml.startswith(b' r="') else xml)
            if index is None:
                self.found.row_attributes[row] = _spell(attributes, "r", "spans")
                continue
            if "s" in attributes:
                styles.setdefault(row, {})[index] = int(attributes["s"])
            if content and (row < self._first_row or self._holds_more(row, index, attributes.get("t", "n"), content)):
                self.found.cells[row, index] = self._kept(row, index, attributes, content)
        distinct: dict[tuple[int | None, ...], tuple[int | None, ...]] = {}  # most rows look alike
        for number, by_column in styles.items():
            line = tuple(map(by_column.get, range(max(by_column) + 1)))
            self.found.styles[number] = distinct.setdefault(line, line)
        return row

    def _holds_more(self, row: int, index: int, kind: str, content: bytes) -> bool:
        if b"<f" in content or kind in ("e", "d") or _RICH.search(content):
            return True
        if kind == "s" and self._rich and int(re.sub(rb"\D", b"", content) or -1) in self._rich:
            return True
        value = self._columns[index][row - self._first_row] if index in self._columns else None
        # A number in a text column, a date typed as text: the value was converted, and its style suits the original.
        return isinstance(value, Flagged) or (kind in ("s", "str", "inlineStr")) != isinstance(value, str)

    def _kept(self, row: int, index: int, attributes: dict[str, str], content: bytes) -> KeptCell:
        formula = FORMULA.search(content)
        if not formula:
            return KeptCell(_spell(attributes, "r"), content.decode())
        text, options = unescape((formula[2] or b"").decode()), _attributes(formula[1])
        if options.get("t") == "shared":
            text, options = self._unshared(options.get("si", ""), text, f"{column_letters(index)}{row + 1}"), {}
        return KeptCell(_spell(attributes, "r"), FORMULA.sub(b"", content).decode(), text, _spell(options))

    def _unshared(self, group: str, text: str, address: str) -> str:
        """Excel stores a filled-down formula in its first cell only, and that cell may not outlive the others."""
        from openpyxl.formula.translate import Translator

        first_text, first_address = self._shared_formulas.setdefault(group, (text, address))
        return text or Translator(f"={first_text}", first_address).translate_formula(address)[1:]


def _rich_strings(package: Package) -> set[int]:
    xml = package.shared_strings()
    if not _RICH.search(xml):
        return set()
    return {index for index, entry in enumerate(SHARED_STRING.finditer(xml)) if _RICH.search(entry[0])}
