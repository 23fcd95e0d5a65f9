import json
import math
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from algorithms.progress import Progress
from domain.core.columns import Flagged
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import TIME_UNIT, Formats
from domain.examples import EXAMPLES, load_example
from domain.life import settings
from domain.life.analysis import LIFE
from domain.life.fitting import choice, life_data
from domain.life.models import asset_models
from domain.life.parts_analysis import PARTS_ANALYSIS
from domain.life.prices import part_prices
from domain.life.views.browsing import LEVELS, models_at
from domain.life.views.part_profile import part_profile
from domain.life.views.profile import profile_of
from domain.life.views.report import life_chapter, reliability_report
from domain.life.views.time_charts import fleet_chart
from domain.life.worst import MEASURES, ranked_losses
from domain.plant.logbook import KINDS, LOGBOOK
from domain.reports.blocks import Heading, Listing, ReportOptions
from domain.workflow import show_table
from main import main

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
RELIABILITY_REPORT = reliability_report()
LOSSES = [("A", 0, {"duration_h": 1.0, "cost": 90.0}), ("A", 30, {"duration_h": 2.0}), ("B", 60, {"duration_h": 9.0})]


def assert_sound(project):
    """Every item gets a law to plan with, finite figures and its charts."""
    result = LIFE.run(project, Progress())
    json.dumps([list(table.rows()) for table in result.tables], allow_nan=False)
    for loss in PARTS_ANALYSIS.run(project, Progress()).detail if len(project[LOGBOOK]) else ():
        assert part_profile(project, loss.life.key, Formats.of(project)).meaning
        assert 0 < loss.life.plausible.scale < math.inf
        assert part_prices(project).of("A", loss.life.key.component).planned_cost.value >= 0
    for level in LEVELS:
        for model in models_at(project, level):
            assert model.shape > 0 and 0 < model.scale_h < math.inf and 0 <= model.age_h < math.inf
            assert "Failure rate" in profile_of(project, model, Formats.of(project)).charts
    return result


@pytest.fixture
def run_on(tmp_path, capsys):
    """Import a file of life data and run the analysis, by the command line."""

    def run(source, *options):
        book = str(tmp_path / "plant.xlsx")
        assert main(["import", "life", str(source), "--into", book]) == 0
        capsys.readouterr()
        assert main(["run", "life", book, "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_published_life_data_from_the_command_line(shared, run_on):
    (fit,) = run_on(shared / "inputs/life/nist_weibull_censored.csv")["tables"]["fits"]
    assert (fit["failures"], round(fit["shape"], 4), round(fit["scale_h"], 3)) == (10, 1.7208, 606.528)
    assert (fit["plan_shape"], fit["plan_scale_h"], fit["mtbf_now_h"]) == pytest.approx((1, 777.1, 777.1))


def test_published_growth_data_from_the_command_line(shared, run_on, capsys, tmp_path):
    source = shared / "inputs/life/crow_amsaa_failure_terminated.csv"
    assert "running total, whose shape would be 0.614" in run_on(source)["warnings"][-1]
    (fit,) = run_on(source, "--set", "times=cumulative")["tables"]["fits"]
    assert (fit["failures"], round(fit["shape"], 5)) == (22, 0.61421)
    assert fit["mtbf_now_h"] == pytest.approx(620 / (22 * 0.61421), rel=1e-5)
    main(["run", "life", str(tmp_path / "plant.xlsx"), "--set", "times=cumulative"])
    assert "0.42394 × t^0.61421" in capsys.readouterr().out


def test_heavily_censored_data_from_the_command_line(run_on, tmp_path):
    (tmp_path / "test.csv").write_text("time,failed\n1,1\n2,1\n3,1\n4,1\n5,1\n" + "6,0\n" * 100)
    (fit,) = run_on(tmp_path / "test.csv")["tables"]["fits"]
    assert (round(fit["shape"], 4), round(fit["scale_h"], 3)) == (1.2155, 71.832)


def test_figures_and_charts_follow_the_time_unit(plant):
    project = plant(life=[{"asset": "A", "time": 24.0 * days} for days in (10, 20, 60)]).with_setting(TIME_UNIT, "days")
    profile = profile_of(project, asset_models(project)["A"], Formats.of(project))
    assert profile.figures[0][:2] == ("MTBF", "30 days")
    hazard = profile.charts["Failure rate"]
    assert (hazard.x.label, hazard.x.per, hazard.y.label) == ("Age (days)", 24, "Failures per day")
    planned = next(series for series in hazard.series if series.name.startswith("Planned"))
    assert planned.y[0] / hazard.y.per == pytest.approx(1 / 30)


def test_the_report_draws_the_worst_assets_first_and_not_those_with_few_failures(plant):
    counts = {"A": 2, "B": 6, "C": 9, "D": 5, "E": 7}
    project = plant([(name, 1000 * k / (count - 1)) for name, count in counts.items() for k in range(count)])
    report = RELIABILITY_REPORT.build(project, ReportOptions(), Progress())
    headings = [block.text for block in report.blocks if isinstance(block, Heading) and block.level == 2]
    assert headings == ["Asset C", "Asset E", "Asset B", "Asset D"]


def test_the_report_gives_no_shape_for_too_few_failures(plant):
    life = [{"asset": name, "time": 10.0 * k} for name, count in (("A", 2), ("B", 8)) for k in range(1, count + 1)]
    blocks = RELIABILITY_REPORT.build(plant(life=life), ReportOptions(), Progress()).blocks
    table = next(block for block in blocks if isinstance(block, Listing))
    assert [bool(row[table.headers.index("Shape")]) for row in table.rows] == [False, True]


@pytest.mark.parametrize(
    ("times", "failed", "reason"),
    [
        ([5.0, 9.0], False, choice.NO_FAILURES),
        ([5.0], True, choice.TOO_FEW),
        ([7.0] * 6, True, choice.NO_SHAPE),
        ([0.0, 3.0, 8.0, 20.0], True, life_data.ZERO_TIME),
        ([0.0], True, life_data.ZERO_TIME),
        ([1e15, 3e15, 9e15], True, choice.TOO_FEW),
        ([1e-9, 1.0, 1e250], True, choice.NO_SHAPE),
    ],
)
def test_awkward_life_data_get_an_answer_and_a_reason(plant, times, failed, reason):
    project = plant(life=[{"asset": "A", "time": time, "failed": failed} for time in times])
    assert any(str(reason)[1:] in warning for warning in assert_sound(project).warnings)


def test_life_data_that_no_model_uses_are_reported(plant):
    life = [{"asset": "A", "time": 5.0}, {"time": 7.0}, {}, {"asset": "B"}, {"asset": "B", "time": 1.0, "entry": 2.0}]
    assert LIFE.run(plant(life=life), Progress()).warnings[:2] == [
        "1 life data row with no asset is left out of the life models (row 3 of the sheet).",
        "Each of 2 life data rows with no usable time or count is left out of the life models"
        " (the first is row 5 of the sheet).",
    ]


def test_fixing_the_shape_at_the_fitted_one_leaves_the_scale_despite_a_failure_at_time_0(plant):
    project = plant(life=[{"asset": "A", "time": time} for time in (0.0, 3.0, 5.0, 9.0, 12.0, 20.0)])
    free = asset_models(project)["A"].fit
    fixed = asset_models(project.with_setting(settings.FIXED_SHAPE, free.shape))["A"]
    assert fixed.scale_h == pytest.approx(free.scale)


def test_a_running_total_counts_every_failure_at_time_0(plant):
    project = plant(life=[{"asset": "A", "time": time} for time in (0.0, 0.0, 0.0, 4.0, 10.0)])
    assert assert_sound(project.with_setting(settings.LIFE_TIMES, "cumulative")).summary["failures"] == 5


def test_the_report_ranks_no_assets_by_failures_that_they_do_not_have(plant):
    project = plant(assets=[{"asset": name, "shape": 2.0, "scale_h": 900.0} for name in "ABCD"])
    blocks = RELIABILITY_REPORT.build(project, ReportOptions(), Progress()).blocks
    assert "These are the first 3 assets, of 4." in repr(blocks)


hours = st.sampled_from([0, 1, 24, 24, 100, 101, 5000, 9000, 30_000])
cells = st.fixed_dictionaries(
    {
        "kind": st.sampled_from(["failure", "failure", "failure", None, *KINDS]),
        "whole_asset": st.sampled_from([None, True]),
        "component": st.sampled_from([None, "Seal", "Seal"]),
        "position": st.sampled_from([None, None, "left", "right"]),
        "text": st.sampled_from([None, "repair", "test", "replace"]),
    }
)
entered = st.fixed_dictionaries(
    {"asset": st.just("A")},
    optional={
        "shape": st.sampled_from([0.3, 1.0, 40.0]),
        "scale_h": st.sampled_from([0.5, 1e4]),
        "age_h": st.sampled_from([0.0, 1e5]),
        "on_failure": st.just("swapped"),
        "in_service": st.dates(date(2018, 1, 1), date(2025, 1, 1)),
        "retired": st.dates(date(2018, 1, 1), date(2025, 1, 1)),
    },
)
lives = st.fixed_dictionaries(
    {"asset": st.sampled_from("BC"), "time": hours.map(float), "failed": st.booleans()},
    optional={"count": st.integers(1, 50), "entry": hours.map(float)},
)
options = st.sampled_from(
    [
        (settings.CONFIDENCE, 0.9),
        (settings.MERGE_SAME_TIME, False),
        (settings.NOISE_IS_CONSTANT, False),
        (settings.WATCHED, "own"),
        (settings.LIFE_TIMES, "cumulative"),
    ]
)


@given(st.lists(st.tuples(st.sampled_from("AB"), hours, cells), max_size=14), entered, st.lists(lives), options)
def test_any_history_gets_a_sound_model(plant, log, asset, life, option):
    assert_sound(plant(log, [asset], life).with_setting(*option))


def test_a_wild_unproven_shape_does_not_overflow_its_charts(plant):
    assert assert_sound(plant([("A", 0), ("A", 100), ("A", 101)])).table("fits")["shape"][0] > 100


def test_a_shape_that_the_trend_test_does_not_bear_out_is_questioned(plant):
    def checks(first_failure):
        log = [("A", 0, {"kind": "inspect"}), *(("A", first_failure + 10 * count) for count in range(1000))]
        project = plant(log).with_setting(settings.WATCHED, "log")
        model = asset_models(project)["A"]
        assert model.wears_out
        return profile_of(project, model, Formats.of(project)).checks[0]

    assert "take it with care" in checks(160) and "came faster" in checks(3000) and "care" not in checks(3000)


def test_an_empty_project_is_told_what_to_enter():
    with pytest.raises(InputError, match="Import a logbook"):
        LIFE.run(Project(), Progress())
    assert "Import a logbook" in RELIABILITY_REPORT.build(Project(), ReportOptions(), Progress()).blocks[0].text
    assert life_chapter(Project(), ReportOptions(), Progress()) is None


def test_an_unreadable_shape_is_named_and_not_guessed(plant):
    project = plant(LOSSES, [{"asset": "A", "shape": Flagged("two", "“two” is not a number")}])
    with pytest.raises(InputError, match=r"Sheet Assets, cell .2 \(Weibull shape of A\)"):
        LIFE.run(project, Progress())


def test_the_asset_list_shows_what_the_plan_uses(plant):
    shown = show_table(plant(LOSSES, [{"asset": "A"}, {"asset": "B", "shape": 2.0}]), "assets").tables[0]
    assert [*shown["shape"], *shown["scale_h"], *shown["age_h"]] == pytest.approx([1, 2, 30, 60, 744, 744])


def test_the_worst_assets_by_each_measure_and_between_dates(plant):
    worst = {measure: ranked_losses(asset_models(plant(LOSSES)).values(), measure) for measure in MEASURES}
    assert [(loss.name, loss.amount, loss.running_share) for loss in worst["downtime_h"]] == [
        ("B", 9, 0.75),
        ("A", 3, 1),
    ]
    assert ([loss.name for loss in worst["failures"]], [loss.name for loss in worst["cost"]]) == (["A", "B"], ["A"])
    (loss,) = ranked_losses(list(asset_models(plant(LOSSES)).values()), "downtime_h", *[date(2020, 1, 2)] * 2)
    assert (loss.name, loss.amount) == ("A", 2)


def test_the_failures_that_open_and_close_the_log_count_over_all_assets(plant):
    units = [model.history.units[0] for model in asset_models(plant([*LOSSES, ("B", 55), ("B", 58)])).values()]
    assert fleet_chart(units, Formats.of(Project()), 0.95).series[0].y[-1] == pytest.approx(5 / 2)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_report_builds_for_every_example(name):
    assert RELIABILITY_REPORT.build(load_example(name), ReportOptions(), Progress()).blocks


def test_the_report_keeps_to_the_chosen_assets():
    report = RELIABILITY_REPORT.build(load_example("demo"), ReportOptions(assets=("P-201",)), Progress())
    headings = [block.text for block in report.blocks if isinstance(block, Heading)]
    assert [text[:5] for text in headings if text.startswith("P-")] == ["P-201"]
    assert {"The worst parts", "Failure modes", "Method and assumptions"} <= set(headings)
