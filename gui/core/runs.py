"""Running analyses from the window, and knowing which results are out of date."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal

from algorithms.progress import Progress
from domain.catalog import ANALYSES
from domain.core.analysis import (
    Analysis,
    Result,
    State,
    result_state,
    store_result,
    stored_items,
    stored_reads,
    stored_result,
)
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.reads import Read, watching
from domain.text.translation import tr

if TYPE_CHECKING:
    from gui.core.session import Session

Run = Callable[[Project, Progress], Result]


class Runs(QObject):
    changed = Signal(object)  # an Analysis whose run started or ended, or whose state changed
    progressed = Signal(object, object)  # the Analysis and an Update

    def __init__(self, session: "Session") -> None:
        super().__init__(session)
        self._session = session
        self._states: dict[Analysis, State] = {}
        self._fresh: dict[Analysis, tuple[list[tuple[str, Any]], Result]] = {}
        self._errors: dict[Analysis, tuple[InputError, Project, set[Read]]] = {}
        self._started: set[Analysis] = set()
        session.replaced.connect(self._forget)
        session.changed.connect(self._drop_old_errors)
        session.changed.connect(self._check_states)

    def start(self, analysis: Analysis, run: Run | None = None, then: Callable[[], object] | None = None) -> None:
        """Run it and store the result as one undo step. `run` stands in for its own function, as for a warm start."""
        ran_on = self._session.project
        reads: set[Read] = set()

        def work(progress: Progress) -> Result:
            with watching(reads):
                result = (run or analysis.run)(ran_on, progress)
            # A warm start does not read again all that the run before it did.
            result = replace(result, reads=frozenset(reads) | (stored_reads(ran_on, analysis) if run else frozenset()))
            ran_on.fingerprint(result.reads)  # cached, which spares the window's thread when it stores the result
            return result

        self._errors.pop(analysis, None)
        self._started.add(analysis)
        self._session.jobs.start(
            analysis,
            work,
            partial(self._store, analysis, ran_on, then),
            title=tr(analysis.title),
            on_error=partial(self._fail, analysis, ran_on, reads),
            on_progress=partial(self.progressed.emit, analysis),
            on_cancel=partial(self.changed.emit, analysis),
        )
        self.changed.emit(analysis)

    def bring_up_to_date(self, remaining: Sequence[Analysis] | None = None) -> None:
        """Run each out-of-date analysis again, in the workflow's order, until one fails or is cancelled."""
        analyses = list(ANALYSES.values()) if remaining is None else remaining
        project = self._session.project

        def run_first(position: int | None) -> None:
            if position is None:
                self._session.notify(tr("All results are up to date."))
            else:
                self.start(analyses[position], then=partial(self.bring_up_to_date, analyses[position + 1 :]))

        stale = (n for n, analysis in enumerate(analyses) if result_state(project, analysis) is State.OUT_OF_DATE)
        self._session.jobs.start((self, "next"), lambda _: next(stale, None), run_first)

    def cancel(self, analysis: Analysis) -> None:
        self._session.jobs.cancel(analysis)

    def is_running(self, analysis: Analysis) -> bool:
        return self._session.jobs.is_running(analysis)

    def state(self, analysis: Analysis) -> State:
        """As last checked: it follows an edit by a moment."""
        return self._states.get(analysis, State.NOT_RUN)

    def error(self, analysis: Analysis) -> InputError | None:
        """Why the last run stopped, if it did, until its inputs change."""
        return self._errors[analysis][0] if analysis in self._errors else None

    def result(self, analysis: Analysis) -> Result | None:
        """The stored result; with all its tables and its detail if it was computed since the project was opened."""
        items, result = self._fresh.get(analysis, (None, None))
        project = self._session.project
        return result if items == stored_items(project, analysis) else stored_result(project, analysis)

    def _store(self, analysis: Analysis, ran_on: Project, then: Callable[[], object] | None, result: Result) -> None:
        stored = store_result(self._session.project, analysis, result, ran_on)
        self._fresh[analysis] = (stored_items(stored, analysis), result)
        edited = self._session.project.differs_in(ran_on, result.reads)
        self._states[analysis] = State.OUT_OF_DATE if edited else State.CURRENT
        self._session.edit(tr(analysis.title), lambda _: stored, despite_lock=True)
        self.changed.emit(analysis)
        if then:
            then()

    def _fail(self, analysis: Analysis, ran_on: Project, reads: set[Read], error: Exception) -> None:
        if isinstance(error, InputError):
            self._errors[analysis] = (error, ran_on, reads)
        else:
            self._session.report_error(error)
        self.changed.emit(analysis)

    def _forget(self) -> None:
        known = {*self._started, *self._states}
        self._session.jobs.drop((self, "next"))
        self._states, self._fresh, self._errors, self._started = {}, {}, {}, set()
        for analysis in known:
            self._session.jobs.drop(analysis)
            self.changed.emit(analysis)

    def _drop_old_errors(self) -> None:
        for analysis, (_, ran_on, reads) in list(self._errors.items()):
            if self._session.project.differs_in(ran_on, reads):
                del self._errors[analysis]
                self.changed.emit(analysis)

    def _check_states(self) -> None:
        project, analyses = self._session.project, {*ANALYSES.values(), *self._started}

        def work(progress: Progress) -> dict[Analysis, State]:
            states = {}
            for analysis in analyses:
                progress.check()
                states[analysis] = result_state(project, analysis)
            return states

        self._session.jobs.start((self, "states"), work, self._set_states)

    def _set_states(self, states: dict[Analysis, State]) -> None:
        moved = [analysis for analysis, state in states.items() if state is not self.state(analysis)]
        self._states.update(states)
        for analysis in moved:
            self.changed.emit(analysis)
