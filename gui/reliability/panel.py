"""The Reliability panel: how each asset, component and failure mode fails with age."""

from PySide6.QtWidgets import QComboBox, QGridLayout, QHBoxLayout, QScrollArea, QTabWidget, QVBoxLayout, QWidget

from domain.core.errors import Place
from domain.life.analysis import LIFE
from domain.life.tables import FITS
from domain.life.views.browsing import LEVELS
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.widgets import button, label, named
from gui.reliability.tabs import FitsTab, LossesTab, ModelsTab


class ReliabilityPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.models, self.losses, self.fits = ModelsTab(session), LossesTab(session), FitsTab(session)
        self.settings = SettingsForm(session, LIFE.settings)
        self.level = named(QComboBox(), "Fit by")
        self.level.addItems([level.title for level in LEVELS])
        self.level.currentIndexChanged.connect(self._set_level)
        self.losses.picked.connect(self._open_model)
        self.print_button = button("Print…", lambda: session.print_requested.emit("reliability"), "printer")
        self.tabs = named(QTabWidget(), "Reliability views")
        self.tabs.addTab(self.models, "Life models")
        self.tabs.addTab(self.losses, "Biggest losses")
        self.tabs.addTab(self.fits, "All fits")
        self.tabs.addTab(self._settings_page(), "Settings")
        corner = QWidget()
        row = QHBoxLayout(corner)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (label("Fit by", wrap=False), self.level, self.print_button):
            row.addWidget(widget)
        self.tabs.setCornerWidget(corner)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 6)
        layout.addWidget(self.tabs)

    def _settings_page(self) -> QWidget:
        """The form, with each setting's help written out beside it."""
        grid = self.settings.layout()
        assert isinstance(grid, QGridLayout)
        for row, setting in enumerate(LIFE.settings):
            grid.addWidget(label(setting.help, muted=True), row, 2)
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

    def _set_level(self, index: int) -> None:
        for tab in (self.models, self.losses, self.fits):
            tab.set_level(LEVELS[index])

    def _open_model(self, name: str) -> None:
        self.models.select(name)
        self.tabs.setCurrentWidget(self.models)

    def reveal(self, place: Place) -> bool:
        if place.table == FITS.name:
            self.tabs.setCurrentWidget(self.fits)
            return True
        return super().reveal(place)
