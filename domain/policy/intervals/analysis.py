"""The analysis `intervals`."""

from collections.abc import Iterator

import numpy as np

from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.columns import LONG_TIME, MONEY, Column, Kind, Setting
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.settings import Formats
from domain.core.table import TableSpec
from domain.core.values import format_percent
from domain.policy.intervals.problem import (
    LONGEST,
    PROBLEM_SETTINGS,
    SCOPE,
    SHORTEST,
    Plant,
    read_plant,
    todays_intervals,
)
from domain.programme.intervals import YEAR_H, span_words
from domain.text.translation import tr
from domain.text.wording import name_some

_SOLVERS = {"guided": "Guided CMPSO", "cmpso": "CMPSO", "nsga2": "NSGA-II", "mopso": "MOPSO"}
SOLVER = Setting(
    "solver",
    "Solver",
    choices=tuple(_SOLVERS),
    choice_labels=tuple(_SOLVERS.values()),
    scope=SCOPE,
    default="guided",
    help="Guided CMPSO starts from the closed-form best intervals at many prices of downtime and failure.",
)
ITERATIONS = Setting("iterations", "Iterations", Kind.INTEGER, "", 1, 100_000, scope=SCOPE, default=600)
SEED = Setting("seed", "Seed", Kind.INTEGER, minimum=0, scope=SCOPE, default=1)


class Point(Row):
    point: Cell[int] = cell("Point")
    cost: Cell[float] = cell("Cost", f"{MONEY}/h")
    unavailability: Cell[float] = cell("Unavailability", percent=True)
    reliability: Cell[float] = cell("Reliability", percent=True)
    yearly_cost: Cell[float] = cell("Cost a year", MONEY)
    intervals: Cell[str] = cell("Intervals in hours, by the assets' position", width=60)

    @property
    def is_whole(self) -> bool:
        return None not in (self.yearly_cost, self.unavailability, self.reliability)


FRONT = TableSpec.of(Point, "front", "Interval front", help="Run the interval trade-off in the Policies panel.")
_FIGURES = (Point.cost, Point.unavailability, Point.reliability, Point.yearly_cost)


class AssetInterval(Row):
    asset: Cell[str] = cell("Asset", refers_to="assets", width=16)
    interval_h: Cell[float] = cell("Suggested interval", LONG_TIME)
    cheapest_h: Cell[float] = cell("Cheapest interval", LONG_TIME)
    position: Cell[int] = cell("Position", help="Of this asset in each point's list of intervals.")


INTERVALS = TableSpec.of(AssetInterval, "intervals", "Intervals", key="asset", help=FRONT.help)
SUMMARY = (
    Column("points", "Choices on the front", Kind.INTEGER),
    Column("suggested", "Suggested point", Kind.INTEGER),
    *_FIGURES,
    Column("evaluations", "Choices weighed", Kind.INTEGER),
)


def points_of(objectives: np.ndarray) -> list[Point]:
    return [
        Point(cost=cost, unavailability=down, reliability=abs(up), yearly_cost=cost * YEAR_H)
        for cost, down, up in objectives.tolist()
    ]


def _listed(intervals: np.ndarray) -> str | None:
    """None for a plant too large for one cell."""
    text = "; ".join(f"{hours:.6g}" for hours in intervals.tolist())
    return text if len(text) < 32_000 else None


def _run(project: Project, progress: Progress) -> Result:
    from algorithms.policy.fronts import balanced_row
    from algorithms.policy.search import find_front

    solver, plant = project.setting(SOLVER), read_plant(project)
    problem = plant.problem
    front = find_front(problem, solver, project.setting(ITERATIONS), project.setting(SEED), progress)
    best, count = balanced_row(front.objectives), len(front.objectives)
    points = [
        each.but(point=at + 1, intervals=_listed(front.intervals[at]))
        for at, each in enumerate(points_of(front.objectives))
    ]
    columns = zip(
        plant.assets, front.intervals[best].tolist(), problem.intervals(problem.cheapest).tolist(), strict=True
    )
    by_asset = (
        AssetInterval(asset=asset, interval_h=hours, cheapest_h=cheapest_h, position=position)
        for position, (asset, hours, cheapest_h) in enumerate(columns, 1)
    )
    summary = {"points": count, "suggested": best + 1, **{each.name: points[best].get(each) for each in _FIGURES}}
    stopped = [tr("Stopped early: this is the front so far, and it can be bettered.")] if front.stopped_early else []
    balanced, cheapest = (describe(project, points[row], problem.mission_h) for row in (best, 0))
    return Result(
        method=tr("{solver}, seed {seed}", solver=tr(_SOLVERS[solver]), seed=project.setting(SEED)),
        summary={**summary, "evaluations": front.evaluations},
        tables=[FRONT.holding(points), INTERVALS.holding(by_asset)],
        warnings=[*stopped, *_bound_warnings(project, plant), *plant.notes],
        findings=[
            tr("The balanced choice is point {point}. {outcome}", point=best + 1, outcome=balanced),
            tr("The cheapest choice is point 1. {outcome}", outcome=cheapest),
        ],
        detail=front.intervals,
    )


def describe(project: Project, point: Point, mission_h: float) -> str:
    return tr(
        "It costs {cost} a year. The system is down {down} of the time, and has a {chance} chance of running "
        "{mission} without failure.",
        cost=Formats.of(project).money(round(point.yearly_cost or 0)),
        down=format_percent(point.unavailability or 0),
        chance=format_percent(point.reliability or 0),
        mission=span_words(mission_h),
    )


def todays_figures(project: Project, plant: Plant) -> Point:
    """With today's intervals. An asset that has none is left to age for the coming year."""
    today = todays_intervals(project)
    hours = np.array([[today[asset][0] if asset in today else np.nan for asset in plant.assets]])
    failures = np.where(np.isnan(hours), plant.left_rates, plant.problem.failure_rates(hours))
    return points_of(plant.problem.outcome(np.nan_to_num(1 / hours), failures))[0]


def _bound_warnings(project: Project, plant: Plant) -> Iterator[str]:
    cheapest = plant.problem.components.cheapest
    for setting, outside in (
        (SHORTEST, cheapest < plant.problem.shortest),
        (LONGEST, cheapest > plant.problem.longest),
    ):
        if project.setting(setting) and outside.any():
            names = name_some([plant.assets[row] for row in np.flatnonzero(outside)])
            yield tr(
                "The {limit} keeps these from their cheapest interval: {assets}.",
                limit=tr(setting.label).lower(),
                assets=names,
            )


TRADE_OFF = Analysis(
    "intervals",
    "Interval trade-off",
    _run,
    settings=(*PROBLEM_SETTINGS, SOLVER, ITERATIONS, SEED),
    summary=SUMMARY,
    stores=(FRONT, INTERVALS),
)
