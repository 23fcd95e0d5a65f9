"""Running the `import` command, and wording its result with the options that change each guess."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.importing.account import account_of, tally
from domain.importing.building.built import KIND_WORDS
from domain.importing.building.row_checks import NeedsMapping
from domain.importing.choices import ANSWERS, Aspect, Choices, Decision, Overlap, answer_key
from domain.importing.command import ASPECT_OPTIONS, IMPORT_KINDS
from domain.importing.draft import Draft
from domain.importing.finding.recognition import WrongKind
from domain.importing.importer import import_source
from domain.importing.layouts import recalled, with_remembered
from domain.importing.notes import Topic, notes_table, quoted, sentences
from domain.importing.outcome import ImpossibleValues, Outcome
from domain.importing.reading.sheet import SourceFile
from domain.importing.reading.source import read_file
from domain.text.translation import phrase, tr
from domain.workbook.files import ProjectFile


class _Mapped(Row):
    header: Cell[str] = cell("Column")
    field: Cell[str] = cell("Read as")


class _Code(Row):
    code: Cell[str] = cell("Code")
    rows: Cell[int] = cell("Rows")
    kind: Cell[str] = cell("Kind", choices=tuple(KIND_WORDS), choice_labels=tuple(KIND_WORDS.values()))


_MAPPING = TableSpec.of(_Mapped, "mapping", "Columns")
_CODES = TableSpec.of(_Code, "type_codes", "Type codes")
_TOPIC_HINTS = {
    Topic.DUPLICATE: phrase("--drop-duplicates leaves them out."),
    Topic.CANCELLED: phrase("--drop-cancelled leaves them out."),
    Topic.STATUS_ROW: phrase("--one-per-order keeps one row a job."),
    Topic.DIFFERS: phrase("--rows update takes the file's values."),
}
_GROUPS_NAMED = 20

_Read = Callable[[Progress], tuple[SourceFile, Choices]]
_Then = Callable[[Project, Project, Result], tuple[Project, Result]]  # from the project before and after the import


def run_import(arguments: Namespace, progress: Progress, then: _Then | None = None) -> Result:
    def read(progress: Progress) -> tuple[SourceFile, Choices]:
        source = read_file(arguments.file, progress, arguments.encoding, arguments.separator.replace("tab", "\t"))
        choices = _choices(arguments)
        is_known = (
            then is not None and recalled(source, choices.kind) is not None
        )  # the monthly round asks nothing again
        return source, with_remembered(source, choices) if arguments.remembered or is_known else choices

    return _import(arguments.kind, arguments.file, arguments.into, read, progress, arguments.dry_run, then)


def import_into(kind: str, file: Path, into: Path, choices: Choices, progress: Progress) -> Result:
    if kind not in IMPORT_KINDS:
        raise InputError(tr("“{kind}” is not one of: {kinds}", kind=kind, kinds=", ".join(IMPORT_KINDS)))
    return _import(kind, file, into, lambda progress: (read_file(file, progress), choices), progress)


def _import(
    kind: str, path: Path, into: Path, read: _Read, progress: Progress, dry_run: bool = False, then: _Then | None = None
) -> Result:
    if into.exists() and path.exists() and into.samefile(path):
        raise InputError(
            tr("{file} is the file being imported, which is never written to. Give --into another name.", file=into)
        )
    file = ProjectFile.open_or_new(into, progress.part(0, 0.1))
    if kind == "tree":
        from domain.system.psa.importer import import_tree

        project, result = import_tree(file.project, path)
    elif kind == "net":
        from domain.nets.pnml.importer import import_net

        project, result = import_net(file.project, path)
    else:
        project, result = _import_table(file.project, *read(progress.part(0.1, 0.35)), progress.part(0.35, 0.6))
    if then:
        project, result = then(file.project, project, result)
    if dry_run:
        return replace(result, findings=[*result.findings, tr("This was a dry run: nothing was saved.")])
    saved = file.save(project, progress.part(0.6, 1)).warnings if project != file.project or not file.contents else ()
    return replace(result, warnings=[*file.warnings, *result.warnings, *saved])


def _import_table(project: Project, source: SourceFile, choices: Choices, progress: Progress) -> tuple[Project, Result]:
    try:
        outcome = import_source(project, source, choices, progress)
    except WrongKind as error:
        hint = tr("Use import {kind}, or add --force to read it as given.", kind=error.likeliest)
        raise InputError(f"{error}. {hint}") from None
    except NeedsMapping as error:
        hint = tr("Name it with --map {field}=HEADER, or try --sheet or --header-row.", field=error.field)
        raise InputError(f"{error}. {hint}") from None
    except ImpossibleValues as error:
        hint = tr("Correct the file, or add --keep-flagged to import it with those cells flagged.")
        raise InputError(f"{error}. {hint}") from None
    return outcome.project, import_result(outcome)


def _choices(arguments: Namespace) -> Choices:
    fields: dict[str, tuple[str, ...]] = {}
    for name, header in arguments.map:
        fields[name] = (*fields.get(name, ()), *([header] if header else []))
    return Choices(
        kind=arguments.kind,
        sheets=tuple(arguments.sheet),
        header_row=arguments.header_row,
        fields=fields,
        skipped=tuple(arguments.skip),
        answers={
            answer_key(a, header): answer for a in ASPECT_OPTIONS for header, answer in getattr(arguments, a.name)
        },
        kinds=dict(arguments.type),
        renames=dict(arguments.rename),
        asset=arguments.asset,
        merge_names=arguments.merge_names,
        drop_duplicates=arguments.drop_duplicates,
        drop_cancelled=arguments.drop_cancelled,
        one_per_order=arguments.one_per_order,
        keep_flagged=arguments.keep_flagged,
        force=arguments.force,
        overlap=Overlap(arguments.rows) if arguments.rows else None,
    )


def import_result(outcome: Outcome) -> Result:
    draft, account = outcome.draft, account_of(outcome)
    codes = _CODES.holding(_Code(code=code.code, rows=code.rows, kind=code.kind) for code in draft.built.codes)
    tables: list[Table] = [_mapping(draft), codes, notes_table(outcome.notes)]
    findings = [account.headline]
    if account.shortfall:
        reasons = "; ".join(f"{why}: {rows:,}" for rows, why in account.shortfall)
        findings.append(f"{account.caption}. {reasons}.")
    if sheets := list(dict.fromkeys(block.sheet.name for block in draft.source.blocks if block.sheet.name)):
        findings.append(tr("Read from sheet {sheets}.", sheets=quoted(sheets, 24)))
    findings += [str(decision) for decision in draft.decisions if decision.sure]
    warnings = [*account.advice, *_warnings(outcome)]
    return Result("", tally(outcome), [table for table in tables if len(table)], warnings, findings)


def _warnings(outcome: Outcome) -> list[str]:
    draft = outcome.draft
    warnings = [*outcome.remarks, *(_with_option(decision) for decision in draft.decisions if not decision.sure)]
    if draft.proposal.doubts:
        warnings.append(tr("Say what a column is with --map FIELD=HEADER."))
    if draft.built.codes and (draft.doubts or any(not code.sure for code in draft.built.codes)):
        example = next((code.code for code in draft.built.codes if not code.sure), draft.built.codes[0].code)
        warnings.append(
            tr('Say what a type code means with --type CODE=KIND, as in --type "{code}=failure".', code=example)
        )
    for topic, found in sentences(outcome.notes, draft.source.file.name).items():
        warnings += [*found[:-1], f"{found[-1]} {tr(_TOPIC_HINTS[topic])}" if topic in _TOPIC_HINTS else found[-1]]
    apart = [group for group in draft.similar_names if not set(group[1:]) <= draft.renames.keys()]
    for group in apart[:_GROUPS_NAMED]:
        warnings.append(
            tr(
                "The near-identical names {names} were kept apart. --merge-names makes them one asset.",
                names=quoted(group),
            )
        )
    if apart[_GROUPS_NAMED:]:
        warnings.append(
            tr("{count:,} more groups of asset names are near-identical.", count=len(apart) - _GROUPS_NAMED)
        )
    return warnings


def _with_option(decision: Decision) -> str:
    option, others = ASPECT_OPTIONS[decision.aspect], [a for a in ANSWERS[decision.aspect] if a != decision.answer]
    if decision.aspect in (Aspect.STATUS, Aspect.INTERVAL_CODE):
        option += f' "{decision.column}=ANSWER":'
    answers = " | ".join(others[:3] if decision.aspect is Aspect.UNIT else others)
    return tr(
        "{decision} If that is wrong, give {option} {answers}.", decision=decision, option=option, answers=answers
    )


def _mapping(draft: Draft) -> Table[_Mapped]:
    proposal = draft.proposal
    return _MAPPING.holding(
        _Mapped(
            header=c.label, field=proposal.field_of(c) or ("(left out)" if c in proposal.skipped else "(own column)")
        )
        for c in draft.source.columns
    )
