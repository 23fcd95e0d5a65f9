import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QPushButton

from domain.nets.analysis.long_run import NET_ANALYSIS
from domain.nets.making.command import make_net
from domain.nets.making.form import Form
from domain.nets.model import current_net
from gui.nets.panel import NetsPanel
from tests.domain.system.trees import project_with
from tests.gui.fault_tree.test_tree_print import printed

LEFT, SHIFT, CONTROL = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def panel(session, show):
    return show(NetsPanel(session))


def fill(qtbot, field, text):
    field.selectAll()
    qtbot.keyClicks(field, text)
    qtbot.keyClick(field, Qt.Key.Key_Tab)
    field.editingFinished.emit()


def drag(qtbot, board, start, end, keys=Qt.KeyboardModifier.NoModifier):
    qtbot.mousePress(board, LEFT, keys, start)
    qtbot.mouseMove(board, end)
    qtbot.mouseRelease(board, LEFT, keys, end)


@pytest.fixture
def drawn(qtbot, panel):
    """P1, which is marked, leads by T1 to P2, which is down."""
    qtbot.mouseClick(panel.start_page.findChildren(QPushButton)[1], LEFT)
    qtbot.keyClicks(panel.editor.board, "p+tpd")
    return panel.editor


def test_draw_a_net_by_keys_analyse_it_and_undo(qtbot, session, settle, panel, drawn):
    board = drawn.board
    qtbot.keyClicks(board, "t")
    fill(qtbot, drawn.inspector.transition.fields["mean_h"], "3")
    drag(qtbot, board, board.point_of("T2"), board.point_of("P1"), SHIFT)
    drag(qtbot, board, board.point_of("P2"), board.point_of("P1"), SHIFT)
    assert session.messages == ["An arc joins a place and a transition."]
    before = board.figure.points["T2"]
    drag(qtbot, board, board.point_of("T2"), board.point_of("T2") + QPoint(0, 90))
    assert board.figure.points["T2"][1] > before[1] + 50
    board.setFocus()
    for key in (Qt.Key.Key_A, Qt.Key.Key_C, Qt.Key.Key_V):
        qtbot.keyClick(board, key, CONTROL)
    assert len(current_net(session.project).arcs) == 8
    qtbot.keyClick(board, Qt.Key.Key_Delete)
    qtbot.keyClicks(board, "l")
    panel.findings.come_forward()
    qtbot.mouseClick(panel.findings.run_bar.run_button, LEFT)
    settle()
    assert "available 25 %" in panel.findings.summary.toPlainText()
    for _ in range(30):
        session.undo()
    assert current_net(session.project) is None and panel.start_page.isVisible()


def test_a_deadlock_is_played_up_to(qtbot, session, settle, drawn):
    bar = drawn.game_bar
    qtbot.mouseClick(bar.check_button, LEFT)
    settle()
    assert "lead there: T1" in session.messages[-1] and "The system is down" in bar.status.text()
    qtbot.mouseClick(bar.back_button, LEFT)
    assert "Clock: 0 h" in bar.status.text()
    qtbot.mouseClick(drawn.board, LEFT, pos=drawn.board.point_of("T1"))
    assert bar.game.now > 0 and "Nothing can fire" in bar.status.text()


def test_the_form_makes_a_net_and_prices_its_options(qtbot, session, settle, panel):
    wizard = panel.open_wizard()
    qtbot.mouseClick(wizard.make_button, LEFT)
    assert "give a mean life" in str(wizard.notice.problem)
    fill(qtbot, wizard.form.fields["life_h"], "1000")
    fill(qtbot, wizard.form.fields["repair_h"], "10")
    qtbot.mouseClick(wizard.make_button, LEFT)
    settle()
    assert session.runs.result(NET_ANALYSIS).summary["first_stop_h"] == pytest.approx(102_000)
    assert len(panel.findings.options.table) == 3 and panel.findings.chart.chart


def test_every_node_of_a_large_net_is_on_some_sheet(qapp, tmp_path):
    assets = [f"M{number}" for number in range(8)]
    project = make_net(project_with(assets=assets), Form(life_h=1000.0, repair_h=10.0, needed=7), assets)[0]
    text = printed(project, "net", tmp_path)
    drawing = text[text.index("Row 1, column 1") :]
    assert "Availability" in text and all(id in drawing for id in current_net(project).nodes)
