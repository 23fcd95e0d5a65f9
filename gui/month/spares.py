"""The spares to hold, the orders for the planned jobs, and the stock."""

from PySide6.QtWidgets import QTabWidget

from domain.core.analysis import Result
from domain.month.ahead.spares import SPARES_ANALYSIS
from domain.month.ahead.spares_tables import JOB_SPARES, SPARES
from domain.plant.stock import STOCK
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.widgets import button, named
from gui.grid.grid import Grid
from gui.grid.result_view import ResultView
from gui.month.live import LivePanel, show_filled
from gui.plant.panels import import_button


class SparesPanel(LivePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session, SPARES_ANALYSIS)
        self.parts = ResultView(session, tr("No failure and no task names a part."))
        self.jobs = ResultView(session, tr("No planned job needs a part."))
        self.stock, self.tabs = Grid(session, STOCK), named(QTabWidget(), tr("Spares"))
        self.stock.toolbar.addWidget(import_button(self.stock, STOCK.name))
        self.tabs.addTab(self.parts, tr("What to hold"))
        self.tabs.addTab(self.jobs, tr("Orders for the jobs"))
        self.tabs.addTab(self.stock, tr("Your stock"))
        self.lay_out(self.tabs, button(tr("Export…"), self._export, "export"))

    def display(self, result: Result) -> None:
        show_filled(self.parts, result.table(SPARES.name))
        show_filled(self.jobs, result.table(JOB_SPARES.name), ["task"])

    def _export(self) -> None:
        (self.jobs if self.tabs.currentWidget() is self.jobs else self.parts).browsing.export()
