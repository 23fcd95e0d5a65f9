"""The analysis `tree`: exact top probability, minimal cut sets and importance."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from algorithms.progress import Progress
from algorithms.system.bounds import certain_bounds, simulate
from algorithms.system.cut_sets import count_sets, counts_by_order, list_sets, single_points
from algorithms.system.diagrams.arrays import Circuit
from algorithms.system.importance import fussell_vesely, importance
from algorithms.system.probability import top_chances
from algorithms.system.solving import Limits, solve
from algorithms.system.tree import FaultTree
from domain.core.analysis import Analysis, Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table
from domain.core.values import MAX_CELL_CHARACTERS, format_number, format_percent
from domain.system.analyses import exact_tables as out
from domain.system.checks import loose_warnings, require_sound
from domain.system.event_data import event_assumptions, event_data, event_numbers
from domain.system.model import Node, Tree, chosen_tree
from domain.system.numbering import numbered
from domain.system.tables import MISSION, NODES, REPAIRS, TREE
from domain.system.wording import chance, stretch
from domain.text.wording import counted, name_some

_HIGHEST_ORDER = 6
_SIMULATED_CELLS = 2_000_000_000  # trials times nodes
_CONFIDENCE = 0.99


@dataclass
class _Draft:
    tree: Tree
    events: list[Node]
    failed: np.ndarray  # NaN where an event has no data
    summary: dict[str, Any]
    warnings: list[str]
    tables: list[Table] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)

    @property
    def has_data(self) -> bool:
        return not np.isnan(self.failed).any()


def run_tree(project: Project, progress: Progress) -> Result:
    tree, with_sets = chosen_tree(project), project.setting(out.WITH_CUT_SETS)
    require_sound(project, tree, with_data=not with_sets)
    numbers, events = event_numbers(tree)
    draft, logic = _start(project, tree, events), numbered(tree, numbers)
    limits = Limits(project.setting(out.NODE_LIMIT), project.setting(out.TIME_LIMIT))
    solution = solve(logic, with_sets, limits, progress)
    method = "Exact, on a binary decision diagram"
    if solution.circuit is None:
        _add_bounds(draft, logic, solution.stopped_by, progress)
        method = "Bounds and simulation; not exact"
    elif draft.has_data:
        _add_probability(project, draft, solution.circuit)
    if solution.family:
        progress.report(None, "Listing the cut sets")
        _add_cut_sets(project, draft, solution.family, progress)
        if not logic.coherent:
            draft.warnings.append(
                "The tree has NOT or XOR gates. Each cut set is a smallest set of failures that causes the top event "
                "while everything else works."
            )
    elif solution.circuit and with_sets:
        draft.warnings.append(f"The cut sets were not found: the search was stopped by {solution.stopped_by}.")
    if solution.circuit and with_sets and draft.summary["probability"]:
        progress.report(None, "Working out each event's importance")
        _add_importance(draft, solution.circuit, solution.family, progress)
    return Result(method, draft.summary, draft.tables, draft.warnings, draft.findings)


def _start(project: Project, tree: Tree, events: list[Node]) -> _Draft:
    hours, repairs = project.setting(MISSION), project.setting(REPAIRS)
    failed, data, missing = np.full(len(events), np.nan), [], []
    for number, node in enumerate(events):
        try:
            data.append(event_data(project, node, hours, repairs))
            failed[number] = data[-1].probability(hours, repairs)
        except InputError as error:
            if error.problem.place != project[NODES].place(node.row, "probability"):
                raise
            missing.append(node.id)
    warnings = [*loose_warnings(tree), *event_assumptions(tree, data)]
    if missing:
        warnings.insert(0, f"No probability can be given, as there is no data for {name_some(missing)}.")
    summary = dict.fromkeys(column.name for column in out.SUMMARY) | {"tree": tree.name, "events": len(events)}
    timed = any(each.component.rate is not None for each in data)
    return _Draft(tree, events, failed, summary | {"mission_h": hours if timed else None}, warnings)


def _add_probability(project: Project, draft: _Draft, circuit: Circuit) -> None:
    probability = draft.summary["probability"] = float(top_chances(circuit, draft.failed)[0])
    top, hours = draft.tree.used[-1], draft.summary["mission_h"]
    if hours is None:
        when = ""
    elif project.setting(REPAIRS):
        when = f" at the end of {stretch(hours, Formats.of(project))}, with repairs counted,"
    else:
        when = f" within {stretch(hours, Formats.of(project))}, if nothing is repaired,"
    draft.findings.append(f"The chance of “{top.description or top.id}”{when} is {chance(probability)}.")


def _add_bounds(draft: _Draft, logic: FaultTree, limit: str, progress: Progress) -> None:
    stopped = f"The tree is too hard to solve exactly: the work was stopped by {limit}."
    if not draft.has_data:
        raise InputError(f"{stopped} {draft.warnings[0]}")
    progress.report(None, "Working out bounds")
    low, high = certain_bounds(logic, draft.failed, progress)
    trials = min(2_000_000, _SIMULATED_CELLS // (logic.events + len(logic.gates)))
    estimate = simulate(logic, draft.failed, trials, np.random.default_rng(0), progress)
    least, most = np.clip(estimate.interval(_CONFIDENCE), low, high).tolist()
    draft.summary.update(lower_bound=low, upper_bound=high, simulated_low=least, simulated_high=most)
    draft.warnings.insert(0, f"{stopped} Only bounds on its probability are given, and no cut sets.")
    draft.findings += [
        f"The probability of the top event certainly lies between {format_number(low)} and {format_number(high)}.",
        f"It happened in {estimate.hits:,} of {estimate.trials:,} simulated trials, which puts it between "
        f"{format_number(least, 3)} and {format_number(most, 3)} with {100 * _CONFIDENCE:g} % confidence.",
    ]


def _add_cut_sets(project: Project, draft: _Draft, family: Circuit, progress: Progress) -> None:
    total, events, top = count_sets(family), draft.events, draft.summary["probability"]
    by_order = project.setting(out.SORT_BY) == "order" or not draft.has_data
    sets = list_sets(family, np.nan_to_num(draft.failed, nan=0.5), project.setting(out.LISTED), by_order, progress)
    chances = [float(draft.failed[list(members)].prod()) for members in sets]
    rows = [
        {
            "rank": rank,
            "order": len(members),
            "probability": _finite(probability),
            "share": _finite(probability / top) if top else None,
            "events": _joined([events[member].id for member in members], ", "),
            "description": _joined([events[member].description or events[member].id for member in members], " + "),
        }
        for rank, (members, probability) in enumerate(zip(sets, chances, strict=True), 1)
    ]
    orders = [(order, round(number)) for order, number in enumerate(counts_by_order(family, _HIGHEST_ORDER)) if number]
    singles = sorted(single_points(family), key=lambda event: -np.nan_to_num(draft.failed[event]))
    draft.tables.append(Table.from_rows(out.CUT_SETS, rows))
    if total < 10**300:
        draft.summary["cut_sets"] = total
    else:
        draft.warnings.append(f"There are about 10^{math.log10(total):.0f} cut sets, more than a cell can hold.")
    draft.summary["single_points"] = len(singles)
    draft.findings += _cut_set_findings(total, orders, [events[event] for event in singles])
    if len(sets) < total:
        draft.findings.append(f"The {len(sets):,} {'smallest' if by_order else 'most probable'} cut sets are listed.")


def _cut_set_findings(total: int, orders: list[tuple[int, int]], singles: list[Node]) -> list[str]:
    if not total:
        return ["No combination of failures causes the top event."]
    if orders[:1] == [(0, 1)]:
        return ["The top event holds even when nothing has failed."]
    findings = ["No single failure causes the top event."]
    if singles:
        names = name_some([node.title for node in singles])
        findings = [f"{counted(len(singles), 'single point')} of failure: {names}."]
    if total < 10**15:
        sizes = [f"{number:,} of {counted(order, 'event')}" for order, number in orders]
        larger = total - sum(number for _, number in orders)
        sizes += [f"{larger:,} of more than {_HIGHEST_ORDER} events"] * (larger > 0)
        findings.append(f"{counted(total, 'minimal cut set')} (ways to fail): {', '.join(sizes)}.")
    return findings


def _add_importance(draft: _Draft, circuit: Circuit, family: Circuit | None, progress: Progress) -> None:
    failed, found = draft.failed, importance(circuit, draft.failed)
    shares, exact, singles = np.full(len(failed), np.nan), True, set[int]()
    if family:
        shares, exact = fussell_vesely(family, failed, draft.summary["probability"], progress)
        singles = set(single_points(family))
    if not exact:
        draft.warnings.append(
            "For a tree this large, Fussell-Vesely is each event's share of the summed cut-set probabilities. The "
            "other measures are exact."
        )
    order = np.argsort(-found.criticality.round(12), kind="stable").tolist()
    measures = {
        "probability": failed,
        "criticality": found.criticality,
        "fussell_vesely": shares,
        "birnbaum": found.birnbaum,
        "raw": found.achievement_worth,
        "rrw": found.reduction_worth,
    }
    cells = {name: [_finite(value) for value in values[order].tolist()] for name, values in measures.items()}
    nodes = [draft.events[event] for event in order]
    names = {"id": [node.id for node in nodes], "description": [node.description for node in nodes]}
    alone = [event in singles if family else None for event in order]
    draft.tables.append(Table(out.IMPORTANCE, {**names, **cells, "single_point": alone}))
    if order and (best := float(found.criticality[order[0]])) > 0:
        level = [node for node, event in zip(nodes, order, strict=True) if found.criticality[event] > best * (1 - 1e-6)]
        first = name_some([node.title for node in level])
        which, gain = "any one of these" if len(level) > 1 else "it", format_percent(best)
        draft.findings.insert(1, f"Improve first: {first}. Without {which}, the top event is {gain} less likely.")


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _joined(texts: list[str], separator: str) -> str | None:
    text = separator.join(texts)
    return (text if len(text) <= MAX_CELL_CHARACTERS else f"{text[: MAX_CELL_CHARACTERS - 1]}…") or None


TREE_ANALYSIS = Analysis(
    "tree",
    "Fault tree analysis",
    run_tree,
    settings=(TREE, MISSION, REPAIRS, out.WITH_CUT_SETS, out.SORT_BY, out.LISTED, out.NODE_LIMIT, out.TIME_LIMIT),
    summary=out.SUMMARY,
    stores=(out.CUT_SETS, out.IMPORTANCE),
)
