"""The analysis `lambda-tau`: the figures of a repairable system, and their ranges where the data are vague."""

import re
from collections.abc import Callable

import numpy as np

from algorithms.progress import Progress
from algorithms.system.cut_sets import count_sets, list_sets, sum_slopes, weighted_sums
from algorithms.system.diagrams.arrays import Circuit
from algorithms.system.interval_range import cut_set_tree, interval_range, is_series_parallel
from algorithms.system.lambda_tau import ALPHAS, Indices, centre_of_area, indices, system_rate_and_load
from algorithms.system.solving import Limits, solve
from algorithms.system.tree import FaultTree
from algorithms.system.true_range import Range, true_range
from domain.core.analysis import Analysis, Result
from domain.core.errors import InputError
from domain.core.project import Project, setting_place
from domain.core.settings import Formats
from domain.core.table import Table
from domain.core.values import format_number, format_percent
from domain.life.prices.defaults import default_price
from domain.system.analyses.lambda_tau_tables import (
    DEFUZZIFIED,
    INDICES,
    INTERVALS,
    MEMBERSHIP,
    SPREADS,
    SUMMARY,
    Defuzzified,
    Membership,
)
from domain.system.checks import drawing_warnings, require_sound
from domain.system.common_causes import with_common_causes
from domain.system.event_data import EventData, event_assumptions, event_numbers
from domain.system.model import Node, Tree, chosen_tree
from domain.system.numbering import numbered
from domain.system.quantities import data_of
from domain.system.tables import KIND_LABELS, MISSION, NODES, PRIORITY_AND, STANDBY, TREE, NodeRow
from domain.system.wording import stretch
from domain.text.translation import phrase, tr
from domain.text.wording import name_some

_MAX_SPREADS = 6
_MAX_ARITHMETIC_SETS = 5_000
_HEAVY_LOAD = 0.1  # the formulas take each part to be up nearly all the time


def run_lambda_tau(project: Project, progress: Progress) -> Result:
    tree, hours, spreads = chosen_tree(project), project.setting(MISSION), _spreads(project)
    require_sound(project, tree)
    tree, known = with_common_causes(project, tree, data_of(project, tree.events, hours, True))
    numbers, events = event_numbers(tree)
    rates, repairs, warnings = _inputs(project, tree, [known[node.id] for node in events])
    logic = numbered(tree, numbers)
    family = _cut_sets(tree, logic, progress)
    with np.errstate(over="ignore", invalid="ignore"):
        rate, load = system_rate_and_load(family, rates, repairs)
    if not (rate < 1e100 and load < 1e100):
        worst = events[int((rates * repairs).argmax())]
        message = tr(
            "{id} is down nearly all the time, which lambda-tau has no formula for; use the fault tree analysis",
            id=worst.id,
        )
        raise InputError(message, project[NODES].place(worst.row, "rate"))
    if rate <= 1e-140:
        least = int((rates * repairs).argmin())
        message = tr(
            "with these rates and repair times the top event of “{name}” is too rare to give figures for; "
            "{id} is down the least",
            name=tree.name,
            id=events[least].id,
        )
        column = NodeRow.repair_h if rates[least] and not repairs[least] else NodeRow.rate
        raise InputError(message, project[NODES].place(events[least].row, column))
    crisp, range_at = indices(rate, load, hours), _ranger(project, logic, family, rates, repairs, progress)
    cuts: dict[float, list[Range]] = {}
    for done, spread in enumerate(spreads):
        cuts[spread] = []
        for step, alpha in enumerate(ALPHAS[:-1]):
            progress.report(
                (done + step / len(ALPHAS)) / len(spreads), tr("Ranges at ±{spread}", spread=format_percent(spread))
            )
            progress.check()
            cuts[spread].append(range_at(spread * (1 - alpha)))
        cuts[spread].append(Range(crisp, crisp, proven=True))
    if not all(cut.proven for ranges in cuts.values() for cut in ranges):
        warnings.append(
            tr(
                "The tree is too large to prove the ranges of repair time, MTBF and expected failures. They "
                "come from a search, and the true ones may be slightly wider."
            )
        )
    summary = {name: float(value) for name, value in crisp._asdict().items()} | {"mission_h": hours, "tree": tree.name}
    shares = rates * sum_slopes(family, rates * repairs) / rate
    findings = [*_findings(project, tree, crisp, spreads[0], cuts[spreads[0]][0]), _main_causes(events, shares)]
    method = tr(
        "Fuzzy lambda-tau on the minimal cut sets: triangular spreads, 11 alpha cuts, interval "
        "arithmetic, centre of area"
    )
    if project.setting(INTERVALS) == "true":
        method = tr(
            "Fuzzy lambda-tau on the minimal cut sets: triangular spreads, 11 alpha cuts, the true range "
            "of each figure, centre of area"
        )
    return Result(method, summary, _tables(cuts), warnings, findings)


def _spreads(project: Project) -> list[float]:
    text = project.setting(SPREADS)
    words = re.split(r"[\s,;]+", re.sub(r"[±%]", " ", text).strip(" ,;"))
    if len(words) > _MAX_SPREADS or not all(re.fullmatch(r"\d\d?(\.\d+)?", word) and float(word) for word in words):
        message = tr(
            "“{text}” is not a list of up to {max_spreads} percentages above 0 and below 100, such as 15, 25, 60",
            text=text,
            max_spreads=_MAX_SPREADS,
        )
        raise InputError(message, setting_place(SPREADS))
    return sorted({float(word) / 100 for word in words})


def _inputs(project: Project, tree: Tree, data: list[EventData]) -> tuple[np.ndarray, np.ndarray, list[str]]:
    table, default = project[NODES], default_price(project, "failure_h").value
    for node in tree.used:
        if node.kind in ("not", "xor"):
            message = tr(
                "lambda-tau has no formula for the {kind_labels} {id}; use the fault tree analysis",
                kind_labels=KIND_LABELS[node.kind],
                id=node.id,
            )
            raise InputError(message, table.place(node.row, "kind"))
    events = [each.node for each in data]
    rates, repairs, guessed = [], [], []
    for each in data:
        part = each.component
        if part.rate is None:
            message = tr(
                "{id} has only a probability, and lambda-tau needs a failure rate and a repair time", id=each.node.id
            )
            raise InputError(message, table.place(each.node.row, "rate"))
        repair = part.test_h / 2 + (part.test_repair_h or part.repair_h or 0) if part.test_h else part.repair_h
        if repair is None:
            guessed.append(each.node.id)
        rates.append(part.rate * part.share)
        repairs.append(default if repair is None else repair)
    heavy = [node.id for node, rate, repair in zip(events, rates, repairs, strict=True) if rate * repair > _HEAVY_LOAD]
    notes = {
        phrase("Lambda-tau has no order, so it overstates these gates by taking them as AND gates: {names}."): [
            node.id for node in tree.used if node.kind in (PRIORITY_AND, STANDBY)
        ],
        phrase("No repair time is entered, so {hours} h is assumed, for {names}."): guessed,
        phrase("A failure that only a test reveals is taken to last half a test interval, for {names}."): [
            each.node.id for each in data if each.component.test_h
        ],
        phrase("Lambda-tau uses the rate and leaves out the probability of {names}."): [
            node.id for node in events if node.probability
        ],
        phrase("The formulas are rough for parts that are down over a tenth of the time: {names}."): heavy,
    }
    warnings = [tr(words, names=name_some(ids), hours=format_number(default)) for words, ids in notes.items() if ids]
    return np.array(rates), np.array(repairs), [*drawing_warnings(tree), *warnings, *event_assumptions(tree, data)]


def _cut_sets(tree: Tree, logic: FaultTree, progress: Progress) -> Circuit:
    solution = solve(logic, True, Limits(), progress)
    if solution.family is None:
        raise InputError(
            tr(
                "Lambda-tau needs the tree's cut sets, and the search was stopped by {stopped_by}.",
                stopped_by=solution.stopped_by,
            )
        )
    if weighted_sums(solution.family, np.zeros(logic.events))[solution.family.root]:
        raise InputError(
            tr("The top event of “{name}” holds even when nothing has failed. Check its house events.", name=tree.name)
        )
    return solution.family


def _ranger(
    project: Project, logic: FaultTree, family: Circuit, rates: np.ndarray, repairs: np.ndarray, progress: Progress
) -> Callable[[float], Range]:
    hours = project.setting(MISSION)
    if project.setting(INTERVALS) == "true":
        return lambda spread: true_range(family, rates, repairs, spread, hours, progress)
    if not is_series_parallel(logic):
        if count_sets(family) > _MAX_ARITHMETIC_SETS:
            message = tr(
                "interval arithmetic takes at most {max_arithmetic_sets:,} cut sets; choose the true range",
                max_arithmetic_sets=_MAX_ARITHMETIC_SETS,
            )
            raise InputError(message, setting_place(INTERVALS))
        logic = cut_set_tree(logic.events, list_sets(family, np.full(logic.events, 0.5), _MAX_ARITHMETIC_SETS))
    return lambda spread: interval_range(logic, rates, repairs, spread, hours)


def _tables(cuts: dict[float, list[Range]]) -> list[Table]:
    centres, curves = [], list[Membership]()
    for position, column in enumerate(INDICES):
        for spread, ranges in cuts.items():
            low, high = [float(cut.low[position]) for cut in ranges], [float(cut.high[position]) for cut in ranges]
            centre = centre_of_area(np.array(low), np.array(high))
            if not np.isfinite(centre):
                raise InputError(
                    tr("the ranges grow beyond any number; choose the true range"), setting_place(INTERVALS)
                )
            centres.append(
                Defuzzified(
                    index=column.name, spread=spread, crisp=low[-1], defuzzified=centre, low=low[0], high=high[0]
                )
            )
            curves += (
                Membership(index=column.name, spread=spread, alpha=round(float(alpha), 3), low=least, high=most)
                for alpha, least, most in zip(ALPHAS, low, high, strict=True)
            )
    return [DEFUZZIFIED.holding(centres), MEMBERSHIP.holding(curves)]


def _findings(project: Project, tree: Tree, crisp: Indices, spread: float, widest: Range) -> list[str]:
    top, formats = tree.used[-1], Formats.of(project)
    mtbf, least, most = (stretch(float(each.mtbf_h), formats) for each in (crisp, widest.low, widest.high))
    up, least_up, most_up = (format_percent(float(each.availability)) for each in (crisp, widest.low, widest.high))
    repair, failures = (format_number(float(value), 3) for value in (crisp.repair_time_h, crisp.expected_failures))
    lasts = format_percent(float(crisp.reliability)) if crisp.reliability >= 1e-4 else "< 0.01 %"
    return [
        tr(
            "“{id}” happens once in {mtbf} and lasts {repair} h on average, so the system is available "
            "{up} of the time.",
            id=top.description or top.id,
            mtbf=mtbf,
            repair=repair,
            up=up,
        ),
        tr(
            "In {mission}, expect {failures} failures; the chance of none is {lasts}.",
            mission=stretch(project.setting(MISSION), formats),
            failures=failures,
            lasts=lasts,
        ),
        tr(
            "If every rate and repair time may be {spread} out, the MTBF lies between {least} and "
            "{most}, and the availability between {least_up} and {most_up}.",
            spread=format_percent(spread),
            least=least,
            most=most,
            least_up=least_up,
            most_up=most_up,
        ),
    ]


def _main_causes(events: list[Node], shares: np.ndarray) -> str:
    names = [node.title for node, share in zip(events, shares, strict=True) if share > shares.max() * (1 - 1e-6)]
    share = format_percent(float(shares.max()))
    if len(names) > 1:
        return tr(
            "The most frequent causes are {names}. Each sets off {share} of the failures.",
            names=name_some(names),
            share=share,
        )
    return tr(
        "The most frequent cause is {names}, which sets off {share} of the failures.", names=names[0], share=share
    )


LAMBDA_TAU = Analysis(
    "lambda-tau",
    "System reliability",
    run_lambda_tau,
    settings=(TREE, MISSION, SPREADS, INTERVALS),
    summary=SUMMARY,
    stores=(DEFUZZIFIED, MEMBERSHIP),
)
