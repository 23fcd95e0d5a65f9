"""Whether a job recurs steadily, and how often. Plain Python, as there are thousands of short series."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

_SAME_JOB = 0.15  # of the mean gap: rows so close together are one job
_RECENT_GAPS = 6
_MOST_MISSED = 2
_GRACE_H = 30 * 24


@dataclass(frozen=True)
class Rhythm:
    interval: float
    is_even: bool  # False for a job that follows a meter, whose interval is a mean


def separate_jobs(times: Sequence[float]) -> list[float]:
    """The start of each job, from the rising times of its rows, in hours."""
    days = list({time // 24: time for time in reversed(times)}.values())[::-1]
    if len(days) < 3:
        return days
    least = _SAME_JOB * (days[-1] - days[0]) / (len(days) - 1)
    return days[:1] + [later for earlier, later in pairwise(days) if later - earlier >= least]


def gaps_between(jobs: Sequence[float], restarts: Sequence[float] = ()) -> list[float]:
    """Before each job but the first. A restart, such as a swap after a failure, begins the gap anew."""
    if not restarts:
        return [later - earlier for earlier, later in pairwise(jobs)]
    latest = (restarts[at - 1] if (at := bisect_left(restarts, job - 24)) else -math.inf for job in jobs[1:])
    return [job - max(earlier, restart) for (earlier, job), restart in zip(pairwise(jobs), latest, strict=True)]


def even_rhythm(gaps: Sequence[float], in_order: bool = True) -> Rhythm | None:
    """A beat that most gaps keep, though a job may be missed. The latest gaps decide, if the beat has changed."""
    overall = _beat(gaps)
    recent = _beat(gaps[-_RECENT_GAPS:]) if in_order and len(gaps) > _RECENT_GAPS + 2 else None
    if recent and overall:
        return Rhythm(overall if abs(recent / overall - 1) < 0.2 else recent, True)
    if recent and _beat(gaps[:-_RECENT_GAPS]):
        return Rhythm(recent, True)
    return Rhythm(overall, True) if overall else None


def _beat(gaps: Sequence[float]) -> float | None:
    if len(gaps) < 2:
        return None
    # Few gaps agree by chance unless they must agree closely.
    middle, slack = median(gaps), min(0.25, 0.04 * len(gaps))
    beats = [(gap, round(gap / middle)) for gap in gaps]
    kept = [(gap, n) for gap, n in beats if 1 <= n <= 1 + _MOST_MISSED and abs(gap - n * middle) <= slack * middle]
    if len(kept) < 0.75 * len(gaps) or 2 * sum(n == 1 for _, n in kept) <= len(gaps):
        return None
    return sum(gap for gap, _ in kept) / sum(n for _, n in kept)


def uneven_rhythm(gaps: Sequence[float]) -> Rhythm | None:
    """Gaps that vary clearly less than those of jobs at random, whose deviation equals their mean."""
    if len(gaps) < 3:
        return None
    mean = sum(gaps) / len(gaps)
    deviation = math.sqrt(sum((gap - mean) ** 2 for gap in gaps) / (len(gaps) - 1))
    return Rhythm(mean, False) if deviation <= mean * min(0.75, 1 - 1.25 / math.sqrt(len(gaps))) else None


def has_lapsed(rhythm: Rhythm, since_last: float) -> bool:
    """More than one job has been missed, and for longer than a holiday."""
    return since_last > max((2.2 if rhythm.is_even else 3) * rhythm.interval, rhythm.interval + _GRACE_H)
