"""One chart of the ranking, made off the window's thread and only while it is in view."""

from collections.abc import Callable

from PySide6.QtWidgets import QVBoxLayout

from domain.core.errors import InputError
from domain.core.project import Project
from domain.reports.charts import Chart
from gui.charts.view import ChartView
from gui.core.panel import Panel
from gui.core.session import Session


class ChartTab(Panel):
    """`make` takes the project and the id of the mode to pick out."""

    def __init__(
        self, session: Session, make: Callable[[Project, str | None], Chart | None], empty_text: str = ""
    ) -> None:
        super().__init__(session)
        self._make, self._empty_text = make, empty_text
        self._focus: str | None = None
        self.view = ChartView(self)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view)

    def pick_out(self, key: str | None) -> None:
        if key != self._focus:
            self._focus = key
            self.invalidate()

    def refresh(self) -> None:
        project, focus, make, empty_text = self.session.project, self._focus, self._make, self._empty_text

        def work(_: object) -> tuple[Chart | None, str]:
            try:
                return make(project, focus), empty_text
            except InputError as error:
                return None, str(error)

        self.session.jobs.start((self, "chart"), work, self._show, owner=self)

    def _show(self, made: tuple[Chart | None, str]) -> None:
        chart, self.view.empty_text = made
        self.view.set_chart(chart)
