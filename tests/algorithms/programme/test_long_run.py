import math

import numpy as np
import pytest

from algorithms.life.stretches import Stretches
from algorithms.life.weibull import Weibull
from algorithms.programme.belief import Belief, plausible_lives
from algorithms.programme.long_run import break_even_ratio, failure_rate
from algorithms.programme.recurrence import even_rhythm, gaps_between, separate_jobs, uneven_rhythm


@pytest.mark.parametrize(("shape", "interval"), [(0.7, 500), (1.9, 300), (3.3, 900), (2.5, 9000)])
def test_the_failure_rate_is_that_of_simulated_parts(shape, interval):
    lives = 1000 * np.random.default_rng(1).weibull(shape, (40_000, 25))
    assert failure_rate(shape, 1000, interval) == pytest.approx(
        (lives.cumsum(1) < interval).sum(1).mean() / interval, rel=0.03
    )
    assert failure_rate(shape, 1000, math.inf) == pytest.approx(1 / lives.mean(), rel=0.01)


def test_at_the_break_even_ratio_renewing_costs_the_same_as_not():
    ratio, interval = break_even_ratio(3.0)
    assert 1 / interval + ratio * failure_rate(3.0, 1, interval) == pytest.approx(ratio / math.gamma(4 / 3), rel=1e-3)
    assert break_even_ratio(1.0)[0] == math.inf


def test_weak_evidence_of_wear_is_doubted_and_strong_evidence_is_not():
    weak, strong = (plausible_lives(Belief(Weibull(shape, 1e3, 0.2, 30, 1e3)))[0] for shape in (1.25, 3.0))
    assert (weak == 1).mean() > 0.4 and strong.mean() == pytest.approx(3, rel=0.03)


def test_a_part_that_is_always_renewed_in_time_may_well_wear():
    lives = Stretches.of(np.full(200, 2000.0), failed=False)
    shapes, _ = plausible_lives(Belief(Weibull(1.5, 1e5, 0.9, 0.5, 2000), few_failures=lives))
    assert (shapes > 1.5).mean() > 0.8


def test_a_rhythm_survives_missed_jobs_and_follows_a_change():
    days = [0, 0.1, 30, 61, 90, 150, 181, 210]
    assert even_rhythm(gaps_between(separate_jobs([24 * day for day in days]))).interval == pytest.approx(720)
    assert even_rhythm([30] * 12 + [60] * 6).interval == 60
    assert uneven_rhythm([20, 35, 28, 45, 24, 40, 18, 30]).interval == 30


def test_jobs_at_random_seldom_pass_for_a_rhythm():
    series = np.random.default_rng(1).exponential(size=(400, 6)).tolist()
    assert sum(bool(even_rhythm(gaps) or uneven_rhythm(gaps)) for gaps in series) < 40
