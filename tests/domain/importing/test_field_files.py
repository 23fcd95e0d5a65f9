"""Invented files, each after a fault that a real one showed. `right.json` has their right results."""

import json
from collections import Counter
from datetime import date
from pathlib import Path

import pytest

from algorithms.progress import Progress
from domain.core.project import Project
from domain.fmea.worksheet import FMEA
from domain.importing.account import account_of, tally
from domain.importing.choices import Choices
from domain.importing.finding.recognition import WrongKind, likeliest_kind
from domain.importing.importer import import_file
from domain.importing.reading.source import read_file
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK
from domain.plant.meters import usage
from domain.programme.tasks import TASKS

FOLDER = Path(__file__).parent / "samples" / "field"
RIGHT = json.loads((FOLDER / "right.json").read_text(encoding="utf-8"))


def imported(name):
    return import_file(Project(), FOLDER / name, Choices(RIGHT[name]["kind"]))


def figures(project):
    log, fmea, tasks = project[LOGBOOK], project[FMEA], project[TASKS]
    return {
        "rows": len(log) + len(fmea),
        "assets": len(project[ASSETS]),
        "hours": pytest.approx(sum(filter(None, log["duration_h"]))),
        "failures": log["kind"].count("failure"),
        "scored": len(fmea) - fmea["rpn"].count(None),
        "rpn_sum": sum(filter(None, fmea["rpn"])),
        "items": sorted(set(fmea["item"]) - {None}),
        "functions_filled": len(fmea) - fmea["function"].count(None),
        "tasks": len(tasks),
        "interval_days": Counter(str(round(hours / 24)) for hours in tasks["interval_h"] if hours),
    }


@pytest.mark.parametrize("name", RIGHT)
def test_right_result_with_no_options(name):
    right = {key: value for key, value in RIGHT[name]["right"].items() if key != "note"}
    if isinstance(right.get("tasks"), list):
        right["tasks"] = right["tasks"][0]  # those with no interval are left out, and listed
    outcome = imported(name)
    found = figures(outcome.project)
    assert {key: found[key] for key in right} == right
    again = import_file(outcome.project, FOLDER / name, outcome.draft.choices)
    assert (again.added, again.updated) == (0, 0)


@pytest.mark.parametrize("name", RIGHT)
def test_its_kind_is_recognised_and_another_is_refused(name):
    kind = RIGHT[name]["kind"]
    assert likeliest_kind(read_file(FOLDER / name, Progress())) == kind
    with pytest.raises(WrongKind) as refusal:
        import_file(Project(), FOLDER / name, Choices("programme" if kind == "logbook" else "logbook"))
    assert refusal.value.likeliest == kind


def test_a_repeating_sheet_is_named():
    assert any("Morning meeting" in remark for remark in imported("log_day_view_sheet_repeats_rows.xlsx").remarks)


def test_open_orders_are_a_backlog():
    outcome = imported("log_open_orders_only.csv")
    assert (tally(outcome)["open_orders"], tally(outcome)["failures"]) == (24, 0)
    assert "backlog" in account_of(outcome).advice[0]


def test_released_orders_do_not_extend_the_log():
    outcome = imported("log_forward_dated_orders.csv")
    assert outcome.project[LOGBOOK]["status"] == ("done",) * 20 + ("open",) * 4
    assert "to 2023-06-29" in account_of(outcome).headline


def test_an_actual_start_wins():
    starts = imported("log_sap_basic_vs_actual_start.xlsx").project[LOGBOOK]["start"]
    assert (
        ", ".join(str(start.date()) for start in starts) in RIGHT["log_sap_basic_vs_actual_start.xlsx"]["right"]["note"]
    )


def test_a_service_book_gives_usage_and_asks():
    outcome = imported("log_oil_changes_with_meter.csv")
    assert usage(outcome.project)["ENJ-1"].per_day == pytest.approx(249 / 111)
    assert "Nothing shows what kind" in outcome.draft.questions[0]


def test_a_type_column_of_machines_types_the_assets():
    assets = imported("log_type_column_is_asset_class.xlsx").project[ASSETS]
    assert dict(zip(assets["asset"], assets["asset_type"], strict=True))["RW-1M"] == "Motor"


def test_spares_stay_an_own_column():
    assert imported("fmea_spares_column_as_item.xlsx").project[FMEA]["Parts needed"].count(None) == 3


def test_the_title_names_the_machine_and_a_task_runs_on():
    tasks = imported("pm_letter_codes.xlsx").project[TASKS]
    assert set(tasks["asset"]) == {"Fleshing machine"} and len(set(tasks["component"])) == 5
    assert (tasks["text"][2], tasks["needs_stop"][2:4]) == ("Rubber: Scrub Turn down", (True, False))


def test_headings_name_machines_and_sections():
    assets = imported("pm_marks_under_frequency_columns.xlsx").project[ASSETS]
    areas = dict(zip(assets["asset"], assets["area"], strict=True))
    assert areas == {"PAN MILL": "CLAY SHOP", "EXTRUDER": "CLAY SHOP", "CAR PUSHER": "FIRING"}


def test_visits_give_last_done_and_next_due():
    task = imported("pm_row_per_visit.xlsx").project[TASKS].record(0)
    assert (task.asset, task.last_done, task.first_due) == (
        "Clínica Norte Autoclave",
        date(2024, 5, 9),
        date(2024, 6, 6),
    )


def test_bullets_are_tasks_by_the_meter():
    tasks = imported("pm_by_meter_with_bullets.csv").project[TASKS]
    metered = Counter((t.interval_usage, t.usage_unit) for t in tasks.records if not t.interval_h)
    assert metered == {(300, "h"): 2, (600, "h"): 3, (1200, "h"): 1}
