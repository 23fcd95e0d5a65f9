"""How the failures that tasks guard against may turn out, by chance and by the uncertainty of the fitted lives."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.what_if.simulation import shared_counts
from algorithms.weekly.evaluation import arcs_of
from domain.core.estimates import Basis
from domain.core.project import Project
from domain.life.parts import PartLife, part_life
from domain.programme.model import Task
from domain.schedule.model.failures import part_key, plan_forecast
from domain.schedule.plan.schedule import Schedule

_LAWS = 24  # drawn for each fitted part; the futures take them in turn
_CELLS_AT_ONCE = 400_000


def task_luck(
    project: Project, plans: Sequence[Schedule], runs: int, seed: int, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """How far each future departs from the expectation: each plan's cost (plans, runs), and the first's downtime."""
    tasks = {part_key(task): task for plan in plans for task in plan.planning.model.tasks if task.stakes}
    cost, downtime = np.zeros((len(plans), runs)), np.zeros(runs)
    if not tasks:
        return cost, downtime
    random, column = np.random.default_rng([seed, 1]), {key: at for at, key in enumerate(tasks)}
    errors = _errors(project, list(tasks.values()), random)
    expected, drawn = np.zeros((len(plans), len(tasks))), np.zeros((len(plans), _LAWS, len(tasks)))
    for at, plan in enumerate(plans):
        progress.check()
        own = [index for index, task in enumerate(plan.planning.model.tasks) if task.stakes]
        columns = np.array([column[part_key(plan.planning.model.tasks[index])] for index in own], int)
        failures = plan.failures[len(plan.planning.assets) :].sum(1)[own]
        np.add.at(expected[at], columns, failures)
        np.add.at(drawn[at].T, columns, _under_drawn_laws(plan, np.array(own, int), failures, errors[:, :, columns]).T)
    stakes = [task.stakes for task in tasks.values() if task.stakes]
    prices, hours = np.array([(each.failure_cost, each.failure_h) for each in stakes]).T
    batch = max(1, _CELLS_AT_ONCE // len(tasks))
    for start in range(0, runs, batch):
        progress.check()
        futures = np.arange(start, min(start + batch, runs))
        surplus = shared_counts(random, drawn[:, futures % _LAWS]) - expected[:, None]
        cost[:, futures], downtime[futures] = surplus @ prices, surplus[0] @ hours
    return cost, downtime


def drift(project: Project, plan: Schedule, runs: int, seed: int) -> np.ndarray:
    """By future, the share by which the whole plant's failures are off, as the forecast's test on the past shows."""
    forecast, expected = plan_forecast(project, plan.calendar), float(plan.failures.sum())
    if forecast is None or not expected:
        return np.zeros(runs)
    spread = forecast.spread(forecast.months, expected)
    factors = np.array([spread.factor(chance) for chance in np.linspace(0.02, 0.98, _LAWS * 2)])
    errors = factors / factors.mean() - 1
    # The simulation has the luck of the count already.
    beyond_luck = np.sqrt(max(0.0, 1 - 1 / (expected * max(errors.var(), 1e-12))))
    return beyond_luck * np.random.default_rng([seed, 2]).choice(errors, runs)


def _errors(project: Project, tasks: Sequence[Task], random: np.random.Generator) -> np.ndarray:
    """(2, laws, tasks): factors on each task's shape and scale. A part's tasks on all its assets are wrong together."""
    errors = np.ones((2, _LAWS, len(tasks)))
    drawn: dict[object, np.ndarray] = {}
    for at, task in enumerate(tasks):
        life: PartLife | None = (
            part_life(project, task.asset, task.component) if task.asset and task.component else None
        )
        if life and life.origin.basis is Basis.FITTED:
            if life.key not in drawn:
                drawn[life.key] = np.array(life.law.draw(random, _LAWS)) / [[life.law.shape], [life.law.scale]]
            errors[:, :, at] = drawn[life.key]
    return errors


def _under_drawn_laws(plan: Schedule, tasks: np.ndarray, failures: np.ndarray, errors: np.ndarray) -> np.ndarray:
    """(laws, tasks): the failures to expect. Only a renewal's depend on the shape."""
    drawn, problem = failures / errors[1], plan.tasks.problem
    ageing = np.flatnonzero((tasks < plan.planning.model.placed) & (errors[0] != 1).any(0))
    if len(ageing):
        own = tasks[ageing]
        laws = problem.tasks.failures.take(np.tile(own, _LAWS))
        laws = replace(
            laws, shape=laws.shape * errors[0][:, ageing].ravel(), scale_h=laws.scale_h * errors[1][:, ageing].ravel()
        )
        hours = np.arange(problem.periods + 1)[None] * problem.period_hours
        first, later = (
            laws.expected(hours, since).reshape(_LAWS, len(own), -1)
            for since in (np.tile(problem.tasks.since_h[own], _LAWS), 0.0)
        )
        start, end, row = arcs_of(plan.tasks.done[own])
        gap = np.minimum(end, problem.periods) - start
        drawn[:, ageing] = 0
        np.add.at(drawn.T, ageing[row], np.where(start == 0, first[:, row, gap], later[:, row, gap]).T)
        drawn[:, ageing] *= plan.planning.model.positions[own]
    return drawn
