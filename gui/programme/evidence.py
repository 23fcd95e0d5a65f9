"""What stands behind the chosen line of the audit."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.plant.logbook import LOGBOOK, Event
from domain.programme.advice.lines import Line
from domain.programme.audit import Audit
from domain.programme.views.evidence import cost_curve, logbook_rows, sensitivity, stakes_chart
from domain.programme.views.words import band_words
from domain.text.translation import tr
from gui.charts.view import ChartView
from gui.core.session import Session
from gui.core.widgets import label
from gui.grid.result_view import ResultView
from gui.policies.layouts import fill, tabbed

_JOBS = TableSpec(
    "evidence", "Logbook rows", (Event.start, Event.asset, Event.text, Event.kind, Event.cost, Event.duration_h)
)


class Otherwise(Row):
    case: Cell[str] = cell("If", width=20)
    best: Cell[str] = cell("Cheapest", width=14)
    saving: Cell[str] = cell("The change saves", width=13)


_OTHERWISE = TableSpec.of(Otherwise, "otherwise", "How the answer moves")


class Evidence(QWidget):
    """Only the page in front is worked out."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._audit: Audit | None = None
        self._line: Line | None = None
        self._log_rows: Sequence[int] = ()
        self.title, self.reason = label(bold=True), label()
        self.chart = ChartView(empty_text=tr("The cost curve needs the part's life and its prices."))
        self.otherwise = ResultView(session, tr("This needs the part's life and its prices."))
        self.rows = ResultView(session, tr("The logbook has no row of this task or its part."))
        pages: dict[str, QWidget] = {
            tr("Cost"): self.chart,
            tr("If it were otherwise"): self.otherwise,
            tr("Logbook rows"): self.rows,
        }
        self.pages = tabbed(tr("Evidence"), pages)
        self.pages.currentChanged.connect(self._show_page)
        self.rows.doubleClicked.connect(self._open_row)
        fill(self, self.title, self.reason, self.pages)

    def show_line(self, audit: Audit | None, line: Line | None) -> None:
        self._audit, self._line = audit, line
        said = str(line.reason) if line else ""
        if audit and line and (band := band_words(line.band, audit.amount)):
            said = tr("{reason} Four times in five it saves {band} a year.", reason=said, band=band)
        self.title.setText(line.task.text if line else "")
        self.reason.setText(said)
        self._show_page()

    def _show_page(self) -> None:
        project, audit, line, page = self._session.project, self._audit, self._line, self.pages.currentWidget()
        if page is self.chart:
            curve = cost_curve(project, line, audit.amount) if audit and line else None
            self.chart.set_chart(curve or (stakes_chart(project, audit) if audit else None))
        elif page is self.otherwise:
            rows = sensitivity(line, audit.amount) if audit and line else []
            table = _OTHERWISE.holding(Otherwise(case=case, best=best, saving=saving) for case, best, saving in rows)
            self.otherwise.show_table(table if rows else None)
        else:
            self._log_rows = logbook_rows(project, line) if line else []
            log = project[LOGBOOK].taken(self._log_rows)
            shown = {column.name: log.cells(column) for column in _JOBS.columns}
            self.rows.show_table(
                Table(_JOBS, shown) if self._log_rows else None, [n for n in shown if not any(shown[n])]
            )

    def _open_row(self) -> None:
        if (row := self.rows.current_row()) is not None:
            self._session.reveal.emit(self._session.project[LOGBOOK].place(self._log_rows[row], Event.text))
