"""The commands `questionnaires` and `answers`. They import late, since the workbook needs the catalog."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.subject import Command


def _export_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT")
    parser.add_argument("--out", type=Path, required=True, metavar="FOLDER")
    parser.add_argument("--sub-criteria", action="store_true", help="ask for the nine sub-criteria too")


def _export(arguments: Namespace, progress: Progress) -> Result:
    from domain.ranking.questionnaire.writer import write_questionnaires
    from domain.workbook.files import ProjectFile

    file = ProjectFile.open(arguments.project, progress)
    paths = write_questionnaires(file.project, arguments.out, progress, arguments.sub_criteria)
    return Result("", {"files": len(paths)}, warnings=file.warnings, findings=[f"Wrote {path}" for path in paths])


def _import_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE")
    parser.add_argument("--into", type=Path, required=True, metavar="PROJECT")


def _import(arguments: Namespace, progress: Progress) -> Result:
    from domain.ranking.questionnaire.reader import read_questionnaire, take_answers
    from domain.workbook.files import ProjectFile

    file = ProjectFile.open(arguments.into, progress)
    project, result = take_answers(file.project, [read_questionnaire(path) for path in arguments.files], progress)
    return replace(result, warnings=[*file.warnings, *result.warnings, *file.save(project, progress).warnings])


COMMANDS = (
    Command("questionnaires", "write a questionnaire workbook for each expert", _export_arguments, _export),
    Command("answers", "import filled-in questionnaires", _import_arguments, _import),
)
