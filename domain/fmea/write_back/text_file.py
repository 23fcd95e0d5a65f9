"""Changing a CSV file. Every byte that need not change stays: the encoding, the quotes and the line ends."""

import codecs
import re
from datetime import date

from domain.core.encodings import decode
from domain.core.errors import InputError
from domain.core.values import plain_text
from domain.exporting.csv_text import escape
from domain.fmea.write_back.changes import Original, SheetChanges
from domain.text.translation import tr

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_SEPARATOR_LINE = re.compile(r'"?sep=."?[;,\t]*(\r\n|\r|\n)', re.I)


class TextFile:
    def __init__(self, data: bytes, name: str, separator: str, date_format: str) -> None:
        decoded = decode(data, name)
        self._name, self._separator, self._date_format = name, separator, date_format
        self._mark, self._encoding = next(
            ((m, e) for m, e in _MARKS.items() if data.startswith(m)), (b"", decoded.encoding)
        )
        self._head = declared[0] if (declared := _SEPARATOR_LINE.match(decoded.text)) else ""
        self._rows, self._ends = _split(decoded.text[len(self._head) :], separator)

    def original(self, sheet: str | None) -> Original:
        return Original(self._name, [list(map(_unquoted, row)) for row in self._rows])

    def apply(self, sheet: str | None, changes: SheetChanges) -> None:
        order = [(row, cells) for row, cells in enumerate(self._rows) if row not in changes.deleted]
        for change in changes.rows:
            cells = [""] * len(self._rows[change.place]) if change.is_new else self._rows[change.place]
            for column, value in (change.values | {c: now for c, (_, now) in change.products.items()}).items():
                cells += [""] * (column + 1 - len(cells))
                cells[column] = self._written(value, cells[column])
            if change.is_new:
                order.append((change.place, cells))
        order.sort(key=lambda entry: entry[0])
        self._rows = [cells for _, cells in order]
        self._ends = [self._ends[row] or self._ends[0] or "\r\n" for row, _ in order[:-1]] + self._ends[-1:]

    def _written(self, value: object, old: str) -> str:
        text = escape(value) if isinstance(value, str) else plain_text(value)
        if isinstance(value, date):
            text = value.strftime(self._date_format)
        needs_quotes = old.startswith('"') or any(sign in text for sign in (self._separator, '"', "\n", "\r"))
        return '"' + text.replace('"', '""') + '"' if needs_quotes else text

    def data(self) -> bytes:
        lines = (self._separator.join(cells) + end for cells, end in zip(self._rows, self._ends, strict=True))
        text = self._head + "".join(lines)
        try:
            return self._mark + text.encode(self._encoding)
        except UnicodeEncodeError as error:
            message = tr(
                "{name} is {encoding} text, which cannot hold “{sign}”. Change that character, or export the form.",
                name=self._name,
                encoding=self._encoding,
                sign=text[error.start],
            )
            raise InputError(message) from None


def _split(text: str, separator: str) -> tuple[list[list[str]], list[str]]:
    """Each record's cells as they are written, quotes and all, and what ends it."""
    mark = re.escape(separator)
    cell = re.compile(rf'( *"(?:[^"]|"")*+"|[^{mark}\r\n]*)({mark}|\r\n|\r|\n|\Z)')
    rows, ends, cells = [], [], list[str]()
    for match in cell.finditer(text):
        if match.start() == len(text) and not cells:
            break
        cells.append(match[1])
        if match[2] != separator:
            rows.append(cells)
            ends.append(match[2])
            cells = []
    return rows, ends


def _unquoted(cell: str) -> str:
    bare = cell.strip()
    return bare[1:-1].replace('""', '"') if len(bare) > 1 and bare[0] == bare[-1] == '"' else cell
