"""The logbook's rows by part, and the user's decisions on their names."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from domain.core.columns import MONEY
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.plant.asset_types import asset_types
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.choices import NAME_CHOICES, NameChoice
from domain.plant.naming.logbook import NameSource, naming
from domain.text.translation import tr


@dataclass(frozen=True)
class NameGroup:
    asset_type: str
    component: str
    spellings: tuple[str, ...]  # the commonest first
    rows: Sequence[int]
    duration_h: float | None
    cost: float | None
    is_confirmed: bool  # every spelling was entered or decided on


class GroupRow(Row):
    asset_type: Cell[str] = cell("Asset type", width=12)
    component: Cell[str] = cell("Part", width=20)
    rows: Cell[int] = cell("Rows", width=6)
    duration_h: Cell[float] = cell("Duration", "h")
    cost: Cell[float] = cell("Cost", MONEY)
    confirmed: Cell[bool] = cell("Confirmed")
    also_written: Cell[str] = cell("Also written", width=24)


NAME_GROUPS = TableSpec.of(GroupRow, "names", "Parts named in the logbook")


def total(amounts: Sequence[float | None], rows: Iterable[int]) -> float | None:
    given = [amount for row in rows if (amount := amounts[row]) is not None]
    return sum(given) if given else None


@remembered
def name_groups(project: Project) -> Sequence[NameGroup]:
    """The dearest first: by cost, then by hours, then by rows."""
    log, named, types = project[LOGBOOK], naming(project), asset_types(project)
    rows_of = defaultdict[tuple[str, str], list[int]](list)
    for at, (asset, row) in enumerate(zip(log[Event.asset], named.rows, strict=True)):
        if row.component:
            rows_of[types[asset] if asset else "", row.component].append(at)
    hours, costs, groups = log[Event.duration_h], log[Event.cost], []
    for (asset_type, component), rows in rows_of.items():
        spellings = Counter(named.rows[at].spelling or component for at in rows)
        read = {named.rows[at].spelling or component for at in rows if named.rows[at].source is NameSource.TEXT}
        is_confirmed = all(map(named.by_type[asset_type].is_confirmed, read))
        written = tuple(spelling for spelling, _ in spellings.most_common())
        groups.append(
            NameGroup(asset_type, component, written, rows, total(hours, rows), total(costs, rows), is_confirmed)
        )
    return sorted(groups, key=lambda group: (-(group.cost or 0), -(group.duration_h or 0), -len(group.rows)))


def groups_table(groups: Iterable[NameGroup]) -> Table[GroupRow]:
    return NAME_GROUPS.holding(
        GroupRow(
            asset_type=group.asset_type or None,
            component=group.component,
            rows=len(group.rows),
            duration_h=group.duration_h,
            cost=group.cost,
            confirmed=group.is_confirmed,
            also_written=", ".join(name for name in group.spellings if name != group.component) or None,
        )
        for group in groups
    )


def confirm(project: Project, groups: Iterable[NameGroup]) -> Project:
    return _decided(project, [choice for group in groups for choice in _under(project, group, group.component)])


def rename(project: Project, groups: Iterable[NameGroup], name: str) -> Project:
    """Several groups under one name, or one under another part's, are merged."""
    name, groups = " ".join(name.split()), list(groups)
    if not name:
        raise InputError(tr("Give the part a name."))
    renamed = {(group.asset_type, group.component) for group in groups}
    others = {(group.asset_type, group.component) for group in name_groups(project)} - renamed
    choices = []
    for group in groups:
        known = naming(project).by_type[group.asset_type].called(name)
        choices += _under(project, group, known if (group.asset_type, known) in others else name)
    return _decided(project, choices)


def keep_apart(project: Project, groups: Iterable[NameGroup]) -> Project:
    """Each name of a merged group becomes a part again."""
    choices = [NameChoice(asset_type=g.asset_type or None, name=name) for g in groups for name in g.spellings]
    return _decided(project, choices)


def reject(project: Project, groups: Iterable[NameGroup]) -> Project:
    choices = [choice for group in groups for choice in _under(project, group, group.component)]
    return _decided(project, [choice.but(component=None, not_a_part=True) for choice in choices])


def _under(project: Project, group: NameGroup, component: str) -> list[NameChoice]:
    asset_type = group.asset_type or None
    earlier = [
        c.name for c in project[NAME_CHOICES].records if (c.asset_type, c.component) == (asset_type, group.component)
    ]
    return [
        NameChoice(asset_type=asset_type, name=name, component=None if name == component else component)
        for name in dict.fromkeys((group.component, *group.spellings, *earlier))
    ]


def _decided(project: Project, choices: Sequence[NameChoice]) -> Project:
    table, decided = project[NAME_CHOICES], {(choice.asset_type, choice.name) for choice in choices}
    outdated = [row for row, choice in enumerate(table.records) if (choice.asset_type, choice.name) in decided]
    return project.with_tables(table.without_rows(outdated).appended(NAME_CHOICES.holding(choices)))
