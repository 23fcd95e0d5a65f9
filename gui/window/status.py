"""The status bar: running work with Cancel, out-of-date results, and the count of problems."""

from collections.abc import Callable
from itertools import pairwise

from PySide6.QtWidgets import QSizePolicy, QStatusBar

from domain.catalog import ANALYSES
from domain.core.analysis import State
from domain.plant.logbook import LOGBOOK
from domain.schedule.tables import PLAN
from domain.text.translation import tr, trn
from gui.core.run_bar import progress_bar, show_fraction
from gui.core.session import Session
from gui.core.theme import icon
from gui.core.widgets import button, label, tip
from gui.window.panels import MAIN_JOB, SCHEDULE, Step
from gui.window.problems import ProblemFinder


class StatusBar(QStatusBar):
    def __init__(
        self,
        session: Session,
        finder: ProblemFinder,
        toggle_problems: Callable[[], object],
        show_step: Callable[[Step], object],
    ) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session, self._finder = session, finder
        self.activity, self._bar = label(wrap=False), progress_bar()
        self.activity.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.cancel_button = button(tr("Cancel"), self._cancel, "stop")
        self.update_button = button("", session.runs.bring_up_to_date, "refresh")
        self.problems_button = button("", toggle_problems)
        self.problems_button.setFlat(True)
        self._step: Step | None = None
        self.next_button = button("", lambda: (step := self._next_step()) and show_step(step), "arrow-right")
        self.next_button.setFlat(True)
        self.addWidget(self.activity, 1)
        for widget in (self._bar, self.cancel_button, self.update_button, self.next_button, self.problems_button):
            self.addPermanentWidget(widget)
        for signal in (session.jobs.changed, session.status_changed):
            signal.connect(self._show_jobs)
        session.runs.changed.connect(self._show_stale)
        session.changed.connect(self._show_next)
        finder.found.connect(self._show_problems)
        self._show_jobs()
        self._show_stale()
        self._show_problems()
        self._show_next()

    def follow_step(self, step: Step) -> None:
        self._step = step
        self._show_next()

    def _next_step(self) -> Step | None:
        """Once the present one has something to hand on. The overview has its own words for what is next."""
        project, following = self._session.project, dict(pairwise(MAIN_JOB[1:]))
        if self._step is None:
            return None
        rows = len(project[PLAN]) if SCHEDULE in self._step.panels else len(project[LOGBOOK])
        return following.get(self._step) if rows else None

    def _show_next(self) -> None:
        step = self._next_step()
        self.next_button.setVisible(step is not None)
        if step:
            self.next_button.setText(tr("Next: {step}", step=tr(step.title)))
            self.next_button.setToolTip(tip(tr(step.to_do)))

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
        stale = [tr(each.title) for each in ANALYSES.values() if self._session.runs.state(each) is State.OUT_OF_DATE]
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
