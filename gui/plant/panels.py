"""The panels of the plant's own data."""

from PySide6.QtWidgets import QPushButton, QVBoxLayout

from domain.core.settings import NOTES, PROJECT_SETTINGS
from domain.core.table import TableSpec
from domain.plant.assets import ASSETS
from domain.plant.logbook import LIFE_DATA, LOGBOOK
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.widgets import button, label
from gui.grid.grid import Grid


def import_button(panel: Panel, kind: str | None) -> QPushButton:
    def start() -> None:
        from gui.importing.wizard import start_import

        start_import(panel.session, panel, kind=kind)

    return button("Import…", start, "import")


class _SheetPanel(Panel):
    spec: TableSpec

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.grid = Grid(session, self.spec)
        self.grid.toolbar.addWidget(import_button(self, self.spec.name))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.addWidget(self.grid)
        self.setFocusProxy(self.grid)


class AssetsPanel(_SheetPanel):
    spec = ASSETS

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.prices_button = button("Set prices…", self._ask_prices, "cash-multiple")
        self.grid.toolbar.addWidget(self.prices_button)

    def _ask_prices(self) -> None:
        from gui.schedule.prices_dialog import ask_prices

        names, rows = self.session.project[ASSETS]["asset"], self.grid.selected_rows()
        # One cell is always selected, and says nothing about which assets are meant.
        ask_prices(self.session, self, [names[row] for row in rows if names[row]] if len(rows) > 1 else [])


class LogbookPanel(_SheetPanel):
    spec = LOGBOOK


class LifeDataPanel(_SheetPanel):
    spec = LIFE_DATA


class ProjectPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form = SettingsForm(session, PROJECT_SETTINGS, columns=2)
        layout = QVBoxLayout(self)
        layout.addWidget(label("Title block and formats", bold=True))
        layout.addWidget(self.form)
        layout.addSpacing(8)
        layout.addWidget(label("Notes on the data", bold=True))
        layout.addWidget(Grid(session, NOTES, wrap=True, compact=True), 1)
