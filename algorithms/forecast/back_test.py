"""Hiding the end of the log, forecasting it, and setting the band by the errors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from algorithms.forecast.blend import Forecaster

SHORTEST_PAST = 6  # months, for a trial that is shown
_BAND_TRIALS = 48
_USUAL_DRIFT = 0.14  # of the plant's rate over half a year, before the trials say otherwise
_PRIOR_TRIALS = 1.0


@dataclass(frozen=True)
class Spread:
    """The logarithm of the plant's failures over their forecast has Student's distribution."""

    scale: float
    freedom: float

    def factor(self, chance: float) -> float:
        from scipy.special import stdtrit

        return float(np.exp(self.scale * stdtrit(self.freedom, chance)))

    def band(self, expected: float) -> tuple[float, float]:
        """The 10th and 90th percentiles of a count."""
        if expected <= 0:
            return 0.0, 0.0
        low, high = ((expected + 0.5) * self.factor(chance) - 0.5 for chance in (0.1, 0.9))
        return float(max(0, np.floor(low + 0.5))), float(np.ceil(high - 0.5))


@dataclass(frozen=True)
class Trial:
    cut: int
    months: int
    forecast: float
    low: float
    high: float
    as_before: float  # the same as the twelve months before
    actual: float
    error: float  # root mean square over the assets
    error_as_before: float


class BackTest:
    def __init__(self, forecaster: Forecaster) -> None:
        self._record, self.forecaster = forecaster.record, forecaster
        self._totals = self._record.counts.sum(axis=0)

    def spread(self, cut: int, months: int, expected: float) -> Spread:
        """Of a forecast of `months` from `cut`, by the errors of those that were over by then."""
        lumps = self._lumpiness(cut)
        drift, weight = _USUAL_DRIFT**2 * (months / 6) ** 0.5 * _PRIOR_TRIALS, _PRIOR_TRIALS
        for trial in range(max(3, cut - _BAND_TRIALS), cut):
            length = min(months, cut - trial)
            forecast = self._expected(trial, length)
            miss = np.log((self._totals[trial : trial + length].sum() + 0.5) / (forecast + 0.5))
            share = length / months**2 * 0.5 ** ((cut - trial) / 24)
            drift += share * (miss**2 - lumps / (forecast + 1)) * (months / length) ** 0.5
            weight += share
        least = lumps / (self._totals[max(0, cut - 24) : cut].sum() + 1)  # the rate itself is an estimate
        return Spread(float(np.sqrt(max(drift / weight, least) + lumps / (expected + 1))), weight + 8)

    def trials(self, months: int, most: int = 8) -> list[Trial]:
        """From cuts spread over the later half of the log. A short log gets shorter trials."""
        whole = self._record.months - (self._record.watched[-1] < 1)
        months = min(months, (whole - SHORTEST_PAST + 1) // 2)
        if months < 1:
            return []
        last = whole - months
        cuts = np.linspace(min(last, max(SHORTEST_PAST, last // 2)), last, most).astype(int)
        return [self._trial(cut, months) for cut in np.unique(cuts).tolist() if self._totals[:cut].any()]

    def _trial(self, cut: int, months: int) -> Trial:
        record, prediction = self._record, self.forecaster.predict(cut)
        known, actual = record.counts[:, :cut].any(axis=1), record.counts[:, cut : cut + months].sum(axis=1)
        year = slice(max(0, cut - 12), cut)
        as_before = record.counts[:, year].sum(axis=1) / record.watched[year].sum() * months
        total = prediction.total(months)

        def error(forecast: np.ndarray) -> float:
            return float(np.sqrt(np.mean((forecast - actual)[known] ** 2)))

        low, high = self.spread(cut, months, total).band(total)
        ours = prediction.rates * prediction.season[:months].sum()
        return Trial(
            cut, months, total, low, high, float(as_before.sum()), float(actual.sum()), error(ours), error(as_before)
        )

    def _expected(self, cut: int, months: int) -> float:
        prediction = self.forecaster.predict(cut)
        watched = self._record.watched[cut : cut + months]
        return float((prediction.rates.sum() + prediction.newcomers) * prediction.season[:months] @ watched)

    def _lumpiness(self, cut: int) -> float:
        """A month's variance over its mean: 1 where failures come one by one. Steps between months leave out drift."""
        whole = self._totals[:cut][self._record.watched[:cut] >= 1][-36:]
        steps = np.diff(whole) ** 2 / np.maximum(whole[1:] + whole[:-1], 1)
        return max(1.0, float((steps.sum() + 3) / (len(steps) + 2)))


def error_ratio(trials: Sequence[Trial]) -> float | None:
    """Below 1 where the forecast beats “the same as last year”."""
    plain = sum(trial.error_as_before for trial in trials)
    return sum(trial.error for trial in trials) / plain if plain else None
