"""Where the failures, the downtime and the money went."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from algorithms.life.empirical import pareto
from domain.life.log import Failures, hours_of
from domain.life.model import LifeModel

MEASURES = {"downtime_h": "downtime", "failures": "failures", "cost": "cost of failures"}


@dataclass(frozen=True)
class Loss:
    name: str
    amount: float
    share: float  # of the total
    running_share: float


def _ranked(names: Sequence[str], amounts: Sequence[float]) -> list[Loss]:
    order, running = pareto(amounts)
    total = sum(amounts[index] for index in order)
    return [
        Loss(names[index], amounts[index], amounts[index] / total, float(share))
        for index, share in zip(order, running, strict=True)
    ]


def ranked_losses(models: Iterable[LifeModel], measure: str) -> list[Loss]:
    """By one of MEASURES, worst first; without those that have none of it."""
    models = list(models)
    return _ranked([model.label for model in models], [getattr(model, measure) or 0 for model in models])


def losses_between(models: Sequence[LifeModel], measure: str, first: date | None, last: date | None) -> list[Loss]:
    """The same over the logged failures of these days."""
    start, end = hours_of(first) if first else -np.inf, hours_of(last) + 24 if last else np.inf

    def amount(failures: Failures) -> float:
        values = {"downtime_h": failures.durations, "cost": failures.costs}.get(measure, np.ones(len(failures.times)))
        return float(np.nansum(values[(failures.times >= start) & (failures.times < end)]))

    amounts = [sum(amount(unit.failures) for unit in model.history.units) for model in models]
    return _ranked([model.label for model in models], amounts)
