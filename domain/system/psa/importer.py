"""Importing fault trees from the Open-PSA Model Exchange Format."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.values import format_number
from domain.fmea.worksheet import FMEA
from domain.plant.assets import asset_names
from domain.system.checks import tree_faults
from domain.system.editing.edits import add_tree, update_nodes
from domain.system.editing.event_links import wants_link
from domain.system.model import Node, Tree, current_tree, trees
from domain.system.psa.definitions import PsaModel
from domain.system.psa.notes import GROUPED, UNDEFINED
from domain.system.psa.xml_reading import read_xml
from domain.system.tables import MISSION, NODES, TREE, NodeRow
from domain.text.translation import tr, trn
from domain.text.wording import name_some

_NUMBERS = ("probability", "rate", "repair_h", "test_h", "first_test_h", "test_repair_h", "share", "error_factor")
_MOST_FAULTS = 10


def import_tree(project: Project, path: Path | str) -> tuple[Project, Result]:
    """Add a tree for each top gate in the file. A file of events alone gives its data to the trees there are."""
    path = Path(path)
    root, doubts = read_xml(path)
    model = PsaModel(root, project.setting_or_default(MISSION))
    project, warnings = _with_mission(project, model)
    warnings += doubts
    if not model.tree_of:
        return _import_data(project, model, path, warnings)
    known, whole = set(trees(project)), Tree("", {id: _linked(project, model, id) for id in model.nodes})
    tops = [id for id in whole.heads if id in model.tree_of]
    sharing = Counter(model.tree_of.get(top) for top in tops)
    for top in tops:
        home = model.tree_of.get(top)
        name = model.marks[top].get("original-tree") or home or path.stem
        members = {*whole.under([top])} - {top}
        nodes = [whole.nodes[top], *(node for id, node in whole.nodes.items() if id in members)]
        project = add_tree(project, name if sharing[home] == 1 else f"{name} {top}", nodes)
    added = [tree for name, tree in trees(project).items() if name not in known]
    if unused := [id for id in whole.nodes if id not in model.tree_of and not whole.parents[id]]:
        warnings.append(tr("No gate uses these events, so they were not imported: {names}.", names=name_some(unused)))
    faults = [fault for tree in added for fault in tree_faults(project, tree)]
    warnings += (f"{fault.message}." for fault in [f for f in faults if not f.of_data][:_MOST_FAULTS])
    if empty := [fault.node for fault in faults if fault.of_data and fault.node not in model.notes[UNDEFINED]]:
        warnings.append(tr("The file gives no probability for {names}.", names=name_some(empty)))
    gates = [sum(node.is_gate for node in tree.nodes.values()) for tree in added]
    events = [len(tree.nodes) - number for tree, number in zip(added, gates, strict=True)]
    findings = [
        tr(
            "Imported the tree “{name}”, with {gates} and {events}.",
            name=tree.name,
            gates=trn("{count} gate", "{count:,} gates", own_gates),
            events=trn("{count} event", "{count:,} events", own_events),
        )
        for tree, own_gates, own_events in zip(added, gates, events, strict=True)
    ]
    summary = {"trees": len(added), "gates": sum(gates), "events": sum(events)}
    return project.with_setting(TREE, added[0].name), Result("", summary, (), warnings, findings)


def _with_mission(project: Project, model: PsaModel) -> tuple[Project, list[str]]:
    stated, warnings = model.stated_mission_h, []
    if stated and not trees(project):
        project = project.with_setting(MISSION, stated)
    hours = project.setting_or_default(MISSION)
    if stated and stated != hours:
        warnings.append(
            tr("The file's mission time is {stated} h. The project keeps its own.", stated=format_number(stated))
        )
    about = {words: names for words, names in model.notes.items() if names}
    shown = format_number(stated or hours)
    return project, warnings + [tr(words, names=name_some(names), hours=shown) for words, names in about.items()]


def _linked(project: Project, model: PsaModel, id: str) -> Node:
    """An exported event takes up its link again where this project has the asset or the failure mode."""
    node, marks = model.nodes[id], model.marks.get(id, {})
    asset, mode = marks.get("linked-asset"), marks.get("linked-mode")
    if not node.is_event or not (asset or mode):
        return node
    if (mode and project[FMEA].find(mode) is None) or (asset and asset not in asset_names(project)):
        return node
    derived = dict.fromkeys(name for name in marks.get("from-link", "").split() if name in _NUMBERS)
    return replace(node, asset=asset, component=marks.get("linked-part"), mode_id=mode, **derived)  # type: ignore[arg-type]


def _import_data(project: Project, model: PsaModel, path: Path, warnings: list[str]) -> tuple[Project, Result]:
    """The current tree takes all that matches. Another takes only what it lacks, since its ids may match by chance."""
    if not model.nodes:
        raise InputError(tr("{name} holds no fault tree: it defines no gate.", name=path.name))
    if model.notes[GROUPED]:
        raise InputError(
            tr("{name} holds common-cause groups but no gate. Put them in the file of their tree.", name=path.name)
        )
    current, findings, used = current_tree(project), [], set[str]()
    for tree in trees(project).values():
        changes = {
            id: {NODES.column(name): getattr(given, name) for name in (*_NUMBERS, "state")}
            | {NodeRow.description: node.description or given.description}
            for id, node in tree.nodes.items()
            if (given := model.nodes.get(id))
            and (given.kind == node.kind or (given.is_event and node.is_event))
            and (tree is current or wants_link(node))
            if given.is_typed or given.state is not None
        }
        if changes:
            project = update_nodes(project, tree.name, changes)
            findings.append(
                trn(
                    "Gave data to {count} event of the tree “{name}”.",
                    "Gave data to {count:,} events of the tree “{name}”.",
                    len(changes),
                    name=tree.name,
                )
            )
            used.update(changes)
    if not used:
        raise InputError(
            tr("{name} holds only the data of events. First import or choose the tree that uses them.", name=path.name)
        )
    if others := [id for id in model.nodes if id not in used]:
        warnings.append(tr("Not used, having no data or no match in a tree: {names}.", names=name_some(others)))
    return project, Result("", {"trees": 0, "gates": 0, "events": len(used)}, (), warnings, findings)
