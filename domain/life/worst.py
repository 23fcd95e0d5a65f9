"""Where the failures, the downtime and the money went."""

from collections.abc import Iterable
from dataclasses import dataclass

from algorithms.life.empirical import pareto
from domain.core.project import Project
from domain.life.model import LifeModel
from domain.life.models import asset_models

MEASURES = {"downtime_h": "downtime", "failures": "failures", "cost": "cost of failures"}


@dataclass(frozen=True)
class Loss:
    name: str
    amount: float
    share: float  # of the total
    running_share: float


def ranked_losses(models: Iterable[LifeModel], measure: str) -> list[Loss]:
    """By one of MEASURES, worst first; without those that have none of it."""
    models = list(models)
    amounts = [getattr(model, measure) or 0 for model in models]
    order, running = pareto(amounts)
    total = sum(amounts[index] for index in order)
    return [
        Loss(models[index].label, amounts[index], amounts[index] / total, float(share))
        for index, share in zip(order, running, strict=True)
    ]


def worst_assets(project: Project, count: int = 5) -> dict[str, list[Loss]]:
    """The worst few by each of MEASURES. A list is empty where the logbook does not record that measure."""
    return {measure: ranked_losses(asset_models(project).values(), measure)[:count] for measure in MEASURES}
