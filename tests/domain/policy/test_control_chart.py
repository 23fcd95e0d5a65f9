import math

import pytest

from domain.core.analysis import State, result_state, store_result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table
from domain.plant.assets import ASSETS
from domain.policy.control_chart.analysis import CHART_DESIGN
from domain.policy.control_chart.inputs import missing_inputs, read_process
from domain.policy.control_chart.measurements import MEASUREMENTS, read_samples, with_pasted_samples
from domain.workflow import with_overrides

PUBLISHED = {"n": 12, "h": 6, "k": 1.8, "pm_interval_h": 652}
QUALITY = {"production_rate": 10, "reject_cost": 50, "unit_cost": 2, "false_alarm_cost_h": 100}


@pytest.fixture
def design(example, run):
    return lambda **settings: run(CHART_DESIGN, example("pipeline"), **settings)


def test_pipeline(design):
    result = design()
    expected = {"n": 3, "h": 5.48, "k": 1.642, "cost_rate": 430.92, "separate_cost_rate": 437.19, "saving": 6.27}
    expected |= {"today_cost_rate": 533.18, "today_published_cost_rate": 111.36}
    assert {name: result.summary[name] for name in expected} == pytest.approx(expected, abs=0.006)
    assert sum(result.table("chart_costs")["cost_rate"]) == pytest.approx(result.summary["cost_rate"])
    assert not result.warnings
    varied = next(row for row in result.table("chart_sensitivity").rows() if row["parameter"] == "Cost of a reject")
    assert varied["cost_rate"] == pytest.approx(design(reject_cost=2750).summary["cost_rate"])


def test_a_design_can_be_held_and_costed_either_way(design):
    assert design(**PUBLISHED).summary["cost_rate"] == pytest.approx(533.18, abs=0.01)
    published = design(**PUBLISHED, accounting="published")
    assert published.summary["cost_rate"] == pytest.approx(111.36, abs=0.01) and "understates" in published.warnings[0]
    assert "breaks the limit" in design(**PUBLISHED, max_time_to_signal_h=5).warnings[0]


def test_an_optimum_on_a_bound_is_reported(design):
    warnings = design(max_time_to_signal_h=0).warnings
    assert [warning.split(" sits")[0] for warning in warnings[:2]] == ["Sampling interval h", "Limit width k"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"cm_h": -1}, "cm_h.*negative"),
        ({"min_k": 5}, "min_k.*range is empty"),
        ({"max_time_to_signal_h": 0.1}, "the quickest takes 0.25 h"),
        ({"max_k": 1.1, "min_false_alarm_gap_h": 5000}, "so few false alarms"),
        ({"shift_share": 0, "external_shifts": 0}, "nothing to find"),
        ({"asset": "Nobody"}, "no asset “Nobody”"),
        ({"failure_coefficient": 1e305}, "failure_coefficient.*not below"),
    ],
)
def test_impossible_inputs_are_named(design, settings, message):
    with pytest.raises(InputError, match=message):
        design(**settings)


def test_all_missing_inputs_are_listed(run):
    assert len(missing_inputs(Project())) == 10
    with pytest.raises(InputError, match=r"failure_coefficient.*Also missing.*reject_cost"):
        run(CHART_DESIGN, Project())


def test_an_asset_brings_its_life_model_and_prices_with_no_stop_counted_twice(build):
    asset = {"asset": "A", "shape": 2, "scale_h": 1000, "repair_factor": 0, "failure_cost": 900, "failure_h": 5}
    asset |= {"repair_cost": 100, "repair_h": 2, "downtime_cost_h": 30}
    settings = {**QUALITY, "asset": "A", "labour_cost_h": 7}.items()
    process = read_process(with_overrides(build((ASSETS, [asset])), CHART_DESIGN, settings))
    assert (process.stop_cost, process.stop_h, process.pm_cost) == (900, 5, 160)
    assert process.failures.count(500, 1000) == pytest.approx(0.5)
    unpriced = with_overrides(build((ASSETS, [asset | {"repair_cost": None}])), CHART_DESIGN, settings)
    assert [problem.place.column for problem in missing_inputs(unpriced)] == ["repair_cost"]


def test_limits_from_an_entered_mean_and_sigma(design):
    summary = design(**PUBLISHED, process_mean=10, process_sigma=2).summary
    assert (summary["lower_limit"], summary["upper_limit"]) == pytest.approx(
        [10 + s * 3.6 / math.sqrt(12) for s in (-1, 1)]
    )


def test_pasted_blocks_and_columns(example, run):
    plain, comma = Formats.of(Project()), Formats.of(Project(), ",")
    block = with_pasted_samples(with_pasted_samples(Project(), "1\t2\t3\r\n4\t\t6\r\n", plain), "7,5;8", comma)
    assert [sample.values for sample in read_samples(block, 5)] == [[1, 2, 3], [4, 6], [7.5, 8]]
    column = with_pasted_samples(Project(), "1\n2\n3\n4\n5\n", plain)
    assert [sample.values for sample in read_samples(column, 2)] == [[1, 2], [3, 4], [5]]
    with pytest.raises(InputError, match=r"Line 2 .*“bar” is not a number"):
        with_pasted_samples(Project(), "1\nbar", plain)
    bare = run(CHART_DESIGN, example("pipeline").with_tables(Table(MEASUREMENTS)), **PUBLISHED)
    assert bare.summary["centre"] is None


@pytest.mark.parametrize(("asset", "state"), [(None, State.CURRENT), ("A", State.OUT_OF_DATE)])
def test_an_assets_prices_matter_only_once_it_is_chosen(example, build, run, asset, state):
    project = build((ASSETS, [{"asset": "A", "failure_cost": 900}]), onto=example("pipeline"))
    project = with_overrides(project, CHART_DESIGN, {**PUBLISHED, "asset": asset}.items())
    project = store_result(project, CHART_DESIGN, run(CHART_DESIGN, project))
    repriced = build((ASSETS, [{"asset": "A", "failure_cost": 950}]), onto=project)
    assert result_state(repriced, CHART_DESIGN) is state
