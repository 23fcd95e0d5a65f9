"""The project's settings and the format version, as the table on the Settings sheet."""

from collections.abc import Mapping
from typing import Any

from domain.core.columns import Flagged, Kind, Setting
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.core.values import parse_or_flag, plain_text
from domain.text.translation import tr

FORMAT = Setting(
    "format", "Format version", Kind.INTEGER, scope="workbook", help="Set by Millwright. Leave it as it is."
)


class SettingRow(Row):
    key: Cell[str] = cell("Setting", width=34)
    value: Cell[object] = cell("Value", width=26)
    default: Cell[object] = cell("If left empty", width=14)
    meaning: Cell[str] = cell("Meaning", width=100)


SETTINGS_SHEET = TableSpec.of(SettingRow, "settings", "Settings", key="key")


def _key(text: str | None) -> str:
    return (text or "").strip().casefold()


def read_settings(table: Table, known: Mapping[str, Setting]) -> dict[str, Any]:
    by_key = {_key(key): setting for key, setting in known.items()}
    settings: dict[str, Any] = {}
    for key, raw in zip(table[SettingRow.key], table.cells(SettingRow.value), strict=True):
        setting = by_key.get(_key(key))
        value = raw if setting is None or isinstance(raw, Flagged) else parse_or_flag(setting, raw)
        if setting is None or value is None:
            continue
        if settings.setdefault(setting.key, value) != value:
            first = plain_text(settings[setting.key])
            settings[setting.key] = Flagged(
                first, tr("it is given twice, as “{first}” and “{value}”", first=first, value=plain_text(value))
            )
    return settings


def unknown_settings(table: Table, known: Mapping[str, Setting]) -> list[tuple[int, str]]:
    """The row and name of each value that is given for no setting."""
    keys = {_key(key) for key in (FORMAT.key, *known)}
    entries = enumerate(zip(table[SettingRow.key], table.cells(SettingRow.value), strict=True))
    return [(row, key) for row, (key, value) in entries if key and value is not None and _key(key) not in keys]


def settings_table(project: Project, known: Mapping[str, Setting], version: int, old: Table | None) -> Table:
    """Rows and columns of `old` that this version does not know stay as they are."""
    known = {FORMAT.key: FORMAT, **known}
    values = {**project.settings, FORMAT.key: version}
    table = Table(SETTINGS_SHEET) if old is None else old
    was = read_settings(table, known)
    listed = {_key(key) for key in table[SettingRow.key]}
    missing = [
        SettingRow(key=key, default=None if setting.default == "" else setting.default, meaning=_meaning(setting))
        for key, setting in known.items()
        if _key(key) not in listed
    ]
    table = table.appended(SETTINGS_SHEET.holding(missing))
    changed = {_key(key): values.get(key) for key in known if values.get(key) != was.get(key)}
    return table.with_cells(
        {
            (row, SettingRow.value): changed[_key(key)]
            for row, key in enumerate(table[SettingRow.key])
            if _key(key) in changed
        }
    )


def _meaning(setting: Setting) -> str:
    choices = tr("One of: {names}.", names=", ".join(setting.choices)) if setting.choices else ""
    fraction = tr("As a fraction: 0.5 is 50 %.") if setting.percent else ""
    return " ".join(filter(None, (f"{setting.header()}.", setting.help, choices, fraction)))
