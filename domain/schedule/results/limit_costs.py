"""What each limit costs: the saving from easing it, by its prices and by solving again."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.solution import Options
from algorithms.weekly import solution as weekly
from algorithms.weekly.problem import Problem
from domain.core.table import Table
from domain.schedule.plan.schedule import Schedule
from domain.schedule.plan.search import Search
from domain.schedule.results.workload import solver_trade_name
from domain.schedule.settings import LIMITS
from domain.schedule.tables import LIMIT_COSTS, TRADE_HOURS, LimitCost
from domain.schedule.wording.limits import limit_value
from domain.text.translation import phrase, tr

if TYPE_CHECKING:
    from algorithms.schedule.what_if.limit_prices import LimitValue

ONE_MORE = {
    "max_repairs": phrase("one more repair in each period"),
    "max_replacements": phrase("one more replacement in each period"),
    "max_inspections": phrase("one more inspection in each period"),
    "max_crew_hours": phrase("one more crew hour in each period"),
}
_NOISE = 1e-6  # of the cost
_BUDGET_STEP = 0.05


def limit_costs_table(found: Search, options: Options, progress: Progress, confirm: bool) -> Table[LimitCost]:
    """The dearest first."""
    from algorithms.schedule.what_if.limit_prices import limit_values

    schedule = found.schedule
    shared = ("max_crew_hours", "budget") if found.tasks and schedule.planning.model.placed else ()
    rows = [
        worded(schedule, _of_assets(schedule, value))
        for value in limit_values(found.assets, options, progress, confirm)
        if value.limit not in shared and schedule.planning.problem.has_limit(value.limit)
    ]
    if found.tasks is None or not shared:
        return LIMIT_COSTS.holding(rows)
    for row, eased in _shared_limits(schedule, found.tasks):
        saving = _confirmed(found.tasks, eased, options, progress) if confirm and not progress.cancelled else None
        rows.append(worded(schedule, row.but(confirmed_saving=saving)))
    return LIMIT_COSTS.holding(sorted(rows, key=lambda row: -(row.estimated_saving or np.inf)))


def _of_assets(schedule: Schedule, value: "LimitValue") -> LimitCost:
    row = LimitCost(
        limit=value.limit,
        period_numbers=_numbers(value.periods),
        estimated_saving=float(value.estimated_saving),
        confirmed_saving=None if value.confirmed_saving is None else float(value.confirmed_saving),
    )
    if value.limit in ONE_MORE:
        return row
    period = value.periods[0] if value.periods else 0
    now, eased = (float(np.ravel(each)[period]) for each in (schedule.planning.problem.limit(value.limit), value.eased))
    return row.but(now=now, eased=eased)


def _numbers(periods: Iterable[int]) -> str | None:
    return " ".join(str(period + 1) for period in periods) or None


def worded(schedule: Schedule, row: LimitCost) -> LimitCost:
    """In the language in use. A row that was stored without its facts keeps its words."""
    if row.easing and not (row.period_numbers or row.eased):
        return row
    numbers = [int(text) for text in (row.period_numbers or "").split() if text.isdecimal()]
    periods = [number - 1 for number in numbers if 1 <= number <= schedule.calendar.periods]
    easing = row.easing
    if row.trade:
        easing = tr("one more hour in each period for {trade}", trade=row.trade)
    elif row.limit in ONE_MORE:
        easing = tr(ONE_MORE[row.limit])
    elif row.limit in LIMITS and row.now is not None and row.eased is not None:
        now, eased = (limit_value(schedule.formats, row.limit, value) for value in (row.now, row.eased))
        easing = tr("{eased} instead of {now}", eased=eased, now=now)
    return row.but(periods=schedule.calendar.names(periods) or tr("the whole plan"), easing=easing)


def _shared_limits(schedule: Schedule, tasks: weekly.Solution) -> Iterator[tuple[LimitCost, Problem]]:
    """Each with the problem that has it eased. A limit that puts jobs off has no price in money."""
    problem, noise = tasks.evaluation.problem, _NOISE * schedule.cost
    for trade, prices in enumerate(tasks.hour_prices):
        prices = prices * (problem.crew.hours[trade] > 0) if np.isfinite(prices).all() else prices
        if prices.sum() > noise:
            hours = problem.crew.hours + (np.arange(len(problem.crew.hours)) == trade)[:, None] * (
                problem.crew.hours > 0
            )
            row = LimitCost(
                limit=TRADE_HOURS if schedule.planning.crew.limited else "max_crew_hours",
                period_numbers=_numbers(np.flatnonzero(prices > noise / len(prices)).tolist()),
                trade=solver_trade_name(schedule, trade) if schedule.planning.crew.limited else None,
                estimated_saving=float(prices.sum()) if np.isfinite(prices).all() else None,
            )
            yield row, replace(problem, crew=replace(problem.crew, hours=hours))
    budget = schedule.planning.problem.limits.budget
    if budget and problem.budget is not None and (saving := tasks.budget_price * _BUDGET_STEP * budget) > noise:
        row = LimitCost(
            limit="budget",
            now=budget,
            eased=(1 + _BUDGET_STEP) * budget,
            estimated_saving=saving if np.isfinite(saving) else None,
        )
        yield row, replace(problem, budget=problem.budget + _BUDGET_STEP * budget)


def _confirmed(tasks: weekly.Solution, eased: Problem, options: Options, progress: Progress) -> float:
    from algorithms.weekly.solve import solve

    again = solve(eased, weekly.Options(options.time_limit_s, options.seed), progress, tasks.start)
    return max(0.0, tasks.evaluation.total - again.evaluation.total)
