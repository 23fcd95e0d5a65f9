"""Telling when another window has the same project open."""

import hashlib
import os
from pathlib import Path

from PySide6.QtCore import QLockFile

from domain.core.user_folder import user_folder


class OpenMark:
    """Qt takes over the mark of a process that is gone."""

    def __init__(self) -> None:
        self._lock: QLockFile | None = None

    def move_to(self, path: Path | None) -> bool:
        """Mark this project as open here, and no other. False if another window has it open already."""
        if self._lock:
            self._lock.unlock()
        self._lock = None
        if path is None:
            return True
        folder = user_folder() / "open"
        folder.mkdir(exist_ok=True)
        name = hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(path)))).hexdigest()[:16]
        self._lock = QLockFile(str(folder / f"{name}.lock"))
        self._lock.setStaleLockTime(0)
        return self._lock.tryLock(0) or self._lock.error() != QLockFile.LockError.LockFailedError
