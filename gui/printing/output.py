"""Painting a PDF or a print job between the window's events, so that the window answers and Cancel works."""

import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from domain.core.errors import InputError
from domain.text.translation import tr
from gui.printing.pages import Pages
from gui.printing.pdf import Steps, page_layout, painting

if TYPE_CHECKING:
    from PySide6.QtPrintSupport import QPrinter

_SLICE_S = 0.03


class Output(QObject):
    """A printer is a Qt object, which a worker may not own, so this paints on the window's thread."""

    progressed = Signal(float)
    failed = Signal(object)  # an InputError
    ended = Signal()  # in whatever way

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._work: tuple[Steps, Callable[[], object]] | None = None
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._step)

    @property
    def busy(self) -> bool:
        return self._work is not None

    def start(self, steps: Steps, on_done: Callable[[], object]) -> None:
        self._work = steps, on_done
        self._timer.start()

    def stop(self) -> None:
        if self._work:
            steps, self._work = self._work[0], None
            self._timer.stop()
            steps.close()
            self.ended.emit()

    def _step(self) -> None:
        assert self._work
        (steps, on_done), until = self._work, time.monotonic() + _SLICE_S
        try:
            for share in steps:
                if time.monotonic() > until:
                    self.progressed.emit(share)
                    return
        except Exception as error:
            self.stop()
            if not isinstance(error, InputError):
                raise
            self.failed.emit(error)
        else:
            self.stop()
            on_done()


def printer_for(pages: Pages) -> "QPrinter":
    from PySide6.QtPrintSupport import QPrinter

    printer, layout = QPrinter(QPrinter.PrinterMode.HighResolution), page_layout(pages)
    printer.setFullPage(True)
    printer.setDocName(pages.title_block.title)
    printer.setPageSize(layout.pageSize())
    printer.setPageOrientation(layout.orientation())
    return printer


def printing(pages: Pages, printer: "QPrinter") -> Steps:
    """The pages and copies that were asked for in the system's print dialog."""
    paper = printer.pageLayout().fullRectPoints()
    if paper.width() < pages.width - 20 or paper.height() < pages.height - 20:
        raise InputError(
            tr(
                "The pages are laid out for {paper}, and would be cut off on the printer's paper. Choose the same "
                "paper and orientation in both places.",
                paper=pages.paper,
            )
        )
    ranges = printer.pageRanges()
    indices = [index for index in range(len(pages)) if ranges.isEmpty() or ranges.contains(index + 1)]
    if not indices:
        raise InputError(tr("The report has pages 1 to {count:,}, and none of them was chosen.", count=len(pages)))
    if printer.pageOrder() == printer.PageOrder.LastPageFirst:
        indices.reverse()
    copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
    for share in (steps := painting(pages, printer, indices * copies)):
        try:
            yield share
        except GeneratorExit:
            printer.abort()
            steps.close()
            raise
