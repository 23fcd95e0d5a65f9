"""From a meter's readings to the usage that they show, through rollovers, replaced meters and mistyped readings."""

from dataclasses import dataclass
from enum import Enum
from math import inf

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_DAY = 24.0  # a reading may be dated by its day alone
_FASTEST = 10.0  # times the brisk pace, for a meter with no physical limit
_MOST_SKIPPED = 4  # mistyped readings running
_ROUGHNESS = 0.02  # of two readings that contradict each other, keep the one nearer the usual pace


class Fault(Enum):
    MISTYPED = "mistyped"
    ROLLOVER = "rollover"
    REPLACED = "replaced"


# One odd reading is a slip. It takes two that agree with each other to show a new meter.
_PENALTIES = {None: 0.0, Fault.ROLLOVER: 0.5, Fault.MISTYPED: 1.0, Fault.REPLACED: 1.5}


@dataclass(frozen=True)
class Trace:
    hours: Floats  # rising
    used: Floats  # never falling; it starts at the first sound reading
    faults: dict[int, Fault]  # by position among the readings that were given

    def pace(self, span_h: float, at_end: bool = True) -> float | None:
        """The usage an hour over about this long, at the end or at the start."""
        span_h = min(span_h, self.hours[-1] - self.hours[0])
        if span_h < _DAY:
            return None
        first = self.hours[-1] - span_h if at_end else self.hours[0]
        before, after = np.interp([first, first + span_h], self.hours, self.used)
        return float((after - before) / span_h)


def trace_readings(hours: Floats, readings: Floats, most_an_hour: float = inf) -> Trace:
    """The explanation with the fewest faults, found as a shortest path through the readings."""
    order = np.lexsort((readings, hours))
    times, values = hours[order], readings[order]
    steps, gaps = np.diff(values), np.diff(times)
    paces = steps[(steps > 0) & (gaps > 0)] / gaps[(steps > 0) & (gaps > 0)]
    usual = min(float(np.median(paces)), most_an_hour) if len(paces) else 0.0
    if most_an_hour == inf and len(paces) >= 3:
        most_an_hour = _FASTEST * float(np.quantile(paces, 0.6, method="lower"))
    if np.all((steps >= 0) & (steps <= most_an_hour * (gaps + _DAY))):
        return Trace(times, values, {})
    path = _likeliest_path(times.tolist(), values.tolist(), usual, most_an_hour)
    kept = [position for position, _, _ in path]
    faults = dict.fromkeys(np.delete(order, kept).tolist(), Fault.MISTYPED)
    faults |= {int(order[position]): fault for position, _, fault in path if fault}
    return Trace(times[kept], np.cumsum([rise for _, rise, _ in path]), faults)


def _likeliest_path(
    times: list[float], values: list[float], usual: float, most_an_hour: float
) -> list[tuple[int, float, Fault | None]]:
    """Each sound reading's position, the usage since the one before, and what happened to the meter in between."""
    skip = _PENALTIES[Fault.MISTYPED]
    best: list[tuple[float, int, float, Fault | None]] = []
    for here, value in enumerate(values):
        ways: list[tuple[float, int, float, Fault | None]] = [(skip * here, -1, value, None)]
        for before in range(max(0, here - _MOST_SKIPPED - 1), here):
            gap = times[here] - times[before]
            expected = usual * gap
            rise, fault = _step(values[before], value, expected, most_an_hour * (gap + _DAY))
            rough = _ROUGHNESS * abs(rise - expected) / (rise + expected or 1)
            ways.append((best[before][0] + skip * (here - before - 1) + _PENALTIES[fault] + rough, before, rise, fault))
        best.append(min(ways, key=lambda way: way[0]))
    here = min(range(len(best)), key=lambda last: best[last][0] + skip * (len(best) - 1 - last))
    path = []
    while here >= 0:
        _, before, rise, fault = best[here]
        path.append((here, rise, fault))
        here = before
    return path[::-1]


def _step(before: float, after: float, expected: float, most: float) -> tuple[float, Fault | None]:
    if 0 <= after - before <= most:
        return after - before, None
    dial = 10.0 ** len(f"{int(before)}")
    round_the_dial = after + dial - before
    if after < before and dial >= 1000 and round_the_dial <= min(most, 2.5 * expected):
        return round_the_dial, Fault.ROLLOVER
    return expected, Fault.REPLACED
