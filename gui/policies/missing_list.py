"""The inputs that are still to be entered, each with a way to it."""

from collections.abc import Sequence

from PySide6.QtWidgets import QListWidget, QListWidgetItem, QTabWidget

from domain.catalog import SETTINGS
from domain.core.errors import Problem
from domain.text.translation import tr
from gui.core.session import Session

_MOST_LISTED = 300


def _in_window_words(problem: Problem) -> str:
    """A setting goes by its label alone here; its name is for the command line."""
    setting = SETTINGS.get(problem.place.column or "") if problem.place else None
    return f"{tr(setting.label)}: {problem.message}" if setting else str(problem)


class MissingList(QListWidget):
    """Inputs still to be entered; a click or Enter goes to one. As a tab, its title carries their number."""

    def __init__(self, session: Session, tabs: QTabWidget) -> None:
        super().__init__()
        self.setWordWrap(True)
        self.problems: Sequence[Problem] = ()
        self._session, self._tabs = session, tabs
        self.setAccessibleName(tr("Missing inputs"))
        self.setToolTip(tr("Click one to go there"))
        self.itemClicked.connect(self._go)
        self.itemActivated.connect(self._go)
        tabs.addTab(self, tr("Missing"))

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self.problems = problems[:_MOST_LISTED]
        self.clear()
        self.addItems([f"→ {_in_window_words(problem)}" for problem in self.problems] or [tr("No input is missing.")])
        if len(problems) > _MOST_LISTED:
            self.addItem(tr("And {count:,} more.", count=len(problems) - _MOST_LISTED))
        self._tabs.setTabText(
            self._tabs.indexOf(self), tr("Missing ({count:,})", count=len(problems)) if problems else tr("Missing")
        )

    def _go(self, item: QListWidgetItem) -> None:
        if (row := self.row(item)) < len(self.problems) and (place := self.problems[row].place):
            self._session.reveal.emit(place)
