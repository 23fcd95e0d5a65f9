"""The print preview."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, QSize, Qt, QTimer
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from algorithms.progress import Progress, Update
from domain.catalog import REPORTS
from domain.core.errors import InputError, Problem
from domain.core.project import Project
from domain.core.settings import LANGUAGE
from domain.reports.blocks import Report, ReportOptions, ReportSpec
from domain.text.translation import tr
from domain.workflow import build_report
from gui.charts.lettering import family
from gui.core.file_dialogs import ask_export_path
from gui.core.run_bar import progress_bar, show_fraction
from gui.core.session import Session
from gui.core.widgets import Notice, action, button, label, named
from gui.printing.choices import PAGE_SETTINGS, Choices
from gui.printing.output import Output, printer_for, printing
from gui.printing.page_view import PageView
from gui.printing.pages import Pages, paginate
from gui.printing.pdf import Steps, saving
from gui.window.guide import offer_guide


@dataclass(frozen=True)
class _Built:
    project: Project
    options: ReportOptions
    report: Report
    pages: Pages


def _build(
    spec: ReportSpec, project: Project, options: ReportOptions, last: _Built | None, progress: Progress
) -> _Built:
    """A change of paper or of a name in the title block only lays the last report out again, unless it is a form."""
    if last and not last.report.is_form and last.options == options and _contents(last.project) == _contents(project):
        report = last.report
    else:
        report = build_report(project, spec, options, progress.part(0, 0.6))
    return _Built(project, options, report, paginate(report, project, progress.part(0.6, 1)))


def _contents(project: Project) -> Project:
    ignored = {setting.key for setting in PAGE_SETTINGS}
    return replace(project, settings={key: value for key, value in project.settings.items() if key not in ignored})


class PreviewDialog(QDialog):
    def __init__(self, session: Session, spec: ReportSpec, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Print preview: {title}", title=tr(spec.title)))
        offer_guide(self, "printing#the-preview")
        self._session, self._spec = session, spec
        self._built: _Built | None = None
        self.view, self.notice, self._output = PageView(), Notice(), Output(self)
        self.choices = Choices(session, (LANGUAGE, *spec.settings) if spec.translated else spec.settings)
        self.contents = named(QListWidget(), tr("Contents"))
        self.page_number = named(QSpinBox(minimum=1, prefix=tr("Page ")), tr("Page"))
        self.status, self._bar = label(wrap=False), progress_bar()
        self.cancel_button = button(tr("Cancel"), self._cancel, "stop")
        self.save_button = button(tr("Save as PDF…"), self._ask_path, "file-pdf-box")
        self.print_button = button(tr("Print…"), self._ask_printer, "printer")
        self._soon = QTimer(self, singleShot=True, interval=250)  # several ticks in a row make one rebuild
        self._lay_out()
        self._connect()
        family()
        self.rebuild()

    def _lay_out(self) -> None:
        side = named(QTabWidget(), tr("Options and contents"))
        side.addTab(self.choices, tr("What to print"))
        side.addTab(self.contents, tr("Contents"))
        side.setFixedWidth(max(self.fontMetrics().averageCharWidth() * 52, side.minimumSizeHint().width()))
        middle, bottom = QHBoxLayout(), QHBoxLayout()
        middle.addWidget(side)
        middle.addWidget(self.view, 1)
        bottom.addWidget(self.page_number)
        for text, factor, symbol, keys in (
            (tr("Zoom out"), 0.8, "magnify-minus-outline", "Ctrl+-"),
            (tr("Fit the width"), None, "arrow-expand-horizontal", "Ctrl+0"),
            (tr("Zoom in"), 1.25, "magnify-plus-outline", "Ctrl++; Ctrl+="),
        ):
            tool = named(QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon), text)
            tool.setDefaultAction(action(self, text, partial(self.view.zoom_by, factor), symbol, keys))
            bottom.addWidget(tool)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        bottom.addWidget(self.status, 1)
        for widget in (
            self._bar,
            self.cancel_button,
            self.save_button,
            self.print_button,
            button(tr("Close"), self.reject),
        ):
            bottom.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.addWidget(self.notice)
        layout.addLayout(middle, 1)
        layout.addLayout(bottom)
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(False)  # Enter in a field must not print
        self.resize((self.screen().availableSize() * 0.94).boundedTo(QSize(1280, 960)))
        self.view.setFocus()

    def _connect(self) -> None:
        self._soon.timeout.connect(self.rebuild)
        self.choices.changed.connect(self._rebuild_soon)
        self._session.changed.connect(self.rebuild)
        self._session.told.connect(self.notice.show_problem)
        self.notice.place_clicked.connect(self._go_to_place)
        self.view.moved.connect(self._show_page_number)
        self.page_number.setKeyboardTracking(False)
        self.page_number.valueChanged.connect(lambda number: self.view.go_to(number - 1))
        self.contents.currentItemChanged.connect(self._go_to_heading)
        self._output.progressed.connect(lambda share: show_fraction(self._bar, share))
        self._output.failed.connect(lambda error: self.notice.show_problem(error.problem))
        self._output.ended.connect(lambda: self._show_busy(""))

    def _rebuild_soon(self) -> None:
        with suppress(InputError):  # `rebuild` shows it
            if self.save_button.isEnabled() and self._built and self.choices.options() == self._built.options:
                return
        self._session.jobs.drop(self)
        self._show_busy(tr("Preparing the report…"))
        self._soon.start()

    def rebuild(self) -> None:
        self._soon.stop()
        self._session.jobs.drop(self)
        try:
            spec, project, options, last = self._spec, self._session.project, self.choices.options(), self._built
        except InputError as error:
            self._show_nothing(error)
            return
        self._show_busy(tr("Preparing the report…"))
        self._session.jobs.start(
            self,
            lambda progress: _build(spec, project, options, last, progress),
            self._show_built,
            owner=self,
            on_error=self._show_nothing,
            on_progress=self._show_update,
        )

    def _show_built(self, built: _Built) -> None:
        self._built = built
        self.view.show_pages(built.pages)
        with QSignalBlocker(self.contents):
            self.contents.clear()
            for index, page in enumerate(built.pages.pages):
                for level, text, top in page.headings:
                    item = QListWidgetItem(f"{'    ' * (level - 1)}{text}", self.contents)
                    item.setData(Qt.ItemDataRole.UserRole, index + top / built.pages.height)
        self.notice.show_problem(next((Problem(text, is_error=False) for text in built.pages.warnings), None))
        self._show_busy("")

    def _show_nothing(self, error: Exception) -> None:
        self.view.show_pages(None)
        self.contents.clear()
        self._show_busy("")
        if not isinstance(error, InputError):
            raise error
        self.notice.show_problem(error.problem)

    def _show_update(self, update: Update) -> None:
        self.status.setText(update.message)
        show_fraction(self._bar, update.fraction)

    def _show_busy(self, doing: str) -> None:
        self.status.setText(doing)
        show_fraction(self._bar, None)
        self._bar.setVisible(bool(doing))
        self.cancel_button.setVisible(bool(doing))
        self.choices.setEnabled(not self._output.busy)
        for each in (self.save_button, self.print_button):
            each.setEnabled(not doing and self.view.pages is not None)

    def _show_page_number(self) -> None:
        with QSignalBlocker(self.page_number):
            count = len(self.view.pages or ())
            self.page_number.setEnabled(count > 0)
            self.page_number.setMaximum(max(count, 1))
            self.page_number.setSuffix(tr(" of {count:,}", count=count) if count else "")
            self.page_number.setValue(self.view.page + 1)

    def _go_to_heading(self, item: QListWidgetItem | None) -> None:
        if item:
            self.view.go_to(item.data(Qt.ItemDataRole.UserRole))

    def _go_to_place(self, place: object) -> None:
        self.reject()
        self._session.reveal.emit(place)

    def _cancel(self) -> None:
        if self._output.busy:
            self._output.stop()
        else:
            self._soon.stop()
            self._session.jobs.drop(self)
            self._show_nothing(InputError(tr("The report was cancelled. Change what to print to start again.")))

    def _ask_path(self) -> None:
        saved_at, report = self._session.path, self._spec.name
        if path := ask_export_path(self, self._session, f"{saved_at.stem}-{report}" if saved_at else report, ".pdf"):
            self.save_pdf(path)

    def save_pdf(self, path: Path) -> None:
        if self.view.pages:
            self._send(saving(self.view.pages, path), tr("Writing the PDF…"), tr("Saved {path}", path=path))

    def _ask_printer(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog

        if pages := self.view.pages:
            printer = printer_for(pages)
            dialog = QPrintDialog(printer, self)
            dialog.setMinMax(1, len(pages))
            if dialog.exec():
                self._send(printing(pages, printer), tr("Printing…"), tr("Sent to the printer."))

    def _send(self, steps: Steps, doing: str, done: str) -> None:
        self._output.start(steps, lambda: self.notice.show_problem(Problem(done, is_error=False)))
        self.notice.show_problem(None)
        self._show_busy(doing)

    def done(self, result: int) -> None:
        super().done(result)  # first, since the field that loses the focus may ask for a rebuild
        self._soon.stop()
        self._output.stop()
        self._session.jobs.drop(self)


def preview_report(session: Session, report_name: str, parent: QWidget | None = None) -> PreviewDialog:
    """Open the preview over `parent`, and return at once."""
    dialog = PreviewDialog(session, REPORTS[report_name], parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
    return dialog
