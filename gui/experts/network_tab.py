"""The ANP network: its nodes and clusters, its supermatrix and its priorities."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QVBoxLayout

from algorithms.progress import Progress
from domain.core.errors import InputError, Place
from domain.ranking.pairwise.anp import ANP
from domain.ranking.pairwise.comparisons import question_place
from domain.ranking.pairwise.matrices import LinkMatrix
from domain.ranking.tables import LINKS, NETWORK, PRIORITIES
from domain.text.translation import phrase, tr
from gui.core.panel import Panel
from gui.core.run_bar import RunBar
from gui.core.session import Session
from gui.core.summary_view import SummaryView
from gui.core.widgets import button, label
from gui.experts.hierarchy_dialog import HierarchyDialog
from gui.experts.matrix_editor import MatrixEditor
from gui.grid.grid import Grid

_ABOUT = phrase(
    "Optional. Choose among options on criteria that may depend on each other, or on the options. "
    "A network with the options CBM, PSM and CM scores the policies."
)


class NetworkTab(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.nodes = Grid(session, NETWORK, compact=True)
        self.editor = MatrixEditor(
            session, LinkMatrix, tr("The links between the nodes (the supermatrix) appear here.")
        )
        self.run_bar = RunBar(session, ANP, tr("Keep these priorities"), live=True)
        self.summary = SummaryView(session)
        self.new_button = button(tr("New comparison…"), self._new, "plus")
        self.run_bar.row.addWidget(self.new_button)
        left, both = QSplitter(Qt.Orientation.Vertical), QSplitter()
        left.addWidget(self.nodes)
        left.addWidget(self.summary)
        left.setSizes([340, 180])
        both.addWidget(left)
        both.addWidget(self.editor)
        both.setSizes([365, 815])
        layout = QVBoxLayout(self)
        layout.addWidget(label(tr(_ABOUT), muted=True))
        layout.addWidget(both, 1)
        layout.addWidget(self.run_bar)

    def _new(self) -> None:
        dialog = HierarchyDialog(self.session, self)
        dialog.added.connect(lambda goal: self.session.reveal.emit(question_place(goal)))
        dialog.open()

    def refresh(self) -> None:
        try:
            result = replace(ANP.run(self.session.project, Progress()), warnings=())
        except InputError:  # the editor shows it, as it does the warnings
            result = None
        self.summary.show_result(result, ANP.summary)

    def reveal(self, place: Place) -> bool:
        project, row = self.session.project, place.row
        if place.table in (ANP.name, PRIORITIES.name):
            self.come_forward()
            return True
        if place.table == LINKS.name and row is not None and row < len(project[LINKS]):
            link, items = project[LINKS].record(row), LinkMatrix(project).items
            if link.source in items and link.target in items:
                self.come_forward()
                self.editor.refresh()
                self.editor.select((items.index(link.target), items.index(link.source)))
                self.editor.setFocus()
                return True
        return self.nodes.reveal(place)
