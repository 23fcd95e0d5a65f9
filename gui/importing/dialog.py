"""The import wizard's one page: the source beside the result, and every decision below them."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QMargins, QSize, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from algorithms.progress import Progress, Update
from domain.core.errors import InputError, Place, Problem
from domain.importing.account import headline
from domain.importing.attempt import Attempt, attempt, first_attempt
from domain.importing.building.row_checks import NeedsMapping
from domain.importing.choices import Choices
from domain.importing.fields import TARGETS
from domain.importing.layouts import forget, remember
from domain.importing.notes import Note, Topic
from domain.importing.reading.sheet import Sheet, SourceFile
from domain.month.closing.close import can_close
from domain.text.translation import tr, trn
from gui.core.session import Session
from gui.core.widgets import Notice, button, commit_typing, label, named
from gui.grid.result_view import ResultView
from gui.importing.bars import RowsBar, TableBar
from gui.importing.decision_tabs import DecisionTabs
from gui.importing.result_page import ResultPage
from gui.importing.source_view import SourceView
from gui.month.closing import start_closing
from gui.window.guide import offer_guide

Read = Callable[[Progress, str, str], SourceFile]  # with an encoding and a separator, each empty to detect it


class ImportDialog(QDialog):
    def __init__(self, session: Session, parent: QWidget | None, name: str, read: Read, kind: str | None) -> None:
        super().__init__(parent, sizeGripEnabled=True)
        self.setWindowTitle(tr("Import {name}", name=name))
        offer_guide(self, "import#the-wizard")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.session, self._read = session, read
        self.attempt: Attempt | None = None
        self.table_bar, self.rows_bar, self.notice = TableBar(), RowsBar(), Notice()
        self.source, self.shown_sheet = SourceView(), named(QComboBox(), tr("Sheet on show"))
        self.preview, self.tabs = ResultView(session, tr("Nothing to show yet.")), DecisionTabs(session)
        self.progress, self.summary = named(QProgressBar(), tr("Progress")), label(bold=True)
        self.progress.setMaximumWidth(260)
        self.particulars = label(muted=True)
        self.remember = QCheckBox(tr("Remember these choices for this layout"))
        self.remember.setChecked(True)
        self.close_month = QCheckBox(tr("Close the month"))
        self.close_month.setChecked(True)
        self.close_month.setToolTip(tr("Plan again from the export's end, with the near weeks frozen."))
        self.afresh_button = button(tr("Detect afresh"), self._start_afresh)
        self.import_button, self.cancel_button = (
            button(tr("Import"), self.accept, "import"),
            button(tr("Cancel"), self.reject),
        )
        self._lay_out()
        self._connect()
        self._load(kind)

    def _lay_out(self) -> None:
        sides, halves = (
            QSplitter(childrenCollapsible=False),
            QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False),
        )
        for title, view, extra in (
            (tr("In the file"), self.source, self.shown_sheet),
            (tr("In Millwright"), self.preview, None),
        ):
            side, top = QVBoxLayout(holder := QWidget()), QHBoxLayout()
            side.setContentsMargins(0, 0, 0, 0)
            caption = label(title, bold=True, wrap=False)
            caption.setMinimumHeight(self.shown_sheet.sizeHint().height())
            top.addWidget(caption, 1)
            if extra:
                top.addWidget(extra)
            side.addLayout(top)
            side.addWidget(view)
            sides.addWidget(holder)
        sides.setSizes([460, 540])
        halves.addWidget(sides)
        halves.addWidget(self.tabs)
        halves.setSizes([300, 250])
        bottom, page = QHBoxLayout(), QVBoxLayout(self)
        lines = QVBoxLayout()
        lines.setSpacing(0)
        lines.addWidget(self.summary)
        lines.addWidget(self.particulars)
        bottom.addLayout(lines, 1)
        for widget in (
            self.progress,
            self.close_month,
            self.remember,
            self.afresh_button,
            self.import_button,
            self.cancel_button,
        ):
            bottom.addWidget(widget)
        for part in (self.table_bar, self.notice, halves, self.rows_bar):
            page.addWidget(part, 1 if part is halves else 0)
        page.addLayout(bottom)
        for later in (self.table_bar, self.rows_bar, self.shown_sheet, self.afresh_button, self.close_month):
            later.hide()
        for push in self.findChildren(QPushButton):
            push.setAutoDefault(False)  # Enter in a field takes its value, and must not import unseen
        self.resize(self.screen().availableSize().shrunkBy(QMargins(20, 30, 20, 30)).boundedTo(QSize(1240, 760)))

    def _connect(self) -> None:
        for chooser in (self.table_bar, self.rows_bar, self.tabs):
            chooser.chosen.connect(self._retry)
        self.table_bar.kind_chosen.connect(self._change_kind)
        self.table_bar.reread.connect(lambda *how: self._load(self.table_bar.kind.currentData(), *how))
        self.shown_sheet.activated.connect(lambda: self._show_sheet(self.shown_sheet.currentData()))
        self.tabs.note_picked.connect(self._show_note)
        self.preview.row_selected.connect(self._show_origin)
        self.session.changed.connect(self._follow_project)

    def _run(self, work: Callable[[Progress], Attempt]) -> None:
        self.import_button.setEnabled(False)
        self.progress.setRange(0, 0)
        self.progress.show()
        self.session.jobs.start(self, work, self._show, owner=self, on_error=self._fail, on_progress=self._advance)

    def _load(self, kind: str | None, encoding: str = "", separator: str = "") -> None:
        read, project = self._read, self.session.project
        self.summary.setText(tr("Reading…"))
        self._run(lambda p: first_attempt(read(p.part(0, 0.5), encoding, separator), kind, project, p.part(0.5, 1)))

    def _change_kind(self, kind: str) -> None:
        if self.attempt:
            file, project = self.attempt.file, self.session.project
            self._run(lambda progress: first_attempt(file, kind, project, progress))

    def _retry(self, choices: Choices) -> None:
        if earlier := self.attempt:
            project = self.session.project
            self._run(lambda progress: attempt(earlier.file, choices, project, progress, earlier))
            self.tabs.hold(True)
            self.table_bar.choices = self.rows_bar.choices = choices

    def _start_afresh(self) -> None:
        if self.attempt:
            self.attempt = replace(self.attempt, remembered=False)
            self._retry(Choices(self.attempt.choices.kind))

    def _follow_project(self) -> None:
        if self.attempt and self.isVisible():
            self._retry(self.table_bar.choices)

    def _advance(self, update: Update) -> None:
        self.progress.setRange(0, 0 if update.fraction is None else 100)
        self.progress.setValue(round(100 * (update.fraction or 0)))
        self.summary.setText(f"{update.message}…")

    def _fail(self, error: Exception) -> None:
        self.progress.hide()
        self.tabs.hold(False)
        self.summary.setText(tr("Nothing was imported."))
        self.particulars.clear()
        if not isinstance(error, InputError):
            raise error
        self.notice.show_problem(error.problem)

    def _show(self, found: Attempt) -> None:
        first, self.attempt = self.attempt is None, found
        if found.project is not self.session.project:
            self._retry(found.choices)
            return
        self.progress.hide()
        for part in (self.table_bar, self.rows_bar, self.tabs):
            part.show_attempt(found)
            part.show()
        self._list_sheets(found)
        table = found.draft.table if found.draft else None
        self.preview.show_table(table, hide=found.empty_columns)
        self.summary.setText(
            headline(found.outcome, done=False) if found.outcome else tr("Nothing can be imported yet.")
        )
        self.particulars.setText(found.particulars)
        self.notice.show_problem(_notice(found))
        self.afresh_button.setVisible(found.choices != Choices(found.choices.kind))
        self.import_button.setEnabled(found.outcome is not None)
        self.close_month.setVisible(bool(found.outcome and can_close(found.project, found.outcome)))
        if first:
            self.tabs.open_first_question()
            self.import_button.setFocus()
        self.tabs.hold(False)

    def _list_sheets(self, found: Attempt) -> None:
        sheets, shown = found.file.sheets, self.source.source.sheet
        used = [block.sheet for block in found.table.blocks] if found.table else sheets
        self.shown_sheet.clear()
        for sheet in sheets:
            self.shown_sheet.addItem(
                sheet.name if sheet in used else tr("{sheet} (not imported)", sheet=sheet.name), sheet
            )
        self.shown_sheet.setVisible(len(sheets) > 1)
        if used:
            self._show_sheet(shown if shown in used else used[0])

    def _show_sheet(self, sheet: Sheet) -> None:
        if self.attempt:
            self.shown_sheet.setCurrentIndex(list(self.attempt.file.sheets).index(sheet))
            self.source.show_sheet(sheet, self.attempt)

    def _show_note(self, note: Note) -> None:
        if note.sheet is not self.source.source.sheet:
            self._show_sheet(note.sheet)
        self.source.go_to(note.row, note.column)

    def _show_origin(self, row: int) -> None:
        if self.attempt and self.attempt.draft:
            self._show_note(self.attempt.draft.note(Topic.KNOWN, row, ""))

    def accept(self) -> None:
        commit_typing()
        found = self.attempt
        if not (found and found.outcome and self.import_button.isEnabled()):
            return
        outcome = found.outcome
        closes = self.close_month.isVisible() and self.close_month.isChecked() and not self.session.lock_reason
        self.hide()
        if not closes and not self.session.edit(tr("Import {name}", name=found.file.name), lambda _: outcome.project):
            self.show()
            self.notice.show_problem(Problem(self.session.lock_reason or tr("The project cannot be changed now.")))
            return
        if self.remember.isChecked():
            remember(outcome.draft)
        else:
            forget(found.file, found.choices.kind)
        if closes:
            super().accept()
            start_closing(self.session, self.parentWidget(), outcome.project, f"{found.file.name}: {headline(outcome)}")
            return
        spec = TARGETS[found.choices.kind].spec
        self.session.reveal.emit(
            Place(spec.title, spec.name, max(0, len(outcome.project[spec]) - max(1, outcome.added)))
        )
        self.session.notify(f"{found.file.name}: {headline(outcome)}")
        super().accept()
        ResultPage(self.session, self.parentWidget(), outcome).show()

    def done(self, result: int) -> None:
        self.session.jobs.drop(self)
        super().done(result)


def _notice(found: Attempt) -> Problem | None:
    if isinstance(found.error, NeedsMapping):
        hint = tr("Choose it under Columns, or change the sheet or the header row.")
        return Problem(f"{found.error}. {hint}")
    if found.error:
        return Problem(f"{str(found.error).rstrip('.')}.")
    if questions := found.draft.questions if found.draft else []:
        text = trn(
            "Is this right? {question}",
            "Is this right? {question} More guesses are marked in the tabs below.",
            len(questions),
            question=questions[0],
        )
        return Problem(text, is_error=False)
    if found.remembered:
        return Problem(tr("This layout was imported before, and your choices for it are in place."), is_error=False)
    return None
