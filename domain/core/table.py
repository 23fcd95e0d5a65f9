"""A table's declaration, and its contents as an immutable value."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, islice
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

import numpy as np

from domain.core.columns import Column, Flagged, Kind
from domain.core.errors import InputError, Place
from domain.core.reads import LENGTH, OWN_COLUMNS, Read, note_read, note_reads
from domain.core.rows import Cell, Row
from domain.text.translation import tr

T = TypeVar("T")
if TYPE_CHECKING:
    from typing_extensions import TypeVar as TypeVarWithDefault

    R = TypeVarWithDefault("R", bound=Row, default=Any)
else:
    R = TypeVar("R")
ColumnKey = str | Column  # code names a column as `Task.cost`; a name is for columns that the user or a file chose


def name_of(column: ColumnKey) -> str:
    return column if isinstance(column, str) else column.name


@dataclass(frozen=True, eq=False)
class TableSpec(Generic[R]):
    name: str  # public: the name in `show` and in JSON
    title: str  # the sheet's name, so at most 31 characters
    columns: tuple[Column, ...]
    key: str = ""  # the column that tells rows apart, if there is one
    id_prefix: str = ""  # new rows get a key made of this and a number
    help: str = ""  # shown while the table is empty: what to do next
    row_type: type[R] | None = None

    @staticmethod
    def of(
        row_type: type[R], name: str, title: str, key: str = "", id_prefix: str = "", help: str = ""
    ) -> "TableSpec[R]":
        return TableSpec(name, title, row_type.COLUMNS, key, id_prefix, help, row_type)

    def holding(self, records: Iterable[R]) -> "Table[R]":
        records = list(records)
        stored = (column.name for column in self.columns if not column.compute)
        return Table(self, {name: list(map(attrgetter(name), records)) for name in stored})

    def column(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]


class Cells(tuple[Any, ...]):
    """One column's cells. Snapshots share the columns that an edit left alone, and with them these caches."""

    @cached_property
    def types(self) -> frozenset[type]:
        """Of the cells that are not empty."""
        return frozenset(map(type, self)) - {type(None)}

    @cached_property
    def flagged_rows(self) -> tuple[int, ...]:
        if Flagged not in self.types:
            return ()
        return tuple(row for row, cell in enumerate(self) if type(cell) is Flagged)

    @cached_property
    def without_flagged(self) -> tuple[Any, ...]:
        return tuple(None if type(cell) is Flagged else cell for cell in self)

    @cached_property
    def row_of(self) -> dict[Any, int]:
        return {cell: row for row, cell in reversed(list(enumerate(self)))}

    @cached_property
    def coded(self) -> tuple[tuple[Any, ...], np.ndarray]:
        """The distinct cells in order of appearance, and each row's position among them."""
        positions = defaultdict[Any, int](count().__next__)
        which = np.fromiter(map(positions.__getitem__, self), np.int32, len(self))
        return tuple(positions), which

    @cached_property
    def digest(self) -> bytes:
        texts = (
            _as_kept(cell) if isinstance(cell, float) else cell.text if type(cell) is Flagged else str(cell)
            for cell in self
        )
        return hashlib.sha256("\x1f".join(texts).encode(errors="surrogatepass")).digest()

    def spliced(self, position: int, added: "Cells") -> "Cells":
        cells = Cells(self + added if position == len(self) else self[:position] + added + self[position:])
        if "types" in vars(self):
            cells.types = self.types | added.types
        return cells


def _as_kept(number: float) -> str:
    """Spreadsheets keep 15 digits, and a trip through one must not put results out of date."""
    return f"{float(f'{number:.15g}'):.11g}"


def column_letters(index: int) -> str:
    """0 is A, and 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


class Table(Generic[R]):
    """Cells by column. They are trusted to be of their column's type, None or Flagged: `edits` checks user input."""

    def __init__(
        self, spec: TableSpec[R], cells: Mapping[str, Iterable[Any]] | None = None, own: Sequence[Column] = ()
    ) -> None:
        self.spec = spec
        self.own = tuple(own)  # the columns that the user added
        self.columns = (*spec.columns, *self.own)
        self._own_names = {column.name for column in self.own}
        self._by_name = {column.name: column for column in self.columns}
        given = {name: values if type(values) is Cells else Cells(values) for name, values in (cells or {}).items()}
        lengths = {len(values) for values in given.values()}
        if len(lengths) > 1 or given.keys() - self._by_name.keys():
            raise ValueError(f"columns {list(given)} with lengths {lengths} do not fit the table {spec.name}")
        self._length = lengths.pop() if lengths else 0
        blank = Cells((None,) * self._length)
        self._cells = {column.name: given.get(column.name, blank) for column in self.columns if not column.compute}
        self._computed: dict[str, Cells] = {}

    @classmethod
    def from_rows(cls, spec: TableSpec, rows: Iterable[Mapping[str, Any]], own: Sequence[Column] = ()) -> "Table":
        rows = list(rows)
        names = set().union(*rows) or {spec.columns[0].name}
        return cls(spec, {name: [row.get(name) for row in rows] for name in names}, own)

    def __len__(self) -> int:
        note_read((self.spec.name, LENGTH))
        return self._length

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Table) and (self.spec, self.own, self._cells) == (other.spec, other.own, other._cells)
        )

    def __repr__(self) -> str:
        return f"Table({self.spec.name}, {self._length} rows)"

    @overload
    def __getitem__(self, column: Cell[T]) -> Sequence[T | None]: ...
    @overload
    def __getitem__(self, column: ColumnKey) -> Sequence[Any]: ...
    def __getitem__(self, column: ColumnKey) -> Sequence[Any]:
        """A column's usable values: a flagged cell reads as None."""
        cells = self.cells(column)
        return cells.without_flagged if cells.flagged_rows else cells

    def column(self, name: str) -> Column:
        return self._by_name[name]

    def cells(self, key: ColumnKey) -> Cells:
        """A column as stored, flagged cells included."""
        name = name_of(key)
        column = self._by_name[name]
        if not column.compute:
            note_read((self.spec.name, OWN_COLUMNS if name in self._own_names else name))
            return self._cells[name]
        note_reads((self.spec.name, source) for source in column.inputs)
        if name not in self._computed:
            self._computed[name] = Cells(map(column.compute, *(self[source] for source in column.inputs)))
        return self._computed[name]

    def cells_behind(self, read: str) -> list[Cells]:
        """The cells that a noted read rests on."""
        if read == OWN_COLUMNS:
            return [self._cells[column.name] for column in self.own]
        if read == LENGTH:
            return [Cells([self._length])]
        return [self._cells[read]] if read in self._cells else []

    def _all_cells(self) -> dict[str, Cells]:
        note_reads(self._whole)
        return self._cells

    @cached_property
    def _whole(self) -> frozenset[Read]:
        names = (LENGTH, *(column.name for column in self.spec.columns if not column.compute))
        return frozenset((self.spec.name, name) for name in names)

    @property
    def records(self) -> Sequence[R]:
        """The rows, typed. A flagged cell reads as None.

        Whole columns are quicker for a long table, and work that reads only some is not outdated by the others.
        """
        note_reads(self._whole)
        return self._records

    @cached_property
    def _records(self) -> Sequence[R]:
        row_type, names = self._row_type(), [column.name for column in self.spec.columns]
        return tuple(
            row_type(**dict(zip(names, row, strict=True))) for row in zip(*(self[name] for name in names), strict=True)
        )

    def record(self, row: int) -> R:
        return self._row_type()(**{column.name: self[column][row] for column in self.spec.columns})

    def _row_type(self) -> type[R]:
        if self.spec.row_type is None:
            raise TypeError(f"the table {self.spec.name} is not declared by a Row")
        return self.spec.row_type

    def row(self, row: int) -> dict[str, Any]:
        return {name: self[name][row] for name in self._by_name}

    def rows(self) -> Iterator[dict[str, Any]]:
        names = list(self._by_name)
        return (dict(zip(names, values, strict=True)) for values in zip(*(self[name] for name in names), strict=True))

    def find(self, key: Any) -> int | None:
        """The first row with this key."""
        return self.cells(self.spec.key).row_of.get(key)

    def place(self, row: int, column: ColumnKey) -> Place:
        name = name_of(column)
        address = f"{column_letters(list(self._by_name).index(name))}{row + 2}"
        key = self.cells(self.spec.key)[row] if self.spec.key not in ("", name) and row < len(self) else None
        what = self._by_name[name].label + (f" of {key}" if isinstance(key, str) else "")
        return Place(
            tr("Sheet {title}, cell {address} ({what})", title=self.spec.title, address=address, what=what),
            self.spec.name,
            row,
            name,
        )

    def require_readable(self, names: Iterable[ColumnKey]) -> None:
        """Stop at a flagged cell, for work in which reading it as empty would be a guess."""
        for name in names:
            cells = self.cells(name)
            for row in cells.flagged_rows:
                raise InputError(cells[row].reason, self.place(row, name))

    def new_keys(self, how_many: int, reserved: Iterable[Any] = ()) -> list[str]:
        prefix, used = self.spec.id_prefix, [key for key in (*self[self.spec.key], *reserved) if type(key) is str]
        first, numbered = 1, re.compile(rf"{re.escape(prefix)}([0-9]+)")
        for match in filter(None, map(numbered.fullmatch, sorted(sorted(used), key=len)[::-1])):
            first = max(first, 1 + int(match[1]))
            if not match[1].startswith("0"):
                break  # the rest are shorter or lower
        return [f"{prefix}{number}" for number in islice(count(first), how_many)]

    def with_columns(self, cells: Mapping[Any, Iterable[Any]]) -> "Table[R]":
        return Table(self.spec, self._cells | {name_of(column): values for column, values in cells.items()}, self.own)

    def with_record(self, row: int, record: R) -> "Table[R]":
        """Only the cells that differ are written, so a flagged one stays unless it gets a value."""
        old = self.record(row)
        return self.with_cells({(row, name): new for name, new in vars(record).items() if new != vars(old)[name]})

    def with_cells(self, changes: Mapping[tuple[int, Any], Any]) -> "Table[R]":
        changed = {column: list(self.cells(column)) for column in {column for _, column in changes}}
        for (row, name), value in changes.items():
            changed[name][row] = value
        return self.with_columns(changed)

    def inserted(self, position: int, rows: "Table") -> "Table[R]":
        """With another table's rows before `position`, and any own columns that it brings."""
        own = (*self.own, *(column for column in rows.own if column.name not in self._by_name))
        old, new = Table(self.spec, self._all_cells(), own)._cells, Table(self.spec, rows._cells, own)._cells
        # Unused columns are one and the same, and stay so.
        pairs = {(id(old[name]), id(new[name])): (old[name], new[name]) for name in old}
        joined = {key: cells.spliced(position, added) for key, (cells, added) in pairs.items()}
        return Table(self.spec, {name: joined[id(old[name]), id(new[name])] for name in old}, own)

    def appended(self, rows: "Table") -> "Table[R]":
        return self.inserted(len(self), rows)

    def taken(self, rows: Sequence[int]) -> "Table[R]":
        """Only these rows, in this order."""
        note_read((self.spec.name, OWN_COLUMNS))
        return Table(
            self.spec, {name: [cells[row] for row in rows] for name, cells in self._all_cells().items()}, self.own
        )

    def without_rows(self, rows: Iterable[int]) -> "Table[R]":
        dropped = set(rows)
        return self.taken([row for row in range(self._length) if row not in dropped])

    def free_label(self, label: str) -> str:
        """`label`, numbered if a column already goes by it."""
        used = {text.casefold() for column in self.columns for text in (column.name, column.label, column.header())}
        candidates = (label if number == 1 else f"{label} {number}" for number in count(1))
        return next(text for text in candidates if text.casefold() not in used)

    def with_own_column(self, label: str, cells: Iterable[Any] | None = None) -> "Table[R]":
        """An own column is named by its label."""
        label = self.free_label(label)
        added = {} if cells is None else {label: cells}
        return Table(self.spec, {**self._cells, **added}, (*self.own, Column(label, label, Kind.ANY)))

    def with_own_columns(self, added: Iterable[tuple[str, Iterable[Any]]]) -> "Table[R]":
        """By label, and all at once, since a sheet may have thousands."""
        cells, own, last = dict(self._cells), list(self.own), dict[str, int]()
        used = {text.casefold() for column in self.columns for text in (column.name, column.label, column.header())}
        for wanted, values in added:
            label = wanted
            while label.casefold() in used:
                last[wanted] = last.get(wanted, 1) + 1
                label = f"{wanted} {last[wanted]}"
            used.add(label.casefold())
            cells[label] = Cells(values)
            own.append(Column(label, label, Kind.ANY))
        return Table(self.spec, cells, own)

    def without_own_column(self, name: str) -> "Table[R]":
        kept = {other: cells for other, cells in self._cells.items() if other != name}
        return Table(self.spec, kept, [column for column in self.own if column.name != name])

    def with_own_column_renamed(self, name: str, label: str) -> "Table[R]":
        label = self.without_own_column(name).free_label(label)
        own = [replace(column, name=label, label=label) if column.name == name else column for column in self.own]
        return Table(self.spec, {label if other == name else other: cells for other, cells in self._cells.items()}, own)
