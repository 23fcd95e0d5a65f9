"""The work order number by which the logbook says that a planned job was done."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from domain.core.memo import remembered
from domain.core.project import Project
from domain.plant.logbook import LOGBOOK

_REFERENCE = re.compile(r"Plan (\d{4}-\d\d-\d\d)(?: (.+))?", re.DOTALL)
DONE_SOURCE = (LOGBOOK, ("asset", "start", "order"))


@dataclass(frozen=True)
class LoggedJob:
    asset: str | None
    due: date
    task_id: str | None
    done_on: date


def reference(due: date, task_id: str | None) -> str:
    return f"Plan {due.isoformat()} {task_id or ''}".rstrip()


def is_reference(order: str) -> bool:
    return _REFERENCE.fullmatch(order) is not None


@remembered(DONE_SOURCE)
def logged_jobs(project: Project) -> list[LoggedJob]:
    log, jobs = project[LOGBOOK], []
    for asset, start, order in zip(log["asset"], log["start"], log["order"], strict=True):
        if order and start and (match := _REFERENCE.fullmatch(order)):
            with suppress(ValueError):  # a site's own order number that only looks like a date
                jobs.append(LoggedJob(asset, date.fromisoformat(match[1]), match[2], start.date()))
    return jobs
