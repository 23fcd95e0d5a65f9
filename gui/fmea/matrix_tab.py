"""The risk matrix before and after the actions, with the causes in the chosen cell."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import product

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QHeaderView, QTableWidget, QTableWidgetItem, QVBoxLayout

from domain.core.project import Project
from domain.fmea.risk import HIGH, LOW, MARKS, MEDIUM, Rules, matrix_rows, rules_of, set_zone, zone_counts
from domain.fmea.studies import MAIN
from domain.fmea.worksheet import FMEA, SCORE_COLUMNS, Cause
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.theme import colours, is_dark
from gui.core.widgets import button, label
from gui.grid.result_view import ResultView

Place = tuple[int, int]  # a severity and an occurrence
_LISTED = (
    Cause.id,
    Cause.asset,
    Cause.item,
    Cause.mode,
    Cause.cause,
    *SCORE_COLUMNS,
    Cause.rpn,
    Cause.action,
    Cause.revised_rpn,
)


class _Matrix(QTableWidget):
    chosen = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.cells: Mapping[Place, Sequence[int]] = {}
        self.setAccessibleName(name)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setMinimumSectionSize(8)
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.itemSelectionChanged.connect(self.chosen)

    def show_cells(self, rules: Rules, cells: Mapping[Place, Sequence[int]]) -> None:
        look, (severities, occurrences, _), self.cells = colours(), rules.tops, cells
        fills = {HIGH: look.error_fill, MEDIUM: look.warning_fill, LOW: "#1f3a2a" if is_dark() else "#e2f2e4"}
        self.setRowCount(severities)
        self.setColumnCount(occurrences)
        self.setVerticalHeaderLabels([f"S {score}" for score in range(severities, 0, -1)])
        self.setHorizontalHeaderLabels([f"O {score}" for score in range(1, occurrences + 1)])
        for row, column in product(range(severities), range(occurrences)):
            zone, count = rules.zone(*(place := (severities - row, column + 1))), len(cells.get(place, ()))
            item = QTableWidgetItem(f"{MARKS[zone]} {count:,}" if count else MARKS[zone])
            item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
            item.setBackground(QColor(fills[zone]))
            item.setForeground(QColor(look.text) if count else QColor(fills[zone]).darker(60 if is_dark() else 125))
            self.setItem(row, column, item)

    def selected(self) -> list[Place]:
        return [(self.rowCount() - index.row(), index.column() + 1) for index in self.selectedIndexes()]


class MatrixTab(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.study = MAIN
        self.before, self.after = _Matrix(tr("Before the actions")), _Matrix(tr("After the actions"))
        self.captions, self._listing = (label(bold=True), label(bold=True)), label(bold=True)
        self.rows = ResultView(session, tr("No cause is here."), wrap=True)
        self.rows.doubleClicked.connect(self._show_in_worksheet)
        words = {HIGH: tr("▲ High"), MEDIUM: tr("◆ Medium"), LOW: tr("Low")}
        self.zone_buttons = {zone: button(text, partial(self._set_zone, zone)) for zone, text in words.items()}
        matrices, between = QGridLayout(), QHBoxLayout()
        for column, (caption, matrix) in enumerate(zip(self.captions, (self.before, self.after), strict=True)):
            matrices.addWidget(caption, 0, column)
            matrices.addWidget(matrix, 1, column)
            matrix.chosen.connect(partial(self._choose, matrix))
        between.addWidget(self._listing, 1)
        between.addWidget(label(tr("Make the selected cells"), wrap=False))
        for each in self.zone_buttons.values():
            between.addWidget(each)
        layout = QVBoxLayout(self)
        layout.addLayout(matrices, 1)
        layout.addLayout(between)
        layout.addWidget(self.rows, 1)

    def refresh(self) -> None:
        project = self.session.project
        rules = rules_of(project, self.study)
        for matrix in (self.before, self.after):
            matrix.show_cells(rules, matrix_rows(project[FMEA], self.study, after=matrix is self.after))
        before, after = zone_counts(rules, self.before.cells), zone_counts(rules, self.after.cells)
        self.captions[0].setText(
            tr("Before the actions: {high:,} high (▲), {medium:,} medium (◆), {low:,} low", **before)
        )
        self.captions[1].setText(
            tr("After the actions: {high:,} high (▲), {medium:,} medium (◆), {low:,} low", **after)
        )
        self._list()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.invalidate()

    def _choose(self, matrix: _Matrix) -> None:
        if matrix.selected():
            (self.after if matrix is self.before else self.before).clearSelection()
        self._list()

    def _list(self) -> None:
        project, matrix = self.session.project, self.before if self.before.selected() else self.after
        rules, fmea, places = rules_of(project, self.study), project[FMEA], matrix.selected()
        self._listing.setText(tr("Causes in the selected cells") if places else tr("Causes that stay in the high zone"))
        for each in self.zone_buttons.values():
            each.setEnabled(bool(places))
        places = places or [place for place in matrix.cells if rules.zone(*place) == HIGH]
        rows = sorted(
            (row for place in places for row in matrix.cells.get(place, ())),
            key=lambda row: -(fmea[Cause.rpn][row] or 0),
        )
        table = fmea.taken(rows)
        self.rows.show_table(table, [c.name for c in table.columns if c not in _LISTED or not any(table[c])])

    def _set_zone(self, zone: str) -> None:
        places = self.before.selected() or self.after.selected()

        def paint(project: Project) -> Project:
            for severity, occurrence in places:
                project = set_zone(project, self.study, severity, occurrence, zone)
            return project

        self.session.edit(tr("Change the risk zones"), paint)

    def _show_in_worksheet(self) -> None:
        fmea, row = self.session.project[FMEA], self.rows.current_row()
        if row is not None and (found := fmea.find(self.rows.table[Cause.id][row])) is not None:
            self.session.reveal.emit(fmea.place(found, Cause.cause))
