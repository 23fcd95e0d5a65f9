"""The analysis `forecast`: failures, downtime and cost by asset, part and month."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

import numpy as np

from algorithms.forecast.back_test import error_ratio
from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.columns import MONEY, Column, Kind, Setting
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec
from domain.forecast.outlook import Forecast, forecast_of
from domain.forecast.record import month_start
from domain.forecast.words import assumptions, findings
from domain.life.log import plan_start
from domain.life.prices import asset_prices, part_prices
from domain.plant.register import asset_types
from domain.text.translation import tr
from domain.text.wording import name_some

MONTHS = Setting("months", "Months ahead", Kind.INTEGER, minimum=1, maximum=120, scope="forecast", default=12)


class AssetForecast(Row):
    asset: Cell[str] = cell("Asset", width=18, help="Empty for the assets that have not failed yet.")
    failures: Cell[float] = cell("Failures", decimals=1)
    downtime_h: Cell[float] = cell("Downtime", "h", decimals=0)
    cost: Cell[float] = cell("Cost of failures", MONEY, decimals=0)
    last_year: Cell[int] = cell("Failures in the last 12 months")
    basis: Cell[str] = cell(
        "Goes by",
        choices=("estimated", "entered", "fitted", "assumed"),
        choice_labels=("The logbook", "Its entered life", "Its fitted life", "An assumed rate"),
    )


class PartForecast(Row):
    asset_type: Cell[str] = cell("Asset type", width=16)
    component: Cell[str] = cell("Part", width=20, help="Empty for the failures that name no part.")
    failures: Cell[float] = cell("Failures", decimals=1)
    downtime_h: Cell[float] = cell("Downtime", "h", decimals=0)
    cost: Cell[float] = cell("Cost of failures", MONEY, decimals=0)


class MonthForecast(Row):
    month: Cell[date] = cell("Month from")
    failures: Cell[float] = cell("Failures", decimals=1)
    failures_p10: Cell[float] = cell("At least", decimals=0, help="Nine times in ten.")
    failures_p90: Cell[float] = cell("At most", decimals=0, help="Nine times in ten.")
    downtime_h: Cell[float] = cell("Downtime", "h", decimals=0)
    cost: Cell[float] = cell("Cost of failures", MONEY, decimals=0)


class BackTestRow(Row):
    hidden_from: Cell[date] = cell("Log hidden from")
    months: Cell[int] = cell("Months")
    failures: Cell[float] = cell("Forecast", decimals=0)
    failures_p10: Cell[float] = cell("At least", decimals=0)
    failures_p90: Cell[float] = cell("At most", decimals=0)
    as_before: Cell[float] = cell("The same as last year", decimals=0)
    actual: Cell[int] = cell("What happened")


BY_ASSET = TableSpec.of(AssetForecast, "forecast", "Forecast")
BY_PART = TableSpec.of(PartForecast, "forecast_parts", "Forecast by part")
BY_MONTH = TableSpec.of(MonthForecast, "forecast_months", "Forecast by month")
BACK_TEST = TableSpec.of(BackTestRow, "back_test", "Back-test")
SUMMARY = (
    Column("failures", "Failures", Kind.NUMBER, decimals=0),
    Column("failures_p10", "At least, 9 times in 10", Kind.NUMBER, decimals=0),
    Column("failures_p90", "At most, 9 times in 10", Kind.NUMBER, decimals=0),
    Column("downtime_h", "Downtime", Kind.NUMBER, "h", decimals=0),
    Column("cost", "Cost of failures", Kind.NUMBER, MONEY, decimals=0),
    Column("start", "From", Kind.DATE),
    Column("error_ratio", "Error against “the same as last year”", Kind.NUMBER, decimals=2),
)


@dataclass(frozen=True)
class Losses:
    """What one failure of each of a forecast's assets costs, and then of an asset that has not failed yet."""

    hours: np.ndarray
    money: np.ndarray
    guessed_hours: list[str]
    guessed_money: list[str]


def losses(project: Project, forecast: Forecast) -> Losses:
    prices, weights = asset_prices(project), forecast.failures.sum(axis=1) + 1e-12
    hours, money = (
        [prices[name].failure_h for name in forecast.assets],
        [prices[name].failure_cost for name in forecast.assets],
    )
    values = (np.array([each.value for each in estimates]) for estimates in (hours, money))
    down, cost = (np.append(each, np.average(each, weights=weights)) for each in values)
    guessed = (
        [name for name, each in zip(forecast.assets, found, strict=True) if each.is_guess] for found in (hours, money)
    )
    return Losses(down, cost, next(guessed), next(guessed))


def _run(project: Project, progress: Progress) -> Result:
    forecast = forecast_of(project, project.setting(MONTHS))
    if not forecast.assets:
        raise InputError(tr("There is nothing to forecast yet. Import a logbook, or enter the assets' lives."))
    progress.check()
    each, failures = losses(project, forecast), np.vstack([forecast.failures, forecast.unlisted])
    hours, money = each.hours @ failures, each.money @ failures
    months = [
        MonthForecast(month=day, failures=count, failures_p10=low, failures_p90=high, downtime_h=down, cost=cost)
        for day, count, (low, high), down, cost in zip(
            forecast.edges[:-1],
            forecast.by_month.tolist(),
            forecast.monthly_bands,
            hours.tolist(),
            money.tolist(),
            strict=True,
        )
    ]
    totals = (float(failures.sum()), *forecast.band, float(hours.sum()), float(money.sum()))
    values = (*totals, plan_start(project), error_ratio(forecast.trials))
    warnings = assumptions(forecast)
    if each.guessed_hours:
        warnings.append(tr("The downtime of a failure is assumed for {names}.", names=name_some(each.guessed_hours)))
    if each.guessed_money:
        warnings.append(tr("The cost of a failure is assumed for {names}.", names=name_some(each.guessed_money)))
    return Result(
        tr("Fading rates, pulled toward like assets, weighted by their own back-test"),
        dict(zip((column.name for column in SUMMARY), values, strict=True)),
        [
            BY_ASSET.holding(_asset_rows(forecast, each)),
            BY_PART.holding(_part_rows(project, forecast, each)),
            BY_MONTH.holding(months),
            BACK_TEST.holding(_back_test_rows(forecast)),
        ],
        warnings,
        findings(forecast),
        forecast,
    )


def _asset_rows(forecast: Forecast, each: Losses) -> list[AssetForecast]:
    totals = [*forecast.failures.sum(axis=1).tolist(), float(forecast.unlisted.sum())]
    rows = [
        AssetForecast(failures=total, downtime_h=total * hours, cost=total * money)
        for total, hours, money in zip(totals, each.hours.tolist(), each.money.tolist(), strict=True)
    ]
    before = (
        forecast.past.record.counts[:, -12:].sum(axis=1).astype(int).tolist() if forecast.past else [None] * len(totals)
    )
    named = [
        rows[at].but(asset=name, last_year=before[at], basis=forecast.bases[at].value)
        for at, name in enumerate(forecast.assets)
    ]
    named.sort(key=lambda row: -(row.failures or 0))
    return [*named, rows[-1]] if totals[-1] else named


def _part_rows(project: Project, forecast: Forecast, each: Losses) -> list[PartForecast]:
    """An asset's downtime and cost are shared among its parts by their own prices, so the tables agree in all."""
    prices, types = part_prices(project), asset_types(project)
    sums: dict[tuple[str, str | None], np.ndarray] = defaultdict(lambda: np.zeros(3))
    usual: dict[tuple[str, str], tuple[float, float, float]] = {}
    for at, asset in enumerate(forecast.assets):
        whole, shares, kind = (1.0, each.hours[at], each.money[at]), forecast.shares[asset], types[asset]
        for part in shares:
            if part and (kind, part) not in usual:
                price = prices.of(asset, part)
                usual[kind, part] = (1.0, price.failure_h.value, price.failure_cost.value)
        weights = np.array([usual[kind, part] if part else whole for part in shares]) * np.array([[*shares.values()]]).T
        weights *= np.array(whole) * forecast.failures[at].sum() / np.maximum(weights.sum(axis=0), 1e-300)
        for part, amounts in zip(shares, weights, strict=True):
            sums[kind, part] += amounts
    return [
        PartForecast(asset_type=kind, component=part, failures=float(count), downtime_h=float(hours), cost=float(money))
        for (kind, part), (count, hours, money) in sorted(sums.items(), key=lambda found: -found[1][2])
        if count >= 0.005
    ]


def _back_test_rows(forecast: Forecast) -> list[BackTestRow]:
    if forecast.past is None:
        return []
    return [
        BackTestRow(
            hidden_from=month_start(forecast.past.first_month, trial.cut),
            months=trial.months,
            failures=trial.forecast,
            failures_p10=trial.low,
            failures_p90=trial.high,
            as_before=trial.as_before,
            actual=round(trial.actual),
        )
        for trial in forecast.trials
    ]


FORECAST = Analysis("forecast", "Forecast", _run, settings=(MONTHS,), summary=SUMMARY, stores=(BY_ASSET, BY_MONTH))
