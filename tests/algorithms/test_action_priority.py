from collections import Counter
from itertools import product

from algorithms.action_priority import action_priority

TRIPLES = list(product(range(1, 11), repeat=3))


def test_the_counts_over_all_scores_are_the_published_tables():
    assert Counter(action_priority(*triple) for triple in TRIPLES) == {"H": 318, "M": 214, "L": 468}


def test_corners_of_the_table():
    corners = {(10, 1, 10): "L", (9, 4, 1): "M", (9, 3, 7): "H", (8, 5, 6): "M", (4, 8, 5): "H", (3, 10, 4): "L"}
    assert {triple: action_priority(*triple) for triple in corners} == corners


def test_a_higher_score_never_lowers_the_priority():
    for triple, factor in product(TRIPLES, range(3)):
        raised = [min(10, score + (position == factor)) for position, score in enumerate(triple)]
        assert "LMH".index(action_priority(*raised)) >= "LMH".index(action_priority(*triple))
