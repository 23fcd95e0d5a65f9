"""The plans of a trade-off front, side by side."""

from algorithms.schedule.evaluation import Evaluation
from algorithms.schedule.objectives import OBJECTIVES, mean_strain, unstrain
from algorithms.schedule.problem import REPAIR, REPLACE
from algorithms.schedule.solution import Front
from domain.core.columns import Column, Kind
from domain.core.table import Table, TableSpec
from domain.schedule.results.outlook import COST, FAILURES, REPAIRS, REPLACEMENTS

PLAN_FIGURES = (
    COST,
    FAILURES,
    Column("reliability", "Mean reliability", Kind.NUMBER, percent=True, help="Of a period: the geometric mean."),
    Column("availability", "Mean availability", Kind.NUMBER, percent=True),
    Column("risk", "Mean risk", Kind.NUMBER),
    REPAIRS,
    REPLACEMENTS,
)
FRONT = TableSpec("front", "Trade-off front", (Column("plan", "Plan", Kind.INTEGER, width=5), *PLAN_FIGURES))


def plan_figures(figures: Evaluation) -> dict[str, float]:
    return {
        "cost": figures.cost,
        "failures": float(figures.failures.sum()),
        **{
            objective: max(0.0, unstrain(limit, float(mean_strain(figures, objective))))
            for objective, limit in OBJECTIVES.items()
        },
        "repairs": int(figures.count(REPAIR).sum()),
        "replacements": int(figures.count(REPLACE).sum()),
    }


def front_table(front: Front) -> Table:
    return Table.from_rows(
        FRONT, [{"plan": number, **plan_figures(plan)} for number, plan in enumerate(front.plans, 1)]
    )
