"""The whole project as one immutable snapshot, safe to hand to a worker thread."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from domain.core.columns import Flagged, Setting
from domain.core.errors import InputError, Place
from domain.core.table import Cells, ColumnKey, R, Table, TableSpec, name_of

# What some piece of work reads: a whole table, some of its columns, or a setting.
Source = TableSpec | tuple[TableSpec, tuple[ColumnKey, ...]] | Setting


def setting_place(setting: Setting) -> Place:
    return Place(f"Setting {setting.name} ({setting.label})", "settings", column=setting.key)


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
        value = self.settings.get(setting.key, setting.default)
        if isinstance(value, Flagged):
            raise InputError(value.reason, setting_place(setting))
        return value

    def setting_or_default(self, setting: Setting) -> Any:
        """For display, where an unreadable setting must not stop the window; Problems lists it."""
        value = self.settings.get(setting.key, setting.default)
        return setting.default if isinstance(value, Flagged) else value

    def with_tables(self, *tables: Table) -> "Project":
        merged = {**self.tables, **{table.spec.name: table for table in tables}}
        return replace(self, tables={name: table for name, table in merged.items() if len(table) or table.own})

    def with_setting(self, setting: Setting, value: Any) -> "Project":
        """None goes back to the default."""
        others = {key: kept for key, kept in self.settings.items() if key != setting.key}
        return replace(self, settings=others if value is None else {**others, setting.key: value})

    def differs(self, other: "Project", sources: Iterable[Source]) -> bool:
        """Whether an edit touched these sources. Quick: it goes by identity, so it may say yes to equal cells."""
        sources = tuple(sources)
        pairs = zip(self._read(sources), other._read(sources), strict=True)
        return any(a is not b and (len(a) > 1 or a != b) for (_, a), (_, b) in pairs)

    def fingerprint(self, sources: Iterable[Source]) -> str:
        """A digest of these sources that survives saving, and the arrival of new, empty columns and settings."""
        filled = {name: cells.digest for name, cells in self._read(sources) if cells.count(None) < len(cells)}
        return hashlib.sha256(b"".join(name.encode() + filled[name] for name in sorted(filled))).hexdigest()[:16]

    def _read(self, sources: Iterable[Source]) -> Iterable[tuple[str, Cells]]:
        for source in sources:
            if isinstance(source, Setting):
                value = self.settings.get(source.key)
                yield source.key, Cells([None if value == source.default else value])
                continue
            spec, names = (source, None) if isinstance(source, TableSpec) else source
            for name in map(name_of, names or [column for column in spec.columns if not column.compute]):
                yield f"{spec.name}:{name}", self[spec].cells(name)
