"""Did the change work?"""

from PySide6.QtCore import Qt

from domain.core.analysis import Result
from domain.month.changes import CHANGES, CHANGES_ANALYSIS, changes_chart
from domain.text.translation import tr
from gui.charts.view import ChartView
from gui.core.session import Session
from gui.grid.result_view import ResultView
from gui.month.live import LivePanel, show_filled, side_by_side
from gui.month.rows_dialog import RowsDialog


class ChangesPanel(LivePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session, CHANGES_ANALYSIS)
        self.list = ResultView(session, tr("Accept changes under Programme."))
        self.chart = ChartView(empty_text=tr("The chart comes with the first month after the changes."))
        self.list.activated.connect(lambda: self._open(self.list.current_row()))
        self.chart.picked.connect(self._open)
        content = side_by_side((self.list, 280), (self.chart, 240))
        content.setOrientation(Qt.Orientation.Vertical)
        self.lay_out(content)

    def display(self, result: Result) -> None:
        table = result.table(CHANGES.name)
        show_filled(self.list, table, ["component"])
        self.chart.set_chart(changes_chart(table.records))

    def _open(self, row: int | None) -> None:
        if self.result and row is not None:
            tried = self.result.detail[row]
            title = tr("Failures since the change: {task}", task=tried.change.text)
            RowsDialog.of_logbook(self.session, self, title, tried.rows).open()
