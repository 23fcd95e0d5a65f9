"""Turning bytes into text."""

import codecs
import re
from dataclasses import dataclass, replace

from domain.core.errors import InputError
from domain.text.translation import tr

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN_PAGES = ("cp1252", "cp850", "mac_roman")
_WESTERN_SIGNS = frozenset("áàâãäçéèêëíîïñóôõöúùûüßœÁÀÂÃÄÇÉÈÊÍÑÓÔÕÖÚÜ€£°ºª¿¡µ²³–—‘’“”«»…×·Øø\xa0")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_LONG_RUN = re.compile(rb"[\x80-\xff]{4,}")
_CAPITAL_INSIDE = re.compile("[a-z][À-Þ]")
_CONTROL = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 1 << 20


@dataclass(frozen=True)
class Decoded:
    text: str
    encoding: str
    doubt: str = ""


def decode(data: bytes, name: str, encoding: str = "") -> Decoded:
    decoded = _as_told(data, name, encoding) if encoding else _detected(data, name)
    start = decoded.text[:4000]
    if len(_CONTROL.findall(start)) + start.count("\0") // 4 > max(2, len(start) // 40):
        raise InputError(tr("{name} is not a spreadsheet or a text table", name=name))
    return decoded


def _as_told(data: bytes, name: str, encoding: str) -> Decoded:
    try:
        return Decoded(data.decode(encoding).removeprefix("\ufeff"), encoding)
    except LookupError:
        raise InputError(
            tr("“{encoding}” is not the name of a text encoding, as utf-8 and cp1252 are", encoding=encoding)
        ) from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            tr(
                "{name}, line {line}: the text is not {encoding}, or the file is cut short",
                name=name,
                line=line,
                encoding=encoding,
            )
        ) from None


def _detected(data: bytes, name: str) -> Decoded:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return replace(_as_told(data, name, encoding), encoding=encoding.removesuffix("-sig"))
    even, odd = data[0:2000:2], data[1:2000:2]
    if abs(even.count(0) - odd.count(0)) > len(even) / 2:
        return _as_told(data, name, "utf-16-le" if odd.count(0) > even.count(0) else "utf-16-be")
    try:
        return Decoded(data.decode("utf-8"), "utf-8")
    except UnicodeDecodeError:
        pass
    if len(data.decode("utf-8", "ignore").encode()) > len(_HIGH_BYTE.sub(b"", data)) + _high_bytes(data) * 0.7:
        text = _STRAY_BYTE.sub(_as_western, data.decode("utf-8", "surrogateescape"))
        return Decoded(text, "utf-8", tr("The file mixes UTF-8 with another encoding: check accented letters."))
    encoding = _code_page(data)
    text = data.decode(encoding, "replace")
    example = next(iter(re.findall(r"\w*[^\x00-\x7f]\w*", text[:_SAMPLE])), "")
    doubt = tr(
        "The file does not name its encoding. It was read as {encoding}, which gives “{example}”.",
        encoding=encoding,
        example=example,
    )
    return Decoded(text, encoding, doubt)


def _high_bytes(data: bytes) -> int:
    return len(data) - len(data.decode("ascii", "ignore"))


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _code_page(data: bytes) -> str:
    """Statistical detection is unreliable on a few accents in a table, so the Western pages are tried first."""
    first = _HIGH_BYTE.search(data)
    sample = data[max(0, first.start() - 100) if first else 0 :][:_SAMPLE]
    high = max(1, _high_bytes(sample))

    def likeness(encoding: str) -> float:
        text = sample.decode(encoding, "replace")
        return (sum(map(text.count, _WESTERN_SIGNS)) - len(_CAPITAL_INSIDE.findall(text))) / high

    best = max(_WESTERN_PAGES, key=likeness)
    if likeness(best) >= 0.8 and sum(map(len, _LONG_RUN.findall(sample))) < high / 4:
        return best
    from charset_normalizer import from_bytes

    match = from_bytes(data[:_SAMPLE]).best()
    return match.encoding if match and not match.encoding.startswith("utf") else best
