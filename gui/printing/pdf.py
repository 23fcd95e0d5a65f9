"""Sending pages to a PDF or a printer, a page at a time."""

import os
import re
import sys
from collections.abc import Generator, Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF
from PySide6.QtGui import QGuiApplication, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.reports.blocks import Report
from domain.text.translation import tr
from domain.workbook.disk import write_whole
from gui.printing.pages import Pages, paginate

_GLYPH_MEANINGS = re.compile(rb"(\n<[0-9A-F]{4}> <[0-9A-F]{4}> \[)([<>0-9A-F ]+\])")

Steps = Generator[float, None, None]  # yields the share that is done; closing it early abandons the work


def start_qt() -> None:
    """Fonts need an application. Windows' offscreen platform has no system fonts, and its own needs no display."""
    if QGuiApplication.instance() is None:
        from PySide6.QtWidgets import QApplication

        platform = os.environ.get("QT_QPA_PLATFORM", "windows") if sys.platform == "win32" else "offscreen"
        QApplication(["millwright", "-platform", platform])


def page_layout(pages: Pages) -> QPageLayout:
    turn = QPageLayout.Orientation.Landscape if pages.width > pages.height else QPageLayout.Orientation.Portrait
    return QPageLayout(QPageSize(QPageSize.PageSizeId[pages.paper]), turn, QMarginsF())


def painting(pages: Pages, device: QPagedPaintDevice, indices: Sequence[int]) -> Steps:
    """Always at full size, so that no text is smaller than it was set."""
    painter = QPainter()
    if not painter.begin(device):
        raise InputError(tr("The printer did not accept the job. Check that it is on, or save a PDF instead."))
    try:
        for done, index in enumerate(indices):
            if done and not device.newPage():
                raise InputError(tr("Printing stopped at page {index}: the printer took no more.", index=index + 1))
            painter.resetTransform()
            painter.scale(device.logicalDpiX() / 72, device.logicalDpiY() / 72)
            pages.paint(painter, index)
            yield (done + 1) / len(indices)
    finally:
        painter.end()


def saving(pages: Pages, path: Path) -> Steps:
    """The file is touched only once the whole PDF is ready, and then replaced in one step."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageLayout(page_layout(pages))
    writer.setResolution(720)
    writer.setTitle(pages.title_block.title)
    yield from painting(pages, writer, range(len(pages)))
    write_whole(path, _with_spaces(bytes(buffer.data().data())))


def _with_spaces(pdf: bytes) -> bytes:
    """Qt tells readers that the space glyph is a tab, which spoils copying and searching. No offset moves."""
    return _GLYPH_MEANINGS.sub(lambda found: found[1] + found[2].replace(b"<0009>", b"<0020>"), pdf)


def write_pdf(report: Report, project: Project, path: Path, progress: Progress | None = None) -> list[str]:
    """Needs no display. Returns warnings."""
    start_qt()
    progress = progress or Progress()
    pages = paginate(report, project, progress.part(0, 0.3))
    for share in saving(pages, Path(path)):
        progress.check()
        progress.report(0.3 + 0.7 * share, tr("Writing {count:,} pages", count=len(pages)))
    return list(pages.warnings)
