"""The one editor of square matrices: comparisons of any kind, influence, and the supermatrix."""

import textwrap
from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from domain.core.columns import Column, Kind
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.ranking.pairwise.comparisons import Pair
from domain.ranking.pairwise.matrices import Matrix, Sheet
from domain.subject import Derived
from domain.text.translation import tr
from gui.charts.view import ChartView
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import Notice, button, label
from gui.experts.choice_buttons import ChoiceButtons
from gui.grid.sheet_view import Cell, SheetView
from gui.grid.widths import Width

_LONGEST_ANSWER = 18  # characters on a line, so that nine buttons fit side by side
_LABELS = "labels"
_LONGEST_LABEL = 44
_MOST_CHARTED = 6  # a larger matrix needs the room itself


class _SquareView(SheetView):
    """In a small matrix, which is stretched, each item gets the same room."""

    def _measure(self, column: Column) -> Width:
        items = [each for each in self.sheet.columns if each.name.isdecimal()]
        alike = items if column in items and len(items) <= _MOST_CHARTED else [column]
        return max(map(super()._measure, alike), key=lambda width: width.natural)


class MatrixEditor(Panel):
    """`choose` gives the matrix to edit in a project; call `invalidate` when the choice changes."""

    def __init__(self, session: Session, choose: Callable[[Project], Matrix], empty_text: str = "") -> None:
        super().__init__(session)
        self._choose, self.sheet = choose, Sheet()
        self.matrix: Matrix | None = None
        self.view = _SquareView(session, tr("Matrix"), self._write, "⚠", sortable=False)
        self.view.empty_text = empty_text
        self.question, self.hint, self.verdict = label(bold=True), label(muted=True), label()
        self.choices, self._choice_row = ChoiceButtons("", {}), QVBoxLayout()
        self.notice, self.chart = Notice(), ChartView()
        self.notice.place_clicked.connect(session.reveal)
        self.suggest_button = button("", self._take_suggestion, "lightbulb-on-outline")
        self.view.current_changed.connect(self._ask)
        self._choice_row.addWidget(self.choices)
        self._lay_out()
        self.setFocusProxy(self.view)

    def _lay_out(self) -> None:
        foot = QHBoxLayout()
        foot.addWidget(self.verdict, 1)
        foot.addWidget(self.suggest_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.question)
        layout.addLayout(self._choice_row)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.hint)
        layout.addWidget(self.chart, 1)
        layout.addWidget(self.notice)
        layout.addLayout(foot)

    def refresh(self) -> None:
        earlier, matrix = self.matrix, self._choose(self.session.project)
        self.matrix, self.sheet = matrix, matrix.sheet(self.session.project)
        sheet, doubtful = self.sheet, self.sheet.doubtful
        self.view.sheet.marks = (
            {
                (doubtful[0], str(doubtful[1])): tr(
                    "The other judgements imply about {suggestion}.", suggestion=sheet.suggestion
                )
            }
            if doubtful
            else {}
        )
        self.view.sheet.read_only = {_LABELS, *sheet.results}
        self.view.sheet.show(*_laid_out(matrix, sheet))
        self.view.fit_columns()
        self.chart.set_chart(sheet.chart)
        self.chart.setVisible(sheet.chart is not None and len(matrix.items) <= _MOST_CHARTED)
        self.hint.setText(tr(matrix.hint) if matrix.items else "")
        self.verdict.setText("\n".join(sheet.verdict))
        self.notice.show_problem(sheet.fault.problem if sheet.fault else None)
        self.suggest_button.setText(tr("Change it to {suggestion}", suggestion=sheet.suggestion))
        self.suggest_button.setVisible(doubtful is not None)
        if list(matrix.choices) != list(self.choices.buttons):
            self._offer(matrix.choices)
        if matrix.items and (earlier is None or earlier.items != matrix.items):
            filled = [(row, column) for row, column in (*sheet.entered, *sheet.implied) if matrix.asks(row, column)]
            self.select(min(filled, default=(0, min(1, len(matrix.items) - 1))))
        self._ask()

    def _offer(self, choices: Mapping[str, str]) -> None:
        self.choices.hide()
        self.choices.deleteLater()
        labels = {text: f"{textwrap.fill(tr(words), _LONGEST_ANSWER)}\n{text}" for text, words in choices.items()}
        self.choices = ChoiceButtons(tr("Answer"), labels)
        self.choices.chosen.connect(self._answer)
        self._choice_row.addWidget(self.choices)

    def select(self, pair: Pair) -> None:
        self.view.select_cell(pair[0], str(pair[1]))

    def _current_pair(self) -> Pair | None:
        cell = self.view.current_cell()
        if self.matrix and cell and cell[1].isdecimal() and max(cell[0], int(cell[1])) < len(self.matrix.items):
            return cell[0], int(cell[1])
        return None

    def _ask(self) -> None:
        matrix, pair = self.matrix, self._current_pair()
        self.choices.setEnabled(pair is not None and pair[0] != pair[1])
        if matrix and pair:
            self.question.setText(matrix.question(*pair))
            self.choices.show_value(matrix.chosen(self.sheet, pair))
        else:
            self.question.setText(tr("Select a cell to see its question.") if self.view.current_cell() else "")
            self.choices.show_value(None)

    def _answer(self, text: str | None) -> None:
        """Then on to the next question that has no answer."""
        matrix, pair = self.matrix, self._current_pair()
        if matrix and pair:
            done = self.session.edit(tr("Answer a question"), lambda project: matrix.write(project, {pair: text or ""}))
            if done and text and (following := matrix.next_open(self.sheet, pair)):
                self.select(following)
            self._ask()

    def _write(self, project: Project, cells: Mapping[Cell, str]) -> Project:
        assert self.matrix
        return self.matrix.write(project, {(row, int(name)): text for (row, name), text in cells.items()})

    def _take_suggestion(self) -> None:
        matrix, sheet = self.matrix, self.sheet
        if matrix and (pair := sheet.doubtful):
            self.session.edit(tr("Change a judgement"), lambda project: matrix.write(project, {pair: sheet.suggestion}))
            self.select(pair)


def _laid_out(matrix: Matrix, sheet: Sheet) -> tuple[Table, list[Derived]]:
    """The labels, then the results, so that they stay in view however wide the matrix is, then its columns."""
    rows = range(len(matrix.items))
    columns = [Column(str(n), item, width=4) for n, item in enumerate(matrix.items)]
    results = [Column(heading, heading, Kind.NUMBER) for heading in sheet.results]
    names = (
        words if f"{words} (".startswith(f"{item} (") else f"{item}: {words}"
        for item, words in zip(matrix.items, matrix.labels, strict=True)
    )
    cells = {
        _LABELS: [name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…" for name in names],
        **sheet.results,
        **{str(n): [sheet.entered.get((row, n)) for row in rows] for n in rows},
    }
    spec = TableSpec("matrix", "Matrix", (Column(_LABELS, matrix.heading, width=38), *results, *columns))
    return Table(spec, cells), [Derived(columns[n], [sheet.implied.get((row, n)) for row in rows]) for n in rows]
