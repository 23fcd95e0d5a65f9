"""What to tell someone who opens a workbook: all in it that is not used as they may expect."""

import re
from collections.abc import Iterator
from contextlib import suppress
from html import unescape
from itertools import islice, takewhile

from domain.core.settings import CURRENCY
from domain.text.translation import tr
from domain.text.wording import name_some
from domain.workbook.package import SHARED_STRING, Damaged, Package
from domain.workbook.reader import Contents
from domain.workbook.scan import cell_type, row_blocks, walk
from domain.workbook.settings_sheet import SETTINGS_SHEET, unknown_settings
from domain.workbook.sheet_reader import Sheet, match_headers

_LISTED_CELLS = 10
_TAG = re.compile(rb"<[^>]*>")


def opening_warnings(contents: Contents) -> list[str]:
    name, warnings = contents.package.name, []
    if contents.is_newer:
        warnings.append(
            f"{name} comes from a newer version of Millwright. Some of it may be missing here, "
            "and it can only be saved under another name."
        )
    for spec in contents.schema.sheets:
        if sheet := contents.sheets.get(spec.name):
            faults = (*_missing_columns(sheet, contents), *_unknown_settings(sheet, contents), *_flagged_cells(sheet))
            warnings += [f"{name}, sheet {sheet.title}{fault}" for fault in faults]
            warnings += _other_currencies(sheet, contents)
        elif spec.title in contents.package.sheets:
            headers = ", ".join(column.label for column in spec.columns[:3])
            warnings.append(f"{name}, sheet {spec.title}: it is kept but not read, as it lacks the headers {headers}")
    for title, proper in _renamed_sheets(contents):
        warnings.append(f"{name}, sheet {title}: it is kept but not read. To use it, name it {proper}")
    return warnings


def _other_currencies(sheet: Sheet, contents: Contents) -> Iterator[str]:
    currency = contents.project.setting_or_default(CURRENCY)
    for header in sheet.other_currencies(currency) if SETTINGS_SHEET.name in contents.sheets else ():
        yield tr(
            "{file}, sheet {sheet}: the header “{header}” names another currency than the project's ({currency}). "
            "Nothing is converted. Change the Currency setting, or the header will be put back",
            file=contents.package.name,
            sheet=sheet.title,
            header=header,
            currency=currency or "–",
        )


def _missing_columns(sheet: Sheet, contents: Contents) -> Iterator[str]:
    table = sheet.table
    missing = [c for c in table.spec.columns if c.name not in sheet.layout and not c.compute and len(table)]
    if steps := contents.schema.steps_from(contents.version):
        missing = [column for column in missing if column.name in steps[0].layout().get(table.spec.name, ())]
    yield from (f": the column {column.label} is missing" for column in missing if column.required)
    if missing and table.own:
        yield (
            f": no header says {name_some([column.label for column in missing], 4)}, "
            f"and nothing is calculated from {name_some([column.label for column in table.own], 4)}. "
            "If a header was renamed, change it back"
        )


def _unknown_settings(sheet: Sheet, contents: Contents) -> Iterator[str]:
    if sheet.table.spec is SETTINGS_SHEET:
        for row, key in unknown_settings(sheet.table, contents.schema.settings):
            yield f", cell {sheet.address(row, 'key')}: “{key}” is not a setting, so its value is not used"


def _flagged_cells(sheet: Sheet) -> Iterator[str]:
    table = sheet.table
    flagged = [(row, name) for name in sheet.layout if name for row in table.cells(name).flagged_rows]
    for row, name in islice(flagged, _LISTED_CELLS):
        yield f", cell {sheet.address(row, name)}: {table.cells(name)[row].reason}"
    if len(flagged) > _LISTED_CELLS:
        yield f": {len(flagged) - _LISTED_CELLS:,} more cells cannot be read"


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
