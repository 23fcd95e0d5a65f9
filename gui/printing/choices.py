"""The side of the preview: which dates and assets to print, on what paper and over whose names."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLineEdit, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from domain.core.columns import Column, Kind, Setting
from domain.core.errors import InputError
from domain.core.settings import APPROVED_BY, DATE_FORMAT, PAPER, PLANT, PREPARED_BY, REVISION
from domain.core.typed import from_typed, to_typed
from domain.core.values import parse
from domain.plant.assets import asset_names
from domain.reports.blocks import ReportOptions
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.tick_boxes import outline_tick_boxes
from gui.core.widgets import button, label, named

PAGE_SETTINGS = (PAPER, PLANT, REVISION, PREPARED_BY, APPROVED_BY)
_DAYS = (Column("first_day", "From", Kind.DATE), Column("last_day", "To", Kind.DATE))


class Choices(QWidget):
    changed = Signal()  # of the dates or the assets; the page settings are edits of the project

    def __init__(self, session: Session, settings: Sequence[Setting] = ()) -> None:
        super().__init__()
        self._session = session
        self.form = SettingsForm(session, (*PAGE_SETTINGS, *settings))
        self.days = [named(QLineEdit(), tr("{label} date", label=tr(column.label))) for column in _DAYS]
        self.find_asset = named(
            QLineEdit(placeholderText=tr("Find assets"), clearButtonEnabled=True), tr("Find assets")
        )
        self.assets = named(QListWidget(), tr("Assets to print"))
        outline_tick_boxes(self.assets)
        for name in asset_names(session.project):
            QListWidgetItem(name, self.assets).setCheckState(Qt.CheckState.Checked)
        self.all_button = button(tr("All"), lambda: self._tick(Qt.CheckState.Checked))
        self.none_button = button(tr("None"), lambda: self._tick(Qt.CheckState.Unchecked))
        self.assets.itemChanged.connect(self.changed)
        self.find_asset.textChanged.connect(self._filter)
        self._lay_out()

    def _lay_out(self) -> None:
        dates = QGridLayout()
        for place, (column, field) in enumerate(zip(_DAYS, self.days, strict=True)):
            field.setPlaceholderText(self._session.project.setting_or_default(DATE_FORMAT))
            field.editingFinished.connect(self.changed)
            dates.addWidget(label(tr(column.label), wrap=False), 0, 2 * place)
            dates.addWidget(field, 0, 2 * place + 1)
        ticks = QHBoxLayout()
        ticks.addWidget(self.find_asset, 1)
        for each in (self.all_button, self.none_button):
            each.setMaximumWidth(each.fontMetrics().horizontalAdvance(self.none_button.text()) + 24)
            ticks.addWidget(each)
        layout = QVBoxLayout(self)
        layout.addWidget(self.form)
        layout.addWidget(label(tr("Dates"), bold=True))
        layout.addLayout(dates)
        layout.addWidget(label(tr("Assets"), bold=True))
        layout.addLayout(ticks)
        layout.addWidget(self.assets, 1)

    def _items(self) -> list[QListWidgetItem]:
        return [self.assets.item(row) for row in range(self.assets.count())]

    def _filter(self, text: str) -> None:
        for item in self._items():
            item.setHidden(text.casefold() not in item.text().casefold())

    def _tick(self, state: Qt.CheckState) -> None:
        """All that the search has left in view."""
        with QSignalBlocker(self.assets):
            for item in self._items():
                if not item.isHidden():
                    item.setCheckState(state)
        self.changed.emit()

    def choose(self, options: ReportOptions) -> None:
        for column, field, day in zip(_DAYS, self.days, (options.first_day, options.last_day), strict=True):
            field.setText(to_typed(column, day, self._session.formats))
        with QSignalBlocker(self.assets):
            for item in self._items() if options.assets else ():
                item.setCheckState(Qt.CheckState.Checked if item.text() in options.assets else Qt.CheckState.Unchecked)
        self.changed.emit()

    def options(self) -> ReportOptions:
        days = []
        for column, field in zip(_DAYS, self.days, strict=True):
            try:
                days.append(parse(column, from_typed(column, field.text(), self._session.formats)))
            except ValueError as error:
                raise InputError(f"{tr(column.label)}: {error}") from None
        ticked = tuple(item.text() for item in self._items() if item.checkState() == Qt.CheckState.Checked)
        if self.assets.count() and not ticked:
            raise InputError(tr("Tick at least one asset to print."))
        return ReportOptions(days[0], days[1], () if len(ticked) == self.assets.count() else ticked)
