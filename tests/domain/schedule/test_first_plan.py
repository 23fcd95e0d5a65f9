"""From a bare logbook to a plan that says something."""

from collections import Counter
from datetime import date, datetime

import pytest

from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.plant.logbook import LOGBOOK
from domain.schedule.analysis import stored_plan_result
from domain.schedule.plan.edits import set_prices
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.results.alternatives import quick_review
from domain.workbook.files import open_project, save_project
from main import main
from tests.domain.schedule.plants import (
    PAPER,
    optimised,
    plant,
    run,
    three_pumps,
    wearing_logbook,
    with_rows,
    with_settings,
)


@pytest.mark.parametrize("name", ["en_uwa_excavators.csv", "pt_pultrusion_semicolon.csv"])
def test_a_public_logbook_gives_a_year_of_tasks_on_working_days_and_no_invented_inspection(shared, tmp_path, name):
    book = tmp_path / "plant.xlsx"
    assert main(["import", "logbook", str(shared / "inputs" / "logbooks" / name), "--into", str(book)]) == 0
    result = run(with_settings(open_project(book), simulations=0))
    jobs = result.table("jobs").records
    assert jobs and all(job.task and job.date.weekday() < 5 for job in jobs)
    assert set(result.table("plan")["action"]) == {"none"} and max(result.table("plan")["period"]) == 52
    assert result.summary["start"].weekday() == 0 and "the programme that the audit proposes" in " ".join(
        result.findings
    )


def test_a_baseline_that_is_this_very_plan_has_no_chance_of_being_beaten():
    summary = run(with_settings(wearing_logbook(), simulations=200)).summary
    assert summary["cost_p50"] and summary["chance_beats_run_to_failure"] is None and summary["gap"] == 0


def test_a_rising_trend_is_set_beside_the_logged_average():
    project = wearing_logbook()
    result, days = run(project), project[LOGBOOK]["start"]
    (rising,) = (text for text in result.findings if "are rising" in text)
    yearly = 60 * 365 / (max(days) - min(days)).days
    assert f"{result.summary['failures']:.0f} are expected" in rising and f"against {yearly:.0f} at its" in rising
    assert f"(against {yearly:.1f} at the logbook's average rate)" in " ".join(result.findings)


def test_plain_output_lists_the_jobs_by_date_and_no_inspections(tmp_path, capsys):
    save_project(three_pumps(), tmp_path / "plant.xlsx")
    assert main(["run", "schedule", str(tmp_path / "plant.xlsx")]) == 0
    jobs = [line.split() for line in capsys.readouterr().out.split("\n\n")[0].splitlines()[2:]]
    summary = run(three_pumps()).summary
    assert len(jobs) == summary["repairs"] + summary["replacements"]
    assert [job[1] for job in jobs] == sorted(job[1] for job in jobs)


def told_of(project):
    schedule = stored_schedule(project)
    return stored_plan_result(project, schedule, quick_review(project, schedule))


def failures_on(*days, **more):
    rows = [{"asset": "A", "start": datetime(2024, *day), "kind": "failure", **more} for day in days]
    return with_settings(with_rows(Project(), LOGBOOK, *rows), **PAPER)


def test_a_few_days_of_log_stretched_over_a_year_come_with_a_warning():
    assert "stretched over the whole plan" in " ".join(run(failures_on((3, 4), (3, 5), (3, 9))).findings)
    assert "stretched" not in " ".join(run(failures_on((1, 4), (3, 5), (8, 9))).findings)


def test_a_guessed_rate_is_owned_up_to_and_proves_nothing_about_wear():
    said = " ".join(run(plant({"shape": None, "scale_h": None, "inspect_cost": 0, "downtime_cost_h": 0})).findings)
    assert "All of the cost rests on assumed failure rates." in said and "too little is on record" in said
    assert "Look for the causes" not in said


def test_the_one_input_that_would_give_the_failure_cost_is_asked_for():
    project = failures_on((1, 4), (3, 5), (8, 9), duration_h=3)
    assert list(run(project).table("next_inputs")["input"]) == ["Planned stop cost"]
    assert "next_inputs" not in [
        table.spec.name for table in run(set_prices(project, ["A"], {"downtime_cost_h": 80})).tables
    ]
    untimed = set_prices(failures_on((1, 4), (3, 5), (8, 9)), ["A"], {"downtime_cost_h": 80})
    assert list(run(untimed).table("next_inputs")["input"]) == ["Failure downtime"]


def test_guessed_hours_are_marked_where_a_stop_costs_money():
    outlook = run(plant({"inspect_h": None}, {"inspect_h": None, "downtime_cost_h": 0})).table("outlook")
    assert dict(zip(outlook["asset"], outlook["assumed"], strict=True)) == {"P1": "inspection time", "P2": None}


def test_prices_too_high_to_pay_are_explained_with_the_price_that_would():
    project = plant({"repair_cost": 1e6, "replace_cost": 2e6})
    result = run(project)
    (even,) = result.table("outlook")["replace_break_even"]
    assert "was found that pays" in " ".join(result.findings)
    for price, jobs in ((even - 1, 1), (even + 1, 0)):
        assert run(set_prices(project, ["P1"], {"replace_cost": price})).summary["replacements"] == jobs
    stale = set_prices(optimised(project), ["P1"], {"replace_cost": 5})
    assert "was found that pays" not in " ".join(told_of(stale).findings)


def test_an_asset_is_inspected_only_for_an_entered_interval_or_price():
    project = plant(
        {"shape": 1},
        {"shape": 1, "inspect_cost": None},
        {"shape": 1, "inspect_cost": None, "inspect_every": 3},
        inspect_every=None,
        simulations=0,
    )
    result = run(project)
    assert Counter(job.asset for job in result.table("jobs").records) == {"P1": 12, "P3": 4}
    assert any(text.startswith("An inspection price is entered for P1,") for text in result.warnings)
    assert run(with_settings(project, period_hours=None)).summary["inspections"] == 13 + 17


def test_a_plan_whose_start_has_moved_on_with_the_calendar_loses_its_proof(monkeypatch, tmp_path):
    def told_in(month):
        for module in ("model.periods", "analysis"):
            monkeypatch.setattr(f"domain.schedule.{module}.plan_start", lambda _: date(2025, month, 1))
        if not path.exists():
            save_project(optimised(three_pumps().with_setting(PLAN_START, None)), path)
        return told_of(open_project(path))

    path = tmp_path / "plant.xlsx"
    assert told_in(1).summary["optimal"]
    later = told_in(3)
    assert later.summary["lower_bound"] is None
