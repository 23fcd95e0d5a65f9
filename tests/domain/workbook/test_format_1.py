"""What the first release wrote must open for ever. Neither format_1 file may change; see docs/workbook.md."""

import json
import re
import shutil
from datetime import UTC, date, datetime
from hashlib import sha256
from pathlib import Path

import openpyxl
import pytest

from domain.catalog import ANALYSES, SCHEMA, SETTINGS, TABLES
from domain.core.analysis import stored_result
from domain.core.edits import set_cells
from domain.schedule.handover.calendar_file import calendar_file
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.plan.stored import stored_schedule
from domain.workbook.files import ProjectFile, open_project
from domain.workbook.sheets.settings import FORMAT

WORKBOOK = Path(__file__).with_name("format_1.xlsx")
RELEASED = json.loads(WORKBOOK.with_suffix(".json").read_bytes())
STORED = ("life", "anp", "rank", "tree", "lambda-tau", "policy", "intervals", "chart-design", "schedule")


@pytest.fixture(scope="module")
def file():
    return ProjectFile.open(WORKBOOK)


def test_no_released_sheet_header_or_setting_has_gone(file):
    sheets = file.contents.sheets
    assert {sheet.title for sheet in sheets.values()} == set(file.contents.package.titles)
    # A header that is no longer known would be read as a column of the user's own.
    assert [(sheet.title, column.name) for sheet in sheets.values() for column in sheet.table.own] == []
    assert set(sheets["settings"].table["key"]) <= {FORMAT.key, *SETTINGS}


def test_no_released_table_name_column_name_or_choice_has_gone():
    columns = {f"{name}:{column.name}": column for name, spec in TABLES.items() for column in spec.columns}
    released = {f"{name}:{column}" for name, table in RELEASED["tables"].items() for column in table["columns"]}
    assert released <= columns.keys()
    declared = {**columns, **SETTINGS}
    assert [name for name, choices in RELEASED["choices"].items() if set(choices) - set(declared[name].choices)] == []


def test_it_opens_whole(file):
    tables = file.project.tables
    assert (file.warnings, file.contents.version) == ([], 1)
    assert tables.keys() - RELEASED["tables"].keys() == {"jobs", "calendar_dates"}
    assert {name: len(tables[name]) for name in RELEASED["tables"]} == {
        n: t["rows"] for n, t in RELEASED["tables"].items()
    }
    first = tables["logbook"].row(0)
    assert (first["asset"], first["start"], first["duration_h"]) == ("DR-201", datetime(2021, 1, 25, 2, 30), 1.25)
    assert (tables["fmea"]["rpn"][0], tables["life"]["failed"], tables["life"]["count"]) == (
        150,
        (True, False),
        (None, 6),
    )
    assert file.project.settings["project.plan_start"] == date(2027, 1, 1)
    results = {name: stored_result(file.project, ANALYSES[name]) for name in STORED}
    assert all(result.method and result.summary for result in results.values())
    assert results["life"].summary["failures"] == 350
    assert results["schedule"].summary["cost"] == 579848.5007042696


def test_its_plan_has_the_calendar_events_that_the_first_release_exported(file):
    project = file.project
    text = calendar_file(project, stored_schedule(project), planned_jobs(project), datetime.now(UTC)).decode()
    uids = sorted(re.findall(r"UID:(\S+)", text))
    # The count and the digest are those of the first release's own export.
    assert (len(uids), sha256("".join(uids).encode()).hexdigest()[:16]) == (319, "539cf2d242ce4d01")
    assert "CANCELLED" not in text


def test_it_can_be_edited_and_saved(tmp_path):
    file = ProjectFile.open(shutil.copyfile(WORKBOOK, tmp_path / "plant.xlsx"))
    edited = set_cells(file.project, TABLES["assets"], {(0, "failure_cost"): 1})
    assert file.save(edited).warnings == []
    assert open_project(file.path) == edited


@pytest.fixture
def edited_in_format_1(tmp_path):
    """The workbook as a user of the first release could have left it."""
    book = openpyxl.load_workbook(WORKBOOK)
    log = book["Logbook"]
    log["K2"], log["K3"], log["K4"] = "Plan 2027-03-31 T1", "Plan 2027-04-30", "Plan 2027-13-45"
    log["L1"], log["L2"], log["M1"], log["M2"] = "Status", "TECO", "Trade", "Fitter"
    book["Assignment rules"]["D2"] = "trade"
    book.create_sheet("Trades").append(["Trade", "Hours a week", "Foreman"])
    book.save(path := tmp_path / "plant.xlsx")
    return ProjectFile.open(path)


def test_its_done_marks_become_data(edited_in_format_1):
    marks = [(row.task, row.due) for row in edited_in_format_1.project.tables["logbook"].records[:3]]
    assert marks == [("T1", date(2027, 3, 31)), (None, date(2027, 4, 30)), (None, None)]


def test_the_users_own_columns_stay_theirs_though_the_names_are_now_ours(edited_in_format_1):
    file = edited_in_format_1
    log = file.project.tables["logbook"]
    assert (log["Status 2"][0], log["status"][0], file.project.tables["rules"]["column"][0]) == (
        "TECO",
        None,
        "Trade 2",
    )
    assert "trades" not in file.project.tables
    saved = ProjectFile.open(file.save(file.project).path)
    assert (saved.project.tables["logbook"], saved.contents.version) == (log, SCHEMA.version)
