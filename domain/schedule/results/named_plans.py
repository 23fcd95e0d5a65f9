"""Plans kept under a name, and all plans side by side."""

from collections.abc import Mapping

import numpy as np

from algorithms.schedule.evaluation import Evaluation
from domain.core.columns import Column
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.schedule.model.planning import planning_of
from domain.schedule.plan.edits import require_schedule, unpin_all, with_pins
from domain.schedule.plan.schedule import Schedule, placed, plan_table
from domain.schedule.results.alternatives import FIXED_INTERVALS, RUN_TO_FAILURE, Review
from domain.schedule.results.fronts import PLAN_FIGURES, plan_figures
from domain.schedule.settings import LIMITS
from domain.schedule.tables import NAMED_PLANS, PLAN, money

THIS_PLAN = "This plan"

COMPARISON = TableSpec(
    "comparison",
    "Plans side by side",
    (
        Column("plan", "Plan", width=20),
        PLAN_FIGURES[0],
        money("difference", "Against this plan"),
        money("spend", "Planned spend"),
        *PLAN_FIGURES[1:],
        Column("broken", "Limits broken", width=28),
    ),
    key="plan",
)


def plan_names(project: Project) -> list[str]:
    return [name for name in dict.fromkeys(project[NAMED_PLANS]["name"]) if name]


def keep_plan(project: Project, name: str) -> Project:
    """Keep the plan's repairs, replacements and pins."""
    name, schedule = name.strip(), require_schedule(project)
    if not name:
        raise InputError("Give the plan a name.")
    if name in (THIS_PLAN, RUN_TO_FAILURE, FIXED_INTERVALS, *plan_names(project)):
        raise InputError(f"There is a plan called “{name}” already. Choose another name, or delete that plan.")
    planning, plan = schedule.planning, schedule.plan
    cells = {(asset, period) for asset, period in np.argwhere(schedule.is_renewal).tolist()}
    rows = [
        {"name": name, **planning.row_of(cell, plan[cell]), "pinned": cell in planning.pins}
        for cell in sorted(cells.union(planning.pins))
    ]
    return project.with_tables(project[NAMED_PLANS].appended(Table.from_rows(NAMED_PLANS, rows or [{"name": name}])))


def delete_plan(project: Project, name: str) -> Project:
    table = project[NAMED_PLANS]
    return project.with_tables(table.without_rows(row for row, cell in enumerate(table["name"]) if cell == name))


def named_schedule(project: Project, name: str) -> Schedule:
    """With its own pins, and today's prices, life models and limits."""
    rows = [row for row in project[NAMED_PLANS].rows() if row["name"] == name]
    planning = planning_of(project).pinned(row for row in rows if row["pinned"])
    return Schedule.of(project, planning, placed(planning, rows))


def load_plan(project: Project, name: str) -> Project:
    """Make it the project's plan. Jobs that are done stay as they are."""
    schedule = named_schedule(project, name)
    loose = unpin_all(project) if len(project[PLAN]) else project
    done = planning_of(loose).pins
    pins = {cell: action for cell, action in schedule.planning.pins.items() if cell not in done}
    plan = schedule.plan.copy()
    for cell, action in done.items():
        plan[cell] = action
    return with_pins(loose, schedule.planning, pins).with_tables(plan_table(schedule.planning, plan))


def comparison_table(schedule: Schedule, review: Review) -> Table:
    project = schedule.project
    named = {name: named_schedule(project, name).figures for name in plan_names(project)}
    plans: Mapping[str, Evaluation] = {**named, THIS_PLAN: schedule.figures, **review.baselines}
    order = dict.fromkeys([THIS_PLAN, *plans])
    rows = [
        {
            "plan": name,
            **plan_figures(plans[name]),
            "difference": None if name == THIS_PLAN else plans[name].cost - schedule.figures.cost,
            "spend": float(plans[name].spend.sum()),
            "broken": _broken(plans[name], name in review.baselines),
        }
        for name in order
    ]
    return Table.from_rows(COMPARISON, rows)


def _broken(figures: Evaluation, is_baseline: bool) -> str:
    """A baseline is not held to the pins and fixed intervals, which it exists to do without."""
    labels = {name: setting.label for name, setting in LIMITS.items()}
    labels |= {} if is_baseline else {"closed": "Closed periods"}
    return ", ".join(labels[breach.limit] for breach in figures.breaches if breach.limit in labels) or "None"
