"""The project at a glance: the top risks, the worst assets and the work due next."""

from collections.abc import Callable
from dataclasses import dataclass

from domain.core.analysis import Analysis, stored_result
from domain.core.columns import MONEY, Column, Kind
from domain.core.errors import InputError, Place
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table, TableSpec
from domain.fmea.printed.report import rows_by_rpn
from domain.fmea.worksheet import FMEA
from domain.life.models import asset_models
from domain.life.worst import MEASURES, ranked_losses
from domain.plant.assets import ASSETS
from domain.policy.risk import mode_ranks
from domain.ranking.methods import METHODS
from domain.ranking.ranked import METHOD
from domain.schedule.plan.jobs import next_jobs
from domain.schedule.tables import JOBS, JobRow

_ROWS = 20
_ASSET = Column("asset", "Asset", width=12)
_RISKS = TableSpec(
    "top_risks",
    "Top risks",
    (
        Column("rank", "Rank", Kind.INTEGER),
        *(FMEA.column(name) for name in ("asset", "item", "mode")),
        Column("rpn", "RPN", Kind.INTEGER),
    ),
)
_WORST = TableSpec(
    "worst_assets",
    "Worst assets",
    (
        _ASSET,
        Column("failures", "Failures", Kind.INTEGER),
        Column("downtime_h", "Downtime", Kind.NUMBER, "h"),
        Column("cost", "Logged cost", Kind.NUMBER, MONEY),
    ),
)
_DUE = TableSpec("work_due", "Work due next", (Column("due", "Due", Kind.DATE), _ASSET, Column("job", "Job", width=34)))


@dataclass(frozen=True)
class Glance:
    title: str
    table: Table
    places: list[Place]  # where each row leads


def top_risks(project: Project) -> Glance:
    """By the project's ranking method, else by RPN."""
    fmea = project[FMEA]
    ranks = ((rank, fmea.find(key)) for key, rank in mode_ranks(project).rank.items())
    ranked = sorted((rank, row) for rank, row in ranks if row is not None)[:_ROWS]
    title = f"Top risks, by {METHODS[project.setting(METHOD)].title if ranked else 'RPN'}"
    top: list[tuple[int | None, int]] = [*ranked] or [(None, row) for row in rows_by_rpn(fmea)[:_ROWS]]
    names = ("asset", "item", "mode", "rpn")
    rows = [{"rank": rank, **{name: fmea[name][row] for name in names}} for rank, row in top]
    return Glance(title, Table.from_rows(_RISKS, rows), [fmea.place(row, "mode") for _, row in top])


def worst_assets(project: Project) -> Glance:
    """By the first measure that the logbook records."""
    models, assets = asset_models(project), project[ASSETS]
    by_measure = ((words, ranked_losses(models.values(), measure)) for measure, words in MEASURES.items())
    words, losses = next(((words, losses) for words, losses in by_measure if losses), ("downtime", []))
    worst = [models[loss.name] for loss in losses[:_ROWS]]
    rows = [{"asset": m.name, "failures": m.failures, "downtime_h": m.downtime_h, "cost": m.cost} for m in worst]
    places = [assets.place(assets.find(model.name) or 0, "asset") for model in worst]
    return Glance(f"Worst assets, by {words}", Table.from_rows(_WORST, rows), places)


def work_due(project: Project) -> Glance:
    jobs, plan = next_jobs(project, _ROWS), project[JOBS]
    rows = [{"due": job.due, "asset": job.asset, "job": job.text} for job in jobs]
    places = [plan.place(plan.cells(JobRow.number).row_of.get(job.number, 0), JobRow.text) for job in jobs]
    return Glance("Work due next", Table.from_rows(_DUE, rows), places)


def headline(project: Project, analysis: Analysis, name: str) -> str | None:
    """One figure of a stored result, with its label."""
    result = stored_result(project, analysis)
    value = result.summary.get(name) if result else None
    column = next(column for column in analysis.summary if column.name == name)
    figure = Formats.of(project).with_unit(column, value).replace(" ", "\N{NO-BREAK SPACE}")
    return None if value is None else f"{column.label}: {figure}"


def glance_at(project: Project, make: Callable[[Project], Glance]) -> Glance | InputError:
    """One list that bad input stops must not blank the others."""
    try:
        return make(project)
    except InputError as error:
        return error
