"""The scales of terms, with a plot of each."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QSplitter, QVBoxLayout, QWidget

from domain.ranking.panel.scale_chart import scale_chart
from domain.ranking.panel.scales import READY_MADE, add_ready_made, read_scales
from domain.ranking.tables import SCALE_USES, SCALES, ScaleTerm
from domain.text.translation import tr
from gui.charts.view import ChartView
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.theme import icon
from gui.core.widgets import Notice
from gui.experts.picker import Picker
from gui.grid.grid import Grid


class ScalesTab(Panel):
    watches = (SCALES,)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.grid, self.chart, self.notice = Grid(session, SCALES, compact=True), ChartView(), Notice()
        self.shown = Picker(tr("Plot"), self.invalidate, 34)
        self.ready_made = QPushButton(icon("playlist-plus"), tr("Use a ready-made scale"))
        menu = QMenu(self.ready_made)
        for name, title in READY_MADE.items():
            menu.addAction(tr(title), partial(self._add, name))
        self.ready_made.setMenu(menu)
        self.grid.toolbar.addWidget(self.ready_made)
        self.grid.current_changed.connect(self._follow_cursor)
        self.notice.place_clicked.connect(session.reveal)
        self._lay_out()

    def _lay_out(self) -> None:
        side, row, splitter = QWidget(), QHBoxLayout(), QSplitter(Qt.Orientation.Vertical)
        self.shown.add_to(row)
        row.addStretch(1)
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(row)
        column.addWidget(self.chart, 1)
        splitter.addWidget(self.grid)
        splitter.addWidget(side)
        splitter.setSizes([330, 270])
        layout = QVBoxLayout(self)
        layout.addWidget(splitter, 1)
        layout.addWidget(self.notice)

    def refresh(self) -> None:
        scales, own = read_scales(self.session.project), set(self.session.project[SCALES][ScaleTerm.scale])
        uses = sorted((use for use in SCALE_USES if use in scales.by_use), key=lambda use: use not in own)
        self.shown.offer(
            (SCALE_USES[use] if use in own else tr("{scale} (built in)", scale=SCALE_USES[use]), use) for use in uses
        )
        self.chart.set_chart(scale_chart(scales, self.shown.value))
        self.notice.show_problem(next(iter(scales.faults), None))

    def _follow_cursor(self) -> None:
        row, table = self.grid.current_row(), self.session.project[SCALES]
        if row is not None and row < len(table):
            self.shown.pick(table[ScaleTerm.scale][row])

    def _add(self, name: str) -> None:
        if self.session.edit(tr("Use a ready-made scale"), lambda project: add_ready_made(project, name)):
            self.grid.select(len(self.session.project[SCALES]) - 1)
