"""Deciding on parts' names, and the plant's tree, by clicks and keys."""

from datetime import datetime

import pytest
from PySide6.QtCore import Qt

from domain.core.project import Project
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from gui.plant.panels import AssetsPanel
from gui.plant.part_names import PartNames

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture(autouse=True)
def plant(session):
    costs = {"idler seized": 90.0, "belt torn": 50.0, "roller noisy": 20.0, "card fault": 1.0}
    events = [Event(asset="Mill", start=datetime(2024, 1, 1), text=text, cost=cost) for text, cost in costs.items()]
    assets = ASSETS.holding([Asset(asset="Kiln", area="Hot end"), Asset(asset="Mill", area="Grinding")])
    session.load(Project().with_tables(assets, LOGBOOK.holding(events)))


def test_confirm_merge_keep_apart_and_reject(qtbot, session, show, settle):
    panel = show(PartNames(session))

    def pick(line, keys=Qt.KeyboardModifier.NoModifier):
        point = panel.list.visualRect(panel.list.model().index(line, 1)).center()
        qtbot.mouseClick(panel.list.viewport(), LEFT, keys, point)

    def press(button):
        qtbot.mouseClick(button, LEFT)
        settle()
        return list(panel.list.table["component"])

    assert list(panel.texts.table["text"]) == ["idler seized"]
    assert press(panel.confirm_button) == ["Idler", "Belt", "Roller", "Card"]
    assert (panel.list.table["confirmed"][:2], panel.name.text()) == ((True, False), "Belt")
    pick(0)
    pick(2, Qt.KeyboardModifier.ControlModifier)
    assert panel.rename_button.text() == "Merge"
    assert press(panel.rename_button) == ["Idler", "Belt", "Card"]
    pick(0)
    assert press(panel.apart_button) == ["Idler", "Belt", "Roller", "Card"]
    pick(3)
    assert press(panel.reject_button) == ["Idler", "Belt", "Roller"]
    qtbot.keyClicks(panel.search, "bel")
    panel.name.selectAll()
    qtbot.keyClicks(panel.name, "Timing belt")
    assert press(panel.rename_button) == ["Timing belt"]
    session.undo()
    settle()
    assert list(panel.list.table["component"]) == ["Belt"]


def test_the_rules_are_one_click_down(qtbot, session, window, show, settle):
    qtbot.mouseClick(show(PartNames(session)).rules_button, LEFT)
    settle()
    assert window.workspace.panel(window.workspace.current_panel()).rules.isVisible()


def test_the_tree_opens_to_the_parts_and_picks_the_asset(qtbot, session, show):
    panel = show(AssetsPanel(session))
    view = panel.tree.view
    mill = view.topLevelItem(1).child(0)
    qtbot.mouseClick(view.viewport(), LEFT, pos=view.visualItemRect(mill).center())
    qtbot.keyClick(view, Qt.Key.Key_Right)
    assert (panel.grid.current_row(), mill.text(1), mill.child(0).text(0)) == (1, "4", "Idler")
