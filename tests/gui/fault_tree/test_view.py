"""Finding one's way round a diagram, and moving its symbols."""

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from algorithms.progress import Progress
from domain.problems import find_problems
from domain.system.editing.positions import Key
from domain.system.tables import POSITIONS
from tests.domain.system.trees import chain, project_with
from tests.gui.fault_tree.hands import CTRL, LEFT, PLAIN, SHIFT, TWO_TRAINS


def test_a_moved_symbol_stays_until_the_layout_is_tidied(open_on):
    hands = open_on(project_with(*TWO_TRAINS))
    symbols = hands.diagram.scene.symbols
    start = symbols[Key("C", "G2")].pos()
    hands.drag(hands.at("C", "G2"), hands.at("C", "G2") + QPoint(40, 90))
    assert symbols[Key("C", "G2")].pos() == start + QPointF(40, 90)
    hands.click("G1", "Top")
    hands.keys("E", "E")
    assert symbols[Key("C", "G2")].pos() == start + QPointF(40, 90)
    hands.tool("tidy")
    assert symbols[Key("C", "G2")].y() == start.y()


def test_collapse_find_zoom_and_pan(open_on):
    hands = open_on(project_with(*TWO_TRAINS))
    hands.click("G2", "Top")
    hands.keys("C")
    assert Key("C", "G2") not in hands.diagram.scene.symbols
    hands.keys("F", held=CTRL)
    hands.type("valve")
    assert hands.diagram.chosen == Key("C", "G2")
    hands.view.setFocus()
    hands.keys("Minus")
    assert hands.view.zoom == pytest.approx(0.8)
    before, port = hands.at("Top"), hands.view.viewport()
    QTest.mousePress(port, Qt.MouseButton.MiddleButton, PLAIN, QPoint(20, 20))
    QTest.mouseMove(port, QPoint(50, 60))
    QTest.mouseRelease(port, Qt.MouseButton.MiddleButton, PLAIN, QPoint(50, 60))
    assert hands.at("Top") == before + QPoint(30, 40)
    hands.keys("Home")
    assert hands.view.zoom == 1


def test_a_large_tree_opens_collapsed_and_expands_where_it_is_needed(open_on):
    hands = open_on(chain(150))
    symbols = hands.diagram.scene.symbols
    assert len(symbols) == 25
    hands.diagram.go_to("G12")
    QTest.mouseDClick(hands.view.viewport(), LEFT, PLAIN, hands.at("G12", "G11"))
    assert len(symbols) == 27
    hands.editor.search.setFocus()
    hands.type("E40")
    assert (hands.diagram.chosen, len(symbols)) == (Key("E40", "G40"), 83)
    hands.view.setFocus()
    hands.keys("C", held=SHIFT)
    assert len(symbols) == 301


def test_moving_a_symbol_of_a_typed_tree_raises_no_problem(open_on, session):
    hands = open_on(project_with(*TWO_TRAINS))
    hands.drag(hands.at("B", "G1"), hands.at("B", "G1") + QPoint(0, 90))
    assert session.project[POSITIONS]["id"] == ("B",)
    assert not find_problems(session.project, Progress())
