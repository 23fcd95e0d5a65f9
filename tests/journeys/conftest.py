"""A user at the main window. The manual's pictures are what it sees: see scripts/make_pictures.py."""

import csv
import os
from datetime import date
from pathlib import Path

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit, QTabBar, QToolButton

from algorithms.progress import Progress
from domain.examples import load_example, with_plan
from domain.plant.logbook import LOGBOOK
from domain.schedule.settings import SIMULATIONS
from gui.printing.preview import PreviewDialog
from gui.window.panels import STEPS
from resources import ROOT
from tests.gui.conftest import session, settle, show, window  # noqa: F401

LEFT, CONTROL, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.NoModifier
SITE_HEADERS = {
    "order": "Work order",
    "asset": "Equipment",
    "start": "Date",
    "type_code": "Type",
    "text": "Description",
    "duration_h": "Downtime (h)",
    "cost": "Cost (EUR)",
    "trade": "Trade",
    "labour_h": "Labour hours",
    "status": "Status",
}


class User:
    def __init__(self, qtbot, main, wait, monkeypatch):
        self.qtbot, self.window, self.settle, self._monkeypatch = qtbot, main, wait, monkeypatch

    def click(self, widget, point=None, held=PLAIN):
        assert widget.isVisible() and widget.isEnabled()
        self.qtbot.mouseClick(widget, LEFT, held, point or widget.rect().center())
        self.settle()

    def press(self, text, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        self.click(next(each for each in buttons if each.isVisible() and each.text().replace("&", "") == text))

    def pick(self, button_text, entry):
        """From a button's menu, which is opened without its own event loop."""
        buttons = self.window.findChildren(QToolButton)
        menu = next(each for each in buttons if each.isVisible() and each.text() == button_text and each.menu()).menu()
        menu.popup(self.window.pos())
        self.click(menu, menu.actionGeometry(next(each for each in menu.actions() if each.text() == entry)).center())

    def come_back(self):
        """With no window manager, nothing hands the focus back when a dialog closes."""
        with self.qtbot.waitActive(self.window):
            self.window.activateWindow()

    def keys(self, key, modifier=PLAIN):
        self.come_back()
        self.qtbot.keyClick(QApplication.focusWidget() or self.window, key, modifier)
        self.settle()

    def write(self, text):
        """To whatever has the focus. Tabs and line ends are the keys Tab and Enter."""
        for character in text:
            if key := {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}.get(character):
                self.qtbot.keyClick(QApplication.focusWidget(), key)
                self.settle()
            else:
                self.qtbot.keyClicks(QApplication.focusWidget(), character)
        self.settle()

    def fill(self, field, text):
        with self.qtbot.waitActive(field.window()):
            field.window().activateWindow()
        self.click(field)
        self.qtbot.keyClick(field, "a", CONTROL)
        self.write(text)

    def enter(self, label, text):
        """In the field with this label."""
        fields = self.window.findChildren(QLineEdit)
        self.fill(next(each for each in fields if each.isVisible() and each.accessibleName() == label), text)

    def type_in(self, view, line, **cells):
        for column, text in cells.items():
            self.click_cell(view, line, column)
            self.write(f"{text}\n")

    def click_cell(self, view, line, column=0):
        """The column is a position, or a name."""
        self.come_back()
        index = view.model().index(line, column if isinstance(column, int) else view.table_model.position_of(column))
        view.scrollTo(index)
        self.click(view.viewport(), view.visualRect(index).center())

    def drag(self, widget, start, end):
        self.qtbot.mousePress(widget, LEFT, pos=start)
        self.qtbot.mouseMove(widget, end)
        self.qtbot.mouseRelease(widget, LEFT, pos=end)
        self.settle()

    def go_to(self, step, *tabs):
        """By the sidebar, and then by the tabs with these titles."""
        sidebar = self.window.sidebar
        self.click_cell(sidebar.steps, sidebar.steps.row(sidebar.items[next(s for s in STEPS if s.title == step)]))
        for title in tabs:
            self.open_tab(title)
        return self.window.workspace.panel(self.window.workspace.current_panel())

    def open_tab(self, title):
        bars = [bar for bar in self.window.findChildren(QTabBar) if bar.isVisible()]
        bar, index = next((bar, n) for bar in bars for n in range(bar.count()) if bar.tabText(n) == title)
        self.click(bar, bar.tabRect(index).center())

    def find(self, kind):
        """The dialog or other widget of this kind that is in view."""
        self.settle()
        return next(each for each in self.window.findChildren(kind) if each.isVisible())

    def drop(self, path):
        dropped = QMimeData()
        dropped.setUrls([QUrl.fromLocalFile(path)])
        self.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, dropped, LEFT, PLAIN))
        self.settle()

    def will_choose(self, path):
        """Answer the system's next file dialogs."""
        for question in ("getOpenFileName", "getSaveFileName"):
            self._monkeypatch.setattr(QFileDialog, question, lambda *_, **__: (str(path), ""))

    def print_to(self, path):
        self.keys(Qt.Key.Key_P, CONTROL)
        return self.save_pdf(path)

    def save_pdf(self, path, picture=None):
        """From the open preview. Returns the text of its pages."""
        preview = self.find(PreviewDialog)
        self.qtbot.waitUntil(preview.cancel_button.isHidden, timeout=120_000)
        if picture:
            self.look(picture, preview)
        self.will_choose(path)
        self.click(preview.save_button)
        self.qtbot.waitUntil(preview.cancel_button.isHidden, timeout=120_000)
        self.press("Close", preview)
        return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]

    def look(self, picture, widget=None):
        if folder := os.environ.get("MILLWRIGHT_PICTURES"):
            self.qtbot.wait(400)  # for the charts, which are drawn after their lists
            self.settle()
            (widget or self.window).grab().save(str(Path(folder) / f"{picture}.png"))


@pytest.fixture
def user(qtbot, window, settle, monkeypatch):  # noqa: F811
    return User(qtbot, window, settle, monkeypatch)


@pytest.fixture
def export(tmp_path):
    """Call it for the demo's logbook as a maintenance system would export it, with no parts, modes or task ids."""

    def export(name, since="2021", before="2027"):
        with (ROOT / "examples" / "demo" / "logbook.csv").open(encoding="utf-8", newline="") as file:
            rows = [
                [row[column] for column in SITE_HEADERS]
                for row in csv.DictReader(file)
                if since <= row["start"] < before
            ]
        with (tmp_path / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([SITE_HEADERS.values(), *rows])
        return tmp_path / name

    return export


@pytest.fixture(scope="session")
def mill_in_october():
    """The demo as it stood when October 2026 had been closed, and planned from November."""
    project = load_example("demo").with_setting(SIMULATIONS, 0)
    so_far = [event for event in project[LOGBOOK].records if event.start.date() < date(2026, 11, 1)]
    return with_plan(project.with_tables(LOGBOOK.holding(so_far)), Progress())
