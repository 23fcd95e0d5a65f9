import math
from dataclasses import replace

import numpy as np
import pytest

from algorithms.nets.exact import solve_exactly
from algorithms.nets.faults import Trouble, find_faults
from algorithms.nets.markings import explore
from algorithms.nets.net import Count, Delay, Net, Transition
from algorithms.progress import Cancelled, Progress
from tests.algorithms.nets.models import pumps, queue, ring, workshop

RATE = Delay.at_rate


def solved(net):
    return solve_exactly(net, explore(net, 10**6, Progress()), Progress())


def faults(net):
    return find_faults(net, explore(net, 10**4, Progress()))


@pytest.mark.parametrize(
    ("running", "crews", "down", "first"),
    [(1, 1, 9.9000e-5, 102_000), (2, 1, 1.9604e-4, 51_500), (2, 2, 9.8030e-5, 51_500)],
)
def test_two_pumps(running, crews, down, first):
    figures = solved(pumps(running, crews))
    assert figures.unavailability == pytest.approx(down, rel=5e-5)
    assert figures.first_stop == pytest.approx(first)
    assert figures.stops == pytest.approx(figures.unavailability * 0.1 * crews)
    assert figures.downtime == pytest.approx([figures.unavailability, 0])


def ring_means(rates, jobs):
    """Mean value analysis (Reiser and Lavenberg, 1980)."""
    held = np.zeros(len(rates))
    for count in range(1, jobs + 1):
        stays = (1 + held) / np.array(rates)
        held = count * stays / stays.sum()
    return held


@pytest.mark.parametrize(
    ("rates", "jobs"),
    [((1, 1.001), 2_000), ((1, 2, 3), 40), ((1, 2, 3, 1.5, 2.5, 1.2), 13), ((1e-4, 1, 10, 1e3, 1, 5), 13)],
)
def test_a_ring_of_queues_by_each_way_of_solving(rates, jobs):
    assert solved(ring(rates, jobs)).tokens == pytest.approx(ring_means(rates, jobs), rel=1e-7)


def test_a_rare_stop_keeps_its_digits_in_a_large_chain():
    size = 13
    figures = solved(workshop([RATE(1e-3)] * size, [RATE(0.1)] * size, size, size - 5))
    q = 1e-3 / 0.101
    chances = [math.comb(size, k) * q**k * (1 - q) ** (size - k) for k in range(size + 1)]
    assert figures.unavailability == pytest.approx(sum(chances[6:]), rel=1e-7)
    climbs = [sum(chances[: k + 1]) / (chances[k] * (size - k) * 1e-3) for k in range(6)]
    assert figures.first_stop == pytest.approx(sum(climbs), rel=1e-6)
    assert figures.downtime.sum() == pytest.approx(figures.unavailability, rel=1e-6)
    assert figures.firings == pytest.approx([(1 - q) * 1e-3] * 3 * size)


def test_a_loop_of_immediate_transitions_with_a_way_out():
    back, out = Transition(Delay(), {2: 1}, {1: 1}, weight=9), Transition(Delay(), {2: 1}, {0: 1})
    net = Net((1, 0, 0), [Transition(RATE(2), {0: 1}, {1: 1}), Transition(Delay(), {1: 1}, {2: 1}), back, out])
    assert not faults(net)
    assert solved(net).firings == pytest.approx([2, 20, 18, 2])


def test_priority_beats_weight_and_each_ending_has_its_chance():
    choices = [
        Transition(Delay(), {1: 1}, {2 + n: 1}, weight=w, priority=p)
        for n, (w, p) in enumerate([(1, 2), (3, 2), (99, 1)])
    ]
    net = Net((1, 0, 0, 0, 0), [Transition(RATE(1), {0: 1}, {1: 1}), *choices], down=[Count((2,))])
    figures = solved(net)
    assert figures.tokens == pytest.approx([0, 0, 0.25, 0.75, 0])
    assert figures.first_stop == math.inf
    (fault,) = faults(net)
    assert fault.trouble is Trouble.DEADLOCK and fault.lead_in in ((0, 1), (0, 2))


def test_growth_is_told_from_a_high_bound():
    open_queue = queue(1, RATE(2))
    (fault,) = faults(open_queue)
    assert (fault.trouble, fault.loop, fault.places) == (Trouble.UNBOUNDED, (0,), (0,))
    bounded = replace(open_queue, capacities={0: 300})
    assert not faults(bounded)
    assert solved(bounded).tokens == pytest.approx([1])


def test_a_loop_in_which_time_never_passes():
    steps = [
        Transition(RATE(1), {0: 1}, {1: 1}),
        Transition(Delay(), {1: 1}, {2: 1}),
        Transition(Delay(), {2: 1}, {1: 1}),
    ]
    (fault,) = faults(Net((1, 0, 0), steps))
    assert (fault.trouble, fault.lead_in, fault.loop) == (Trouble.TIMELESS, (0,), (1, 2))
    assert faults(Net((0,), [Transition(Delay(), {}, {0: 1})]))[0].trouble is Trouble.TIMELESS


def test_the_search_stops_at_its_limit_and_at_cancel():
    net, progress = ring([1] * 8, 30), Progress()
    assert not explore(net, 1_000, progress).is_whole
    progress.cancel()
    with pytest.raises(Cancelled):
        explore(net, 10**6, progress)
