"""Reading an XML file safely, with the line that each element is on."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from domain.core.encodings import Decoded, decode
from domain.core.errors import InputError
from domain.text.translation import tr
from domain.workbook.limits import read_bytes

_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")
_DECLARED = re.compile(rb"""\A\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)["']""")


@dataclass(eq=False, slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.file}, line {self.line}: {cause}")

    def need(self, attribute: str) -> str:
        if value := self.attributes.get(attribute, "").strip():
            return value
        raise self.fault(f"<{self.tag}> has no {attribute}")

    def whole(self, attribute: str) -> int:
        text = self.need(attribute)
        if not text.isdecimal() or len(text) > 9:
            raise self.fault(tr("{attribute}=“{text}” is not a whole number", attribute=attribute, text=text))
        return int(text)


class _Target:
    def __init__(self, file: str) -> None:
        self.expat: Any = None
        self._open = [Element("", {}, file, 0)]

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition("}")[2], attributes, self._open[0].file, self.expat.CurrentLineNumber)
        self._open[-1].children.append(element)
        self._open.append(element)

    def end(self, _tag: str) -> None:
        self._open.pop()

    def data(self, text: str) -> None:
        if not self._open[-1].children:
            self._open[-1].text += text

    def close(self) -> Element:
        return self._open[0].children[0]


def read_xml(path: Path) -> tuple[Element, list[str]]:
    """The root, and a warning if the encoding had to be guessed."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import DefusedXMLParser, ParseError

    decoded = _decoded(read_bytes(path), path.name)
    # The declaration has done its job, and would be refused after a blank line. Its lines are kept.
    text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), decoded.text).rstrip("\0\x1a")
    target = _Target(path.name)
    parser = DefusedXMLParser(target=target)
    target.expat = parser.parser
    try:
        parser.feed(text)
        return parser.close(), [decoded.doubt] if decoded.doubt else []
    except DefusedXmlException:
        raise InputError(
            tr("{name} declares XML entities, which are not read because they are unsafe", name=path.name)
        ) from None
    except ParseError as error:
        cause = str(error).partition(":")[0]
        raise InputError(
            tr(
                "{name}, line {position}: this is not well-formed XML ({cause})",
                name=path.name,
                position=error.position[0],
                cause=cause,
            )
        ) from None


def _decoded(data: bytes, file: str) -> Decoded:
    declared = found[1].decode() if (found := _DECLARED.match(data)) else ""
    # UTF-8 is found without being told. A declaration that can be read byte by byte is not in UTF-16 or UTF-32.
    if declared and not declared.lower().startswith("utf"):
        return decode(data, file, declared)
    try:
        return decode(data, file)
    except InputError:
        raise InputError(tr("{file} is not an XML file, or it is cut short", file=file)) from None
