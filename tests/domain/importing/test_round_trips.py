"""What Millwright exports imports back unchanged."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.core.project import Project
from domain.core.table import Table
from domain.examples import load_example
from domain.exporting.tables import export_table
from domain.fmea.printed.form import export_fmea_form
from domain.fmea.worksheet import FMEA, SCALE_TOP
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK

AWKWARD = ["=B1+K2", "00123", "NA", "-", "Total", "idem", '"', " padded ", "two\nlines", "<b>", "Failure mode", "Why?"]
TEXT = st.sampled_from([None, *AWKWARD])
SCORE = st.none() | st.integers(1, 10)
ROW = st.fixed_dictionaries(
    {
        **dict.fromkeys(("subsystem", "item", "mode", "effect", "cause", "controls", "action"), TEXT),
        **dict.fromkeys(("severity", "occurrence", "detection", "revised_severity"), SCORE),
        "due": st.none() | st.dates(date(2000, 1, 1), date(2099, 1, 1)),
    }
)


@given(rows=st.lists(ROW, min_size=1, max_size=5), notes=TEXT)
def test_any_fmea_form(load, tmp_path, rows, notes):
    table = Table.from_rows(FMEA, [{"id": f"FM{n}", **row} for n, row in enumerate(rows, 1)])
    project = Project().with_tables(table.with_own_column("Remarks", [notes] * len(rows)))
    export_fmea_form(project, tmp_path / "form.xlsx")
    back = load("fmea", tmp_path / "form.xlsx").project
    assert (back[FMEA], back.setting_or_default(SCALE_TOP)) == (project[FMEA], 10)


def test_a_form_keeps_its_scale_and_adds_nothing_to_its_own_project(load, tmp_path):
    row = {"id": "FM1", "mode": "Leak", "severity": 3, "occurrence": 2, "detection": 1}
    project = Project().with_tables(Table.from_rows(FMEA, [row])).with_setting(SCALE_TOP, 4)
    export_fmea_form(project, tmp_path / "form.xlsx")
    assert load("fmea", tmp_path / "form.xlsx").project == project
    assert load("fmea", tmp_path / "form.xlsx", project).project == project


@pytest.fixture(scope="module")
def demo():
    return load_example("demo")


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.parametrize("spec", [LOGBOOK, FMEA, ASSETS], ids=lambda spec: spec.name)
def test_the_demos_tables(load, demo, tmp_path, spec, extension):
    export_table(demo[spec], path := tmp_path / f"table.{extension}", "EUR")
    assert load(spec.name, path).project[spec] == demo[spec]


def test_text_like_a_formula_stays_text_in_a_csv(load, tmp_path):
    table = Table.from_rows(FMEA, [{"id": f"FM{n}", "mode": text} for n, text in enumerate(["=1+1", "-5 V", "@x"])])
    export_table(table, path := tmp_path / "fmea.csv", "")
    assert ",'=1+1," in path.read_text(encoding="utf-8-sig")
    assert load("fmea", path).project[FMEA] == table
