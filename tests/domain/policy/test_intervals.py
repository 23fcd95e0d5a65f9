import math

import pytest

from domain.core.analysis import State, result_state, store_result, stored_result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import TIME_UNIT
from domain.core.values import format_number
from domain.fmea.worksheet import FMEA
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK
from domain.policy.intervals.analysis import TRADE_OFF, todays_figures
from domain.policy.intervals.points import beside_today, point_intervals, point_proposals
from domain.policy.intervals.problem import missing_inputs, read_plant
from domain.policy.modes.decisions import decisions
from domain.policy.modes.proposing import accept_decisions, decision_problems
from domain.programme.answers import ANSWERS
from domain.programme.current import governing_tasks
from domain.programme.review.proposals import accept
from domain.programme.tasks import TASKS
from domain.reports.listings import listing
from domain.system.tables import NODES, TREES

PUMP = {
    "asset": "Pump",
    "shape": 2,
    "scale_h": 1000,
    "failure_cost": 1000,
    "replace_cost": 200,
    "downtime_cost_h": 25,
    "replace_h": 2,
    "failure_h": 20,
}


def apply_point(project, result, point):
    return accept(project, point_proposals(project, result, point))


@pytest.fixture
def front(run):
    return lambda project, **settings: run(TRADE_OFF, project, **{"iterations": 15, **settings})


@pytest.fixture
def pump(build):
    return build((ASSETS, [PUMP]))


def test_cheapest_point_is_the_closed_form_with_the_stop_in_the_planned_cost(pump, front):
    result = front(pump)
    first = result.table("front").row(0)
    assert point_intervals(result, 1) == {"Pump": pytest.approx(500)}
    expected = (1.0, 7 / 507, math.exp(-168 * 0.25 / 500))
    assert (first["cost"], first["unavailability"], first["reliability"]) == pytest.approx(expected)


def test_the_tighter_budget_holds(pump, front):
    assert max(front(pump, budget=2, yearly_budget=1.1 * 8760).table("front")["cost"]) == pytest.approx(1.1, rel=1e-3)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"budget": 0.9}, "below the cheapest choice of intervals, which costs 1 an hour"),
        ({"yearly_budget": 8000}, "costs 8,760 a year"),
        ({"min_interval_h": 900, "max_interval_h": 100}, "range is empty"),
        ({"mission_h": -1}, "not above 0"),
    ],
)
def test_impossible_settings_are_named(pump, front, settings, message):
    with pytest.raises(InputError, match=message):
        front(pump, **settings)


@pytest.mark.parametrize(("settings", "hours"), [({"min_interval_h": 800}, 800), ({"max_interval_h": 30}, 30)])
def test_a_range_that_leaves_out_the_cheapest_interval(pump, front, settings, hours):
    result = front(pump, **settings)
    assert point_intervals(result, 1)["Pump"] == pytest.approx(hours) and "cheapest interval" in result.warnings[0]


def test_what_keeps_an_asset_out_is_listed_with_its_cell(build, front):
    unpriced = PUMP | {"asset": "Fan", "replace_cost": None}
    project = build((ASSETS, [PUMP, unpriced, PUMP | {"asset": "Drive", "shape": 1}]))
    assert front(project).table("intervals")["asset"] == ("Pump",)
    assert [(p.place.row, p.place.column) for p in missing_inputs(project)] == [(1, "replace_cost")]
    for rows, message in (([unpriced], "guessed price"), ([PUMP | {"shape": 0.8}], "no asset wears out")):
        with pytest.raises(InputError, match=message):
            front(build((ASSETS, rows)))
    with pytest.raises(InputError, match="import a logbook"):
        front(Project())


def test_the_system_model_combines_the_assets(build, front):
    nodes = [
        {"tree": "T", "id": "Top", "kind": "and", "inputs": "Pump, Spare"},
        *({"tree": "T", "id": name, "kind": "basic", "asset": name} for name in ("Pump", "Spare")),
    ]
    project = build((ASSETS, [PUMP, PUMP | {"asset": "Spare"}]), (TREES, [{"tree": "T"}]), (NODES, nodes))
    first = front(project).table("front").row(0)
    assert first["unavailability"] == pytest.approx((7 / 507) ** 2)
    assert first["reliability"] == pytest.approx(1 - (1 - math.exp(-0.084)) ** 2)


def test_a_stored_point_can_be_applied_and_becomes_todays(example, front):
    project = example("generator")
    project = store_result(project, TRADE_OFF, fresh := front(project))
    stored, point = stored_result(project, TRADE_OFF), fresh.summary["suggested"]
    assert point_intervals(stored, point) == pytest.approx(point_intervals(fresh, point), rel=1e-5)
    applied = apply_point(apply_point(project, stored, 1), stored, point)
    assert len(applied.tables["tasks"]) == len(governing_tasks(applied)) == len(project[ASSETS])
    table = beside_today(applied, point_intervals(stored, point))
    assert table["today_h"] == pytest.approx(table["interval_h"], abs=0.5)
    assert todays_figures(applied, read_plant(applied)).cost == pytest.approx(fresh.summary["cost"], rel=1e-3)
    assert result_state(applied, TRADE_OFF) is State.CURRENT
    with pytest.raises(InputError, match="no point 999"):
        apply_point(project, stored, 999)


def test_todays_interval_comes_from_logged_replacements(pump, build):
    rows = [
        {"asset": "Pump", "start": f"2024-01-{day}", "kind": "replace", "whole_asset": True} for day in (10, 15, 30)
    ]
    assert beside_today(build((LOGBOOK, rows), onto=pump), {"Pump": 500.0})["today_h"] == (240,)


def test_intervals_are_shown_in_the_projects_time_unit_and_held_in_hours(example, front):
    project = example("generator")
    in_hours, in_days = (front(each).table("intervals") for each in (project, project.with_setting(TIME_UNIT, "days")))
    assert in_days["interval_h"] == in_hours["interval_h"]
    listed = listing(project.with_setting(TIME_UNIT, "days"), in_days, ["interval_h"])
    assert (listed.headers[0], listed.rows[0][0]) == (
        "Suggested interval (days)",
        format_number(in_hours["interval_h"][0] / 24),
    )


def test_an_applied_interval_governs_though_the_asset_had_two_renewals(pump, build, front):
    rows = [{"id": f"T{hours}", "asset": "Pump", "interval_h": hours, "renews_asset": True} for hours in (100, 200)]
    project = build((TASKS, rows), onto=pump)
    assert governing_tasks(apply_point(project, front(project), 1))["Pump"].interval_h == 500


@pytest.mark.parametrize("safety", [True, False])
def test_an_applied_interval_beyond_a_harmful_modes_own_is_pointed_out(pump, build, front, safety):
    answers = {"id": "M", "hidden": False, "safety": safety, "environment": False, "renews_asset": True}
    project = build((FMEA, [{"id": "M", "asset": "Pump"}]), (ANSWERS, [answers | {"interval_h": 72}]), onto=pump)
    project = apply_point(accept_decisions(project, list(decisions(project).values())), front(project), 1)
    assert ["could do harm" in problem.message for problem in decision_problems(project)] == [True] * safety
