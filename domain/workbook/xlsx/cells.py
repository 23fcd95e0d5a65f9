"""One value as the XML of a cell."""

import math
import re
import sys
from datetime import date, datetime, time, timedelta
from numbers import Real
from typing import Any

from domain.core.columns import MONEY, Column, Flagged, Kind
from domain.core.values import plain_text
from domain.workbook.xlsx.styles import FLAGGED, Style, Styles

# XML cannot hold most control characters, so Excel spells them _xHHHH_, and escapes text that looks like that.
_SPECIAL = re.compile("[&<>\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_SURROGATE = re.compile("[\ud800-\udfff]")
_DAY = timedelta(days=1)
_FIRST_SERIAL_DAY = datetime(1904, 1, 2)  # safe in both of Excel's calendars
# A calculated figure shows about four digits. One format serves all sizes, as a cell may keep it when it is rewritten.
_LONGEST_SHOWN = 7
_ROUNDED, _ROUNDED_NEGATIVE = "[>=100]#,##0;[>=0.01]0.000;General", "#,##0.000"
_YES_OR_NO = '"TRUE";"TRUE";"FALSE"'  # without it, LibreOffice may show 1 and 0


def _escape(match: re.Match[str]) -> str:
    return _ENTITIES.get(match[0]) or f"_x{ord(storable(match[0])):04X}_"


def text_xml(text: str) -> str:
    """What follows a cell's address and style. The cell's type says text, so it is never run as a formula."""
    space = ' xml:space="preserve"' if "\n" in text or "  " in text or text != text.strip() else ""
    return f' t="inlineStr"><is><t{space}>{_SPECIAL.sub(_escape, text)}</t></is></c>'


def storable(value: Any) -> Any:
    """The nearest value that a spreadsheet can hold; the value itself, but for oddities such as NaN."""
    if isinstance(value, str):
        return _SURROGATE.sub("\ufffd", value) or None
    if isinstance(value, Flagged):
        return Flagged(storable(value.text) or "", storable(value.reason) or "")
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, int) and abs(value) > sys.float_info.max:
        return str(value)  # a count of cut sets can be this large
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else None if math.isnan(value) else str(value)
    if isinstance(value, date) and value.year >= 1900:
        return value.replace(tzinfo=None) if isinstance(value, datetime) else value
    return plain_text(value)


class CellWriter:
    """Writes the cells of one column."""

    def __init__(self, column: Column, styles: Styles, date_format: str, from_1904: bool, base: Style) -> None:
        def index(number_format: str) -> int:
            return styles.index(base.with_format(number_format))

        day = date_format.replace("/", "\\/").replace(".", "\\.").replace("-", "\\-")
        self._day, self._moment = index(day), index(f"{day}\\ hh:mm")
        fixed = "0.00%" if column.percent else "#,##0.00" if column.unit == MONEY else ""
        self._number, self._boolean = index(fixed or "General"), index(_YES_OR_NO)
        self._rounded, self._rounded_negative = index(fixed or _ROUNDED), index(fixed or _ROUNDED_NEGATIVE)
        # The text format keeps 00123 as it is when someone types it in Excel.
        self._text = index("@" if column.kind is Kind.TEXT else "General")
        self._flagged = styles.index(FLAGGED)
        self._epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
        self._any_kind = column.kind is Kind.ANY
        by_kind = {Kind.TEXT: self._text, Kind.DATE: self._day, Kind.DATETIME: self._moment}
        self.column_style = by_kind.get(column.kind, self._number)

    def xml(self, value: Any, style: int | None = None) -> str:
        """All of the cell after its address; nothing for an empty one without a style."""
        if type(value) is str and value:
            return f' s="{self._text if style is None else style}"{text_xml(value)}'
        if type(value) is not float or not math.isfinite(value):
            value = storable(value)
        if value is None:
            return "" if style is None else f' s="{style}"/>'
        own_style, content = self._typed(value)
        return f' s="{own_style if style is None else style}"{content}'

    def _typed(self, value: Any) -> tuple[int, str]:
        if type(value) is float:
            digits, style = repr(value).removesuffix(".0"), self._number
            if len(digits) > _LONGEST_SHOWN and not value.is_integer():
                style = self._rounded_negative if value <= -0.01 else self._rounded
            return style, f"><v>{digits}</v></c>"
        if type(value) is bool:
            return self._boolean, f' t="b"><v>{value:d}</v></c>'
        if isinstance(value, date):
            return self._moment if isinstance(value, datetime) else self._day, self._date(value)
        return self._flagged if isinstance(value, Flagged) else self._text, text_xml(plain_text(value))

    def _date(self, value: date) -> str:
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        # A day number cannot hold these exactly, nor tell a midnight from its date; the ISO form can.
        midnight = self._any_kind and moment is value and moment.time() == time()
        if midnight or moment.microsecond or moment < _FIRST_SERIAL_DAY:
            return f' t="d"><v>{value.isoformat()}</v></c>'
        return f"><v>{(moment - self._epoch) / _DAY!r}</v></c>"
