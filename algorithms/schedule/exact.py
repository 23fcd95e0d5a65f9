"""The default solver: a plan, and a proof of how near it is to the best."""

from dataclasses import replace

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.attempt import Outcome, find_plan
from algorithms.schedule.clock import Clock, Stage
from algorithms.schedule.integer.gap_closing import SMALL
from algorithms.schedule.problem import Problem
from algorithms.schedule.search import FIRST_PLAN, Effort
from algorithms.schedule.solution import CLOSED_GAP, NoPlan, Options, Solution, Start, Stop
from algorithms.schedule.what_if.shortfalls import Diagnosis


def default_gap(problem: Problem) -> float:
    """Small problems are closed. In larger ones the cost of whole jobs is spread over more assets."""
    assets, periods = problem.size
    if assets * periods <= 600:
        return 0.1 * CLOSED_GAP if assets * periods <= 150 else 1e-4
    return float(np.clip(0.2 / assets, 2e-4, 1e-3)) * 0.95


def effort_for(problem: Problem, options: Options) -> Effort:
    assets, periods = problem.size
    gap = default_gap(problem) if options.gap is None else max(options.gap, 0.1 * CLOSED_GAP)
    small = assets * periods <= 300
    return Effort(
        gap,
        patience=15 if small else 60 if assets * periods <= SMALL else 150,
        branching=20 if options.gap is not None else 4 if small else 1,
        seed=options.seed,
    )


def solve_exact(
    problem: Problem, options: Options | None = None, progress: Progress | None = None, start: Start | None = None
) -> Solution:
    """Cancel and the time limit give the best plan so far. With none, they raise Cancelled and NoPlan."""
    options = options or Options()
    clock = Clock(options.time_limit_s, progress)
    return solve_within(problem, clock, effort_for(problem, options), start or Start())


def solve_within(problem: Problem, clock: Clock, effort: Effort, start: Start) -> Solution:
    outcome = find_plan(problem, clock, effort, start)
    if outcome.best is None:
        outcome = find_plan(problem, clock, effort, _explain_failure(problem, outcome, clock, effort.seed))
    if outcome.best is None:
        raise NoPlan(False, clock.stop)
    bound = min(outcome.bound, outcome.best.total)
    clock.report(1.0, Stage.FINISHED, outcome.best.total, bound)
    history = tuple(clock.history)
    return Solution(outcome.best, bound, clock.stop, outcome.prices, history, outcome.candidates, outcome.proof)


def _explain_failure(problem: Problem, outcome: Outcome, clock: Clock, seed: int) -> Start:
    """Raise NoPlan, unless the search for the nearest limits comes upon a plan that meets the true ones."""
    clock.progress.check()
    proven = outcome.bound == np.inf
    if not proven and clock.stop is not Stop.FINISHED:
        raise NoPlan(False, clock.stop)
    # The nearest values are found by this search, so it must be tried on a limit that was set to one of them.
    if not proven and (first := find_plan(problem, clock.aside(), replace(FIRST_PLAN, seed=seed), Start()).best):
        return Start(first.plan)
    diagnosis = Diagnosis(problem, outcome.prices, clock, seed)
    shortfalls, together = diagnosis.run()
    if diagnosis.plan:
        return Start(diagnosis.plan.plan)
    clock.progress.check()
    raise NoPlan(proven, clock.stop, shortfalls, together)
