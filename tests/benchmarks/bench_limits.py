"""How soon a table past a limit is refused, on every way in. The target is 2 s of processor time."""

import io
import tempfile
import time
import zipfile
from functools import partial
from pathlib import Path

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import column_letters
from domain.importing.choices import Choices
from domain.importing.importer import import_file, import_source
from domain.importing.reading.source import read_text
from domain.plant.logbook import LOGBOOK, Event
from domain.workbook.files import open_project, save_project
from domain.workbook.limits import require_pastable
from domain.workbook.xlsx.package import Package

TARGET_S = 2.0
SHAPES = {"1,000,001 rows": (1_000_001, 2), "3 rows of 16,405 columns": (3, 16_405), "3 rows of 16,000": (3, 16_000)}


def rows_of(count, width):
    yield ["Asset", "Start", *(f"Note {number}" for number in range(width - 2))]
    yield from [["P-1", "2024-01-15", *["x"] * (width - 2)]] * count


def write_workbook(path, count, width):
    """A project whose logbook is replaced, without the stated size that would make refusing it easy."""
    save_project(Project().with_tables(LOGBOOK.holding([Event(asset="P-1")])), path)
    data, letters = path.read_bytes(), list(map(column_letters, range(width)))
    part = Package(data, path.name).sheets[LOGBOOK.title]
    cell = '<c r="{}{}" t="inlineStr"><is><t>{}</t></is></c>'.format
    body = "".join(
        f'<row r="{number}">{"".join([cell(at, number, text) for at, text in zip(letters, row, strict=True)])}</row>'
        for number, row in enumerate(rows_of(count, width), 1)
    )
    sheet = f'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>{body}'
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, True, 1) as new:
        for name in old.namelist():
            new.writestr(name, f"{sheet}</sheetData></worksheet>" if name == part else old.read(name))


def paste_import(text):
    return import_source(Project(), read_text(text, "Pasted table", Progress()), Choices("logbook"), Progress())


def main():
    with tempfile.TemporaryDirectory() as folder:
        for shape, size in SHAPES.items():
            text = "".join("\t".join(row) + "\n" for row in rows_of(*size))
            csv, book = Path(folder, "log.csv"), Path(folder, f"log{size[1]}.xlsx")
            csv.write_text(text.replace("\t", ","), encoding="utf-8")
            write_workbook(book, *size)
            ways = {
                "CSV import": partial(import_file, Project(), csv),
                "xlsx import": partial(import_file, Project(), book),
                "xlsx project": partial(open_project, book),
                "pasted import": partial(paste_import, text),
                "paste into a table": partial(require_pastable, text),
            }
            for way, work in ways.items():
                start, answer = time.process_time(), "taken"
                try:
                    work()
                except InputError as error:
                    answer = str(error)
                print(
                    f"{shape}, {way}: {time.process_time() - start:.2f} s (target {TARGET_S:g}): {answer}", flush=True
                )


if __name__ == "__main__":
    main()
