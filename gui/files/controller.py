"""The File menu's commands. Each returns once it is done, with False if the user cancelled or it failed."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, QStandardPaths, Signal
from PySide6.QtWidgets import QApplication, QWidget

from algorithms.progress import Cancelled, Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.examples import load_example
from domain.text.translation import phrase, tr
from domain.workbook.differences import combined
from domain.workbook.disk import FileLocked
from domain.workbook.files import FileChanged, ProjectFile, WouldLose
from domain.workbook.journal import discard
from domain.workbook.reader import NotAProject
from domain.workbook.recent import recent_projects, remember
from gui.core.session import Session
from gui.core.widgets import commit_typing
from gui.files import dialogs
from gui.files.other_windows import OpenMark
from gui.files.recovery import JournalKeeper, leftovers
from gui.files.watcher import FileWatcher

T = TypeVar("T")
SAVE, DISCARD, SAVE_AS, AGAIN = (
    phrase("Save"),
    phrase("Don't save"),
    phrase("Save under another name…"),
    phrase("Try again"),
)
ANYWAY, REPLACE, COMBINE, RELOAD = (
    phrase("Save anyway"),
    phrase("Replace the file"),
    phrase("Combine both"),
    phrase("Load the file"),
)
RECOVER, DELETE, IMPORT = phrase("Recover"), phrase("Delete them"), phrase("Import it")
_SHOWN_WARNINGS = 3


class FileController(QObject):
    import_requested = Signal(object)  # the Path of a spreadsheet that the user tried to open as a project

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self.file: ProjectFile | None = None
        self._session, self._window = session, window
        self._suggested_name = "plant"
        self._busy = False
        self._mark, self._is_alone = OpenMark(), True
        self._journal = JournalKeeper(session, self)
        self.watcher = FileWatcher(session, self)
        self.watcher.changed.connect(self._file_changed)
        session.replaced.connect(lambda: self._attach(None))

    def recent(self) -> list[Path]:
        return recent_projects()

    def new(self) -> bool:
        return self._may_leave() and self._load(Project(), None)

    def open_example(self, name: str) -> bool:
        project = self._attempt(tr("Opening the example"), lambda _: load_example(name)) if self._may_leave() else None
        return project is not None and self._load(project, None, name)

    def open(self, path: Path | str | None = None) -> bool:
        if not self._may_leave():
            return False
        chosen = Path(path) if path else dialogs.choose_project(self._window, self._folder())
        file = chosen and self._attempt(
            tr("Opening {name}", name=chosen.name), lambda p: ProjectFile.open(chosen, p), chosen
        )
        if not file:
            return False
        self._load(file.project, file)
        remember(file.path)
        shared = tr(
            "{name} is open in another Millwright window too. The second to save is asked what to keep.",
            name=file.path.name,
        )
        self._tell("" if self._is_alone else shared, file)
        return True

    def save(self) -> bool:
        commit_typing()
        path = self._session.path
        return self._save(path) if path else self.save_as()

    def save_as(self, path: Path | str | None = None) -> bool:
        commit_typing()
        suggestion = self._session.path or self._folder() / f"{self._suggested_name}.xlsx"
        chosen = Path(path) if path else dialogs.choose_name(self._window, suggestion)
        return chosen is not None and self._save(chosen)

    def confirm_close(self) -> bool:
        """Whether the window may close. If so, nothing is left to recover."""
        if not self._may_leave():
            return False
        self._journal.clear()
        self._mark.move_to(None)
        self.watcher.watch(None)
        return True

    def offer_recovery(self) -> bool:
        """Offer the edits that a crash left unsaved. True if some were recovered."""
        for leftover in leftovers():
            name = leftover.path.name if leftover.path else tr("a new project")
            when = tr(
                "{day} at {time:%H:%M}",
                day=self._session.formats.day(leftover.written),
                time=leftover.written,
            )
            question = tr("Millwright stopped before your edits to {name} were saved.", name=name)
            detail = tr("The last was made on {when}. Recovering them changes no file until you save.", when=when)
            choice = dialogs.ask(self._window, question, detail, RECOVER, DELETE, cancel=tr("Ask me next time"))
            if choice == DELETE:
                discard(leftover.folder)
            elif (
                choice and self._may_leave() and (found := self._attempt(tr("Recovering your edits"), leftover.recover))
            ):
                file, project = found
                self._session.load(project, file.path if file else None, modified=True)
                self._attach(file, leftover.folder)
                self._session.notify(tr("Your edits are back. Save the project to keep them."))
                return True
        return False

    def _may_leave(self) -> bool:
        if self._busy:
            return False
        commit_typing()
        if not self._session.document.modified:
            return True
        name = self._session.path.name if self._session.path else tr("this project")
        choice = dialogs.ask(
            self._window,
            tr("Save your changes to {name}?", name=name),
            tr("If you don't, they are lost."),
            SAVE,
            DISCARD,
        )
        # A result that arrived during the save is unsaved in its turn.
        return choice == DISCARD or (choice == SAVE and self.save() and self._may_leave())

    def _load(self, project: Project, file: ProjectFile | None, name: str = "plant") -> bool:
        self._session.load(project, file.path if file else None)
        self._suggested_name = name
        self._attach(file)
        return True

    def _attach(self, file: ProjectFile | None, superseded: Path | None = None) -> None:
        self.file = file
        self._is_alone = self._mark.move_to(file.path if file else None)
        self._journal.restart(file, superseded)
        self.watcher.watch(file)

    def _folder(self) -> Path:
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        return next((path.parent for path in recent_projects()), Path(documents))

    def _wait(self, title: str, work: Callable[[Progress], T]) -> T:
        self._busy = True
        try:
            return dialogs.wait_for(self._session.jobs, self._window, title, work)
        finally:
            self._busy = False

    def _attempt(self, title: str, work: Callable[[Progress], T], source: Path | None = None) -> T | None:
        try:
            return self._wait(title, work)
        except Cancelled:
            pass
        except NotAProject:
            detail = tr("If it holds a logbook, an asset list or an FMEA, you can import it. The file is not changed.")
            if source and dialogs.ask(
                self._window, tr("{name} is not a Millwright project.", name=source.name), detail, IMPORT
            ):
                self.import_requested.emit(source)
        except InputError as error:
            self._session.report_error(error)
        return None

    def _tell(self, news: str, file: ProjectFile) -> None:
        more = len(file.warnings) - _SHOWN_WARNINGS
        lines = [news, *file.warnings[:_SHOWN_WARNINGS], tr("And {more} more.", more=more) if more > 0 else ""]
        if any(lines):
            self._session.notify("\n".join(filter(None, lines)))

    def _save(self, path: Path, *despite: type[InputError]) -> bool:
        if self._busy:
            return False
        project, file = self._session.project, self.file or ProjectFile(path)
        # With no file of our own at that path, the user has agreed in the file dialog to replace what is there.
        allowed = despite if self.file else (*despite, FileChanged)
        try:
            saved = self._wait(
                tr("Saving {name}", name=path.name), lambda progress: file.save(project, progress, path, allowed)
            )
        except Cancelled:
            self._session.notify(tr("The save was cancelled, and {name} is as it was.", name=path.name))
            return False
        except InputError as error:
            return self._resolve(error, path, despite)
        self._session.mark_saved(project, saved.path)
        self._attach(saved)
        remember(saved.path)
        self._tell("", saved)
        return True

    def _resolve(self, error: InputError, path: Path, despite: tuple[type[InputError], ...]) -> bool:
        if isinstance(error, FileChanged):
            theirs = self._attempt(
                tr("Reading {name}", name=path.name), lambda progress: ProjectFile.open(path, progress)
            )
            choice = self._reconcile(path, theirs, SAVE_AS, REPLACE)
        else:
            choice = dialogs.ask(self._window, *_question(error, path))
        if choice == SAVE_AS:
            return self.save_as()
        if choice in (ANYWAY, REPLACE):
            return self._save(path, *despite, type(error))
        return choice in (AGAIN, COMBINE) and self._save(path, *despite)

    def _file_changed(self, theirs: ProjectFile) -> None:
        if self._busy or self._session.lock_reason or QApplication.activeModalWidget():
            return
        commit_typing()
        if not self._session.document.modified:
            self._take(theirs, theirs.project)
            self._tell(
                tr("{name} was changed by another program, and has been loaded again.", name=theirs.path.name), theirs
            )
        elif self._window.isActiveWindow():
            self.watcher.ignore()
            self._reconcile(theirs.path, theirs, cancel=tr("Decide when I save"))

    def _reconcile(self, path: Path, theirs: ProjectFile | None, *others: str, cancel: str = "") -> str | None:
        """Ask what to do about edits both here and in the file, and carry out a choice that changes the project."""
        base = self.file.project if self.file else Project()
        both = combined(base, self._session.project, theirs.project) if theirs else None
        explained = {
            COMBINE: tr("no sheet was changed in both places, so all the changes can be kept."),
            SAVE_AS: tr("the file stays as it is now."),
            REPLACE: tr("the other version is kept beside it."),
            RELOAD: tr("your edits here are set aside; Undo brings them back."),
        }
        choices = [*([COMBINE] if both else []), *others, *([RELOAD] if theirs else [])]
        detail = "\n".join(f"{choice.rstrip('…')}: {explained[choice]}" for choice in choices)
        question = tr("Another program has changed {name} since you opened it.", name=path.name)
        choice = dialogs.ask(self._window, question, detail, *choices, cancel=cancel)
        if theirs and choice in (COMBINE, RELOAD):
            # Again, since a result may have come in while the question was up.
            project = combined(base, self._session.project, theirs.project) if choice == COMBINE else theirs.project
            if project is None:
                return self._reconcile(path, theirs, *others, cancel=cancel)
            self._take(theirs, project)
            self._tell("", theirs)
        return choice

    def _take(self, theirs: ProjectFile, project: Project) -> None:
        """As an edit, so that it can be undone."""
        session = self._session
        session.edit(tr("Load the changes to {name}", name=theirs.path.name), lambda _: project, despite_lock=True)
        session.mark_saved(session.project if project == theirs.project else theirs.project, theirs.path)
        self._attach(theirs)


def _question(error: InputError, path: Path) -> tuple[str, ...]:
    """What to ask when a save stops, then the choices."""
    if isinstance(error, WouldLose):
        losses = "\n".join(f"• {loss}" for loss in error.losses)
        question = tr("Some of what was added to {name} in a spreadsheet cannot be kept.", name=path.name)
        return question, tr("{losses}\n\nIf you save, the original file is kept too.", losses=losses), ANYWAY
    if isinstance(error, FileLocked):
        detail = tr("Close it there and try again. If you save anyway, that program may later overwrite your changes.")
        return tr("{name} is open in another program, such as Excel.", name=path.name), detail, AGAIN, SAVE_AS, ANYWAY
    return f"{error}.", tr("The file is as it was, and your edits are still here."), SAVE_AS, AGAIN
