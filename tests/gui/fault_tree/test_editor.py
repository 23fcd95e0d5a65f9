"""The editor, driven by the mouse and the keyboard."""

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QPushButton

from algorithms.progress import Progress
from domain.core.project import Project
from domain.examples import load_example
from domain.problems import find_problems
from domain.system.exact import TREE_ANALYSIS
from domain.system.model import current_tree, trees
from domain.system.positions import Key
from domain.system.structure import asset_structure
from domain.system.tables import POSITIONS
from domain.workbook.files import open_project, save_project
from gui.fault_tree.panel import FUZZY_TAB, NET_TAB, TREE_TAB, SystemPanel
from tests.domain.system.trees import chain, event, gate, project_with

LEFT, CTRL, SHIFT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
PLAIN = Qt.KeyboardModifier.NoModifier
TWO_TRAINS = (
    gate("Top", "and", "G1, G2"),
    gate("G1", "or", "A, B"),
    gate("G2", "or", "A, C"),
    event("A", 0.1, description="Power"),
    event("B", 0.1),
    event("C", 0.1, description="<b>Valve</b>"),
)


class Hands:
    def __init__(self, panel, settle):
        self.panel, self.settle, self.editor = panel, settle, panel.editor
        self.diagram, self.view = panel.editor.diagram, panel.editor.diagram.view

    @property
    def logic(self):
        nodes = current_tree(self.panel.session.project).nodes.values()
        return {node.id: (node.kind, *node.inputs) for node in nodes if node.is_gate}

    def at(self, *key):
        return self.view.point_of(Key(*key))

    def handle(self, *key, out=True):
        return self.view.mapFromScene(self.diagram.scene.symbols[Key(*key)].handles()[out])

    def note(self, *key):
        self.settle()
        return self.diagram.scene.symbols[Key(*key)].face.note

    def click(self, *key, held=PLAIN):
        self.view.setFocus()
        QTest.mouseClick(self.view.viewport(), LEFT, held, self.at(*key))

    def hold(self, start, end):
        QTest.mousePress(self.view.viewport(), LEFT, PLAIN, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(self.view.viewport(), point)

    def drag(self, start, end):
        self.hold(start, end)
        self.view.grab()
        QTest.mouseRelease(self.view.viewport(), LEFT, PLAIN, end)

    def keys(self, *keys, held=PLAIN):
        for key in keys:
            QTest.keyClick(QApplication.focusWidget(), getattr(Qt.Key, f"Key_{key}"), held)

    def type(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)
        self.keys("Return")

    def enter(self, field, text):
        self.editor.inspector.fields[field].setFocus()
        self.editor.inspector.fields[field].selectAll()
        self.type(text)

    def press(self, widget):
        QTest.mouseClick(widget, LEFT)
        self.settle()

    def press_start(self, words):
        self.press(next(b for b in self.panel.start_page.findChildren(QPushButton) if b.text().startswith(words)))

    def tab(self, tab):
        QTest.mouseClick(self.panel.tabs, LEFT, PLAIN, self.panel.tabs.tabRect(tab).center())

    def tool(self, name):
        self.press(self.editor.tools.widgetForAction(self.editor.tools.named[name]))


@pytest.fixture
def open_on(session, show, settle):
    def open_on(project):
        session.load(project)
        return Hands(show(SystemPanel(session)), settle)

    return open_on


def test_build_a_tree_edit_it_as_a_net_save_reopen_and_undo_it_all(open_on, session, tmp_path):
    hands = open_on(Project())
    hands.press_start("Draw")
    hands.keys("A", "E", "E", "F2")
    hands.type("Standby pump, a new one")
    hands.click("Top")
    hands.tool("basic")
    assert hands.logic == {"Top": ("or", "G1", "E3"), "G1": ("and", "E1", "E2")}
    assert "no data" in hands.note("E3", "Top").faults[0]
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
    assert hands.note("G3", "G1").faults == ("needs 3 failed inputs, but has only 2",)
    hands.view.setFocus()
    hands.keys("Left", held=CTRL)
    assert hands.logic["G1"] == ("or", "G3", "A")
    hands.keys("L")
    hands.drag(hands.at("C", "G3"), hands.at("Top"))
    assert hands.logic["Top"] == ("and", "G1", "G2", "C")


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
    assert "cycle" in hands.note("G", "Top").faults[0]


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
