"""What a life model means, in the plant's words."""

from collections.abc import Sequence

from algorithms.life.comparison import Rival
from algorithms.life.empirical import Trend
from domain.core.values import format_number
from domain.life.fitting.choice import BURST, NO_SHAPE, TOO_FEW
from domain.life.model import LifeModel
from domain.text.wording import name_some

_LAWS = {"weibull": "the Weibull", "exponential": "a constant rate", "lognormal": "the lognormal"}


def duration(hours: float) -> str:
    """Hours, and for a long time what that is on the calendar."""
    text = f"{format_number(hours, 3)} h"
    if 72 <= hours < 17_532:
        return f"{text} ({format_number(hours / 24, 2)} days)"
    return f"{text} ({format_number(hours / 8766, 2)} years)" if 17_532 <= hours < 1e7 else text


def pattern(model: LifeModel) -> str:
    if model.basis == "assumed":
        return "no failures" if not model.failures else "unknown"
    return "wears out" if model.wears_out else "improves" if model.shape < 1 else "constant rate"


def shape_origin(model: LifeModel) -> str:
    if model.fit and model.fit.shape == model.shape:
        if not model.fit.shape_sd:
            return "Assumed: the fixed shape"
        others = f", with {model.pooled_with:,} like it" if model.pooled_with else ""
        return f"Fitted to its failures{others}"
    if model.fit and model.basis != "entered":
        return f"Assumed: a constant rate, since the fitted shape of {model.fit.shape:.2f} is not proven"
    return (
        "Assumed: a constant rate" if model.shape == 1 else "Assumed: like the others of its type, or the fixed shape"
    )


def meaning(model: LifeModel) -> str:
    """Two or three sentences: how often it fails, whether age matters, and what follows for maintenance."""
    return " ".join(sentence for sentence in (_record(model), _ageing(model), _growth(model)) if sentence)


def _record(model: LifeModel) -> str:
    count = model.failures
    if not count:
        watched = f" in {duration(model.watched_h)}" if model.watched_h else ""
        return f"It has no failure on record{watched}."
    times = {1: "once", 2: "twice"}.get(count, f"{count:,} times")
    if model.mtbf_h is None:
        return f"It failed {times}, but no running time is on record, so it has no failure rate yet."
    stop = f", and was down for {duration(model.mttr_h)}{' on average' * (count > 1)}" if model.mttr_h else ""
    rate = f"{' in' if count == 1 else ', once per'} {duration(model.mtbf_h)} watched"
    return f"It failed {times}{rate}{stop}."


def _ageing(model: LifeModel) -> str:
    shape = format_number(model.shape, 3)
    source = "By the entered values it" if model.basis == "entered" else "It"
    if model.wears_out:
        rise = format_number(2 ** min(model.shape - 1, 40), 3)
        return (
            f"{source} wears out (shape {shape}): at twice the age it fails {rise} times as often,"
            " so a well-timed overhaul or replacement can pay."
        )
    if model.shape < 1 and model.basis != "entered" and model.history.is_trend_only:
        return f"Its failures slowed as the log went on (shape {shape}), so nothing speaks for renewing it."
    if model.shape < 1:
        return (
            f"{source} fails less as it ages (shape {shape}), so renewing it would bring more failures."
            " Look at installation, start-up and the quality of repairs."
        )
    if model.basis == "entered":
        return f"{source} fails at a constant rate, so renewing it on a schedule gains nothing."
    if model.basis == "assumed":
        return "Its failure rate is an assumption."
    if BURST in model.assumptions:
        return "Its failures crowd into the end of the log: look for a fault that was not cured, or a late arrival."
    if NO_SHAPE in model.assumptions:
        return "No curve fits the ages at which it failed. Check the times, or enter the shape."
    if TOO_FEW in model.assumptions:
        return "That is too few failures to tell whether age matters."
    hint = f" (the fitted shape of {format_number(model.fit.shape, 3)} could be chance)" if model.fit else ""
    hint = "" if model.fit and model.fit.shape == 1 else hint
    return f"Nothing shows that age matters{hint}, so the record gives no reason to renew it on a schedule."


def _growth(model: LifeModel) -> str:
    """For one system's running total, the curve as reliability-growth studies write it."""
    law, history = model.fit, model.history
    if not (law and history.from_life_data and not history.renews):
        return ""
    coefficient = format_number(float(law.cumulative_hazard(1.0)), 5)
    return f"By Crow-AMSAA, it has {coefficient} × t^{format_number(law.shape, 5)} failures in its first t hours."


def trend_in_words(model: LifeModel, trend: Trend | None, confidence: float) -> str:
    if trend is None:
        return ""
    history = model.history
    direction = 0 if trend.p_value >= 1 - confidence else 1 if trend.score > 0 else -1
    verdict = ("show no trend", "came faster", "came more slowly")[direction]
    chance = "p < 0.001" if trend.p_value < 0.001 else f"p = {trend.p_value:.2g}"
    since = "With its renewals" if history.renewed else "Over the time watched"
    said = f"{since}, failures {verdict} (Laplace test: {trend.score:.2f}, {chance})."
    # Where nothing resets the age, the shape and the trend are two readings of one thing.
    comparable = model.law is model.fit and not (history.renews or history.renewed or model.pooled_with)
    if comparable and model.shape != 1 and direction != (1 if model.wears_out else -1):
        return f"{said} That does not bear the shape out, so take it with care."
    if direction and model.shape == 1 and model.basis == "fitted" and not history.renews:
        return f"{said} The constant rate is an average over that change, and may misjudge the months ahead."
    return said


def comparison(rivals: Sequence[Rival]) -> str:
    scores = [(_LAWS[rival.name], rival.aicc) for rival in rivals if rival.aicc is not None]
    if len(scores) < 2:
        return "There are too few failures to compare distributions." if rivals else ""
    (best, lowest), (second, next_lowest) = scores[:2]
    if len(level := [name for name, score in scores if score - lowest < 2]) > 1:
        return f"On its own data, {name_some(level)} fit about equally well (AICc within 2)."
    return f"On its own data, {best} fits best, by {format_number(next_lowest - lowest, 2)} in AICc over {second}."
