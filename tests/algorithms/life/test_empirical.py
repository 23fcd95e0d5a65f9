import numpy as np
import pytest
from scipy import stats

from algorithms.life.empirical import kaplan_meier, laplace_trend, mean_cumulative, pareto, plotting_positions
from algorithms.life.silence import end_of_flow, implausible_silences, main_span
from algorithms.life.stretches import Stretches, effective_ages, running_totals


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
@pytest.mark.parametrize("seed", range(5))
def test_kaplan_meier_and_its_bounds_agree_with_scipy(seed):
    random = np.random.default_rng(seed)
    times, failed = np.r_[random.integers(1, 30, 60), 40], np.r_[random.random(60) < 0.6, False]
    found = kaplan_meier(Stretches.of(times, failed), 0.9)
    peer = stats.ecdf(stats.CensoredData.right_censored(times, ~failed)).sf
    bounds = peer.confidence_interval(0.9, method="log-log")
    assert found.values == pytest.approx(peer.evaluate(found.ages))
    assert found.lower == pytest.approx(bounds.low.evaluate(found.ages))
    assert found.upper == pytest.approx(bounds.high.evaluate(found.ages))


def test_kaplan_meier_counts_a_unit_only_once_it_is_watched():
    found = kaplan_meier(Stretches.of([2, 5, 6, 9], [1, 1, 0, 1], entry=[0, 0, 3, 3]), 0.95)
    assert found.values == pytest.approx([1 / 2, 1 / 3, 0])
    assert np.isfinite([found.lower, found.upper]).all()


def test_plotting_positions_are_median_ranks_adjusted_for_suspensions():
    assert plotting_positions(Stretches.of([1, 2, 3]))[1] == pytest.approx((np.array([1, 2, 3]) - 0.3) / 3.4)
    # After the suspension, the step in rank is (5 - 1) / (1 + 2).
    ranks = np.array([1, 1 + 4 / 3, 1 + 8 / 3])
    assert plotting_positions(Stretches.of([1, 2, 3, 4], [1, 0, 1, 1]))[1] == pytest.approx((ranks - 0.3) / 4.4)


def test_mean_cumulative_failures_go_by_the_systems_still_watched():
    systems = [effective_ages(times, [True] * 2, [1] * 2, (0, end), 0) for times, end in (([1, 3], 4), ([2, 6], 8))]
    assert mean_cumulative(Stretches.joined(systems), 0.95).values == pytest.approx([0.5, 1, 1.5, 2.5])
    assert mean_cumulative(running_totals([1, 2, 2, 2, 5], True, 1), 0.95).values == pytest.approx([1, 4, 5])


def test_laplace_has_its_closed_form_and_its_level():
    times = np.array([50.0, 70, 85, 95])
    expected = (times.mean() - 50) / (100 * (1 / 48) ** 0.5)
    assert laplace_trend([(times, 0, 100)]).score == pytest.approx(expected)
    assert laplace_trend([(np.r_[0, times, 100], 0, 100)]).score == pytest.approx(expected)
    assert laplace_trend([(times[:2], 0, 100)]) is None
    random = np.random.default_rng(0)
    alarms = [laplace_trend([(random.random(20), 0, 1)]).p_value < 0.05 for _ in range(2000)]
    assert np.mean(alarms) == pytest.approx(0.05, abs=0.015)


def test_pareto_leaves_out_what_lost_nothing():
    order, running = pareto([1, 0, 6, -2, 3])
    assert (order.tolist(), running.tolist()) == ([2, 4, 0], [0.6, 0.9, 1])


def test_only_a_silence_too_long_for_the_rate_is_implausible():
    weekly = 9000 + 168.0 * np.arange(30)
    assert implausible_silences(weekly, (0, weekly[-1] + 400)) == (True, False)
    assert implausible_silences(9000 + 24.0 * np.arange(10), (0, 20_000)) == (False, False)


def test_a_mistyped_year_is_outside_the_main_span():
    days = 24.0 * np.arange(100)
    assert main_span(np.r_[-900_000, days, 80_000]) == (0, days[-1])
    assert main_span(np.r_[days, 8000]) == (0, 8000)


def test_a_busy_log_ends_before_a_silent_month():
    days = 24.0 * np.arange(600)
    assert end_of_flow(np.r_[days, 24 * 642, 24 * 1000]) == days[-1]
    assert end_of_flow(np.r_[days, 24 * 620]) == 24 * 620
