from datetime import datetime

import pytest

from domain.core.errors import InputError
from domain.core.estimates import Basis
from domain.core.project import Project
from domain.life.prices import asset_prices
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK
from domain.schedule.plan.edits import set_prices
from domain.workflow import show_table
from tests.domain.schedule.plants import with_rows, with_settings


def event(asset, day, kind="failure", **more):
    return {"asset": asset, "start": datetime(2024, 1, day, 8), "kind": kind, **more}


@pytest.fixture
def project():
    listed = with_rows(
        Project(), ASSETS, {"asset": "A", "asset_type": "Pump"}, {"asset": "B", "asset_type": "Pump"}, {"asset": "C"}
    )
    return with_rows(
        listed,
        LOGBOOK,
        event("A", 1, cost=100, duration_h=2),
        event("A", 1, cost=200, duration_h=1),
        event("A", 9, cost=500, duration_h=4),
        event("A", 12, "replace", cost=80),
        event("A", 15, "repair", cost=900, whole_asset=True),
    )


def test_rows_at_one_time_are_one_failure(project):
    prices = asset_prices(project)["A"]
    assert (prices.failure_cost.value, prices.failure_h.value) == (400, 3)
    assert prices.failure_cost.origin.basis is Basis.ESTIMATED


def test_only_a_job_on_the_whole_asset_gives_its_price(project):
    prices = asset_prices(project)
    assert prices["A"].repair_cost.value == 900 and prices["A"].may_order("repair")
    assert not prices["A"].may_order("replace") and not prices["B"].may_order("repair")


def test_a_cost_from_the_same_type_is_an_estimate_and_from_others_a_guess(project):
    prices = asset_prices(project)
    assert [(prices[name].failure_cost.value, prices[name].failure_cost.origin.basis) for name in "BC"] == [
        (400, Basis.ESTIMATED),
        (400, Basis.ASSUMED),
    ]


def test_entered_values_win_and_lost_production_is_added_to_logged_costs(project):
    prices = asset_prices(set_prices(project, ["A"], {"downtime_cost_h": 50, "replace_cost": 3000}))["A"]
    assert prices.failure_cost.value == 400 + 3 * 50
    assert prices.repair_factor.value == pytest.approx((3000 - 900) / 3000)
    assert asset_prices(set_prices(project, ["A"], {"failure_cost": 0}))["A"].failure_cost.value == 0


def test_zeros_are_no_evidence_and_defaults_can_be_changed():
    project = with_rows(Project(), LOGBOOK, event("A", 1, cost=0, duration_h=2), event("A", 2, cost=0, duration_h=4))
    cost = asset_prices(with_settings(project, default_failure_cost_h=100))["A"].failure_cost
    assert (cost.value, cost.is_guess) == (300, True)


def test_show_gives_the_stand_ins_and_says_which_are_assumed(project):
    shown = show_table(project, "assets")
    assert list(shown.tables[0]["failure_cost"]) == [400, 400, 400]
    assert "failure_cost (Failure cost) is assumed in 1, worked out from other data in 2 of 3 rows." in shown.warnings


def test_prices_for_many_assets(project):
    first = set_prices(project, ["A"], {"repair_cost": 1})
    kept = set_prices(first, ["A", "B", "New"], {"repair_cost": 7}, overwrite=False)[ASSETS]
    assert dict(zip(kept["asset"], kept["repair_cost"], strict=True)) == {"A": 1, "B": 7, "C": None, "New": 7}
    with pytest.raises(InputError, match=r"Repair price of A.*negative"):
        set_prices(project, ["A"], {"repair_cost": -1})


@pytest.mark.parametrize(("years", "price"), [(1, 600), (8, 0)])
def test_rare_inspections_do_not_price_the_round_of_every_period(years, price):
    rows = [event("A", 1), event("A", 2, "inspect", cost=500), event("A", 3, "inspect", cost=700)]
    last = {"asset": "A", "start": datetime(2024 - years, 1, 9), "kind": "failure"}
    assert asset_prices(with_rows(Project(), LOGBOOK, *rows, last))["A"].inspect_cost.value == price


@pytest.mark.parametrize(("stop_cost", "guessed"), [(10, False), (5000, True)])
def test_a_failure_cost_that_guessed_hours_make_up_is_a_guess(stop_cost, guessed):
    project = set_prices(with_rows(Project(), LOGBOOK, event("A", 1, cost=900)), ["A"], {"downtime_cost_h": stop_cost})
    project = set_prices(project, ["A"], {"repair_cost": 100})
    prices = asset_prices(project)["A"]
    assert prices.failure_cost.value == 900 + 4 * stop_cost
    assert (prices.failure_cost.is_guess, prices.may_order("repair")) == (guessed, not guessed)
    assert asset_prices(set_prices(project, ["A"], {"failure_h": 4}))["A"].may_order("repair")
