from itertools import product

import numpy as np
import pytest

from algorithms.fuzzy.mamdani import Uncovered, centroid, default_rules, infer
from algorithms.fuzzy.triangles import overlaps

LEVELS = [(0, 0, 2.5), (0, 2.5, 5), (2.5, 5, 7.5), (5, 7.5, 10), (7.5, 10, 10)]
POTENTIALS = [(0, 0, 3), (1, 3, 5), (3, 5, 7), (5, 7, 9), (7, 10, 10)]
WIDE = [(0, 0, 8), (0, 3, 9), (1, 6, 10), (4, 10, 10)]


def heights(x, triangle):
    return np.interp(x, np.add(triangle, (-1e-12, 0, 1e-12)), (0, 1, 0))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("terms", [LEVELS, POTENTIALS, WIDE])
def test_agrees_with_scikit_fuzzy(terms):
    from skfuzzy import control, trimf

    random, universe = np.random.default_rng(1), np.linspace(0, 10, 1001)
    rules = random.integers(len(terms), size=(len(terms),) * 2)
    a, b, out = control.Antecedent(universe, "a"), control.Antecedent(universe, "b"), control.Consequent(universe, "y")
    for variable, (n, term) in product((a, b, out), enumerate(terms)):
        variable[str(n)] = trimf(universe, term)
    base = [control.Rule(a[str(i)] & b[str(j)], out[str(rules[i, j])]) for i, j in np.ndindex(rules.shape)]
    peer = control.ControlSystemSimulation(control.ControlSystem(base))
    inputs = np.vstack([random.uniform(0, 10, (12, 2)), [(0, 0), (10, 10), (5, 10)]])
    peer.input["a"], peer.input["b"] = inputs.T
    peer.compute()
    assert infer(inputs, terms, rules) == pytest.approx(peer.output["y"], abs=1e-4)


def test_centroid_is_the_integral_for_any_triangles():
    random, x = np.random.default_rng(2), np.linspace(0, 10, 100_001)
    for _ in range(15):
        terms, strengths = np.sort(random.uniform(0, 10, (4, 3))), random.uniform(0, 1, (1, 4))
        union = np.max([np.minimum(heights(x, t), s) for t, s in zip(terms, strengths[0], strict=True)], axis=0)
        assert centroid(strengths, terms)[0] == pytest.approx(np.average(x, weights=union), abs=1e-5)


def test_overlap_is_the_height_of_the_intersection():
    triangles, x = np.sort(np.random.default_rng(3).uniform(0, 10, (10, 3))), np.linspace(0, 10, 100_001)
    expected = [[np.minimum(heights(x, a), heights(x, b)).max() for b in LEVELS] for a in triangles]
    assert overlaps(triangles, np.array(LEVELS, dtype=float)) == pytest.approx(np.array(expected), abs=1e-3)


def test_default_rules_round_halves_up():
    assert default_rules(5, 2)[0, 1] == 1
    assert default_rules(5, 2)[2, 3] == 3
    assert default_rules(5, 3)[0, 0, 1] == 0
    assert default_rules(5, 4)[4, 4, 1, 1] == 3


def test_a_gap_between_terms_is_refused():
    with pytest.raises(Uncovered):
        infer([[5.0]], [(0, 0, 4), (6, 10, 10)])


def test_no_cases_give_no_results():
    assert infer(np.zeros((0, 3)), LEVELS).shape == (0,)
