"""The plans of a trade-off front, side by side."""

from collections.abc import Sequence

import numpy as np

from algorithms.schedule.problem import REPAIR, REPLACE
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.outlook import AssetOutlook
from domain.schedule.results.totals import availability, reliability, risk


class FrontPlan(Row):
    plan: Cell[int] = cell("Plan", width=5)
    cost: Cell[float] = like(AssetOutlook.cost)
    failures: Cell[float] = like(AssetOutlook.failures)
    reliability: Cell[float] = cell("Mean reliability", percent=True, help="Of a period: the geometric mean.")
    availability: Cell[float] = cell("Mean availability", percent=True)
    risk: Cell[float] = cell("Mean risk")
    repairs: Cell[int] = like(AssetOutlook.repairs)
    replacements: Cell[int] = like(AssetOutlook.replacements)


FRONT = TableSpec.of(FrontPlan, "front", "Trade-off front")


def front_plan(schedule: Schedule, number: int | None = None) -> FrontPlan:
    return FrontPlan(
        plan=number,
        cost=schedule.cost,
        failures=float(schedule.failures.sum()),
        reliability=float(np.exp(np.log(np.maximum(reliability(schedule), 1e-300)).mean())),
        availability=float(availability(schedule).mean()),
        risk=float(risk(schedule).mean()),
        repairs=int(schedule.figures.count(REPAIR).sum()),
        replacements=int(schedule.figures.count(REPLACE).sum()),
    )


def front_table(plans: Sequence[Schedule]) -> Table[FrontPlan]:
    return FRONT.holding(front_plan(plan, number) for number, plan in enumerate(plans, 1))
