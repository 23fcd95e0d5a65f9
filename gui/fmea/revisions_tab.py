"""Issuing a revision, and comparing any two."""

from datetime import date

from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QVBoxLayout

from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.core.typed import from_typed
from domain.core.values import parse
from domain.fmea import revisions
from domain.fmea.printed import options
from domain.fmea.revisions import NOW, REVISIONS, Change, Revision
from domain.fmea.studies import MAIN, study_named
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import button, label, named
from gui.experts.picker import Picker
from gui.grid.result_view import ResultView


class RevisionsTab(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.study = MAIN
        self.fields = {column: named(QLineEdit(), tr(column.label)) for column in REVISIONS.columns}
        self.issue_button = button(tr("Issue this revision"), self._issue, "stamper")
        self.issued = ResultView(session, tr("Issue a revision to keep the FMEA as it stands today."))
        self.issued.setMaximumHeight(130)
        self.first, self.second = Picker(tr("Compare"), self._compare, 12), Picker(tr("with"), self._compare, 12)
        self.headline, self.changes = (
            label(bold=True),
            ResultView(session, tr("What has changed since a revision is listed here."), wrap=True),
        )
        self.print_button = button(tr("Print the changes…"), self._print, "printer")
        form, choice = QHBoxLayout(), QHBoxLayout()
        for (column, field), stretch in zip(self.fields.items(), (1, 2, 4, 5), strict=True):
            form.addWidget(label(tr(column.label), wrap=False))
            form.addWidget(field, stretch)
        form.addWidget(self.issue_button)
        self.first.add_to(choice)
        self.second.add_to(choice)
        choice.addWidget(self.headline, 1)
        choice.addWidget(self.print_button)
        layout = QVBoxLayout(self)
        layout.addLayout(form)
        layout.addWidget(self.issued)
        layout.addLayout(choice)
        layout.addWidget(self.changes, 1)

    def _usual(self) -> Revision:
        project = self.session.project
        return Revision(
            name=revisions.next_name(project), issued=date.today(), team=study_named(project, self.study).team
        )

    def refresh(self) -> None:
        project, usual = self.session.project, vars(self._usual())
        for column, field in self.fields.items():
            field.setPlaceholderText(self.session.formats.cell(column, usual[column.name]))
        names = [(name, name) for name in reversed(revisions.revision_names(project))]
        self.issued.show_table(project[REVISIONS] if names else None)
        self.first.offer(names)
        self.second.offer([(tr("The worksheet now"), NOW), *names])
        self._compare()

    def _compare(self) -> None:
        project, first, second = self.session.project, self.first.value, self.second.value
        self.print_button.setEnabled(first is not None)
        self.session.jobs.start(
            (self, "compare"), lambda _: first and revisions.compare(project, first, second), self._show, owner=self
        )

    def _show(self, changes: Table[Change] | None) -> None:
        self.changes.show_table(changes)
        self.headline.setText("" if changes is None else revisions.change_summary(changes))

    def _issue(self) -> None:
        def issue(project: Project) -> Project:
            try:
                typed = {
                    c.name: parse(c, from_typed(c, field.text(), self.session.formats))
                    for c, field in self.fields.items()
                }
            except ValueError as error:
                raise InputError(str(error)) from None
            return revisions.issue(
                project, self._usual().but(**{name: value for name, value in typed.items() if value})
            )

        if self.session.edit(tr("Issue a revision"), issue):
            for field in self.fields.values():
                field.clear()
            self.first.pick(revisions.latest(self.session.project))

    def _print(self) -> None:
        first = None if self.first.value == revisions.latest(self.session.project) else self.first.value
        second = None if self.second.value == NOW else self.second.value
        self.session.edit(
            tr("Choose the revisions to print"),
            lambda project: project.with_setting(options.FROM, first).with_setting(options.TO, second),
        )
        self.session.print_requested.emit("fmea-changes")
