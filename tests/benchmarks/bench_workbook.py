"""Opening and saving a 20-column logbook, beside pandas with openpyxl: `python -m tests.benchmarks.bench_workbook`.

Each measurement runs in a process of its own, so that its peak memory is its own. `--full` adds 400,000 rows.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

from domain.core.edits import insert_rows, set_cells, set_setting
from domain.core.project import Project
from domain.core.settings import PLANT
from domain.core.table import Table
from domain.plant.logbook import KINDS, LOGBOOK
from domain.workbook.files import ProjectFile
from domain.workbook.journal import Journal

WORDS = ["pump", "seal", "bearing", "leak", "changed", "noisy", "motor", "tripped", "belt", "valve", "hose", "worn"]
MEMORY_LIMIT_MB = 1500


def logbook(rows):
    """Every cell is filled, and about half of them are text."""
    draw = random.Random(1)

    def column(make):
        return [make(row) for row in range(rows)]

    def named(prefix, how_many):
        return draw.choices([f"{prefix}{number}" for number in range(how_many)], k=rows)

    cells = {
        "asset": named("P-", 500),
        "start": column(lambda row: datetime(2015, 1, 1) + timedelta(minutes=13 * row)),
        "duration_h": column(lambda _: draw.randrange(1, 90) / 4),
        "kind": draw.choices(KINDS, k=rows),
        "cost": column(lambda _: draw.randrange(10**6) / 100),
        "text": column(lambda _: " ".join(draw.choices(WORDS, k=6))),
        "component": draw.choices(WORDS, k=rows),
        "mode_id": named("FM", 200),
        "whole_asset": column(lambda _: draw.random() < 0.1),
        "type_code": named("PM0", 5),
        "order": column(lambda row: f"{4_000_000 + row}"),
    }
    table = Table(LOGBOOK, cells)
    makers = (lambda: named("Code ", 40), lambda: column(lambda _: draw.random()), lambda: cells["start"])
    for number in range(20 - len(table.columns)):
        table = table.with_own_column(f"Field {number}", makers[number % 3]())
    return Project().with_tables(table)


def timed(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def save(rows, path):
    project = logbook(rows)
    return timed(lambda: ProjectFile(path).save(project))


def open_file(_rows, path):
    return timed(lambda: ProjectFile.open(path))


def save_after_a_logbook_edit(_rows, path):
    file = ProjectFile.open(path)
    return timed(lambda: file.save(set_cells(file.project, LOGBOOK, {(5, "cost"): random.random()})))


def save_after_another_edit(_rows, path):
    file = ProjectFile.open(path)
    return timed(lambda: file.save(set_setting(file.project, PLANT, "Mill")))


def to_excel(rows, path):
    import pandas

    table = logbook(rows)[LOGBOOK]
    frame = pandas.DataFrame({column.header(): list(table[column.name]) for column in table.columns})
    return timed(lambda: frame.to_excel(path, sheet_name="Logbook", index=False, engine="openpyxl"))


def read_excel(_rows, path):
    import pandas

    return timed(lambda: pandas.read_excel(path, engine="openpyxl"))


def journal_an_edit(rows, _path):
    """The slower of a changed cell and an inserted row."""
    journal, project = Journal(None), logbook(rows)
    journal.record(project)
    typed = set_cells(project, LOGBOOK, {(rows // 2, "text"): "x"})
    inserted = insert_rows(typed, LOGBOOK, rows // 2)
    return max(timed(lambda: journal.record(typed)), timed(lambda: journal.record(inserted)))


def peak_mb():
    if sys.platform == "win32":
        return float("nan")
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def measure(job, rows, path):
    command = [sys.executable, "-m", __spec__.name, job.__name__, str(rows), str(path)]
    variables = {**os.environ, "MILLWRIGHT_HOME": str(path.parent)}
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE, env=variables).stdout)


def line(what, ours, peer="", target="", met=None):
    verdict = "" if met is None else "met" if met else "missed"
    print(f"| {what} | {ours[0]:.2f} s, {ours[1]:.0f} MB | {peer} | {target} | {verdict} |", flush=True)


def main(folder, full):
    ours, theirs = folder / "project.xlsx", folder / "pandas.xlsx"
    print("| Job | Millwright | Peer | Target | |\n|---|---|---|---|---|")
    write, read = measure(to_excel, 40_000, theirs), measure(read_excel, 40_000, theirs)
    writing, reading = f"to_excel {write[0]:.2f} s, {write[1]:.0f} MB", f"read_excel {read[0]:.2f} s, {read[1]:.0f} MB"
    saved, opened = measure(save, 40_000, ours), measure(open_file, 40_000, ours)
    line("Save and verify 40,000 x 20", saved, writing, "the peer's time", saved[0] <= write[0])
    line("Open it", opened, reading, "half the peer's time", opened[0] <= read[0] / 2)
    line("Save it after an edit outside the logbook", measure(save_after_another_edit, 40_000, ours))
    # The peer's file has the project's headers, so it stands for a project that a spreadsheet program has saved.
    foreign = measure(open_file, 40_000, theirs)
    line("Open it as saved by another program", foreign, reading, "half the peer's time", foreign[0] <= read[0] / 2)
    foreign = measure(save_after_a_logbook_edit, 40_000, theirs)
    line("Edit and save that, keeping its formatting", foreign, writing, "the peer's time", foreign[0] <= write[0])
    line("Journal one edit in 100,000 x 20", measure(journal_an_edit, 100_000, ours))
    if not full:
        return
    large = folder / "large.xlsx"
    jobs = [("Save and verify 400,000 x 20", save, saved), ("Open it", open_file, opened)]
    edited = measure(save_after_a_logbook_edit, 40_000, ours)
    for what, job, small in [*jobs, ("Edit and save it again", save_after_a_logbook_edit, edited)]:
        seconds, memory = measure(job, 400_000, large)
        growth = seconds / small[0]
        met = growth <= 13 and memory < MEMORY_LIMIT_MB
        line(what, (seconds, memory), f"{growth:.1f} times that of 40,000 rows", "13 times at most; under 1.5 GB", met)


if __name__ == "__main__":
    if len(sys.argv) == 4:
        print(json.dumps([globals()[sys.argv[1]](int(sys.argv[2]), Path(sys.argv[3])), peak_mb()]))
    else:
        with tempfile.TemporaryDirectory() as name:
            main(Path(name), "--full" in sys.argv)
