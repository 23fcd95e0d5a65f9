"""Shortest paths through many tasks' networks at once."""

import numpy as np

from algorithms.weekly.network import Network
from algorithms.weekly.problem import Flags, Floats

BARRED = 1e30  # stands for infinity in single precision, where differences of it must stay numbers


def arc_table(network: Network) -> Floats:
    """(ends, starts, tasks) in single precision, which is enough to search with and twice as quick."""
    periods, count = network.periods, len(network.job_cost)
    arcs = np.full((periods + 2, periods + 1, count), BARRED, np.float32)
    for end in range(1, periods + 2):
        np.minimum(network.arcs_into(end), BARRED, out=arcs[end, :end], casting="same_kind")
    return arcs


def least_costs(arcs: Floats, prices: Floats) -> Floats:
    """(times, tasks): the cheapest way to each job, when jobs pay these (periods, tasks) prices on top."""
    reach, work = np.zeros((len(arcs), arcs.shape[2]), np.float32), np.empty(arcs.shape[1:], np.float32)
    for end in range(1, len(arcs)):
        np.minimum.reduce(np.add(arcs[end, :end], reach[:end], out=work[:end]), 0, out=reach[end])
        if end <= len(prices):
            reach[end] += prices[end - 1]
    return reach


def cheapest_paths(arcs: Floats, prices: Floats) -> Flags:
    """(periods, tasks): the jobs of each task's cheapest plan."""
    reach = least_costs(arcs, prices.astype(np.float32))
    jobs = np.zeros(arcs.shape[1:], bool)
    going, time = np.arange(arcs.shape[2]), np.full(arcs.shape[2], len(arcs) - 1)
    before = np.ascontiguousarray(reach[:-1].T)
    while len(going):
        latest = time.max()
        time = (arcs[time, :latest, going] + before[going, :latest]).argmin(1)
        jobs[time, going] = True
        unfinished = time.nonzero()[0]
        going, time = going[unfinished], time[unfinished]
    return jobs[1:]


def exact_least_costs(network: Network, prices: Floats, charged: bool = True) -> Floats:
    """(tasks,): the cost of each cheapest plan in double precision, as a bound needs it."""
    reach = np.zeros((network.periods + 2, prices.shape[1]))
    for end in range(1, network.periods + 2):
        reach[end] = (network.arcs_into(end, charged) + reach[:end]).min(0) + (
            prices[end - 1] if end <= len(prices) else 0
        )
    return reach[-1]
