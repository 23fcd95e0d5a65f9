"""The System model panel."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QStackedLayout, QTabBar, QTabWidget, QVBoxLayout, QWidget

from domain.core.errors import Place
from domain.system.analyses.exact import TREE_ANALYSIS
from domain.system.analyses.lambda_tau import LAMBDA_TAU
from domain.system.model import trees
from domain.system.tables import COMMON_CAUSES, NODES, TREES
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import button, label, named
from gui.fault_tree.editor import Editor
from gui.fault_tree.fuzzy_tab import FuzzyTab
from gui.fault_tree.tree_bar import TreeBar
from gui.grid.grid import Grid
from gui.schedule.arranging import titled

TREE_TAB, NET_TAB, FUZZY_TAB, SHEET_TAB = range(4)
_PAGE_OF_TAB = (0, 0, 1, 2)  # the tree and the net share one editor


class SystemPanel(Panel):
    watches = (TREES, NODES)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.editor, self.fuzzy, self.sheet = Editor(session), FuzzyTab(session), Grid(session, NODES)
        self.heads = Grid(session, TREES, compact=True)
        self.groups = Grid(session, COMMON_CAUSES, compact=True)
        self.tree_bar = TreeBar(self.editor.diagram)
        self.tabs = named(QTabBar(drawBase=False, expanding=False), tr("Views of the system model"))
        for title in (tr("Fault tree"), tr("Tree as a net"), tr("Reliability and availability"), tr("Table")):
            self.tabs.addTab(title)
        self._pages = self._make_pages()
        self.start_page = self._make_start_page()
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.start_page)
        self._stack.addWidget(self._make_work_page())
        self.tabs.currentChanged.connect(self._show_tab)
        self._pages.currentChanged.connect(self._follow_page)

    def _make_pages(self) -> QTabWidget:
        """A tab widget without its own tabs, so that a panel inside can come forward."""
        sheets = QWidget()
        column = QVBoxLayout(sheets)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.sheet, 3)
        column.addLayout(row := QHBoxLayout(), 1)
        for grid in (self.heads, self.groups):
            row.addWidget(titled(tr(grid.spec.title), grid))
        pages = QTabWidget(documentMode=True)
        for page in (self.editor, self.fuzzy, sheets):
            pages.addTab(page, "")
        pages.tabBar().hide()
        return pages

    def _make_start_page(self) -> QWidget:
        page, row = QWidget(), QHBoxLayout()
        row.addStretch()
        for beginning in self.tree_bar.beginnings():
            row.addWidget(button(*beginning))
        row.addStretch()
        words = tr(
            "A fault tree shows how failures combine to stop the plant, and which part to improve first.\n"
            "Without one, the plan takes every asset as essential, even a standby pump."
        )
        layout = QVBoxLayout(page)
        layout.addStretch(2)
        for text in (label(tr("How do failures combine?"), bold=True, scale=1.4), label(words, muted=True)):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addWidget(text)
        layout.addSpacing(12)
        layout.addLayout(row)
        layout.addStretch(3)
        return page

    def _make_work_page(self) -> QWidget:
        page, head = QWidget(), QHBoxLayout()
        head.addWidget(self.tabs)
        head.addStretch()
        head.addWidget(self.tree_bar)
        layout = QVBoxLayout(page)
        layout.setContentsMargins(6, 6, 6, 6)
        layout.setSpacing(2)
        layout.addLayout(head)
        layout.addWidget(self._pages, 1)
        return page

    def refresh(self) -> None:
        project = self.session.project
        self._stack.setCurrentIndex(int(bool(trees(project) or len(project[NODES]))))

    def _show_tab(self, tab: int) -> None:
        self._pages.setCurrentIndex(_PAGE_OF_TAB[tab])
        if tab in (TREE_TAB, NET_TAB):
            self.editor.show_as_net(tab == NET_TAB)

    def _follow_page(self, page: int) -> None:
        if _PAGE_OF_TAB[self.tabs.currentIndex()] != page:
            self.tabs.setCurrentIndex(_PAGE_OF_TAB.index(page) or int(self.editor.diagram.as_net))

    def reveal(self, place: Place) -> bool:
        if place.table in (LAMBDA_TAU.name, *(spec.name for spec in LAMBDA_TAU.stores)):
            self.fuzzy.come_forward()
            return True
        if place.table in (TREE_ANALYSIS.name, *(spec.name for spec in TREE_ANALYSIS.stores)):
            self.editor.come_forward()
            return True
        table = self.session.project[NODES]
        # A cell that cannot be read is mended in the table, where it shows as it was written.
        if place.table == NODES.name and place.row not in table.cells(place.column or "id").flagged_rows:
            self.editor.come_forward()
            if self.editor.show_node(place):
                return True
        return super().reveal(place)
