"""Each asset's best plan at given prices, by labelling, and the lower bound that follows from it."""

from dataclasses import dataclass

import numpy as np

from algorithms.schedule.bound.limit_rows import Model, Tariff
from algorithms.schedule.clock import Clock
from algorithms.schedule.problem import Flags, Floats, Integers, Plan

MOST_LABELS = 400  # per asset and period, on average; beyond it labels merge, which loosens the bound a little
_BLOCK = 128
_HURRIED_LABELS = (48, 24, 12, 6, 3)


@dataclass(frozen=True, eq=False)
class Priced:
    values: Floats  # no plan of the asset pays less; infinite if it has no plan within its caps
    plans: Plan


def price_exactly(model: Model, tariff: Tariff, clock: Clock | None = None, who: Integers | None = None) -> Priced:
    """If it would end well after the time limit, the remaining assets keep fewer labels: loose, but still valid."""
    who = np.arange(len(model.problem.assets)) if who is None else who
    values, moves = np.empty(len(who)), np.empty((len(who), model.problem.periods), np.int8)
    clock, labels, expected_s = clock or Clock(), [MOST_LABELS, *_HURRIED_LABELS], 0.0
    for start in range(0, len(who), _BLOCK):
        if len(labels) > 1 and expected_s > clock.spare_s and clock.out(np.inf):
            del labels[0]
        block, began = slice(start, start + _BLOCK), clock.seconds
        values[block], moves[block] = _label(model, tariff, who[block], labels[0])
        expected_s = (clock.seconds - began) * (len(who) - block.stop) / _BLOCK
    return Priced(values, model.actions(moves, who))


def cell_charge(model: Model, tariff: Tariff, period: int, who: Integers, age: Floats) -> Floats:
    """What running through a period from each age costs; infinite above the asset's cap on failures."""
    failures = model.problem.assets.failures(age, model.problem.period_hours, who)
    charge = sum((price[period].take(who) * curve(failures) for curve, price in tariff.per_curve.items()), np.zeros(1))
    if model.most_failures is not None:
        charge[failures > model.most_failures[who, period]] = np.inf
    return charge


def _label(model: Model, tariff: Tariff, assets: Integers, most_labels: int) -> tuple[Floats, Plan]:
    """Labels (asset, age, cost) lie in flat arrays, by asset and then from the best age to the worst."""
    problem = model.problem
    worse = np.sign(problem.assets.shape - 1)  # whether age hurts, helps or does not matter
    slot, age, cost = np.arange(len(assets)), problem.assets.age_h[assets], np.zeros(len(assets))
    steps = []
    for period in range(problem.periods):
        who = assets.take(slot)
        cost = cost + cell_charge(model, tariff, period, who, age)
        keep, repair, replace = tariff.per_move[period]
        end, every, cheapest = age + problem.period_hours, np.arange(len(slot)), _cheapest(slot, cost)
        parent = np.concatenate([every, every, cheapest])
        age = np.concatenate([end, end * problem.assets.repair_factor.take(who), np.zeros(len(assets))])
        cost = np.concatenate([cost + keep.take(who), cost + repair.take(who), cost[cheapest] + replace[assets]])
        slot = slot.take(parent)
        # Complex numbers sort by their real part first, and a stable sort merges runs that are already in order.
        order = _pairs(slot, age * worse[assets].take(slot)).argsort(kind="stable")
        order = order[_undominated(slot.take(order), cost.take(order))]
        slot, age, cost = slot.take(order), age.take(order), cost.take(order)
        if len(order) > most_labels * len(assets):
            best_age, least_cost = _merge(slot, cost, most_labels)
            slot, age, cost, order = slot[best_age], age[best_age], cost[least_cost], order[least_cost]
        steps.append((parent.take(order).astype(np.int32), (order // len(every)).astype(np.int8)))
    if tariff.age_value:
        cost = cost + tariff.age_value.at(age, assets.take(slot))
    label = _cheapest(slot, cost)
    values, moves = cost[label], np.empty((len(assets), problem.periods), np.int8)
    for period, (parents, made) in reversed(list(enumerate(steps))):
        moves[:, period], label = made[label], parents[label]
    return values, moves


def _pairs(first: Floats | Integers, second: Floats) -> np.ndarray:
    pairs = np.empty(len(first), complex)
    pairs.real, pairs.imag = first, second
    return pairs


def _starts(slot: Integers) -> Flags:
    starts = np.ones(len(slot), bool)
    starts[1:] = slot[1:] != slot[:-1]
    return starts


def _cheapest(slot: Integers, cost: Floats) -> Integers:
    least = np.minimum.reduceat(cost, np.flatnonzero(_starts(slot)))
    ties = np.flatnonzero(cost == least.take(slot))
    return ties[_starts(slot[ties])]


def _undominated(slot: Integers, cost: Floats) -> Flags:
    """Labels cheaper than all of a better age. An asset with no way on keeps one label, of infinite cost."""
    least = np.minimum.accumulate(_pairs(-slot, cost)).imag
    starts = _starts(slot)
    kept = starts.copy()
    kept[1:] |= cost[1:] < least[:-1]
    kept[starts] &= np.isfinite(cost[starts]) | np.isinf(least[np.roll(starts, -1)])
    return kept


def _merge(slot: Integers, cost: Floats, most_labels: int) -> tuple[Integers, Integers]:
    """Join neighbours of like cost. With the best age and the least cost of its members, a group beats them all."""
    starts = _starts(slot)
    last = np.flatnonzero(np.roll(starts, -1))
    with np.errstate(invalid="ignore"):
        above = np.nan_to_num(np.sqrt(cost - cost[last].take(slot)))
    band = (above / np.maximum(above[starts], 1e-300).take(slot) * (most_labels - 0.5)).astype(int)
    starts[1:] |= band[1:] != band[:-1]
    return np.flatnonzero(starts), np.flatnonzero(np.roll(starts, -1))
