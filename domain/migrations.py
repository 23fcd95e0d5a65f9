"""How a workbook of each older format version becomes one of the next. A released step never changes."""

import re
import tomllib
from contextlib import suppress
from datetime import date
from functools import cache, partial, reduce

from domain.core.errors import InputError
from domain.core.project import Project
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.rules import RULES
from domain.schedule.format_1 import with_dated_jobs
from domain.schedule.settings import CARRY_OVER, INSPECT_EVERY, MONTH_H, PERIOD_HOURS, PERIODS
from domain.schedule.tables import PLAN
from domain.text.folding import fold
from domain.workbook.schema import Layout, Migration
from resources import ROOT

_DONE_MARK = re.compile(r"Plan (\d{4}-\d\d-\d\d)(?: (.+))?", re.DOTALL)


@cache
def _layout(version: int) -> Layout:
    listed = tomllib.loads((ROOT / "formats" / f"{version}.toml").read_text(encoding="utf-8"))
    return {table: columns.split() for table, columns in listed.items()}


def _done_marks_as_data(project: Project) -> Project:
    """Format 1 marked a planned job as done by the work order “Plan”, its due date and its task's id."""
    log = project[LOGBOOK]
    tasks, dues = list(log[Event.task]), list(log[Event.due])
    for row, order in enumerate(log[Event.order]):
        if order and (mark := _DONE_MARK.fullmatch(order)):
            with suppress(ValueError):  # a site's own order number that only looks like a date
                dues[row], tasks[row] = date.fromisoformat(mark[1]), mark[2]
    return project.with_tables(log.with_columns({Event.task: tasks, Event.due: dues}))


def _rules_follow_their_columns(project: Project) -> Project:
    """A user's own logbook column gets a number after its name where a column of ours now has that name."""
    own = {fold(column.name): column.name for column in project[LOGBOOK].own}
    taken = {fold(name) for column in LOGBOOK.columns for name in (column.name, column.label)}
    taken -= {fold(name) for old in _layout(1)[LOGBOOK.name] for name in (old, LOGBOOK.column(old).label)}
    titles = [
        own.get(f"{fold(title.strip())} 2", title) if isinstance(title, str) and fold(title.strip()) in taken else title
        for title in project[RULES].cells("column")
    ]
    return project.with_tables(project[RULES].with_columns({"column": titles}))


def _plans_keep_the_papers_model(project: Project) -> Project:
    """Format 1 planned 12 months with an inspection in each, and counted nothing after them."""
    for setting, value in ((PERIODS, 12), (PERIOD_HOURS, MONTH_H), (INSPECT_EVERY, 1), (CARRY_OVER, False)):
        if not project.is_set(setting):
            project = project.with_setting(setting, value)
    return project


def _plans_keep_their_dates(project: Project) -> Project:
    with suppress(InputError):  # a cell that cannot be read must not stop the project opening
        return with_dated_jobs(project) if len(project[PLAN]) else project
    return project


def _to_format_2(project: Project) -> Project:
    steps = (
        _done_marks_as_data,
        _plans_keep_the_papers_model,
        _rules_follow_their_columns,
        _plans_keep_their_dates,
    )
    return reduce(lambda converted, step: step(converted), steps, project)


MIGRATIONS = (Migration(partial(_layout, 1), _to_format_2),)
