import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QTabBar

from domain.core import edits
from domain.core.columns import Flagged
from domain.examples import load_example
from domain.fmea.worksheet import FMEA
from domain.plant.assets import ASSETS
from domain.schedule.settings import SIMULATIONS
from gui.core.session import Session
from gui.core.theme import is_dark
from gui.files import dialogs
from gui.window import panels
from gui.window.command_search import CommandSearch
from gui.window.desk import Desk
from gui.window.faults import FaultReporter
from gui.window.guide import guide_folder
from gui.window.main_window import MainWindow

CTRL, LEFT = Qt.KeyboardModifier.ControlModifier, Qt.MouseButton.LeftButton


def in_view(window):
    return [spec for spec, dock in window.workspace.docks.items() if dock.in_view]


def click_cell(qtbot, view, line, position=0):
    qtbot.mouseClick(view.viewport(), LEFT, pos=view.visualRect(view.model().index(line, position)).center())


@pytest.fixture
def demo(window, session, settle):
    session.load(load_example("demo"))
    settle()
    return window


def test_the_start_view_opens_the_demo_at_its_overview(qtbot, window, session, settle):
    qtbot.mouseClick(window.start_view.links["demo"], LEFT)
    settle()
    assert in_view(window) == [panels.OVERVIEW]
    overview = window.show_panel(panels.OVERVIEW)
    assert "Assets: 30" in overview.cards["Plant data"].state_text.text()
    qtbot.mouseClick(overview.cards["FMEA"], LEFT)
    assert in_view(window) == [panels.FMEA]


def test_keys_change_step_and_undo_a_half_typed_cell(qtbot, demo, session):
    qtbot.keyClick(demo, Qt.Key(Qt.Key.Key_1 + panels.STEPS.index(panels.STUDIES[0])), CTRL)
    grid, before = demo.show_panel(panels.FMEA).worksheet.grid, session.project
    click_cell(qtbot, grid.view, 0, grid.model.position_of("item"))
    qtbot.keyClick(grid.view, "X")
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    assert demo.isWindowModified()
    assert demo.menus.actions["Undo"].text() == "&Undo: Edit Item"
    qtbot.keyClick(grid.view, Qt.Key.Key_Z, CTRL)
    assert session.project is before
    qtbot.keyClick(grid.view, Qt.Key.Key_Y, CTRL)
    assert session.project[FMEA]["item"][0] == "X"


def test_f6_leaves_a_grid(qtbot, demo):
    view = demo.show_panel(panels.ASSETS).grid.view
    click_cell(qtbot, view, 0)
    qtbot.keyClick(view, Qt.Key.Key_Tab)
    assert view.hasFocus()
    qtbot.keyClick(view, Qt.Key.Key_F6)
    assert QApplication.focusWidget() not in (view, None)


def test_one_click_makes_the_plan_and_one_updates_it(qtbot, demo, session, settle):
    session.edit("", lambda project: edits.set_setting(project, SIMULATIONS, 0))
    overview = demo.show_panel(panels.OVERVIEW)
    qtbot.mouseClick(overview.plan_button, LEFT)
    settle()
    assert in_view(demo) == [panels.SCHEDULE]
    session.edit("", lambda project: edits.set_cells(project, ASSETS, {(0, "failure_cost"): 1}))
    demo.show_panel(panels.OVERVIEW)
    settle()
    assert "Out of date" in overview.cards["Schedule"].state_text.text()
    qtbot.mouseClick(overview.update_button, LEFT)
    settle()
    assert "Expected cost" in overview.cards["Schedule"].state_text.text()
    assert overview.update_button.isHidden() and overview.plan_button.isHidden()


def test_saving_takes_in_a_half_typed_cell(qtbot, demo, session, tmp_path, monkeypatch):
    monkeypatch.setattr(dialogs, "choose_name", lambda *_: tmp_path / "plant.xlsx")
    grid = demo.show_panel(panels.ASSETS).grid
    click_cell(qtbot, grid.view, 0, grid.model.position_of("area"))
    qtbot.keyClick(grid.view, "Y")
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_S, CTRL)
    assert demo.files.file.project[ASSETS]["area"][0] == "Y"
    assert (demo.windowTitle(), demo.isWindowModified()) == ("plant.xlsx[*] – Millwright", False)


def test_a_problem_leads_to_its_cell(qtbot, demo, session):
    flagged = session.project[ASSETS].with_cells({(20, "age_h"): Flagged("old", "not a number")})
    with qtbot.waitSignal(demo.finder.found, timeout=60_000):
        session.edit("", lambda project: project.with_tables(flagged))
    assert demo.status.problems_button.text().startswith("1 error")
    qtbot.mouseClick(demo.status.problems_button, LEFT)
    click_cell(qtbot, demo.show_panel(panels.PROBLEMS).view, 0)
    assert in_view(demo) == [panels.ASSETS, panels.PROBLEMS]
    grid = demo.show_panel(panels.ASSETS).grid
    assert (grid.current_row(), grid.current_column().name) == (20, "age_h")
    assert grid.view.visualRect(grid.model.index(20, 0)).left() == 0  # the asset's name is frozen in view


def test_a_refusal_shows_until_the_next_edit(demo, session):
    session.edit("", lambda project: edits.set_cells(project, ASSETS, {(0, "repair_cost"): -1}))
    assert "Repair price of CV-101): -1 is negative" in str(demo.notice.problem)
    session.edit("", lambda project: edits.set_cells(project, ASSETS, {(0, "repair_cost"): 1}))
    assert not demo.notice.isVisible()


def test_layouts_and_theme_are_remembered_and_can_be_reset(qtbot, demo, show):
    demo.show_panel(panels.FMEA)
    demo.add_panel(panels.LOGBOOK)
    demo.menus.actions["Dark"].trigger()
    demo.close()
    second = show(MainWindow(Session()))
    second.show_panel(panels.FMEA)
    assert is_dark()
    assert set(in_view(second)) == {panels.FMEA, panels.LOGBOOK}
    second.menus.actions["Reset layouts"].trigger()
    assert in_view(second) == [panels.FMEA]
    second.close()


def test_each_step_shows_its_own_tabs_and_no_others(qtbot, demo):
    steps = [*panels.STEPS, *reversed(panels.STEPS)]
    for number, step in enumerate([*steps, *steps]):
        if number == len(steps) + 2:
            demo.menus.actions["Reset layouts"].trigger()
        demo.show_step(step)
        qtbot.wait(1)
        bars = [bar for bar in demo.findChildren(QTabBar) if bar.isVisible() and isinstance(bar.parent(), Desk)]
        titles = [[bar.tabText(index) for index in range(bar.count())] for bar in bars]
        assert titles == ([[panel.title for panel in step.panels]] if len(step.panels) > 1 else [])
        assert in_view(demo) == [step.panels[0]]
        assert demo.workspace.panel(step.panels[0]).isVisible()


def test_a_floating_panel_stays_with_its_step(demo):
    demo.show_panel(panels.FMEA)
    demo.add_panel(panels.LOGBOOK)
    floating, logbook = demo.workspace.docks[panels.LOGBOOK], demo.workspace.panel(panels.LOGBOOK)
    floating.setFloating(True)
    demo.show_step(panels.STEPS[1])
    assert not floating.isVisible() and logbook.isVisible()
    demo.show_panel(panels.FMEA)
    assert floating.isAncestorOf(logbook) and logbook.isVisible()


def test_a_panel_has_a_title_only_where_no_tab_or_step_names_it(demo):
    def titled():
        return [spec for spec in in_view(demo) if demo.workspace.docks[spec].titleBarWidget() is None]

    for step in panels.STEPS[:3]:
        demo.show_step(step)
        assert titled() == []
    demo.toggle_problems()
    assert titled() == [panels.PROBLEMS]
    demo.menus.actions["Panel titles, to drag them by"].trigger()
    assert titled() == [panels.PARTS, panels.PROBLEMS]


def test_a_step_names_the_next_one(qtbot, demo):
    demo.show_panel(panels.PARTS)
    assert demo.status.next_button.text() == "Next: Programme"
    qtbot.mouseClick(demo.status.next_button, LEFT)
    qtbot.mouseClick(demo.status.next_button, LEFT)
    assert in_view(demo) == [panels.SCHEDULE]
    assert not demo.status.next_button.isVisible(), "there is no plan yet"


def test_any_command_can_be_searched_for(qtbot, demo):
    qtbot.keyClick(demo, Qt.Key.Key_K, CTRL)
    search = demo.findChild(CommandSearch)
    qtbot.keyClicks(search.field, "proj sett")
    qtbot.keyClick(search.field, Qt.Key.Key_Return)
    assert in_view(demo) == [panels.PROJECT]


def test_every_link_has_its_page():
    folder, wanted = guide_folder(), set()
    for page in folder.glob("*.md"):
        wanted |= set(re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")))
    assert [name for name in wanted if not (folder / name).exists()] == []


def test_an_unexpected_error_is_logged_and_shown_and_the_edits_stay(demo, session, user_folder):
    session.edit("", lambda project: edits.delete_rows(project, FMEA, [0]))
    report = FaultReporter(demo)
    report(ValueError, ValueError("<b>odd"), None)
    assert "ValueError: <b>odd" in (user_folder / "millwright.log").read_text()
    assert report.box.isVisible()
    assert len(session.project[FMEA]) == 39


def test_the_scale_strip_follows_the_cursor_and_sets_a_score(qtbot, demo, session):
    sheet = demo.show_panel(panels.FMEA).worksheet
    click_cell(qtbot, sheet.grid.view, 1, sheet.grid.model.position_of("occurrence"))
    assert (sheet.strip.words[4], sheet.strip.score) == ("About once a year", session.project[FMEA]["occurrence"][1])
    qtbot.mouseClick(sheet.strip, LEFT, pos=sheet.strip.box(9).center())
    assert session.project[FMEA]["occurrence"][1] == 9
