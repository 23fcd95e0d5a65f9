"""What surrounds the editor: the token game, results, problems, the plan and files."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from algorithms.progress import Progress
from domain.examples import load_example
from domain.problems import find_problems
from domain.system.editing.positions import Key
from domain.system.model import trees
from domain.system.structure import asset_structure
from gui.fault_tree.panel import FUZZY_TAB, NET_TAB, TREE_TAB
from tests.domain.system.trees import event, gate, project_with
from tests.gui.fault_tree.hands import LEFT, PLAIN, SHIFT, TWO_TRAINS


def test_the_token_game_locks_editing_and_reaches_the_top(open_on, session, qtbot):
    hands = open_on(project_with(*TWO_TRAINS))
    hands.click("B", "G1")
    hands.enter("probability", "0.2")
    hands.tab(NET_TAB)
    bar, before, symbols = hands.editor.game_bar, session.project, hands.diagram.scene.symbols
    hands.press(bar.start_button)
    hands.click("B")
    assert [key for key, item in symbols.items() if item.face.lit] == [Key("B", "G1")]
    hands.keys("Delete", "P")
    session.undo()
    assert session.project is before and "token game" in session.messages[0]
    hands.press(bar.step_button)
    assert symbols[Key("G1")].face.token and "not reached" in bar.status.text()
    hands.click("C")
    hands.click("C", "G2")
    hands.press(bar.play_button)
    qtbot.waitUntil(lambda: symbols[Key("Top")].face.token)
    assert "reached, after 3 firings" in bar.status.text()
    hands.tab(TREE_TAB)
    assert session.lock_reason is None


def test_a_cut_set_lights_up_and_importance_goes_when_out_of_date(open_on):
    hands = open_on(project_with(*TWO_TRAINS))
    results = hands.editor.results
    hands.press(results.run_bar.run_button)
    results.tabs.setCurrentWidget(results.cut_sets)
    cell = results.cut_sets.visualRect(results.cut_sets.model().index(1, 1))
    QTest.mouseClick(results.cut_sets.viewport(), LEFT, PLAIN, cell.center())
    assert {key.id for key, item in hands.diagram.scene.symbols.items() if item.face.lit} == {
        "B",
        "C",
        "G1",
        "G2",
        "Top",
    }
    assert hands.note("A", "G2").criticality == pytest.approx(0.099 / 0.109)
    results.tabs.setCurrentIndex(0)
    hands.click("B", "G1")
    hands.enter("probability", "0.5")
    assert hands.note("A", "G2").criticality is None


def test_a_tree_from_the_assets_steers_the_plan_and_links_follow_the_form(open_on, session):
    pumps = [
        {"asset": name, "shape": 1.0, "scale_h": scale, "failure_h": 5.0} for name, scale in (("P1", 1e3), ("P2", 2e3))
    ]
    hands = open_on(project_with(assets=pumps))
    hands.press_start("Start from the assets")
    hands.keys("A", held=SHIFT)
    assert [cut.assets for cut in asset_structure(session.project).cut_sets] == [(0, 1)]
    hands.click("P2", "Top")
    hands.editor.inspector.fields["asset"].setFocus()
    hands.keys("Up")
    assert hands.note("P2", "Top").rate == pytest.approx(1e-3)
    QTest.keyClick(hands.panel.tree_bar.steers, Qt.Key.Key_Space)
    assert asset_structure(session.project) is None


def test_a_problem_leads_to_its_node_and_a_cycle_is_still_drawn(open_on, session):
    hands = open_on(project_with(gate("Top", "or", "G"), gate("G", "and", "Top, A"), event("A", 0.1)))
    problem = find_problems(session.project, Progress())[0]
    hands.tab(FUZZY_TAB)
    assert hands.panel.reveal(problem.place)
    assert hands.panel.tabs.currentIndex() == TREE_TAB and hands.diagram.chosen == Key("G", "Top")
    assert "cycle" in hands.note("G", "Top").faults[0].message


def test_the_dairy_is_calculated_exported_and_imported_again(open_on, session, tmp_path, monkeypatch):
    hands = open_on(load_example("dairy"))
    hands.tab(FUZZY_TAB)
    fuzzy = hands.panel.fuzzy
    hands.press(fuzzy.run_bar.run_button)
    assert "353.6 h" in fuzzy.summary.toPlainText()
    fuzzy.table.select_row(4)
    assert fuzzy.membership.chart.title.startswith("Repair time")
    commands = {each.text(): each for each in hands.panel.tree_bar.menu.actions()}
    for name, command in (("t.svg", "picture"), ("t.png", "picture"), ("t.xml", "Open-PSA XML")):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, name=name: (str(tmp_path / name), ""))
        commands[f"Export {command}…"].trigger()
        hands.settle()
    assert "Homogenizer" in (tmp_path / "t.svg").read_text(encoding="utf-8")
    assert QImage(str(tmp_path / "t.png")).width() > 1500
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(tmp_path / "t.xml"), ""))
    commands["Import Open-PSA XML…"].trigger()
    hands.settle()
    assert hands.diagram.tree.name == "Curd unit 2"
    assert hands.diagram.tree.nodes == trees(session.project)["Curd unit"].nodes
    commands["Delete this tree"].trigger()
    assert hands.diagram.tree.name == "Curd unit"


def test_a_common_cause_by_key_shows_in_the_mean_and_its_curve(qtbot, open_on, settle):
    events = [event(id, rate=1e-5, test_h=8760.0) for id in "AB"]
    hands = open_on(project_with(gate("Top", "and", "A, B"), *events))
    editor = hands.panel.editor
    editor.diagram.scene.select([Key("A", "Top"), Key("B", "Top")])
    editor.diagram.view.setFocus()
    qtbot.keyClick(editor.diagram.view, Qt.Key.Key_B, Qt.KeyboardModifier.ShiftModifier)
    assert editor.inspector.fields["beta"].text() == "10%"
    qtbot.mouseClick(editor.results.run_bar.run_button, Qt.MouseButton.LeftButton)
    settle()
    assert "averages 0.00631" in editor.results.summary.toPlainText() and editor.results.curve.isVisible()
