"""The plan as dated, numbered jobs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from itertools import count
from typing import NamedTuple

from algorithms.schedule.problem import INSPECT, REPLACE
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.table import Table
from domain.plant.logged_jobs import logged_jobs
from domain.programme.model import Task
from domain.schedule.model.planning import TASK_JOB, Cell, Planning
from domain.schedule.model.rounds import without_nearest
from domain.schedule.model.tasks import replaced_round
from domain.schedule.plan.days import job_days, outage_of
from domain.schedule.plan.schedule import Schedule
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.tables import ACTION_WORDS, ACTIONS, DROPPED_JOBS, JOBS, JobRow
from domain.text.translation import tr

_Stored = Mapping[tuple[int, bool], Sequence[tuple[date, int | None, int | None]]]


@dataclass(slots=True, unsafe_hash=True)  # never changed, but a frozen one takes five times as long to make
class Job:
    number: int  # it stays with the job when that moves, and is never used again
    due: date  # a working day, or a day of its shutdown
    period: int  # from 0
    line: int  # of the plan's grid
    asset: str | None
    area: str | None
    action: int | None  # on the whole asset; None for a task's job
    task: Task | None  # its task, or the one whose interval governs this replacement
    trade: str | None
    hours: float
    price: float
    hours_guessed: bool = False
    price_guessed: bool = False
    shutdown: str | None = None  # its name
    is_round: bool = False  # daily or weekly work, which the optimiser does not move
    pinned: bool = False
    done: bool = False

    @property
    def text(self) -> str:
        return self.task.text if self.task else tr(ACTION_WORDS[self.action or INSPECT])

    @property
    def task_id(self) -> str | None:
        """None for a job on the whole asset."""
        return self.task.id if self.task and self.action is None else None

    @property
    def kind(self) -> str:
        return self.task.kind if self.task and self.action is None else ACTIONS[self.action or INSPECT]

    @property
    def component(self) -> str | None:
        return self.task.component if self.task else None

    @property
    def needs_stop(self) -> bool:
        return self.task.needs_stop if self.task and self.action is None else self.action != INSPECT

    @property
    def statutory(self) -> bool:
        return self.task is not None and self.task.statutory

    @property
    def steps(self) -> str | None:
        return self.task.steps if self.task else None

    @property
    def spares(self) -> str | None:
        return self.task.spares if self.task else None


@remembered
def planned_jobs(project: Project) -> Sequence[Job]:
    """The stored plan's jobs by date, rounds included; none if there is no plan.

    It may fit the life models, so call it off the window's thread.
    """
    schedule = stored_schedule(project)
    return dated_jobs(project, schedule) if schedule else ()


def next_jobs(project: Project, most: int = 8) -> list[Job]:
    """The first jobs that are not done; rounds and plain inspections only if there is nothing else."""
    waiting = [job for job in planned_jobs(project) if not job.done]
    return ([job for job in waiting if not job.is_round and job.action != INSPECT] or waiting)[:most]


def dated_jobs(project: Project, schedule: Schedule, keep_days: bool = True) -> list[Job]:
    """This plan's jobs, with the days and numbers that the project's stored jobs have."""
    planning, stored = schedule.planning, _stored_jobs(project, schedule.planning)
    earlier = {
        (line, period): day
        for (line, _), jobs in stored.items()
        for day, period, _ in jobs
        if period is not None and (keep_days or (line, period) in planning.done_cells)
    }
    earlier |= {(line, at): day for line, day in planning.done if (at := planning.calendar.period_of(day)) is not None}
    days = job_days(schedule, earlier)
    rounds = _round_days(planning, days, stored if keep_days else {})
    dated = sorted([*((day, *cell) for cell, day in days.items()), *rounds])
    marks = schedule.grid.tolist()
    series = defaultdict(list)
    for at, (day, line, period) in enumerate(dated if stored else ()):
        series[line, marks[line][period] == INSPECT].append((day, period, at))
    numbers: dict[int, int] = {}
    for key in series.keys() & stored.keys():
        numbers |= _kept_numbers(series[key], stored[key], planning, key[0])
    used = (number or 0 for spec in (JOBS, DROPPED_JOBS) for number in project[spec][JobRow.number])
    fresh = count(max(used, default=0) + 1)
    job = _JobMaker(schedule).job
    return [
        job(numbers.get(at) or next(fresh), day, line, period, marks[line][period])
        for at, (day, line, period) in enumerate(dated)
    ]


def _stored_jobs(project: Project, planning: Planning) -> _Stored:
    """By line, and by whether they are inspections: each one's day, period and number."""
    table, found, seen = project[JOBS], defaultdict(list), set()
    columns = (JobRow.asset, JobRow.task, JobRow.kind, JobRow.date, JobRow.period, JobRow.number)
    place = cache(planning.calendar.place)
    for asset, task, kind, day, period, number in zip(*(table[column] for column in columns), strict=True):
        if day and (line := planning.line_of(asset, task)) is not None and (line, day) not in planning.finished:
            found[line, kind == "inspect"].append((day, place(day, period), None if number in seen else number))
            seen.add(number)  # a row that was copied in Excel is another job
    return found


def _kept_numbers(
    jobs: Sequence[tuple[date, int, int]],
    stored: Sequence[tuple[date, int | None, int | None]],
    planning: Planning,
    line: int,
) -> dict[int, int]:
    """A number goes to the job on the same day, else in the same period, else to the next one that has none."""
    on_day = {day: number for day, _, number in stored if number}
    if len(on_day) == len(stored) and list(on_day) == [day for day, _, _ in jobs]:
        return {at: on_day[day] for day, _, at in jobs}  # none has moved
    numbers: dict[int, int] = {}
    left = {number: (day, period) for day, period, number in sorted(stored, key=lambda job: job[0]) if number}
    for part in (0, 1):
        waiting = defaultdict(list)
        for number, place in reversed(left.items()):
            waiting[place[part]].append(number)
        for job in jobs:
            if job[2] not in numbers and waiting.get(job[part]):
                numbers[job[2]] = waiting[job[part]].pop()
                del left[numbers[job[2]]]
    if left and not planning.is_round(line):
        numbers |= dict(zip([at for *_, at in jobs if at not in numbers], left, strict=False))
    return numbers


def _round_days(planning: Planning, days: Mapping[Cell, date], stored: _Stored) -> Iterator[tuple[date, int, int]]:
    """Without those that a longer task's job replaces. A round keeps its days, though its last job was a day late."""
    done = defaultdict(list)
    for line, day in planning.done:
        done[line, planning.calendar.period_of(day)].append(day)
    model, first = planning.model, len(planning.assets)
    longer = defaultdict(list)
    for line, task in enumerate(model.tasks[: model.placed], first):
        longer[replaced_round(task, model.rounds, planning.crew)].append(line)
    for line, each in enumerate(model.rounds, first + model.placed):
        earlier = defaultdict(set)
        for day, at, _ in stored.get((line, False), ()):
            earlier[at].add(day)
        for period, own in enumerate(each.days):
            replaced = [days[other, period] for other in longer[each] if (other, period) in days]
            own, kept = without_nearest(own, replaced), earlier.get(period, set())
            if len(kept) == len(own) and kept <= {*own, *planning.crew.working_days(planning.trade_at(line), period)}:
                own = sorted(kept)
            logged = done.get((line, period), [])
            if not set(logged) <= set(own):
                own = sorted({*without_nearest(own, logged), *logged})
            yield from ((day, line, period) for day in own)


class _Work(NamedTuple):
    """What the jobs of a line that have the same mark share. Hours and price are None where they vary by period."""

    asset: str | None
    area: str | None
    action: int | None
    task: Task | None
    trade: str | None
    hours: float | None
    price: float | None
    hours_guessed: bool
    price_guessed: bool
    is_round: bool


class _JobMaker:
    def __init__(self, schedule: Schedule) -> None:
        self._schedule, self._planning = schedule, schedule.planning
        self._hours, self._prices = schedule.figures.action_hours, schedule.figures.action_price
        self._has_outages = bool(schedule.planning.crew.outages)
        self._works: dict[tuple[int, int], _Work] = {}

    def job(self, number: int, day: date, line: int, period: int, mark: int) -> Job:
        planning, cell = self._planning, (line, period)
        if (work := self._works.get((line, mark))) is None:
            work = self._works[line, mark] = self._work(line, mark)
        asset, area, action, task, trade, hours, price, hours_guessed, price_guessed, is_round = work
        outage = outage_of(self._schedule, line, period) if self._has_outages else None
        return Job(
            number,
            day,
            period,
            line,
            asset,
            area,
            action,
            task,
            trade,
            self._hours.item(cell) if hours is None else hours,
            self._prices.item(cell) if price is None else price,
            hours_guessed,
            price_guessed,
            outage.name if outage and outage.first_day <= day <= outage.last_day else None,
            is_round,
            pinned=cell in planning.pins,
            done=(line, day) in planning.done if is_round else cell in planning.done_cells,
        )

    def _work(self, line: int, mark: int) -> _Work:
        planning, hours, price = self._planning, None, None
        name, task, is_round = planning.asset_at(line), planning.task_at(line), planning.is_round(line)
        if task:
            times = planning.model.rounds[line - planning.lines].times_a_day if is_round else 1
            hours, price = task.duration_h * times, task.price * times
            guessed = "duration_h" in task.guessed, "price" in task.guessed
        else:
            asset = planning.assets[line]
            task = asset.renewal if mark == REPLACE else None
            guessed = asset.job_is_guessed(ACTIONS[mark], "h"), asset.job_is_guessed(ACTIONS[mark])
        area = planning.assets[planning.position[name]].listed.area if name in planning.position else None
        action, trade = None if mark == TASK_JOB else mark, planning.crew.trades[planning.trade_at(line)]
        return _Work(name, area, action, task, trade, hours, price, *guessed, is_round)


def jobs_table(jobs: Sequence[Job]) -> Table[JobRow]:
    cells: dict[str, Sequence[object]] = {
        JobRow.number.name: [job.number for job in jobs],
        JobRow.date.name: [job.due for job in jobs],
        JobRow.period.name: [job.period + 1 for job in jobs],
        JobRow.asset.name: [job.asset for job in jobs],
        JobRow.component.name: [job.component for job in jobs],
        JobRow.text.name: [job.text for job in jobs],
        JobRow.kind.name: [job.kind for job in jobs],
        JobRow.trade.name: [job.trade for job in jobs],
        JobRow.task.name: [job.task_id for job in jobs],
    }
    return Table(JOBS, cells)


def dropped_table(project: Project, jobs: Iterable[Job], start: date) -> Table[JobRow]:
    """The stored jobs that these leave out. Past ones are forgotten, but the highest number stays, to count on from."""
    kept = {job.number for job in jobs}
    finished = {(job.asset, job.task_id, job.due) for job in logged_jobs(project)}
    table = project[JOBS]
    gone = table.taken([row for row, number in enumerate(table[JobRow.number]) if number and number not in kept])
    rows = [row for row in (*project[DROPPED_JOBS].records, *gone.records) if row.number]
    rows = [row for row in rows if (row.asset, row.task, row.date) not in finished]
    highest = max([*kept, *(row.number or 0 for row in rows)], default=0)
    return DROPPED_JOBS.holding(row for row in rows if (row.date and row.date >= start) or row.number == highest)
