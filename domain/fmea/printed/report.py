"""The printed FMEA, the printed changes between two revisions, and the FMEA's part of the study."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from algorithms.progress import Progress
from domain.core.columns import Column
from domain.core.errors import InputError
from domain.core.project import Project, setting_place
from domain.core.settings import Formats
from domain.core.table import Table
from domain.fmea import revisions
from domain.fmea.actions import ListedAction, action_list
from domain.fmea.checks import no_priority_reason
from domain.fmea.printed import options as chosen
from domain.fmea.printed.tables import is_rescored, matrix_listing, worksheet_listing
from domain.fmea.risk import HIGH, Rules, action_priorities, rules_of, severe_rows
from domain.fmea.structure.editing import with_further_as_text
from domain.fmea.studies import MAIN, study_named, study_names, study_of_rows
from domain.fmea.wording import wording
from domain.fmea.worksheet import ACTION_PRIORITY, FMEA, READING_ORDER, SCORE_COLUMNS, Cause
from domain.reports.blocks import (
    Block,
    Bullets,
    Chapter,
    Facts,
    Heading,
    Listing,
    Paragraph,
    Report,
    ReportOptions,
    ReportSpec,
)
from domain.reports.listings import listing
from domain.text.translation import tr
from domain.text.wording import name_some

_OWN_COLUMNS_PER_TABLE = 7
_TOP_RISKS = 10
_NOT_ON_THE_SHEET = (*READING_ORDER[READING_ORDER.index(Cause.action) :], Cause.study, Cause.type_row)


def fmea_report(
    overlaid: Callable[[Project, Table], Table], ranking: Callable[[Project, Progress], Sequence[Block]]
) -> ReportSpec:
    """It also prints what later subjects work out, which the catalog hands in."""

    def build(project: Project, options: ReportOptions, progress: Progress) -> Report:
        sheet, blocks = overlaid(project, with_further_as_text(project, FMEA)), list[Block]()
        studies, rows = study_of_rows(project), _chosen_rows(project, options)
        for study in dict.fromkeys(studies[row] for row in rows):
            if len(set(studies)) > 1:
                blocks.append(Heading(study, new_page=bool(blocks)))
            blocks += _study_blocks(project, sheet.taken([row for row in rows if studies[row] == study]), study)
        if not project.is_set(chosen.COLUMNS) and len(rows) == len(sheet):
            blocks += ranking(project, progress)
        title, notes = tr("Failure modes and effects analysis"), _notes(project, sheet.taken(rows))
        return Report(title, blocks, landscape=True, warnings=notes, paper=project.setting(chosen.PAPER))

    return ReportSpec("fmea", "FMEA", build, settings=(chosen.PAPER, chosen.STUDY, chosen.ROWS, chosen.COLUMNS))


def _chosen_rows(project: Project, options: ReportOptions) -> list[int]:
    fmea, studies, study = project[FMEA], study_of_rows(project), project.setting(chosen.STUDY)
    if not len(fmea):
        raise InputError(tr("There are no FMEA rows to print. Import a sheet, or type rows in the FMEA panel."))
    if study and study not in studies:
        message = tr(
            "there is no FMEA “{name}”. Choose from: {names}", name=study, names=name_some(study_names(project))
        )
        raise InputError(message, setting_place(chosen.STUDY))
    rows = _rows_of_kind(project, project.setting(chosen.ROWS)) & set(_rows_of_assets(fmea, options))
    if not (kept := sorted(row for row in rows if study in (None, studies[row]))):
        raise InputError(tr("There are no FMEA rows to print among those chosen. Choose other rows or assets."))
    return kept


def _rows_of_assets(fmea: Table[Cause], options: ReportOptions) -> list[int]:
    return [row for row, asset in enumerate(fmea[Cause.asset]) if not options.assets or asset in options.assets]


def _rows_of_kind(project: Project, kind: str) -> set[int]:
    fmea, studies = project[FMEA], study_of_rows(project)
    if kind == "high":
        rules = {study: rules_of(project, study) for study in set(studies)}
        risks = enumerate(zip(fmea[Cause.rpn], action_priorities(project), studies, strict=True))
        high = {row for row, (rpn, ap, study) in risks if ap == "H" or rules[study].rpn_zone(rpn or 0) == HIGH}
        return high.union(severe_rows(project))
    if kind == "actions":
        return {line.row for line in action_list(project, date.today())[1]}
    if kind == "changed":
        changed = set(revisions.compare(project, revisions.latest(project))[revisions.Change.id])
        return {row for row, key in enumerate(fmea[Cause.id]) if key in changed}
    return set(range(len(fmea)))


def _study_blocks(project: Project, sheet: Table, study: str) -> Iterator[Block]:
    rules, picked = rules_of(project, study), chosen.chosen_columns(project, sheet.columns)
    yield _header(project, study, len(sheet))
    if picked:
        yield worksheet_listing(project, sheet, picked, rules)
        return
    yield from (_facts(sheet, rules), Bullets(_findings(project, sheet) + _notes(project, sheet)))
    names = [column.name for column in READING_ORDER]
    columns = sorted(sheet.spec.columns, key=lambda column: names.index(column.name if column.name in names else "rpn"))
    apart = {column.name for column in _NOT_ON_THE_SHEET}
    yield Heading(tr("Worksheet"))
    yield worksheet_listing(project, sheet, _filled(sheet, [c for c in columns if c.name not in apart]), rules)
    actions, ids = action_list(project, date.today())[0], set(sheet[Cause.id])
    if len(actions := actions.taken([row for row, key in enumerate(actions[ListedAction.id]) if key in ids])):
        yield from (Heading(tr("Recommended actions")), _listed(project, actions, actions.columns))
    for start in range(0, len(sheet.own), _OWN_COLUMNS_PER_TABLE):
        if own := _filled(sheet, sheet.own[start : start + _OWN_COLUMNS_PER_TABLE]):
            used = sheet.taken([row for row in range(len(sheet)) if any(sheet.cells(c)[row] is not None for c in own)])
            yield from (Heading(tr("Further columns")), _listed(project, used, (Cause.id, Cause.mode, *own)))
    if any(sheet[Cause.severity]) and any(sheet[Cause.occurrence]):
        yield from (Heading(tr("Risk matrix")), matrix_listing(sheet, study, rules, after=False))
        if is_rescored(sheet):
            yield matrix_listing(sheet, study, rules, after=True)
    if len(_filled(scales := wording(project, study), scales.columns[:-1])) > 1:
        yield from (Heading(tr("What the scores mean")), _listed(project, scales, scales.columns[:-1]))


def _header(project: Project, name: str, rows: int) -> Listing:
    study, rules, formats = study_named(project, name), rules_of(project, name), Formats.of(project)
    issued, state = project[revisions.REVISIONS].records[-1:], tr("None issued")
    if issued and issued[0].name:
        state = ", ".join(filter(None, (issued[0].name, formats.cell(revisions.Revision.issued, issued[0].issued))))
        if len(revisions.compare(project, issued[0].name)):
            state = tr("{revision}, with changes since", revision=state)
    total = study_of_rows(project).count(name)
    fields = {
        tr("FMEA"): None if name == MAIN else name,
        tr("Document"): study.number,
        tr("Scope"): study.scope,
        tr("Team"): study.team or (issued[0].team if issued else None),
        tr("FMEA revision"): state,
        tr("Rows"): tr("{rows:,} of {total:,}", rows=rows, total=total),
        tr("Scales"): "S 1-{}, O 1-{}, D 1-{}".format(*rules.tops),
        tr("Marks"): rules.legend,
    }
    filled = {label: text for label, text in fields.items() if text}
    return Listing(list(filled), [list(filled.values())])


def build_changes_report(project: Project, options: ReportOptions, progress: Progress) -> Report:
    first, second = project.setting(chosen.FROM) or revisions.latest(project), project.setting(chosen.TO)
    changes, issued = revisions.compare(project, first, second or revisions.NOW), project[revisions.REVISIONS]
    title = tr("FMEA changes since revision {first}", first=first)
    if second and second != revisions.NOW:
        title = tr("FMEA changes from revision {first} to {second}", first=first, second=second)
    compared = issued.taken([row for name in (first, second) if (row := issued.find(name)) is not None])
    blocks: list[Block] = [listing(project, compared), Paragraph(revisions.change_summary(changes), strong=True)]
    if len(changes):
        plain, keys = listing(project, changes), changes[revisions.Change.id]
        merged = {(row, at) for row in range(1, len(keys)) if keys[row] == keys[row - 1] for at in range(3)}
        blocks.append(replace(plain, merged=merged))
    return Report(title, blocks, landscape=True, paper=project.setting(chosen.PAPER))


CHANGES_REPORT = ReportSpec("fmea-changes", "FMEA changes", build_changes_report, settings=(chosen.FROM, chosen.TO))


def fmea_chapter(project: Project, options: ReportOptions, progress: Progress) -> Chapter | None:
    cells = {column.name: project[FMEA].cells(column) for column in FMEA.columns if not column.compute}
    spec = replace(FMEA, columns=(*FMEA.columns, ACTION_PRIORITY), row_type=None)
    fmea = Table(spec, cells | {ACTION_PRIORITY.name: action_priorities(project)})
    if not len(sheet := fmea.taken(_rows_of_assets(fmea, options))):
        return None
    top, rules = sheet.taken(rows_by_rpn(sheet)[:_TOP_RISKS]), rules_of(project, sheet[Cause.study][0])
    columns = (Cause.id, Cause.asset, Cause.item, Cause.mode, Cause.effect, *SCORE_COLUMNS, Cause.rpn)
    evidence: list[Block] = [_facts(sheet, rules)]
    if len(top):
        evidence += [Heading(tr("Highest RPN"), 2), _listed(project, top, (*columns, ACTION_PRIORITY, Cause.action))]
    method = tr("RPN is severity × occurrence × detection. Action priority (AP) follows the AIAG-VDA table.")
    return Chapter(tr("Failure modes"), _findings(project, sheet), evidence, [method], _notes(project, sheet))


def rows_by_rpn(sheet: Table) -> list[int]:
    rpns = {row: rpn for row, rpn in enumerate(sheet[Cause.rpn]) if rpn}
    return sorted(rpns, key=lambda row: -rpns[row])


def _filled(table: Table, columns: Sequence[Column]) -> list[Column]:
    return [column for column in columns if table.cells(column).count(None) < len(table)]


def _listed(project: Project, table: Table, columns: Sequence[Column]) -> Listing:
    return listing(project, table, [column.name for column in _filled(table, columns)])


def _facts(sheet: Table, rules: Rules) -> Facts:
    rpns = list(filter(None, sheet[Cause.rpn]))
    figures = {tr("Causes"): len(sheet), tr("Highest RPN"): max(rpns, default=None)}
    if any(priorities := sheet[ACTION_PRIORITY]):
        levels = {"H": tr("High priority"), "M": tr("Medium priority"), "L": tr("Low priority")}
        figures |= {words: priorities.count(level) for level, words in levels.items()}
    elif rpns:
        figures[tr("High RPN")] = sum(rules.rpn_zone(rpn) == HIGH for rpn in rpns)
    figures[tr("With an action")] = len(sheet) - sheet[Cause.action].count(None)
    return Facts([(name, f"{figure:,}") for name, figure in figures.items() if figure is not None])


def _findings(project: Project, sheet: Table) -> list[str]:
    findings, ids = [], set(sheet[Cause.id])
    for row in rows_by_rpn(sheet)[:1]:
        words = ": ".join(filter(None, (sheet[Cause.item][row], sheet[Cause.mode][row])))
        name = f"{sheet[Cause.id][row]} ({words})" if words else sheet[Cause.id][row]
        findings.append(tr("The highest RPN, {rpn}, is {name}.", rpn=sheet[Cause.rpn][row], name=name))
    if severe := [key for row in severe_rows(project) if (key := project[FMEA][Cause.id][row]) in ids]:
        findings.append(tr("These are severe, and need review whatever their RPN: {ids}.", ids=name_some(severe, 21)))
    return findings


def _notes(project: Project, sheet: Table) -> list[str]:
    notes = [no_priority_reason(project)]
    if unscored := sheet[Cause.rpn].count(None):
        notes.append(
            tr(
                "No RPN is given in {count:,} of {total:,} rows: a score is missing or unreadable.",
                count=unscored,
                total=len(sheet),
            )
        )
    return [note for note in notes if note]
