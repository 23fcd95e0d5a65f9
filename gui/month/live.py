"""A screen that shows one analysis of the project as it stands, without being run."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from PySide6.QtWidgets import QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.columns import Column
from domain.core.errors import Place
from domain.core.project import Project
from domain.core.table import Table
from domain.plant.logbook import LOGBOOK, Event
from domain.text.translation import tr
from gui.core.run_bar import RunBar
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.summary_view import SummaryView
from gui.grid.result_view import ResultView
from gui.parts.fitted_tab import FittedTab

_MOST_LINES = 13  # of the summary, which scrolls beyond them


def show_filled(view: ResultView, table: Table | None, hide: Collection[str] = ()) -> None:
    """Without its empty columns. A table with no rows gives way to the view's own words."""
    if table is None or not len(table):
        view.show_table(None)
    else:
        view.show_table(table, [*hide, *(c.name for c in table.columns if table[c].count(None) == len(table))])


def open_in_logbook(session: Session, row: int | None) -> None:
    if row is not None and row < len(log := session.project[LOGBOOK]):
        session.reveal.emit(log.place(row, Event.text))


def side_by_side(*parts: tuple[QWidget, int]) -> QSplitter:
    splitter = QSplitter(childrenCollapsible=False)
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setSizes([width for _, width in parts])
    return splitter


class LivePanel(FittedTab):
    """The summary stands above a subclass's own content, and the settings and buttons below it."""

    def __init__(self, session: Session, analysis: Analysis, figures: Sequence[Column] = ()) -> None:
        super().__init__(session)
        self.analysis, self._figures = analysis, figures or analysis.summary
        self.message.setText(tr("Working…"))
        self.result: Result | None = None
        self.summary = SummaryView(session, figures_per_row=8)
        self.settings = SettingsForm(session, analysis.settings, max(1, len(analysis.settings)))
        self.run_bar = RunBar(session, analysis, tr("Keep in the workbook"), live=True)
        for field in self.settings.fields.values():
            field.setMaximumWidth(110)
        self.run_bar.row.addWidget(self.settings)
        self.summary.document().documentLayout().documentSizeChanged.connect(self._fit_summary)

    def lay_out(self, content: QWidget, *buttons: QWidget) -> None:
        row, self.column = QHBoxLayout(), QVBoxLayout(self.body)
        row.addWidget(self.run_bar, 1)
        for each in buttons:
            row.addWidget(each)
        self.column.setContentsMargins(6, 6, 6, 6)
        self.column.addWidget(self.summary)
        self.column.addWidget(content, 1)
        self.column.addLayout(row)

    def _fit_summary(self) -> None:
        wanted = round(self.summary.document().size().height()) + 2 * self.summary.frameWidth()
        self.summary.setFixedHeight(min(wanted, _MOST_LINES * self.fontMetrics().lineSpacing()))

    def work(self) -> Callable[[Project], Result]:
        """What to do on the worker."""
        analysis = self.analysis
        return lambda project: analysis.run(project, Progress())

    def refresh(self) -> None:
        self.fit(self.work(), self._take)

    def _take(self, result: Result) -> None:
        self.result = result
        self.summary.show_result(self.in_summary(replace(result, method="")), self._figures)
        self.display(result)

    def in_summary(self, result: Result) -> Result:
        return result

    def display(self, result: Result) -> None:
        raise NotImplementedError

    def reveal(self, place: Place) -> bool:
        own = (self.analysis.name, *(spec.name for spec in self.analysis.stores))
        return place.table in own or super().reveal(place)
