"""The analysis `chart-design`."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from algorithms.policy.chart_model import Process, cost_rates, false_alarm_probability, total_rate
from algorithms.policy.chart_search import Design, Limits, best_design, separate_design, time_to_signal
from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.columns import LONG_TIME, MONEY, Column, Kind
from domain.core.errors import InputError
from domain.core.project import Project, setting_place
from domain.core.settings import Formats
from domain.core.table import Table, TableSpec
from domain.core.values import format_number, format_percent
from domain.policy.control_chart import settings as form
from domain.policy.control_chart.inputs import assumptions, entered_design, read_limits, read_process
from domain.policy.control_chart.measurements import control_limits, read_samples
from domain.programme.intervals import YEAR_H
from domain.text.translation import phrase, tr, trn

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
    return Column(name, label, Kind.NUMBER, f"{MONEY}/h")


DESIGN = tuple(Column(each.name, each.label, each.kind, each.unit) for each in form.FIXED)
COSTS = TableSpec(
    "chart_costs",
    "Chart design costs",
    (
        Column("part", "Part of the cost", width=16),
        _rate("cost_rate", "Joint"),
        Column("share", "Share", Kind.NUMBER, percent=True),
        _rate("separate", "Separate"),
        _rate("today", "Today"),
    ),
)
SENSITIVITY = TableSpec(
    "chart_sensitivity",
    "Chart design sensitivity",
    (
        Column("parameter", "If this", width=24),
        Column("change", "Rises by", Kind.NUMBER, percent=True),
        *DESIGN,
        _rate("cost_rate", "Cost"),
        Column("cost_change", "Change in cost", Kind.NUMBER, percent=True),
    ),
)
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


def _named(design: Design) -> dict[str, Any]:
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
    summary = {
        **_named(design),
        "cost_rate": cost,
        "saving": max(0.0, float(total_rate(process, *separate)) - cost),
        "time_to_signal_h": float(time_to_signal(process, *design[:3])),
        "false_alarm_gap_h": float(design.h / false_alarm_probability(design.k)),
        "maintenance_cost_rate": float(parts["stops"] + parts["pm"]),
        "separate_cost_rate": float(total_rate(process, *separate)),
        "separate_pm_interval_h": float(separate.x),
        "today_cost_rate": today and float(total_rate(replace(process, per_horizon=False), *today)),
        "today_published_cost_rate": today and float(total_rate(replace(process, per_horizon=True), *today)),
        "lower_limit": lines and lines.around(design.n)[0],
        "centre": lines and lines.centre,
        "upper_limit": lines and lines.around(design.n)[1],
    }
    findings = list(_findings(project, summary))
    if lines and samples:
        findings.append(
            tr(
                "{out:,} of {count:,} measured samples are outside those limits.",
                out=sum(map(lines.signals, samples)),
                count=len(samples),
            )
        )
    varied = Table.from_rows(SENSITIVITY, _sensitivity(process, limits, held, cost, progress))
    return Result(
        method=tr("the cost of the design as entered")
        if held
        else tr("joint economic design of an X-bar chart and PM"),
        summary=summary,
        tables=[_breakdown(process, {"cost_rate": design, "separate": separate, "today": today}), varied],
        warnings=[*_warnings(project, limits, summary), *assumptions(project)],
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


def _breakdown(process: Process, designs: dict[str, Design | None]) -> Table:
    rates = {name: cost_rates(process, *design) for name, design in designs.items() if design}
    cells: dict[str, list[Any]] = {name: [float(parts[part]) for part in PARTS] for name, parts in rates.items()}
    total = sum(cells["cost_rate"])
    shares = [rate / total if total else None for rate in cells["cost_rate"]]
    return Table(COSTS, {"part": PARTS.values(), "share": shares, **cells})


def _sensitivity(
    process: Process, limits: Limits, held: Design | None, cost: float, progress: Progress
) -> Iterator[dict[str, Any]]:
    for position, (name, label) in enumerate(_VARIED.items()):
        progress.check()
        progress.report(position / len(_VARIED), tr("Testing the sensitivity"))
        for change in (0.1, 0.2) if getattr(process, name) else ():
            varied = replace(process, **{name: getattr(process, name) * (1 + change)})
            if design := held or best_design(varied, limits):
                rate = float(total_rate(varied, *design))
                outcome = {"cost_rate": rate, "cost_change": rate / cost - 1 if cost else None}
                yield {"parameter": label, "change": change, **_named(design), **outcome}


def _findings(project: Project, summary: dict[str, Any]) -> Iterator[str]:
    formats, cost, asset = Formats.of(project), summary["cost_rate"], project.setting(form.ASSET)
    money, pm_interval = formats.money, partial(formats.with_unit, DESIGN[-1])
    design = trn(
        "measure 1 unit every {hours} h, set the limits at ±{k:.3f} standard errors, and do preventive "
        "maintenance (PM) every {interval}. That costs {cost} an hour.",
        "measure {count:,} units every {hours} h, set the limits at ±{k:.3f} standard errors, and do preventive "
        "maintenance (PM) every {interval}. That costs {cost} an hour.",
        summary["n"],
        hours=format_number(summary["h"], 3),
        k=summary["k"],
        interval=pm_interval(summary["pm_interval_h"]),
        cost=money(cost),
    )
    yield (
        tr("Control chart for {asset}: {design}", asset=asset, design=design)
        if asset
        else tr("Control chart: {design}", design=design)
    )
    if summary["saving"] > 1e-6 * cost:
        yield tr(
            "Choosing the PM interval first ({interval}) and the chart after it would cost {cost} an hour: "
            "{share} more, or {yearly} a year.",
            interval=pm_interval(summary["separate_pm_interval_h"]),
            cost=money(summary["separate_cost_rate"]),
            share=format_percent(summary["saving"] / cost, 2),
            yearly=money(round(summary["saving"] * YEAR_H)),
        )
    if summary["today_cost_rate"] is not None:
        yield tr(
            "Today's design costs {cost} an hour ({published} by the paper's accounting, which counts one cycle only).",
            cost=money(summary["today_cost_rate"]),
            published=money(summary["today_published_cost_rate"]),
        )
    if summary["centre"] is None:
        yield tr("For the limits in your own units, enter the process mean and σ, or paste measurements.")
        return
    lines = {name: summary[name] for name in ("lower_limit", "centre", "upper_limit")}
    reach = lines["upper_limit"] - lines["centre"]
    places = max(0, 2 - math.floor(math.log10(reach))) if reach > 0 else 6
    yield tr(
        "Act when a sample's mean is below {lower_limit} or above {upper_limit}; the centre line is {centre}.",
        **{name: f"{value:,.{places}f}" for name, value in lines.items()},
    )


def _warnings(project: Project, limits: Limits, summary: dict[str, Any]) -> Iterator[str]:
    if project.setting(form.ACCOUNTING) == "published":
        yield tr(
            "The published accounting divides the cost of one cycle by the whole horizon, though many cycles fit in "
            "it. It understates the chart's costs: use it only to compare with the paper."
        )
    for column, (low, high) in zip(DESIGN, (limits.n, limits.h, limits.k, limits.x), strict=True):
        for template, bound in zip(_ON_A_BOUND, (low, high), strict=True):
            is_on_it = math.isclose(summary[column.name], bound, rel_tol=1e-4)
            if low < high and is_on_it and (column.name, bound) != ("n", 1):
                yield tr(template, name=tr(column.label), value=Formats.of(project).with_unit(column, bound))
    signal_h, gap_h = summary["time_to_signal_h"], summary["false_alarm_gap_h"]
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
