"""The main window: the steps, the panels and the messages round one session."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QMainWindow, QMessageBox, QStackedWidget, QVBoxLayout, QWidget

from domain.core.analysis import Analysis
from domain.core.errors import Place
from domain.core.project import Project
from domain.core.settings import PLANT
from domain.core.user_folder import user_folder
from domain.examples import with_plan
from domain.text.translation import tr
from domain.version import VERSION
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.theme import apply_theme
from gui.core.widgets import Notice, button, commit_typing
from gui.files.controller import FileController
from gui.window.command_search import CommandSearch
from gui.window.guide import Guide
from gui.window.menus import MenuBar
from gui.window.panels import PROBLEMS, STEPS, PanelSpec, Step
from gui.window.problems import ProblemFinder
from gui.window.sidebar import Sidebar
from gui.window.start import StartView
from gui.window.status import StatusBar
from gui.window.workspace import Workspace

_ROOMY = QSize(1500, 900)
_FRAME = QSize(24, 48)  # the system's title bar and borders, whose size is not known until the window is shown


class MainWindow(QMainWindow):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.preferences = QSettings(str(user_folder() / "window.ini"), QSettings.Format.IniFormat, self)
        self._follow_theme()
        self.files = FileController(session, self)
        self.workspace, self.sidebar, self.notice = Workspace(session, self.preferences), Sidebar(), Notice()
        self.start_view = StartView(self)
        self.finder = ProblemFinder(session)
        self.status = StatusBar(session, self.finder, self.toggle_problems, self.show_step)
        self.menus = MenuBar(self)
        self.guide: Guide | None = None
        self._lay_out()
        self._connect()
        self._write_title()

    def _lay_out(self) -> None:
        self.sidebar.add_tools(self.menus.actions[name] for name in ("Import", "Open", "Save", "Print", "Undo", "Redo"))
        self.notice.row.addWidget(button(tr("Dismiss"), lambda: self.notice.show_problem(None)))
        self._project_view, self._pages, centre = QWidget(), QStackedWidget(), QWidget()
        across, down = QHBoxLayout(self._project_view), QVBoxLayout(centre)
        for layout in (across, down):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(0)
        across.addWidget(self.sidebar)
        across.addWidget(self.workspace, 1)
        self._pages.addWidget(self.start_view)
        self._pages.addWidget(self._project_view)
        # Below the panels, a message does not move the cell under the pointer.
        down.addWidget(self._pages, 1)
        down.addWidget(self.notice)
        self.setCentralWidget(centre)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        geometry = self.preferences.value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize((self.screen().availableSize() - _FRAME).boundedTo(_ROOMY))

    def _connect(self) -> None:
        session = self.session
        session.replaced.connect(self._show_opened)
        session.changed.connect(self._follow_edit)
        session.told.connect(self.notice.show_problem)
        session.reveal.connect(self.reveal)
        session.print_requested.connect(self.preview)
        session.status_changed.connect(self._write_title)
        self.files.import_requested.connect(self.start_import)
        self.notice.place_clicked.connect(self.reveal)
        self.sidebar.step_chosen.connect(self.show_step)
        self.workspace.step_changed.connect(self.sidebar.mark)
        self.workspace.step_changed.connect(self.status.follow_step)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_theme)

    def show_step(self, step: Step) -> None:
        self._pages.setCurrentWidget(self._project_view)
        self.workspace.show_step(step)

    def _leave_start(self) -> None:
        self.show_step(self.workspace.step or STEPS[0])

    def show_panel(self, spec: PanelSpec) -> Panel:
        self._leave_start()
        return self.workspace.show_panel(spec)

    def add_panel(self, spec: PanelSpec) -> None:
        self._leave_start()
        self.workspace.add_panel(spec)

    def toggle_problems(self) -> None:
        if self.workspace.is_open(PROBLEMS):
            self.workspace.docks[PROBLEMS].hide()
        else:
            self.add_panel(PROBLEMS)

    def reveal(self, place: Place) -> None:
        self._leave_start()
        if not self.workspace.reveal(place):
            self.session.notify(
                tr("{label} has no panel. Save the project, and edit it in the workbook.", label=place.label)
            )

    def run_analysis(self, analysis: Analysis) -> None:
        self.reveal(Place(analysis.title, analysis.name))
        self.session.runs.start(analysis)

    def open_demo(self) -> None:
        """It shows at once, and its results follow a moment later, unless it has been edited by then."""
        if not self.files.open_example("demo"):
            return
        session, opened = self.session, self.session.project

        def show_results(planned: Project) -> None:
            if session.project is opened and session.edit(tr("Plan the demo"), lambda _: planned):
                session.document.mark_saved(planned)
                session.status_changed.emit()

        session.jobs.start(self, partial(with_plan, opened), show_results, title=tr("Planning the demo"))

    def start_import(self, path: Path | None = None) -> None:
        from gui.importing.wizard import start_import

        start_import(self.session, self, path)

    def paste_import(self) -> None:
        from gui.importing.wizard import paste_import

        paste_import(self.session, self)

    def print_step(self) -> None:
        self.preview((self.workspace.step or STEPS[0]).report)

    def preview(self, report_name: str) -> None:
        from gui.printing.preview import preview_report

        preview_report(self.session, report_name, self)

    def open_guide(self, page: str | None = None) -> None:
        self.guide = self.guide or Guide(self)
        self.guide.open_at(page or (self.workspace.current_panel().guide_page if self.workspace.step else "guide"))

    def search_commands(self) -> None:
        CommandSearch(self.menus.menus, self).open()

    def show_about(self) -> None:
        about = tr(
            "Millwright {version}\n\nFree software under the MIT licence. It works offline, and sends nothing.",
            version=VERSION,
        )
        QMessageBox.about(self, tr("About Millwright"), about)

    def set_theme(self, theme: str) -> None:
        self.preferences.setValue("theme", theme)
        apply_theme(theme)

    def _follow_theme(self) -> None:
        apply_theme(str(self.preferences.value("theme", "system")))

    def _show_opened(self) -> None:
        self.show_step(STEPS[0])

    def _follow_edit(self) -> None:
        self.notice.show_problem(None)
        self._leave_start()

    def _write_title(self) -> None:
        path, plant = self.session.path, self.session.project.setting(PLANT)
        self.setWindowTitle(tr("{name}[*] – Millwright", name=path.name if path else plant or tr("New project")))
        self.setWindowModified(self.session.document.modified)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if len(paths) > 1:
            self.session.notify(tr("Drop one file at a time."))
        elif paths:
            # Later, or the file manager would hang for as long as the wizard is open.
            QTimer.singleShot(0, self, lambda: self.start_import(paths[0]))
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        commit_typing()
        if not self.files.confirm_close():
            event.ignore()
            return
        self.workspace.remember_layout()
        self.preferences.setValue("geometry", self.saveGeometry())
        self.preferences.sync()
        self.session.jobs.shut_down()
