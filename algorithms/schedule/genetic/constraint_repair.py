"""Constraint repair: go through the periods and change as few jobs as will bring plans within the limits.

It looks one period ahead, so it is quick and may fail. Whoever calls it checks the result.
"""

from dataclasses import dataclass

import numpy as np

from algorithms.schedule.bound.limit_rows import KEEP, Model
from algorithms.schedule.problem import NONE, REPAIR, REPLACE, Flags, Floats, Integers, Plan

_HORIZON = 3  # periods over which a job's gain is taken to last, when jobs are ranked


@dataclass(frozen=True, eq=False)
class _Demand:
    """One row, as it bears on this period's choice."""

    use: Floats  # (moves, plans, assets)
    room: Floats  # (plans,)
    ahead: bool  # it limits the next period's failures, not this period's work


def mend(model: Model, plans: Plan) -> Plan:
    """`plans` is (plans, assets, periods). The result always keeps to the pins and rules."""
    problem, assets = model.problem, model.problem.assets
    moves = np.where(plans == NONE, KEEP, plans).astype(np.int8).transpose(2, 0, 1).copy()
    left = assets.age_left.T[:3, None]
    age = np.tile(assets.age_h, (len(plans), 1))
    failures = assets.failures(age, problem.period_hours)
    # Each row's use by the work that is due in any case.
    default = np.where(problem.default_plan == NONE, KEEP, problem.default_plan).T
    due = [0 * default[:, 0] if use is None else _pick(use.swapaxes(0, 1), default).sum(1) for use in model.move_use]
    spent = np.zeros(len(plans))
    for period in range(problem.periods):
        ages = (age + problem.period_hours) * left
        coming = assets.failures(ages, problem.period_hours)
        remaining = problem.periods - 1 - period
        barred = np.broadcast_to(model.barred[period][:, None], ages.shape)
        if model.most_failures is not None and remaining:
            capped = barred | (coming > model.most_failures[:, period + 1])
            barred = np.where(capped.all(0), barred, capped)
        worth = model.move_cost[period][:, None] + min(remaining, _HORIZON) * assets.failure_cost * coming
        move = moves[period]
        if (wrong := _pick(barred, move)).any():
            move[wrong] = np.where(barred[:, wrong], np.inf, worth[:, wrong]).argmin(0)
        _meet(move, _demands(model, period, failures, coming, due, spent), barred, worth)
        for row, use in zip(model.rows, model.move_use, strict=True):
            if row.limit == "budget" and use is not None:
                spent += use[period][move, np.arange(len(assets))].sum(1)
        age, failures = _pick(ages, move), _pick(coming, move)
    return model.actions(moves.transpose(1, 2, 0), slice(None))


def _pick(by_move: np.ndarray, move: Integers) -> np.ndarray:
    return np.where(move == KEEP, by_move[KEEP], np.where(move == REPAIR, by_move[REPAIR], by_move[REPLACE]))


def _demands(model: Model, period: int, failures: Floats, coming: Floats, due: list, spent: Floats) -> list[_Demand]:
    now, ahead, nothing = [], [], np.zeros(len(spent))
    for row, use, routine, span in zip(model.rows, model.move_use, due, model.spans, strict=True):
        if model.soft[span.start]:
            continue
        weights = [(curve, np.broadcast_to(weight, model.problem.size)) for curve, weight in row.per_curve]
        if row.limit == "budget":
            room = row.room[0] - routine[period + 1 :].sum() - spent
        else:
            room = row.room[period] - sum((curve(failures) @ weight[:, period] for curve, weight in weights), nothing)
        if use is not None and np.isfinite(room[0]):
            now.append(_Demand(np.broadcast_to(use[period][:, None], coming.shape), room, False))
        if weights and period + 1 < len(row.room) and np.isfinite(row.room[period + 1]):
            uses = sum((curve(coming) * weight[:, period + 1] for curve, weight in weights), np.zeros(1))
            ahead.append(_Demand(uses, nothing + row.room[period + 1] - routine[period + 1], True))
    return now + ahead


def _meet(move: Integers, demands: list[_Demand], barred: Flags, worth: Floats) -> None:
    for demand in demands:
        for target in (KEEP, REPAIR, REPLACE):
            _shift(move, target, demand, demands, barred, worth)
    for demand in (demand for demand in demands if demand.ahead):
        # The crew may be busy with jobs that do little. Start the period afresh with those that do most.
        stuck = _excess(demand, move) > 0
        if stuck.any():
            move[stuck[:, None] & ~barred[KEEP]] = KEEP
            for target in (REPLACE, REPAIR):
                _shift(move, target, demand, demands, barred, None)


def _excess(demand: _Demand, move: Integers) -> Floats:
    return _pick(demand.use, move).sum(1) - demand.room


def _shift(
    move: Integers, target: int, demand: _Demand, demands: list[_Demand], barred: Flags, worth: Floats | None
) -> None:
    """Give `target` to the assets that ease `demand` most cheaply, until it is met or the crew has no more room."""
    excess = _excess(demand, move)
    plans = np.flatnonzero(excess > 0)
    if not len(plans):
        return
    before = move[plans]
    relief = demand.use[:, plans]
    relief = _pick(relief, before) - relief[target]
    useful = (relief > 0) & ~barred[target, plans]
    if not useful.any():
        return
    loss = 1.0 if worth is None else worth[target, plans] - _pick(worth[:, plans], before)
    with np.errstate(over="ignore"):
        order = np.where(useful, loss / np.where(useful, relief, 1), np.inf).argsort(1)[:, : useful.sum(1).max()]
    cells = np.arange(len(plans))[:, None], order
    taken = useful[cells] & (relief[cells].cumsum(1) - relief[cells] < excess[plans, None])
    for other in demands:
        if other is not demand and not other.ahead:
            use = other.use[:, plans]
            current = _pick(use, before)
            spare = np.maximum(other.room[plans] - current.sum(1), 0)
            taken &= np.logical_and.accumulate((use[target] - current)[cells].cumsum(1) <= spare[:, None], 1)
    plan, place = np.nonzero(taken)
    move[plans[plan], order[plan, place]] = target
