"""The trade-off of cost against reliability, availability or risk, traced by the exact solver."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.attempt import find_plan
from algorithms.schedule.bound.redundancy import hazard_slopes
from algorithms.schedule.clock import Clock, Stage
from algorithms.schedule.evaluation import Evaluation
from algorithms.schedule.exact import effort_for, solve_within
from algorithms.schedule.objectives import efficient, mean_strain
from algorithms.schedule.problem import Problem
from algorithms.schedule.solution import Front, Options, Start

_FAR = 20  # at the far end, a percent of the objective is worth this many percent of the cost


def trace_front(
    problem: Problem, objective: str, options: Options | None = None, progress: Progress | None = None, points: int = 9
) -> Front:
    """Each plan is the best at some price on the objective. The prices are chosen to split the front's widest step."""
    options = options or Options()
    clock, effort = Clock(options.time_limit_s, progress), effort_for(problem, options)
    clock.progress.report(0.0, Stage.CHEAPEST)
    cheapest = solve_within(problem, clock.aside(0.5), effort, Start())
    effort = replace(effort, gap=effort.gap if effort.gap < 1e-6 else 2e-3, polish=10, patience=15, branching=0.03)
    front, tried = [cheapest.evaluation], set[tuple[float, float]]()

    def point(plan: Evaluation) -> tuple[float, float]:
        return plan.total, float(mean_strain(plan, objective))

    for step in range(points + 2):
        choice = _next_price([point(plan) for plan in front], tried)
        if len(front) >= points or choice is None or clock.out():
            break
        clock.progress.report((step + 1) / (points + 3), Stage.FRONT)
        near, price = front[choice[0]], choice[1]
        if found := find_plan(_priced(near, objective, price), clock.aside(0.7), effort, Start(near.plan)).best:
            plans = [*front, replace(found, problem=problem)]
            front = [plans[row] for row in efficient(np.array([point(plan) for plan in plans]))]
    cheapest = replace(cheapest, evaluation=front[0], stop=clock.stop)
    return Front(("cost", objective), tuple(front), cheapest)


def _next_price(front: list[tuple[float, float]], tried: set[tuple[float, float]]) -> tuple[int, float] | None:
    """The plan to start from and the price, for the far end first and then for the widest step not yet tried."""
    (least_cost, worst), (most_cost, best) = front[0], front[-1]
    if len(front) == 1:
        # A high price presses hardest on the limits, so where it brought no plan a lower one may.
        share = _FAR / 8 ** len(tried)
        tried.add((least_cost, share))
        return (0, share * max(least_cost, 1) / worst) if worst > 0 and share > 1 else None
    steps = [
        (
            (high - low) / (most_cost - least_cost) * (before - after) / (worst - best),
            place,
            (low, high),
            before - after,
        )
        for place, ((low, before), (high, after)) in enumerate(pairwise(front))
        if (low, high) not in tried
    ]
    if not steps:
        return None
    _, place, (low, high), gain = max(steps)
    tried.add((low, high))
    return place, (high - low) / gain


def _priced(near: Evaluation, objective: str, price: float) -> Problem:
    """The problem with the objective charged to failures and stops, at its slopes near this plan."""
    problem, assets = near.problem, near.problem.assets
    per_hour, spared = 0.0, np.exp(-near.failures)
    if objective == "availability":
        length = problem.period_hours + near.planned_downtime_h
        per_failure = problem.stops_plant * assets.failure_h * (1 / length).mean()
        per_hour = float((np.maximum(near.availability, 0) / length).mean())
    elif objective == "risk":
        per_failure = assets.risk_weight * spared.mean(1)
    else:
        per_failure = np.ones(len(assets))
        if problem.structure:
            per_failure = (hazard_slopes(problem, near.failures) * spared).mean(1)
            per_failure[list(problem.structure.series)] = 1
    weight = price / problem.periods
    failure_cost, downtime_cost_h = (
        assets.failure_cost + weight * per_failure,
        assets.downtime_cost_h + weight * per_hour * problem.stops_plant,
    )
    return replace(problem, assets=replace(assets, failure_cost=failure_cost, downtime_cost_h=downtime_cost_h))
