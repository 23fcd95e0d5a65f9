"""Today's programme: the listed tasks, joined with those that the logbook shows."""

from domain.core.project import Project
from domain.programme.model import Programme, Stakes, Task
from domain.programme.tasks import TASKS, TaskRow

_KIND_OF_POLICY = {"CBM": "check", "PSM": "renew", "failure finding": "test"}


def _stakes(row: TaskRow) -> Stakes | None:
    if row.scale_h is None or row.failure_cost is None:
        return None
    others = (row.renewal_cost, row.pf_interval_h, row.detection_probability, row.demand_h)
    return Stakes(row.scale_h, row.failure_cost, row.shape or 1.0, *(value or 0.0 for value in others))


def todays_programme(project: Project) -> Programme:
    tasks = (
        Task(
            id=row.id or str(index),
            row=index,
            asset=row.asset,
            component=row.component,
            text=row.text or row.id or "",
            kind=row.kind or _KIND_OF_POLICY.get(row.policy or "", "service"),
            trade=row.trade,
            interval_h=row.interval_h,
            max_interval_h=row.max_interval_h,
            since_h=row.since_h,
            duration_h=row.duration_h or 0.0,
            price=row.cost or 0.0,
            needs_stop=bool(row.needs_stop),
            statutory=bool(row.statutory),
            stakes=_stakes(row),
        )
        for index, row in enumerate(project[TASKS].records)
    )
    return Programme(tuple(tasks))
