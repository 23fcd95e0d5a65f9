"""Every rule of fuzzy RPN, with its output editable."""

from collections.abc import Mapping

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from domain.core.errors import InputError
from domain.core.project import Project
from domain.ranking.panel.fuzzy_rules import rule_bases, rule_table, set_rules
from domain.ranking.tables import FUZZY_RULES, SCALES, FuzzyRule
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import Notice, label
from gui.experts.picker import Picker
from gui.grid.sheet_view import Cell, SheetView


class RulesView(Panel):
    watches = (FUZZY_RULES, SCALES)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        systems = FuzzyRule.system
        self.system, self.notice, self.hint = (
            Picker(tr("Rules that give"), self.invalidate, 12),
            Notice(),
            label(muted=True),
        )
        self.system.offer(zip(map(tr, systems.choice_labels), systems.choices, strict=True))
        self.view = SheetView(session, tr("Fuzzy rules"), self._write)
        self.notice.place_clicked.connect(session.reveal)
        top = QHBoxLayout()
        self.system.add_to(top)
        top.addStretch(1)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        for widget in (self.notice, self.view, self.hint):
            layout.addWidget(widget)

    def refresh(self) -> None:
        try:
            base = rule_bases(self.session.project)[self.system.value]
        except InputError as error:
            self.notice.show_problem(error.problem)
            self.view.setEnabled(False)
            return
        table, defaults = rule_table(base, self.system.value)
        self.notice.show_problem(None)
        self.view.setEnabled(True)
        self.view.sheet.read_only = [column.name for column in table.columns[:-1]]
        self.view.sheet.show(table, [defaults])
        self.hint.setText(
            tr("Type over “Then” with one of: {names}. Italic rules are the default.", names=", ".join(base.levels))
        )

    def _write(self, project: Project, cells: Mapping[Cell, str]) -> Project:
        return set_rules(project, self.system.value, {row: text for (row, _), text in cells.items()})
