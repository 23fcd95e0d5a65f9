"""A user at the main window. Set MILLWRIGHT_PICTURES to a folder to keep a picture of each step."""

import os
from pathlib import Path

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QTabBar

from gui.printing.preview import PreviewDialog
from gui.window.panels import STEPS
from tests.gui.conftest import session, settle, show, window  # noqa: F401


class User:
    def __init__(self, qtbot, main, wait, monkeypatch, name):
        self.qtbot, self.window, self.settle, self._monkeypatch = qtbot, main, wait, monkeypatch
        self._name, self._pictures = name, 0

    def click(self, widget, point=None):
        assert widget.isVisible() and widget.isEnabled()
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, pos=point or widget.rect().center())
        self.settle()

    def press(self, text, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        self.click(next(each for each in buttons if each.isVisible() and each.text() == text))

    def keys(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        # With no window manager, nothing hands the focus back when a dialog closes.
        with self.qtbot.waitActive(self.window):
            self.window.activateWindow()
        self.qtbot.keyClick(self.window, key, modifier)
        self.settle()

    def click_cell(self, view, line, position=0):
        index = view.model().index(line, position)
        view.scrollTo(index)
        self.click(view.viewport(), view.visualRect(index).center())

    def go_to(self, step, *tabs):
        """By the sidebar, and then by the tabs with these titles."""
        sidebar = self.window.sidebar
        self.click_cell(sidebar.steps, sidebar.steps.row(sidebar.items[next(s for s in STEPS if s.title == step)]))
        for title in tabs:
            bars = [bar for bar in self.window.findChildren(QTabBar) if bar.isVisible()]
            bar, index = next((bar, n) for bar in bars for n in range(bar.count()) if bar.tabText(n) == title)
            self.click(bar, bar.tabRect(index).center())
        return self.window.workspace.panel(self.window.workspace.current_panel())

    def dialog(self, kind):
        self.settle()
        return next(each for each in self.window.findChildren(kind) if each.isVisible())

    def will_choose(self, path):
        """Answer the system's next file dialogs."""
        for question in ("getOpenFileName", "getSaveFileName"):
            self._monkeypatch.setattr(QFileDialog, question, lambda *_, **__: (str(path), ""))

    def print_to(self, path):
        """Ctrl+P, and save as a PDF. Returns the text of its pages."""
        self.keys(Qt.Key.Key_P, Qt.KeyboardModifier.ControlModifier)
        preview = self.dialog(PreviewDialog)
        self.look("preview", preview)
        self.will_choose(path)
        self.click(preview.save_button)
        self.qtbot.waitUntil(preview.cancel_button.isHidden, timeout=120_000)
        self.press("Close", preview)
        return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]

    def look(self, what, widget=None):
        if folder := os.environ.get("MILLWRIGHT_PICTURES"):
            self._pictures += 1
            QApplication.processEvents()
            (widget or self.window).grab().save(str(Path(folder) / f"{self._name}-{self._pictures:02}-{what}.png"))


@pytest.fixture
def user(qtbot, window, settle, monkeypatch, request):  # noqa: F811
    return User(qtbot, window, settle, monkeypatch, request.path.stem.removeprefix("test_"))
