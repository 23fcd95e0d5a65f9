"""The FMEA panel: its tabs, the choice of FMEA, and its menus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QTabWidget, QVBoxLayout, QWidget

from domain.core.errors import Place
from domain.core.project import Project
from domain.fmea.revisions import ISSUED, REVISIONS
from domain.fmea.risk import RISK_ZONES
from domain.fmea.structure.tree import Scope
from domain.fmea.studies import MAIN, add_study, rename_study, study_names
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.theme import icon
from gui.core.tools import MenuButton
from gui.core.widgets import action
from gui.experts.picker import Picker
from gui.fmea import outputs, reuse
from gui.fmea.actions_tab import ActionsTab
from gui.fmea.matrix_tab import MatrixTab
from gui.fmea.revisions_tab import RevisionsTab
from gui.fmea.scales_tab import ScalesTab
from gui.fmea.worksheet_tab import WorksheetTab


class FmeaPanel(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.worksheet, self.actions_tab, self.matrix = WorksheetTab(session), ActionsTab(session), MatrixTab(session)
        self.scales, self.revisions = ScalesTab(session), RevisionsTab(session)
        self.study, self.tabs = Picker(tr("FMEA"), self._show_study, 14), QTabWidget(documentMode=True)
        self.commands: dict[Callable[[WorksheetTab], object], QAction] = {}
        self.tabs.addTab(self.worksheet, tr("Worksheet"))
        self.tabs.addTab(self.actions_tab, tr("Actions"))
        self.tabs.addTab(self.matrix, tr("Risk matrix"))
        self.tabs.addTab(self.scales, tr("Scales"))
        self.tabs.addTab(self.revisions, tr("Revisions"))
        self.tabs.setCornerWidget(self._corner())
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.tabs)
        self.setFocusProxy(self.worksheet)

    def _corner(self) -> QWidget:
        corner = QWidget()
        row = QHBoxLayout(corner)
        row.setContentsMargins(0, 0, 4, 0)
        self.study.add_to(row)
        menus = {
            (tr("FMEAs"), "file-multiple-outline"): (
                (tr("New FMEA…"), lambda _: self._name_study(is_new=True), ""),
                (tr("Rename this FMEA…"), lambda _: self._name_study(is_new=False), ""),
            ),
            (tr("Reuse"), "content-duplicate"): (
                (tr("Start from the logbook…"), reuse.start_from_logbook, ""),
                (tr("Copy from the starter library…"), reuse.copy_from_library, ""),
                (tr("Copy from another project…"), reuse.copy_from_project, ""),
                (tr("Apply to like assets…"), reuse.apply_to_like_assets, "Ctrl+Shift+T"),
            ),
            (tr("Excel"), "file-table-outline"): (
                (tr("Import…"), self._import, ""),
                (tr("Write back into a copy of the imported file…"), outputs.write_back, ""),
                (tr("Export a new form…"), outputs.export_form, ""),
            ),
            (tr("Print"), "printer"): (
                (tr("The whole report…"), outputs.print_fmea, ""),
                (tr("Chosen columns…"), outputs.print_chosen_columns, ""),
            ),
        }
        for (title, icon_name), entries in menus.items():
            tool = MenuButton(title)
            tool.setIcon(icon(icon_name))
            for text, run, keys in entries:
                self.commands[run] = action(self, text, partial(run, self.worksheet), keys=keys)
                tool.entries.addAction(self.commands[run])
            row.addWidget(tool)
        return corner

    def _import(self, tab: WorksheetTab) -> None:
        from gui.importing.wizard import start_import

        start_import(self.session, self, kind="fmea")

    def refresh(self) -> None:
        names = study_names(self.session.project)
        self.study.offer((name, name) for name in names)
        for widget in (self.study, self.study.caption):
            widget.setVisible(names != [MAIN])
        if self.study.value != self.worksheet.scope.study or self.study.value != self.scales.study:
            self._show_study()

    def _show_study(self) -> None:
        self.worksheet.set_scope(Scope(self.study.value))
        for tab in (self.actions_tab, self.matrix, self.scales, self.revisions):
            tab.study = self.study.value
            tab.invalidate()

    def _name_study(self, is_new: bool) -> None:
        old, title = self.study.value, tr("New FMEA") if is_new else tr("Rename this FMEA")
        name, accepted = QInputDialog.getText(self, title, tr("Name:"), text="" if is_new else old)

        def edit(project: Project) -> Project:
            return add_study(project, name.strip()) if is_new else rename_study(project, old, name.strip())

        if accepted and self.session.edit(title, edit):
            self.study.pick(name.strip())

    def reveal(self, place: Place) -> bool:
        if shown := self.worksheet.shown_place(place):
            self.refresh()
            self.study.pick(shown[0].study)
            self.worksheet.set_scope(shown[0])
            return self.worksheet.grid.reveal(shown[1])
        tabs = {RISK_ZONES.name: self.matrix, REVISIONS.name: self.revisions, ISSUED.name: self.revisions}
        if place.table in tabs:
            tabs[place.table].come_forward()
        return place.table in tabs or self.scales.reveal(place)
