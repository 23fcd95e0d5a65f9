"""The tables of the life analysis."""

from domain.core.columns import LONG_TIME, MONEY, Column, Kind
from domain.core.table import TableSpec


def _number(name: str, label: str, unit: str = "", help: str = "") -> Column:
    return Column(name, label, Kind.NUMBER, unit, help=help)


_ASSET = Column("asset", "Asset", refers_to="assets", width=18)
_FIT_COLUMNS = (
    Column("model", "Model", width=22),
    Column("failures", "Failures", Kind.INTEGER),
    _number("shape", "Fitted shape", help="As fitted, proven or not; the planned one where nothing could be fitted."),
    _number("scale_h", "Fitted scale", LONG_TIME),
    _number("shape_low", "Shape from"),
    _number("shape_high", "Shape to"),
    _number("scale_low_h", "Scale from", LONG_TIME),
    _number("scale_high_h", "Scale to", LONG_TIME),
    Column("pattern", "Pattern", width=14),
    _number("plan_shape", "Planned shape"),
    _number("plan_scale_h", "Planned scale", LONG_TIME),
    _number("age_h", "Age at plan start", LONG_TIME),
    _number("watched_h", "Watched", LONG_TIME),
    _number("mtbf_h", "MTBF", LONG_TIME, "Hours watched per failure."),
    _number("mtbf_now_h", "MTBF now", LONG_TIME, "One over the planned failure rate at its age when the plan starts."),
    _number("mttr_h", "MTTR", "h", "The mean duration of its logged failures."),
    _number("mttf_h", "Mean life", LONG_TIME, "From new to the first failure, by the fitted curve."),
    _number("b10_h", "B10 life", LONG_TIME, "The age by which 10 % have failed, by the fitted curve."),
    _number("downtime_h", "Downtime", "h"),
    _number("cost", "Cost of failures", MONEY),
    _number("laplace", "Trend score", help="Laplace's test: above 1.96 failures come faster, below -1.96 slower."),
    _number("laplace_p", "Trend p-value"),
)

FITS = TableSpec("fits", "Life fits", (_ASSET, *_FIT_COLUMNS), help="Run the life models in the Reliability panel.")
COMPONENT_FITS = TableSpec(
    "component_fits", "Component fits", (_ASSET, Column("component", "Component"), *_FIT_COLUMNS)
)
MODE_FITS = TableSpec("mode_fits", "Failure mode fits", (Column("id", "Failure mode"), _ASSET, *_FIT_COLUMNS))
DISTRIBUTIONS = TableSpec(
    "distributions",
    "Distributions",
    (
        _ASSET,
        Column(
            "distribution",
            "Distribution",
            choices=("weibull", "exponential", "lognormal"),
            choice_labels=("Weibull", "Exponential", "Lognormal"),
        ),
        _number("shape", "Shape", help="For the lognormal, the standard deviation of the log of life."),
        _number("scale_h", "Scale", LONG_TIME, "For the lognormal, the median life."),
        _number("mttf_h", "Mean life", LONG_TIME),
        _number("b10_h", "B10 life", LONG_TIME),
        _number("log_likelihood", "Log-likelihood"),
        _number("aicc", "AICc", help="Lower is better. A difference under 2 means little."),
        _number("aicc_gap", "Behind the best"),
    ),
)
PARETO = TableSpec(
    "pareto",
    "Downtime Pareto",
    (
        _ASSET,
        _number("downtime_h", "Downtime", "h"),
        Column("running_share", "Running share", Kind.NUMBER, percent=True),
    ),
)

SUMMARY = (
    Column("assets", "Assets", Kind.INTEGER),
    Column("failures", "Failures", Kind.INTEGER),
    Column("wearing_out", "Assets that wear out", Kind.INTEGER),
    _number("downtime_h", "Downtime from failures", "h"),
    _number("cost", "Cost of failures", MONEY),
    Column("log_start", "Log starts", Kind.DATE),
    Column("log_end", "Log ends", Kind.DATE),
    Column("plan_start", "Plan starts", Kind.DATE),
)
