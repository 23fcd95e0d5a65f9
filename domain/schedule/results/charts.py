"""The schedule's charts."""

from collections.abc import Sequence

import numpy as np

from algorithms.schedule.evaluation import Evaluation
from algorithms.schedule.outsourcing import work_balance
from algorithms.schedule.solution import Front, Standing
from domain.core.settings import Formats
from domain.core.table import Table
from domain.reports.charts import Axis, Chart, Guide, Series, Style
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.alternatives import Review
from domain.schedule.results.fronts import FRONT, plan_figures
from domain.schedule.results.outlook import COST, WORK_WORDS

_MOST_BARS = 10
_LEAST_COST_SPAN = 0.005  # of a cost axis, so that a gap that is all but closed looks it
_FEW_JOBS = 9  # below this, an axis would be marked in halves of a job


def cost_by_asset_chart(schedule: Schedule, outlook: Table) -> Chart:
    shown = outlook.taken(range(min(len(outlook), _MOST_BARS)))
    failures, places = np.array(shown["failure_cost"], float), np.arange(len(shown))
    all_guessed, works = all(shown["assumed"]), any(shown["work_cost"])
    starred = [bool(assumed) and not all_guessed for assumed in shown["assumed"]]
    names = [name + " *" * star for name, star in zip(shown["asset"], starred, strict=True)]
    series = [Series(Style.BARS, failures, places, "Failures" * works, np.zeros(len(shown)), keys=shown["asset"])]
    if works:
        series.append(Series(Style.BARS, shown["cost"], places, "Planned work", failures, keys=shown["asset"]))
    title = "Expected cost by asset" if len(shown) == len(outlook) else f"The {len(shown)} dearest assets"
    title += " (from assumed values)" if all_guessed else " (* rests on an assumed value)" * any(starred)
    return Chart(title, Axis(schedule.formats.header(COST), minimum=0), Axis(categories=names, reverse=True), series)


def balance_chart(schedule: Schedule, limit: str) -> Chart:
    balance = next(each for each in work_balance(schedule.figures) if each.limit == limit)
    calendar, in_house = schedule.calendar, balance.need - balance.bought
    places, capped = np.arange(calendar.periods), np.isfinite(balance.capacity)
    series = [
        Series(Style.BARS, places, in_house, "In-house", y2=np.zeros(len(places))),
        Series(Style.BARS, places, balance.need, "Bought in", y2=in_house),
        Series(Style.POINTS, places[capped], balance.capacity[capped], "In-house limit"),
    ]
    across = Axis(calendar.unit.capitalize(), categories=[calendar.short_name(period) for period in places.tolist()])
    most = int(max(balance.need.max(), balance.capacity[capped].max(initial=1)))
    whole = [(float(count), str(count)) for count in range(most + 2)] if most < _FEW_JOBS else []
    up = Axis(WORK_WORDS[limit], minimum=0, ticks=whole)
    return Chart(f"{WORK_WORDS[limit]}: in-house and bought in", across, up, series)


def front_chart(formats: Formats, front: Front, objective: str, current: Evaluation | None) -> Chart:
    """A mark's key is the position of its plan in the front."""
    column, figures = FRONT.column(objective), [plan_figures(plan) for plan in front.plans]
    now = current and plan_figures(current)
    series = [
        Series(
            Style.POINTS,
            [each[objective] for each in figures],
            [each["cost"] for each in figures],
            "Plans on the front",
            keys=range(len(figures)),
        )
    ]
    return Chart(
        f"Cost against {objective}",
        Axis(f"{column.label} of a period", percent=column.percent),
        Axis(formats.header(COST)),
        series,
        [Guide("This plan", x=now[objective]), Guide("", y=now["cost"])] if now else [],
    )


def convergence_chart(history: Sequence[Standing], cost_label: str) -> Chart | None:
    series, by_generation = [], any(standing.mean_cost is not None for standing in history)
    for field, name, style in (
        ("cost", "Best plan", Style.STEP),
        ("mean_cost", "Population's mean", Style.LINE),
        ("lower_bound", "No plan costs less", Style.DASHED),
    ):
        if known := [standing for standing in history if getattr(standing, field) is not None]:
            across = [standing.step if by_generation else standing.seconds for standing in known]
            values = [getattr(standing, field) for standing in known]
            series.append(Series(style if len(known) > 1 else Style.POINTS, across, values, name))
    if not series:
        return None
    low, high = min(min(each.y) for each in series), max(max(each.y) for each in series)
    margin = max(_LEAST_COST_SPAN * high - (high - low), 0) / 2
    up = Axis(cost_label, minimum=low - margin, maximum=high + margin) if margin else Axis(cost_label)
    return Chart("How the search converged", Axis("Generation" if by_generation else "Time (s)"), up, series)


def spread_chart(schedule: Schedule, review: Review) -> Chart | None:
    if review.simulation is None:
        return None
    others = {
        name: each for name, each in review.simulation.baselines.items() if review.simulation.chance_equal[name] < 1
    }
    spreads = {"This plan": review.simulation.cost, **others}
    places = np.arange(len(spreads))
    low, middle, high = ([getattr(each, name) for each in spreads.values()] for name in ("p10", "p50", "p90"))
    return Chart(
        f"Cost in {review.runs:,} simulated futures",
        Axis(f"Cost ({schedule.formats.currency})".removesuffix(" ()")),
        Axis(categories=list(spreads), reverse=True),
        [
            Series(Style.BARS, high, places, "10th to 90th percentile", low),
            Series(Style.POINTS, middle, places, "Median"),
        ],
    )
