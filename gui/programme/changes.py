"""Today against the proposal, the changes worth most, and accepting, altering or declining them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QHBoxLayout, QLineEdit

from domain.catalog import ANALYSES
from domain.core.analysis import Result
from domain.core.errors import Place
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec
from domain.exporting.tables import export_table
from domain.policy.proposals import whole_audit
from domain.programme.advice.lines import Line
from domain.programme.audit import Audit
from domain.programme.intervals import USUAL_INTERVALS, every_words, nearest_usual
from domain.programme.review.proposals import Proposal, accept, alter, decline
from domain.programme.review.reviewing import proposals_of
from domain.programme.views import words
from domain.programme.views.causes import part_verdicts
from domain.programme.views.summary import assumptions, comparison, findings, headline
from domain.programme.views.tables import ADVICE, CHANGES, change_table
from domain.text.translation import tr
from gui.core.file_dialogs import ask_export_path
from gui.core.filters import reset_with_project
from gui.core.run_bar import RunBar
from gui.core.session import Session
from gui.core.summary_view import SummaryView
from gui.core.widgets import button, label, named, tip
from gui.grid.result_view import ResultView
from gui.policies.layouts import fill, in_row, split, stacked
from gui.policies.live_panel import LivePanel
from gui.programme.evidence import Evidence

_WORTH_MOST, _FIGURES = 10, 4


class Shown(Row):
    on: Cell[str] = cell("On", width=11)
    task: Cell[str] = cell("Task", width=21)
    change: Cell[str] = cell("Change", width=6)
    today: Cell[str] = cell("Today", width=11)
    proposed: Cell[str] = cell("Proposed", width=11)
    saving: Cell[float] = cell("Saves a year", minimum=-1e300, maximum=1e300, width=8)
    sure: Cell[str] = cell("Sure", width=7)


_SHOWN = TableSpec.of(Shown, "shown_changes", "Changes")


@dataclass(frozen=True)
class _Worked:
    project: Project
    audit: Audit
    notes: Result


def _work(project: Project) -> _Worked:
    audit = whole_audit(project)
    said = list(findings(project, audit, part_verdicts(project, audit)))
    return _Worked(project, audit, Result("", findings=said, warnings=list(assumptions(project, audit))))


class ChangesTab(LivePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.audit: Audit | None = None
        self.lines: Sequence[Line] = ()
        self._audited: Project | None = None  # the snapshot for which the lines hold
        self.headline, self.notes = label(bold=True, scale=1.15), SummaryView(session)
        self.figures = [
            (label(muted=True, wrap=False), label(bold=True, scale=1.15, wrap=False)) for _ in range(_FIGURES)
        ]
        self.list, self.evidence = ResultView(session, tr("No change is proposed."), wrap=True), Evidence(session)
        self.list.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.list.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.extent = named(QComboBox(), tr("Lines to show"))
        self.extent.addItems([tr("Ten worth most"), tr("All changes"), tr("Every task")])
        # The list is painted first, and a run of selection changes draws one chart.
        self._evidence_due = QTimer(self, singleShot=True, interval=0)
        self._evidence_due.timeout.connect(self._show_evidence)
        self._lay_out()
        self.extent.currentIndexChanged.connect(self._show_lines)
        reset_with_project(session, self.extent)
        self.list.selectionModel().selectionChanged.connect(self._show_chosen)

    def _lay_out(self) -> None:
        self.run_bar = RunBar(self.session, ANALYSES["programme"], tr("Keep this audit"), live=True)
        self.export_button = button(tr("Export changes…"), self._export, "export")
        self.print_button = button(
            tr("Print for signing"), lambda: self.session.print_requested.emit("programme"), "printer"
        )
        for widget in (self.export_button, self.print_button):
            self.run_bar.row.addWidget(widget)
        tiles = in_row(*(stacked(*pair) for pair in self.figures))
        tiles.setSpacing(28)
        tiles.addWidget(self.extent)
        changes = stacked(self.list, self._make_buttons(), grows=0)
        left = split({changes: 370, self.notes: 120}, across=False)
        fill(self, self.run_bar, self.notice, self.headline, tiles, split({left: 745, self.evidence: 420}))

    def _make_buttons(self) -> QHBoxLayout:
        self.accept_button = button(tr("Accept"), self._accept, "check")
        self.decline_button, self.alter_button = (
            button(tr("Decline"), self._decline, "close"),
            button(tr("Alter to"), self._alter),
        )
        self.accept_button.setToolTip(
            tip(tr("Make the chosen changes in the task list. Ctrl+A chooses all that are shown"))
        )
        self.interval = named(QComboBox(), tr("Another interval"))
        for hours in USUAL_INTERVALS:
            self.interval.addItem(every_words(hours), hours)
        self.reason = named(QLineEdit(placeholderText=tr("Your reason, which is kept")), tr("Reason"))
        row = (self.accept_button, self.decline_button, self.alter_button, self.interval, self.reason)
        return in_row(*row, grows=self.reason)

    def refresh(self) -> None:
        self.work_out(_work, self._show_worked)

    def _show_worked(self, worked: _Worked | None) -> None:
        self.notes.show_result(worked.notes if worked else None)
        self._audited = worked.project if worked else None
        self._show_audit(worked.audit if worked else None)

    def _show_audit(self, audit: Audit | None) -> None:
        self.audit, rows = audit, comparison(audit) if audit else []
        self.headline.setText(headline(self._audited or self.session.project, audit) if audit else "")
        for (caption, value), (name, today, proposed) in zip(
            self.figures, rows + [("", "", "")] * _FIGURES, strict=False
        ):
            caption.setText(name)
            value.setText(today if today == proposed else f"{today} → {proposed}")
        self.export_button.setEnabled(audit is not None)
        self._show_lines()

    def _show_lines(self) -> None:
        keys, audit, project = [line.key for line in self.chosen], self.audit, self.session.project
        extents = (audit.changes[:_WORTH_MOST], audit.changes, audit.lines) if audit else ((), (), ())
        self.lines, lines = (), extents[self.extent.currentIndex()]
        table = _SHOWN.holding(
            Shown(
                on=words.where_words(project, line),
                task=line.task.text,
                change=words.verdict_words(line),
                today=words.how_often(line.advice[0].today),
                proposed=words.how_often(line.advice[0].proposed) if line.is_change else None,
                saving=float(f"{line.saving:.3g}") if line.is_change and line.saving is not None else None,
                sure=words.sureness(line),
            )
            for line in lines
        )
        has_savings = any(table[Shown.saving]) or self.extent.currentIndex() == 2
        self.list.show_table(table if lines else None, () if has_savings else (Shown.saving.name, Shown.sure.name))
        self.lines = lines
        self.list.select_row(next((row for row, line in enumerate(lines) if line.key in keys), 0))
        self._show_chosen()

    @property
    def chosen(self) -> list[Line]:
        rows = self.list.table_model.rows
        picked = sorted(index.row() for index in self.list.selectionModel().selectedRows())
        return [self.lines[rows[at]] for at in picked if at < len(rows) and rows[at] < len(self.lines)]

    def _show_chosen(self) -> None:
        chosen = self.chosen
        are_changes = any(line.is_change for line in chosen)
        self.accept_button.setEnabled(are_changes)
        self.decline_button.setEnabled(are_changes)
        for widget in (self.alter_button, self.interval, self.reason):
            widget.setEnabled(bool(chosen))
        if chosen and (hours := chosen[0].task.interval_h):
            self.interval.setCurrentIndex(max(0, self.interval.findData(nearest_usual(hours))))
        self._evidence_due.start()

    def _show_evidence(self) -> None:
        self.evidence.show_line(self.audit, next(iter(self.chosen), None))

    def _accept(self) -> None:
        self._decide(tr("Accept changes"), accept, [line for line in self.chosen if line.is_change], accepted=True)

    def _decline(self) -> None:
        self._decide(tr("Decline changes"), decline, [line for line in self.chosen if line.is_change], accepted=False)

    def _alter(self) -> None:
        def at_interval(project: Project, proposals: Iterable[Proposal], reason: str | None) -> Project:
            return alter(project, proposals, self.interval.currentData(), reason)

        self._decide(tr("Alter changes"), at_interval, self.chosen, accepted=False)

    def _decide(
        self,
        name: str,
        act: Callable[[Project, Iterable[Proposal], str | None], Project],
        lines: list[Line],
        accepted: bool,
    ) -> None:
        if self.audit is None or self._audited is not self.session.project:
            self.session.notify(tr("The audit is being made again. Try again in a moment."))
        elif self.session.edit(name, lambda project: act(project, proposals_of(project, lines), self.reason.text())):
            self.reason.clear()
            self._audited = self.session.project
            self._show_audit(self.audit.settled(lines, accepted))

    def _export(self) -> None:
        project, currency = self.session.project, self.session.formats.currency
        if path := ask_export_path(self, self.session, tr("Programme changes"), ".xlsx", ".csv"):
            self.session.jobs.start(
                (self, "export"),
                lambda progress: export_table(change_table(project, whole_audit(project)), path, currency, progress),
                lambda _: self.session.notify(tr("The changes are in {file}.", file=path.name)),
                owner=self,
            )

    def reveal(self, place: Place) -> bool:
        if place.table not in ("programme", ADVICE.name, CHANGES.name):
            return False
        self.come_forward()
        return True
