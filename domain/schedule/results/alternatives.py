"""A plan set against the alternatives: doing less, fixed intervals, jobs with no price yet, and chance."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from algorithms.progress import Progress
from algorithms.schedule.evaluation import Evaluation
from algorithms.schedule.what_if.baselines import best_fixed_interval, run_to_failure
from algorithms.schedule.what_if.simulation import Simulation, Spread, simulate
from domain.core.columns import Column, Kind
from domain.core.table import Table, TableSpec
from domain.schedule.plan.schedule import Schedule
from domain.schedule.settings import SEED, SIMULATIONS

RUN_TO_FAILURE, FIXED_INTERVALS = "Run to failure", "Best fixed intervals"
DEFAULT_RUNS = 2000

SURENESS = TableSpec(
    "sureness",
    "How sure is it?",
    (
        Column("figure", "Figure", width=30),
        *(Column(f"p{share}", f"{share}th percentile", Kind.NUMBER, width=12) for share in (10, 50, 90)),
        Column("chance", "Chance that this plan is cheaper", Kind.NUMBER, percent=True, width=16),
    ),
)


@dataclass(frozen=True, eq=False)
class Review:
    baselines: Mapping[str, Evaluation]
    simulation: Simulation | None = None
    runs: int = 0


def quick_review(schedule: Schedule) -> Review:
    return Review({RUN_TO_FAILURE: run_to_failure(schedule.planning.problem)})


def full_review(schedule: Schedule, progress: Progress) -> Review:
    project, problem = schedule.project, schedule.planning.problem
    progress.report(0, "Finding the best fixed intervals")
    fixed = best_fixed_interval(problem, progress.part(0, 0.4)).evaluation
    review = Review({**quick_review(schedule).baselines, FIXED_INTERVALS: fixed})
    runs = project.setting(SIMULATIONS)
    if runs == 0:
        return review
    lives = [asset.life for asset in schedule.planning.assets]
    # Assets that share one pooled shape are wrong about it together.
    shapes: dict[object, int] = {}
    groups = [shapes.setdefault(life.shape if life.pooled_with else life.name, len(shapes)) for life in lives]
    runs, laws = runs or DEFAULT_RUNS, [life.law for life in lives]
    seed = project.setting(SEED)
    simulation = simulate(schedule.figures, review.baselines, runs, seed, laws, groups, progress.part(0.4, 1))
    return replace(review, simulation=simulation, runs=runs)


def sureness_table(review: Review) -> Table:
    """Without the baselines that are this very plan."""
    simulation = review.simulation
    if simulation is None:
        return Table(SURENESS)
    spreads: list[tuple[str, Spread, float | None]] = [
        ("Cost of this plan", simulation.cost, None),
        ("Downtime of this plan (h)", simulation.downtime_h, None),
    ]
    spreads += [
        (f"Cost with {name.lower()}", spread, float(simulation.chance_cheaper[name]))
        for name, spread in simulation.baselines.items()
        if simulation.chance_equal[name] < 1
    ]
    rows = [
        {"figure": name, "p10": float(each.p10), "p50": float(each.p50), "p90": float(each.p90), "chance": chance}
        for name, each, chance in spreads
    ]
    return Table.from_rows(SURENESS, rows)
