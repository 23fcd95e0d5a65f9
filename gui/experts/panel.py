"""The Expert panel's tabs."""

from PySide6.QtWidgets import QTabWidget, QVBoxLayout

from domain.core.errors import Place
from domain.ranking.tables import COMPARISONS, INFLUENCES, LINKS, RATINGS
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.experts.comparisons_tab import ComparisonsTab
from gui.experts.experts_tab import ExpertsTab
from gui.experts.network_tab import NetworkTab
from gui.experts.ratings_tab import RatingsTab
from gui.experts.scales_tab import ScalesTab
from gui.grid.grid import Grid


class ExpertPanel(Panel):
    watches = ()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.experts, self.scales, self.ratings = ExpertsTab(session), ScalesTab(session), RatingsTab(session)
        self.comparisons, self.network = ComparisonsTab(session), NetworkTab(session)
        # The sheets as they are saved, where rows that name a deleted mode or expert can be put right.
        self.grids, sheets = [Grid(session, spec) for spec in (RATINGS, COMPARISONS, INFLUENCES, LINKS)], QTabWidget()
        sheets.addTab(self.scales, tr("Scales of terms"))
        for grid in self.grids:
            sheets.addTab(grid, tr(grid.spec.title))
        self._pages = (self.experts, self.scales, self.ratings, self.comparisons, self.network)
        self.tabs = QTabWidget(documentMode=True)
        titles = (tr("Experts"), tr("Ratings"), tr("Comparisons"), tr("Network (ANP)"), tr("Scales and sheets"))
        for page, title in zip(
            (self.experts, self.ratings, self.comparisons, self.network, sheets), titles, strict=True
        ):
            self.tabs.addTab(page, title)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.tabs)

    def reveal(self, place: Place) -> bool:
        return any(page.reveal(place) for page in (*self._pages, *self.grids))
