"""The chance of a job at each time, when a task's plans are weighted by exp(-cost / temperature)."""

import numpy as np

from algorithms.weekly.problem import Floats

_FAINTEST = -70.0  # the logarithm of the least weight, which keeps single precision out of its slow range
_WIDEST = 1e12


class Chances:
    """Arcs are weighted once, against the cheapest paths at some prices. Nearby prices then need only products."""

    def __init__(self, arcs: Floats) -> None:
        self._arcs = arcs
        self._weights = np.zeros(arcs.shape, np.float32)
        self._forth, self._back = np.ones((2, len(arcs), arcs.shape[2]), np.float32)
        self._centre = np.zeros((len(arcs) - 2, arcs.shape[2]), np.float32)
        self._coldness: Floats | None = None

    def at(self, prices: Floats, coldness: Floats) -> Floats:
        """(periods, tasks). `coldness` is 1 / temperature, by task."""
        if coldness is self._coldness:
            with np.errstate(all="ignore"):
                chances = self._spread(np.exp((self._centre - prices) * coldness))
            whole = self._forth[-1]
            if (whole > 1 / _WIDEST).all() and (whole < _WIDEST**2).all() and np.isfinite(chances.sum()):
                return chances
        self._weigh(prices, coldness)
        with np.errstate(all="ignore"):
            return np.nan_to_num(self._spread(np.ones_like(prices)), posinf=1.0)

    def _weigh(self, prices: Floats, coldness: Floats) -> None:
        self._centre, self._coldness = prices.copy(), coldness
        reach = np.zeros_like(self._forth)
        for end in range(1, len(reach)):
            weights = np.add(self._arcs[end, :end], reach[:end], out=self._weights[end, :end])
            least = np.minimum.reduce(weights, 0)
            reach[end] = least + prices[end - 1] if end <= len(prices) else least
            np.subtract(least, weights, out=weights)
            weights *= coldness
            np.exp(np.maximum(weights, _FAINTEST, out=weights), out=weights)

    def _spread(self, factors: Floats) -> Floats:
        forth, back, weights, periods = self._forth, self._back, self._weights, len(factors)
        for end in range(1, periods + 1):
            np.multiply(np.einsum("ij,ij->j", weights[end, :end], forth[:end]), factors[end - 1], out=forth[end])
        forth[-1] = np.einsum("ij,ij->j", weights[-1], forth[:-1])
        back[-1] = 1 / forth[-1]
        for start in range(periods, 0, -1):
            onward = np.einsum("ij,ij->j", weights[start + 1 :, start], back[start + 1 :])
            np.multiply(onward, factors[start - 1], out=back[start])
        return np.minimum(forth[1:-1] * back[1:-1] / factors, 1)
