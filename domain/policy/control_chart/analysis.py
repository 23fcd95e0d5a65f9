"""The analysis `chart-design`."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from algorithms.policy.chart_model import Process, cost_rates, false_alarm_probability, total_rate
from algorithms.policy.chart_search import Design, Limits, best_design, separate_design, time_to_signal
from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.columns import LONG_TIME, MONEY, Column, Kind
from domain.core.errors import InputError
from domain.core.project import Project, setting_place
from domain.core.rows import Cell, Row, cell, like
from domain.core.settings import Formats
from domain.core.table import TableSpec
from domain.core.values import format_number, format_percent
from domain.policy.control_chart import settings as form
from domain.policy.control_chart.inputs import assumptions, entered_design, read_limits, read_process
from domain.policy.control_chart.measurements import control_limits, read_samples
from domain.programme.intervals import YEAR_H
from domain.text.translation import phrase, tr, trn

_PER_HOUR = f"{MONEY}/h"
PARTS = {
    "stops": "Breakdowns",
    "pm": "PM",
    "shift_repairs": "Repairs of drift",
    "resets": "Process resets",
    "rejects": "Rejects",
    "sampling": "Sampling",
    "false_alarms": "False alarms",
}
_VARIED = {
    "external_shift": "Shift from outside",
    "machine_shift": "Shift by a failure",
    "false_alarm_h": "Time on a false alarm",
    "search_h": "Time to find a true cause",
    "reset_h": "Time to reset",
    "reject_cost": "Cost of a reject",
    "unit_cost": "Cost of measuring a unit",
    "sample_cost": "Fixed cost of a sample",
    "stop_cost": "Whole cost of a failure",
    "pm_cost": "Whole cost of a PM",
}


_ON_A_BOUND = (
    phrase("{name} sits on its bound (least: {value}), so a wider range may cost less."),
    phrase("{name} sits on its bound (most: {value}), so a wider range may cost less."),
)


def _rate(name: str, label: str) -> Column:
    return Column(name, label, Kind.NUMBER, _PER_HOUR)


DESIGN = tuple(Column(each.name, each.label, each.kind, each.unit) for each in form.FIXED)


class CostPart(Row):
    part: Cell[str] = cell("Part of the cost", width=16)
    cost_rate: Cell[float] = cell("Joint", _PER_HOUR)
    share: Cell[float] = cell("Share", percent=True)
    separate: Cell[float] = cell("Separate", _PER_HOUR)
    today: Cell[float] = cell("Today", _PER_HOUR)


class Variation(Row):
    parameter: Cell[str] = cell("If this", width=24)
    change: Cell[float] = cell("Rises by", percent=True)
    n: Cell[int] = like(DESIGN[0])
    h: Cell[float] = like(DESIGN[1])
    k: Cell[float] = like(DESIGN[2])
    pm_interval_h: Cell[float] = like(DESIGN[3])
    cost_rate: Cell[float] = cell("Cost", _PER_HOUR)
    cost_change: Cell[float] = cell("Change in cost", percent=True)


COSTS = TableSpec.of(CostPart, "chart_costs", "Chart design costs")
SENSITIVITY = TableSpec.of(Variation, "chart_sensitivity", "Chart design sensitivity")
SUMMARY = (
    *DESIGN,
    _rate("cost_rate", "Total cost"),
    _rate("saving", "Saving on separate design"),
    Column("time_to_signal_h", "Time to signal", Kind.NUMBER, "h"),
    Column("false_alarm_gap_h", "A false alarm every", Kind.NUMBER, "h"),
    _rate("maintenance_cost_rate", "Maintenance alone"),
    _rate("separate_cost_rate", "Separate design"),
    Column("separate_pm_interval_h", "Separate PM interval", Kind.NUMBER, LONG_TIME),
    _rate("today_cost_rate", "Today's design"),
    _rate("today_published_cost_rate", "Today's, by the paper's accounting"),
    Column("lower_limit", "Lower limit", Kind.NUMBER),
    Column("centre", "Centre line", Kind.NUMBER),
    Column("upper_limit", "Upper limit", Kind.NUMBER),
)


def design_of(result: Result) -> Design | None:
    values = [result.summary.get(column.name) for column in DESIGN]
    return Design(*values) if all(isinstance(value, int | float) and value > 0 for value in values) else None  # type: ignore[arg-type]


class _Figures(NamedTuple):
    """The summary, after the design itself."""

    cost_rate: float
    saving: float
    time_to_signal_h: float
    false_alarm_gap_h: float
    maintenance_cost_rate: float
    separate_cost_rate: float
    separate_pm_interval_h: float
    today_cost_rate: float | None
    today_published_cost_rate: float | None
    lower_limit: float | None
    centre: float | None
    upper_limit: float | None


def _named(design: Design) -> dict[str, float]:
    return {column.name: value for column, value in zip(DESIGN, design, strict=True)}


def _run(project: Project, progress: Progress) -> Result:
    process, limits = read_process(project), read_limits(project)
    held, today = entered_design(project, form.FIXED), entered_design(project, form.TODAY)
    progress.report(0, tr("Designing the chart"))
    design = held or _optimum(process, limits)
    separate = held or separate_design(process, limits) or design
    parts, cost = cost_rates(process, *design), float(total_rate(process, *design))
    if not math.isfinite(cost):
        raise InputError(
            tr("The costs are too large to add up. Check the failure law."), setting_place(form.COEFFICIENT)
        )
    samples = read_samples(project, design.n)
    lines = control_limits(project, samples, design.k)
    figures = _Figures(
        cost_rate=cost,
        saving=max(0.0, float(total_rate(process, *separate)) - cost),
        time_to_signal_h=float(time_to_signal(process, *design[:3])),
        false_alarm_gap_h=float(design.h / false_alarm_probability(design.k)),
        maintenance_cost_rate=float(parts["stops"] + parts["pm"]),
        separate_cost_rate=float(total_rate(process, *separate)),
        separate_pm_interval_h=float(separate.x),
        today_cost_rate=float(total_rate(replace(process, per_horizon=False), *today)) if today else None,
        today_published_cost_rate=float(total_rate(replace(process, per_horizon=True), *today)) if today else None,
        lower_limit=lines.around(design.n)[0] if lines else None,
        centre=lines.centre if lines else None,
        upper_limit=lines.around(design.n)[1] if lines else None,
    )
    findings = list(_findings(project, design, figures))
    if lines and samples:
        findings.append(
            tr(
                "{out:,} of {count:,} measured samples are outside those limits.",
                out=sum(map(lines.signals, samples)),
                count=len(samples),
            )
        )
    varied = SENSITIVITY.holding(_sensitivity(process, limits, held, cost, progress))
    return Result(
        method=tr("the cost of the design as entered")
        if held
        else tr("joint economic design of an X-bar chart and PM"),
        summary=_named(design) | figures._asdict(),
        tables=[COSTS.holding(_breakdown(process, design, separate, today)), varied],
        warnings=[*_warnings(project, limits, design, figures), *assumptions(project)],
        findings=findings,
    )


def _optimum(process: Process, limits: Limits) -> Design:
    if design := best_design(process, limits):
        return design
    quickest = float(time_to_signal(process, limits.n[1], limits.h[0], limits.k[0]))
    if quickest > limits.signal_h:
        message = tr(
            "no chart within the ranges of n, h and k signals that soon; the quickest takes {hours:.4g} h",
            hours=quickest,
        )
        raise InputError(message, setting_place(form.SIGNAL))
    message = tr("no chart within the ranges of n, h and k has so few false alarms and still signals in time")
    raise InputError(message, setting_place(form.FALSE_ALARM_GAP))


def _breakdown(process: Process, joint: Design, separate: Design, today: Design | None) -> Iterator[CostPart]:
    rates, apart = cost_rates(process, *joint), cost_rates(process, *separate)
    now, total = cost_rates(process, *today) if today else None, sum(float(rates[part]) for part in PARTS)
    for part, label in PARTS.items():
        yield CostPart(
            part=label,
            cost_rate=float(rates[part]),
            share=float(rates[part]) / total if total else None,
            separate=float(apart[part]),
            today=float(now[part]) if now else None,
        )


def _sensitivity(
    process: Process, limits: Limits, held: Design | None, cost: float, progress: Progress
) -> Iterator[Variation]:
    for position, (name, label) in enumerate(_VARIED.items()):
        progress.check()
        progress.report(position / len(_VARIED), tr("Testing the sensitivity"))
        for change in (0.1, 0.2) if getattr(process, name) else ():
            varied = replace(process, **{name: getattr(process, name) * (1 + change)})
            if design := held or best_design(varied, limits):
                rate = float(total_rate(varied, *design))
                rise = rate / cost - 1 if cost else None
                yield Variation(parameter=label, change=change, cost_rate=rate, cost_change=rise).but(**_named(design))


def _findings(project: Project, design: Design, figures: _Figures) -> Iterator[str]:
    formats, cost, asset = Formats.of(project), figures.cost_rate, project.setting(form.ASSET)
    money, pm_interval = formats.money, partial(formats.with_unit, DESIGN[-1])
    said = trn(
        "measure 1 unit every {hours} h, set the limits at ±{k:.3f} standard errors, and do preventive "
        "maintenance (PM) every {interval}. That costs {cost} an hour.",
        "measure {count:,} units every {hours} h, set the limits at ±{k:.3f} standard errors, and do preventive "
        "maintenance (PM) every {interval}. That costs {cost} an hour.",
        design.n,
        hours=format_number(design.h, 3),
        k=design.k,
        interval=pm_interval(design.x),
        cost=money(cost),
    )
    yield (
        tr("Control chart for {asset}: {design}", asset=asset, design=said)
        if asset
        else tr("Control chart: {design}", design=said)
    )
    if figures.saving > 1e-6 * cost:
        yield tr(
            "Choosing the PM interval first ({interval}) and the chart after it would cost {cost} an hour: "
            "{share} more, or {yearly} a year.",
            interval=pm_interval(figures.separate_pm_interval_h),
            cost=money(figures.separate_cost_rate),
            share=format_percent(figures.saving / cost, 2),
            yearly=money(round(figures.saving * YEAR_H)),
        )
    if figures.today_cost_rate is not None and figures.today_published_cost_rate is not None:
        yield tr(
            "Today's design costs {cost} an hour ({published} by the paper's accounting, which counts one cycle only).",
            cost=money(figures.today_cost_rate),
            published=money(figures.today_published_cost_rate),
        )
    low, centre, high = figures.lower_limit, figures.centre, figures.upper_limit
    if low is None or centre is None or high is None:
        yield tr("For the limits in your own units, enter the process mean and σ, or paste measurements.")
        return
    places = max(0, 2 - math.floor(math.log10(high - centre))) if high > centre else 6
    lower_limit, middle, upper_limit = (f"{value:,.{places}f}" for value in (low, centre, high))
    yield tr(
        "Act when a sample's mean is below {lower_limit} or above {upper_limit}; the centre line is {centre}.",
        lower_limit=lower_limit,
        upper_limit=upper_limit,
        centre=middle,
    )


def _warnings(project: Project, limits: Limits, design: Design, figures: _Figures) -> Iterator[str]:
    if project.setting(form.ACCOUNTING) == "published":
        yield tr(
            "The published accounting divides the cost of one cycle by the whole horizon, though many cycles fit in "
            "it. It understates the chart's costs: use it only to compare with the paper."
        )
    for column, value, (low, high) in zip(DESIGN, design, (limits.n, limits.h, limits.k, limits.x), strict=True):
        for template, bound in zip(_ON_A_BOUND, (low, high), strict=True):
            is_on_it = math.isclose(value, bound, rel_tol=1e-4)
            if low < high and is_on_it and (column.name, bound) != ("n", 1):
                yield tr(template, name=tr(column.label), value=Formats.of(project).with_unit(column, bound))
    signal_h, gap_h = figures.time_to_signal_h, figures.false_alarm_gap_h
    if math.isinf(limits.signal_h):
        hours = format_number(signal_h, 3)
        yield tr("With no limit on the time to signal, a shift goes unnoticed for {hours} h.", hours=hours)
    for limit, used in (
        (tr("time to signal"), signal_h / limits.signal_h),
        (tr("false alarms"), 1 / gap_h / limits.false_alarm_rate),
    ):
        if used > 1.0001:
            yield tr("The design as entered breaks the limit on the {limit}.", limit=limit)
        elif used > 0.9999:
            yield tr("The design sits on the limit on the {limit}; a looser limit would cost less.", limit=limit)


CHART_DESIGN = Analysis(
    "chart-design",
    "Control chart design",
    _run,
    settings=form.SETTINGS,
    summary=SUMMARY,
    stores=(COSTS, SENSITIVITY),
)
