import pytest
from PySide6.QtCore import Qt

from domain.core.errors import Place
from domain.core.project import Project
from domain.examples import load_example
from domain.life.models import asset_models
from domain.life.settings import POOL_BELOW
from domain.life.tables import FITS, PARTS
from domain.plant.logbook import LIFE_DATA, LifeRecord
from gui.parts.panel import PartsPanel

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def screen(session, show):
    session.load(load_example("demo"))
    return show(PartsPanel(session))


@pytest.fixture
def panel(qtbot, settle, screen):
    open_tab(qtbot, screen.tabs, screen.models)
    settle()
    return screen


def open_tab(qtbot, tabs, page):
    qtbot.mouseClick(tabs.tabBar(), LEFT, pos=tabs.tabBar().tabRect(tabs.indexOf(page)).center())


def test_the_assets_open_on_the_one_that_fails_most(session, panel):
    assert panel.models.view.profile.model.failures == max(m.failures for m in asset_models(session.project).values())


def test_a_click_on_an_asset_shows_its_model_with_no_run(qtbot, session, settle, panel):
    listed, view = panel.models.list, panel.models.view
    qtbot.mouseClick(listed.viewport(), LEFT, pos=listed.visualRect(listed.model().index(2, 0)).center())
    settle()
    assert view.title.text().startswith("P-101: ") and "Nothing shows that age matters" in view.meaning.text()
    assert view.figures[0][1].text() == f"{asset_models(session.project)['P-101'].mtbf_h:,.0f} h"
    assert all(chart.chart for chart in view.charts.values())


def test_a_fixed_shape_is_an_undoable_edit_and_a_bad_one_is_refused(qtbot, session, settle, panel):
    view = panel.models.view
    fitted = view.profile.model.shape
    qtbot.keyClicks(view.shape_field, "-1\r")
    assert "not above 0" in session.messages[0] and view.shape_field.text() == ""
    qtbot.keyClicks(view.shape_field, "3.5\r")
    settle()
    assert view.profile.model.shape == 3.5
    session.undo()
    settle()
    assert (view.profile.model.shape, view.shape_field.text()) == (fitted, "")


def click_bar(qtbot, pareto, place):
    bars = pareto.chart.series[0]
    qtbot.mouseClick(pareto.viewport(), LEFT, pos=pareto.point_of(bars.x[place] / 2, place))
    return pareto.chart.y.categories[place]


def test_a_pareto_bar_opens_its_asset(qtbot, settle, panel):
    open_tab(qtbot, panel.tabs, panel.fits)
    settle()
    name = click_bar(qtbot, panel.fits.pareto, 3)
    settle()
    assert panel.models.isVisible() and panel.models.view.profile.model.name == name


def test_it_opens_on_the_worst_parts_and_a_bar_leads_to_the_evidence(qtbot, settle, screen):
    parts = screen.parts
    assert parts.pareto.isVisible() and "cost most" in parts.summary.toPlainText()
    name = click_bar(qtbot, parts.pareto, 2)
    settle()
    row = parts.list.table.record(2)
    assert name.startswith(row.component) and parts.meaning.text().startswith(row.component)
    assert not parts.pareto.isVisible()
    assert sum(role in ("swapped", "repaired") for role in parts.rows.table["counts_as"]) == row.failures
    assert sum(parts.assets.table["failures"]) == row.failures


def test_the_parts_follow_the_chosen_period_and_measure_and_can_be_kept(qtbot, session, settle, screen):
    parts = screen.parts
    whole = sum(parts.list.table["failures"])
    qtbot.keyClick(parts.period, Qt.Key.Key_Down)
    settle()
    qtbot.keyClick(parts.measure, Qt.Key.Key_End)
    counts = list(parts.list.table["failures"])
    assert 0 < sum(counts) < whole and counts == sorted(counts, reverse=True)
    qtbot.mouseClick(parts.run_bar.run_button, LEFT)
    settle()
    assert sum(session.project[PARTS]["failures"]) == whole


def test_a_project_with_no_parts_opens_on_its_assets(session, show, settle):
    session.load(Project().with_tables(LIFE_DATA.holding([LifeRecord(asset="A", time=5.0)])))
    screen = show(PartsPanel(session))
    settle()
    assert screen.models.isVisible()


def test_settings_change_the_fits_and_the_fits_can_be_stored(qtbot, session, settle, panel):
    assert panel.reveal(Place("", "settings", column=POOL_BELOW.key))
    qtbot.keyClicks(panel.settings.fields["pool_below"], "0\r")
    open_tab(qtbot, panel.tabs, panel.fits)
    settle()
    qtbot.mouseClick(panel.fits.run_bar.run_button, LEFT)
    settle()
    assert len(session.project[FITS]) == 30
    assert not any("shared" in name for name in (*session.project[FITS]["model"], *panel.fits.table.table["model"]))


def test_an_empty_project_says_what_to_do(qtbot, session, settle, panel):
    session.load(Project())
    for tab in (panel.parts, panel.models, panel.fits):
        open_tab(qtbot, panel.tabs, tab)
        settle()
        assert tab.message.isVisible() and "Import a logbook" in tab.message.text()
