"""The audit's speed beside the import of the same logbook, and its saving against plants whose true lives are known.

The second part needs the folder of public inputs, ../shared, and is skipped without it.
"""

import argparse
import csv
import math
import os
import sys
import tempfile
import time
from collections import Counter, defaultdict
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from domain.core.project import Project
from domain.importing.choices import Choices
from domain.importing.importer import import_file
from domain.life.models import asset_models
from domain.life.parts import part_lives
from domain.life.prices import asset_prices, part_prices
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.logbook import named_rows
from domain.programme.audit import own_audit, proposed_programme
from domain.programme.tasks import TASKS, TaskRow

TOOLS = Path(os.environ.get("MILLWRIGHT_SHARED", Path(__file__).resolve().parents[3] / "shared")) / "tools"
PARTS, WEEK_H, LOGGED_H = ("bearing", "seal", "coupling", "belt", "sensor"), 168, 3.4 * 8760


def large_plant(path):
    """1,000 assets of 40 types, each with five listed renewals. Returns the tasks, and writes 40,000 rows."""
    random, rows, tasks = np.random.default_rng(1), [], []
    for number in range(1000):
        of_type = np.random.default_rng(number % 40)
        for part in PARTS:
            shape, scale, interval = (
                of_type.choice([1, 2, 3]),
                of_type.uniform(5e3, 2e4),
                of_type.choice([2190, 4380, 8760]),
            )
            asset, now, due = f"A{number}", 0.0, random.uniform(0, interval)
            tasks.append(TaskRow(id=f"T{len(tasks)}", asset=asset, text=f"Replace {part}", interval_h=float(interval)))
            while (now := min(due, now + scale * random.weibull(shape))) < LOGGED_H:
                job = (
                    ("Preventive", f"PM replace {part}", 1)
                    if now == due
                    else ("Breakdown", f"{part} failed, replaced", 9)
                )
                rows.append(
                    (datetime(2021, 1, 1) + timedelta(hours=int(now)), asset, *job, round(random.uniform(200, 400)))
                )
                due += interval if now == due else 0
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(
            [("Date", "Equipment", "Type", "Description", "Downtime (h)", "Cost"), *sorted(rows)[:40_000]]
        )
    return tasks


def timed(work):
    started = time.process_time()
    return work(), time.process_time() - started


def speed(folder):
    tasks = large_plant(folder / "log.csv")
    project, importing = timed(lambda: import_file(Project(), folder / "log.csv", Choices("logbook")).project)
    assets = (
        Asset(asset=f"A{number}", asset_type=f"Type {number % 40}", downtime_cost_h=300.0) for number in range(1000)
    )
    project = project.with_tables(ASSETS.holding(assets), TASKS.holding(tasks))
    _, fitting = timed(
        lambda: (
            [life.on for life in part_lives(project).values()],
            asset_models(project),
            part_prices(project).of("A0", "seal"),
            asset_prices(project),
        )
    )
    audit, auditing = timed(lambda: own_audit(project))
    print(f"{len(tasks):,} tasks, {len(project[LOGBOOK]):,} rows, {len(audit.changes)} changes")
    print(f"  import {importing:.2f} s; audit {auditing:.2f} s = {auditing / importing:.2f} of it (target 1)")
    print(f"  naming, fitting and pricing the parts, which the audit builds on: {fitting:.2f} s")
    print(f"  accepting one change shows in {1000 * accepting(project):.0f} ms (target 100)")


def accepting(project):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtWidgets import QApplication

    from gui.core.session import Session
    from gui.programme.changes import ChangesTab

    app = QApplication([])
    session = Session(project)
    tab = ChangesTab(session)
    tab.resize(1180, 640)
    tab.show()
    while not (tab.lines and session.jobs.idle):
        app.processEvents()
        time.sleep(0.01)
    started = time.thread_time()
    tab.accept_button.click()
    tab.repaint()
    spent = time.thread_time() - started
    session.jobs.shut_down()
    return spent


def against_the_truth(seed, folder):
    """The share of the possible saving, with each renewal laid out from its part's age; and whether the band holds."""
    import task_model
    import true_plant

    plant, project = true_plant.make_plant(seed), Project()
    true_plant.write_plant(plant, folder)
    for kind in ("logbook", "assets"):
        project = import_file(project, folder / f"{kind}.csv", Choices(kind)).project
    votes, log = defaultdict(Counter), project[LOGBOOK]
    for order, asset, named in zip(log[Event.order], log[Event.asset], named_rows(project), strict=True):
        if part := plant.rows[int(order[2:]) - 1][-1]:
            votes[asset, named.component][part.name] += 1
    renewals = (task for task in proposed_programme(project).tasks if task.kind == "renew")
    tasks = {
        (t.asset, votes[t.asset, t.component].most_common(1)[0][0]): t for t in renewals if votes[t.asset, t.component]
    }

    def weeks(part):
        if (task := tasks.get((part.asset, part.name))) is None:
            return ()
        first = max(1, round((task.interval_h - (task.since_h or 0)) / WEEK_H))
        return range(first, true_plant.WEEKS + 1, round(task.interval_h / WEEK_H))

    failures, saving = {}, 0.0
    for part in plant.parts:
        if part.scale_h not in failures:
            failures[part.scale_h] = task_model.renewal_function(part.shape, part.scale_h, 0, 300)
        task = tasks.get((part.asset, part.name))
        for sign, gap in ((1, part.today_weeks), (-1, task and task.interval_h / WEEK_H)):
            rate = part.failure_cost / part.scale_h / math.gamma(1 + 1 / part.shape)
            if gap:
                rate = (
                    (part.cost + part.failure_cost * np.interp(gap, range(301), failures[part.scale_h])) / gap / WEEK_H
                )
            saving += sign * 8760 * rate
    costs, (low, high) = true_plant.yardsticks(plant), own_audit(project).band
    return (costs["today"] - true_plant.true_cost(plant, weeks)) / (
        costs["today"] - costs["best"]
    ), low <= saving <= high


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    seeds = range(1, parser.parse_args().seeds + 1)
    with tempfile.TemporaryDirectory() as name:
        speed(Path(name))
        if seeds and TOOLS.is_dir():
            sys.path.append(str(TOOLS))
            shares, held = zip(*(against_the_truth(seed, Path(name)) for seed in seeds), strict=True)
            print(f"Saving captured: mean {np.mean(shares):.0%} (target 85 %), least {min(shares):.0%} (target 60 %)")
            print(f"The 80 % band holds the true saving in {sum(held)} of {len(seeds)} (target 14 of 20)")


if __name__ == "__main__":
    main()
