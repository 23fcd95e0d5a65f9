"""The questions and waits of opening and saving."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QProgressBar, QVBoxLayout, QWidget

from algorithms.progress import Cancelled, Progress, Update
from domain.text.translation import tr
from gui.core.file_dialogs import ask_save_path
from gui.core.jobs import JobRunner
from gui.core.widgets import button, label, named

T = TypeVar("T")
_QUIET_MS = 300  # quicker work shows no dialog
_STEPS = 1000


def ask(window: QWidget, question: str, detail: str, *choices: str, cancel: str = "") -> str | None:
    """The choice made, or None. The first is the default, so it must be one that loses nothing."""
    box = QMessageBox(QMessageBox.Icon.Question, "Millwright", f"{question}\n\n{detail}", parent=window)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = {choice: box.addButton(tr(choice), QMessageBox.ButtonRole.AcceptRole) for choice in choices}
    box.setEscapeButton(box.addButton(cancel or tr("Cancel"), QMessageBox.ButtonRole.RejectRole))
    box.setDefaultButton(buttons[choices[0]])
    box.exec()
    box.deleteLater()
    return next((choice for choice, button in buttons.items() if button is box.clickedButton()), None)


def choose_project(window: QWidget, folder: Path) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(
        window, tr("Open a project"), str(folder), tr("Projects (*.xlsx *.xlsm);;All files (*)")
    )
    return Path(name) if name else None


def choose_name(window: QWidget, suggestion: Path) -> Path | None:
    suffix = ".xlsm" if suggestion.suffix.casefold() == ".xlsm" else ".xlsx"
    return ask_save_path(window, tr("Save the project"), suggestion, suffix)


class _Waiting(QDialog):
    """Unlike QProgressDialog, it stays up after Cancel until the work has really stopped."""

    def __init__(self, window: QWidget, title: str, cancel: Callable[[], object]) -> None:
        super().__init__(window, modal=True)
        self.setWindowTitle("Millwright")
        self.setMinimumWidth(380)
        self._cancel, self._text = cancel, label(f"{title}…")
        self.bar = named(QProgressBar(maximum=_STEPS, value=0), title)
        layout = QVBoxLayout(self)
        layout.addWidget(self._text)
        layout.addWidget(self.bar)
        layout.addWidget(button(tr("Cancel"), self.reject), alignment=Qt.AlignmentFlag.AlignRight)

    def reject(self) -> None:
        self._text.setText(tr("Stopping…"))
        self._cancel()


def wait_for(jobs: JobRunner, window: QWidget, title: str, work: Callable[[Progress], T]) -> T:
    """Run `work` off the window's thread, which goes on painting but takes no input except Cancel.

    Raises whatever the work raises, and Cancelled.
    """
    key, loop = object(), QEventLoop()
    results: list[T] = []
    errors: list[Exception] = []
    dialog = _Waiting(window, title, lambda: jobs.cancel(key))
    quiet = QTimer(singleShot=True, interval=_QUIET_MS)
    quiet.timeout.connect(loop.quit)

    def show(update: Update) -> None:
        if update.fraction is not None:
            dialog.bar.setValue(max(dialog.bar.value(), round(update.fraction * _STEPS)))

    def leave_if_ended(*_: Any) -> None:
        if not jobs.is_running(key):
            loop.quit()

    jobs.start(key, work, results.append, title=title, on_error=errors.append, on_progress=show)
    jobs.changed.connect(leave_if_ended)
    if jobs.is_running(key):
        quiet.start()
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        quiet.stop()
    if jobs.is_running(key):
        dialog.show()
        loop.exec()
    jobs.changed.disconnect(leave_if_ended)
    jobs.drop(key)
    dialog.hide()
    dialog.deleteLater()
    if not results:
        raise errors[0] if errors else Cancelled
    return results[0]
