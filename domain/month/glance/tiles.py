"""The glance's headline figures and remarks, in words."""

from dataclasses import dataclass
from datetime import date

from domain.core.columns import LONG_TIME, Column, Kind
from domain.core.settings import Formats
from domain.core.values import format_number, format_percent
from domain.forecast.record import month_start
from domain.month.glance.figures import Expected
from domain.month.glance.glance import Behind, Glance
from domain.month.reach import DAY
from domain.schedule.results.rounding import expected_amount
from domain.text.dates import month_and_year
from domain.text.translation import tr, trn
from domain.text.wording import name_some

MTBF = Column("mtbf_h", "MTBF", Kind.NUMBER, LONG_TIME)
_UNKNOWN = "–"
_USUAL_TARGET = 0.9  # of PM compliance


@dataclass(frozen=True)
class Tile:
    label: str
    value: str
    note: str
    behind: Behind
    is_bad: bool = False

    @property
    def is_known(self) -> bool:
        return self.value != _UNKNOWN


def days_words(first: date, last: date, formats: Formats) -> str:
    if first.day == 1 and last + DAY == month_start(first, 1):
        return month_and_year(first)
    return tr("{first} to {last}", first=formats.day(first), last=formats.day(last))


def _amount(value: float) -> str:
    return format_number(value, 3 if value >= 10 else 2)


def _against(value: float | None, expected: Expected | None) -> tuple[str, bool]:
    if value is None or expected is None:
        return tr("not logged") if value is None else tr("no forecast"), False
    low, high = (
        format_number(round(each)) if expected.high >= 10 else _amount(each) for each in (expected.low, expected.high)
    )
    if value > expected.high:
        return tr("above the forecast {low}–{high}", low=low, high=high), True
    if value < expected.low:
        return tr("below the forecast {low}–{high}", low=low, high=high), False
    return tr("forecast {low}–{high}", low=low, high=high), False


def _cost_note(cost: float | None, budget: float | None, formats: Formats) -> tuple[str, bool]:
    if cost is None or budget is None:
        return tr("not logged") if cost is None else tr("no budget agreed"), False
    amount = formats.money(expected_amount(budget))
    if cost > budget:
        return tr("over budget {budget}", budget=amount), True
    return tr("budget {budget}", budget=amount), False


def tiles_of(glance: Glance, formats: Formats) -> list[Tile]:
    now = glance.figures

    def tile(label: str, value: str | None, note: str, is_bad: bool = False, figure: str = "failures") -> Tile:
        return Tile(label, value or _UNKNOWN, note, Behind(label, figure, now.first, now.last), is_bad)

    def hours(value: float | None) -> str | None:
        return None if value is None else tr("{hours} h", hours=_amount(value))

    def share(value: float | None) -> str | None:
        return None if value is None else format_percent(round(value, 2))

    kept = tr("{kept:,} of {due:,} on time", kept=now.on_time, due=now.due) if now.due else tr("no job was due")
    planned = tr("of the hours worked") if glance.by_hours else tr("of the jobs done")
    mtbf = None if now.mtbf_h is None else f"{_amount(formats.shown(MTBF, now.mtbf_h))} {tr(formats.time_unit)}"
    cost = None if now.cost is None else formats.money(expected_amount(now.cost))
    return [
        tile(tr("Failures"), format_number(now.failures), *_against(now.failures, now.expected_failures)),
        tile(tr("Downtime"), hours(now.downtime_h), *_against(now.downtime_h, now.expected_downtime)),
        tile(tr("Cost"), cost, *_cost_note(now.cost, now.budget, formats), figure="cost"),
        tile(tr("PM compliance"), share(now.compliance), kept, now.on_time < _USUAL_TARGET * now.due, "jobs"),
        tile(
            tr("Planned share"),
            share(now.planned_share),
            tr("no planned work logged") if now.planned_share is None else planned,
            figure="work",
        ),
        tile(tr("MTBF"), mtbf, tr("of one asset") if now.failures else tr("no failure")),
        tile(tr("MTTR"), hours(now.mttr_h), tr("for each failure") if now.mttr_h else tr("no duration logged")),
    ]


def jumps_words(glance: Glance) -> str | None:
    found = [
        tr(
            "{name} with {count:,.0f} (usually {usual})",
            name=each.name,
            count=each.amount,
            usual=_amount(round(each.usual, 1)),
        )
        for each in glance.jumps
    ]
    return tr("Failures have jumped: {names}.", names=name_some(found, 4)) if found else None


def overdue_words(glance: Glance) -> str | None:
    """Of those that are not statutory, which have an alarm of their own."""
    count = sum(not duty.statutory for duty in glance.overdue)
    return (
        trn("{count:,} preventive job is overdue.", "{count:,} preventive jobs are overdue.", count) if count else None
    )
