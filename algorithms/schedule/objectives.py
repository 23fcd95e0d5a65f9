"""One scale for every limit and objective, on which less is better, so that they can be eased, tightened and traded."""

import math

import numpy as np

from algorithms.schedule.evaluation import Evaluation
from algorithms.schedule.problem import COUNT_LIMITS, Flags, Floats, Problem

OBJECTIVES = {"reliability": "min_reliability", "availability": "min_availability", "risk": "max_risk"}


def strain(limit: str, value: float) -> float:
    """A limit's value on a scale that starts at 0 and grows as the limit eases."""
    if limit == "min_reliability":
        return -math.log(max(value, 1e-300))
    return 1 - value if limit == "min_availability" else value


def unstrain(limit: str, strained: float) -> float:
    if limit == "min_reliability":
        return math.exp(-strained)
    return 1 - strained if limit == "min_availability" else strained


def value_at(limit: str, strained: float) -> float:
    """`unstrain`, rounded the lenient way to a number that a person can type."""
    if limit in COUNT_LIMITS:
        return float(math.ceil(strained))
    if not limit.startswith("min_"):
        places = 3 - math.floor(math.log10(strained)) if strained > 0 else 0
        return round(math.ceil(strained * 10.0**places - 1e-7) / 10.0**places, places)
    value = unstrain(limit, strained)
    if not 1e-300 < value < 1:
        return float(value >= 1)
    places = min(3 - math.floor(math.log10(min(value, 1 - value))), 304)
    return round(math.floor(value * 10.0**places + 1e-7) / 10.0**places, places)


def eased(problem: Problem, limit: str, value: float, periods: Flags) -> Problem:
    """With the limit no stricter than `value` in these periods."""
    asked = problem.limit(limit)
    values = np.where(periods, (np.minimum if limit.startswith("min_") else np.maximum)(asked, value), asked)
    return problem.with_limits(**{limit: float(values[0]) if limit == "budget" else values})


def mean_strain(result: Evaluation, objective: str) -> Floats:
    """Over all periods. The worst one would not do: it is often the first, or one in which the crew is already full."""
    if objective == "reliability":
        return result.hazard.mean(-1)
    return (1 - result.availability if objective == "availability" else result.risk).mean(-1)


def efficient(points: Floats) -> list[int]:
    """The rows that no other row matches or beats in every column, in order of the first."""
    import moocore

    kept = np.flatnonzero(moocore.is_nondominated(points))
    return kept[points[kept, 0].argsort(kind="stable")].tolist()
