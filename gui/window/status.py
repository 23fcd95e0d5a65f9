"""The status bar: running work with Cancel, out-of-date results, and the count of problems."""

from collections.abc import Callable

from PySide6.QtWidgets import QSizePolicy, QStatusBar

from domain.catalog import ANALYSES
from domain.core.analysis import State
from domain.text.translation import tr, trn
from gui.core.run_bar import progress_bar, show_fraction
from gui.core.session import Session
from gui.core.theme import icon
from gui.core.widgets import button, label, tip
from gui.window.problems import ProblemFinder


class StatusBar(QStatusBar):
    def __init__(self, session: Session, finder: ProblemFinder, toggle_problems: Callable[[], object]) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session, self._finder = session, finder
        self.activity, self._bar = label(wrap=False), progress_bar()
        self.activity.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.cancel_button = button(tr("Cancel"), self._cancel, "stop")
        self.update_button = button("", session.runs.bring_up_to_date, "refresh")
        self.problems_button = button("", toggle_problems)
        self.problems_button.setFlat(True)
        self.addWidget(self.activity, 1)
        for widget in (self._bar, self.cancel_button, self.update_button, self.problems_button):
            self.addPermanentWidget(widget)
        for signal in (session.jobs.changed, session.status_changed):
            signal.connect(self._show_jobs)
        session.runs.changed.connect(self._show_stale)
        finder.found.connect(self._show_problems)
        self._show_jobs()
        self._show_stale()
        self._show_problems()

    def _cancel(self) -> None:
        for key in list(self._session.jobs.titled())[-1:]:
            self._session.jobs.cancel(key)

    def _show_jobs(self) -> None:
        jobs = list(self._session.jobs.titled().values())
        self._bar.setVisible(bool(jobs))
        self.cancel_button.setVisible(bool(jobs))
        if jobs:
            title, update = jobs[-1].title, jobs[-1].update
            self.activity.setText(f"{title}: {update.message}" if update and update.message else f"{title}…")
            show_fraction(self._bar, update.fraction if update else None)
        else:
            self.activity.setText(self._session.lock_reason or "")

    def _show_stale(self) -> None:
        stale = [each.title for each in ANALYSES.values() if self._session.runs.state(each) is State.OUT_OF_DATE]
        self.update_button.setVisible(bool(stale))
        self.update_button.setText(
            trn("Update 1 out-of-date result (F5)", "Update {count:,} out-of-date results (F5)", len(stale))
        )
        self.update_button.setToolTip(tip("\n".join(stale)))

    def _show_problems(self) -> None:
        errors = sum(problem.is_error for problem in self._finder.problems)
        advice = len(self._finder.problems) - errors
        parts = [trn("1 error", "{count:,} errors", errors)] if errors else []
        if advice:
            parts.append(trn("1 note", "{count:,} notes", advice))
        self.problems_button.setText(", ".join(parts) or tr("No problems"))
        mark = (
            ("alert-circle", "error") if errors else ("information-outline", "muted") if advice else ("check", "good")
        )
        self.problems_button.setIcon(icon(*mark))
