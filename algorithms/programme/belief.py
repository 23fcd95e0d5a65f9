"""The lives that a fit leaves plausible, once it is allowed for that the best-looking of many fits flatters."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from algorithms.life.weibull import Weibull

DRAWS = 256
# What parts are like before their log is seen: the share, and the mean and deviation of the shape's logarithm, of
# those that fail at random, those that fail young, and those that wear.
_KINDS_OF_PART = np.array([(0.4, 0.0, 0.0), (0.1, math.log(0.8), 0.2), (0.5, math.log(2.4), 0.4)])


@dataclass(frozen=True)
class Belief:
    fit: Weibull
    seed: int = 0  # one for each part, so that different parts' errors are independent
    price_spread: float = 0.0  # the relative error of the mean cost of a failure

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
    shapes = _shapes(fit, random) if fit.shape_sd else np.full(DRAWS, fit.shape)
    level = np.ones(DRAWS) if math.isinf(fit.evidence) else random.gamma(fit.evidence, size=DRAWS)
    log_hazard = fit.shape * math.log(fit.pivot / fit.scale) + np.log(np.maximum(level / level.mean(), 1e-12))
    return shapes[:, None], fit.pivot * np.exp(np.clip(-log_hazard / shapes, -30, 30))[:, None]


@lru_cache(maxsize=2048)
def plausible_prices(belief: Belief) -> np.ndarray:
    """Factors on the cost of a failure, as a column whose mean is 1."""
    if not belief.price_spread:
        return np.ones((1, 1))
    factors = np.random.default_rng([belief.seed, 1]).lognormal(0, belief.price_spread, (DRAWS, 1))
    return factors / factors.mean()


def _shapes(fit: Weibull, random: np.random.Generator) -> np.ndarray:
    """From the posterior. Its pull toward random failure is what removes the winner's curse."""
    shares, means, deviations = _KINDS_OF_PART.T
    seen, noise = math.log(fit.shape), (fit.shape_sd / fit.shape) ** 2
    variances = deviations**2 + noise
    log_weights = np.log(shares) - 0.5 * (np.log(variances) + (seen - means) ** 2 / variances)
    weights = np.cumsum(np.exp(log_weights - log_weights.max()))
    kinds = np.searchsorted(weights, (np.arange(DRAWS) + 0.5) / DRAWS * weights[-1])
    trust = deviations**2 / variances
    centres, spreads = means + trust * (seen - means), np.sqrt(trust * noise)
    return np.exp(random.permutation(centres[kinds] + spreads[kinds] * random.standard_normal(DRAWS)))
