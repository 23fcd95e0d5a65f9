"""The system model as the plan sees it: a structure over the assets.

- An asset that the tree leaves out stays in series, as every asset is without a tree.
- An event linked to an asset, or to one of its failure modes, stands for that asset's failure.
- An event linked to no asset keeps its own chance of happening within the period. No plan changes it.
- With NOT or XOR gates, the structure is that of the tree's minimal cut sets, so a failure never helps.
- A tree with a fault in it is not used.
"""

from dataclasses import dataclass, replace

import numpy as np

from algorithms.progress import Progress
from algorithms.system.solving import Limits, solve
from algorithms.system.structure import Structure
from algorithms.system.tree import FaultTree, Gate, Logic, TooHard
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project
from domain.plant.assets import asset_names
from domain.system.checks import require_sound
from domain.system.editing.edits import set_head
from domain.system.event_data import event_data
from domain.system.model import Node, Tree, linked_asset, trees
from domain.system.numbering import append_gates
from domain.system.tables import MISSION, PRIORITY_AND, STANDBY, Head
from domain.text.translation import tr
from domain.text.wording import name_some

_LIMITS = Limits(nodes=1 << 20)  # a plan evaluates the structure thousands of times, so it has to be small


@dataclass(frozen=True)
class _Shape:
    structure: Structure | None = None
    others: tuple[Node, ...] = ()  # the events linked to no asset
    notes: tuple[str, ...] = ()


def asset_structure(project: Project, hours: float | None = None) -> Structure | None:
    """A structure over `asset_names(project)`, or None where all assets are to be taken in series.

    `hours` is the period that the caller's failure probabilities cover; by default, the mission time.
    """
    shape = _shape(project)
    if shape.structure is None or not shape.others:
        return shape.structure
    hours = hours or project.setting(MISSION)
    fixed = [event_data(project, node, hours, False).component.unreliability(hours) for node in shape.others]
    return replace(shape.structure, fixed=np.array(fixed))


def structure_notes(project: Project) -> tuple[str, ...]:
    """What `asset_structure` assumed, or why it did not use a tree: sentences for the caller's warnings."""
    return _shape(project).notes


def steering_trees(project: Project) -> list[Tree]:
    """Those that the plan's reliability comes from. The plant fails if the top event of any of them happens."""
    assets = set(asset_names(project))
    linked = [
        tree
        for tree in trees(project).values()
        if tree.in_plan is not False and any(linked_asset(project, node) in assets for node in tree.events)
    ]
    return [tree for tree in linked if tree.in_plan] or linked[:1]


def set_steering(project: Project, name: str, steers: bool) -> Project:
    """Add a tree to those that steer the plan, or take it from them."""
    steering = {tree.name for tree in steering_trees(project)}
    for other in trees(project):
        project = set_head(project, other, Head.in_plan, steers if other == name else other in steering)
    if steers and name not in (tree.name for tree in steering_trees(project)):
        raise InputError(tr("To steer the plan, a tree needs at least one event that is linked to an asset."))
    return project


@remembered
def _shape(project: Project) -> _Shape:
    chosen = steering_trees(project)
    if not chosen:
        return _Shape()
    names = name_some([f"“{tree.name}”" for tree in chosen])
    try:
        for tree in chosen:
            require_sound(project, tree)
        shape = _solved(project, chosen)
    except InputError as error:
        return _Shape(
            notes=(
                tr(
                    "All assets are taken in series until the fault tree {names} is corrected. {error}.",
                    names=names,
                    error=error,
                ),
            )
        )
    except TooHard:
        return _Shape(
            notes=(
                tr("All assets are taken in series: the fault tree {names} is too large to plan with.", names=names),
            )
        )
    return replace(
        shape, notes=(tr("System reliability comes from the fault tree {names}.", names=names), *shape.notes)
    )


def _solved(project: Project, chosen: list[Tree]) -> _Shape:
    from algorithms.system.diagrams.minimising import coherent_cover

    assets = asset_names(project)
    position = {name: row for row, name in enumerate(assets)}
    others: list[Node] = []
    numbers: list[dict[str, int]] = []
    for tree in chosen:
        numbers.append({})
        for node in tree.events:
            asset = linked_asset(project, node)
            numbers[-1][node.id] = position[asset] if asset in position else len(assets) + len(others)
            if asset not in position:
                event_data(project, node, 1, False)  # raises now if it has no data
                others.append(node)
    events, gates = len(assets) + len(others), list[Gate]()
    tops = [append_gates(tree, own, events, gates) for tree, own in zip(chosen, numbers, strict=True)]
    left_out = sorted(set(range(len(assets))).difference(*(own.values() for own in numbers)))
    whole = FaultTree(events, [*gates, Gate(Logic.OR, (*tops, *left_out))])
    solution = solve(whole, True, _LIMITS, Progress())
    if not solution.circuit or not solution.family:
        raise TooHard(solution.stopped_by)
    circuit = coherent_cover(solution.circuit, _LIMITS.nodes, Progress())
    notes = []
    if left_out:
        notes.append(
            tr(
                "Assets that the tree leaves out are taken in series: {names}.",
                names=name_some([assets[i] for i in left_out]),
            )
        )
    if others:
        notes.append(
            tr(
                "Events linked to no asset keep their own probability in every plan: {names}.",
                names=name_some([n.id for n in others]),
            )
        )
    if any((node.mode_id or node.component) and linked_asset(project, node) for tree in chosen for node in tree.events):
        notes.append(
            tr("For the plan, an event linked to a part or a failure mode stands for any failure of its asset.")
        )
    if any(node.common_cause or node.kind in (PRIORITY_AND, STANDBY) for tree in chosen for node in tree.used):
        notes.append(tr("For the plan, standby and priority gates count as AND gates, and common causes are left out."))
    if not whole.coherent:
        notes.append(tr("For the plan, the tree's NOT and XOR gates never let one failure make up for another."))
    return _Shape(Structure(assets, np.zeros(len(others)), circuit, solution.family), tuple(others), tuple(notes))
