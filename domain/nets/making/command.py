"""The command `make-net`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.columns import Column
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.values import parse
from domain.nets.edits import add_net
from domain.nets.making.form import FROM_A_TREE, Form
from domain.nets.making.from_assets import net_from_assets
from domain.nets.making.from_tree import net_from_tree
from domain.nets.model import DrawnNet
from domain.nets.tables import NET
from domain.subject import ProjectCommand
from domain.system.model import chosen_tree
from domain.system.tables import TREE
from domain.text.translation import tr
from domain.text.wording import name_some


def make_net(
    project: Project, form: Form, assets: Sequence[str] = (), tree: str | None = None
) -> tuple[Project, Result]:
    if tree is None:
        return added(project, net_from_assets(project, assets, form), [])
    if idle := [column.label for column in FROM_A_TREE if getattr(form, column.name) is not None]:
        raise InputError(tr("A net from a tree does not take: {names}.", names=name_some(idle)))
    return added(project, *net_from_tree(project, chosen_tree(project.with_setting(TREE, tree)), form))


def added(project: Project, net: DrawnNet, warnings: Sequence[str]) -> tuple[Project, Result]:
    project = add_net(project, net)
    summary = {
        "net": project.setting(NET),
        "places": len(net.places),
        "transitions": len(net.transitions),
        "arcs": len(net.arcs),
    }
    finding = tr("Added the net “{net}”. Places: {places}; transitions: {transitions}; arcs: {arcs}.", **summary)
    return project, Result("", summary, (), warnings, [finding])


def _flag(column: Column) -> str:
    return f"--{column.name.replace('_', '-')}"


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT")
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--assets", nargs="+", default=[], metavar="ASSET", help="the assets that back each other up")
    source.add_argument("--tree", metavar="NAME", help="the fault tree to make it from")
    for column in Form.COLUMNS:
        words = f"{column.label}. {column.help}".replace("%", "%%")
        if column is Form.standby:
            parser.add_argument(
                _flag(column), action="store_const", const="yes", help="the others are idle until needed"
            )
        else:
            parser.add_argument(_flag(column), metavar="N", help=words)


def _run(project: Project, arguments: Namespace, progress: Progress) -> tuple[Project, Result]:
    cells = {}
    for column in Form.COLUMNS:
        try:
            cells[column.name] = parse(column, getattr(arguments, column.name))
        except ValueError as error:
            raise InputError(f"{_flag(column)}: {error}") from None
    return make_net(project, Form(**cells), arguments.assets, arguments.tree)


MAKE_NET = ProjectCommand("make-net", "make a Petri net from some assets or a fault tree", _add_arguments, _run)
