"""Layouts whose plainest reading is wrong."""

import pytest

from domain.importing.notes import Topic, sentences
from domain.plant.assets import ASSETS

LOGBOOKS = {
    "a meter is no asset": (
        "Machine,Date,Heures machine\nScie,2024-01-13,1250\n",
        ["Scie|2024-01-13||failure||"],
    ),
    "a cause does not describe the asset": (
        "fecha;equipo;causa;reparacion_h\n2024-01-13;B1;Sello;2\n2024-01-14;B2;Eje;1\n2024-01-15;B1;Sello;3\n",
        ["B1|2024-01-13|2|failure||Sello", "B2|2024-01-14|1|failure||Eje", "B1|2024-01-15|3|failure||Sello"],
    ),
    "the actual start goes with the actual finish": (
        "wonum,assetnum,reportdate,actstart,actfinish\n"
        "1,P1,2024-01-13 08:00,2024-01-20 08:00,2024-01-20 11:00\n2,P1,2024-02-13 08:00,,\n",
        ["P1|2024-01-20 08:00|3|failure||", "P1|2024-02-13 08:00||failure||"],
    ),
    "ticks for the type": (
        "Fecha,Equipo,Prev.,Corr.\n2024-01-13,Torno,X,\n2024-01-14,Torno,,x\n",
        ["Torno|2024-01-13||repair||", "Torno|2024-01-14||failure||"],
    ),
    "a label and a header for each machine": (
        "Machine: Saw\nDate,Problem,Hours\n2024-01-13,Belt,1\n\nMachine: Kiln\nDate,Problem,Hours\n2024-01-14,Fan,2\n",
        ["Saw|2024-01-13|1|failure||Belt", "Kiln|2024-01-14|2|failure||Fan"],
    ),
    "abbreviated headers": (
        "Dt. Emissão;TAG;Dt. Parada;Hr. Parada;Dt. Retorno;Hr. Retorno;Tp. Ordem\n"
        "02/01/2024;B1;13/01/2024;08:00;13/01/2024;10:00;Preventiva\n",
        ["B1|2024-01-13 08:00|2|repair||"],
    ),
    "a row for each day, and a column for each trade": (
        "Date,Machine,Mechanical (min),Electrical (min),Changeover (min)\n"
        "2024-01-13,Saw,30,15,20\n2024-01-14,Saw,0,0,20\n",
        ["Saw|2024-01-13|0.75|failure||", "Saw|2024-01-14|0|other||"],
    ),
    "date and time under a group": (
        "Machine,Breakdown,,Restored,,Fault\n,Date,Time,Date,Time,\nKiln,14/01/2024,22:00,15/01/2024,01:00,Fan\n",
        ["Kiln|2024-01-14 22:00|3|failure||Fan"],
    ),
    "changes of state": (
        "Machine,Status,Timestamp\nM1,Down,2024-01-13 08:00\nM2,Running,2024-01-13 08:30\n"
        "M1,Waiting for parts,2024-01-13 09:00\nM1,Running,2024-01-13 12:00\n",
        [
            "M1|2024-01-13 08:00|4|failure||",
            "M2|2024-01-13 08:30||other||",
            "M1|2024-01-13 09:00||other||",
            "M1|2024-01-13 12:00||other||",
        ],
    ),
}


@pytest.mark.parametrize(("text", "rows"), LOGBOOKS.values(), ids=LOGBOOKS)
def test_logbook(load, rows_of, text, rows):
    assert rows_of(load("logbook", text)) == rows


def test_every_header_starts_with_work_order(load):
    text = "Work Order Functional Location,Work Order Created On Timestamp,Work Order Actual Start Timestamp\n"
    table = load("logbook", text + "A-1,2024-01-02 03:00,2024-01-13 08:00\n").draft.table
    assert (table["asset"][0], table["start"][0].day, table["order"][0]) == ("A-1", 13, None)


def test_reasons_that_are_no_breakdown(load):
    reasons = ["Belt break", "Lack of resin", "Changeover", "Nozzle", "Check valve", "Lack of lubrication"] * 2
    text = "Date,Machine,Reason\n" + "".join(f"2024-01-{13 + n},M1,{reason}\n" for n, reason in enumerate(reasons))
    assert list(load("logbook", text).draft.table["kind"][:6]) == ["failure", "other", "other", *["failure"] * 3]
    assert load("logbook", text, kinds={"nozzle": "other"}).draft.table["kind"][3] == "other"


@pytest.mark.parametrize(
    ("codes", "kinds"),
    [
        (("UP", "PM"), ["failure", "repair"]),
        (("Up", "Down"), ["other", "failure"]),
        (("WART", "Short circuit"), ["repair", "failure"]),
    ],
)
def test_codes_that_look_like_others(load, codes, kinds):
    text = "Date,Machine,Type\n" + "".join(f"2024-01-13,Saw,{code}\n" for code in codes)
    assert list(load("logbook", text).draft.table["kind"]) == kinds


def test_two_machines_may_have_the_same_jobs(load):
    sheets = {name: [["Machine:", name], ["Date", "Problem"], ["2024-01-13", "Belt"]] for name in ("Saw", "Kiln")}
    assert list(load("logbook", sheets).draft.table["asset"]) == ["Saw", "Kiln"]


def test_rows_left_out_for_one_reason_make_one_warning(load):
    text = "Date,Machine,Hours\n" + "".join(f"2024-01-{day},Saw,1\nTotal,,{day}\n" for day in range(13, 23))
    said = sentences(load("logbook", text).notes, "a.csv")[Topic.LEFT_OUT]
    assert said == ["a.csv: 10 rows were each left out, as it is a total (row 3; row 5; row 7; …)."]


def test_several_fmeas_under_one_another_keep_their_titles(load):
    header = "Component,Failure mode,S,O,D\n"
    text = f"Equipment: Pump\n{header}Seal,Leaks,7,4,3\n\nEquipment: Fan\n{header}Belt,Slips,6,5,4\n"
    assert list(load("fmea", text).draft.table["subsystem"]) == ["Pump", "Fan"]


def test_the_letters_under_criticite(load):
    table = load("fmea", "Mode de défaillance;Cause;Criticité;;;\n;;F;G;N;C\nFuite;Usure;1;4;3;12\n").draft.table
    assert [table[name][0] for name in ("severity", "occurrence", "detection")] == [4, 1, 3]


def test_an_rcm_worksheet_numbers_each_column(load):
    text = "Function,,Functional failure,,Failure mode,,Failure effect\n1,Pump water,A,No flow,1,Bearing seizes,Trips\n"
    table = load("fmea", text).draft.table
    assert (table["function"][0], table["mode"][0]) == ("Pump water", "Bearing seizes")


def test_of_two_descriptions_the_one_beside_the_equipment(load):
    text = "Kurztext;Techn. Platz;Bezeichnung;Equipment;Bezeichnung;Datum\nLager;W1;Halle;1001;Pumpe;13.01.2024\n"
    assert list(load("logbook", text).project[ASSETS]["description"]) == ["Pumpe"]


def test_a_column_of_bad_cells_hides_no_other(load):
    text = "Failure mode,S,O\n" + "".join(f"Mode {n},High,{n % 9 + 1}\n" for n in range(30)) + "Last,High,11\n"
    said = sentences(load("fmea", text).notes, "a.csv")[Topic.BAD_CELL]
    assert len(said) == 7
    assert "C32" in said[-2]


def test_scores_are_known_by_their_product(load):
    outcome = load("fmea", "Modo de falla,Turno,IG,IO,ID,NPR\nFuga,1,7,4,3,84\nRotura,2,9,2,8,144\n")
    assert [outcome.draft.table[name][0] for name in ("severity", "occurrence", "detection")] == [7, 4, 3]
    assert "“IG” was taken as S" in " ".join(outcome.remarks)


@pytest.mark.parametrize("new", ["New Sev,New Occ,New Det", "New S,New O,New D", "Revised S,Revised O,Revised D"])
def test_new_scores_in_short_words(load, new):
    table = load("fmea", f"Failure mode,Sev,Occ,Det,{new}\nLeak,9,4,5,8,2,3\n").draft.table
    assert [table[f"revised_{name}"][0] for name in ("severity", "occurrence", "detection")] == [8, 2, 3]


def test_a_year_is_as_long_as_in_the_project(load):
    assert load("life", "Age (years)\n2\n").draft.table["time"][0] == 2 * 365 * 24


def test_a_product_of_scores_is_no_score(load):
    table = load("fmea", "Failure mode,Severity,Occurrence x Detection\nLeaks,7,8\n").draft.table
    assert (table["severity"][0], table["occurrence"][0], table["detection"][0]) == (7, None, None)


def test_measures_under_optimisation_are_actions(load):
    rows = [
        ["Fehleranalyse", None, "Risikoanalyse", None, "Optimierung", None],
        ["Fehlerart", "B", "Vermeidungsmaßnahme", "A", "Vermeidungsmaßnahme", "Status"],
        ["Spiel", 6, "Norm", 2, "Härten", "offen"],
    ]
    table = load("fmea", {"FMEA": rows}, merges=["A1:B1", "C1:D1", "E1:F1"]).draft.table
    assert (table["controls"][0], table["action"][0]) == ("Norm", "Härten")


@pytest.mark.parametrize(
    ("text", "times", "failed", "said"),
    [
        ("Last inspected,Time,State\n100,200,F\n70,70,F\n200,300,S\n", [150, 70, 300], [True, True, False], "midway"),
        ("Lower,Upper\n0,100\n300,\n", [50, 300], [True, False], "midway"),
        ("Hours\n<100\n150\n>200\n", [50, 150, 200], [True, True, False], "midway"),
        ("Hours,Censoring\n100,left\n200,right\n", [50, 200], [True, False], "midway"),
        ("Hours,Censoring\n100,interval\n200,right\n", [100, 200], [True, False], "overstates"),
    ],
)
def test_failures_found_at_an_inspection(load, text, times, failed, said):
    outcome = load("life", text)
    assert (list(outcome.draft.table["time"]), list(outcome.draft.table["failed"])) == (times, failed)
    assert said in " ".join(outcome.remarks)
