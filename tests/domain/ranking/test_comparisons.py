from itertools import combinations

import pytest

from domain.core.analysis import State, result_state, store_result
from domain.core.edits import set_cells
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.examples import load_example
from domain.ranking.checks import check_comparisons
from domain.ranking.pairwise.anp import ANP, anp_priorities, is_outweighed, local_weights
from domain.ranking.pairwise.comparisons import RISK_FACTORS, weigh
from domain.ranking.pairwise.influence import overridden_influences
from domain.ranking.pairwise.judgements import read_judgement
from domain.ranking.pairwise.network import add_hierarchy, network_questions
from domain.ranking.panel.answers import set_influences, set_judgements, set_links, set_ratings
from domain.ranking.tables import COMPARISONS, EXPERTS, NETWORK


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("crisp", " 1 / 3", [1 / 3]),
        ("crisp", "2,5", [2.5]),
        ("fuzzy", "1", [0.5, 1, 2]),
        ("fuzzy", "1/3", [1 / 4, 1 / 3, 1 / 2]),
        ("fuzzy", "2 to 5", [2, 3.5, 5]),
        ("fuzzy", "1/5-1/2", [1 / 5, 2 / 7, 1 / 2]),
        ("fuzzy", "(1/4, 1/3, 1/2)", [1 / 4, 1 / 3, 1 / 2]),
        ("fuzzy", "2,3,4", [2, 3, 4]),
        ("hesitant", "{0.7,0.6}", [0.6, 0.7]),
        ("hesitant", "0,6; 0,7", [0.6, 0.7]),
    ],
)
def test_judgements_as_people_write_them(kind, text, expected):
    assert read_judgement(kind, text) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("crisp", "0"),
        ("crisp", "-3"),
        ("crisp", "1/0"),
        ("crisp", "33"),
        ("fuzzy", "4 3 2"),
        ("hesitant", "1"),
        ("fuzzy", "nan"),
    ],
)
def test_nonsense_is_refused(kind, text):
    with pytest.raises(ValueError, match="is not"):
        read_judgement(kind, text)


def test_experts_combine_by_weighted_geometric_mean_until_the_panel_agrees():
    project = Project().with_tables(Table(EXPERTS, {"expert": ["A", "B"], "weight": [2.0, 1.0]}))
    project = set_judgements(project, RISK_FACTORS, "crisp", "A", {(0, 1): "8", (1, 2): "1"})
    project = set_judgements(project, RISK_FACTORS, "crisp", "B", {(1, 0): "8"})
    assert weigh(project, RISK_FACTORS, "crisp").weights == pytest.approx([0.5, 0.25, 0.25])
    agreed = set_judgements(project, RISK_FACTORS, "crisp", None, {(0, 1): "1"})
    assert weigh(agreed, RISK_FACTORS, "crisp").weights == pytest.approx([1 / 3] * 3)


def test_a_judgement_replaces_its_reciprocal():
    project = set_judgements(Project(), RISK_FACTORS, "crisp", None, {(0, 1): "3"})
    project = set_judgements(project, RISK_FACTORS, "crisp", None, {(1, 0): "5"})
    assert [(row["first"], row["judgement"]) for row in project[COMPARISONS].rows()] == [("Severity", "5")]
    assert set_judgements(project, RISK_FACTORS, "crisp", None, {(0, 1): ""}) == Project()


@pytest.mark.parametrize(("kind", "text"), [("crisp", "3"), ("fuzzy", "3"), ("hesitant", "0.6")])
def test_a_disconnected_comparison_is_reported_at_a_cell(sheet, run, kind, text):
    project = set_judgements(sheet((5, 5, 5)), RISK_FACTORS, kind, None, {(0, 1): text})
    with pytest.raises(InputError, match=r"Comparisons, cell F2.*Occurrence and Severity with Detection"):
        run(project, method="copras")


def test_a_zero_from_extent_analysis_is_warned_of_and_has_a_remedy(sheet, run):
    project = set_judgements(sheet((5, 5, 5)), RISK_FACTORS, "fuzzy", None, {(1, 0): "4", (1, 2): "8", (0, 2): "2"})
    assert any("no weight at all" in text for text in run(project, method="copras").warnings)
    assert run(project, method="copras", fuzzy_weights="geometric-mean").summary["weight_detection"] > 0.05


def test_hesitant_weights_steer_the_pipeline(run):
    summary = run(load_example("pipeline"), weights="hesitant").summary
    assert summary["weight_severity"] > summary["weight_occurrence"] > summary["weight_detection"]
    assert 0 < summary["inconsistency"] < 0.05


def test_a_consistent_panel_does_not_hide_an_inconsistent_expert():
    project = set_judgements(Project(), RISK_FACTORS, "crisp", "A", {(0, 1): "5", (1, 2): "5", (2, 0): "5"})
    project = set_judgements(project, RISK_FACTORS, "crisp", "B", {(1, 0): "5", (2, 1): "5", (0, 2): "5"})
    assert [problem.message[:6] for problem in check_comparisons(project)] == ["For A:", "For B:"]


@pytest.mark.parametrize("size", [12, 20])
def test_many_criteria_and_a_slip_among_them(run, size):
    true = [1 + n % 4 for n in range(size)]
    project = add_hierarchy(Project(), "Best", [f"K{n}" for n in range(size)])
    (question,) = network_questions(project)
    texts = {(i, j): f"{true[i]}/{true[j]}" for i, j in combinations(range(size), 2)}
    project = set_judgements(project, question, "crisp", None, texts)
    assert run(project, ANP).table("priorities")["weight"] == pytest.approx([w / sum(true) for w in true])
    slips = {(0, 3): "9", **{(n, n + 2): "9" if true[n] < true[n + 2] else "1/9" for n in range(4, size - 2)}}
    weighing = weigh(set_judgements(project, question, "crisp", None, slips), question, "crisp")
    assert weighing.doubtful in slips


def test_a_hierarchy_with_unjudged_options_says_what_it_assumed(run):
    project = set_links(add_hierarchy(Project(), "G", ["a", "b"], ["x", "y"]), {("a", "x"): "3", ("a", "y"): "1"})
    assert anp_priorities(project) == pytest.approx({"a": 0.5, "b": 0.5, "x": 0.625, "y": 0.375})
    assert "assumed equal" in run(project, ANP).warnings[0]
    with pytest.raises(InputError, match="all of them, or none"):
        run(set_links(project, {("a", "y"): "x"}), ANP)


def test_cluster_comparisons_weight_the_supermatrix():
    project = set_links(add_hierarchy(Project(), "G", ["a", "b"], ["x", "y"]), {("a", "b"): "x"})
    question = network_questions(project)[-1]
    project = set_judgements(project, question, "crisp", None, {(0, 1): "1/4"})
    assert question.items == ("Criteria", "Options")
    assert local_weights(project)["a"] == pytest.approx({"b": 0.2, "x": 0.4, "y": 0.4})


def test_a_reducible_periodic_network_has_an_answer_and_a_warning(run):
    project = Project().with_tables(Table(NETWORK, {"node": list("abcde"), "cluster": ["K"] * 5}))
    result = run(set_links(project, {tuple(p): "x" for p in ["ab", "ba", "cd", "dc"]}), ANP)
    assert result.table("priorities")["weight"] == pytest.approx([0.25] * 4 + [0])
    assert "2 loops" in result.warnings[0]
    assert result.warnings[1].endswith("without priority: e.")


def test_judgements_follow_a_renamed_node():
    project = load_example("generator")
    renamed = set_cells(project, NETWORK, {(0, "node"): "Aim", (1, "node"): "Cost"})
    assert local_weights(renamed)["Aim"]["Cost"] == local_weights(project)["Goal"]["C1"]


def test_no_network_says_what_to_enter(run):
    with pytest.raises(InputError, match="list a goal"):
        run(Project(), ANP)


def test_an_agreed_judgement_that_silences_the_experts_is_pointed_out():
    project = set_judgements(Project(), RISK_FACTORS, "crisp", "Fitter", {(0, 1): "3", (0, 2): "3"})
    assert not list(weigh(project, RISK_FACTORS, "crisp").advice())
    project = set_judgements(project, RISK_FACTORS, "crisp", None, {(1, 0): "2"})
    assert next(weigh(project, RISK_FACTORS, "crisp").advice()).startswith("On 1 pair, the judgement entered for")
    assert not list(weigh(project, RISK_FACTORS, "crisp", "Fitter").advice())


def test_an_agreed_influence_that_silences_the_experts_is_pointed_out():
    project = set_influences(Project(), "Fitter", {("A", "B"): "1", ("B", "A"): "1"})
    assert not list(overridden_influences(project))
    (problem,) = overridden_influences(set_influences(project, None, {("A", "B"): "4", ("A", "C"): "2"}))
    assert (problem.message[:9], problem.place.row) == ("On 1 pair", 2)


@pytest.mark.parametrize("has_feedback", [True, False])
def test_a_comparison_is_called_outweighed_only_if_it_moves_no_priority(has_feedback):
    project = load_example("generator") if has_feedback else add_hierarchy(Project(), "Goal", ["A", "B"], ["X"])
    question = next(each for each in network_questions(project) if each.about == "Goal")
    changed = set_judgements(project, question, "crisp", None, {(0, 1): "1/9"})
    assert (anp_priorities(changed) == pytest.approx(anp_priorities(project))) == has_feedback
    assert is_outweighed(project, question) == has_feedback


def test_only_what_the_network_reads_puts_it_out_of_date(run):
    project = load_example("generator")
    project = store_result(project, ANP, run(project, ANP))
    rated = set_ratings(project, project[EXPERTS]["expert"][0], {("OT4", "s1"): "5"})
    assert result_state(set_influences(rated, "Anyone", {("OT", "ME"): "2"}), ANP) is State.CURRENT
    assert result_state(set_cells(project, EXPERTS, {(0, "weight"): 9}), ANP) is State.OUT_OF_DATE
