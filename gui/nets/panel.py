"""The Petri nets panel."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QFileDialog,
    QGridLayout,
    QHBoxLayout,
    QInputDialog,
    QMenu,
    QPushButton,
    QStackedLayout,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from domain.core.analysis import Result
from domain.core.errors import Place
from domain.core.project import Project
from domain.nets import edits
from domain.nets.analysis.long_run import NET_ANALYSIS
from domain.nets.model import current_net, nets
from domain.nets.pnml.exporter import export_net
from domain.nets.pnml.importer import import_net
from domain.nets.tables import NET, NETS, SHEETS, NetRow
from domain.text.translation import tr
from gui.core.file_dialogs import ask_export_path
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import action, button, label, named
from gui.grid.grid import Grid
from gui.nets.editor import Editor
from gui.nets.results import DetailsTab, FindingsTab
from gui.nets.wizard import Wizard
from gui.schedule.arranging import titled


def import_pnml(session: Session, path: Path) -> None:
    before = session.project

    def take(outcome: tuple[Project, Result]) -> None:
        project, result = outcome
        if session.project is not before:  # edited meanwhile
            import_pnml(session, path)
        elif session.edit(tr("Import {name}", name=path.name), lambda _: project):
            session.reveal.emit(Place(tr("Petri nets"), NETS.name))
            session.notify(" ".join([*result.findings[:3], *result.warnings]))

    session.jobs.start(
        "import a net", lambda _: import_net(before, path), take, title=tr("Importing {name}", name=path.name)
    )


class NetsPanel(Panel):
    watches = (*SHEETS, NET)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.findings, self.editor, self.details = FindingsTab(session), Editor(session), DetailsTab(session)
        sheets = QWidget()
        grid = QGridLayout(sheets)
        for position, spec in enumerate(SHEETS):
            grid.addWidget(titled(tr(spec.title), Grid(session, spec, compact=True)), *divmod(position, 2))
        self.tabs = named(QTabWidget(documentMode=True), tr("Views of the net"))
        for page, words in (
            (self.findings, tr("Findings")),
            (self.editor, tr("Drawing")),
            (self.details, tr("Details")),
            (sheets, tr("Tables")),
        ):
            self.tabs.addTab(page, words)
        self.chooser = named(QComboBox(minimumContentsLength=22), tr("Net"))
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.chooser.activated.connect(
            lambda: session.edit(tr("Choose a net"), lambda project: project.with_setting(NET, self._name))
        )
        self.tabs.setCornerWidget(self._make_bar())
        self.start_page = self._make_start_page()
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.start_page)
        self._stack.addWidget(page := QWidget())
        QVBoxLayout(page).addWidget(self.tabs)

    def _beginnings(self) -> list[tuple[str, Callable[[], object], str]]:
        return [
            (tr("Make a net from a short form…"), self.open_wizard, "auto-fix"),
            (tr("Draw a new net"), self._draw, "plus"),
            (tr("Import PNML…"), self._import, "import"),
        ]

    def _make_bar(self) -> QWidget:
        bar, more, menu = QWidget(), QPushButton(tr("Nets")), QMenu(self)
        menu.addActions([action(self, *beginning) for beginning in self._beginnings()])
        menu.addSeparator()
        menu.addAction(action(self, tr("Export PNML…"), self._export, "export"))
        menu.addAction(action(self, tr("Rename this net…"), self._rename, "rename-outline"))
        menu.addAction(action(self, tr("Delete this net"), self._delete, "delete-outline"))
        more.setMenu(menu)
        row = QHBoxLayout(bar)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (
            self.chooser,
            more,
            button(tr("Print…"), lambda: self.session.print_requested.emit("net"), "printer"),
        ):
            row.addWidget(widget)
        return bar

    def _make_start_page(self) -> QWidget:
        page, row = QWidget(), QHBoxLayout()
        row.addStretch()
        for beginning in self._beginnings():
            row.addWidget(button(*beginning))
        row.addStretch()
        words = tr(
            "A net can say that the standby pump is idle, that one crew repairs both, and that the spare takes a month."
        )
        layout = QVBoxLayout(page)
        layout.addStretch(2)
        for text in (
            label(tr("Would another crew, spare or standby pay?"), bold=True, scale=1.4),
            label(words, muted=True),
        ):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addWidget(text)
        layout.addSpacing(12)
        layout.addLayout(row)
        layout.addStretch(3)
        return page

    @property
    def _name(self) -> str:
        return self.chooser.currentText()

    def refresh(self) -> None:
        net = current_net(self.session.project)
        self._stack.setCurrentIndex(int(net is not None))
        with QSignalBlocker(self.chooser):
            self.chooser.clear()
            self.chooser.addItems(list(nets(self.session.project)))
            self.chooser.setCurrentText(net.name if net else "")

    def open_wizard(self) -> Wizard:
        wizard = Wizard(self.session, self)
        wizard.made.connect(self._analyse)
        wizard.open()
        return wizard

    def _analyse(self) -> None:
        self.findings.come_forward()
        self.session.runs.start(NET_ANALYSIS)

    def _draw(self) -> None:
        if self.session.edit(tr("New net"), edits.blank_net):
            self.editor.come_forward()
            self.editor.board.setFocus()

    def _import(self) -> None:
        answer, _ = QFileDialog.getOpenFileName(self, tr("Import a net"), "", "PNML (*.xml *.pnml);;All (*)")
        if answer:
            import_pnml(self.session, Path(answer))

    def _export(self) -> None:
        if path := ask_export_path(self, self.session, tr("Net"), ".xml"):
            project, saved = self.session.project, tr("Saved {name}.", name=path.name)
            self.session.jobs.start(
                ("export a net", path),
                lambda _: export_net(project, path),
                lambda said: self.session.notify(" ".join([saved, *said])),
            )

    def _rename(self) -> None:
        name, accepted = QInputDialog.getText(self, tr("Rename the net"), tr("Name"), text=self._name)
        if accepted:
            self.session.edit(tr("Rename a net"), lambda project: edits.set_head(project, self._name, NetRow.net, name))

    def _delete(self) -> None:
        name = self._name
        if self.session.edit(tr("Delete a net"), lambda project: edits.delete_net(project, name)):
            self.session.notify(tr("The net “{name}” was deleted. Undo brings it back.", name=name))

    def reveal(self, place: Place) -> bool:
        if place.table in (NET_ANALYSIS.name, *(spec.name for spec in NET_ANALYSIS.stores)):
            self.findings.come_forward()
            return True
        if place.table == NETS.name and place.row is None:
            self.editor.come_forward()
            return True
        return super().reveal(place)
