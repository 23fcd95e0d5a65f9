"""A first tree, made from the asset list or the FMEA. All is in series: only the engineer knows what backs up what."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from domain.core.errors import InputError
from domain.core.project import Project
from domain.fmea.worksheet import FMEA
from domain.plant.assets import ASSETS, Asset
from domain.system.editing.edits import add_tree, as_id, free_name
from domain.system.editing.event_links import link_targets
from domain.system.model import Node
from domain.text.translation import tr

TOP = Node("Top", "or", "The plant stops")


def blank_tree(project: Project) -> Project:
    return add_tree(project, tr("Fault tree"), [TOP])


def tree_from_assets(project: Project) -> Project:
    areas = dict(zip(project[ASSETS][Asset.asset], project[ASSETS][Asset.area], strict=True))
    leaves = [
        ((areas.get(name),), Node(as_id(name), description=target.description or name, asset=name))
        for (column, name), target in link_targets(project).items()
        if column == "asset"
    ]
    if not leaves:
        raise InputError(tr("There are no assets yet. Import a logbook or an asset list, or type some in."))
    return add_tree(project, tr("From the assets"), _grouped(leaves))


def tree_from_fmea(project: Project) -> Project:
    targets = link_targets(project)
    leaves = [
        ((row.subsystem, row.asset), Node(as_id(id), description=targets["mode_id", id].description, mode_id=id))
        for row in project[FMEA].records
        if (id := row.id)
    ]
    if not leaves:
        raise InputError(tr("The FMEA is empty. Import a sheet, or type in its first row."))
    return add_tree(project, tr("From the FMEA"), _grouped(leaves))


def _grouped(leaves: Sequence[tuple[tuple[str | None, ...], Node]]) -> list[Node]:
    """The events under an OR gate for each group that has more than one."""
    events, taken = [], {TOP.id}
    sizes: dict[tuple[str | None, ...], int] = defaultdict(int)
    for path, node in leaves:
        events.append(replace(node, id=free_name(node.id, taken) if node.id in taken else node.id))
        taken.add(events[-1].id)
        for depth in range(len(path)):
            sizes[path[: depth + 1]] += 1
    gates: dict[tuple[str | None, ...], Node] = {(): TOP}
    inputs: dict[tuple[str | None, ...], list[str]] = defaultdict(list)
    for (path, _), event in zip(leaves, events, strict=True):
        parent: tuple[str | None, ...] = ()
        for group in (path[: depth + 1] for depth, name in enumerate(path) if name):
            if 1 < sizes[group] < sizes.get(parent, len(leaves)):
                if group not in gates:
                    id = f"G{len(gates)}"
                    gates[group] = Node(
                        free_name(id, taken) if id in taken else id, "or", tr("{name} fails", name=group[-1])
                    )
                    inputs[parent].append(gates[group].id)
                parent = group
        inputs[parent].append(event.id)
    return [*(replace(gate, inputs=tuple(inputs[group])) for group, gate in gates.items()), *events]
