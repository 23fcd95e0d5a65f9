"""Noticing that another program has saved the open project's file."""

from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.workbook.files import ProjectFile
from gui.core.session import Session

_POLL_MS = 1500


class FileWatcher(QObject):
    """It polls, since notifications miss shared drives and lose track of a file that is replaced by a rename."""

    changed = Signal(object)  # the ProjectFile as it now is; sent again at each poll until `watch` or `ignore`

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._file: ProjectFile | None = None
        self._stamp: tuple[int, int] | None = None
        self._found: ProjectFile | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self.poll)

    def watch(self, file: ProjectFile | None) -> None:
        self._session.jobs.drop(self)
        self._file, self._stamp, self._found = file, None, None
        if file:
            self._timer.start()
        else:
            self._timer.stop()

    def ignore(self) -> None:
        """Say no more until the file changes again."""
        self._found = None

    def poll(self) -> None:
        file = self._file
        if file is None or self._session.jobs.is_running(self):
            return
        stamp = _stamp(file.path)
        if stamp != self._stamp:
            self._stamp, self._found = stamp, None
            self._session.jobs.start(self, lambda progress: _newer(file, progress), self._read, owner=self)
        elif self._found:
            self.changed.emit(self._found)

    def _read(self, found: ProjectFile | None) -> None:
        self._found = found
        self.poll()


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def _newer(file: ProjectFile, progress: Progress) -> ProjectFile | None:
    try:
        return ProjectFile.open(file.path, progress) if file.changed_on_disk() else None
    except InputError:
        return None  # half written, most likely; if it stays so, saving will ask what to do
