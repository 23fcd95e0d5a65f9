"""The life and the repair time of an asset, a part or a failure mode, as the trees and the nets take them."""

import zlib
from dataclasses import dataclass

import numpy as np

from algorithms.life.weibull import Weibull
from domain.core.estimates import Basis, Estimate, Origin
from domain.core.project import Project
from domain.fmea.worksheet import FMEA
from domain.life.model import LifeModel
from domain.life.models import asset_models
from domain.life.modes import of_any
from domain.life.parts import part_life
from domain.life.prices import asset_prices, part_prices
from domain.life.rates import mode_rates
from domain.system.tables import MOST_RATE

_CERTAIN = 30.0  # expected failures, at which the chance of none is lost in rounding


@dataclass(frozen=True)
class Life:
    name: str
    law: Weibull
    origin: Origin
    age_h: float
    renews: bool  # whether a failure leaves it as new
    repair_h: Estimate
    pool: str  # the same for lives that rest on one fit, and so are wrong together
    model: LifeModel | None = None

    def mean_rate(self, hours: float, repairs: bool) -> float:
        """Over so many hours from its age."""
        return float(self._mean_rates(np.array(self.law.shape), np.array(self.law.scale), hours, repairs))

    def is_certain_to_fail(self, hours: float) -> bool:
        return (
            self.age_h > self.law.scale and self.law.shape > 1 and self.mean_rate(1, False) * min(hours, 1) > _CERTAIN
        )

    @property
    def is_uncertain(self) -> bool:
        return self.law.shape_sd > 0 or self.law.evidence < np.inf

    def drawn_rates(self, count: int, hours: float, repairs: bool) -> np.ndarray:
        shapes, scales = self.law.draw(np.random.default_rng(zlib.crc32(self.pool.encode(errors="replace"))), count)
        return self._mean_rates(shapes, scales, hours, repairs)

    def _mean_rates(self, shape: np.ndarray, scale: np.ndarray, hours: float, repairs: bool) -> np.ndarray:
        """In logarithms, since the hazard of a very worn part passes any number."""
        from scipy.special import gammaln

        with np.errstate(divide="ignore", over="ignore"):
            ahead = np.log(-np.expm1(-shape * np.log1p(hours / np.float64(self.age_h))))
            log_rate = shape * (np.log(self.age_h + hours) - np.log(scale)) + ahead - np.log(hours)
            rate = np.exp(np.minimum(log_rate, np.log(MOST_RATE)))
            if repairs and self.renews:
                # Swapped at each failure, it never grows so old: at most one failure more than its mean life gives.
                mean = scale * np.exp(gammaln(1 + 1 / shape))
                rate = np.where(shape > 1, np.minimum(rate, 1 / mean + np.minimum(1, self.age_h / mean) / hours), rate)
        return rate


def linked_life(project: Project, asset: str | None, component: str | None, mode_id: str | None) -> Life | None:
    """The narrowest link counts: a mode, else a part, else the whole asset."""
    if mode_id:
        if project[FMEA].find(mode_id) is None:
            return None
        mode, repair = mode_rates(project)[mode_id], part_prices(project).of_mode(mode_id).failure_h
        renews = mode.model is None or mode.model.history.renews
        pool = mode.model.name if mode.model else str(mode.part or mode_id)
        return Life(mode_id, mode.law, mode.origin, mode.age_h, renews, repair, pool, mode.model)
    if asset and component:
        part = part_life(project, asset, component)
        if part is None or asset not in part.on:
            return None
        own, repair = part.on[asset], part_prices(project).of(asset, component).failure_h
        name, law = f"{asset} {part.key.component}", of_any(own.law, part.per_asset)
        return Life(name, law, own.origin, own.age_h, True, repair, str(part.key))
    if asset and (model := asset_models(project).get(asset)):
        origin, repair = Origin(Basis(model.basis)), asset_prices(project)[asset].failure_h
        return Life(asset, model.law, origin, model.age_h, model.history.renews, repair, asset, model)
    return None
