"""The manual, offline."""

import re
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer, QUrl
from PySide6.QtGui import (
    QImage,
    QKeySequence,
    QResizeEvent,
    QShortcut,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QWidget

from domain.text.translation import tr
from gui.core.widgets import named
from resources import ROOT

_FIRST_PAGE = "guide"
_IMAGE = QTextDocument.ResourceType.ImageResource
_NARROWEST_PICTURE = 300
_BESIDE_A_PICTURE = 100  # the margins, a step's indent and the scroll bar


def guide_folder() -> Path:
    """An installed program carries the manual among its resources; a checkout has it in docs."""
    installed = ROOT / "guide"
    return installed if installed.is_dir() else ROOT.parent / "docs"


def pages_in_order() -> list[str]:
    """As the first page links to them, which puts the jobs before the methods. Any others follow."""
    pages = sorted(path.stem for path in guide_folder().glob("*.md"))
    linked = re.findall(r"\]\(([\w-]+)\.md", (guide_folder() / f"{_FIRST_PAGE}.md").read_text(encoding="utf-8"))
    return [page for page in dict.fromkeys((_FIRST_PAGE, *linked, *pages)) if page in pages]


def anchor_of(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def offer_guide(dialog: QDialog, place: str) -> None:
    """F1 for a dialog, which keeps the window's own keys from working."""
    key = QShortcut(QKeySequence("F1"), dialog)
    key.activated.connect(lambda: (dialog.findChild(Guide) or Guide(dialog)).open_at(place))


class _Browser(QTextBrowser):
    """Its pictures are as wide as the page, so that a larger window makes them easier to read."""

    def __init__(self) -> None:
        super().__init__()
        self._pictures: set[QUrl] = set()
        self._resized = QTimer(self, singleShot=True, interval=100)
        self._resized.timeout.connect(self._refit_pictures)

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind == _IMAGE.value:
            self._pictures.add(QUrl(name))
            return self._fitted(QUrl(name))
        return super().loadResource(kind, name)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._resized.start()

    def typeset(self) -> None:
        """Qt's Markdown leaves no room around headings, tables and code."""
        document = self.document()
        editing = QTextCursor(document)
        editing.beginEditBlock()
        for block in _blocks(document):
            look = block.blockFormat()
            if look.headingLevel() > 1:
                look.setTopMargin(20)
            elif look.hasProperty(QTextFormat.Property.BlockCodeLanguage):
                look.setLeftMargin(20)
                look.setNonBreakableLines(False)
            else:
                continue
            QTextCursor(block).setBlockFormat(look)
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                frame = table.format()
                frame.setCellPadding(4)
                frame.setTopMargin(6)
                frame.setBottomMargin(10)
                table.setFormat(frame)
        editing.endEditBlock()
        self._lay_out()

    def _fitted(self, name: QUrl) -> QImage:
        file = name.toLocalFile() or name.path()  # on Windows, a file URL's path has a slash before the drive
        picture, ratio = QImage(str(guide_folder() / file)), self.devicePixelRatioF()
        width = min(max(self.width() - _BESIDE_A_PICTURE, _NARROWEST_PICTURE), picture.width())
        picture = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture

    def _refit_pictures(self) -> None:
        for name in self._pictures:
            self.document().addResource(_IMAGE.value, name, self._fitted(name))
        self._lay_out()

    def _lay_out(self) -> None:
        """From the top: after a change of format, Qt's own update leaves out paragraphs far down a long page."""
        self.document().markContentsDirty(0, self.document().characterCount())


def _blocks(document: QTextDocument) -> list[QTextBlock]:
    return [document.findBlockByNumber(number) for number in range(document.blockCount())]


class Guide(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Millwright guide"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._pages = pages_in_order()
        self.contents, self.browser = named(QListWidget(), tr("Pages")), named(_Browser(), tr("Guide"))
        self.contents.addItems([self._title(page) for page in self._pages])
        self.contents.setFixedWidth(220)
        self.contents.setWordWrap(True)
        self.browser.setOpenExternalLinks(True)
        self.browser.document().setDocumentMargin(16)
        layout = QHBoxLayout(self)
        layout.addWidget(self.contents)
        layout.addWidget(self.browser, 1)
        self.contents.currentRowChanged.connect(self._turn_to)
        self.browser.sourceChanged.connect(self._follow_source)
        self.resize(1060, 640)

    def open_at(self, place: str) -> None:
        """A page, and after a "#" its section."""
        page, _, section = place.partition("#")
        self.show()
        self.raise_()
        self.contents.setCurrentRow(self._pages.index(page))
        self._scroll_to(section)

    def _scroll_to(self, section: str) -> None:
        """Qt makes no anchors of Markdown's headings."""
        document = self.browser.document()
        blocks = _blocks(document)
        heading = next((b for b in blocks if b.blockFormat().headingLevel() and anchor_of(b.text()) == section), None)
        document.size()  # which finishes the layout, so that the bar has its range
        top = document.documentLayout().blockBoundingRect(heading).top() if heading else 0
        self.browser.verticalScrollBar().setValue(round(top))

    @staticmethod
    def _title(page: str) -> str:
        with (guide_folder() / f"{page}.md").open(encoding="utf-8") as file:
            return file.readline().strip("# \n")

    def _turn_to(self, row: int) -> None:
        if Path(self.browser.source().path()).stem != self._pages[row]:
            self.browser.setSource(QUrl.fromLocalFile(str(guide_folder() / f"{self._pages[row]}.md")))

    def _follow_source(self, source: QUrl) -> None:
        self.browser.typeset()
        if (page := Path(source.path()).stem) in self._pages:
            self.contents.setCurrentRow(self._pages.index(page))
        if source.hasFragment():
            self._scroll_to(source.fragment())
