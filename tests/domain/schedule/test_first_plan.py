"""From a bare logbook to a plan that says something."""

from datetime import datetime

import pytest

from domain.core.project import Project
from domain.plant.logbook import LOGBOOK
from domain.schedule.repeat_failures import repeats_by_asset, repeats_table
from domain.workbook.files import open_project, save_project
from main import main
from tests.domain.schedule.plants import run, three_pumps, wearing_logbook, with_rows, with_settings


@pytest.mark.parametrize(
    "name", ["en_uwa_excavators.csv", "pt_pultrusion_semicolon.csv", "en_azure_pdm_failures_synth.csv"]
)
def test_a_public_logbook_orders_nothing_on_a_guess(shared, tmp_path, name):
    book = tmp_path / "plant.xlsx"
    assert main(["import", "logbook", str(shared / "inputs" / "logbooks" / name), "--into", str(book)]) == 0
    result = run(with_settings(open_project(book), simulations=0))
    assert set(result.table("plan")["action"]) == {"inspect"} and result.summary["spend"] == 0
    assert len(result.table("next_inputs")) and not [text for text in result.findings if "optimal" in text]


def test_a_baseline_that_is_this_very_plan_has_no_chance_of_being_beaten():
    summary = run(with_settings(wearing_logbook(), simulations=200)).summary
    assert summary["cost_p50"] and summary["chance_beats_run_to_failure"] is None and summary["gap"] == 0


def test_a_rising_trend_is_set_beside_the_logged_average():
    project = wearing_logbook()
    result, days = run(project), project[LOGBOOK]["start"]
    (rising,) = (text for text in result.findings if "are rising" in text)
    yearly = 60 * 365 / (max(days) - min(days)).days
    assert f"{result.summary['failures']:.0f} are expected" in rising and f"against {yearly:.0f} at its" in rising


def test_repeated_failures_go_by_component_and_else_by_their_words():
    entries = [
        ("A", "Seal leaks.", None, 10),
        ("A", "seal  LEAKS", None, 20),
        ("B", "Seal leaks", None, None),
        ("B", "Noise", "Bearing", 5),
        ("B", "Hot", "Bearing", 6),
        ("B", "Once only", None, 99),
    ]
    rows = [
        {"asset": asset, "start": datetime(2024, 1, day), "kind": "failure", "text": text, "component": part, "cost": x}
        for day, (asset, text, part, x) in enumerate(entries, 1)
    ]
    project = with_rows(Project(), LOGBOOK, *rows, rows[0] | {"kind": "inspect"})
    found = [(row["what"], row["assets"], row["rows"], row["cost"]) for row in repeats_table(project, "AB").rows()]
    assert found == [("Seal leaks", "A and B", 3, 30), ("Bearing", "B", 2, 11)]
    assert repeats_by_asset(project, "AB") == {"A": "Seal leaks (2×)", "B": "Bearing (2×)"}


def test_plain_output_lists_the_jobs_by_date_and_no_inspections(tmp_path, capsys):
    save_project(three_pumps(), tmp_path / "plant.xlsx")
    assert main(["run", "schedule", str(tmp_path / "plant.xlsx")]) == 0
    jobs = [line.split() for line in capsys.readouterr().out.split("\n\n")[0].splitlines()[2:]]
    summary = run(three_pumps()).summary
    assert len(jobs) == summary["repairs"] + summary["replacements"]
    assert [job[3] for job in jobs] == sorted(job[3] for job in jobs)
