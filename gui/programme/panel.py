"""The programme: what to change in it, what to find out, and its tasks."""

from PySide6.QtWidgets import QTabWidget, QVBoxLayout

from domain.core.errors import Place
from domain.programme.review.decisions import DECISIONS
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import named
from gui.grid.grid import Grid
from gui.programme.changes import ChangesTab
from gui.programme.library import LibraryTab
from gui.programme.questions import QuestionsTab
from gui.programme.task_list import TaskList


class ProgrammePanel(Panel):
    watches = ()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.changes, self.questions, self.library = ChangesTab(session), QuestionsTab(session), LibraryTab(session)
        self.tasks, self.decisions = TaskList(session), Grid(session, DECISIONS)
        self._pages = {
            tr("Changes"): self.changes,
            tr("Causes and questions"): self.questions,
            tr("Task list"): self.tasks,
            tr("Decisions"): self.decisions,
            tr("Starter library"): self.library,
        }
        self.tabs = named(QTabWidget(documentMode=True), tr("Parts of the programme"))
        for title, page in self._pages.items():
            self.tabs.addTab(page, title)
        for grid in (self.tasks, self.decisions):
            grid.setContentsMargins(6, 2, 6, 4)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.tabs)

    def reveal(self, place: Place) -> bool:
        return any(page.reveal(place) for page in self._pages.values())
