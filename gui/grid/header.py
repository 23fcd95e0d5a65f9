"""A column header that wraps onto two lines, so that a long name does not widen a column of short numbers."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHeaderView, QWidget


class WrappingHeader(QHeaderView):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.setDefaultAlignment(Qt.AlignmentFlag(Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value))
        self.setSectionsClickable(True)
        self.setMinimumSectionSize(24)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)

    def least_width(self, text: str) -> int:
        """The narrowest that the text and a sort arrow fit in."""
        words, advance = f"{text} ↓".split(), self.fontMetrics().horizontalAdvance
        return min(max(advance(" ".join(words[:n])), advance(" ".join(words[n:]))) for n in range(len(words))) + 4

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().lineSpacing() + 8)
