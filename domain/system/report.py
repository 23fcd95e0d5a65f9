"""What the system model prints: `print tree`, its part of `print reliability`, and its chapter of the study."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

from algorithms.progress import Progress
from domain.core.analysis import RESULTS, Analysis, Result, State, result_state, stored_result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table
from domain.core.values import format_number
from domain.reports.blocks import (
    Block,
    Bullets,
    Chapter,
    Figure,
    Heading,
    Listing,
    Paragraph,
    Report,
    ReportOptions,
    ReportSpec,
)
from domain.reports.listings import facts, listing
from domain.system.analyses.charts import OVER_TIME, curve_chart, importance_chart, membership_chart, time_chart
from domain.system.analyses.exact import TREE_ANALYSIS
from domain.system.analyses.exact_tables import headline, without_curve
from domain.system.analyses.lambda_tau import LAMBDA_TAU
from domain.system.analyses.lambda_tau_tables import DEFUZZIFIED, INDICES
from domain.system.checks import tree_faults
from domain.system.diagram.annotations import Annotation, annotate, with_importance
from domain.system.editing.positions import Key, Point, moved_symbols
from domain.system.model import Tree, current_tree, trees
from domain.system.structure import structure_notes
from domain.system.tables import TREE, TREE_VIEW
from domain.text.translation import phrase, tr, trn

_SHORT_LIST = 20
_LEGEND = (
    phrase(
        "Each box gives an event and its id. Beside the symbol under it is its probability, with * if that rests on an "
        "assumption."
    ),
    phrase(
        "A heavy circle with ! is a single point of failure. A percentage is the share of the top probability that the "
        "event causes."
    ),
    phrase("×2 marks an event that feeds two gates. A triangle stands for a gate that is drawn elsewhere."),
)


@dataclass(frozen=True)
class TreeFigure(Figure):
    tree: Tree
    annotations: dict[str, Annotation]
    moved: dict[Key, Point]


@dataclass(frozen=True)
class Outcome:
    result: Result | None
    notes: Sequence[str] = ()


def outcome_of(project: Project, analysis: Analysis, progress: Progress) -> Outcome:
    state = result_state(project, analysis)
    if state is State.CURRENT:
        return Outcome(stored_result(project, analysis))
    stale = [
        tr(
            "{title}: the stored result is out of date, so it was worked out afresh for this report.",
            title=analysis.title,
        )
    ]
    try:
        return Outcome(analysis.run(project, progress), stale if state is State.OUT_OF_DATE else [])
    except InputError as error:
        return Outcome(
            None, [tr("{title} cannot be given. {value}.", title=analysis.title, value=str(error).rstrip("."))]
        )


def words_of(outcome: Outcome) -> list[Block]:
    result = outcome.result
    blocks: list[Block] = [Paragraph(note, strong=True) for note in outcome.notes]
    if result:
        blocks += [Bullets(result.findings), Paragraph(tr("Method: {method}.", method=result.method))]
        blocks += (
            [Bullets([tr("Note: {warning}", warning=warning) for warning in result.warnings])]
            if result.warnings
            else []
        )
    return blocks


def _main_findings(fuzzy: Outcome, exact: Outcome) -> list[str]:
    """How often the top event happens, or else its chance; what to improve first; the single points of failure."""
    opening = list(fuzzy.result.findings[:1]) if fuzzy.result else []
    if exact.result is None:
        return [*opening, *exact.notes]
    if exact.result.summary.get("mean_probability") is not None:
        return list(exact.result.findings[:4])
    says_the_same = bool(opening) and exact.result.summary.get("probability") is not None
    return [*opening, *exact.result.findings[says_the_same:3]]


def without_empty_columns(full: Listing) -> Listing:
    kept = [any(row[column] for row in full.rows) or not full.rows for column in range(len(full.headers))]
    headers, *rows = (list(compress(line, kept)) for line in (full.headers, *full.rows))
    return replace(full, headers=headers, numeric=list(compress(full.numeric, kept)), rows=rows)


def _exact_evidence(project: Project, result: Result | None, most: int | None) -> list[Block]:
    if result is None:
        return []
    blocks: list[Block] = [*filter(None, [curve_chart(result, Formats.of(project)), importance_chart(result)])]
    for table in reversed(without_curve(result).tables):
        if len(table):
            shown = table.taken(range(min(len(table), most or len(table))))
            caption = tr(table.spec.title)
            if len(shown) < len(table):
                caption = tr("{title} (the first {count})", title=caption, count=len(shown))
            blocks.append(without_empty_columns(listing(project, shown, caption=caption)))
    return blocks


def _fuzzy_evidence(project: Project, result: Result | None, every_chart: bool) -> list[Block]:
    if result is None:
        return []
    formats = Formats.of(project)
    curves = (time_chart(result, index, formats) for index in OVER_TIME[: 2 if every_chart else 1])
    vague = [index for index in INDICES if every_chart or index.name == "availability"]
    return [
        listing(
            project, result.table(DEFUZZIFIED.name), caption=tr("Each figure when the data may be out by a spread")
        ),
        *filter(None, curves),
        *(membership_chart(result, index, formats) for index in vague),
    ]


def _headline(project: Project, analysis: Analysis, result: Result | None) -> list[Block]:
    if result is None:
        return []
    columns = headline(result) if analysis is TREE_ANALYSIS else [c for c in analysis.summary if c.name != "tree"]
    return [facts(project, columns, result.summary)]


def _figure(project: Project, tree: Tree, result: Result | None, progress: Progress) -> TreeFigure:
    annotations = with_importance(annotate(project, tree, progress), result)
    return TreeFigure(tree, annotations, moved_symbols(project, tree.name, TREE_VIEW))


def _event_listing(tree: Tree, annotations: dict[str, Annotation]) -> Listing:
    rows = []
    for node in tree.events:
        note = annotations[node.id]
        numbers = ["" if value is None else format_number(value) for value in (note.rate, note.repair_h, note.test_h)]
        rows.append([node.id, node.description or "", note.source, *numbers, note.probability_text])
    headers = [
        tr("Event"),
        tr("Description"),
        tr("Data from"),
        tr("Failure rate (per h)"),
        tr("Repair time (h)"),
        tr("Tested every (h)"),
        tr("Probability"),
    ]
    return without_empty_columns(Listing(headers, rows, [False] * 3 + [True] * 4, caption=tr("Basic events")))


def system_part(project: Project, progress: Progress) -> tuple[list[str], list[Block]]:
    """The current tree's main findings, and its figures with headings from level 2; nothing if there is no tree."""
    tree = current_tree(project)
    if tree is None or tree.top is None:
        return [], []
    fuzzy = outcome_of(project, LAMBDA_TAU, progress.part(0, 0.5))
    exact = outcome_of(project, TREE_ANALYSIS, progress.part(0.5, 1))
    return _main_findings(fuzzy, exact), [
        Heading(tr("{name}: reliability and availability", name=tree.name), 2),
        *_headline(project, LAMBDA_TAU, fuzzy.result),
        *words_of(fuzzy),
        *_fuzzy_evidence(project, fuzzy.result, every_chart=True),
        Heading(tr("{name}: cut sets and importance", name=tree.name), 2),
        *_headline(project, TREE_ANALYSIS, exact.result),
        *words_of(exact),
        *_exact_evidence(project, exact.result, _SHORT_LIST),
    ]


def _each_tree(project: Project) -> list[tuple[Project, Tree]]:
    """The current tree first. The others are seen through a project that has chosen them and stores no result."""
    current = current_tree(project)
    others = project.with_tables(Table(RESULTS))
    found = [
        (project if tree is current else others.with_setting(TREE, name), tree) for name, tree in trees(project).items()
    ]
    return sorted((pair for pair in found if pair[1].top), key=lambda pair: pair[1] is not current)


def tree_report(project: Project, _options: ReportOptions, progress: Progress) -> Report:
    blocks: list[Block] = []
    warnings: list[str] = []
    every = _each_tree(project)
    for number, (chosen, tree) in enumerate(every):
        step = progress.part(number / len(every), (number + 1) / len(every))
        exact = outcome_of(chosen, TREE_ANALYSIS, step)
        figure, faults = _figure(chosen, tree, exact.result, step), tree_faults(chosen, tree)
        warnings += exact.notes
        blocks += [
            Heading(tree.name, new_page=number > 0),
            *_headline(chosen, TREE_ANALYSIS, exact.result),
            *words_of(exact),
        ]
        if faults:
            blocks += [Heading(tr("To be corrected"), 2), Bullets([f"{fault.message}." for fault in faults])]
        blocks += [
            Heading(tr("How to read the diagram"), 2),
            Bullets([*map(tr, _LEGEND)]),
            figure,
            Heading(tr("Data and results"), 2),
        ]
        blocks += [_event_listing(tree, figure.annotations), *_exact_evidence(chosen, exact.result, None)]
    missing = tr("There is no fault tree yet. Draw one in the System model panel, or import an Open-PSA file.")
    return Report(
        tr("Fault trees") if len(every) > 1 else tr("Fault tree"),
        blocks or [Paragraph(missing)],
        True,
        warnings if every else [missing],
    )


def system_chapter(project: Project, _options: ReportOptions, progress: Progress) -> Chapter | None:
    every = _each_tree(project)
    if not every:
        return None
    findings, evidence, methods, assumptions = list[str](), list[Block](), [], list(structure_notes(project))
    for number, (chosen, tree) in enumerate(every):
        step = progress.part(number / len(every), (number + 1) / len(every))
        fuzzy, exact = (
            outcome_of(chosen, LAMBDA_TAU, step.part(0, 0.5)),
            outcome_of(chosen, TREE_ANALYSIS, step.part(0.5, 1)),
        )
        findings += _main_findings(fuzzy, exact)
        evidence += [
            Heading(
                trn("{name}: {count} basic event", "{name}: {count:,} basic events", len(tree.events), name=tree.name),
                2,
            ),
            *(Paragraph(note, strong=True) for note in (*fuzzy.notes, *exact.notes)),
            *_headline(chosen, LAMBDA_TAU, fuzzy.result),
            *_headline(chosen, TREE_ANALYSIS, exact.result),
            Bullets([*map(tr, _LEGEND)]),
            _figure(chosen, tree, exact.result, step),
            *_exact_evidence(chosen, exact.result, _SHORT_LIST // 2),
            *_fuzzy_evidence(chosen, fuzzy.result, every_chart=False),
        ]
        for analysis, outcome in ((LAMBDA_TAU, fuzzy), (TREE_ANALYSIS, exact)):
            if outcome.result:
                methods.append(f"{analysis.title}: {outcome.result.method}.")
                assumptions += outcome.result.warnings
    assumptions.append(tr("Apart from common causes, the basic events of a fault tree happen independently."))
    return Chapter(
        tr("System model"), findings, evidence, list(dict.fromkeys(methods)), list(dict.fromkeys(assumptions))
    )


TREE_REPORT = ReportSpec("tree", "Fault tree", tree_report)
