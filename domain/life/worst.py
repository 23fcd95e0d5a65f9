"""Where the failures, the downtime and the money went."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from algorithms.life.empirical import pareto
from domain.life.log import Failures, hours_of
from domain.life.model import LifeModel
from domain.text.translation import phrase

MEASURES = {"downtime_h": phrase("downtime"), "failures": phrase("failures"), "cost": phrase("cost of failures")}


@dataclass(frozen=True)
class Loss:
    name: str
    amount: float
    share: float  # of the total
    running_share: float
    place: int  # among those that were ranked


def ranked(names: Sequence[str], amounts: Sequence[float]) -> list[Loss]:
    """Worst first, and without those that have none."""
    order, running = pareto(amounts)
    total = sum(amounts[index] for index in order)
    return [
        Loss(names[index], amounts[index], amounts[index] / total, float(share), int(index))
        for index, share in zip(order, running, strict=True)
    ]


def hours_between(first: date | None, last: date | None) -> tuple[float, float]:
    return hours_of(first) if first else -np.inf, hours_of(last) + 24 if last else np.inf


def ranked_losses(
    models: Iterable[LifeModel], measure: str, first: date | None = None, last: date | None = None
) -> list[Loss]:
    """By one of MEASURES. With a first or last day, over the logged failures of those days."""
    models, (start, end) = list(models), hours_between(first, last)

    def amount(failures: Failures) -> float:
        values = {"downtime_h": failures.durations, "cost": failures.costs}.get(measure, np.ones(len(failures.times)))
        return float(np.nansum(values[(failures.times >= start) & (failures.times < end)]))

    if first or last:
        amounts = [sum(amount(unit.failures) for unit in model.history.units) for model in models]
    else:
        amounts = [getattr(model, measure) or 0 for model in models]
    return ranked([model.label for model in models], amounts)
