"""What was to be expected of days that have passed, by a forecast that had not seen them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from algorithms.forecast.back_test import SHORTEST_PAST, Spread
from domain.forecast.outlook import Forecast
from domain.forecast.record import month_start, months_between
from domain.life.log import hours_of


@dataclass(frozen=True, eq=False)
class Foreseen:
    failures: np.ndarray  # by asset of the forecast; 0 for those that were not asked for
    newcomers: float
    spread: Spread

    @property
    def total(self) -> float:
        return float(self.failures.sum()) + self.newcomers


def foreseen(forecast: Forecast, first: date, end: date, assets: Sequence[str] = ()) -> Foreseen | None:
    """From `first` up to `end`, as forecast before the first of those months. None with too short a past.

    The forecast must be for at least as many months.
    """
    past, test = forecast.past, forecast.back_test
    if past is None or test is None:
        return None
    cut = min(months_between(past.first_month, first), past.record.months - (past.record.watched[-1] < 1))
    if cut < SHORTEST_PAST:
        return None
    prediction, ahead = test.forecaster.predict(cut), months_between(past.first_month, end) - cut + 1
    edges = np.array([hours_of(month_start(past.first_month, cut + later)) for later in range(ahead + 1)])
    shares = np.diff(np.clip(edges, hours_of(first), hours_of(end))) / np.diff(edges)
    months = float(shares @ test.forecaster.season(cut, ahead))
    chosen = np.isin(forecast.assets, assets) if assets else np.ones(len(forecast.assets), bool)
    quiet = ~past.record.counts[:, :cut].any(axis=1)
    failures = prediction.rates * months * chosen
    newcomers = prediction.newcomers * months * (chosen[quiet].mean() if quiet.any() else chosen.mean())
    spread = test.spread(cut, max(1, round(float(shares.sum()))), float(failures.sum() + newcomers))
    return Foreseen(failures, float(newcomers), spread)
