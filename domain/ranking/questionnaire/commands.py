"""The commands `questionnaires` and `answers`. They import late, to keep openpyxl out of the start."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.project import Project
from domain.subject import ProjectCommand
from domain.text.translation import tr


def _export_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT")
    parser.add_argument("--out", type=Path, required=True, metavar="FOLDER")
    parser.add_argument("--sub-criteria", action="store_true", help="ask for the nine sub-criteria too")


def _export(project: Project, arguments: Namespace, progress: Progress) -> tuple[Project, Result]:
    from domain.ranking.questionnaire.writer import write_questionnaires

    paths = write_questionnaires(project, arguments.out, progress, arguments.sub_criteria)
    return project, Result("", {"files": len(paths)}, findings=[tr("Wrote {path}", path=path) for path in paths])


def _import_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE")
    parser.add_argument("--into", dest="project", type=Path, required=True, metavar="PROJECT")


def _import(project: Project, arguments: Namespace, progress: Progress) -> tuple[Project, Result]:
    from domain.ranking.questionnaire.reader import read_questionnaire, take_answers

    return take_answers(project, [read_questionnaire(path) for path in arguments.files], progress)


COMMANDS = (
    ProjectCommand("questionnaires", "write a questionnaire workbook for each expert", _export_arguments, _export),
    ProjectCommand("answers", "import filled-in questionnaires", _import_arguments, _import),
)
