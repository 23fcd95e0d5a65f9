"""Trees in and out of the window: Open-PSA files and pictures."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPaintDevice, QPainter
from PySide6.QtWidgets import QFileDialog, QWidget

from domain.core.analysis import Result
from domain.core.errors import InputError, Place
from domain.core.project import Project
from domain.system.diagram.annotations import Annotation
from domain.system.diagram.layout import Drawing
from domain.system.model import Tree
from domain.system.psa.exporter import export_tree
from domain.system.psa.importer import import_tree
from domain.text.translation import tr
from domain.workbook.disk import write_whole
from gui.charts.canvas import Canvas
from gui.core.session import Session
from gui.fault_tree.canvas.painting import ON_PAPER, paint_drawing

_MARGIN = 12
_MOST_PIXELS, _LONGEST_SIDE = 60_000_000, 32_000
_LEAST_ZOOM = 0.6


def import_open_psa(session: Session, parent: QWidget, path: Path | None = None) -> None:
    if path is None:
        answer, _ = QFileDialog.getOpenFileName(
            parent, tr("Import a fault tree"), "", tr("Open-PSA (*.xml *.opsa);;All (*)")
        )
        if not answer:
            return
        path = Path(answer)
    before = session.project

    def take(outcome: tuple[Project, Result]) -> None:
        project, result = outcome
        if session.project is not before:  # edited meanwhile
            import_open_psa(session, parent, path)
        elif session.edit(tr("Import {name}", name=path.name), lambda _: project):
            session.reveal.emit(Place(tr("System model"), "tree"))
            session.notify(" ".join([*result.findings[:3], *result.warnings]))

    session.jobs.start(
        "import a tree", lambda _: import_tree(before, path), take, title=tr("Importing {name}", name=path.name)
    )


def export_open_psa(session: Session, path: Path) -> None:
    project = session.project
    session.jobs.start(
        ("export a tree", path),
        lambda _: export_tree(project, path),
        lambda warnings: session.notify(" ".join([tr("Saved {name}.", name=path.name), *warnings])),
        title=tr("Exporting {name}", name=path.name),
    )


def export_picture(drawing: Drawing, tree: Tree, notes: Mapping[str, Annotation], path: Path) -> None:
    """SVG or PNG, by the suffix; on white, whatever the window's theme."""
    area = QRectF(*drawing.bounds).adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN)
    width, height, buffer = area.width(), area.height(), QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)

    def paint(device: QPaintDevice, zoom: float) -> None:
        with QPainter(device) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(zoom, zoom)
            painter.translate(-area.topLeft())
            painter.fillRect(area.adjusted(0, 0, 1, 1), QColor(ON_PAPER.base))
            paint_drawing(Canvas(painter), drawing, tree, notes, ON_PAPER)

    if path.suffix.lower() == ".svg":
        from PySide6.QtSvg import QSvgGenerator

        svg = QSvgGenerator()
        svg.setOutputDevice(buffer)
        svg.setViewBox(QRectF(0, 0, width, height))
        paint(svg, 1)
    else:
        zoom = min(2, (_MOST_PIXELS / width / height) ** 0.5, _LONGEST_SIDE / max(width, height))
        if zoom < _LEAST_ZOOM:
            raise InputError(
                tr("The diagram is too large for a readable PNG. Export it as SVG, or collapse some gates.")
            )
        image = QImage(QSize(int(width * zoom), int(height * zoom)), QImage.Format.Format_RGB32)
        paint(image, zoom)
        image.save(buffer, "PNG")  # type: ignore[call-overload]
    write_whole(path, bytes(buffer.data().data()))
