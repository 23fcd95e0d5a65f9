"""Why each verdict was given."""

import math
from dataclasses import dataclass

from domain.core.values import format_money
from domain.programme.intervals import Span
from domain.programme.model import Guarded
from domain.text.translation import Finding, Wording, tr

RETIRED = Wording("retired", "Its asset is retired.")
REPEATS = Wording("repeats", "It repeats {other}, which is done at least as often.")
DROP = Wording("drop", "{life} Renewing it prevents next to nothing, so let it run and replace it when it fails.")
DROP_UNSEEN = Wording(
    "drop_unseen",
    "{life} A new one fails as often as one that is due, so renewing it prevents next to nothing. "
    "The logbook has seen none older than {oldest}, so look again in a year.",
)
SHORTEN = Wording(
    "shorten",
    "{life} Failures still come before the task does: {before:.2g} a year on each asset, and then {after:.2g}.",
)
STRETCH = Wording(
    "stretch",
    "{life} The task costs more than it prevents: {before:.2g} failures a year on each asset, and then {after:.2g}.",
)
STRETCH_CAPPED = Wording(
    "stretch_capped", "{why} It goes no further than twice today's interval until the logbook has seen that."
)
ADD = Wording(
    "add", "{life} Nothing is done about it: {before:.2g} failures a year on each asset, and then {after:.2g}."
)
NESTED = Wording(
    "nested", "{why} It then falls with the asset's other tasks, for {cost} a year more than {cheapest} would cost."
)
TRIAL = Wording("trial", "A trial, with no saving claimed. {signs} {stake} The checks take about {hours:,g} h a year.")
AT_STAKE = Wording("at_stake", "Its failures come to {stake} a year.")
BOTH = Wording("both", "{first} {second}")
PAYS_IN_HOURS = Wording("pays_in_hours", "{why} They break even if they avoid {share:.0%} of its downtime.")
PAYS_IN_MONEY = Wording("pays_in_money", "{why} If they avoid a tenth of its cost, they pay at up to {price} a check.")
SIGNS_LOGGED = Wording("signs", "Of its {failures:,} failures, {count:,} speak of signs that a check can see.")
SIGNS_USUAL = Wording("signs_usual", "It failed {failures:,} times, and such parts usually give signs first.")
SIGNS_ENTERED = Wording("signs_entered", "It gives {warning} of warning.")

SERVICE = Wording("service", "Not judged: a logbook cannot show what a service prevents.")
NO_PART = Wording("no_part", "Not judged: it names no part whose failures are known.")
MANY_POSITIONS = Wording("many_positions", "Not judged: several parts go by this name, so the logbook gives no lives.")
NO_WARNING = Wording("no_warning", "Not judged: the part's warning time is not entered.")
NO_DEMAND = Wording("no_demand", "Not judged: the time between demands on the part is not entered.")
NO_PRICE = Wording("no_price", "Not judged: a price is not known, and a guessed one orders nothing.")
FEW_JOBS = Wording("few_jobs", "Not judged: {count:,} jobs are too few to be sure of its interval.")
PROTECTED = Wording("protected", "It is statutory or guards against harm, so it is never stretched or dropped.")
SET_ELSEWHERE = Wording("set_elsewhere", "Its interval is set under Policies.")
FREE = Wording("free", "It has no fixed interval, so the plan times it. By itself it costs least {every}.")
ON_TRIAL = Wording("on_trial", "It was changed from {day} on, and the logbook has not seen a whole new interval yet.")
DECLINED = Wording("declined", "You declined the change: {reason}")
SMALL_GAIN = Wording("small_gain", "{life} No other interval gains enough to be worth a change.")
UNSURE = Wording("unsure", "{life} Another interval may gain, but the logbook does not prove it.")
NO_FINDINGS = Wording("no_findings", "The logbook does not show what this check finds, so it is not stretched.")

_WEARS = Wording(
    "wears",
    "It wears out: {count:,} failure, shape {shape:.1f}.",
    "It wears out: {count:,} failures, shape {shape:.1f}.",
)
_ENOUGH_TO_SAY = 10
_NO_WEAR = Wording("no_wear", "Its {count:,} failures do not show wear.")
_SELDOM = Wording(
    "seldom_failed",
    "It failed once beside {renewals:,} planned renewals.",
    "It failed {count:,} times beside {renewals:,} planned renewals.",
)
_NEVER_FAILED = Wording("never_failed", "It has not failed in {count:,} planned renewals.")
_FAILED = Wording("failed", "It failed once.", "It failed {count:,} times.")
_GIVEN = Wording("life_given", "Its life is as entered or rated: shape {shape:.1f}, mean {mean}.")


def life_finding(guarded: Guarded, kind: str) -> Finding:
    assert guarded.law
    if guarded.belief is None or (life := guarded.life) is None:
        return _GIVEN(shape=guarded.law.shape, mean=Span(guarded.law.mean))
    if guarded.wears:
        return _WEARS(count=life.failures, shape=guarded.law.shape)
    if kind != "renew":
        return _FAILED(count=life.failures)
    if 0 < life.failures < _ENOUGH_TO_SAY:
        return _SELDOM(count=life.failures, renewals=life.renewals)
    return _NO_WEAR(count=life.failures) if life.failures else _NEVER_FAILED(count=life.renewals)


@dataclass(frozen=True)
class Measure:
    """Words for a cost, which is hours where the logbook has no money. Three digits are all that it is known to."""

    currency: str
    in_hours: bool

    def pair(self, today: float, proposed: float) -> tuple[str, str]:
        """With digits enough that their difference is the saving, and not what rounding made of it."""
        whole, change = max(abs(today), abs(proposed)), abs(today - proposed)
        digits = min(7, max(3, 2 + math.ceil(math.log10(whole / change)))) if change > 1e-9 * whole else 3
        return self(today, digits), self(proposed, digits)

    def __call__(self, amount: float, digits: int = 3) -> str:
        rounded = float(f"{amount:.{digits}g}")
        if self.in_hours:
            return tr("{hours:,g} h", hours=round(rounded, 1))
        return format_money(round(rounded), self.currency)
