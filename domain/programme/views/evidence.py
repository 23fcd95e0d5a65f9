"""What stands behind one line: its logbook rows, its cost curve, and how its answer moves."""

from collections.abc import Iterator

import numpy as np

from algorithms.life.weibull import Weibull
from algorithms.programme.belief import plausible_lives
from domain.core.columns import MONEY, Column
from domain.core.estimates import Estimate
from domain.core.project import Project
from domain.core.settings import Formats
from domain.life.log import read_log
from domain.programme.advice.choosing import cheapest_interval, usual_options
from domain.programme.advice.lines import Line
from domain.programme.advice.outcome import NEVER, Case, life_of
from domain.programme.advice.reasons import Measure
from domain.programme.audit import Audit
from domain.programme.intervals import MONTH_H, WEEK_H, YEAR_H, every_words
from domain.reports.charts import Axis, Chart, Guide, Series, Style
from domain.text.translation import tr


def logbook_rows(project: Project, line: Line) -> list[int]:
    """Its jobs, and its part's failures on like assets; the latest first."""
    rows = {row for each in line.advice for row in each.task.log_rows}
    if (guarded := line.task.guarded) and guarded.life:
        rows.update(guarded.life.rows)
    times = read_log(project).times
    return sorted((row for row in rows if row < len(times)), key=lambda row: -times[row])


def _cost_axis(project: Project, amount: Measure, top: float | None = None) -> Axis:
    label = Formats.of(project).header(Column("cost", tr("Cost a year"), unit="h" if amount.in_hours else MONEY))
    return Axis(label, minimum=0, maximum=top)


def cost_curve(project: Project, line: Line, amount: Measure) -> Chart | None:
    """For all of the line's assets, as if each were the typical one."""
    if (case := line.case) is None:
        return None
    marks = {tr("Today"): line.today_h, tr("Proposed"): line.proposed_h if line.is_change else None}
    marked = [hours for hours in marks.values() if hours] or [cheapest_interval(case)]
    longest = max(marked) * (4 if line.verdict == "drop" else 2.2)
    hours = np.linspace(min(marked) / 3, longest, 90)
    count, costs = len(line.advice), case.costs(tuple(hours.tolist()))
    unit, name = next(
        (unit, name)
        for unit, name in (
            (YEAR_H, tr("Interval (years)")),
            (MONTH_H, tr("Interval (months)")),
            (WEEK_H, tr("Interval (weeks)")),
        )
        if longest >= 5 * unit or unit == WEEK_H
    )
    series = [Series(Style.LINE, hours / unit, count * costs.mean(0), look=0)]
    if len(costs) > 1:
        low, high = count * np.quantile(costs, (0.1, 0.9), axis=0)
        series.insert(0, Series(Style.BAND, hours / unit, high, tr("80 % band"), y2=low, look=0))
    never = count * float(case.costs((NEVER,)).mean())
    levels = [count * float(costs.mean(0).min()) * 2]
    for look, (label, mark) in enumerate(marks.items(), 1):
        if mark:
            levels.append(count * float(case.costs((mark,)).mean()))
            named = tr("{which}: {every}", which=label, every=every_words(mark))
            series.append(Series(Style.POINTS, [mark / unit], levels[-1:], named, look=look))
    guides = [Guide(tr("With no task"), y=never)] if never <= 3 * max(levels) or not line.today_h else []
    top = 1.25 * max(*levels, never if guides else 0) or None
    return Chart(tr("Cost by interval"), Axis(name, minimum=0), _cost_axis(project, amount, top), series, guides)


def sensitivity(line: Line, amount: Measure) -> list[tuple[str, str, str]]:
    """What might be otherwise, the cheapest interval then, and what the proposed change would then save."""
    if (case := line.case) is None:
        return []
    rows, intervals = [], (line.today_h or NEVER, line.proposed_h or NEVER)
    for label, varied in _variations(case):
        best = cheapest_interval(varied, (NEVER, *usual_options(varied)))
        before, after = varied.costs(intervals).mean(0).tolist()
        saving = amount(len(line.advice) * (before - after)) if line.is_change else ""
        rows.append((label, tr("never") if best == NEVER else every_words(best), saving))
    return rows


def _variations(case: Case) -> Iterator[tuple[str, Case]]:
    guarded = case.task.guarded
    assert guarded
    life = life_of(guarded, case.task.kind == "renew")
    shape, scale = (float(np.median(draws)) for draws in plausible_lives(life.belief))
    scale *= life.pace

    def lived(shape: float, scale: float) -> Case:
        return case.but(law=Weibull(shape, scale), belief=None)

    base, failure = lived(shape, scale), guarded.failure_cost.value
    yield tr("As estimated"), base
    if case.task.kind == "renew":
        for other in (0.75 * shape, 1.33 * shape):
            yield tr("Shape {other:.1f}, not {shape:.1f}", other=other, shape=shape), lived(other, scale)
    yield tr("Life a quarter shorter"), lived(shape, 0.75 * scale)
    yield tr("Life a third longer"), lived(shape, scale * 4 / 3)
    yield tr("A failure costs half"), base.but(failure_cost=Estimate(failure / 2))
    yield tr("A failure costs twice"), base.but(failure_cost=Estimate(failure * 2))
    yield tr("The task costs twice"), Case(base.task, base.others, base.stop_cost + base.job_cost)


def stakes_chart(project: Project, audit: Audit, most: int = 10) -> Chart | None:
    """The parts that no task guards, by what their failures come to."""
    parts = [part for part in audit.exposed[:most] if any(part.stake)]
    if not parts:
        return None
    scale = next(at for at in range(3) if parts[0].stake[at])
    axis = (_cost_axis(project, audit.amount), Axis(tr("Hours down a year")), Axis(tr("Failures a year")))[scale]
    is_one_type = len({part.life.key.asset_type for part in parts}) == 1
    names = [part.life.key.component if is_one_type else "{1} ({0})".format(*part.life.key) for part in parts]
    bars = Series(Style.BARS, [part.stake[scale] for part in parts], range(len(parts)))
    return Chart(tr("The dearest parts that no task guards"), axis, Axis(categories=names, reverse=True), [bars])
