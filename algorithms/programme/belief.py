"""The lives that a fit leaves plausible, once it is allowed for that the best-looking of many fits flatters."""

import math
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from algorithms.life.stretches import Stretches
from algorithms.life.weibull import Weibull

DRAWS = 256
# What parts are like before their log is seen: the share, and the mean and deviation of the shape's logarithm, of
# those that fail at random, those that fail young, and those that wear.
_KINDS_OF_PART = np.array([(0.4, 0.0, 0.0), (0.1, math.log(0.8), 0.2), (0.5, math.log(2.5), 0.4)])
_LOG_SHAPES = np.linspace(-0.7, 2.1, 57)  # with 0 among them
_LOG_SCALES = np.linspace(-2, 4.5, 131)  # over the longest life seen
# Whoever set a part's interval knew something of its life, which is seldom a hundred times as long.
_SCALE_MEAN, _SCALE_DEVIATION = 1.0, 0.8


@dataclass(frozen=True)
class Belief:
    fit: Weibull
    seed: int = 0  # one for each part, so that different parts' errors are independent
    failure_spread: float = 0.0  # the relative error of the mean cost of a failure
    job_spread: float = 0.0  # and of a planned renewal
    few_failures: Stretches | None = field(default=None, compare=False)  # the lives, where too few failed for a fit

    def __hash__(self) -> int:
        return hash((self.seed, self.fit.scale))  # it keys caches that are read for every task

    @property
    def is_certain(self) -> bool:
        return math.isinf(self.fit.evidence) and not self.fit.shape_sd


@lru_cache(maxsize=2048)
def plausible_lives(belief: Belief) -> tuple[np.ndarray, np.ndarray]:
    """Shapes and scales, as columns. A certain belief has one of each."""
    fit = belief.fit
    if belief.is_certain:
        return np.array([[fit.shape]]), np.array([[fit.scale]])
    random = np.random.default_rng(belief.seed)
    if belief.few_failures is not None:
        return _from_lives(belief.few_failures, random)
    shapes = _shapes(fit, random) if fit.shape_sd else np.full(DRAWS, fit.shape)
    level = np.ones(DRAWS) if math.isinf(fit.evidence) else random.gamma(fit.evidence, size=DRAWS)
    log_hazard = fit.shape * math.log(fit.pivot / fit.scale) + np.log(np.maximum(level / level.mean(), 1e-12))
    return shapes[:, None], fit.pivot * np.exp(np.clip(-log_hazard / shapes, -30, 30))[:, None]


@lru_cache(maxsize=2048)
def plausible_prices(belief: Belief | None) -> tuple[np.ndarray, np.ndarray]:
    """Factors on the cost of a failure and of a planned renewal, as columns whose mean is 1."""
    if belief is None or not (belief.failure_spread or belief.job_spread):
        return np.ones((1, 1)), np.ones((1, 1))
    spreads = np.array([belief.failure_spread, belief.job_spread])
    factors = np.random.default_rng([belief.seed, 1]).lognormal(0, spreads, (DRAWS, 2))
    factors /= factors.mean(0)
    return factors[:, :1], factors[:, 1:]


def _from_lives(lives: Stretches, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """From the exact posterior, on a grid. A task that leaves few failures may well be preventing many."""
    longest, shapes = float(lives.exit.max()), np.exp(_LOG_SHAPES)[:, None]
    used = ((lives.exit / longest) ** shapes - (lives.entry / longest) ** shapes) @ lives.count
    counts = lives.count[lives.failed]
    log_ages = float(counts @ np.log(lives.exit[lives.failed] / longest))
    log_level = -shapes * _LOG_SCALES
    fit = counts.sum() * (np.log(shapes) + log_level) + shapes * log_ages - used[:, None] * np.exp(log_level)
    prior = np.zeros(len(shapes))
    for share, mean, deviation in _KINDS_OF_PART:
        density = np.exp(-0.5 * ((_LOG_SHAPES - mean) / max(deviation, 1e-3)) ** 2)
        prior += share * density / density.sum()
    log_weights = fit + np.log(prior)[:, None] - 0.5 * ((_LOG_SCALES - _SCALE_MEAN) / _SCALE_DEVIATION) ** 2
    rows, columns = np.divmod(random.permutation(_evenly_by(log_weights.ravel())), len(_LOG_SCALES))
    return shapes[rows], longest * np.exp(_LOG_SCALES[columns])[:, None]


def _evenly_by(log_weights: np.ndarray) -> np.ndarray:
    """Positions, each as often as its weight says."""
    weights = np.cumsum(np.exp(log_weights - log_weights.max()))
    return np.searchsorted(weights, (np.arange(DRAWS) + 0.5) / DRAWS * weights[-1])


def _shapes(fit: Weibull, random: np.random.Generator) -> np.ndarray:
    """From the posterior. Its pull toward random failure is what removes the winner's curse."""
    shares, means, deviations = _KINDS_OF_PART.T
    seen, noise = math.log(fit.shape), (fit.shape_sd / fit.shape) ** 2
    variances = deviations**2 + noise
    kinds = _evenly_by(np.log(shares) - 0.5 * (np.log(variances) + (seen - means) ** 2 / variances))
    trust = deviations**2 / variances
    centres, spreads = means + trust * (seen - means), np.sqrt(trust * noise)
    return np.exp(random.permutation(centres[kinds] + spreads[kinds] * random.standard_normal(DRAWS)))
