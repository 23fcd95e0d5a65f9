"""The example projects.

Each is a folder of `TABLE.csv` or `TABLE.PART.csv` files headed by column names, and `SCOPE.toml` files of settings.
"""

import csv
import tomllib
from collections.abc import Sequence

from algorithms.progress import Progress
from domain.catalog import ANALYSES, SETTINGS, TABLES
from domain.core.analysis import store_result
from domain.core.columns import Column
from domain.core.edits import set_setting
from domain.core.project import Project
from domain.core.table import Table
from domain.core.values import parse
from domain.text.translation import phrase
from resources import ROOT

EXAMPLES = {
    "demo": phrase("An invented plant, from its logbook to its plan"),
    "dairy": phrase("Milk plant: fault tree, COPRAS and TOPSIS (Gopal and Panchal 2021)"),
    "generator": phrase("Gas-turbine generator: expert panel, ANP and intervals (Alrifaiy et al. 2020)"),
    "plastics": phrase("Plastics plant: fuzzy RPN and resilience (Al-Refaie and Aljundi 2024)"),
    "pipeline": phrase("Oil pipeline: SWARA ranking and a control chart (Alijanzadeh et al. 2024)"),
    "cathodic": phrase("Cathodic protection: a schedule (Bavarsad Salehpour and Shahrokhi)"),
}


def load_example(name: str) -> Project:
    project, folder = Project(), ROOT / "examples" / name
    for path in sorted(folder.glob("*.csv")):
        table = project[TABLES[path.name.split(".")[0]]]
        with path.open(encoding="utf-8", newline="") as file:
            columns = zip(*csv.reader(file), strict=True)
            cells = {name: _parsed(table.column(name), texts) for name, *texts in columns}
        project = project.with_tables(table.appended(Table(table.spec, cells)))
    for path in sorted(folder.glob("*.toml")):
        for key, value in tomllib.loads(path.read_text(encoding="utf-8")).items():
            project = set_setting(project, SETTINGS[f"{path.name.split('.')[0]}.{key}"], value)
    return project


def _parsed(column: Column, texts: Sequence[str]) -> list[object]:
    values = {text: parse(column, text) for text in set(texts)}
    return [values[text] for text in texts]


def with_plan(project: Project, progress: Progress) -> Project:
    """With the results of the main job: the parts' lives, the audit and the schedule."""
    for name in ("parts", "programme", "schedule"):
        project = store_result(project, ANALYSES[name], ANALYSES[name].run(project, progress))
    return project
