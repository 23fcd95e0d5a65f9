import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from algorithms.policy.decision import Policy
from domain.core.analysis import State, result_state, store_result
from domain.core.edits import set_cells
from domain.core.errors import InputError
from domain.core.estimates import Basis
from domain.core.project import Project
from domain.fmea.worksheet import FMEA, SCALE_TOP
from domain.plant.assets import ASSETS
from domain.policy.criteria import GOAL, policy_priorities, with_own_network
from domain.policy.modes.analysis import POLICY
from domain.policy.modes.answers import set_for_modes
from domain.policy.modes.charts import cost_curve
from domain.policy.modes.decisions import decisions
from domain.policy.modes.facts import mode_facts
from domain.policy.modes.guidance import questions_for
from domain.policy.modes.proposing import accept_decisions as accept
from domain.policy.modes.proposing import decision_problems, overrule
from domain.policy.resilience.survey import ENTERED, POTENTIALS
from domain.policy.risk import mode_ranks
from domain.programme.answers import ANSWERS, CHOOSABLE, Answer
from domain.programme.current import todays_programme
from domain.programme.tasks import TASKS
from domain.ranking.pairwise.network import network_questions
from domain.ranking.panel.answers import set_judgements
from domain.ranking.tables import LINKS
from domain.workflow import with_overrides

HARMLESS = {"hidden": False, "safety": False, "environment": False}
MODE = {"id": "M", "asset": "Pump", "mode": "Seal leaks", "severity": 5, "occurrence": 5, "detection": 5}
WEARING = {"shape": 2, "mtbf_h": 1000 * math.gamma(1.5), "renewal_cost": 100, "failure_cost": 1000}


def accepted_tasks(project):
    return todays_programme(project).tasks


@pytest.fixture
def one(build):
    return lambda **answers: build((FMEA, [MODE]), (ANSWERS, [{"id": "M", **HARMLESS, **answers}]))


@pytest.fixture
def decide(one, run):
    return lambda **answers: run(POLICY, one(**answers)).table("policies").row(0)


def test_monitoring_interval_and_cost(decide):
    row = decide(pf_interval_h=90 * 24, mtbf_h=8760, failure_cost=5000, renewal_cost=500, check_cost=10, interval_h=720)
    assert (row["strategy"], row["calculated_h"], row["run_to_failure_cost"]) == ("CBM", 30 * 24, 5000)
    assert row["yearly_cost"] == pytest.approx(10 * 8760 / 720 + 0.001 * 5000 + 0.999 * 500)
    assert decide(pf_interval_h=90 * 24)["interval_h"] == 4 * 168


def test_failure_finding_interval(decide):
    row = decide(hidden=True, mtbf_h=10 * 8760)
    assert (row["strategy"], row["calculated_h"], row["interval_h"]) == ("failure finding", 73 * 24, 1460)
    assert decide(hidden=True)["status"] == "decided"  # from its O rating


def test_renewal_takes_the_cheapest_age_and_for_harm_the_safe_life(decide):
    row = decide(**WEARING)
    assert (row["strategy"], row["interval_h"]) == ("PSM", 336)
    assert row["calculated_h"] == pytest.approx(336.5, abs=0.1)
    assert decide(**WEARING, safety=True)["interval_h"] == 72  # 1 % have failed by 100 h


def test_wear_out_that_no_renewal_pays_for_runs_to_failure(decide):
    row = decide(**WEARING | {"renewal_cost": 1200})
    assert row["strategy"] == "CM" and "no renewal age" in row["path"]


def test_a_guessed_price_orders_no_renewal(build, run):
    answers = [{"id": "M", **HARMLESS, "renews_asset": True}]
    project = build((FMEA, [MODE]), (ASSETS, [{"asset": "Pump", "shape": 3, "scale_h": 5000}]), (ANSWERS, answers))
    decision = decisions(project)["M"]
    assert decision.facts.known.wears_out and decision.timing.needs == [Answer.failure_cost, Answer.renewal_cost]
    assert not accepted_tasks(accept(project, [decision]))


def test_unanswered_questions_are_open(build, run):
    result = run(POLICY, build((FMEA, [MODE])))
    assert (result.table("policies")["strategy"], result.summary["open"]) == (("open",), 1)
    assert any("not taken as harmless" in warning for warning in result.warnings)


maybe = st.sampled_from([True, False, None])
amount = st.none() | st.floats(1e-3, 1e9)
any_answers = st.fixed_dictionaries(
    {
        **dict.fromkeys(("hidden", "safety", "environment", "operational", "wears_out", "renews_asset"), maybe),
        **dict.fromkeys(("pf_interval_h", "mtbf_h", "demand_h", "check_cost"), amount),
        **dict.fromkeys(("failure_cost", "renewal_cost"), amount | st.just(0.0)),
        "shape": st.none() | st.floats(0.1, 50),
        "overrule": st.none() | st.just("CM") | st.sampled_from([policy.value for policy in CHOOSABLE]),
        "reason": st.sampled_from([None, "Cheaper"]),
    }
)


@given(
    st.lists(st.tuples(any_answers, st.integers(1, 10)), min_size=4, max_size=12),
    st.sampled_from(["rcm", "resilience"]),
)
def test_no_harmful_mode_ever_runs_to_failure(build, run, modes, method):
    project = build(
        (FMEA, [MODE | {"id": f"M{n}", "severity": s, "occurrence": s} for n, (_, s) in enumerate(modes)]),
        (ANSWERS, [{"id": f"M{n}", **answers} for n, (answers, _) in enumerate(modes)]),
        (ENTERED, [{"id": f"M{n}", **dict.fromkeys(POTENTIALS, 0.4)} for n in range(len(modes))]),
    )
    for (answers, _), row in zip(modes, run(POLICY, project, method=method).table("policies").rows(), strict=True):
        if answers["safety"] or answers["environment"]:
            assert row["strategy"] not in ("CM", "corrective") and row["task"] != "Repair when it fails"
        elif None in (answers["safety"], answers["environment"]):
            assert row["status"] == "open" and row["strategy"] != "CM"
        assert all(math.isfinite(value) for value in row.values() if isinstance(value, float))
    for decision in decisions(project).values():
        cost_curve(project, decision)


def test_overruling_needs_a_reason_and_keeps_it(one, run):
    project = one(pf_interval_h=2000)
    facts = list(mode_facts(project).values())
    with pytest.raises(InputError, match="needs a reason"):
        overrule(project, facts, Policy.RUN_TO_FAILURE, " ")
    changed = overrule(project, facts, Policy.RUN_TO_FAILURE, "A spare is fitted")
    row = run(POLICY, changed).table("policies").row(0)
    assert (row["strategy"], row["reason"]) == ("CM", "A spare is fitted")
    assert overrule(changed, facts, None, None) == project
    later = set_for_modes(changed, ANSWERS, ["M"], {"safety": True})
    assert decisions(later)["M"].policy is Policy.MONITOR
    assert "never left to run to failure" in str(next(decision_problems(later)))


def test_accepting_is_repeatable_and_a_later_change_is_pointed_out(one):
    def accepted(project):
        return accept(project, list(decisions(project).values()))

    project = set_cells(accepted(one(pf_interval_h=2190, check_cost=20)), TASKS, {(0, "trade"): "Fitter"})
    assert accepted(project) == project and not list(decision_problems(project))
    (task,) = accepted_tasks(project)
    assert (task.asset, task.interval_h, task.cost, task.governs_renewal) == ("Pump", 730, 20, False)
    moved = set_for_modes(project, ANSWERS, ["M"], {"pf_interval_h": 504})
    assert accepted_tasks(moved)[0].interval_h == 730 and "1 week" in str(next(decision_problems(moved)))
    assert not accepted_tasks(accepted(set_for_modes(project, ANSWERS, ["M"], {"pf_interval_h": None})))


def test_a_checks_cost_does_not_stay_on_the_renewal_that_replaces_it(one):
    project = one(pf_interval_h=2190, check_cost=20)
    project = accept(project, list(decisions(project).values()))
    project = set_for_modes(project, ANSWERS, ["M"], {"overrule": "PSM", "reason": "By law", "interval_h": 8760})
    (task,) = accepted_tasks(accept(project, list(decisions(project).values())))
    assert task.kind == "renew" and "price" in task.guessed


def test_a_too_long_assigned_interval_is_warned_of(one, run):
    assert any("more faults will be missed" in w for w in run(POLICY, one(pf_interval_h=300, interval_h=400)).warnings)


def test_a_much_cheaper_feasible_policy_is_pointed_out(one, run):
    result = run(POLICY, one(**WEARING, pf_interval_h=600, check_cost=1))
    assert result.table("policies")["strategy"] == ("PSM",) and "“Monitor condition” is feasible" in result.warnings[0]


def test_a_rival_policy_is_costed_at_its_own_interval(one, run):
    result = run(POLICY, one(**WEARING, pf_interval_h=30, check_cost=1, interval_h=336))
    assert result.table("policies")["strategy"] == ("PSM",) and "“Monitor condition” is feasible" in result.warnings[0]


@pytest.mark.parametrize(
    "answer", [{"renewal_cost": 101}, {"renewal_h": 3}, {"trade": "Fitter"}, {"renews_asset": True}]
)
def test_an_answer_that_changes_an_accepted_task_is_pointed_out(one, answer):
    project = one(**WEARING)
    project = set_for_modes(accept(project, list(decisions(project).values())), ANSWERS, ["M"], answer)
    assert "accept M again" in str(next(decision_problems(project)))
    assert not list(decision_problems(accept(project, list(decisions(project).values()))))


def test_an_unreadable_answer_stops_its_task_being_accepted(one):
    project = one(pf_interval_h=2190, interval_h="weekly")
    with pytest.raises(InputError, match=r"Assigned interval of M.*not a number"):
        accept(project, list(decisions(project).values()))


def test_a_changed_setting_decides_again(one, run):
    project = one(pf_interval_h=900)
    assert [run(POLICY, project, accepted_miss=miss).table("policies")["calculated_h"][0] for miss in (0.1, 0.01)] == [
        900,
        450,
    ]


def test_a_ranking_that_puts_the_mildest_first_does_not_turn_the_lean_round(example):
    project = with_overrides(example("dairy"), None, [("rank.method", "copras")])
    assert mode_ranks(with_overrides(project, None, [("rank.orientation", "published")])) == mode_ranks(project)


def test_bad_input_is_named(one, run):
    with pytest.raises(InputError, match="import an FMEA"):
        run(POLICY, Project())
    with pytest.raises(InputError, match=r"cell F2 .* -5 is not above 0"):
        run(POLICY, one(pf_interval_h=-5))
    with pytest.raises(InputError, match="above 5 %"):
        run(POLICY, one(), accepted_unavailability=0.06)


def test_generator_uses_its_own_ranking_and_network(example, run):
    project = example("generator")
    result = run(POLICY, project)
    rows = {row["id"]: row for row in result.table("policies").rows()}
    assert [rows[name]["strategy"] for name in ("OT4", "ME3", "OT2", "IN4")] == ["CBM", "CBM", "CBM", "CM"]
    compared = [rows[row["id"]]["strategy"] == row["today"] for row in project[ANSWERS].rows() if row["today"]]
    assert len(compared) == 20 and result.summary["agreement"] == sum(compared) / 20
    assert (mode_ranks(project).risk["ME"], mode_ranks(project).risk["IN4"]) == (1, 0)
    for each in (project, Project()):
        assert list(policy_priorities(each).overall.values()) == pytest.approx([0.522, 0.410, 0.068], abs=1e-3)
    links = project[LINKS]
    cheap = {(row, "weight"): 50 for row, target in enumerate(links["target"]) if target == "CM"}
    assert policy_priorities(set_cells(project, LINKS, cheap)).overall[Policy.RUN_TO_FAILURE] > 0.9


def test_demo_is_prefilled_from_its_logbook_and_its_tasks_follow_its_decisions(example):
    project = example("demo")
    facts = mode_facts(project)
    assert facts["FM11"].basis(Answer.mtbf_h) is Basis.FITTED and facts["FM11"].known.failure_cost > 0
    assert facts["FM26"].known.wears_out is False and facts["FM29"].known.wears_out
    assert [problem.place.label for problem in decision_problems(project)] == []
    assert {task.kind for task in accepted_tasks(project)} >= {"check", "renew", "test"}


def test_an_answer_puts_the_result_out_of_date_and_accepting_does_not(one, run):
    project = one(pf_interval_h=2190)
    project = store_result(project, POLICY, run(POLICY, project))
    assert result_state(accept(project, list(decisions(project).values())), POLICY) is State.CURRENT
    assert result_state(set_for_modes(project, ANSWERS, ["M"], {"safety": True}), POLICY) is State.OUT_OF_DATE


def test_a_high_risk_that_runs_to_failure_for_want_of_answers_is_pointed_out(build, run):
    modes = (FMEA, [{**MODE, "severity": 8}, {**MODE, "id": "Mild", "severity": 1}])

    def warned(**answers):
        project = build(modes, (ANSWERS, [{"id": key, **HARMLESS, **answers} for key in ("M", "Mild")]))
        return [text.split(":")[0] for text in run(POLICY, project).warnings if "ranks high" in text]

    assert (warned(), warned(wears_out=False)) == (["M"], [])


def test_the_top_severity_answered_as_harmless_is_pointed_out(one):
    project = set_cells(one(), FMEA, {(0, "severity"): 5})
    assert not decisions(project)["M"].warnings
    assert "top of the scale" in decisions(project.with_setting(SCALE_TOP, 5))["M"].warnings[0]


@pytest.mark.parametrize(
    "answers", [{}, {"pf_interval_h": 500}, {"wears_out": True}, {"hidden": True}, {"overrule": "CBM", "reason": "Why"}]
)
def test_the_form_asks_every_question_that_could_change_the_outcome(one, answers):
    def outcome(given):
        decision = decisions(one(**given))["M"]
        return decision.policy, decision.timing.interval_h, decision.yearly_cost, decision.failure_cost

    values = {**WEARING, "detection_probability": 0.5, "demand_h": 900, "check_cost": 7, "interval_h": 99}
    asked = questions_for(decisions(one(**answers))["M"])
    given = {name: value for name, value in values.items() if name in asked} | answers
    asked = questions_for(decisions(one(**given))["M"])
    given |= {name: value for name, value in values.items() if name in asked}
    # A shape above 1 is another way of answering the wear-out question, which is always asked.
    assert outcome(given) == outcome({name: v for name, v in values.items() if name != "shape"} | given)


def test_the_policies_criteria_can_be_weighed_by_comparison(one):
    project = with_own_network(one())
    assert "assumed equal" in policy_priorities(project).notes[0]
    (question,) = (each for each in network_questions(project) if each.about == GOAL)
    weighed = set_judgements(project, question, "crisp", None, {(0, other): "5" for other in range(1, 6)})
    # Maintenance cost has half of the weight, and the other five criteria a tenth each.
    expected = 0.5 * 0.743 + 0.1 * (0.707 + 0.122 + 0.162 + 0.663 + 0.178)
    assert policy_priorities(weighed).overall[Policy.RENEW] == pytest.approx(expected)
    assert not policy_priorities(weighed).notes
