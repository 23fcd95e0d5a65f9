import re

import openpyxl
import pytest

from domain.schedule.plan.stored import stored_schedule
from domain.workbook.files import save_project
from main import main
from tests.domain.schedule.plants import optimised, plant

NAME = "Pumpe; süd, " + "ü" * 70 + "\\1"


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


def test_the_calendar_is_folded_escaped_and_has_stable_ids(book, tmp_path):
    texts = []
    for _ in range(2):
        assert main(["work-list", book[0], "--out", str(tmp_path / "work.ics")]) == 0
        lines = (tmp_path / "work.ics").read_bytes().split(b"\r\n")
        assert max(map(len, lines)) <= 75
        texts.append("\n".join(line.decode() for line in lines).replace("\n ", ""))
    ids = [re.findall(r"^UID:(.*)", text, re.MULTILINE) for text in texts]
    schedule = book[1]
    assert ids[0] == ids[1] and len(set(ids[0])) == len(ids[0]) > schedule.renewals
    assert "SUMMARY:Pumpe\\; süd\\, " + "ü" * 70 + "\\\\1: Rep" in texts[0]
    assert "DTSTART;VALUE=DATE:20250131\nDTEND;VALUE=DATE:20250201" in texts[0]


def test_the_project_is_never_overwritten(book, capsys):
    assert main(["work-list", book[0], "--out", book[0]]) == 2
    assert "the project itself" in capsys.readouterr().err
