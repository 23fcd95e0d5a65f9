"""The rows behind a figure."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QHBoxLayout, QVBoxLayout, QWidget

from domain.core.table import Table
from domain.plant.logbook import LOGBOOK
from domain.text.translation import tr, trn
from gui.core.session import Session
from gui.core.widgets import button, label
from gui.grid.result_view import ResultView
from gui.month.live import open_in_logbook, show_filled
from gui.window.guide import offer_guide


class RowsDialog(QDialog):
    """`places` are where the table's rows are in the logbook."""

    def __init__(
        self, session: Session, parent: QWidget, title: str, table: Table, places: Sequence[int | None]
    ) -> None:
        super().__init__(parent, sizeGripEnabled=True)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        offer_guide(self, "month#the-month-at-a-glance")
        self._session, self._places = session, places
        self.view = ResultView(session, tr("There is no such row in these days."))
        show_filled(self.view, table, ["status"])
        self.view.activated.connect(self._go)
        hint = trn("{count:,} row.", "{count:,} rows. Double-click one to see it in the logbook.", len(table))
        row, layout = QHBoxLayout(), QVBoxLayout(self)
        row.addWidget(label(hint, muted=True), 1)
        for each in (button(tr("Export…"), self.view.browsing.export, "export"), button(tr("Close"), self.reject)):
            each.setAutoDefault(False)
            row.addWidget(each)
        layout.addWidget(label(title, bold=True))
        layout.addWidget(self.view, 1)
        layout.addLayout(row)
        self.resize(1080, 520)

    @classmethod
    def of_logbook(cls, session: Session, parent: QWidget, title: str, rows: Sequence[int]) -> "RowsDialog":
        return cls(session, parent, title, session.project[LOGBOOK].taken(rows), rows)

    def _go(self) -> None:
        row = self.view.current_row()
        if row is not None and self._places[row] is not None:
            self.accept()
            open_in_logbook(self._session, self._places[row])
