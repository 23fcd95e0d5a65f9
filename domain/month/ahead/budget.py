"""The analysis `budget`: next year's spending with its band, and plans compared by their present value."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from datetime import date

import numpy as np

from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.project import Project
from domain.core.settings import HOURS_IN, Formats
from domain.core.table import Table
from domain.forecast.amounts import amount_band
from domain.forecast.charts import level_band
from domain.forecast.record import month_start
from domain.life.prices import asset_prices
from domain.month.ahead.budget_tables import (
    AGREED,
    BUDGET,
    BY_AREA,
    BY_MONTH,
    BY_TRADE,
    DISCOUNT_RATE,
    PRESENT_VALUES,
    SUMMARY,
    Agreed,
    BudgetLine,
    PresentValue,
)
from domain.month.ahead.spending import FAILURES, HOURS, OTHER, PLANNED, REPAIRS, Group, Spending, spending_of
from domain.month.ahead.year import MONTHS
from domain.reports.charts import Axis, Chart, Series, Style
from domain.schedule.model.periods import month_name
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.alternatives import NAMES, Baseline, quick_review
from domain.schedule.results.named_plans import THIS_PLAN, named_schedule, plan_names
from domain.schedule.results.rounding import expected_amount
from domain.text.translation import tr, trn
from domain.text.wording import name_some

_NOTABLE_GAP = 0.15


def _line(spending: Spending, amounts: np.ndarray, months: int = 0) -> BudgetLine:
    """With the band of so many months, if any. The planned jobs are taken as certain."""
    planned, repairs, other, hours, failures = (float(amounts[at]) for at in (PLANNED, REPAIRS, OTHER, HOURS, FAILURES))
    line = BudgetLine(
        cost=planned + repairs + other,
        planned=planned,
        repairs=repairs,
        other=other,
        planned_h=hours,
        failures=failures,
    )
    if not spending.has_money:
        return BudgetLine(planned_h=hours, failures=failures)
    if not months:
        return line
    spread = spending.year.forecast.spread(months, failures)
    low, high = amount_band(repairs + other, failures, spread, spending.lumps, spending.drift)
    return line.but(cost_p10=planned + low, cost_p90=planned + high)


def _summed(spending: Spending, key: Callable[[Group], Hashable]) -> Iterator[tuple[Hashable, BudgetLine]]:
    sums: dict[Hashable, np.ndarray] = defaultdict(lambda: np.zeros(5))
    for group, amounts in spending.amounts.items():
        sums[key(group)] += amounts.sum(axis=1)
    lines = ((name, _line(spending, amounts, MONTHS)) for name, amounts in sums.items())
    return iter(sorted(lines, key=lambda pair: -(pair[1].cost or pair[1].planned_h or 0)))


def _details(spending: Spending) -> list[BudgetLine]:
    return [
        _line(spending, amounts[:, at]).but(month=month, area=area, trade=trade)
        for at, month in enumerate(spending.year.edges[:-1])
        for (area, trade), amounts in spending.amounts.items()
        if amounts[:, at].any()
    ]


def present_value(baseline: Baseline, rate: float) -> float:
    """Each period's cost counts at its middle, and the carry-over at the plan's end."""
    calendar, costs = baseline.schedule.calendar, baseline.schedule.period_cost
    years = calendar.period_hours / HOURS_IN["years"]
    factors = (1 + rate) ** -(years * (np.arange(calendar.periods) + 0.5))
    within = float(costs @ factors / costs.sum()) if costs.sum() else 1.0
    return baseline.totals.cost * within + baseline.totals.carry_over * (1 + rate) ** -(years * calendar.periods)


def _present_values(project: Project, schedule: Schedule, rate: float) -> Table[PresentValue]:
    plans = {
        tr(THIS_PLAN): Baseline.of(schedule),
        **{name: Baseline.of(named_schedule(project, name)) for name in plan_names(project)},
        **{tr(NAMES[key]): baseline for key, baseline in quick_review(project, schedule).baselines.items()},
    }
    values = [present_value(each, rate) for each in plans.values()]
    return PRESENT_VALUES.holding(
        PresentValue(plan=name, cost=each.totals.total, present_value=value, difference=value - values[0] or None)
        for (name, each), value in zip(plans.items(), values, strict=True)
    )


def _run(project: Project, progress: Progress) -> Result:
    spending, rate = spending_of(project), project.setting(DISCOUNT_RATE)
    year, amounts = spending.year, sum(spending.amounts.values(), np.zeros((5, MONTHS)))
    progress.check()
    whole = _line(spending, amounts.sum(axis=1), MONTHS)
    tables: list[Table] = [
        BY_MONTH.holding(_line(spending, amounts[:, at], 1).but(month=year.edges[at]) for at in range(MONTHS)),
        BY_AREA.holding(line.but(area=area) for area, line in _summed(spending, lambda group: group[0])),
        BY_TRADE.holding(line.but(trade=trade) for trade, line in _summed(spending, lambda group: group[1])),
        BUDGET.holding(_details(spending)),
    ]
    if rate is not None and year.schedule:
        tables.append(_present_values(project, year.schedule, rate))
    figures = {**vars(whole), "last_year": spending.last_year, "start": year.edges[0]}
    return Result(
        tr("The plan's jobs, the expected failures at their recent invoices, and last year's other work"),
        {column.name: figures[column.name] for column in SUMMARY},
        tables,
        [*_dearer_lately(project, spending, whole.repairs or 0), *_assumptions(spending, rate)],
        [_headline(whole, year.edges[0], Formats.of(project))],
    )


def _headline(whole: BudgetLine, first: date, formats: Formats) -> str:
    if not whole.cost:
        return tr("No cost is logged or entered, so the budget shows planned hours and failures only.")
    cost, low, high = (
        formats.money(expected_amount(each or 0)) for each in (whole.cost, whole.cost_p10, whole.cost_p90)
    )
    return tr(
        "Budget {cost} for parts and labour in the 12 months from {first}; four times in five, they will cost between "
        "{low} and {high}. Lost production is not in it.",
        cost=cost,
        first=formats.day(first),
        low=low,
        high=high,
    )


def _dearer_lately(project: Project, spending: Spending, repairs: float) -> list[str]:
    """The forecast prices a failure by the whole logbook, so a reader of both needs the reason for a gap."""
    year, prices = spending.year, asset_prices(project)
    forecast = sum(
        float(counts.sum()) * prices[name].failure_cost.value
        for name, counts in zip(year.forecast.assets, year.failures, strict=True)
    )
    if not (repairs and forecast) or abs(repairs / forecast - 1) < _NOTABLE_GAP:
        return []
    return [
        tr(
            "Repairs are priced here at recent invoices, without lost production. The forecast and the plan price the"
            " same failures at {amount}, by the whole logbook or the entered costs.",
            amount=Formats.of(project).money(expected_amount(forecast)),
        )
    ]


def _assumptions(spending: Spending, rate: float | None) -> list[str]:
    said, schedule = [], spending.year.schedule
    if schedule is None:
        said.append(tr("There is no plan yet, so today's tasks are spread evenly over the year."))
        if rate is not None:
            said.append(tr("The discount rate is for comparing plans, so it plays no part yet."))
    elif schedule.calendar.hours < 0.95 * HOURS_IN["years"]:
        said.append(
            tr("The plan covers {span}. The rest of the year goes on at its rate.", span=schedule.calendar.span)
        )
    if not spending.has_money:
        return said
    if names := spending.unpriced_assets:
        said.append(tr("No cost of a failure is known for {names}, so those are left out.", names=name_some(names, 4)))
    if names := spending.all_in_assets:
        said.append(
            tr(
                "The entered failure cost of {names} counts in full, as no stop cost says how much is lost production.",
                names=name_some(names, 4),
            )
        )
    if count := spending.unpriced_tasks:
        said.append(
            trn(
                "{count:,} task has no known price, so only its hours are counted.",
                "{count:,} tasks have no known price, so only their hours are counted.",
                count,
            )
        )
    return said


def budget_chart(months: Table[BudgetLine], formats: Formats) -> Chart:
    lines, at = months.records, np.arange(len(months))
    names = Axis(categories=[f"{month_name(line.month)} {line.month.year}" for line in lines if line.month])

    def of(column: str) -> np.ndarray:
        return np.nan_to_num(np.array(months[column], float))

    if not of("cost").any():
        bars = Series(Style.BARS, at, of("planned_h"))
        return Chart(tr("Planned hours by month"), names, Axis(tr("Hours"), minimum=0), [bars])
    series, base = [], np.zeros(len(at))
    for column in (BudgetLine.planned, BudgetLine.other, BudgetLine.repairs):
        if (part := of(column.name)).any():
            series.append(Series(Style.BARS, at, base + part, tr(column.label), y2=base))
            base = base + part
    series.append(level_band(of("cost_p10"), of("cost_p90"), tr("Four times in five"), look=5))
    return Chart(tr("Budget by month"), names, Axis(formats.header(BudgetLine.cost), minimum=0), series)


def agree_budget(project: Project, source: Project | None = None, until: date | None = None) -> Project:
    """Keep the budget, in place of any for its months. With `until`, only for earlier months that have none."""
    agreed, lines = project[AGREED], [line for line in _details(spending_of(source or project)) if line.cost]
    months = [month_start(day) if day else None for day in agreed[Agreed.month]]
    if until:
        lines = [line for line in lines if line.month and line.month < until and line.month not in months]
    new = {line.month for line in lines}
    rows = (Agreed(month=line.month, area=line.area, trade=line.trade, cost=round(line.cost or 0, 2)) for line in lines)
    kept = agreed.without_rows(row for row, month in enumerate(months) if month in new)
    return project.with_tables(kept.appended(AGREED.holding(rows))) if lines else project


def _in_brief(result: Result) -> Result:
    return replace(result, tables=[table for table in result.tables if table.spec is not BUDGET])


BUDGET_ANALYSIS = Analysis(
    "budget", "Budget", _run, settings=(DISCOUNT_RATE,), summary=SUMMARY, stores=(BUDGET, BY_MONTH), in_brief=_in_brief
)
