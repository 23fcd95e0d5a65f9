"""A plan's figures for the whole plant."""

from typing import Any

from algorithms.schedule.problem import INSPECT, REPAIR, REPLACE
from domain.core.columns import Column, Kind
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.alternatives import FIXED_INTERVALS, RUN_TO_FAILURE, Review
from domain.schedule.results.outlook import (
    COST,
    DOWNTIME,
    FAILURES,
    INSPECTIONS,
    REPAIRS,
    REPLACEMENTS,
    total_downtime_h,
)
from domain.schedule.tables import money

_BASELINE_KEYS = {RUN_TO_FAILURE: "run_to_failure", FIXED_INTERVALS: "fixed_intervals"}
_PERCENTILES = (10, 50, 90)

HEADLINE = (
    COST,
    money("lower_bound", "No plan costs less than"),
    Column("gap", "Proven gap", Kind.NUMBER, percent=True),
    money("saving", "Saving against run to failure"),
    money("spend", "Planned spend"),
    FAILURES,
    REPAIRS,
    REPLACEMENTS,
)
SUMMARY = (
    *HEADLINE,
    INSPECTIONS,
    DOWNTIME,
    Column("optimal", "Proven best", Kind.BOOLEAN),
    Column("start", "Starts", Kind.DATE),
    *(money(f"{key}_cost", f"Cost with {name.lower()}") for name, key in _BASELINE_KEYS.items()),
    *(money(f"cost_p{share}", f"Cost, {share}th percentile") for share in _PERCENTILES),
    *(Column(f"downtime_p{share}_h", f"Downtime, {share}th percentile", Kind.NUMBER, "h") for share in _PERCENTILES),
    *(
        Column(f"chance_beats_{key}", f"Chance of beating {name.lower()}", Kind.NUMBER, percent=True)
        for name, key in _BASELINE_KEYS.items()
    ),
)


def summary_of(schedule: Schedule, review: Review) -> dict[str, Any]:
    """All but what the search proved."""
    figures = schedule.figures
    summary: dict[str, Any] = dict.fromkeys(column.name for column in SUMMARY) | {
        "cost": figures.cost,
        "saving": review.baselines[RUN_TO_FAILURE].cost - figures.cost,
        "spend": float(figures.spend.sum()),
        "failures": float(figures.failures.sum()),
        "repairs": int(figures.count(REPAIR).sum()),
        "replacements": int(figures.count(REPLACE).sum()),
        "inspections": int(figures.count(INSPECT).sum()),
        "downtime_h": total_downtime_h(schedule),
        "start": schedule.calendar.start,
    }
    for name, baseline in review.baselines.items():
        summary[f"{_BASELINE_KEYS[name]}_cost"] = baseline.cost
    if simulation := review.simulation:
        for share in _PERCENTILES:
            summary[f"cost_p{share}"] = float(getattr(simulation.cost, f"p{share}"))
            summary[f"downtime_p{share}_h"] = float(getattr(simulation.downtime_h, f"p{share}"))
        for name, chance in simulation.chance_cheaper.items():
            if simulation.chance_equal[name] < 1:  # else the baseline is this very plan
                summary[f"chance_beats_{_BASELINE_KEYS[name]}"] = float(chance)
    return summary
