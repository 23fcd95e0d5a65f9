"""What a plan says must agree with itself, and with the record."""

from datetime import date, datetime, timedelta

import pytest

from algorithms.progress import Progress
from domain.catalog import REPORTS
from domain.core.edits import set_cells
from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.examples import load_example
from domain.life.log import plan_start
from domain.migrations import MIGRATIONS
from domain.plant.assets import ASSETS
from domain.plant.language import crew_language
from domain.plant.logbook import LOGBOOK, Event
from domain.programme.tasks import TASKS
from domain.reports.blocks import Listing, ReportOptions
from domain.schedule.gantt.chart import Gantt
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.tables import PLAN, PlanCell
from tests.domain.schedule.plants import run, with_settings, workshop


def daily_log(days, *more, **cells):
    failures = [Event(asset="Mill", start=datetime(2020, 1, 1) + timedelta(day), kind="failure") for day in days]
    return Project().with_tables(LOGBOOK.holding([*(row.but(**cells) for row in failures), *more]))


def test_a_plan_of_format_1_keeps_its_start_and_gains_no_task():
    greased = [
        Event(asset="Mill", start=datetime(2020, month, 5), kind="repair", text="Grease round")
        for month in range(1, 11)
    ]
    project = daily_log([*range(300), 400], *greased)
    assert plan_start(project) == date(2020, 11, 1)
    plan = PLAN.holding([PlanCell(asset="Mill", period=1, action="inspect", due=date(2021, 3, 31))])
    opened = MIGRATIONS[0].convert(project.with_tables(plan))
    assert opened.setting(PLAN_START) == date(2021, 3, 1)
    assert [job.kind for job in planned_jobs(opened)] == ["inspect"] * 12


def test_downtime_lies_within_its_band_where_assets_back_each_other_up():
    summary = run(with_settings(load_example("dairy"), simulations=300)).summary
    assert summary["downtime_p50_h"] == pytest.approx(summary["downtime_h"], rel=0.05)


def test_a_log_with_hours_alone_is_printed_in_hours():
    project = with_settings(daily_log(range(0, 728, 7), duration_h=2.0), simulations=0)
    blocks = REPORTS["plan"].build(project, ReportOptions(), Progress()).blocks
    [gantt] = [block for block in blocks if isinstance(block, Gantt)]
    [outlook] = [block for block in blocks if isinstance(block, Listing) and "Expected cost (h)" in block.headers]
    printed = outlook.rows[0][outlook.headers.index("Expected cost (h)")], gantt.totals(gantt.rows[0])[1].strip("*")
    assert [float(text) for text in printed] == pytest.approx([104, 104], rel=0.05)
    assert gantt.cost_header == "Cost (h)"


def test_a_plan_dearer_than_running_to_failure_says_why():
    useless = {"kind": "renew", "interval_h": 2184, "shape": 1, "scale_h": 9000, "failure_cost": 500}
    assert any("not proven to wear" in said for said in run(workshop(useless)).findings)


def test_spend_at_guessed_prices_is_marked():
    belt = {"kind": "renew", "component": "Belt", "interval_h": 2184, "cost": None}
    project = workshop(belt, {"interval_h": 2184})
    found = run(set_cells(project, ASSETS, {(0, "failure_cost"): 1000})).findings
    assert "Planned spend is 4,400. Of that, 4,000 rests on guessed prices." in found[0]


def test_a_short_record_has_no_negative_future():
    summary = run(with_settings(daily_log([0, 30, 60], cost=900.0, duration_h=2.0), simulations=300)).summary
    assert min(summary["cost_p10"], summary["downtime_p10_h"]) >= 0


def test_a_plan_names_the_wearing_part_that_it_leaves_alone():
    days = [100 * n + n * n % 7 for n in range(15)]
    found = run(with_settings(daily_log(days, text="Bearing replaced"), simulations=0)).findings
    assert any(said.startswith("No renewal is planned for Bearing") for said in found)


def test_with_no_logbook_the_crew_reads_the_language_of_its_tasks():
    texts = ("Changer les filtres de la centrale", "Graisser les roulements", "Contrôler la courroie")
    project = workshop(*({"text": text, "interval_h": 730} for text in texts))
    assert crew_language(project).locale == "fr"
    assert crew_language(project.with_tables(project[TASKS].taken([]))).locale == "en"
