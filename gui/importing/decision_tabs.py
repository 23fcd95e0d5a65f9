"""The wizard's lower half: every decision of the import, and its report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QListWidget, QTabWidget

from domain.core.values import plain_text
from domain.importing.attempt import OWN, SKIP, Attempt
from domain.importing.choices import ANSWERS, Decision
from domain.importing.draft import Draft
from domain.importing.fields import TARGETS
from domain.importing.finding.table import SourceColumn
from domain.importing.notes import Note, counted, quoted
from domain.plant.logbook import KINDS
from gui.core.session import Session
from gui.core.widgets import named
from gui.grid.result_view import ResultView
from gui.importing.choice_list import Choice, ChoiceList
from gui.importing.source_view import use_label

_KIND_WORDS = dict(
    zip(KINDS, ("Failure", "Repair (planned work)", "Replacement", "Inspection", "Other: not counted"), strict=True)
)
_MOST_LISTED = 300
_APART = ""


class DecisionTabs(QTabWidget):
    chosen = Signal(object)  # new Choices
    note_picked = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setAccessibleName("Decisions")
        self.columns = ChoiceList("Column in the file", "Read as", "Its first values")
        self.formats = ChoiceList("How it is written", "Read as", "Why")
        self.codes = ChoiceList("Your type code", "Means", "Rows")
        self.names = ChoiceList("Near-identical asset names", "They are", "")
        self.remarks = named(QListWidget(), "Remarks")
        self.remarks.setWordWrap(True)
        self.remarks.setSpacing(2)
        self.report = ResultView(session, "Every row was read as it stands.")
        self._titles = {
            self.columns: "Columns",
            self.formats: "Dates, numbers and units",
            self.codes: "Type codes",
            self.names: "Asset names",
            self.remarks: "Remarks",
            self.report: "Rows and cells to look at",
        }
        for page, title in self._titles.items():
            self.addTab(page, title)
        self._notes: Sequence[Note] = ()
        self.report.row_selected.connect(lambda row: self.note_picked.emit(self._notes[row]))

    def show_attempt(self, attempt: Attempt) -> None:
        draft, outcome = attempt.draft, attempt.outcome
        self.columns.show_choices(list(islice(self._columns(attempt), _MOST_LISTED)))
        for page, list_choices in ((self.formats, self._formats), (self.codes, self._codes), (self.names, self._names)):
            choices = list(islice(list_choices(draft), _MOST_LISTED)) if draft else []
            page.show_choices(choices)
            doubts = sum(choice.doubtful for choice in choices)
            self._retitle(page, f"{doubts} to check" if doubts else "", shown=bool(choices))
        remarks = outcome.remarks if outcome else draft.remarks if draft else []
        self.remarks.clear()
        self.remarks.addItems(list(remarks))
        self._retitle(self.remarks, str(len(remarks)), shown=bool(remarks))
        self._notes = attempt.notes
        self.report.show_table(attempt.report, hide=("sheet", "row"))
        self._retitle(self.report, f"{len(self._notes):,}" if self._notes else "", shown=draft is not None)

    def hold(self, held: bool) -> None:
        """Keep answers back while the last one is being worked out, since they build on it."""
        pages = (self.columns, self.formats, self.codes, self.names)
        for page in pages:
            page.held = held
        for page in pages:
            page.pass_on()

    def open_first_question(self) -> None:
        self.setCurrentWidget(self.formats if self.formats.has_doubts else self.columns)

    def _retitle(self, page: ChoiceList | QListWidget | ResultView, count: str, shown: bool) -> None:
        self.setTabText(self.indexOf(page), self._titles[page] + (f" ({count})" if count else ""))
        self.setTabVisible(self.indexOf(page), shown)

    def _columns(self, attempt: Attempt) -> Iterator[Choice]:
        kind = attempt.choices.kind
        uses = {use: use_label(kind, use) for use in (OWN, SKIP, *TARGETS[kind].fields)}

        def choose(column: SourceColumn, use: str) -> None:
            self.chosen.emit(attempt.with_use(column, use))

        for column in attempt.table.columns if attempt.table else ():
            values = dict.fromkeys(" ".join(plain_text(cell)[:40].split()) for cell in column.cells[:200])
            first = "  ·  ".join(islice(filter(None, values), 6))
            yield Choice(column.label, attempt.use_of(column), uses, first, partial(choose, column))

    def _formats(self, draft: Draft) -> Iterator[Choice]:
        def choose(decision: Decision, answer: str) -> None:
            self.chosen.emit(replace(draft.choices, answers={**draft.choices.answers, decision.key: answer}))

        for decision in draft.decisions:
            subject = f"{decision.column or 'The table'}: {decision.aspect.value}"
            why = decision.reason[0].upper() + decision.reason[1:]
            yield Choice(
                subject, decision.answer, ANSWERS[decision.aspect], why, partial(choose, decision), not decision.sure
            )

    def _codes(self, draft: Draft) -> Iterator[Choice]:
        def choose(code: str, kind: str) -> None:
            self.chosen.emit(replace(draft.choices, kinds={**draft.choices.kinds, code: kind}))

        for code in draft.built.codes:
            rows = counted(code.rows, "row") + ("" if code.sure else ". The code is not known, so this is a guess.")
            yield Choice(code.code, code.kind, _KIND_WORDS, rows, partial(choose, code.code), not code.sure)

    def _names(self, draft: Draft) -> Iterator[Choice]:
        def choose(group: list[str], kept: str) -> None:
            others = {old: new for old, new in draft.renames.items() if old not in group}
            merged = {name: kept for name in group if kept and name != kept}
            self.chosen.emit(replace(draft.choices, renames=others | merged, merge_names=False))

        for group in map(list, draft.similar_names):
            answers = {_APART: "Different assets", **{name: f"One asset, “{name}”" for name in group}}
            kept = next((draft.renames[name] for name in group if name in draft.renames), _APART)
            yield Choice(quoted(group), kept, answers, "", partial(choose, group), not kept)
