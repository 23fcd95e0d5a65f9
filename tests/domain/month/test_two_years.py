from collections import Counter
from datetime import date, timedelta
from itertools import count, pairwise
from random import Random

from algorithms.progress import Progress
from domain.forecast.record import month_start
from domain.month.closing.close import close_month
from domain.month.due.analysis import COMPLIANCE_ANALYSIS, LOOK_BACK
from domain.month.due.ticking import Tick, tick_off
from domain.plant.logbook import LOGBOOK
from domain.schedule.plan.jobs import planned_jobs
from tests.domain.month.plants import WORK, imported, job_line, line, planned, run

LAX_MONTHS = {"T1": range(9, 13), "T2": range(4, 6)}  # in which the crew skips the first job that it is given


def test_two_years_of_exports_lose_no_job_and_count_none_twice(tmp_path):
    project, chance, orders = planned(), Random(1), count(1)
    done, failures, overlap, skipped, alarms = {task: [] for task in WORK}, 37, [], {}, []
    for month in range(24):
        first, end = month_start(date(2022, 1, 1), month), month_start(date(2022, 1, 1), month + 1)
        jobs = [job for job in planned_jobs(project) if job.due < end and not job.done]
        for job in jobs:
            if month in LAX_MONTHS.get(job.task_id, ()):
                skipped.setdefault(job.task_id, (month, job.due))
        idle = {task for task, (when, _) in skipped.items() if when == month}
        jobs = [job for job in jobs if job.task_id not in idle]
        ticked = [Tick(job.number) for job in jobs if chance.random() < 0.5]
        project = tick_off(project, ticked)[0]
        lines = []
        for job in jobs:
            slip = 0 if job.statutory else chance.choice((0, 1, 2))
            day = min(max(job.due + timedelta(days=slip), first), end - timedelta(days=1))
            lines.append(job_line(next(orders), job, (day - job.due).days))
            done[job.task_id].append(day)
        for day in (3, 13, 27):
            lines.append(line(next(orders), "P-1", first.replace(day=day), "Motor failed, replaced", "Breakdown"))
        failures += 3

        closing = close_month(project, imported(project, tmp_path / "log.csv", overlap + lines).project, Progress())
        project, overlap = closing.project, lines[-5:]

        log = project[LOGBOOK].records
        assert sum(row.kind == "failure" for row in log) == failures
        assert Counter((row.task, row.start.date()) for row in log if row.kind != "failure") == Counter(
            (task, day) for task, days in done.items() for day in days
        )
        result = run(COMPLIANCE_ANALYSIS, project)
        assert result.summary["as_of"] == end
        overdue = {row.task for row in result.table("compliance").records if row.state == "overdue"}
        assert overdue <= idle and ("T1" in overdue) == ("T1" in idle)
        if "T1" in idle:
            assert result.table("compliance").record(0).due <= skipped["T1"][1]
            alarms.append(closing.page[0].text)
            assert next(job for job in planned_jobs(project) if job.statutory).due < end + timedelta(days=7)

    assert len(alarms) == 1 and alarms[0].startswith("1 statutory job is overdue: Test the safety valve on B-1")
    for task, days in done.items():
        interval = WORK[task][0].interval_h / 24
        gaps = sorted((later - earlier).days for earlier, later in pairwise(days))
        assert gaps[0] > interval / 2 and gaps[-2 if task in skipped else -1] <= 1.1 * interval + 14
    rows = run(COMPLIANCE_ANALYSIS, project.with_setting(LOOK_BACK, 24)).table("compliance").records
    assert sorted((row.task, row.done) for row in rows) == sorted((t, day) for t, days in done.items() for day in days)
    assert {row.task for row in rows if row.state == "late"} <= skipped.keys() == {"T1", "T2"}
