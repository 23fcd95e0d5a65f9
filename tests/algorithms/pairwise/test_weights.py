import numpy as np
import pytest

from algorithms.pairwise import crisp, hesitant
from algorithms.pairwise.fuzzy import about, extent_weights, fuzzy_mean_weights


def consistent(weights):
    return np.divide.outer(weights, weights)


@pytest.mark.parametrize("size", [2, 3, 12, 20])
def test_consistent_judgements_return_their_weights_with_or_without_gaps(size):
    weights = np.random.default_rng(size).dirichlet(np.full(size, 5))
    chain = np.where(np.abs(np.subtract.outer(range(size), range(size))) <= 1, consistent(weights), np.nan)
    for matrix in (consistent(weights), chain):
        assert crisp.principal_eigen(matrix)[1] == pytest.approx(weights)
        assert crisp.geometric_mean_weights(matrix) == pytest.approx(weights)
        assert crisp.consistency_ratio(matrix) == pytest.approx(0, abs=1e-9)


def test_ratio_of_three_items_has_a_closed_form():
    matrix, cycle = np.array([[1, 3, 2], [1 / 3, 1, 2], [1 / 2, 1 / 2, 1]]), (3 * 2 / 2) ** (1 / 3)
    assert crisp.consistency_ratio(matrix) == pytest.approx((cycle + 1 / cycle - 2) / 2 / 0.58)


@pytest.mark.parametrize("size", [12, 20])
def test_random_index_above_ten_matches_a_separate_simulation(size):
    upper = np.triu(np.log(np.random.default_rng(0).choice(crisp.SAATY_SCALE, (400, size, size))), 1)
    largest = np.linalg.eigvals(np.exp(upper - upper.transpose(0, 2, 1))).real.max(axis=1)
    assert crisp.random_index(size) == pytest.approx((largest.mean() - size) / (size - 1), abs=0.03)


def test_advice_finds_a_planted_slip_and_its_true_value():
    matrix = consistent(np.array([6.0, 3, 2, 1, 2]))
    matrix[1, 3], matrix[3, 1] = 1 / 3, 3
    assert crisp.judgement_to_change(matrix) == crisp.Advice(1, 3, 3)


def test_groups_that_no_judgement_joins_are_found():
    matrix = np.where(np.eye(4), 1.0, np.nan)
    matrix[0, 2] = matrix[2, 0] = 1
    assert crisp.connected_groups(matrix) == [[0, 2], [1], [3]]


def fuzzy(ratios):
    return np.array([[(1, 1, 1) if i == j else about(r) for j, r in enumerate(row)] for i, row in enumerate(ratios)])


def test_extent_analysis_can_give_zero_where_the_fuzzy_mean_cannot():
    matrix = fuzzy(consistent(np.array([8.0, 2, 1])))
    assert extent_weights(matrix).tolist() == [1, 0, 0]
    assert fuzzy_mean_weights(matrix) == pytest.approx([8 / 11, 2 / 11, 1 / 11], abs=0.02)


def test_a_missing_fuzzy_judgement_is_what_the_others_imply():
    full = fuzzy(consistent(np.array([4.0, 2, 1])))
    gappy = full.copy()
    gappy[0, 2] = gappy[2, 0] = np.nan
    assert fuzzy_mean_weights(gappy) == pytest.approx(fuzzy_mean_weights(full))


def test_hesitant_weights_by_hand():
    stack = hesitant.layers(3, {(0, 1): [0.5, 0.4], (0, 2): [0.55, 0.6, 0.65], (1, 2): [0.7]})
    layers = [(0.4, 0.55, 0.7), (0.45, 0.6, 0.7), (0.5, 0.65, 0.7)]
    odds = [[r / (1 - r) for r in layer] for layer in layers]
    raw = np.cbrt([(a * b, c / a, 1 / (b * c)) for a, b, c in odds])
    each = raw / raw.sum(axis=1, keepdims=True)
    implied = [(x / (x + y), x / (x + z), y / (y + z)) for x, y, z in each]
    weights, inconsistency = hesitant.hesitant_weights(stack)
    assert weights == pytest.approx(each.mean(axis=0))
    assert inconsistency == pytest.approx(np.sqrt(np.mean(np.subtract(layers, implied) ** 2)))
