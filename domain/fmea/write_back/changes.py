"""What must change in a sheet for it to say what the FMEA now says, whatever the kind of file."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from domain.core.columns import Flagged
from domain.core.errors import InputError
from domain.core.table import Table
from domain.core.values import plain_text
from domain.fmea.structure.outline import LEVEL_OF, Outline
from domain.fmea.worksheet import Cause
from domain.text.translation import tr

Place = tuple[int, int]  # a row and a column, from 0
Layout = Mapping[str, Sequence[int]]  # the columns of each field
_PATHS = (Cause.asset.name, Cause.subsystem.name, Cause.item.name)
_TELLING = (Cause.mode.name, Cause.effect.name, Cause.cause.name, Cause.controls.name, Cause.action.name)
# Where a form has no column for the first, it is written with the second.
_FOLDED = {Cause.end_effect.name: Cause.effect.name, Cause.prevention.name: Cause.controls.name}
_OURS = (Cause.id.name, Cause.study.name, Cause.type_row.name, Cause.rpn.name, Cause.revised_rpn.name)


@dataclass(frozen=True)
class Original:
    """A sheet as the file has it."""

    name: str
    rows: Sequence[Sequence[object]]
    merged: frozenset[Place] = frozenset()  # the cells that continue a merged cell above

    def text(self, row: int, column: int) -> str:
        return _tidy(self.rows[row][column]) if row < len(self.rows) and column < len(self.rows[row]) else ""


@dataclass(frozen=True)
class Entry:
    """A row of the FMEA, and where it is or goes."""

    layout: Layout
    place: int  # its own row of the sheet, or for a new one the row that it follows
    was: int | None  # its row of the table as imported
    now: int | None  # and of the FMEA


@dataclass
class RowChange:
    place: int
    is_new: bool
    values: dict[int, object] = field(default_factory=dict)  # the cells to write, by column
    products: dict[int, tuple[object, object]] = field(default_factory=dict)  # RPNs, before and now
    joined: set[int] = field(default_factory=set)  # columns to merge with the cell above
    parted: set[int] = field(default_factory=set)  # and to part from it


@dataclass
class SheetChanges:
    rows: list[RowChange] = field(default_factory=list)
    deleted: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)  # those of the form
    homeless: Counter[str] = field(default_factory=Counter)  # changed cells for which the form has no column


def _tidy(value: object) -> str:
    return " ".join(plain_text(value).split())


def _fields(table: Table, row: int, layout: Layout) -> dict[str, object]:
    cells = {column.name: table.cells(column)[row] for column in table.columns}
    for name, host in _FOLDED.items():
        if name not in layout and host in layout and (text := cells.pop(name)):
            cells[host] = f"{cells[host]}; {text}" if cells[host] else text
    if Cause.effect.name not in layout and Cause.end_effect.name in layout and not cells[Cause.end_effect.name]:
        cells[Cause.end_effect.name] = cells.pop(Cause.effect.name)
    return {name: value.text if isinstance(value, Flagged) else value for name, value in cells.items()}


def _spread(name: str, value: object, known: Sequence[str]) -> list[object]:
    """A value that was joined from several columns, parted again. What `known` has of it stays in its column."""
    if len(known) == 1 or not isinstance(value, str):
        return [value, *[None] * (len(known) - 1)]
    mark = " / " if name in _PATHS else "; "
    rest, cells = _tidy(value) + mark, list[object]([None] * len(known))
    free = list(range(len(known)))
    for at, text in enumerate(known):
        if text and rest.startswith(text + mark):
            cells[at], rest, free = text, rest[len(text + mark) :], free[free.index(at) + 1 :]
    for at in free[::-1]:
        if known[at] and (mark + rest).endswith(mark + known[at] + mark) and (at > free[0] or rest == known[at] + mark):
            cells[at], rest, free = known[at], rest[: -len(known[at] + mark)], free[: free.index(at)]
    if rest and not free:
        free = [max(at for at, text in enumerate(cells) if text)]
        rest = f"{cells[free[0]]}{mark}{rest}"
    for at, text in zip(free, rest.removesuffix(mark).split(mark, len(free) - 1), strict=False):
        cells[at] = text or None
    return cells


def check_rows(sheet: Original, imported: Table, entries: Sequence[Entry]) -> None:
    """Nothing is written to a file whose rows have moved since the import."""
    for entry in entries:
        if entry.was is not None:
            # A cell that repeats the one above may be written as a ditto mark, and tells nothing.
            held = {name: imported.cells(name)[max(0, entry.was - 1) : entry.was + 1] for name in _TELLING}
            agree = [
                written in _tidy(cells[-1])
                for name, cells in held.items()
                for column in entry.layout.get(name, ())
                if cells[-1] and cells.count(cells[-1]) == 1 and (written := sheet.text(entry.place, column))
            ]
            is_blank = not any(sheet.text(entry.place, column) for at in entry.layout.values() for column in at)
            if is_blank or 2 * sum(agree) < len(agree):
                message = tr(
                    "{sheet}, row {row} is no longer the row that was imported as {id}. "
                    "Choose the file as it was then, or import it again.",
                    sheet=sheet.name,
                    row=entry.place + 1,
                    id=imported[Cause.id][entry.was],
                )
                raise InputError(message)


class _Planner:
    """Goes down the sheet. A form says "as above" by merged cells, by blanks or not at all, and so do new rows."""

    def __init__(self, sheet: Original, imported: Table, fmea: Table[Cause], entries: Sequence[Entry]) -> None:
        self.changes = SheetChanges(columns={c for entry in entries for at in entry.layout.values() for c in at})
        self._sheet, self._imported, self._fmea, self._outline = sheet, imported, fmea, Outline(fmea)
        self._before: dict[int, dict[int, object]] = {}  # by row of the sheet, what its cells stood for
        self._as_above: set[Place] = set()
        last_written = defaultdict[int, str](str)
        for entry in entries:
            if entry.was is not None:
                self._read(entry, _fields(imported, entry.was, entry.layout), last_written)
        self._merging = {column for _, column in self._as_above & sheet.merged}
        self._abridged = {column for _, column in self._as_above}
        self._above: tuple[Entry, dict[int, object]] | None = None

    def _read(self, entry: Entry, fields: Mapping[str, object], last_written: dict[int, str]) -> None:
        above = next(reversed(self._before.values()), {})
        before = self._before[entry.place] = {}
        for name, columns in entry.layout.items():
            written = [self._sheet.text(entry.place, column) for column in columns]
            known = [text or last_written[column] for text, column in zip(written, columns, strict=True)]
            for column, text, value in zip(columns, written, _spread(name, fields.get(name), known), strict=True):
                before[column], last_written[column] = value, text or last_written[column]
                is_ditto = isinstance(value, str) and value == above.get(column) and text not in _tidy(value)
                is_abridged = value is not None and (not text or is_ditto) and name not in _OURS
                if is_abridged or (entry.place, column) in self._sheet.merged:
                    self._as_above.add((entry.place, column))

    def add(self, entry: Entry) -> None:
        if entry.now is None:
            return self._delete(entry)
        fields, is_new = _fields(self._fmea, entry.now, entry.layout), entry.was is None
        earlier = {} if entry.was is None else _fields(self._imported, entry.was, entry.layout)
        above_entry, above = self._above or (entry, {})
        before, change, values = self._before.get(entry.place, {}), RowChange(entry.place, is_new), {}
        shared = self._outline.shared_levels(above_entry.now or 0, entry.now) if above else 0
        is_parted = False  # under a cell that is now written out, a blank would no longer mean "as above"
        for name in sorted(entry.layout, key=lambda name: LEVEL_OF.get(name, len(LEVEL_OF))):
            columns, value = entry.layout[name], fields.get(name, earlier.get(name))
            cells = _spread(name, value, [_tidy((above if is_new else before).get(column)) for column in columns])
            for column, cell in zip(columns, cells, strict=True):
                is_same = not is_new and value == earlier.get(name)
                values[column] = cell = before[column] if is_same else cell
                if is_new:
                    fits = LEVEL_OF.get(name, shared) < shared or (name in _PATHS and not is_parted)
                    continued = fits and column in self._abridged
                else:
                    continued = (entry.place, column) in self._as_above
                was_parted, is_merged = is_parted, (entry.place, column) in self._sheet.merged
                is_implied = not is_new and not above and is_same and not self.changes.deleted
                if continued and (is_implied or cell == above.get(column)) and (is_merged or not was_parted):
                    if is_new and column in self._merging:
                        change.joined.add(column)
                elif continued or is_new or cell != before[column]:
                    self._write(change, name, column, before.get(column), cell)
                    is_parted |= name in LEVEL_OF and (continued or is_new) and cell is not None
        self._count_homeless(entry, fields, earlier)
        self._above = entry, values
        if is_new or change.values or change.products:
            self.changes.rows.append(change)
        return None

    @staticmethod
    def _write(change: RowChange, name: str, column: int, before: object, value: object) -> None:
        change.parted.add(column)
        if name in (Cause.rpn.name, Cause.revised_rpn.name):
            change.products[column] = before, value
        else:
            change.values[column] = f"{value:g} h" if name == Cause.repeat_h.name and value else value

    def _delete(self, entry: Entry) -> None:
        """A row that also holds something beside the form, such as a table of scales, is only emptied."""
        beside = set(range(len(self._sheet.rows[entry.place]))) - self.changes.columns
        if any(self._sheet.text(entry.place, column) for column in beside):
            columns = self.changes.columns
            self.changes.rows.append(RowChange(entry.place, False, dict.fromkeys(columns), parted=set(columns)))
            self._above = entry, dict.fromkeys(columns)
        else:
            self.changes.deleted.add(entry.place)

    def _count_homeless(self, entry: Entry, fields: Mapping[str, object], earlier: Mapping[str, object]) -> None:
        if entry.was is None and self._above and self._above[0].now is not None:
            neighbour = _fields(self._fmea, self._above[0].now, entry.layout)
            earlier = {name: neighbour[name] for name in _PATHS}
        for name, value in fields.items():
            if name not in entry.layout and name not in _OURS and value not in (None, earlier.get(name)):
                self.changes.homeless[self._fmea.column(name).label] += 1


def plan(sheet: Original, imported: Table, fmea: Table[Cause], entries: Sequence[Entry]) -> SheetChanges:
    """`entries` are in the sheet's order."""
    check_rows(sheet, imported, entries)
    planner = _Planner(sheet, imported, fmea, entries)
    for entry in entries:
        planner.add(entry)
    return planner.changes
