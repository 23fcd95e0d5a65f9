"""The month at a glance: its figures and charts, for the chosen days and area."""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from domain.core.columns import Column, Kind
from domain.core.errors import InputError, Place, Problem
from domain.core.table import Table
from domain.core.typed import from_typed, to_typed
from domain.core.values import parse
from domain.month.due.analysis import COMPLIANCE_ANALYSIS, statutory_alarm
from domain.month.glance.charts import charts_of
from domain.month.glance.figures import Scope
from domain.month.glance.glance import Behind, Glance, areas_of, glance_of, rows_behind
from domain.month.glance.tiles import Tile, days_words, jumps_words, overdue_words, tiles_of
from domain.text.translation import phrase, tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import Notice, button, label, named, tip
from gui.month.rows_dialog import RowsDialog

if TYPE_CHECKING:
    from gui.charts.view import ChartView

_SPANS = {1: phrase("Last month"), 3: phrase("Last 3 months"), 12: phrase("Last 12 months"), 0: phrase("These days")}
_DAYS = (Column("first", "From", Kind.DATE), Column("last", "To", Kind.DATE))
_TILES, _CHARTS = 7, 8


class TileButton(QPushButton):
    def __init__(self) -> None:
        super().__init__()
        self.tile: Tile | None = None
        self.caption, self.value = label(muted=True, wrap=False), label(bold=True, scale=1.5, wrap=False)
        self.note = label(scale=0.9)
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 4, 4, 2)
        layout.setSpacing(0)
        for each in (self.caption, self.value, self.note):
            layout.addWidget(each, each is self.note)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(round(4.3 * self.fontMetrics().lineSpacing()) + 10)
        self.setToolTip(tip(tr("Click to see its rows.")))

    def show_tile(self, tile: Tile) -> None:
        self.tile = tile
        self.caption.setText(tile.label)
        self.value.setText(tile.value)
        self.note.setText(f"⚠ {tile.note}" if tile.is_bad else tile.note)
        self.setAccessibleName(f"{tile.label}: {tile.value}, {tile.note}")


class GlanceView(Panel):
    """`choosers` belong in the heading of whoever shows this."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.glance: Glance | None = None
        self.span, self.area = named(QComboBox(), tr("Days to show")), named(QComboBox(), tr("Area"))
        self.days = [named(QLineEdit(), tr(column.label)) for column in _DAYS]
        self.choosers: Sequence[QWidget] = (self.span, *self.days, self.area)
        self.alarm, self.jumped = Notice(), Notice()
        self.jumps_button = button(tr("See the rows"), self._open_jumps)
        self.jumped.row.addWidget(self.jumps_button)
        self.tiles = [TileButton() for _ in range(_TILES)]
        self.charts: list[ChartView] = []
        for months, text in _SPANS.items():
            self.span.addItem(tr(text), months)
        self.area.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.area.setMaximumWidth(170)
        self._lay_out()
        self._connect()

    def _lay_out(self) -> None:
        tiles, self._grid, layout = QHBoxLayout(), QGridLayout(), QVBoxLayout(self)
        for field in self.days:
            field.setFixedWidth(field.fontMetrics().horizontalAdvance("0000-00-00") + 16)
        for tile in self.tiles:
            tiles.addWidget(tile, 1)
            tile.hide()
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.alarm)
        layout.addWidget(self.jumped)
        layout.addLayout(tiles)
        layout.addLayout(self._grid, 1)

    def _connect(self) -> None:
        for chooser in (self.span, self.area):
            chooser.currentIndexChanged.connect(self.invalidate)
        for field in self.days:
            field.editingFinished.connect(self._take_days)
        for tile in self.tiles:
            tile.clicked.connect(lambda _=False, tile=tile: self.open_rows(tile.tile.behind if tile.tile else None))
        self.alarm.place_clicked.connect(self.session.reveal)
        self.session.replaced.connect(self._start_afresh)

    def _start_afresh(self) -> None:
        for chooser in (self.span, self.area):
            with QSignalBlocker(chooser):
                chooser.setCurrentIndex(0)

    def _take_days(self) -> None:
        if any(field.isModified() for field in self.days):
            with QSignalBlocker(self.span):
                self.span.setCurrentIndex(self.span.findData(0))
            self.invalidate()

    def _day(self, at: int) -> date | None:
        try:
            day: date | None = parse(_DAYS[at], from_typed(_DAYS[at], self.days[at].text(), self.session.formats))
        except ValueError as error:
            raise InputError(f"{tr(_DAYS[at].label)}: {error}") from None
        return day

    def refresh(self) -> None:
        project, months, area = self.session.project, self.span.currentData(), self.area.currentData()
        try:
            first, last = (None, None) if months else (self._day(0), self._day(1))
        except InputError as error:
            self._fail(error)
            return

        def work(_: object) -> tuple[Glance, list[str]]:
            areas = areas_of(project)
            return glance_of(project, Scope(first, last, area if area in areas else None, months=months or 1)), areas

        self.session.jobs.start(self, work, self._show, owner=self, on_error=self._fail)

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self.glance = None
        self.alarm.show_problem(error.problem)
        self.jumped.show_problem(None)
        parts: list[QWidget] = [*self.tiles, *self.charts]
        for each in parts:
            each.hide()

    def _show(self, found: tuple[Glance, list[str]]) -> None:
        (glance, areas), formats = found, self.session.formats
        self.glance = glance
        for field, column, day in zip(self.days, _DAYS, (glance.scope.first, glance.scope.last), strict=True):
            field.setText(to_typed(column, day, formats))
        self._list_areas(areas, glance.scope.area)
        alarm, jumped = statutory_alarm(glance.overdue, formats), jumps_words(glance)
        overdue, place = " ".join(filter(None, (alarm, overdue_words(glance)))), Place("", COMPLIANCE_ANALYSIS.name)
        self.alarm.show_problem(_Plain(overdue, place, is_error=bool(alarm)) if overdue else None)
        self.jumped.show_problem(Problem(jumped, is_error=False) if jumped else None)
        for view, tile in zip(self.tiles, tiles_of(glance, formats), strict=True):
            view.show_tile(tile)
            view.show()
        charts = charts_of(glance, formats)
        while len(self.charts) < len(charts):
            self._add_chart()
        columns = max(2, -(-len(charts) // 2))
        for at, chart in enumerate(self.charts):
            self._grid.removeWidget(chart)
            chart.set_chart(charts[at] if at < len(charts) else None)
            if at < len(charts):
                self._grid.addWidget(chart, at // columns, at % columns)
            chart.setVisible(at < len(charts))
        for at in range(_CHARTS // 2):
            self._grid.setColumnStretch(at, at < columns)

    def _add_chart(self) -> None:
        from gui.charts.view import ChartView  # slow to load, so the window opens first

        chart = ChartView()
        chart.picked.connect(self.open_rows)
        self.charts.append(chart)

    def _list_areas(self, areas: Sequence[str], chosen: str | None) -> None:
        with QSignalBlocker(self.area):
            self.area.clear()
            self.area.addItem(tr("Whole plant"), None)
            for area in areas:
                self.area.addItem(area, area)
            self.area.setCurrentIndex(self.area.findData(chosen) if chosen else 0)
        self.area.setEnabled(bool(areas))

    def _open_jumps(self) -> None:
        if glance := self.glance:
            rows = sorted({row for each in glance.jumps for row in each.rows})
            self.open_rows(
                Behind(tr("Failures that have jumped"), "failures", glance.figures.first, glance.figures.last, rows)
            )

    def open_rows(self, behind: Behind | None) -> None:
        if self.glance is None or behind is None:
            return
        project, scope = self.session.project, self.glance.scope
        title = f"{behind.title}, {days_words(behind.first, behind.last, self.session.formats)}"

        def show(found: tuple[Table, list[int | None]]) -> None:
            RowsDialog(self.session, self, title, *found).open()

        self.session.jobs.start((self, "rows"), lambda _: rows_behind(project, scope, behind), show, owner=self)


class _Plain(Problem):
    """With a place to go to, which its sentence does not start with."""

    def __str__(self) -> str:
        return self.message
