"""Asking where to write a file."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from gui.core.session import Session

_KINDS = {
    ".xlsx": "Excel workbook",
    ".csv": "CSV",
    ".pdf": "PDF",
    ".png": "PNG picture",
    ".svg": "SVG drawing",
    ".xml": "XML",
    ".ics": "iCalendar",
}


def ask_export_path(parent: QWidget, session: Session, name: str, *suffixes: str) -> Path | None:
    """A path with one of these suffixes, and never the open project's; None if the user backs out."""
    filters = [f"{_KINDS[suffix]} (*{suffix})" for suffix in suffixes]
    proposed = (session.path.parent if session.path else Path()) / f"{name}{suffixes[0]}"
    answer, chosen = QFileDialog.getSaveFileName(parent, "Export", str(proposed), ";;".join(filters))
    if not answer:
        return None
    path = Path(answer)
    if path.suffix.lower() not in suffixes:
        path = path.with_name(path.name + suffixes[filters.index(chosen) if chosen in filters else 0])
    if session.path and path.resolve() == session.path.resolve():
        session.notify("That file is the open project. Export under another name.")
        return None
    return path
