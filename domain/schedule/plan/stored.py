"""How a plan is kept in the sheets Plan and Jobs."""

from collections.abc import Mapping
from functools import cache

import numpy as np

from algorithms.schedule.problem import Plan
from algorithms.weekly.problem import Problem
from algorithms.weekly.windows import task_windows
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.table import Table
from domain.schedule.model.planning import TASK_JOB, Cell, Planning, planning_of
from domain.schedule.plan.schedule import RENEWALS, Schedule
from domain.schedule.tables import ACTIONS, ASSUMED_DATES, JOBS, PLAN, AssumedDate, JobRow, PlanCell
from domain.text.translation import tr


def placed(planning: Planning, marks: Mapping[Cell, int]) -> tuple[Plan, np.ndarray]:
    """The plans of the assets and of the tasks with these jobs. Inspections, pins and rounds follow today's rules."""
    problem, first = planning.problem, len(planning.assets)
    plan, jobs = problem.default_plan.copy(), np.zeros(planning.task_problem.size, bool)
    for (line, period), mark in marks.items():
        if line >= first:
            jobs[line - first, period] = mark == TASK_JOB
        elif mark in RENEWALS.values() and (line, period) not in problem.pins and not planning.assets[line].renewal:
            plan[line, period] = mark
    for cell, job in planning.task_problem.pins.items():
        jobs[cell] = job
    return plan, jobs


def stored_marks(project: Project, planning: Planning) -> dict[Cell, int]:
    """Rows go by their dates, so a plan keeps them when its start or its periods change."""
    plan, jobs, place = project[PLAN], project[JOBS], cache(planning.calendar.place)
    plan.require_readable(PLAN.columns)
    jobs.require_readable((JobRow.date, JobRow.period))
    marks: dict[Cell, int] = {}
    cells = zip(plan[PlanCell.asset], plan[PlanCell.action], plan[PlanCell.due], plan[PlanCell.period], strict=True)
    for asset, action, due, number in cells:
        if action in RENEWALS and asset in planning.position and (period := place(due, number)) is not None:
            cell = (planning.position[asset], period)
            if not planning.is_finished(cell[0], due):
                marks[cell] = max(marks.get(cell, 0), RENEWALS[action])
    for task, day, number in zip(jobs[JobRow.task], jobs[JobRow.date], jobs[JobRow.period], strict=True):
        line = planning.line_of(None, task)
        if line is None or not planning.is_placed_task(line) or (line, day) in planning.finished:
            continue
        if (period := place(day, number)) is not None:
            marks[line, period] = TASK_JOB
    return marks


def on_due_dates(problem: Problem) -> np.ndarray:
    """Each task with an interval on its due dates, or as soon after as a period is open, whatever the crew's hours."""
    due, periods = task_windows(problem).due, problem.periods
    open_times = np.array([time for time in range(1, periods + 2) if time - 1 not in problem.closed or time > periods])
    jobs = np.zeros((len(problem.tasks), periods + 1), bool)
    tasks, times = np.arange(len(jobs)), np.zeros(len(jobs), int)
    while len(tasks):
        times = open_times[np.searchsorted(open_times, np.clip(due[times, tasks], times + 1, periods + 1))]
        jobs[tasks, times - 1] = True
        tasks, times = tasks[times <= periods], times[times <= periods]
    return jobs[:, :-1]


@remembered
def stored_schedule(project: Project) -> Schedule | None:
    """The stored plan with today's inputs; None if there is none."""
    if not len(project[PLAN]):
        return None
    planning = planning_of(project)
    plan, jobs = placed(planning, stored_marks(project, planning))
    # A workbook from before there was a sheet of jobs holds its tasks by their intervals alone.
    return Schedule.of(planning, plan, jobs if len(project[JOBS]) else on_due_dates(planning.task_problem))


def require_schedule(project: Project) -> Schedule:
    schedule = stored_schedule(project)
    if schedule is None:
        raise InputError(tr("There is no plan yet. Optimise the schedule first."))
    return schedule


def plan_table(planning: Planning, plan: Plan) -> Table[PlanCell]:
    assets, periods = plan.shape
    cells = {
        PlanCell.asset.name: [name for name in planning.names for _ in range(periods)],
        PlanCell.period.name: list(range(1, periods + 1)) * assets,
        PlanCell.action.name: [ACTIONS[action] for action in plan.ravel().tolist()],
        PlanCell.due.name: planning.calendar.last_days * assets,
    }
    return Table(PLAN, cells)


def assumed_dates_table(planning: Planning) -> Table[AssumedDate]:
    pairs = zip(planning.model.tasks, planning.model.timings, strict=False)
    return ASSUMED_DATES.holding(
        AssumedDate(task=task.id, first_due=timing.first_due)
        for task, timing in pairs
        if timing.first_due and (timing.is_assumed or (task.fixed_dates and not task.last_done))
    )
