"""Downtime kept with a column for each machine or for each day."""

from datetime import datetime

import pytest

from domain.importing.notes import Topic

MACHINES = (
    "Date,Saw 1 (min),Saw 2 (min),Kiln (min),Total\n2024-01-13,30,,0,30\n2024-01-14,,45,15,60\n2024-01-15,0,0,0,0\n"
)


def test_a_column_for_each_machine(load, rows_of):
    outcome = load("logbook", MACHINES)
    assert rows_of(outcome) == [
        "Saw 1|2024-01-13|0.5|failure||",
        "Saw 2|2024-01-14|0.75|failure||",
        "Kiln|2024-01-14|0.25|failure||",
    ]
    assert [(note.topic, note.where) for note in outcome.notes] == [(Topic.LEFT_OUT, "row 4")]


def test_a_column_for_each_day_on_a_sheet_for_each_month(load, rows_of):
    def month(*days):
        return [["Minutos de paro"], ["Máquina", *range(1, 9), "Total"], ["Torno", *days], ["Total", *days]]

    outcome = load("logbook", {"Enero 2024": month(None, 30), "Febrero 2024": month(90, 0, 0, 6)})
    assert rows_of(outcome) == [
        "Torno|2024-01-02|0.5|failure||",
        "Torno|2024-02-01|1.5|failure||",
        "Torno|2024-02-04|0.1|failure||",
    ]


def test_a_bad_cell_of_a_grid_is_reported_where_it_stands(load):
    days = [datetime(2024, 1, day) for day in range(1, 7)]
    outcome = load("logbook", {"Down hours": [[None, *days], ["Saw", 1, 2, "long", 1, 3, 1]]})
    assert outcome.draft.table["asset"].count("Saw") == 6
    assert [(note.topic, note.where) for note in outcome.notes] == [(Topic.BAD_CELL, "Down hours!D2")]


@pytest.mark.parametrize(
    "text",
    [
        "Date,Temperature,Pressure\n2024-01-13,30,2\n2024-01-14,31,3\n",
        "Date,Mechanical downtime,Electrical downtime\n2024-01-13,30,\n2024-01-14,,3\n",
        "Date,Machine,Shift 1,Shift 2\n2024-01-13,Saw,30,\n2024-01-14,Kiln,,3\n",
    ],
)
def test_other_columns_of_numbers_are_no_machines(load, text):
    assert "column for each" not in " ".join(load("logbook", text).remarks)


def test_a_list_of_jobs_beats_its_summary(load, rows_of):
    summary = [["Date", "Saw 1", "Saw 2"], ["2024-01-13", 2, None], ["2024-01-14", None, 1]]
    log = [["Date", "Machine", "Downtime (h)", "Problem"], ["2024-01-13", "Saw 1", 2, "Belt"]]
    assert rows_of(load("logbook", {"Downtime": summary, "Jobs": log})) == ["Saw 1|2024-01-13|2|failure||Belt"]


def test_mapping_a_grids_own_column_reads_it_as_a_list(load):
    outcome = load("logbook", MACHINES, fields={"duration_h": ("Kiln (min)",)}, asset="Kiln")
    assert list(outcome.draft.table["duration_h"]) == [0, 0.25, 0]
