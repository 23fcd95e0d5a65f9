"""A tab that follows the project by itself, fitting on a worker."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedLayout, QWidget

from domain.core.errors import InputError
from domain.core.project import Project
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import label

T = TypeVar("T")


class FittedTab(Panel):
    """Shows `body` while there is something to fit, and else says what to do."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.body, self.message = QWidget(), label(tr("Fitting…"), muted=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.message)
        self._stack.addWidget(self.body)

    def fit(self, derive: Callable[[Project], T], show: Callable[[T], object], job: str = "") -> None:
        project = self.session.project

        def done(found: T) -> None:
            self._stack.setCurrentWidget(self.body)
            show(found)

        self.session.jobs.start((self, job), lambda _: derive(project), done, owner=self, on_error=self.explain)

    def explain(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self.message.setText(str(error))
        self._stack.setCurrentWidget(self.message)
