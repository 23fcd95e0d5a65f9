"""What the command line's own verbs do. Subjects add others, such as `import`."""

import re
from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from algorithms.progress import Progress
from domain import workflow
from domain.catalog import ANALYSES, REPORTS, SETTINGS, TABLES
from domain.core.analysis import Result, result_state, store_result
from domain.core.columns import Column, Kind
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table, TableSpec
from domain.examples import EXAMPLES, load_example
from domain.exporting.tables import export_table
from domain.fmea.worksheet import FMEA
from domain.problems import find_problems
from domain.reports.blocks import Report, ReportOptions
from domain.subject import Command, ProjectCommand
from domain.workbook.files import ProjectFile, backup_path, save_project

WritePdf = Callable[[Report, Project, Path, Progress], Sequence[str]]  # it needs Qt, so the caller brings it
_ROWS_PER_RESULT_TABLE = 40
_CELL = re.compile(r"[Ss]heet ([^,]+, cell \w+)")
_SETTINGS = TableSpec(
    "settings",
    "Settings",
    (
        Column("scope", "Scope"),
        Column("name", "Name"),
        Column("label", "Meaning"),
        Column("value", "Value", Kind.ANY),
        Column("choices", "Choices"),
    ),
)
_STATES = TableSpec("analyses", "Results", (Column("analysis", "Analysis"), Column("state", "State")))


@dataclass(frozen=True)
class Output:
    """A result, and how to word it when it is not printed as JSON."""

    result: Result
    summary: Sequence[Column] = ()
    formats: Formats = field(default_factory=lambda: Formats.of(Project()))
    most_rows: int | None = _ROWS_PER_RESULT_TABLE
    in_brief: Callable[[Result], Result] | None = None


def of_subject(command: Command | ProjectCommand) -> Callable[[Namespace, Progress], Output]:
    if isinstance(command, ProjectCommand):
        return on_project(partial(_run_and_save, command))
    return lambda arguments, progress: Output(command.run(arguments, progress))


def _run_and_save(command: ProjectCommand, file: ProjectFile, arguments: Namespace, progress: Progress) -> Output:
    project, result = command.run(file.project, arguments, progress)
    warnings = () if project is file.project else file.save(project, progress).warnings
    return Output(replace(result, warnings=[*result.warnings, *warnings]))


def example(arguments: Namespace, progress: Progress) -> Output:
    workflow.look_up("example", arguments.name, EXAMPLES)
    replaces = arguments.out.exists()
    warnings = list(save_project(load_example(arguments.name), arguments.out, progress))
    if replaces:
        warnings.append(f"The project in {arguments.out} was replaced. It is kept as {backup_path(arguments.out)}.")
    return Output(Result("", {"project": str(arguments.out)}, warnings=warnings))


def on_project(verb: Callable[[ProjectFile, Namespace, Progress], Output]) -> Callable[[Namespace, Progress], Output]:
    """Open the project for the verb, and pass on what opening it warned of."""

    def run_verb(arguments: Namespace, progress: Progress) -> Output:
        file = ProjectFile.open(arguments.project, progress)
        out = getattr(arguments, "out", None)
        if out and out.exists() and out.samefile(file.path):
            raise InputError(f"{out} is the project itself. Give --out another name.")
        output = verb(file, arguments, progress)
        result = replace(output.result, warnings=_each_once(file.warnings, output.result.warnings))
        return replace(output, result=result, formats=Formats.of(file.project))

    return run_verb


def _each_once(on_opening: Sequence[str], later: Sequence[str]) -> list[str]:
    """Opening and the verb word an unreadable cell differently."""
    named = {found[1] for warning in on_opening if (found := _CELL.search(warning))}
    new = (warning for warning in later if not ((found := _CELL.match(warning)) and found[1] in named))
    return list(dict.fromkeys([*on_opening, *new]))


@on_project
def show(file: ProjectFile, arguments: Namespace, progress: Progress) -> Output:
    project = file.project
    result = _settings(project) if arguments.name == _SETTINGS.name else workflow.show_table(project, arguments.name)
    return Output(result, most_rows=None)


def _settings(project: Project) -> Result:
    rows = [
        {
            "scope": setting.scope,
            "name": setting.name,
            "label": setting.header(Formats.of(project).currency),
            "value": project.settings.get(key, setting.default),
            "choices": ", ".join(setting.choices) or None,
        }
        for key, setting in SETTINGS.items()
    ]
    return Result("", tables=[Table.from_rows(_SETTINGS, rows)])


@on_project
def run(file: ProjectFile, arguments: Namespace, progress: Progress) -> Output:
    analysis = workflow.look_up("analysis", arguments.name, ANALYSES)
    project = workflow.with_overrides(file.project, analysis, arguments.set)
    result = analysis.run(project, progress)
    if arguments.save:
        # Not `progress`: after Ctrl+C, the best plan so far is still to be saved.
        warnings = file.save(store_result(project, analysis, result)).warnings
        result = replace(result, warnings=[*result.warnings, *warnings])
    return Output(result, analysis.summary, in_brief=analysis.in_brief)


def print_report(write: WritePdf, file: ProjectFile, arguments: Namespace, progress: Progress) -> Output:
    spec = workflow.look_up("report", arguments.name, REPORTS)
    project = workflow.with_overrides(file.project, None, arguments.set)
    options = ReportOptions(arguments.first_day, arguments.last_day, tuple(arguments.asset))
    report = workflow.build_report(project, spec, options, progress)
    warnings = [*report.warnings, *write(report, project, arguments.out, progress)]
    return Output(Result("", {"file": str(arguments.out)}, warnings=warnings))


@on_project
def export(file: ProjectFile, arguments: Namespace, progress: Progress) -> Output:
    spec = workflow.look_up("table", arguments.name, TABLES)
    project = file.project
    shown = workflow.show_table(project, spec.name)
    if not arguments.form:
        export_table(shown.tables[0], arguments.out, Formats.of(project).currency)
    elif spec is FMEA:
        from domain.fmea.form import export_fmea_form

        export_fmea_form(project, arguments.out)
    else:
        raise InputError("Only the table fmea can be exported as a form.")
    return Output(Result("", {"file": str(arguments.out), **shown.summary}, warnings=shown.warnings))


@on_project
def check(file: ProjectFile, arguments: Namespace, progress: Progress) -> Output:
    project = file.project
    problems = find_problems(project, progress)
    errors = sum(problem.is_error for problem in problems)
    states = [{"analysis": name, "state": result_state(project, analysis).value} for name, analysis in ANALYSES.items()]
    counts = {"errors": errors, "advice": len(problems) - errors}
    return Output(Result("", counts, [Table.from_rows(_STATES, states)], [str(problem) for problem in problems]))


@on_project
def update(file: ProjectFile, arguments: Namespace, progress: Progress) -> Output:
    project, updated = workflow.bring_up_to_date(file.project, progress)
    warnings = file.save(project).warnings if updated else ()
    finding = f"Ran again: {', '.join(updated)}." if updated else "No stored result was out of date."
    return Output(Result("", {"updated": len(updated)}, warnings=warnings, findings=[finding]))
