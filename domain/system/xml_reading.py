"""Reading an XML file safely, with the line that each element is on."""

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from domain.core.errors import InputError

_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")
_DECLARED = re.compile(rb"""\A\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)["']""")
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"<\0", "utf-16-le"),
    (b"\0<", "utf-16-be"),
)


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


def read_xml(path: Path) -> Element:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import DefusedXMLParser, ParseError

    try:
        text = _decoded(path.read_bytes(), path.name)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from None
    # The declaration has done its job, and would be refused after a blank line. Its lines are kept.
    text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text).rstrip("\0\x1a")
    target = _Target(path.name)
    parser = DefusedXMLParser(target=target)
    target.expat = parser.parser
    try:
        parser.feed(text)
        return parser.close()
    except DefusedXmlException:
        raise InputError(f"{path.name} declares XML entities, which are not read because they are unsafe") from None
    except ParseError as error:
        cause = str(error).partition(":")[0]
        raise InputError(f"{path.name}, line {error.position[0]}: this is not well-formed XML ({cause})") from None


def _decoded(data: bytes, file: str) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None:
        declared = found[1].decode() if (found := _DECLARED.match(data)) else "utf-8"
        # A declaration that can be read byte by byte is not in UTF-16, whatever it says.
        encoding = "utf-8" if declared.lower().startswith(("utf-16", "utf-32")) else declared
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"{file} declares the unknown encoding “{encoding}”. Save it as UTF-8.") from None
    except UnicodeError as error:
        line = 1 + data[: getattr(error, "start", 0)].count(b"\n")
        raise InputError(
            f"{file}, line {line}: the text is not valid {encoding.upper()}. Save the file as UTF-8, or name its "
            'encoding in the first line, as in <?xml version="1.0" encoding="windows-1252"?>.'
        ) from None
