from itertools import combinations_with_replacement, product

import numpy as np
import pytest

from algorithms.ranking import order
from algorithms.ranking.agreement import agreement_indices
from algorithms.ranking.intuitionistic import TEN_TERMS, heronian_mean
from algorithms.ranking.proportional import copras, normalised, topsis
from algorithms.ranking.swara import dynamic_weights, swara_weights, weighting_constant


@pytest.mark.parametrize("raises", [(True, True, True), (False, False, True), (False, True, True)])
def test_copras_and_topsis_agree_with_pymcdm(raises):
    from pymcdm.methods import COPRAS, TOPSIS, WSM

    def by_sum(column, cost=False):
        shares = column / column.sum()
        return -shares if cost else shares

    random, raises = np.random.default_rng(1), np.array(raises)
    for size in (2, 5, 40):
        matrix, weights = random.uniform(1, 10, (size, 3)), random.dirichlet((2, 2, 2))
        groups, types = np.zeros(size, dtype=int), np.where(raises, 1, -1)
        weighted = normalised(matrix, groups) * weights
        if raises.all():  # pymcdm's COPRAS insists on a cost criterion; without one the method is a weighted sum
            peer = WSM()(matrix, weights, types, validation=False)
        else:  # pymcdm 1.4's last step adds the cost sum in place of its inverse share, so take its two sums
            _, _, costs, benefits, *_ = COPRAS()._method(matrix, weights, types)
            peer = benefits + costs.sum() / (costs * (1 / costs).sum())
        assert copras(weighted, raises, groups).score == pytest.approx(100 * peer / peer.max())
        assert topsis(weighted, raises, groups).score == pytest.approx(TOPSIS(by_sum)(matrix, weights, types, False))


def test_each_group_is_scored_as_if_alone():
    random, raises = np.random.default_rng(2), np.array([False, False, True])
    matrix, groups = random.uniform(1, 10, (30, 3)), random.choice([0, 2, 5], 30)
    for method, group in product((copras, topsis), (0, 2, 5)):
        alone = np.zeros((groups == group).sum(), dtype=int)
        expected = method(normalised(matrix[groups == group], alone), raises, alone).score
        assert method(normalised(matrix, groups), raises, groups).score[groups == group] == pytest.approx(expected)


def test_ranks_agree_with_scipy():
    from scipy.stats import rankdata, spearmanr

    random = np.random.default_rng(3)
    scores, other, groups = random.integers(8, size=60) / 7, random.random(60), random.integers(3, size=60)
    for group in range(3):
        inside = groups == group
        assert (order.ranks(scores, groups)[inside] == rankdata(-scores[inside], "min")).all()
        assert (order.mid_ranks(scores, groups)[inside] == rankdata(-scores[inside])).all()
    assert order.correlation(order.mid_ranks(scores), order.mid_ranks(other)) == pytest.approx(
        spearmanr(scores, other)[0]
    )
    assert order.ranks(np.array([0.1 + 0.2, 0.3, 0.2])).tolist() == [1, 1, 3]


@pytest.mark.parametrize("size", [1, 70, 2500])
def test_best_dominated_agrees_with_brute_force(size):
    random = np.random.default_rng(size)
    factors, groups = random.integers(12, size=(size, 3)).astype(float), random.integers(2, size=size)
    scores = factors.sum(axis=1) + random.normal(0, 2, size)
    below = (factors[None] <= factors[:, None]).all(axis=2) & (groups == groups[:, None])
    assert (order.best_dominated(scores, factors, groups) == np.where(below, scores, -np.inf).argmax(axis=1)).all()


@pytest.mark.parametrize("modes", [2, 64, 65, 300])
@pytest.mark.parametrize("levels", [1, 4, 1000])
def test_agreement_equals_the_full_priority_matrix(levels, modes):
    values = 1.0 + np.random.default_rng(levels).integers(levels, size=(modes, 5))

    def above(column):
        return (np.sign(np.subtract.outer(column, column)) + 1) / 2 - np.eye(len(column)) / 2

    shares = np.mean([above(column) for column in values.T], axis=0)
    best = (above(shares.sum(axis=1).round(9)) * shares).sum()
    assert agreement_indices(values) == pytest.approx([(above(c) * shares).sum() / best for c in values.T])


def test_agreement_of_more_modes_than_short_integers_hold():
    rising = np.arange(1.0, 70_001)
    # The panel sides with the two who agree: each scores 2/3 of a pair for every pair, and the third 1/3.
    assert agreement_indices(np.stack([rising, rising, rising[::-1]], axis=1)) == pytest.approx([1, 1, 0.5])


def heronian_by_the_formula(ratings, weights, p):
    n = len(ratings)
    support = np.array([sum(1 - np.abs(ratings[i] - ratings[j]).mean() for j in range(n) if j != i) for i in range(n)])
    powers = n * weights * (1 + support) / (weights * (1 + support)).sum()

    def mean(m):
        factors = [1 - m[i] ** p * m[j] ** p for i, j in combinations_with_replacement(range(n), 2)]
        return (1 - np.prod(factors) ** (2 / (n * (n + 1)))) ** (1 / (2 * p))

    return [
        *(mean(1 - (1 - ratings[:, e]) ** powers) for e in (0, 1)),
        *(1 - mean(1 - ratings[:, e] ** powers) for e in (2, 3)),
    ]


@pytest.mark.parametrize("p", [1, 2.5])
def test_heronian_mean_follows_the_formula_and_skips_the_absent(p):
    random = np.random.default_rng(4)
    ratings, weights = TEN_TERMS[random.integers(10, size=(20, 5))], random.uniform(0.1, 1, (20, 5))
    weights[:, 1:] *= random.random((20, 4)) < 0.7
    expected = [heronian_by_the_formula(r[w > 0], w[w > 0], p) for r, w in zip(ratings, weights, strict=True)]
    assert heronian_mean(ratings, weights, p, p) == pytest.approx(np.array(expected))


def test_heronian_mean_of_the_checked_case():
    pooled = heronian_mean(TEN_TERMS[None, [6, 4, 7]], np.array([[0.5, 0.3, 0.2]]))
    assert pooled[0] == pytest.approx([0.6040, 0.7060, 0.1698, 0.2707], abs=1e-4)


def test_equal_experts_who_agree_return_their_rating_even_at_the_extremes():
    terms = np.vstack([TEN_TERMS, [(1, 1, 0, 0), (0, 0, 1, 1)]])
    assert heronian_mean(np.repeat(terms[:, None], 40, axis=1), np.ones((12, 40)), 1, 2) == pytest.approx(terms)


def test_unequal_p_and_q_do_not_depend_on_the_order_of_experts():
    ratings, weights = TEN_TERMS[None, [1, 5, 8]], np.array([[0.5, 0.3, 0.2]])
    assert heronian_mean(ratings, weights, 1, 3) == pytest.approx(
        heronian_mean(ratings[:, ::-1], weights[:, ::-1], 1, 3)
    )


def test_dynamic_weights_keep_their_bounds():
    fixed, scores = np.array([0.45, 0.3, 0.25]), np.vstack([np.random.default_rng(5).random((200, 3)), (1, 1, 1)])
    weights = dynamic_weights(scores, fixed, weighting_constant(fixed, 0.25))
    assert weights.sum(axis=1) == pytest.approx(1)
    assert (weights[:, :2] >= fixed[:2] - 1e-12).all()
    assert weights[:, 2].min() == pytest.approx(0.25 * 0.75 / 2)


def test_swara_by_hand():
    q = np.array([1 / 1.2, 1, 1 / 1.2 / 1.5])
    weights = swara_weights(np.array([0.7, 0.4, 0.9, 0.2]), np.array([0, 1, 0, 0]))
    assert weights == pytest.approx([q[0] / q.sum(), 1, q[1] / q.sum(), q[2] / q.sum()])
