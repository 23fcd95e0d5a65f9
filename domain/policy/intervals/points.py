"""One point of the front: its intervals beside today's, its picture, and adopting it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from algorithms.policy.decision import Policy
from domain.core.analysis import Result
from domain.core.columns import LONG_TIME, Column, Kind, Setting
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.settings import Formats
from domain.core.table import Table, TableSpec
from domain.core.values import format_money, format_percent
from domain.life.prices import asset_prices
from domain.policy.inputs import renewal_cost
from domain.policy.intervals.analysis import FRONT, INTERVALS, Point, describe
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


class BesideToday(Row):
    asset: Cell[str] = cell("Asset", width=17)
    interval_h: Cell[float] = cell("Replace every", LONG_TIME, width=8)
    about: Cell[str] = cell("About", width=10)
    today_h: Cell[float] = cell("Today", LONG_TIME, width=8)
    today: Cell[str] = cell(
        "From", width=8, help="Today's is the accepted task's, else that of the logged replacements."
    )


COMPARISON = TableSpec.of(BesideToday, "point", "Intervals of the point", key="asset")


def front_of(result: Result) -> Table[Point]:
    return result.table(FRONT.name)


def point_figures(result: Result, point: int) -> Point:
    front = front_of(result)
    if point not in front[Point.point]:
        raise InputError(tr("The front has no point {point}. Choose from 1 to {count}.", point=point, count=len(front)))
    if not (found := front.record(front[Point.point].index(point))).is_whole:
        raise InputError(
            tr("The workbook does not hold the figures of point {point}. Run the trade-off again.", point=point)
        )
    return found


def point_intervals(result: Result, point: int) -> dict[str, float]:
    """By asset, in hours."""
    listed, table = point_figures(result, point).intervals or "", result.table(INTERVALS.name)
    try:
        hours = list(map(float, listed.split(";")) if result.detail is None else result.detail[point - 1])
        found = {row.asset: float(hours[row.position - 1]) for row in table.records}
    except (IndexError, TypeError, ValueError):
        found = {}
    if not found or not all(1 <= hours < 1e15 for hours in found.values()):
        raise InputError(
            tr("The workbook does not hold the intervals of point {point}. Run the trade-off again.", point=point)
        )
    return found


def beside_today(project: Project, intervals: Mapping[str, float]) -> Table[BesideToday]:
    today = todays_intervals(project)
    rows = []
    for asset, hours in intervals.items():
        today_h, source = today.get(asset, (None, tr("None set")))
        about = span_words(float(f"{hours:.2g}"))
        rows.append(BesideToday(asset=asset, interval_h=hours, about=about, today_h=today_h, today=source))
    return COMPARISON.holding(rows)


def outcomes(project: Project, choices: Mapping[str, Point]) -> Table:
    """The three objectives of these named choices, side by side."""
    formats, mission = Formats.of(project), span_words(project.setting_or_default(MISSION))
    cells = {
        name: [
            formats.money(round(point.yearly_cost or 0)),
            *(format_percent(share or 0) for share in (point.unavailability, point.reliability)),
        ]
        for name, point in choices.items()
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


def front_chart(project: Project, measure: Cell[float], front: Sequence[Point], marks: Mapping[str, Point]) -> Chart:
    """Cost against reliability or unavailability. A click reports a point's number; `marks` are named extras."""

    def dots(points: Sequence[Point], name: str, tips: Sequence[str] = ()) -> Series:
        x, y = ([point.get(column) or 0.0 for point in points] for column in (Point.yearly_cost, measure))
        return Series(Style.POINTS, x, y, name, keys=[point.point for point in points if point.point], tips=tips)

    front = [point for point in front if point.is_whole]
    tips = [
        tr(
            "Point {point}: {cost} a year, down {down}, reliability {up}",
            point=point.point or number,
            cost=format_money(round(point.yearly_cost or 0)),
            down=format_percent(point.unavailability or 0),
            up=format_percent(point.reliability or 0),
        )
        for number, point in enumerate(front, 1)
    ]
    series = [dots(front, tr("Choices"), tips), *(dots([mark], name) for name, mark in marks.items() if mark.is_whole)]
    title, label = tr("Cost against unavailability"), tr("Unavailability")
    if measure is Point.reliability:
        mission = span_words(project.setting_or_default(MISSION))
        title, label = tr("Cost against reliability"), tr("Reliability over {mission}", mission=mission)
    return Chart(title, Axis(Formats.of(project).header(Point.yearly_cost)), Axis(label, percent=True), series)
