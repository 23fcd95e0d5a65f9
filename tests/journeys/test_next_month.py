"""A month later: the workbook was edited in LibreOffice, and a new logbook export has come."""

from datetime import date

import openpyxl
import pytest
from PySide6.QtCore import Qt

from domain.catalog import ANALYSES
from domain.core.analysis import State, result_state
from domain.life.analysis import LIFE
from domain.life.log import plan_start
from domain.life.tables import FITS
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK
from domain.schedule.analysis import SCHEDULE
from domain.workbook.files import open_project
from gui.importing.dialog import ImportDialog
from tests.domain.workbook.conftest import libreoffice  # noqa: F401

CTRL = Qt.KeyboardModifier.ControlModifier
# The export starts with the last row that the project already has.
EXPORT = """Work order;Equipment;Start;Downtime (h);Type;Cost (EUR);Description
WO-10657;PU-101;17.11.2026 21:35;4,25;Breakdown;2043;Shaft seal leaking stock, repacked
WO-10666;P-101;14.12.2026 06:10;4;Breakdown;1800;Seal leaking
WO-10667;P-101;15.12.2026 21:30;3,5;Breakdown;2100;Seal leaking again
WO-10668;CV-101;16.12.2026 08:00;0,5;Inspection;40;Chain tension checked
"""


@pytest.fixture
def raise_a_cost(libreoffice):  # noqa: F811
    """LibreOffice loads the workbook, gets a formula in CV-101's failure cost, calculates it, and saves."""

    def edit(path):
        flat = libreoffice(path, "fods")
        before, cell, after = flat.read_text(encoding="utf-8").partition('office:value="4200"')
        assert cell and 'table:name="Assets"' in before
        flat.write_text(f'{before}table:formula="of:=4200*2" office:value="8400"{after}', encoding="utf-8")
        libreoffice(flat, "xlsx").replace(path)

    return edit


def until_november(project):
    log = project[LOGBOOK]
    return project.with_tables(log.taken([row for row, order in enumerate(log["order"]) if order <= "WO-10657"]))


def stale(session):
    return {analysis for analysis in ANALYSES.values() if session.runs.state(analysis) is State.OUT_OF_DATE}


def failures_of(project, asset):
    return project[FITS]["failures"][project[FITS]["asset"].index(asset)]


def test_edit_in_libreoffice_import_the_next_export_and_update_it_all(user, session, tmp_path, raise_a_cost):
    path, window = tmp_path / "mill.xlsx", user.window
    user.click(window.start_view.links["demo"])
    session.edit("Go back to November", until_november)
    user.go_to("Overview")
    user.press("Make a plan")
    panel = user.go_to("Parts", "All fits")
    user.click(panel.fits.run_bar.run_button)
    user.will_choose(path)
    user.keys(Qt.Key.Key_S, CTRL)
    saved = session.project
    assert open_project(path) == saved and not window.isWindowModified()
    user.keys(Qt.Key.Key_N, CTRL)

    raise_a_cost(path)
    user.keys(Qt.Key.Key_O, CTRL)
    user.look("reopened")
    assert session.project[ASSETS]["failure_cost"][0] == 8400
    assert SCHEDULE in stale(session) and session.runs.state(LIFE) is State.CURRENT

    (tmp_path / "december.csv").write_text(EXPORT, encoding="utf-8")
    user.will_choose(tmp_path / "december.csv")
    user.keys(Qt.Key.Key_I, CTRL)
    wizard = user.dialog(ImportDialog)
    user.look("wizard", wizard)
    user.click(wizard.import_button)
    user.look("imported")
    assert session.project[LOGBOOK]["order"][-4:] == ("WO-10657", "WO-10666", "WO-10667", "WO-10668")
    assert len(session.project[LOGBOOK]) == len(saved[LOGBOOK]) + 3

    user.go_to("Overview")
    user.look("out of date")
    assert {LIFE, SCHEDULE} <= stale(session)
    assert "Out of date" in window.workspace.panel(window.workspace.current_panel()).cards["Schedule"].state_text.text()
    user.go_to("Schedule")
    user.look("old plan")
    user.click(window.status.update_button)
    user.look("up to date")
    assert not stale(session) and not window.status.update_button.isVisible()
    assert (plan_start(saved), plan_start(session.project)) == (date(2026, 12, 1), date(2027, 1, 1))
    assert failures_of(session.project, "P-101") == failures_of(saved, "P-101") + 2

    user.keys(Qt.Key.Key_S, CTRL)
    assert {result_state(open_project(path), analysis) for analysis in (LIFE, SCHEDULE)} == {State.CURRENT}
    assert "=4200*2" in [cell.value for cell in openpyxl.load_workbook(path)["Assets"][2]]
