import re

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QWidget

from gui.printing.preview import PreviewDialog
from gui.window import panels
from gui.window.guide import Guide, anchor_of, guide_folder, pages_in_order


def opened_at(guide):
    """The page, and the headings that are in view from the top down."""
    browser = guide.browser
    block = browser.cursorForPosition(QPoint(20, 2)).block()
    last = browser.cursorForPosition(browser.viewport().rect().bottomLeft()).block().blockNumber()
    blocks = map(browser.document().findBlockByNumber, range(block.blockNumber(), last + 1))
    headings = [anchor_of(each.text()) for each in blocks if each.blockFormat().headingLevel()]
    return browser.source().fileName().removesuffix(".md"), headings


def test_f1_opens_every_panels_page_at_its_section(qtbot, window):
    for spec in panels.PANELS[:-1]:
        window.show_panel(spec)
        window.activateWindow()
        qtbot.waitUntil(lambda: QApplication.activeWindow() is window)
        qtbot.keyClick(window, Qt.Key.Key_F1)
        (page, headings), (wanted, _, section) = opened_at(window.guide), spec.guide_page.partition("#")
        assert page == wanted, spec.title
        assert section in headings if section else window.guide.browser.verticalScrollBar().value() == 0, spec.title
        window.guide.close()


def test_f1_works_in_a_dialog(qtbot, window, settle):
    window.preview("plan")
    dialog = window.findChild(PreviewDialog)
    dialog.activateWindow()
    qtbot.waitUntil(lambda: QApplication.activeWindow() is dialog)
    qtbot.keyClick(dialog, Qt.Key.Key_F1)
    page, headings = opened_at(dialog.findChild(Guide))
    assert page == "printing" and "the-preview" in headings


def test_every_word_of_every_page_is_laid_out_within_the_width(qtbot):
    qtbot.addWidget(parent := QWidget())
    guide = Guide(parent)
    for page in pages_in_order():
        guide.open_at(page)
        document = guide.browser.document()
        blocks = map(document.findBlockByNumber, range(document.blockCount()))
        shown = " ".join(block.text() for block in blocks if block.layout().lineCount())
        source = (guide_folder() / f"{page}.md").read_text(encoding="utf-8")
        written = re.sub(r"!\[.*?\]\(.*?\)|(?<=\])\(.*?\)|```\w+", "", source)
        assert set(re.findall("[a-z]{3,}", written)) - set(re.findall("[a-z]{3,}", shown)) == set(), page
        assert guide.browser.horizontalScrollBar().maximum() == 0, page


def test_pictures_grow_with_the_window(qtbot):
    qtbot.addWidget(parent := QWidget())
    guide = Guide(parent)
    guide.open_at("review-the-programme")
    document = guide.browser.document()
    picture = document.find("\ufffc").block().layout()
    before = picture.lineAt(0).naturalTextWidth()
    guide.resize(guide.width() + 300, guide.height())
    qtbot.waitUntil(lambda: picture.lineAt(0).naturalTextWidth() == before + 300)
