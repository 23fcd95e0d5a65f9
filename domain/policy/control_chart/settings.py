"""The form of the chart design."""

from typing import Any

from domain.core.columns import LONG_TIME, MONEY, Kind, Setting

SCOPE = "chart-design"
_PER_HOUR = f"{MONEY}/h"


def _amount(name: str, label: str, unit: str = "", default: float | None = None, **more: Any) -> Setting:
    bounds: dict[str, Any] = {"below": 1e15} | ({} if "above" in more else {"minimum": 0})
    return Setting(name, label, Kind.NUMBER, unit, scope=SCOPE, default=default, **bounds, **more)


ASSET = Setting(
    "asset",
    "Asset",
    scope=SCOPE,
    help="Its life model and prices stand in for the failure law, costs and times that you leave empty.",
)
HORIZON = _amount("horizon_h", "Horizon", LONG_TIME, 8760.0, above=0)
_LAW = "The horizon holds a × x^b failures at a PM interval of x hours. Leave both empty to use the asset's life model."
COEFFICIENT = _amount("failure_coefficient", "Failure law: a", above=0, help=_LAW)
EXPONENT = _amount("failure_exponent", "Failure law: b", maximum=10, help=_LAW)
SHIFT_SHARE = _amount(
    "shift_share",
    "Failures that shift the mean",
    default=0.5,
    maximum=1,
    percent=True,
    help="The rest stop the process, and are noticed at once.",
)
MACHINE_SHIFT = _amount("machine_shift", "Shift by a failure", "σ", 1.0, above=0, maximum=20)
EXTERNAL_SHIFTS = _amount("external_shifts", "Outside shifts in the horizon", default=0.0)
EXTERNAL_SHIFT = _amount("external_shift", "Shift from outside", "σ", 1.5, above=0, maximum=20)
FAILURES = (HORIZON, COEFFICIENT, EXPONENT, SHIFT_SHARE, MACHINE_SHIFT, EXTERNAL_SHIFTS, EXTERNAL_SHIFT)

STOP_H = _amount("cm_h", "Time to repair a failure", "h")
STOP_FIXED = _amount("cm_fixed_cost", "Fixed cost of a failure", MONEY)
PM_H = _amount("pm_h", "Time for a PM", "h")
PM_FIXED = _amount("pm_fixed_cost", "Fixed cost of a PM", MONEY)
PRODUCTION_RATE = _amount("production_rate", "Production", "units/h")
LOST_UNIT = _amount("lost_unit_cost", "Cost of a unit not made", MONEY, 0.0)
LABOUR = _amount("labour_cost_h", "Labour", _PER_HOUR, 0.0)
MAINTENANCE = (STOP_H, STOP_FIXED, PM_H, PM_FIXED, PRODUCTION_RATE, LOST_UNIT, LABOUR)

REJECT_COST = _amount("reject_cost", "Cost of a reject", MONEY)
SAMPLE_COST = _amount("sample_cost", "Fixed cost of a sample", MONEY, 0.0)
UNIT_COST = _amount("unit_cost", "Cost of measuring a unit", MONEY)
UNIT_H = _amount("unit_h", "Time to measure a unit", "h", 0.0)
FALSE_ALARM_COST = _amount("false_alarm_cost_h", "Chasing a false alarm", _PER_HOUR)
FALSE_ALARM_H = _amount("false_alarm_h", "Time on a false alarm", "h", 1.0)
SEARCH_H = _amount("search_h", "Time to find a true cause", "h", 1.0)
RESET_COST = _amount("reset_cost_h", "Resetting the process", _PER_HOUR, 0.0)
RESET_H = _amount("reset_h", "Time to reset", "h", 0.0)
QUALITY = (
    REJECT_COST,
    SAMPLE_COST,
    UNIT_COST,
    UNIT_H,
    FALSE_ALARM_COST,
    FALSE_ALARM_H,
    SEARCH_H,
    RESET_COST,
    RESET_H,
)

SIGNAL = _amount(
    "max_time_to_signal_h",
    "Signal a shift within",
    "h",
    24.0,
    help="On average, for either shift. 0 is no limit, and the cheapest chart may then be one that never signals.",
)
FALSE_ALARM_GAP = _amount("min_false_alarm_gap_h", "False alarms at most every", "h", above=0)
ACCOUNTING = Setting(
    "accounting",
    "Accounting",
    choices=("cycle", "published"),
    choice_labels=("Per cycle", "As published (too low)"),
    scope=SCOPE,
    default="cycle",
    help="The paper spreads the cost of one cycle over a horizon that holds many.",
)

# The four things that are chosen: name, label, unit, default range and the most that can be entered.
_VARIABLES = (
    ("n", "Sample size n", "", (1, 100), 1000),
    ("h", "Sampling interval h", "h", (0.25, 50.0), 1e6),
    ("k", "Limit width k", "σ", (1.0, 4.5), 8),
    ("pm_interval_h", "PM interval", LONG_TIME, (24.0, 43_800.0), 1e7),
)


def _each_variable(name: str, label: str, end: int | None = None, help: str = "") -> tuple[Setting, ...]:
    return tuple(
        Setting(
            name.format(variable),
            label.format(words),
            Kind.INTEGER if variable == "n" else Kind.NUMBER,
            unit,
            above=0,
            maximum=most,
            help=help,
            scope=SCOPE,
            default=None if end is None else ends[end],
        )
        for variable, words, unit, ends, most in _VARIABLES
    )


LOWEST = _each_variable("min_{}", "{}, least", 0)
HIGHEST = _each_variable("max_{}", "{}, most", 1)
FIXED = _each_variable("{}", "{}", help="Enter it to hold it at this value. If empty, it is optimised.")
TODAY = _each_variable("today_{}", "{} today", help="Enter all four to see what today's practice costs.")
LIMITS = (SIGNAL, FALSE_ALARM_GAP, *(end for ends in zip(LOWEST, HIGHEST, strict=True) for end in ends))

_MEASURED = "If empty, it is estimated from the measurements."
MEAN = Setting("process_mean", "Process mean", Kind.NUMBER, scope=SCOPE, help=_MEASURED)
SIGMA = _amount("process_sigma", "Standard deviation σ", above=0, help=_MEASURED)

MODEL = (*FAILURES, *MAINTENANCE, *QUALITY)
SETTINGS = (ASSET, *MODEL, *LIMITS, ACCOUNTING, *FIXED, *TODAY, MEAN, SIGMA)
