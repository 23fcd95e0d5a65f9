"""Keeping the journal in step with the open project, and finding those that a crash left behind."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.text.translation import tr
from domain.workbook.files import ProjectFile
from domain.workbook.journal import Journal, Leftover, discard, journal_folders
from gui.core.session import Session


def _lock(folder: Path) -> QLockFile | None:
    """None while a running window holds it. Qt takes over the lock of a process that is gone."""
    lock = QLockFile(str(folder.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock if lock.tryLock(0) else None


def leftovers() -> Iterator[Leftover]:
    """Each stays locked until the next is asked for, so that two windows never offer the same one."""
    for folder in journal_folders():
        if lock := _lock(folder):
            try:
                if leftover := Leftover.at(folder):
                    yield leftover
                else:
                    discard(folder)
            finally:
                lock.unlock()


class JournalKeeper(QObject):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._file: ProjectFile | None = None
        self._journal: Journal | None = None
        self._lock: QLockFile | None = None
        self._recorded: Project | None = None
        self._obsolete: list[Path] = []  # journals to delete once the present one has all that they had
        self._failed = False
        session.changed.connect(self._follow)

    def restart(self, file: ProjectFile | None, superseded: Path | None = None) -> None:
        """From now on, the edits are those since this file."""
        self.clear()
        self._file, self._recorded = file, None
        self._obsolete = [superseded] if superseded else []
        self._follow()

    def clear(self) -> None:
        """The edits so far are saved, or the user has let them go."""
        if self._journal:
            self._journal.close()
        if self._lock:
            self._lock.unlock()
        for folder in self._obsolete:
            discard(folder)
        self._journal, self._lock, self._recorded = None, None, self._session.project
        self._obsolete = []

    def _follow(self) -> None:
        session = self._session
        if not session.document.modified:
            self.clear()
        elif session.project is not self._recorded and not session.jobs.is_running(self):
            try:
                self._record(session.project)
            except OSError as error:
                self._warn(error)

    def _record(self, project: Project) -> None:
        if self._journal is None:
            self._journal = Journal(self._file)
            self._lock = _lock(self._journal.folder)
        journal, self._recorded = self._journal, project

        def record(_progress: Progress) -> None:
            journal.record(project)

        self._session.jobs.start(self, record, lambda _: self._written(journal), owner=self, on_error=self._warn)

    def _written(self, journal: Journal) -> None:
        self._failed = False
        while journal is self._journal and self._obsolete:
            discard(self._obsolete.pop())
        self._follow()

    def _warn(self, error: Exception) -> None:
        if not isinstance(error, InputError | OSError):
            raise error
        if not self._failed:
            self._failed = True
            self._session.report_error(
                InputError(tr("Your edits would not survive a crash, so save often. {error}", error=error))
            )
