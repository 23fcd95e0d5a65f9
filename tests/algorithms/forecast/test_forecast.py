import numpy as np
import pytest
from scipy.stats import poisson

from algorithms.forecast.back_test import BackTest, error_ratio
from algorithms.forecast.blend import Forecaster
from algorithms.forecast.rates import Record
from tests.algorithms.forecast.logs import KINDS, invented


def forecaster(counts, ahead=6, watched=None):
    watched = np.ones(counts.shape[1]) if watched is None else watched
    return Forecaster(Record(counts, watched, np.zeros(len(counts), int)), ahead)


def test_an_even_record_goes_on_and_its_band_is_near_poissons():
    made = forecaster(np.full((4, 36), 3.0))
    assert made.predict(36).rates == pytest.approx([3] * 4)
    low, high = BackTest(made).spread(36, 6, 72).band(72)
    assert (low, high) == pytest.approx(poisson.ppf([0.1, 0.9], 72), abs=4)


def test_half_a_month_is_not_taken_for_a_quiet_one():
    counts, watched = np.full((4, 12), 4.0), np.ones(12)
    counts[:, -1], watched[-1] = 2, 0.5
    assert forecaster(counts, watched=watched).predict(12).rates == pytest.approx([4] * 4)


def test_an_asset_that_joined_has_its_own_rate_and_one_that_left_has_none():
    counts = np.full((3, 48), 10.0)
    counts[0, :40], counts[1, 30:] = 0, 0
    assert forecaster(counts).predict(48).rates == pytest.approx([10, 0, 10], abs=0.1)


def test_an_asset_has_not_left_because_the_whole_log_peters_out():
    counts = np.full((3, 48), 10.0)
    counts[:, -2:] = [[0, 1], [0, 0], [0, 1]]
    rates = forecaster(counts).predict(48).rates
    assert rates[1] == pytest.approx(rates[0], rel=0.1) and rates[1] > 5


def test_a_season_is_followed():
    wave = 1 + 0.5 * np.sin(np.arange(54) * np.pi / 6)
    counts = np.random.default_rng(1).poisson(np.tile(5 * wave[:48], (20, 1))).astype(float)
    assert forecaster(counts).predict(48).total(6) == pytest.approx(100 * wave[48:].sum(), rel=0.07)


def test_nothing_after_the_cut_reaches_a_trial():
    counts = invented("drifting", 1, 20, 40)
    spoilt = np.hstack([counts[:, :30], counts[:, 30:] * 5])
    made, other = forecaster(counts), forecaster(spoilt)
    assert made.predict(30).rates == pytest.approx(other.predict(30).rates)
    assert BackTest(made).spread(30, 6, 100) == BackTest(other).spread(30, 6, 100)


def test_it_beats_last_years_count_and_its_band_holds_four_times_in_five():
    logs = [invented(kind, seed) for kind in KINDS for seed in range(100, 106)]
    tests = [BackTest(forecaster(counts)).trials(6) for counts in logs]
    assert np.exp(np.mean(np.log([error_ratio(trials) for trials in tests]))) < 0.97
    assert 0.7 <= np.mean([trial.low <= trial.actual <= trial.high for trials in tests for trial in trials]) <= 0.9


def test_noise_is_seldom_taken_for_a_season():
    logs = np.random.default_rng(2).poisson(3, (300, 1, 60)).astype(float)
    assert sum(forecaster(counts).season(60, 12).std() > 0 for counts in logs) <= 6


def test_a_lone_asset_borrows_little_from_others_of_another_kind():
    counts = np.vstack([np.random.default_rng(1).poisson(4, (6, 12)), np.eye(12)[[3, 6, 8]]])
    made = Forecaster(Record(counts, np.ones(12), np.array([0] * 6 + [1, 2, 3])), 12)
    assert 12 * made.predict(12).rates[6:] == pytest.approx([1.5] * 3, abs=1)
