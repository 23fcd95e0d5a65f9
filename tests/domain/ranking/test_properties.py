from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domain.fmea.worksheet import FMEA
from domain.ranking.methods import METHODS
from domain.ranking.ranked import scores_by
from domain.ranking.settings import ENTERED_WEIGHTS
from domain.ranking.tables import EXPERTS, RATINGS

# The most that a mode may score below one that is rated no higher, as the manual states it.
DIPS = {"fuzzy-rpn": 20, "ivif-swara": 0.01}
every_method = pytest.mark.parametrize("method", METHODS)
TRIPLES = list(product(range(1, 11), repeat=3))
triples = st.tuples(*[st.integers(1, 10)] * 3)
panels = st.integers(1, 4).flatmap(
    lambda n: st.lists(st.lists(triples, min_size=n, max_size=n), min_size=2, max_size=7)
)
factor_weights = st.tuples(*[st.integers(2, 5)] * 3)


def weighted(project, weights):
    for setting, weight in zip(ENTERED_WEIGHTS, weights, strict=True):
        project = project.with_setting(setting, float(weight))
    return project


@every_method
def test_no_triple_scores_below_a_milder_one(method, sheet):
    scores = np.array(list(scores_by(weighted(sheet(*TRIPLES), (5, 3, 2)), method).values())).reshape(10, 10, 10)
    ceiling = scores
    for axis in range(3):
        ceiling = np.maximum.accumulate(ceiling, axis)
    assert (ceiling - scores).max() <= DIPS.get(method, 1e-9)
    assert scores[9, 9, 9] > scores[4, 4, 4] > scores[0, 0, 0]


@every_method
@settings(max_examples=15)
@given(ratings=panels, weights=factor_weights, data=st.data())
def test_a_mode_rated_higher_by_every_expert_never_ranks_lower(method, panel, ratings, weights, data):
    worse = [tuple(data.draw(st.integers(score, min(10, score + 1))) for score in triple) for triple in ratings[0]]
    scores = scores_by(weighted(panel([*ratings, worse]), weights), method)
    assert scores[f"M{len(ratings)}"] >= scores["M0"] - DIPS.get(method, 1e-9)


@every_method
@settings(max_examples=8)
@given(ratings=panels, weights=factor_weights, random=st.randoms())
def test_order_changes_nothing_and_equal_modes_tie(method, panel, run, by_id, ratings, weights, random):
    project = weighted(panel([*ratings, ratings[0]], [1.0 + n for n in range(len(ratings[0]))]), weights)
    tables = (project[spec] for spec in (FMEA, EXPERTS, RATINGS))
    shuffled = project.with_tables(*(t.taken(random.sample(range(len(t)), len(t))) for t in tables))
    first, second = (run(each, method=method, trials=10) for each in (project, shuffled))
    assert by_id(second) == pytest.approx(by_id(first))
    assert by_id(second, "rank") == by_id(first, "rank")
    assert by_id(first, "rank")["M0"] == by_id(first, "rank")[f"M{len(ratings)}"]


def test_a_dip_in_the_users_sheet_is_named(sheet, run, by_id):
    result = run(sheet((3, 2, 4), (3, 3, 4), (9, 9, 9)), method="fuzzy-rpn")
    assert by_id(result)["M0"] - by_id(result)["M1"] == pytest.approx(14, abs=1)
    assert any("M1 below M0" in text for text in result.warnings)
    assert not any("below" in text for text in run(sheet((3, 3, 4), (9, 9, 9)), method="fuzzy-rpn").warnings)
