"""What a life model means, in the plant's words."""

from collections.abc import Sequence

from algorithms.life.comparison import Rival
from algorithms.life.empirical import Trend
from domain.core.estimates import Basis
from domain.core.values import format_number
from domain.life.fitting.choice import BURST, NO_SHAPE, PAST_RISE, TOO_FEW
from domain.life.model import LifeModel
from domain.text.translation import phrase, tr, trn
from domain.text.wording import name_some

_LAWS = {
    "weibull": phrase("the Weibull"),
    "exponential": phrase("a constant rate"),
    "lognormal": phrase("the lognormal"),
}
_TRENDS = {
    0: phrase("Over the time watched, failures show no trend (Laplace test: {score:.2f}, {chance})."),
    1: phrase("Over the time watched, failures came faster (Laplace test: {score:.2f}, {chance})."),
    -1: phrase("Over the time watched, failures came more slowly (Laplace test: {score:.2f}, {chance})."),
}


def duration(hours: float) -> str:
    """Hours, and for a long time what that is on the calendar."""
    text = format_number(hours, 3)
    if 72 <= hours < 17_532:
        return tr("{hours} h ({days} days)", hours=text, days=format_number(hours / 24, 2))
    if 17_532 <= hours < 1e7:
        return tr("{hours} h ({years} years)", hours=text, years=format_number(hours / 8766, 2))
    return tr("{hours} h", hours=text)


def pattern(model: LifeModel) -> str:
    if model.basis is Basis.ASSUMED:
        return phrase("unknown") if model.failures else phrase("no failures")
    return (
        phrase("wears out") if model.wears_out else phrase("improves") if model.shape < 1 else phrase("constant rate")
    )


def meaning(model: LifeModel) -> str:
    """Two or three sentences: how often it fails, whether age matters, and what follows for maintenance."""
    entered = tr("Its life is entered.") if model.basis is Basis.ENTERED else ""
    return " ".join(filter(None, (_record(model), _downtime(model), entered, _ageing(model), _growth(model))))


def _record(model: LifeModel) -> str:
    if not model.failures:
        if model.watched_h:
            return tr("It has no failure on record in {time}.", time=duration(model.watched_h))
        return tr("It has no failure on record.")
    if model.mtbf_h is None:
        return trn(
            "It failed once, but no running time is on record, so it has no failure rate yet.",
            "It failed {count:,} times, but no running time is on record, so it has no failure rate yet.",
            model.failures,
        )
    return trn(
        "It failed once in {time} watched.",
        "It failed {count:,} times, once per {time} watched.",
        model.failures,
        time=duration(model.mtbf_h),
    )


def _downtime(model: LifeModel) -> str:
    if not model.mttr_h:
        return ""
    return trn(
        "It was down for {time}.", "It was down for {time} on average.", model.failures, time=duration(model.mttr_h)
    )


def _ageing(model: LifeModel) -> str:
    shape = format_number(model.shape, 3)
    if model.wears_out:
        return tr(
            "It wears out (shape {shape}): at twice the age it fails {rise} times as often,"
            " so a well-timed overhaul or replacement can pay.",
            shape=shape,
            rise=format_number(2 ** min(model.shape - 1, 40), 3),
        )
    if model.shape < 1 and model.basis is not Basis.ENTERED and model.history.is_trend_only:
        return tr(
            "Its failures slowed as the log went on (shape {shape}), so nothing speaks for renewing it.", shape=shape
        )
    if model.shape < 1:
        return tr(
            "It fails less as it ages (shape {shape}), so renewing it would bring more failures."
            " Look at installation, start-up and the quality of repairs.",
            shape=shape,
        )
    if model.basis is Basis.ENTERED:
        return tr("It fails at a constant rate, so renewing it on a schedule gains nothing.")
    if model.basis is Basis.ASSUMED:
        return tr("Its failure rate is an assumption.")
    if BURST in model.assumptions:
        return tr("Its failures crowd into the end of the log: look for a fault that was not cured, or a late arrival.")
    if PAST_RISE in model.assumptions:
        return tr("Its failures rose and then fell back, so the record gives no reason to renew it on a schedule.")
    if NO_SHAPE in model.assumptions:
        return tr("No curve fits the ages at which it failed. Check the times, or enter the shape.")
    if TOO_FEW in model.assumptions:
        return tr("That is too few failures to tell whether age matters.")
    if model.fit and model.fit.shape != 1:
        return tr(
            "Nothing shows that age matters (the fitted shape of {shape} could be chance),"
            " so the record gives no reason to renew it on a schedule.",
            shape=format_number(model.fit.shape, 3),
        )
    return tr("Nothing shows that age matters, so the record gives no reason to renew it on a schedule.")


def _growth(model: LifeModel) -> str:
    """For one system's running total, the curve as reliability-growth studies write it."""
    law, history = model.fit, model.history
    if not (law and history.from_life_data and not history.renews):
        return ""
    return tr(
        "By Crow-AMSAA, it has {coefficient} × t^{shape} failures in its first t hours.",
        coefficient=format_number(float(law.cumulative_hazard(1.0)), 5),
        shape=format_number(law.shape, 5),
    )


def trend_in_words(model: LifeModel, trend: Trend | None, confidence: float) -> str:
    if trend is None:
        return ""
    history = model.history
    direction = 0 if trend.p_value >= 1 - confidence else 1 if trend.score > 0 else -1
    chance = "p < 0.001" if trend.p_value < 0.001 else f"p = {trend.p_value:.2g}"
    said = [tr(_TRENDS[direction], score=trend.score, chance=chance)]
    # Where nothing resets the age, the shape and the trend are two readings of one thing.
    comparable = model.law is model.fit and not (history.renews or history.renewed or model.pooled_with)
    if comparable and model.shape != 1 and direction != (1 if model.wears_out else -1):
        said.append(tr("That does not bear the shape out, so take it with care."))
    elif direction and model.shape == 1 and model.basis is Basis.FITTED and not history.renews:
        said.append(tr("The constant rate is an average over that change, and may misjudge the months ahead."))
    return " ".join(said)


def comparison(rivals: Sequence[Rival]) -> str:
    scores = [(tr(_LAWS[rival.name]), rival.aicc) for rival in rivals if rival.aicc is not None]
    if len(scores) < 2:
        return tr("There are too few failures to compare distributions.") if rivals else ""
    (best, lowest), (second, next_lowest) = scores[:2]
    if len(level := [name for name, score in scores if score - lowest < 2]) > 1:
        return tr("On its own data, {laws} fit about equally well (AICc within 2).", laws=name_some(level))
    lead = format_number(next_lowest - lowest, 2)
    return tr(
        "On its own data, {best} fits best, by {lead} in AICc over {second}.", best=best, lead=lead, second=second
    )
