"""The tree beside the worksheet: the plant register, with the equipment types and each part's count of causes."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.fmea.studies import MAIN, study_names
from domain.fmea.worksheet import FMEA, TYPE_FMEA, Cause
from domain.plant.register import part_of
from domain.plant.tree import Level, Node, plant_tree
from domain.text.translation import tr

_MOST_UNSTUDIED_PARTS = 12
_Counts = Counter[tuple[str | None, str | None]]  # by subsystem and item


@dataclass(frozen=True)
class Scope:
    """Some rows of one FMEA. What is None is not narrowed down."""

    study: str = MAIN
    spec: TableSpec[Cause] = FMEA
    assets: tuple[str | None, ...] | None = None
    subsystem: str | None = None
    item: str | None = None

    def rows(self, table: Table[Cause]) -> Sequence[int]:
        rows: Sequence[int] = range(len(table))
        wanted = {
            Cause.study: {self.study, None} if self.study == MAIN else {self.study},
            Cause.asset: self.assets and set(self.assets),
            Cause.subsystem: self.subsystem and {self.subsystem},
            Cause.item: self.item and {self.item},
        }
        for column, values in wanted.items():
            if isinstance(values, set) and not values.issuperset(cells := table.cells(column)):
                rows = [row for row in rows if cells[row] in values]
        return rows

    @property
    def start(self) -> Cause:
        """What a new row has, to be among these."""
        study, asset = None if self.study == MAIN else self.study, self.assets[0] if self.assets else None
        return Cause(study=study, asset=asset, subsystem=self.subsystem, item=self.item)


@dataclass(frozen=True)
class Branch:
    name: str
    scope: Scope
    causes: int
    children: Sequence["Branch"] = ()


def _counts(project: Project, scope: Scope) -> defaultdict[str | None, _Counts]:
    table, counts = project[scope.spec], defaultdict[str | None, _Counts](Counter)
    rows = Counter(zip(*(table[c] for c in (Cause.study, Cause.asset, Cause.subsystem, Cause.item)), strict=True))
    for (study, asset, subsystem, item), count in rows.items():
        if (study or MAIN) == scope.study:
            counts[asset][subsystem, item] += count
    return counts


def _parts(scope: Scope, counts: _Counts) -> list[Branch]:
    items, totals = defaultdict[str | None, list[Branch]](list), Counter[str | None]()
    for (subsystem, item), count in counts.items():
        totals[subsystem] += count
        if item:
            items[subsystem].append(Branch(item, replace(scope, subsystem=subsystem, item=item), count))
    systems = [
        Branch(name, replace(scope, subsystem=name), count, items[name]) for name, count in totals.items() if name
    ]
    return systems + items[None]


def fmea_tree(project: Project, study: str) -> Sequence[Branch]:
    return _trees(project).get(study) or _tree(project, study)


@remembered
def _trees(project: Project) -> dict[str, list[Branch]]:
    return {study: _tree(project, study) for study in study_names(project)}


def _tree(project: Project, study: str) -> list[Branch]:
    whole, of_types = Scope(study), Scope(study, TYPE_FMEA)
    counts = _counts(project, whole)
    total = sum(each.total() for each in counts.values())

    def asset_branch(name: str | None, title: str, nodes: Sequence[Node] = ()) -> Branch:
        own = counts.pop(name, Counter())
        below = [branch(node) for node in nodes if node.level is not Level.PART]
        alone = replace(whole, assets=(name,))
        logged = [node.name for node in nodes if node.level is Level.PART]
        studied = {part_of(project, name, item).component for _, item in own if item and logged}
        unstudied = [part for part in logged if part not in studied][:_MOST_UNSTUDIED_PARTS]
        parts = [*_parts(alone, own), *(Branch(part, replace(alone, item=part), 0) for part in unstudied)]
        return _joined(title, alone, own.total(), below, parts)

    def branch(node: Node) -> Branch:
        if node.level is Level.AREA:
            return _joined(node.name, replace(whole, assets=()), 0, [branch(child) for child in node.children], ())
        return asset_branch(node.name, node.name, node.children)

    types = [
        Branch(tr("Type: {name}", name=name), scope, own.total(), _parts(scope, own))
        for name, own in _counts(project, of_types).items()
        for scope in [replace(of_types, assets=(name,))]
    ]
    assets = sorted(map(branch, plant_tree(project)), key=lambda each: not each.causes)
    unlisted = [asset_branch(name, name) for name in list(counts) if name]
    unassigned = _parts(replace(whole, assets=(None,)), counts[None])
    return [Branch(tr("Whole FMEA"), whole, total), *types, *unassigned, *unlisted, *assets]


def _joined(name: str, scope: Scope, causes: int, below: Sequence[Branch], parts: Sequence[Branch]) -> Branch:
    assets = (*(scope.assets or ()), *(asset for each in below for asset in each.scope.assets or ()))
    return Branch(name, replace(scope, assets=assets), causes + sum(each.causes for each in below), [*below, *parts])
