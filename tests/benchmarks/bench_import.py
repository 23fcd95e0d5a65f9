"""Importing a 20-column export and a PM list, beside pandas with openpyxl: `python -m tests.benchmarks.bench_import`.

Each measurement runs in a process of its own, so that its peak memory is its own. `--full` adds 400,000 rows.
"""

import csv
import json
import random
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

WORDS = ["pump", "seal", "bearing", "leak", "changed", "noisy", "motor", "tripped", "belt", "valve", "hose", "worn"]
HEADER = [
    *("Order", "Order Type", "Description", "Equipment", "Description of technical object", "Functional Loc."),
    *("Malfunct. start", "Malf.start (time)", "Malfunct. end", "Malf.end (time)", "Breakdown dur. (h)"),
    *("Total act.costs", "Currency", "System status", "Main WorkCtr", "Cost Center", "Priority", "Created on"),
    *("Entered by", "Counter reading"),
]
PM_HEADER = [
    *("PM no.", "Equipment", "Equipment description", "Area", "Task", "Frequency", "Trade", "Est. hours"),
    *("Last done", "Next due", "Statutory", "Shutdown required"),
]
VERBS = ["Replace", "Inspect", "Grease", "Clean", "Test", "Adjust"]
PLACES = ["left", "right", "upper", "lower", "inlet", "outlet"]
PARTS = ["bearing", "seal", "coupling", "filter", "belt", "valve", "hose", "sensor", "guard", "gearbox"]
FREQUENCIES = ["Weekly", "Monthly", "3M", "6 months", "Annual", "500 h", "2,000 h or 1 year", "Twice a year"]
PM_ROWS = 15_000
MEMORY_LIMIT_MB = 1500


def export(rows):
    """A maintenance system's order list. Every cell is filled, and half of them are text."""
    draw = random.Random(1)
    yield HEADER
    for row in range(rows):
        machine, hours = draw.randrange(500), draw.randrange(1, 90) / 4
        start = datetime(2010, 1, 1) + timedelta(minutes=13 * row)
        end = start + timedelta(hours=hours)
        yield [
            *(f"{4_000_000 + row}", draw.choice(("PM01", "PM02")), " ".join(draw.choices(WORDS, k=6))),
            *(f"P-{machine}", f"Pump {machine}", f"PL-{machine // 20}"),
            *(start.date(), start.time(), end.date(), end.time(), hours, draw.randrange(10**6) / 100, "EUR"),
            *("TECO CNF", draw.choice(("MECH", "ELEC")), 4700 + machine % 9, draw.randrange(1, 5), start.date()),
            *(f"USER{draw.randrange(40)}", round(draw.random() * 1e5, 1)),
        ]


def pm_list(rows):
    """Ten tasks to an asset. Texts recur over assets, as they do in a plant; about 2,000 of them differ."""
    draw = random.Random(1)
    yield PM_HEADER
    for row in range(rows):
        done = datetime(2024, 1, 1) + timedelta(days=draw.randrange(365))
        text = " ".join(map(draw.choice, (VERBS, PLACES, PLACES, PARTS)))
        yield [
            *(f"PM-{row}", f"P-{row // 10}", f"Pump {row // 10}", f"Area {row // 500}", text),
            *(draw.choice(FREQUENCIES), draw.choice(("Mechanical", "Electrical")), draw.randrange(1, 16) / 4),
            *(done.date(), (done + timedelta(days=365)).date(), *draw.choices(("Yes", "No"), k=2)),
        ]


def write(rows, path, export=export):
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            spelt = ([f"{c:%d.%m.%Y}" if hasattr(c, "year") else c for c in row] for row in export(rows))
            csv.writer(file, delimiter=";").writerows(spelt)
        return
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Orders")
    for row in export(rows):
        sheet.append(row)
    book.save(path)


def resave(path):
    """Excel and LibreOffice keep text in a shared list, which openpyxl reads faster than its own inline text."""
    folder = path.parent / "resaved"
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder, path]
    subprocess.run(command, capture_output=True, check=True)
    return folder / path.name


def files(rows, folder, compared):
    for suffix in ("csv", "xlsx"):
        write(rows, path := Path(folder, f"orders.{suffix}"))
        yield suffix, path
    if compared and shutil.which("soffice"):
        yield "xlsx saved by LibreOffice", resave(path)


def measure(reader, path):
    """In the child process. Loading the libraries is not timed."""
    if reader == "pandas":
        import openpyxl  # noqa: F401
        import pandas

        start = time.process_time()
        rows = len(pandas.read_excel(path, engine="openpyxl"))
    else:
        from domain.core.project import Project
        from domain.importing.choices import Choices
        from domain.importing.importer import import_file

        start = time.process_time()
        outcome = import_file(Project(), Path(path), Choices("programme" if "pm_list" in path else "logbook"))
        rows = outcome.added
        assert not outcome.notes and None not in outcome.draft.table["duration_h"]
    seconds, peak = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(json.dumps([rows, seconds, peak / (1e6 if sys.platform == "darwin" else 1e3)]))


def in_child(reader, path, rows):
    command = [sys.executable, "-m", "tests.benchmarks.bench_import", "--measure", reader, str(path)]
    found, seconds, megabytes = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert found == rows
    return seconds, megabytes


def main(sizes):
    print("| File | Rows | Read, map and check (CPU s) | MB | pandas.read_excel (CPU s) | MB | Ratio | Target |")
    print("|---|--:|--:|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as folder:
        for rows in sizes:
            for name, path in files(rows, folder, rows == sizes[0]):
                seconds, megabytes = in_child("millwright", path, rows)
                peer, target, met = "| | ", f"under {MEMORY_LIMIT_MB:,} MB", megabytes < MEMORY_LIMIT_MB
                if name != "csv" and rows == sizes[0]:
                    their_seconds, their_megabytes = in_child("pandas", path, rows)
                    peer = f"{their_seconds:.1f} | {their_megabytes:.0f} | {seconds / their_seconds:.2f}"
                    target, met = "ratio at most 0.5", seconds <= their_seconds / 2
                verdict = f"{target}: {'met' if met else 'missed'}"
                print(f"| {name} | {rows:,} | {seconds:.1f} | {megabytes:.0f} | {peer} | {verdict} |", flush=True)
        write(PM_ROWS, path := Path(folder, "pm_list.xlsx"), pm_list)
        (seconds, megabytes), (peer, their_megabytes) = (
            in_child(who, path, PM_ROWS) for who in ("millwright", "pandas")
        )
        figures = f"{seconds:.2f} | {megabytes:.0f} | {peer:.2f} | {their_megabytes:.0f} | {seconds / peer:.2f}"
        verdict = "met" if 2 * seconds <= peer else "missed"
        print(f"| PM list, xlsx | {PM_ROWS:,} | {figures} | ratio at most 0.5: {verdict} |")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--measure"]:
        measure(*sys.argv[2:])
    else:
        main([40_000, 400_000] if "--full" in sys.argv else [40_000])
