"""Failures on the calendar, and where the losses lie."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from algorithms.life.empirical import mean_cumulative
from algorithms.life.stretches import Stretches, effective_ages
from domain.core.settings import Formats
from domain.core.values import format_number, format_percent
from domain.life.fitting.history import Unit
from domain.life.log import hours_of, moment_of
from domain.life.model import LifeModel
from domain.life.views.age_charts import FITTED, OBSERVED, PLANNED, curve_name
from domain.life.views.figures import shown_law
from domain.life.worst import Loss
from domain.reports.charts import Axis, Chart, Series, Style, time_axis
from domain.text.translation import phrase, tr

PARETO_BARS = 20
_PARETO_TITLES = {"downtime_h": phrase("Downtime"), "failures": phrase("Failures"), "cost": phrase("Cost of failures")}
_MOST_DATES = 7
_SECOND = 1 / 3600


def _date_axis(start: float, end: float, formats: Formats) -> Axis:
    first, last = moment_of(start).date(), moment_of(end).date()
    months = range(12 * first.year + first.month - 1, 12 * last.year + last.month)
    if len(months) < 4:
        step = (last - first).days // 3 + 1
        ticks = [(day, formats.day(day)) for day in (first + timedelta(step * count) for count in range(4))]
    else:
        step = next(step for step in (1, 2, 3, 6, 12, 24, 60, 120, 600) if len(months) <= step * _MOST_DATES)
        days = [date(month // 12, month % 12 + 1, 1) for month in months if month % step == 0]
        ticks = [(day, day.strftime("%Y" if step >= 12 else "%b %Y")) for day in days]
    return Axis(tr("Date"), minimum=start, maximum=end, ticks=[(hours_of(day), text) for day, text in ticks])


def _observed(stretches: Stretches, shift: float, confidence: float, bounded: bool) -> list[Series]:
    steps = mean_cumulative(stretches, confidence)
    times = shift + np.concatenate(([stretches.entry.min()], steps.ages, [stretches.exit.max()]))
    value, low, high = (np.r_[0.0, each, each[-1:].sum()] for each in (steps.values, steps.lower, steps.upper))
    series = [Series(Style.STEP, times, value, tr("Observed"), look=OBSERVED)]
    if bounded:
        corners, low, high = np.repeat(times, 2)[1:], np.repeat(low, 2)[:-1], np.repeat(high, 2)[:-1]
        series.append(
            Series(
                Style.BAND,
                corners,
                high,
                tr("Its {confidence} bounds", confidence=format_percent(confidence)),
                y2=low,
                look=OBSERVED,
            )
        )
    return series


def fleet_chart(units: Sequence[Unit], formats: Formats, confidence: float) -> Chart | None:
    """The mean cumulative function on the calendar: each failure counts over the assets watched at the time."""
    units = [unit for unit in units if unit.watch.end > unit.watch.start]
    if not any(len(unit.failures.times) for unit in units):
        return None
    start, end = min(unit.watch.start for unit in units), max(unit.watch.end for unit in units)
    parts = []
    for unit in units:
        # A second at each end keeps the failures that open and close the watch; a nudge keeps those at one time.
        opens, count = unit.watch.start - _SECOND, len(unit.failures.times)
        times = (
            unit.failures.times + (np.arange(count) - np.searchsorted(unit.failures.times, unit.failures.times)) * 1e-8
        )
        window = (opens, unit.watch.end + _SECOND)
        parts.append(effective_ages(times.tolist(), [True] * count, [1.0] * count, window, opens - start + 1))
    several = len(units) > 1
    return Chart(
        tr("Failures per asset over time (mean cumulative function)") if several else tr("Failures over time"),
        _date_axis(start, end, formats),
        Axis(tr("Failures so far, per asset") if several else tr("Failures so far"), minimum=0),
        _observed(Stretches.joined(parts), start - 1, confidence, bounded=several),
    )


def history_chart(model: LifeModel, formats: Formats, confidence: float) -> Chart | None:
    """What happened, against what the curve expects. Separate lives have no calendar."""
    history, law = model.history, shown_law(model)
    if history.from_life_data:
        rows = history.stretches
        if history.renews or not rows.timed.failures:
            return None
        ages = np.linspace(rows.entry.min(), rows.exit.max(), 120)
        expected = law.cumulative_hazard(ages) - law.cumulative_hazard(ages[0])
        curve = Series(Style.DASHED, ages, expected, curve_name(model), look=FITTED)
        series = [*_observed(rows, 0, confidence, bounded=False), curve]
        x_axis = time_axis(tr("Running time"), formats)
        return Chart(tr("Failures over time"), x_axis, Axis(tr("Failures so far"), minimum=0), series)
    chart = fleet_chart(history.units, formats, confidence)
    # Several assets or positions have no one curve of what to expect.
    if chart is None or len(history.units) > 1 or not history.units[0].is_one_position:
        return chart
    unit = history.units[0]
    rows, slices = unit.stretches, np.linspace(0, 1, 2 + 200 // len(unit.stretches))
    ages = rows.entry[:, None] + (rows.exit - rows.entry)[:, None] * slices
    times = unit.watch.start + np.r_[0, np.cumsum(np.diff(ages))]
    with np.errstate(invalid="ignore"):
        expected = np.r_[0, np.cumsum(np.diff(law.cumulative_hazard(ages)))]
    series = [*chart.series, Series(Style.DASHED, times, expected, curve_name(model), look=FITTED)]
    if len(unit.jobs):
        counts = np.searchsorted(unit.failures.times, unit.jobs, "right")
        tips = [tr("Repaired or replaced on {day}", day=formats.day(moment_of(job))) for job in unit.jobs]
        series.append(Series(Style.POINTS, unit.jobs, counts, tr("Repaired or replaced"), tips=tips, look=PLANNED))
    return Chart(chart.title, chart.x, chart.y, series)


def pareto_chart(losses: Sequence[Loss], measure: str, formats: Formats, bars: int = PARETO_BARS) -> Chart | None:
    if not losses:
        return None
    shown = losses[:bars]
    series = Series(
        Style.BARS,
        [loss.amount for loss in shown],
        list(range(len(shown))),
        labels=[f"{format_number(loss.amount, 3)}  ({100 * loss.running_share:.0f} %)" for loss in shown],
        keys=[loss.place for loss in shown],
        tips=[tr("{name}: {share} of the total", name=loss.name, share=format_percent(loss.share)) for loss in shown],
    )
    title, unit = tr(_PARETO_TITLES[measure]), {"downtime_h": "h", "cost": formats.currency}.get(measure)
    amount = f"{title} ({unit})" if unit else title
    label = tr("{amount}; in brackets, the running share of the total", amount=amount)
    if len(shown) < len(losses):
        title = tr("{title}, worst {count} of {all:,}", title=title, count=len(shown), all=len(losses))
    x_axis = Axis(label, minimum=0, maximum=1.3 * shown[0].amount)
    return Chart(title, x_axis, Axis(categories=[loss.name for loss in shown], reverse=True), [series])
