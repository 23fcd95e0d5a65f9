"""Running the `import` command, and wording its result with the options that change each guess."""

from argparse import ArgumentError, ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.columns import Column, Kind
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.importing.choices import ANSWERS, Choices, Overlap, answer_key
from domain.importing.command import ASPECT_OPTIONS, IMPORT
from domain.importing.draft import Draft, NeedsMapping
from domain.importing.importer import headline, import_source, tally
from domain.importing.layouts import with_remembered
from domain.importing.notes import Topic, notes_table, quoted, sentences
from domain.importing.outcome import ImpossibleValues, Outcome
from domain.importing.reading.source import read_file
from domain.workbook.files import ProjectFile

_MAPPING = TableSpec("mapping", "Columns", (Column("header", "Column"), Column("field", "Read as")))
_CODES = TableSpec(
    "type_codes", "Type codes", (Column("code", "Code"), Column("rows", "Rows", Kind.INTEGER), Column("kind", "Kind"))
)
_TOPIC_HINTS = {
    Topic.DUPLICATE: "--drop-duplicates leaves them out.",
    Topic.CANCELLED: "--drop-cancelled leaves them out.",
    Topic.STATUS_ROW: "--one-per-order keeps one row a job.",
}
_GROUPS_NAMED = 20


def run_import(arguments: Namespace, progress: Progress) -> Result:
    if arguments.into.exists() and arguments.file.exists() and arguments.into.samefile(arguments.file):
        raise InputError(
            f"{arguments.into} is the file being imported, which is never written to. Give --into another name."
        )
    file = ProjectFile.open_or_new(arguments.into, progress.part(0, 0.1))
    if arguments.kind == "tree":
        from domain.system.psa.importer import import_tree

        project, result = import_tree(file.project, arguments.file)
    else:
        project, result = _import_table(file.project, arguments, progress.part(0.1, 0.6))
    if arguments.dry_run:
        return replace(result, findings=[*result.findings, "This was a dry run: nothing was saved."])
    saved = file.save(project, progress.part(0.6, 1)).warnings if project != file.project or not file.contents else ()
    return replace(result, warnings=[*file.warnings, *result.warnings, *saved])


def import_into(kind: str, file: Path, into: Path, choices: Choices, progress: Progress) -> Result:
    parser = ArgumentParser(exit_on_error=False)
    IMPORT.add_arguments(parser)
    options = [f"--sheet={sheet}" for sheet in choices.sheets]
    options += [f"--map={name}={header}" for name, headers in choices.fields.items() for header in headers or [""]]
    try:
        return run_import(parser.parse_args([f"--into={into}", *options, "--", kind, str(file)]), progress)
    except ArgumentError as error:
        raise InputError(str(error)) from None


def _import_table(project: Project, arguments: Namespace, progress: Progress) -> tuple[Project, Result]:
    separator = arguments.separator.replace("tab", "\t")
    source = read_file(arguments.file, progress.part(0, 0.5), arguments.encoding, separator)
    choices = _choices(arguments)
    if arguments.remembered:
        choices = with_remembered(source, choices)
    try:
        outcome = import_source(project, source, choices, progress.part(0.5, 1))
    except NeedsMapping as error:
        raise InputError(f"{error}. Name it with --map {error.field}=HEADER, or try --sheet or --header-row.") from None
    except ImpossibleValues as error:
        raise InputError(
            f"{error}. Correct the file, or add --keep-flagged to import it with those cells flagged."
        ) from None
    return outcome.project, _result(outcome)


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
        overlap=Overlap(arguments.rows),
    )


def _result(outcome: Outcome) -> Result:
    draft = outcome.draft
    warnings = list(outcome.remarks)
    for decision in (decision for decision in draft.decisions if not decision.sure):
        others = [answer for answer in ANSWERS[decision.aspect] if answer != decision.answer][:3]
        warnings.append(f"{decision} If that is wrong, give {ASPECT_OPTIONS[decision.aspect]} {' or '.join(others)}.")
    if draft.proposal.doubts:
        warnings.append("Say what a column is with --map FIELD=HEADER.")
    if any(not code.sure for code in draft.built.codes):
        warnings.append("Say what a type code means with --type CODE=KIND.")
    for topic, found in sentences(outcome.notes, draft.source.file.name).items():
        warnings += [*found[:-1], f"{found[-1]} {_TOPIC_HINTS.get(topic, '')}".rstrip()]
    apart = [group for group in draft.similar_names if not set(group[1:]) <= draft.renames.keys()]
    for group in apart[:_GROUPS_NAMED]:
        warnings.append(
            f"The near-identical names {quoted(group)} were kept apart. --merge-names makes them one asset."
        )
    if apart[_GROUPS_NAMED:]:
        warnings.append(f"{len(apart) - _GROUPS_NAMED:,} more groups of asset names are near-identical.")
    codes = [{"code": code.code, "rows": code.rows, "kind": code.kind} for code in draft.built.codes]
    tables = [_mapping(draft), Table.from_rows(_CODES, codes), notes_table(outcome.notes)]
    sheets = list(dict.fromkeys(block.sheet.name for block in draft.source.blocks if block.sheet.name))
    findings = [headline(outcome), *([f"Read from sheet {quoted(sheets, 24)}."] if sheets else [])]
    findings += [str(decision) for decision in draft.decisions if decision.sure]
    return Result("", tally(outcome), [table for table in tables if len(table)], warnings, findings)


def _mapping(draft: Draft) -> Table:
    proposal = draft.proposal
    rows = [
        {
            "header": c.label,
            "field": proposal.field_of(c) or ("(left out)" if c in proposal.skipped else "(own column)"),
        }
        for c in draft.source.columns
    ]
    return Table.from_rows(_MAPPING, rows)
