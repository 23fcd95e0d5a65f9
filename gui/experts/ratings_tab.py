"""One expert's ratings of every failure mode, marked where the experts disagree."""

from collections.abc import Mapping, Sequence
from html import escape

from PySide6.QtWidgets import QAbstractItemView, QHBoxLayout, QSplitter, QTextBrowser, QVBoxLayout

from domain.core.errors import InputError, Place
from domain.core.project import Project
from domain.fmea.worksheet import FMEA, Cause
from domain.ranking.panel import rating_sheet
from domain.ranking.panel.answers import set_ratings
from domain.ranking.panel.experts import expert_names
from domain.ranking.panel.rating_sheet import DESCRIBING, DETAILED_CRITERIA, MAIN_CRITERIA, Agreement
from domain.ranking.tables import CRITERIA, RATINGS, Rating
from domain.subject import Derived
from domain.text.translation import phrase, tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import button, label, named
from gui.experts.picker import Picker
from gui.grid.sheet_view import Cell, SheetView

_NO_MODES = phrase("There is nothing to rate yet. Import an FMEA, or enter failure modes in the FMEA panel.")
_NO_EXPERTS = phrase("List the experts first, under Experts.")


class RatingsTab(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._agreement: Agreement | None = None
        self.expert, self.criteria = Picker(tr("Expert"), self.invalidate, 20), Picker(tr("Rates"), self.invalidate, 22)
        self.criteria.offer(
            [(tr("Severity, occurrence, detection"), MAIN_CRITERIA), (tr("The nine sub-criteria"), DETAILED_CRITERIA)]
        )
        self.view = SheetView(session, tr("Ratings"), self._write, "≠")
        self.view.empty_text, self.view.sheet.read_only = tr(_NO_MODES), DESCRIBING
        self.guide, self.footer = named(QTextBrowser(), tr("Scale and other experts' ratings")), label(muted=True)
        self.copy_button = button(tr("Copy the means to the FMEA"), self._copy, "table-arrow-left")
        self.view.delegate.wraps = True
        self.view.current_changed.connect(self._show_guide)
        self._lay_out()
        self.setFocusProxy(self.view)

    def _lay_out(self) -> None:
        top, splitter = QHBoxLayout(), QSplitter()
        self.expert.add_to(top)
        self.criteria.add_to(top)
        top.addWidget(self.view.browsing.filter_field)
        self.view.browsing.filter_field.show()
        top.addStretch(1)
        top.addWidget(self.copy_button)
        splitter.addWidget(self.view)
        splitter.addWidget(self.guide)
        splitter.setSizes([960, 220])
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(splitter, 1)
        layout.addWidget(self.footer)

    def refresh(self) -> None:
        project, criteria, model = self.session.project, self.criteria.value, self.view.sheet
        self.expert.offer((name, name) for name in expert_names(project))
        self.copy_button.setEnabled(len(project[RATINGS]) > 0)
        table = rating_sheet.own_ratings(project, self.expert.value, criteria)
        if (table.columns, len(table)) != (model.table.columns, len(model.table)):
            self._agreement, model.marks = None, {}
        self.view.hidden_columns = (
            {"controls", "effect", "cause", "missing"} if criteria == DETAILED_CRITERIA else {"controls"}
        )
        layers: Sequence[Derived] = self._agreement.columns if self._agreement else rating_sheet.NO_AGREEMENT
        model.show(table, layers)
        if len(table) and self.view.current_cell() is None:
            self.view.select_cell(model.rows[0] if model.rows else 0, criteria[0])
        self.session.jobs.start(
            (self, "agreement"),
            lambda _: rating_sheet.agreement(project, criteria),
            self._show_agreement,
            owner=self,
            on_error=self._show_fault,
        )

    def _show_agreement(self, agreement: Agreement) -> None:
        first, self._agreement, model = self._agreement is None, agreement, self.view.sheet
        model.marks = {
            cell: tr("The experts are {gap:.3g} points apart.", gap=gap) for cell, gap in agreement.disputed.items()
        }
        model.show(model.table, agreement.columns)
        if first and self.view.state() != QAbstractItemView.State.EditingState:
            self.view.fit_columns()
        self.footer.setText(agreement.summary if self.expert.value else tr(_NO_EXPERTS))
        self._show_guide()

    def _show_fault(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        model = self.view.sheet
        self._agreement, model.marks = None, {}
        model.show(model.table, rating_sheet.NO_AGREEMENT)
        self.footer.setText(str(error))
        self._show_guide()

    def _show_guide(self) -> None:
        project, cell = self.session.project, self.view.current_cell()
        criterion = cell[1] if cell and cell[1] in CRITERIA else self.criteria.value[0]
        row = cell[0] if cell and cell[0] < len(project[FMEA]) else None
        parts = [(CRITERIA[criterion], rating_sheet.rating_choices(project, criterion, row)[::-1])]
        # While the job runs, reading the ratings here would do its work again on the window's thread.
        if row is not None and self._agreement and not self.session.jobs.is_running((self, "agreement")):
            given, key = rating_sheet.everyones_ratings(project, row, criterion), project[FMEA][Cause.id][row]
            parts.insert(0, (tr("Ratings of {key}", key=key), [(rating, who) for who, rating in given]))
        self.guide.setHtml("".join(_listed(title, rows) for title, rows in parts if rows))

    def _write(self, project: Project, cells: Mapping[Cell, str]) -> Project:
        if not self.expert.value:
            raise InputError(tr(_NO_EXPERTS))
        ids = project[FMEA][Cause.id]
        if nameless := [row for row, _ in cells if ids[row] is None]:
            raise InputError(tr("a failure mode needs an id to be rated"), project[FMEA].place(nameless[0], Cause.id))
        return set_ratings(
            project, self.expert.value, {(ids[row] or "", name): text for (row, name), text in cells.items()}
        )

    def _copy(self) -> None:
        if self.session.edit(tr("Copy the panel's scores"), rating_sheet.copy_to_worksheet):
            self.session.notify(tr("The panel's mean ratings, rounded, are now the FMEA's S, O and D."))

    def reveal(self, place: Place) -> bool:
        project, table = self.session.project, self.session.project[RATINGS]
        if place.table != RATINGS.name or place.column not in CRITERIA or place.row is None or place.row >= len(table):
            return False
        self.expert.offer((name, name) for name in expert_names(project))
        if (row := project[FMEA].find(table[Rating.id][place.row])) is None or not self.expert.pick(
            table[Rating.expert][place.row]
        ):
            return False
        self.criteria.pick(MAIN_CRITERIA if place.column in MAIN_CRITERIA else DETAILED_CRITERIA)
        self.come_forward()
        self.refresh()
        self.view.select_cell(row, place.column)
        self.view.setFocus()
        return True


def _listed(title: str, rows: Sequence[tuple[str, str]]) -> str:
    lines = (f"<tr><td style='padding-right: 8px'><b>{escape(a)}</b></td><td>{escape(b)}</td></tr>" for a, b in rows)
    return f"<p style='margin: 6px 0 3px 0'><b>{escape(title)}</b></p><table>{''.join(lines)}</table>"
