"""Telling a file's format from its content, whatever its name says."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from algorithms.progress import Progress
from domain.core.encodings import decode
from domain.core.errors import InputError
from domain.importing.reading.delimited import read_delimited
from domain.importing.reading.markup import html_of_archive, read_html, read_spreadsheet_ml
from domain.importing.reading.painted import with_painted_marks
from domain.importing.reading.sheet import Sheet, SourceFile
from domain.importing.reading.spreadsheet import read_spreadsheet
from domain.text.translation import phrase, tr
from domain.workbook.limits import read_bytes

_SPREADSHEETS = (b"PK\3\4", b"PK\5\6", bytes.fromhex("d0cf11e0"))
_OTHER_FILES = {
    b"%PDF": phrase("a PDF"),
    b"\x89PNG": phrase("a picture"),
    b"\xff\xd8\xff": phrase("a picture"),
    b"GIF8": phrase("a picture"),
    b"\x1f\x8b": phrase("a compressed file"),
    b"7z\xbc\xaf": phrase("a compressed file"),
    b"Rar!": phrase("a compressed file"),
    b"SQLite format": phrase("a database"),
    b"{\\rtf": phrase("a text document"),
}
_DECLARED_ENCODING = re.compile(rb"""\s*<.*?(?:encoding|charset)=["']?([\w-]+)""", re.S | re.I)
_JSON = re.compile(r'\s*(\[\s*)?\{\s*"[^"]*"\s*:')


def read_file(path: Path, progress: Progress, encoding: str = "", separator: str = "") -> SourceFile:
    return replace(_from_bytes(read_bytes(path), path.name, progress, encoding, separator), path=path)


def _from_bytes(data: bytes, name: str, progress: Progress, encoding: str, separator: str) -> SourceFile:
    if data.startswith(_SPREADSHEETS):
        return _workbook(data, name, progress)
    for start, what in _OTHER_FILES.items():
        if data.startswith(start):
            raise InputError(tr("{name} is {what}, not a spreadsheet", name=name, what=tr(what)))
    if data.lstrip()[:13].lower() == b"mime-version:":
        return SourceFile(name, read_html(html_of_archive(data.lstrip()), name, progress))
    decoded = decode(data, name, encoding or _declared_encoding(data))
    source = read_text(decoded.text, name, progress, separator)
    return SourceFile(name, source.sheets, source.separator, decoded.encoding, [decoded.doubt] if decoded.doubt else [])


def _workbook(data: bytes, name: str, progress: Progress) -> SourceFile:
    written = read_spreadsheet(data, name, progress)
    if b"xl/workbook.xml" not in data:  # only an xlsx file's colours can be read
        return SourceFile(name, written)
    sheets = [with_painted_marks(sheet, data) for sheet in written]
    doubts = [
        tr(
            "The planner of sheet {sheet} has only colours, so its coloured cells were read as marks.",
            sheet=s.name,
        )
        for s, plain in zip(sheets, written, strict=True)
        if s is not plain
    ]
    return SourceFile(name, sheets, doubts=doubts)


def is_fault_tree(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return b"<opsa-mef" in file.read(20_000).replace(b"\0", b"")
    return False


def read_text(text: str, name: str, progress: Progress, separator: str = "") -> SourceFile:
    start = text[:20_000].lstrip().lower()
    if not text.strip():
        raise InputError(tr("{name} is empty", name=name))
    if start.startswith("<"):
        if "<workbook" in start.replace("<ss:", "<") and "<html" not in start:
            return SourceFile(name, read_spreadsheet_ml(text, name, progress))
        if re.search(r"<(html|table|body|meta|!doctype html)\b", start):
            return SourceFile(name, read_html(text, name, progress))
        if "<opsa-mef" in start:
            raise InputError(tr("{name} is an Open-PSA fault tree: import it as a tree", name=name))
        if "<pnml" in start:
            raise InputError(tr("{name} is a PNML net: import it as a net", name=name))
        if start.startswith("<?xml"):
            raise InputError(tr("{name} is XML, but not a spreadsheet", name=name))
    if _JSON.match(start):
        raise InputError(tr("{name} is JSON, not a spreadsheet", name=name))
    rows, separator = read_delimited(text, name, separator, progress)
    return SourceFile(name, [Sheet("", rows)], separator)


def _declared_encoding(data: bytes) -> str:
    """The encoding that an XML or HTML file names, if its bytes bear that out."""
    declared = _DECLARED_ENCODING.match(data[:2000])
    for encoding in ("utf-8", declared[1].decode()) if declared else ():
        try:
            if "<" in data.decode(encoding)[:100]:
                # Browsers read Latin-1 as its Windows superset, and exporters rely on that.
                return "" if encoding.lower() in ("iso-8859-1", "latin1") else encoding
        except (LookupError, UnicodeError):
            continue
    return ""
