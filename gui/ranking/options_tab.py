"""The settings and sheets that steer the chosen method."""

from collections.abc import Collection

from PySide6.QtWidgets import QGridLayout, QScrollArea, QTabWidget, QVBoxLayout, QWidget

from domain.core.columns import Setting
from domain.core.errors import Place
from domain.ranking.methods import METHODS
from domain.ranking.ranked import METHOD, METHOD_SETTINGS
from domain.ranking.settings import HARM_FLOOR, RATINGS_FROM, WEIGHT_SETTINGS
from domain.ranking.tables import FUZZY_RULES, MODE_DATA
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.grid.grid import Grid
from gui.ranking.rules_view import RulesView

_ALL_SETTINGS = (RATINGS_FROM, HARM_FLOOR, *WEIGHT_SETTINGS, *METHOD_SETTINGS)


class OptionsTab(Panel):
    watches = (METHOD,)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form, self.rules, self.pages = SettingsForm(session, _ALL_SETTINGS), RulesView(session), QTabWidget()
        self.pages.setDocumentMode(True)
        self.pages.setUsesScrollButtons(False)
        settings, scrolling = QWidget(), QScrollArea(widgetResizable=True)
        column = QVBoxLayout(settings)
        column.addWidget(self.form)
        column.addStretch(1)
        scrolling.setWidget(settings)
        self.pages.addTab(scrolling, tr("Settings"))
        self.pages.addTab(Grid(session, MODE_DATA, compact=True), tr("Rates and entered values"))
        self.pages.addTab(self.rules, tr("Fuzzy rules"))
        self.pages.addTab(Grid(session, FUZZY_RULES, compact=True), tr("Changed rules"))
        QVBoxLayout(self).addWidget(self.pages)

    def refresh(self) -> None:
        method = METHODS[self.session.project.setting_or_default(METHOD)]
        self._show_only((RATINGS_FROM, HARM_FLOOR, *(WEIGHT_SETTINGS if method.weighted else ()), *method.settings))

    def _show_only(self, wanted: Collection[Setting]) -> None:
        grid = self.form.layout()
        assert isinstance(grid, QGridLayout)
        for row, setting in enumerate(_ALL_SETTINGS):
            for item in (grid.itemAtPosition(row, 0), grid.itemAtPosition(row, 1)):
                if item and (widget := item.widget()):
                    widget.setVisible(setting in wanted)

    def reveal(self, place: Place) -> bool:
        if any(place.column == setting.key for setting in _ALL_SETTINGS):
            self.come_forward()
            self._show_only(_ALL_SETTINGS)
        return super().reveal(place)
