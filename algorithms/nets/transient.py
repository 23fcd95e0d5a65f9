"""Carrying a Markov chain forward in time. No step subtracts, so small chances keep their digits."""

import math

import numpy as np
from scipy import sparse

from algorithms.progress import Progress

_MOST_DENSE = 600
_MOST_WORK = 2e9  # steps times entries
_TERMS = 22


class TooStiff(Exception):
    """The chain is too large for the number of steps that its fastest rate asks for."""


class Propagator:
    """By uniformisation. A small chain squares its one-step matrix, so that its time does not grow with its rates."""

    def __init__(self, rates: sparse.csr_array, horizon: float, progress: Progress) -> None:
        self._progress, size = progress, rates.shape[0]
        leaving = rates.sum(axis=1)
        self._speed = max(float(leaving.max()), 1 / horizon)
        jump = (rates + sparse.diags_array(self._speed - leaving)) / self._speed
        self._jump = jump.T.toarray() if size <= _MOST_DENSE else jump.T.tocsr()
        self._ladder: list[np.ndarray] = []
        if size <= _MOST_DENSE:
            self._ladder.append(self._within_a_step(np.eye(size), 1))
            for _ in range(int(self._speed * horizon).bit_length()):
                progress.check()
                twice = self._ladder[-1] @ self._ladder[-1]
                self._ladder.append(twice / twice.sum(axis=0))
        elif self._speed * horizon * _TERMS * jump.nnz > _MOST_WORK:
            raise TooStiff

    def after(self, chances: np.ndarray, hours: float) -> np.ndarray:
        self._progress.check()
        rest, whole = math.modf(hours * self._speed)
        for bit, rung in enumerate(self._ladder):
            if int(whole) >> bit & 1:
                chances = rung @ chances
        for _ in range(0 if self._ladder else int(whole)):
            self._progress.check()
            chances = self._within_a_step(chances, 1)
        return self._within_a_step(chances, rest)

    def _within_a_step(self, chances: np.ndarray, share: float) -> np.ndarray:
        total = term = chances
        for jumps in range(1, _TERMS):
            term = self._jump @ term * (share / jumps)
            total = total + term
        return total * math.exp(-share)
