"""The Weibull law, H(t) = (t / scale) ^ shape, with what is known of its parameters."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from algorithms.life.stretches import Stretches

_LARGEST, _LARGEST_LOG = 1e300, 700.0


def normal_quantile(confidence: float) -> float:
    """How many standard deviations a two-sided interval reaches."""
    return NormalDist().inv_cdf(0.5 + confidence / 2)


def spread(value: float, log_sd: float, confidence: float) -> tuple[float, float]:
    """Bounds on a positive value whose logarithm is normal."""
    factor = math.exp(min(normal_quantile(confidence) * log_sd, _LARGEST_LOG / 2))
    return value / factor, value * factor


@dataclass(frozen=True)
class Weibull:
    """At the `pivot` age, ln H is independent of the shape and has variance 1 / `evidence`.

    That is the whole inverse Fisher matrix, in a form that also holds when the shape is shared with other items.
    """

    shape: float
    scale: float
    shape_sd: float = 0.0
    evidence: float = math.inf  # the failures behind the scale; infinite where it is taken as certain
    pivot: float = 1.0

    def cumulative_hazard(self, age: ArrayLike) -> np.ndarray:
        with np.errstate(over="ignore"):
            return (np.asarray(age, float) / self.scale) ** self.shape

    def hazard(self, age: ArrayLike) -> np.ndarray:
        with np.errstate(over="ignore", divide="ignore"):
            rate = self.shape / self.scale * (np.asarray(age, float) / self.scale) ** (self.shape - 1)
        return np.minimum(rate, _LARGEST)

    def survival(self, age: ArrayLike) -> np.ndarray:
        return np.exp(-self.cumulative_hazard(age))

    @property
    def mean(self) -> float:
        return math.exp(min(math.log(self.scale) + math.lgamma(1 + 1 / self.shape), _LARGEST_LOG))

    def life(self, share_failed: float) -> float:
        """The age by which this share has failed: B10 at 0.1."""
        return self.scale * math.exp(max(math.log(-math.log1p(-share_failed)) / self.shape, -_LARGEST_LOG))

    def expected_failures(self, stretches: Stretches) -> float:
        return float(
            stretches.count @ (self.cumulative_hazard(stretches.exit) - self.cumulative_hazard(stretches.entry))
        )

    def log_likelihood(self, stretches: Stretches) -> float:
        ages, counts = stretches.exit[stretches.failed], stretches.count[stretches.failed]
        log_hazards = math.log(self.shape / self.scale) + (self.shape - 1) * np.log(ages / self.scale)
        return float(counts @ log_hazards) - self.expected_failures(stretches)

    def shape_bounds(self, confidence: float) -> tuple[float, float]:
        return spread(self.shape, self.shape_sd / self.shape, confidence)

    def scale_bounds(self, confidence: float) -> tuple[float, float]:
        return self.age_bounds(self.scale, confidence)

    def age_bounds(self, age: float, confidence: float) -> tuple[float, float]:
        """Bounds on the age by which as many have failed as this law expects by `age`."""
        return spread(age, float(self._log_hazard_sd(age)) / self.shape, confidence)

    def cumulative_hazard_bounds(self, age: ArrayLike, confidence: float) -> tuple[np.ndarray, np.ndarray]:
        return _band(self.cumulative_hazard(age), self._log_hazard_sd(age), confidence)

    def hazard_bounds(self, age: ArrayLike, confidence: float) -> tuple[np.ndarray, np.ndarray]:
        return _band(self.hazard(age), self._log_hazard_sd(age, 1 / self.shape), confidence)

    def _log_hazard_sd(self, age: ArrayLike, lever: float = 0.0) -> np.ndarray:
        distance = np.log(np.maximum(age, 1e-300)) - math.log(self.pivot) + lever
        return np.sqrt(1 / self.evidence + (distance * self.shape_sd) ** 2)

    def draw(self, random: np.random.Generator, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Shapes and scales that the data make plausible. A certain law gives itself every time."""
        shapes = self.shape * np.exp(random.standard_normal(count) * self.shape_sd / self.shape)
        if math.isinf(self.evidence):
            return shapes, np.full(count, self.scale)
        level = np.maximum(random.gamma(self.evidence, 1 / self.evidence, count), 1e-12)
        log_hazard = self.shape * math.log(self.pivot / self.scale) + np.log(level)
        return shapes, self.pivot * np.exp(np.clip(-log_hazard / shapes, -300, 300))


def _band(values: np.ndarray, log_sd: np.ndarray, confidence: float) -> tuple[np.ndarray, np.ndarray]:
    factor = np.exp(np.minimum(normal_quantile(confidence) * log_sd, _LARGEST_LOG / 2))
    with np.errstate(over="ignore"):
        return values / factor, np.minimum(values * factor, _LARGEST)
