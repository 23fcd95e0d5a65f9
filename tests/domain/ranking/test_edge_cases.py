import pytest

from domain.core.columns import Flagged
from domain.core.edits import delete_rows, set_cells
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.worksheet import FMEA, SCALE_TOP
from domain.ranking.checks import check_ratings
from domain.ranking.methods import METHODS
from domain.ranking.panel.scales import add_ready_made
from domain.ranking.tables import EXPERTS, RATINGS, SCALES

every_method = pytest.mark.parametrize("method", METHODS)
ONLY_SEVERITY = {"weight_severity": 1, "weight_occurrence": 0, "weight_detection": 0}


@every_method
def test_one_mode_and_equal_modes_rank_first(method, sheet, panel, run):
    for project in (
        sheet((5, 5, 5)),
        sheet(*[(1, 1, 1)] * 3),
        panel([[(10, 10, 10)] * 3] * 4),
        panel([[(2, 3, 4)] * 2]),
    ):
        assert set(run(project, method=method, trials=10).table("ranking")["rank"]) == {1}


@pytest.mark.parametrize("method", [name for name, method in METHODS.items() if method.prefers == "panel"])
def test_plain_scores_are_said_to_be_converted(method, sheet, run):
    warnings = run(sheet((5, 5, 5), (2, 3, 4)).with_setting(SCALE_TOP, 5), method=method, trials=10).warnings
    assert any("plain scores" in text.lower() and "multiplied by 2" in text for text in warnings)


@pytest.mark.parametrize("method", ["copras", "topsis", "hl-fmea"])
def test_a_factor_without_weight_is_ignored(method, sheet, run, by_id):
    result = run(sheet((5, 1, 1), (5, 9, 9), (6, 1, 1)), method=method, **ONLY_SEVERITY)
    assert by_id(result, "rank") == {"M2": 1, "M0": 2, "M1": 2}


def test_the_published_orientation_survives_zero_weights(sheet, run, by_id):
    weights = {"weight_severity": 0, "weight_occurrence": 0, "weight_detection": 1}
    result = run(sheet((5, 1, 2), (5, 9, 8)), method="copras", orientation="published", **weights)
    assert by_id(result) == pytest.approx({"M0": 25, "M1": 100})


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"method": "copras", **ONLY_SEVERITY, "weight_severity": 0}, "weight_severity.*above 0"),
        ({"method": "copras", "weight_severity": 1}, "weight_occurrence.*all three"),
        ({"method": "copras", "weights": "hesitant"}, "no hesitant comparison"),
        ({"method": "ivif-swara", **ONLY_SEVERITY}, "neither side's may be 0"),
        ({"method": "ivif-swara", "beta": 0}, "beta.*not above 0"),
        ({"method": "ivif-swara", **ONLY_SEVERITY, "weight_detection": 0.1}, "beta.*at most 0.2"),
        ({"method": "ap", "fmea_scale": 5}, "scores of 1 to 10"),
        ({"fmea_scale": 4}, "cell J2.*5 is above"),
    ],
)
def test_settings_that_cannot_work_are_refused_by_name(sheet, run, settings, cause):
    with pytest.raises(InputError, match=cause):
        run(sheet((5, 1, 2)), **settings)


@every_method
def test_an_expert_without_weight_changes_nothing(method, panel, run, by_id):
    two = [[(2, 3, 4), (3, 3, 5)], [(7, 2, 2), (6, 1, 2)], [(4, 4, 4), (1, 9, 4)]]
    three = panel([[*mode, (10, 1, 10)] for mode in two], [1.0, 2.0, 0.0])
    expected = by_id(run(panel(two, [1.0, 2.0]), method=method, trials=10))
    assert by_id(run(three, method=method, trials=10)) == pytest.approx(expected)


def test_a_panel_without_any_weight_is_refused(panel, run):
    with pytest.raises(InputError, match=r"Experts, cell C2.*every expert's weight is 0"):
        run(panel([[(2, 3, 4)] * 2], [0.0, 0.0]), method="copras")


@pytest.mark.parametrize("text", ["Huge", "11", "0", "nan", "-3"])
def test_an_unknown_term_is_reported_at_its_cell(panel, run, text):
    project = panel([[(2, 3, 4), (2, text, 4)]])
    with pytest.raises(InputError, match=f"Ratings, cell D3.*“{text}” is not a score"):
        run(project, method="topsis")
    assert [(p.place.row, p.place.column) for p in check_ratings(project)] == [(1, "occurrence")]


def test_a_fault_in_the_panel_does_not_stop_the_worksheets_rpn(panel, sheet, run, by_id):
    assert by_id(run(panel([[(2, "Huge", 4)]]).with_tables(sheet((2, 3, 4))[FMEA]))) == {"M0": 24}


@every_method
def test_a_missing_rating_leaves_the_others_to_decide(method, panel, run, by_id):
    result = run(
        panel([[(4, 5, 6), (None, 5, None)], [(2, 2, 2), (2, 2, 2)], [(None, 3, 3)] * 2]), method=method, trials=10
    )
    assert by_id(result, "rank") == {"M0": 1, "M1": 2, "M2": None}
    assert by_id(result, "rated_severity", "steps")["M0"] == 4
    assert any("missing from E1 (2)" in text for text in result.warnings)
    assert any("unranked" in text and "cell J4" in text for text in result.warnings)


def test_an_unreadable_score_leaves_its_mode_unranked(sheet, run, by_id):
    assert by_id(run(sheet((2, 3, 4), (Flagged("3-Apr", "a date"), 3, 4))), "rank") == {"M0": 1, "M1": None}


def test_the_worksheet_fills_in_for_the_panel_and_can_be_preferred(panel, sheet, run, by_id):
    project = panel([[(8, 8, 8)], [(None, 2, 2)]]).with_tables(sheet((1, 1, 1), (5, 5, 5))[FMEA])
    assert by_id(run(project, method="copras"), "rated_severity", "steps") == {"M0": 8, "M1": 5}
    assert by_id(run(project, method="copras", ratings="worksheet"), "rank") == {"M1": 1, "M0": 2}
    assert by_id(run(project)) == {"M0": 1, "M1": 125}
    assert by_id(run(project, ratings="panel")) == {"M0": 512, "M1": 20}


def test_ratings_follow_renames_and_outlive_deletions(panel, run, by_id):
    project = panel([[(2, 2, 2), (4, 4, 4)], [(5, 5, 5), (5, 5, 5)]])
    project = set_cells(set_cells(project, FMEA, {(0, "id"): "Seal"}), EXPERTS, {(0, "expert"): "Fitter"})
    assert by_id(run(project)) == {"Seal": 27, "M1": 125}
    result = run(delete_rows(project, EXPERTS, [1]))
    assert by_id(result)["Seal"] == 8
    assert any("2 rows of ratings" in text for text in result.warnings)


def test_repeated_rows_and_ids_are_refused(panel, run):
    project = panel([[(2, 2, 2)], [(3, 3, 3)]])
    with pytest.raises(InputError, match=r"cell A4.*E0 has already rated M0"):
        run(project.with_tables(project[RATINGS].taken([0, 1, 0])))
    with pytest.raises(InputError, match="more than one row is called “M0”"):
        run(project.with_tables(project[FMEA].taken([0, 0])))


@every_method
@pytest.mark.parametrize(
    ("scale", "mild", "grave"),
    [("words", "l", "VH"), ("ratios", "V1/4", "V4"), ("intervals", "Down", " too high"), ("triangles", "2,5", "8")],
)
def test_every_method_takes_every_kind_of_scale(method, scale, mild, grave, panel, run, by_id):
    project = add_ready_made(panel([[(mild,) * 3] * 2, [(grave,) * 3] * 2]), scale)
    assert by_id(run(project, method=method, trials=10), "rank") == {"M1": 1, "M0": 2}


@pytest.mark.parametrize(
    ("cells", "column"),
    [
        ({}, "score"),
        ({"low": 3.0, "peak": 2.0, "high": 4.0}, "peak"),
        ({"low": 3.0, "peak": 4.0}, "high"),
        ({"for_low": 0.5, "for_high": 0.7, "against_low": 0.2, "against_high": 0.4}, "against_high"),
    ],
)
def test_a_bad_term_is_reported_at_its_cell(panel, run, cells, column):
    project = panel([[("T",) * 3]]).with_tables(Table.from_rows(SCALES, [{"scale": "all", "term": "T", **cells}]))
    with pytest.raises(InputError) as caught:
        run(project, method="ivif-swara")
    assert (caught.value.problem.place.table, caught.value.problem.place.column) == ("scales", column)


def test_nothing_to_rank_says_what_to_enter(sheet, run):
    with pytest.raises(InputError, match="Import an FMEA"):
        run(Project())
    with pytest.raises(InputError, match="Score them in the FMEA"):
        run(sheet((5,)))


def test_ratings_that_the_method_passes_over_are_pointed_out(panel, sheet, run):
    project = panel([[(9, 9, 9)]]).with_tables(sheet((1, 2, 3))[FMEA])
    settings = ({}, {"ratings": "panel"}, {"ratings": "worksheet"}, {"method": "copras"})
    said = [any("play no part" in text for text in run(project, **each).warnings) for each in settings]
    assert said == [True, False, False, False]
