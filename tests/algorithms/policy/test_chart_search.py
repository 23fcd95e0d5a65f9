import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from algorithms.policy import chart_model as model
from algorithms.policy.chart_search import Limits, best_design, separate_design, time_to_signal
from algorithms.policy.xbar import within_sigma

PIPELINE = model.Process(
    model.PowerLaw(0.0437, 0.8703), 7000, 0.5, 64000, 12, 32500, 87 / 7000, 1.5, 0.6,
    100, 50, 1 / 3, 1200, 1, 1, 5000, 2, 10, 2500
)  # fmt: skip
LIMITS = Limits((1, 100), (0.25, 50), (1, 4.5), (100, 2000), signal_h=24)


def test_cost_of_the_published_design():
    design = (12, 6, 1.8, 652)
    assert sum(model.maintenance_rates(PIPELINE, 652).values()) == pytest.approx(106.05, abs=0.01)
    assert model.total_rate(PIPELINE, *design) == pytest.approx(533.18, abs=0.01)
    assert model.total_rate(replace(PIPELINE, per_horizon=True), *design) == pytest.approx(111.36, abs=0.01)


def test_joint_and_separate_optima():
    joint, separate = best_design(PIPELINE, LIMITS), separate_design(PIPELINE, LIMITS)
    assert (*joint, model.total_rate(PIPELINE, *joint)) == pytest.approx((3, 5.48, 1.642, 479.6, 430.92), rel=1e-4)
    assert (separate.x, model.total_rate(PIPELINE, *separate)) == pytest.approx((658.6, 437.19), rel=3e-5)


def test_without_a_limit_the_cheapest_chart_hardly_signals():
    design = best_design(PIPELINE, replace(LIMITS, signal_h=math.inf))
    assert design[:3] == pytest.approx((7, 50, 4.5))
    assert model.total_rate(PIPELINE, *design) == pytest.approx(401, abs=0.5)


@settings(max_examples=25)
@example(2193, 0.3, 1e-4)  # the limits leave only a sliver of k
@given(st.integers(0, 10**6), st.sampled_from([0.3, 4, 24, math.inf]), st.sampled_from([1e-4, 2e-3, math.inf]))
def test_no_worse_than_a_grid_and_within_the_limits(seed, signal_h, false_alarm_rate):
    random = np.random.default_rng(seed)
    names = ("stop_cost", "pm_cost", "external_rate", "sample_cost", "unit_cost", "false_alarm_cost_h", "reject_cost")
    changes = {name: getattr(PIPELINE, name) * 10 ** random.uniform(-1.5, 1) for name in names}
    process = replace(PIPELINE, **changes, external_shift=random.uniform(0.5, 3), machine_shift=random.uniform(0.4, 2))
    limits = replace(LIMITS, n=(1, 30), signal_h=signal_h, false_alarm_rate=false_alarm_rate)
    n, h, k, x = np.ix_(
        np.arange(1, 31), np.geomspace(0.25, 50, 30), np.linspace(1, 4.5, 30), np.geomspace(100, 2000, 12)
    )

    def allowed(n, h, k):
        in_time = time_to_signal(process, n, h, k) <= signal_h * (1 + 1e-9)
        return in_time & (model.false_alarm_probability(k) / h <= false_alarm_rate * (1 + 1e-9))

    least = np.where(allowed(n, h, k), model.total_rate(process, n, h, k, x), np.inf).min()
    design = best_design(process, limits)
    assert (model.total_rate(process, *design) if design else math.inf) <= least * (1 + 1e-9)
    assert design is None or allowed(*design[:3])


def test_imperfect_maintenance_is_the_settled_cycle():
    age = 0.0
    for _ in range(200):
        failures, age = ((age + 500) / 3000) ** 2.5 - (age / 3000) ** 2.5, 0.4 * (age + 500)
    assert model.ImperfectMaintenance(2.5, 3000, 0.4).count(np.array(500.0), 7000) == pytest.approx(14 * failures)


@pytest.mark.parametrize("size", [1, 2, 5])
def test_sigma_is_unbiased_and_deaf_to_a_shift(size):
    samples = np.random.default_rng(2).normal(0, 3, (6000, size))
    samples[3000:] += 20
    assert within_sigma(samples.tolist()) == pytest.approx(3, rel=0.03)


def test_sigma_of_one_sample_uses_the_tabled_constant():
    assert within_sigma([[1, 2, 3, 4, 5]]) == pytest.approx(np.std([1, 2, 3, 4, 5], ddof=1) / 0.9400, rel=1e-4)
    assert within_sigma([[1]]) is None
