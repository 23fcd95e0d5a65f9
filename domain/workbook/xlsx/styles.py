"""The few cell styles that Millwright writes, added to whatever styles a workbook already has."""

from dataclasses import dataclass, replace
from html import escape
from xml.dom.minidom import Document, Element

from domain.workbook.xlsx.package import elements

_SECTIONS = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs")
_BUILT_IN_FORMATS = {"General": 0, "#,##0.00": 4, "0.00%": 10, "@": 49}
_FIRST_CUSTOM_FORMAT = 164
_SIDES = (f'<{side} style="thin"><color rgb="FFA6A6A6"/></{side}>' for side in ("left", "right", "top", "bottom"))
_BOX = f"<border>{''.join(_SIDES)}<diagonal/></border>"


@dataclass(frozen=True)
class Style:
    number_format: str = "General"
    bold: bool = False
    colour: str = "000000"
    fill: str = ""
    wrap: bool = False
    align: str = "general"  # or "left", "center" or "right"
    size: int = 11
    boxed: bool = False

    def aligned(self, align: str) -> "Style":
        return replace(self, align=align)

    def with_format(self, number_format: str) -> "Style":
        return replace(self, number_format=number_format)


HEADER = Style("@", bold=True, colour="FFFFFF", fill="1F4E79", wrap=True)
FLAGGED = Style(colour="9C0006", fill="FFC7CE")


class Styles:
    def __init__(self, document: Document) -> None:
        self.document = document
        self._indices: dict[Style, int] = {}

    def index(self, style: Style) -> int:
        if style not in self._indices:
            self._indices[style] = self._add(style)
        return self._indices[style]

    def _add(self, style: Style) -> int:
        bold = "<b/>" if style.bold else ""
        font = f'<font>{bold}<sz val="{style.size}"/><color rgb="FF{style.colour}"/><name val="Calibri"/></font>'
        fill = f'<fill><patternFill patternType="solid"><fgColor rgb="FF{style.fill}"/></patternFill></fill>'
        # The indent keeps text clear of the number to its left.
        indent = ' indent="1"' if style.align == "left" else ""
        border = self._entry("borders", _BOX) if style.boxed else 0
        return self._entry(
            "cellXfs",
            f'<xf numFmtId="{self._format_id(style.number_format)}" fontId="{self._entry("fonts", font)}" '
            f'fillId="{self._entry("fills", fill) if style.fill else 0}" borderId="{border}" xfId="0" '
            'applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">'
            f'<alignment horizontal="{style.align}"{indent} vertical="top" wrapText="{int(style.wrap)}"/></xf>',
        )

    def _format_id(self, code: str) -> int:
        if code in _BUILT_IN_FORMATS:
            return _BUILT_IN_FORMATS[code]
        own = {
            e.getAttribute("formatCode"): int(e.getAttribute("numFmtId")) for e in _children(self._section("numFmts"))
        }
        if code not in own:
            used = [int(element.getAttribute("numFmtId")) for element in elements(self.document, "numFmt")]
            own[code] = 1 + max([_FIRST_CUSTOM_FORMAT - 1, *used])
            self._entry("numFmts", f'<numFmt numFmtId="{own[code]}" formatCode="{escape(code)}"/>')
        return own[code]

    def _entry(self, section_name: str, xml: str) -> int:
        """The position of this entry in its section. An equal one is reused, so saving again adds nothing."""
        section = self._section(section_name)
        entry, present = self._parse(xml), [child.toxml() for child in _children(section)]
        if entry.toxml() in present:
            return present.index(entry.toxml())
        section.appendChild(entry)
        section.setAttribute("count", str(len(present) + 1))
        return len(present)

    def _section(self, name: str) -> Element:
        root = elements(self.document, "styleSheet")[0]
        children = _children(root)
        section = next((child for child in children if child.localName == name), None)
        if section is None:
            earlier = _SECTIONS[: _SECTIONS.index(name)]
            section = self._parse(f"<{name}/>")
            root.insertBefore(section, next((child for child in children if child.localName not in earlier), None))
        return section

    def _parse(self, xml: str) -> Element:
        from defusedxml.minidom import parseString

        root = elements(self.document, "styleSheet")[0]
        prefix = f"{root.prefix}:" if root.prefix else ""
        xml = xml.replace("<", f"<{prefix}").replace(f"<{prefix}/", f"</{prefix}")
        declaration = f"xmlns:{root.prefix}" if root.prefix else "xmlns"
        wrapper = parseString(f'<wrapper {declaration}="{root.namespaceURI}">{xml}</wrapper>')
        entry: Element = self.document.importNode(wrapper.documentElement.firstChild, True)
        return entry


def _children(parent: Element) -> list[Element]:
    return [child for child in parent.childNodes if isinstance(child, Element)]
