"""The policies that a failure mode can be given, and the words for them."""

from algorithms.policy.decision import Policy
from domain.core.columns import Column
from domain.core.settings import HOURS_IN
from domain.text.wording import counted

YEAR_H = HOURS_IN["years"]
_UNITS = tuple((unit, HOURS_IN[f"{unit}s"]) for unit in ("year", "month", "week", "day"))

POLICY_WORDS = {
    Policy.MONITOR: "Monitor condition",
    Policy.RENEW: "Renew on schedule",
    Policy.RUN_TO_FAILURE: "Run to failure",
    Policy.FIND_FAILURE: "Test its function",
    Policy.REDESIGN: "Redesign",
    Policy.OPEN: "Open",
}
MODE_WORDS = Column("mode", "Item and mode", width=20)
RECURRING = (Policy.MONITOR, Policy.RENEW, Policy.FIND_FAILURE)


def policy_column(name: str, label: str, policies: tuple[Policy, ...], help: str = "") -> Column:
    words = tuple(POLICY_WORDS[policy] for policy in policies)
    return Column(name, label, choices=tuple(map(str, policies)), choice_labels=words, width=20, help=help)


def interval_words(hours: float) -> str:
    """Such as "3 months", for a round calendar interval; otherwise in years, days or hours."""
    for unit, length in _UNITS:
        count = hours / length
        if count >= 1 and abs(count - round(count)) < 1e-9:
            return counted(round(count), unit)
    if hours >= 2 * YEAR_H:
        return f"{hours / YEAR_H:,.1f} years"
    return f"{hours / 24:,.0f} days" if hours >= 240 else f"{hours:.3g} h"


def rough_words(hours: float) -> str:
    """To the nearest whole number of the largest unit that it holds three of."""
    unit, length = next((each for each in _UNITS if hours >= 3 * each[1]), ("hour", 1.0))
    return counted(round(hours / length), unit)
