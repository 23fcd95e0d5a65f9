"""Which mark the pointer is on, and what to say of it."""

import numpy as np
from PySide6.QtCore import QPointF

from domain.reports.charts import Chart, Series, Style
from gui.charts.drawing import Drawing
from gui.charts.scales import tick_text

_REACH = 7.0


def mark_at(drawing: Drawing, point: QPointF, keyed: bool = False) -> tuple[Series, int] | None:
    """The nearest mark in reach; with `keyed`, of those that report a click."""
    if not drawing.area.adjusted(-3, -3, 3, 3).contains(point):
        return None
    best, found = _REACH, None
    for marks in drawing.marks:
        style = marks.series.style
        if style in (Style.BAND, Style.ARROWS) or not len(marks.x) or (keyed and not len(marks.series.keys)):
            continue
        across = np.maximum(np.abs(point.x() - (marks.x + marks.x2) / 2) - np.abs(marks.x - marks.x2) / 2, 0)
        down = np.maximum(np.abs(point.y() - (marks.y + marks.y2) / 2) - np.abs(marks.y - marks.y2) / 2, 0)
        # A point wins over the line or the cell that it lies on.
        distances = np.nan_to_num(np.hypot(across, down), nan=np.inf) + 3 * (style is not Style.POINTS)
        if distances.min() < best:
            best, found = float(distances.min()), (marks.series, int(distances.argmin()))
    return found


def describe(chart: Chart, series: Series, index: int) -> str:
    if index < len(series.tips):
        return series.tips[index]
    lines = [series.name, series.labels[index] if index < len(series.labels) else ""]
    for axis, values in ((chart.x, series.x), (chart.y, series.y)):
        if not axis.hidden and not axis.ticks:
            lines.append(f"{axis.label}: {tick_text(axis, float(values[index]), 4)}".removeprefix(": "))
    return "\n".join(line for line in lines if line)
