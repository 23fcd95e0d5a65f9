"""Policies, intervals and the control chart, which propose tasks to the programme."""

from PySide6.QtWidgets import QTabWidget, QVBoxLayout

from domain.core.errors import Place
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import named
from gui.policies.control_chart import ControlChartTab
from gui.policies.decisions import DecisionsTab
from gui.policies.intervals import IntervalsTab
from gui.policies.resilience import ResilienceTab


class PoliciesPanel(Panel):
    watches = ()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.decisions, self.resilience = DecisionsTab(session), ResilienceTab(session)
        self.intervals, self.control_chart = IntervalsTab(session), ControlChartTab(session)
        self._pages = {
            tr("Decision tree"): self.decisions,
            tr("Resilience"): self.resilience,
            tr("Intervals"): self.intervals,
            tr("Control chart"): self.control_chart,
        }
        self.tabs = named(QTabWidget(documentMode=True), tr("Policy steps"))
        for title, page in self._pages.items():
            self.tabs.addTab(page, title)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.tabs)

    def reveal(self, place: Place) -> bool:
        return any(page.reveal(place) for page in self._pages.values())
