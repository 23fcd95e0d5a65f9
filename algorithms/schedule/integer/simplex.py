"""The dual simplex method on many small programmes at once, which differ in their columns and their rows' ranges.

A search tree needs thousands of them, each a few pivots from its parent. One at a time in HiGHS, each takes several
times as long. Nothing rests on the pivots' accuracy: every bound is worked out afresh from the last prices.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from algorithms.schedule.integer.column_choice import Programme
from algorithms.schedule.problem import Flags, Floats, Integers

Singles = NDArray[np.float32]  # for choosing pivots, which is most of the work

_SMALLEST_PIVOT = 1e-6  # of the length of its row of the inverse
_FEASIBLE = 1e-8


@dataclass(frozen=True, eq=False)
class Vertices:
    """A row for each programme."""

    basis: Integers
    amounts: Floats  # of the basis's variables
    bound: Floats  # no choice among the allowed columns costs less
    allowed: Flags  # the columns that could still be part of a choice below the cut-off
    ranges: Floats  # (programmes, 2, rows): the least and the most of each row that a choice may use


@dataclass(eq=False)
class _Tableaux:
    """A row for each programme that is still being solved."""

    number: Integers
    basis: Integers
    inverse: Floats
    amounts: Floats
    most: Floats  # that each of the basis's variables may be: 0 if it is barred
    reduced: Singles  # the cost of moving each variable off its bound; infinite if it is barred
    duals: Floats
    side: Floats  # -1 for a row that is held at the bottom of its range, else 1
    width: Floats  # of each row's range, which is the most that its slack may be
    headroom: Floats  # below the cut-off

    def only(self, kept: Flags) -> "_Tableaux":
        return _Tableaux(*(part[kept] for part in vars(self).values()))


class Simplex:
    """The variables are the programme's columns, then what is bought in, then each row's slack."""

    def __init__(self, programme: Programme) -> None:
        self._programme = programme
        rows, slots = len(programme.rows), len(programme.starts)
        self._scale = scale = np.maximum(programme.use.max(0, initial=0), 1e-6)
        limits = np.vstack([programme.use / scale, programme.bought / scale, np.eye(rows)])
        assets = np.zeros((len(limits), slots))
        assets[np.arange(len(programme.slot)), programme.slot] = 1
        self._matrix = np.hstack([limits, assets])  # (variables, rows and assets)
        self._cost = np.r_[programme.cost, programme.premium, np.zeros(rows)]
        self._others = np.arange(len(programme.cost), len(limits))
        cheapest = np.lexsort((programme.cost, programme.slot))[programme.starts]
        self.first_basis = np.r_[np.arange(len(limits) - rows, len(limits)), cheapest]
        self.first_ranges = np.array([np.full(rows, -np.inf), programme.room])
        self.work = 0.0  # in proportion to the time taken

    def solve(self, bases: Integers, parents: Integers, allowed: Flags, ranges: Floats, cut_off: float) -> Vertices:
        """Programme i has `allowed[i]` and `ranges[i]`, starts from `bases[parents[i]]`, and stops past `cut_off`."""
        programme = self._programme
        wanted = np.r_[allowed.any(0), np.ones(len(self._others), bool)]
        wanted[bases] = wanted[programme.starts] = True  # a barred column stands for an asset that has no other
        variables, place = np.flatnonzero(wanted), wanted.cumsum() - 1
        columns = variables[: len(variables) - len(self._others)]
        matrix, offered = self._matrix[variables], allowed.take(columns, 1)
        low, high = (ranges[:, 0] - programme.give) / self._scale, (ranges[:, 1] + programme.give) / self._scale
        inverse, tiny = self._invert(bases), 1e-13 * max(abs(cut_off), 1e-9)
        prices = (self._cost[bases][:, None] @ inverse)[:, 0]
        reduced = (self._cost[variables] - prices @ matrix.T).astype(np.float32)[parents]
        np.putmask(reduced, np.pad(~offered, ((0, 0), (0, len(self._others)))), np.inf)
        start = self._tableaux(place[bases][parents], inverse[parents], prices[parents], reduced, low, high, cut_off)
        basis, amounts, duals = self._pivot_all(matrix, start, tiny)
        bound, extra = self._bound(duals, columns, offered, low, high)
        promising = np.zeros(allowed.shape, bool)
        promising[:, columns] = extra < (cut_off - bound)[:, None]
        return Vertices(variables[basis], amounts, bound, promising, ranges)

    def _tableaux(
        self, basis: Integers, inverse: Floats, prices: Floats, reduced: Singles, low: Floats, high: Floats, cut: float
    ) -> _Tableaux:
        """A row with a negative price starts at the bottom of its range, where that price is the right way round."""
        count, rows = low.shape
        first_slack, duals, width = reduced.shape[1] - rows, -prices[:, :rows], high - low
        side = np.where((duals < 0) & np.isfinite(low), -1.0, 1.0)
        most = np.where(np.isinf(np.take_along_axis(reduced, basis, 1)), 0, np.inf)
        which, place = np.nonzero(basis >= first_slack)
        slack = which, basis[which, place] - first_slack
        side[slack], most[which, place] = 1, width[slack]
        reduced[:, first_slack:] *= side
        right = np.hstack([np.where(side < 0, low, high), np.ones((count, len(self._programme.starts)))])
        amounts, headroom = (
            (inverse @ right[:, :, None])[:, :, 0],
            cut - self._programme.offset - (prices * right).sum(1),
        )
        return _Tableaux(np.arange(count), basis, inverse, amounts, most, reduced, duals, side, width, headroom)

    def _invert(self, bases: Integers) -> Floats:
        """Rounding can spoil a basis, which is then changed to the first."""
        square = self._matrix[bases].swapaxes(1, 2)
        self.work += 0.4 * square.size * square.shape[1]
        try:
            return np.linalg.inv(square)
        except np.linalg.LinAlgError:
            bases[:] = self.first_basis
            return self._invert(bases)

    def _pivot_all(self, matrix: Floats, now: _Tableaux, tiny: float) -> tuple[Integers, Floats, Floats]:
        """Each programme's last basis, amounts and row prices."""
        across = np.ascontiguousarray(matrix.astype(np.float32).T)
        np.maximum(now.reduced, tiny, out=now.reduced)
        basis, amounts, duals = now.basis.copy(), now.amounts.copy(), np.zeros(now.side.shape)
        for left in reversed(range(20 + 8 * len(across))):
            wrong = now.amounts - np.clip(now.amounts, 0, now.most)
            on = (np.abs(wrong) > _FEASIBLE).any(1) & (now.headroom >= 0) & (left > 0)
            if not on.all():
                off, ended = ~on, now.number[~on]
                basis[ended], amounts[ended] = now.basis[off], now.amounts[off]
                duals[ended] = now.side[off] * np.maximum(now.side[off] * now.duals[off], 0)
                now, wrong = now.only(on), wrong[on]
            if not on.any():
                break
            self._pivot(matrix, across, now, wrong, tiny)
        return basis, amounts, duals

    def _pivot(self, matrix: Floats, across: Singles, now: _Tableaux, wrong: Floats, tiny: float) -> None:
        """`wrong` is how far each of the basis's variables lies outside its bounds."""
        first_slack, each, reduced = len(matrix) - len(self._programme.rows), np.arange(len(wrong)), now.reduced
        lengths = np.einsum("prc,prc->pr", now.inverse, now.inverse)
        leaving = np.where(np.abs(wrong) > _FEASIBLE, wrong**2 / lengths, -1).argmax(1)
        amount, row = wrong[each, leaving], now.inverse[each, leaving]
        slack = now.basis[each, leaving] - first_slack
        now.side[slack >= 0, slack[slack >= 0]] = -np.sign(amount[slack >= 0])
        direction, least = np.sign(amount)[:, None] * row, _SMALLEST_PIVOT * np.sqrt(lengths[each, leaving])
        pull = direction.astype(np.float32) @ across
        pull[:, first_slack:] *= now.side
        ratios = pull - least.astype(np.float32)[:, None]
        ratios /= reduced
        entering = ratios.argmax(1)
        pivot = pull[each, entering]
        found = (pivot > least) & np.isfinite(reduced[each, entering])
        # With nothing to enter, no blend is within the rows, and the prices can rise until they pass the cut-off.
        past = (1.01 * now.headroom + 1e3 * tiny) / np.abs(amount)
        step = np.where(found, reduced[each, entering] / np.where(found, pivot, 1), past)
        now.headroom -= step * np.abs(amount)
        now.duals -= step[:, None] * direction[:, : now.duals.shape[1]]
        pull *= step.astype(np.float32)[:, None]
        reduced -= pull
        np.maximum(reduced, tiny, out=reduced)
        column = (now.inverse @ matrix[entering][:, :, None])[:, :, 0]
        pivot = np.where(found, column[each, leaving], np.inf)
        column[each, leaving] -= 1
        column /= pivot[:, None]
        now.inverse -= np.einsum("pr,pc->prc", column, row)
        now.amounts[each, leaving] = amount
        now.amounts -= column * amount[:, None]
        now.basis[found, leaving[found]], now.most[found, leaving[found]] = entering[found], np.inf
        which = np.flatnonzero(found & (entering >= first_slack))
        slack, place = (which, entering[which] - first_slack), (which, leaving[which])
        now.most[place] = now.width[slack]
        now.amounts[place] += np.where(now.side[slack] < 0, now.width[slack], 0)
        self.work += 1e5 + reduced.size * (2 + len(across) / 50) + 3 * now.inverse.size

    def _bound(
        self, duals: Floats, columns: Integers, offered: Flags, low: Floats, high: Floats
    ) -> tuple[Floats, Floats]:
        """The Lagrangian value at these prices, and how much more each of `columns` pays than its asset's best."""
        programme, (count, rows) = self._programme, self._programme.use.shape
        for bought, row in enumerate(np.flatnonzero(~programme.hard), count):
            gain = np.maximum(-self._cost[bought] - duals @ self._matrix[bought, :rows], 0)
            duals[:, row] += gain / self._matrix[bought, row]  # no price may pass that of buying in
        values = np.where(offered, programme.cost[columns] + duals @ self._matrix[columns, :rows].T, np.inf)
        least = np.minimum.reduceat(values, np.searchsorted(columns, programme.starts), 1)
        values -= np.minimum(least, 1e300).take(programme.slot[columns], 1)
        self.work += 10 * values.size
        return programme.offset + least.sum(1) - (duals * np.where(duals < 0, low, high)).sum(1), values
