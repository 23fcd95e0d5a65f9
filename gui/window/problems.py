"""The project's problems: found in the background after each edit, and listed to be clicked."""

from PySide6.QtCore import QModelIndex, QObject, QTimer, Signal
from PySide6.QtWidgets import QVBoxLayout

from domain.core.columns import Column
from domain.core.errors import Problem
from domain.core.table import Table, TableSpec
from domain.problems import find_problems
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.grid.result_view import ResultView

_PAUSE_MS = 400  # so that checking never competes with typing
_LISTING = TableSpec(
    "problems",
    "Problems",
    (Column("level", "Level", width=8), Column("where", "Where", width=48), Column("what", "What", width=80)),
)


class ProblemFinder(QObject):
    """One per session, as its child."""

    found = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.problems: list[Problem] = []
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.find_now)
        session.changed.connect(self._wait)

    def _wait(self) -> None:
        self._session.jobs.drop(self)
        self._pause.start()

    def find_now(self) -> None:
        project = self._session.project
        self._pause.stop()
        self._session.jobs.start(self, lambda progress: find_problems(project, progress), self._keep)

    def _keep(self, problems: list[Problem]) -> None:
        self.problems = problems
        self.found.emit()


class ProblemsPanel(Panel):
    watches = ()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._finder = session.findChild(ProblemFinder) or ProblemFinder(session)
        self._listed: list[Problem] = []
        self.view = ResultView(session, tr("No problems found."), wrap=True)
        self.view.clicked.connect(self._go_to)
        self.view.activated.connect(self._go_to)
        self._finder.found.connect(self.invalidate)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 0, 6, 4)
        layout.addWidget(self.view)

    def refresh(self) -> None:
        self._listed = self._finder.problems
        rows = [
            {
                "level": tr("⚠ Error") if problem.is_error else tr("Note"),
                "where": problem.place.label if problem.place else None,
                "what": problem.message,
            }
            for problem in self._listed
        ]
        self.view.show_table(Table.from_rows(_LISTING, rows))

    def _go_to(self, index: QModelIndex) -> None:
        if place := self._listed[self.view.table_model.rows[index.row()]].place:
            self.session.reveal.emit(place)
