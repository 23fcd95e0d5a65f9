"""What the parts' figures mean to a planner."""

from collections.abc import Iterator, Sequence

from domain.core.estimates import Basis
from domain.core.project import Project
from domain.core.settings import HOURS_IN, Formats
from domain.core.values import format_number, format_percent
from domain.life.fitting.pooled import Pattern
from domain.life.log import read_log
from domain.life.parts import PartLife
from domain.life.settings import CONFIDENCE
from domain.life.views.parts_table import PartLoss, compared_with_fellows, leading_measure, ranked_parts
from domain.life.worst import hours_between
from domain.reports.blocks import ReportOptions
from domain.text.translation import Finding, Wording, tr, trn
from domain.text.wording import name_some

_NAMED, _WORTH_A_LOOK = 5, 15  # of the worst parts
_MUCH_REWORK = 0.25

COST_MOST = Wording("parts_cost_most", "Failures cost most in {parts}: {share} of the parts' total.")
DOWN_MOST = Wording("parts_down_most", "Downtime is longest for {parts}: {share} of the parts' total.")
FAIL_MOST = Wording("parts_fail_most", "Failures are most frequent in {parts}: {share} of the parts' total.")
WEARS = Wording(
    "parts_wear",
    "One part wears out, so a planned renewal can pay: {parts}.",
    "{count:,} parts wear out, so a planned renewal can pay: {parts}.",
)
NONE_WEARS = Wording(
    "no_part_wears",
    "No part is shown to wear out. Only one has failed often enough at a known age to test.",
    "No part is shown to wear out, of the {count:,} that have failed often enough at a known age to test.",
)
NONE_TESTED = Wording("no_part_tested", "No part has yet failed often enough at a known age to show whether it wears.")
MAY_WEAR = Wording(
    "parts_may_wear",
    "There are signs of wear in {parts}, but among so many parts they could be chance. A longer log will tell.",
)
CAUSES = Wording(
    "causes_to_remove",
    "Age does not explain the failures of {parts}, so renewal will not help."
    " Removing their causes is worth up to {worth} a year.",
)
REWORK = Wording("much_rework", "Repairs often do not hold. A second visit followed within days for {parts}.")
ODD_ASSETS = Wording("odd_assets", "Some assets fail far more than their fellows: {cases}.")


def span(hours: float) -> str:
    """A life, to the precision that a planner would quote."""
    if hours >= 2 * HOURS_IN["years"]:
        return tr("{years} years", years=format_number(hours / HOURS_IN["years"], 2))
    if hours >= 2 * HOURS_IN["months"]:
        return trn("1 month", "{count} months", round(hours / HOURS_IN["months"]))
    if hours >= 48:
        return trn("1 day", "{count} days", round(hours / 24))
    return tr("{hours} h", hours=format_number(hours, 2))


def _amount(amount: float, measure: str, formats: Formats) -> str:
    if measure == "cost":
        return formats.money(float(f"{amount:.3g}"))
    return tr("{hours} h", hours=format_number(amount, 2)) if measure == "downtime_h" else format_number(amount, 2)


def part_findings(project: Project, losses: Sequence[PartLoss], options: ReportOptions) -> list[Finding]:
    if not any(loss.failures for loss in losses):
        return []
    formats, measure = Formats.of(project), leading_measure(losses)
    return [
        _worst(losses, measure, formats),
        *_wear(project, losses),
        *_causes(project, losses, options, measure),
        *([_worst(losses, "failures", formats)] if measure != "failures" and len(losses) > _NAMED else []),
        *_odd_assets(project, losses, options),
        *_rework(losses),
    ]


def _worst(losses: Sequence[PartLoss], measure: str, formats: Formats) -> Finding:
    worst = ranked_parts(losses, measure)[: _NAMED if len(losses) > 2 * _NAMED else 3]
    named = [tr("{part} at {amount}", part=loss.name, amount=_amount(loss.amount, measure, formats)) for loss in worst]
    wording = {"cost": COST_MOST, "downtime_h": DOWN_MOST, "failures": FAIL_MOST}[measure]
    return wording(parts=name_some(named), share=format_percent(worst[-1].running_share, 2))


def _wear(project: Project, losses: Sequence[PartLoss]) -> Iterator[Finding]:
    wearing = [loss for loss in losses if loss.life.wears]
    tested, level = [loss for loss in losses if loss.life.is_tested], 1 - project.setting(CONFIDENCE)
    if wearing:
        lives = [tr("{part} lasts about {life}", part=loss.label, life=span(loss.life.law.mean)) for loss in wearing]
        yield WEARS(count=len(wearing), parts=name_some(lives))
    else:
        yield NONE_WEARS(count=len(tested)) if tested else NONE_TESTED()
    unproven = (loss for loss in tested if not loss.life.wears and loss.life.origin.basis is Basis.FITTED)
    if suspects := [loss.label for loss in unproven if (loss.figures.p_value or 0) < level]:
        yield MAY_WEAR(parts=name_some(suspects))


def _causes(project: Project, losses: Sequence[PartLoss], options: ReportOptions, measure: str) -> Iterator[Finding]:
    random = [loss for loss in losses[:_WORTH_A_LOOK] if loss.life.pattern in (Pattern.RANDOM, Pattern.EARLY)][:3]
    (start, end), logged = hours_between(options.first_day, options.last_day), read_log(project).span or (0, 0)
    years = (min(end, logged[1]) - max(start, logged[0])) / HOURS_IN["years"]
    if random and years > 0.25 and measure != "failures":
        worth = _amount(sum(loss.amount(measure) for loss in random) / years, measure, Formats.of(project))
        yield CAUSES(parts=name_some([loss.label for loss in random]), worth=worth)


def _odd_assets(project: Project, losses: Sequence[PartLoss], options: ReportOptions) -> Iterator[Finding]:
    compared = compared_with_fellows(project)
    cases = [
        tr(
            "{part} on {asset} ({count:,} failures in the whole log against {expected:,.0f})",
            part=loss.life.key.component,
            asset=asset,
            count=row.failures,
            expected=row.expected,
        )
        for loss in losses
        for asset, row in compared.get(loss.life.key, {}).items()
        if row.differs == "more" and loss.failures and (not options.assets or asset in options.assets)
    ]
    if cases:
        yield ODD_ASSETS(cases=name_some(cases, 4))


def _rework(losses: Sequence[PartLoss]) -> Iterator[Finding]:
    named = []
    for loss in losses:
        record, again = loss.life.record, sum(failure.visits > 1 for failure in loss.failures)
        by_chance = record.rework_h * len(record.failures) / (record.exposure * record.per_asset or 1.0)
        if again >= 3 and again >= max(_MUCH_REWORK, 2 * by_chance) * len(loss.failures):
            named.append(
                tr("{part} ({again} of {count:,} failures)", part=loss.label, again=again, count=len(loss.failures))
            )
    if named:
        yield REWORK(parts=name_some(named, 4))


def part_meaning(life: PartLife) -> str:
    """Whether age matters for one part, and what follows for maintenance."""
    said, pooled = [_verdict(life)], life.pooled
    if len(pooled.explained) < life.failures:
        said.append(tr("That is for the failures that need a swap. Repairs in between come at any age."))
    if pooled.age_left:
        said.append(
            tr(
                "A repair that swaps nothing leaves {left} of its age ({low} to {high}).",
                left=format_percent(pooled.age_left.factor),
                low=format_percent(pooled.age_left.low),
                high=format_percent(pooled.age_left.high),
            )
        )
    if life.per_asset > 1:
        said.append(tr("Each of its positions has its own life: {names}.", names=name_some(life.positions)))
    if any(clock.usage for clock in life.clocks.values()):
        said.append(tr("Age is counted in usage, and given as the time that a typical asset takes over it."))
    if found := int(life.record.spans.found.sum()):
        said.append(
            trn(
                "One fault was found by a test, and is placed anywhere since the test before.",
                "{count:,} faults were found by a test, and are placed anywhere since the test before.",
                found,
            )
        )
    return " ".join(said)


def _verdict(life: PartLife) -> str:
    shape = format_number((life.fit or life.law).shape, 2)
    if life.wears:
        return tr(
            "It wears out (shape {shape}). It lasts about {life}, and one in ten fails by {early},"
            " so a planned renewal can pay.",
            shape=format_number(life.law.shape, 2),
            life=span(life.law.mean),
            early=span(life.law.life(0.1)),
        )
    if life.origin.basis is Basis.ENTERED:
        return tr("By its entered life it does not wear, so renewing it on a schedule gains nothing.")
    if life.pattern is Pattern.RANDOM:
        return tr("It fails at any age (shape {shape}), so renewal gains nothing. Look for the cause.", shape=shape)
    if life.pattern is Pattern.EARLY:
        return tr(
            "Its failures come in runs, or soon after a job (shape {shape}), so renewal gains nothing."
            " Look at the fitting, the spares and the quality of repairs.",
            shape=shape,
        )
    if life.pattern is Pattern.MANY_POSITIONS:
        return tr(
            "Its name covers several positions ({names}) and most rows give none, so the gaps between its failures"
            " are no lives. Fill in Position in the logbook to see whether it wears.",
            names=name_some(life.positions, 4),
        )
    if life.pattern is Pattern.NO_FAILURES:
        return tr("It has not failed, so the log cannot show how long it would last.")
    return trn(
        "It is not clear yet whether it wears: only one life of known length has ended in a failure and a swap.",
        "It is not clear yet whether it wears: {count:,} lives of known length have ended in a failure and a swap.",
        int((life.record.spans.failed & ~life.record.spans.repaired).sum()),
    )
