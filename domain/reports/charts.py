"""A chart as data, drawn alike in the window and in print."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from domain.core.settings import HOURS_IN, Formats
from domain.text.translation import tr

Numbers = Sequence[float] | np.ndarray


class Style(Enum):
    LINE = auto()
    DASHED = auto()
    STEP = auto()  # holds each y until the next x
    POINTS = auto()
    BARS = auto()  # from y2, or from zero, up to y; sideways, from x2 to x, where only the y axis has categories
    BAND = auto()  # shaded between y2 and y
    ARROWS = auto()  # from (x, y) to (x2, y2)
    CELLS = auto()  # unit squares centred on (x, y), shaded by y2
    TEXT = auto()  # the labels alone


@dataclass(frozen=True)
class Axis:
    label: str = ""  # with its unit
    log: bool = False
    percent: bool = False  # the values are fractions
    categories: Sequence[str] = ()  # names for 0, 1, 2 ...
    minimum: float | None = None
    maximum: float | None = None
    reverse: bool = False
    hidden: bool = False
    ticks: Sequence[tuple[float, str]] = ()  # in place of round numbers, as on probability paper
    per: float = 1.0  # how many of the values make one of the label's unit, as 24 for hours shown as days


def time_axis(name: str, formats: Formats, log: bool = False, minimum: float | None = None) -> Axis:
    """For ages and intervals: the values are hours, and are shown in the project's time unit."""
    return Axis(f"{name} ({tr(formats.time_unit)})", log, minimum=minimum, per=HOURS_IN[formats.time_unit])


@dataclass(frozen=True)
class Series:
    style: Style
    x: Numbers
    y: Numbers
    name: str = ""  # in the legend, unless empty
    x2: Numbers | None = None
    y2: Numbers | None = None
    labels: Sequence[str] = ()  # written beside the marks
    keys: Sequence[object] = ()  # what a click on each mark reports
    tips: Sequence[str] = ()
    look: int | None = None  # picks colour, dash and symbol; by default the series' position


@dataclass(frozen=True)
class Guide:
    """A reference line across the chart, at an x or at a y."""

    label: str
    x: float | None = None
    y: float | None = None


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    guides: Sequence[Guide] = ()
    square: bool = False  # one scale on both axes
