import numpy as np
import pytest

from algorithms.pairwise.dematel import EndlessInfluence, dematel
from algorithms.pairwise.supermatrix import limit_of


def test_total_influence_is_the_sum_of_the_powers():
    direct = np.random.default_rng(1).integers(0, 5, (6, 6)) * (1.0 - np.eye(6))
    scaled = direct / max(direct.sum(axis=0).max(), direct.sum(axis=1).max())
    total = sum(np.linalg.matrix_power(scaled, power) for power in range(1, 400))
    result = dematel(direct)
    assert result.prominence == pytest.approx(total.sum(axis=1) + total.sum(axis=0))
    assert result.relation == pytest.approx(total.sum(axis=1) - total.sum(axis=0))
    above = {(i, j) for i, j in np.ndindex(6, 6) if i != j and total[i, j] > total.mean()}
    assert set(map(tuple, result.arrows(total.mean()).tolist())) == above


@pytest.mark.parametrize("size", [2, 3, 7, 20])
def test_equal_scores_everywhere_have_no_answer(size):
    with pytest.raises(EndlessInfluence):
        dematel(3 * (1 - np.eye(size)))


def test_limit_is_the_mean_of_the_powers_for_sparse_random_networks():
    random = np.random.default_rng(2)
    for _ in range(25):
        matrix = random.uniform(0.3, 1, (6, 6)) * (random.random((6, 6)) < 0.15)
        matrix[random.integers(6, size=6), range(6)] = 1
        matrix /= matrix.sum(axis=0)
        late = np.linalg.matrix_power(matrix, 100_000)
        mean = np.mean([late @ np.linalg.matrix_power(matrix, n) for n in range(60)], axis=0)  # 60 is every period
        assert limit_of(matrix, np.zeros(6, dtype=int)).matrix == pytest.approx(mean, abs=1e-8)


def test_a_hierarchy_gives_the_weighted_sum():
    matrix = np.zeros((5, 5))
    matrix[1:3, 0], matrix[3:, 1], matrix[3:, 2] = (0.75, 0.25), (0.6, 0.4), (0.2, 0.8)
    limit = limit_of(matrix, np.array([0, 1, 1, 2, 2]))
    assert limit.priorities == pytest.approx([1, 0.75, 0.25, 0.5, 0.5])
    assert (limit.loop_count, limit.drained.any()) == (0, False)


def test_separate_loops_share_what_the_goal_gives_them():
    matrix = np.zeros((5, 5))
    matrix[[1, 3], 0] = 0.8, 0.2
    matrix[[2, 1, 4, 3], [1, 2, 3, 4]] = 1
    limit = limit_of(matrix, np.array([0, 1, 1, 1, 1]))
    assert limit.priorities[1:] == pytest.approx([0.4, 0.4, 0.1, 0.1])
    assert limit.loop_count == 2
