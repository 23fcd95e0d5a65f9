"""What the Gantt shows, apart from how it is drawn."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.schedule.problem import INSPECT, REPAIR, REPLACE
from domain.core.project import Project
from domain.core.values import format_money, format_number, format_percent
from domain.life.wording import duration
from domain.plant.assets import ASSETS
from domain.policy.kinds import interval_words
from domain.reports.blocks import Figure
from domain.schedule.model.planning import Cell
from domain.schedule.model.tasks import Routine
from domain.schedule.plan.jobs import Job, job_at, routine_jobs
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.outlook import renewal_words

SHADES = 6
GROUPINGS = {"area": "Area", "asset_type": "Type"}
_MOST_DAYS_LISTED = 6
_LEAST_SPAN = 0.01  # of a percentage's scale, so that a steady figure looks steady
_LONGEST_CURRENCY = 4  # that fits over the column


class Symbol(Enum):
    """What the legend may explain, in its words."""

    INSPECT = "Inspect"
    REPAIR = "Repair"
    REPLACE = "Replace"
    TASK = "Task"
    PINNED = "Pinned"
    DONE = "Done"
    CLOSED = "Closed"
    SHADE = "Darker: more failures expected"
    LIMIT = "Limit"
    BROKEN = "! Limit broken"
    ASSUMED = "* Rests on an assumed value"


@dataclass(frozen=True)
class Row:
    """An asset, a recurring task, or with neither the heading of a group."""

    label: str
    note: str = ""
    asset: int | None = None
    routine: Routine | None = None

    @property
    def is_heading(self) -> bool:
        return self.asset is None and self.routine is None


@dataclass(frozen=True)
class Selection:
    """Which rows to show, and how to group them."""

    text: str = ""
    busy_only: bool = False  # assets with a repair or replacement
    group_by: str | None = None
    assets: Collection[str] = ()
    with_tasks: bool = True


@dataclass(frozen=True)
class Group:
    label: str
    assets: list[str]


def asset_groups(project: Project) -> list[Group]:
    """Each area, then each type."""
    table, members = project[ASSETS], defaultdict(list)
    for column, words in GROUPINGS.items():
        for name, value in zip(table["asset"], table[column], strict=True):
            if name and value:
                members[f"{words}: {value}"].append(name)
    return [Group(label, members[label]) for label in sorted(members)]


@dataclass(frozen=True, eq=False)
class Strip:
    """A figure of the whole plant, under the rows and on their time axis."""

    label: str
    values: np.ndarray
    limit: np.ndarray  # not finite where there is none
    broken: np.ndarray
    percent: bool = False

    def text(self, value: float) -> str:
        if self.percent:
            return "<0.1 %" if 0 < value < 0.001 else format_percent(value, 3 if value >= 0.1 else 2)
        return format_number(value, 3 if value >= 1 else 2)

    @cached_property
    def texts(self) -> list[str]:
        return [self.text(value) + " !" * bool(broken) for value, broken in zip(self.values, self.broken, strict=True)]

    @property
    def range_text(self) -> str:
        return " to ".join(dict.fromkeys((self.text(self.values.min()), self.text(self.values.max()))))

    def shares(self, values: np.ndarray) -> np.ndarray:
        """From 0 to 1 over the figure's range, its limit included."""
        known = np.concatenate([self.values, self.limit[np.isfinite(self.limit)]])
        low, high = known.min() if self.percent else 0.0, known.max()
        if self.percent and high - low < _LEAST_SPAN:
            low, high = (low + high - _LEAST_SPAN) / 2, (low + high + _LEAST_SPAN) / 2
        return (values - low) / (high - low) if high - low > 1e-9 * high else np.where(np.isfinite(values), 0.5, values)


@dataclass(frozen=True, eq=False)
class Gantt(Figure):
    schedule: Schedule
    rows: Sequence[Row]
    periods: range

    @classmethod
    def of(cls, schedule: Schedule, selection: Selection | None = None, periods: range | None = None) -> "Gantt":
        return cls(schedule, _rows(schedule, selection or Selection()), periods or range(schedule.calendar.periods))

    def with_job_moved(self, cell: Cell, period: int) -> "Gantt":
        """As it would be, to show while a job is dragged."""
        schedule, plan = self.schedule, self.schedule.plan.copy()
        plan[cell], plan[cell[0], period] = schedule.planning.problem.routine[cell], schedule.plan[cell]
        pins = {at: action for at, action in schedule.planning.pins.items() if at != cell}
        planning = replace(schedule.planning, pins=pins | {(cell[0], period): int(schedule.plan[cell])})
        return replace(self, schedule=Schedule.of(schedule.project, planning, plan))

    @cached_property
    def shades(self) -> np.ndarray:
        """(assets, periods): from 0 up to SHADES - 1, by expected failures."""
        failures = self.schedule.figures.failures
        top = np.quantile(failures, 0.98) or 1.0  # so that one outlier does not leave the rest blank
        return np.minimum(failures / top * SHADES, SHADES - 1).astype(int)

    @cached_property
    def strips(self) -> tuple[Strip, ...]:
        figures, problem = self.schedule.figures, self.schedule.planning.problem

        def limited(label: str, limit: str, values: np.ndarray, percent: bool = False) -> Strip:
            return Strip(label, values, problem.limit(limit), figures.excess(limit) > 0, percent)

        unlimited = np.full(problem.periods, np.inf)
        guessed = any(asset.prices.failure_h.is_guess for asset in self.schedule.planning.assets)
        return (
            Strip("Expected failures", figures.failures.sum(0), unlimited, unlimited < 0),
            limited("Reliability", "min_reliability", figures.reliability, True),
            limited("Availability" + " *" * guessed, "min_availability", np.maximum(figures.availability, 0), True),
            limited("Crew hours", "max_crew_hours", figures.crew_hours),
        )

    @cached_property
    def symbols(self) -> list[Symbol]:
        """Those in use."""
        schedule, planning = self.schedule, self.schedule.planning
        used = {
            Symbol.INSPECT: (schedule.plan == INSPECT).any(),
            Symbol.REPAIR: (schedule.plan == REPAIR).any(),
            Symbol.REPLACE: (schedule.plan == REPLACE).any(),
            Symbol.TASK: planning.routines,
            Symbol.PINNED: planning.pins.keys() - self.done_cells,
            Symbol.DONE: self.done_cells,
            Symbol.CLOSED: planning.problem.closed,
            Symbol.LIMIT: any(np.isfinite(strip.limit).any() for strip in self.strips),
            Symbol.BROKEN: self.broken_periods,
            Symbol.ASSUMED: any(schedule.guesses) or any(asset.prices.failure_h.is_guess for asset in planning.assets),
        }
        return [symbol for symbol in Symbol if used.get(symbol, True)]

    @property
    def cost_header(self) -> str:
        currency = self.schedule.formats.currency
        return f"Cost ({currency})" if 0 < len(currency) <= _LONGEST_CURRENCY else "Cost"

    @cached_property
    def broken_periods(self) -> frozenset[int]:
        return frozenset(period for breach in self.schedule.figures.breaches for period in breach.periods)

    @cached_property
    def done_cells(self) -> frozenset[tuple[Any, int]]:
        """As (an asset's position or a task's id, period). A task's cell counts once all its jobs are done."""
        schedule = self.schedule
        position, period_of = schedule.planning.position, schedule.calendar.period_of
        routines = {routine.task.id: routine for routine in schedule.planning.routines}
        cells: set[tuple[Any, int]] = set()
        for asset, due, task_id in schedule.done:
            period = period_of(due)
            if period is None:
                continue
            if task_id is None:
                cells.add((position.get(asset), period))
            elif task_id in routines and all(job.done for job in routine_jobs(schedule, routines[task_id], period)):
                cells.add((task_id, period))
        return frozenset(cells)

    @cached_property
    def _asset_costs(self) -> np.ndarray:
        return self.schedule.figures.cell_cost.sum(1)

    def totals(self, row: Row) -> tuple[str, str]:
        """Expected failures and cost over the whole plan; * marks an assumed one."""
        if row.routine:
            cost = row.routine.task.cost
            return "", "" if cost is None else format_money(round(cost * row.routine.counts.sum()))
        if row.asset is None:
            return "", ""
        asset, failures = self.schedule.planning.assets[row.asset], self.schedule.figures.failures[row.asset].sum()
        return (
            format_number(failures if failures >= 0.01 else round(failures, 3), 2) + "*" * asset.rate_is_guess,
            format_money(round(self._asset_costs[row.asset])) + "*" * bool(self.schedule.guesses[row.asset]),
        )

    def jobs(self, row: Row, period: int) -> list[Job]:
        if row.routine:
            return list(routine_jobs(self.schedule, row.routine, period))
        job = None if row.asset is None else job_at(self.schedule, row.asset, period)
        return [job] if job else []

    def describe(self, row: Row, period: int) -> str:
        """One cell, in a few lines."""
        schedule, jobs = self.schedule, self.jobs(row, period)
        lines = [f"{row.label}, {schedule.calendar.name(period)}"]
        if jobs:
            lines += _job_lines(schedule, jobs)
        else:
            lines.append("Closed to work" if period in schedule.planning.problem.closed else "No work")
        if row.asset is not None:
            figures, cell = schedule.figures, (row.asset, period)
            asset = schedule.planning.assets[row.asset]
            guess = " (assumed cost)" * asset.prices.failure_cost.is_guess
            age = duration(figures.age_h[cell] + figures.problem.period_hours)
            lines += [
                f"Age at the {schedule.calendar.unit}'s end: {age}",
                f"Expected failures: {format_number(figures.failures[cell], 3)},"
                f" costing {schedule.money(figures.failure_cost[cell])}{guess}",
                f"Cost in all: {schedule.money(figures.cell_cost[cell])}",
                f"Renewal decided by: {renewal_words(asset)}",
            ]
        return "\n".join(lines)

    def describe_period(self, period: int) -> str:
        figures, lines = self.schedule.figures, [f"The plant in {self.schedule.calendar.name(period)}"]
        for strip in self.strips:
            limit = f" (limit {strip.text(strip.limit[period])})" if np.isfinite(strip.limit[period]) else ""
            lines.append(f"{strip.label}: {strip.text(strip.values[period])}{limit}")
        lines.append(f"Repairs: {figures.count(REPAIR)[period]:,}; replacements: {figures.count(REPLACE)[period]:,}")
        return "\n".join([*lines, f"Expected cost: {self.schedule.money(figures.period_cost[period])}"])


def _job_lines(schedule: Schedule, jobs: Sequence[Job]) -> list[str]:
    job = jobs[0]
    days = [schedule.formats.day(each.due) + " (done)" * each.done for each in jobs]
    when = ", ".join(days) if len(days) <= _MOST_DAYS_LISTED else f"{days[0]} to {days[-1]}, {len(days):,} times"
    lines = [f"{job.text}, due by {when}{' (pinned)' * (job.pinned and not job.done)}"]
    if job.price is not None:
        lines.append(f"Price: {schedule.formats.money(job.price)}{' (assumed)' * job.price_guessed}")
    if job.hours is not None:
        lines.append(f"Duration: {format_number(job.hours)} h{' (assumed)' * job.hours_guessed}")
    return lines


def _task_row(routine: Routine) -> Row:
    task = routine.task
    return Row(task.text, f"every {interval_words(task.interval_h).removeprefix('1 ')}", routine=routine)


def _rows(schedule: Schedule, selection: Selection) -> list[Row]:
    """Each asset with its tasks beneath it, then the tasks that belong to no asset."""
    planning, wanted = schedule.planning, selection.text.casefold().strip()
    listed = {name: schedule.listed(name) for name in ("description", *GROUPINGS)}
    tasks = defaultdict(list)
    for routine in planning.routines if selection.with_tasks else ():
        tasks[planning.position.get(routine.task.asset)].append(_task_row(routine))
    groups: dict[str, list[Row]] = defaultdict(list)
    for position, name in enumerate(planning.names):
        words = (name, *(cells[position] or "" for cells in listed.values()), *(row.label for row in tasks[position]))
        if (
            any(wanted in word.casefold() for word in words)
            and (not selection.assets or name in selection.assets)
            and (not selection.busy_only or schedule.busy[position])
        ):
            by = selection.group_by
            group = (listed[by][position] or f"No {GROUPINGS[by].lower()}") if by else ""
            groups[group] += [Row(name, listed["description"][position] or "", position), *tasks[position]]
    if not (selection.assets or selection.busy_only):
        groups["Tasks of no asset"] += [row for row in tasks[None] if wanted in row.label.casefold()]
    return [row for group, rows in groups.items() if rows for row in [Row(group)] * bool(group) + rows]
