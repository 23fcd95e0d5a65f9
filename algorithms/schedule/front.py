"""The trade-off of cost against reliability, availability or risk, traced by the exact solver."""

from dataclasses import replace

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.clock import Clock
from algorithms.schedule.evaluation import Evaluation
from algorithms.schedule.exact import effort_for, solve_within
from algorithms.schedule.finding import find_plan
from algorithms.schedule.objectives import OBJECTIVES, efficient, unstrain, worst_strain
from algorithms.schedule.problem import Problem
from algorithms.schedule.reach import fewest_failures, ideal
from algorithms.schedule.solution import Front, Options, Start

_PROBES = 5  # halvings in the search for the far end


def trace_front(
    problem: Problem, objective: str, options: Options | None = None, progress: Progress | None = None, points: int = 8
) -> Front:
    """Each plan is the cheapest, within its gap, that keeps to some level in every period after the first."""
    options, limit = options or Options(), OBJECTIVES[objective]
    clock, effort = Clock(options.time_limit_s, progress), replace(effort_for(problem, options), branching=0.5)
    clock.progress.report(0.0, "Finding the cheapest plan")
    cheapest = solve_within(problem, clock.aside(0.5), effort, Start())
    effort = replace(effort, polish=10, patience=15, branching=0.03 if effort.gap < 1e-6 else 0)
    plans = [cheapest.evaluation]

    def level(plan: Evaluation) -> float:
        return float(worst_strain(plan, objective))

    def attempt(target: float, step: int) -> bool:
        steps = _PROBES + points - 2
        clock.progress.report((step + 1) / (steps + 1), f"Tracing the trade-off: {len(plans)} plans so far")
        stricter = (np.maximum if limit.startswith("min_") else np.minimum)(
            problem.limit(limit), unstrain(limit, target)
        )
        values = np.where(np.arange(problem.periods) >= min(1, problem.periods - 1), stricter, problem.limit(limit))
        start = Start(min((p for p in plans if level(p) <= target), key=lambda p: p.cost, default=plans[0]).plan)
        found = find_plan(
            problem.with_limits(**{limit: values}), clock.aside(2 / (steps - step + 1)), effort, start
        ).best
        plans.extend([replace(found, problem=problem)] if found else [])
        return found is not None

    loosest = high = level(plans[0])
    low = level(ideal(problem, limit, fewest_failures(problem)))
    for step in range(_PROBES):
        if clock.out() or high - low <= 1e-9 * abs(high):
            break
        # The ideal itself is often within reach where the crew is not limited.
        target = low * (1 + 1e-9) if step == 0 else (low + high) / 2
        low, high = (low, min(target, level(plans[-1]))) if attempt(target, step) else (target, high)
    for step, target in enumerate(np.linspace(high, loosest, points)[1:-1] if high < loosest else ()):
        if not clock.out():
            attempt(float(target), _PROBES + step)
    front = [plans[row] for row in efficient(np.array([[plan.cost, level(plan)] for plan in plans]))]
    cheapest = replace(cheapest, evaluation=front[0], stop=clock.stop)
    return Front(("cost", objective), tuple(front), cheapest)
