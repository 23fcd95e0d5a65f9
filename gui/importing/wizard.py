"""The ways into the import wizard: a file, a drop, or the clipboard."""

from pathlib import Path

from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from domain.importing.reading.source import is_fault_tree, read_file, read_text
from domain.nets.pnml.importer import is_pnml
from domain.schedule.handover.returned import is_work_pack
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.widgets import commit_typing
from gui.importing.dialog import ImportDialog

_PATTERNS = "*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt *.xml *.htm *.html *.mhtml"


def start_import(
    session: Session, parent: QWidget, path: Path | None = None, kind: str | None = None
) -> ImportDialog | None:
    """Ask for the file if none is given. Without a `kind`, the file's headers decide it."""
    commit_typing()
    if path is None:
        answer, _ = QFileDialog.getOpenFileName(
            parent,
            tr("Import"),
            str(session.path.parent if session.path else ""),
            tr("Spreadsheets and text ({patterns});;All files (*)", patterns=_PATTERNS),
        )
        if not answer:
            return None
        path = Path(answer)
    if is_work_pack(path):
        from gui.month.ticking import read_returned

        read_returned(session, path)
        return None
    if kind == "net" or is_pnml(path):
        from gui.nets.panel import import_pnml

        import_pnml(session, path)
        return None
    if kind == "tree" or is_fault_tree(path):
        from gui.fault_tree.exchange import import_open_psa

        import_open_psa(session, parent, path)
        return None
    dialog = ImportDialog(session, parent, path.name, lambda *how: read_file(path, *how), kind)
    dialog.open()
    return dialog


def paste_import(session: Session, parent: QWidget) -> ImportDialog | None:
    """Import cells copied from a spreadsheet, or a file copied in the file manager."""
    copied = QApplication.clipboard().mimeData()
    files = [url.toLocalFile() for url in copied.urls() if url.isLocalFile()] if copied else []
    if files:
        return start_import(session, parent, Path(files[0]))
    text = copied.text() if copied else ""
    if not text.strip():
        session.notify(tr("The clipboard holds no table. Copy the cells with their header row, then paste again."))
        return None
    dialog = ImportDialog(
        session,
        parent,
        tr("from the clipboard"),
        lambda progress, _, sign: read_text(text, tr("Pasted table"), progress, sign),
        None,
    )
    dialog.open()
    return dialog
