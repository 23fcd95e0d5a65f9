"""The FMEA worksheet, with the scores' wording."""

from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QVBoxLayout

from domain.core import edits
from domain.fmea.scales import SCORE_WORDING, wording
from domain.fmea.worksheet import ACTION_PRIORITY, FMEA, REVISED_SCORES, SCALE_TOP, SCORES
from gui.core.file_dialogs import ask_export_path
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.widgets import button, label
from gui.fmea.scale_strip import ScaleStrip
from gui.grid.grid import Grid
from gui.plant.panels import import_button


class FmeaPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.worksheet = Worksheet(session)
        tabs = QTabWidget(documentMode=True)
        tabs.addTab(self.worksheet, "Worksheet")
        tabs.addTab(Scales(session), "Scales")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(tabs)
        self.setFocusProxy(self.worksheet.grid)


class Worksheet(Panel):
    watches = (FMEA, SCORE_WORDING, SCALE_TOP)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._scored = SCORES[0]  # the score column that the cursor was last in
        self.grid, self.strip, self._caption = Grid(session, FMEA, wrap=True), ScaleStrip(), label(bold=True)
        self.grid.view.fit_through = ACTION_PRIORITY.name
        self.grid.toolbar.addWidget(import_button(self, "fmea"))
        self.grid.toolbar.addWidget(button("Export form…", self._export_form, "file-table-outline"))
        self.grid.toolbar.addWidget(button("Print…", lambda: session.print_requested.emit("fmea"), "printer"))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.setSpacing(3)
        layout.addWidget(self.grid, 1)
        layout.addWidget(self._caption)
        layout.addWidget(self.strip)
        self.grid.current_changed.connect(self.refresh)
        self.strip.picked.connect(self._set_score)

    def refresh(self) -> None:
        column, row, fmea = self.grid.current_column(), self.grid.current_row(), self.session.project[FMEA]
        if column and column.name in (*SCORES, *REVISED_SCORES):
            self._scored = column.name
        factor = self._scored.removeprefix("revised_")
        words = wording(self.session.project)[factor]
        self.strip.show_scale(words, fmea[self._scored][row] if row is not None and row < len(fmea) else None)
        hint = "" if any(words) else " (enter its wording under Scales)"
        self._caption.setText(f"{fmea.column(self._scored).label}: {fmea.column(self._scored).help}{hint}")

    def _set_score(self, score: int) -> None:
        if (row := self.grid.current_row()) is None:
            self.session.notify("Select a row of the worksheet, then its score.")
        else:
            self.session.edit("Set score", lambda project: edits.set_cells(project, FMEA, {(row, self._scored): score}))

    def _export_form(self) -> None:
        from domain.fmea.printed.form import export_fmea_form

        project, path = self.session.project, ask_export_path(self, self.session, "FMEA form", ".xlsx")
        if path:
            self.session.jobs.start(
                ("export", path),
                lambda _: export_fmea_form(project, path),
                lambda _: self.session.notify(f"Wrote the FMEA form to {path}."),
                title="Exporting",
            )


class Scales(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        top = QHBoxLayout()
        top.addWidget(SettingsForm(session, [SCALE_TOP]))

        top.addStretch(1)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(Grid(session, SCORE_WORDING, wrap=True, compact=True), 1)
