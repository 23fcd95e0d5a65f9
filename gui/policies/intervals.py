"""The interval trade-off: the front as it grows, one point's intervals, and Apply."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QSpinBox

from algorithms.progress import Update
from domain.core.analysis import Result, State, result_state
from domain.core.errors import InputError, Place, Problem
from domain.core.project import Project
from domain.policy.intervals.analysis import (
    FRONT,
    INTERVALS,
    ITERATIONS,
    SEED,
    SOLVER,
    TRADE_OFF,
    Point,
    points_of,
    todays_figures,
)
from domain.policy.intervals.points import (
    CHOSEN_POINT,
    BesideToday,
    beside_today,
    front_chart,
    front_of,
    outcomes,
    point_figures,
    point_intervals,
)
from domain.policy.intervals.problem import PROBLEM_SETTINGS, missing_inputs, read_plant
from domain.text.translation import phrase, tr
from gui.charts.view import ChartView
from gui.core.run_bar import RunBar
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.summary_view import SummaryView
from gui.core.widgets import button, commit_typing, label, named, tip
from gui.grid.result_view import ResultView
from gui.policies.layouts import fill, in_row, split, stacked, tabbed
from gui.policies.live_panel import LivePanel, review_button
from gui.policies.missing_list import MissingList

_START = phrase(
    "Replacing sooner costs more, but gives fewer failures. “Find the front” draws the best choices of a replacement "
    "interval for each asset that wears out. Then click one."
)
_TODAY = phrase("Today's figures leave an asset without an interval to age for the coming year.")


def _standing(project: Project) -> tuple[Sequence[Problem], Point | None]:
    """What is missing, and today's figures if they can be had. The run reports any bad input."""
    try:
        today = todays_figures(project, read_plant(project))
    except InputError:
        today = None
    return missing_inputs(project), today


class IntervalsTab(LivePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._result: Result | None = None
        self._today: Point | None = None
        self.run_bar = RunBar(session, TRADE_OFF, tr("Find the front"))
        self.settings, self.summary = SettingsForm(session, PROBLEM_SETTINGS), SummaryView(session, tr(_START))
        self.search = SettingsForm(session, (SOLVER, ITERATIONS, SEED))
        self.charts = {
            measure: ChartView(
                empty_text=tr(
                    "Cost against {measure} is drawn here while the search runs.", measure=tr(measure.label).lower()
                )
            )
            for measure in (Point.reliability, Point.unavailability)
        }
        self.point = named(QSpinBox(minimum=1), tr("Point on the front"))
        self.point.setKeyboardTracking(False)
        self.figures = ResultView(session, tr("Its cost, downtime and reliability appear here, beside today's."))
        self.figures.setFixedHeight(6 * self.fontMetrics().height() + 34)
        self.table = ResultView(session, tr("The chosen point's intervals appear here."))
        self._lay_out()
        for chart in self.charts.values():
            chart.picked.connect(self.point.setValue)
        self.point.valueChanged.connect(self._show_point)
        self.run_bar.progressed.connect(self._show_progress)
        self.run_bar.result_changed.connect(self._show_result)

    def _lay_out(self) -> None:
        self.suggested_button = button(tr("Suggested"), self._go_to_suggested)
        self.propose_button = button(tr("Propose this point"), self._propose, "check-all")
        self.propose_button.setToolTip(tip(tr("Once accepted, these intervals govern the assets' renewal")))
        self.footnote = label(tr(_TODAY), muted=True)
        self.notes = tabbed(
            tr("Notes on the front"), {tr("Findings"): self.summary, tr("Search"): stacked(self.search, margin=6)}
        )
        self.missing = MissingList(self.session, self.notes)
        point = stacked(
            in_row(label(tr("Point"), wrap=False), self.point, self.suggested_button),
            self.figures,
            self.table,
            self.footnote,
            in_row(self.propose_button, review_button(self.session)),
            grows=2,
        )
        charts = split(dict.fromkeys(self.charts.values(), 280), across=False)
        columns = split({stacked(self.settings, self.notes, grows=1): 310, charts: 430, point: 420})
        fill(self, self.run_bar, self.notice, columns)

    def refresh(self) -> None:
        self.work_out(_standing, self._show_standing)
        self._show_result()

    def _show_standing(self, standing: tuple[Sequence[Problem], Point | None] | None) -> None:
        missing, self._today = standing or ((), None)
        self.missing.show_problems(missing)
        if missing and not self._today:
            self.notes.setCurrentWidget(self.missing)
        self._show_point()

    def _show_result(self) -> None:
        before, self._result = self._result, self.session.runs.result(TRADE_OFF)
        self.summary.show_result(self._result)
        if self._result and (before is None or before.summary != self._result.summary):
            self.notes.setCurrentWidget(self.summary)
            with QSignalBlocker(self.point):
                self.point.setMaximum(max(1, len(self._result.table(FRONT.name))))
                self._go_to_suggested()
        self._show_point()

    def _go_to_suggested(self) -> None:
        if self._result and isinstance(suggested := self._result.summary.get("suggested"), int):
            self.point.setValue(suggested)

    def _show_progress(self, update: Update) -> None:
        if isinstance(update.partial, np.ndarray) and self.isVisible():
            self._draw(points_of(update.partial), {})

    def _draw(self, front: Sequence[Point], marks: dict[str, Point]) -> None:
        for measure, view in self.charts.items():
            view.set_chart(front_chart(self.session.project, measure, front, marks) if front else None)

    def _show_point(self) -> None:
        if self.session.runs.is_running(TRADE_OFF):
            return
        project, result, point = self.session.project, self._result, self.point.value()
        table, marks = None, {tr("Today"): self._today} if self._today else {}
        if result:
            try:
                table, chosen = beside_today(project, point_intervals(result, point)), point_figures(result, point)
                marks[tr("Suggested") if point == result.summary.get("suggested") else tr("Chosen")] = chosen
            except InputError as error:
                self.notice.show_problem(error.problem)
        self._draw(front_of(result).records if result else (), marks)
        self.figures.show_table(outcomes(project, dict(reversed(marks.items()))) if marks else None)
        self.footnote.setVisible(bool(table and None in table[BesideToday.today_h]))
        self.table.show_table(table)
        for widget in (self.point, self.suggested_button):
            widget.setEnabled(result is not None)
        self.propose_button.setEnabled(table is not None)

    def _propose(self) -> None:
        commit_typing()
        point = self.point.value()
        # The runner's own record of the state follows an edit only by a moment.
        if result_state(self.session.project, TRADE_OFF) is not State.CURRENT:
            self.session.report_error(
                InputError(tr("The front is out of date. Find it again before proposing a point."))
            )
        elif self.session.edit(tr("Propose a point"), lambda project: project.with_setting(CHOSEN_POINT, point)):
            self.session.notify(
                tr("The intervals of point {point} are proposed. Review them in Programme.", point=point)
            )

    def reveal(self, place: Place) -> bool:
        if place.table not in (FRONT.name, INTERVALS.name):
            return super().reveal(place)
        self.come_forward()
        return True
