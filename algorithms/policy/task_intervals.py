"""How often each kind of task is due, by the formulas of reliability-centred maintenance."""

import math
from bisect import bisect_right
from functools import lru_cache

from algorithms.life.weibull import Weibull

FAILURE_FINDING_LIMIT = 0.05  # the unavailability up to which 2 U MTBF holds
_YEAR, _MONTH, _WEEK = 8760, 730, 168
_CALENDAR = (
    *(1, 2, 4, 8, 12, 24, 48, 72),
    *(weeks * _WEEK for weeks in (1, 2, 3, 4)),
    _MONTH,
    6 * _WEEK,
    *(months * _MONTH for months in (2, 3, 4, 6, 9, 12, 18, 24)),
)
_LAST_HAZARD = -math.log(1e-4)  # a renewal that one part in 10,000 lives to see saves nothing


def calendar_neighbours(hours: float) -> tuple[float, float]:
    """The round intervals at or below, and above. Nothing is planned more often than hourly."""
    hours *= 1 + 1e-9
    if hours >= _CALENDAR[-1]:
        below = float(hours // _YEAR * _YEAR)
        return below, below + _YEAR
    above = max(1, bisect_right(_CALENDAR, hours))
    return float(_CALENDAR[above - 1]), float(_CALENDAR[above])


def checks_in_warning(accepted_miss: float, detection: float) -> int:
    """How many checks must fall within the P-F interval for all to miss no more often than accepted."""
    if detection >= 1:
        return 1
    # ln 0.001 / ln 0.1 comes out a hair off 3, on either side.
    return max(1, math.ceil(math.log(accepted_miss) / math.log1p(-detection) - 1e-9))


def failure_finding_interval(unavailability: float, mtbf: float) -> float:
    return 2 * unavailability * mtbf


def best_replacement_age(life: Weibull, planned_cost: float, failure_cost: float) -> float | None:
    """The age of least cost rate, or None for never. The planned cost must be above 0."""
    if life.shape <= 1 or planned_cost >= failure_cost:
        return None
    hazard = _best_hazard(life.shape, max(planned_cost / (failure_cost - planned_cost), 1e-100))
    return hazard and life.scale * hazard ** (1 / life.shape)


@lru_cache(maxsize=20_000)  # every answer works the whole FMEA out again
def _best_hazard(shape: float, target: float) -> float | None:
    """The cumulative hazard at which failure rate x mean use - share failed reaches the target."""
    from scipy.special import gammainc

    factor = shape * math.gamma(1 + 1 / shape)

    def excess(log_hazard: float) -> float:
        hazard = math.exp(log_hazard)
        return factor * hazard ** (1 - 1 / shape) * gammainc(1 / shape, hazard) + math.expm1(-hazard) - target

    # At the least the excess is below 0, since failure rate x mean use is at most shape x cumulative hazard.
    least, most = math.log(target / (2 * shape)), math.log(_LAST_HAZARD)
    if excess(most) <= 0:
        return None
    # By halving, since loading scipy.optimize would cost the window 30 MB.
    while most - least > 1e-12:
        middle = (least + most) / 2
        least, most = (least, middle) if excess(middle) > 0 else (middle, most)
    return math.exp(most)
