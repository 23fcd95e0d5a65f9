"""Rules that assign logbook rows to components and failure modes."""

import csv
import re
from datetime import datetime

import pytest

from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.observed import observed_by_mode
from domain.fmea.worksheet import FMEA
from domain.importing.choices import Choices
from domain.importing.importer import import_file
from domain.overlays import derive
from domain.plant.logbook import LOGBOOK
from domain.plant.naming.rule_trials import coverage, move_rule, rule_problems
from domain.plant.naming.rules import RULES, Rule, rule_rows, ruled_components

TEXTS = ["Oil leak at HOSE", "Air hose burst", "Hydraulic oil low", "Vérin leak", None]


def plant(*rules):
    cells = {
        "asset": list("AAABB"),
        "start": [datetime(2024, 1, day) for day in range(1, 6)],
        "kind": ["failure", "failure", "repair", "failure", "failure"],
        "duration_h": [1.0, 2.0, 4.0, 8.0, None],
        "text": TEXTS,
    }
    logbook = Table(LOGBOOK, cells).with_own_column("Crew", ["Mech", "Air", "Mech", None, "Elec"])
    fmea = Table.from_rows(FMEA, [{"id": "FM1", "mode": "Leak"}, {"id": "FM2", "asset": "B", "mode": "Leak"}])
    return Project().with_tables(logbook, fmea, Table.from_rows(RULES, rules))


@pytest.mark.parametrize(
    ("rule", "rows"),
    [
        ({"words": "hose"}, {0, 1}),
        ({"words": "oil leak"}, {0}),
        ({"words": "burst, VERIN"}, {1, 3}),
        ({"words": "hydr"}, set()),
        ({"words": "hydr*"}, {2}),
        ({"words": "hose -air"}, {0}),
        ({"words": "leak", "asset": "B"}, {3}),
        ({"words": "mech, elec", "column": "Crew", "match": "value"}, {0, 2, 4}),
        ({"column": "crew", "match": "each"}, {0, 1, 2, 4}),
        ({"words": "([*"}, set()),
    ],
)
def test_rows_that_fit(rule, rows):
    assert rule_rows(plant(), Rule(**rule)) == rows


def test_the_first_rule_wins_and_a_typed_value_beats_it():
    project = plant({"words": "hose", "component": "Hose"}, {"words": "oil", "component": "Oil"})
    assert ruled_components(project).values[:3] == ["Hose", "Hose", "Oil"]
    assert [counts.values for counts in derive(project, RULES)[0]] == [[2, 2], [2, 1]]
    assert ruled_components(move_rule(project, 1, -1)).values[:3] == ["Oil", "Hose", "Oil"]
    typed = project.with_tables(project[LOGBOOK].with_cells({(0, "component"): "Pump"}))
    assert ruled_components(typed).values[:3] == ["Pump", "Hose", "Oil"]


def test_a_mode_counts_its_own_assets_failures():
    project = plant({"words": "leak", "mode_id": "FM2"}, {"words": "oil, hose", "mode_id": "FM1"})
    assert observed_by_mode(project) == {"FM1": (2, 3.0), "FM2": (1, 8.0)}


def test_unassigned_words():
    project = plant({"words": "air", "component": "Air line"})
    components, modes = (
        coverage(project, "text", ruled_components(project).values, to_modes) for to_modes in (False, True)
    )
    assert (components.assigned, components.words["word"][0], components.words["rows"][0]) == (1, "oil", 2)
    assert "leak" in set(modes.words["word"]) - set(components.words["word"])


def test_rules_that_can_do_nothing_are_listed():
    project = plant({"words": "x", "column": "Nowhere"}, {"component": "Hose"}, {"words": "hose"})
    assert [problem.place.column for problem in rule_problems(project)] == ["column", "words", "component"]


def test_the_excavators_free_text(shared):
    path = shared / "inputs/logbooks/en_uwa_excavators.csv"
    with path.open(encoding="utf-8-sig") as file:
        texts = [row["OriginalShorttext"] for row in csv.DictReader(file)]
    expected = {row for row, text in enumerate(texts) if re.search(r"\b(bucket|tooth|teeth)\b", text, re.I)}
    assert (
        rule_rows(import_file(Project(), path, Choices("logbook")).project, Rule(words="bucket, tooth, teeth"))
        == expected
    )
