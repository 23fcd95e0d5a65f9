"""The open project as the panels see it: a thin Qt adapter over the document."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from domain.core.document import Document, Edit
from domain.core.errors import InputError, Problem
from domain.core.project import Project
from domain.core.settings import Formats
from gui.core.formats import screen_formats
from gui.core.jobs import JobRunner
from gui.core.regional import new_project
from gui.core.runs import Runs


class Session(QObject):
    changed = Signal()  # `project` is another snapshot
    replaced = Signal()  # another project was opened; `changed` follows
    status_changed = Signal()  # its path, its saved state or the lock
    told = Signal(object)  # a Problem for the message bar
    reveal = Signal(object)  # emit a Place to bring it into view
    print_requested = Signal(str)  # emit a report's name to preview it

    def __init__(self, project: Project | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = Document()
        self.path: Path | None = None
        self.lock_reason: str | None = None
        self.jobs = JobRunner(self)
        self.jobs.failed.connect(self.report_error)
        self.runs = Runs(self)
        self.load(project or new_project())

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def formats(self) -> Formats:
        return self._formats

    def load(self, project: Project, path: Path | None = None, *, modified: bool = False) -> None:
        """Put another project in the open one's place, with a new history."""
        self.document, self.path, self.lock_reason = Document(project), path, None
        if modified:
            self.document.mark_saved(None)
        self._read_formats()
        self.replaced.emit()
        self._announce()

    def mark_saved(self, project: Project, path: Path) -> None:
        self.document.mark_saved(project)
        self.path = path
        self.status_changed.emit()

    def edit(self, label: str, edit: Edit, *, despite_lock: bool = False) -> bool:
        """The one way to change the project. If the edit is refused, the user is told why and this returns False."""
        return self._change(lambda: self.document.edit(label, edit), despite_lock)

    def undo(self) -> None:
        self._change(self.document.undo)

    def redo(self) -> None:
        self._change(self.document.redo)

    def lock(self, reason: str | None) -> None:
        """Refuse edits and undo, giving this reason; None allows them again."""
        self.lock_reason = reason
        self.status_changed.emit()

    def notify(self, message: str) -> None:
        self.told.emit(Problem(message, is_error=False))

    def report_error(self, error: Exception) -> None:
        """Tell the user of bad input. Anything else is a fault of ours, and goes on to the exception hook."""
        if not isinstance(error, InputError):
            raise error
        self.told.emit(error.problem)

    def _change(self, change: Callable[[], None], despite_lock: bool = False) -> bool:
        before = self.project
        try:
            if self.lock_reason and not despite_lock:
                raise InputError(self.lock_reason)
            change()
        except InputError as error:
            self.report_error(error)
            return False
        if self.project is not before:
            self._read_formats()
            self._announce()
        return True

    def _read_formats(self) -> None:
        self._formats = screen_formats(self.project)

    def _announce(self) -> None:
        self.changed.emit()
        self.status_changed.emit()
