"""Points on or near the front, from the closed form.

With a price put on downtime and another on failures, each component's best interval is known. Sweeping both prices
traces the whole front of a series system, and with importances a good guess at any other's.
"""

import numpy as np

from algorithms.policy.fronts import Evaluator, Points, best_rows, joined
from algorithms.policy.tradeoff import TradeOff

_DOWNTIME_SHARES = np.r_[0, 1 / (1 + np.geomspace(30, 1e-3, 18)), 1]
_EFFORTS = np.geomspace(2e-3, 1e4, 100)
_BISECTIONS = 20


def starting_points(evaluate: Evaluator) -> Points:
    problem = evaluate.problem
    ends = np.array([problem.cheapest, np.zeros(problem.size)])
    weightings = [np.ones(problem.size)]
    if problem.system is not None:
        weightings = [*weightings, *(problem.importances(problem.intervals(end)) for end in ends)]
    found = joined(evaluate(ends), *(_sweep(evaluate, weights) for weights in weightings))
    return found[best_rows(found)]


def _sweep(evaluate: Evaluator, weights: np.ndarray) -> Points:
    problem, shares = evaluate.problem, _DOWNTIME_SHARES
    most = np.full(len(shares), _EFFORTS[-1])
    if np.isfinite(problem.budget):
        # Cost rises with the effort, so each mix of prices has one effort that just spends the budget.
        most, over = np.full(len(shares), 1e-9), most
        for _ in range(_BISECTIONS):
            middle = np.sqrt(most * over)
            within = evaluate(_priced(problem, weights, shares, middle)).excess == 0
            most, over = np.where(within, middle, most), np.where(within, over, middle)
    efforts = np.geomspace(np.minimum(_EFFORTS[0], most / 30), most, len(_EFFORTS))
    return evaluate(_priced(problem, weights, np.tile(shares, len(efforts)), efforts.ravel()))


def _priced(problem: TradeOff, weights: np.ndarray, shares: np.ndarray, efforts: np.ndarray) -> np.ndarray:
    parts = problem.components
    money = max(parts.failure_cost.mean(), parts.planned_cost.mean(), 1e-9)
    hours = max(parts.failure_h.mean(), parts.planned_h.mean(), 1e-9)
    per_hour = np.outer(efforts * shares * money / hours, weights)
    per_failure = np.outer(efforts * (1 - shares) * money, weights)
    planned = parts.planned_cost + per_hour * parts.planned_h
    return problem.positions(parts.balance(planned, parts.failure_cost + per_hour * parts.failure_h + per_failure))
