from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from algorithms.policy.decision import SCORED, Consequence, Policy, choose

PUBLISHED = dict(zip(SCORED, (0.522, 0.410, 0.068), strict=True))
HARMLESS = Consequence(False, False, False, True)
share = st.floats(0, 1)


@given(st.tuples(share, share, share), st.none() | share, share)
def test_harm_is_never_left_to_run_to_failure_nor_an_open_question_taken_as_harmless(weights, risk, risk_weight):
    priorities = dict(zip(SCORED, weights, strict=True))
    for answers, feasible in product(product((True, False, None), repeat=4), product((True, False), repeat=2)):
        if answers[:3] != (False, False, False):
            choice = choose(Consequence(*answers), *feasible, priorities, risk, risk_weight)
            assert Policy.RUN_TO_FAILURE not in (choice.policy, *choice.scores)


@pytest.mark.parametrize(("risk", "policy"), [(1, "CBM"), (0.8, "CBM"), (0.5, "PSM"), (0.1, "CM"), (None, "CBM")])
def test_high_risk_leans_to_monitoring_middle_to_renewal_and_low_to_failure(risk, policy):
    assert choose(HARMLESS, True, True, PUBLISHED, risk, 0.5).policy == policy


def test_only_feasible_policies_are_scored():
    scores = choose(HARMLESS, False, True, PUBLISHED, 1, 0.5).scores
    assert scores == pytest.approx({Policy.RENEW: 0.205, Policy.RUN_TO_FAILURE: 0.034})


@pytest.mark.parametrize(
    ("consequence", "policy"),
    [
        (Consequence(True, True, False), Policy.FIND_FAILURE),
        (Consequence(False, True, None), Policy.REDESIGN),
        (Consequence(False, False, True), Policy.REDESIGN),
        (Consequence(False, None, False), Policy.OPEN),
        (Consequence(None, False, False), Policy.OPEN),
        (HARMLESS, Policy.RUN_TO_FAILURE),
    ],
)
def test_default_action_when_no_task_is_feasible(consequence, policy):
    assert choose(consequence, False, False, PUBLISHED, 0.5, 0.5).policy is policy
