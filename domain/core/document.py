"""The one route by which an open project changes, and its undo history."""

from collections import deque
from collections.abc import Callable

from domain.core.project import Project

Edit = Callable[[Project], Project]
UNDO_STEPS = 500


class Document:
    def __init__(self, project: Project | None = None) -> None:
        self.project = project or Project()
        self._saved: Project | None = self.project
        self._undo: deque[tuple[str, Project]] = deque(maxlen=UNDO_STEPS)
        self._redo: deque[tuple[str, Project]] = deque()

    def edit(self, label: str, edit: Edit) -> None:
        """Apply the edit as one undo step. If it raises, nothing has changed."""
        edited = edit(self.project)
        if edited != self.project:
            self._undo.append((label, self.project))
            self._redo.clear()
            self.project = edited

    def undo(self) -> None:
        self._step(self._undo, self._redo)

    def redo(self) -> None:
        self._step(self._redo, self._undo)

    def _step(self, source: deque[tuple[str, Project]], target: deque[tuple[str, Project]]) -> None:
        if source:
            label, project = source.pop()
            target.append((label, self.project))
            self.project = project

    @property
    def undo_label(self) -> str | None:
        return self._undo[-1][0] if self._undo else None

    @property
    def redo_label(self) -> str | None:
        return self._redo[-1][0] if self._redo else None

    @property
    def modified(self) -> bool:
        return self.project is not self._saved

    def mark_saved(self, project: Project | None) -> None:
        """Note which snapshot is on disk; None if none is."""
        self._saved = project
