"""Asking where to write a file."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from domain.text.translation import phrase, tr
from domain.workbook.file_names import file_name_for
from gui.core.session import Session

_KINDS = {
    ".xlsx": phrase("Excel workbook"),
    ".xlsm": phrase("Excel workbook with macros"),
    ".csv": "CSV",
    ".pdf": "PDF",
    ".png": phrase("PNG picture"),
    ".svg": phrase("SVG drawing"),
    ".xml": "XML",
    ".ics": "iCalendar",
}


def ask_save_path(parent: QWidget, title: str, proposed: Path, *suffixes: str) -> Path | None:
    """A path with one of these suffixes; None if the user backs out."""
    filters = [f"{tr(_KINDS[suffix])} (*{suffix})" for suffix in suffixes]
    answer, chosen = QFileDialog.getSaveFileName(parent, title, str(proposed), ";;".join(filters))
    if not answer or Path(answer).suffix.lower() in suffixes:
        return Path(answer) if answer else None
    path = Path(answer + suffixes[filters.index(chosen) if chosen in filters else 0])
    # The dialog has not seen this name, and so has not warned of replacing it.
    return ask_save_path(parent, title, path, *suffixes) if path.exists() else path


def ask_export_path(parent: QWidget, session: Session, name: str, *suffixes: str) -> Path | None:
    """Beside the open project, and never that file itself."""
    proposed = (session.path.parent if session.path else Path()) / f"{file_name_for(name)}{suffixes[0]}"
    path = ask_save_path(parent, tr("Export"), proposed, *suffixes)
    if path and session.path and path.resolve() == session.path.resolve():
        session.notify(tr("That file is the open project. Export under another name."))
        return None
    return path
