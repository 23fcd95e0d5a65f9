"""The typeface of charts and reports, and fitting text to a width. Sizes and widths are in points.

The typeface ships with the program, so pages break alike on every computer, even one with no fonts of its own.
"""

import re
import unicodedata
from functools import cache, lru_cache

from PySide6.QtGui import QFont, QFontDatabase, QFontMetricsF

from resources import ROOT

SMALLEST = 7
LEADING = 1.25  # from one line to the next, in font sizes
_MEASURED_AT = 1000
_CONTROLS = dict.fromkeys((*range(10), 11, 12, *range(14, 32), *range(127, 160)), " ")
# A line may break after spaces, though not in "95 %", and after a hyphen or a slash.
_PIECES = re.compile(r"(?:[^ ]| (?=%))+?(?:[-/](?=[^\W\d_])|(?= |$)(?! %)) *| +")


@cache
def family() -> str:
    """Call it once on the window's thread before a worker measures any text."""
    for path in (ROOT / "fonts").glob("*.ttf"):
        QFontDatabase.addApplicationFontFromData(path.read_bytes())
    return "Liberation Sans"


def font(size: int, bold: bool = False) -> QFont:
    """For a painter whose unit is the point. It is never smaller than SMALLEST."""
    made = QFont(family())
    made.setPixelSize(max(size, SMALLEST))
    made.setBold(bold)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # Without these a text is as wide as its letters, and "fi" in a PDF can be searched for.
    made.setKerning(False)
    made.setFeature(QFont.Tag("liga"), 0)
    return made


class _Advances(dict[str, float]):
    """Each character's width at size 1, measured when first met."""

    def __init__(self, bold: bool) -> None:
        self._bold = bold

    def __missing__(self, character: str) -> float:
        metrics = QFontMetricsF(font(_MEASURED_AT, self._bold))
        self[character] = metrics.horizontalAdvance(character) / _MEASURED_AT
        return self[character]


_ADVANCES = (_Advances(False), _Advances(True))


@lru_cache(maxsize=65_536)
def text_width(text: str, size: int, bold: bool = False) -> float:
    return sum(map(_ADVANCES[bold].__getitem__, text)) * max(size, SMALLEST)


def unprintable(text: str) -> str:
    """The characters of this text that no font on this computer has."""
    metrics = QFontMetricsF(font(SMALLEST))
    return "".join(c for c in dict.fromkeys(text) if c.isprintable() and not metrics.inFontUcs4(ord(c)))


def one_line(text: str) -> str:
    return text if text.isprintable() else " ".join(text.translate(_CONTROLS).split())


def elide(text: str, width: float, size: int, bold: bool = False) -> str:
    """Shortened in the middle, since like names tend to differ at the end."""
    text = one_line(text)
    if text_width(text, size, bold) <= width:
        return text
    for kept in range(min(len(text) - 1, int(width)), 0, -1):
        short = f"{text[: kept - kept // 3]}…{text[len(text) - kept // 3 :]}"
        if text_width(short, size, bold) <= width:
            return short
    return "…"


def longest_word(text: str, size: int, bold: bool = False) -> float:
    return max((text_width(piece.rstrip(), size, bold) for piece in _PIECES.findall(one_line(text))), default=0.0)


def wrap(text: str, width: float, size: int, bold: bool = False) -> list[str]:
    """All of the text, in lines that fit. A word that is too long for a line is broken."""
    if text.isprintable() and text_width(text, size, bold) <= width:
        return [text]
    lines = []
    for paragraph in text.translate(_CONTROLS).strip().splitlines() or [""]:
        line, used = "", 0.0
        for piece in _PIECES.findall(paragraph):
            needed = text_width(piece.rstrip(" "), size, bold)
            for part in [piece] if needed <= width else _letters(piece):
                if line and used + text_width(part.rstrip(" "), size, bold) > width and part != " ":
                    lines.append(line.rstrip(" "))
                    line, used = "", 0.0
                line, used = line + part, used + text_width(part, size, bold)
        lines.append(line.rstrip(" "))
    return lines


def _letters(word: str) -> list[str]:
    """Each with the accents that follow it."""
    letters: list[str] = []
    for character in word:
        if letters and unicodedata.category(character).startswith("M"):
            letters[-1] += character
        else:
            letters.append(character)
    return letters
