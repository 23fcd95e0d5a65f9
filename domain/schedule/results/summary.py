"""A plan's figures for the whole plant."""

from collections.abc import Mapping

from algorithms.schedule.problem import INSPECT, REPAIR, REPLACE
from domain.core.columns import Column, Kind
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.alternatives import FIXED_INTERVALS, RUN_TO_FAILURE, TODAY, Review
from domain.schedule.results.outlook import AssetOutlook, PeriodFigures
from domain.schedule.results.rounding import rounded_values
from domain.schedule.results.totals import Totals, availability, guessed_spend
from domain.schedule.tables import money
from domain.text.translation import tr

_PERCENTILES = {10: "10th percentile", 50: "50th percentile", 90: "90th percentile"}
_BASELINES = {TODAY: "today's programme", RUN_TO_FAILURE: "run to failure", FIXED_INTERVALS: "best fixed intervals"}

JOB_COUNT = Column("jobs", "Jobs", Kind.INTEGER)
WORK_HOURS = Column("work_h", "Planned work", Kind.NUMBER, "h")
CARRIED_OVER = money("carry_over", "Carry-over", "What the plan leaves to pay later, beyond the long-run cost.")
SAVING = money("saving", "Saving against run to failure")
SAVING_ON_TODAY = money("saving_on_today", "Saving against today")
UNCREDITED = Column("uncredited_tasks", "New tasks of unknown benefit", Kind.INTEGER)
GAP = Column("gap", "Proven gap", Kind.NUMBER, percent=True)
HEADLINE = (
    JOB_COUNT,
    WORK_HOURS,
    AssetOutlook.cost,
    CARRIED_OVER,
    money("lower_bound", "No plan costs less than"),
    GAP,
    SAVING_ON_TODAY,
    SAVING,
    PeriodFigures.spend,
    AssetOutlook.failures,
    AssetOutlook.downtime_h,
)
SUMMARY: tuple[Column, ...] = (
    *HEADLINE,
    Column("tasks", "Tasks", Kind.INTEGER),
    UNCREDITED,
    Column("programme", "Programme"),
    AssetOutlook.repairs,
    AssetOutlook.replacements,
    PeriodFigures.inspections,
    PeriodFigures.availability,
    Column("hours_short", "Hours short", Kind.NUMBER, "h"),
    Column("put_off", "Jobs put off", Kind.INTEGER),
    Column("optimal", "Proven best", Kind.BOOLEAN),
    Column("start", "Starts", Kind.DATE),
    *(money(f"{key}_cost", f"Cost with {name}") for key, name in _BASELINES.items()),
    *(money(f"cost_p{share}", f"Cost, {name}") for share, name in _PERCENTILES.items()),
    *(Column(f"downtime_p{share}_h", f"Downtime, {name}", Kind.NUMBER, "h") for share, name in _PERCENTILES.items()),
    *(
        Column(f"chance_beats_{key}", f"Chance of beating {name}", Kind.NUMBER, percent=True)
        for key, name in _BASELINES.items()
    ),
)


def summary_of(schedule: Schedule, review: Review) -> dict[str, object]:
    """All but what the search proved."""
    figures, totals = schedule.figures, Totals.of(schedule)
    costs = {name: baseline.cost_beside(schedule) for name, baseline in review.baselines.items()}
    summary: dict[str, object] = dict.fromkeys(column.name for column in SUMMARY)
    summary |= vars(totals) | {f"{name}_cost": cost for name, cost in costs.items()}
    summary |= {
        "saving": costs[RUN_TO_FAILURE] - totals.cost,
        "saving_on_today": costs[TODAY] - totals.cost if TODAY in costs else None,
        "tasks": len(schedule.planning.model.tasks),
        UNCREDITED.name: len(review.uncredited(schedule)),
        "programme": schedule.planning.programme_name,
        "repairs": int(figures.count(REPAIR).sum()),
        "replacements": int(figures.count(REPLACE).sum()),
        "inspections": int(figures.count(INSPECT).sum()),
        "availability": float(availability(schedule).mean()),
        "hours_short": float(schedule.tasks.hours_short.sum()),
        "put_off": len(schedule.tasks.put_off),
        "start": schedule.calendar.start,
    }
    if simulation := review.simulation:
        for share in _PERCENTILES:
            summary[f"cost_p{share}"] = float(getattr(simulation.cost, f"p{share}"))
            summary[f"downtime_p{share}_h"] = float(getattr(simulation.downtime_h, f"p{share}"))
        for name, chance in simulation.chance_cheaper.items():
            if simulation.chance_equal[name] < 1:  # else the baseline is this very plan
                summary[f"chance_beats_{name}"] = float(chance)
    return summary


def key_figures(schedule: Schedule, summary: Mapping[str, object]) -> list[tuple[str, str, bool]]:
    """The few that a summary opens on, each as its label, its text, and whether it rests on a guess."""
    assets, formats = schedule.planning.assets, schedule.formats
    saving = SAVING if summary[SAVING_ON_TODAY.name] is None else SAVING_ON_TODAY
    rate = any(asset.rate_is_guess for asset in assets)
    guessed: dict[Column, bool] = {
        JOB_COUNT: False,
        WORK_HOURS: any("duration_h" in task.guessed for task in schedule.planning.model.tasks),
        AssetOutlook.cost: any(schedule.guesses) or guessed_spend(schedule) > 0,
        saving: False,
        AssetOutlook.failures: rate,
        AssetOutlook.downtime_h: rate or any(asset.fails and asset.prices.failure_h.is_guess for asset in assets),
    }
    values = rounded_values(guessed, summary)
    texts = {column: formats.with_unit(column, values[column.name]) for column in guessed}
    labels = {column: tr(column.label) for column in guessed}
    texts[saving] = schedule.money(abs(values[saving.name]))
    if values[saving.name] < 0 and summary[UNCREDITED.name]:
        del guessed[saving]  # it would count the new tasks' cost and none of their benefit
    elif values[saving.name] < 0:
        labels[saving] = tr("More than today") if saving is SAVING_ON_TODAY else tr("More than run to failure")
    if schedule.planning.hour_price:
        del guessed[AssetOutlook.cost]
    return [
        (labels[column], texts[column], is_guess)
        for column, is_guess in guessed.items()
        if values[column.name] or column is JOB_COUNT
    ]
