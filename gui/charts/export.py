"""A chart as a picture for a slide or a document: on white, whatever the window's theme."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPaintDevice, QPainter

from domain.core.errors import InputError
from domain.reports.charts import Chart
from domain.text.translation import tr
from domain.workbook.disk import write_whole
from gui.charts.canvas import Canvas
from gui.charts.drawing import Drawing
from gui.charts.looks import ON_PAPER
from gui.charts.scales import Span

_WIDTH, _HEIGHT, _MARGIN = 520, 320, 10
_PIXELS_PER_POINT = 4


def _paint(chart: Chart, spans: tuple[Span, Span] | None, device: QPaintDevice, zoom: float) -> None:
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(zoom, zoom)
        painter.fillRect(QRectF(0, 0, _WIDTH, _HEIGHT), QColor(ON_PAPER.paper))
        painter.translate(_MARGIN, _MARGIN)
        Drawing(chart, _WIDTH - 2 * _MARGIN, _HEIGHT - 2 * _MARGIN, spans).paint(Canvas(painter), ON_PAPER)


def chart_image(chart: Chart, spans: tuple[Span, Span] | None = None) -> QImage:
    image = QImage(QSize(_WIDTH, _HEIGHT) * _PIXELS_PER_POINT, QImage.Format.Format_RGB32)
    _paint(chart, spans, image, _PIXELS_PER_POINT)
    return image


def export_chart(chart: Chart, path: Path, spans: tuple[Span, Span] | None = None) -> None:
    """PNG or SVG, by the suffix."""
    buffer, suffix = QBuffer(), path.suffix.lower()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if suffix == ".svg":
        from PySide6.QtSvg import QSvgGenerator

        svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the older default cannot clip
        svg.setOutputDevice(buffer)
        svg.setViewBox(QRectF(0, 0, _WIDTH, _HEIGHT))
        svg.setTitle(chart.title)
        _paint(chart, spans, svg, 1)
    elif suffix == ".png":
        chart_image(chart, spans).save(buffer, "PNG")  # type: ignore[call-overload]
    else:
        raise InputError(tr("{name} was not saved: a chart's file name ends in .png or .svg", name=path.name))
    write_whole(path, bytes(buffer.data().data()))
