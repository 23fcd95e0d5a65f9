import json
from datetime import date, timedelta

import openpyxl
import pytest

import main
from algorithms.progress import Progress
from domain.month.closing.close import close_month
from domain.month.due.analysis import COMPLIANCE_ANALYSIS
from domain.month.due.ticking import Tick, jobs_of_week, tick_off
from domain.plant.logbook import LOGBOOK
from domain.reports.blocks import ReportOptions
from domain.schedule.handover.exports import export_work_pack
from domain.schedule.handover.pack_workbook import KEY_PREFIX
from domain.schedule.plan.jobs import planned_jobs
from domain.workbook.files import open_project, save_project
from tests.domain.month.plants import export, imported, job_line, line, planned, run


@pytest.fixture(scope="module")
def project():
    return planned()


def first_job(project, task):
    return next(job for job in planned_jobs(project) if job.task_id == task)


def jobs_logged(project):
    return [row for row in project[LOGBOOK].records if row.kind != "failure"]


@pytest.mark.parametrize("order", [7, None])
def test_a_job_that_is_ticked_off_and_then_imported_is_logged_once(project, tmp_path, order):
    job = first_job(project, "T2")
    ticked, lines = tick_off(project, [Tick(job.number)])[0], [job_line(order, job, days_late=3)]
    outcome = imported(ticked, tmp_path / "log.csv", lines)
    (row,) = jobs_logged(outcome.project)
    assert (row.task, row.due, row.start.date(), row.cost) == ("T2", job.due, job.due + timedelta(days=3), 55)
    assert (outcome.added, outcome.updated) == (0, 1)
    assert imported(outcome.project, tmp_path / "log.csv", lines).project == outcome.project


def test_a_job_that_is_imported_and_then_ticked_off_is_logged_once(project, tmp_path):
    job = first_job(project, "T2")
    after, result = tick_off(imported(project, tmp_path / "log.csv", [job_line(1, job)]).project, [Tick(job.number)])
    assert len(jobs_logged(after)) == 1 and result.summary["done"] == 0


def test_other_work_takes_no_ticks_place(project, tmp_path):
    job = first_job(project, "T2")
    lines = [
        line(1, job.asset, job.due, "Bearing seized, replaced", "Breakdown"),
        line(2, job.asset, job.due, "Replace the seal"),
        line(3, "P-2", job.due, "greased brgs"),
        job_line(4, job, days_late=28),
    ]
    outcome = imported(tick_off(project, [Tick(job.number)])[0], tmp_path / "log.csv", lines)
    assert (outcome.added, outcome.updated) == (4, 0)


def test_the_sites_own_words_on_the_day_of_a_tick_are_that_job(project, tmp_path):
    job = first_job(project, "T2")
    ticked = tick_off(project, [Tick(job.number)])[0]
    outcome = imported(ticked, tmp_path / "log.csv", [line(1, job.asset, job.due, "PM route 17")])
    assert [(row.text, row.task) for row in jobs_logged(outcome.project)] == [("PM route 17", "T2")]


def test_a_finding_raises_one_follow_up_which_the_export_closes(project, tmp_path):
    job, other = first_job(project, "T4"), first_job(project, "T2")
    ticks = [Tick(job.number, finding="Coupling insert cracked"), Tick(other.number, finding="OK.")]
    ticked = tick_off(tick_off(project, ticks)[0], ticks)[0]
    (order,) = run(COMPLIANCE_ANALYSIS, ticked).table("open_orders").records
    assert (order.asset, order.text, order.raised_by) == ("P-2", "Coupling insert cracked", "T4")
    mended = line(1, "P-2", job.due + timedelta(days=9), "Replaced coupling")
    assert (
        run(COMPLIANCE_ANALYSIS, imported(ticked, tmp_path / "log.csv", [mended]).project).summary["open_orders"] == 0
    )


def test_closing_keeps_the_near_weeks_and_the_last_days_of_the_exports_week(project, tmp_path):
    end = date(2022, 4, 1)  # a Friday
    lines = [job_line(job.number, job) for job in planned_jobs(project) if job.due < end]
    lines += [line(900 + day, "P-1", date(2022, 3, day), "Motor failed", "Breakdown") for day in (3, 17, 30)]
    closing = close_month(project, imported(project, tmp_path / "log.csv", lines).project, Progress())

    def near(project):
        return {(job.number, job.due) for job in planned_jobs(project) if end <= job.due < date(2022, 4, 11)}

    assert near(closing.project) == near(project) != set()
    assert (closing.summary["plan_start"], closing.summary["overdue"]) == (date(2022, 3, 28), 0)
    assert closing.summary["jobs_done"] == closing.summary["jobs_due"] == len(lines) - 3


def test_the_round_on_the_command_line(project, tmp_path, capsys):
    def say(*words):
        status = main.main([*map(str, words), "--json"])
        return status, json.loads(capsys.readouterr().out)["summary"]

    path, pack = tmp_path / "plant.xlsx", tmp_path / "pack.xlsx"
    save_project(project, path, Progress())
    export_work_pack(project, pack, ReportOptions(), Progress())
    book = openpyxl.load_workbook(pack)
    sheet = book.worksheets[0]
    place = {str(cell.value).removeprefix(KEY_PREFIX).split()[0]: cell.column for cell in sheet[1] if cell.value}
    row = next(row for row in range(2, 30) if str(sheet.cell(row, place["number"]).value).isdigit())
    sheet.cell(row, place["done"], "x")
    sheet.cell(row, place["finding"], "Guard loose")
    book.save(pack)
    assert say("tick-off", path, "--pack", pack)[1] == {"done": 1, "already_done": 0, "follow_ups": 1, "not_planned": 0}
    week = jobs_of_week(project, date(2022, 1, 12))
    assert say("tick-off", path, "--week", "2022-01-12")[1]["done"] == len(week) > 0
    assert say("tick-off", path, "--job", 9999)[0] == 2

    lines = [*(job_line(job.number, job) for job in week), line(900, "P-1", date(2022, 1, 29), "Failed", "Breakdown")]
    status, summary = say("close-month", export(tmp_path / "january.csv", lines), "--into", path)
    assert (status, summary["added"], summary["closed_to"]) == (0, 1, "2022-01-31")
    assert len(jobs_logged(open_project(path))) == len(week) + 2
    assert say("close-month", tmp_path / "january.csv", "--into", tmp_path / "none.xlsx")[0] == 2
