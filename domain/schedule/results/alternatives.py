"""A plan set against the alternatives: today's programme, running to failure, fixed intervals, and chance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.what_if.baselines import best_fixed_interval
from algorithms.schedule.what_if.simulation import Simulation, Spread, simulate
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.programme.current import todays_programme
from domain.programme.model import Task
from domain.schedule.model.failures import part_key
from domain.schedule.model.planning import Planning, planning_for
from domain.schedule.plan.schedule import Schedule, assets_beside
from domain.schedule.plan.stored import on_due_dates
from domain.schedule.results.futures import drift, task_luck
from domain.schedule.results.totals import Totals
from domain.schedule.settings import SEED, SIMULATIONS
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


def quick_review(project: Project, schedule: Schedule) -> Review:
    today = _todays(project, schedule)
    return Review({**({TODAY: today} if today else {}), RUN_TO_FAILURE: Baseline.of(_run_to_failure(schedule))})


def _unpinned(planning: Planning) -> Planning:
    return replace(planning, pins={}, done=frozenset(), unpinned=replace(planning.unpinned, pins={}))


def _run_to_failure(schedule: Schedule) -> Schedule:
    """Nothing is repaired, replaced or renewed before it fails, unless the law asks for it."""
    planning, model = _unpinned(schedule.planning), schedule.planning.model
    dropped = np.array(
        [task.kind == "renew" and bool(task.stakes) and not task.statutory for task in model.tasks[: model.placed]],
        bool,
    )
    tasks = model.problem.tasks
    free = replace(tasks, interval_h=tasks.interval_h * ~dropped, max_interval_h=tasks.max_interval_h * ~dropped)
    planning = replace(planning, model=replace(model, problem=replace(model.problem, tasks=free)))
    return Schedule.of(planning, planning.problem.routine, schedule.tasks.jobs & ~dropped[:, None])


def _todays(project: Project, schedule: Schedule) -> Baseline | None:
    """Today's tasks on their due dates, with the failures of the same parts as the plan counts."""
    planning = schedule.planning
    if planning.programme_name == "none" or not planning.model.tasks:
        return None
    if planning.programme_name == "today":
        agreed = planning.task_problem.tasks.interval_h > 0
        jobs = np.where(agreed[:, None], on_due_dates(planning.task_problem), schedule.tasks.jobs)
        return (
            Baseline.of(Schedule.of(_unpinned(planning), planning.unpinned.default_plan, jobs))
            if agreed.any()
            else None
        )
    programme, planned = todays_programme(project), planning.programme.tasks
    added, dropped = _untended(planned, programme.tasks), _untended(programme.tasks, planned)
    today = planning_for(project, replace(programme, tasks=(*programme.tasks, *added)), "today")
    jobs = on_due_dates(today.task_problem)
    free = {task.id for task in programme.tasks if not task.interval_h}
    baseline = Baseline.of(Schedule.of(today, today.problem.default_plan, _with_jobs_of(schedule, today, jobs, free)))
    if not dropped:
        return baseline
    wider = planning_for(project, replace(planning.programme, tasks=(*planned, *dropped)), "proposed")
    jobs = _with_jobs_of(
        schedule, wider, np.zeros_like(on_due_dates(wider.task_problem)), {task.id for task in planned}
    )
    same_footing = Totals.of(Schedule.of(wider, schedule.plan, jobs))
    return replace(baseline, totals=Totals.of(schedule).changed_as(same_footing, baseline.totals))


def _untended(tasks: Sequence[Task], others: Sequence[Task]) -> list[Task]:
    """Those that have no counterpart among the others, as tasks that are never due."""
    covered, ids = set(map(part_key, others)), {task.id for task in others}
    alone = {part_key(task): task for task in tasks if task.stakes and not task.governs_renewal}
    return [
        replace(task, interval_h=None, max_interval_h=None, first_due=None, includes=None)
        for key, task in alone.items()
        if key not in covered and task.id not in ids
    ]


def _with_jobs_of(schedule: Schedule, planning: Planning, jobs: np.ndarray, ids: set[str]) -> np.ndarray:
    """With the plan's own jobs for these tasks."""
    for at, task in enumerate(planning.model.tasks[: planning.model.placed]):
        line = schedule.planning.line_of(None, task.id)
        if task.id in ids and line is not None:
            jobs[at] = schedule.task_counts[line - len(schedule.planning.assets)] > 0
    return jobs


def full_review(project: Project, schedule: Schedule, progress: Progress, quick: Review | None = None) -> Review:
    planning, baselines = schedule.planning, dict((quick or quick_review(project, schedule)).baselines)
    progress.report(0, tr("Finding the best fixed intervals"))
    if any(asset.choices for asset in planning.assets) or not planning.model.tasks:
        fixed = best_fixed_interval(assets_beside(planning, schedule.tasks), progress.part(0, 0.4)).evaluation
        baselines[FIXED_INTERVALS] = Baseline.of(Schedule.of(_unpinned(planning), fixed.plan, schedule.tasks.jobs))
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
    simulation = simulate(
        figures,
        {name: each.schedule.figures for name, each in baselines.items()},
        runs,
        seed,
        [asset.law for asset in planning.assets],
        groups,
        progress.part(0.7, 1),
        cost_luck + (costs - [each.figures.cost for each in plans])[:, None],
        downtime_luck + schedule.downtime_h - (figures.planned_downtime_h + figures.failure_downtime_h).sum(),
    )
    return Review(baselines, simulation, runs)


def sureness_table(review: Review) -> Table[Range]:
    """Without the baselines that are this very plan."""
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
    return SURENESS.holding(
        Range(figure=name, p10=each.p10, p50=each.p50, p90=each.p90, chance=chance) for name, each, chance in spreads
    )
