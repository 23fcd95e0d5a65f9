"""The ways out of the worksheet: the company's own file, a fresh form, and the columns to print."""

from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFileDialog, QInputDialog

from domain.core.errors import InputError
from domain.fmea.printed import options
from domain.fmea.source import source_files
from domain.fmea.worksheet import FMEA
from domain.text.translation import tr
from gui.core.file_dialogs import ask_export_path
from gui.core.widgets import commit_typing
from gui.fmea.tick_dialog import TickDialog
from gui.fmea.worksheet_tab import WorksheetTab


def _ask_source(tab: WorksheetTab) -> Path | None:
    from domain.fmea.write_back.writing import OLD_WORKBOOKS, imported_file

    if len(files := source_files(tab.session.project)) > 1:
        names = [str(file) for file in reversed(files)]
        name, accepted = QInputDialog.getItem(tab, tr("Write back"), tr("Into a copy of:"), names, editable=False)
        if not accepted:
            return None
        file = Path(name)
    else:
        file = imported_file(tab.session.project)
    if file.is_file() and file.suffix.casefold() not in OLD_WORKBOOKS:
        return file
    title = tr("Choose a copy of {name} that is saved as .xlsx") if file.is_file() else tr("Where is {name} now?")
    found = QFileDialog.getOpenFileName(tab, title.format(name=file.name), str(file.parent))[0]
    return Path(found) if found else None


def write_back(tab: WorksheetTab) -> None:
    from domain.fmea.write_back import writing

    commit_typing()
    session, project = tab.session, tab.session.project
    try:
        source = _ask_source(tab)
    except InputError as error:
        return session.report_error(error)
    if not source:
        return None
    proposed = source.with_stem(tr("{name} revised", name=source.stem))
    if not (name := QFileDialog.getSaveFileName(tab, tr("Write back"), str(proposed), f"*{source.suffix}")[0]):
        return None
    if session.path and Path(name).resolve() == session.path.resolve():
        return session.notify(tr("That file is the open project. Export under another name."))
    session.jobs.start(
        ("export", name),
        lambda _: writing.write_back(project, Path(name), source),
        lambda result: session.notify(" ".join((*result.findings, *result.warnings))),
        title=tr("Writing back"),
    )
    return None


def export_form(tab: WorksheetTab) -> None:
    from domain.fmea.printed.form import export_fmea_form

    commit_typing()
    session, project = tab.session, tab.session.project
    if path := ask_export_path(tab, session, tr("FMEA form"), ".xlsx"):
        session.jobs.start(
            ("export", path),
            lambda _: export_fmea_form(project, path),
            lambda _: session.notify(tr("Wrote the FMEA form to {path}.", path=path)),
            title=tr("Exporting"),
        )


def print_fmea(tab: WorksheetTab, columns: str | None = None) -> None:
    commit_typing()
    tab.session.edit(tr("Choose the columns to print"), lambda project: project.with_setting(options.COLUMNS, columns))
    tab.session.print_requested.emit("fmea")


def print_chosen_columns(tab: WorksheetTab) -> None:
    grid = tab.grids[FMEA]
    columns, earlier = grid.model.columns, (tab.session.project.setting_or_default(options.COLUMNS) or "").split(", ")
    filled = [column for column in grid.view.shown(columns) if any(grid.model.values(column.name))]
    usual = [column for column in columns if column.name in earlier] or [columns[0], *filled]

    def take(ticked: list[int]) -> None:
        names = ", ".join(columns[at].name for at in ticked)
        QTimer.singleShot(0, tab, lambda: print_fmea(tab, names))  # once this dialog has closed

    about = tr("The sheet is printed with these columns, under its header. The preview offers the paper and the rows.")
    dialog = TickDialog(tab, tr("Print chosen columns"), about, tr("Preview"), take)
    dialog.offer((tr(column.label), column in usual) for column in columns)
    dialog.open()
