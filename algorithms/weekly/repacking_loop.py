"""The compiled loop of `repacking`: take some tasks' jobs out of a few periods, and put them back in another order.

Time counts in ends of periods, as in `windows`. Arrays have the tasks on their first axis.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from algorithms.weekly.limits import SLACK
from algorithms.weekly.problem import NO_TASK

_MOST_TAKEN = 10
_OUT = 1e25  # above any path that is not barred
_MEAN_WIDTH, _NOISE = 6.0, 2.0  # in periods, and in temperatures

# Nothing is allocated here, and counting references to the arrays would take most of the time.
_part = njit(_nrt=False, forceinline=True, error_model="numpy")


class Model(NamedTuple):
    arcs: np.ndarray  # (tasks, ends, starts)
    first: np.ndarray  # (tasks, starts): when the next window opens
    early_charge: np.ndarray  # of an included task, unless a longer one stands in for it; 0 for the others
    outer: np.ndarray  # the task that includes each
    depth: np.ndarray
    hours: np.ndarray
    price: np.ndarray
    hours_row: np.ndarray  # (tasks, periods)
    asset: np.ndarray
    needs_stop: np.ndarray
    stop_cost: np.ndarray  # (assets, periods)
    stop_rows: np.ndarray  # (assets, periods, groups), filled up with the row that has no limit
    inner: np.ndarray  # (tasks, most): those that each includes directly, filled up with NO_TASK
    fellows: np.ndarray  # (assets, most): its tasks, likewise
    rivals: np.ndarray  # the tasks, sorted by trade
    rivals_span: np.ndarray  # (tasks, 2): where its trade starts and ends among them
    room: np.ndarray
    extra: np.ndarray
    extra_price: np.ndarray
    overload: np.ndarray
    row_prices: np.ndarray
    budget: int
    warmest: np.ndarray  # by period: the highest temperature of a trial that starts there


class State(NamedTuple):
    done: np.ndarray  # (tasks, times); set at 0 and beyond the end
    stoppers: np.ndarray  # (assets, periods)
    loads: np.ndarray  # the budget's row counts the contractors too
    # The rest is room for one trial.
    taken: np.ndarray  # its tasks
    turn: np.ndarray  # by place in `taken`: the least goes back first
    spans: np.ndarray  # (tasks, 2): the jobs that stay, before and after
    reach: np.ndarray  # by time: the cheapest way there
    before: np.ndarray  # and the job before, on that way
    flipped: np.ndarray  # the task and time of each job that was dropped or added


@_part
def _any_of(low: int, high: int) -> int:
    return low + int(np.random.random() * (high - low))


@_part
def _charge(model: Model, row: int, load: float) -> tuple[float, float]:
    """What a row pays contractors, and is charged for the rest of its excess."""
    beyond = max(load - model.room[row], 0.0)
    bought = min(beyond, model.extra[row])
    return bought * model.extra_price[row], (beyond - bought) * model.overload[row] if beyond - bought > SLACK else 0.0


@_part
def _rise(model: Model, loads: np.ndarray, row: int, amount: float) -> tuple[float, float]:
    """What this much more in a row adds to the objective, and how much of that is paid to contractors."""
    paid, fined = _charge(model, row, loads[row])
    pays, fine = _charge(model, row, loads[row] + amount)
    return pays - paid + fine - fined, pays - paid


@njit(_nrt=False, error_model="numpy")
def _flip(model: Model, state: State, task: int, time: int) -> float:
    """Add or drop a job. Gives the change in the stops' costs and the limits' charges."""
    period, sign, loads = time - 1, -1 if state.done[task, time] else 1, state.loads
    state.done[task, time] = sign > 0
    change = spent = 0.0
    for place in range(-1, model.inner.shape[1]):
        source, share = (task, sign) if place < 0 else (model.inner[task, place], -sign)
        if source != NO_TASK:
            row, hours = model.hours_row[source, period], share * model.hours[source]
            rise, paid = _rise(model, loads, row, hours)
            loads[row] += hours
            change, spent = change + rise, spent + paid + share * model.price[source]
    change += _rise(model, loads, model.budget, spent)[0]
    loads[model.budget] += spent
    if model.needs_stop[task]:
        asset = model.asset[task]
        state.stoppers[asset, period] += sign
        if state.stoppers[asset, period] == (sign > 0):
            change += sign * model.stop_cost[asset, period]
            for group in range(model.stop_rows.shape[2]):
                row = model.stop_rows[asset, period, group]
                change += _rise(model, loads, row, sign)[0]
                loads[row] += sign
    return change


@_part
def _arc(model: Model, done: np.ndarray, task: int, start: int, end: int) -> float:
    early = model.early_charge[task] > 0 and end < model.first[task, start] and not done[model.outer[task], end]
    return float(model.arcs[task, end, start]) + (model.early_charge[task] if early else 0.0)


@_part
def _path_cost(model: Model, done: np.ndarray, task: int, start: int, stop: int) -> float:
    cost = 0.0
    for end in range(start + 1, stop + 1):
        if done[task, end]:
            cost, start = cost + _arc(model, done, task, start, end), end
    return cost


@_part
def _toll(model: Model, state: State, task: int, period: int, guidance: float) -> float:
    """About what a job here would add besides its arc, and its share of the hours' price."""
    row, hours, asset = model.hours_row[task, period], model.hours[task], model.asset[task]
    toll = _rise(model, state.loads, row, hours)[0] + guidance * hours * model.row_prices[row]
    if model.room[model.budget] < np.inf:
        toll += _rise(model, state.loads, model.budget, model.price[task])[0]
    if model.needs_stop[task] and not state.stoppers[asset, period]:
        toll += model.stop_cost[asset, period]
        for group in range(model.stop_rows.shape[2]):
            toll += _rise(model, state.loads, model.stop_rows[asset, period, group], 1.0)[0]
    return toll


@_part
def _choose(model: Model, done: np.ndarray, low: int, high: int, taken: np.ndarray) -> int:
    """Fill `taken` with a task, some of its asset's and its trade's, and all that they include. Gives their number."""
    seed, wanted = _any_of(0, len(done)), _any_of(2, _MOST_TAKEN + 1)
    fellows, (first, last) = model.fellows[model.asset[seed]], model.rivals_span[seed]
    near = min(len(fellows), _MOST_TAKEN) if np.random.random() < 0.3 else 0
    offset, count = _any_of(0, len(fellows)), 1
    taken[0] = seed
    for draw in range(4 * wanted + near):
        task = fellows[(offset + draw) % len(fellows)] if draw < near else model.rivals[_any_of(first, last)]
        if task == NO_TASK or (draw >= near and count >= wanted):
            continue
        suits = draw < near or np.random.random() < 0.1
        for time in range(low, high):
            suits |= done[task, time]
        for place in range(count):
            suits &= taken[place] != task
        taken[count] = task
        count += suits
    place = 0
    while place < count:
        for task in model.inner[taken[place]]:
            suits = task != NO_TASK
            for other in range(count):
                suits &= taken[other] != task
            taken[count] = task
            count += suits
        place += 1
    return count


@_part
def _route(model: Model, state: State, task: int, low: int, high: int, guidance: float, noise: float) -> bool:
    """Find the task's cheapest way between the jobs that stay, if it has one."""
    done, reach, outer = state.done, state.reach, model.outer[task]
    start, stop = state.spans[task, 0], state.spans[task, 1]
    # A task that includes others stays within the periods that they were taken out of.
    roams = model.inner.shape[1] == 0 or model.inner[task, 0] == NO_TASK
    reach[start], earliest = 0.0, start
    for end in range(start + 1, stop + 1):
        least, before = _OUT, start
        if end == stop or roams or low <= end < high:
            for time in range(earliest, end):
                cost = reach[time] + _arc(model, done, task, time, end)
                if cost < least:
                    least, before = cost, time
        if outer != NO_TASK and done[outer, end]:
            earliest = end
        elif end < stop and least < _OUT:
            least += _toll(model, state, task, end - 1, guidance) + noise * np.random.random()
        reach[end], state.before[end] = least, before
    return bool(reach[stop] < _OUT)


@njit(cache=True, nogil=True, _nrt=False, error_model="numpy")
def repack(model: Model, state: State, temperatures: np.ndarray, seed: int) -> None:
    """One trial at each temperature. A trial that costs more is kept with Metropolis's chance."""
    np.random.seed(seed)
    done, flipped, times = state.done, state.flipped, state.done.shape[1]
    for wanted in temperatures:
        width = 2 + int(np.random.exponential(_MEAN_WIDTH))
        low = _any_of(2 - width, times - 1)
        low, high = max(low, 1), min(low + width, times - 1)
        temperature = min(wanted, model.warmest[low - 1])
        count, change, flips = _choose(model, done, low, high, state.taken), 0.0, 0
        disorder, guidance = np.random.exponential(3.0), np.random.random()
        for place in range(count):
            task, start, stop = state.taken[place], low - 1, high
            while not done[task, start]:
                start -= 1
            while not done[task, stop]:
                stop += 1
            state.spans[task, 0], state.spans[task, 1] = start, stop
            change -= _path_cost(model, done, task, start, stop)
            # Long jobs tend to go back first, and a task always before those that it includes.
            size = np.log(model.hours[task] + 0.01) + disorder * np.random.random()
            state.turn[place] = 1e3 * model.depth[task] - size
        for place in range(count):
            for time in range(low, high):
                if done[state.taken[place], time]:
                    change += _flip(model, state, state.taken[place], time)
                    flipped[flips, 0], flipped[flips, 1], flips = state.taken[place], time, flips + 1
        for _ in range(count):
            place = 0
            for other in range(count):
                place = other if state.turn[other] < state.turn[place] else place
            task, state.turn[place] = state.taken[place], np.inf
            if not _route(model, state, task, low, high, guidance, _NOISE * temperature):
                change = np.inf
                break
            start, stop = state.spans[task, 0], state.spans[task, 1]
            time = state.before[stop]
            while time > start:
                change += _flip(model, state, task, time)
                flipped[flips, 0], flipped[flips, 1], flips = task, time, flips + 1
                time = state.before[time]
            change += _path_cost(model, done, task, start, stop)
        if change > temperature * np.random.exponential(1.0):
            for place in range(flips - 1, -1, -1):
                _flip(model, state, flipped[place, 0], flipped[place, 1])
