"""Which rows the Gantt has, and how they are grouped."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from algorithms.schedule.problem import NONE
from domain.core.project import Project
from domain.plant.assets import ASSETS, Asset
from domain.programme.intervals import every_words
from domain.programme.model import Task
from domain.schedule.plan.schedule import Schedule
from domain.text.folding import fold
from domain.text.translation import phrase, tr

GROUPINGS = {
    "asset": phrase("By asset"),
    "area": phrase("By area"),
    "asset_type": phrase("By type"),
    "trade": phrase("By trade"),
}


@dataclass(frozen=True)
class Row:
    """An asset, a task, or with no line the heading of a group."""

    label: str
    note: str = ""
    line: int | None = None
    task: Task | None = None
    folded: bool = False  # an asset that stands for its tasks too

    @property
    def is_heading(self) -> bool:
        return self.line is None


@dataclass(frozen=True)
class Selection:
    text: str = ""
    renewals_only: bool = False  # of whole assets and of parts
    group_by: str = "asset"
    assets: Collection[str] = ()
    with_tasks: bool = True


@dataclass(frozen=True)
class Group:
    label: str
    assets: list[str]


def asset_groups(project: Project) -> list[Group]:
    """Each area, then each type."""
    table, members = project[ASSETS], defaultdict(list)
    for name, area, kind in zip(table[Asset.asset], table[Asset.area], table[Asset.asset_type], strict=True):
        if name and area:
            members[tr("Area: {area}", area=area)].append(name)
        if name and kind:
            members[tr("Type: {type}", type=kind)].append(name)
    return [Group(label, members[label]) for label in sorted(members)]


def gantt_rows(schedule: Schedule, selection: Selection) -> list[Row]:
    groups: dict[str, list[Row]] = defaultdict(list)
    for group, row in (
        _by_trade(schedule, selection) if selection.group_by == "trade" else _by_asset(schedule, selection)
    ):
        groups[group].append(row)
    return [row for group, rows in groups.items() for row in ([Row(group), *rows] if group else rows)]


def _task_rows(schedule: Schedule, selection: Selection) -> dict[int, list[Row]]:
    """By asset."""
    model, rows = schedule.planning.model, defaultdict(list)
    first, busy = len(schedule.planning.assets), schedule.task_counts.sum(1).tolist()
    for at, (task, asset) in enumerate(zip(model.tasks, model.asset.tolist(), strict=True)):
        if not selection.renewals_only or (task.kind == "renew" and busy[at]):
            rows[asset].append(
                Row(task.text, every_words(task.interval_h) if task.interval_h else "", first + at, task)
            )
    return rows


def _matching(schedule: Schedule, selection: Selection) -> Iterator[tuple[Asset, Row | None, list[Row]]]:
    """Each asset's listing, its row and its tasks' rows; last, the tasks of no asset."""
    planning, tasks, wanted = schedule.planning, _task_rows(schedule, selection), fold(selection.text).strip()

    def has(*words: str | None) -> bool:
        return not wanted or any(word and wanted in fold(word) for word in words)

    def own(rows: list[Row]) -> list[Row]:
        return [row for row in rows if row.task and has(row.label, row.task.component, row.task.trade)]

    for at, asset in enumerate(planning.assets):
        listed, named = (
            asset.listed,
            has(asset.name, asset.listed.description, asset.listed.area, asset.listed.asset_type),
        )
        rows = tasks[at] if named else own(tasks[at])
        chosen = not selection.assets or asset.name in selection.assets
        if chosen and (rows or (named and (schedule.busy[at] or not selection.renewals_only))):
            yield listed, Row(asset.name, listed.description or "", at), rows
    if not selection.assets:
        yield Asset(), None, own(tasks[len(planning.assets)])


def _by_asset(schedule: Schedule, selection: Selection) -> Iterator[tuple[str, Row]]:
    for listed, row, tasks in _matching(schedule, selection):
        if row is None:
            yield from ((tr("Tasks of no asset"), task) for task in tasks)
            continue
        group = {"area": listed.area or tr("No area"), "asset_type": listed.asset_type or tr("No type")}.get(
            selection.group_by, ""
        )
        rows = [row, *tasks] if selection.with_tasks else [replace(row, folded=bool(tasks))]
        yield from ((group, each) for each in rows)


def _by_trade(schedule: Schedule, selection: Selection) -> Iterator[tuple[str, Row]]:
    planning = schedule.planning
    for _, row, tasks in _matching(schedule, selection):
        rows = [replace(task, label=f"{row.label}: {task.label}") if row else task for task in tasks]
        if row and (schedule.plan[row.line] != NONE).any():
            rows.insert(0, row)
        yield from ((planning.crew.name(planning.trade_at(each.line or 0)), each) for each in rows)
