"""A workbook of format 2, with rows in every table. Neither format_2 file may change; see docs/workbook.md."""

import json
from pathlib import Path

import pytest

from domain.catalog import SCHEMA, TABLES
from domain.workbook.files import ProjectFile, open_project

WORKBOOK = Path(__file__).with_name("format_2.xlsx")
STORED = json.loads(WORKBOOK.with_suffix(".json").read_bytes())


@pytest.fixture(scope="module")
def file():
    return ProjectFile.open(WORKBOOK)


def test_it_opens_whole(file):
    assert (file.warnings, file.contents.version) == ([], 2)
    assert {name: len(table) for name, table in file.project.tables.items()} == {
        n: t["rows"] for n, t in STORED.items()
    }
    assert [column.name for table in file.project.tables.values() for column in table.own] == []


@pytest.mark.skipif(SCHEMA.version != 2, reason="a later format has taken its place")
def test_a_change_to_what_is_stored_takes_a_new_version():
    now = {name: " ".join(column.name for column in spec.columns) for name, spec in TABLES.items()}
    assert now == {name: table["columns"] for name, table in STORED.items()}


def test_it_is_saved_without_loss(file, tmp_path):
    ProjectFile(tmp_path / "plant.xlsx").save(file.project)
    assert open_project(tmp_path / "plant.xlsx") == file.project
