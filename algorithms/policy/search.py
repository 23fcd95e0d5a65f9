"""Finding the front of an interval trade-off, by any of the solvers."""

import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from algorithms.policy.fronts import Evaluator, Points, best_rows, joined, thinned_by_hypervolume
from algorithms.policy.genetic import nsga2
from algorithms.policy.starting_points import starting_points
from algorithms.policy.swarms import ARCHIVE, STEP_EVALUATIONS, cmpso, mopso
from algorithms.policy.tradeoff import TradeOff
from algorithms.progress import Progress

_REPORT_EVERY_S = 0.1
_KEEP_EVERY = 100  # steps


@dataclass(frozen=True)
class Front:
    """Cheapest first."""

    intervals: np.ndarray
    objectives: np.ndarray  # cost rate, unavailability, minus reliability
    evaluations: int
    stopped_early: bool


def guided_cmpso(evaluate: Evaluator, random: np.random.Generator) -> Iterator[Points]:
    """CMPSO from the closed-form points. Crowding lets good points drift out of its archive, so the last word goes to
    the hypervolume, among those points and the archives met on the way."""
    kept = [starting_points(evaluate)]
    for step, archive in enumerate(cmpso(evaluate, random, kept[0]), 1):
        if step % _KEEP_EVERY == 0:
            kept.append(archive)
        yield archive
    yield thinned_by_hypervolume(joined(*kept, archive), ARCHIVE, random)


SOLVERS = {"guided": guided_cmpso, "cmpso": cmpso, "nsga2": nsga2, "mopso": mopso}


def find_front(problem: TradeOff, solver: str, iterations: int, seed: int, progress: Progress) -> Front:
    """Every solver may score as many points as CMPSO does in this many iterations. Cancel returns the front so far.

    The budget must allow the cheapest point. Progress carries the objectives of the front so far.
    """
    evaluate = Evaluator(problem, iterations * STEP_EVALUATIONS)
    reported = -np.inf
    for points in SOLVERS[solver](evaluate, np.random.default_rng(seed)):
        if stopped := progress.cancelled:
            break
        if time.monotonic() - reported >= _REPORT_EVERY_S:
            reported = time.monotonic()
            within = points.objectives[points.excess == 0]
            progress.report(evaluate.spent, f"Weighing intervals: {len(within)} choices so far", within)
    if points.excess.any():
        points = evaluate(problem.cheapest[None])
    points = points[best_rows(points)]
    points = points[np.lexsort(points.objectives.T[::-1])]
    return Front(problem.intervals(points.positions), points.objectives, evaluate.used, stopped)
