"""The base of every widget that shows part of the project."""

from collections.abc import Sequence

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QScrollArea, QTabWidget, QWidget

from domain.core.errors import Place
from domain.core.project import Project, Source
from gui.core.session import Session


class Panel(QWidget):
    """Calls `refresh` when it is shown and after each edit of what it `watches`, but never while hidden.

    Panels nest: make each tab one, and the hidden tabs cost nothing.
    """

    watches: Sequence[Source] | None = None  # None for the whole project

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.session = session
        self._shown: Project | None = None
        self._formats = session.formats
        session.replaced.connect(self._forget_shown)
        session.changed.connect(self._refresh_if_needed)

    def refresh(self) -> None:
        """Show `self.session.project`."""

    def invalidate(self) -> None:
        """Refresh now or when next shown, for a cause other than an edit."""
        self._forget_shown()
        self._refresh_if_needed()

    def reveal(self, place: Place) -> bool:
        """Bring the place into view, if it is here. By default, ask the panels, grids and forms inside."""
        return any(inner.reveal(place) for inner in self.findChildren(Panel))

    def come_forward(self) -> None:
        """Switch to the tabs, and scroll the areas, that hold this panel."""
        holder = self.parentWidget()
        while holder:
            if isinstance(holder, QTabWidget):
                pages = [page for index in range(holder.count()) if (page := holder.widget(index))]
                for page in pages:
                    if page is self or page.isAncestorOf(self):
                        holder.setCurrentWidget(page)
            elif isinstance(holder, QScrollArea):
                holder.ensureWidgetVisible(self)
            holder = holder.parentWidget()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh_if_needed()

    def _forget_shown(self) -> None:
        self._shown = None

    def _refresh_if_needed(self) -> None:
        project, formats = self.session.project, self.session.formats
        if not self.isVisible() or project is self._shown:
            return
        before, same_formats = self._shown, formats == self._formats
        self._shown, self._formats = project, formats
        if before is None or self.watches is None or not same_formats or project.differs(before, self.watches):
            self.refresh()
