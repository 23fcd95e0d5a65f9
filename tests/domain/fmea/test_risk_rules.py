import pytest

from algorithms.progress import Progress
from domain.core.project import Project
from domain.examples import load_example
from domain.fmea.checks import check_frequencies, check_scores
from domain.fmea.occurrence import frequencies, rated_rates
from domain.fmea.risk import action_priorities, rules_of
from domain.fmea.scales import set_scale
from domain.fmea.studies import MAIN, Study, rename_study, scale_tops, with_study
from domain.fmea.worksheet import FMEA, SCALE_TOP, Cause
from domain.life.rates import mode_rates
from domain.ranking.analysis import run_rank
from domain.ranking.ranked import METHOD, rank_by, ranked
from domain.ranking.results.explanation import explain
from domain.ranking.results.overlay import panel_table
from domain.ranking.settings import HARM_FLOOR, RATINGS_FROM
from domain.ranking.tables import RATINGS, Rating


def sheet(*scores, top=None, study=None):
    rows = (Cause(id=f"M{n}", severity=s, occurrence=o, detection=d, study=study) for n, (s, o, d) in enumerate(scores))
    return Project().with_tables(FMEA.holding(rows)).with_setting(SCALE_TOP, top)


@pytest.mark.parametrize(("top", "severe"), [(3, [3]), (4, [4]), (5, [5]), (10, [9, 10]), (20, [17, 18, 19, 20])])
def test_severe_rows_are_found_on_any_scale(top, severe):
    project = sheet(*((score, 1, 1) for score in range(1, top + 1)), top=top)
    assert [p.place.row + 1 for p in check_scores(project) if p.place.column == "action"] == severe


@pytest.mark.parametrize(("top", "entered", "hours"), [(10, None, 8760), (5, None, 730), (5, 2190, 2190)])
def test_an_o_of_5_is_one_rate_in_every_step(top, entered, hours):
    project = set_scale(sheet((top, 5, 1), top=top), MAIN, {(5, "once_in_h"): entered})
    assert 1 / rated_rates(project)[0].value == pytest.approx(hours)
    assert 1 / mode_rates(project)["M0"].rate == pytest.approx(hours)
    assert rank_by(project, "criticality").scoring.scores[0] == pytest.approx(8760 / hours)


def test_entered_frequencies_hold_and_the_others_fall_between_them():
    project = set_scale(Project(), MAIN, {(3, "once_in_h"): 10_000, (8, "once_in_h"): 100})
    scale = frequencies(project)
    assert (scale.hours[2], scale.hours[7]) == (10_000, 100)
    assert list(scale.hours) == sorted(scale.hours, reverse=True)
    assert scale.score_of(scale.rate_of(range(1, 11))).tolist() == list(range(1, 11))
    assert not list(check_frequencies(project))
    assert list(check_frequencies(set_scale(project, MAIN, {(9, "once_in_h"): 500})))


def test_each_fmea_is_judged_on_its_own_scales():
    project = with_study(
        sheet((8, 8, 8), (4, 5, 3)), Study(name="Boiler", severity_top=4, occurrence_top=5, detection_top=3)
    )
    project = project.with_tables(project[FMEA].with_cells({(1, Cause.study): "Boiler"}))
    assert action_priorities(project) == ["H", None]
    assert (rules_of(project, "Boiler").rpn_zone(12), rules_of(project, MAIN).rpn_zone(12)) == ("high", "low")
    assert rank_by(project, "rpn").ranks.tolist() == rank_by(project, "copras").ranks.tolist() == [2, 1]
    renamed = rename_study(rename_study(project, MAIN, "Pumps"), "Boiler", "Steam")
    assert (renamed[FMEA][Cause.study], scale_tops(renamed, "Steam")) == (("Pumps", "Steam"), (4, 5, 3))


def test_a_slip_beyond_ten_is_reported_and_leaves_its_row_unranked():
    project = sheet((55, 2, 2), (3, 3, 3))
    assert "55 is outside 1 to 10" in str(next(check_scores(project)))
    assert rank_by(project, "rpn").evidence.ids == ["M1"]


def test_a_fatal_injury_no_longer_ranks_last_and_the_papers_example_warns():
    project = load_example("plastics").with_setting(RATINGS_FROM, "sub-criteria")
    table = project[RATINGS]
    rows = [row for row, key in enumerate(table[Rating.id]) if key == "FM11"]
    mild = dict.fromkeys(("s2", "s3", "s4", "o1", "o2", "o3"), "VL") | {"s1": "VH"}
    project = project.with_tables(table.with_cells({(row, name): term for row in rows for name, term in mild.items()}))
    as_published, floored = (run_rank(p, Progress()) for p in (project, project.with_setting(HARM_FLOOR, None)))
    assert as_published.detail.evidence.scores[0, 0] < 4 and floored.detail.evidence.scores[0, 0] > 8.5
    assert floored.detail.ranks[0] < as_published.detail.ranks[0] == len(project[FMEA])
    assert any("harm_floor=yes" in text and "FM11" in text for text in as_published.warnings)


def test_an_expert_is_shown_with_the_weight_that_the_method_used():
    project = load_example("generator")
    text = str(explain(project, ranked(project), "OP"))
    assert text.count("18.1 %") == 2 and "by agreement with the panel" in text
    assert min(panel_table(project)["ranking_share"]) == pytest.approx(0.181, abs=5e-4)
    assert "ranking_share" not in [c.name for c in panel_table(project.with_setting(METHOD, "topsis")).columns]
