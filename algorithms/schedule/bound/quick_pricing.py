"""Each asset's near-best plan at given prices, by dynamic programming on a grid of ages. Never a source of bounds."""

import numpy as np

from algorithms.schedule.bound.limit_rows import Curve, Model, Tariff
from algorithms.schedule.problem import Floats, Integers, Plan

# The grid's spacing is _GROWTH x (age + _OFFSET periods): fine where one period matters, and short for old assets.
_GROWTH = 0.05
_OFFSET = 3.0
_BLOCK = 1024  # assets whose tables fit the processor's cache
_HUGE = 1e30  # stands for infinity, which interpolation would turn into NaN


class QuickPricing:
    def __init__(self, model: Model) -> None:
        count = len(model.problem.assets)
        blocks = np.array_split(np.arange(count), -(-count // _BLOCK))
        self._blocks = [_Block(model, slice(block[0], block[-1] + 1)) for block in blocks]

    def plans(self, tariff: Tariff, noise: Floats | None = None) -> tuple[Integers, Plan]:
        """`noise` (periods, moves, copies, assets) sways the choices, to give several good plans for each asset."""
        found = [block.plans(tariff, noise) for block in self._blocks]
        return np.concatenate([who for who, _ in found]), np.concatenate([plans for _, plans in found])


class _Block:
    """Tables are (grid, assets) in single precision, and ages are in periods."""

    def __init__(self, model: Model, who: slice) -> None:
        problem = model.problem
        self._model, self._who = model, who
        self._assets = np.arange(who.start, who.stop)
        self._first_age = (problem.assets.age_h[who] / problem.period_hours).astype(np.float32)
        self._factor = problem.assets.repair_factor[who].astype(np.float32)
        points = int(np.log1p((self._first_age.max() + problem.periods) / _OFFSET) / _GROWTH) + 3
        grid = _OFFSET * np.expm1(_GROWTH * np.arange(points))
        self._grid, self._per_gap = grid.astype(np.float32), (1 / np.diff(grid)).astype(np.float32)
        failures = problem.assets.failures(grid[:, None] * problem.period_hours, problem.period_hours, who)
        self._failures = np.minimum(failures, 1e12)
        self._curves: dict[Curve, Floats] = {}
        ends = np.minimum(self._grid + 1, self._grid[-1])
        low, share = self._locate(ends)
        self._kept = np.zeros((points, points), np.float32)
        self._kept[np.arange(points), low], self._kept[np.arange(points), low + 1] = 1 - share, share
        low, self._repaired_share = self._locate(ends[:, None] * self._factor)
        self._repaired = low * len(self._assets) + np.arange(len(self._assets))

    def _locate(self, ages: Floats) -> tuple[Integers, Floats]:
        low = (np.log1p(ages * (1 / _OFFSET)) * (1 / _GROWTH)).astype(np.intp)
        np.minimum(low, len(self._grid) - 2, out=low)
        return low, (ages - self._grid.take(low)) * self._per_gap.take(low)

    def _read(self, values: Floats, place: Integers, share: Floats) -> Floats:
        flat = values.ravel()
        below, above = flat.take(place, mode="clip"), flat[values.shape[1] :].take(place, mode="clip")
        above -= below
        above *= share
        above += below
        return above

    def _values(self, tariff: Tariff, per_move: Floats) -> Floats:
        """The least cost from the start of each period on, by age."""
        values = np.zeros((len(per_move) + 1, *self._failures.shape), np.float32)
        if tariff.age_value:
            ages = self._grid[:, None] * self._model.problem.period_hours
            values[-1] = np.minimum(tariff.age_value.at(ages, self._who), _HUGE)
        for curve, price in tariff.per_curve.items():
            if curve not in self._curves:
                self._curves[curve] = curve(self._failures).astype(np.float32)
            values[:-1] += np.minimum(price[:, None, self._who], 1e18).astype(np.float32) * self._curves[curve]
        for period in range(len(per_move) - 1, 0, -1):
            later, (keep, repair, replace) = values[period + 1], per_move[period]
            best, repaired = self._kept @ later, self._read(later, self._repaired, self._repaired_share)
            best += keep
            repaired += repair
            np.minimum(best, repaired, out=best)
            np.minimum(best, later[0] + replace, out=best)
            values[period] += best
        return values

    def plans(self, tariff: Tariff, noise: Floats | None) -> tuple[Integers, Plan]:
        per_move = np.minimum(tariff.per_move[:, :, self._who], _HUGE * 1e6).astype(np.float32)
        values = self._values(tariff, per_move)
        swayed = per_move[:, :, None] if noise is None else per_move[:, :, None] + noise[..., self._who]
        periods, _, copies, count = swayed.shape
        column, cell = np.arange(count), np.arange(copies * count).reshape(copies, count)
        left = np.stack([np.ones_like(self._factor), self._factor, np.zeros_like(self._factor)])[:, None]
        age, moves = np.tile(self._first_age, (copies, 1)), np.empty((periods, copies, count), np.int8)
        for period in range(periods):
            ages = (age + 1) * left
            low, share = self._locate(ages)
            keep, repair, replace = self._read(values[period + 1], low * count + column, share) + swayed[period]
            move = np.where(replace < np.minimum(keep, repair), 2, repair < keep)
            moves[period], age = move, ages.take(move * cell.size + cell)
        who = np.tile(self._assets, copies)
        return who, self._model.actions(moves.reshape(periods, -1).T, who)
