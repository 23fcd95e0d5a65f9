"""Naming and fitting a logbook's parts, beside its import: `python -m tests.benchmarks.bench_naming`.

Each size runs in a process of its own, so that nothing is remembered. Times are processor seconds.
"""

import random
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from openpyxl import Workbook

from domain.core.project import Project
from domain.importing.choices import Choices
from domain.importing.importer import import_file
from domain.life.parts import part_lives
from domain.plant.naming.logbook import named_rows
from tests.benchmarks.bench_import import export

PARTS = ["bearing", "brg", "mech seal", "impeller", "impellor", "coupling", "hyd hose", "hose", "oil filter", "valve"]
PARTS += ["gasket", "guard", "pressure gauge", "fan", "cable", "bolts", "o-ring", "shaft", "flinger", "sensor"]
OWNERS = ["", "", "", "motor", "gearbox", "suction", "discharge"]
SIDES = ["", "", "", "LH", "R/H", "DE", "NDE", "no 2"]
SENTENCES = ["replace {}", "{} leaking", "C/O {}", "{} U/S, fitted new", "check {}", "repair cracked {}", "{} noisy"]
REMARKS = ["", "", " - see text", " after trip", " nightshift", " (urgent)", " as per inspection"]


def write_log(path, rows):
    """The import benchmark's export, with work-order texts of which no two are the same."""
    draw, book = random.Random(2), Workbook(write_only=True)
    sheet = book.create_sheet()
    for at, row in enumerate(export(rows)):
        part = " ".join(filter(None, map(draw.choice, (SIDES, OWNERS, PARTS))))
        text = f"{draw.choice(SENTENCES).format(part)}{draw.choice(REMARKS)} N{at + 1000}"
        sheet.append([*row[:2], text, *row[3:]] if at else row)
    book.save(path)


def measure(path):
    marks = [time.process_time()]
    project = import_file(Project(), path, Choices("logbook")).project
    marks.append(time.process_time())
    named = sum(row.component is not None for row in named_rows(project))
    marks.append(time.process_time())
    parts = len(part_lives(project))
    marks.append(time.process_time())
    return marks[1] - marks[0], marks[2] - marks[1], marks[3] - marks[2], named, parts


def main():
    sizes, added = (4_000, 40_000, 400_000) if "--full" in sys.argv else (4_000, 40_000), []
    with tempfile.TemporaryDirectory() as folder:
        for rows in sizes:
            write_log(path := Path(folder) / "log.xlsx", rows)
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                importing, naming, fitting, named, parts = pool.submit(measure, path).result()
            added.append(naming + fitting)
            print(
                f"{rows:>7,} rows: import {importing:.2f} s, naming {naming:.2f} s, fitting {fitting:.2f} s; "
                f"{added[-1] / importing:.2f} of the import (target: 1 at 40,000); {named:,} rows name {parts} parts"
            )
    print(f"Ten times the rows takes {added[-1] / added[-2]:.1f} times as long (target: 10)")


if __name__ == "__main__":
    main()
