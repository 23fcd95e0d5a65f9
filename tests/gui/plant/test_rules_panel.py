"""Writing assignment rules, by clicks and keys."""

from datetime import datetime

import pytest
from PySide6.QtCore import Qt

from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.worksheet import FMEA
from domain.plant.logbook import LOGBOOK
from domain.plant.naming.rules import RULES
from gui.grid.grid import Grid
from gui.plant.rules_panel import RulesPanel

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def panel(session, show):
    cells = {
        "asset": ["A"] * 4,
        "start": [datetime(2024, 1, day) for day in range(1, 5)],
        "kind": ["failure"] * 4,
        "duration_h": [1.0, 2.0, 4.0, 8.0],
        "text": ["Zub today", "Zub wex again", "Zub", "Wex again"],
    }
    fmea = Table.from_rows(FMEA, [{"id": "FM1", "item": "Hose", "mode": "Leak", "occurrence": 3}])
    session.load(Project().with_tables(Table(LOGBOOK, cells), fmea))
    return show(RulesPanel(session))


def test_counts_follow_typing_and_the_rules_order(qtbot, session, panel, settle):
    first = panel.unassigned.visualRect(panel.unassigned.model().index(0, 0)).center()
    qtbot.mouseClick(panel.unassigned.viewport(), LEFT, pos=first)
    settle()
    assert (panel.words.text(), panel.count.text()) == ("zub", "3 rows found, 3 of them unassigned")
    qtbot.mouseClick(panel.add_button, LEFT)
    qtbot.keyClicks(panel.words, "wex")
    settle()
    assert panel.count.text() == "2 rows found, 1 of them unassigned"
    assert panel.covered.text() == "3 of 4 rows have a part (75 %)"
    qtbot.keyClick(panel.words, Qt.Key.Key_Return)
    settle()
    assert (panel.groups.table["name"], panel.groups.table["rows"]) == (("Zub", "Wex"), (3, 1))
    assert not panel.move_actions[1].isEnabled()
    qtbot.mouseClick(panel.grid.toolbar.widgetForAction(panel.move_actions[-1]), LEFT)
    settle()
    assert (session.project[RULES]["component"], panel.groups.table["rows"]) == (("Wex", "Zub"), (2, 2))


def test_the_fmea_shows_what_a_rule_assigns_beside_its_occurrence(qtbot, session, panel, show):
    qtbot.keyClick(panel.target, Qt.Key.Key_Down)
    qtbot.keyClicks(panel.words, "wex again")
    qtbot.mouseClick(panel.add_button, LEFT)
    model = show(Grid(session, FMEA)).model
    first = [column.name for column in model.columns].index("occurrence")
    assert [model.index(0, first + step).data() for step in range(3)] == ["3", "2", "10"]


def test_with_no_logbook_it_says_what_to_do(session, show):
    panel = show(RulesPanel(session))
    assert "Import a logbook first" in panel.rows.empty_text and not panel.add_button.isEnabled()
