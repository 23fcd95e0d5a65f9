"""Packing a full crew's periods by simulated annealing, where prices alone leave jobs outside their windows."""

from collections.abc import Iterator

import numpy as np

from algorithms.weekly.evaluation import Evaluation
from algorithms.weekly.network import EARLY
from algorithms.weekly.problem import NO_TASK, Flags, Floats, Integers, Plan
from algorithms.weekly.repacking_loop import Model, State, repack

_TRIALS_A_JOB, _MOST_TRIALS = 400, 500_000
_RULE_STAGES, _COST_STAGES = 32, 8
_RULE_HEAT = 1.0, 0.12  # from and to, in charges for a usual job that is early
_COST_HEAT = 0.1, 0.01  # in costs of a usual job
_NEAR = 4  # periods around one that an earlier plan overloads


def repacked(
    best: Evaluation, arcs: Floats, row_prices: Floats, random: np.random.Generator, earlier: Plan | None
) -> Iterator[Flags]:
    """The (periods, tasks) jobs after each stage of the cooling."""
    network, unsettled = best.network, _unsettled(best, earlier)
    hot, cold = (network.job_cost.mean() + 1e-3) * np.array(_COST_HEAT)
    model, state = _model(best, arcs, row_prices, np.where(unsettled, np.inf, cold)), _state(best)
    trials = min(_TRIALS_A_JOB * (best.done.sum() + len(best.done)), _MOST_TRIALS) * (1 if unsettled.any() else 0.2)
    trials = int(trials / (_RULE_STAGES + _COST_STAGES)) + 1
    if best.breaks_rules:
        hot, warm = EARLY * network.unit * best.limits.typical[0] * np.array(_RULE_HEAT)
        cooling = np.r_[np.geomspace(hot, warm, _RULE_STAGES * trials), np.geomspace(warm, cold, _COST_STAGES * trials)]
    else:
        cooling = np.geomspace(hot, cold, 2 * _COST_STAGES * trials)
    for temperatures in cooling.reshape(-1, trials):
        repack(model, state, temperatures, int(random.integers(2**31)))
        yield state.done[:, 1:-1].T.copy()


def _unsettled(best: Evaluation, earlier: Plan | None) -> Flags:
    """By period. An earlier plan is stirred up only where it no longer fits, and beyond its end."""
    periods = np.arange(best.problem.periods)
    if earlier is None:
        return periods >= 0
    overloaded = np.flatnonzero(best.of(earlier).hours_over.any(0))
    end = np.flatnonzero(earlier.any(0)).max(initial=-1)
    return (np.abs(periods[:, None] - overloaded) <= _NEAR).any(1) | (periods > end)


def _model(best: Evaluation, arcs: Floats, row_prices: Floats, warmest: Floats) -> Model:
    network, limits, tasks = best.network, best.limits, best.problem.tasks
    assets, included = len(best.problem.stop_cost), tasks.included_in != NO_TASK
    rivals = np.argsort(tasks.trade, kind="stable")
    groups = _members(limits.asset, assets)
    stop_rows = np.column_stack([limits.stop_row, np.full(limits.periods, limits.size - 1)])[:, groups]
    return Model(
        np.ascontiguousarray(arcs.transpose(2, 0, 1)),
        np.ascontiguousarray(network.windows.first.T),
        network.early_charge * included,
        tasks.included_in,
        tasks.depth,
        tasks.hours,
        tasks.price,
        np.ascontiguousarray(limits.hours_row.T),
        tasks.asset,
        tasks.needs_stop,
        np.ascontiguousarray(limits.stop_cost.T),
        np.ascontiguousarray(stop_rows.transpose(1, 0, 2)),
        _members(tasks.included_in, len(tasks)),
        _members(tasks.asset, assets),
        rivals,
        np.column_stack([np.searchsorted(tasks.trade[rivals], tasks.trade, side) for side in ("left", "right")]),
        limits.room,
        limits.extra,
        limits.extra_price,
        limits.overload,
        row_prices,
        limits.budget,
        warmest,
    )


def _state(best: Evaluation) -> State:
    limits, tasks, assets = best.limits, best.problem.tasks, len(best.problem.stop_cost)
    done, loads = np.ascontiguousarray(np.pad(best.done, ((0, 0), (1, 1)), constant_values=True)), best.loads.copy()
    loads[limits.budget] += best.contractor_cost.sum()
    stoppers = np.zeros((assets, limits.periods), int)
    np.add.at(stoppers, tasks.asset, best.done & tasks.needs_stop[:, None])
    count, times = done.shape
    return State(
        done,
        stoppers,
        loads,
        taken=np.zeros(count + 1, int),
        turn=np.zeros(count),
        spans=np.zeros((count, 2), int),
        reach=np.zeros(times),
        before=np.zeros(times, int),
        flipped=np.zeros((2 * done.size, 2), int),
    )


def _members(group: Integers, groups: int) -> Integers:
    """(groups, most): the positions of each group's members, filled up with NO_TASK."""
    order = np.flatnonzero(group != NO_TASK)
    order = order[np.argsort(group[order], kind="stable")]
    place = np.arange(len(order)) - np.searchsorted(group[order], group[order])
    members = np.full((groups, place.max(initial=-1) + 1), NO_TASK)
    members[group[order], place] = order
    return members
