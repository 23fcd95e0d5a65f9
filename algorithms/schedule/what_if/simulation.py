"""How a plan fares over many futures, with random failures and the uncertainty of the fitted laws."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from algorithms.life.weibull import Weibull
from algorithms.progress import Progress
from algorithms.schedule.clock import Stage
from algorithms.schedule.evaluation import Evaluation
from algorithms.schedule.problem import REPAIR, REPLACE, Floats, Integers

_CELLS_AT_ONCE = 400_000
_MOST_FAILURES = 1e15  # numpy draws no Poisson number far above this


@dataclass(frozen=True)
class Spread:
    p10: float
    p50: float
    p90: float
    mean: float

    @classmethod
    def of(cls, values: Floats) -> "Spread":
        # Luck and drift are added to an expectation, and for a small plant they can add up to less than nothing.
        p10, p50, p90 = (max(0.0, value) for value in np.percentile(values, [10, 50, 90]).tolist())
        return cls(p10, p50, p90, float(values.mean()))


@dataclass(frozen=True)
class Simulation:
    cost: Spread
    downtime_h: Spread
    baselines: Mapping[str, Spread]  # their cost
    chance_cheaper: Mapping[str, float]  # that the plan costs less than each, in the same future
    chance_equal: Mapping[str, float]


class _Laws:
    """Each asset's law as H(t) = level * (t / pivot) ^ shape, where the level and the shape are independent."""

    def __init__(self, laws: Sequence[Weibull], groups: Integers) -> None:
        columns = [(law.shape, law.shape_sd / law.shape, law.evidence, law.pivot, law.scale) for law in laws]
        self.shape, self.log_sd, self.evidence, pivot, scale = np.array(columns).T
        self.uncertain_shape = self.log_sd > 0
        self.pivot = np.where(self.uncertain_shape, pivot, 1.0)
        self.level = (self.pivot / scale) ** self.shape
        self.groups = groups

    def draw(self, random: np.random.Generator, runs: int) -> tuple[Floats, Floats]:
        """(runs, assets) shapes, and factors on the level."""
        normal = random.standard_normal((runs, self.groups.max() + 1))[:, self.groups]
        factors, unsure = np.ones(normal.shape), np.isfinite(self.evidence)
        factors[:, unsure] = random.gamma(self.evidence[unsure], 1 / self.evidence[unsure], (runs, unsure.sum()))
        return self.shape * np.exp(normal * self.log_sd), factors


class _Exposure:
    """A plan as the stretches of age between its jobs, for the assets whose shape is uncertain."""

    def __init__(self, plan: Evaluation, laws: _Laws) -> None:
        self._laws, self._expected = laws, plan.failures.sum(1)
        last = np.isin(plan.plan, (REPAIR, REPLACE))
        last[:, -1] = True
        last &= laws.uncertain_shape[:, None]
        first = np.roll(last, 1, axis=1)
        self._who = np.nonzero(last)[0]
        pivot = laws.pivot[self._who]
        self._start, self._end = plan.age_h[first] / pivot, (plan.age_h[last] + plan.problem.period_hours) / pivot

    def __len__(self) -> int:
        return len(self._who)

    def failures(self, shapes: Floats) -> Floats:
        """(runs, assets) expected failures at these shapes."""
        expected = np.tile(self._expected, (len(shapes), 1))
        if len(self):
            assets, firsts = np.unique(self._who, return_index=True)
            powers = shapes[:, self._who]
            with np.errstate(over="ignore", invalid="ignore"):
                gained = np.add.reduceat(self._end**powers - self._start**powers, firsts, axis=1)
                expected[:, assets] = np.nan_to_num(self._laws.level[assets] * gained, nan=_MOST_FAILURES)
        return expected


def shared_counts(random: np.random.Generator, expected: Floats) -> Floats:
    """Failures under each plan (the first axis), read off one Poisson process so that all plans meet the same luck."""
    order = expected.argsort(0)
    steps = np.diff(np.take_along_axis(np.minimum(expected, _MOST_FAILURES), order, 0), axis=0, prepend=0)
    counts = np.empty(expected.shape)
    np.put_along_axis(counts, order, random.poisson(np.maximum(steps, 0)).cumsum(0), 0)
    return counts


def simulate(
    plan: Evaluation,
    baselines: Mapping[str, Evaluation],
    runs: int,
    seed: int,
    laws: Sequence[Weibull] | None = None,
    groups: Sequence[int] | None = None,
    progress: Progress | None = None,
    other_costs: Floats | float = 0.0,
    other_downtime_h: Floats | float = 0.0,
) -> Simulation:
    """Without `laws` the fits are certain. Assets with one number in `groups` share a shape, and so its error.

    `other_costs` (plans, runs) and `other_downtime_h` (runs,) are added to the futures; the plan comes first.
    """
    progress, assets = progress or Progress(), plan.problem.assets
    certain = [Weibull(shape, scale) for shape, scale in zip(assets.shape, assets.scale_h, strict=True)]
    drawn = _Laws(laws or certain, np.arange(len(assets)) if groups is None else np.array(groups))
    plans = [plan, *baselines.values()]
    exposures = [_Exposure(each, drawn) for each in plans]
    planned = np.array([each.cost - each.failure_cost.sum() for each in plans])
    random, costs, downtime = np.random.default_rng(seed), np.empty((len(plans), runs)), np.empty(runs)
    batch = max(1, _CELLS_AT_ONCE // max(len(assets), *map(len, exposures)))
    for start in range(0, runs, batch):
        progress.check()
        progress.report(start / runs, Stage.SIMULATING)
        shapes, factors = drawn.draw(random, min(batch, runs - start))
        counts = shared_counts(random, np.stack([each.failures(shapes) * factors for each in exposures]))
        costs[:, start : start + batch] = planned[:, None] + counts @ assets.failure_cost
        downtime[start : start + batch] = plan.planned_downtime_h.sum() + counts[0] @ assets.failure_h
    costs, downtime = costs + other_costs, downtime + other_downtime_h
    others = dict(zip(baselines, costs[1:], strict=True))
    equal = {name: np.isclose(costs[0], cost, rtol=1e-9, atol=0) for name, cost in others.items()}
    return Simulation(
        Spread.of(costs[0]),
        Spread.of(downtime),
        {name: Spread.of(cost) for name, cost in others.items()},
        {name: float(((costs[0] < cost) & ~equal[name]).mean()) for name, cost in others.items()},
        {name: float(same.mean()) for name, same in equal.items()},
    )
