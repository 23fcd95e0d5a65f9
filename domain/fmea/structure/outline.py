"""Which cells neighbouring rows share. It is read off the plain rows, so it survives a trip through Excel."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from domain.core.columns import Column
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.fmea.structure.further import FURTHER_ACTIONS, FURTHER_EFFECTS, FURTHER_OF, further_rows
from domain.fmea.worksheet import Cause

LEVELS: tuple[tuple[Column, ...], ...] = (
    (Cause.study,),
    (Cause.asset,),
    (Cause.subsystem,),
    (Cause.item,),
    (Cause.function,),
    (Cause.mode,),
    (Cause.effect, Cause.end_effect),
    (Cause.severity,),
)
LEVEL_OF = {column.name: level for level, columns in enumerate(LEVELS) for column in columns}
_MODE = LEVEL_OF[Cause.mode.name]


class Outline:
    def __init__(self, table: Table[Cause]) -> None:
        self._length = len(table)
        self._levels = [[table.cells(column) for column in columns] for columns in LEVELS]
        self._flat = [(level, cells) for level, columns in enumerate(self._levels) for cells in columns]

    def shared_levels(self, upper: int, lower: int) -> int:
        """How many levels, from the top, the two rows have in common. Being empty is not enough to be the same."""
        depth = next((level for level, cells in self._flat if cells[upper] != cells[lower]), len(LEVELS))
        if depth > _MODE and self._levels[_MODE][0][upper] is None:
            depth = _MODE
        while 0 < depth <= _MODE and self._levels[depth - 1][0][upper] is None:
            depth -= 1
        return depth

    def sharing(self, row: int, name: str) -> range:
        """The rows for which this is one cell."""
        level, first, last = LEVEL_OF.get(name, len(LEVELS)), row, row
        while first > 0 and self.shared_levels(first - 1, first) > level:
            first -= 1
        while last + 1 < self._length and self.shared_levels(last, last + 1) > level:
            last += 1
        return range(first, last + 1)


@dataclass(frozen=True)
class Line:
    """A place in the sheet as it is drawn: a cause's row, or one of that row's further effects or actions."""

    row: int
    side: TableSpec | None = None
    number: int = 0  # among the row's own, so that it holds when inherited ones are copied


@dataclass(frozen=True)
class Lines:
    """Effects stand beside causes, as on a paper form. A row takes several lines where it must make room."""

    rows: Sequence[int]
    further: Mapping[tuple[int, TableSpec], tuple[Line, int]] = field(default_factory=dict)  # with its row of the side

    def further_at(self, line: int, name: str) -> tuple[Line, int] | None:
        return self.further.get((line, FURTHER_OF[name])) if self.further and name in FURTHER_OF else None

    def continues(self, outline: Outline, line: int, name: str) -> bool:
        """Whether this cell is the one above it, drawn taller."""
        if not 0 < line < len(self.rows):
            return False
        upper, lower, further = self.rows[line - 1], self.rows[line], self.further_at(line, name)
        if further or self.further_at(line - 1, name):
            return further == self.further_at(line - 1, name)
        return upper == lower or (name in LEVEL_OF and outline.shared_levels(upper, lower) > LEVEL_OF[name])


def lines_of(project: Project, spec: TableSpec[Cause], rows: Sequence[int]) -> Lines:
    """`rows` are those to show, in the table's order."""
    actions, effects = (further_rows(project, spec, side) for side in (FURTHER_ACTIONS, FURTHER_EFFECTS))
    if not (actions or effects):
        return Lines(rows)
    outline, shown = Outline(project[spec]), set(rows)
    closing = defaultdict[int, list[tuple[Line, int]]](list)  # by the last row in view of those that share an effect
    first_of: dict[int, int] = {}
    for owner, held in effects.items():
        if run := [row for row in outline.sharing(owner, Cause.effect.name) if row in shown]:
            closing[run[-1]] += [(Line(owner, FURTHER_EFFECTS, n), at) for n, at in enumerate(held)]
            first_of[run[-1]] = run[0]
    lines, further, starts = list[int](), dict[tuple[int, TableSpec], tuple[Line, int]](), dict[int, int]()
    for row in rows:
        starts[row] = len(lines)
        lines.append(row)
        for number, at in enumerate(actions.get(row, ())):
            further[len(lines), FURTHER_ACTIONS] = (Line(row, FURTHER_ACTIONS, number), at)
            lines.append(row)
        if row in closing:
            while len(lines) - starts[first_of[row]] <= len(closing[row]):
                if last_action := further.get((len(lines) - 1, FURTHER_ACTIONS)):
                    further[len(lines), FURTHER_ACTIONS] = last_action
                lines.append(row)
            for line, effect in enumerate(closing[row], len(lines) - len(closing[row])):
                further[line, FURTHER_EFFECTS] = effect
    return Lines(lines, further)
