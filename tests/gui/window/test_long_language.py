"""The window in a made-up language whose words are a third longer, and marked so that any left in English show."""

import gettext

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QLabel, QLineEdit, QMenu, QTabBar, QTabWidget, QToolButton

from domain.examples import load_example
from domain.text.languages import Language
from domain.text.translation import speaking
from gui.window.main_window import MainWindow
from gui.window.panels import PANELS

MARK = "·"


class Longer(gettext.NullTranslations):
    def gettext(self, message):
        return message + MARK * (1 + len(message) // 3)

    def ngettext(self, singular, plural, count):
        return self.gettext(singular if count == 1 else plural)


def in_view(window, kind):
    return [each for each in window.findChildren(kind) if each.isVisible()]


def left_out(window):
    texts = [each.text() for each in in_view(window, QAbstractButton)]
    texts += [bar.tabText(tab) for bar in in_view(window, QTabBar) for tab in range(bar.count())]
    # Scores such as VL, and a gate's AND, are symbols.
    return {text for text in texts if MARK not in text and any(map(str.islower, text))}


def shows_words(button):
    return not isinstance(button, QToolButton) or button.toolButtonStyle() != Qt.ToolButtonStyle.ToolButtonIconOnly


def clipped(window):
    buttons = [each for each in in_view(window, QAbstractButton) if MARK in each.text() and shows_words(each)]
    labels = [each for each in in_view(window, QLabel) if MARK in each.text() and not each.wordWrap()]
    return {
        each.text()
        for each in (*buttons, *labels)
        if each.fontMetrics().horizontalAdvance(each.text().replace("&", "")) > each.width() + 1
    }


def each_screen(window, settle):
    for spec in PANELS[:-1]:
        panel = window.show_panel(spec)
        bars = [tabs.tabBar() for tabs in panel.findChildren(QTabWidget)][:1] or panel.findChildren(QTabBar)[:1]
        for bar, tab in [(each, tab) for each in bars for tab in range(each.count())] or [(None, 0)]:
            if bar:
                bar.setCurrentIndex(tab)
            settle()
            yield


def test_nothing_is_left_out_or_clipped(session, show, settle):
    with speaking(Language(catalogue=Longer())):
        window = show(MainWindow(session), 1366, 768)
        menus = [each.text() for menu in window.findChildren(QMenu) for each in menu.actions()]
        english, cut = left_out(window) | {text for text in menus if text and MARK not in text}, clipped(window)
        session.load(load_example("dairy"))
        for _ in each_screen(window, settle):
            english, cut = english | left_out(window), cut | clipped(window)
    assert not english and not cut, f"Left in English: {sorted(english)}. Clipped: {sorted(cut)}"
    assert window.size().toTuple() == (1366, 768)


def test_no_filter_outlives_its_project(window, session, settle):
    session.load(load_example("cathodic"))
    for spec in PANELS:
        window.workspace.panel(spec)
    filters = [each for each in window.findChildren(QLineEdit) if each.placeholderText().startswith(("Filter", "Find"))]
    for field in filters:
        field.setText("pump")
    session.load(load_example("plastics"))
    settle()
    assert len(filters) > 20
    assert [f"{each.placeholderText()} in {type(each.parent()).__name__}" for each in filters if each.text()] == []
