"""The diagram with its tools, and the results beside it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QSplitter, QVBoxLayout, QWidget

from domain.core.errors import Place
from domain.system.model import trees
from domain.system.tables import TREE
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import action, named
from gui.fault_tree.actions import Actions
from gui.fault_tree.cut_set_tabs import CutSetTabs
from gui.fault_tree.diagram import Diagram
from gui.fault_tree.editing import Editing
from gui.fault_tree.game_bar import GameBar
from gui.fault_tree.inspector import Inspector


class Editor(Panel):
    watches = ()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.diagram = Diagram(session)
        editing = Editing(self.diagram)
        self.tools, self.game_bar = Actions(self.diagram, editing), GameBar(self.diagram)
        self.inspector = Inspector(self.diagram, editing)
        self.results = CutSetTabs(self.diagram, self.inspector)
        self.search = named(QLineEdit(placeholderText=tr("Find"), clearButtonEnabled=True), tr("Find an event"))
        self.search.setMaximumWidth(150)
        self.search.returnPressed.connect(self._find)
        session.replaced.connect(self.search.clear)
        self.tools.addWidget(self.search)
        action(self, tr("Find"), self._begin_search, keys="Ctrl+F")
        self.game_bar.hide()
        self._lay_out()

    def _lay_out(self) -> None:
        left = QWidget()
        column = QVBoxLayout(left)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.game_bar)
        column.addWidget(self.diagram, 1)
        splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        splitter.addWidget(left)
        splitter.addWidget(self.results)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([780, 380])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.tools)
        layout.addWidget(splitter, 1)

    def show_as_net(self, as_net: bool) -> None:
        self.game_bar.setVisible(as_net)
        self.diagram.show_as_net(as_net)

    def _begin_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _find(self) -> None:
        if (text := self.search.text().strip()) and not self.diagram.find_next(text):
            self.session.notify(tr("No event of this tree has “{text}” in its id, description or link.", text=text))

    def show_node(self, place: Place) -> bool:
        """Select the node of a row of the sheet, in its own tree."""
        found = trees(self.session.project).values()
        owners = [(tree.name, id) for tree in found for id, node in tree.nodes.items() if node.row == place.row]
        if not owners:
            return False
        name, id = owners[0]
        if name != self.diagram.tree.name:
            self.session.edit(tr("Choose a tree"), lambda project: project.with_setting(TREE, name))
        self.diagram.go_to(id)
        self.results.tabs.setCurrentWidget(self.results.form_page)
        field = self.inspector.fields.get(place.column or "")
        (field if field and field.isVisible() else self.diagram.view).setFocus()
        return True
