"""The wizard's lower half: every decision of the import, and its report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QListWidget, QTabWidget

from domain.core.values import plain_text
from domain.importing.attempt import OWN, SKIP, Attempt
from domain.importing.building.built import kind_words
from domain.importing.choices import ANSWERS, Decision, answer_words
from domain.importing.draft import Draft
from domain.importing.fields import TARGETS
from domain.importing.finding.table import SourceColumn
from domain.importing.notes import Note, quoted
from domain.plant.logbook import KINDS
from domain.text.translation import tr, trn
from gui.core.session import Session
from gui.core.widgets import named
from gui.grid.result_view import ResultView
from gui.importing.choice_list import Choice, ChoiceList
from gui.importing.source_view import use_label

_MOST_LISTED = 300
_APART = ""


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


class DecisionTabs(QTabWidget):
    chosen = Signal(object)  # new Choices
    note_picked = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setAccessibleName(tr("Decisions"))
        self.columns = ChoiceList(tr("Column in the file"), tr("Read as"), tr("Its first values"))
        self.formats = ChoiceList(tr("What was decided"), tr("Read as"), tr("Why"))
        self.codes = ChoiceList(tr("Your type code"), tr("Means"), tr("Its jobs"))
        self.names = ChoiceList(tr("Near-identical asset names"), tr("They are"), tr("Rows"))
        self.remarks = named(QListWidget(), tr("Remarks"))
        self.remarks.setWordWrap(True)
        self.remarks.setSpacing(2)
        self.report = ResultView(session, tr("Every row was read as it stands."))
        self._titles = {
            self.columns: tr("Columns"),
            self.formats: tr("How it is written"),
            self.codes: tr("Type codes"),
            self.names: tr("Asset names"),
            self.remarks: tr("Remarks"),
            self.report: tr("Rows and cells to look at"),
        }
        for page, title in self._titles.items():
            self.addTab(page, title)
        self._notes: Sequence[Note] = ()
        self.report.row_selected.connect(lambda row: self.note_picked.emit(self._notes[row]))

    def show_attempt(self, attempt: Attempt) -> None:
        draft, outcome = attempt.draft, attempt.outcome
        for page, found in (
            (self.columns, self._columns(attempt)),
            (self.formats, self._formats(draft) if draft else ()),
            (self.codes, self._codes(draft) if draft else ()),
            (self.names, self._names(draft) if draft else ()),
        ):
            page.show_choices(choices := list(islice(found, _MOST_LISTED)))
            self._retitle(page, tr("{doubts} to check", doubts=page.doubts) if page.doubts else "", shown=bool(choices))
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
        pages = (self.formats, self.columns, self.codes, self.names)
        self.setCurrentWidget(next((page for page in pages if page.doubts), self.columns))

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
            first = "  ·  ".join(islice(filter(None, values), 4))
            use, doubt = attempt.use_of(column), attempt.proposal and attempt.proposal.doubts.get(column)
            detail = f"{doubt}  ·  {first}" if doubt else first
            yield Choice(column.label, use, uses, detail, partial(choose, column), bool(doubt), use not in (OWN, SKIP))

    def _formats(self, draft: Draft) -> Iterator[Choice]:
        def choose(decision: Decision, answer: str) -> None:
            self.chosen.emit(replace(draft.choices, answers={**draft.choices.answers, decision.key: answer}))

        for decision in draft.decisions:
            aspect = tr(decision.aspect.value)
            subject = f"{decision.column}: {aspect}" if decision.column else _capitalised(aspect)
            answers = {answer: answer_words(decision.aspect, answer) for answer in ANSWERS[decision.aspect]}
            why = _capitalised(decision.reason)
            yield Choice(subject, decision.answer, answers, why, partial(choose, decision), not decision.sure)

    def _codes(self, draft: Draft) -> Iterator[Choice]:
        def choose(code: str, kind: str) -> None:
            self.chosen.emit(replace(draft.choices, kinds={**draft.choices.kinds, code: kind}))

        kinds = {kind: _capitalised(kind_words(kind)) for kind in KINDS}
        for code in draft.built.codes:
            rows = "  ·  ".join(
                [
                    trn("{count:,} row", "{count:,} rows", code.rows),
                    *(" ".join(text[:50].split()) for text in code.examples),
                ]
            )
            yield Choice(
                code.code, code.kind, kinds, rows, partial(choose, code.code), not code.sure or bool(draft.doubts)
            )

    def _names(self, draft: Draft) -> Iterator[Choice]:
        def choose(group: list[str], kept: str) -> None:
            others = {old: new for old, new in draft.renames.items() if old not in group}
            merged = {name: kept for name in group if kept and name != kept}
            self.chosen.emit(replace(draft.choices, renames=others | merged, merge_names=False))

        for group in map(list, draft.similar_names):
            answers = {_APART: tr("Different assets"), **{name: tr("One asset, “{name}”", name=name) for name in group}}
            rows = "  ·  ".join(f"{name}: {draft.name_counts.get(name, 0):,}" for name in group)
            kept = next((draft.renames[name] for name in group if name in draft.renames), _APART)
            yield Choice(quoted(group), kept, answers, rows, partial(choose, group), not kept)
