"""What the verbs of the command line and the Python interface do. Subjects add others, such as `import`."""

from argparse import Namespace
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from algorithms.progress import Progress
from domain import workflow
from domain.catalog import ANALYSES, REPORTS, SETTINGS, TABLES
from domain.core.analysis import Result, result_state, store_result
from domain.core.columns import Column
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.settings import Formats
from domain.core.table import TableSpec
from domain.examples import EXAMPLES, load_example
from domain.exporting.tables import export_table
from domain.fmea.worksheet import FMEA
from domain.policy.commands import accept_advice
from domain.problems import find_problems
from domain.reports.blocks import Report, ReportOptions
from domain.subject import Command, ProjectCommand
from domain.text.translation import tr
from domain.workbook.files import ProjectFile, backup_path, save_project
from domain.workbook.notices import cells_warned_of
from domain.workflow import look_up

WritePdf = Callable[[Report, Project, Path, Progress], Sequence[str]]  # it needs Qt, so the caller brings it
_ROWS_PER_RESULT_TABLE = 40
Overrides = Iterable[tuple[str, str | None]]  # settings by name, as text


class _SettingRow(Row):
    scope: Cell[str] = cell("Scope")
    name: Cell[str] = cell("Name")
    label: Cell[str] = cell("Meaning")
    value: Cell[object] = cell("Value")
    choices: Cell[str] = cell("Choices")


class _StateRow(Row):
    analysis: Cell[str] = cell("Analysis")
    state: Cell[str] = cell("State")


_SETTINGS = TableSpec.of(_SettingRow, "settings", "Settings")
_STATES = TableSpec.of(_StateRow, "analyses", "Results")


@dataclass(frozen=True)
class Output:
    """A result, and how to word it when it is not printed as JSON."""

    result: Result
    summary: Sequence[Column] = ()
    formats: Formats = field(default_factory=lambda: Formats.of(Project()))
    most_rows: int | None = _ROWS_PER_RESULT_TABLE
    in_brief: Callable[[Result], Result] | None = None


def of_subject(command: Command | ProjectCommand, arguments: Namespace, progress: Progress) -> Output:
    if isinstance(command, Command):
        return Output(command.run(arguments, progress))
    file = _open(arguments.project, progress, getattr(arguments, "out", None))
    return _saved(file, *command.run(file.project, arguments, progress), progress)


def _open(path: Path, progress: Progress, out: Path | None = None) -> ProjectFile:
    file = ProjectFile.open(path, progress)
    if out and out.exists() and out.samefile(file.path):
        raise InputError(tr("{out} is the project itself. Give --out another name.", out=out))
    return file


def _saved(file: ProjectFile, project: Project, result: Result, progress: Progress | None) -> Output:
    warnings = () if project is file.project else file.save(project, progress).warnings
    return _output(file, replace(result, warnings=[*result.warnings, *warnings]))


def _output(file: ProjectFile, result: Result) -> Output:
    warnings = list(dict.fromkeys([*file.warnings, *result.warnings]))
    return Output(replace(result, warnings=warnings), formats=Formats.of(file.project))


def _told(file: ProjectFile) -> Collection[object]:
    """Opening has named these cells by their true addresses, so they are not named again."""
    return cells_warned_of(file.contents) if file.contents else ()


def example(name: str, out: Path, progress: Progress) -> Output:
    look_up("example", name, EXAMPLES)
    replaces = out.exists()
    warnings = list(save_project(load_example(name), out, progress))
    if replaces:
        warnings.append(
            tr("The project in {out} was replaced. It is kept as {backup}.", out=out, backup=backup_path(out))
        )
    return Output(Result("", {"project": str(out)}, warnings=warnings))


def import_file(
    kind: str, file: Path, into: Path, sheet: str | None, mapping: Iterable[tuple[str, str]], progress: Progress
) -> Output:
    from domain.importing.choices import Choices
    from domain.importing.command_run import import_into

    fields: dict[str, tuple[str, ...]] = {}
    for name, header in mapping:
        fields[name] = (*fields.get(name, ()), header) if header else fields.get(name, ())
    return Output(
        import_into(kind, file, into, Choices(kind, sheets=(sheet,) if sheet else (), fields=fields), progress)
    )


def show(name: str, path: Path, progress: Progress) -> Output:
    file = _open(path, progress)
    result = _settings(file.project) if name == _SETTINGS.name else workflow.show_table(file.project, name, _told(file))
    return replace(_output(file, result), most_rows=None)


def _settings(project: Project) -> Result:
    rows = [
        _SettingRow(
            scope=setting.scope,
            name=setting.name,
            label=setting.header(Formats.of(project).currency),
            value=project.settings.get(key, setting.default),
            choices=", ".join(setting.choices) or None,
        )
        for key, setting in SETTINGS.items()
    ]
    return Result("", tables=[_SETTINGS.holding(rows)])


def run(name: str, path: Path, overrides: Overrides, save: bool, progress: Progress) -> Output:
    file, analysis, overrides = _open(path, progress), look_up("analysis", name, ANALYSES), list(overrides)
    project = workflow.with_overrides(file.project, analysis, overrides)
    result = analysis.run(project, progress)
    stored = store_result(project, analysis, result) if save else file.project
    read = {owner for owner, _ in result.reads}
    idle = [
        tr("The setting {name} plays no part in this analysis.", name=setting.key)
        for setting in (workflow.setting_named(name, analysis) for name, _ in overrides)
        if setting.scope not in ("project", analysis.name) and setting.key not in read
    ]
    # Without `progress`: after Ctrl+C, the best plan so far is still to be saved.
    output = _saved(file, stored, replace(result, warnings=[*result.warnings, *idle]), None)
    return replace(output, summary=analysis.summary, in_brief=analysis.in_brief)


def accept(source: str, path: Path, only: Sequence[str], point: int | None, progress: Progress) -> Output:
    file = _open(path, progress)
    return _saved(file, *accept_advice(file.project, source, only, point, progress), progress)


def print_report(
    name: str, path: Path, out: Path, overrides: Overrides, options: ReportOptions, write: WritePdf, progress: Progress
) -> Output:
    file, spec = _open(path, progress, out), look_up("report", name, REPORTS)
    project = workflow.with_overrides(file.project, None, overrides)
    report = workflow.build_report(project, spec, options, progress)
    warnings = [*report.warnings, *write(report, project, out, progress)]
    return _output(file, Result("", {"file": str(out)}, warnings=warnings))


def export(name: str, path: Path, out: Path, form: bool, progress: Progress) -> Output:
    file, spec = _open(path, progress, out), look_up("table", name, TABLES)
    shown = workflow.show_table(file.project, spec.name, _told(file))
    if not form:
        export_table(shown.tables[0], out, Formats.of(file.project).currency)
    elif spec is FMEA:
        from domain.fmea.printed.form import export_fmea_form

        export_fmea_form(file.project, out)
    else:
        raise InputError(tr("Only the table fmea can be exported as a form."))
    return _output(file, Result("", {"file": str(out), **shown.summary}, warnings=shown.warnings))


def check(path: Path, progress: Progress) -> Output:
    file = _open(path, progress)
    problems = find_problems(file.project, progress)
    errors = sum(problem.is_error for problem in problems)
    states = [_StateRow(analysis=name, state=result_state(file.project, each).value) for name, each in ANALYSES.items()]
    counts = {"errors": errors, "advice": len(problems) - errors}
    told = _told(file)
    warnings = [str(problem) for problem in problems if problem.cell not in told]
    return _output(file, Result("", counts, [_STATES.holding(states)], warnings))


def update(path: Path, progress: Progress) -> Output:
    file = _open(path, progress)
    project, updated = workflow.bring_up_to_date(file.project, progress)
    finding = (
        tr("Ran again: {names}.", names=", ".join(updated)) if updated else tr("No stored result was out of date.")
    )
    return _saved(file, project, Result("", {"updated": len(updated)}, findings=[finding]), None)
