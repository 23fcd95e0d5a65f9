"""Numbers with either decimal mark, groups of thousands, currency signs and accountants' minuses."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from datetime import date

from domain.core.values import plain_text
from domain.importing.reading.sheet import RawCell
from domain.text.translation import tr

_CODES = "EUR|USD|GBP|BRL|MXN|CHF|CAD|AUD|NZD|ARS|CLP|COP|PEN|INR|JPY|CNY|ZAR|SEK|NOK|DKK|PLN|CZK|MAD|XOF|AED|SAR"
CURRENCY = re.compile(rf"(?:US|AU|NZ|MX|[RAC])?\$|[€£¥₹]|(?<![a-z])(?:{_CODES}|euros?|Rs\.?|S/\.?|Fr\.)(?![a-z])", re.I)
_CURRENCY_CODES = {"EURO": "EUR", "EUROS": "EUR", "€": "EUR", "£": "GBP", "R$": "BRL", "US$": "USD", "₹": "INR"}
_DOLLARS = ("USD", "CAD", "AUD", "NZD", "MXN", "ARS", "CLP", "COP", "BRL")  # all written $ at home
_SIGNED = re.compile(r"(?P<before>[-+(]?) *(?P<digits>[\d.,][\d.,' ]*?(?:[eE][-+]?\d+)?)(?:[.,]-+)? *(?P<after>[-)]?)")
_SPELLINGS = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?(?:[eE][-+]?\d+)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d*)?(?:[eE][-+]?\d+)?"),
}
_PLAIN_SIGNS = str.maketrans("−–’\u2009", "--' ")
_PLAIN = re.compile(r"[0-9]{1,15}(?:[.,][0-9]{1,2})?")  # by far the commonest, and the same under either mark
_NUMERAL = re.compile(r"\d[\d.,']*\d")


def same_currency(first: str, second: str) -> bool:
    one, other = sorted(_CURRENCY_CODES.get(sign.upper(), sign.upper()) for sign in (first, second))
    return one == other or (one == "$" and other in _DOLLARS)


def _readings(digits: str) -> dict[str, float]:
    """The value under each decimal mark that the spelling allows."""
    found = {}
    for mark, spelling in _SPELLINGS.items():
        if spelling.fullmatch(digits) and any(map(str.isdigit, digits[:2])):
            plain = re.sub(r"[' ,]" if mark == "." else r"[' .]", "", digits)
            found[mark] = float(plain.replace(",", "."))
    return found


def read_number(cell: RawCell, mark: str = ".") -> float:
    """`mark` settles only spellings that can be read both ways, such as 1.250."""
    if type(cell) is str:
        if _PLAIN.fullmatch(cell):
            return float(cell.replace(",", "."))
        found = _SIGNED.fullmatch(CURRENCY.sub("", cell.translate(_PLAIN_SIGNS)).strip())
        readings = _readings(found["digits"]) if found else {}
        if found and readings and (found["before"] == "(") == (found["after"] == ")"):
            number = readings[mark] if mark in readings else readings.popitem()[1]
            cell = -number if found["before"] in ("-", "(") or found["after"] == "-" else number
            if math.isfinite(cell):
                return float(cell + 0.0)
    elif isinstance(cell, int | float) and not isinstance(cell, bool) and math.isfinite(cell):
        return float(cell)
    if isinstance(cell, date):
        raise ValueError(
            tr("the date {cell} stands where a number should; a spreadsheet may have changed it", cell=plain_text(cell))
        )
    raise ValueError(tr("“{cell}” is not a number", cell=plain_text(cell)))


def is_number(cell: RawCell) -> bool:
    if type(cell) is str and cell[:1].isalpha() and not CURRENCY.match(cell):
        return False
    try:
        read_number(cell)
    except ValueError:
        return False
    return True


def mark_evidence(cells: Iterable[RawCell]) -> tuple[Counter[str], str]:
    """How many cells can be read with one decimal mark only, by mark, and a cell that can be read with both."""
    votes: Counter[str] = Counter()
    either = ""
    for cell in cells:
        if type(cell) is str and ("." in cell or "," in cell):
            if _PLAIN.fullmatch(cell):
                votes["." if "." in cell else ","] += 1
                continue
            for digits in _NUMERAL.findall(cell):
                readings = _readings(digits)
                if len(readings) == 1:
                    votes[next(iter(readings))] += 1
                elif len(set(readings.values())) == 2:
                    either = either or digits
    return votes, either
