"""Writing an xlsx file as a copy of another with some sheets replaced, so that all else stays byte for byte."""

import io
import posixpath
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import count
from typing import IO
from xml.dom.minidom import Document, Element

from algorithms.progress import Progress
from domain.workbook.xlsx.package import Package, elements, links_part
from domain.workbook.xlsx.styles import Styles

MAIN_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_LINK_NAMESPACE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
# A Strict Open XML workbook has the same parts under other names, and may not mix the two.
_STRICT_MAIN = "http://purl.oclc.org/ooxml/spreadsheetml/main"
_STRICT_LINKS = "http://purl.oclc.org/ooxml/officeDocument/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_TYPES_PART = "[Content_Types].xml"
_BLANK_PARTS = {
    _TYPES_PART: f'<Types xmlns="{_PACKAGE}/content-types">'
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Default Extension="xml" ContentType="application/xml"/>'
    f'<Override PartName="/xl/workbook.xml" ContentType="{_MEDIA_TYPE}.sheet.main+xml"/>'
    f'<Override PartName="/xl/styles.xml" ContentType="{_MEDIA_TYPE}.styles+xml"/></Types>',
    "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">'
    f'<Relationship Id="rId1" Type="{_LINK_NAMESPACE}/officeDocument" Target="xl/workbook.xml"/></Relationships>',
    "xl/workbook.xml": f'<workbook xmlns="{MAIN_NAMESPACE}"><bookViews><workbookView/></bookViews><sheets/></workbook>',
    "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">'
    f'<Relationship Id="rId1" Type="{_LINK_NAMESPACE}/styles" Target="styles.xml"/></Relationships>',
    "xl/styles.xml": f'<styleSheet xmlns="{MAIN_NAMESPACE}">'
    '<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2">'
    '<fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
    '<cellXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
}


@cache
def blank_package() -> Package:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for part, xml in _BLANK_PARTS.items():
            archive.writestr(part, xml)
    return Package(data.getvalue(), "a new workbook")


class Builder:
    def __init__(self, base: Package | None = None) -> None:
        self.base = base or blank_package()
        self._documents: dict[str, Document] = {}
        self._sheets: dict[str, Iterable[bytes]] = {}
        self._dropped: set[str] = set()
        self._workbook = self.document(self.base.workbook_part)
        self._is_strict = elements(self._workbook, "sheets")[0].namespaceURI == _STRICT_MAIN
        self._link_namespace = _STRICT_LINKS if self._is_strict else _LINK_NAMESPACE
        self.styles = Styles(self.document(self.base.linked(self.base.workbook_part, "styles")))
        # Excel rebuilds its list of formula cells, but calls the file corrupt if the list is out of date.
        self.unlink(self.base.workbook_part, "calcChain")

    def document(self, part: str) -> Document:
        """A part to change in place."""
        if part not in self._documents:
            self._documents[part] = self.base.document(part)
        return self._documents[part]

    def unlink(self, part: str, *kinds: str, unless_in: str = "") -> None:
        """Drop the parts of these kinds that `part` points at, but for those that some XML still refers to."""
        for link in self.base.links(part):
            if link.kind in kinds and f'"{link.id}"' not in unless_in:
                _remove(self.document(links_part(part)), "Relationship", "Id", link.id)
                _remove(self.document(_TYPES_PART), "Override", "PartName", f"/{link.part}")
                self._dropped |= {link.part, links_part(link.part)}

    def recalculate_on_opening(self) -> None:
        for element in elements(self._workbook, "calcPr"):
            element.setAttribute("fullCalcOnLoad", "1")

    def put_sheet(self, title: str, xml: Iterable[bytes], before: Sequence[str] = ()) -> None:
        """Replace the sheet, or add it ahead of those titled `before`. The XML is drawn only while writing."""
        self._sheets[self.base.sheets.get(title) or self._add_sheet(title, before)] = (
            _as_strict(xml) if self._is_strict else xml
        )

    def put_part(self, part: str, data: bytes) -> None:
        self._sheets[part] = [data]

    def _add_sheet(self, title: str, before: Sequence[str]) -> str:
        folder = posixpath.dirname(self.base.workbook_part)
        taken = {part.casefold() for part in (*self.base.sizes, *self._sheets)}
        target = next(name for n in count(1) if posixpath.join(folder, name := f"worksheets/sheet{n}.xml") not in taken)
        part = posixpath.join(folder, target)
        links = elements(self.document(links_part(self.base.workbook_part)), "Relationships")[0]
        used = {link.getAttribute("Id") for link in elements(links, "Relationship")}
        link = next(f"rId{n}" for n in count(1) if f"rId{n}" not in used)
        _append(links, "Relationship", {"Id": link, "Type": f"{self._link_namespace}/worksheet", "Target": target})
        override = {"PartName": f"/{part}", "ContentType": f"{_MEDIA_TYPE}.worksheet+xml"}
        _append(elements(self.document(_TYPES_PART), "Types")[0], "Override", override)
        self._add_tab(title, link, before)
        return part

    def _add_tab(self, title: str, link: str, before: Sequence[str]) -> None:
        parent = elements(self._workbook, "sheets")[0]
        tabs = elements(parent, "sheet")
        number = 1 + max((int(tab.getAttribute("sheetId")) for tab in tabs), default=0)
        tab = _append(
            parent, "sheet", {"xmlns:r": self._link_namespace, "name": title, "sheetId": str(number), "r:id": link}
        )
        position = next((at for at, other in enumerate(tabs) if other.getAttribute("name") in before), None)
        if position is None:
            return
        parent.insertBefore(tab, tabs[position])
        # Without a word on it the first tab is on show, and a second one beside the selected one would be grouped.
        for view in elements(self._workbook, "workbookView") or [_append(_add_views(parent), "workbookView", {})]:
            view.setAttribute("activeTab", view.getAttribute("activeTab") or "0")
        # Print areas, filters and the tab on show know their sheet by its position.
        for name, attribute in (("definedName", "localSheetId"), ("workbookView", "activeTab")):
            for element in elements(self._workbook, name):
                if (at := element.getAttribute(attribute)) and int(at) >= position:
                    element.setAttribute(attribute, str(int(at) + 1))

    def write(self, file: IO[bytes], progress: Progress) -> None:
        # The lightest compression takes a third of the time, for a file about a quarter larger.
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for part in dict.fromkeys((_TYPES_PART, *self.base.sizes, *self._sheets)):
                if part not in self._dropped:
                    with archive.open(part, "w") as stream:
                        for chunk in self._content(part):
                            progress.check()
                            stream.write(chunk)

    def _content(self, part: str) -> Iterable[bytes]:
        if part in self._documents:
            return [self._documents[part].toxml("UTF-8", standalone=True)]
        return self._sheets[part] if part in self._sheets else self.base.chunks(part)


def _as_strict(xml: Iterable[bytes]) -> Iterator[bytes]:
    chunks = iter(xml)
    yield next(chunks).replace(f'xmlns="{MAIN_NAMESPACE}"'.encode(), f'xmlns="{_STRICT_MAIN}"'.encode(), 1)
    yield from chunks


def _add_views(sheets: Element) -> Element:
    assert isinstance(sheets.parentNode, Element)
    views = _append(sheets.parentNode, "bookViews", {})
    sheets.parentNode.insertBefore(views, sheets)
    return views


def _append(parent: Element, name: str, attributes: dict[str, str]) -> Element:
    assert parent.ownerDocument is not None
    child = parent.ownerDocument.createElementNS(
        parent.namespaceURI, f"{parent.prefix}:{name}" if parent.prefix else name
    )
    for attribute, value in attributes.items():
        child.setAttribute(attribute, value)
    parent.appendChild(child)
    return child


def _remove(document: Document, name: str, attribute: str, value: str) -> None:
    for element in elements(document, name):
        if element.getAttribute(attribute) == value and element.parentNode:
            element.parentNode.removeChild(element)
