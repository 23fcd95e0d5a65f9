"""What the window shows before a project is open."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QShowEvent
from PySide6.QtWidgets import QCommandLinkButton, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from domain.text.translation import tr
from gui.core.theme import colours, icon
from gui.core.widgets import button, label

if TYPE_CHECKING:
    from gui.window.main_window import MainWindow

_MOST_RECENT = 4


def _link(title: str, description: str, icon_name: str, on_click: Callable[[], object]) -> QCommandLinkButton:
    link = QCommandLinkButton(title.replace("&", "&&"), description)
    link.setIcon(icon(icon_name, "accent"))
    link.setIconSize(QSize(22, 22))
    link.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    link.setFixedHeight(2 * link.fontMetrics().lineSpacing() + 30)
    link.clicked.connect(lambda: on_click())
    return link


class DropZone(QWidget):
    """Only shows where to drop: the window takes a file anywhere."""

    def __init__(self, choose_file: Callable[[], object]) -> None:
        super().__init__()
        self.choose_button = button(tr("Choose a file…"), choose_file, "import")
        self.choose_button.setMinimumSize(200, 36)
        hint = tr("An Excel or CSV list of jobs, as your system exports it. Your file is only read, never changed.")
        layout = QVBoxLayout(self)
        layout.setSpacing(12)
        layout.addStretch(1)
        for line in (label(tr("Drop your logbook here"), bold=True, scale=2), label(hint, muted=True, scale=1.1)):
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addWidget(line)
        layout.addWidget(self.choose_button, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(1)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(colours().accent), 2, Qt.PenStyle.DashLine))
            painter.setBrush(self.palette().base())
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 12, 12)


class StartView(QWidget):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__()
        self._files, self.drop_zone = window.files, DropZone(window.start_import)
        self.links = {
            "demo": _link(
                tr("Try the demo"), tr("An invented board mill, with its year planned."), "factory", window.open_demo
            ),
            "guide": _link(
                tr("Your first plan"),
                tr("The steps from a logbook to a printed plan."),
                "school-outline",
                partial(window.open_guide, "first-plan"),
            ),
            "open": _link(
                tr("Open a project"), tr("A workbook that Millwright saved."), "folder-open-outline", window.files.open
            ),
            "new": _link(tr("New project"), tr("Start with empty sheets."), "file-outline", window.files.new),
        }
        self._recent, others, columns = QVBoxLayout(), QVBoxLayout(), QHBoxLayout()
        for link in self.links.values():
            others.addWidget(link)
        columns.setSpacing(28)
        for title, links in ((tr("Recent projects"), self._recent), (tr("Other ways to start"), others)):
            column = QVBoxLayout()
            column.setSpacing(2)
            column.addWidget(label(title, bold=True, scale=1.2))
            column.addLayout(links)
            column.addStretch(1)
            columns.addLayout(column, 1)
        purpose = tr("From your plant's logbook to a maintenance plan that you can defend.")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(96, 24, 96, 12)
        layout.addWidget(label("Millwright", bold=True, scale=2.4))
        layout.addWidget(label(purpose, muted=True, scale=1.2))
        layout.addSpacing(12)
        layout.addWidget(self.drop_zone, 1)
        layout.addSpacing(16)
        layout.addLayout(columns)

    def showEvent(self, event: QShowEvent) -> None:
        while (item := self._recent.takeAt(0)) and (old := item.widget()):
            old.deleteLater()
        paths = self._files.recent()[:_MOST_RECENT]
        for path in paths:
            self._recent.addWidget(_link(path.name, str(path.parent), "history", partial(self._files.open, path)))
        if not paths:
            self._recent.addWidget(label(tr("Projects that you open or save will be listed here."), muted=True))
