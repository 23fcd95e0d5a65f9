"""An xlsx file as what it is underneath: a zip of XML parts that point at each other."""

import io
import posixpath
import re
import zipfile
import zlib
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from urllib.parse import unquote
from xml.dom.minidom import Document, Element
from xml.parsers.expat import ExpatError

from domain.core.errors import InputError
from domain.text.translation import tr
from domain.workbook.limits import MAX_UNPACKED_BYTES

SHARED_STRING = re.compile(rb"<(?:\w+:)?si\b(?:[^>]*/>|.*?</(?:\w+:)?si>)", re.S)
_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_CHUNK_BYTES = 1 << 20
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ExpatError, ValueError, RuntimeError, OSError)


class Damaged(InputError):
    """Some part of the file cannot be read."""


@dataclass(frozen=True)
class Link:
    id: str
    kind: str  # the last word of the relationship's type, such as "worksheet"
    part: str  # empty for a link to something outside the file


def is_encrypted(data: bytes) -> bool:
    """Excel wraps a password-protected workbook in the container of the old xls format."""
    return data.startswith(_COMPOUND_FILE) and "EncryptedPackage".encode("utf-16-le") in data


def links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _normal(part: str) -> str:
    """Some programs spell a part's name one way in the zip and another in a link to it."""
    return unquote(part).replace("\\", "/").lstrip("/").casefold()


def elements(parent: Document | Element, name: str) -> list[Element]:
    """Descendants by name, under whichever namespace prefix the writing program chose."""
    return list(parent.getElementsByTagNameNS("*", name))


def link_id(element: Element) -> str:
    return next((value for name, value in element.attributes.items() if name.endswith(":id")), "")


class Package:
    def __init__(self, data: bytes, name: str) -> None:
        self.data, self.name = data, name
        if is_encrypted(data):
            raise InputError(tr("{name} is protected by a password. Save a copy without one, and use that", name=name))
        if not data.startswith(b"PK"):
            raise InputError(tr("{name} is not an xlsx workbook", name=name))
        with self._reading():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
            for entry in self._zip.infolist():
                self._zip.open(entry).close()  # tests the zip's directory against the entry's own header
        self.sizes = {entry.filename: entry.file_size for entry in self._zip.infolist() if not entry.is_dir()}
        if sum(self.sizes.values()) > MAX_UNPACKED_BYTES:
            raise InputError(tr("{name} unpacks to more than the limit of 1 GB", name=name))
        self._spellings = {_normal(part): part for part in self.sizes}
        self.workbook_part = self.linked("", "officeDocument")
        workbook = self.document(self.workbook_part) if self.workbook_part.endswith(".xml") else None
        if workbook is None or not elements(workbook, "sheets"):
            raise InputError(tr("{name} is not an xlsx workbook", name=name))
        links = {link.id: link for link in self.links(self.workbook_part)}
        with self._reading():
            tabs = {sheet.getAttribute("name"): links[link_id(sheet)] for sheet in elements(workbook, "sheet")}
        self.titles = list(tabs)  # chart sheets included
        self.sheets = {title: link.part for title, link in tabs.items() if link.kind == "worksheet"}
        self.counts_from_1904 = any(
            element.getAttribute("date1904") in ("1", "true") for element in elements(workbook, "workbookPr")
        )
        # calamine stops short of the checksums of these, and damage in them would change values unnoticed.
        shared = (link.part for link in links.values() if link.kind in ("styles", "sharedStrings"))
        self.verify(part for part in shared if part in self.sizes)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except _DAMAGE:
            raise self.damaged() from None

    def damaged(self) -> Damaged:
        return Damaged(
            tr("{name} is damaged or cut short, perhaps by a copy or download that did not finish", name=self.name)
        )

    def read(self, part: str) -> bytes:
        with self._reading():
            return self._zip.read(part)

    def shared_strings(self) -> bytes:
        part = self.linked(self.workbook_part, "sharedStrings")
        return self.read(part) if part else b""

    def chunks(self, part: str) -> Iterator[bytes]:
        with self._reading(), self._zip.open(part) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                yield chunk

    def verify(self, parts: Iterable[str]) -> None:
        """Reading a part to its end tests its checksum."""
        for part in parts:
            deque(self.chunks(part), maxlen=0)

    def document(self, part: str) -> Document:
        # A DOM keeps namespace prefixes as they are, which Excel's mc:Ignorable lists depend on.
        from defusedxml.minidom import parseString

        with self._reading():
            document: Document = parseString(self.read(part))
        return document

    def links(self, part: str) -> list[Link]:
        listing = self._spellings.get(_normal(links_part(part)))
        if listing is None:
            return []
        found = []
        for element in elements(self.document(listing), "Relationship"):
            target = posixpath.join("/", posixpath.dirname(part), element.getAttribute("Target"))
            target = posixpath.normpath(target).lstrip("/")
            if element.getAttribute("TargetMode") == "External":
                target = ""
            kind = element.getAttribute("Type").rpartition("/")[2]
            found.append(Link(element.getAttribute("Id"), kind, self._spellings.get(_normal(target), target)))
        return found

    def linked(self, part: str, kind: str) -> str:
        """The first part of this kind that `part` points at, if any."""
        return next((link.part for link in self.links(part) if link.kind == kind), "")
