"""The plan repeats the forecast's failures and the audit's saving."""

import pytest

import millwright
from tests.algorithms.schedule.peers import load_tool

YEAR = {"simulations": 0}


def assert_same_failures(book):
    planned = millwright.run("schedule", book, YEAR | {"programme": "today"})["summary"]
    forecast = millwright.run("forecast", book, {"months": 12})["summary"]
    assert planned["failures"] == pytest.approx(forecast["failures"], rel=0.02)


def test_on_a_plant_with_a_programme(shared, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(shared / "tools")
    tool, book = load_tool(shared, "true_plant"), tmp_path / "plant.xlsx"
    tool.write_plant(tool.make_plant(2), tmp_path)
    for kind in ("logbook", "assets"):
        millwright.import_file(kind, tmp_path / f"{kind}.csv", book)
    assert_same_failures(book)
    claimed = millwright.run("schedule", book, YEAR)["summary"]["saving_on_today"]
    assert claimed == pytest.approx(millwright.run("programme", book)["summary"]["saving_per_year"], rel=0.01)


def test_on_the_excavators(shared, tmp_path):
    millwright.import_file("logbook", shared / "inputs" / "logbooks/en_uwa_excavators.csv", tmp_path / "plant.xlsx")
    assert_same_failures(tmp_path / "plant.xlsx")
