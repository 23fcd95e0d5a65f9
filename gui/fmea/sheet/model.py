"""The FMEA as Qt's item model: in reading order, with shared cells merged and further effects and actions unfolded."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cache, partial
from math import prod
from typing import Any

from PySide6.QtCore import QObject, Qt

from domain.core.columns import Column
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table
from domain.fmea.reuse.types import differences
from domain.fmea.risk import LOW, MARKS, rules_of
from domain.fmea.structure.further import FURTHER
from domain.fmea.structure.outline import LEVEL_OF, Line, Lines, Outline, lines_of
from domain.fmea.structure.tree import Scope
from domain.fmea.worksheet import ACTION_PRIORITY, FMEA, READING_ORDER, REVISED_COLUMNS, SCORE_COLUMNS, TYPE_FMEA, Cause
from domain.overlays import arranged_columns
from domain.subject import Derived
from domain.text.translation import tr
from gui.core.widgets import tip
from gui.grid.model import Index, TableModel

_Role = Qt.ItemDataRole
_PLACES = {column.name: place for place, column in enumerate(READING_ORDER)}

_STRUCTURE = {Cause.id.name, Cause.type_row.name, *LEVEL_OF} - {Cause.severity.name}  # which merges only itself


class SheetModel(TableModel):
    def __init__(self, table: Table, formats: Formats, editable: bool, parent: QObject | None = None) -> None:
        super().__init__(table, formats, editable, parent)
        self.scope, self.merges = Scope(spec=table.spec), True
        self.columns, self.lines, self._outline = self._columns_of(table, ()), Lines(self.rows), Outline(table)
        self._texts = defaultdict[str, dict[int, str]](dict)  # by column name and line
        self._frame: tuple[object, ...] = ()
        self.use(Project().with_tables(table))
        self._forget()
        self.modelReset.connect(self._forget)

    def use(self, project: Project) -> None:
        """The snapshot that the next table is of."""
        self.project, self.rules = project, rules_of(project, self.scope.study)
        self._differences = cache(partial(differences, project))
        self._inherits = self.table.spec is FMEA and len(project[TYPE_FMEA]) > 0

    def _forget(self, names: Collection[str] | None = None) -> None:
        """Measuring and drawing ask about each cell in view several times."""
        self._continues = cache(lambda line, name: self.lines.continues(self._outline, line, name))
        for name in list(self._texts) if names is None else names:
            self._texts.pop(name, None)

    @property
    def is_merged(self) -> bool:
        return self.merges and not self.sorting

    def _columns_of(self, table: Table, derived: Sequence[Derived]) -> list[Column]:
        """A derived column stays behind the one that it follows."""
        places, place, own = {}, 0, {column.name for column in table.own}
        for column in arranged_columns(table, derived):
            place = len(_PLACES) if column.name in own else _PLACES.get(column.name, place)
            places[column] = place
        return sorted(places, key=places.__getitem__)

    def show(self, table: Table, derived: Sequence[Derived], rows: Sequence[int] | None = None) -> None:
        lines = self._unfolded(self._rows_after(table), table)
        is_same = len(table) == len(self.table) and (lines.rows is self.rows or list(lines.rows) == list(self.rows))
        frame, self._frame = self._frame, self._frame_of(table)
        self.lines, self._outline = lines, Outline(table)
        if is_same and frame == self._frame and list(map(id, derived)) == list(map(id, self.derived.values())):
            self._show_in_place(table)
        else:
            self._forget()
            super().show(table, derived, None if is_same else lines.rows)

    def _frame_of(self, table: Table) -> tuple[object, ...]:
        """All that bears on how a cell looks, besides its own column."""
        others = (self.project[spec] for spec in (TYPE_FMEA, *FURTHER) if spec is not table.spec)
        structure = (table.cells(column) for column in table.columns if column.name in _STRUCTURE)
        return self.formats, self.rules, table.own, *others, *structure

    def _show_in_place(self, table: Table) -> None:
        """Only the edited columns are drawn again."""
        edited = {c.name for c in table.columns if not c.compute and table.cells(c) is not self.table.cells(c)}
        edited |= {column.name for column in table.columns if not edited.isdisjoint(column.inputs)}
        self._hold(table)
        self._forget(edited)
        self._redraw(edited)

    def show_derived(self, derived: Sequence[Derived]) -> None:
        self._forget({*self.derived, *(layer.column.name for layer in derived)})
        super().show_derived(derived)

    def _rows_after(self, table: Table) -> Sequence[int]:
        """A filter holds on to its rows as they are edited, and lets new ones in."""
        in_scope = self.scope.rows(table)
        if not (self.only or self.search_text or self.sorting):
            return in_scope
        ids, old = table[Cause.id], self.table[Cause.id]
        shown, known = {old[row]: line for line, row in enumerate(self.rows)}, set(old)
        lines, line = {}, len(shown)
        for row in in_scope:
            line = shown.get(ids[row], line)
            if ids[row] in shown or ids[row] not in known:
                lines[row] = line
        return sorted(lines, key=lines.__getitem__) if self.sorting else list(lines)

    def _unfolded(self, rows: Sequence[int], table: Table) -> Lines:
        return lines_of(self.project.with_tables(table), table.spec, rows) if self.is_merged else Lines(rows)

    def _arranged(self) -> Sequence[int]:
        in_scope, rows = self.scope.rows(self.table), super()._arranged()
        if len(in_scope) < len(self.table):
            rows = list(filter(set(in_scope).__contains__, rows))
        self.lines = self._unfolded(rows, self.table)
        self.use(self.project)
        self._forget()
        return self.lines.rows

    def line_at(self, line: int, name: str) -> Line:
        further = self.lines.further_at(line, name)
        return further[0] if further else Line(self.row_at(line))

    def at(self, line: int, name: str) -> tuple[Any, Derived | None]:
        if self.lines.further and (further := self.lines.further_at(line, name)) and (side := further[0].side):
            return self.project[side].cells(name)[further[1]], None
        return self.cell(self.rows[line], name) if line < len(self.rows) else (None, None)

    def continues(self, line: int, name: str) -> bool:
        may_merge = name in LEVEL_OF or self.lines.further
        return bool(may_merge) and self.is_merged and self._continues(line, name)

    def lines_holding(self, column: Column, text: str) -> list[int]:
        further = {line for line, _ in self.lines.further if self.lines.further_at(line, column.name)}
        found = (line for line in further if text.casefold() in self.text(line, column).casefold())
        return [*(line for line in super().lines_holding(column, text) if line not in further), *found]

    def zone(self, line: int, column: Column) -> str:
        is_score = column.is_numeric or column is ACTION_PRIORITY
        return self.rules.zone_of_cell(column.name, self.at(line, column.name)[0]) if is_score else LOW

    def widest_text(self, column: Column) -> str:
        """With room for a mark."""
        if column in (Cause.rpn, Cause.revised_rpn):
            return f"▲ {prod(self.rules.tops):,}"
        if column in (*SCORE_COLUMNS, *REVISED_COLUMNS) and not self.table.cells(column).flagged_rows:
            is_inherited = column is Cause.severity and len(self.project[TYPE_FMEA])
            return f"{'≠ ▲' if is_inherited else '▲'} {max(self.rules.tops)}"
        return "◆ M" if column is ACTION_PRIORITY else ""

    def differs(self, line: int, column: Column) -> bool:
        """From the row's type."""
        return (
            self._inherits
            and line < len(self.rows)
            and column.name in self._differences(self.rows[line])
            and not self.lines.further_at(line, column.name)
        )

    def text(self, line: int, column: Column) -> str:
        texts = self._texts[column.name]
        if line not in texts:
            texts[line] = self._marked_text(line, column)
        return texts[line]

    def _marked_text(self, line: int, column: Column) -> str:
        text = super().text(line, column)
        if text and column is Cause.severity and self.lines.further_at(line, column.name):
            return f"({text})"  # only the worst effect's counts
        if text and (zone := self.zone(line, column)) != LOW:
            text = f"{MARKS[zone]}\N{NO-BREAK SPACE}{text}"
        return f"≠\N{NO-BREAK SPACE}{text}" if self.differs(line, column) else text

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.ToolTipRole and self.differs(index.row(), column := self.columns[index.column()]):
            typical = self.formats.cell(column, self._differences(self.rows[index.row()])[column.name])
            return tip(tr("Its type has: {value}", value=typical) if typical else tr("Its type has nothing here."))
        return super().data(index, role)

    def line_name(self, line: int) -> str:
        if line >= len(self.rows):
            return "+"
        return "" if line and self.rows[line - 1] == self.rows[line] else self.table[Cause.id][self.rows[line]] or ""
