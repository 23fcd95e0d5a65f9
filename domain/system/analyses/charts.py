"""The system model's charts, made from stored results."""

import numpy as np

from algorithms.system.lambda_tau import indices
from domain.core.analysis import Result
from domain.core.columns import LONG_TIME, Column
from domain.core.settings import Formats
from domain.core.values import format_percent
from domain.reports.charts import Axis, Chart, Guide, Series, Style, time_axis
from domain.system.analyses.exact_tables import CURVE, importance_rows
from domain.system.analyses.lambda_tau_tables import INDICES, MEMBERSHIP
from domain.text.translation import tr

OVER_TIME = tuple(column for column in INDICES if column.name in ("reliability", "availability", "expected_failures"))
_MOST_BARS = 12


def _cuts(result: Result, name: str) -> dict[float, np.ndarray]:
    """By spread: rows of alpha, low and high, by rising alpha."""
    found: dict[float, list[tuple[float, float, float]]] = {}
    for row in result.table(MEMBERSHIP.name).records:
        if row.index == name and None not in (row.spread, row.alpha, row.low, row.high):
            found.setdefault(row.spread, []).append((row.alpha, row.low, row.high))
    return {spread: np.array(sorted(rows)).T for spread, rows in sorted(found.items())}


def membership_chart(result: Result, index: Column, formats: Formats) -> Chart:
    series = [
        Series(Style.LINE, [*low, *high[::-1]], [*alpha, *alpha[::-1]], f"±{format_percent(spread)}")
        for spread, (alpha, low, high) in _cuts(result, index.name).items()
    ]
    x = time_axis(index.label, formats) if index.unit == LONG_TIME else Axis(index.header(), percent=index.percent)
    y = Axis(tr("Membership"), minimum=0, maximum=1)
    return Chart(f"{index.label} with vague data", x, y, series)


def time_chart(result: Result, index: Column, formats: Formats) -> Chart | None:
    """With the band that the smallest spread gives."""
    rate, repair, mission = (result.summary.get(name) for name in ("failure_rate", "repair_time_h", "mission_h"))
    if not (isinstance(rate, float) and isinstance(repair, float) and isinstance(mission, float) and rate > 0):
        return None
    # Availability settles within a few repair times, and reliability is gone after a few lives.
    span = {"availability": 12 * repair or mission, "reliability": 6 / rate}.get(index.name, mission)
    hours = np.linspace(0, min(mission, span), 121)
    series = [
        Series(
            Style.LINE,
            hours,
            getattr(indices(np.array(rate), np.array(rate * repair), hours), index.name),
            tr("As entered"),
        )
    ]
    rates = _cuts(result, "failure_rate")
    if index.name == "reliability" and rates:
        spread, (_, low, high) = next(iter(rates.items()))
        name = f"Data ±{format_percent(spread)}"
        series.insert(0, Series(Style.BAND, hours, np.exp(-low[0] * hours), name, y2=np.exp(-high[0] * hours), look=0))
        series[1] = Series(Style.LINE, hours, series[1].y, series[1].name, look=0)
    x = Axis(tr("Time (h)")) if index.name == "availability" else time_axis("Time", formats)
    return Chart(f"{index.label} over time", x, Axis(index.label, percent=index.percent), series)


def importance_chart(result: Result) -> Chart | None:
    rows = [row for row in importance_rows(result) if row.criticality and row.id][:_MOST_BARS]
    if not rows:
        return None
    ids = [str(row.id) for row in rows]
    names = [f"{row.description} ({row.id})" if row.description else str(row.id) for row in rows]
    bars = Series(Style.BARS, [row.criticality or 0 for row in rows], np.arange(len(rows)), keys=ids)
    x = Axis(tr("Share of the top event's probability"), percent=True)
    return Chart(tr("What removing each failure would gain"), x, Axis(categories=names, reverse=True), [bars])


def curve_chart(result: Result, formats: Formats) -> Chart | None:
    records = [point for table in result.tables if table.spec is CURVE for point in table.records]
    points = [(each.time_h, each.probability) for each in records if each.time_h and each.probability is not None]
    if not points:
        return None
    levels = {
        tr("Mean"): result.summary.get("mean_probability"),
        tr("Target"): result.summary.get("target_probability"),
    }
    peak = max(chance for _, chance in points)
    guides = [Guide(name, y=level) for name, level in levels.items() if isinstance(level, float) and level < 2 * peak]
    line = Series(Style.LINE, [time for time, _ in points], [chance for _, chance in points])
    x, y = time_axis(tr("Time"), formats, minimum=0), Axis(tr("Probability"), minimum=0)
    return Chart(tr("The top event between tests"), x, y, [line], guides)
