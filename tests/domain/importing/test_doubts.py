"""Whatever is guessed, odd or left out is said, and can be settled."""

from datetime import datetime

import pytest

from domain.core.columns import Flagged
from domain.core.project import Project
from domain.core.settings import CURRENCY
from domain.importing.account import tally
from domain.importing.building.row_checks import NeedsMapping
from domain.importing.notes import Topic
from domain.plant.assets import ASSETS
from domain.plant.logbook import LIFE_DATA, LOGBOOK

SPANS = "Asset,Start,End,{}\nA,2024-01-15 08:00,2024-01-15 09:30,{}\nA,2024-01-16 08:00,2024-01-16 08:45,{}\n"
STOPS = "".join(f"A,2024-01-15,{hours}\n" for hours in ("1.30", "0.45", "2.15", "0.20", "0.10", "0.40"))
AMBIGUOUS = {
    "date order": ("Asset,Date\nA,03/04/2024\n", "start", datetime(2024, 4, 3), "mdy", datetime(2024, 3, 4)),
    "decimal mark": ("Asset;Date;Cost\nA;2024-01-15;1.250\n", "cost", 1250, ".", 1.25),
    "duration unit": ("Asset,Date,Downtime\nA,2024-01-15,90\n", "duration_h", 1.5, "h", 90),
    "duration unit, against the header": (SPANS.format("Downtime (h)", 90, 45), "duration_h", 1.5, "h", 90),
    "duration unit, by start and end": (SPANS.format("Total hrs", "1.30", "0.45"), "duration_h", 1.5, "h", 1.3),
    "duration unit, by the endings": (f"Asset,Date,Downtime (h)\n{STOPS}", "duration_h", 1.3, "h.mm", 1.5),
}


@pytest.mark.parametrize("case", AMBIGUOUS)
def test_a_guess_is_asked_and_can_be_answered(load, case):
    text, name, guessed, answer, answered = AMBIGUOUS[case]
    outcome = load("logbook", text)
    [doubt] = [decision for decision in outcome.draft.decisions if not decision.sure]
    assert (doubt.aspect.value, outcome.project[LOGBOOK][name][0]) == (case.partition(",")[0], guessed)
    outcome = load("logbook", text, answers={doubt.key: answer}, kinds={"(blank)": "failure"})
    assert (outcome.draft.questions, outcome.project[LOGBOOK][name][0]) == ([], answered)


def test_one_value_settles_its_whole_column(load):
    outcome = load("logbook", "Asset;Date;Cost\nA;03/04/2024;1.250\nA;03/24/2024;0.5\n", kinds={"(blank)": "failure"})
    table = outcome.project[LOGBOOK]
    assert (table["start"][0].month, table["cost"][0], outcome.draft.questions) == (3, 1.25, [])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Date intervention,Date demande,Machine\n2024-01-15,2024-01-14,A\n", "rather than “Date demande”"),
        ("Date,Line,Machine\n2024-01-15,1,Filler\n2024-01-16,2,Filler\n2024-01-17,2,Filler\n", "several values of"),
        ("Date,Machine,Parts cost\n2024-01-15,A,5\n", "the cost is only “Parts cost”"),
        ("Date,Press 1,Press 2\n2024-01-15,30,\n2024-01-16,,45\n", "a column for each machine"),
        ("Date,Machine,Cost\n2024-01-15,A,#\n2024-01-16,A,5\n", "Cells holding “#” were read as empty"),
        ("Date,Machine,Cost,Currency\n2024-01-15,A,5,EUR\n2024-01-16,A,5,USD\n", "several currencies"),
        ("Date,Machine,Order type\n2024-01-15,A,ZM01\n", "“ZM01 → failure”"),
    ],
)
def test_remark(load, text, said):
    assert said in " ".join(load("logbook", text).remarks)


UNTIDY = """
Order,Asset,Date,Status,Cost,Description
1,A,2024-01-15,Open,10,Leak
1,A,2024-01-16,Closed,25,Leak
2,A,01/01/10099,Closed,-5,Noise
3,,2024-01-18,Closed,5,Lamp
4,B,2150-01-01,Open,5,Service
5,B,2024-01-20,Cancelled,5,Belt
6,B,2024-01-21,Closed,5,Fuse
6,B,2024-01-21,Closed,5,Fuse
Total,,,,55,
"""


def test_every_row_is_accounted_for(load):
    outcome = load("logbook", UNTIDY)
    assert {note.topic: note.where for note in outcome.notes} == {
        Topic.STATUS_ROW: "row 3",
        Topic.BAD_CELL: "cell C4",
        Topic.MISSING: "cell B5",
        Topic.FUTURE: "cell C6",
        Topic.CANCELLED: "cell D7",
        Topic.DUPLICATE: "row 9",
        Topic.LEFT_OUT: "row 10",
    }
    table = outcome.project[LOGBOOK]
    assert isinstance(table.cells("start")[2], Flagged) and table["cost"] == (10, 25, -5, 5, 5, 5, 5, 5)


@pytest.mark.parametrize(
    ("choice", "costs"),
    [
        ("drop_duplicates", (10, 25, -5, 5, 5, 5, 5)),
        ("drop_cancelled", (10, 25, -5, 5, 5, 5, 5)),
        ("one_per_order", (25, -5, 5, 5, 5, 5)),
    ],
)
def test_rows_left_out_on_request_are_listed(load, choice, costs):
    outcome = load("logbook", UNTIDY, **{choice: True})
    assert outcome.project[LOGBOOK]["cost"] == costs
    assert (tally(outcome)["rows_read"], tally(outcome)["left_out"]) == (9, 9 - len(costs))


def test_two_jobs_on_one_day_are_not_folded(load):
    text = "Asset,Date,Fault\nA,2024-01-15,Leak\nA,2024-01-15,Noise\n"
    assert load("logbook", text, one_per_order=True).added == 2


def test_a_job_on_no_asset_does_not_take_the_asset_above(load):
    rows = "".join(f"{n},{asset},2024-01-{10 + n}\n" for n, asset in enumerate(["A", "", "B", "C", "", "D"]))
    assert load("logbook", f"Order,Asset,Date\n{rows}").project[LOGBOOK]["asset"] == ("A", None, "B", "C", None, "D")


def test_a_stray_separator_spoils_no_number_silently(load):
    outcome = load("logbook", "Asset,Date,Hours,Cost\nA,2024-01-15,1,5,200\nA,2024-01-16,2,90\nA,2024-01-17,3,80\n")
    assert outcome.project[LOGBOOK]["cost"] == (None, 90, 80)
    assert [note.topic for note in outcome.notes] == [Topic.SHIFTED]


def test_the_files_currency_wins_until_the_project_holds_money(load):
    euros = load("logbook", "Asset,Date,Cost (EUR)\nA,2024-01-15,5\n", Project().with_setting(CURRENCY, "USD")).project
    pounds = load("logbook", "Asset,Date,Cost\nA,2024-01-16,£5\n", euros)
    assert pounds.project.setting_or_default(CURRENCY) == "EUR"
    assert "were not converted" in pounds.remarks[-1]


def test_new_assets_are_listed_in_natural_order(load):
    rows = "".join(f"{asset},2024-01-15\n" for asset in ("P10", "p2", "Fan"))
    assert load("logbook", f"Asset,Date\n{rows}").project[ASSETS]["asset"] == ("Fan", "p2", "P10")


@pytest.mark.parametrize(
    "text",
    [
        "time,failed\n48,1\n72,0\n",
        "Unit,Hours,Status\n1,48,F\n2,72,S\n",
        "Days to failure\n2\n3+\n",
        "time,censored\n48,0\n72,1\n",
        "Life (h),Failure mode,Censoring indicator\n48,Wear,Failed\n72,,Censored\n",
    ],
)
def test_life_data(load, text):
    table = load("life", text).project[LIFE_DATA]
    assert (table["time"], table["failed"], table["count"]) == ((48, 72), (True, False), (None, None))


def test_a_closing_day_gives_durations_only_if_it_is_mapped(load):
    text = "Asset,Date,Closed\nA,2024-01-15,2024-01-17\n"
    assert load("logbook", text).project[LOGBOOK]["duration_h"] == (None,)
    assert load("logbook", text, fields={"end": ("Closed",)}).project[LOGBOOK]["duration_h"] == (48,)


def test_serial_numbers_are_not_taken_for_lives(load):
    with pytest.raises(NeedsMapping):
        load("life", "Serial,Installed,Removed\n101,2020-01-01,2021-01-01\n102,2020-01-01,\n")


def test_a_unique_code_names_assets_that_share_a_name(load):
    assets = load("assets", "Código;Equipo\nE1;Bomba\nE2;Bomba\nE3;Molino\n").project[ASSETS]
    assert (assets["asset"], assets["description"]) == (("E1", "E2", "E3"), ("Bomba", "Bomba", "Molino"))


def test_an_end_just_before_its_start_is_reported(load):
    outcome = load("logbook", "Date,Asset,From,To\n2024-01-15,A,23:30,01:00\n2024-01-16,A,08:00,07:50\n")
    assert [note.where for note in outcome.notes] == ["cell D3"]


def test_an_end_with_no_time_of_day_gives_no_duration_and_a_column_of_hours_is_pointed_out(load):
    text = "Asset,Start,End,Frozen (h)\nA,2024-01-15 22:00,2024-01-16,9\nA,2024-01-20 08:00,2024-01-23,70\n"
    outcome = load("logbook", text)
    assert outcome.project[LOGBOOK]["duration_h"] == (None, None)
    assert "“End” has no time of day" in " ".join(outcome.remarks)
    assert "“Frozen (h)” may be the duration" in " ".join(outcome.remarks)


def test_an_fmea_with_no_column_for_the_mode_says_so(load):
    outcome = load("fmea", "Item,Snag,Cause,S,O,D\nPump,Leaks,Seal worn,5,4,3\n")
    assert "No column gives the failure mode" in " ".join(outcome.remarks)


def test_amounts_that_could_be_day_numbers_are_not_taken_for_the_date(load):
    with pytest.raises(NeedsMapping):
        load("logbook", "Asset,Description,Xq\nP1,Seal leaks,45306.25\nP2,Belt torn,39120.75\n")
