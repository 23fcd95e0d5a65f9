"""The lambda-tau indices of a repairable system (Knezevic and Odoom 2001), crisp and defuzzified.

Give each part a rate and a load, the rate times the repair time. An OR gate adds rates and adds loads. An AND gate
multiplies loads, and its rate is the slope of that product along the rates. So over minimal cut sets the system's load
is a polynomial in the parts' loads, and its rate is that polynomial's slope.
"""

from typing import NamedTuple

import numpy as np

from algorithms.system.cut_sets import sum_slopes, weighted_sums
from algorithms.system.diagrams.arrays import Circuit

ALPHAS = np.linspace(0, 1, 11)


class Indices(NamedTuple):
    failure_rate: np.ndarray
    repair_time_h: np.ndarray
    mtbf_h: np.ndarray
    reliability: np.ndarray
    availability: np.ndarray
    expected_failures: np.ndarray


def system_rate_and_load(family: Circuit, rates: np.ndarray, repairs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    loads = rates * repairs
    return (rates * sum_slopes(family, loads)).sum(axis=0), weighted_sums(family, loads)[family.root]


def indices(rate: np.ndarray, load: np.ndarray, hours: float | np.ndarray) -> Indices:
    """The rate must be above zero."""
    rate, load, time = np.broadcast_arrays(np.asarray(rate, dtype=float), load, hours)
    down = load / (1 + load)
    with np.errstate(divide="ignore", invalid="ignore"):
        settled = np.where(load > 0, -np.expm1(-(rate + rate / load) * time), 1)
    expected = rate * time / (1 + load) + down**2 * settled
    return Indices(rate, load / rate, (1 + load) / rate, np.exp(-rate * time), 1 - down * settled, expected)


def centre_of_area(low: np.ndarray, high: np.ndarray) -> float:
    """Of the membership curve whose cuts at ALPHAS run from `low` to `high`, with straight sides between them."""
    width, middle = high - low, (high + low) / 2
    area = (width[:-1] + width[1:]).sum() / 2
    if area <= 0:
        return float(middle[-1])
    moment = width[:-1] * (2 * middle[:-1] + middle[1:]) + width[1:] * (middle[:-1] + 2 * middle[1:])
    return float(moment.sum() / 6 / area)
