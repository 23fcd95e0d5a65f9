from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from gui.printing.preview import PreviewDialog
from gui.window import panels
from gui.window.guide import Guide, anchor_of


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
