"""The schedule's settings: its horizon, its limits, outsourcing and the search."""

from typing import Any

from domain.core.columns import LONG_TIME, MONEY, Kind, Setting
from domain.life.prices import PRICE_SETTINGS

MONTH_H = 730.0


def _setting(name: str, label: str, kind: Kind = Kind.NUMBER, unit: str = "", **more: Any) -> Setting:
    if kind in (Kind.NUMBER, Kind.INTEGER):
        more.setdefault("minimum", 0)
    return Setting(name, label, kind, unit, scope="schedule", **more)


PERIODS = _setting("periods", "Periods", Kind.INTEGER, minimum=1, maximum=1000, default=12)
PERIOD_HOURS = _setting(
    "period_hours",
    "Period length",
    unit=LONG_TIME,
    minimum=0.01,
    default=MONTH_H,
    help="Such as 1 week or 3 months. Multiples of 730 h follow the calendar's months.",
)
INSPECT_EVERY = _setting(
    "inspect_every",
    "Inspect every",
    Kind.INTEGER,
    "periods",
    default=1,
    help="0 for never. An asset's own value in the asset list wins.",
)
CLOSED_PERIODS = _setting(
    "closed_periods",
    "Periods closed to work",
    Kind.TEXT,
    help="Period numbers, such as 7, 8 or 7-9. To close dates instead, use the limits by date.",
)
HORIZON_SETTINGS = (PERIODS, PERIOD_HOURS, INSPECT_EVERY, CLOSED_PERIODS)

PERIOD_LIMIT_SETTINGS = (
    _setting("max_repairs", "Most repairs", Kind.INTEGER, help="In each period."),
    _setting("max_replacements", "Most replacements", Kind.INTEGER, help="In each period."),
    _setting("max_inspections", "Most inspections", Kind.INTEGER, help="In each period."),
    _setting("max_crew_hours", "Most crew hours", unit="h", help="Planned work in each period, tasks included."),
    _setting(
        "min_reliability",
        "Least reliability",
        maximum=1,
        percent=True,
        help="The chance that no failure stops the plant within a period.",
    ),
    _setting(
        "min_availability",
        "Least availability",
        maximum=1,
        percent=True,
        help="The share of a period in which no asset is down.",
    ),
    _setting("max_risk", "Most plant risk", help="Chance of failure × severity × detection, summed over the assets."),
    _setting("max_asset_risk", "Most risk of one asset", help="Its chance of failure × severity × detection."),
)
BUDGET = _setting(
    "budget", "Budget", unit=MONEY, help="For all planned jobs, tasks and bought-in work. Failures do not count."
)
LIMITS = {setting.name: setting for setting in (*PERIOD_LIMIT_SETTINGS, BUDGET)}

_EXTRA = "What each one above the limit costs on top of its usual price. If empty, none is bought in."
OUTSOURCING_SETTINGS = (  # in the order of Outsourcing's fields
    _setting("outsource_inspection", "Extra per inspection", unit=MONEY, help=_EXTRA),
    _setting("outsource_repair", "Extra per repair", unit=MONEY, help=_EXTRA),
    _setting("outsource_replacement", "Extra per replacement", unit=MONEY, help=_EXTRA),
    _setting("outsource_crew_hour", "Extra per crew hour", unit=MONEY, help=_EXTRA),
)

SOLVER = _setting(
    "solver",
    "Search",
    Kind.TEXT,
    choices=("exact", "ga", "nsga2"),
    choice_labels=("Best, with proof", "Genetic (GA)", "Genetic trade-off (NSGA-II)"),
    default="exact",
)
TIME_LIMIT = _setting(
    "time_limit_s",
    "Time limit",
    unit="s",
    minimum=None,
    above=0,
    help="For the whole run. Then the best plan so far is kept.",
)
SEED = _setting("seed", "Random seed", Kind.INTEGER, maximum=2**32 - 1, default=0)
GENERATIONS = _setting(
    "generations", "Generations", Kind.INTEGER, minimum=1, help="For the genetic searches. If empty, by plant size."
)
CONFIRM_LIMITS = _setting(
    "confirm_limits",
    "Confirm what limits cost",
    Kind.BOOLEAN,
    default=False,
    help="Solve again with each binding limit eased. It takes several times as long.",
)
TRADE_OFF = _setting(
    "trade_off",
    "Also trade cost against",
    Kind.TEXT,
    choices=("reliability", "availability", "risk"),
    choice_labels=("Reliability", "Availability", "Risk"),
    help="Trace the front of plans with every run of the exact search.",
)
SIMULATIONS = _setting(
    "simulations",
    "Simulated futures",
    Kind.INTEGER,
    maximum=100_000,
    help="For “How sure is it?”. 2,000 if empty; 0 for none.",
)
SEARCH_SETTINGS = (SOLVER, TIME_LIMIT, SEED, GENERATIONS, CONFIRM_LIMITS, TRADE_OFF, SIMULATIONS)

PROBLEM_SETTINGS = (*HORIZON_SETTINGS, *LIMITS.values(), *OUTSOURCING_SETTINGS, *PRICE_SETTINGS)
