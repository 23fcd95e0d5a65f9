"""The settings and sheets that steer the chosen method."""

from PySide6.QtWidgets import QTabWidget, QVBoxLayout

from domain.ranking.methods import METHODS
from domain.ranking.ranked import METHOD
from domain.ranking.settings import ENTERED_WEIGHTS, RATINGS_FROM, WEIGHTS_FROM
from domain.ranking.tables import FUZZY_RULES, MODE_DATA
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.grid.grid import Grid
from gui.ranking.rules_view import RulesView


class OptionsTab(Panel):
    watches = (METHOD,)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.weights = SettingsForm(session, [WEIGHTS_FROM, *ENTERED_WEIGHTS], columns=2)
        groups = dict.fromkeys(method.settings for method in METHODS.values() if method.settings)
        self.forms = {settings: SettingsForm(session, settings, columns=2) for settings in groups}
        self.rules, self.sheets = RulesView(session), QTabWidget()
        self.sheets.addTab(Grid(session, MODE_DATA, compact=True), "Rates and entered values")
        self.sheets.addTab(self.rules, "Fuzzy rules")
        self.sheets.addTab(Grid(session, FUZZY_RULES, compact=True), "Changed rules")
        layout = QVBoxLayout(self)
        for form in (SettingsForm(session, [RATINGS_FROM]), self.weights, *self.forms.values()):
            layout.addWidget(form)
        for form in self.forms.values():
            form.hide()  # until its method is chosen
        layout.addWidget(self.sheets, 1)

    def refresh(self) -> None:
        method = METHODS[self.session.project.setting_or_default(METHOD)]
        self.weights.setVisible(method.weighted)
        for settings, form in self.forms.items():
            form.setVisible(settings == method.settings or method.name == "consensus")
        if method.name == "fuzzy-rpn":
            self.sheets.setCurrentWidget(self.rules)
