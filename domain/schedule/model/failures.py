"""The failures that the plan expects of each asset, beside those that its tasks guard against."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from algorithms.life.weibull import Weibull
from algorithms.weekly.gap_costs import Failures, Kind
from domain.core.estimates import Basis
from domain.core.project import Project
from domain.forecast.outlook import Forecast, forecast_of
from domain.life.log import read_log
from domain.life.models import LifeModel, asset_models
from domain.life.parts import part_life
from domain.programme.current import todays_programme
from domain.programme.model import Stakes, Task
from domain.schedule.model.periods import Calendar
from domain.schedule.settings import CARRY_OVER, MONTH_H

_NO_STAKES = Stakes(np.inf, 0.0)
_MOST_MONTHS = 120  # that are forecast; a longer plan goes on at their rate
_LARGEST_LOG = 100


def failures_of(tasks: Sequence[Task]) -> Failures:
    """Their costs are for all the positions that a task covers, and their counts for one."""
    stakes = [task.stakes or _NO_STAKES for task in tasks]
    return Failures(
        kind=[Kind[task.kind.upper()] if task.stakes else Kind.SERVICE for task in tasks],
        shape=[each.shape for each in stakes],
        scale_h=[each.scale_h for each in stakes],
        failure_cost=[each.failure_cost * each.positions for each in stakes],
        renewal_cost=[each.renewal_cost * each.positions for each in stakes],
        pf_interval_h=[each.pf_interval_h for each in stakes],
        detection=[each.detection_probability for each in stakes],
        demand_h=[each.demand_h or np.inf for each in stakes],
    )


def positions_of(tasks: Sequence[Task]) -> np.ndarray:
    return np.array([task.stakes.positions if task.stakes else 1 for task in tasks])


def part_key(task: Task) -> tuple[str | None, ...]:
    """Alike for tasks of two programmes that guard against the same failures."""
    return task.asset, task.component or task.mode_id or task.id, task.position, task.kind


def plan_forecast(project: Project, calendar: Calendar) -> Forecast | None:
    """None without a logbook, and for the paper's model, which goes by the life models alone."""
    if not (project.setting(CARRY_OVER) and read_log(project).span):
        return None
    forecast = forecast_of(project, min(_MOST_MONTHS, math.ceil(calendar.hours / MONTH_H - 0.1) or 1))
    return forecast if forecast.past else None


def background_laws(project: Project, tasks: Sequence[Task], calendar: Calendar) -> Mapping[str, Weibull]:
    """By asset. A failure belongs to one task's part or to this remainder, never to both.

    With today's programme, the two add up to the forecast. The life model gives the shape.
    """
    models, guarding = asset_models(project), defaultdict(list)
    for task in tasks:
        if task.stakes:
            guarding[task.asset].append(task)
    shares = {name: _share_left(project, model, guarding[name]) for name, model in models.items()}
    if forecast := plan_forecast(project, calendar):
        totals = forecast.failures.mean(1) * calendar.hours / MONTH_H
        rows = zip(forecast.assets, totals.tolist(), forecast.bases, strict=True)
        expected = {name: total for name, total, basis in rows if basis is Basis.ESTIMATED and not models[name].retired}
        guarded = [task for name in expected for task in guarding[name] if task.kind != "test"]
        left = {name: total * shares[name] for name, total in expected.items()}
        level = max(0.0, sum(expected.values()) - _as_today(project, guarded, calendar.hours)) / (
            sum(left.values()) or 1
        )
        for name, total in left.items():
            law, age = models[name].law, models[name].age_h
            by_law = float(np.diff(law.cumulative_hazard([age, age + calendar.hours]))[0])
            if 0 < by_law < math.inf:
                shares[name] = level * total / by_law
    return {name: _scaled(model.law, shares[name]) for name, model in models.items()}


def _share_left(project: Project, model: LifeModel, tasks: Sequence[Task]) -> float:
    if model.basis == "assumed":
        # Its tasks' failure data are all that is known of it, and a guessed rate would only add to them.
        return 0.0 if tasks else 1.0
    if model.basis == "entered" or not model.failures:
        return 1.0
    guarded = {task.component for task in tasks if task.component and task.kind != "test"}
    parts = {life.key: life for name in guarded if (life := part_life(project, model.name, name))}
    covered = sum(life.on[model.name].failures for life in parts.values() if model.name in life.on)
    return max(0.0, 1 - covered / model.failures)


def _as_today(project: Project, tasks: Sequence[Task], hours: float) -> float:
    """The failures of these tasks' parts if they are tended as they are today."""
    if not tasks:
        return 0.0
    today = {part_key(task): task.interval_h for task in todays_programme(project).tasks}
    intervals, failures = np.array([today.get(part_key(task)) or 0.0 for task in tasks]), failures_of(tasks)
    untended = failures.expected(hours, [task.since_h or 0.0 for task in tasks])
    tended = hours * failures.failure_rate(np.maximum(intervals, 1.0))
    return float(np.where(intervals > 0, tended, untended) @ positions_of(tasks))


def _scaled(law: Weibull, share: float) -> Weibull:
    """With this many times the failures at every age."""
    if share == 1:
        return law
    stretch = -math.log(share) / law.shape if share else math.inf
    return replace(law, scale=law.scale * math.exp(max(stretch, -_LARGEST_LOG)) if stretch < _LARGEST_LOG else math.inf)
