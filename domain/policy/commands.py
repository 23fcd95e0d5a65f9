"""The command `accept`, which puts advice into the tasks without the window."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.policy.intervals.analysis import TRADE_OFF
from domain.policy.intervals.points import chosen_point, point_proposals
from domain.policy.modes.analysis import POLICY
from domain.policy.modes.decisions import decisions
from domain.policy.modes.proposing import accept_decisions
from domain.policy.proposals import current_result, policy_proposals
from domain.programme.commands import accept_audit
from domain.programme.review.proposals import accept
from domain.programme.tasks import TASKS
from domain.subject import ProjectCommand
from domain.text.translation import tr

_SOURCES = ("policy", "intervals", "programme")


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("source", choices=_SOURCES, help="the modes' tasks, a point of the front, or the whole audit")
    parser.add_argument("project", type=Path, metavar="PROJECT")
    parser.add_argument(
        "--only", action="append", default=[], metavar="NAME", help="a failure mode, an asset, a part or a task"
    )
    parser.add_argument("--point", type=int, help="of the stored front; by default the chosen or the suggested one")


def _accept_policies(project: Project, only: Sequence[str], progress: Progress) -> tuple[Project, list[str]]:
    POLICY.run(project, progress)  # it refuses what cannot be read
    made = decisions(project)
    if unknown := [mode_id for mode_id in only if mode_id not in made]:
        raise InputError(tr("There is no failure mode “{name}”.", name=unknown[0]))
    chosen = [made[mode_id] for mode_id in only or made]
    missing = [str(problem) for each in chosen for problem in list(each.missing(project))[:1]]
    return accept_decisions(project, chosen), missing


def accept_advice(
    project: Project, source: str, only: Sequence[str], point: int | None, progress: Progress
) -> tuple[Project, Result]:
    only, warnings = list(dict.fromkeys(only)), list[str]()
    if source not in _SOURCES:
        raise InputError(tr("There is no advice “{source}” to accept.", source=source))
    if point is not None and source != "intervals":
        raise InputError(tr("--point goes with intervals, not with {source}.", source=source))
    if source == "policy":
        project, warnings = _accept_policies(project, only, progress)
    elif source == "programme":
        project, warnings = accept_audit(project, policy_proposals, only)
    elif front := current_result(project, TRADE_OFF):
        point = chosen_point(project, front) if point is None else point
        project = accept(project, point_proposals(project, front, point, only))
    else:
        raise InputError(tr("There is no up-to-date front. Run: millwright run intervals PROJECT --save"))
    return project, Result("", {"tasks": len(project[TASKS])}, [project[TASKS]], warnings)


def _run(project: Project, arguments: Namespace, progress: Progress) -> tuple[Project, Result]:
    return accept_advice(project, arguments.source, arguments.only, arguments.point, progress)


ACCEPT = ProjectCommand("accept", "put the audit's or the policies' advice into the tasks", _add_arguments, _run)
