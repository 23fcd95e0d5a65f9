"""One item's life model, and the assumptions behind many of them said briefly."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from algorithms.life.weibull import Weibull
from domain.core.estimates import Basis
from domain.life.fitting.history import PERHAPS_RETIRED, History
from domain.text.translation import Finding, tr, trn
from domain.text.wording import name_some

_NAMES_SHOWN = 6


@dataclass(frozen=True, eq=False)
class LifeModel:
    name: str  # an asset, a component or an FMEA id
    law: Weibull  # to plan with; `law.draw` gives its uncertainty
    basis: Basis  # of the law; assumed where no failure stands behind it
    age_h: float  # at the start of the plan
    history: History
    fit: Weibull | None = None  # what the data say, even where the plan uses a constant rate or entered values
    pooled_with: int = 0  # how many others share the fitted shape
    asset: str | None = None  # that a component or mode belongs to
    retired: bool = False  # by its entered date, before the plan starts
    assumptions: tuple[Finding, ...] = ()  # they speak of "it"

    @property
    def label(self) -> str:
        return f"{self.name} ({self.asset})" if self.asset else self.name

    @property
    def shape(self) -> float:
        return self.law.shape

    @property
    def scale_h(self) -> float:
        return self.law.scale

    @property
    def wears_out(self) -> bool:
        return self.law.shape > 1

    @property
    def perhaps_retired(self) -> bool:
        return PERHAPS_RETIRED in self.assumptions

    @property
    def failures(self) -> int:
        if self.history.is_one_position:
            return self.history.stretches.failures
        return sum(len(unit.failures.times) for unit in self.history.units)

    @property
    def watched_h(self) -> float:
        if self.history.is_one_position:
            return self.history.stretches.exposure
        return sum(unit.watch.end - unit.watch.start for unit in self.history.units)

    @property
    def mtbf_h(self) -> float | None:
        """As observed: hours watched per failure."""
        return self.watched_h / self.failures if self.failures and self.watched_h else None

    @property
    def mtbf_now_h(self) -> float | None:
        """As planned, at its present age. A rate that changes with age has no useful value at age 0."""
        if self.shape != 1 and not self.age_h:
            return None
        rate = float(self.law.hazard(self.age_h or self.scale_h))
        return 1 / rate if 1e-300 < rate < np.inf else None

    @property
    def mttr_h(self) -> float | None:
        return float(self._durations.mean()) if len(self._durations) else None

    @property
    def downtime_h(self) -> float | None:
        return float(self._durations.sum()) if len(self._durations) else None

    @property
    def cost(self) -> float | None:
        """Of all its logged failures."""
        costs = _known(unit.failures.costs for unit in self.history.units)
        return float(costs.sum()) if len(costs) else None

    @cached_property
    def _durations(self) -> np.ndarray:
        return _known(unit.failures.durations for unit in self.history.units)


def _known(parts: Iterable[np.ndarray]) -> np.ndarray:
    values = np.concatenate([np.empty(0), *parts])
    return values[~np.isnan(values)]


def grouped_assumptions(models: Iterable[LifeModel]) -> list[str]:
    """Each assumption once, after the names that it is made for."""
    names, count = defaultdict(list), 0
    for model in models:
        count += 1
        for assumption in model.assumptions:
            names[assumption].append(model.label)

    def said(sentence: str, some: list[str]) -> str:
        clause = sentence[0].lower() + sentence[1:]
        if len(some) == count > _NAMES_SHOWN:
            return tr("For all {count:,}: {clause}", count=count, clause=clause)
        listed = name_some(some, _NAMES_SHOWN)
        return trn("For {names}: {clause}", "For each of {names}: {clause}", len(some), names=listed, clause=clause)

    return [said(str(assumption), some) for assumption, some in names.items()]
