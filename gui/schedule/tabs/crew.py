"""The trades' hours and the working calendar, with the work that they cannot take."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout

from algorithms.progress import Progress
from domain.core.project import Project
from domain.core.table import Table
from domain.plant.calendar import CALENDAR_SETTINGS, LEAVE
from domain.plant.trades import TRADES
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.rounding import rounded
from domain.schedule.results.workload import LOAD, PUT_OFF, Load, PutOffJob, load_table, put_off_table
from domain.schedule.settings import ASSET_TRADE
from domain.text.translation import tr
from gui.core.session import Session
from gui.grid.grid import Grid
from gui.grid.result_view import ResultView
from gui.schedule.arranging import form_column, split, titled
from gui.schedule.plan_tab import PlanTab, Worker, empty_columns


def _shortage(_project: Project, schedule: Schedule, _: Progress) -> tuple[Table, Table]:
    short = LOAD.holding(row for row in load_table(schedule).records if row.short_h)
    return rounded(short), rounded(put_off_table(schedule))


class CrewTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        area, (self.calendar,) = form_column(session, 380, {tr("Working calendar"): (*CALENDAR_SETTINGS, ASSET_TRADE)})
        self.trades, self.leave = Grid(session, TRADES, compact=True), Grid(session, LEAVE, compact=True)
        self.short, self.put_off = ResultView(session), ResultView(session)
        sheets = split(
            Qt.Orientation.Vertical, {titled(tr(grid.spec.title), grid): 100 for grid in (self.trades, self.leave)}
        )
        lists = {titled(tr("Hours short"), self.short): 460, titled(tr(PUT_OFF.title), self.put_off): 700}
        self._shortage, upper = split(Qt.Orientation.Horizontal, lists), QHBoxLayout()
        upper.addWidget(area)
        upper.addWidget(sheets, 1)
        self.column.addLayout(upper, 3)
        self.column.addWidget(self._shortage, 2)
        self._shortage.hide()

    def worker(self) -> Worker:
        return _shortage

    def display(self, contents: tuple[Table, Table] | None) -> None:
        short, put_off = contents or (None, None)
        self.short.show_table(short, [Load.period.name, Load.bought_h.name])
        self.put_off.show_table(put_off, [PutOffJob.task.name, *empty_columns(put_off)])
        self._shortage.setVisible(bool(short or put_off))
