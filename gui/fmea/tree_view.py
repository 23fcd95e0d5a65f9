"""The tree beside the worksheet. A branch is filled in when it is opened, so a large plant costs little."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QBrush, QColor
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from domain.fmea.structure.tree import Branch, Scope
from domain.text.translation import tr
from gui.core.theme import colours
from gui.core.widgets import tip

_Policy = QTreeWidgetItem.ChildIndicatorPolicy


class _Item(QTreeWidgetItem):
    branch: Branch | None = None


class StructureTree(QTreeWidget):
    chosen = Signal(object)  # a Scope

    def __init__(self) -> None:
        super().__init__(columnCount=2)
        self.setHeaderHidden(True)
        self.setIndentation(12)
        self.setUniformRowHeights(True)
        self.scope = Scope()
        self.setAccessibleName(tr("Assets and parts"))
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.header().setMinimumSectionSize(16)
        self.itemExpanded.connect(self._open)
        self.currentItemChanged.connect(self._announce)

    def show_branches(self, branches: Sequence[Branch], scope: Scope) -> None:
        self.scope = scope
        with QSignalBlocker(self):
            self.clearSelection()
            self._fill(self.invisibleRootItem(), branches)

    def _open(self, item: _Item) -> None:
        self._fill(item, item.branch.children if item.branch else ())

    def _fill(self, parent: QTreeWidgetItem, branches: Sequence[Branch]) -> None:
        while parent.childCount() > len(branches):
            parent.takeChild(parent.childCount() - 1)
        parent.addChildren([_Item() for _ in range(len(branches) - parent.childCount())])
        for number, branch in enumerate(branches):
            item = parent.child(number)
            assert isinstance(item, _Item)
            if item.branch is None or (item.branch.name, item.branch.causes) != (branch.name, branch.causes):
                item.setText(0, branch.name)
                item.setToolTip(0, tip(branch.name))
                item.setText(1, f"{branch.causes:,}" if branch.causes else "")
                item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                item.setForeground(0, QBrush() if branch.causes else QColor(colours().muted))
            item.branch = branch
            item.setChildIndicatorPolicy(_Policy.ShowIndicator if branch.children else _Policy.DontShowIndicator)
            if branch.scope == self.scope:
                self.setCurrentItem(item)
            self._fill(item, branch.children if item.isExpanded() else ())

    def _announce(self, item: _Item | None) -> None:
        if item and item.branch:
            self.scope = item.branch.scope
            self.chosen.emit(self.scope)
