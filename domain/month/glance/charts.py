"""The glance's charts. A click on a mark reports the rows behind it."""

from collections.abc import Callable, Sequence

import numpy as np

from domain.core.settings import HOURS_IN, Formats
from domain.core.values import format_number
from domain.forecast.charts import level_band
from domain.life.worst import MEASURES
from domain.month.glance.figures import Expected, Figures
from domain.month.glance.glance import Behind, Glance
from domain.month.glance.tiles import MTBF, days_words
from domain.month.glance.worst import Culprit
from domain.reports.charts import Axis, Chart, Series, Style
from domain.schedule.model.periods import month_name
from domain.text.translation import tr

_Value = Callable[[Figures], float | None]
_MOST_LABELS = 3


class _Months:
    def __init__(self, glance: Glance, formats: Formats) -> None:
        self._months, self._formats, self.at = glance.months, formats, np.arange(len(glance.months))
        step = -(-len(self.at) // _MOST_LABELS)
        ticks = [
            (at, f"{month_name(self._months[at].first)} {self._months[at].first.year}")
            for at in self.at[max(0, len(self.at) - 2) :: -step]
        ]
        self.axis = Axis(minimum=-0.6, maximum=len(self.at) - 0.4, ticks=ticks[::-1])

    def values(self, value: _Value) -> np.ndarray:
        return np.array([value(month) for month in self._months], float)

    def series(
        self, style: Style, title: str, figure: str, value: _Value, name: str = "", look: int = 0
    ) -> list[Series]:
        values = self.values(value)
        if np.isnan(values).all():
            return []
        keys = [Behind(title, figure, month.first, month.last) for month in self._months]
        tips = [
            f"{days_words(month.first, month.last, self._formats)}\n{name or title}: {shown}"
            for month, shown in zip(self._months, (format_number(value, 3) for value in values.tolist()), strict=True)
        ]
        return [Series(style, self.at, values, name, keys=keys, tips=tips, look=look)]

    def band(self, expected: Callable[[Figures], Expected | None]) -> list[Series]:
        found = list(map(expected, self._months))
        low, high = np.array([(each.low, each.high) if each else (np.nan, np.nan) for each in found]).T
        return [level_band(low, high, tr("Forecast's 80 % band"), look=1)] if any(found) else []

    def chart(self, title: str, series: Sequence[Series], up: Axis | None = None) -> list[Chart]:
        return [Chart(title, self.axis, up or Axis(minimum=0), series)] if series else []


def charts_of(glance: Glance, formats: Formats) -> list[Chart]:
    """Without those for which the logbook has nothing."""
    months, bars, line = _Months(glance, formats), Style.BARS, Style.LINE
    failures = months.series(bars, tr("Failures"), "failures", lambda month: month.failures)
    down = months.series(bars, tr("Downtime"), "failures", lambda month: month.downtime_h)
    cost = months.series(bars, tr("Cost"), "cost", lambda month: month.cost)
    budget = months.series(Style.POINTS, tr("Cost"), "cost", lambda month: month.budget, tr("Budget"), 1)
    planned = tr("Planned hours") if glance.by_hours else tr("Planned jobs")
    shares = [
        *months.series(bars, tr("PM compliance"), "jobs", _percent(lambda month: month.compliance), tr("On time")),
        *months.series(line, tr("Planned share"), "work", _percent(lambda month: month.planned_share), planned, 1),
    ]
    unit = HOURS_IN[formats.time_unit]
    mtbf = months.series(bars, tr("MTBF"), "failures", lambda month: month.mtbf_h and month.mtbf_h / unit)
    mttr = months.series(bars, tr("MTTR"), "failures", lambda month: month.mttr_h)
    money = tr("Cost ({currency})", currency=formats.currency) if formats.currency else tr("Cost")
    return [
        *months.chart(tr("Failures"), failures + months.band(lambda month: month.expected_failures)),
        *months.chart(tr("Downtime (h)"), down and down + months.band(lambda month: month.expected_downtime)),
        *months.chart(money, cost and cost + budget),
        *months.chart(tr("PM compliance, planned share (%)"), shares, Axis(minimum=0, maximum=100)),
        *_worst(tr("Worst assets"), glance.assets, glance, formats),
        *_worst(tr("Worst parts"), glance.parts, glance, formats),
        *months.chart(formats.header(MTBF), mtbf),
        *months.chart(tr("MTTR (h)"), mttr),
    ]


def _percent(share: _Value) -> _Value:
    return lambda month: None if (value := share(month)) is None else 100 * value


def _worst(title: str, culprits: Sequence[Culprit], glance: Glance, formats: Formats) -> list[Chart]:
    if not culprits:
        return []
    now, at = glance.figures, np.arange(len(culprits))
    keys = [Behind(each.name, "failures", now.first, now.last, each.rows) for each in culprits]
    unit, measure = {"downtime_h": "h", "cost": formats.currency}.get(glance.measure), tr(MEASURES[glance.measure])
    heading = tr("{title}, by {measure}", title=title, measure=f"{measure} ({unit})" if unit else measure)
    short = [each.short_name or each.name for each in culprits]
    names = Axis(categories=short if len(set(short)) == len(short) else [each.name for each in culprits], reverse=True)
    tips = [f"{each.name}: {format_number(each.amount, 3)}" for each in culprits]
    bars = Series(Style.BARS, [each.amount for each in culprits], at, keys=keys, tips=tips)
    return [Chart(heading, Axis(minimum=0), names, [bars])]
