import numpy as np
import pytest
from scipy import optimize, stats

from algorithms.life.fellows import against_fellows
from algorithms.life.renewals import Effect, Spans, Visit, walk
from algorithms.life.wear import WearTest, discoveries


def at(time, effect=Effect.RENEWS, fails=False):
    return Visit(time, time, effect, fails)


def spans(visits, end, age=0.0, blind_h=0.0):
    return walk(visits, at(0, Effect.NONE), at(end, Effect.NONE), age, blind_h)


def test_a_walk_by_hand():
    visits = [at(10, fails=True), at(30, Effect.REPAIRS, True), at(33), at(50, Effect.BLURS)]
    found = [(s.entry, s.watched_from, s.exit, s.failed, s.age_is_known) for s in spans(visits, 60, None, 5)]
    assert found == [
        (0, 0, 10, True, False),
        (0, 5, 20, True, True),
        (20, 23, 23, False, True),
        (0, 2, 17, False, True),
        (17, 17, 27, False, False),
    ]


def test_faults_that_tests_find_are_fitted_as_scipy_fits_intervals():
    lives = 300 * np.random.default_rng(1).weibull(2.5, 60)
    ends = np.ceil(lives / 100) * 100
    walks = [
        spans([*(at(t, Effect.LOOKS) for t in np.arange(100, end + 1, 100)), at(end, fails=True)], end) for end in ends
    ]
    fit = WearTest(Spans.of([span for each in walks for span in each])).fit

    def misfit(values):
        law = stats.weibull_min(values[0], scale=values[1])
        return -np.log(law.cdf(ends) - law.cdf(ends - 100)).sum()

    peer = optimize.minimize(misfit, [2, 300], method="Nelder-Mead")
    assert (fit.shape, fit.scale) == pytest.approx(peer.x, rel=2e-3)
    assert stats.weibull_min.fit(ends, floc=0)[2] > 1.1 * fit.scale  # taken as exact, the lives would be too long


def test_p_values_are_not_too_small_where_failures_are_few():
    random = np.random.default_rng(2)
    walks = (spans([at(t, fails=True) for t in np.sort(random.random(6))], 1, None)[1:] for _ in range(600))
    p_values = np.array([WearTest(Spans.of(each)).p_value for each in walks])
    assert 0.01 < np.mean(p_values < 0.05) < 0.06


def test_the_first_claims_are_benjamini_and_hochbergs_and_none_is_above_the_rate():
    random = np.random.default_rng(3)
    for real in (0, 3, 30):
        p_values = np.r_[random.random(40), random.random(real) ** 4 / 100]
        plain, claims = stats.false_discovery_control(p_values) <= 0.05, discoveries(p_values, 0.05)
        assert claims[plain].all() and claims.any() == plain.any() and (p_values[claims] <= 0.05).all()
    assert not len(discoveries([], 0.05))


def test_an_asset_is_set_against_the_rate_of_the_others():
    expected, chances = against_fellows(np.array([12, 2, 4]), np.array([1.0, 1.0, 2.0]))
    assert expected[0] == 2 and chances[0] == pytest.approx(2 * stats.binom.sf(11, 18, 0.25))
