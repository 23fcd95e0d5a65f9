"""Assigning logbook rows to components and failure modes by rule, with a live count."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QSplitter, QTabWidget, QVBoxLayout, QWidget

from domain.core import edits
from domain.core.columns import Kind
from domain.core.project import Project
from domain.fmea.observed import logged_modes
from domain.fmea.worksheet import FMEA, Cause
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.logbook import named_rows
from domain.plant.naming.rule_trials import Coverage, FreeWord, Group, Trial, coverage, move_rule, try_rule
from domain.plant.naming.rules import RULES, Rule
from domain.text.translation import phrase, tr, trn
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import action, button, label, named, tip
from gui.grid.grid import Grid
from gui.grid.result_view import ResultView

_ALWAYS_SHOWN = ("asset", "start", "kind", "text")
_NO_LOGBOOK = phrase("Import a logbook first. Its rows can then be assigned to components and failure modes here.")


class RulesPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.column, self.match = named(QComboBox(), tr("Column to look in")), named(QComboBox(), tr("How to match"))
        for choice, text in zip(
            Rule.match.choices, (tr("has the words"), tr("is the value"), tr("names the component")), strict=True
        ):
            self.match.addItem(text, choice)
        self.words = named(
            QLineEdit(placeholderText=tr("bucket, tooth, teeth"), clearButtonEnabled=True), tr("Words or value")
        )
        self.words.setToolTip(tip(tr(Rule.words.help)))
        self.target = named(QComboBox(), tr("Assign to"))
        self.target.addItems([tr("the component"), tr("the failure mode")])
        self.component = named(QLineEdit(), tr("Component"))
        self.mode = named(QComboBox(minimumContentsLength=24, maxVisibleItems=25), tr("Failure mode"))
        self.mode.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.add_button = button(tr("Add rule"), self._add_rule, "plus")
        self.covered, self.count = label(bold=True), label(bold=True)
        self.grid = Grid(session, RULES, compact=True)
        self.move_actions = {
            step: action(self, text, partial(self._move_rule, step), icon_name, keys)
            for step, text, icon_name, keys in (
                (-1, tr("Move the rule up"), "arrow-up", "Alt+Up"),
                (1, tr("Move the rule down"), "arrow-down", "Alt+Down"),
            )
        }
        self.grid.toolbar.addActions(list(self.move_actions.values()))
        self.rows = ResultView(session)
        self.unassigned = ResultView(session, tr("No words are left."))
        self.groups = ResultView(session, tr("Nothing is assigned yet."))
        self._lay_out()
        self._connect()

    def _lay_out(self) -> None:
        sentence = QHBoxLayout()
        parts = (
            label(tr("Where"), wrap=False),
            self.column,
            self.match,
            self.words,
            label(tr("assign"), wrap=False),
            self.target,
        )
        for widget in (*parts, self.component, self.mode, self.add_button):
            sentence.addWidget(widget, 1 if widget in (self.words, self.component, self.mode) else 0)
        left, tabs = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False), QTabWidget()
        for caption, view in (
            (self.count, self.rows),
            (label(tr("Rules: the first that fits a row takes it"), bold=True), self.grid),
        ):
            box = QVBoxLayout(holder := QWidget())
            box.setContentsMargins(0, 0, 0, 0)
            box.addWidget(caption)
            box.addWidget(view, 1)
            left.addWidget(holder)
        tabs.addTab(self.unassigned, tr("Unassigned words"))
        tabs.addTab(self.groups, tr("Assigned"))
        side = QVBoxLayout(right := QWidget())
        side.setContentsMargins(0, 0, 0, 0)
        side.addWidget(self.covered)
        side.addWidget(tabs, 1)
        side.addWidget(label(tr("Pick a word to try it. Double-click to make it a rule."), muted=True))
        sides = QSplitter(childrenCollapsible=False)
        sides.addWidget(left)
        sides.addWidget(right)
        sides.setSizes([840, 330])
        left.setSizes([330, 250])
        page = QVBoxLayout(self)
        page.setContentsMargins(6, 6, 6, 4)
        page.addLayout(sentence)
        page.addWidget(sides, 1)
        self.setFocusProxy(self.words)

    def _connect(self) -> None:
        for box in (self.column, self.target):
            box.activated.connect(self.refresh)
        self.match.activated.connect(self._try)
        self.words.textChanged.connect(self._try)
        for field in (self.words, self.component):
            field.returnPressed.connect(self.add_button.click)
        self.unassigned.row_selected.connect(lambda row: self.words.setText(self.unassigned.table[FreeWord.word][row]))
        self.grid.current_changed.connect(self._offer_moves)
        self.unassigned.doubleClicked.connect(self.add_button.click)

    @property
    def _to_modes(self) -> bool:
        return self.target.currentIndex() == 1 and self.match.currentData() != "each"

    def refresh(self) -> None:
        project = self.session.project
        logbook, fmea = project[LOGBOOK], project[FMEA]
        searchable = (c for c in logbook.columns if c.kind in (Kind.TEXT, Kind.ANY) and c.name != "text")
        _refill(self.column, {c.name: tr(c.label) for c in (Event.text, *searchable)})
        described = zip(*(fmea[column] for column in (Cause.id, Cause.asset, Cause.item, Cause.mode)), strict=True)
        _refill(self.mode, {row[0]: " · ".join(filter(None, row)) for row in described if row[0]})
        self.mode.setPlaceholderText(tr("The FMEA has no rows yet"))
        column, to_modes = self.column.currentData(), self._to_modes
        self.session.jobs.start(
            (self, "cover"),
            lambda _: coverage(project, column, _assigned(project, to_modes), to_modes),
            self._show_coverage,
            owner=self,
        )
        self._try()
        self._offer_moves()

    def _offer_moves(self) -> None:
        row, rows = self.grid.current_row(), range(len(self.session.project[RULES]))
        for step, move in self.move_actions.items():
            move.setEnabled(row is not None and row in rows and row + step in rows)

    def _move_rule(self, step: int) -> None:
        row = self.grid.current_row()
        if row is not None and self.session.edit(tr("Move rule"), lambda project: move_rule(project, row, step)):
            self.grid.select(row + step)

    def _rule(self) -> Rule:
        """The rule as it is being written. Cells that have their usual value stay empty."""
        match, words = self.match.currentData(), self.words.text().strip()
        column = None if self.column.currentData() == "text" else self.column.currentText()
        rule = Rule(match=None if match == "words" else match, column=column)
        if match == "each":
            return rule
        if self._to_modes:
            return rule.but(words=words, mode_id=self.mode.currentData())
        return rule.but(words=words, component=self.component.text().strip() or self._likely_name())

    def _likely_name(self) -> str:
        name = self.words.text().partition(",")[0].partition(" -")[0].replace("*", "").strip()
        return name[:1].upper() + name[1:]

    def _try(self) -> None:
        project, rule, to_modes = self.session.project, self._rule(), self._to_modes
        each = rule.match == "each"
        for widget in (self.words, self.target, self.component):
            widget.setEnabled(not each)
        self.component.setVisible(not to_modes)
        self.mode.setVisible(to_modes)
        self.component.setPlaceholderText(self._likely_name() or tr("Bucket"))
        self.add_button.setEnabled(each or bool(rule.words and (rule.component or rule.mode_id)))
        self.session.jobs.start(
            (self, "try"),
            lambda _: try_rule(project, rule, _assigned(project, to_modes), to_modes),
            self._show_trial,
            owner=self,
        )

    def _add_rule(self) -> None:
        row = len(self.session.project[RULES])
        cells = {(row, name): value for name, value in vars(self._rule()).items()}
        if self.session.edit(tr("Add rule"), lambda project: edits.set_cells(project, RULES, cells)):
            self.words.clear()
            self.component.clear()
            self.grid.select(row)

    def _show_coverage(self, found: Coverage) -> None:
        counts = {"some": found.assigned, "rows": found.rows, "percent": 100 * found.assigned / max(found.rows, 1)}
        if self._to_modes:
            self.covered.setText(tr("{some:,} of {rows:,} rows have a failure mode ({percent:.0f} %)", **counts))
        else:
            self.covered.setText(tr("{some:,} of {rows:,} rows have a part ({percent:.0f} %)", **counts))
        self.unassigned.show_table(found.words)
        self.groups.show_table(
            found.groups, hide=[c.name for c in (Group.duration_h, Group.cost) if not any(found.groups[c])]
        )

    def _show_trial(self, trial: Trial) -> None:
        rule, logbook = self._rule(), trial.rows
        if rule.words or rule.match == "each":
            found = trn(
                "{count:,} row found, {free:,} of them unassigned",
                "{count:,} rows found, {free:,} of them unassigned",
                trial.matched,
                free=trial.unassigned,
            )
        else:
            found = trn("{count:,} unassigned row", "{count:,} unassigned rows", trial.matched)
        if len(logbook) < trial.matched:
            found = tr("{found}; the first {shown:,} are shown", found=found, shown=len(logbook))
        self.count.setText(found)
        self.rows.empty_text = tr("No rows.") if len(self.session.project[LOGBOOK]) else tr(_NO_LOGBOOK)
        shown = (*_ALWAYS_SHOWN, "mode_id" if self._to_modes else "component", self.column.currentData())
        self.rows.show_table(logbook, hide=[column.name for column in logbook.columns if column.name not in shown])


def _assigned(project: Project, to_modes: bool) -> Sequence[str | None]:
    return logged_modes(project) if to_modes else [row.component for row in named_rows(project)]


def _refill(box: QComboBox, texts: dict[str, str]) -> None:
    """The choice stays, if it still exists."""
    chosen, keys = box.currentData(), list(texts)
    if [box.itemText(index) for index in range(box.count())] != list(texts.values()):
        box.clear()
        for key, text in texts.items():
            box.addItem(text, key)
        box.setCurrentIndex(keys.index(chosen) if chosen in texts else 0)
