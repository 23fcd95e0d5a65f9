"""The analysis `tree`: the exact top probability, at the mission's end and over it, with cut sets and importance."""

import numpy as np

from algorithms.progress import Progress
from algorithms.system.bounds import certain_bounds, simulate
from algorithms.system.diagrams.arrays import Circuit
from algorithms.system.ordered import MOST_MARKINGS
from algorithms.system.over_time import MOST_TESTS, Grid, TooManyTests
from algorithms.system.probability import top_chances
from algorithms.system.solving import Limits, Solution, solve
from algorithms.system.tree import FaultTree, TooHard
from domain.core.analysis import Analysis, Result
from domain.core.errors import InputError
from domain.core.project import Project, setting_place
from domain.core.settings import Formats
from domain.core.values import format_number
from domain.system.analyses import exact_tables as out
from domain.system.analyses.protection import Protection
from domain.system.analyses.uncertainty import percentiles
from domain.system.analyses.ways_to_fail import Chances, cut_sets, importances
from domain.system.checks import drawing_warnings, require_sound
from domain.system.event_data import event_assumptions
from domain.system.model import Tree, chosen_tree
from domain.system.numbering import numbered
from domain.system.quantities import Quantities, quantify
from domain.system.tables import MISSION, REPAIRS, TREE
from domain.system.wording import chance, stretch
from domain.text.translation import phrase, tr
from domain.text.wording import name_some

_SIMULATED_CELLS = 2_000_000_000  # trials times nodes
_CONFIDENCE = 0.99
_MOST_RANKING_CELLS = 20_000_000  # times, times nodes
_NO_DATA = phrase("No probability can be given, as there is no data for {names}.")


def run_tree(project: Project, progress: Progress) -> Result:
    tree = chosen_tree(project)
    require_sound(project, tree, with_data=not project.setting(out.WITH_CUT_SETS))
    found = quantify(project, tree, project.setting(MISSION), project.setting(REPAIRS))
    logic = numbered(found.tree, found.numbers)
    limits = Limits(project.setting(out.NODE_LIMIT), project.setting(out.TIME_LIMIT))
    solution = solve(logic, project.setting(out.WITH_CUT_SETS), limits, progress)
    try:
        parts = [_opening(project, tree, found), *_parts(project, found, logic, solution, progress)]
    except TooManyTests:
        message = tr("the mission holds more than {most:,} tests; shorten it", most=MOST_TESTS)
        raise InputError(message, setting_place(MISSION)) from None
    except TooHard:
        raise InputError(
            tr(
                "The events under {names} depend on order, and have too many states to solve (at most {most:,} "
                "markings). Share fewer of them with other gates, or make a net from this tree and simulate it.",
                names=name_some(_ordered_ids(found)),
                most=MOST_MARKINGS,
            )
        ) from None
    return Result(
        tr("Exact, on a binary decision diagram") if solution.circuit else tr("Bounds and simulation; not exact"),
        {name: value for part in parts for name, value in part.summary.items()},
        [table for part in parts for table in part.tables],
        [warning for part in (parts if solution.circuit else reversed(parts)) for warning in part.warnings],
        [finding for part in parts for finding in part.findings],
    )


def _ordered_ids(found: Quantities) -> list[str]:
    return [node.id for event, node in enumerate(found.events) if not found.is_one_failure(event)]


def _opening(project: Project, tree: Tree, found: Quantities) -> Result:
    warnings = [*drawing_warnings(tree), *event_assumptions(tree, found.data)]
    if found.missing:
        warnings.insert(0, tr(_NO_DATA, names=name_some(found.missing)))
    if ordered := _ordered_ids(found):
        words = tr(
            "Solved as a Petri net, and counted as one event in the cut sets: {names}.", names=name_some(ordered)
        )
        warnings.append(words)
    is_timed = any(each.component.rate is not None for each in found.data)
    summary = dict.fromkeys(column.name for column in out.SUMMARY)
    summary |= {
        "tree": tree.name,
        "events": len(found.data),
        "mission_h": project.setting(MISSION) if is_timed else None,
    }
    return Result("", summary, warnings=warnings)


def _parts(
    project: Project, found: Quantities, logic: FaultTree, solution: Solution, progress: Progress
) -> list[Result]:
    """In the order of their findings."""
    hours, circuit, family = project.setting(MISSION), solution.circuit, solution.family
    at_end = found.inputs.failed(np.array([hours]), progress)[:, 0]
    at_end[[node.id in found.missing for node in found.events]] = np.nan
    if circuit is None:
        return [_bounds(found, logic, at_end, solution.stopped_by, progress)]
    chances, parts, top = Chances(at_end, at_end[:, None], np.ones(1)), [], None
    if not found.missing:
        grid = Grid.over(found.inputs.components, hours) if found.inputs.is_tested else None
        parts.append(_probability(project, found, circuit, at_end, is_lead=grid is None))
        if grid:
            parts.append(Protection(project, found, circuit, grid, progress).result())
            few = grid.thinned(max(16, min(4_000, _MOST_RANKING_CELLS // circuit.size)))
            chances = Chances(at_end, found.inputs.failed(few.hours, progress), few.weights)
        top = parts[-1].summary["mean_probability" if grid else "probability"]
    if top and project.setting(out.WITH_CUT_SETS):
        progress.report(None, tr("Working out each event's importance"))
        ranking = importances(found, chances, circuit, family, progress)
        parts.append(Result("", findings=ranking.findings))
    if family:
        progress.report(None, tr("Listing the cut sets"))
        parts.append(cut_sets(project, found, chances, family, top, progress))
    if top and project.setting(out.WITH_CUT_SETS):
        parts.append(Result("", {}, ranking.tables, ranking.warnings))
    if not found.missing:
        parts.append(percentiles(project, found, circuit, grid, progress))
    return [*parts, Result("", warnings=_cut_set_warnings(project, logic, solution))]


def _cut_set_warnings(project: Project, logic: FaultTree, solution: Solution) -> list[str]:
    if solution.family and not logic.coherent:
        return [
            tr(
                "The tree has NOT or XOR gates. Each cut set is a smallest set of failures that causes the top event "
                "while everything else works."
            )
        ]
    if project.setting(out.WITH_CUT_SETS) and not solution.family:
        return [tr("The cut sets were not found: the search was stopped by {limit}.", limit=solution.stopped_by)]
    return []


def _probability(project: Project, found: Quantities, circuit: Circuit, failed: np.ndarray, is_lead: bool) -> Result:
    """With tests, one instant says little, so it gets no sentence."""
    probability, top = float(top_chances(circuit, failed)[0]), found.tree.used[-1]
    if all(each.component.rate is None for each in found.data):
        words = phrase("The chance of “{top}” is {chance}.")
    elif project.setting(REPAIRS):
        words = phrase("The chance of “{top}” at the end of {mission}, with repairs counted, is {chance}.")
    else:
        words = phrase("The chance of “{top}” within {mission}, if nothing is repaired, is {chance}.")
    mission = stretch(project.setting(MISSION), Formats.of(project))
    finding = tr(words, top=top.description or top.id, mission=mission, chance=chance(probability))
    return Result("", {"probability": probability}, findings=[finding] if is_lead else [])


def _bounds(found: Quantities, logic: FaultTree, failed: np.ndarray, limit: str, progress: Progress) -> Result:
    warnings = [tr("The tree is too hard to solve exactly: the work was stopped by {limit}.", limit=limit)]
    if found.missing:
        raise InputError(" ".join([*warnings, tr(_NO_DATA, names=name_some(found.missing))]))
    warnings.append(tr("Only bounds on its probability are given, and no cut sets."))
    if found.inputs.is_tested:
        warnings.append(tr("They hold at the mission's end. The tests make the chance at other times higher or lower."))
    progress.report(None, tr("Working out bounds"))
    low, high = certain_bounds(logic, failed, progress)
    trials = min(2_000_000, _SIMULATED_CELLS // (logic.events + len(logic.gates)))
    estimate = simulate(logic, failed, trials, np.random.default_rng(0), progress)
    least, most = np.clip(estimate.interval(_CONFIDENCE), low, high).tolist()
    findings = [
        tr(
            "The probability of the top event certainly lies between {low} and {high}.",
            low=format_number(low),
            high=format_number(high),
        ),
        tr(
            "It happened in {hits:,} of {trials:,} simulated trials, which puts it between {low} and {high} with "
            "{confidence:g} % confidence.",
            hits=estimate.hits,
            trials=estimate.trials,
            low=format_number(least, 3),
            high=format_number(most, 3),
            confidence=100 * _CONFIDENCE,
        ),
    ]
    summary = {"lower_bound": low, "upper_bound": high, "simulated_low": least, "simulated_high": most}
    return Result("", summary, (), [" ".join(warnings)], findings)


TREE_ANALYSIS = Analysis(
    "tree",
    "Fault tree analysis",
    run_tree,
    settings=(
        TREE,
        MISSION,
        REPAIRS,
        out.TARGET,
        out.WITH_CUT_SETS,
        out.SORT_BY,
        out.LISTED,
        out.SAMPLES,
        out.NODE_LIMIT,
        out.TIME_LIMIT,
    ),
    summary=out.SUMMARY,
    stores=(out.CUT_SETS, out.IMPORTANCE, out.TEST_INTERVALS, out.CURVE),
    in_brief=out.without_curve,
)
