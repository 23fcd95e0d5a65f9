"""Telling a quiet spell from a time when an asset was not there, or a date that was mistyped."""

import numpy as np

_IMPLAUSIBLE = 0.001
# A burst of trouble must not pass for an asset's whole life.
_LEAST_DAYS_WITH_ROWS = 8
_LEAST_SPAN_H = 30 * 24
_YEAR_H = 8766


def implausible_silences(times: np.ndarray, window: tuple[float, float]) -> tuple[bool, bool]:
    """Whether the wait before the first of these sorted hours, and the one after the last, is too long for chance."""
    days = 1 + np.count_nonzero(np.diff(times // 24))
    if days < _LEAST_DAYS_WITH_ROWS or (span := times[-1] - times[0]) < _LEAST_SPAN_H:
        return False, False
    longest = np.diff(times).max()

    def implausible(silence: float) -> bool:
        # The chance that a Poisson process of unknown rate, having made these rows, then waits this long.
        return bool(silence > longest and (span / (span + silence)) ** (days - 1) < _IMPLAUSIBLE)

    return implausible(times[0] - window[0]), implausible(window[1] - times[-1])


def busy_until(times: np.ndarray) -> float:
    """The hour before the last few rows. A log may peter out, and a silence that all its assets share retires none."""
    return float(np.sort(times)[-1 - len(times) // 200])


def main_span(times: np.ndarray) -> tuple[float, float]:
    """The first and last of these hours, but for a stray few that lie further off than all the rest reach."""
    ordered = np.sort(times)
    few = 0 if len(ordered) < 30 else max(1, len(ordered) // 200)
    first, last = few, len(ordered) - 1 - few
    reach = max(ordered[last] - ordered[first], _YEAR_H)
    breaks = np.flatnonzero(np.diff(ordered) > reach)
    before, after = breaks[breaks < first], breaks[breaks >= last]
    return float(ordered[before[-1] + 1 if len(before) else 0]), float(ordered[after[0] if len(after) else -1])


def end_of_flow(times: np.ndarray) -> float:
    """The last of these hours, but for a few stragglers after a silence far longer than the recent rows ever kept."""
    ordered = np.sort(times)
    few = 0 if len(ordered) < 30 else max(1, len(ordered) // 200)
    for last in range(len(ordered) - 1 - few, len(ordered) - 1):
        recent = ordered[last // 2 : last + 1]
        silence = ordered[last + 1] - ordered[last]
        is_long = silence > max(_LEAST_SPAN_H, 3 * np.diff(recent).max())
        if is_long and implausible_silences(recent, (recent[0], ordered[last + 1]))[1]:
            return float(ordered[last])
    return float(ordered[-1])
