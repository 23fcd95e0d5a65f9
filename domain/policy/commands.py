"""The command `accept`, which puts tasks in the plan without the window."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from algorithms.progress import Progress
from domain.core.analysis import Result, State, result_state, stored_result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.policy.intervals.analysis import TRADE_OFF
from domain.policy.intervals.points import apply_point
from domain.policy.modes.accepting import accept
from domain.policy.modes.analysis import POLICY
from domain.policy.modes.decisions import decisions
from domain.programme.tasks import TASKS
from domain.subject import ProjectCommand
from domain.text.translation import tr


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("source", choices=("policy", "intervals"), help="the modes' tasks, or a point of the front")
    parser.add_argument("project", type=Path, metavar="PROJECT")
    parser.add_argument("--only", action="append", default=[], metavar="NAME", help="a failure mode, or an asset")
    parser.add_argument("--point", type=int, help="of the stored front; by default the suggested one")


def _accept_policies(
    project: Project, only: Sequence[str], point: int | None, progress: Progress
) -> tuple[Project, list[str]]:
    if point is not None:
        raise InputError("--point goes with intervals, not with policy.")
    POLICY.run(project, progress)  # it refuses what cannot be read
    made = decisions(project)
    if unknown := [mode_id for mode_id in only if mode_id not in made]:
        raise InputError(f"There is no failure mode “{unknown[0]}”.")
    chosen = [made[mode_id] for mode_id in dict.fromkeys(only or made)]
    return accept(project, chosen), [str(problem) for each in chosen for problem in list(each.missing(project))[:1]]


def accept_advice(
    project: Project, source: str, only: Sequence[str], point: int | None, progress: Progress
) -> tuple[Project, Result]:
    warnings: list[str] = []
    if source == "policy":
        project, warnings = _accept_policies(project, only, point, progress)
    elif source != "intervals":
        raise InputError(tr("There is no advice “{source}” to accept.", source=source))
    elif result_state(project, TRADE_OFF) is State.CURRENT and (front := stored_result(project, TRADE_OFF)):
        point = front.summary.get("suggested", 1) if point is None else point
        project = apply_point(project, front, point, list(dict.fromkeys(only)))
    else:
        raise InputError("There is no up-to-date front. Run: millwright run intervals PROJECT --save")
    return project, Result("", {"tasks": len(project[TASKS])}, [project[TASKS]], warnings)


def _run(project: Project, arguments: Namespace, progress: Progress) -> tuple[Project, Result]:
    return accept_advice(project, arguments.source, arguments.only, arguments.point, progress)


ACCEPT = ProjectCommand(
    "accept", "put the policies' tasks, or a point's intervals, into the plan", _add_arguments, _run
)
