"""The programme: what to change in it, what to find out, and its tasks."""

from PySide6.QtWidgets import QTabWidget, QVBoxLayout

from domain.core.errors import Place
from domain.programme.review.decisions import DECISIONS
from domain.programme.tasks import TASKS
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import named
from gui.grid.grid import Grid
from gui.plant.panels import import_button
from gui.programme.changes import ChangesTab
from gui.programme.library import LibraryTab
from gui.programme.questions import QuestionsTab


class ProgrammePanel(Panel):
    watches = ()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.changes, self.questions, self.library = ChangesTab(session), QuestionsTab(session), LibraryTab(session)
        self.tasks, self.decisions = Grid(session, TASKS), Grid(session, DECISIONS)
        self.tasks.toolbar.addWidget(import_button(self.tasks, "programme"))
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
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.tabs)

    def reveal(self, place: Place) -> bool:
        return any(page.reveal(place) for page in self._pages.values())
