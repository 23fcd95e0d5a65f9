"""Whether pooled lives show wear: the likelihood of each Weibull shape, with the scale profiled out."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from algorithms.life.fitting import fit_scale, fit_weibull
from algorithms.life.renewals import Spans
from algorithms.life.weibull import Weibull

_STEP, _AT_ONE = 0.05, 32
_LOG_SHAPES = _STEP * (np.arange(93) - _AT_ONE)  # shapes from 0.2 to 20
_SHAPES = np.exp(_LOG_SHAPES)
_ERAS = 8
_DRIFTS = np.linspace(0, 6, 25)  # the logarithm of how far its rate rises over the whole log, beyond the plant's
_SMALL_SAMPLE = 0.7  # with r failures the statistic spreads about 1 + 0.7 / r times too far, by simulation
_DRIFT_SD = 1.5
_WORTH_A_SECOND_LOOK = 0.2
_PRIOR = -0.5 * ((_LOG_SHAPES - math.log(1.5)) / 0.6) ** 2  # nine parts in ten have a shape from 0.6 to 4


class WearTest:
    """For spans whose ages are known. Ages are taken over the oldest, so that no power overflows.

    `drift` is the hourly growth of the logarithm of the whole plant's failure rate.
    """

    def __init__(self, spans: Spans, drift: float = 0.0) -> None:
        self._drift = drift
        kept = spans.exit > spans.watched_from
        self.spans, self._kept, self._found = spans, kept, spans.found[kept]
        self._oldest = float(spans.exit.max(initial=0.0)) or 1.0
        self._entry, self._exit = spans.watched_from[kept] / self._oldest, spans.exit[kept] / self._oldest
        self._sound = np.where(self._found, np.maximum(spans.sound_at[kept] / self._oldest, self._entry), self._exit)
        self._timed = spans.failed[kept] & ~self._found
        self.failures = int(spans.failed[kept].sum())

    @cached_property
    def fit(self) -> Weibull | None:
        """Maximum likelihood; None where there is no maximum."""
        if not self._found.any():
            return fit_weibull(self.spans.watched)
        best = int(self._profile.argmax())
        if not 0 < best < len(_SHAPES) - 1:
            return None
        below, at, above = self._profile[best - 1 : best + 2]
        bend = max(2 * at - below - above, 1e-9)
        shape = math.exp(_LOG_SHAPES[best] + _STEP * (above - below) / (2 * bend))
        law = self.with_shape(shape)
        return law and replace(law, shape_sd=shape * _STEP / math.sqrt(bend))

    def with_shape(self, shape: float) -> Weibull | None:
        """The best scale for this shape. Where nothing failed, half a failure stands in."""
        law = fit_scale(self.spans.watched, shape, self.failures or 0.5)
        if law is None or not self._found.any():
            return law
        rates, _ = self._best_rates(np.array([shape]))
        return replace(law, scale=self._oldest * float(rates[0]) ** (-1 / shape))

    @cached_property
    def plausible(self) -> Weibull | None:
        """The data together with what is usual for parts, so that even one failure, or none, has a spread."""
        if not len(self._exit):
            return None
        log_weights = _PRIOR + (self._corrected if self.failures else 0.0)
        weights = np.exp(log_weights - log_weights.max())
        mean = float(np.average(_LOG_SHAPES, weights=weights))
        sd = math.sqrt(np.average((_LOG_SHAPES - mean) ** 2, weights=weights))
        law = self.with_shape(math.exp(mean))
        return law and replace(law, shape_sd=law.shape * max(sd, _STEP / 4))

    @cached_property
    def p_value(self) -> float:
        """The chance of lives so regular if age did not matter, whether or not the rate rose with the calendar."""
        plain = _one_sided(self._corrected, self.failures)
        if plain > _WORTH_A_SECOND_LOOK:
            return plain
        return max(plain, _one_sided(self._corrected + self._gain_from_drift(), self.failures))

    @cached_property
    def _profile(self) -> np.ndarray:
        timed = int(self._timed.sum())
        log_ages = float(np.log(self._exit[self._timed]).sum())
        return timed * _LOG_SHAPES + (_SHAPES - 1) * log_ages + self._best_rates(_SHAPES)[1]

    @property
    def _corrected(self) -> np.ndarray:
        """A scale fitted to a few lives makes them look alike. That costs up to one failure's worth of evidence."""
        lives = max(self.failures, np.count_nonzero(self.spans.entry[self._kept] == 0))
        return self._profile - _LOG_SHAPES * self.failures / lives

    def _best_rates(self, shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each shape, the best c in H = c × age^shape, and the part of the log-likelihood that c enters."""
        sound = self._sound ** shapes[:, None]
        exposure = np.maximum((sound - self._entry ** shapes[:, None]).sum(axis=1), 1e-300)
        if not self._found.any():
            return self.failures / exposure, -self.failures * np.log(exposure)
        timed = int(self._timed.sum())
        widths = np.maximum(self._exit[self._found] ** shapes[:, None] - sound[:, self._found], 1e-300)
        rates = self.failures / (exposure + widths.sum(axis=1))
        for _ in range(60):  # the score is convex and falling in c, so Newton's method climbs to its root from below
            hazards = np.minimum(rates[:, None] * widths, 300)
            share = hazards / np.expm1(hazards)
            score = timed + share.sum(axis=1) - rates * exposure
            step = score / np.maximum(timed + (share * (share + hazards)).sum(axis=1), 1e-9)
            rates = rates * (1 + np.clip(step, 0, 10))
            if step.max() < 1e-10:
                break
        within = np.log(-np.expm1(-rates[:, None] * widths)).sum(axis=1)
        return rates, timed * np.log(rates) - rates * exposure + within

    def _gain_from_drift(self) -> np.ndarray:
        """Old parts are seen only late in a log, so a plant that fails or logs more each year looks like wear."""
        start, end = self.spans.start[self._kept], self.spans.end[self._kept]
        edges = np.linspace(start.min(), end.max(), _ERAS + 1)
        passed = np.clip((edges - start[:, None]) / np.maximum(end - start, 1e-9)[:, None], 0, 1)
        born = self.spans.entry[self._kept] / self._oldest
        ages = np.maximum(born[:, None] + passed * (self._exit - born)[:, None], self._entry[:, None])
        exposure = np.maximum([np.diff(ages**shape).sum(axis=0) for shape in _SHAPES], 1e-300)
        eras = np.clip(np.searchsorted(edges, end[self.spans.failed[self._kept]]) - 1, 0, _ERAS - 1)
        drifts = _DRIFTS + min(self._drift * (edges[-1] - edges[0]), _DRIFTS[-1])
        tilted = exposure @ np.exp(np.outer(np.arange(_ERAS) / _ERAS, drifts))
        gains = drifts * eras.sum() / _ERAS - self.failures * np.log(tilted / exposure.sum(axis=1, keepdims=True))
        return (gains - 0.5 * (_DRIFTS / _DRIFT_SD) ** 2).max(axis=1)


def _one_sided(profile: np.ndarray, failures: int) -> float:
    best = int(profile.argmax())
    root = math.copysign(math.sqrt(2 * (profile[best] - profile[_AT_ONE])), best - _AT_ONE)
    return math.erfc(root / (1 + _SMALL_SAMPLE / max(failures, 1)) / math.sqrt(2)) / 2


def discoveries(p_values: ArrayLike, rate: float) -> np.ndarray:
    """Which to claim, so that on average at most `rate` of the claims are false.

    Benjamini and Hochberg's rule, applied again with the first claims taken off the count of tests.
    """
    values = np.asarray(p_values, float)
    ordered, ranks = np.sort(values), np.arange(1, len(values) + 1)

    def claims(tests: int) -> int:
        return int(ranks[ordered * tests <= rate * ranks].max(initial=0))

    first = claims(len(values))
    count = claims(len(values) - first) if first < len(values) else first
    return values <= min(ordered[count - 1], rate) if count else np.zeros(len(values), bool)
