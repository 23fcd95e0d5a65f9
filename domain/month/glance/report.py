"""The month on one page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from algorithms.progress import Progress
from domain.core.columns import Setting
from domain.core.project import Project
from domain.core.settings import Formats
from domain.forecast.outlook import forecast_of
from domain.forecast.words import would_it_have_been_right
from domain.month.due.analysis import statutory_alarm
from domain.month.glance.charts import charts_of
from domain.month.glance.figures import Scope
from domain.month.glance.glance import areas_of, glance_of
from domain.month.glance.tiles import Tile, days_words, jumps_words, overdue_words, tiles_of
from domain.plant.tree import assets_under
from domain.reports.blocks import Block, Figure, Heading, Paragraph, Report, ReportOptions, ReportSpec
from domain.reports.charts import Chart
from domain.text.translation import phrase, tr
from domain.text.wording import name_some

AREA = Setting("area", "Area", scope="month", help="If empty, the whole plant.")


@dataclass(frozen=True)
class Board(Figure):
    """Tiles, and charts in a grid that takes the rest of the page."""

    tiles: Sequence[Tile]
    charts: Sequence[Chart]
    least_room: ClassVar[float] = 0.5


def _build(project: Project, options: ReportOptions, progress: Progress) -> Report:
    # The assets of exactly one area are that area, which has a name and a budget.
    area = next((name for name in areas_of(project) if set(assets_under(project, name)) == set(options.assets)), None)
    scope = Scope(options.first_day, options.last_day, area or project.setting(AREA), () if area else options.assets)
    glance, formats = glance_of(project, scope), Formats.of(project)
    progress.check()
    days = days_words(glance.figures.first, glance.figures.last, formats)
    where = name_some(scope.assets, 4) or scope.area or tr("the whole plant")
    alarm, tested = statutory_alarm(glance.overdue, formats), would_it_have_been_right(forecast_of(project, 1))
    blocks: list[Block] = [Heading(tr("{days}, {where}", days=days[:1].upper() + days[1:], where=where))]
    if alarm:
        blocks.append(Paragraph(alarm, strong=True))
    blocks += [
        Paragraph(" ".join(filter(None, (overdue_words(glance), jumps_words(glance), tested)))),
        Board(tiles_of(glance, formats), charts_of(glance, formats)),
    ]
    return Report(tr("The month at a glance"), blocks, warnings=[alarm] if alarm else [])


MONTH_REPORT = ReportSpec("month", phrase("The month at a glance"), _build, (AREA,), translated=True)
