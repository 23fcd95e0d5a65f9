"""Accepting the audit's advice, and applying the starter library, without the window."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from algorithms.progress import Progress
from domain.core.analysis import Result, State, result_state
from domain.core.errors import InputError
from domain.core.project import Project
from domain.plant.register import asset_types
from domain.programme.advice.lines import Line
from domain.programme.library import LIBRARY_NOTE
from domain.programme.review.proposals import Proposer, accept
from domain.programme.review.reviewing import proposals_of
from domain.programme.starter import apply_type, library_type
from domain.programme.tasks import TASKS
from domain.programme.views.analysis import checked_audit, programme_analysis
from domain.subject import ProjectCommand
from domain.text.translation import tr


def accept_audit(project: Project, proposer: Proposer, only: Sequence[str]) -> tuple[Project, list[str]]:
    """Make the changes, and list the found tasks that stay. Also returns the warnings."""
    state = result_state(project, programme_analysis(proposer))
    if state is State.OUT_OF_DATE:
        raise InputError(tr("The stored advice is out of date. Run: millwright run programme PROJECT --save"))
    lines = checked_audit(project, proposer).lines
    warnings = [tr("No advice was stored, so it was worked out now.")] if state is State.NOT_RUN else []
    return accept(project, proposals_of(project, _named(lines, only) if only else lines)), warnings


def _named(lines: Sequence[Line], names: Sequence[str]) -> list[Line]:
    tasks = [each.task for line in lines for each in line.advice]
    known = {name for task in tasks for name in (task.id, task.asset, task.component)}
    if unknown := [name for name in names if name not in known]:
        raise InputError(tr("The advice has no task, asset or part “{name}”.", name=unknown[0]))
    chosen = {task.id for task in tasks if {task.id, task.asset, task.component} & set(names)}
    return [line.only(own) for line in lines if (own := [each for each in line.advice if each.task.id in chosen])]


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("type", metavar="TYPE", help='a type of the starter library, such as "Centrifugal pump"')
    parser.add_argument("project", type=Path, metavar="PROJECT")
    parser.add_argument(
        "--to", action="append", required=True, metavar="NAME", help="an asset, a new asset, or one of your asset types"
    )


def _apply(project: Project, arguments: Namespace, progress: Progress) -> tuple[Project, Result]:
    types = asset_types(project)
    assets = [asset for name in arguments.to for asset in [a for a, of in types.items() if of == name] or [name]]
    changed = apply_type(project, library_type(arguments.type), assets)
    summary = {"assets": len(set(assets)), "tasks_added": len(changed[TASKS]) - len(project[TASKS])}
    return changed, Result("", summary, warnings=[tr(LIBRARY_NOTE)])


APPLY_TYPE = ProjectCommand(
    "apply-type", "give assets the failure modes and tasks of a type of the starter library", _add_arguments, _apply
)
