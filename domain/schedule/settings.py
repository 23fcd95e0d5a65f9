"""The schedule's settings: its horizon, its limits, outsourcing and the search."""

from typing import Any

from domain.core.columns import LONG_TIME, MONEY, Kind, Setting
from domain.core.settings import HOURS_IN
from domain.life.prices import PRICE_SETTINGS

WEEK_H, MONTH_H = HOURS_IN["weeks"], HOURS_IN["months"]
_MOST_JOBS, _MOST_HOURS, _MOST_MONEY = 1_000_000, 10_000_000, 1e15


def _setting(name: str, label: str, kind: Kind = Kind.NUMBER, unit: str = "", **more: Any) -> Setting:
    if kind in (Kind.NUMBER, Kind.INTEGER):
        more.setdefault("minimum", 0)
        more.setdefault(
            "maximum", _MOST_JOBS if kind is Kind.INTEGER else _MOST_MONEY if unit == MONEY else _MOST_HOURS
        )
    return Setting(name, label, kind, unit, scope="schedule", **more)


PERIODS = _setting(
    "periods",
    "Periods",
    Kind.INTEGER,
    minimum=1,
    maximum=1000,
    help="If empty, 52 weeks, or 12 of any other length.",
    if_empty="52 weeks, or 12 months",
)
PERIOD_HOURS = _setting(
    "period_hours",
    "Period length",
    unit=LONG_TIME,
    minimum=0.01,
    default=WEEK_H,
    help="Such as 1 week or 3 months. Multiples of 730 h follow the calendar's months.",
)
PROGRAMME = _setting(
    "programme",
    "Tasks to plan",
    Kind.TEXT,
    choices=("today", "proposed", "none"),
    choice_labels=("Today's programme", "The proposed programme", "None: whole assets only"),
    help="If empty, the project's tasks, or where it has none the programme that the audit proposes."
    " Without a carry-over, none is proposed.",
    if_empty="Today's, else the proposed",
)
CARRY_OVER = _setting(
    "carry_over",
    "Count what follows the plan",
    Kind.BOOLEAN,
    default=True,
    help="Without it, a plan lets the plant run down toward its end.",
)
FROZEN_WEEKS = _setting(
    "frozen_weeks",
    "Weeks frozen",
    Kind.INTEGER,
    maximum=520,
    default=2,
    help="When you plan again, the jobs of these first weeks stay where they are.",
)
KEEP_PLAN = _setting(
    "keep_plan",
    "Move jobs only for a real gain",
    Kind.BOOLEAN,
    default=True,
    help="Without it, planning again starts from nothing, and no week is frozen.",
)
ASSET_TRADE = _setting(
    "asset_trade",
    "Trade for whole assets",
    Kind.TEXT,
    help="Who inspects, repairs and replaces whole assets. If empty, the trade with the most hours.",
    if_empty="The largest",
)
INSPECT_EVERY = _setting(
    "inspect_every",
    "Inspect every",
    Kind.INTEGER,
    "periods",
    help="0 for never. If empty, only assets with an entered inspection price are inspected."
    " An asset's own value wins.",
)
CLOSED_PERIODS = _setting(
    "closed_periods",
    "Periods closed to work",
    Kind.TEXT,
    help="Period numbers, such as 7, 8 or 7-9. To close dates instead, use the limits by date.",
)
HORIZON_SETTINGS = (PERIODS, PERIOD_HOURS, PROGRAMME, CARRY_OVER, INSPECT_EVERY, CLOSED_PERIODS)
REPLANNING_SETTINGS = (KEEP_PLAN, FROZEN_WEEKS)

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
        help="The share of a period in which no asset is down, with all taken in series.",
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
    "generations",
    "Generations",
    Kind.INTEGER,
    minimum=1,
    help="For the genetic searches. If empty, by plant size.",
    if_empty="By plant size",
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
    if_empty="Nothing",
)
SIMULATIONS = _setting(
    "simulations",
    "Simulated futures",
    Kind.INTEGER,
    maximum=100_000,
    help="For “How sure is it?”. 2,000 if empty; 0 for none.",
    if_empty="2,000",
)
SEARCH_SETTINGS = (SOLVER, TIME_LIMIT, SEED, GENERATIONS, CONFIRM_LIMITS, TRADE_OFF, SIMULATIONS)

PROBLEM_SETTINGS = (
    *HORIZON_SETTINGS,
    *REPLANNING_SETTINGS,
    ASSET_TRADE,
    *LIMITS.values(),
    *OUTSOURCING_SETTINGS,
    *PRICE_SETTINGS,
)
