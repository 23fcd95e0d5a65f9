"""The cut sets and the importance of the events, as tables and findings."""

import math
from dataclasses import dataclass

import numpy as np

from algorithms.progress import Progress
from algorithms.system.cut_sets import count_sets, counts_by_order, list_sets, single_points
from algorithms.system.diagrams.arrays import Circuit
from algorithms.system.importance import fussell_vesely, importance, mean_importance
from algorithms.system.probability import top_chances
from domain.core.analysis import Result
from domain.core.project import Project
from domain.core.values import MAX_CELL_CHARACTERS, format_percent
from domain.system.analyses.exact_tables import CUT_SETS, IMPORTANCE, LISTED, SORT_BY, CutSetRow, ImportanceRow
from domain.system.model import Node
from domain.system.quantities import Quantities
from domain.text.translation import tr, trn
from domain.text.wording import name_some

_HIGHEST_ORDER = 6


@dataclass(frozen=True)
class Chances:
    """Of each event: at the mission's end, and at the times by which they are ranked. Those differ if it has tests."""

    at_end: np.ndarray  # NaN where an event has no data
    over_time: np.ndarray
    weights: np.ndarray

    @property
    def mean(self) -> np.ndarray:
        return self.over_time @ self.weights

    @property
    def is_tested(self) -> bool:
        return len(self.weights) > 1


def cut_sets(
    project: Project, found: Quantities, chances: Chances, family: Circuit, top: float | None, progress: Progress
) -> Result:
    total, events, failed = count_sets(family), found.events, chances.mean
    by_order = project.setting(SORT_BY) == "order" or top is None
    sets = list_sets(family, np.nan_to_num(failed, nan=0.5), project.setting(LISTED), by_order, progress)
    means = {
        members: float(chances.over_time[list(members)].prod(axis=0) @ chances.weights) for members in map(tuple, sets)
    }
    ranked = sorted(means, key=lambda members: -means[members]) if chances.is_tested and not by_order else means
    rows = [
        CutSetRow(
            rank=rank,
            order=len(members),
            probability=_finite(float(chances.at_end[list(members)].prod())),
            mean_probability=_finite(means[members]) if chances.is_tested else None,
            share=_finite(means[members] / top) if top else None,
            events=_joined([events[member].id for member in members], ", "),
            description=_joined([events[member].description or events[member].id for member in members], " + "),
        )
        for rank, members in enumerate(ranked, 1)
    ]
    orders = [(order, round(number)) for order, number in enumerate(counts_by_order(family, _HIGHEST_ORDER)) if number]
    singles = sorted(filter(found.is_one_failure, single_points(family)), key=lambda e: -np.nan_to_num(failed[e]))
    findings, warnings = _cut_set_findings(total, orders, [events[event] for event in singles]), []
    if total >= 10**300:
        warnings.append(
            tr("There are about 10^{power:.0f} cut sets, more than a cell can hold.", power=math.log10(total))
        )
    if len(sets) < total and by_order:
        findings.append(tr("The {count:,} smallest cut sets are listed.", count=len(sets)))
    elif len(sets) < total:
        findings.append(tr("The {count:,} most probable cut sets are listed.", count=len(sets)))
    summary = {"cut_sets": total if total < 10**300 else None, "single_points": len(singles)}
    return Result("", summary, [CUT_SETS.holding(rows)], warnings, findings)


def _cut_set_findings(total: int, orders: list[tuple[int, int]], singles: list[Node]) -> list[str]:
    if not total:
        return [tr("No combination of failures causes the top event.")]
    if orders[:1] == [(0, 1)]:
        return [tr("The top event holds even when nothing has failed.")]
    findings = [tr("No single failure causes the top event.")]
    if singles:
        names = name_some([node.title for node in singles])
        findings = [
            trn(
                "{count} single point of failure: {names}.",
                "{count:,} single points of failure: {names}.",
                len(singles),
                names=names,
            )
        ]
    if total < 10**15:
        sizes = [trn("{sets:,} of {count} event", "{sets:,} of {count} events", order, sets=n) for order, n in orders]
        if (larger := total - sum(number for _, number in orders)) > 0:
            sizes.append(tr("{sets:,} of more than {count} events", sets=larger, count=_HIGHEST_ORDER))
        findings.append(
            trn(
                "{count} minimal cut set (ways to fail): {sizes}.",
                "{count:,} minimal cut sets (ways to fail): {sizes}.",
                total,
                sizes=", ".join(sizes),
            )
        )
    return findings


def importances(
    found: Quantities, chances: Chances, circuit: Circuit, family: Circuit | None, progress: Progress
) -> Result:
    failed, warnings, findings = chances.mean, [], []
    measures = (
        mean_importance(circuit, chances.over_time, chances.weights)
        if chances.is_tested
        else importance(circuit, failed)
    )
    shares, exact, singles = np.full(len(failed), np.nan), True, set[int]()
    if family:
        shares, exact = fussell_vesely(family, failed, float(top_chances(circuit, failed)[0]), progress)
        singles = set(filter(found.is_one_failure, single_points(family)))
    if not exact:
        warnings.append(
            tr(
                "For a tree this large, Fussell-Vesely is each event's share of the summed cut-set probabilities. The "
                "other measures are exact."
            )
        )
    order = np.argsort(-measures.criticality.round(12), kind="stable").tolist()
    rows = [
        ImportanceRow(
            id=found.events[event].id,
            description=found.events[event].description,
            criticality=_finite(measures.criticality[event]),
            probability=_finite(chances.at_end[event]),
            mean_probability=_finite(failed[event]) if chances.is_tested else None,
            fussell_vesely=_finite(shares[event]),
            birnbaum=_finite(measures.birnbaum[event]),
            raw=_finite(measures.achievement_worth[event]),
            rrw=_finite(measures.reduction_worth[event]),
            single_point=event in singles if family else None,
        )
        for event in order
    ]
    if order and (best := float(measures.criticality[order[0]])) > 0:
        level = [found.events[event].title for event in order if measures.criticality[event] > best * (1 - 1e-6)]
        findings.append(
            trn(
                "Improve first: {names}. Without it, the top event is {gain} less likely.",
                "Improve first: {names}. Without any one of these, the top event is {gain} less likely.",
                len(level),
                names=name_some(level),
                gain=format_percent(best),
            )
        )
    return Result("", {}, [IMPORTANCE.holding(rows)], warnings, findings)


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _joined(texts: list[str], separator: str) -> str | None:
    text = separator.join(texts)
    return (text if len(text) <= MAX_CELL_CHARACTERS else f"{text[: MAX_CELL_CHARACTERS - 1]}…") or None
