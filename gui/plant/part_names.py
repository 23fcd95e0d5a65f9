"""Confirming, merging and renaming the parts that were read from the logbook, the dearest first."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QCompleter, QHBoxLayout, QLineEdit, QSplitter, QVBoxLayout

from domain.core.errors import Place
from domain.core.project import Project
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming import groups
from domain.plant.naming.choices import NAME_CHOICES
from domain.plant.naming.groups import GroupRow, NameGroup
from domain.plant.naming.rules import RULES
from domain.text.folding import fold
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import button, label, named, tip
from gui.grid.result_view import ResultView

_Decision = Callable[[Project, Sequence[NameGroup]], Project]


class PartNames(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._groups: Sequence[NameGroup] = ()
        self._listed: Sequence[NameGroup] = ()
        self._read_from = session.project
        self.headline = label(bold=True)
        self.search = named(QLineEdit(placeholderText=tr("Find a part"), clearButtonEnabled=True), tr("Find a part"))
        session.replaced.connect(self.search.clear)
        self.list = ResultView(session, tr("Reading the logbook…"))
        self.list.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.list.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.texts = ResultView(session, tr("Pick a part to see its rows. Hold Ctrl to pick several."))
        self.name = named(QLineEdit(placeholderText=tr("Part's name")), tr("Part's name"))
        self.name.setToolTip(tip(tr("Type a new name, or another part's name to merge with it.")))
        self.confirm_button = button(tr("Confirm"), self._confirm, "check")
        self.rename_button = button(tr("Rename"), self._rename, "pencil")
        self.apart_button = button(tr("Keep apart"), partial(self._decide, tr("Keep names apart"), groups.keep_apart))
        self.reject_button = button(tr("Not a part"), partial(self._decide, tr("Not a part"), groups.reject), "close")
        self.decided_button = button(tr("Decided names…"), partial(self._go_to, NAME_CHOICES.name))
        self.rules_button = button(tr("Rules…"), partial(self._go_to, RULES.name))
        self._lay_out()
        self.search.textChanged.connect(self._fill_list)
        self.name.returnPressed.connect(self.rename_button.click)
        self.list.selectionModel().selectionChanged.connect(self._show_selection)
        self._show_selection()

    def _lay_out(self) -> None:
        top, bar = QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.headline, 1)
        top.addWidget(self.decided_button)
        top.addWidget(self.rules_button)
        bar.addWidget(self.search, 2)
        bar.addSpacing(12)
        for widget in (self.confirm_button, self.reject_button, self.apart_button):
            bar.addWidget(widget)
        bar.addSpacing(12)
        bar.addWidget(self.name, 2)
        bar.addWidget(self.rename_button)
        sides = QSplitter(childrenCollapsible=False)
        sides.addWidget(self.list)
        sides.addWidget(self.texts)
        sides.setSizes([680, 480])
        page = QVBoxLayout(self)
        page.setContentsMargins(6, 6, 6, 4)
        page.addLayout(top)
        page.addLayout(bar)
        page.addWidget(sides, 1)
        self.setFocusProxy(self.list)

    def refresh(self) -> None:
        project = self.session.project
        show = partial(self._show_groups, project)
        self.session.jobs.start((self, "names"), lambda _: groups.name_groups(project), show, owner=self)

    def _show_groups(self, project: Project, found: Sequence[NameGroup]) -> None:
        self._read_from, self._groups, rows = project, found, len(project[LOGBOOK])
        self.headline.setText(
            tr(
                "{named:,} of {rows:,} rows name a part; {confirmed:,} are confirmed. Check the dearest names first.",
                named=sum(len(group.rows) for group in found),
                rows=rows,
                confirmed=sum(len(group.rows) for group in found if group.is_confirmed),
            )
        )
        if not rows:
            self.headline.setText(tr("Import a logbook first. The parts that its texts name are listed here."))
        completer = QCompleter(list(dict.fromkeys(group.component for group in found)), self.name)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.name.setCompleter(completer)
        self._fill_list()

    def _fill_list(self) -> None:
        wanted, line = fold(self.search.text()).split(), max(self.list.currentIndex().row(), 0)
        self._listed = [
            group
            for group in self._groups
            if all(word in fold(" ".join((group.asset_type, group.component, *group.spellings))) for word in wanted)
        ]
        table = groups.groups_table(self._listed)
        self.list.empty_text = tr("No parts.")
        self.list.show_table(table, hide=[c.name for c in (GroupRow.duration_h, GroupRow.cost) if not any(table[c])])
        self._select_line(line)
        self._show_selection()

    def _select_line(self, line: int) -> None:
        if rows := self.list.table_model.rows:
            self.list.select_row(rows[min(line, len(rows) - 1)])

    def _selected(self) -> list[NameGroup]:
        rows = self.list.table_model.rows
        picked = {rows[index.row()] for index in self.list.selectionModel().selectedIndexes()}
        return [self._listed[row] for row in sorted(picked) if row < len(self._listed)]

    def _show_selection(self) -> None:
        picked = self._selected()
        for widget in (self.confirm_button, self.reject_button, self.rename_button, self.name):
            widget.setEnabled(bool(picked))
        self.apart_button.setEnabled(any(len(group.spellings) > 1 for group in picked))
        self.rename_button.setText(tr("Merge") if len(picked) > 1 else tr("Rename"))
        self.name.setText(picked[0].component if picked else "")
        log = self._read_from[LOGBOOK]
        amount = Event.cost if any(group.cost for group in picked) else Event.duration_h
        amounts = log[amount]
        rows = log.taken(sorted((row for group in picked for row in group.rows), key=lambda row: -(amounts[row] or 0)))
        shown = (Event.asset, Event.text, amount) if any(rows[amount]) else (Event.asset, Event.text)
        self.texts.show_table(rows if picked else None, hide=[c.name for c in rows.columns if c not in shown])

    def _decide(self, title: str, decision: _Decision) -> bool:
        picked = self._selected()
        return self.session.edit(title, lambda project: decision(project, picked))

    def _confirm(self) -> None:
        if self._decide(tr("Confirm part names"), groups.confirm):
            self._select_line(self.list.currentIndex().row() + 1)

    def _rename(self) -> None:
        self._decide(tr("Rename parts"), partial(groups.rename, name=self.name.text()))

    def _go_to(self, table: str) -> None:
        self.session.reveal.emit(Place("", table))
