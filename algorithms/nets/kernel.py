"""The inner loop of the simulation, which numba compiles on first use and keeps on disk.

A timed transition has a clock for each busy server, and loses the clock if it loses concession. An exponential one
needs only one, drawn afresh whenever its number of busy servers changes. A tournament tree holds the earliest.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit

from algorithms.nets.net import Law

ARRIVED, PAUSED, DEAD, TIMELESS, CROWDED, STOPPED = range(6)  # why `advance` came back
NOW, DOWN_TIME = range(2)  # in `State.times`
IS_DOWN, CAUSE, STOPS, AT_ONCE, FIRED, STALE, LAST_TIMED = range(7)  # in `State.counts`
LAW, PRIORITY, SERVERS, PACE, FIRST_CLOCK, CLOCKS, GUARDS, CHANGES = range(8)  # in `Model.facts`
SCALE, SHAPE, WEIGHT = range(3)  # in `Model.numbers`
_IMMEDIATE, _EXPONENTIAL, _, _LOGNORMAL, _FIXED = map(int, Law)
_MOST_AT_ONCE = 1_000_000


class Model(NamedTuple):
    """A list of lists is flat, with where each one starts; so `facts` and the starts have a last row for the end."""

    facts: np.ndarray  # by transition
    numbers: np.ndarray
    guards: np.ndarray  # place, low, high
    changes: np.ndarray  # place, change
    watchers: np.ndarray  # by place: transition, low, high, whether any change concerns it
    first_watcher: np.ndarray
    highest_bound: np.ndarray  # by place: above it, a change concerns no watcher
    immediate: np.ndarray
    owner: np.ndarray  # of each clock
    counts: np.ndarray  # of the down condition: first term, low, high
    terms: np.ndarray
    bears_on_down: np.ndarray  # by place


class State(NamedTuple):
    values: np.ndarray  # the marking, then the counts of the down condition
    unmet: np.ndarray  # by transition: its guards that do not hold
    busy: np.ndarray
    age: np.ndarray
    stale: np.ndarray  # the transitions whose clocks are to be looked at
    is_stale: np.ndarray
    due: np.ndarray  # by clock
    earliest: np.ndarray  # the tournament
    times: np.ndarray
    counts: np.ndarray
    moments: np.ndarray  # by place: the sum of its changes, each times NOW and times DOWN_TIME
    firings: np.ndarray
    downtime: np.ndarray


@njit
def _set_clock(due: np.ndarray, earliest: np.ndarray, clock: int, when: float) -> None:
    due[clock] = when
    node = (clock + len(due)) >> 1
    while node:
        left, right = earliest[2 * node], earliest[2 * node + 1]
        earliest[node] = left if due[left] <= due[right] else right
        node >>= 1


@njit(error_model="numpy")
def _draw(law: int, scale: float, shape: float, age: float) -> float:
    if law == _FIXED:
        return scale
    if law == _LOGNORMAL:
        return scale * math.exp(shape * np.random.standard_normal())
    hazard = -math.log(1.0 - np.random.random())
    if law == _EXPONENTIAL:
        return scale * hazard
    if age > 0:
        log_ratio = math.log(hazard) - shape * math.log(age / scale)
        return age * math.expm1((log_ratio if log_ratio > 40 else math.log1p(math.exp(log_ratio))) / shape)
    return scale * hazard ** (1 / shape)


@njit(cache=True, nogil=True, error_model="numpy")
def advance(model: Model, state: State, until: float, most_firings: int, to_first_stop: bool, seed: int) -> int:
    facts, numbers, guards, changes, watchers, first_watcher, highest_bound = model[:7]
    immediate, owner, conditions, terms, bears = model[7:]
    values, unmet, busy, age, stale, is_stale, due, earliest, times, counts, moments, firings, downtime = state
    np.random.seed(seed)
    now, down_time, places = times[NOW], times[DOWN_TIME], len(bears)
    waiting, outcome, recheck, instant = counts[STALE], PAUSED, True, 0
    for transition in immediate:
        instant += unmet[transition] == 0

    for _ in range(most_firings):
        while waiting:
            waiting -= 1
            transition = stale[waiting]
            is_stale[transition] = False
            wanted, first = 0 if unmet[transition] else 1, facts[transition, FIRST_CLOCK]
            if wanted and facts[transition, PACE] >= 0:
                wanted = values[facts[transition, PACE]]
            elif wanted and facts[transition, SERVERS] > 1:
                wanted = facts[transition, SERVERS]
                for guard in range(facts[transition, GUARDS], facts[transition + 1, GUARDS]):
                    if guards[guard, 1]:
                        wanted = min(wanted, values[guards[guard, 0]] // guards[guard, 1])
            law, scale, shape = facts[transition, LAW], numbers[transition, SCALE], numbers[transition, SHAPE]
            if law == _EXPONENTIAL:
                if wanted != busy[transition]:
                    _set_clock(due, earliest, first, now + _draw(law, scale, shape, 0.0) / wanted if wanted else np.inf)
            elif wanted > facts[transition, CLOCKS]:
                return CROWDED
            else:
                for server in range(min(wanted, busy[transition]), max(wanted, busy[transition])):
                    when = now + _draw(law, scale, shape, age[transition]) if server < wanted else np.inf
                    _set_clock(due, earliest, first + server, when)
                    age[transition] = 0
            busy[transition] = wanted

        chosen, rank, total, seen = -1, 0, 0.0, 0
        for position in range(len(immediate) if instant else 0):
            transition = immediate[position]  # by falling priority
            if unmet[transition] == 0:
                if chosen >= 0 and facts[transition, PRIORITY] < rank:
                    break
                rank, total = facts[transition, PRIORITY], total + numbers[transition, WEIGHT]
                if chosen < 0 or np.random.random() * total < numbers[transition, WEIGHT]:
                    chosen = transition
                seen += 1
                if seen == instant:
                    break
        if chosen < 0:
            clock = earliest[1]
            if due[clock] > now:
                if recheck and len(conditions) > 1:
                    recheck, holds = False, 0
                    for count in range(len(conditions) - 1):
                        held = 0
                        for term in range(conditions[count, 0], conditions[count + 1, 0]):
                            held += values[terms[term]]
                        holds = values[places + count] = int(conditions[count, 1] <= held < conditions[count, 2])
                    if holds and not counts[IS_DOWN]:
                        counts[STOPS] += 1
                        counts[CAUSE] = counts[LAST_TIMED]
                    counts[IS_DOWN] = holds
                if (to_first_stop and counts[IS_DOWN]) or due[clock] == np.inf:
                    outcome = STOPPED if to_first_stop and counts[IS_DOWN] else DEAD
                    break
                then = min(due[clock], until)
                if counts[IS_DOWN]:
                    down_time += then - now
                    downtime[counts[CAUSE]] += then - now
                now, counts[AT_ONCE] = then, 0
                if due[clock] > until:
                    outcome = ARRIVED
                    break
            chosen = counts[LAST_TIMED] = owner[clock]
            busy[chosen] = 0 if facts[chosen, LAW] == _EXPONENTIAL else busy[chosen] - 1
            last = facts[chosen, FIRST_CLOCK] + busy[chosen]
            if last != clock:
                _set_clock(due, earliest, clock, due[last])
            _set_clock(due, earliest, last, np.inf)
            stale[0], is_stale[chosen], waiting = chosen, True, 1

        counts[AT_ONCE] += 1
        if counts[AT_ONCE] > _MOST_AT_ONCE:
            outcome = TIMELESS
            break
        counts[FIRED] += 1
        firings[chosen] += 1
        for arc in range(facts[chosen, CHANGES], facts[chosen + 1, CHANGES]):
            place, change = changes[arc, 0], changes[arc, 1]
            old, new = values[place], values[place] + change
            values[place] = new
            moments[place, NOW] += change * now
            moments[place, DOWN_TIME] += change * down_time
            recheck |= bears[place]
            if min(old, new) >= highest_bound[place]:
                continue
            for watcher in range(first_watcher[place], first_watcher[place + 1]):
                transition, low, high = watchers[watcher, 0], watchers[watcher, 1], watchers[watcher, 2]
                gain = int(low <= new < high) - int(low <= old < high)
                if gain or watchers[watcher, 3]:
                    unmet[transition] -= gain
                    if facts[transition, LAW] == _IMMEDIATE:
                        instant += int(unmet[transition] == 0) - int(unmet[transition] + gain == 0)
                    elif not is_stale[transition]:
                        stale[waiting], is_stale[transition] = transition, True
                        waiting += 1
    times[NOW], times[DOWN_TIME], counts[STALE] = now, down_time, waiting
    return outcome
