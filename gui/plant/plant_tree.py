"""The plant as a tree of areas, assets and parts."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QVBoxLayout

from domain.plant.tree import Level, Node, plant_tree
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.theme import icon
from gui.core.widgets import named

_ICONS = {Level.AREA: "factory", Level.ASSET: "engine-outline", Level.PART: "nut"}


class _Item(QTreeWidgetItem):
    """Its children are made when it is first opened, as a plant may have tens of thousands of parts."""

    def __init__(self, node: Node, asset: str | None) -> None:
        super().__init__([node.name, f"{node.rows:,}"])
        self.node, self.asset = node, node.name if node.level is Level.ASSET else asset
        self.setIcon(0, icon(_ICONS[node.level]))
        self.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        if node.children:
            self.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)

    def fill(self) -> None:
        if not self.childCount():
            self.addChildren([_Item(child, self.asset) for child in self.node.children])


class PlantTree(Panel):
    asset_picked = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._nodes: Sequence[Node] = ()
        self.view = named(QTreeWidget(), tr("Plant tree"))
        self.view.setUniformRowHeights(True)
        self.view.setHeaderLabels([tr("Area, asset and part"), tr("Jobs")])
        header = self.view.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.view.itemExpanded.connect(_Item.fill)
        self.view.currentItemChanged.connect(self._announce)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view)

    def refresh(self) -> None:
        project = self.session.project
        self.session.jobs.start((self, "tree"), lambda _: plant_tree(project), self._show, owner=self)

    def _show(self, nodes: Sequence[Node]) -> None:
        if nodes == self._nodes:
            return
        was_open = {(item.node.level, item.node.name): item.isExpanded() for item in self._items()}
        self._nodes = nodes
        self.view.blockSignals(True)
        self.view.clear()
        self.view.blockSignals(False)
        self.view.addTopLevelItems([_Item(node, None) for node in nodes])
        for item in self._items():
            item.setExpanded(was_open.get((item.node.level, item.node.name), item.node.level is Level.AREA))

    def _items(self, parent: QTreeWidgetItem | None = None) -> Iterator[_Item]:
        parent = parent or self.view.invisibleRootItem()
        for at in range(parent.childCount()):
            if isinstance(item := parent.child(at), _Item) and item.node.children:
                yield item
                yield from self._items(item)

    def _announce(self, item: QTreeWidgetItem | None) -> None:
        if isinstance(item, _Item) and item.asset:
            self.asset_picked.emit(item.asset)
