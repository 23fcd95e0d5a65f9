"""The most that a spreadsheet file may hold, whether it is a project or an import."""

import sys
from pathlib import Path

from domain.core.errors import InputError
from domain.text.translation import tr
from domain.workbook.file_names import refusal_on_windows

MAX_ROWS = 1_000_000  # below the header
MAX_CELLS = 50_000_000  # in the rectangle from A1 to the last value, which the reader holds whole
MAX_UNPACKED_BYTES = 1_000_000_000
EXCEL_ROWS = 1_048_576
EXCEL_COLUMNS = 16_384


def require_pastable(text: str) -> None:
    """Before a copied block is parsed, which takes far longer than counting."""
    lines = text.count("\n") + (not text.endswith("\n"))
    if lines > MAX_ROWS:
        raise InputError(tr("The copied block has more than the limit of {max_rows:,} rows.", max_rows=MAX_ROWS))
    if text.count("\t") >= EXCEL_COLUMNS and any(line.count("\t") >= EXCEL_COLUMNS for line in text.split("\n")):
        raise InputError(tr("The copied block has more than the limit of {most:,} columns.", most=EXCEL_COLUMNS))
    if lines + text.count("\t") > MAX_CELLS:
        raise InputError(tr("The copied block has more than the limit of {max_cells:,} cells.", max_cells=MAX_CELLS))


def read_bytes(path: Path) -> bytes:
    """The whole file, or an InputError that says why not."""
    try:
        if path.is_dir():
            raise InputError(tr("{path} is a folder, not a file", path=path))
        if path.stat().st_size > MAX_UNPACKED_BYTES:
            raise InputError(tr("{path} is larger than the limit of 1 GB", path=path))
        data = path.read_bytes()
    except OSError as error:
        raise InputError(_why_unread(path, error)) from None
    if not data:
        raise InputError(tr("{path} is empty", path=path))
    return data


def _why_unread(path: Path, error: OSError) -> str:
    if isinstance(error, PermissionError) and sys.platform == "win32":
        return tr("{path} cannot be read: another program holds it, or you have no right to it", path=path)
    refusal = refusal_on_windows(path)
    if isinstance(error, FileNotFoundError) and not refusal:
        return tr("{path} does not exist", path=path)
    return tr("{path} cannot be read: {strerror}", path=path, strerror=refusal or error.strerror)
