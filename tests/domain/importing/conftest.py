from pathlib import Path

import openpyxl
import pytest

from domain.core.project import Project
from domain.core.values import plain_text
from domain.importing.choices import Choices
from domain.importing.importer import import_file
from domain.plant.logbook import LOGBOOK


@pytest.fixture
def samples():
    return Path(__file__).parent / "samples"


@pytest.fixture
def write(tmp_path):
    """Write text, bytes, or {sheet: rows} with optional merged ranges, and give the path."""

    def write(content, name="plant", merges=(), hidden=()):
        if not isinstance(content, dict):
            path = tmp_path / (name if "." in name else f"{name}.csv")
            path.write_bytes(content if isinstance(content, bytes) else content.lstrip("\n").encode())
            return path
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in content.items():
            sheet = book.create_sheet(title)
            sheet.sheet_state = "hidden" if title in hidden else "visible"
            for row in rows:
                sheet.append(row)
        for cells in merges:
            book.worksheets[0].merge_cells(cells)
        book.save(path := tmp_path / f"{name}.xlsx")
        return path

    return write


@pytest.fixture
def load(write):
    """Import a path or some content, and give the outcome."""

    def load(kind, content, into=None, merges=(), **choices):
        path = content if isinstance(content, Path) else write(content, merges=merges)
        return import_file(into or Project(), path, Choices(kind, **choices))

    return load


@pytest.fixture
def rows_of():
    def rows_of(outcome):
        """Each row as "asset|start|hours|kind|cost|text"."""
        table = outcome.project[LOGBOOK]
        columns = [table.cells(name) for name in ("asset", "start", "duration_h", "kind", "cost", "text")]
        shown = (
            [plain_text(round(c, 2) if type(c) is float else c) for c in row] for row in zip(*columns, strict=True)
        )
        return ["|".join(row).replace(":00|", "|", 1) for row in shown]

    return rows_of
