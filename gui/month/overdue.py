"""What is overdue, and the backlog."""

from dataclasses import replace
from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from domain.core.analysis import Result
from domain.core.columns import Column, Kind
from domain.core.errors import Place, Problem
from domain.month.due.analysis import COMPLIANCE_ANALYSIS, SUMMARY, backlog_assumptions, backlog_words, statutory_alarm
from domain.month.due.tables import BACKLOG, COMPLIANCE, LATE, MISSED, ON_TIME, OPEN_ORDERS, OVERDUE
from domain.month.due.ticking import close_orders
from domain.text.translation import phrase, tr, trn
from gui.core.filters import reset_with_project
from gui.core.session import Session
from gui.core.widgets import Notice, button, named
from gui.grid.result_view import ResultView
from gui.month.live import LivePanel, open_in_logbook, show_filled
from gui.schedule.dialogs.form import FormDialog
from gui.schedule.plan_tab import selected_rows

_SHOWN = {
    phrase("Overdue and late jobs"): (OVERDUE, LATE),
    phrase("Overdue jobs"): (OVERDUE,),
    phrase("All jobs"): (OVERDUE, LATE, ON_TIME),
}


class OverduePanel(LivePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session, COMPLIANCE_ANALYSIS, [*SUMMARY[:5], SUMMARY[-1]])
        self.alarm, self.list = Notice(), ResultView(session, tr("No job is overdue or late."))
        self.shown = named(QComboBox(), tr("Show"))
        self.shown.addItems([tr(text) for text in _SHOWN])
        reset_with_project(session, self.shown)
        self._rows: list[int] = []
        content, row = QWidget(), QHBoxLayout()
        self.list.browsing.filter_field.show()
        row.addWidget(self.shown)
        row.addWidget(self.list.browsing.filter_field)
        row.addStretch()
        row.addWidget(button(tr("Export…"), self.list.browsing.export, "export"))
        column = QVBoxLayout(content)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(row)
        column.addWidget(self.list, 1)
        self.lay_out(content)
        self.column.insertWidget(0, self.alarm)
        self.shown.currentIndexChanged.connect(self.invalidate)
        self.list.activated.connect(self._open)

    def in_summary(self, result: Result) -> Result:
        """The alarm and the backlog have their own places."""
        waiting = result.detail.waiting
        elsewhere = (self._alarm(result), backlog_words(waiting), *backlog_assumptions(waiting))
        findings, warnings = (
            [text for text in each if text not in elsewhere] for each in (result.findings, result.warnings)
        )
        return replace(result, findings=findings, warnings=warnings)

    def _alarm(self, result: Result) -> str | None:
        return statutory_alarm(result.detail.duties, self.session.formats)

    def display(self, result: Result) -> None:
        alarm, states = self._alarm(result), list(_SHOWN.values())[self.shown.currentIndex()]
        self.alarm.show_problem(Problem(alarm) if alarm else None)
        self._rows = [row for row, duty in enumerate(result.detail.duties) if duty.state in states]
        show_filled(self.list, result.table(COMPLIANCE.name).taken(self._rows))

    def _open(self) -> None:
        if self.result and (row := self.list.current_row()) is not None:
            open_in_logbook(self.session, self.result.detail.duties[self._rows[row]].row)

    def reveal(self, place: Place) -> bool:
        return place.table == MISSED.name or (place.table != BACKLOG.name and super().reveal(place))


class BacklogPanel(LivePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session, COMPLIANCE_ANALYSIS, SUMMARY[5:])
        nothing = tr("No order is open. They come with an export that gives each order's status, and from findings.")
        self.trades, self.orders = ResultView(session), ResultView(session, nothing)
        self.done_button = button(tr("Mark as done…"), self._mark_done, "check")
        self.orders.activated.connect(self._open)
        self.settings.hide()
        content = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        content.addWidget(self.trades)
        content.addWidget(self.orders)
        content.setSizes([130, 380])
        self.lay_out(content, self.done_button, button(tr("Export…"), self.orders.browsing.export, "export"))

    def in_summary(self, result: Result) -> Result:
        waiting = result.detail.waiting
        return replace(
            result, findings=[*filter(None, [backlog_words(waiting)])], warnings=backlog_assumptions(waiting)
        )

    def display(self, result: Result) -> None:
        show_filled(self.trades, result.table(BACKLOG.name))
        show_filled(self.orders, result.table(OPEN_ORDERS.name))
        self.trades.setVisible(bool(result.detail.waiting.orders))
        self.done_button.setEnabled(bool(result.detail.waiting.orders))

    def _open(self) -> None:
        if self.result and (row := self.orders.current_row()) is not None:
            open_in_logbook(self.session, self.result.detail.waiting.rows[row])

    def _mark_done(self) -> None:
        rows = [self.result.detail.waiting.rows[row] for row in selected_rows(self.orders)] if self.result else []
        if not rows:
            self.session.notify(tr("Select the orders that are done first."))
            return
        FormDialog(
            self.session,
            self,
            tr("Mark as done"),
            trn("{count:,} open order is done.", "{count:,} open orders are done.", len(rows)),
            [Column("day", "Done on", Kind.DATE, required=True)],
            lambda project, values: close_orders(project, rows, values["day"]),
        ).ask(day=date.today())

    def reveal(self, place: Place) -> bool:
        return place.table == BACKLOG.name
