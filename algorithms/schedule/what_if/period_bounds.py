"""The best that each period could do, taken alone. A limit beyond it is proven impossible without any search."""

from dataclasses import replace

import numpy as np

from algorithms.schedule.evaluation import Evaluation, expected_failures
from algorithms.schedule.problem import COUNT_LIMITS, LIMIT_NAMES, Action, Flags, Floats, Outsourcing, Plan, Problem


def safest_plan(problem: Problem) -> Plan:
    """Each asset kept as young as its rules allow, or as old where its shape is below 1."""
    assets = problem.assets
    return _lightest(problem.allowed, np.where(assets.shape < 1, -1.0, 1.0)[:, None] * assets.age_left)


def fewest_failures(problem: Problem) -> Floats:
    return expected_failures(problem, safest_plan(problem))


def ideal(problem: Problem, limit: str, fewest: Floats) -> Evaluation:
    """No real plan: the fewest failures together with the actions that weigh least on the limit."""
    weight = problem.assets.action_hours
    if limit in COUNT_LIMITS:
        weight = (np.arange(len(Action)) == COUNT_LIMITS[limit])[None].astype(float)
    elif limit == "budget":
        weight, problem = problem.assets.action_price, replace(problem, outsourcing=Outsourcing())
    return Evaluation(problem, _lightest(problem.allowed, weight), np.zeros(problem.size), fewest)


def _lightest(allowed: Flags, weight: Floats) -> Plan:
    return np.where(allowed, weight[:, None], np.inf).argmin(2).astype(np.int8)


def hard_limits(problem: Problem) -> list[str]:
    return [name for name in LIMIT_NAMES if problem.has_limit(name) and name not in problem.outsourcing.by_limit]


def out_of_reach(problem: Problem, fewest: Floats) -> bool:
    return any(ideal(problem, name, fewest).excess(name).any() for name in hard_limits(problem))
