"""The import wizard, by clicks and keys in the main window."""

import threading

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QLabel

from domain.core.project import Project
from domain.fmea.worksheet import FMEA
from domain.importing.choices import Choices
from domain.importing.fields import TARGETS
from domain.importing.importer import import_file
from domain.plant.logbook import LOGBOOK
from gui.importing.dialog import ImportDialog
from gui.importing.result_page import ResultPage

LEFT = Qt.MouseButton.LeftButton
HEADER = "Machine;Date;Order type;Wait;Fault\n"
STOPS = HEADER + "Press 5;03/04/2024;K1;6;Hose\nPress 05;03/05/2024;K2;12;Valve\nPress 05;03/05/2024;K2;12;Valve\n"


@pytest.fixture
def wizard(qtbot, window, settle):
    def opened():
        qtbot.waitUntil(lambda: any(dialog.isVisible() for dialog in window.findChildren(ImportDialog)))
        settle()
        return next(dialog for dialog in window.findChildren(ImportDialog) if dialog.isVisible())

    return opened


@pytest.fixture
def drop(window, wizard, tmp_path):
    def drop(source):
        path = tmp_path / "stops.csv" if isinstance(source, str) else source
        if isinstance(source, str):
            path.write_text(source)
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path))])
        rest = (Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(window, QDragEnterEvent(QPointF(600, 300), *rest))
        QApplication.sendEvent(window, QDropEvent(QPointF(600, 300), *rest))
        return wizard()

    return drop


@pytest.fixture
def click(qtbot, settle):
    def click(widget):
        assert widget.isVisible() and widget.isEnabled()
        qtbot.mouseClick(widget, LEFT, pos=QPoint(8, widget.height() // 2))
        settle()

    return click


@pytest.fixture
def pick(qtbot, settle):
    def pick(box, text):
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
        qtbot.keyClick(box.view(), Qt.Key.Key_Return)
        settle()
        assert box.currentText() == text

    return pick


@pytest.fixture
def answer(qtbot, pick):
    def answer(dialog, page, subject, text):
        bar = dialog.tabs.tabBar()
        qtbot.mouseClick(bar, LEFT, pos=bar.tabRect(dialog.tabs.indexOf(page)).center())
        assert page.isVisible()
        pick(page.boxes[subject], text)

    return answer


def notice(dialog):
    return " ".join(label.text() for label in dialog.notice.findChildren(QLabel)) if dialog.notice.isVisible() else ""


def test_every_decision_can_be_changed_and_next_month_is_one_click(session, drop, answer, click):
    dialog = drop(STOPS)
    tabs = dialog.tabs
    assert "03/04/2024 is ambiguous" in notice(dialog) and tabs.currentWidget() is tabs.formats
    answer(dialog, tabs.formats, "Date: date order", "month, day, year")
    answer(dialog, tabs.columns, "Wait", "Duration")
    answer(dialog, tabs.formats, "Wait: duration unit", "minutes")
    answer(dialog, tabs.codes, "K1", "Failure")
    answer(dialog, tabs.codes, "K2", "Inspection")
    answer(dialog, tabs.names, "“Press 05”, “Press 5”", "One asset, “Press 5”")
    click(dialog.rows_bar.drop_duplicates)
    assert notice(dialog) == "" and not len(session.project[LOGBOOK])
    assert dialog.preview.table["duration_h"] == (0.1, 0.2)
    click(dialog.import_button)
    dialog = drop(STOPS + "Press 05;04/01/2024;K2;30;Guard\n")
    assert "imported before" in notice(dialog) and "2 already there" in dialog.summary.text()
    click(dialog.import_button)
    table = session.project[LOGBOOK]
    assert [f"{start:%m-%d}" for start in table["start"]] == ["03-04", "03-05", "04-01"]
    assert (set(table["asset"]), table["duration_h"][2]) == ({"Press 5"}, 0.5)
    assert table["kind"] == ("failure", "inspect", "inspect")
    session.undo()
    assert len(session.project[LOGBOOK]) == 2


def test_detect_afresh_drops_the_choices(drop, answer, click):
    dialog = drop(STOPS)
    answer(dialog, dialog.tabs.columns, "Fault", "Leave out")
    assert dialog.preview.table["text"] == (None,) * 3
    click(dialog.afresh_button)
    assert dialog.preview.table["text"] == ("Hose", "Valve", "Valve")


def test_paste(qtbot, session, window, wizard, click):
    QApplication.clipboard().setText('Item\tFailure mode\tS\tO\tD\r\nSeal\t"Leaks\nbadly"\t7\t4\t3\r\n')
    qtbot.keyClick(window, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier)
    click(wizard().import_button)
    assert (session.project[FMEA]["mode"], session.project[FMEA]["rpn"]) == (("Leaks\nbadly",), (84,))


def test_an_empty_clipboard_says_what_to_do(session, window):
    QApplication.clipboard().clear()
    window.paste_import()
    assert "holds no table" in session.messages[-1]


def test_a_reported_cell_leads_to_its_source(qtbot, drop):
    dialog = drop("Log\n\nMachine,Date\nSaw,2024-01-15\nSaw,01/01/10099\n")
    report = dialog.tabs.report
    dialog.tabs.setCurrentWidget(report)
    qtbot.mouseClick(report.viewport(), LEFT, pos=report.visualRect(report.model().index(0, 0)).center())
    assert dialog.source.currentIndex().data() == "01/01/10099"
    assert "unreadable cell: 1" in dialog.particulars.text()


def test_the_kind_and_the_header_row_can_be_changed(qtbot, drop, pick, settle):
    dialog = drop("Asset,Date,Repair cost\nSaw,2024-01-15,-5\nFan,2024-01-16,5\n")
    pick(dialog.table_bar.kind, "Assets")
    assert "cell C2" in notice(dialog) and not dialog.import_button.isEnabled()
    pick(dialog.table_bar.kind, "Logbook")
    qtbot.keyClick(dialog.table_bar.header_row, Qt.Key.Key_Up)
    settle()
    assert list(dialog.tabs.columns.boxes) == ["Saw", "2024-01-15", "-5"]


def test_a_file_that_is_no_table_changes_nothing(session, drop, click):
    before, dialog = session.project, drop("%PDF-1.7")
    assert "is a PDF" in notice(dialog) and not dialog.import_button.isEnabled()
    click(dialog.cancel_button)
    assert session.project is before


def test_cancel_stops_a_long_read_on_its_own_thread(qtbot, session, window, settle):
    threads = []

    def endless(progress, *_):
        threads.append(threading.current_thread())
        while True:
            progress.check()
            progress.report(0.5, "Reading the rows")
            threading.Event().wait(0.01)

    dialog = ImportDialog(session, window, "huge.xlsx", endless, None)
    dialog.open()
    qtbot.waitUntil(lambda: dialog.summary.text() == "Reading the rows…")
    assert dialog.progress.isVisible() and threads != [threading.main_thread()]
    qtbot.mouseClick(dialog.cancel_button, LEFT)
    settle()
    assert not len(session.project[LOGBOOK])


@pytest.mark.parametrize(("folder", "kind"), [("logbooks", "logbook"), ("fmea", "fmea"), ("life", "life")])
def test_public_files_give_what_the_command_line_gives(session, shared, drop, click, folder, kind):
    for path in sorted((shared / "inputs" / folder).iterdir()):
        session.load(Project())
        click(drop(path).import_button)
        spec = TARGETS[kind].spec
        assert session.project[spec] == import_file(Project(), path, Choices(kind)).project[spec], path.name


def test_a_grid_of_downtime(drop, window, qtbot):
    dialog = drop("Date,Saw 1 (h),Saw 2 (h)\n2024-01-13,3,\n2024-01-14,,2\n")
    qtbot.mouseClick(dialog.import_button, LEFT)
    assert list(window.session.project[LOGBOOK]["asset"]) == ["Saw 1", "Saw 2"]


def test_an_import_ends_on_its_account_and_leads_on(window, drop, click):
    rows = "A,2024-01-15,CM,Leak,Closed\nA,2024-02-15,PM,Grease,Closed\nA,2024-09-15,PM,Grease,Released\n"
    click(drop(f"Asset,Date,Work type,Description,Status\n{rows}").import_button)
    page = window.findChild(ResultPage)
    said = [text.text() for text in page.findChildren(QLabel)]
    assert said[1:7] == ["1", "Failures", "1", "Preventive jobs", "1", "Open orders"]
    assert "Why the failures are fewer than the 3 rows" in said
    click(page.next_button)
    assert window.workspace.current_panel().title == "Parts"


def test_a_dropped_pm_list_asks_about_its_letters(window, drop, click, answer):
    dialog = drop("Equipo;Actividad;Frecuencia\nTorno;Limpiar la bancada;S\nPrensa;Cambio de filtro;T\n")
    assert dialog.table_bar.kind.currentText() == "PM list"
    answer(dialog, dialog.tabs.formats, "S: interval code", "every 6 months")
    click(dialog.import_button)
    assert window.session.project[TARGETS["programme"].spec]["interval_h"] == (4380, 2190)
