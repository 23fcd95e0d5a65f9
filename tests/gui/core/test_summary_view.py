from PySide6.QtCore import Qt

from domain.core.analysis import Result
from gui.core.summary_view import SummaryView


def test_all_but_three_warnings_are_folded(qtbot, session, show):
    view = show(SummaryView(session))
    view.show_result(Result("", findings=["Do this."], warnings=list("ABCDEF")))
    assert view.toPlainText().splitlines() == ["Do this.", "⚠ A", "⚠ B", "⚠ C", "Show 3 more warnings"]
    link = view.cursorRect(view.document().find("Show")).center()
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=link)
    assert view.toPlainText().splitlines()[1:] == [f"⚠ {letter}" for letter in "ABCDEF"]
