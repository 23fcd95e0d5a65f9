"""Small random changes to single assets' plans, and the repair that picks the best of many of them."""

import numpy as np

from algorithms.schedule.bound.limit_rows import KEEP, Model
from algorithms.schedule.problem import NONE, Floats, Integers, Plan

_TRIES = 12  # changes weighed for each plan in each round
_PENALTIES = np.geomspace(0.3, 30, 10)  # a round for each: the price of overrunning a row, in a cell's mean costs
_DEAREST = 1e30  # stands in for the infinite cost of a plan above a cap


def mutated(model: Model, random: np.random.Generator, who: Integers, plans: Plan) -> Plan:
    """Draw a cell's action afresh, change a job or drop it, or move a job by one period. Pins and rules are kept."""
    (count, periods), each = plans.shape, np.arange(len(plans))
    moves: Plan = np.where(plans == NONE, np.int8(KEEP), plans)
    kind = random.integers(0, 4, each.shape)
    period = (random.random((count, periods), np.float32) + ((moves != KEEP) & (kind > 0)[:, None])).argmax(1)
    beside = np.where(kind >= 2, np.clip(period + 2 * random.integers(0, 2, count) - 1, 0, periods - 1), period)
    here, there = moves[each, period], moves[each, beside]
    moves[each, beside] = here
    moves[each, period] = np.where(kind >= 2, there, (here + random.integers(1, 3, count)) % 3)
    changed = model.actions(moves, who)
    permitted = model.permits(who, changed)
    return np.where(permitted[:, None], changed, plans)


def refined(model: Model, random: np.random.Generator, plans: Plan) -> Plan:
    """Each round makes each plan's best change of a few. The limits count for little at first, and then for all."""
    (count, assets, periods), plans = plans.shape, plans.copy()
    each = np.arange(count)
    cost, use = model.columns(np.tile(np.arange(assets), count), plans.reshape(-1, periods))
    cost, use = np.minimum(cost, _DEAREST).reshape(count, assets), use.reshape(count, assets, model.size)
    excess, unit = use.sum(1) - model.room, cost[cost < _DEAREST].sum() / plans.size or 1.0

    def burden(excess: Floats, penalty: float) -> Floats:
        paid, excess = model.settle(excess)
        return paid + np.maximum(excess, 0) @ np.where(model.soft, 0, penalty * unit)

    for penalty in _PENALTIES:
        who = random.integers(0, assets, (_TRIES, count))
        tried = mutated(model, random, who.ravel(), plans[each, who].reshape(-1, periods))
        twice = np.flatnonzero(random.random(len(tried)) < 0.5)
        tried[twice] = mutated(model, random, who.ravel()[twice], tried[twice])
        new_cost, new_use = model.columns(who.ravel(), tried)
        new_cost = np.minimum(new_cost, _DEAREST)
        after = excess + new_use.reshape(*who.shape, model.size) - use[each, who]
        change = new_cost.reshape(who.shape) - cost[each, who] + burden(after, penalty) - burden(excess, penalty)
        better = np.flatnonzero(change.min(0) < 0)
        best = change.argmin(0)[better]
        cell, row = (better, who[best, better]), best * count + better
        plans[cell], cost[cell], use[cell], excess[better] = (
            tried[row],
            new_cost[row],
            new_use[row],
            after[best, better],
        )
    return plans
