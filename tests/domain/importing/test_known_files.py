"""Public files, and samples made after real ones, give their known results with no options."""

import shutil
import subprocess
from datetime import date

import pytest

from domain.core.columns import Flagged
from domain.fmea.worksheet import FMEA, SCALE_TOP
from domain.importing.notes import Topic
from domain.plant.assets import ASSETS
from domain.plant.logbook import LIFE_DATA, LOGBOOK


def places(outcome, topic):
    return [note.where for note in outcome.notes if note.topic is topic]


def total(cells):
    return sum(filter(None, cells))


def extent(table):
    return len(table), len(set(table["asset"]) - {None}), min(table["start"]).date(), max(table["start"]).date()


def test_excavators(load, shared):
    path = shared / "inputs/logbooks/en_uwa_excavators.csv"
    outcome = load("logbook", path)
    table = outcome.project[LOGBOOK]
    assert extent(table) == (5485, 5, date(2001, 7, 5), date(2012, 12, 13))
    assert total(table["cost"]) == pytest.approx(17_506_068.13, abs=0.005)
    assert places(outcome, Topic.SHIFTED) == ["row 3454"]
    assert len(places(outcome, Topic.DUPLICATE)) == 358
    assert {kind for kind, code in zip(table["kind"], table["type_code"], strict=True) if code == "PM01"} == {"failure"}
    assert load("logbook", path, drop_duplicates=True).added == 5485 - 358
    assert load("logbook", path, into=outcome.project).project == outcome.project


def test_pultrusion(load, shared):
    outcome = load("logbook", shared / "inputs/logbooks/pt_pultrusion_semicolon.csv")
    table = outcome.project[LOGBOOK]
    assert extent(table) == (420, 21, date(2022, 1, 3), date(2022, 12, 4))
    assert total(table["duration_h"]) == pytest.approx(444.80, abs=0.005)
    assert (table["kind"].count("failure"), table["kind"].count("repair")) == (407, 13)
    assert "Skipped 1 row with no asset or any other value, from row 422." in outcome.remarks


def test_azure(load, shared):
    table = load("logbook", shared / "inputs/logbooks/en_azure_pdm_failures_synth.csv").project[LOGBOOK]
    assert extent(table)[:2] == (761, 98)


def test_mining_truck(load, shared):
    outcome = load("fmea", shared / "inputs/fmea/en_mobile_plant_filldown.csv")
    table = outcome.project[FMEA]
    assert (len(table), total(table["rpn"]), outcome.project.setting_or_default(SCALE_TOP)) == (330, 4897, 5)
    assert None not in (*table["subsystem"], *table["item"], *table["mode"])
    assert places(outcome, Topic.WRONG_RPN) == ["cell K289"]


def test_transmission(load, shared):
    table = load("fmea", shared / "inputs/fmea/en_ecvt_flat.csv").project[FMEA]
    assert (len(table), total(table["rpn"])) == (51, 5416)


def test_life_data(load, shared):
    table = load("life", shared / "inputs/life/nist_weibull_censored.csv").project[LIFE_DATA]
    assert (set(table["asset"]), table["failed"].count(True), len(table)) == ({"nist_weibull_censored"}, 10, 20)


def check_handkept(outcome):
    table = outcome.project[LOGBOOK]
    assert (extent(table)[:2], table["kind"].count("failure")) == ((4, 2), 3)
    assert (table["duration_h"], table["cost"]) == ((1.5, 1.25, 4, 0.75), (1250.5, None, 300, 0))
    assert places(outcome, Topic.LEFT_OUT) == ["sheet Log, row 9"]


def check_form(outcome):
    table = outcome.project[FMEA]
    assert (table["rpn"], table["revised_rpn"][0]) == ((96, 96, 72, 90), 64)
    assert "=B1+K2" in table["item"]
    assert places(outcome, Topic.WRONG_RPN) == ["FMEA!J9"]


def check_formulas(outcome):
    assert outcome.project[FMEA]["rpn"] == (40, None)
    assert places(outcome, Topic.BAD_CELL) == ["FMEA!D3"]


CHECKS = {
    "made_handkept": ("logbook", check_handkept),
    "made_form_merged": ("fmea", check_form),
    "made_formulas": ("fmea", check_formulas),
}


@pytest.mark.parametrize("name", CHECKS)
def test_workbook(load, samples, name):
    kind, check = CHECKS[name]
    check(load(kind, samples / f"{name}.xlsx"))


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("extension", ["xls", "ods"])
def test_older_formats(load, samples, tmp_path, extension):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    files = [samples / f"{name}.xlsx" for name in CHECKS]
    command = ["soffice", profile, "--headless", "--convert-to", extension, "--outdir", tmp_path, *files]
    subprocess.run(command, check=True, capture_output=True)
    for name, (kind, check) in CHECKS.items():
        check(load(kind, tmp_path / f"{name}.{extension}"))


def test_german_code_page(load, samples):
    project = load("logbook", samples / "made_german_cp1252.csv").project
    table = project[LOGBOOK]
    assert project[ASSETS]["asset"] == ("00123", "NA")
    assert [(start.day, start.month) for start in table["start"]] == [(3, 2), (21, 2), (1, 3)]
    assert (table["duration_h"], table["cost"]) == ((1.5, 0.75, 10), (1200, 80.5, 12000))


def test_a_sheet_a_month(load, samples):
    outcome = load("logbook", samples / "made_durations_by_month.xlsx")
    durations = outcome.project[LOGBOOK].cells("duration_h")
    assert [hours for hours in durations if not isinstance(hours, Flagged)] == [33, 41.75, 8, 26.5, 1.5]
    assert (len(durations), places(outcome, Topic.BAD_CELL)) == (6, ["Feb!C4"])


def test_xml_under_an_xls_name(load, samples):
    assert load("logbook", samples / "made_xml_named.xls").added == 2


def test_amdec_behind_its_template(load, samples):
    outcome = load("fmea", samples / "made_amdec_template_first.xlsx")
    table = outcome.project[FMEA]
    assert (table["severity"], table["occurrence"], table["rpn"]) == ((4, 2, None), (2, 3, 4), (8, 12, None))
    assert places(outcome, Topic.BAD_CELL) == ["AMDEC!G5"]
    assert any("side table" in remark for remark in outcome.remarks)
