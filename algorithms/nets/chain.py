"""The Markov chain of a net whose delays are all exponential: the markings in which time passes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from algorithms.nets.markings import Graph
from algorithms.nets.net import Net
from algorithms.progress import Progress

_NEGLIGIBLE = 1e-30
_MOST_DOUBLINGS = 80


@dataclass(frozen=True, eq=False)
class Chain:
    """States are the graph's markings with no immediate transition enabled. The net must have no timeless loop."""

    net: Net
    graph: Graph
    progress: Progress

    @cached_property
    def _is_immediate(self) -> np.ndarray:
        return np.array([each.is_immediate for each in self.net.transitions], bool)[self.graph.transition]

    @cached_property
    def states(self) -> np.ndarray:
        passes_time = np.ones(self.graph.size, bool)
        passes_time[self.graph.source[self._is_immediate]] = False
        return np.flatnonzero(passes_time)

    @cached_property
    def markings(self) -> np.ndarray:
        return self.graph.markings[:, self.states]

    @cached_property
    def _strengths(self) -> np.ndarray:
        """Each edge's rate, or its chance if it is immediate."""
        graph, transitions, instant = self.graph, self.net.transitions, self._is_immediate
        own = [each.weight if each.is_immediate else 1 / each.delay.scale for each in transitions]
        strengths = np.array(own, float)[graph.transition]
        for number, each in enumerate(transitions):
            if not each.is_immediate and (each.servers > 1 or each.pace is not None):
                edges = np.flatnonzero(graph.transition == number)
                strengths[edges] *= self.net.busy_servers(number, graph.markings[:, graph.source[edges]])
        totals = np.bincount(graph.source[instant], strengths[instant], graph.size)
        strengths[instant] /= totals[graph.source[instant]]
        return strengths

    def _matrix(self, edges: np.ndarray, factors: np.ndarray | float = 1.0) -> sparse.csr_array:
        graph = self.graph
        cells = (self._strengths[edges] * factors, (graph.source[edges], graph.target[edges]))
        return sparse.csr_array(cells, shape=(graph.size, graph.size))

    @cached_property
    def _hops(self) -> list[sparse.csr_array]:
        """The chances of 1, 2, 4 ... immediate firings in a row."""
        hops, hop = list[sparse.csr_array](), self._matrix(self._is_immediate)
        while hop.nnz and len(hops) < _MOST_DOUBLINGS:
            self.progress.check()
            hops.append(hop)
            hop = hop @ hop
            hop.data[hop.data < _NEGLIGIBLE] = 0
            hop.eliminate_zeros()
        return hops

    @cached_property
    def _settling(self) -> sparse.csr_array:
        """From each marking, the chance of each state being the first that is reached."""
        size = len(self.states)
        settling = sparse.csr_array((np.ones(size), (self.states, np.arange(size))), shape=(self.graph.size, size))
        for hop in self._hops:
            self.progress.check()
            settling = settling + hop @ settling
        return settling

    @cached_property
    def start(self) -> np.ndarray:
        return self._settling[[0]].toarray()[0]

    def rates(self, factors: np.ndarray | None = None) -> sparse.csr_array:
        """From state to state, with each transition's rate times its factor."""
        timed = ~self._is_immediate
        direct = self._matrix(timed, 1.0 if factors is None else factors[self.graph.transition[timed]])
        direct.eliminate_zeros()
        return direct[self.states] @ self._settling if self._hops else direct

    def firings(self, shares: np.ndarray, worth: np.ndarray | None = None) -> np.ndarray:
        """How often each transition fires, given the share of time in each state.

        With `worth`, only timed firings count, each by the worth of the state that it leads to.
        """
        graph, instant = self.graph, self._is_immediate
        visits = np.zeros(graph.size)
        visits[self.states] = shares
        flows = visits[graph.source] * self._strengths
        if worth is not None:
            flows *= (self._settling @ worth)[graph.target]
        elif self._hops:
            visits = np.bincount(graph.target, flows, graph.size).astype(float)
            for hop in self._hops:
                visits = visits + visits @ hop
            flows[instant] = visits[graph.source[instant]] * self._strengths[instant]
        return np.bincount(graph.transition, flows, len(self.net.transitions)).astype(float)
