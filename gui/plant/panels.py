"""The panels of the plant's own data."""

from PySide6.QtWidgets import QPushButton, QSplitter, QTabWidget, QVBoxLayout, QWidget

from domain.core.settings import NOTES, PROJECT_SETTINGS
from domain.core.table import TableSpec
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LIFE_DATA, LOGBOOK
from domain.plant.meters import METERS
from domain.plant.naming.choices import NAME_CHOICES
from domain.plant.parts import PART_LIST
from domain.plant.trades import TRADES
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.widgets import button, label
from gui.grid.grid import Grid
from gui.plant.plant_tree import PlantTree
from gui.plant.rules_panel import RulesPanel


def import_button(panel: Panel, kind: str | None) -> QPushButton:
    def start() -> None:
        from gui.importing.wizard import start_import

        start_import(panel.session, panel, kind=kind)

    return button(tr("Import…"), start, "import")


def _imported_grid(session: Session, spec: TableSpec) -> Grid:
    grid = Grid(session, spec)
    grid.toolbar.addWidget(import_button(grid, spec.name))
    return grid


def _fill(panel: Panel, content: QWidget, focus: QWidget) -> None:
    layout = QVBoxLayout(panel)
    layout.setContentsMargins(6, 4, 6, 4)
    layout.addWidget(content)
    panel.setFocusProxy(focus)


class LogbookPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.grid = _imported_grid(session, LOGBOOK)
        _fill(self, self.grid, self.grid)


class AssetsPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.tree, self.grid = PlantTree(session), _imported_grid(session, ASSETS)
        self.prices_button = button(tr("Set prices…"), self._ask_prices, "cash-multiple")
        self.grid.toolbar.addWidget(self.prices_button)
        self.tree.asset_picked.connect(self._select)
        sides = QSplitter()
        sides.addWidget(self.tree)
        sides.addWidget(self.grid)
        sides.setStretchFactor(1, 1)
        sides.setSizes([270, 900])
        _fill(self, sides, self.grid)

    def _select(self, asset: str) -> None:
        if (row := self.session.project[ASSETS].find(asset)) is not None:
            self.grid.select(row)

    def _ask_prices(self) -> None:
        from gui.schedule.dialogs.prices import ask_prices

        names, rows = self.session.project[ASSETS][Asset.asset], self.grid.selected_rows()
        # One cell is always selected, and says nothing about which assets are meant.
        ask_prices(self.session, self, [name for row in rows if (name := names[row])] if len(rows) > 1 else [])


class PartListPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.rules, tabs = RulesPanel(session), QTabWidget(documentMode=True)
        tabs.addTab(Grid(session, PART_LIST), tr("Lives and prices"))
        tabs.addTab(Grid(session, NAME_CHOICES), tr("Decided names"))
        tabs.addTab(self.rules, tr("Rules"))
        _fill(self, tabs, tabs)


class MoreDataPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        tabs = QTabWidget(documentMode=True)
        for spec in (METERS, TRADES, LIFE_DATA):
            tabs.addTab(_imported_grid(session, spec), tr(spec.title))
        _fill(self, tabs, tabs)


class ProjectPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form = SettingsForm(session, PROJECT_SETTINGS, columns=2)
        layout = QVBoxLayout(self)
        layout.addWidget(label(tr("Title block and formats"), bold=True))
        layout.addWidget(self.form)
        layout.addSpacing(8)
        layout.addWidget(label(tr("Notes on the data"), bold=True))
        layout.addWidget(Grid(session, NOTES, wrap=True, compact=True), 1)
