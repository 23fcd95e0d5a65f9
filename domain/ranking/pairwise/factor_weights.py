"""How much severity, occurrence and detection each count."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain.core.errors import InputError
from domain.core.project import Project, setting_place
from domain.ranking.pairwise.comparisons import RISK_FACTORS, Weighing, kinds_answered, weigh
from domain.ranking.settings import ENTERED_WEIGHTS, WEIGHTS_FROM
from domain.ranking.tables import FACTORS
from domain.text.translation import tr


@dataclass(frozen=True)
class FactorWeights:
    values: np.ndarray  # of S, O and D, summing to 1
    basis: str
    warnings: Sequence[str] = ()
    weighing: Weighing | None = None

    def __str__(self) -> str:
        shares = ", ".join(f"{name} {value:.3f}" for name, value in zip(FACTORS, self.values, strict=True))
        return tr("Weights: {shares} ({basis}).", shares=shares, basis=self.basis)


EQUAL = FactorWeights(np.full(3, 1 / 3), "equal")


def weights_source(project: Project) -> str:
    """The setting, with "auto" resolved; it stays "auto" if nothing is entered or compared."""
    if (source := project.setting_or_default(WEIGHTS_FROM)) != "auto":
        return source
    if any(map(project.is_set, ENTERED_WEIGHTS)):
        return "entered"
    return next(iter(kinds_answered(project, RISK_FACTORS)), "auto")


def factor_weights(project: Project) -> FactorWeights:
    chosen, source = project.setting(WEIGHTS_FROM), weights_source(project)
    if source == "entered":
        return _entered([project.setting(setting) for setting in ENTERED_WEIGHTS])
    if source == "equal":
        return EQUAL
    if source != "auto" and (weighing := weigh(project, RISK_FACTORS, source)):
        values = weighing.weights[[RISK_FACTORS.items.index(name.capitalize()) for name in FACTORS]]
        return FactorWeights(
            values, tr("compared by the panel, {method}", method=weighing.method), list(weighing.advice()), weighing
        )
    if chosen != "auto":
        cause = tr("the risk factors have no {source} comparison yet; enter one in the Expert panel", source=source)
        raise InputError(cause, setting_place(WEIGHTS_FROM))
    assumed = tr(
        "Severity, occurrence and detection are assumed to count equally. Enter weights, or compare the three."
    )
    return FactorWeights(EQUAL.values, tr("assumed equal"), [assumed])


def _entered(weights: list[float | None]) -> FactorWeights:
    if None in weights:
        raise InputError(tr("enter all three weights, or none"), setting_place(ENTERED_WEIGHTS[weights.index(None)]))
    values = np.array(weights, dtype=float)
    if not values.any():
        raise InputError(tr("at least one of the three weights must be above 0"), setting_place(ENTERED_WEIGHTS[0]))
    ignored = [
        tr("The weight of {name} is 0, so it is ignored.", name=name)
        for name, w in zip(FACTORS, values, strict=True)
        if not w
    ]
    basis = tr("entered") if abs(values.sum() - 1) < 1e-3 else tr("entered, and scaled to sum to 1")
    return FactorWeights(values / values.sum(), basis, ignored)
