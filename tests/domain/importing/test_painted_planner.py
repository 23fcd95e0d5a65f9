"""A wall planner whose marks are colours."""

import openpyxl
import pytest
from openpyxl.styles import PatternFill

from domain.core.errors import InputError
from domain.programme.tasks import TASKS

WEEKS = {"Grease": range(1, 53), "Check belts": range(2, 53, 4), "Change oil": (9, 35), "Test the vent": (30,)}


def planner(write, painted=True):
    path = write({"2025": [["Machine", "Job", *range(1, 53)], *(["Press", job] for job in WEEKS)]})
    book = openpyxl.load_workbook(path)

    def paint(row, columns, colour):
        for column in columns:
            book.active.cell(row, column).fill = PatternFill("solid", fgColor=colour)

    for row, weeks in enumerate(WEEKS.values() if painted else (), 2):
        paint(row, range(1, 55), "EEEEEE" if row % 2 else "FFFFFF")  # stripes
        paint(row, (week + 2 for week in weeks), "00B050")
        paint(row, [54], "FF0000")  # the works holiday
    book.save(path)
    return path


def test_coloured_cells_are_marks_but_stripes_and_bands_are_not(write, load):
    outcome = load("programme", planner(write))
    assert [round(hours / 24) for hours in outcome.project[TASKS]["interval_h"]] == [7, 28, 182, 365]
    assert any("coloured cells" in remark for remark in outcome.draft.remarks)


def test_a_planner_with_no_marks_is_refused_with_the_way_out(write, load):
    with pytest.raises(InputError, match=r"no marks under its weeks.*type an x"):
        load("programme", planner(write, painted=False))
