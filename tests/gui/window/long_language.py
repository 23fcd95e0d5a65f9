"""A made-up language whose texts are a third longer, and bracketed so that whatever is left in English shows."""

import gettext
import re

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QDialogButtonBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMenu,
    QScrollArea,
    QTabBar,
    QTextBrowser,
    QToolBar,
    QToolButton,
)

from domain.catalog import TABLES
from domain.core.analysis import RESULTS
from domain.core.settings import DATE_FORMAT, PAPER
from domain.programme.library import library
from domain.text.languages import LANGUAGES
from resources import ROOT
from tests.gui.window.touring import shown_in

_TRANSLATED = re.compile("⟦[^⟦⟧]*⟧")
_WORD = re.compile(r"[^\W\d_]{2,}")
# Data to start from, which the user copies into the project and rewords.
_CONTENTS = ("scales.toml", "resilience_questions.csv")
_WRAPPED = Qt.TextFlag.TextWordWrap.value


class Longer(gettext.NullTranslations):
    def __init__(self):
        super().__init__()
        self.asked = set()

    def gettext(self, message):
        self.asked.add(message)
        return f"⟦{message}{'·' * (len(message) // 3)}⟧"

    def ngettext(self, singular, plural, count):
        return self.gettext(singular if count == 1 else plural)


def _sections(header):
    model, places = header.model(), range(header.count()) if header.orientation() is Qt.Orientation.Horizontal else ()
    return {at: str(model.headerData(at, header.orientation())) for at in places if not header.isSectionHidden(at)}


def texts_of(screen):
    yield screen.windowTitle()
    for each in shown_in(screen):
        yield getattr(each, "empty_text", "")
        if isinstance(each, QAbstractButton | QLabel):
            is_qts_own = isinstance(box := each.parent(), QDialogButtonBox) and box.standardButton(each).value
            yield "" if is_qts_own else each.text()
        elif isinstance(each, QLineEdit):
            yield each.placeholderText()
        elif isinstance(each, QComboBox):
            yield from map(each.itemText, range(each.count()))
        elif isinstance(each, QTabBar):
            yield from map(each.tabText, range(each.count()))
        elif isinstance(each, QHeaderView):
            yield from _sections(each).values()
        elif isinstance(each, QTextBrowser):
            yield from each.toPlainText().splitlines()


def menu_texts(screen):
    return [each.text().partition("\t")[0] for menu in screen.findChildren(QMenu) for each in menu.actions()]


def words_of(project):
    """The user's own words, which no language changes."""
    tables = (project[spec] for spec in TABLES.values() if spec is not RESULTS)
    cells = {cell for table in tables for column in table.columns if not column.choices for cell in table[column.name]}
    texts = [text for text in (*cells, *project.settings.values()) if isinstance(text, str) and "⟦" not in text]
    texts += [line for name in _CONTENTS for path in ROOT.glob(name) for line in path.read_text("utf-8").splitlines()]
    texts += [each.name for each in library().values()]
    texts += [
        *LANGUAGES.values(),
        *DATE_FORMAT.choices,
        *PAPER.choices,
        "Millwright",
        "utf",
        "gb",
        "cp",
        "mac_roman",
        "shift_jis",
    ]
    return {piece for text in texts for piece in _pieces(text)}


def _pieces(text):
    """Symbols such as AND, MTBF and EUR have no small letters, and are left out."""
    pieces = re.split(r"[;:·,()]", text)
    return {" ".join(_WORD.findall(piece)).casefold() for piece in pieces if re.search("[a-z]{2}", piece)}


def in_english(texts, users_words):
    found = set()
    for text in set(texts):
        rest, count = text, 1
        while count:
            rest, count = _TRANSLATED.subn(";", rest)
        if _pieces(rest) - users_words:
            found.add(text)
    return found


def clipped(screen):
    return {text for each in shown_in(screen) for text in _cut_off(each)}


def _cut_off(widget):
    if isinstance(widget, QAbstractButton | QLabel) and "⟦" in widget.text() and not _fits(widget):
        yield widget.text()
    elif isinstance(widget, QHeaderView):
        for at, text in _sections(widget).items():
            room, wraps = widget.sectionSize(at), _WRAPPED & widget.defaultAlignment().value
            box = widget.fontMetrics().boundingRect(0, 0, room, 0, wraps, text)
            if box.width() > room or box.height() > widget.height():
                yield text
    elif isinstance(widget, QToolBar):
        tools = {each: widget.widgetForAction(each) for each in widget.actions() if each.isVisible()}
        yield from (each.text() or type(tool).__name__ for each, tool in tools.items() if not tool.isVisible())
    elif isinstance(widget, QTabBar):
        yield from (widget.tabText(at) for at in range(widget.count()) if widget.tabRect(at).right() > widget.width())
    elif isinstance(widget, QScrollArea) and widget.horizontalScrollBar().isVisible():
        yield f"{type(widget.widget()).__name__} scrolls sideways"


def _fits(widget):
    if isinstance(widget, QLabel) and widget.wordWrap():
        return widget.heightForWidth(widget.width()) <= widget.height() + 1
    if isinstance(widget, QToolButton) and widget.toolButtonStyle() is Qt.ToolButtonStyle.ToolButtonIconOnly:
        return widget.icon().isNull()  # an icon must not stand for its words
    return widget.fontMetrics().size(Qt.TextFlag.TextShowMnemonic.value, widget.text()).width() <= widget.width() + 1
