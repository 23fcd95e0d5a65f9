"""The listed tasks and those found in the logbook, as one list in which no task stands twice."""

from collections import defaultdict
from collections.abc import Mapping

from domain.core.memo import remembered
from domain.core.project import Project
from domain.life.log import hours_of
from domain.programme.intervals import Every
from domain.programme.model import Source, Task
from domain.programme.review.decisions import latest_decisions
from domain.programme.tasks import TASKS, TaskRow
from domain.programme.today.found import Found, habits, recurring_jobs
from domain.programme.today.idle import idle_assets
from domain.programme.today.resolving import Resolver, asset_of
from domain.programme.today.spellings import Job, likeness
from domain.text.translation import Wording, tr

_LEAST_LIKENESS, _SAME_INTERVAL = 0.4, 0.15
_EVEN = Wording(
    "found_even", "Found in the logbook: {count:,} job, {every}.", "Found in the logbook: {count:,} jobs, {every}."
)
_UNEVEN = Wording("found_uneven", "Found in the logbook: {count:,} jobs at uneven intervals, on average {every}.")


@remembered
def all_tasks(project: Project) -> tuple[Task, ...]:
    """Those of retired assets and those that repeat another too, for the audit to judge."""
    resolver, recurring = Resolver(project), recurring_jobs(project)
    of_asset: dict[str, dict[Job, Found]] = defaultdict(dict)
    for (asset, job), found in recurring.items():
        of_asset[asset][job] = found
    tasks, listed = [], set()
    for index, row in enumerate(project[TASKS].records):
        if row.text or row.component or row.interval_h or row.interval_usage or row.mode_id or row.max_interval_h:
            row = row if row.id else row.but(id=tr("row {number}", number=index + 2))
            asset, job = asset_of(project, row) or "", resolver.job_of(row)
            logged = _as_logged(row, job, resolver.work.jobs.get(asset, {}), of_asset.get(asset, {}))
            listed.add((asset, logged))
            tasks.append(resolver.task(row, Source.LISTED, job, logged, index))
    left_out = listed | _dropped(project, resolver, of_asset)
    ids, usual, idle = {task.id for task in tasks}, habits(project), idle_assets(project)
    for (asset, job), found in recurring.items():
        if (asset, job) in left_out or asset in idle:
            continue
        if found.id not in ids and resolver.work.jobs[asset][job][-1] not in resolver.listed_for:
            interval = found.rhythm.interval
            row = TaskRow(id=found.id, asset=asset, text=usual[resolver.types[asset], job].text, interval_h=interval)
            basis = (_EVEN if found.rhythm.is_even else _UNEVEN)(count=found.jobs, every=Every(interval))
            tasks.append(resolver.task(row, Source.FOUND, job, job, basis=basis))
    return tuple(tasks)


def _as_logged(row: TaskRow, job: Job, logged: Mapping[Job, object], recurring: Mapping[Job, Found]) -> Job | None:
    """The logbook's job that a row speaks of: by its id, by its words, or else by its kind and interval."""
    if job in logged:
        return job
    for other, found in recurring.items():
        if found.id == row.id:
            return other

    def fit(other: Job) -> float:
        found = recurring.get(other)
        in_step = found and row.interval_h and abs(found.rhythm.interval / row.interval_h - 1) <= _SAME_INTERVAL
        unnamed = other.kind == job.kind and other.component is None and job.component is None
        return likeness(job, other) + (_LEAST_LIKENESS if in_step and unnamed else 0)

    best = max(logged, key=fit, default=None)
    return best if best and fit(best) >= _LEAST_LIKENESS else None


def _dropped(
    project: Project, resolver: Resolver, recurring: Mapping[str, Mapping[Job, Found]]
) -> set[tuple[str, Job | None]]:
    """The logbook still shows a task that was dropped. It counts again only if the crew goes on doing it."""
    gone: set[tuple[str, Job | None]] = set()
    for each in latest_decisions(project).values():
        if (each.verdict, each.decision) == ("drop", "accepted") and each.asset:
            row = TaskRow(
                id=each.task,
                asset=each.asset,
                text=each.text,
                kind=each.kind,
                component=each.component,
                position=each.position,
                interval_h=each.interval_h,
            )
            jobs = resolver.work.jobs.get(each.asset, {})
            if job := _as_logged(row, resolver.job_of(row), jobs, recurring.get(each.asset, {})):
                last = resolver.work.times[jobs[job][-1]]
                if each.effective_from is None or last < hours_of(each.effective_from) + (each.interval_h or 0):
                    gone.add((each.asset, job))
    return gone
