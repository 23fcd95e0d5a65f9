"""One life model against age: probability paper, survival and hazard."""

from dataclasses import replace

import numpy as np

from algorithms.life.comparison import Rival
from algorithms.life.empirical import kaplan_meier, mean_cumulative, plotting_positions
from algorithms.life.lognormal import Lognormal
from algorithms.life.weibull import Weibull
from domain.core.estimates import Basis
from domain.core.settings import HOURS_IN, Formats
from domain.core.values import format_percent
from domain.life.model import LifeModel
from domain.life.views.figures import shown_law
from domain.reports.charts import Axis, Chart, Guide, Series, Style, time_axis
from domain.text.translation import phrase, tr

FITTED, OBSERVED, PLANNED, RIVAL = range(4)  # the looks
_POINTS = 120
_RATE_PER = {
    "h": phrase("Failures per 1,000 h"),
    "days": phrase("Failures per day"),
    "weeks": phrase("Failures per week"),
    "months": phrase("Failures per month"),
    "years": phrase("Failures per year"),
}
_PAPER_SHARES = (1e-5, 1e-4, 0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99, 0.9999)


def curve_name(model: LifeModel) -> str:
    return {Basis.ENTERED: tr("Entered"), Basis.ASSUMED: tr("Assumed")}.get(model.basis, tr("Fitted"))


def bounds_name(confidence: float) -> str:
    return tr("{confidence} bounds", confidence=format_percent(confidence))


def _unseen_hazard(model: LifeModel) -> float:
    """What the curve expects before the youngest age that was watched, of which the data say nothing."""
    return float(shown_law(model).cumulative_hazard(model.history.stretches.entry.min()))


def _oldest(model: LifeModel) -> float:
    return float(model.history.stretches.exit.max(initial=0.0))


def _other_laws(model: LifeModel, rivals: list[Rival]) -> list[tuple[str, Weibull | Lognormal, int]]:
    planned = [] if shown_law(model) is model.law else [(tr("Planned: constant rate"), model.law, PLANNED)]
    return [*planned, *((tr("Lognormal"), rival.law, RIVAL) for rival in rivals if rival.name == "lognormal")]


def probability_chart(model: LifeModel, rivals: list[Rival], formats: Formats, confidence: float) -> Chart | None:
    """Both axes are logarithms of age and of cumulative hazard, on which a Weibull curve is a straight line."""
    stretches, law = model.history.stretches, shown_law(model)
    if not stretches.timed.failures:
        return None
    if model.history.renews:
        ages, shares = plotting_positions(stretches)
        hazards = -np.log1p(-shares)
        ticks = [(-np.log1p(-share), format_percent(share, 4)) for share in _PAPER_SHARES]
        title, y_axis = tr("Weibull probability plot"), Axis(tr("Failed by this age"), log=True, ticks=ticks)
    else:
        steps = mean_cumulative(stretches, confidence)
        ages, hazards = steps.ages, steps.values
        title, y_axis = tr("Cumulative failures against age"), Axis(tr("Failures since new"), log=True)
    hazards = hazards + _unseen_hazard(model)
    grid = np.geomspace(ages[0] / 1.5, ages[-1] * 1.5, _POINTS)
    series = [Series(Style.LINE, grid, law.cumulative_hazard(grid), curve_name(model), look=FITTED)]
    if model.basis is Basis.FITTED:
        low, high = law.cumulative_hazard_bounds(grid, confidence)
        series.append(Series(Style.BAND, grid, high, bounds_name(confidence), y2=low, look=FITTED))
    series += [
        Series(Style.DASHED, grid, other.cumulative_hazard(grid), name, look=look)
        for name, other, look in _other_laws(model, rivals)
    ]
    series.append(Series(Style.POINTS, ages, hazards, tr("Failures"), look=OBSERVED))
    y_axis = replace(y_axis, minimum=float(hazards[0]) / 3, maximum=float(hazards[-1]) * 2.5)
    return Chart(title, time_axis(tr("Age"), formats, log=True), y_axis, series)


def survival_chart(model: LifeModel, rivals: list[Rival], formats: Formats, confidence: float) -> Chart:
    if not model.history.renews and model.history.stretches.failures:
        return _next_failure_chart(model, formats)
    law, stretches = shown_law(model), model.history.stretches
    last = 1.15 * _oldest(model) if stretches.failures and _oldest(model) else law.life(0.99)
    grid = np.linspace(0, last, _POINTS)
    series = [Series(Style.LINE, grid, law.survival(grid), curve_name(model), look=FITTED)]
    series += [
        Series(Style.DASHED, grid, other.survival(grid), name, look=look)
        for name, other, look in _other_laws(model, rivals)
    ]
    if stretches.failures:
        steps, start = kaplan_meier(stretches, confidence), np.exp(-_unseen_hazard(model))
        ages = np.concatenate(([stretches.entry.min()], steps.ages, [_oldest(model)]))
        value, low, high = (start * np.r_[1.0, each, each[-1]] for each in (steps.values, steps.lower, steps.upper))
        corners, low, high = np.repeat(ages, 2)[1:], np.repeat(low, 2)[:-1], np.repeat(high, 2)[:-1]
        series += [
            Series(Style.STEP, ages, value, tr("Observed (Kaplan-Meier)"), look=OBSERVED),
            Series(
                Style.BAND,
                corners,
                high,
                tr("Its {confidence} bounds", confidence=format_percent(confidence)),
                y2=low,
                look=OBSERVED,
            ),
        ]
    guides = [Guide("B10", x=law.life(0.1))] if law.life(0.1) < last else []
    y_axis = Axis(tr("Still running"), percent=True, minimum=0, maximum=1)
    return Chart(tr("Survival"), time_axis(tr("Age"), formats), y_axis, series, guides)


def _next_failure_chart(model: LifeModel, formats: Formats) -> Chart:
    """A patched asset has no lives to count, so its survival is that of the stretch ahead."""
    law, age = model.law, model.age_h
    so_far = float(law.cumulative_hazard(age))
    ahead = law.scale * (so_far + 4.6) ** (1 / law.shape) - age  # until 99 % have failed
    grid = np.linspace(0, ahead if 0 < ahead < np.inf else law.scale, _POINTS)
    with np.errstate(invalid="ignore"):
        series = [
            Series(Style.LINE, grid, np.exp(so_far - law.cumulative_hazard(age + grid)), tr("As it is"), look=FITTED)
        ]
    if law.shape != 1 and age:
        series.append(Series(Style.DASHED, grid, law.survival(grid), tr("If renewed"), look=PLANNED))
    y_axis = Axis(tr("No failure yet"), percent=True, minimum=0, maximum=1)
    return Chart(tr("Survival from the start of the plan"), time_axis(tr("Running time"), formats), y_axis, series)


def hazard_chart(model: LifeModel, rivals: list[Rival], formats: Formats, confidence: float) -> Chart:
    law = shown_law(model)
    last = 1.15 * max(_oldest(model), model.age_h) or law.life(0.9)
    grid = np.linspace(last / 100, last, _POINTS)
    rate = 1000 * law.hazard(grid)
    series = [Series(Style.LINE, grid, rate, curve_name(model), look=FITTED)]
    if model.basis is Basis.FITTED:
        low, high = law.hazard_bounds(grid, confidence)
        series.append(Series(Style.BAND, grid, 1000 * high, bounds_name(confidence), y2=1000 * low, look=FITTED))
    series += [
        Series(Style.DASHED, grid, 1000 * other.hazard(grid), name, look=look)
        for name, other, look in _other_laws(model, rivals)
    ]
    planned = 1000 * float(model.law.hazard(grid[_POINTS // 20 :]).max())
    top = 1.8 * float(np.clip(rate[_POINTS // 20 :].max(), planned, 4 * planned))  # an unproven curve can be wild
    guides = [Guide(tr("Age at plan start"), x=model.age_h)] if model.age_h else []
    hours = 1000 if formats.time_unit == "h" else HOURS_IN[formats.time_unit]
    y_axis = Axis(tr(_RATE_PER[formats.time_unit]), minimum=0, maximum=top, per=1000 / hours)
    return Chart(tr("Failure rate (hazard)"), time_axis(tr("Age"), formats, minimum=0), y_axis, series, guides)
