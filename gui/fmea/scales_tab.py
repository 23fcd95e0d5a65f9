"""One FMEA's header, the size of its scales, its thresholds, and what each score means."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QGridLayout, QLineEdit, QVBoxLayout

from domain.core.columns import Column, Kind
from domain.core.errors import InputError, Place
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.core.typed import from_typed
from domain.core.values import parse, plain_text
from domain.fmea.occurrence import frequencies
from domain.fmea.risk import rules_of
from domain.fmea.scales import SCORE_WORDING, Score, entered_scores, set_scale
from domain.fmea.studies import MAIN, STUDIES, Study, study_named, with_study
from domain.fmea.wording import usual_wording
from domain.fmea.worksheet import SCALE_TOP, SCORES
from domain.programme.intervals import span_words
from domain.subject import Derived
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import label, named, tip
from gui.grid.sheet_view import Cell, SheetView
from gui.grid.widths import Width

_ONCE_IN = replace(Score.once_in_h, kind=Kind.TEXT, unit="", width=10)  # read and typed as "3 months"
_SHOWN = TableSpec("scale", "Scales", (Score.score, Score.severity, Score.occurrence, _ONCE_IN, Score.detection))


class _ScaleView(SheetView):
    def _measure(self, column: Column) -> Width:
        """The three factors get the same room, though some have no words yet."""
        width = super()._measure(column)
        return Width(width.least, 200, True) if column.name in SCORES else replace(width, stretches=False)


class ScalesTab(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.study, form = MAIN, QGridLayout()
        self.fields = {column: named(QLineEdit(), tr(column.label)) for column in STUDIES.columns[1:]}
        for place, (column, field) in enumerate(self.fields.items()):
            form.addWidget(label(tr(column.label), wrap=False), place // 3, 2 * (place % 3))
            form.addWidget(field, place // 3, 2 * (place % 3) + 1)
            field.setToolTip(tip(tr(column.help)))
            field.editingFinished.connect(partial(self._take, column, field))
        self.view = _ScaleView(session, tr("What each score means"), self._write)
        self.view.delegate.wraps, self.view.sheet.read_only = True, [Score.score.name]
        hint = tr(
            "Type your company's words over the italic ones. “O means once in” takes a time such as 2 years: "
            "it is the failure rate that the ranking, the fault tree and the programme give to that score."
        )
        layout = QVBoxLayout(self)
        layout.addLayout(form)
        layout.addWidget(self.view, 1)
        layout.addWidget(label(hint, muted=True))

    def refresh(self) -> None:
        project = self.session.project
        study, rules = study_named(project, self.study), rules_of(project, self.study)
        usual = (None, None, None, *rules.tops, rules.severe_from, rules.medium_rpn, rules.high_rpn)
        for (column, field), value in zip(self.fields.items(), usual, strict=True):
            field.setPlaceholderText(plain_text(value))
            if not field.isModified():
                field.setText(plain_text(vars(study)[column.name]))
        rows, scores = entered_scores(project, self.study), range(1, max(rules.tops) + 1)
        own = [project[SCORE_WORDING].record(rows[score]) if score in rows else Score() for score in scores]
        cells: dict[str, Sequence[object]] = {c.name: [vars(each)[c.name] for each in own] for c in _SHOWN.columns}
        cells |= {
            Score.score.name: scores,
            _ONCE_IN.name: [each.once_in_h and span_words(each.once_in_h) for each in own],
        }
        usual_words = [
            Derived(_SHOWN.column(name), texts) for name, texts in usual_wording(project, self.study).items()
        ]
        times = Derived(_ONCE_IN, [span_words(hours) for hours in frequencies(project, self.study).hours])
        self.view.sheet.show(Table(_SHOWN, cells), [*usual_words, times])

    def _take(self, column: Column, field: QLineEdit) -> None:
        def change(project: Project) -> Project:
            try:
                value = parse(column, from_typed(column, field.text(), self.session.formats))
            except ValueError as error:
                raise InputError(f"{tr(column.label)}: {error}") from None
            return with_study(project, study_named(project, self.study).but(**{column.name: value}))

        if field.isModified():
            field.setModified(False)
            self.session.edit(tr("Change {label}", label=tr(column.label)), change)
            self.refresh()  # also puts a refused value back

    def _write(self, project: Project, cells: Mapping[Cell, str]) -> Project:
        formats = self.session.formats
        typed = {
            (row + 1, name): from_typed(SCORE_WORDING.column(name), text, formats)
            for (row, name), text in cells.items()
        }
        return set_scale(project, self.study, typed)

    def reveal(self, place: Place) -> bool:
        if place.table not in (SCORE_WORDING.name, STUDIES.name) and place.column != SCALE_TOP.key:
            return False
        self.come_forward()
        (self.view if place.table == SCORE_WORDING.name else self.fields[Study.severity_top]).setFocus()
        return True
