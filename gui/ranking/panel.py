"""The Ranking panel. What it shows follows every edit; keeping the ranking stores it in the workbook."""

from dataclasses import dataclass

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QTabWidget, QVBoxLayout

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.errors import InputError, Place
from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.worksheet import FMEA, Cause
from domain.ranking.analysis import RANK, run_rank
from domain.ranking.methods import METHODS
from domain.ranking.ranked import METHOD, Ranked, across_methods, ranked
from domain.ranking.results import charts
from domain.ranking.results.explanation import explain
from domain.ranking.results.listing import described_ranking
from domain.ranking.settings import WITHIN
from domain.ranking.tables import RANKING, Rank
from domain.text.translation import phrase, tr
from gui.core.panel import Panel
from gui.core.run_bar import RunBar
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.summary_view import SummaryView
from gui.core.widgets import Notice, button, label
from gui.experts.picker import Picker
from gui.grid.result_view import ResultView
from gui.ranking.chart_tab import ChartTab
from gui.ranking.options_tab import OptionsTab
from gui.ranking.tables_tab import TablesTab
from gui.ranking.why_view import WhyView

_NO_RANKS = phrase("Ranks appear here once the FMEA has rows with S, O and D, or the experts have rated them.")
_NO_INFLUENCE = phrase(
    "To draw this map, open the Expert panel's Comparisons and say how failure modes bring each other on."
)
_CHARTS = {
    phrase("Pareto"): lambda project, focus: charts.pareto_chart(project, ranked(project), focus),
    phrase("Matrix"): lambda project, focus: charts.risk_matrix(project, ranked(project), focus),
    phrase("Influence"): charts.influence_map,
    phrase("Methods"): lambda project, focus: charts.ranks_chart(
        project, ranked(project), across_methods(project), focus
    ),
}


@dataclass(frozen=True)
class _Shown:
    project: Project
    ranked: Ranked
    table: Table

    @classmethod
    def of(cls, project: Project, result: Ranked) -> "_Shown":
        return cls(project, result, described_ranking(project, result))


class RankingPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._ranking: _Shown | None = None
        self._explains = True
        self.selected: str | None = None
        self.purpose, self.fits = Picker(tr("What do you need?"), self._choose_method, 40), label(muted=True)
        self.purpose.offer((f"{tr(method.purpose)} ({tr(method.title)})", name) for name, method in METHODS.items())
        self.run_bar, self.notice = RunBar(session, RANK, tr("Keep this ranking"), live=True), Notice()
        self.open_button = button(tr("Show in the FMEA"), self._open_in_fmea, "table-search")
        self.table, self.summary = ResultView(session, tr(_NO_RANKS), wrap=True), SummaryView(session)
        self.why, self.tables, self.options = WhyView(), TablesTab(session), OptionsTab(session)
        self.charts = {title: ChartTab(session, make, tr(_NO_INFLUENCE)) for title, make in _CHARTS.items()}
        self.tabs = QTabWidget()
        self._lay_out()
        self._connect()

    def _lay_out(self) -> None:
        top, left, both = QHBoxLayout(), QSplitter(Qt.Orientation.Vertical), QSplitter()
        self.purpose.add_to(top, 3)
        top.addWidget(SettingsForm(self.session, [WITHIN]), 2)
        self.run_bar.row.addWidget(self.open_button)
        top.addWidget(self.table.browsing.filter_field)
        self.table.browsing.filter_field.show()
        for title, page in {
            tr("Why this rank?"): self.why,
            tr("Charts"): self._chart_pages(),
            tr("Tables"): self.tables,
            tr("Options"): self.options,
        }.items():
            self.tabs.addTab(page, title)
        left.addWidget(self.table)
        left.addWidget(self.summary)
        left.setSizes([380, 140])
        both.addWidget(left)
        both.addWidget(self.tabs)
        both.setSizes([615, 575])
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        for widget in (self.fits, self.notice, both, self.run_bar):
            layout.addWidget(widget, widget is both)

    def _chart_pages(self) -> QTabWidget:
        pages = QTabWidget(documentMode=True, tabPosition=QTabWidget.TabPosition.South)
        for title, page in self.charts.items():
            pages.addTab(page, tr(title))
        return pages

    def _connect(self) -> None:
        self.notice.place_clicked.connect(self.session.reveal)
        self.table.row_selected.connect(lambda row: self._follow(self.table.table[Rank.id][row]))
        self.table.doubleClicked.connect(self._open_in_fmea)
        for tab in self.charts.values():
            tab.view.picked.connect(self.select)
        self.run_bar.run_button.setToolTip(tr("Store these ranks in the workbook, as the record of this study"))
        self.session.replaced.connect(self._start_afresh)

    def _start_afresh(self) -> None:
        self.session.jobs.drop((self, "rank"))
        self.selected = None
        self._show(None)

    def _choose_method(self) -> None:
        name = self.purpose.value
        if not self.session.edit(tr("Change the ranking method"), lambda project: project.with_setting(METHOD, name)):
            self.invalidate()

    def refresh(self) -> None:
        project = self.session.project
        method = METHODS[project.setting_or_default(METHOD)]
        with QSignalBlocker(self.purpose):
            self.purpose.pick(method.name)
        self.fits.setText(method.fits)

        def work(_: Progress) -> _Shown:
            return _Shown.of(project, ranked(project))

        self.session.jobs.start((self, "rank"), work, self._show, owner=self, on_error=self._show_fault)

    def _show_fault(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self._show(None)
        self.notice.show_problem(error.problem if len(self.session.project[FMEA]) else None)

    def _show(self, shown: _Shown | None) -> None:
        """The ranks go up at once. Their working follows, since the consensus's trials take a while."""
        self._ranking = shown
        self.notice.show_problem(None)
        self.table.show_table(shown.table if shown else None)
        if shown is None:
            self._show_result(None)
            self._follow(self.selected)
            return
        self._explains = False
        self.select(self.selected if shown.table.find(self.selected) is not None else shown.table[Rank.id][0])
        self._explains = True

        def work(progress: Progress) -> tuple[Result, Table]:
            result = run_rank(shown.project, progress)
            return result, described_ranking(
                shown.project, result.detail
            ) if shown.ranked.scoring.complete else shown.table

        jobs = self.session.jobs
        # A job, though it has no work, calls back only after the ranks are painted.
        jobs.start((self, "why"), lambda _: None, lambda _: self._explain(), owner=self)
        jobs.start((self, "rank"), work, lambda done: self._complete(*done), owner=self, on_error=self._show_fault)

    def _complete(self, result: Result, table: Table) -> None:
        if table is not self.table.table:
            self.table.show_table(table)
            self.table.select_key(self.selected)
        self._show_result(result)

    def _show_result(self, result: Result | None) -> None:
        self.summary.show_result(result)
        self.tables.show_tables(result.tables[1:] if result else ())

    def select(self, key: str | None) -> None:
        self.table.select_key(key)
        self._follow(key)

    def _follow(self, key: str | None) -> None:
        self.selected = key
        self.open_button.setEnabled(bool(self._ranking and key))
        if self._explains:
            self._explain()
        for tab in self.charts.values():
            tab.pick_out(key)

    def _explain(self) -> None:
        shown, key = self._ranking, self.selected
        self.why.show_blocks(explain(shown.project, shown.ranked, key) if shown and key else ())

    def _open_in_fmea(self) -> None:
        fmea = self.session.project[FMEA]
        if (row := fmea.find(self.selected)) is not None:
            self.session.reveal.emit(fmea.place(row, Cause.mode))

    def reveal(self, place: Place) -> bool:
        if place.table not in (RANK.name, RANKING.name) and place.column != METHOD.key:
            return super().reveal(place)
        stored = self.session.project[RANKING]
        if place.table == RANKING.name and place.row is not None and place.row < len(stored):
            self.select(stored[Rank.id][place.row])
            self.tabs.setCurrentWidget(self.why)
        self.come_forward()
        return True
