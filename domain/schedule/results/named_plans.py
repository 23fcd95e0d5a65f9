"""Plans kept under a name, and all plans side by side."""

from dataclasses import replace

import numpy as np

from algorithms.schedule.problem import INSPECT, NONE
from domain.core.columns import MONEY
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec
from domain.schedule.model.planning import planning_of
from domain.schedule.plan.edits import unpin_all, with_pins, with_schedule
from domain.schedule.plan.schedule import Schedule
from domain.schedule.plan.stored import on_due_dates, placed, require_schedule
from domain.schedule.results.alternatives import NAMES, Baseline, Review
from domain.schedule.results.outlook import AssetOutlook, PeriodFigures
from domain.schedule.results.summary import CARRIED_OVER, JOB_COUNT, WORK_HOURS
from domain.schedule.results.totals import availability
from domain.schedule.settings import LIMITS
from domain.schedule.tables import NAMED_PLANS, NamedJob
from domain.text.translation import phrase, tr

THIS_PLAN = phrase("This plan")


class Compared(Row):
    plan: Cell[str] = cell("Plan", width=20)
    cost: Cell[float] = like(AssetOutlook.cost)
    carry_over: Cell[float] = like(CARRIED_OVER)
    difference: Cell[float] = cell("Against this plan", MONEY, help="In cost and carry-over together.")
    spend: Cell[float] = like(PeriodFigures.spend)
    jobs: Cell[int] = like(JOB_COUNT)
    work_h: Cell[float] = like(WORK_HOURS)
    failures: Cell[float] = like(AssetOutlook.failures)
    downtime_h: Cell[float] = like(AssetOutlook.downtime_h)
    availability: Cell[float] = cell("Availability", percent=True, help="Given where there is a system model.")
    broken: Cell[str] = cell("Limits broken", width=24)


COMPARISON = TableSpec.of(Compared, "comparison", "Plans side by side", key="plan")


def plan_names(project: Project) -> list[str]:
    return [name for name in dict.fromkeys(project[NAMED_PLANS][NamedJob.name]) if name]


def keep_plan(project: Project, name: str) -> Project:
    """Keep the plan's jobs and pins, but for the rounds and inspections, which follow their intervals."""
    name, schedule = name.strip(), require_schedule(project)
    if not name:
        raise InputError(tr("Give the plan a name."))
    if name in (tr(THIS_PLAN), *map(tr, NAMES.values()), *plan_names(project)):
        raise InputError(
            tr("There is a plan called “{name}” already. Choose another name, or delete that plan.", name=name)
        )
    planning, grid = schedule.planning, schedule.grid
    cells = {
        (line, at) for line, at in np.argwhere(~np.isin(grid, (NONE, INSPECT))).tolist() if not planning.is_round(line)
    }
    rows = [
        NamedJob(name=name, pinned=place in planning.pins, **vars(planning.pin_at(place, int(grid[place]))))
        for place in sorted(cells.union(planning.pins))
    ]
    return project.with_tables(project[NAMED_PLANS].appended(NAMED_PLANS.holding(rows or [NamedJob(name=name)])))


def delete_plan(project: Project, name: str) -> Project:
    table = project[NAMED_PLANS]
    return project.with_tables(table.without_rows(row for row, own in enumerate(table[NamedJob.name]) if own == name))


def named_schedule(project: Project, name: str) -> Schedule:
    """With its own pins, the jobs that are done, and today's prices, life models and limits."""
    rows, planning = [row for row in project[NAMED_PLANS].records if row.name == name], planning_of(project)
    done = {place: mark for place, mark in planning.pins.items() if place in planning.done_cells}
    planning = replace(planning, pins=planning.marks_of(row for row in rows if row.pinned) | done)
    plan, jobs = placed(planning, planning.marks_of(rows))
    return Schedule.of(planning, plan, jobs if any(row.task for row in rows) else on_due_dates(planning.task_problem))


def load_plan(project: Project, name: str) -> Project:
    """Make it the project's plan."""
    schedule = named_schedule(project, name)
    return with_schedule(with_pins(unpin_all(project), schedule.planning, schedule.planning.pins), schedule)


def comparison_table(project: Project, schedule: Schedule, review: Review) -> Table[Compared]:
    plans = {
        tr(THIS_PLAN): Baseline.of(schedule),
        **{name: Baseline.of(named_schedule(project, name)) for name in plan_names(project)},
        **{tr(NAMES[key]): baseline for key, baseline in review.baselines.items()},
    }
    return COMPARISON.holding(
        Compared(
            plan=name,
            difference=None if each.schedule is schedule else each.totals.total - schedule.total,
            availability=float(availability(each.schedule).mean()) if schedule.planning.problem.structure else None,
            broken=_broken(each.schedule, each in review.baselines.values()),
            **vars(each.totals),
        )
        for name, each in plans.items()
    )


def _broken(schedule: Schedule, is_baseline: bool) -> str:
    """A baseline is not held to the pins and intervals, which it exists to do without."""
    limits = {breach.limit for breach in schedule.figures.breaches}
    words = [tr(setting.label) for name, setting in LIMITS.items() if name in limits]
    if schedule.planning.crew.limited and schedule.tasks.hours_over.any():
        words.append(tr("Trades' hours"))
    if not is_baseline and "closed" in limits:
        words.append(tr("Closed periods"))
    if not is_baseline and schedule.tasks.put_off:
        words.append(tr("Tasks' intervals"))
    return ", ".join(words) or tr("None")
