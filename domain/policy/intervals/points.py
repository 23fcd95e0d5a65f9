"""One point of the front: its intervals beside today's, its picture, and adopting it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from algorithms.policy.decision import Policy
from domain.core.analysis import Result
from domain.core.columns import LONG_TIME, Column, Kind, Setting
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table, TableSpec
from domain.core.values import format_money, format_percent
from domain.life.prices import asset_prices
from domain.policy.inputs import renewal_cost
from domain.policy.intervals.analysis import FRONT, INTERVALS, describe
from domain.policy.intervals.problem import MISSION, SCOPE, todays_intervals
from domain.programme.intervals import span_words
from domain.programme.review.proposals import Proposal
from domain.programme.tasks import TASKS, TaskRow
from domain.programme.today.found import stable_id
from domain.programme.today.resolving import asset_of
from domain.reports.charts import Axis, Chart, Series, Style
from domain.text.translation import tr

CHOSEN_POINT = Setting(
    "chosen_point",
    "Point to propose",
    Kind.INTEGER,
    minimum=1,
    maximum=1e6,
    scope=SCOPE,
    help="Its intervals are proposed to the programme. If empty, the suggested point's are.",
)
COMPARISON = TableSpec(
    "point",
    "Intervals of the point",
    (
        Column("asset", "Asset", width=17),
        Column("interval_h", "Replace every", Kind.NUMBER, LONG_TIME, width=8),
        Column("about", "About", width=10),
        Column("today_h", "Today", Kind.NUMBER, LONG_TIME, width=8),
        Column("today", "From", width=8, help="Today's is the accepted task's, else that of the logged replacements."),
    ),
    key="asset",
)


def point_figures(result: Result, point: int) -> dict[str, Any]:
    front = result.table(FRONT.name)
    if point not in front["point"]:
        raise InputError(tr("The front has no point {point}. Choose from 1 to {count}.", point=point, count=len(front)))
    values = front.row(front["point"].index(point))
    if None in (values["yearly_cost"], values["unavailability"], values["reliability"]):
        raise InputError(
            tr("The workbook does not hold the figures of point {point}. Run the trade-off again.", point=point)
        )
    return values


def point_intervals(result: Result, point: int) -> dict[str, float]:
    """By asset, in hours."""
    listed, table = point_figures(result, point)["intervals"], result.table(INTERVALS.name)
    try:
        hours = list(map(float, listed.split(";")) if result.detail is None else result.detail[point - 1])
        found = {asset: float(hours[at - 1]) for asset, at in zip(table["asset"], table["position"], strict=True)}
    except (AttributeError, IndexError, TypeError, ValueError):
        found = {}
    if not found or not all(1 <= hours < 1e15 for hours in found.values()):
        raise InputError(
            tr("The workbook does not hold the intervals of point {point}. Run the trade-off again.", point=point)
        )
    return found


def beside_today(project: Project, intervals: Mapping[str, float]) -> Table:
    today = todays_intervals(project)
    rows = []
    for asset, hours in intervals.items():
        today_h, source = today.get(asset, (None, tr("None set")))
        rows.append(
            {
                "asset": asset,
                "interval_h": hours,
                "about": span_words(float(f"{hours:.2g}")),
                "today_h": today_h,
                "today": source,
            }
        )
    return Table.from_rows(COMPARISON, rows)


def outcomes(project: Project, choices: Mapping[str, Mapping[str, Any]]) -> Table:
    """The three objectives of these named choices, side by side."""
    formats, mission = Formats.of(project), span_words(project.setting_or_default(MISSION))
    cells = {
        name: [
            formats.money(round(values["yearly_cost"])),
            *(format_percent(values[measure]) for measure in ("unavailability", "reliability")),
        ]
        for name, values in choices.items()
    }
    columns = (Column("measure", "Outcome", width=26), *(Column(name, name, width=14) for name in cells))
    measures = [tr("Cost a year"), tr("Time down"), tr("No failure in {mission}", mission=mission)]
    return Table(TableSpec("outcomes", "Outcomes", columns), {"measure": measures, **cells})


def chosen_point(project: Project, front: Result) -> int:
    chosen = project.setting(CHOSEN_POINT)
    return chosen if chosen and chosen <= len(front.table(FRONT.name)) else front.summary.get("suggested", 1)


def point_proposals(project: Project, result: Result, point: int, assets: Sequence[str] = ()) -> list[Proposal]:
    """That the point's intervals govern the renewal of these assets, or of all of its own."""
    intervals, prices, renewals = point_intervals(result, point), asset_prices(project), defaultdict(list)
    for task in project[TASKS].records:
        if task.renews_asset and task.id:
            renewals[asset_of(project, task)].append(task.id)
    said = describe(project, point_figures(result, point), project.setting(MISSION))
    basis = tr("From point {point} of the interval trade-off. {outcome}", point=point, outcome=said)
    proposals = []
    for asset in assets or intervals:
        if asset not in prices or asset not in intervals:
            raise InputError(
                tr("“{asset}” is not an asset of both the project and the front. Run the trade-off again.", asset=asset)
            )
        hours = prices[asset].replace_h
        task = TaskRow(
            asset=asset,
            policy=Policy.RENEW.value,
            kind="renew",
            interval_h=float(round(intervals[asset])),
            duration_h=None if hours.is_guess else hours.value,
            cost=renewal_cost(prices[asset]),
            renews_asset=True,
            source=SCOPE,
            basis=basis,
        )
        # All of the asset's renewals take the interval, or a more frequent one would still govern.
        new = Proposal(stable_id(SCOPE, asset), SCOPE, task.but(text=tr("Replace {asset}", asset=asset)), basis)
        proposals += [Proposal(key, SCOPE, task, basis) for key in renewals[asset]] or [new]
    return proposals


def front_chart(
    project: Project, measure: str, front: Mapping[str, Sequence[Any]], marks: Mapping[str, Mapping[str, Any]]
) -> Chart:
    """Cost against "reliability" or "unavailability". A click reports a point's number; `marks` are named extras."""
    names = ("point", "yearly_cost", "unavailability", "reliability")
    rows = [row for row in zip(*(front[name] for name in names), strict=True) if None not in row]
    tips = [
        tr(
            "Point {point}: {cost} a year, down {down}, reliability {up}",
            point=point,
            cost=format_money(round(cost)),
            down=format_percent(down),
            up=format_percent(up),
        )
        for point, cost, down, up in rows
    ]
    y = [row[names.index(measure)] for row in rows]
    series = [
        Series(Style.POINTS, [row[1] for row in rows], y, tr("Choices"), keys=[row[0] for row in rows], tips=tips)
    ]
    for name, mark in marks.items():
        if None not in (mark["yearly_cost"], mark[measure]):
            keys = [mark["point"]] if "point" in mark else []
            series.append(Series(Style.POINTS, [mark["yearly_cost"]], [mark[measure]], name, keys=keys))
    mission = span_words(project.setting_or_default(MISSION))
    label = tr("Reliability over {mission}", mission=mission) if measure == "reliability" else tr("Unavailability")
    cost = Axis(Formats.of(project).header(FRONT.column("yearly_cost")))
    return Chart(
        tr("Cost against reliability") if measure == "reliability" else tr("Cost against unavailability"),
        cost,
        Axis(label, percent=True),
        series,
    )
