"""The project as a scheduling problem, with the names and dates that the solvers do without.

The plan is a grid of lines by periods. The first lines are the whole assets, and the rest are the tasks.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from algorithms.schedule.problem import NONE, Problem
from algorithms.weekly import problem as weekly
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project, setting_place
from domain.core.settings import Formats
from domain.life.log import plan_start
from domain.life.models import asset_models
from domain.life.prices import FAILURE_RATE
from domain.plant.calendar import days_from
from domain.plant.logged_jobs import logged_jobs
from domain.plant.trades import TRADES, Trade
from domain.programme.audit import proposed_programme
from domain.programme.current import todays_programme
from domain.programme.model import Programme, Task
from domain.programme.tasks import TASKS
from domain.programme.today.guarded import costs_in_hours
from domain.schedule.model.assets import PlannedAsset, asset_problem, planned_assets
from domain.schedule.model.crew import Crew, crew_of, trade_key
from domain.schedule.model.limits import closed_periods
from domain.schedule.model.periods import Calendar, later, midnight
from domain.schedule.model.tasks import TaskModel, task_model
from domain.schedule.settings import ASSET_TRADE, CARRY_OVER, PROGRAMME, WEEK_H
from domain.schedule.tables import ACTIONS, ASSUMED_DATES, PINS, NamedJob, Pin
from domain.text.translation import phrase, tr
from domain.text.wording import name_some

Cell = tuple[int, int]  # (line, period)
TASK_JOB = len(ACTIONS)  # in the grid, beside the actions on whole assets

NOTHING_TO_PLAN = phrase("There is nothing to plan yet. Import a logbook or an asset list, or type in your assets.")


@dataclass(frozen=True, eq=False)
class Planning:
    assets: Sequence[PlannedAsset]
    model: TaskModel
    programme: Programme
    programme_name: str  # one of the setting's choices
    unpinned: Problem  # of the whole assets, without the user's pins and the tasks' load
    asset_trades: np.ndarray  # who works on each whole asset
    formats: Formats
    hour_price: float | None  # where the logbook has hours and no money: what an hour of stop is taken to cost
    inputs: object  # the same object for as long as all but the pins and the assumed dates stay as they are
    done: frozenset[tuple[int, date]] = frozenset()  # the line and the planned day of each job in the logbook
    finished: frozenset[tuple[int, date]] = frozenset()  # likewise, but done before the start, and so in the ages
    pins: Mapping[Cell, int] = field(default_factory=dict)

    @property
    def crew(self) -> Crew:
        return self.model.crew

    @property
    def calendar(self) -> Calendar:
        return self.crew.calendar

    @cached_property
    def problem(self) -> Problem:
        own = {cell: action for cell, action in self.pins.items() if cell[0] < len(self.assets)}
        return replace(self.unpinned, pins={**self.unpinned.pins, **own}) if own else self.unpinned

    @cached_property
    def task_problem(self) -> weekly.Problem:
        """A job that is done stays where it was planned."""
        cells = {**self.pins, **dict.fromkeys(self.done_cells, TASK_JOB)}
        first = len(self.assets)
        pins = {(line - first, at): mark != NONE for (line, at), mark in cells.items() if self.is_placed_task(line)}
        return self.model.problem.pinned(pins) if pins else self.model.problem

    @cached_property
    def done_cells(self) -> frozenset[Cell]:
        periods = ((line, self.calendar.period_of(day)) for line, day in self.done)
        return frozenset((line, period) for line, period in periods if period is not None)

    def is_finished(self, line: int | None, due: date | None) -> bool:
        """Whether the job that was due by this last day of a period was done before the plan's start."""
        if not (self.finished and due):
            return False
        first = later(midnight(due + timedelta(days=1)), self.calendar.period_hours, -1).date()
        return any((line, day) in self.finished for day in days_from(first, due))

    @cached_property
    def names(self) -> list[str]:
        return [asset.name for asset in self.assets]

    @cached_property
    def position(self) -> Mapping[str | None, int]:
        return {name: position for position, name in enumerate(self.names)}

    @cached_property
    def _task_lines(self) -> Mapping[str, int]:
        return {task.id: line for line, task in enumerate(self.model.tasks, len(self.assets))}

    @property
    def outline(self) -> tuple[Calendar, list[str], list[str]]:
        """Where two plannings have one outline, a cell means the same in both."""
        return self.calendar, self.names, list(self._task_lines)

    def without_pins(self) -> "Planning":
        return replace(self, pins={}, done=frozenset(), unpinned=replace(self.unpinned, pins={}))

    def is_like(self, other: "Planning") -> bool:
        """Whether both come from the same inputs. It goes by identity, and so may say no in doubt."""
        return self.inputs is other.inputs and (self.pins, self.done) == (other.pins, other.done)

    @property
    def lines(self) -> int:
        return len(self.assets) + len(self.model.tasks)

    def line_of(self, asset: str | None, task_id: str | None) -> int | None:
        return self._task_lines.get(task_id) if task_id else self.position.get(asset)

    def task_at(self, line: int) -> Task | None:
        return self.model.tasks[line - len(self.assets)] if line >= len(self.assets) else None

    def asset_at(self, line: int) -> str | None:
        return task.asset if (task := self.task_at(line)) else self.names[line]

    def trade_at(self, line: int) -> int:
        return int(self.asset_trades[line] if line < len(self.assets) else self.model.trade[line - len(self.assets)])

    def is_placed_task(self, line: int) -> bool:
        return 0 <= line - len(self.assets) < self.model.placed

    def is_round(self, line: int) -> bool:
        return line >= len(self.assets) + self.model.placed

    def whose(self, names: Sequence[str]) -> str:
        """These assets, in a few words."""
        return tr("every asset") if len(names) == len(self.assets) > 1 else name_some(list(names))

    def cell_of(self, row: Pin | NamedJob) -> Cell | None:
        """Where a pin or a named plan's job belongs; None if outside the plan."""
        line, period = self.line_of(row.asset, row.task), self.calendar.place(row.due, row.period)
        return None if line is None or period is None or self.is_round(line) else (line, period)

    def pin_at(self, cell: Cell, mark: int) -> Pin:
        (line, period), task = cell, self.task_at(cell[0])
        action, due = None if mark == TASK_JOB else ACTIONS[mark], self.calendar.last_days[period]
        return Pin(asset=self.asset_at(line), period=period + 1, action=action, due=due, task=task.id if task else None)

    def marks_of(self, rows: Iterable[Pin | NamedJob]) -> dict[Cell, int]:
        """What these rows put in the grid. Those outside the plan are passed over."""
        marks = {}
        for row in rows:
            if (cell := self.cell_of(row)) and (row.task or row.action):
                marks[cell] = TASK_JOB if row.task and row.action != "none" else ACTIONS.index(row.action or "none")
        return marks


@remembered
def planning_of(project: Project) -> Planning:
    project[PINS].require_readable(PINS.columns)
    planning = _unpinned_planning(project)
    start, done, finished = plan_start(project), set[tuple[int, date]](), set[tuple[int, date]]()
    for job in logged_jobs(project):
        if (line := planning.line_of(job.asset, job.task_id)) is not None:
            (done if job.done_on >= start else finished).add((line, job.due))
    planning = replace(planning, done=frozenset(done), finished=frozenset(finished))
    pins = (
        pin for pin in project[PINS].records if not planning.is_finished(planning.line_of(pin.asset, pin.task), pin.due)
    )
    return replace(planning, pins=planning.marks_of(pins))


class _Inputs(NamedTuple):
    assets: Sequence[PlannedAsset]
    tasks: Sequence[Task]  # but for those that are a whole asset's fixed renewal
    crew: Crew
    problem: Problem
    asset_trades: np.ndarray
    programme: Programme
    programme_name: str
    hour_price: float | None


@remembered
def _chosen_inputs(project: Project) -> _Inputs:
    unlisted = "proposed" if project.setting(CARRY_OVER) else "none"  # the paper's model has no task of its own
    name = project.setting(PROGRAMME) or ("today" if len(project[TASKS]) else unlisted)
    programme = (
        Programme() if name == "none" else todays_programme(project) if name == "today" else proposed_programme(project)
    )
    return _inputs(project, programme, name)


@remembered
def _unpinned_planning(project: Project) -> Planning:
    return _planning(project, _chosen_inputs(project))


def planning_for(project: Project, programme: Programme, name: str) -> Planning:
    """Of another programme than the chosen one, and without pins."""
    return _planning(project, _inputs(project, programme, name))


def _inputs(project: Project, programme: Programme, name: str) -> _Inputs:
    if not asset_models(project):
        raise InputError(tr(NOTHING_TO_PLAN))
    programme = _given_to_sole_trade(project, programme)
    hour_price = (project.setting(FAILURE_RATE) or 1.0) if costs_in_hours(project) else None
    priced = [_in_money(task, hour_price) for task in programme.tasks] if hour_price else programme.tasks
    calendar, trade = Calendar.of(project), _asset_trade(project)
    assets = planned_assets(project, priced, calendar)
    trades = [(asset.renewal and asset.renewal.trade) or trade for asset in assets]
    crew = crew_of(project, calendar, [*(task.trade for task in programme.tasks), *trades], programme.held_back_h)
    closed = closed_periods(project, calendar)
    if calendar.period_hours >= WEEK_H and crew.working.absences:
        closed |= {at for at in range(calendar.periods) if not any(map(crew.working.works, calendar.days(at)))}
    governing = {asset.renewal.id for asset in assets if asset.renewal}
    tasks = [task for task in priced if task.id not in governing]
    positions = np.array([crew.position(each) for each in trades])
    return _Inputs(
        assets, tasks, crew, asset_problem(project, assets, calendar, closed), positions, programme, name, hour_price
    )


def _given_to_sole_trade(project: Project, programme: Programme) -> Programme:
    """A logbook seldom names trades. Where there is only one, its hours are meant for all the work."""
    listed = [row for row in project[TRADES].records if row.trade]
    if len(listed) != 1 or listed[0].hours_per_week is None:
        return programme
    sole = listed[0].trade
    if any(task.trade and trade_key(task.trade) != trade_key(sole) for task in programme.tasks):
        return programme
    tasks = (
        task if task.trade else replace(task, trade=sole, guessed=task.guessed | {"trade"}) for task in programme.tasks
    )
    return replace(programme, tasks=tuple(tasks))


def _in_money(task: Task, hour_price: float) -> Task:
    """A task whose costs are hours of stop, in the money of the whole assets' failures."""
    stakes = task.stakes and replace(
        task.stakes,
        failure_cost=task.stakes.failure_cost * hour_price,
        renewal_cost=task.stakes.renewal_cost * hour_price,
    )
    return replace(
        task, price=0.0, lost_production=task.cost * hour_price, stakes=stakes, guessed=task.guessed - {"price"}
    )


def _planning(project: Project, inputs: _Inputs) -> Planning:
    assets, tasks, crew, problem, asset_trades, programme, name, hour_price = inputs
    lag_h = (crew.calendar.start - plan_start(project)) / timedelta(hours=1)
    assumed = {row.task: row.first_due for row in project[ASSUMED_DATES].records if row.first_due}
    model = task_model(tasks, assets, crew, problem, lag_h, assumed)
    if model.problem.shutdowns:
        problem = replace(problem, shut=model.problem.shut[:-1])
    return Planning(assets, model, programme, name, problem, asset_trades, Formats.of(project), hour_price, inputs)


def _asset_trade(project: Project) -> str | None:
    listed = [row for row in project[TRADES].records if row.trade]
    entered: str | None = project.setting(ASSET_TRADE)
    if entered and listed and trade_key(entered) not in {trade_key(row.trade) for row in listed}:
        raise InputError(
            tr("there is no trade “{trade}” in the sheet Trades", trade=entered), setting_place(ASSET_TRADE)
        )
    return entered or max(listed, key=lambda row: row.hours_per_week or 0.0, default=Trade()).trade
