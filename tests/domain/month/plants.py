"""A small plant with a PM list, and a crew that exports its own log."""

import csv
from datetime import date, datetime, time, timedelta

from algorithms.progress import Progress
from domain.core.analysis import store_result
from domain.core.project import Project
from domain.importing.choices import Choices
from domain.importing.importer import import_file
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.programme.tasks import TASKS, TaskRow
from domain.schedule.analysis import SCHEDULE
from domain.schedule.settings import PERIODS, SIMULATIONS

# By task: its row, and the crew's own words for it.
WORK = {
    "T1": (
        TaskRow(asset="B-1", text="Test the safety valve", interval_h=2190.0, statutory=True),
        "Safety valve tested",
    ),
    "T2": (TaskRow(asset="P-1", text="Grease the bearings", interval_h=730.0), "greased brgs"),
    "T3": (TaskRow(asset="P-2", text="Replace the seal", interval_h=4380.0), "PM replace seal"),
    "T4": (TaskRow(asset="P-2", text="Check the coupling", interval_h=168.0), "Coupling inspected"),
}
LAST_DONE = {"T1": date(2021, 11, 17), "T2": date(2021, 12, 15), "T3": date(2021, 9, 8), "T4": date(2021, 12, 28)}


def at(day, hour=9):
    return datetime.combine(day, time(hour))


def failure(asset, day, text="Motor failed, replaced", hours=2.0, cost=300.0):
    return Event(asset=asset, start=at(day), kind="failure", text=text, duration_h=hours, cost=cost, status="done")


def plant():
    """A failure every ten days of 2021, on each pump in turn."""
    tasks = [row.but(id=key, last_done=LAST_DONE[key], duration_h=1.0, cost=50.0) for key, (row, _) in WORK.items()]
    assets = [Asset(asset=name, asset_type="Pump", area="Water") for name in ("P-1", "P-2")]
    log = [failure(f"P-{n % 2 + 1}", date(2021, 1, 4) + timedelta(days=10 * n)) for n in range(37)]
    project = Project().with_tables(
        ASSETS.holding([*assets, Asset(asset="B-1", asset_type="Boiler", area="Steam")]),
        TASKS.holding(tasks),
        LOGBOOK.holding(log),
    )
    return project.with_setting(PERIODS, 16).with_setting(SIMULATIONS, 0)


def planned(project=None):
    project = project or plant()
    return store_result(project, SCHEDULE, SCHEDULE.run(project, Progress()))


def line(order, asset, day, text, kind="Preventive", hours=1, cost=55):
    return (order and f"WO{order:05d}", f"{day} 08:30", asset, kind, text, hours, cost)


def job_line(order, job, days_late=0):
    return line(order, job.asset, job.due + timedelta(days=days_late), WORK[job.task_id][1])


def export(path, lines):
    with path.open("w", newline="", encoding="utf-8") as file:
        header = ("Work order", "Date", "Equipment", "Type", "Description", "Downtime (h)", "Cost")
        csv.writer(file).writerows([header, *lines])
    return path


def imported(project, path, lines):
    return import_file(project, export(path, lines), Choices("logbook"))


def run(analysis, project):
    return analysis.run(project, Progress())
