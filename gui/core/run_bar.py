"""Run, progress, Cancel and the state of one analysis."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QSizePolicy, QVBoxLayout, QWidget

from algorithms.progress import Update
from domain.core.analysis import Analysis, State
from domain.text.translation import phrase, tr
from gui.core.runs import Run
from gui.core.session import Session
from gui.core.widgets import Notice, button, commit_typing, label, named

_STATE_TEXT = {
    State.NOT_RUN: phrase("Not run yet"),
    State.CURRENT: phrase("✓ Up to date"),
    State.OUT_OF_DATE: phrase("⚠ Out of date: its inputs have changed"),
}
_LIVE_STATE_TEXT = {
    State.NOT_RUN: phrase("Not kept yet"),
    State.CURRENT: phrase("✓ Kept in the workbook"),
    State.OUT_OF_DATE: phrase("⚠ The kept copy is out of date"),
}


def progress_bar() -> QProgressBar:
    bar = named(QProgressBar(textVisible=False), tr("Progress"))
    bar.setMaximumSize(140, 14)
    return bar


def show_fraction(bar: QProgressBar, fraction: float | None) -> None:
    bar.setMaximum(0 if fraction is None else 1000)
    bar.setValue(round(1000 * (fraction or 0)))


class RunBar(QWidget):
    """Add a panel's own buttons to `row`. A `live` panel shows its result by itself, and the button only keeps it."""

    result_changed = Signal()  # read `session.runs.result(analysis)`
    progressed = Signal(object)  # an Update, whose `partial` can be drawn meanwhile

    def __init__(
        self, session: Session, analysis: Analysis, verb: str, run: Run | None = None, *, live: bool = False
    ) -> None:
        super().__init__()
        self._runs, self._analysis, self._run = session.runs, analysis, run
        self.run_button = button(verb, self.start, "content-save-check-outline" if live else "play")
        self._state_text = _LIVE_STATE_TEXT if live else _STATE_TEXT
        self.cancel_button = button(tr("Cancel"), lambda: self._runs.cancel(analysis), "stop")
        self.bar = progress_bar()
        self.status = label(wrap=False)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.notice = Notice()
        self.notice.place_clicked.connect(session.reveal)
        self._lay_out()
        self._runs.changed.connect(self._on_change)
        self._runs.progressed.connect(self._on_progress)
        self._show_state()

    def _lay_out(self) -> None:
        self.row = QHBoxLayout()
        for widget in (self.run_button, self.cancel_button, self.bar):
            self.row.addWidget(widget)
        self.row.addWidget(self.status, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(self.row)
        layout.addWidget(self.notice)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    def start(self) -> None:
        commit_typing()
        self._runs.start(self._analysis, self._run)

    def _on_change(self, analysis: Analysis) -> None:
        if analysis is self._analysis:
            self._show_state()
            if not self._runs.is_running(analysis):
                self.result_changed.emit()

    def _show_state(self) -> None:
        running, state = self._runs.is_running(self._analysis), self._runs.state(self._analysis)
        self.run_button.setEnabled(not running)
        self.cancel_button.setVisible(running)
        self.bar.setVisible(running)
        show_fraction(self.bar, None)
        self.status.setText(tr("Working…") if running else tr(self._state_text[state]))
        font = self.status.font()
        font.setBold(state is State.OUT_OF_DATE and not running)
        self.status.setFont(font)
        error = self._runs.error(self._analysis)
        self.notice.show_problem(error.problem if error else None)

    def _on_progress(self, analysis: Analysis, update: Update) -> None:
        if analysis is self._analysis:
            show_fraction(self.bar, update.fraction)
            self.status.setText(update.message)
            self.progressed.emit(update)
