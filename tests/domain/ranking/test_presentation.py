import pytest

from algorithms.progress import Progress
from domain.core.analysis import State, result_state, store_result
from domain.core.edits import delete_rows, set_cells
from domain.core.project import Project
from domain.core.table import Table
from domain.examples import load_example
from domain.fmea.worksheet import FMEA
from domain.plant.logbook import LOGBOOK
from domain.ranking.analysis import RANK
from domain.ranking.checks import CHECKS
from domain.ranking.methods import METHODS
from domain.ranking.methods.consensus import TRIALS
from domain.ranking.methods.ivif_swara import BETA
from domain.ranking.panel.answers import set_influences
from domain.ranking.ranked import METHOD, across_methods, ranked
from domain.ranking.results import charts
from domain.ranking.results.explanation import explain
from domain.ranking.results.report import ranking_blocks, ranking_chapter
from domain.ranking.tables import MODE_DATA, RANKING, RATINGS
from domain.reports.blocks import Bullets, Listing, ReportOptions
from domain.workflow import show_table


def test_the_worksheet_shows_scores_ranks_and_the_panels_stand_ins(panel):
    project = panel([[(2, 2, 2), (3, 2, 2)], [(8, 8, 8), (8, 8, 8)]]).with_setting(METHOD, "copras")
    row = show_table(project, "fmea").tables[0].row(0)
    assert (row["severity"], row["rpn"], row["panel_scores"], row["rank"]) == (3, 12, "2.5, 2, 2", 2)
    assert row["score"] == pytest.approx(100 * (2.5 / 10.5 + 0.4) / (8 / 10.5 + 1.6))


def test_an_unscored_worksheet_has_no_rank_and_no_complaint(sheet):
    shown = show_table(sheet((5,)), "fmea")
    assert "rank" not in shown.tables[0].row(0)
    assert not any("rank" in text for text in shown.warnings)


def test_a_kept_ranking_goes_out_of_date_with_a_rating_and_the_print_says_so(run):
    project = load_example("dairy")
    project = store_result(project, RANK, run(project))
    assert project[RANKING].row(0)["id"] == "MSCP2"
    assert result_state(set_cells(project, FMEA, {(0, "owner"): "Fitter"}), RANK) is State.CURRENT
    edited = set_cells(project, RATINGS, {(0, "severity"): "VS"})
    notes = next(block for block in ranking_blocks(edited, Progress()) if isinstance(block, Bullets)).items
    assert any("out of date" in text for text in notes)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("example", ["dairy", "generator", "plastics"])
def test_the_working_ends_in_the_modes_score(example, method):
    project = load_example(example).with_setting(METHOD, method)
    result = ranked(project)
    for row in (0, len(result.table) - 1):
        blocks = explain(project, result, result.table["id"][row])
        cells = [cell for line in blocks[-1].rows for cell in line]
        assert blocks[1].text.split(result.method.score_label)[1].split()[0].rstrip(".") in cells
        assert not any(cell == "nan" or cell == "–" for cell in cells)


def test_charts_follow_the_selected_modes_group():
    project = load_example("dairy")
    result = ranked(project)
    pareto = charts.pareto_chart(project, result, "CTK4")
    assert set(pareto.x.categories) == {f"CTK{n}" for n in range(1, 7)}
    assert pareto.series[1].y[-1] == pytest.approx(1)
    assert charts.ranks_chart(project, result, across_methods(project), "CTK4").x.categories == pareto.x.categories
    chosen = next(series for series in charts.risk_matrix(project, result, "CTK4").series if series.keys == ["CTK4"])
    assert (round(chosen.x[0]) + 1, round(chosen.y[0]) + 1) == (2, 3)


@pytest.mark.parametrize("example", ["demo", "dairy", "generator", "plastics", "pipeline"])
def test_every_example_has_a_chapter_and_no_error(example):
    project = load_example(example)
    chapter = ranking_chapter(project, ReportOptions(), Progress())
    assert next(block for block in chapter.evidence if isinstance(block, Listing)).rows[0][0] == "1"
    assert not [problem for check in CHECKS for problem in check(project) if problem.is_error]


def test_an_empty_project_prints_what_is_missing():
    assert ranking_chapter(Project(), ReportOptions(), Progress()) is None
    assert "Import an FMEA" in ranking_blocks(Project(), Progress())[1].text


def test_scores_from_the_panel_have_an_action_priority_too(panel, sheet):
    project = panel([[(9, 9, 9)], [(9, 9, 9)]]).with_tables(sheet((), (2, 2, 2), (9, 8, 1))[FMEA])
    assert show_table(project, "fmea").tables[0]["action_priority"] == ("H", "L", "H")


@pytest.mark.parametrize("method", METHODS)
def test_a_ranking_is_out_of_date_only_with_what_its_method_reads(method, run):
    project = load_example("demo").with_setting(METHOD, method).with_setting(TRIALS, 10)
    project = store_result(project, RANK, run(project))
    edits = {
        ("criticality", "consensus"): delete_rows(project, LOGBOOK, [0]),
        ("hl-fmea", "consensus"): set_influences(project, None, {("FM11", "FM26"): "3"}),
        ("criticality", "hl-fmea", "consensus"): project.with_tables(Table(MODE_DATA, {"id": ["FM11"]})),
        ("ivif-swara", "consensus"): project.with_setting(BETA, 0.2),
        tuple(METHODS.keys() - {"rpn", "ap", "criticality"}): set_cells(project, RATINGS, {(0, "severity"): "1.5"}),
    }
    for readers, edited in edits.items():
        assert (result_state(edited, RANK) is State.OUT_OF_DATE) == (method in readers)
        if method not in readers:
            assert run(edited).table("ranking") == project[RANKING]
