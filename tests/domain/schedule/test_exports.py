from datetime import UTC, date, datetime, time, timedelta

import icalendar
import openpyxl
import pytest

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.settings import LANGUAGE
from domain.programme.tasks import TASKS
from domain.reports.blocks import ReportOptions
from domain.schedule.handover.calendar_file import calendar_file
from domain.schedule.handover.exports import export_work_pack
from domain.schedule.handover.returned import is_work_pack, read_returned_pack
from domain.schedule.plan.edits import move_job
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.plan.stored import stored_schedule
from domain.workbook.files import save_project
from main import main
from tests.domain.schedule.plants import MONDAY, optimised, plant, workshop

NAME = "Pumpe; süd, " + "ü" * 70 + "\\1"
NOW = datetime(2025, 1, 1, tzinfo=UTC)


@pytest.fixture
def book(tmp_path):
    project = optimised(plant({"asset": NAME}, {"asset": "=A1"}))
    save_project(project, tmp_path / "plant.xlsx")
    return str(tmp_path / "plant.xlsx"), stored_schedule(project)


def test_the_spreadsheet_has_every_job_with_its_date(book, tmp_path):
    assert main(["work-list", book[0], "--out", str(tmp_path / "work.xlsx")]) == 0
    rows = list(openpyxl.load_workbook(tmp_path / "work.xlsx").active.iter_rows(min_row=2))
    assert len(rows) == 24 and str(rows[0][0].value).startswith("2025-01-")
    assert {(row[2].value, row[2].data_type) for row in rows} == {(NAME, "s"), ("=A1", "s")}


def test_the_calendar_is_folded_and_escaped(book, tmp_path):
    assert main(["work-list", book[0], "--out", str(tmp_path / "work.ics")]) == 0
    lines = (tmp_path / "work.ics").read_bytes().split(b"\r\n")
    text = "\n".join(line.decode() for line in lines).replace("\n ", "")
    assert max(map(len, lines)) <= 75
    assert "SUMMARY:Pumpe\\; süd\\, " + "ü" * 70 + "\\\\1: Rep" in text
    assert text.count("BEGIN:VEVENT") > book[1].renewals


def test_the_project_is_never_overwritten(book, capsys):
    for command in ("work-list", "work-pack"):
        assert main([command, book[0], "--out", book[0]]) == 2
        assert "the project itself" in capsys.readouterr().err


def events(project, now):
    data = calendar_file(project, stored_schedule(project), planned_jobs(project), now)
    found = icalendar.Calendar.from_ical(data).walk("VEVENT")
    assert len({event["uid"] for event in found}) == len(found)
    return {event["uid"]: event for event in found}


def test_a_moved_job_keeps_its_uid_and_a_dropped_one_is_cancelled():
    project = optimised(workshop({"interval_h": 4380}, {"interval_h": 2190}))
    before, job = events(project, NOW), next(job for job in planned_jobs(project) if job.task_id == "T1")
    moved = events(move_job(project, (job.line, job.period), job.period + 1), NOW + timedelta(seconds=1))
    [uid] = [uid for uid in before if moved[uid].start != before[uid].start]
    assert moved.keys() == before.keys() and before[uid].start == job.due
    assert moved[uid]["sequence"] > before[uid]["sequence"]

    fewer = events(optimised(project.with_tables(project[TASKS].without_rows([1]))), NOW + timedelta(seconds=2))
    cancelled = {uid for uid, event in fewer.items() if event["status"] == "CANCELLED"}
    assert cancelled == {uid for uid, event in before.items() if "Task 2" in event["summary"]} != set()
    assert all(fewer[uid]["sequence"] > before[uid]["sequence"] for uid in cancelled)


@pytest.fixture(scope="module")
def crew():
    due = {"interval_h": 8760, "first_due": MONDAY, "tolerance_h": 0}
    tasks = ({**due, "text": "=SUM(A1)\x07"}, due, due, {**due, "trade": "E/I: [night]"})
    return optimised(workshop(*tasks, periods=4))


def handed_back(project, path, *answers):
    """Fills in the mechanics' sheet, finding each column by its header as a person would."""
    assert export_work_pack(project, path, ReportOptions(), Progress()) == 4
    workbook = openpyxl.load_workbook(path)
    sheet = workbook["Mechanical"]
    columns = {cell.value: cell.column for cell in sheet[5]}
    for row, answer in enumerate(answers, 6):
        for header, value in answer.items():
            sheet.cell(row, columns[header], value)
    workbook.save(path)
    return [line for line in read_returned_pack(path) if "Mechanical" in line.where]


def test_a_filled_in_pack_is_read_back(crew, tmp_path):
    path = tmp_path / "pack.xlsx"
    first, second, third = handed_back(
        crew,
        path,
        {"Done?": "X", "Time taken (h)": time(1, 30), "Cost": "1,200.50", "Findings": "Guard cracked", "Done by": "JS"},
        {"Done on": date(2025, 1, 8), "Findings": "OK.", "Readings": 4.2, "Time taken (h)": "45 min"},
    )
    assert (first.done, first.hours, first.cost, first.finding, first.by) == (True, 1.5, 1200.5, "Guard cracked", "JS")
    assert (second.done, second.day, second.finding, second.readings) == (True, date(2025, 1, 8), None, "4.2")
    assert second.hours == 0.75
    assert (third.done, third.asset, third.where) == (False, "P1", "pack.xlsx, sheet Mechanical, row 8")
    assert {line.number for line in read_returned_pack(path)} == {job.number for job in planned_jobs(crew)}
    assert is_work_pack(path)
    assert not any(cell.data_type == "f" for row in openpyxl.load_workbook(path)["Mechanical"] for cell in row)


def test_a_pack_in_german_is_read_with_its_dates_and_commas(crew, tmp_path):
    answers = {"Erledigt?": "ja", "Erledigt am": "07.01.2025", "Istzeit (h)": "2,5"}, {"Erledigt?": "Nein"}
    first, second, _ = handed_back(crew.with_setting(LANGUAGE, "de"), tmp_path / "pack.xlsx", *answers)
    assert (first.done, first.day, first.hours, second.done) == (True, date(2025, 1, 7), 2.5, False)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ({"Done?": "half"}, "neither yes nor no"),
        ({"Time taken (h)": "ages"}, "not a number"),
        ({"Cost": "=1+1"}, "formula"),
        ({"Done on": "Tuesday"}, "not a date"),
        ({"Job": "", "Done?": "yes"}, "no job number"),
    ],
)
def test_a_cell_that_cannot_be_read_is_named(crew, tmp_path, answer, cause):
    with pytest.raises(InputError, match=rf"pack.xlsx, sheet Mechanical, cell [A-Z]7: .*{cause}"):
        handed_back(crew, tmp_path / "pack.xlsx", {}, answer)


def test_other_files_are_no_work_packs(book, tmp_path):
    (tmp_path / "log.csv").write_text("work_pack.number\n1\n")
    assert not any(map(is_work_pack, (tmp_path / "plant.xlsx", tmp_path / "log.csv", tmp_path / "absent", tmp_path)))
    with pytest.raises(InputError, match="is not a work pack"):
        read_returned_pack(tmp_path / "plant.xlsx")
