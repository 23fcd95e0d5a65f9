"""The plan's jobs as a table to read, filter and export."""

from collections.abc import Iterable
from datetime import date

from domain.core.columns import MONEY
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec
from domain.schedule.model.planning import Planning
from domain.schedule.plan.jobs import Job
from domain.schedule.tables import JobRow
from domain.text.translation import phrase, tr


class WorkRow(Row):
    due: Cell[date] = cell("Due by")
    period: Cell[int] = like(JobRow.period, help="")
    asset: Cell[str] = like(JobRow.asset, width=14)
    description: Cell[str] = cell("Description", width=24)
    area: Cell[str] = cell("Area", width=16)
    job: Cell[str] = cell("Job", width=34)
    trade: Cell[str] = like(JobRow.trade)
    hours: Cell[float] = cell("Duration", "h")
    price: Cell[float] = cell("Price", MONEY)
    assumed: Cell[str] = cell("Assumed", width=14)
    status: Cell[str] = cell("Status", width=8)
    number: Cell[int] = like(JobRow.number, label="Number")
    component: Cell[str] = like(JobRow.component)
    needs: Cell[str] = cell("Note", width=18)
    spares: Cell[str] = cell("Spares", width=22)


WORK_LIST = TableSpec.of(WorkRow, "work_list", "Work list")
_GUESSES = {(True, False): phrase("duration"), (False, True): phrase("price"), (True, True): phrase("duration, price")}


def job_note(job: Job) -> str | None:
    """Whether it is statutory, and what stop it needs."""
    notes = [tr("statutory") if job.statutory else None, job.shutdown or (tr("stop") if job.needs_stop else None)]
    return ", ".join(filter(None, notes)) or None


def work_list_table(planning: Planning, jobs: Iterable[Job]) -> Table[WorkRow]:
    described = {asset.name: asset.listed.description for asset in planning.assets}
    return WORK_LIST.holding(
        WorkRow(
            due=job.due,
            period=job.period + 1,
            asset=job.asset,
            description=described.get(job.asset or ""),
            area=job.area,
            job=job.text,
            trade=job.trade,
            hours=job.hours,
            price=job.price,
            assumed=tr(words) if (words := _GUESSES.get((job.hours_guessed, job.price_guessed))) else None,
            status=tr("done") if job.done else tr("pinned") if job.pinned else None,
            number=job.number,
            component=job.component,
            needs=job_note(job),
            spares=job.spares,
        )
        for job in jobs
    )
