import csv
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from algorithms.life.comparison import compare_laws
from algorithms.life.fitting import fit_pools, fit_scale, fit_weibull
from algorithms.life.lognormal import fit_lognormal
from algorithms.life.stretches import Stretches, age_at, effective_ages, running_totals
from algorithms.life.weibull import Weibull


def published(shared, name):
    with (shared / "inputs" / "life" / f"{name}.csv").open() as file:
        rows = list(csv.DictReader(file))
    return [float(row["time"]) for row in rows], [row["failed"] == "1" for row in rows]


def censored(seed, truncated=False):
    random = np.random.default_rng(seed)
    shape, scale, size = random.uniform(0.6, 4), 10 ** random.uniform(0, 4), random.integers(25, 90)
    entry = scale * random.uniform(0, 0.6, size) * (random.random(size) < 0.5 * truncated)
    life = scale * ((entry / scale) ** shape + random.exponential(size=size)) ** (1 / shape)
    stop = entry + scale * random.uniform(0.3, 2, size)
    return Stretches.of(np.minimum(life, stop), life <= stop, random.integers(1, 4, size), entry)


def peer_fit(name, data):
    law = getattr(pytest.importorskip("surpyval"), name)
    late = {"tl": data.entry} if data.entry.any() else {}
    return law.fit(data.exit, c=(~data.failed).astype(int), n=data.count.astype(int), **late)


@pytest.mark.parametrize(
    ("name", "shape", "scale"), [("nist_weibull_censored", 1.7208, 606.528), ("automotive_krivtsov", 1.15443, 134651)]
)
def test_published_life_data(shared, name, shape, scale):
    law = fit_weibull(Stretches.of(*published(shared, name)))
    assert (law.shape, law.scale) == pytest.approx((shape, scale), rel=4e-6)


def test_published_growth_data(shared):
    law = fit_weibull(running_totals(*published(shared, "crow_amsaa_failure_terminated"), 1))
    assert (law.shape, law.scale**-law.shape) == pytest.approx((0.61421, 0.42394), abs=1e-5)


def test_heavy_censoring():
    law = fit_weibull(Stretches.of([1, 2, 3, 4, 5, 6], [1, 1, 1, 1, 1, 0], [1, 1, 1, 1, 1, 100]))
    assert (round(law.shape, 4), round(law.scale, 3)) == (1.2155, 71.832)


@pytest.mark.parametrize("seed", range(6))
def test_weibull_and_its_bounds_agree_with_surpyval(seed):
    data = censored(seed, truncated=seed % 2)
    law, peer = fit_weibull(data), peer_fit("Weibull", data)
    assert (law.scale, law.shape) == pytest.approx(peer.params, rel=1e-4)
    assert law.log_likelihood(data) == pytest.approx(-peer.neg_ll(), rel=1e-7)
    scale_name, shape_name = peer.dist.parameter_names
    assert law.shape_bounds(0.9) == pytest.approx(peer.param_cb(shape_name, alpha_ci=0.1), rel=1e-3)
    assert law.scale_bounds(0.9) == pytest.approx(peer.param_cb(scale_name, alpha_ci=0.1), rel=1e-3)
    ages = law.scale * np.array([0.3, 1, 2])
    assert np.transpose(law.hazard_bounds(ages, 0.95)) == pytest.approx(peer.cb(ages, on="hf"), rel=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_lognormal_agrees_with_surpyval(seed):
    data = censored(seed, truncated=seed % 2)
    law, peer = fit_lognormal(data), peer_fit("LogNormal", data)
    assert (law.mu, law.sigma) == pytest.approx(peer.params, rel=1e-4, abs=1e-4)
    assert law.log_likelihood == pytest.approx(-peer.neg_ll(), rel=1e-7)
    same = stats.lognorm(law.sigma, scale=math.exp(law.mu))
    assert (law.mean, law.life(0.1)) == pytest.approx((same.mean(), same.ppf(0.1)))
    assert law.hazard(same.mean()) == pytest.approx(same.pdf(same.mean()) / same.sf(same.mean()))


def test_mean_and_b10_agree_with_scipy():
    law, same = Weibull(1.7, 600), stats.weibull_min(1.7, scale=600)
    assert (law.mean, law.life(0.1), law.survival(300)) == pytest.approx((same.mean(), same.ppf(0.1), same.sf(300)))


def test_aicc_picks_the_law_that_made_the_data():
    random = np.random.default_rng(1)
    for name, times in (("weibull", random.weibull(3, 300)), ("lognormal", random.lognormal(0, 1.2, 300))):
        data = Stretches.of(times)
        rivals = compare_laws(data, fit_weibull(data), lives=True)
        assert rivals[0].name == name
        constant = next(rival for rival in rivals if rival.name == "exponential")
        assert constant.aicc == pytest.approx(2 + 4 / 298 - 2 * stats.expon(scale=times.mean()).logpdf(times).sum())


def test_effective_ages_follow_repairs_and_replacements():
    times, left = [10, 20, 30, 40], [1, 0.5, 0, 1]
    found = effective_ages(times, [True, False, False, True], left, (0, 45), age=100)
    assert found.entry.tolist() == [100, 110, 60, 0, 10]
    assert found.exit.tolist() == [110, 120, 70, 10, 15]
    assert (found.failures, found.exposure) == (2, 45)
    assert [age_at(moment, times, left, 0, 100) for moment in (25, 50)] == [65, 20]


def test_a_shared_shape_maximises_the_joint_likelihood():
    random = np.random.default_rng(2)
    items = [running_totals([*np.sort(random.random(n) ** 0.5), 1], [1] * n + [0], 1) for n in (3, 6, 9)]

    def minus_log_likelihood(logs):
        return -sum(Weibull(*np.exp([logs[0], log])).log_likelihood(i) for log, i in zip(logs[1:], items, strict=True))

    best = np.exp(optimize.minimize(minus_log_likelihood, np.zeros(4)).x)
    laws = fit_pools([items])[0]
    assert [laws[0].shape, *(law.scale for law in laws)] == pytest.approx(best, rel=1e-4)


def test_many_short_renewal_histories_do_not_add_up_to_wear_out():
    random = np.random.default_rng(3)
    items = []
    for count in random.poisson(2, 3000):
        items.append(effective_ages(np.sort(random.random(count)), [True] * count, [0] * count, (0, 1), 0))
    low, high = next(filter(None, fit_pools([items])[0])).shape_bounds(0.95)
    assert 0.9 < low < 1 < high < 1.1


def test_a_fixed_shape_has_the_closed_form_scale():
    assert fit_scale(Stretches.of([3, 4, 12], [1, 1, 0]), 2).scale == pytest.approx(math.sqrt(169 / 2))


@pytest.mark.parametrize(
    "data", [Stretches.of([]), Stretches.of([5, 6], False), Stretches.of([7]), Stretches.of([7] * 4), Stretches.of([0])]
)
def test_no_maximum_gives_no_fit(data):
    assert fit_weibull(data) is None
    assert fit_lognormal(data) is None


@given(st.integers(0, 1000), st.integers(-200, 200))
def test_the_unit_of_time_does_not_matter(seed, power):
    data, unit = censored(seed, truncated=True), 10.0**power
    law, scaled = (
        fit_weibull(data),
        fit_weibull(Stretches.of(data.exit * unit, data.failed, data.count, data.entry * unit)),
    )
    assert (scaled.shape, scaled.shape_sd, scaled.scale / unit) == pytest.approx((law.shape, law.shape_sd, law.scale))
    assert law.expected_failures(data) == pytest.approx(data.failures)


def test_draws_spread_as_the_bounds_say():
    law = fit_weibull(censored(0))
    shapes, scales = law.draw(np.random.default_rng(0), 40_000)
    assert np.quantile(shapes, [0.05, 0.95]) == pytest.approx(law.shape_bounds(0.9), rel=0.01)
    assert np.quantile(scales, [0.05, 0.95]) == pytest.approx(law.scale_bounds(0.9), rel=0.02)
    assert [set(values) for values in Weibull(2, 9).draw(np.random.default_rng(0), 5)] == [{2}, {9}]
