"""Finding a logbook among sheets, merged cells and typed cells."""

from datetime import datetime, time, timedelta

import pytest

from domain.importing.building.row_checks import NeedsMapping
from domain.plant.logbook import LOGBOOK


def test_a_sheet_for_each_machine(load, rows_of):
    header = ["Date", "Fault", "Downtime (h)"]
    sheets = {
        "Saw": [header, [datetime(2024, 1, 15), "Blade", 1]],
        "Drill": [header, [datetime(2024, 1, 16), "Chuck", 2]],
    }
    assert rows_of(load("logbook", sheets)) == ["Saw|2024-01-15|1|failure||Blade", "Drill|2024-01-16|2|failure||Chuck"]


def test_sheets_with_other_headers_orders_and_units_are_joined(load, rows_of):
    sheets = {
        "2023": [["Date", "Machine", "Downtime (h)", "Fault"], [datetime(2023, 1, 15), "Saw", 1.5, "Blade"]],
        "2024": [
            ["Log"],
            [],
            ["Equipment", "Fault", "Failure date", "Downtime (min)"],
            ["Saw", "Guard", "16/01/2024", 30],
        ],
    }
    assert rows_of(load("logbook", sheets)) == [
        "Saw|2023-01-15|1.5|failure||Blade",
        "Saw|2024-01-16|0.5|failure||Guard",
    ]


def test_copies_summaries_and_hidden_sheets_are_left_out_and_named(load, write):
    header = ["Date", "Machine", "Downtime (h)"]
    rows = [[datetime(2024, 1, day), "Saw", day] for day in (1, 2, 3)]
    sheets = {
        "Pivot": [["Machine", "Sum of Downtime"], ["Saw", 6]],
        "January": [header, *rows[:2]],
        "All": [header, *rows],
        "Scratch": [header, [datetime(2020, 1, 1), "Old", 1]],
    }
    outcome = load("logbook", write(sheets, hidden=["Scratch"]))
    assert outcome.added == 3
    assert all(any(f"“{name}”" in remark for remark in outcome.remarks) for name in ("Pivot", "January", "Scratch"))


def test_months_side_by_side(load):
    header = ["Date", "Machine", "Hours"]
    rows = [[*header, None, *header], ["2024-01-15", "Saw", 1, None, "2024-02-15", "Saw", 3], ["2024-01-16", "Saw", 2]]
    outcome = load("logbook", {"Log": rows})
    assert outcome.project[LOGBOOK]["duration_h"] == (1, 2, 3)
    assert not outcome.notes


def test_a_merged_cell_names_each_row_but_its_cost_counts_once(load, rows_of):
    rows = [
        ["Date", "Machine", "Fault", "Cost"],
        [datetime(2024, 1, 15), "Saw", "Blade", 100],
        [None, None, "Guard", None],
    ]
    outcome = load("logbook", {"Log": rows}, merges=["A2:A3", "B2:B3", "D2:D3"])
    assert rows_of(outcome) == ["Saw|2024-01-15||failure|100|Blade", "Saw|2024-01-15||failure||Guard"]


def test_time_cells(load, rows_of):
    rows = [
        ["Date", "Time", "Machine", "Downtime"],
        [datetime(2024, 1, 15), time(8, 30), "Saw", time(1, 30)],
        [datetime(2024, 1, 16), time(9), "Saw", timedelta(hours=50)],
        [time(0), time(0), "Saw", 2],
    ]
    outcome = load("logbook", {"Log": rows})
    assert rows_of(outcome) == [
        "Saw|2024-01-15 08:30|1.5|failure||",
        "Saw|2024-01-16 09:00|50|failure||",
        "Saw||2|failure||",
    ]
    assert [note.where for note in outcome.notes] == ["Log!A4"]


def test_dates_that_a_spreadsheet_turned_round_are_turned_back(load):
    days = [datetime(2024, 5, 1), "15/01/2024", "28/01/2024", datetime(2024, 3, 2), datetime(2024, 11, 2), "20/02/2024"]
    outcome = load("logbook", {"Log": [["Date", "Machine"], *([day, "Saw"] for day in days)]})
    assert [f"{day:%d.%m}" for day in outcome.project[LOGBOOK]["start"]] == [
        "05.01",
        "15.01",
        "28.01",
        "03.02",
        "11.02",
        "20.02",
    ]
    assert [decision.aspect.value for decision in outcome.draft.decisions if not decision.sure] == [
        "swap day and month"
    ]


def test_a_sheet_of_future_tasks_is_no_part_of_the_log(load, rows_of):
    sheets = {
        "Plan": [["Machine", "Task", "Next due date", "Duration (h)", "Cost"], ["Saw", "Grease", "2024-05-01", 1, 5]],
        "Stops": [["Machine", "Date", "Fault", "Downtime (h)"], ["Saw", "2024-01-15", "Blade", 2]],
    }
    assert rows_of(load("logbook", sheets)) == ["Saw|2024-01-15|2|failure||Blade"]


def test_a_sheet_for_each_kind_of_job(load):
    header = ["Fecha", "Equipo"]
    sheets = {"Correctivo": [header, ["2024-01-15", "A"]], "Preventivo": [header, ["2024-01-16", "A"]]}
    assert load("logbook", sheets).project[LOGBOOK]["kind"] == ("failure", "repair")


HEADER, JAM, BELT = ["Machine", "Fault", "Minutes"], ["Saw", "Jam", 30], ["Saw", "Belt", 60]


@pytest.mark.parametrize(
    "sheets",
    [
        {"15.01.2024": [HEADER, JAM], "03.02.2024": [HEADER, BELT]},
        {"A": [["Date: 15/01/2024"], HEADER, JAM], "B": [["Date: 03/02/2024"], HEADER, BELT]},
        {"Log": [HEADER, [datetime(2024, 1, 15)], JAM, [datetime(2024, 2, 3)], BELT]},
        {"Enero 2024": [["Día", *HEADER], [15, *JAM]], "2024-02": [["Día", *HEADER], [3, *BELT]]},
    ],
    ids=["a sheet a day", "a title a day", "a heading a day", "a sheet a month"],
)
def test_dates_that_stand_outside_the_rows(load, rows_of, sheets):
    assert rows_of(load("logbook", sheets)) == ["Saw|2024-01-15|0.5|failure||Jam", "Saw|2024-02-03|1|failure||Belt"]


def test_the_day_of_printing_dates_no_row(load):
    with pytest.raises(NeedsMapping):
        load("logbook", {"Log": [["Printed: 15/01/2024"], HEADER, JAM, BELT]})


def test_a_day_number_taken_for_hours_is_reported(load):
    outcome = load("logbook", "Machine,Date,Downtime (h)\nSaw,2024-01-15,1\nSaw,2024-01-16,1087344\n")
    assert [note.where for note in outcome.notes] == ["cell C3"]
