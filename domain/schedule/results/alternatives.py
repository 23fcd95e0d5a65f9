"""A plan set against the alternatives: today's programme, running to failure, fixed intervals, and chance."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.what_if.simulation import Simulation, Spread, simulate
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.programme.model import Task
from domain.schedule.plan.schedule import Schedule, assets_beside
from domain.schedule.results.futures import drift, task_luck
from domain.schedule.results.today import as_today, uncredited_tasks
from domain.schedule.results.totals import Totals
from domain.schedule.settings import SEED, SIMULATIONS
from domain.schedule.wording.progress import progress_words
from domain.text.translation import phrase, tr

TODAY, RUN_TO_FAILURE, FIXED_INTERVALS = "today", "run_to_failure", "fixed_intervals"
NAMES = {
    TODAY: phrase("Today's programme"),
    RUN_TO_FAILURE: phrase("Run to failure"),
    FIXED_INTERVALS: phrase("Best fixed intervals"),
}
DEFAULT_RUNS = 2000


class Range(Row):
    figure: Cell[str] = cell("Figure", width=30)
    p10: Cell[float] = cell("10th percentile", width=12)
    p50: Cell[float] = cell("50th percentile", width=12)
    p90: Cell[float] = cell("90th percentile", width=12)
    chance: Cell[float] = cell("Chance that this plan is cheaper", percent=True, width=16)


SURENESS = TableSpec.of(Range, "sureness", "How sure is it?")


@dataclass(frozen=True, eq=False)
class Baseline:
    schedule: Schedule
    totals: Totals  # on the same footing as the plan's

    @classmethod
    def of(cls, schedule: Schedule) -> "Baseline":
        return cls(schedule, Totals.of(schedule))

    def cost_beside(self, plan: Schedule) -> float:
        """Its cost, with what it leaves for later beyond what the plan does."""
        return self.totals.total - plan.carry_over


@dataclass(frozen=True, eq=False)
class Review:
    baselines: Mapping[str, Baseline]
    simulation: Simulation | None = None
    runs: int = 0

    def uncredited(self, schedule: Schedule) -> list[Task]:
        return uncredited_tasks(schedule, self.baselines[TODAY].schedule) if TODAY in self.baselines else []


def quick_review(project: Project, schedule: Schedule) -> Review:
    today = as_today(project, schedule)
    return Review(
        {**({TODAY: Baseline(*today)} if today else {}), RUN_TO_FAILURE: Baseline.of(_run_to_failure(schedule))}
    )


def _run_to_failure(schedule: Schedule) -> Schedule:
    """Nothing is repaired, replaced or renewed before it fails, unless the law asks for it."""
    planning, model = schedule.planning.without_pins(), schedule.planning.model
    dropped = np.array(
        [task.kind == "renew" and bool(task.stakes) and not task.statutory for task in model.tasks[: model.placed]],
        bool,
    )
    tasks = model.problem.tasks
    free = replace(tasks, interval_h=tasks.interval_h * ~dropped, max_interval_h=tasks.max_interval_h * ~dropped)
    planning = replace(planning, model=replace(model, problem=replace(model.problem, tasks=free)))
    return Schedule.of(planning, planning.problem.routine, schedule.tasks.jobs & ~dropped[:, None])


def full_review(project: Project, schedule: Schedule, progress: Progress, quick: Review | None = None) -> Review:
    from algorithms.schedule.what_if.baselines import best_fixed_interval

    planning, baselines = schedule.planning, dict((quick or quick_review(project, schedule)).baselines)
    progress.report(0, tr("Finding the best fixed intervals"))
    if any(asset.choices for asset in planning.assets) or not planning.model.tasks:
        fixed = best_fixed_interval(assets_beside(planning, schedule.tasks), progress.part(0, 0.4)).evaluation
        baselines[FIXED_INTERVALS] = Baseline.of(Schedule.of(planning.without_pins(), fixed.plan, schedule.tasks.jobs))
    runs, seed = project.setting(SIMULATIONS), project.setting(SEED)
    if runs == 0:
        return Review(baselines)
    runs = runs or DEFAULT_RUNS
    # Assets that share one pooled shape are wrong about it together.
    shapes: dict[object, int] = {}
    lives = [asset.life for asset in planning.assets]
    groups = [shapes.setdefault(life.shape if life.pooled_with else life.name, len(shapes)) for life in lives]
    plans = [schedule, *(each.schedule for each in baselines.values())]
    costs = np.array([schedule.cost, *(each.cost_beside(schedule) for each in baselines.values())])
    cost_luck, downtime_luck = task_luck(project, plans, runs, seed, progress.part(0.4, 0.7))
    off = drift(project, schedule, runs, seed)
    cost_luck += np.outer([each.failure_cost.sum() for each in plans], off)
    downtime_luck += schedule.failure_downtime_h.sum() * off
    figures = schedule.figures
    # The simulation counts every asset's failures, also those that a backup keeps from stopping the plant.
    simulated_h = figures.planned_downtime_h.sum() + figures.failures.sum(1) @ figures.problem.assets.failure_h
    simulation = simulate(
        figures,
        {name: each.schedule.figures for name, each in baselines.items()},
        runs,
        seed,
        [asset.law for asset in planning.assets],
        groups,
        progress.part(0.7, 1).worded(progress_words),
        cost_luck + (costs - [each.figures.cost for each in plans])[:, None],
        downtime_luck + schedule.downtime_h - simulated_h,
    )
    return Review(baselines, simulation, runs)


def sureness_table(review: Review, hour_price: float | None = None) -> Table[Range]:
    """Without the baselines that are this very plan. With the price of an hour, costs are given in hours."""
    simulation = review.simulation
    if simulation is None:
        return Table(SURENESS)
    spreads: list[tuple[str, Spread, float | None]] = [
        (tr("Cost of this plan"), simulation.cost, None),
        (tr("Downtime of this plan (h)"), simulation.downtime_h, None),
    ]
    spreads += [
        (tr("Cost: {baseline}", baseline=tr(NAMES[name])), spread, float(simulation.chance_cheaper[name]))
        for name, spread in simulation.baselines.items()
        if simulation.chance_equal[name] < 1
    ]
    units = [1.0 if each is simulation.downtime_h else hour_price or 1.0 for _, each, _ in spreads]
    return SURENESS.holding(
        Range(figure=name, p10=each.p10 / unit, p50=each.p50 / unit, p90=each.p90 / unit, chance=chance)
        for (name, each, chance), unit in zip(spreads, units, strict=True)
    )
