from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QLineEdit, QToolButton

from domain.examples import EXAMPLES, load_example
from domain.fmea.worksheet import FMEA, Cause
from gui.window.main_window import MainWindow
from gui.window.panels import PANELS

TITLE_BAR = 31  # on Windows


def test_the_first_window_fits_the_screen_with_its_title_bar(qtbot, session):
    window = MainWindow(session)
    qtbot.addWidget(window)
    room = window.screen().availableSize()
    assert window.width() < room.width() and window.height() + TITLE_BAR <= room.height()
    assert window.minimumSizeHint().height() + TITLE_BAR <= 768 - 48  # less the task bar


def test_the_papers_examples_are_under_help(window, session):
    examples = window.menus.submenus["Examples from papers"]
    assert examples.menuAction() in window.menus.submenus["Help"].actions()
    assert len(examples.actions()) == len(EXAMPLES) - 1
    examples.actions()[0].trigger()
    assert len(session.project[FMEA]) > 0


def test_the_tools_have_words_that_stay_short(window, session):
    session.edit("A long name of an edit", lambda project: project.with_tables(FMEA.holding([Cause(id="FM1")])))
    tools = [each for each in window.sidebar.findChildren(QToolButton) if each.isVisible()]
    assert [each.text() for each in tools] == ["Import", "Open", "Save", "Print", "Undo", "Redo"]
    assert {each.toolButtonStyle() for each in tools} == {Qt.ToolButtonStyle.ToolButtonTextBesideIcon}


def test_f1_on_the_start_view_opens_the_list_of_jobs(qtbot, window):
    qtbot.keyClick(window, Qt.Key.Key_F1)
    assert [window.guide.contents.item(row).text() for row in (0, 1)] == ["The manual", "Your first plan"]
    assert window.guide.contents.currentRow() == 0


def test_an_edit_made_while_the_demo_is_planned_is_kept(window, session, settle):
    window.open_demo()
    session.edit("Clear the FMEA", lambda project: project.with_tables(FMEA.holding([])))
    settle()
    assert len(session.project[FMEA]) == 0 and window.isWindowModified()


def test_no_filter_outlives_its_project(window, session, settle):
    session.load(load_example("cathodic"))
    for spec in PANELS:
        window.workspace.panel(spec)
    filters = [each for each in window.findChildren(QLineEdit) if each.placeholderText().startswith(("Filter", "Find"))]
    for field in filters:
        field.setText("pump")
    names = {"Count failures over", "Fit by", "Lines to show", "Assets to show", "Show", "Owner"}
    boxes = [each for each in window.findChildren(QComboBox) if each.accessibleName() in names]
    for box in boxes:
        box.setCurrentIndex(box.count() - 1)
    session.load(load_example("plastics"))
    settle()
    assert len(filters) > 20 and len(boxes) >= len(names)
    assert [box.accessibleName() for box in boxes if box.currentIndex() > 0] == []
    assert [f"{each.placeholderText()} in {type(each.parent()).__name__}" for each in filters if each.text()] == []
