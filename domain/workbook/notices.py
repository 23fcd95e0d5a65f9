"""What to tell someone who opens a workbook: all in it that is not used as they may expect."""

import re
from collections.abc import Iterator
from contextlib import suppress
from html import unescape
from itertools import islice, takewhile

from domain.core.settings import CURRENCY
from domain.text.translation import tr
from domain.text.wording import name_some
from domain.workbook.reader import Contents
from domain.workbook.schema import Layout
from domain.workbook.sheets.reading import Sheet, match_headers
from domain.workbook.sheets.settings import SETTINGS_SHEET, unknown_settings
from domain.workbook.xlsx.package import SHARED_STRING, Damaged, Package
from domain.workbook.xlsx.scan import cell_type, row_blocks, walk

_LISTED_CELLS = 10
_TAG = re.compile(rb"<[^>]*>")


def opening_warnings(contents: Contents) -> list[str]:
    name, warnings = contents.package.name, []
    if contents.is_newer:
        warnings.append(
            tr(
                "{file} comes from a newer version of Millwright. Some of it may be missing here, "
                "and it can only be saved under another name.",
                file=name,
            )
        )

    def warn(title: str, address: str, cause: str) -> None:
        if address:
            warnings.append(
                tr("{file}, sheet {sheet}, cell {cell}: {cause}", file=name, sheet=title, cell=address, cause=cause)
            )
        else:
            warnings.append(tr("{file}, sheet {sheet}: {cause}", file=name, sheet=title, cause=cause))

    for spec in contents.schema.sheets:
        if sheet := contents.sheets.get(spec.name):
            for cause in _missing_columns(sheet, contents):
                warn(sheet.title, "", cause)
            for address, cause in (*_unknown_settings(sheet, contents), *_flagged_cells(sheet)):
                warn(sheet.title, address, cause)
            for cause in _other_currencies(sheet, contents):
                warn(sheet.title, "", cause)
        elif spec.title in contents.package.sheets and spec.name in _layout(contents):
            headers = ", ".join(column.label for column in spec.columns[:3])
            warn(spec.title, "", tr("it is kept but not read, as it lacks the headers {headers}", headers=headers))
    for title, proper in _renamed_sheets(contents):
        warn(title, "", tr("it is kept but not read. To use it, name it {title}", title=proper))
    return warnings


def cells_warned_of(contents: Contents) -> set[tuple[str, int, str]]:
    """The table, row and column of each unreadable cell that the warnings name."""
    return {(name, *cell) for name, sheet in contents.sheets.items() for cell in _flagged(sheet)[:_LISTED_CELLS]}


def _layout(contents: Contents) -> Layout:
    """The tables and columns that a workbook of this version has."""
    today = {spec.name: [column.name for column in spec.columns] for spec in contents.schema.sheets}
    steps = contents.schema.steps_from(contents.version)
    return (
        {name: today[name] for name in today.keys() - contents.schema.tables.keys()} | {**steps[0].layout()}
        if steps
        else today
    )


def _other_currencies(sheet: Sheet, contents: Contents) -> Iterator[str]:
    currency = contents.project.setting_or_default(CURRENCY)
    for header in sheet.other_currencies(currency) if SETTINGS_SHEET.name in contents.sheets else ():
        yield tr(
            "the header “{header}” names another currency than the project's ({currency}). "
            "Nothing is converted. Change the Currency setting, or the header will be put back",
            header=header,
            currency=currency or "–",
        )


def _missing_columns(sheet: Sheet, contents: Contents) -> Iterator[str]:
    table = sheet.table
    expected = _layout(contents).get(table.spec.name, ()) if len(table) else ()
    missing = [c for c in table.spec.columns if c.name not in sheet.layout and not c.compute and c.name in expected]
    yield from (tr("the column {label} is missing", label=column.label) for column in missing if column.required)
    if missing and table.own:
        yield tr(
            "no header says {missing}, and nothing is calculated from {own}. If a header was renamed, change it back",
            missing=name_some([column.label for column in missing], 4),
            own=name_some([column.label for column in table.own], 4),
        )


def _unknown_settings(sheet: Sheet, contents: Contents) -> Iterator[tuple[str, str]]:
    if sheet.table.spec is SETTINGS_SHEET:
        for row, key in unknown_settings(sheet.table, contents.schema.settings):
            yield sheet.address(row, "key"), tr("“{key}” is not a setting, so its value is not used", key=key)


def _flagged(sheet: Sheet) -> list[tuple[int, str]]:
    return [(row, name) for name in sheet.layout if name for row in sheet.table.cells(name).flagged_rows]


def _flagged_cells(sheet: Sheet) -> Iterator[tuple[str, str]]:
    flagged = _flagged(sheet)
    for row, name in flagged[:_LISTED_CELLS]:
        yield sheet.address(row, name), sheet.table.cells(name)[row].reason
    if len(flagged) > _LISTED_CELLS:
        yield "", tr("{count:,} more cells cannot be read", count=len(flagged) - _LISTED_CELLS)


def _renamed_sheets(contents: Contents) -> Iterator[tuple[str, str]]:
    """The title of each unread sheet that has all the headers of a table with no rows, and that table's title."""
    read = {sheet.title for sheet in contents.sheets.values()}
    empty = [spec for spec in contents.schema.tables.values() if not len(contents.project[spec])]
    if SETTINGS_SHEET.name not in contents.sheets:
        empty.append(SETTINGS_SHEET)
    for title in contents.package.sheets:
        headers = [] if title in read else _first_row(contents.package, title)
        for spec in empty:
            if len(headers) >= len(spec.columns) == len(match_headers(spec, headers, "")):
                yield title, spec.title
                break


def _first_row(package: Package, title: str) -> list[str]:
    """Straight from the XML, since calamine would load the whole sheet, however large."""
    with suppress(Damaged, ValueError, IndexError):  # a fault in a sheet of the user's must not stop the opening
        top = takewhile(lambda cell: cell[0] == 0, walk(next(row_blocks(package, package.sheets[title])), -1))
        cells = [(cell_type(tag) == b"s", _text(content)) for _, _, tag, content in top if content]
        needed = 1 + max((int(text) for is_shared, text in cells if is_shared), default=-1)
        entries = SHARED_STRING.finditer(package.shared_strings() if needed else b"")
        shared = [entry[0] for entry in islice(entries, needed)]
        return [_text(shared[int(text)]) if is_shared else text for is_shared, text in cells]
    return []


def _text(xml: bytes) -> str:
    return unescape(_TAG.sub(b"", xml).decode())
