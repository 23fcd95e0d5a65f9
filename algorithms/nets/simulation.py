"""The long-run figures of any net, from independent simulated histories."""

import math
from dataclasses import dataclass

import numpy as np

from algorithms.nets.histories import Crowded, History, Simulator
from algorithms.nets.net import Figures, Net
from algorithms.progress import Progress

CONFIDENCE = 0.95
HISTORIES = 40
_WARM_UP = 0.2  # of the time that is counted
_MOST_FIRST_STOPS, _FEWEST_FIRST_STOPS = 2_000, 30
_MOST_CLOCKS = 1 << 20


@dataclass(frozen=True)
class Simulated:
    figures: Figures  # `first_stop` is NaN if too few histories came to a stop
    margins: Figures  # half the width of each confidence interval
    firings: int
    hours: float  # that were counted, over all histories
    stops_seen: int
    dead: int  # histories that ended in a deadlock
    growing: tuple[int, ...]  # places whose tokens were still rising


def simulate(net: Net, firings: int, seed: int, progress: Progress) -> Simulated:
    """With about this many firings for the long run, and at most as many again for the first stop."""
    room = sum(net.tokens) + 8
    while True:
        try:
            return _simulate(Simulator(net, min(room, _MOST_CLOCKS), progress), firings, np.random.default_rng(seed))
        except Crowded:
            if room >= _MOST_CLOCKS:
                raise
            room *= 16


def _simulate(simulator: Simulator, firings: int, rng: np.random.Generator) -> Simulated:
    net, each = simulator.net, firings // HISTORIES
    places, transitions = len(net.tokens), len(net.transitions)
    span = _span(simulator, each, rng)
    rows, rises, dead, hours, stops = [], [], 0, 0.0, 0.0
    for number in range(HISTORIES):
        simulator.progress.report(number / HISTORIES, "Simulating")
        # The count begins at a random moment, so that fixed delays do not meet it in the same phase every time.
        history, start, marks = History(simulator, rng), span * _WARM_UP * rng.uniform(1, 2), []
        for until in (start, start + span / 2, start + span):
            history.run(until, 50 * each)
            marks.append(history.totals())
        counted = marks[2] - marks[0]
        if history.is_dead or not counted[0]:
            dead += history.is_dead
            held = history.marking
            rows.append(np.hstack([1, history.is_down, 0, held, held * history.is_down, np.zeros(2 * transitions)]))
        else:
            rows.append(counted / counted[0])
            rises.append((marks[2] - 2 * marks[1] + marks[0])[3 : 3 + places] * 2 / counted[0])
            hours, stops = hours + counted[0], stops + counted[2]
    first_stop, first_margin = _first_stop(simulator, firings, rng) if net.down else (math.inf, 0.0)

    def figures(row: np.ndarray, first: float) -> Figures:
        tokens, while_down, flows, downtime = np.split(np.maximum(row[3:], 0), np.cumsum([places, places, transitions]))
        return Figures(tokens, while_down, flows, downtime, min(1.0, float(row[1])), float(row[2]), first)

    mean = figures(np.mean(rows, axis=0), first_stop)
    growing = np.zeros(places, bool)
    if len(rises) > 1:
        growing = np.mean(rises, axis=0) > np.maximum(2 * _margin(np.array(rises)), 0.1 * mean.tokens)
    margins = figures(_margin(np.array(rows)), first_margin)
    return Simulated(
        mean, margins, simulator.fired, float(hours), int(stops), dead, tuple(np.flatnonzero(growing).tolist())
    )


def _span(simulator: Simulator, firings: int, rng: np.random.Generator) -> float:
    """The time that about so many firings take; without end, if the net always dies before."""
    for _ in range(HISTORIES):
        pilot = History(simulator, rng)
        while not pilot.run(firings=max(1, firings // 4)) and not pilot.now:
            pass
        if not pilot.is_dead:
            return pilot.now * firings / pilot.fired / (1 + 1.5 * _WARM_UP)
    return math.inf


def _first_stop(simulator: Simulator, firings: int, rng: np.random.Generator) -> tuple[float, float]:
    """A history that is begun is finished, since leaving out the long ones would shorten the mean."""
    times, fired = list[float](), 0
    while len(times) < _MOST_FIRST_STOPS and (fired < firings // 2 or len(times) < _FEWEST_FIRST_STOPS):
        history = History(simulator, rng)
        if not history.run(firings=2 * firings - fired, to_first_stop=True):
            return math.nan, math.nan
        if not history.is_down:
            return math.inf, 0.0
        times.append(history.now)
        fired += history.fired
    return float(np.mean(times)), float(_margin(np.array(times)))


def _margin(samples: np.ndarray) -> np.ndarray:
    from scipy.special import stdtrit

    return stdtrit(len(samples) - 1, (1 + CONFIDENCE) / 2) * samples.std(axis=0, ddof=1) / math.sqrt(len(samples))
