import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import gammainc

from algorithms.life.weibull import Weibull
from algorithms.policy import task_intervals as formulas
from algorithms.programme.long_run import share_failed_unnoticed
from algorithms.weekly.gap_costs import share_missed


@pytest.mark.parametrize(
    ("miss", "detection", "checks"),
    [
        (0.001, 0.9, 3),
        (0.01, 0.9, 2),
        (0.0009, 0.9, 4),
        (0.008, 0.8, 3),
        (0.5, 0.99, 1),
        (0.001, 1, 1),
        (1e-4, 0.99, 2),
    ],
)
def test_checks_in_the_warning_time(miss, detection, checks):
    assert formulas.checks_in_warning(miss, detection) == checks


def test_miss_probability_matches_a_simulation():
    random = np.random.default_rng(1)
    checks = np.floor((90 - random.uniform(0, 40, 200_000)) / 40) + 1
    assert share_missed(40, 90, 0.6) == pytest.approx(np.mean(0.4**checks), rel=0.01)
    assert share_missed(180, 90, 1) == 0.5


def test_failure_finding():
    assert formulas.failure_finding_interval(0.01, 3650) == pytest.approx(73)
    assert share_failed_unnoticed(73, 3650) == pytest.approx(0.01, rel=0.01)


@given(st.floats(1.05, 12), st.floats(1, 1e5), st.floats(1.05, 1000))
def test_replacement_age_is_the_least_of_a_numerically_integrated_cost_rate(shape, scale, ratio):
    life = Weibull(shape, scale)
    ages = np.r_[0, np.geomspace(1e-6, 40 ** (1 / shape), 20_000)] * scale
    alive = np.exp(-((ages / scale) ** shape))
    use = np.cumsum(np.diff(ages) * (alive[1:] + alive[:-1]) / 2)
    least = ((alive[1:] + ratio * (1 - alive[1:])) / use).min()
    best = formulas.best_replacement_age(life, 1, ratio)
    rate = ratio / life.mean if best is None else age_replacement_rate(best, life, 1, ratio)
    assert rate == pytest.approx(least, rel=1e-4)


@pytest.mark.parametrize(("shape", "planned"), [(1, 1), (0.7, 1), (3, 10), (3, 12)])
def test_never_without_wear_out_or_a_saving(shape, planned):
    assert formulas.best_replacement_age(Weibull(shape, 100), planned, 10) is None


@given(st.floats(1, 1e7))
def test_calendar_neighbours_enclose_the_interval(hours):
    below, above = formulas.calendar_neighbours(hours)
    assert below <= hours * (1 + 1e-8) and hours < above <= 2.4 * below


def age_replacement_rate(age, life, planned_cost, failure_cost):
    hazard = life.cumulative_hazard(age)
    return (
        (planned_cost - (failure_cost - planned_cost) * np.expm1(-hazard))
        / life.mean
        / gammainc(1 / life.shape, hazard)
    )
