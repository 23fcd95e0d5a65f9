"""A chart's ranges and ticks. A position is a value, or its base-10 logarithm on a log axis."""

import math
from dataclasses import dataclass, replace

import numpy as np

from domain.core.values import format_number
from domain.reports.charts import Axis, Chart, Numbers, Series, Style

Span = tuple[float, float]


def positions(axis: Axis, values: Numbers) -> np.ndarray:
    """NaN for a value that the axis cannot show."""
    found = np.array(values, float)
    if axis.log:
        found = np.log10(np.where(found > 0, found, np.nan))
    return np.where(np.abs(found) < 1e300, found, np.nan)


def is_sideways(chart: Chart) -> bool:
    return bool(chart.y.categories) and not chart.x.categories


def bar_pitch(chart: Chart) -> float:
    """The least distance between two bars."""
    sideways = is_sideways(chart)
    axis = chart.y if sideways else chart.x
    places = [positions(axis, s.y if sideways else s.x) for s in chart.series if s.style is Style.BARS]
    gaps = np.diff(np.unique(np.concatenate([[], *places])))
    return 1.0 if axis.categories or not np.isfinite(gaps).any() else float(np.nanmin(gaps))


def full_spans(chart: Chart) -> tuple[Span, Span]:
    pitch, sideways = bar_pitch(chart), is_sideways(chart)

    def reach(series: Series, axis: Axis, is_x: bool) -> np.ndarray:
        first, second = (series.x, series.x2) if is_x else (series.y, series.y2)
        found = positions(axis, first)
        if series.style is Style.CELLS:
            return np.concatenate((found - 0.5, found + 0.5))
        if series.style is Style.BARS and is_x != sideways:
            return np.concatenate((found - pitch / 2, found + pitch / 2))
        if second is None and series.style in (Style.BARS, Style.BAND) and is_x == sideways:
            second = [0.0]
        return found if second is None else np.concatenate((found, positions(axis, second)))

    def span(axis: Axis, is_x: bool) -> Span:
        guides = [value for guide in chart.guides if (value := guide.x if is_x else guide.y) is not None]
        found = np.concatenate([positions(axis, guides), *(reach(each, axis, is_x) for each in chart.series)])
        labelled = any(len(each.labels) and each.style is not Style.CELLS for each in chart.series)
        return _padded(axis, found[~np.isnan(found)], 0.1 if labelled else 0.04)

    return span(chart.x, True), span(chart.y, False)


def _padded(axis: Axis, found: np.ndarray, margin: float) -> Span:
    if axis.categories:
        low, high = -0.5, len(axis.categories) - 0.5
    else:
        low, high = (float(found.min()), float(found.max())) if len(found) else (0.0, 1.0)
        room = margin * (high - low) if high - low > 1e-12 * abs(high) else 0.5 if axis.log else abs(high) / 10 or 1.0
        low, high = (low if low == 0 and not axis.log else low - room), high + room
    fixed = positions(axis, [np.nan if end is None else end for end in (axis.minimum, axis.maximum)])
    low, high = (float(np.where(np.isnan(fixed[end]), (low, high)[end], fixed[end])) for end in (0, 1))
    return (low, high) if high > low else (low, low + (abs(low) / 10 or 1.0))


@dataclass(frozen=True)
class Scale:
    """Maps an axis' values to points on the canvas, from `start` to `end`."""

    axis: Axis
    span: Span
    start: float
    end: float

    @property
    def stretch(self) -> float:
        """Points per position; negative where they run against each other."""
        return (self.end - self.start) / (self.span[1] - self.span[0]) * (-1 if self.axis.reverse else 1)

    def at(self, position: Numbers) -> np.ndarray:
        origin = self.end if self.axis.reverse else self.start
        with np.errstate(over="ignore"):
            return np.clip(origin + (np.asarray(position, float) - self.span[0]) * self.stretch, -3e4, 3e4)

    def of(self, values: Numbers) -> np.ndarray:
        return self.at(positions(self.axis, values))


def ticks(axis: Axis, span: Span, most: float) -> list[tuple[float, str]]:
    """About `most` positions in the span or fewer, with their labels."""
    low, high = span
    most = max(most, 2)
    if axis.hidden:
        return []
    if axis.categories:
        shown = range(max(0, math.ceil(low)), min(len(axis.categories) - 1, math.floor(high)) + 1)
        return [(index, axis.categories[index]) for index in shown[:: max(1, math.ceil(len(shown) / most))]]
    if axis.ticks:
        kept: list[tuple[float, str]] = []
        for position, (_, text) in zip(positions(axis, [tick[0] for tick in axis.ticks]), axis.ticks, strict=True):
            if low <= position <= high and (not kept or abs(position - kept[-1][0]) > (high - low) / most / 2.5):
                kept.append((float(position), text))
        return kept
    if axis.per != 1:
        factor, shift = (1.0, math.log10(axis.per)) if axis.log else (axis.per, 0.0)
        in_unit = ticks(replace(axis, per=1.0), ((low - shift) / factor, (high - shift) / factor), most)
        return [(position * factor + shift, text) for position, text in in_unit]
    if not axis.log:
        return [(value, tick_text(axis, value)) for value in _round_numbers(low, high, most)]
    low, high = max(low, -300), min(high, 300)
    if high - low < 0.8:
        values = _round_numbers(10**low, 10**high, most)
    else:
        every = math.ceil((high - low) / most)
        firsts = (1, 2, 5) if 3 * (high - low) <= most else (1,)
        powers = [power for power in range(math.floor(low), math.ceil(high) + 1) if power % every == 0]
        values = [first * 10.0**power for power in powers for first in firsts]
    return [(math.log10(v), tick_text(axis, v)) for v in values if v > 0 and low <= math.log10(v) <= high]


def _round_numbers(low: float, high: float, most: float) -> list[float]:
    rough = (high - low) / most
    if not 1e-300 < rough < math.inf:
        return []
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * factor for factor in (1, 2, 5, 10, 20) if unit * factor >= rough)
    return [index * step for index in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def tick_text(axis: Axis, value: float, digits: int = 9) -> str:
    if axis.categories and 0 <= round(value) < len(axis.categories):
        return axis.categories[round(value)]
    return f"{format_number(100 * value, digits)} %" if axis.percent else format_number(value / axis.per, digits)
