"""Time the monthly round's screens on a large plant, beside `run life`, and back-test the budget on a real logbook."""

import time
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np

from algorithms.progress import Progress
from domain.catalog import ANALYSES
from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.importing.importer import import_file
from domain.month.glance.figures import Scope
from domain.month.glance.glance import glance_of
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.programme.current import todays_programme

EXCAVATORS = Path(__file__).resolve().parents[3] / "shared" / "inputs" / "logbooks" / "en_uwa_excavators.csv"
ASSET_COUNT, MONTHS, FAILURES = 1000, 60, 40_000
PARTS = ("seal", "bearing", "coupling", "impeller", "motor")


def large_plant():
    rng, start = np.random.default_rng(1), datetime(2020, 1, 1)
    names = [f"P-{number}" for number in range(ASSET_COUNT)]
    rows = [
        Event(asset=name, start=start + timedelta(hours=730 * month + int(rng.integers(240))), text="Grease bearings")
        for name in names
        for month in range(MONTHS)
    ]
    rows = [row.but(kind="repair", cost=30.0, duration_h=0.5) for row in rows]
    for asset, hour, part in rng.integers((ASSET_COUNT, 730 * MONTHS, len(PARTS)), size=(FAILURES, 3)).tolist():
        row = Event(asset=names[asset], start=start + timedelta(hours=hour), kind="failure", cost=400.0, duration_h=3.0)
        rows.append(row.but(text=f"{PARTS[part]} failed, replaced"))
    assets = (Asset(asset=name, asset_type=f"Pump {at % 20}", area=f"Area {at % 8}") for at, name in enumerate(names))
    return Project().with_tables(LOGBOOK.holding(rows), ASSETS.holding(assets))


def speed():
    project = large_plant()
    steps = {
        "run life (for comparison)": lambda: ANALYSES["life"].run(project, Progress()),
        "parts and today's programme, shared by all below": lambda: todays_programme(project),
        "run compliance": lambda: ANALYSES["compliance"].run(project, Progress()),
        "the overview": lambda: glance_of(project, Scope()),
        "the overview, of another area": lambda: glance_of(project, Scope(area="Area 3")),
        "run spares": lambda: ANALYSES["spares"].run(project, Progress()),
        "run budget": lambda: ANALYSES["budget"].run(project, Progress()),
    }
    print(f"{ASSET_COUNT:,} assets and {len(project[LOGBOOK]):,} rows, in processor seconds, one after another")
    for name, step in steps.items():
        started = time.process_time()
        step()
        print(f"  {name}: {time.process_time() - started:.1f}")


def budgets():
    project = import_file(Project(), EXCAVATORS).project
    log = project[LOGBOOK]
    years = [start.year if start else None for start in log[Event.start]]
    print("The excavators' budget, from the years before alone, in thousands")
    for year in range(2005, 2012):
        before = project.with_tables(log.taken([row for row, own in enumerate(years) if own and own < year]))
        found = ANALYSES["budget"].run(before.with_setting(PLAN_START, date(year, 1, 1)), Progress()).summary
        spent = sum(cost or 0 for cost, own in zip(log[Event.cost], years, strict=True) if own == year) / 1000
        cost, low, high, last = (found[name] / 1000 for name in ("cost", "cost_p10", "cost_p90", "last_year"))
        print(f"  {year}: {cost:,.0f} ({low:,.0f} to {high:,.0f}); last year {last:,.0f}; spent {spent:,.0f}")


if __name__ == "__main__":
    speed()
    if EXCAVATORS.exists():
        budgets()
