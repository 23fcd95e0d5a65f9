"""The planned jobs that the logbook holds as done."""

from dataclasses import dataclass
from datetime import date

from domain.core.memo import remembered
from domain.core.project import Project
from domain.plant.logbook import LOGBOOK, Event


@dataclass(frozen=True)
class LoggedJob:
    asset: str | None
    due: date
    task_id: str | None  # None for a job on the whole asset
    done_on: date


@remembered
def logged_jobs(project: Project) -> list[LoggedJob]:
    log = project[LOGBOOK]
    rows = zip(log[Event.asset], log[Event.due], log[Event.task], log[Event.start], log[Event.status], strict=True)
    return [
        LoggedJob(asset, due, task, start.date())
        for asset, due, task, start, status in rows
        if due and start and status in (None, "done")
    ]
