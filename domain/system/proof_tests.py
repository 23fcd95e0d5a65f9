"""The tests of the programme that reveal an event's failure."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from algorithms.system.events import Component, Schedule
from domain.core.memo import remembered
from domain.core.project import Project
from domain.fmea.worksheet import FMEA, Cause
from domain.life.log import plan_start
from domain.life.models import asset_models
from domain.plant.assets import ASSETS, Asset
from domain.plant.register import part_of
from domain.programme.current import todays_programme
from domain.programme.model import Source, Task
from domain.system.model import Node, linked_asset


@remembered
def _tests_by_asset(project: Project) -> Mapping[str | None, list[Task]]:
    found = defaultdict(list)
    for task in todays_programme(project).tasks:
        if task.kind == "test" and task.interval_h:
            found[task.asset].append(task)
    return dict(found)


def tests_of(project: Project, node: Node) -> list[Task]:
    """The task that it names; else, unless its interval is typed, the tests of its mode, part or whole asset."""
    if node.task:
        return [task for task in todays_programme(project).tasks if task.id == node.task and task.interval_h]
    if node.test_h or not (node.asset or node.mode_id):
        return []
    asset, row = linked_asset(project, node), project[FMEA].find(node.mode_id) if node.mode_id else None
    # That a job found in the logbook is a proof test is a guess, too weak to make a logged failure hidden.
    tasks = [task for task in _tests_by_asset(project).get(asset, []) if node.is_typed or task.source is Source.LISTED]
    if not tasks:
        return []
    if node.mode_id and (own := [task for task in tasks if task.mode_id == node.mode_id]):
        return own
    name = node.component if row is None else project[FMEA][Cause.item][row]
    if not name and not node.mode_id:
        model = None if node.is_typed else asset_models(project).get(asset or "")
        if model and model.failures:  # most of those showed themselves, and did not wait for a test
            return []
        # A test of the relief valve is a test of the whole asset where the asset is that valve.
        listed = project[ASSETS].find(asset)
        names = [] if listed is None else [project[ASSETS][c][listed] for c in (Asset.description, Asset.asset_type)]
        parts = {None, *(part_of(project, asset, name) for name in names if name)}
    else:
        parts = {part_of(project, asset, name)} if name else set()
    return [
        task
        for task in tasks
        if not task.mode_id and (part_of(project, asset, task.component) if task.component else None) in parts
    ]


def with_tests(project: Project, part: Component, tasks: list[Task]) -> Component:
    """Each test falls when it is due, so tests that were last done on different days stay staggered."""
    if not tasks:
        return part
    (every, first), *others = (_schedule(project, task) for task in tasks)
    untested = min(task.since_h or 0 for task in tasks)
    first = first if part.first_test_h is None else part.first_test_h
    return replace(part, test_h=every, first_test_h=first, other_tests=tuple(others), untested_h=untested)


def _schedule(project: Project, task: Task) -> Schedule:
    every = task.interval_h or 0
    first = 24.0 * (task.first_due - plan_start(project)).days if task.first_due else every - (task.since_h or 0)
    return every, max(0.0, first)
