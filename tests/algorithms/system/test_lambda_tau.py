import math
from itertools import product

import numpy as np
import pytest

from algorithms.progress import Progress
from algorithms.system import true_range as true_range_module
from algorithms.system.interval_range import interval_range
from algorithms.system.lambda_tau import ALPHAS, centre_of_area, indices, system_rate_and_load
from algorithms.system.solving import Limits, solve
from algorithms.system.tree import FaultTree, Gate, Logic
from algorithms.system.true_range import true_range
from tests.algorithms.system.random_trees import COHERENT, minimal_sets, random_tree, truth_table

PAIR = FaultTree(2, [Gate(Logic.OR, (0, 1))])


def family_of(tree):
    return solve(tree, True, Limits(), Progress()).family


def by_gate_formulas(sets, rates, repairs):
    """Table 1 of the paper: an AND gate for each cut set, under one OR gate."""
    total = weighted = 0
    for events in sets:
        others = sum(math.prod(repairs[j] for j in events if j != i) for i in events)
        rate = others * math.prod(rates[i] for i in events)
        total, weighted = total + rate, weighted + rate * math.prod(repairs[i] for i in events) / others
    return np.array(indices(total, weighted, 168))


def cases(count, most_events):
    rng = np.random.default_rng(7)
    for _ in range(count):
        tree = random_tree(rng, COHERENT, most_events, constants=False)
        rates, repairs = 10 ** rng.uniform(-4, -1.5, tree.events), 10 ** rng.uniform(0, 2, tree.events)
        yield tree, minimal_sets(*truth_table(tree)), rates, repairs, float(rng.choice([0.15, 0.25, 0.6])), rng


def test_the_papers_indices():
    found = indices(0.0022936, 0.0022936 * 0.0065956, 168)
    assert found.mtbf_h == pytest.approx(436.00, abs=0.01)
    assert found.reliability == pytest.approx(0.68023, abs=1e-5)
    assert found.availability == pytest.approx(0.999985, abs=1e-6)
    assert found.expected_failures == pytest.approx(0.38532, abs=1e-5)


def test_the_true_range_is_that_of_all_corners_and_holds_every_sample():
    for tree, sets, rates, repairs, spread, rng in cases(80, 6):
        family = family_of(tree)
        crisp = indices(*system_rate_and_load(family, rates, repairs), 168)
        assert np.array(crisp) == pytest.approx(by_gate_formulas(sets, rates, repairs), abs=0, rel=1e-9)
        found = true_range(family, rates, repairs, spread, 168, Progress())
        low, high = np.array(found.low), np.array(found.high)
        corners = np.array(list(product([-1, 1], repeat=2 * tree.events))).T
        at_corners, inside = (
            by_gate_formulas(
                sets, *(np.array([rates, repairs])[:, :, None] * (1 + spread * x.reshape(2, tree.events, -1)))
            )
            for x in (corners, rng.uniform(-1, 1, (2 * tree.events, 500)))
        )
        assert found.proven
        assert low == pytest.approx(at_corners.min(axis=1), abs=0, rel=1e-9)
        assert high == pytest.approx(at_corners.max(axis=1), abs=0, rel=1e-9)
        assert (low * (1 - 1e-9) <= inside.min(axis=1)).all() and (inside.max(axis=1) <= high * (1 + 1e-9)).all()


def test_the_search_for_large_trees_comes_close_and_says_it_is_a_search(monkeypatch):
    for tree, _, rates, repairs, spread, _ in cases(40, 8):
        family = family_of(tree)
        exact = true_range(family, rates, repairs, spread, 168, Progress())
        with monkeypatch.context() as patch:
            patch.setattr(true_range_module, "_MAX_CELLS", 0)
            found = true_range(family, rates, repairs, spread, 168, Progress())
        assert found.proven == all(diagram.chain for diagram in family.diagrams)
        assert np.array([found.low, found.high]) == pytest.approx(np.array([exact.low, exact.high]), abs=0, rel=0.01)


def test_two_like_parts_in_series_keep_their_repair_band_but_interval_arithmetic_widens_it():
    rates, repairs = np.full(2, 1e-3), np.full(2, 4.0)
    true, wide = (
        true_range(family_of(PAIR), rates, repairs, 0.15, 168, Progress()),
        interval_range(PAIR, rates, repairs, 0.15, 168),
    )
    assert (true.low.repair_time_h, true.high.repair_time_h) == pytest.approx((3.4, 4.6))
    assert (wide.low.repair_time_h, wide.high.repair_time_h) == pytest.approx((3.4 * 0.85 / 1.15, 4.6 * 1.15 / 0.85))
    assert (np.array(wide.low) <= np.array(true.low) + 1e-12).all()
    assert (np.array(wide.high) >= np.array(true.high) - 1e-12).all()


def test_parts_that_never_fail_or_are_mended_at_once():
    tree = FaultTree(4, [Gate(Logic.AND, (0, 1)), Gate(Logic.OR, (2, 3, 4))])
    found = true_range(family_of(tree), np.array([1e-3, 2e-3, 0, 1e-4]), np.array([0, 5.0, 3, 0]), 0.5, 100, Progress())
    assert (found.low.failure_rate, found.high.failure_rate) == pytest.approx((1e-5 / 8 + 5e-5, 1e-5 * 1.5**3 + 1.5e-4))
    assert (found.high.repair_time_h, found.low.availability) == (0, 1)


def test_the_centre_of_area_uses_the_whole_curve():
    assert centre_of_area(1 + ALPHAS, 6 - 4 * ALPHAS) == pytest.approx(3)
    low, high = ALPHAS**2, 1 + 3 * (1 - ALPHAS) ** 3
    x = np.linspace(0, 4, 400_001)
    membership = np.interp(x, [*low, *high[::-1]], [*ALPHAS, *ALPHAS[::-1]])
    assert centre_of_area(low, high) == pytest.approx((x * membership).sum() / membership.sum())
    assert centre_of_area(np.full(11, 2.0), np.full(11, 2.0)) == 2
