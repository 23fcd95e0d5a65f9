import numpy as np
import pytest

from algorithms.life.misfit import strays_from_power_law
from algorithms.life.stretches import Stretches


def watched_to_1(times):
    ages = np.r_[np.sort(times), 1.0]
    return Stretches.of(ages, ages < 1, entry=np.r_[0, ages[:-1]])


def test_a_true_power_law_is_doubted_one_time_in_twenty():
    draws = np.random.default_rng(1).random((3000, 40)) ** (1 / 2.5)
    assert np.mean([strays_from_power_law(watched_to_1(times)) for times in draws]) == pytest.approx(0.05, abs=0.012)


def test_a_step_in_the_rate_is_no_power_law():
    assert strays_from_power_law(watched_to_1(np.r_[np.linspace(0.05, 0.7, 7), np.linspace(0.8, 0.99, 25)]))
    assert not strays_from_power_law(watched_to_1([0.9]))
