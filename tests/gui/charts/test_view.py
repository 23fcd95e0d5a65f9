from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtWidgets import QApplication

from domain.core.errors import InputError
from domain.reports.charts import Axis, Chart, Guide, Series, Style
from gui.charts.drawing import Drawing
from gui.charts.export import chart_image
from gui.charts.lettering import elide, text_width, wrap
from gui.charts.pointing import describe, mark_at
from gui.charts.scales import full_spans, ticks
from gui.charts.view import ChartView
from gui.core.theme import DARK, LIGHT, apply_theme

FIXED = Axis("Age (h)", minimum=0, maximum=4)
POINTS = Chart("<b>Front</b>", FIXED, FIXED, [Series(Style.POINTS, [1, 2, 3], [3, 1, 2], "Plans", keys="abc")])


def series_of(style, values=(1, 2, 3)):
    return Series(style, values, values[::-1], x2=values[::-1], y2=np.array(values) / 3, labels=["a", "b", "c"])


@pytest.fixture
def view(show):
    view = show(ChartView(), 600, 400)
    view.set_chart(POINTS)
    return view


def test_every_style_leaves_a_mark_of_its_own(qapp):
    charts = [Chart("", FIXED, FIXED, series) for series in ([], *([series_of(style)] for style in Style))]
    assert len({bytes(image.constBits()) for image in list(map(chart_image, charts))}) == len(Style) + 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("values", [(), (5,), (0, 0, 0), (np.nan, np.inf, -1), (1e-200, 1, 1e200), (1, 1 + 1e-15, 1)])
@pytest.mark.parametrize("axis", [Axis(), Axis(log=True), Axis(categories=["a", "b"], reverse=True)])
def test_awkward_values_still_give_axes(view, values, axis):
    chart = Chart("", axis, axis, [series_of(style, values) for style in Style], [Guide("At", x=0)], square=True)
    assert all(np.isfinite([low, high]).all() and low < high for low, high in full_spans(chart))
    view.set_chart(chart)
    view.grab()


@pytest.mark.parametrize("style", [Style.LINE, Style.DASHED, Style.POINTS, Style.BARS])
def test_series_differ_in_more_than_colour(qapp, monkeypatch, style):
    monkeypatch.setattr("gui.charts.looks.Inks.of", lambda self, look: "#000000")
    images = []
    for shown in range(5):
        series = [Series(style, [1, 3], [1, 3] if n == shown else [np.nan] * 2, y2=[0, 0]) for n in range(5)]
        images.append(chart_image(Chart("", FIXED, FIXED, series)))
    assert len({bytes(image.constBits()) for image in images}) == 5


def test_ticks_are_round_and_in_the_axis_own_terms():
    assert [text for _, text in ticks(Axis(percent=True), (0, 0.31), 4)] == ["0 %", "10 %", "20 %", "30 %"]
    assert [text for _, text in ticks(Axis(log=True), (1, 4), 5)] == ["10", "100", "1,000", "10,000"]


def test_ticks_are_round_in_the_unit_that_is_shown():
    assert ticks(Axis(per=24), (0, 500), 3) == [(0, "0"), (240, "10"), (480, "20")]
    places, texts = zip(*ticks(Axis(log=True, per=24), (1, 3.5), 3), strict=True)
    assert (10 ** np.array(places), texts) == (pytest.approx([24, 240, 2400]), ("1", "10", "100"))


def test_a_percent_sign_stays_with_its_number(qapp):
    assert wrap("bounds at 95 % hold", text_width("bounds at 95 ", 9), 9) == ["bounds at", "95 % hold"]


def test_a_click_reports_the_mark_and_a_miss_nothing(qtbot, view):
    picked = []
    view.picked.connect(picked.append)
    for point in (view.point_of(2, 1) + QPoint(3, 2), view.point_of(0.5, 0.5)):
        qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=point)
    assert picked == ["b"]


def test_a_tooltip_names_the_values(qapp):
    drawing = Drawing(POINTS, 400, 300)
    found = mark_at(drawing, QPointF(drawing.across.of([3])[0], drawing.up.of([2])[0]))
    assert describe(POINTS, *found) == "Plans\nAge (h): 3\nAge (h): 2"


def test_wheel_drag_and_keys_zoom_and_pan(qtbot, view):
    def width():
        return view.point_of(3, 0).x() - view.point_of(1, 0).x()

    whole, middle = width(), view.point_of(2, 2)
    still = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    wheel = QWheelEvent(middle, view.viewport().mapToGlobal(middle), QPoint(), QPoint(0, 240), *still)
    QApplication.sendEvent(view.viewport(), wheel)
    assert width() > 1.3 * whole
    qtbot.mousePress(view.viewport(), Qt.MouseButton.LeftButton, pos=middle)
    for step in (20, 40, 60):
        qtbot.wait(15)
        qtbot.mouseMove(view.viewport(), middle + QPoint(step, 0))
    qtbot.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton, pos=middle + QPoint(60, 0))
    dragged = view.point_of(2, 2).x()
    assert dragged - middle.x() == pytest.approx(60, abs=15)
    qtbot.keyClick(view, Qt.Key.Key_Right)
    assert view.point_of(2, 2).x() < dragged - 20
    qtbot.keyClick(view, Qt.Key.Key_Home)
    assert (width(), view.point_of(2, 2)) == (whole, middle)


def test_it_follows_the_theme(view):
    for theme, look in (("dark", DARK), ("light", LIGHT)):
        apply_theme(theme)
        assert view.grab().toImage().pixelColor(300, 3).name() == look.base


def test_exports(view, tmp_path):
    view.export(tmp_path / "front.svg")
    view.export(tmp_path / "front.PNG")
    assert "<b>Front</b>" in [
        each.text.strip() for each in ElementTree.parse(tmp_path / "front.svg").iterfind(".//{*}text")
    ]
    assert QImage(str(tmp_path / "front.PNG")).width() > 1500
    with pytest.raises(InputError, match="does not exist"):
        view.export(tmp_path / "gone" / "front.png")


@pytest.mark.parametrize(
    "text", ["a few short words " * 9, "x" * 200, "泵故障" * 30, "a\r\n\r\nb\tc\0d", "L/H-side " * 20]
)
def test_wrapping_fits_and_loses_nothing(qapp, text):
    lines = wrap(text, 60, 8)
    assert max(text_width(line, 8) for line in lines) <= 60
    assert "".join(lines).replace(" ", "") == "".join(text.replace("\0", "").split())
    assert text_width(elide(text, 60, 8), 8) <= 60
