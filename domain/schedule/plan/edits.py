"""The planner's own changes to the plan. Each returns a new project, or raises InputError and changes nothing."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from algorithms.schedule.problem import REPAIR, REPLACE
from domain.core.analysis import keep_own_columns
from domain.core.edits import set_cells
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.plant.assets import ASSETS
from domain.programme.tasks import TASKS
from domain.schedule.model.planning import UNPINNED_SOURCES, Cell, Planning, planning_of
from domain.schedule.plan.schedule import Schedule, plan_table, stored_schedule
from domain.schedule.tables import DATED_LIMITS, PINS


def require_schedule(project: Project) -> Schedule:
    schedule = stored_schedule(project)
    if schedule is None:
        raise InputError("There is no plan yet. Optimise the schedule first.")
    return schedule


def same_cells(schedule: Schedule, project: Project) -> bool:
    """Whether the project still has this schedule's assets and periods. Quick, and so it may say no in doubt."""
    return not project.differs(schedule.project, UNPINNED_SOURCES)


def with_pins(
    project: Project, planning: Planning, pins: Mapping[Cell, int], dropped: Collection[Cell] = ()
) -> Project:
    table = project[PINS]
    gone = {*pins, *dropped}
    kept = table.without_rows(at for at, row in enumerate(table.rows()) if planning.cell_of(row) in gone)
    return project.with_tables(kept.appended(Table.from_rows(PINS, (planning.row_of(*pin) for pin in pins.items()))))


def _require_open(schedule: Schedule, cell: Cell) -> None:
    name, period = schedule.planning.names[cell[0]], cell[1]
    if (name, schedule.calendar.last_days[period], None) in schedule.done:
        raise InputError(f"The job on {name} in {schedule.calendar.name(period)} is done, and is in the logbook.")


def _with_cells(project: Project, schedule: Schedule, cells: Mapping[Cell, int]) -> Project:
    plan = schedule.plan.copy()
    for cell, action in cells.items():
        _require_open(schedule, cell)
        plan[cell] = action
    table = plan_table(schedule.planning, plan)
    return project.with_tables(keep_own_columns(project[table.spec], table))


def set_action(project: Project, cell: Cell, action: int) -> Project:
    """Put this action in the cell, and pin it."""
    schedule = require_schedule(project)
    return with_pins(_with_cells(project, schedule, {cell: action}), schedule.planning, {cell: action})


def move_job(project: Project, cell: Cell, period: int) -> Project:
    """Move a repair or replacement to another period of its asset, and pin it there."""
    schedule = require_schedule(project)
    planning, target, action = schedule.planning, (cell[0], period), int(schedule.plan[cell])
    asset = planning.assets[cell[0]]
    if action not in (REPAIR, REPLACE):
        raise InputError("Only a repair or a replacement can be moved. Inspections follow their interval.")
    if schedule.plan[target] in (REPAIR, REPLACE):
        raise InputError(f"{asset.name} already has a job in {schedule.calendar.name(period)}. Change that one first.")
    routine = int(planning.problem.routine[cell])
    moved = with_pins(
        _with_cells(project, schedule, {cell: routine, target: action}), planning, {target: action}, [cell]
    )
    if asset.renewal and planning_of(moved).problem.default_plan[cell] == action:
        message = f"this fixed interval governs the renewal of {asset.name}, and needs the job where it is"
        raise InputError(message, project[TASKS].place(asset.renewal.row, "interval_h"))
    return moved


def toggle_pin(project: Project, cell: Cell) -> Project:
    schedule = require_schedule(project)
    _require_open(schedule, cell)
    if cell in schedule.planning.pins:
        return with_pins(project, schedule.planning, {}, [cell])
    return with_pins(project, schedule.planning, {cell: int(schedule.plan[cell])})


def unpin_all(project: Project) -> Project:
    """But for the jobs that are done."""
    schedule = require_schedule(project)
    table = project[PINS]
    loose = (at for at, row in enumerate(table.rows()) if (row["asset"], row["due"], None) not in schedule.done)
    return project.with_tables(table.without_rows(loose))


def toggle_closed(project: Project, period: int) -> Project:
    """Close a period to work, or open it, by a row of the limits by date."""
    planning = planning_of(project)
    days = {"first_day": planning.calendar.first_day(period), "last_day": planning.calendar.last_days[period]}
    closing, table = period not in planning.problem.closed, project[DATED_LIMITS]
    made_here = dict.fromkeys(column.name for column in table.columns) | days | {"closed": not closing}
    undone = project.with_tables(table.without_rows(at for at, row in enumerate(table.rows()) if row == made_here))
    if (period in planning_of(undone).problem.closed) == closing:
        return undone
    added = Table.from_rows(DATED_LIMITS, [days | {"closed": closing}])
    return project.with_tables(undone[DATED_LIMITS].appended(added))


def set_prices(project: Project, assets: Iterable[str], values: Mapping[str, Any], overwrite: bool = True) -> Project:
    """Give many assets the same values, by column name. An asset that only the logbook names gets its row."""
    table, changes = project[ASSETS], {}
    added = len(table)
    for name in assets:
        row = table.find(name)
        if row is None:
            row, added = added, added + 1
            changes[row, "asset"] = name
        for column, value in values.items():
            if overwrite or row >= len(table) or table.cells(column)[row] is None:
                changes[row, column] = value
    return set_cells(project, ASSETS, changes)
