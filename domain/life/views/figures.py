"""The figures of one life model, as rows of the result's tables."""

import math

import numpy as np

from algorithms.life.comparison import Rival, compare_laws
from algorithms.life.empirical import Trend, laplace_trend
from algorithms.life.fitting import fit_weibull
from algorithms.life.weibull import Weibull
from domain.core.estimates import Basis
from domain.life.model import LifeModel
from domain.life.tables import Distribution, Fit
from domain.life.wording import pattern


def shown_law(model: LifeModel) -> Weibull:
    """The curve to set against the data: the entered one, else the fitted one, proven or not."""
    return model.law if model.basis is Basis.ENTERED else model.fit or model.law


def model_name(model: LifeModel) -> str:
    if model.basis is Basis.ENTERED:
        return "entered"
    if model.fit is None:
        return "assumed" if model.basis is Basis.ASSUMED else "exponential"
    family = "Weibull" if model.history.renews else "power law"
    return family + (", shared shape" if model.pooled_with else "" if model.fit.shape_sd else ", fixed shape")


def trend(model: LifeModel) -> Trend | None:
    """In calendar time. Separate lives have no order, and so no trend."""
    history = model.history
    if not history.from_life_data:
        return laplace_trend([(unit.failures.times, unit.watch.start, unit.watch.end) for unit in history.units])
    if history.renews:
        return None
    rows = history.stretches
    times = np.repeat(rows.exit[rows.failed], rows.count[rows.failed].astype(int))
    return laplace_trend([(times, float(rows.entry.min()), float(rows.exit.max()))])


def rivals(model: LifeModel) -> list[Rival]:
    """Each law fitted to this item's own data alone, best first."""
    stretches, fit = model.history.stretches, model.fit
    own = fit if fit and fit.shape_sd and not model.pooled_with else fit_weibull(stretches)
    return compare_laws(stretches, own, lives=model.history.renews)


def fit_row(model: LifeModel, confidence: float) -> Fit:
    law, test = shown_law(model), trend(model)
    shapes = law.shape_bounds(confidence) if law.shape_sd else (None, None)
    scales = law.scale_bounds(confidence) if model.basis is Basis.FITTED else (None, None)
    return Fit(
        asset=model.asset,
        model=model_name(model),
        failures=model.failures,
        shape=law.shape,
        scale_h=law.scale,
        shape_low=shapes[0],
        shape_high=shapes[1],
        scale_low_h=_finite(scales[0]),
        scale_high_h=_finite(scales[1]),
        pattern=pattern(model),
        plan_shape=model.shape,
        plan_scale_h=model.scale_h,
        age_h=model.age_h,
        watched_h=_finite(model.watched_h),
        mtbf_h=_finite(model.mtbf_h),
        mtbf_now_h=model.mtbf_now_h,
        mttr_h=model.mttr_h,
        mttf_h=None if model.basis is Basis.ASSUMED else law.mean,
        b10_h=None if model.basis is Basis.ASSUMED else law.life(0.1),
        downtime_h=model.downtime_h,
        cost=model.cost,
        laplace=test.score if test else None,
        laplace_p=test.p_value if test else None,
    )


def rival_rows(model: LifeModel, found: list[Rival]) -> list[Distribution]:
    return [
        Distribution(
            asset=model.label,
            distribution=rival.name,
            shape=rival.law.shape if isinstance(rival.law, Weibull) else rival.law.sigma,
            scale_h=rival.law.scale if isinstance(rival.law, Weibull) else rival.law.life(0.5),
            mttf_h=rival.law.mean,
            b10_h=rival.law.life(0.1),
            log_likelihood=_finite(rival.log_likelihood),
            aicc=_finite(rival.aicc),
            aicc_gap=None if rival.aicc is None else _finite(rival.aicc - (found[0].aicc or 0.0)),
        )
        for rival in found
    ]


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None
