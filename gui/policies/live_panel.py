"""A tab that works out what it shows after each edit."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QPushButton

from domain.core.errors import InputError, Place
from domain.core.project import Project
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import Notice, button, tip


class LivePanel(Panel):
    """Works out what it shows off the window's thread, after each edit. Bad input goes to its `notice`."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.notice = Notice()
        self.notice.place_clicked.connect(session.reveal)

    def work_out(self, work: Callable[[Project], Any], show: Callable[[Any], None]) -> None:
        """`show` gets None if the input is bad."""
        project = self.session.project

        def done(found: Any) -> None:
            self.notice.show_problem(None)
            show(found)

        def failed(error: Exception) -> None:
            if not isinstance(error, InputError):
                raise error
            self.notice.show_problem(error.problem)
            show(None)

        self.session.jobs.start(self, lambda _: work(project), done, owner=self, on_error=failed)


def review_button(session: Session) -> QPushButton:
    """Every proposal is accepted in one place."""
    place = Place(tr("Programme"), "programme")
    made = button(tr("Review in Programme"), lambda: session.reveal.emit(place), "arrow-right")
    made.setToolTip(tip(tr("What is proposed here is accepted, altered or declined there")))
    return made
