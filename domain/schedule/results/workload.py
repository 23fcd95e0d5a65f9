"""The work against the hours to do it: each trade's load, what was put off, and what is bought in."""

from collections.abc import Collection
from datetime import date
from math import isfinite

import numpy as np

from algorithms.schedule.outsourcing import work_balance
from domain.core.columns import MONEY
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.outlook import PeriodFigures
from domain.schedule.tables import JobRow, PlanCell
from domain.text.translation import phrase, tr


class Load(Row):
    trade: Cell[str] = like(JobRow.trade)
    period: Cell[int] = like(PlanCell.period)
    last_day: Cell[date] = like(PeriodFigures.last_day)
    hours: Cell[float] = cell("Planned", "h")
    available_h: Cell[float] = cell("Available", "h", help="After holidays, leave and what is held back.")
    bought_h: Cell[float] = cell("Contractors", "h")
    short_h: Cell[float] = cell("Short", "h", help="The further hours that would keep every job in its window.")


LOAD = TableSpec.of(Load, "load", "Hours by trade")


class PutOffJob(Row):
    task: Cell[str] = like(JobRow.task)
    asset: Cell[str] = like(JobRow.asset)
    text: Cell[str] = like(JobRow.text)
    trade: Cell[str] = like(JobRow.trade)
    due: Cell[date] = cell("Was due by")
    planned: Cell[date] = cell("Now due by", help="Empty where it has no place within the plan.")
    risk: Cell[float] = cell("Risk of waiting", MONEY, help="The cost of the failures that the wait adds.")


PUT_OFF = TableSpec.of(PutOffJob, "put_off", "Put off, least risk first")


class Balance(Row):
    work: Cell[str] = cell("Work", width=13)
    period: Cell[int] = like(PlanCell.period)
    last_day: Cell[date] = like(PeriodFigures.last_day)
    need: Cell[float] = cell("Need")
    capacity: Cell[float] = cell("In-house limit")
    balance: Cell[float] = cell("Balance", help="The limit less the need; below 0, work is bought in.")
    bought: Cell[float] = cell("Bought in")
    in_house_cost: Cell[float] = cell("In-house cost", MONEY)
    outsourced_cost: Cell[float] = cell("Bought-in cost", MONEY)


BALANCE = TableSpec.of(Balance, "outsourcing", "In-house and bought-in work")
WORK_WORDS = {
    "max_repairs": phrase("Repairs"),
    "max_replacements": phrase("Replacements"),
    "max_inspections": phrase("Inspections"),
    "max_crew_hours": phrase("Crew hours"),
}


def _finite(value: float) -> float | None:
    return float(value) if isfinite(value) else None


def solver_trade_name(schedule: Schedule, trade: int) -> str:
    """Under one cap on all hours, the solver knows a single trade."""
    crew = schedule.planning.crew
    return (
        crew.name(trade)
        if len(schedule.tasks.problem.crew.hours) == len(crew.trades) > 1 or crew.limited
        else tr("The crew")
    )


def working_trades(schedule: Schedule) -> list[int]:
    """Those with work or with hours, the busiest first."""
    hours, limited = schedule.load.sum(1), schedule.planning.crew.limited
    return [trade for trade in np.argsort(-hours, kind="stable").tolist() if hours[trade] or trade in limited]


def load_table(schedule: Schedule) -> Table[Load]:
    tasks, crew, days = schedule.tasks, schedule.planning.crew, schedule.calendar.last_days
    rooms, bought, short = tasks.problem.crew.hours, tasks.contractor_hours, tasks.hours_short
    if len(rooms) == len(crew.trades):
        loads = {trade: schedule.load[trade] for trade in working_trades(schedule)}
    else:
        loads = {0: schedule.load.sum(0)}
    return LOAD.holding(
        Load(
            trade=crew.name(trade) if len(rooms) == len(crew.trades) else solver_trade_name(schedule, trade),
            period=period + 1,
            last_day=day,
            hours=float(load[period]),
            available_h=_finite(rooms[trade, period]),
            bought_h=float(bought[trade, period]),
            short_h=float(short[trade, period]),
        )
        for trade, load in loads.items()
        for period, day in enumerate(days)
    )


def put_off_table(schedule: Schedule) -> Table[PutOffJob]:
    days, rows = schedule.calendar.last_days, []
    for job in schedule.tasks.put_off:
        task, planned = schedule.planning.model.tasks[job.task], None if job.period is None else days[job.period]
        rows.append(
            PutOffJob(
                task=task.id,
                asset=task.asset,
                text=task.text,
                trade=task.trade,
                due=days[job.latest],
                planned=planned,
                risk=job.risk,
            )
        )
    return PUT_OFF.holding(rows)


def balance_table(schedule: Schedule, limits: Collection[str] = ()) -> Table[Balance]:
    """For the work under these limits; by default, for all work that has one."""
    limits = limits or list(filter(schedule.planning.problem.has_limit, WORK_WORDS))
    return BALANCE.holding(
        Balance(
            work=tr(WORK_WORDS[each.limit]),
            period=period + 1,
            last_day=day,
            need=float(each.need[period]),
            capacity=_finite(each.capacity[period]),
            balance=_finite(each.balance[period]),
            bought=float(each.bought[period]),
            in_house_cost=float(each.in_house_cost[period]),
            outsourced_cost=float(each.outsourced_cost[period]),
        )
        for each in work_balance(schedule.figures)
        if each.limit in limits
        for period, day in enumerate(schedule.calendar.last_days)
    )
