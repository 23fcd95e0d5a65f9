"""What the window shows before a project is open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCommandLinkButton, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from domain.examples import EXAMPLES
from gui.core.theme import icon
from gui.core.widgets import label
from gui.files.controller import FileController

_MOST_RECENT = 5
_PURPOSE = "From your plant's logbook to a maintenance plan that you can defend."


def _link(title: str, description: str, icon_name: str, on_click: Callable[[], object]) -> QCommandLinkButton:
    link = QCommandLinkButton(title.replace("&", "&&"), description)
    link.setIcon(icon(icon_name, "accent"))
    link.setIconSize(QSize(22, 22))
    link.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    link.setFixedHeight(3 * link.fontMetrics().lineSpacing() + 28)
    link.clicked.connect(lambda: on_click())
    return link


class StartView(QWidget):
    def __init__(
        self, files: FileController, start_import: Callable[[], object], open_guide: Callable[[], object]
    ) -> None:
        super().__init__()
        self._files = files
        self.links = {
            "import": _link(
                "Import a file", "A logbook, FMEA or asset list. You can also drop it here.", "import", start_import
            ),
            "open": _link("Open a project", "A workbook that Millwright saved.", "folder-open-outline", files.open),
            "new": _link("New project", "Start with empty sheets.", "file-outline", files.new),
            "guide": _link(
                "Tutorial", "From a logbook to a printed plan in ten minutes.", "school-outline", open_guide
            ),
        }
        starts = list(self.links.values())
        for name, description in EXAMPLES.items():
            self.links[name] = _link(name.capitalize(), description, "factory", partial(files.open_example, name))
        self._recent = QVBoxLayout()
        columns = QHBoxLayout()
        columns.setSpacing(28)
        self._add_column(columns, "Start", starts)
        self._add_column(columns, "Examples", [self.links[name] for name in EXAMPLES])
        self._add_column(columns, "Recent projects", []).insertLayout(1, self._recent)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(48, 36, 48, 12)
        layout.addWidget(label("Millwright", bold=True, scale=2.4))
        layout.addWidget(label(_PURPOSE, muted=True, scale=1.2))
        layout.addSpacing(24)
        layout.addLayout(columns, 1)

    @staticmethod
    def _add_column(columns: QHBoxLayout, title: str, links: list[QCommandLinkButton]) -> QVBoxLayout:
        column = QVBoxLayout()
        column.setSpacing(2)
        for widget in (label(title, bold=True, scale=1.2), *links):
            column.addWidget(widget)
        column.addStretch(1)
        columns.addLayout(column, 1)
        return column

    def showEvent(self, event: QShowEvent) -> None:
        while (item := self._recent.takeAt(0)) and (old := item.widget()):
            old.deleteLater()
        paths = self._files.recent()[:_MOST_RECENT]
        for path in paths:
            self._recent.addWidget(_link(path.name, str(path.parent), "history", partial(self._files.open, path)))
        if not paths:
            self._recent.addWidget(label("Projects that you open or save will be listed here.", muted=True))
