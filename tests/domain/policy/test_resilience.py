from collections import Counter

import pytest

from domain.core.edits import set_cells
from domain.core.errors import InputError
from domain.fmea.worksheet import FMEA
from domain.policy.modes.analysis import POLICY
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
from domain.ranking.tables import EXPERTS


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


def test_answers_to_a_removed_question_are_reported(surveyed):
    project = set_cells(surveyed.with_tables(standard_questions()), QUESTIONS, {(0, "id"): "Mine"})
    assert "no question “Q1”" in str(next(survey_problems(project)))


def test_without_any_potentials_it_says_what_to_enter(build, run):
    with pytest.raises(InputError, match="answer the resilience survey"):
        run(POLICY, build((FMEA, [{"id": "A", "severity": 5, "occurrence": 8, "detection": 3}])), method="resilience")
