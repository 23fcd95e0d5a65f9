"""The forecast after the months that it follows from, and its back-test."""

from datetime import timedelta

import numpy as np

from domain.forecast.outlook import Forecast
from domain.forecast.record import month_start
from domain.reports.charts import Axis, Chart, Series, Style
from domain.text.translation import tr

_MONTHS_BEFORE = 24
_HALF_MONTH = timedelta(days=14)
_MONTH = "%Y-%m"


def level_band(low: np.ndarray, high: np.ndarray, name: str, look: int, first: int = 0) -> Series:
    """Level across each month, so that a bar is read against its own."""
    across = (first + np.arange(len(low))[:, None] + [-0.5, 0.5]).ravel()
    return Series(Style.BAND, across, np.repeat(high, 2), name, y2=np.repeat(low, 2), look=look)


def forecast_chart(forecast: Forecast) -> Chart:
    names, series, past = [], [], forecast.past
    if past:
        shown = range(max(0, past.record.months - _MONTHS_BEFORE), past.record.months)
        names = [month_start(past.first_month, month).strftime(_MONTH) for month in shown]
        series.append(
            Series(Style.BARS, np.arange(len(shown)), past.record.counts[:, shown].sum(axis=0), tr("Logged"), look=0)
        )
    coming, (low, high) = len(names) + np.arange(forecast.months), np.array(forecast.monthly_bands).T
    series += [
        level_band(low, high, tr("Four times in five"), 1, len(names)),
        Series(Style.LINE, coming, forecast.by_month, tr("Forecast"), look=1),
    ]
    names += [(day + _HALF_MONTH).strftime(_MONTH) for day in forecast.edges[:-1]]
    return Chart(tr("Failures by month"), Axis(categories=names), Axis(tr("Failures a month"), minimum=0), series)


def back_test_chart(forecast: Forecast) -> Chart | None:
    trials, past = forecast.trials, forecast.past
    if not trials or past is None:
        return None
    at = np.arange(len(trials))
    band = Series(
        Style.BARS, at, [t.high for t in trials], tr("Forecast's 80 % band"), y2=[t.low for t in trials], look=1
    )
    return Chart(
        tr("Would it have been right?"),
        Axis(tr("Log hidden from"), categories=[month_start(past.first_month, t.cut).strftime(_MONTH) for t in trials]),
        Axis(tr("Failures in {months} months", months=trials[0].months), minimum=0),
        [
            band,
            Series(Style.POINTS, at, [t.actual for t in trials], tr("What happened"), look=0),
            Series(Style.POINTS, at, [t.as_before for t in trials], tr("The same as last year"), look=2),
        ],
    )
