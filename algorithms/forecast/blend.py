"""The forecast: a blend of the candidate rates, each weighted by how well it would have done on the months before."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from algorithms.forecast.rates import HALF_LIVES, PULLS, Record, candidate_rates, newcomers, seasons

_TRIAL_MONTHS = 36
_LONGEST_TRIAL = 12
_SHARPNESS = 3.0
# Before any trial: a year's memory and a moderate pull are likelier than the extremes.
_PRIOR = np.outer([0.3, 0.7, 1, 1, 1, 0.8, 0.6], [0.6, 1, 1, 1, 0.8, 0.4]).ravel()


@dataclass(frozen=True)
class Prediction:
    rates: np.ndarray  # [asset]: failures in an average month
    newcomers: float  # the same, of all assets that have not failed yet
    season: np.ndarray  # [month ahead]
    half_life: float  # the blend's, in months
    pull: float

    def total(self, months: int) -> float:
        return float((self.rates.sum() + self.newcomers) * self.season[:months].sum())


class Forecaster:
    """Forecasts `ahead` months from any cut, with nothing from the cut onward."""

    def __init__(self, record: Record, ahead: int) -> None:
        self.record, self.ahead = record, ahead
        self._candidates = cache(self._candidates_at)
        self._misfits = cache(self._misfits_at)
        self.predict = cache(self._predict)

    def _predict(self, cut: int) -> Prediction:
        rates, season = self._candidates(cut)
        weights = self._weights(cut)
        grid = weights.reshape(len(HALF_LIVES), len(PULLS))
        half_life = float(np.exp(grid.sum(axis=1) @ np.log(HALF_LIVES)))
        pull = float(np.expm1(grid.sum(axis=0) @ np.log1p(PULLS)))
        return Prediction(weights @ rates, newcomers(self.record, cut), season, half_life, pull)

    def season(self, cut: int, months: int) -> np.ndarray:
        return seasons(self.record, cut, months)[cut : cut + months]

    def _candidates_at(self, cut: int) -> tuple[np.ndarray, np.ndarray]:
        season = seasons(self.record, cut, self.ahead)
        rates = candidate_rates(self.record, cut, season[: self.record.months])
        return rates.reshape(len(_PRIOR), -1), season[cut : cut + self.ahead]

    def _misfits_at(self, cut: int) -> np.ndarray:
        """[candidate, months ahead - 1]: the squared error of the mean monthly rate, over the assets known by then."""
        rates, season = self._candidates(cut)
        coming = self.record.counts[:, cut : cut + min(self.ahead, _LONGEST_TRIAL)]
        months = np.cumsum(self.record.watched[cut:][: coming.shape[1]] * season[: coming.shape[1]])
        seen = np.cumsum(coming, axis=1) / months * self.record.counts[:, :cut].any(axis=1, keepdims=True)
        return (rates**2).sum(axis=1)[:, None] - 2 * rates @ seen + (seen**2).sum(axis=0)

    def _weights(self, cut: int) -> np.ndarray:
        trials, longest = range(max(2, cut - _TRIAL_MONTHS), cut), min(self.ahead, _LONGEST_TRIAL)
        misfit, months = np.zeros(len(_PRIOR)), 0.0
        for trial in trials:
            length = min(longest, cut - trial)
            misfit += self._misfits(trial)[:, length - 1] * length**2
            months += length**2 / longest
        # A memory much shorter than the forecast follows what will have passed by then.
        prior = _PRIOR * np.repeat(np.minimum(1, 2 * HALF_LIVES / longest) ** 2, len(PULLS))
        if not months or misfit.min() <= 1e-12:
            return prior / prior.sum()
        # Overlapping trials repeat each other, and the largest assets carry most of a squared error.
        recent = self.record.counts[:, trials.start : cut].sum(axis=1)
        assets = recent.sum() ** 2 / max(recent @ recent, 1e-12)
        evidence = _SHARPNESS * np.sqrt(max(assets, 1.0) * months / longest**2)
        weights = prior * (misfit.min() / misfit) ** evidence
        return weights / weights.sum()
