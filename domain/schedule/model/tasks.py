"""The programme's tasks as the weekly solver's problem."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from algorithms.schedule import problem as whole
from algorithms.weekly import problem as weekly
from domain.core.errors import InputError
from domain.core.project import setting_place
from domain.programme.model import Task
from domain.schedule.model.assets import PlannedAsset
from domain.schedule.model.crew import Crew
from domain.schedule.model.failures import failures_of, positions_of
from domain.schedule.model.first_dates import Timing, longest_gap_h, step_on, timings
from domain.schedule.model.rounds import Round, is_round, plan_rounds
from domain.schedule.settings import PERIOD_HOURS
from domain.text.translation import tr

_HARM_IMPORTANCE = 3.0
_SHORTEST_PERIOD_H = 1.0  # the search looks years past the plan, period by period


@dataclass(frozen=True, eq=False)
class TaskModel:
    """Arrays go by `tasks`: first those that the solver places, then the rounds."""

    tasks: Sequence[Task]
    timings: Sequence[Timing]  # of those that the solver places
    rounds: Sequence[Round]
    crew: Crew
    asset: np.ndarray  # positions among the planned assets; one beyond them for a task of none
    trade: np.ndarray
    problem: weekly.Problem  # without pins, and beside no work on whole assets
    round_stop_cost: np.ndarray  # (assets and one more, periods)

    @property
    def placed(self) -> int:
        return len(self.timings)

    @cached_property
    def hours(self) -> np.ndarray:
        """Of one job. A job that replaces a round's counts only what it adds."""
        return np.r_[self.problem.tasks.hours, [each.task.duration_h for each in self.rounds]]

    @cached_property
    def positions(self) -> np.ndarray:
        return positions_of(self.tasks)

    @cached_property
    def round_counts(self) -> np.ndarray:
        return np.array([each.counts for each in self.rounds], int).reshape(-1, self.problem.periods)

    @cached_property
    def round_failures(self) -> tuple[np.ndarray, np.ndarray]:
        """(rounds, periods): the failures to expect, and their cost."""
        tasks = [each.task for each in self.rounds]
        gaps, failures = np.array([longest_gap_h(task) for task in tasks], float), failures_of(tasks)
        hours = np.full(self.problem.periods, self.problem.period_hours)
        return np.outer(failures.failure_rate(gaps), hours), np.outer(failures.cost_rate(gaps, 0.0), hours)


def task_model(
    tasks: Sequence[Task],
    assets: Sequence[PlannedAsset],
    crew: Crew,
    limits: whole.Problem,
    lag_h: float,
    assumed: Mapping[str | None, date],
) -> TaskModel:
    """`limits` has the closed periods, the budget and the cap on all trades' hours, which whole assets share."""
    calendar, position = crew.calendar, {asset.name: at for at, asset in enumerate(assets)}
    if tasks and calendar.period_hours < _SHORTEST_PERIOD_H:
        raise InputError(tr("tasks are planned in periods of an hour or more"), setting_place(PERIOD_HOURS))
    placed = [task for task in tasks if not is_round(task, calendar)]
    rounds = plan_rounds(
        [task for task in tasks if is_round(task, calendar)], crew, limits.closed, dict(position.items())
    )
    ordered = [*placed, *(each.task for each in rounds)]
    asset = np.array([position.get(task.asset or "", len(assets)) for task in ordered], int)
    trade = np.array([crew.position(task.trade) for task in ordered], int)
    when = timings(placed, crew, lag_h, assumed)
    stop_cost = np.array([*(each.listed.stop_cost or 0.0 for each in assets), 0.0])
    fixed_hours, fixed_cost = np.zeros(crew.hours.shape), np.zeros(calendar.periods)
    stopped = np.zeros((len(stop_cost), calendar.periods), bool)
    for at, each in enumerate(rounds, len(placed)):
        fixed_hours[trade[at]] += each.counts * each.task.duration_h
        fixed_cost += each.counts * each.task.price
        stopped[asset[at]] |= (each.counts > 0) & each.task.needs_stop
    idle = [
        not any(crew.working_days(own, period) for own in range(len(crew.trades))) for period in range(calendar.periods)
    ]
    pooled = _is_pooled(crew, limits)
    problem = weekly.Problem(
        _solver_tasks(placed, when, rounds, asset[: len(placed)], trade[: len(placed)] * (not pooled), crew),
        _solver_crew(crew, fixed_hours, limits),
        stop_cost * ~stopped.any(1),  # a round that stops an asset has paid for that stop already
        calendar.period_hours,
        tuple(_shutdowns(crew, assets, pooled)),
        _backups(assets),
        limits.closed.union(np.flatnonzero(idle).tolist()),
        budget=limits.limits.budget,
        fixed_cost=fixed_cost,
        carry_over=limits.carry_over,
    )
    return TaskModel(ordered, when, rounds, crew, asset, trade, problem, stopped * stop_cost[:, None] * ~problem.shut)


def _solver_tasks(
    tasks: Sequence[Task],
    when: Sequence[Timing],
    rounds: Sequence[Round],
    asset: np.ndarray,
    trade: np.ndarray,
    crew: Crew,
) -> weekly.Tasks:
    replaced = [replaced_round(task, rounds, crew) for task in tasks]
    net = [(0.0, 0.0) if each is None else (each.task.duration_h, each.task.price) for each in replaced]
    return weekly.Tasks(
        failures_of(tasks),
        asset,
        trade,
        hours=[max(0.0, task.duration_h - less) for task, (less, _) in zip(tasks, net, strict=True)],
        price=[max(0.0, task.price - less) for task, (_, less) in zip(tasks, net, strict=True)],
        downtime_cost=[task.lost_production for task in tasks],
        needs_stop=[task.needs_stop for task in tasks],
        since_h=[timing.since_h for timing in when],
        interval_h=[task.interval_h or 0.0 for task in tasks],
        tolerance_h=[np.nan if task.tolerance_h is None else task.tolerance_h for task in tasks],
        max_interval_h=[task.max_interval_h or 0.0 for task in tasks],
        due_in_h=[_due_in_h(task, timing, crew) for task, timing in zip(tasks, when, strict=True)],
        statutory=[task.statutory for task in tasks],
        fixed_dates=[task.fixed_dates for task in tasks],
        shutdown_only=[task.shutdown_only for task in tasks],
        included_in=_included_in(tasks),
        importance=[_HARM_IMPORTANCE if task.guards_harm else 1.0 for task in tasks],
    )


def _due_in_h(task: Task, timing: Timing, crew: Crew) -> float:
    """NaN where the interval counts from the last job. A job is due by the end of its day."""
    calendar = crew.calendar
    if task.statutory and task.shutdown_only and task.interval_h and not task.fixed_dates:
        # A shutdown that has begun by the due day is in time, though its period ends later.
        day = timing.first_due or step_on(calendar.start, max(0.0, task.interval_h - timing.since_h))
        period = calendar.period_of(day)
        if (
            period is not None
            and (outage := crew.outage_at(task.asset, period))
            and any(each <= day for each in crew.outage_days(outage, crew.position(task.trade), period))
        ):
            return (period + 1) * calendar.period_hours
    return 24.0 * ((timing.first_due - calendar.start).days + 1) if timing.first_due else np.nan


def replaced_round(task: Task, rounds: Sequence[Round], crew: Crew) -> Round | None:
    """The round of its own trade whose job each of this task's jobs stands in for."""
    same = (each for each in (rounds if task.includes else ()) if each.task.id == task.includes)
    return next((each for each in same if crew.position(each.task.trade) == crew.position(task.trade)), None)


def _included_in(tasks: Sequence[Task]) -> list[int]:
    """Only a longer task can include another, which rules out a circle."""
    position, outer = {task.id: at for at, task in enumerate(tasks)}, [weekly.NO_TASK] * len(tasks)
    gaps = [longest_gap_h(task) or np.inf for task in tasks]
    for at in sorted(range(len(tasks)), key=lambda at: -gaps[at]):
        inner = position.get(tasks[at].includes or "")
        if inner is not None and gaps[inner] < gaps[at]:
            outer[inner] = at
    return outer


def _is_pooled(crew: Crew, limits: whole.Problem) -> bool:
    return limits.has_limit("max_crew_hours") and not crew.limited


def _solver_crew(crew: Crew, fixed: np.ndarray, limits: whole.Problem) -> weekly.Crew:
    """Where no trade has hours of its own, the cap on all trades together makes them one."""
    if _is_pooled(crew, limits):
        cap, extra = limits.limit("max_crew_hours"), limits.outsourcing.crew_hour
        return weekly.Crew(cap[None], fixed.sum(0)[None], 0.0 if extra is None else np.inf, extra or 0.0)
    present = np.array(
        [[bool(crew.working_days(own, at)) for at in range(limits.periods)] for own in range(len(crew.trades))]
    )
    prices = crew.contractor_cost_h[:, None]
    buys = np.isfinite(prices) & present
    return weekly.Crew(
        np.where(present, crew.hours, 0.0), fixed, np.where(buys, np.inf, 0.0), np.where(buys, prices, 0.0)
    )


def _shutdowns(crew: Crew, assets: Sequence[PlannedAsset], pooled: bool) -> list[weekly.Shutdown]:
    names = [*(asset.name for asset in assets), None]
    return [
        weekly.Shutdown(
            tuple(at for at, name in enumerate(names) if outage.assets is None or name in outage.assets),
            tuple(outage.periods),
            {0: sum(outage.hours.values())} if pooled and outage.hours else outage.hours,
        )
        for outage in crew.outages
    ]


def standby_groups(assets: Sequence[PlannedAsset]) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for at, asset in enumerate(assets):
        if asset.listed.standby_group:
            groups.setdefault(asset.listed.standby_group, []).append(at)
    return {name: group for name, group in groups.items() if len(group) > 1}


def _backups(assets: Sequence[PlannedAsset]) -> tuple[tuple[int, ...], ...]:
    return tuple(map(tuple, standby_groups(assets).values()))
