"""The planner's own changes to the plan. Each returns a new project, or raises InputError and changes nothing."""

from collections.abc import Collection, Iterable, Mapping

import numpy as np

from algorithms.schedule.problem import INSPECT, NONE
from domain.core.analysis import keep_own_columns
from domain.core.edits import set_cells
from domain.core.errors import InputError
from domain.core.project import Project
from domain.plant.assets import ASSETS, Asset
from domain.programme.tasks import TASKS, TaskRow
from domain.schedule.model.limits import closed_periods
from domain.schedule.model.periods import Calendar
from domain.schedule.model.planning import Cell, Planning, planning_of
from domain.schedule.plan.jobs import dated_jobs, dropped_table, jobs_table
from domain.schedule.plan.schedule import Schedule
from domain.schedule.plan.stored import plan_table, require_schedule
from domain.schedule.tables import DATED_LIMITS, PINS, DatedLimit
from domain.text.translation import tr


def same_cells(schedule: Schedule, project: Project) -> bool:
    """Whether the project still has this schedule's lines and periods."""
    try:
        return planning_of(project).outline == schedule.planning.outline
    except InputError:
        return False


def with_pins(
    project: Project, planning: Planning, pins: Mapping[Cell, int], dropped: Collection[Cell] = ()
) -> Project:
    table, gone = project[PINS], {*pins, *dropped}
    kept = table.without_rows(at for at, row in enumerate(table.records) if planning.cell_of(row) in gone)
    return project.with_tables(kept.appended(PINS.holding(planning.pin_at(*pin) for pin in pins.items())))


def with_schedule(project: Project, schedule: Schedule) -> Project:
    """Store this plan. Jobs that it leaves where they were keep their days, and all keep their numbers."""
    jobs = dated_jobs(project, schedule)
    tables = (
        plan_table(schedule.planning, schedule.plan),
        jobs_table(jobs),
        dropped_table(project, jobs, schedule.calendar.start),
    )
    return project.with_tables(*(keep_own_columns(project[table.spec], table) for table in tables))


def can_move(schedule: Schedule, cell: Cell) -> bool:
    planning = schedule.planning
    return schedule.grid[cell] not in (NONE, INSPECT) and not (
        planning.is_round(cell[0]) or cell in planning.done_cells
    )


def move_window(schedule: Schedule, cell: Cell) -> range:
    """The periods in which this job keeps its task's intervals, before it and after it, as the other jobs stand."""
    (line, period), planning, periods = cell, schedule.planning, schedule.calendar.periods
    own = np.flatnonzero(~np.isin(schedule.grid[line], (NONE, INSPECT)))
    before, after = int(own[own < period].max(initial=-1)), int(own[own > period].min(initial=periods))
    fitting = np.arange(before + 1, after)
    if planning.is_placed_task(line):
        windows, task = schedule.tasks.network.windows, line - len(planning.assets)
        first, last, times = windows.first[:, task], windows.last[:, task], fitting + 1
        next_fits = (after + 1 <= last[times]) & ((first[times] <= after + 1) | (after == periods))
        fitting = fitting[(first[before + 1] <= times) & (times <= last[before + 1]) & next_fits]
    elif planning.assets[line].renewal:
        fitting = fitting[fitting <= period]
    return range(int(fitting[0]), int(fitting[-1]) + 1) if len(fitting) else range(0)


def with_job_moved(schedule: Schedule, cell: Cell, period: int) -> Schedule:
    """As it would be, to show while a job is dragged. Its pins stay as they were."""
    grid = schedule.grid.copy()
    grid[cell], grid[cell[0], period] = _left_behind(schedule.planning, cell), schedule.grid[cell]
    return schedule.with_grid(grid)


def _left_behind(planning: Planning, cell: Cell) -> int:
    return int(planning.problem.routine[cell]) if cell[0] < len(planning.assets) else NONE


def _require_open(schedule: Schedule, cell: Cell) -> None:
    planning = schedule.planning
    if planning.is_round(cell[0]):
        raise InputError(tr("A round follows its interval, and is not moved or pinned. Change its task instead."))
    if cell in planning.done_cells:
        raise InputError(
            tr("The job in {period} is done, and is in the logbook.", period=schedule.calendar.name(cell[1]))
        )


def _with_marks(project: Project, schedule: Schedule, marks: Mapping[Cell, int]) -> Project:
    grid = schedule.grid.copy()
    for cell, mark in marks.items():
        _require_open(schedule, cell)
        grid[cell] = mark
    return with_schedule(project, schedule.with_grid(grid))


def set_action(project: Project, cell: Cell, mark: int) -> Project:
    """Put this action, a task's job or no work in the cell, and pin it."""
    schedule = require_schedule(project)
    return with_pins(_with_marks(project, schedule, {cell: mark}), schedule.planning, {cell: mark})


def move_job(project: Project, cell: Cell, period: int) -> Project:
    """Move a job to another period of its line, and pin it there."""
    schedule = require_schedule(project)
    planning, target, mark = schedule.planning, (cell[0], period), int(schedule.grid[cell])
    if mark in (NONE, INSPECT):
        raise InputError(
            tr("Only a repair, a replacement or a task's job can be moved. Inspections follow their interval.")
        )
    if schedule.grid[target] not in (NONE, INSPECT):
        raise InputError(
            tr("This row already has a job in {period}. Change that one first.", period=schedule.calendar.name(period))
        )
    marks = {cell: _left_behind(planning, cell), target: mark}
    moved = with_pins(_with_marks(project, schedule, marks), planning, {target: mark}, [cell])
    renewal = planning.assets[cell[0]].renewal if cell[0] < len(planning.assets) else None
    if renewal and planning_of(moved).problem.default_plan[cell] == mark:
        message = tr(
            "this fixed interval governs the renewal of {asset}, and needs the job where it is", asset=renewal.asset
        )
        raise InputError(
            message, None if renewal.row is None else project[TASKS].place(renewal.row, TaskRow.interval_h)
        )
    return moved


def toggle_pin(project: Project, cell: Cell) -> Project:
    schedule = require_schedule(project)
    _require_open(schedule, cell)
    if cell in schedule.planning.pins:
        return with_pins(project, schedule.planning, {}, [cell])
    return with_pins(project, schedule.planning, {cell: int(schedule.grid[cell])})


def unpin_all(project: Project) -> Project:
    """But for the jobs that are done."""
    planning, table = planning_of(project), project[PINS]
    loose = (at for at, row in enumerate(table.records) if planning.cell_of(row) not in planning.done_cells)
    return project.with_tables(table.without_rows(loose))


def toggle_closed(project: Project, period: int) -> Project:
    """Close a period to work, or open it, by a row of the limits by date."""
    calendar, table = Calendar.of(project), project[DATED_LIMITS]
    closing = period not in closed_periods(project, calendar)
    row = DatedLimit(first_day=calendar.first_day(period), last_day=calendar.last_days[period], closed=closing)
    opposite = row.but(closed=not closing)
    undone = project.with_tables(table.without_rows(at for at, each in enumerate(table.records) if each == opposite))
    if (period in closed_periods(undone, calendar)) == closing:
        return undone
    return project.with_tables(undone[DATED_LIMITS].appended(DATED_LIMITS.holding([row])))


def set_prices(
    project: Project, assets: Iterable[str], values: Mapping[str, object], overwrite: bool = True
) -> Project:
    """Give many assets the same values, by column name. An asset that only the logbook names gets its row."""
    table = project[ASSETS]
    changes: dict[tuple[int, str], object] = {}
    added = len(table)
    for name in assets:
        row = table.find(name)
        if row is None:
            row, added = added, added + 1
            changes[row, Asset.asset.name] = name
        for column, value in values.items():
            if overwrite or row >= len(table) or table.cells(column)[row] is None:
                changes[row, column] = value
    return set_cells(project, ASSETS, changes)
