"""A later export: its overlap with the project, its remembered layout, and its asset names."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from algorithms.progress import Progress
from domain.core.project import Project
from domain.fmea.worksheet import FMEA
from domain.importing.attempt import attempt, first_attempt
from domain.importing.choices import Choices, Overlap
from domain.importing.layouts import forget, remember
from domain.importing.names import near_identical
from domain.importing.reading.source import read_text
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK

HEADER = "Asset,Date,Description,Cost\n"
ROW = st.tuples(st.sampled_from("AB"), st.sampled_from(["Leak", "Noise"]), st.integers(1, 2))


@given(days=st.lists(st.lists(ROW, min_size=1, max_size=3), min_size=3, max_size=6), cut=st.integers(1, 2))
def test_overlapping_exports_give_what_one_whole_export_would(load, days, cut):
    lines = [
        "".join(f"{a},2024-01-{day},{text},{cost}\n" for a, text, cost in rows) for day, rows in enumerate(days, 11)
    ]
    first = load("logbook", HEADER + "".join(lines[: cut + 1])).project
    both = load("logbook", HEADER + "".join(lines[cut:]), first).project
    assert both[LOGBOOK] == load("logbook", HEADER + "".join(lines)).project[LOGBOOK]


def test_a_closed_order_takes_its_final_cost(load):
    first = load("logbook", f"Order,{HEADER}7,A,2024-01-15,Leak,0\n").project
    outcome = load("logbook", f"Order,{HEADER}7,A,2024-01-15,Leak,250\n8,A,2024-01-15,Leak,9\n", first)
    assert (outcome.added, outcome.updated, outcome.project[LOGBOOK]["cost"]) == (1, 1, (250, 9))


@pytest.mark.parametrize(
    ("overlap", "costs"), [(Overlap.NEW, (1, 2)), (Overlap.ALL, (1, 2, 2)), (Overlap.REPLACE, (2,))]
)
def test_what_to_do_with_known_rows(load, overlap, costs):
    last = "A,2024-01-16,Noise,2\n"
    first = load("logbook", f"{HEADER}A,2024-01-15,Leak,1\n{last}").project
    assert load("logbook", HEADER + last, first, overlap=overlap).project[LOGBOOK]["cost"] == costs


def test_a_rescored_fmea_keeps_its_ids(load):
    header = "Item,Failure mode,Cause,S,O,D\n"
    first = load("fmea", f"{header}Seal,Leak,Wear,7,4,3\n").project
    table = load("fmea", f"{header}Fan,Noise,Dust,6,2,2\nSeal,Leak,Wear,7,2,3\n", first).project[FMEA]
    assert (table["id"][0], table["rpn"]) == (first[FMEA]["id"][0], (42, 24))


def test_an_asset_list_fills_in_the_logbooks_assets(load):
    first = load("logbook", f"{HEADER}Pump 1,2024-01-15,Leak,1\n").project
    assets = load("assets", "Equipment,Replacement cost\nPUMP 1,900\nFan,50\n", first).project[ASSETS]
    assert (assets["asset"], assets["replace_cost"]) == (("Pump 1", "Fan"), (900, 50))


def test_near_identical_names():
    names = ["Press 5", "Press-05", "Press 50", "Pump A", "Pump B", "Compressor 1", "Compresor 1", "P1.1", "P11"]
    assert near_identical(names) == [["Press 5", "Press-05"], ["Compressor 1", "Compresor 1"]]


def test_merged_names_move_earlier_rows_too_and_stay_known(load):
    first = load("logbook", f"{HEADER}Press 05,2024-01-15,Leak,1\n").project
    text = f"{HEADER}Press 05,2024-01-15,Leak,1\nPress 5,2024-01-16,Noise,2\n"
    assert load("logbook", text, first).project[ASSETS]["asset"] == ("Press 05", "Press 5")
    merged = load("logbook", text, first, renames={"Press 05": "Press 5"}).project
    assert (merged[ASSETS]["asset"], merged[LOGBOOK]["asset"]) == (("Press 5",), ("Press 5", "Press 5"))
    assert load("logbook", text, merged).added == 0


def export(rows):
    return read_text(f"Asset,Date,Type,Breakdown,Wait\n{rows}", "orders.csv", Progress())


def opened(file):
    return first_attempt(file, None, Project(), Progress())


def test_next_months_export_needs_no_choices(rows_of):
    choices = Choices("logbook", fields={"duration_h": ("Wait",)}, answers={"duration unit:wait": "min"})
    choices = replace(choices, kinds={"K7": "inspect"})
    remember(attempt(export("A,01/25/2024,K7,,6\nA,01/26/2024,K9,X,6\n"), choices, Project(), Progress()).draft)
    february = export("A,02/03/2024,K7,,3\nA,02/03/2024,K9,X,3\n")
    found = opened(february)
    assert rows_of(found.outcome) == ["A|2024-02-03|0.05|inspect||", "A|2024-02-03|0.05|failure||"]
    assert found.remembered and not found.draft.questions
    forget(february, "logbook")
    assert not opened(february).remembered


def test_a_damaged_note_of_a_layout_is_ignored(user_folder):
    file = export("A,2024-01-25,PM01,,6\n")
    remember(opened(file).draft)
    [note] = (user_folder / "layouts").iterdir()
    note.write_text('{"sheets": 7}')
    found = opened(file)
    assert (found.remembered, found.outcome.added) == (False, 1)


def test_a_doubtful_column_is_asked_about_once():
    file = read_text("Line,Date\nL1,2024-01-15\n", "stops.csv", Progress())
    first = opened(file)
    remember(first.draft)
    again = opened(file)
    assert first.draft.questions and not again.draft.questions
    assert again.outcome.project == first.outcome.project
