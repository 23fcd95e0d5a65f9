"""The cost of running an X-bar chart beside preventive maintenance (after Alijanzadeh et al. 2024)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class PowerLaw:
    """a x^b failures over the horizon, at a PM interval of x."""

    coefficient: float
    exponent: float

    def count(self, interval: np.ndarray, _horizon: float) -> np.ndarray:
        return self.coefficient * interval**self.exponent


@dataclass(frozen=True)
class ImperfectMaintenance:
    """Minimal repair, with each PM multiplying the age by a factor below 1, once the age has settled into its cycle."""

    shape: float
    scale: float
    age_left: float

    def count(self, interval: np.ndarray, horizon: float) -> np.ndarray:
        oldest = interval / (1 - self.age_left)
        return horizon / interval * (oldest / self.scale) ** self.shape * (1 - self.age_left**self.shape)


@dataclass(frozen=True)
class Process:
    failures: PowerLaw | ImperfectMaintenance
    horizon_h: float
    shift_share: float  # of failures, those that shift the mean and do not stop the process
    stop_cost: float
    stop_h: float
    pm_cost: float
    external_rate: float
    external_shift: float  # in standard deviations
    machine_shift: float
    sample_cost: float
    unit_cost: float
    unit_h: float
    false_alarm_cost_h: float
    false_alarm_h: float
    search_h: float
    reset_cost_h: float
    reset_h: float
    production_rate: float
    reject_cost: float
    per_horizon: bool = False  # the paper's accounting: one cycle's cost spread over the whole horizon


def false_alarm_probability(k: ArrayLike) -> np.ndarray:
    return _outside(k, 0.0)


def power(n: ArrayLike, k: ArrayLike, shift: float) -> np.ndarray:
    """That one sample signals the shift."""
    return _outside(k, shift * np.sqrt(n))


def _outside(limit: ArrayLike, mean: ArrayLike) -> np.ndarray:
    from scipy.special import ndtr

    return ndtr(np.subtract(mean, limit)) + ndtr(-np.add(mean, limit))


def maintenance_rates(process: Process, x: ArrayLike) -> dict[str, np.ndarray]:
    x = np.asarray(x, float)
    stops = (1 - process.shift_share) * process.failures.count(x, process.horizon_h) / process.horizon_h
    return {"stops": stops * process.stop_cost, "pm": process.pm_cost / x}


def cost_rates(process: Process, n: ArrayLike, h: ArrayLike, k: ArrayLike, x: ArrayLike) -> dict[str, np.ndarray]:
    """Each part of the cost per hour. The four arguments broadcast."""
    p = process
    n, h, k, x = (np.asarray(value, float) for value in (n, h, k, x))
    machine_rate = p.shift_share * p.failures.count(x, p.horizon_h) / p.horizon_h
    rate = np.maximum(p.external_rate + machine_rate, 1e-12)
    external, machine = p.external_rate / rate, machine_rate / rate
    samples_in_control = 1 / np.expm1(np.minimum(rate * h, 700))
    delay = n * p.unit_h + p.search_h - (1 / rate - h * samples_in_control)
    external_out = external * (h / power(n, k, p.external_shift) + delay)
    machine_out = machine * (h / power(n, k, p.machine_shift) + delay)
    false_alarm_h = samples_in_control * false_alarm_probability(k) * p.false_alarm_h
    running = 1 / rate + false_alarm_h + external_out + machine_out
    cycle = p.horizon_h if p.per_horizon else running + external * p.reset_h + machine * p.stop_h
    rejecting_h = _outside(3, p.external_shift) * external_out + _outside(3, p.machine_shift) * machine_out
    return maintenance_rates(p, x) | {
        "false_alarms": p.false_alarm_cost_h * false_alarm_h / cycle,
        "sampling": (p.sample_cost + p.unit_cost * n) * running / h / cycle,
        "rejects": p.production_rate * p.reject_cost * rejecting_h / cycle,
        "resets": external * p.reset_cost_h * p.reset_h / cycle,
        "shift_repairs": machine * p.stop_cost / cycle,
    }


def total_rate(process: Process, n: ArrayLike, h: ArrayLike, k: ArrayLike, x: ArrayLike) -> np.ndarray:
    return np.asarray(sum(cost_rates(process, n, h, k, x).values()))
