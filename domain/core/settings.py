"""Settings of the whole project, and the formats that follow from them."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any

from domain.core.columns import LONG_TIME, Column, Kind, Setting
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec
from domain.core.values import display, format_money
from domain.text.languages import LANGUAGES
from domain.text.translation import language_in_use

_DATE_FORMATS = {
    "yyyy-mm-dd": "%Y-%m-%d",
    "dd/mm/yyyy": "%d/%m/%Y",
    "dd.mm.yyyy": "%d.%m.%Y",
    "mm/dd/yyyy": "%m/%d/%Y",
}
HOURS_IN = {"h": 1.0, "days": 24.0, "weeks": 168.0, "months": 730.0, "years": 8760.0}
_DECIMAL_COMMA = str.maketrans({",": "\N{NO-BREAK SPACE}", ".": ","})

PLANT = Setting("plant", "Plant", help="The name on every printed page.")
REVISION = Setting("revision", "Revision")
PREPARED_BY = Setting("prepared_by", "Prepared by")
APPROVED_BY = Setting("approved_by", "Approved by")
CURRENCY = Setting("currency", "Currency", default="", help="A label such as EUR or $. Amounts are not converted.")
DATE_FORMAT = Setting("date_format", "Date format", choices=tuple(_DATE_FORMATS), default="yyyy-mm-dd")
TIME_UNIT = Setting(
    "time_unit",
    "Time unit",
    choices=tuple(HOURS_IN),
    choice_labels=("hours", "days", "weeks", "months", "years"),
    default="h",
    help="For ages, lives and intervals, on screen and in print. Jobs' durations and the workbook stay in hours.",
)
PAPER = Setting("paper", "Paper", choices=("A4", "Letter"), default="A4")
ON_LETTER = ("US", "CA", "MX", "CL", "CO", "CR", "GT", "PA", "PH", "PR", "VE")  # the countries that print on it
AS_THE_LOGBOOK = "logbook"
LANGUAGE = Setting(
    "language",
    "Crew's language",
    choices=(AS_THE_LOGBOOK, *LANGUAGES),
    choice_labels=("As the logbook", *LANGUAGES.values()),
    default=AS_THE_LOGBOOK,
    help="Of work packs, the year planner, the printed plan and the month's page.",
)
PLAN_START = Setting(
    "plan_start",
    "Plan starts",
    Kind.DATE,
    help="If empty, the first of the month after the logbook ends.",
    if_empty="After the logbook",
)
PROJECT_SETTINGS = (
    PLANT,
    REVISION,
    PREPARED_BY,
    APPROVED_BY,
    CURRENCY,
    DATE_FORMAT,
    TIME_UNIT,
    PAPER,
    LANGUAGE,
    PLAN_START,
)


def date_format_like(pattern: str) -> str:
    """The choice of DATE_FORMAT that is nearest to a region's pattern, such as d/M/yy."""
    first = re.search("[dMy]", pattern)
    if first and first[0] == "d":
        return "dd.mm.yyyy" if "." in pattern else "dd/mm/yyyy"
    return "mm/dd/yyyy" if first and first[0] == "M" else "yyyy-mm-dd"


def date_format_of(project: Project) -> str:
    """The one that is set, else that of the language in use."""
    local = language_in_use().date_pattern
    return (
        date_format_like(local)
        if local and not project.is_set(DATE_FORMAT)
        else project.setting_or_default(DATE_FORMAT)
    )


class Note(Row):
    topic: Cell[str] = cell("Topic", width=24)
    note: Cell[str] = cell("Note", width=110)


NOTES = TableSpec.of(Note, "notes", "Notes", help="Note here where the data came from. The study prints these notes.")


@dataclass(frozen=True)
class Formats:
    currency: str
    date_format: str
    decimal_mark: str = "."
    time_unit: str = "h"

    @classmethod
    def of(cls, project: Project, decimal_mark: str = ".") -> "Formats":
        date_format = _DATE_FORMATS[date_format_of(project)]
        return cls(
            project.setting_or_default(CURRENCY), date_format, decimal_mark, project.setting_or_default(TIME_UNIT)
        )

    def header(self, column: Column) -> str:
        return column.header(self.currency, self.time_unit)

    def scale(self, column: Column) -> float:
        """How many of the column's held units make one of those shown."""
        return HOURS_IN[self.time_unit] if column.unit == LONG_TIME else 1.0

    def shown(self, column: Column, value: Any) -> Any:
        return value / self.scale(column) if column.unit == LONG_TIME and isinstance(value, int | float) else value

    def cell(self, column: Column, value: Any) -> str:
        text = display(column, self.shown(column, value), self.date_format)
        return text.translate(_DECIMAL_COMMA) if self.decimal_mark == "," and isinstance(value, int | float) else text

    def with_unit(self, column: Column, value: Any) -> str:
        return f"{self.cell(column, value)} {column.unit_in(self.currency, self.time_unit)}".rstrip()

    def money(self, amount: float) -> str:
        return format_money(amount, self.currency)

    def day(self, day: date) -> str:
        return day.strftime(self.date_format)
