from collections import Counter

import pytest

from domain.core.analysis import State, result_state, store_result
from domain.core.edits import delete_rows, set_cells
from domain.core.errors import InputError
from domain.fmea.worksheet import FMEA, SCALE_TOP
from domain.policy.modes.analysis import POLICY
from domain.policy.modes.answers import METHOD
from domain.policy.resilience.assessment import assessments
from domain.policy.resilience.survey import (
    ENTERED,
    QUESTIONS,
    SURVEY,
    shared_answers,
    standard_questions,
    survey_problems,
    with_answer,
)
from domain.policy.risk import RPN_KIND
from domain.ranking.tables import EXPERTS, RATINGS


@pytest.fixture
def surveyed(build):
    project = build((FMEA, [{"id": name, "severity": 5, "occurrence": 8, "detection": 3} for name in "AB"]))
    for question in standard_questions()["id"]:
        project = with_answer(project, ["A"], question, "M", None)
    return project


def test_plastics_gives_the_published_strategies(example, run):
    result = run(POLICY, example("plastics"))
    assert dict(zip(result.table("policies")["id"], result.table("policies")["strategy"], strict=True)) == {
        "FM13": "corrective",
        "FM21": "resilient corrective",
        **dict.fromkeys(("FM31", "FM32"), "preventive"),
        **dict.fromkeys(("FM11", "FM12", "FM23"), "resilient preventive"),
        "FM33": "predictive",
        "FM22": "resilient predictive",
    }
    indices = [0.596, 0.672, 0.422, 0.534, 0.674, 0.600, 0.445, 0.373, 0.353]
    assert result.table("resilience")["index"] == pytest.approx(indices, abs=1e-3)


def test_limits_can_be_changed_but_not_crossed(example, run):
    result = run(POLICY, example("plastics"), corrective_below=200, predictive_above=700, resilient_from=0.9)
    assert set(result.table("policies")["strategy"]) == {"preventive"}
    with pytest.raises(InputError, match="above the predictive limit"):
        run(POLICY, example("plastics"), corrective_below=700)


def test_standard_survey_covers_the_twenty_characteristics():
    asked = standard_questions()
    assert Counter(asked["potential"]) == {"respond": 7, "monitor": 4, "learn": 6, "anticipate": 3}
    assert len(set(asked["characteristic"])) == 20


def test_medium_throughout_is_resilient_and_an_unsurveyed_mode_is_open(surveyed, run):
    result = run(POLICY, surveyed, method="resilience")
    assert result.table("policies")["strategy"] == ("resilient preventive", "open")
    assert any("all four potentials: B" in warning for warning in result.warnings)


def test_experts_are_weighted_and_the_weakest_answer_leads_the_actions(surveyed, build):
    project = build((EXPERTS, [{"expert": "X", "weight": 3}, {"expert": "Y", "weight": 1}]), onto=surveyed)
    project = with_answer(project, ["A"], "Q19", None, None)
    project = with_answer(with_answer(project, ["A"], "Q19", "VL", "X"), ["A"], "Q19", "H", "Y")
    found = assessments(project)["A"]
    assert found.potentials["anticipate"] == pytest.approx((0.5 + 0.5 + (3 * 0.1 + 0.7) / 4) / 3)
    assert found.weakest == "anticipate" and found.actions[0] == standard_questions()["action"][18]
    entered = build((ENTERED, [{"id": "A", "learn": 0.1}]), onto=project)
    assert assessments(entered)["A"].weakest == "learn"


def test_one_answer_goes_to_many_modes(surveyed):
    project = with_answer(surveyed, ["A", "B"], "Q1", "VH", None)
    assert len(project[SURVEY]) == 21 and shared_answers(project, ["A", "B"], None) == {"Q1": "VH"}


def test_answers_follow_a_renamed_question_and_those_to_a_removed_one_are_reported(surveyed):
    project = set_cells(surveyed.with_tables(standard_questions()), QUESTIONS, {(0, "id"): "Mine"})
    assert shared_answers(project, ["A"], None)["Mine"] == "M" and not list(survey_problems(project))
    assert "no question “Mine”" in str(next(survey_problems(delete_rows(project, QUESTIONS, [0]))))


def test_the_teams_answer_takes_the_place_of_its_experts(surveyed, build):
    project = with_answer(build((EXPERTS, [{"expert": "X"}]), onto=surveyed), ["A"], "Q19", "VL", "X")
    assert assessments(project)["A"].potentials["anticipate"] == pytest.approx(0.5)
    assert "in place of the experts'" in str(next(survey_problems(project)))


def test_the_survey_counts_experts_as_the_ranking_does(surveyed, build, run):
    project = with_answer(build((EXPERTS, [{"expert": "X"}, {"expert": "Y"}]), onto=surveyed), ["A"], "Q19", None, None)
    project = with_answer(with_answer(project, ["A"], "Q19", "VL", "X"), ["A"], "Q19", "H", "Y")
    without_x = delete_rows(project, EXPERTS, [0])
    assert assessments(without_x)["A"].potentials["anticipate"] == pytest.approx((0.5 + 0.5 + 0.7) / 3)
    assert any("“X” is not on the panel" in text for text in run(POLICY, without_x, method="resilience").warnings)
    with pytest.raises(InputError, match=r"Experts, cell C2.*not a number"):
        assessments(build((EXPERTS, [{"expert": "X", "weight": "heavy"}]), onto=project))
    with pytest.raises(InputError, match=r"cell C23.*earlier row"):
        assessments(build((SURVEY, [*project[SURVEY].rows(), project[SURVEY].row(0) | {"answer": "H"}]), onto=project))


def test_the_plain_rpn_takes_the_panels_ratings_where_the_worksheet_has_none(build):
    rating = {"id": "A", "expert": "X", "severity": "4", "occurrence": "5", "detection": "2"}
    project = build((FMEA, [{"id": "A"}]), (RATINGS, [rating])).with_setting(RPN_KIND, "rpn")
    assert assessments(project)["A"].rpn == 40
    assert assessments(project.with_setting(SCALE_TOP, 5))["A"].rpn == 8 * 10 * 4


def test_without_any_potentials_it_says_what_to_enter(build, run):
    with pytest.raises(InputError, match="answer the resilience survey"):
        run(POLICY, build((FMEA, [{"id": "A", "severity": 5, "occurrence": 8, "detection": 3}])), method="resilience")


@pytest.mark.parametrize(("method", "state"), [("rcm", State.CURRENT), ("resilience", State.OUT_OF_DATE)])
def test_a_survey_answer_puts_only_its_own_strategies_out_of_date(surveyed, run, method, state):
    project = surveyed.with_setting(METHOD, method)
    project = store_result(project, POLICY, run(POLICY, project))
    assert result_state(with_answer(project, ["A"], "Q1", "H", None), POLICY) is state
