"""The dual simplex method on many small programmes at once, which differ only in the columns that they allow.

A search tree needs thousands of them, each a few pivots from its parent. One at a time in HiGHS, each takes several
times as long. Nothing rests on the pivots' accuracy: every bound is worked out afresh from the last prices.
"""

from dataclasses import dataclass

import numpy as np

from algorithms.schedule.problem import Flags, Floats, Integers
from algorithms.schedule.programme import Programme

_SMALLEST_PIVOT = 1e-7
_FEASIBLE = 1e-8


@dataclass(frozen=True, eq=False)
class Vertices:
    """A row for each programme."""

    basis: Integers
    amounts: Floats  # of the basis's variables
    bound: Floats  # no choice among the allowed columns costs less
    allowed: Flags  # the columns that could still be part of a choice below the cut-off


class Simplex:
    """The variables are the programme's columns, then what is bought in, then each row's slack."""

    def __init__(self, programme: Programme) -> None:
        self._programme = programme
        rows, slots = len(programme.rows), len(programme.starts)
        scale = np.maximum(programme.use.max(0, initial=0), 1e-6)
        limits = np.vstack([programme.use / scale, programme.bought / scale, np.eye(rows)])
        assets = np.zeros((len(limits), slots))
        assets[np.arange(len(programme.slot)), programme.slot] = 1
        self._matrix = np.hstack([limits, assets])  # (variables, rows and assets)
        self._right = np.r_[(programme.room + programme.give) / scale, np.ones(slots)]
        self._cost = np.r_[programme.cost, programme.premium, np.zeros(rows)]
        self._others = np.arange(len(programme.cost), len(limits))
        cheapest = np.lexsort((programme.cost, programme.slot))[programme.starts]
        self.first_basis = np.r_[np.arange(len(limits) - rows, len(limits)), cheapest]
        self.work = 0.0  # in proportion to the time taken

    def solve(self, bases: Integers, parents: Integers, allowed: Flags, cut_off: float) -> Vertices:
        """Programme i allows `allowed[i]` and starts from `bases[parents[i]]`. It stops once it passes `cut_off`."""
        wanted = np.r_[allowed.any(0), np.ones(len(self._others), bool)]
        wanted[bases] = True
        variables, place = np.flatnonzero(wanted), wanted.cumsum() - 1
        matrix, inverse = self._matrix[variables], self._invert(bases)
        prices = (self._cost[bases][:, None] @ inverse)[:, 0]
        reduced = np.maximum(self._cost[variables] - prices @ matrix.T, 0)[parents]
        columns = variables[: len(variables) - len(self._others)]
        reduced[:, : len(columns)][~allowed[:, columns]] = np.inf
        headroom = cut_off - self._programme.offset - (prices @ self._right)[parents]
        tiny = 1e-13 * max(abs(cut_off), 1e-9)
        basis, amounts, duals = self._pivot(matrix, place[bases][parents], inverse[parents], reduced, headroom, tiny)
        bound, extra = self._bound(duals, allowed)
        return Vertices(variables[basis], amounts, bound, extra < (cut_off - bound)[:, None])

    def _invert(self, bases: Integers) -> Floats:
        """Rounding can spoil a basis, which is then changed to the first."""
        square = self._matrix[bases].swapaxes(1, 2)
        self.work += 0.4 * square.size * square.shape[1]
        try:
            return np.linalg.inv(square)
        except np.linalg.LinAlgError:
            bases[:] = self.first_basis
            return self._invert(bases)

    def _pivot(
        self, matrix: Floats, basis: Integers, inverse: Floats, reduced: Floats, headroom: Floats, tiny: float
    ) -> tuple[Integers, Floats, Floats]:
        """Each programme's last basis, amounts and row prices. A barred variable has an infinite reduced cost."""
        slacks = slice(len(matrix) - len(self._programme.rows), None)
        amounts, across = inverse @ self._right, np.ascontiguousarray(matrix.T)
        ends = basis.copy(), amounts.copy(), reduced[:, slacks].copy()
        going, barred = np.arange(len(basis)), np.isinf(np.take_along_axis(reduced, basis, 1))
        for left in reversed(range(20 + 8 * len(self._right))):
            wrong = np.where(barred, np.abs(amounts), -amounts)
            on = (wrong > _FEASIBLE).any(1) & (headroom >= 0) & (left > 0)
            if not on.all():
                for end, now in zip(ends, (basis, amounts, reduced[:, slacks]), strict=True):
                    end[going[~on]] = now[~on]
                state = going, basis, inverse, reduced, headroom, amounts, barred, wrong
                going, basis, inverse, reduced, headroom, amounts, barred, wrong = (part[on] for part in state)
            if not len(going):
                break
            each, lengths = np.arange(len(going)), np.einsum("prc,prc->pr", inverse, inverse)
            leaving = np.where(wrong > _FEASIBLE, wrong**2 / lengths, -1).argmax(1)
            amount, row = amounts[each, leaving], inverse[each, leaving]
            pull = (np.sign(amount)[:, None] * row) @ across
            entering = ((pull - _SMALLEST_PIVOT) / (reduced + tiny)).argmax(1)
            pivot = pull[each, entering]
            found = (pivot > _SMALLEST_PIVOT) & np.isfinite(reduced[each, entering])
            # With nothing to enter, no blend is within the rows, and the prices can rise until they pass the cut-off.
            past = (1.01 * headroom + 1e3 * tiny) / np.abs(amount)
            step = np.where(found, reduced[each, entering] / np.where(found, pivot, 1), past)
            headroom = headroom - step * np.abs(amount)
            pull *= step[:, None]
            reduced -= pull
            np.maximum(reduced, 0, out=reduced)
            column = (inverse @ matrix[entering][:, :, None])[:, :, 0]
            pivot = np.where(found, column[each, leaving], np.inf)
            column[each, leaving] -= 1
            column /= pivot[:, None]
            inverse -= np.einsum("pr,pc->prc", column, row)
            amounts -= column * amount[:, None]
            basis[each[found], leaving[found]], barred[each[found], leaving[found]] = entering[found], False
            self.work += 1e5 + reduced.size * (5 + len(self._right) / 20) + 3 * inverse.size
        return ends

    def _bound(self, duals: Floats, allowed: Flags) -> tuple[Floats, Floats]:
        """The Lagrangian value at these prices, and how much more each column pays than its asset's best."""
        programme, (count, rows) = self._programme, self._programme.use.shape
        for bought, row in enumerate(np.flatnonzero(~programme.hard), count):
            gain = np.maximum(-self._cost[bought] - duals @ self._matrix[bought, :rows], 0)
            duals[:, row] += gain / self._matrix[bought, row]  # no price may pass that of buying in
        values = np.where(allowed, programme.cost + duals @ self._matrix[:count, :rows].T, np.inf)
        least = np.minimum.reduceat(values, programme.starts, 1)
        values -= np.minimum(least, 1e300).take(programme.slot, 1)
        self.work += 10 * values.size
        return programme.offset + least.sum(1) - duals @ self._right[:rows], values
