"""`run tree` and `run lambda-tau` on projects: their values, their data, their limits and their refusals."""

import math
import multiprocessing

import pytest

import millwright
from algorithms.progress import Cancelled, Progress
from domain.core.edits import set_cells
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import TIME_UNIT
from domain.core.table import Table
from domain.fmea.worksheet import FMEA
from domain.plant.assets import ASSETS
from domain.problems import find_problems
from domain.system.analyses.exact import run_tree
from domain.system.analyses.lambda_tau import LAMBDA_TAU
from domain.system.diagram.annotations import annotate
from domain.system.diagram.layout import draw_tree
from domain.system.diagram.tree_as_net import draw_net
from domain.system.model import current_tree
from domain.system.tables import NODES
from tests.domain.system.trees import analysed, chain, event, gate, project_with, tangle

SHARED = (gate("Top", "and", "G1, G2"), gate("G1", "or", "A, B"), gate("G2", "or", "A, C"))
PUMP = {"asset": "P", "shape": 2, "scale_h": 1000, "age_h": 500, "failure_h": 10}


def test_the_dairy_gives_the_figures_of_its_table_3(tmp_path):
    millwright.example("dairy", tmp_path / "dairy.xlsx")
    found = millwright.run("lambda-tau", tmp_path / "dairy.xlsx")
    expected = {
        "failure_rate": 0.00287103,
        "repair_time_h": 5.27869,
        "mtbf_h": 353.586,
        "reliability": 0.617342,
        "availability": 0.985071,
        "expected_failures": 0.475355,
    }
    assert {name: found["summary"][name] for name in expected} == pytest.approx(expected, rel=2e-6)
    ranges = {(row["index"], row["spread"]): (row["low"], row["high"]) for row in found["tables"]["defuzzified"]}
    assert ranges["repair_time_h", 0.15] == pytest.approx((4.2129, 6.4602), abs=5e-5)
    assert len(found["tables"]["membership"]) == 6 * 3 * 11


def test_cut_sets_and_importance_are_given_to_the_right_events():
    result = analysed(project_with(*SHARED, event("C", 0.3), event("A", 0.01), event("B", 0.2)))
    top = 0.01 + 0.99 * 0.06
    assert (result.summary["probability"], result.summary["single_points"]) == (pytest.approx(top), 1)
    assert result.table("cut_sets")["events"] == ("B, C", "A")
    rows = {row["id"]: row for row in result.table("importance").rows()}
    assert {id: row["birnbaum"] for id, row in rows.items()} == pytest.approx({"A": 0.94, "B": 0.297, "C": 0.198})
    assert [id for id, row in rows.items() if row["single_point"]] == ["A"]
    assert "Improve first: B and C" in result.findings[1]


def test_a_shared_event_counts_once_in_lambda_tau():
    parts = (
        event(id, rate=rate, repair_h=hours) for id, rate, hours in (("A", 1e-5, 2), ("B", 2e-3, 3), ("C", 3e-3, 5))
    )
    summary = analysed(project_with(*SHARED, *parts), LAMBDA_TAU).summary
    both = 2e-3 * 3e-3 * (3 + 5)
    assert summary["failure_rate"] == pytest.approx(1e-5 + both)
    assert summary["repair_time_h"] == pytest.approx((1e-5 * 2 + both * 15 / 8) / (1e-5 + both))


def test_a_linked_event_follows_its_life_model_unless_a_number_is_typed():
    project = project_with(gate("Top", "or", "A"), event("A", asset="P"), assets=[PUMP])

    def within_100_h(project):
        return analysed(project, mission_h=100, repairs=False).summary["probability"]

    assert within_100_h(project) == pytest.approx(1 - math.exp(0.5**2 - 0.6**2))
    assert within_100_h(set_cells(project, ASSETS, {(0, "age_h"): 0})) == pytest.approx(1 - math.exp(-(0.1**2)))
    assert within_100_h(set_cells(project, NODES, {(1, "probability"): 0.25})) == pytest.approx(0.25)
    summary = analysed(project, LAMBDA_TAU, mission_h=100).summary
    assert (summary["failure_rate"], summary["repair_time_h"]) == pytest.approx((0.0011, 10))


def test_modes_share_their_assets_failures_and_one_link_is_one_failure():
    rows = (gate("Top", "and", "A, B"), event("A", mode_id="M1"), event("B", mode_id="M1"))
    modes = Table.from_rows(FMEA, [{"id": "M1", "asset": "P"}, {"id": "M2", "asset": "P"}])
    result = analysed(project_with(*rows, assets=[PUMP]).with_tables(modes), mission_h=100, repairs=False)
    assert result.summary["probability"] == pytest.approx(1 - math.exp(-0.11 / 2))
    assert "one failure: B = A" in result.warnings[0]
    assert "even share" in result.warnings[1]


def test_long_times_are_worded_in_the_projects_unit():
    project = project_with(event("A", rate=1 / 216, repair_h=24)).with_setting(TIME_UNIT, "days")
    assert "once in 10 days and lasts 24 h" in analysed(project, LAMBDA_TAU).findings[0]
    assert "365 days" in analysed(project).findings[0]


@pytest.mark.parametrize(
    ("rows", "words", "column"),
    [
        ((gate("Top", "or", "A, G"), gate("G", "and", "Top, A")), "G is in a cycle", "inputs"),
        ((gate("Top", "or", "A, G"), gate("G", "and", None)), "G is a gate with no inputs", "inputs"),
        ((gate("Top", "atleast", "A", k=2),), "Top needs 2 failed inputs, but has only 1", "k"),
        ((gate("Top", "atleast", "A"),), "Top needs k", "k"),
        ((gate("Top", "or", "A, Z"),), "“Z”, which is not in the tree", "inputs"),
        ((gate("Top", "not", "A, B"), event("B", 0.1)), "NOT gate with 2 inputs", "inputs"),
        ((gate("Top", None, "A"),), "what kind of gate", "kind"),
        ((gate("Top", "or", "A"), event("A", 0.2)), "A is the id of row 3 too", "id"),
        ((gate("Top", "or", "A, B"), event("B")), "B has no data", "probability"),
        ((gate("Top", "or", "A, B"), event("B", mode_id="M9")), "“M9”, which is not in the FMEA", "mode_id"),
    ],
)
def test_a_fault_is_on_its_node_and_in_problems_and_stops_the_analysis(rows, words, column):
    project = project_with(*rows, event("A", 0.1))
    assert [problem.place.column for problem in find_problems(project, Progress()) if words in problem.message] == [
        column
    ]
    notes = annotate(project, current_tree(project), Progress())
    assert any(words in f"{id} {fault}" for id, note in notes.items() for fault in note.faults)
    assert notes["Top"].probability is None
    with pytest.raises(InputError, match=words):
        analysed(project, cut_sets=False)


def test_cut_sets_need_no_data_and_a_loose_piece_is_named():
    result = analysed(project_with(*SHARED, event("A"), event("B"), event("C", 0.1), event("Spare", 0.5)))
    assert (result.summary["probability"], result.table("cut_sets")["events"]) == (None, ("A", "B, C"))
    assert "no data for A and B" in result.warnings[0]
    assert "left out: Spare" in result.warnings[1]


def test_an_and_gate_with_one_input_is_named():
    result = analysed(project_with(gate("Top", "or", "Both"), gate("Both", "and", "A"), event("A", 0.1)))
    assert result.summary["probability"] == pytest.approx(0.1)
    assert "Only one input, and so no redundancy: Both. Is a second one missing?" in result.warnings


@pytest.mark.parametrize(
    ("project", "settings", "words"),
    [
        (Project(), {}, "no fault tree yet"),
        (project_with(event("A", 0.1)), {}, "only a probability"),
        (project_with(gate("Top", "not", "A"), event("A", rate=1.0)), {}, "no formula for the NOT gate"),
        (project_with(event("A", rate=0.0)), {}, "Failure rate.*too rare"),
        (project_with(event("A", rate=0.1)), {"spreads": "15, 120"}, "percentages"),
        (project_with(event("A", rate=0.1)), {"tree": "Other"}, "Other"),
    ],
)
def test_lambda_tau_says_what_it_needs(project, settings, words):
    with pytest.raises(InputError, match=words):
        analysed(project, LAMBDA_TAU, **settings)


def test_a_tree_over_the_node_limit_gets_labelled_bounds():
    exact, bounded = (analysed(tangle(30, 70), cut_sets=False, **limit) for limit in ({}, {"node_limit": 1000}))
    ends = [bounded.summary[name] for name in ("lower_bound", "simulated_low", "simulated_high", "upper_bound")]
    assert ends[0] <= ends[1] <= exact.summary["probability"] <= ends[2] <= ends[3] < 1
    assert bounded.summary["probability"] is None
    assert "not exact" in bounded.method
    assert "the limit of 1,000 nodes" in bounded.warnings[0]


def test_cancel_ends_a_hopeless_tree():
    progress = Progress(lambda _update: progress.cancel())
    with pytest.raises(Cancelled):
        run_tree(tangle(200, 600), progress)
    assert not multiprocessing.active_children()


def test_a_chain_5000_gates_deep_is_solved_annotated_and_drawn():
    project, fixed_point = chain(5000), 0.3 / (1 - 0.7 * 0.3)
    summary, tree = analysed(project).summary, current_tree(project)
    assert (summary["probability"], summary["cut_sets"]) == (pytest.approx(fixed_point), 2501)
    assert annotate(project, tree, Progress())["G0"].probability == pytest.approx(fixed_point)
    assert len(draw_tree(tree, {}).symbols) == 10_001
    assert len(draw_net(tree, {}).symbols) == 10_001 + 7_500
