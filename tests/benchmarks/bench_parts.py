"""Parts from a logbook: speed, false claims of wear, and power: `python -m tests.benchmarks.bench_parts [--full]`."""

import csv
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from algorithms.progress import Progress
from domain.core.project import Project
from domain.importing.importer import Choices, import_file
from domain.life.parts import part_lives
from domain.life.parts_analysis import PARTS_ANALYSIS
from domain.plant.naming.logbook import named_rows
from tests.domain.life.fleets import NOISES, moment, noisy_project

TOOLS = Path(__file__).resolve().parents[3] / "shared" / "tools"
PROJECTS, PLANTS = (200, 30) if "--full" in sys.argv else (30, 10)
PARTS = ["bearing", "seal", "belt", "motor", "valve", "hose", "gearbox", "coupling", "filter", "sensor", "chain", "fan"]
TYPES = ["Pump", "Conveyor", "Compressor", "Press", "Mixer", "Crusher", "Crane", "Oven", "Lathe", "Blower"]
TEXTS = ["replace {} {}", "{} {} leaking", "C/O {} {}", "repair {} {}", "{} {} noisy, changed", "check {} {}"]
SIDES = ["", "", "", "LH", "RH"]


def verdict(met):
    return "met" if met else "missed"


def imported(*files):
    project = Project()
    for kind, path in files:
        project = import_file(project, path, Choices(kind), Progress()).project
    return project


def write_log(rows, path):
    """Ten years, with 100 rows to an asset. A third of the texts are made unique by a job number."""
    random = np.random.default_rng(rows)
    with path.open("w", newline="") as file:
        out = csv.writer(file)
        out.writerow(["Work order", "Date", "Equipment", "Type", "Description", "Downtime (h)", "Cost"])
        for row, hours in enumerate(np.sort(random.uniform(0, 87_600, rows))):
            asset, text, side, part = random.integers([rows // 100, len(TEXTS), len(SIDES), len(PARTS)])
            words = TEXTS[text].format(SIDES[side], PARTS[part]) + ("" if row % 3 else f" job {row}")
            kind = "Breakdown" if random.random() < 0.6 else "Preventive"
            down, cost = random.exponential([3, 900]).round(1)
            name = f"{TYPES[asset % len(TYPES)]} {asset}"
            out.writerow([f"WO{row}", f"{moment(hours):%Y-%m-%d %H:%M}", name, kind, words, down, cost])


def timed(work):
    start = time.process_time()
    return work(), time.process_time() - start


def seconds(rows, folder):
    path = folder / f"{rows}.csv"
    write_log(rows, path)
    project, importing = timed(lambda: imported(("logbook", path)))
    works = (named_rows, part_lives, lambda project: PARTS_ANALYSIS.run(project, Progress()))
    return importing, *(timed(lambda work=work: work(project))[1] for work in works)


def speed(folder):
    print("| Rows | Import | Naming | Fitting | The rest of `run parts` | Naming and fitting over import (target 1) |")
    print("|---|---|---|---|---|---|")
    seconds(1000, folder)  # loads the libraries and the vocabulary
    added = []
    for rows in (40_000, 400_000):
        importing, naming, fitting, rest = seconds(rows, folder)
        added.append(naming + fitting)
        times = " | ".join(f"{each:.2f} s" for each in (importing, naming, fitting, rest))
        print(f"| {rows:,} | {times} | {added[-1] / importing:.2f}, {verdict(added[-1] <= importing)} |", flush=True)
    print(f"\nTen times the rows took {added[1] / added[0]:.1f} times as long (target 10).\n")


def false_claims():
    print(f"| No wear, 200 parts, {PROJECTS} projects | Projects with a claim (target 10 %) | With a 5 % test each |")
    print("|---|---|---|")
    for noise in NOISES:
        claims = plain = 0
        for seed in range(PROJECTS):
            lives = part_lives(noisy_project(noise, seed)).values()
            claims += any(life.wears for life in lives)
            plain += any(life.fit and life.fit.shape_bounds(0.9)[0] > 1 for life in lives)
        share = claims / PROJECTS
        print(f"| {noise} | {share:.1%}, {verdict(share <= 0.1)} | {plain / PROJECTS:.0%} |", flush=True)


def power(folder):
    sys.path.insert(0, str(TOOLS))
    import true_plant

    found = {"wears, with 10 failures or more": [], "wears, with 4 to 9": [], "wears, with fewer": [], "random": []}
    errors = []
    for seed in range(1, PLANTS + 1):
        plant = true_plant.make_plant(seed)
        true_plant.write_plant(plant, folder)
        project = imported(("logbook", folder / "logbook.csv"), ("assets", folder / "assets.csv"))
        for life in part_lives(project).values():
            if part := plant.rows[life.rows[0]][-1]:
                group = 3 if part.shape == 1 else 0 if life.failures >= 10 else 1 if life.failures >= 4 else 2
                list(found.values())[group].append(life.wears)
                if life.wears and part.shape > 1:
                    errors.append((life.law.shape / part.shape - 1, life.law.scale / part.scale_h - 1))
    print(f"\n| The parts of {PLANTS} plants with known lives | Parts | Said to wear |\n|---|---|---|")
    for name, claims in found.items():
        print(f"| {name} | {len(claims)} | {sum(claims)} |")
    shape, scale = np.median(np.abs(errors), axis=0)
    print(f"\nWhere wear is found, the median error is {shape:.0%} in the shape and {scale:.0%} in the scale.")


def main():
    with tempfile.TemporaryDirectory() as folder:
        speed(Path(folder))
        false_claims()
        if TOOLS.is_dir():
            power(Path(folder))


if __name__ == "__main__":
    main()
