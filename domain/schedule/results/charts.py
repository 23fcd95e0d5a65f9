"""The schedule's charts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from algorithms.schedule.outsourcing import work_balance
from algorithms.schedule.solution import Standing
from domain.core.settings import HOURS_IN, Formats
from domain.core.table import Table
from domain.reports.charts import Axis, Chart, Guide, Series, Style, time_axis
from domain.schedule.model.periods import Calendar
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.alternatives import NAMES, Review
from domain.schedule.results.fronts import FRONT, FrontPlan
from domain.schedule.results.outlook import AssetOutlook
from domain.schedule.results.workload import WORK_WORDS, working_trades
from domain.schedule.tables import money
from domain.text.translation import tr

_MOST_BARS, _MOST_TRADES, _MOST_TICKS = 10, 5, 7
_LEAST_COST_SPAN = 0.005  # of a cost axis, so that a gap that is all but closed looks it
_FEW_JOBS = 9  # below this, an axis would be marked in halves of a job


def _dates_axis(calendar: Calendar, most: int = _MOST_TICKS) -> Axis:
    """A period's place on it is its number."""
    every = -(-calendar.periods // most)
    ticks = [(float(period), calendar.short_name(period)) for period in range(0, calendar.periods, every)]
    return Axis(ticks=ticks, minimum=-0.6, maximum=calendar.periods - 0.4)


def load_chart(schedule: Schedule) -> Chart | None:
    """The trades' hours, stacked, and on them the work that a shutdown's own hours cover."""
    crew, trades = schedule.planning.crew, [trade for trade in working_trades(schedule) if schedule.load[trade].any()]
    in_shutdown = (schedule.work_h.sum(0) - schedule.load.sum(0)).round(6)
    if not (trades or in_shutdown.any()):
        return None
    loads = {crew.name(trade): schedule.load[trade] for trade in trades[:_MOST_TRADES]}
    if trades[_MOST_TRADES:]:
        loads[tr("Other trades")] = schedule.load[trades[_MOST_TRADES:]].sum(0)
    if in_shutdown.any():
        loads[tr("In a shutdown")] = in_shutdown
    places, tops = np.arange(schedule.calendar.periods), np.cumsum(list(loads.values()), axis=0)
    named = len(loads) > 1 or not trades or crew.trades[trades[0]] is not None
    series = [
        Series(Style.BARS, places, top, name if named else "", y2=top - load)
        for (name, load), top in zip(loads.items(), tops, strict=True)
    ]
    room = np.minimum(crew.hours[trades].sum(0), schedule.planning.problem.limit("max_crew_hours")) + in_shutdown
    if trades and np.isfinite(room).all():
        series.append(
            Series(Style.STEP, np.r_[places, len(places)] - 0.5, np.r_[room, room[-1]], tr("Hours available"))
        )
    return Chart(tr("Planned work"), _dates_axis(schedule.calendar), Axis(tr("Hours"), minimum=0), series)


def cost_by_asset_chart(formats: Formats, outlook: Table[AssetOutlook]) -> Chart:
    shown = outlook.records[:_MOST_BARS]
    failures, costs = (
        np.array([row.get(column) for row in shown], float) for column in (AssetOutlook.failure_cost, AssetOutlook.cost)
    )
    places, keys, works = np.arange(len(shown)), [row.asset for row in shown], bool((costs > failures).any())
    names = [f"{row.asset} *" if row.assumed else str(row.asset) for row in shown]
    series = [Series(Style.BARS, failures, places, tr("Failures") if works else "", np.zeros(len(shown)), keys=keys)]
    if works:
        series.append(Series(Style.BARS, costs, places, tr("Planned work"), failures, keys=keys))
    title = (
        tr("The dearest assets (* rests on an assumed value)")
        if any(row.assumed for row in shown)
        else tr("The dearest assets")
    )
    return Chart(
        title, Axis(formats.header(AssetOutlook.cost), minimum=0), Axis(categories=names, reverse=True), series
    )


def ageing_charts(schedule: Schedule, line: int) -> tuple[Chart, Chart]:
    """The age and the failure rate over the plan: of a whole asset with all its parts, or of one task's part."""
    planning, calendar = schedule.planning, schedule.calendar
    hours, places, at = calendar.period_hours, np.arange(calendar.periods), line - len(planning.assets)
    hours_aged, task = hours, planning.task_at(line)
    if at < 0:
        ages, failures = schedule.figures.age_h[line], schedule.by_asset(schedule.failures)[line]
    elif planning.is_round(line):
        ages, failures, hours_aged = np.zeros(len(places)), schedule.failures[line], 0.0
    else:
        last = schedule.tasks.last_job[at]
        ages = (places - last) * hours + (last == 0) * planning.task_problem.tasks.since_h[at]
        failures = schedule.failures[line]
    edges, across = np.column_stack([places - 0.5, places + 0.5]).ravel(), _dates_axis(calendar, 3)
    sawtooth = Series(Style.LINE, edges, np.column_stack([ages, ages + hours_aged]).ravel())
    formats = replace(
        schedule.formats, time_unit="months" if schedule.formats.time_unit == "h" else schedule.formats.time_unit
    )
    rate = Series(Style.LINE, edges, np.repeat(failures / hours * HOURS_IN["years"], 2))
    return (
        Chart(
            "",
            across,
            time_axis(tr("Since last") if task and task.kind != "renew" else tr("Age"), formats, minimum=0),
            [sawtooth],
        ),
        Chart("", across, Axis(tr("Failures a year"), minimum=0), [rate]),
    )


def balance_chart(schedule: Schedule, limit: str) -> Chart:
    balance = next(each for each in work_balance(schedule.figures) if each.limit == limit)
    calendar, in_house, work = schedule.calendar, balance.need - balance.bought, tr(WORK_WORDS[limit])
    places, capped = np.arange(calendar.periods), np.isfinite(balance.capacity)
    series = [
        Series(Style.BARS, places, in_house, tr("In-house"), y2=np.zeros(len(places))),
        Series(Style.BARS, places, balance.need, tr("Bought in"), y2=in_house),
        Series(Style.POINTS, places[capped], balance.capacity[capped], tr("In-house limit")),
    ]
    most = int(max(balance.need.max(), balance.capacity[capped].max(initial=1)))
    whole = [(float(count), str(count)) for count in range(most + 2)] if most < _FEW_JOBS else []
    title = tr("{work}: in-house and bought in", work=work)
    return Chart(title, _dates_axis(calendar), Axis(work, minimum=0, ticks=whole), series)


def front_chart(formats: Formats, front: Table[FrontPlan], objective: str, now: FrontPlan | None) -> Chart:
    """A mark's key is the position of its plan in the front."""
    column = FRONT.column(objective)
    points = Series(
        Style.POINTS, front[column], front[FrontPlan.cost.name], tr("Plans on the front"), keys=range(len(front))
    )
    return Chart(
        tr("Trade-off front"),
        Axis(tr(column.label), percent=column.percent),
        Axis(formats.header(FrontPlan.cost)),
        [points],
        [Guide(tr("This plan"), x=getattr(now, objective)), Guide("", y=now.cost)] if now else [],
    )


def convergence_chart(history: Sequence[Standing], cost_label: str) -> Chart | None:
    series, by_generation = [], any(standing.mean_cost is not None for standing in history)
    for field, name, style in (
        ("cost", tr("Best plan"), Style.STEP),
        ("mean_cost", tr("Population's mean"), Style.LINE),
        ("lower_bound", tr("No plan costs less"), Style.DASHED),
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
    return Chart(
        tr("How the search converged"), Axis(tr("Generation") if by_generation else tr("Time (s)")), up, series
    )


def spread_chart(schedule: Schedule, review: Review) -> Chart | None:
    if review.simulation is None:
        return None
    others = {
        tr(NAMES[name]): each
        for name, each in review.simulation.baselines.items()
        if review.simulation.chance_equal[name] < 1
    }
    spreads = {tr("This plan"): review.simulation.cost, **others}
    places = np.arange(len(spreads))
    low, middle, high = ([getattr(each, name) for each in spreads.values()] for name in ("p10", "p50", "p90"))
    return Chart(
        tr("Cost in {runs:,} simulated futures", runs=review.runs),
        Axis(schedule.formats.header(money("cost", "Cost"))),
        Axis(categories=list(spreads), reverse=True),
        [
            Series(Style.BARS, high, places, tr("10th to 90th percentile"), low),
            Series(Style.POINTS, middle, places, tr("Median")),
        ],
    )
