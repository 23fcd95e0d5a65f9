"""The command `name-part`, which lists the parts that the logbook names and decides on their names."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.plant.logbook import LOGBOOK
from domain.plant.naming.choices import NAME_CHOICES
from domain.plant.naming.groups import NameGroup, confirm, groups_table, keep_apart, name_groups, reject, rename
from domain.plant.naming.logbook import naming
from domain.subject import ProjectCommand
from domain.text.folding import fold
from domain.text.translation import tr


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT")
    parser.add_argument("names", nargs="*", metavar="NAME", help="parts to confirm or change; none lists them all")
    parser.add_argument("--type", dest="asset_type", metavar="TYPE", help="only on this type of asset")
    change = parser.add_mutually_exclusive_group()
    change.add_argument("--as", dest="new_name", metavar="NAME", help="rename them, or merge them under this name")
    change.add_argument("--apart", action="store_true", help="undo a merge: each name is a part by itself")
    change.add_argument("--not-a-part", action="store_true", help="these names are no parts")


def _of_type(project: Project, asset_type: str | None) -> Sequence[NameGroup]:
    if asset_type is None:
        return name_groups(project)
    if fold(asset_type) not in map(fold, naming(project).by_type):
        raise InputError(tr("No asset is of the type “{name}”.", name=asset_type))
    return [group for group in name_groups(project) if fold(group.asset_type) == fold(asset_type)]


def _called(project: Project, groups: Sequence[NameGroup], name: str) -> list[NameGroup]:
    """A name as it is listed comes before other ways to write it."""
    by_type = naming(project).by_type
    found = [group for group in groups if fold(name) in map(fold, (group.component, *group.spellings))]
    if found := found or [group for group in groups if by_type[group.asset_type].called(name) == group.component]:
        return found
    if near := get_close_matches(name, {group.component for group in groups}, 1):
        raise InputError(tr("The logbook names no part “{name}”. Did you mean “{near}”?", name=name, near=near[0]))
    raise InputError(tr("The logbook names no part “{name}”.", name=name))


def _run(project: Project, arguments: Namespace, _: Progress) -> tuple[Project, Result]:
    groups = _of_type(project, arguments.asset_type)
    found = {(g.asset_type, g.component): g for name in arguments.names for g in _called(project, groups, name)}
    chosen = list(found.values())
    if not chosen:
        if arguments.new_name is not None or arguments.apart or arguments.not_a_part:
            raise InputError(tr("Name the parts to change."))
        summary = {"rows": len(project[LOGBOOK]), "named": sum(len(group.rows) for group in groups)}
        return project, Result("", summary, [groups_table(groups)])
    if arguments.new_name is not None:
        project = rename(project, chosen, arguments.new_name)
    elif arguments.apart:
        project = keep_apart(project, chosen)
    else:
        project = reject(project, chosen) if arguments.not_a_part else confirm(project, chosen)
    return project, Result("", {"rows": sum(len(group.rows) for group in chosen)}, [project[NAME_CHOICES]])


NAME_PART = ProjectCommand("name-part", "list, confirm, merge or rename the logbook's parts", _add_arguments, _run)
