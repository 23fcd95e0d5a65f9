from pathlib import Path

import openpyxl
import pytest

from domain.core.project import Project
from domain.importing.choices import Choices
from domain.importing.importer import import_file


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
