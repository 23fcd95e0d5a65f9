"""Draw the demo's logbook from its tasks and scripts/demo/parts.csv: `python scripts/make_demo_logbook.py`."""

import csv
import random
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

SOURCES = Path(__file__).resolve().parent / "demo"
DEMO = SOURCES.parents[1] / "resources" / "examples" / "demo"
SEED = 1
END = datetime(2026, 12, 24)
CHECKS_LOGGED_FROM = datetime(2025, 7, 1)  # before this, the mill wrote down only the jobs that changed a part
WEEK_H = 168  # weekly rounds are never written down
HOUR, DAY, YEAR = timedelta(hours=1), timedelta(days=1), timedelta(days=365)
KINDS = {
    "renew": ("replace", "PM"),
    "check": ("inspect", "INS"),
    "test": ("inspect", "INS"),
    "service": ("other", "PM"),
}
COLUMNS = (
    *("order", "asset", "start", "duration_h", "kind", "type_code", "cost", "text"),
    *("trade", "labour_h", "status", "mode_id", "task", "due"),
)
OPEN_ORDERS = (
    ("CV-101", "2026-10-14 10:00", "Guard bent at the tail end, straighten", "Mechanical", "3"),
    ("HY-301", "2026-11-19 14:00", "Oil weeping at the tank lid", "Mechanical", "2"),
    ("DR-201", "2026-12-03 09:00", "Cabinet door does not latch", "Electrical", "1"),
    ("FN-401", "2026-12-15 11:00", "Silencer rusted through", "Mechanical", "5"),
)

Row = dict[str, str]


def read(path: Path) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def due_days(task: Row, start: datetime, chance: random.Random) -> Iterator[datetime]:
    """Work that needs a shutdown falls in the first week of August. The rest falls on any working day."""
    interval = float(task["interval_h"]) * HOUR
    due = start + interval * chance.uniform(0.3, 1)
    if task["shutdown_only"]:
        due, interval = datetime(start.year, 8, 4), round(interval / YEAR) * YEAR
    while due < END:
        yield (due - max(0, due.weekday() - 4) * DAY).replace(hour=8, minute=0, second=0, microsecond=0)
        due += interval


def planned_jobs(task: Row, start: datetime) -> Iterator[Row]:
    """Most are done on the day or the next; one in eight is a week or two late."""
    chance = random.Random(f"{SEED} {task['id']}")
    kind, code = KINDS[task["kind"]]
    for due in due_days(task, start, chance):
        days_late = chance.choices((0, 1, 7, 14), (10, 4, 1, 1))[0]
        done = due if task["statutory"] or task["shutdown_only"] else due + days_late * DAY
        done += (2 if done.weekday() == 5 else 0) * DAY
        is_logged = task["kind"] == "renew" or (done >= CHECKS_LOGGED_FROM and float(task["interval_h"]) > WEEK_H)
        if done < END and is_logged:
            yield {
                "asset": task["asset"],
                "start": f"{done:%Y-%m-%d %H:%M}",
                "duration_h": task["duration_h"] if task["needs_stop"] == "yes" else "0",
                "kind": kind,
                "type_code": code,
                "cost": str(round(float(task["cost"]) * chance.uniform(0.92, 1.08))),
                "text": task["text"],
                "trade": task["trade"],
                "labour_h": task["duration_h"],
                "task": task["id"],
                "due": f"{due:%Y-%m-%d}",
            }


def failures(asset: Row, part: Row, renewals: list[datetime], mode_id: str) -> Iterator[Row]:
    """A part is as new after each failure and each planned renewal."""
    chance = random.Random(f"{SEED} {asset['asset']} {part['component']}")
    moment = datetime.fromisoformat(asset["in_service"])
    for renewal in (*renewals, END):
        while (moment := moment + chance.weibullvariate(float(part["scale_h"]), float(part["shape"])) * HOUR) < renewal:
            size = 1.5 * chance.lognormvariate(0, 0.25)  # a breakdown takes longer, and harms more, than a planned job
            hours = f"{round(4 * size * float(part['hours'])) / 4:g}"
            yield {
                "asset": asset["asset"],
                "start": f"{moment.replace(minute=moment.minute // 5 * 5):%Y-%m-%d %H:%M}",
                "duration_h": hours,
                "kind": "failure",
                "type_code": "BRK",
                "cost": str(round(size * float(part["cost"]))),
                "text": chance.choice(part["texts"].split("|")),
                "trade": part["trade"],
                "labour_h": hours,
                "mode_id": mode_id,
            }
        moment = renewal


def history(asset: Row, parts: list[Row], tasks: list[Row], modes: dict[str, str]) -> Iterator[Row]:
    renewals: dict[str, list[datetime]] = {}
    for task in tasks:
        jobs = list(planned_jobs(task, datetime.fromisoformat(asset["in_service"])))
        if task["kind"] == "renew":
            renewals[task["component"]] = [datetime.fromisoformat(job["start"]) for job in jobs]
        yield from jobs
    # Only a suction roll has seal strips, and only a press roll has a cover.
    absent = "Cover" if "Suction" in asset["description"] else "Seal strip"
    for part in parts:
        if (name := part["component"]) != absent:
            yield from failures(asset, part, renewals.get(name, []), modes.get(name, ""))


def draw_logbook() -> list[Row]:
    parts, tasks, fmea = read(SOURCES / "parts.csv"), read(DEMO / "tasks.csv"), read(DEMO / "fmea.csv")
    rows = [
        {"asset": asset, "start": start, "kind": "repair", "type_code": "COR", "text": text}
        | {"trade": trade, "labour_h": hours, "status": "open"}
        for asset, start, text, trade, hours in OPEN_ORDERS
    ]
    for asset in read(DEMO / "assets.csv"):
        rows += history(
            asset,
            [part for part in parts if part["asset_type"] == asset["asset_type"]],
            [task for task in tasks if task["asset"] == asset["asset"]],
            {mode["item"]: mode["id"] for mode in fmea if mode["asset"] == asset["asset"]},
        )
    rows.sort(key=lambda row: (row["start"], row["asset"]))
    return [{"order": f"WO-{number}", "status": "done", **row} for number, row in enumerate(rows, 10001)]


def main() -> None:
    with (DEMO / "logbook.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(draw_logbook())


if __name__ == "__main__":
    main()
