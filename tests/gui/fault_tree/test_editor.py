"""Editing a tree and its net with the mouse and the keyboard."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from domain.core.project import Project
from domain.system.analyses.exact import TREE_ANALYSIS
from domain.system.editing.positions import Key
from domain.system.model import current_tree
from domain.workbook.files import open_project, save_project
from gui.fault_tree.panel import NET_TAB, TREE_TAB
from tests.domain.system.trees import project_with
from tests.gui.fault_tree.hands import CTRL, LEFT, PLAIN, SHIFT, TWO_TRAINS


def test_build_a_tree_edit_it_as_a_net_save_reopen_and_undo_it_all(open_on, session, tmp_path):
    hands = open_on(Project())
    hands.press_start("Draw")
    hands.keys("A", "E", "E", "F2")
    hands.type("Standby pump, a new one")
    hands.click("Top")
    hands.tool("basic")
    assert hands.logic == {"Top": ("or", "G1", "E3"), "G1": ("and", "E1", "E2")}
    assert "no data" in hands.note("E3", "Top").faults[0].message
    for key, probability in ((("E1", "G1"), "0.1"), (("E2", "G1"), "0.2"), (("E3", "Top"), "0.3")):
        hands.click(*key)
        hands.enter("probability", probability)
    assert hands.note("Top").probability == pytest.approx(1 - 0.98 * 0.7)
    assert hands.diagram.tree.nodes["E2"].description == "Standby pump, a new one"

    hands.tab(NET_TAB)
    hands.drag(hands.handle("E1"), hands.at("E3", "Top"))
    assert hands.logic == {"Top": ("or", "G1", "G2"), "G1": ("and", "E1", "E2"), "G2": ("and", "E3", "E1")}
    hands.click("Top")
    hands.keys("T", "Left")
    hands.enter("probability", "0.5")
    hands.tab(TREE_TAB)
    assert hands.diagram.scene.symbols[Key("E1", "G2")].face.symbol.copies == 2
    hands.press(hands.editor.results.run_bar.run_button)
    assert session.runs.result(TREE_ANALYSIS).summary["probability"] == pytest.approx(0.5 + 0.5 * 0.1 * 0.44)

    hands.drag(hands.at("E4", "Top"), hands.at("E4", "Top") + QPoint(60, 0))
    built, drawing = session.project, hands.diagram.scene.drawing
    save_project(built, tmp_path / "plant.xlsx")
    while session.document.undo_label:
        session.undo()
    assert session.project == Project()
    assert hands.panel.start_page.isVisible()
    session.load(open_project(tmp_path / "plant.xlsx"))
    assert current_tree(session.project).nodes == current_tree(built).nodes
    assert hands.diagram.scene.drawing == drawing
    assert hands.note("E4", "Top").single_point
    assert not session.messages


def test_an_arc_that_would_close_a_cycle_is_refused_while_it_is_drawn(open_on, session):
    hands = open_on(project_with(*TWO_TRAINS))
    before = session.project
    hands.hold(hands.handle("Top"), hands.at("G1", "Top"))
    assert hands.view.viewport().cursor().shape() == Qt.CursorShape.ForbiddenCursor
    QTest.mouseRelease(hands.view.viewport(), LEFT, PLAIN, hands.at("G1", "Top"))
    hands.tab(NET_TAB)
    hands.drag(hands.handle("B"), hands.at("C"))
    assert session.project is before
    assert "cycle" in session.messages[0] and "a place and a transition" in session.messages[1]


def test_connect_reparent_regroup_and_change_a_gate(open_on):
    hands = open_on(project_with(*TWO_TRAINS))
    hands.drag(hands.handle("G2", "Top", out=False), hands.at("B", "G1"))
    assert hands.logic["G2"] == ("or", "A", "C", "B")
    hands.drag(hands.at("C", "G2"), hands.at("G1", "Top"))
    assert (hands.logic["G1"], hands.logic["G2"]) == (("or", "A", "B", "C"), ("or", "A", "B"))
    hands.view.fit()
    hands.click("B", "G1")
    hands.click("C", "G1", held=CTRL)
    hands.keys("G")
    assert (hands.logic["G1"], hands.logic["G3"]) == (("or", "A", "G3"), ("and", "B", "C"))
    hands.keys("K", held=SHIFT)
    hands.enter("k", "3")
    assert hands.note("G3", "G1").faults[0].message == "G3 needs 3 failed inputs, but has only 2"
    hands.view.setFocus()
    hands.keys("Left", held=CTRL)
    assert hands.logic["G1"] == ("or", "G3", "A")
    hands.keys("L")
    hands.drag(hands.at("C", "G3"), hands.at("Top"))
    assert hands.logic["Top"] == ("and", "G1", "G2", "C")


def test_copy_paste_share_and_delete(open_on):
    hands = open_on(project_with(*TWO_TRAINS))
    hands.click("G1", "Top")
    hands.keys("C", held=CTRL)
    hands.click("G2", "Top")
    hands.keys("V", held=CTRL)
    assert hands.logic["G2"] == ("or", "A", "C", "G3")
    assert {hands.diagram.tree.nodes[id].description for id in hands.logic["G3"][1:]} == {"Power", None}
    hands.keys("Delete")
    hands.keys("V", held=CTRL | SHIFT)
    assert hands.logic == {"Top": ("and", "G1", "G2"), "G1": ("or", "A", "B"), "G2": ("or", "A", "C", "G1")}
    hands.keys("J")
    assert hands.diagram.chosen == Key("G1", "Top")
    hands.view.fit()
    hands.drag(hands.at("A", "G2") + QPoint(0, 120), hands.at("C", "G2"))
    assert hands.diagram.scene.selected_keys() == [Key("A", "G2"), Key("C", "G2")]
    hands.keys("Delete")
    assert set(hands.diagram.tree.nodes) == {"Top", "G1", "G2", "A", "B"}


def test_rename_in_place_and_a_refused_value(open_on, session):
    hands = open_on(project_with(*TWO_TRAINS))
    hands.click("A", "G1")
    QTest.mouseDClick(hands.view.viewport(), LEFT, PLAIN, hands.at("A", "G1") + QPoint(0, 22))
    hands.type("Mains")
    assert hands.logic["G2"] == ("or", "Mains", "C")
    hands.keys("F2", "X", "Escape")
    hands.enter("probability", "7")
    assert hands.diagram.tree.nodes["Mains"].description == "Power"
    assert hands.editor.inspector.fields["probability"].text() == "0.1"
    assert "7 is outside 0 to 1" in session.messages[0]


def test_the_context_menu_adds_and_an_arc_can_be_deleted(open_on):
    hands = open_on(project_with(*TWO_TRAINS))
    hands.click("G1", "Top")
    hands.view.customContextMenuRequested.emit(hands.at("G1", "Top"))
    menu = hands.editor.tools.menu
    QTest.keyClick(menu, Qt.Key.Key_Down)
    QTest.keyClick(menu, Qt.Key.Key_Right)
    QTest.keyClick(QApplication.activePopupWidget(), Qt.Key.Key_Return)
    assert hands.logic["G1"] == ("or", "A", "B", "E1")
    hands.tab(NET_TAB)
    hands.view.setFocus()
    QTest.mouseClick(hands.view.viewport(), LEFT, PLAIN, hands.at("G2") + QPoint(80, 0))
    hands.keys("Delete")
    assert hands.logic["Top"] == ("and", "G1") and "G2" in hands.logic
