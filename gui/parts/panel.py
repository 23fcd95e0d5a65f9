"""The Parts screen: what fails most, its names, and how whole assets and failure modes age."""

from PySide6.QtWidgets import QGridLayout, QScrollArea, QTabWidget, QVBoxLayout, QWidget

from domain.core.errors import Place
from domain.life.analysis import LIFE
from domain.life.tables import FITS, PARTS
from domain.plant.assets import asset_names
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.widgets import button, label, named
from gui.parts.asset_tabs import FitsTab, ModelsTab
from gui.parts.worst_parts import WorstPartsTab
from gui.plant.part_names import PartNames


class PartsPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.parts, self.models, self.fits = WorstPartsTab(session), ModelsTab(session), FitsTab(session)
        self.names = PartNames(session)
        self.settings = SettingsForm(session, LIFE.settings)
        self.print_button = button(tr("Print…"), lambda: session.print_requested.emit("reliability"), "printer")
        self.tabs = named(QTabWidget(), tr("Parts and lives"))
        self.tabs.addTab(self.parts, tr("What fails"))
        self.tabs.addTab(self.names, tr("Names"))
        self.tabs.addTab(self.models, tr("Whole assets"))
        self.tabs.addTab(self.fits, tr("All fits"))
        self.tabs.addTab(self._settings_page(), tr("Settings"))
        self.tabs.setCornerWidget(self.print_button)
        self._is_opening = True
        self.tabs.currentChanged.connect(self._stay)
        self.parts.nothing_named.connect(self._open_on_assets)
        self.fits.picked.connect(self._open_asset)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 6)
        layout.addWidget(self.tabs)

    def _settings_page(self) -> QWidget:
        """The form, with each setting's help written out beside it."""
        grid = self.settings.layout()
        assert isinstance(grid, QGridLayout)
        for row, setting in enumerate(LIFE.settings):
            grid.addWidget(label(tr(setting.help), muted=True), row, 2)
            self.settings.fields[setting.name].setMinimumWidth(220)
        grid.setColumnStretch(1, 0)
        grid.setColumnStretch(2, 1)
        grid.setSpacing(12)
        page, area = QWidget(), QScrollArea(widgetResizable=True)
        layout = QVBoxLayout(page)
        layout.addWidget(self.settings)
        layout.addStretch()
        area.setWidget(page)
        area.setFrameShape(QScrollArea.Shape.NoFrame)
        return area

    def _stay(self) -> None:
        self._is_opening = False

    def _open_on_assets(self) -> None:
        """For a project of life data, or a log with no descriptions."""
        if self._is_opening and asset_names(self.session.project):
            self.tabs.setCurrentWidget(self.models)

    def _open_asset(self, name: str) -> None:
        self.models.select_asset(name)
        self.tabs.setCurrentWidget(self.models)

    def reveal(self, place: Place) -> bool:
        if tab := {FITS.name: self.fits, PARTS.name: self.parts}.get(place.table or ""):
            self.tabs.setCurrentWidget(tab)
            return True
        return super().reveal(place)
