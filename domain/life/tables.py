"""The tables of the analyses `life` and `parts`."""

from dataclasses import replace
from datetime import date

from domain.core.columns import LONG_TIME, MONEY, Column, Kind
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec
from domain.life.fitting.pooled import Pattern


class Fit(Row):
    id: Cell[str] = cell("Failure mode")
    asset: Cell[str] = cell("Asset", refers_to="assets", width=18)
    component: Cell[str] = cell("Component")
    model: Cell[str] = cell("Model", width=22)
    failures: Cell[int] = cell("Failures")
    shape: Cell[float] = cell(
        "Fitted shape", help="As fitted, proven or not; the planned one where nothing could be fitted."
    )
    scale_h: Cell[float] = cell("Fitted scale", LONG_TIME)
    shape_low: Cell[float] = cell("Shape from")
    shape_high: Cell[float] = cell("Shape to")
    scale_low_h: Cell[float] = cell("Scale from", LONG_TIME)
    scale_high_h: Cell[float] = cell("Scale to", LONG_TIME)
    pattern: Cell[str] = cell("Pattern", width=14)
    plan_shape: Cell[float] = cell("Planned shape")
    plan_scale_h: Cell[float] = cell("Planned scale", LONG_TIME)
    age_h: Cell[float] = cell("Age at plan start", LONG_TIME)
    watched_h: Cell[float] = cell("Watched", LONG_TIME)
    mtbf_h: Cell[float] = cell("MTBF", LONG_TIME, help="Hours watched per failure.")
    mtbf_now_h: Cell[float] = cell(
        "MTBF now", LONG_TIME, help="One over the planned failure rate at its age when the plan starts."
    )
    mttr_h: Cell[float] = cell("MTTR", "h", help="The mean duration of its logged failures.")
    mttf_h: Cell[float] = cell("Mean life", LONG_TIME, help="From new to the first failure, by the fitted curve.")
    b10_h: Cell[float] = cell("B10 life", LONG_TIME, help="The age by which 10 % have failed, by the fitted curve.")
    downtime_h: Cell[float] = cell("Downtime", "h")
    cost: Cell[float] = cell("Cost of failures", MONEY)
    laplace: Cell[float] = cell(
        "Trend score", help="Laplace's test: above 1.96 failures come faster, below -1.96 slower."
    )
    laplace_p: Cell[float] = cell("Trend p-value")


def _fits(name: str, title: str, *naming: Column, help: str = "") -> TableSpec[Fit]:
    return replace(TableSpec.of(Fit, name, title, help=help), columns=(*naming, *Fit.COLUMNS[3:]))


FITS = _fits("fits", "Life fits", Fit.asset, help="Store the assets' fits under Parts ▸ All fits.")
COMPONENT_FITS = _fits("component_fits", "Component fits", Fit.asset, Fit.component)
MODE_FITS = _fits("mode_fits", "Failure mode fits", Fit.id, Fit.asset)


class Distribution(Row):
    asset: Cell[str] = like(Fit.asset)
    distribution: Cell[str] = cell(
        "Distribution",
        choices=("weibull", "exponential", "lognormal"),
        choice_labels=("Weibull", "Exponential", "Lognormal"),
    )
    shape: Cell[float] = cell("Shape", help="For the lognormal, the standard deviation of the log of life.")
    scale_h: Cell[float] = cell("Scale", LONG_TIME, help="For the lognormal, the median life.")
    mttf_h: Cell[float] = cell("Mean life", LONG_TIME)
    b10_h: Cell[float] = cell("B10 life", LONG_TIME)
    log_likelihood: Cell[float] = cell("Log-likelihood")
    aicc: Cell[float] = cell("AICc", help="Lower is better. A difference under 2 means little.")
    aicc_gap: Cell[float] = cell("Behind the best")


DISTRIBUTIONS = TableSpec.of(Distribution, "distributions", "Distributions")


class ParetoStep(Row):
    asset: Cell[str] = like(Fit.asset)
    downtime_h: Cell[float] = cell("Downtime", "h")
    running_share: Cell[float] = cell("Running share", percent=True)


PARETO = TableSpec.of(ParetoStep, "pareto", "Downtime Pareto")

SUMMARY = (
    Column("assets", "Assets", Kind.INTEGER),
    Column("failures", "Failures", Kind.INTEGER),
    Column("wearing_out", "Assets that wear out", Kind.INTEGER),
    Column("downtime_h", "Downtime from failures", Kind.NUMBER, "h"),
    Column("cost", "Cost of failures", Kind.NUMBER, MONEY),
    Column("log_start", "Log starts", Kind.DATE),
    Column("log_end", "Log ends", Kind.DATE),
    Column("plan_start", "Plan starts", Kind.DATE),
)


class PartFigures(Row):
    asset_type: Cell[str] = cell("Asset type", width=14)
    component: Cell[str] = cell("Part", width=18)
    failures: Cell[int] = cell("Failures", help="A second visit within days is not counted again.")
    downtime_h: Cell[float] = cell("Downtime", "h", decimals=1)
    cost: Cell[float] = cell("Cost", MONEY, decimals=0, help="Of its failures, as logged.")
    lost_production: Cell[float] = cell(
        "Lost production", MONEY, decimals=0, help="Its downtime at the assets' stop cost."
    )
    pattern: Cell[str] = cell(
        "Pattern",
        choices=tuple(map(str, Pattern)),
        choice_labels=("Wears out", "Random", "Fails again early", "Not clear yet", "Many positions", "No failures"),
        width=15,
    )
    wears: Cell[bool] = cell("Wears", help="Proven, allowing for how many parts were tried; or entered.")
    shape: Cell[float] = like(Fit.shape)
    scale_h: Cell[float] = like(Fit.scale_h)
    shape_low: Cell[float] = like(Fit.shape_low)
    shape_high: Cell[float] = like(Fit.shape_high)
    plan_shape: Cell[float] = like(Fit.plan_shape)
    plan_scale_h: Cell[float] = like(Fit.plan_scale_h)
    mean_life_h: Cell[float] = cell("Mean life", LONG_TIME, help="Of one position, as planned.")
    scale_usage: Cell[float] = cell("Scale in usage", help="The planned scale, where age is counted by a meter.")
    usage_unit: Cell[str] = cell("Usage unit")
    lives: Cell[int] = cell("Failed at a known age")
    p_value: Cell[float] = cell("Wear p-value", help="The chance of lives so regular if age did not matter.")
    rework: Cell[int] = cell("Rework", help="Further visits within days of a failure.")
    renewals: Cell[int] = cell("Past planned renewals")
    positions: Cell[str] = cell("Positions", width=24)
    repair_factor: Cell[float] = cell("Age left by a repair", help="Fitted: 0 is as good as new, 1 is no gain.")


PARTS = TableSpec.of(PartFigures, "parts", "Part lives", help="Keep the parts' figures from the Parts screen.")


class PartAge(Row):
    asset: Cell[str] = like(Fit.asset, width=12)
    component: Cell[str] = like(PartFigures.component)
    failures: Cell[int] = cell("Failures")
    expected: Cell[float] = cell("At its fellows' rate", decimals=1, help="The failures that it would have had.")
    differs: Cell[str] = cell("Differs", choices=("more", "fewer"), choice_labels=("Fails more", "Fails less"))
    last_renewal: Cell[date] = cell("Last renewed", help="Of several positions, the one that has been in longest.")
    age_h: Cell[float] = like(Fit.age_h, label="Age", help="At the start of the plan. With no renewal, at least this.")


PART_AGES = TableSpec.of(PartAge, "part_ages", "Parts by asset")

PARTS_SUMMARY = (
    Column("failures", "Failures, part by part", Kind.INTEGER),
    Column("named_share", "With a part named", Kind.NUMBER, percent=True, decimals=0),
    Column("parts", "Parts that failed", Kind.INTEGER),
    Column("wearing", "Parts that wear", Kind.INTEGER),
    Column("downtime_h", "Their downtime", Kind.NUMBER, "h", decimals=0),
    Column("cost", "Their logged cost", Kind.NUMBER, MONEY),
    Column("rework", "Rework visits", Kind.INTEGER),
)
