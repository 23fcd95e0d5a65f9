"""Filling in a task from its row, its jobs in the logbook, its part and its asset."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from domain.core.estimates import Basis, Estimate, Origin
from domain.core.project import Project
from domain.fmea.risk import severe_rows
from domain.fmea.worksheet import FMEA, Cause
from domain.life.log import hours_of, moment_of, plan_start
from domain.life.prices import asset_prices
from domain.plant.language import logbook_language
from domain.plant.meters import usage
from domain.plant.naming.reader import read_text
from domain.plant.register import asset_types, part_of
from domain.programme.answers import KIND_OF_POLICY, mode_answers
from domain.programme.model import Guarded, Source, Task
from domain.programme.settings import LABOUR
from domain.programme.tasks import TASKS, TaskRow
from domain.programme.today.found import Habit, habits
from domain.programme.today.guarded import Guards
from domain.programme.today.logged import logged_work
from domain.programme.today.spellings import Job, kind_of
from domain.text.languages import ENGLISH, language_called
from domain.text.translation import Finding, language_in_use, phrase, speaking, tr

USUAL_HOURS = {"renew": 2.0, "check": 0.15, "test": 0.5, "service": 1.0}
_GUESS = Origin(Basis.ASSUMED)
_NO_HABIT = Habit("", None, None, None, None)
_GUESSED = {  # by whether the duration is, and the price
    (False, False): frozenset[str](),
    (True, False): frozenset({"duration_h"}),
    (False, True): frozenset({"price"}),
    (True, True): frozenset({"duration_h", "price"}),
}
_WORDING = {
    "renew": phrase("Replace the {part}"),
    "check": phrase("Check the {part}"),
    "test": phrase("Test the {part}"),
    "service": phrase("Service the {part}"),
}


def in_a_sentence(component: str) -> str:
    return component[0].lower() + component[1:] if component[1:].islower() else component


def task_text(project: Project, template: str, component: str, **values: object) -> str:
    """In the logbook's language, as the part's name is, unless a report in another is being written."""
    in_use = language_in_use()
    language = language_called(logbook_language(project) or "en") if in_use is ENGLISH else in_use
    with speaking(language):
        return tr(template, part=component if language.locale.startswith("de") else in_a_sentence(component), **values)


def _with_caught_faults(guarded: Guarded) -> Guarded:
    """The fitted failures are those that the check missed. What it caught was logged as planned renewals."""
    if not (guarded.law and guarded.belief and guarded.life and guarded.life.failures) or guarded.wears:
        return guarded
    share = guarded.life.failures / (guarded.life.failures + guarded.life.renewals)
    return replace(guarded, law=replace(guarded.law, scale=guarded.law.scale * share), pace=guarded.pace * share)


def _cause(project: Project, row: TaskRow) -> Cause | None:
    found = project[FMEA].find(row.mode_id) if row.mode_id else None
    return None if found is None else project[FMEA].records[found]


def asset_of(project: Project, row: TaskRow) -> str | None:
    return row.asset or (cause.asset if (cause := _cause(project, row)) else None)


class Resolver:
    """Makes tasks from rows in one snapshot."""

    def __init__(self, project: Project) -> None:
        self._project, self.guards = project, Guards(project)
        self.work, self.types, self._habits = logged_work(project), asset_types(project), habits(project)
        self._start_h, self._labour = hours_of(plan_start(project)), project.setting(LABOUR)
        listed = set(project[TASKS][TaskRow.id])
        # A row that names a listed task is that task's alone, however like another's its words are.
        self.listed_for = {row: task for task, rows in self.work.of_task.items() if task in listed for row in rows}
        self._usage, self._asset_prices = usage(project), asset_prices(project)
        self._severe = {project[FMEA][Cause.id][row] for row in severe_rows(project)}
        self._jobs: dict[tuple[object, ...], Job] = {}

    def job_of(self, row: TaskRow) -> Job:
        """What is entered wins over the failure mode's item, and that over the text."""
        asset, cause = asset_of(self._project, row), _cause(self._project, row)
        entered_kind = row.kind or KIND_OF_POLICY.get(row.policy) or ("renew" if row.renews_asset else None)
        name = row.component or (cause.item if cause else None)
        said = (self.types.get(asset or ""), entered_kind, name, row.position, row.text, row.renews_asset)
        if said not in self._jobs:
            read = read_text(row.text or "")
            name = name or (None if row.renews_asset else read.component)
            component = part_of(self._project, asset, name).component if name else None
            kind = entered_kind or kind_of(read.action, component)
            position = row.position or (read.position if component else None)
            self._jobs[said] = self.work.speller.job(kind, component, position, row.text or "")
        return self._jobs[said]

    def task(
        self,
        row: TaskRow,
        source: Source,
        job: Job | None = None,
        logged: Job | None = None,
        index: int | None = None,
        basis: Finding | str = "",
    ) -> Task:
        """`logged` is the job by which the logbook knows it."""
        asset, job, name = asset_of(self._project, row), job or self.job_of(row), row.id or ""
        rows = self._log_rows(name, asset, logged)
        habit = self._habits.get((self.types.get(asset or "", ""), logged), _NO_HABIT) if logged else _NO_HABIT
        guarded = None if job.kind == "service" else self.guards.task(row, asset, job.component)
        if guarded and job.position and guarded.positions > 1:
            guarded = replace(guarded, positions=1, age_h=None)
        if guarded and job.kind == "check" and rows:
            guarded = _with_caught_faults(guarded)
        duration = self._duration(row, job.kind, habit, guarded)
        needs_stop = self._needs_stop(row, job.kind, habit)
        price, lost = self._cost(row, asset, job, habit, duration, needs_stop, guarded)
        last_done, since_h = self._last_job(row, rows, job.kind, guarded)
        text = row.text or (job.component and task_text(self._project, _WORDING[job.kind], job.component))
        return Task(
            id=name,
            asset=asset,
            text=text or tr("Task {id}", id=name),
            kind=job.kind,
            source=source,
            row=index,
            component=job.component,
            position=job.position,
            mode_id=row.mode_id,
            trade=row.trade or habit.trade,
            interval_h=self._interval(row, asset),
            interval_usage=row.interval_usage,
            usage_unit=row.usage_unit,
            max_interval_h=row.max_interval_h,
            tolerance_h=row.tolerance_h,
            fixed_dates=bool(row.fixed_dates),
            first_due=self._first_due(row, last_done),
            last_done=last_done,
            since_h=since_h,
            duration_h=duration.value,
            price=price.value,
            lost_production=lost,
            needs_stop=needs_stop,
            shutdown_only=bool(row.shutdown_only),
            statutory=bool(row.statutory),
            guards_harm=self._guards_harm(row),
            governs_renewal=bool(row.renews_asset and asset),
            includes=row.includes,
            steps=row.steps,
            spares=row.spares,
            guessed=_GUESSED[duration.is_guess, price.is_guess],
            log_rows=rows,
            basis=basis or row.basis or "",
            set_by=row.source,
            job=job,
            guarded=guarded,
        )

    def _log_rows(self, name: str, asset: str | None, logged: Job | None) -> tuple[int, ...]:
        alike: Sequence[int] = self.work.jobs[asset][logged] if asset and logged else ()
        if self.listed_for:
            alike = [row for row in alike if self.listed_for.get(row, name) == name]
        if named := self.work.of_task.get(name):
            return tuple(sorted({*alike, *named}, key=self.work.times.__getitem__))
        return tuple(alike)

    def _interval(self, row: TaskRow, asset: str | None) -> float | None:
        """Whichever comes first."""
        used = self._usage.get(asset or "")
        by_usage = used.calendar_hours(row.interval_usage, row.usage_unit) if used and row.interval_usage else None
        if row.interval_usage and used is None and row.usage_unit in (None, "h"):
            by_usage = row.interval_usage  # with no meter, running all the time is the safe side
        return min(filter(None, (row.interval_h, by_usage and max(by_usage, 1.0))), default=None)

    def _duration(self, row: TaskRow, kind: str, habit: Habit, guarded: Guarded | None) -> Estimate:
        for hours in (row.duration_h, habit.labour_h, habit.stop_h):
            if hours is not None:
                return Estimate(hours)
        if guarded and kind == "renew":
            return replace(guarded.renewal_h, value=guarded.renewal_h.value * guarded.positions)
        return Estimate(USUAL_HOURS[kind], _GUESS)

    def _needs_stop(self, row: TaskRow, kind: str, habit: Habit) -> bool:
        """An entered price holds any stop, unless the row says that one is needed."""
        if row.needs_stop is not None or row.cost is not None:
            return bool(row.needs_stop)
        return kind == "renew" or (kind != "check" and habit.stop_h is not None)

    def _cost(
        self,
        row: TaskRow,
        asset: str | None,
        job: Job,
        habit: Habit,
        duration: Estimate,
        needs_stop: bool,
        guarded: Guarded | None,
    ) -> tuple[Estimate, float]:
        """The price, and the lost production."""
        if self.guards.in_hours:
            return duration, 0.0
        prices = self._asset_prices.get(asset or "")
        stop_h = habit.stop_h if row.duration_h is None and habit.stop_h else duration.value
        lost = stop_h * prices.downtime_cost_h.value if prices and needs_stop else 0.0
        for price in (row.cost, habit.price):
            if price is not None:
                return Estimate(price), lost
        if guarded and job.kind == "renew":
            whole = guarded.renewal_cost.value * guarded.positions
            lost = min(lost, whole)
            return Estimate(whole - lost, guarded.renewal_cost.origin), lost
        if self._labour:
            return Estimate(self._labour * duration.value), lost
        return Estimate(0.0, _GUESS), lost

    def _last_job(
        self, row: TaskRow, rows: Sequence[int], kind: str, guarded: Guarded | None
    ) -> tuple[date | None, float | None]:
        """The day of the last job before the plan, and the hours from it, or from a later swap of the part."""
        before = bisect_left(rows, self._start_h, key=self.work.times.__getitem__)
        known = [self.work.times[rows[before - 1]]] if before else []
        if row.last_done:
            known.append(hours_of(row.last_done))
        last_done = moment_of(max(known)).date() if known else None
        spans = [max(0.0, self._start_h - time) for time in known]
        if row.since_h is not None:
            spans.append(row.since_h)
        elif kind == "renew" and guarded and guarded.age_h is not None and not (spans and row.fixed_dates):
            # With several parts under one name, swapping one of them does not restart the clock.
            restarts = guarded.shape_is_known and guarded.positions == 1
            if guarded.age_h and (restarts or not spans):
                spans.append(guarded.age_h)
        return last_done, min(spans, default=None)

    def _first_due(self, row: TaskRow, last_done: date | None) -> date | None:
        due = row.first_due
        return due if row.fixed_dates or not last_done or (due and due > last_done) else None

    def _guards_harm(self, row: TaskRow) -> bool:
        if row.guards_harm is not None or row.mode_id is None:
            return bool(row.guards_harm)
        answer = mode_answers(self._project).get(row.mode_id)
        if answer and (answer.safety or answer.environment or None not in (answer.safety, answer.environment)):
            return bool(answer.safety or answer.environment)
        return row.mode_id in self._severe
