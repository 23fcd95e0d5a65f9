"""Small plants for the schedule's tests."""

from datetime import date, datetime, timedelta

import numpy as np

from algorithms.progress import Progress
from domain.core.analysis import store_result
from domain.core.project import Project
from domain.core.table import Table
from domain.core.values import parse
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK
from domain.plant.trades import TRADES
from domain.programme.tasks import TASKS
from domain.schedule.analysis import SCHEDULE
from domain.workflow import with_overrides

START, MONDAY = date(2025, 1, 1), date(2025, 1, 6)
PAPER = {"period_hours": 730, "carry_over": False, "inspect_every": 1, "simulations": 0}
WEARING = {
    "shape": 2.5,
    "scale_h": 5000,
    "age_h": 2000,
    "repair_factor": 0.4,
    "failure_cost": 9000,
    "inspect_cost": 50,
    "repair_cost": 700,
    "replace_cost": 1800,
    "downtime_cost_h": 20,
    "failure_h": 10,
    "inspect_h": 0.5,
    "repair_h": 3,
    "replace_h": 6,
}


def with_rows(project, spec, *rows):
    parsed = [{name: parse(spec.column(name), value) for name, value in row.items()} for row in rows]
    return project.with_tables(project[spec].appended(Table.from_rows(spec, parsed)))


def with_settings(project, **settings):
    return with_overrides(project, SCHEDULE, settings.items())


def plant(*assets, **settings):
    """Assets P1, P2 ... that wear out, each with its own changes. No simulation unless it is asked for."""
    rows = [{"asset": f"P{number}", **WEARING, **changes} for number, changes in enumerate(assets, 1)]
    return with_settings(with_rows(Project(), ASSETS, *rows), **{"plan_start": START, **PAPER, **settings})


def three_pumps(**settings):
    return plant(
        {"area": "North", "asset_type": "Pump"},
        {"area": "South", "asset_type": "Pump", "age_h": 4000, "repair_cost": 400},
        {"area": "North", "asset_type": "Fan", "age_h": 3500, "replace_cost": 1100},
        **settings,
    )


def workshop(*tasks, hours=None, **settings):
    """One asset with tasks T1, T2 ..., planned by the week from a Monday. Nothing fails but what the tasks guard."""
    asset = {
        "asset": "P1",
        "area": "North",
        "stop_cost": 500,
        "shape": 1,
        "scale_h": 1e9,
        "failure_cost": 0,
        "failure_h": 0,
    }
    usual = {"asset": "P1", "kind": "service", "trade": "Mechanical", "duration_h": 4, "cost": 100, "needs_stop": False}
    rows = [{"id": f"T{n}", "text": f"Task {n}", **usual, **task} for n, task in enumerate(tasks, 1)]
    project = with_rows(with_rows(Project(), ASSETS, asset), TASKS, *rows)
    project = with_rows(project, TRADES, {"trade": "Mechanical", "hours_per_week": hours}) if hours else project
    return with_settings(project, **{"plan_start": MONDAY, "simulations": 0, **settings})


def wearing_logbook(cost=2000):
    """One machine with 60 failures in six years, at a rate that rises with age."""
    ages = 52_000 * np.sort(np.random.default_rng(3).random(60)) ** (1 / 3)
    rows = [
        {"asset": "Mill", "start": datetime(2018, 1, 1) + timedelta(hours=round(age)), "kind": "failure", "cost": cost}
        for age in ages.tolist()
    ]
    listed = with_rows(Project(), ASSETS, {"asset": "Mill", "in_service": date(2018, 1, 1)})
    return with_settings(with_rows(listed, LOGBOOK, *rows), **PAPER)


def run(project):
    return SCHEDULE.run(project, Progress())


def optimised(project):
    return store_result(project, SCHEDULE, run(project))


def large_plant(assets, periods):
    """Seeded, with crew limits that bind."""
    draw = np.random.default_rng(1)
    changes = [
        {
            "area": f"Area {number % 12 + 1}",
            "description": f"Machine {number + 1} of the line",
            "shape": draw.uniform(1.4, 3.4),
            "scale_h": draw.uniform(6000, 22_000),
            "age_h": draw.uniform(0, 5000),
            "failure_cost": draw.uniform(9000, 40_000),
            "failure_h": 400 / assets,
            "inspect_h": 4 / assets,
            "repair_h": 40 / assets,
            "replace_h": 90 / assets,
        }
        for number in range(assets)
    ]
    return plant(*changes, periods=periods, max_repairs=assets // 8, max_replacements=assets // 12, simulations=None)
