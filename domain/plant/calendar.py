"""The working calendar: working days, public holidays, leave and shutdowns."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from domain.core.columns import Kind, Setting
from domain.core.errors import InputError
from domain.core.project import Project, setting_place
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.text.translation import tr

_WEEKDAYS = {  # Monday is 0
    "mon-fri": (0, 1, 2, 3, 4),
    "mon-sat": (0, 1, 2, 3, 4, 5),
    "mon-thu": (0, 1, 2, 3),
    "sun-thu": (6, 0, 1, 2, 3),
    "sat-wed": (5, 6, 0, 1, 2),
    "sat-thu": (5, 6, 0, 1, 2, 3),
    "all": (0, 1, 2, 3, 4, 5, 6),
}
WORKING_DAYS = Setting(
    "working_days",
    "Working days",
    choices=tuple(_WEEKDAYS),
    choice_labels=(
        "Monday to Friday",
        "Monday to Saturday",
        "Monday to Thursday",
        "Sunday to Thursday",
        "Saturday to Wednesday",
        "Saturday to Thursday",
        "Every day",
    ),
    default="mon-fri",
)
COUNTRY = Setting(
    "country",
    "Public holidays of",
    help="A country's code, such as BR, or with its region, such as DE-BY. If empty, there are none.",
)
BREAKDOWN_SHARE = Setting(
    "breakdown_share",
    "Held back for breakdowns",
    Kind.NUMBER,
    minimum=0,
    maximum=1,
    percent=True,
    default=0.0,
    help="The share of each trade's hours that the plan leaves free.",
)
BACKLOG_SHARE = Setting(
    "backlog_share",
    "Held back for the backlog",
    Kind.NUMBER,
    minimum=0,
    maximum=1,
    percent=True,
    default=0.0,
    help="The share of each trade's hours that is kept for open work orders.",
)
CALENDAR_SETTINGS = (WORKING_DAYS, COUNTRY, BREAKDOWN_SHARE, BACKLOG_SHARE)
_MOST_HOURS = 1_000_000


class Leave(Row):
    first_day: Cell[date] = cell("From", required=True)
    last_day: Cell[date] = cell("To", help="If empty, it lasts one day.")
    trade: Cell[str] = cell("Trade", follows=("trades",), width=16, help="If empty, every trade.")
    hours_per_week: Cell[float] = cell(
        "Hours a week away", "h", minimum=0, maximum=_MOST_HOURS, help="If empty, nobody of the trade works."
    )
    reason: Cell[str] = cell("Reason", width=28)


LEAVE = TableSpec.of(
    Leave, "leave", "Leave", help="Type a row for leave, training or a works holiday. The plan leaves those hours out."
)


class ShutdownRow(Row):
    name: Cell[str] = cell("Shutdown", required=True, width=20)
    first_day: Cell[date] = cell("From", required=True)
    last_day: Cell[date] = cell("To", help="If empty, it lasts one day.")
    area: Cell[str] = cell("Area", width=16, help="With no area and no asset, the whole plant stands still.")
    asset: Cell[str] = cell("Asset", refers_to="assets", width=14)
    trade: Cell[str] = cell("Trade", follows=("trades",), width=14, help="Whose hours. If empty, each trade's.")
    hours: Cell[float] = cell(
        "Its own hours", "h", minimum=0, maximum=_MOST_HOURS, help="For all of it. If empty, it uses the usual hours."
    )


SHUTDOWNS = TableSpec.of(
    ShutdownRow,
    "shutdowns",
    "Shutdowns",
    help="Type each shutdown and its dates. Stops cost nothing then, so the plan gathers work in it.",
)


def working_weekdays(project: Project) -> Sequence[int]:
    """In the order of the site's week."""
    return _WEEKDAYS[project.setting(WORKING_DAYS)]


def days_from(first: date, last: date) -> Iterator[date]:
    return (first + timedelta(days=step) for step in range((last - first).days + 1))


@dataclass(frozen=True)
class Absence:
    first_day: date
    last_day: date
    trade: str | None
    hours_per_week: float | None

    def covers(self, day: date, trade: str | None) -> bool:
        return self.first_day <= day <= self.last_day and self.trade in (None, trade)


@dataclass(frozen=True)
class Shutdown:
    """One row of the sheet. Rows of one name make one shutdown, of several areas or with hours for several trades."""

    name: str
    first_day: date
    last_day: date
    area: str | None
    asset: str | None
    trade: str | None
    hours: float | None


@dataclass(frozen=True, eq=False)
class WorkingCalendar:
    weekdays: Sequence[int]
    holidays: Container[date]
    absences: Sequence[Absence]
    free_share: float  # of a trade's hours, after what is held back

    @classmethod
    def of(cls, project: Project) -> "WorkingCalendar":
        table = project[LEAVE]
        absences = [
            Absence(*span, leave.trade, leave.hours_per_week)
            for row, leave in enumerate(table.records)
            if (span := _span(table, row, leave.first_day, leave.last_day))
        ]
        held = project.setting(BREAKDOWN_SHARE) + project.setting(BACKLOG_SHARE)
        return cls(working_weekdays(project), _public_holidays(project), absences, max(0.0, 1 - held))

    def works(self, day: date, trade: str | None = None) -> bool:
        away = any(each.hours_per_week is None and each.covers(day, trade) for each in self.absences)
        return day.weekday() in self.weekdays and not away and day not in self.holidays

    def hours_on(self, day: date, trade: str, hours_per_week: float) -> float:
        """What the trade can give to planned work on this day."""
        if not self.works(day, trade):
            return 0.0
        away = sum(each.hours_per_week or 0.0 for each in self.absences if each.covers(day, trade))
        return self.free_share * max(0.0, hours_per_week - away) / len(self.weekdays)


def shutdowns(project: Project) -> list[Shutdown]:
    table = project[SHUTDOWNS]
    return [
        Shutdown(each.name or tr("Shutdown"), *span, each.area, each.asset, each.trade, each.hours)
        for row, each in enumerate(table.records)
        if (span := _span(table, row, each.first_day, each.last_day))
    ]


def _span(table: Table, row: int, first: date | None, last: date | None) -> tuple[date, date] | None:
    """None for a row whose dates are yet to be typed."""
    table.require_readable(table.spec.columns)
    if first is None and last is not None:
        raise InputError(tr("enter the first day"), table.place(row, "first_day"))
    if first and last and last < first:
        raise InputError(tr("the last day is before the first"), table.place(row, "last_day"))
    return (first, last or first) if first else None


def _public_holidays(project: Project) -> Container[date]:
    code: str | None = project.setting(COUNTRY)
    if not code:
        return frozenset()
    import holidays

    country, _, region = code.upper().replace("_", "-").partition("-")
    try:
        if country.strip() in holidays.list_supported_countries():
            return holidays.country_holidays(country.strip(), region.strip() or None)
    except NotImplementedError:
        pass  # an unknown region
    message = tr("no public holidays are known for “{code}”. Enter a code such as US, BR or DE-BY", code=code)
    raise InputError(message, setting_place(COUNTRY))
