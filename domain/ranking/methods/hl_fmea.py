"""Hybrid linguistic FMEA (Alrifaiy et al. 2020)."""

from collections.abc import Mapping

import numpy as np

from algorithms.ranking.agreement import agreement_indices
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.core.values import format_percent
from domain.fmea.worksheet import FMEA
from domain.ranking.evidence import Evidence
from domain.ranking.method import Method, Scoring, step
from domain.ranking.mode_data import entered
from domain.ranking.pairwise.anp import limit_warnings, solve_network
from domain.ranking.pairwise.influence import mode_influence
from domain.ranking.settings import INFLUENCE_THRESHOLD, choice
from domain.ranking.tables import NETWORK, ModeData, Node
from domain.ranking.wording import by_factor, working
from domain.reports.blocks import Listing
from domain.text.translation import phrase, tr, trn

EXPERT_WEIGHTS = choice(
    "expert_weights",
    "Expert weights",
    {"agreement": "By agreement with the panel", "entered": "As entered"},
    "By agreement, an expert whose order of the modes is far from the panel's counts for less.",
)


class ExpertWeight(Row):
    expert: Cell[str] = cell("Expert")
    index: Cell[float] = cell("Agreement")
    weight: Cell[float] = cell("Weight", percent=True)


AGREEMENT = TableSpec.of(ExpertWeight, "expert_weights", "Expert weights")
_MULTIPLIERS = {column.name: column for column in (ModeData.prominence, ModeData.network_weight)}


def _agreement(evidence: Evidence, log_values: np.ndarray, warnings: list[str]) -> np.ndarray | None:
    """Over the modes that every expert has rated in full."""
    if len(evidence.experts) < 2 or evidence.project.setting(EXPERT_WEIGHTS) == "entered":
        return None
    complete = evidence.codes[:, :-1].all(axis=(1, 2))
    if complete.sum() < 2:
        warnings.append(tr("Under two modes are rated by every expert, so the experts' entered weights are used."))
        return None
    if np.ptp(evidence.expert_weights) > 1e-9:
        warnings.append(
            tr("Experts count by their agreement, not as entered; “{label}” changes that.", label=EXPERT_WEIGHTS.label)
        )
    return agreement_indices(np.exp(log_values[complete, :-1]))


def _multiplier(evidence: Evidence, name: str, derived: Mapping[str, float], warnings: list[str]) -> np.ndarray | None:
    values, label = entered(evidence.project, _MULTIPLIERS[name])[evidence.rows], _MULTIPLIERS[name].label
    if derived:
        values = np.where(np.isnan(values), [derived.get(key, np.nan) for key in evidence.ids], values)
    if (missing := np.isnan(values)).any():
        if not missing.all():
            warnings.append(
                tr(
                    "{label} is left out, since these modes have none: {names}.",
                    label=label,
                    names=evidence.named(missing),
                )
            )
        return None
    if not values.all():
        warnings.append(
            tr(
                "{label} is 0, which makes the final value 0, for {names}.",
                label=label,
                names=evidence.named(values == 0),
            )
        )
    return values


def _derived(evidence: Evidence, warnings: list[str]) -> tuple[dict[str, dict[str, float]], list[Table]]:
    """Prominence from the influence matrix, and weights of the network's nodes that are named after modes."""
    found: dict[str, dict[str, float]] = {name: {} for name in _MULTIPLIERS}
    project, tables = evidence.project, []
    if influence := mode_influence(project):
        found["prominence"] = dict(zip(influence.ids, influence.influence.prominence.tolist(), strict=True))
        tables.append(influence.table())
    if not set(evidence.ids).isdisjoint(project[NETWORK][Node.node]) and (solved := solve_network(project)):
        nodes = zip(solved.network.clusters, solved.limit.amounts.tolist(), strict=True)
        amounts = {node: amount for node, amount in nodes if project[FMEA].find(node) is not None}
        total = sum(amounts.values()) or 1
        found["network_weight"] = {node: amount / total for node, amount in amounts.items()}
        warnings += [*solved.supermatrix.warnings, *limit_warnings(solved)]
    return found, tables


def score(evidence: Evidence) -> Scoring:
    warnings: list[str] = []
    logs, findings = np.log(evidence.meanings.ratio), []
    log_values = logs[evidence.codes] @ evidence.weights
    indices = _agreement(evidence, log_values, warnings)
    weights = evidence.expert_weights if indices is None else indices
    weights = weights / weights.sum()
    means, own = evidence.mean(logs, weights), entered(evidence.project, ModeData.linguistic_value)[evidence.rows]
    values = np.where(np.isnan(own), np.exp(means @ evidence.weights), own)
    derived, tables = _derived(evidence, warnings)
    multipliers = {name: _multiplier(evidence, name, derived[name], warnings) for name in _MULTIPLIERS}
    used = {name: column for name, column in multipliers.items() if column is not None}
    scores = np.prod([values, *used.values()], axis=0)
    if indices is not None:
        rows = zip(evidence.experts, indices.tolist(), weights.tolist(), strict=True)
        tables.append(AGREEMENT.holding(ExpertWeight(expert=e, index=index, weight=w) for e, index, w in rows))
        if np.ptp(weights) > 1e-9:
            expert, share = evidence.experts[weights.argmin()], format_percent(weights.min())
            findings.append(
                tr(
                    "{expert} agrees least with the panel, and so counts for {share} in this ranking.",
                    expert=expert,
                    share=share,
                )
            )
    if given := int((~np.isnan(own)).sum()):
        warnings.append(
            trn(
                "Entered linguistic values take the place of the ratings for {count:,} mode.",
                "Entered linguistic values take the place of the ratings for {count:,} modes.",
                given,
            )
        )

    def explain(mode: int) -> list[Listing]:
        lines = [
            (tr("Linguistic value"), values[mode], tr("weighted geometric mean") if np.isnan(own[mode]) else "entered"),
            *(
                (c.label, used[n][mode], "") if n in used else (c.label, 1, tr("not used"))
                for n, c in _MULTIPLIERS.items()
            ),
            (tr("Final value"), scores[mode], tr("their product")),
        ]
        result = working(tr("Result"), (tr("Step"), tr("Value"), tr("From")), lines)
        if not np.isnan(own[mode]):
            return [result]
        pooled = by_factor(
            tr("The panel together"), (tr("Ratio"), np.exp(means[mode])), (tr("Exponent"), evidence.weights)
        )
        return [*_by_expert(evidence, mode, log_values[mode], weights), pooled, result]

    steps = {step("linguistic_value", "Linguistic value"): values}
    steps |= {step(name, _MULTIPLIERS[name].label): column for name, column in used.items()}
    by_agreement = None if indices is None else weights
    return Scoring(scores, explain, steps, {}, tables, findings, warnings, by_agreement)


def _by_expert(evidence: Evidence, mode: int, log_values: np.ndarray, weights: np.ndarray) -> list[Listing]:
    rows = [
        (
            name,
            *(evidence.meanings.ratio[code] if code else "" for code in codes),
            np.exp(value) if codes.all() else "",
            format_percent(weight),
        )
        for name, codes, value, weight in zip(evidence.experts, evidence.codes[mode], log_values, weights, strict=False)
        if codes.any()
    ]
    return (
        [working(tr("Each expert's value"), (tr("Expert"), "S", "O", "D", tr("Value"), tr("Counts for")), rows)]
        if rows
        else []
    )


METHOD = Method(
    "hl-fmea",
    "Hybrid linguistic FMEA",
    phrase("Experts differ, or failures cause failures"),
    phrase("Counts an outlying expert for less, and raises modes that are tied to others (DEMATEL and ANP)."),
    phrase("Use it where the experts are far apart, or one failure brings on another."),
    phrase("Plain scores of 1 to 10 become ratios of 1/5 to 5, in equal steps of the logarithm."),
    "Hybrid value",
    score,
    (EXPERT_WEIGHTS, INFLUENCE_THRESHOLD),
)
