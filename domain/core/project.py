"""The whole project as one immutable snapshot, safe to hand to a worker thread."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from domain.core.columns import Flagged, Setting
from domain.core.errors import InputError, Place
from domain.core.reads import Read, note_read
from domain.core.table import Cells, ColumnKey, R, Table, TableSpec, name_of
from domain.core.values import plain_text
from domain.text.translation import tr

# What a panel shows: a whole table, some of its columns, or a setting.
Source = TableSpec | tuple[TableSpec, tuple[ColumnKey, ...]] | Setting


def setting_place(setting: Setting) -> Place:
    return Place(tr("Setting {name} ({label})", name=setting.name, label=setting.label), "settings", column=setting.key)


@cache
def _empty(spec: TableSpec) -> Table:
    return Table(spec)


@dataclass(frozen=True)
class Project:
    """Empty tables and settings left at their defaults are not held, so equal contents compare equal."""

    tables: Mapping[str, Table] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)  # by Setting.key

    def __getitem__(self, spec: TableSpec[R]) -> Table[R]:
        table = self.tables.get(spec.name)
        return _empty(spec) if table is None else table

    def setting(self, setting: Setting) -> Any:
        value = self._stored(setting)
        if isinstance(value, Flagged):
            raise InputError(value.reason, setting_place(setting))
        return value

    def setting_or_default(self, setting: Setting) -> Any:
        """For display, where an unreadable setting must not stop the window; Problems lists it."""
        value = self._stored(setting)
        return setting.default if isinstance(value, Flagged) else value

    def is_set(self, setting: Setting) -> bool:
        """Whether the user has given it a value."""
        note_read((setting.key, ""))
        return setting.key in self.settings

    def _stored(self, setting: Setting) -> Any:
        note_read(_setting_read(setting))
        return self.settings.get(setting.key, setting.default)

    def with_tables(self, *tables: Table) -> "Project":
        merged = {**self.tables, **{table.spec.name: table for table in tables}}
        return replace(self, tables={name: table for name, table in merged.items() if len(table) or table.own})

    def with_setting(self, setting: Setting, value: Any) -> "Project":
        """None goes back to the default."""
        others = {key: kept for key, kept in self.settings.items() if key != setting.key}
        return replace(self, settings=others if value is None else {**others, setting.key: value})

    def differs(self, other: "Project", sources: Iterable[Source]) -> bool:
        return self.differs_in(other, reads_of(sources))

    def differs_in(self, other: "Project", reads: Iterable[Read]) -> bool:
        """Whether an edit touched these. Quick: it goes by identity, so it may say yes to equal cells."""
        if other is self:
            return False
        for read in reads:
            table = self.tables.get(read[0])
            if table is None or table is not other.tables.get(read[0]):
                now, was = self._cells(read), other._cells(read)
                if len(now) != len(was) or any(
                    a is not b and (len(a) > 1 or a != b) for a, b in zip(now, was, strict=True)
                ):
                    return True
        return False

    def fingerprint(self, reads: Iterable[Read]) -> str:
        """A digest of these that survives saving, and the arrival of new, empty columns and settings."""
        digest = hashlib.sha256()
        for read in sorted(reads):
            for cells in self._cells(read):
                if cells.count(None) < len(cells):
                    digest.update(":".join(read).encode() + cells.digest)
        return digest.hexdigest()[:16]

    def _cells(self, read: Read) -> list[Cells]:
        owner, name = read
        if owner in self.tables:
            return self.tables[owner].cells_behind(name)
        value = self.settings.get(owner)
        return [] if value is None or plain_text(value) == name else [Cells([value])]


def _setting_read(setting: Setting) -> Read:
    return setting.key, plain_text(setting.default)


def reads_of(sources: Iterable[Source]) -> Iterator[Read]:
    for source in sources:
        if isinstance(source, Setting):
            yield _setting_read(source)
        elif isinstance(source, TableSpec):
            yield from ((source.name, column.name) for column in source.columns if not column.compute)
        else:
            yield from ((source[0].name, name_of(column)) for column in source[1])
