"""The list of experts, and their questionnaires going out and coming back."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFileDialog, QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.project import Project
from domain.ranking.questionnaire.reader import read_questionnaire, take_answers
from domain.ranking.tables import EXPERTS
from domain.text.translation import phrase, tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import button, commit_typing, label
from gui.grid.grid import Grid
from gui.grid.result_view import ResultView

_ABOUT = phrase(
    "List the experts above. Then type their scores under Ratings, or send each a workbook with drop-downs and import "
    "the files that come back. They may leave gaps."
)
_MOST_NOTES = 4  # the unreadable answers come last, and the table lists them all
_NO_GAPS = phrase("After an import, any missing or unreadable answers are listed here.")


class ExpertsTab(Panel):
    watches = ()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.grid, self.gaps, self.outcome = (
            Grid(session, EXPERTS, compact=True),
            ResultView(session, tr(_NO_GAPS)),
            label(tr(_ABOUT)),
        )
        self.export_button = button(tr("Export questionnaires…"), self._ask_folder, "file-export-outline")
        self.import_button = button(tr("Import answers…"), self._ask_files, "file-import-outline")
        self.detailed = QCheckBox(tr("Ask for the nine sub-criteria too"))
        session.replaced.connect(self._start_afresh)
        self._lay_out()
        self.setFocusProxy(self.grid)

    def _lay_out(self) -> None:
        lower, row, splitter = QWidget(), QHBoxLayout(), QSplitter(Qt.Orientation.Vertical)
        for widget in (
            label(tr("Questionnaires"), bold=True, wrap=False),
            self.export_button,
            self.detailed,
            self.import_button,
        ):
            row.addWidget(widget)
        row.addStretch(1)
        column = QVBoxLayout(lower)
        column.setContentsMargins(0, 4, 0, 0)
        column.addLayout(row)
        column.addWidget(self.outcome)
        column.addWidget(self.gaps, 1)
        splitter.addWidget(self.grid)
        splitter.addWidget(lower)
        splitter.setSizes([250, 350])
        QVBoxLayout(self).addWidget(splitter)

    def _start_afresh(self) -> None:
        self.session.jobs.drop((self, "import"))
        self.outcome.setText(tr(_ABOUT))
        self.gaps.empty_text = tr(_NO_GAPS)
        self.gaps.show_table(None)

    @property
    def _folder(self) -> str:
        return str(self.session.path.parent) if self.session.path else ""

    def _ask_folder(self) -> None:
        commit_typing()
        if folder := QFileDialog.getExistingDirectory(self, tr("Folder for the questionnaires"), self._folder):
            self.export_to(Path(folder))

    def export_to(self, folder: Path) -> None:
        project, detailed = self.session.project, self.detailed.isChecked()

        def work(progress: Progress) -> list[Path]:
            from domain.ranking.questionnaire.writer import write_questionnaires

            return write_questionnaires(project, folder, progress, detailed)

        def tell(paths: list[Path]) -> None:
            self.outcome.setText(
                tr("Written to {folder}: {names}.", folder=folder, names=", ".join(path.name for path in paths))
            )

        self.session.jobs.start((self, "export"), work, tell, title=tr("Writing questionnaires"), owner=self)

    def _ask_files(self) -> None:
        commit_typing()
        if names := QFileDialog.getOpenFileNames(
            self, tr("Import answers"), self._folder, tr("Excel workbook (*.xlsx)")
        )[0]:
            self.import_from([Path(name) for name in names])

    def import_from(self, paths: Sequence[Path]) -> None:
        project = self.session.project

        def work(progress: Progress) -> tuple[Project, Result]:
            return take_answers(project, [read_questionnaire(path) for path in paths], progress)

        def take(outcome: tuple[Project, Result]) -> None:
            edited, result = outcome
            if self.session.project is not project:  # edited meanwhile
                self.import_from(paths)
            elif self.session.edit(tr("Import answers"), lambda _: edited):
                self.outcome.setText(" ".join([*result.findings, *result.warnings[:_MOST_NOTES]]))
                self.gaps.empty_text = tr("Every question is answered.")
                self.gaps.show_table(result.tables[0])

        self.session.jobs.start((self, "import"), work, take, title=tr("Importing answers"), owner=self)
