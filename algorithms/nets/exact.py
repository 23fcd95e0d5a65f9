"""The long-run figures of a net, from its Markov chain."""

import numpy as np

from algorithms.nets.balance import long_run, time_before, time_to_leave
from algorithms.nets.chain import Chain
from algorithms.nets.markings import Graph
from algorithms.nets.net import Figures, Net
from algorithms.progress import Progress


def solve_exactly(net: Net, graph: Graph, progress: Progress) -> Figures:
    """The graph must be whole and have no timeless loop. Raises `Unsettled` if the equations are too stiff."""
    chain = Chain(net, graph, progress)
    rates, down = chain.rates(), net.is_down(chain.markings)
    shares = long_run(rates, chain.start, progress)
    stops = float((shares * ~down) @ (rates @ down.astype(float)))
    downtime, first_stop = np.zeros(len(net.transitions)), np.inf
    if stops:
        lengths = time_to_leave(rates, down & _can_recover(chain, shares, down), progress)
        downtime = chain.firings(shares * ~down, lengths)
    if down.any():
        first_stop = float(time_before(rates, chain.start, down, progress).sum())
    tokens, while_down = (chain.markings @ weights for weights in (shares, shares * down))
    return Figures(tokens, while_down, chain.firings(shares), downtime, float(shares @ down), stops, first_stop)


def _can_recover(chain: Chain, shares: np.ndarray, down: np.ndarray) -> np.ndarray:
    """The states of those closed classes that are up for some of the time."""
    from scipy.sparse.csgraph import connected_components

    _, label = connected_components(chain.rates(), connection="strong")
    return np.isin(label, label[(shares > 0) & ~down])
