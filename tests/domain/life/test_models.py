import csv
from datetime import date, datetime

import numpy as np
import pytest

from domain.core.settings import PLAN_START
from domain.core.table import Table
from domain.fmea.worksheet import FMEA
from domain.life import settings
from domain.life.fitting import choice, history
from domain.life.log import read_log
from domain.life.models import asset_models, component_models, mode_models, plan_start
from domain.life.prices import asset_prices
from domain.plant.naming.rules import RULES

SEEN = {"kind": "inspect"}
REPLACED, REPAIRED = ({"kind": kind, "whole_asset": True} for kind in ("replace", "repair"))


def public_log(shared, name, asset, moment, kind=lambda row: "failure"):
    with (shared / "inputs" / "logbooks" / name).open(encoding="latin-1") as file:
        rows = list(csv.DictReader(file))
    return [(row[asset], 0, {"start": datetime.fromisoformat(row[moment]), "kind": kind(row)}) for row in rows]


def wearing(asset, count, shape=3, end=8000):
    return [(asset, end * ((rank + 0.5) / count) ** (1 / shape)) for rank in range(count)]


def test_excavators_are_each_watched_over_their_own_time(shared, plant):
    kind = lambda row: "failure" if row["PMType"] == "PM01" else "other"  # noqa: E731
    project = plant(public_log(shared, "en_uwa_excavators.csv", "Asset", "BscStartDate", kind))
    every_row = project.with_setting(settings.MERGE_SAME_TIME, False)
    for rule, shapes in (("log", [0.46, 2.22]), ("own", [0.86, 1.03]), ("auto", [0.86, 1.05])):
        models = asset_models(every_row.with_setting(settings.WATCHED, rule))
        assert [round(models[name].fit.shape, 2) for name in "BE"] == shapes
    models = asset_models(project)
    assert models["D"].failures < asset_models(every_row)["D"].failures * 0.55
    assert (models["B"].perhaps_retired, models["C"].perhaps_retired, models["E"].shape) == (True, False, 1)
    assert plan_start(project) == date(2011, 11, 1)  # only three rows follow 19 October, the first six weeks later
    assert [models[name].shape for name in "CD"] == [1, 1]


def test_noise_in_the_azure_machines_is_not_wear_out(shared, plant):
    project = plant(public_log(shared, "en_azure_pdm_failures_synth.csv", "machineID", "datetime"))
    models = asset_models(project).values()
    assert ({model.shape for model in models}, {model.pooled_with for model in models}) == ({1}, {97})
    alone = asset_models(project.with_setting(settings.POOL_BELOW, 0)).values()
    assert max(model.fit.shape for model in alone if model.fit) > 3


def test_a_rise_that_has_ended_is_not_wear(plant):
    rising = wearing("P", 200, 2, 30_000)
    fallen = [("P", hours) for hours in range(30_200, 40_000, 400)]
    assert asset_models(plant([("P", 0, SEEN), *rising]))["P"].shape == pytest.approx(2, abs=0.05)
    model = asset_models(plant([("P", 0, SEEN), *rising, *fallen]))["P"]
    assert model.fit.shape_bounds(0.95)[0] > 1
    assert (model.shape, choice.PAST_RISE in model.assumptions) == (1, True)


def test_a_patched_asset_has_the_closed_form_power_law(plant):
    times = [hours for _, hours in wearing("P", 30)]
    model = asset_models(plant([("P", 0, SEEN), *wearing("P", 30), ("P", 8000, SEEN)]))["P"]
    shape = 30 / np.log(8000 / np.array(times)).sum()
    assert (model.shape, model.scale_h, model.mtbf_h) == pytest.approx((shape, 8000 / 30 ** (1 / shape), 8000 / 30))
    assert model.wears_out
    assert model.age_h == 335 * 24  # the log ends in November
    assert history.NEW_AT_START in model.assumptions


@pytest.mark.parametrize(
    ("job", "asset", "age"),
    [
        ({"kind": "replace"}, {}, 744),
        (REPLACED, {}, 644),
        (REPAIRED, {}, 694),
        (REPAIRED, {"repair_factor": 0.2}, 664),
        (REPAIRED, {"repair_cost": 30.0, "replace_cost": 100.0}, 714),
        ({"whole_asset": True}, {}, 644),
        ({}, {"on_failure": "swapped"}, 644),
        ({}, {"in_service": date(2019, 12, 22)}, 984),
        (REPLACED, {"age_h": 5.0}, 5),
    ],
)
def test_only_a_job_on_the_whole_asset_changes_its_age(plant, job, asset, age):
    project = plant([("P", 0, SEEN), ("P", 100, job), ("P", 200, SEEN)], [{"asset": "P", **asset}])
    assert asset_models(project)["P"].age_h == pytest.approx(age)


def test_a_logged_repair_uses_the_plans_own_factor(plant):
    project = plant([("P", 0, REPLACED | {"cost": 1000.0}), ("P", 100, REPAIRED | {"cost": 100.0})])
    assert asset_prices(project)["P"].repair_factor.value == 0.9
    assert asset_models(project)["P"].age_h == pytest.approx(90 + 644)


def test_unmarked_jobs_renew_when_asked_but_never_those_on_a_component(plant):
    log = [("P", 0, SEEN), ("P", 100, {"kind": "replace"}), ("P", 200, {"kind": "replace", "component": "Seal"})]
    assert asset_models(plant(log).with_setting(settings.JOBS_RENEW, True))["P"].age_h == 644


def test_a_known_age_truncates_the_history(plant):
    log = [("P", 0, SEEN), ("P", 100), ("P", 200, SEEN)]
    for known in ({"in_service": date(2019, 12, 22)}, {"age_h": 984.0}):
        model = asset_models(plant(log, [{"asset": "P", **known}]))["P"]
        assert model.history.stretches.entry.tolist() == [240, 340]


def test_a_part_swapped_every_month_is_not_as_old_as_its_machine(plant):
    log = [("P", 700 * month, {"component": "Seal"}) for month in range(1, 9)] + [("P", 0, SEEN)]
    project = plant(log, [{"asset": "P", "in_service": date(1995, 1, 1)}])
    assert component_models(project)["P", "Seal"].history.stretches.exit.max() == 700
    assert asset_models(project)["P"].age_h > 200_000


def test_rows_at_one_time_are_one_failure(plant):
    jobs = [{"cost": 10.0, "duration_h": 2.0}, {"cost": 5.0, "duration_h": 3.0}, {}]
    model = asset_models(plant([("P", hours, job) for hours in (24, 58) for job in jobs]))["P"]
    assert (model.failures, model.cost) == (2, 30)
    assert model.downtime_h == 5 + 3  # a date alone says nothing of overlap; one clock time does


def test_entered_values_win(plant):
    rows = [{"asset": "P", "shape": 2.0, "scale_h": 900.0}, {"asset": "Q", "shape": 2.0}]
    models = asset_models(plant([("P", 0), ("Q", 300), ("P", 1000)], rows))
    assert (models["P"].shape, models["P"].scale_h, models["P"].basis) == (2, 900, "entered")
    assert (models["Q"].shape, models["Q"].scale_h) == pytest.approx((2, 1000))


def test_few_failures_share_a_shape_within_a_type_only(plant):
    log = [("Big", 0, SEEN), *wearing("Big", 40), *wearing("Like", 3, 1), *wearing("Unlike", 3, 1)]
    typed = [{"asset": "Big", "asset_type": "Pump"}, {"asset": "Like", "asset_type": " pump"}]
    models = asset_models(plant(log, typed))
    assert (models["Big"].pooled_with, models["Like"].pooled_with, models["Unlike"].pooled_with) == (0, 1, 0)
    assert models["Big"].shape > models["Like"].shape > 2
    assert (models["Unlike"].shape, choice.TOO_FEW in models["Unlike"].assumptions) == (1, True)
    assert asset_models(plant(log))["Like"].shape == 1


def test_a_burst_at_the_end_of_the_log_is_not_carried_forward_as_wear(plant):
    log = [("Other", 0), *(("P", 8000 + 20 * count) for count in range(25))]
    model = asset_models(plant(log))["P"]
    assert (model.fit.shape > 20, model.shape, choice.BURST in model.assumptions) == (True, 1, True)
    assert asset_models(plant(log, [{"asset": "P", "in_service": date(2020, 1, 1)}]))["P"].wears_out


def test_a_steep_trend_is_carried_forward_only_if_the_failures_follow_it(plant):
    steady = [8000 * (count / 32) ** 0.4 for count in range(1, 33)]
    step = [*range(400, 5700, 880), *range(6400, 8001, 66)]
    models = asset_models(
        plant([("Other", 0), *(("Steady", at) for at in steady), *(("Step", at) for at in step)]).with_setting(
            settings.WATCHED, "log"
        )
    )
    assert all(2 < models[name].fit.shape < 4 for name in ("Steady", "Step"))
    assert (models["Steady"].wears_out, models["Step"].shape) == (True, 1)


def test_an_asset_with_no_failure_gets_an_assumed_rate(plant):
    model = asset_models(plant([("P", 0), ("P", 1000)], [{"asset": "Quiet"}]))["Quiet"]
    assert (model.basis, model.shape, model.scale_h, model.mtbf_h) == ("assumed", 1, pytest.approx(2000), None)
    assert asset_models(plant(assets=[{"asset": "New"}]))["New"].scale_h == pytest.approx(43_800)


def test_service_dates_bound_the_watch(plant):
    dates = {"asset": "P", "in_service": date(2020, 1, 3), "retired": date(2020, 1, 10)}
    model = asset_models(plant([("P", 0), ("P", 100), ("P", 230), ("P", 500)], [dates]))["P"]
    assert (model.failures, round(model.watched_h), model.retired) == (2, 192, True)
    assert {history.OUTSIDE_SERVICE, history.SHORT_WATCH} <= set(model.assumptions)


def test_future_orders_and_mistyped_years_do_not_move_the_plan(plant):
    strays = [("P", 0, {"start": datetime(year, 1, 1)}) for year in (1920, 2190)] + [
        (None, 5),
        ("P", 0, {"start": None}),
    ]
    project = plant([*(("P", 24 * day) for day in range(50)), *strays])
    assert (plan_start(project), asset_models(project)["P"].failures) == (date(2020, 3, 1), 50)
    assert len(read_log(project).left_out) == 4


def test_the_age_is_that_at_an_entered_plan_start(plant):
    project = plant([("P", 0), ("P", 500, REPLACED)]).with_setting(PLAN_START, date(2020, 1, 11))
    assert asset_models(project)["P"].age_h == 240


def test_sets_of_life_data_are_not_pooled(plant):
    life = [{"asset": "A", "time": time} for time in (10.0, 11.0, 12.0, 13.0, 14.0)]
    both = plant(life=[*life, *({"asset": "B", "time": time} for time in (1.0, 90.0, 700.0))])
    assert asset_models(both)["A"].shape == pytest.approx(asset_models(plant(life=life))["A"].shape)


def test_running_totals_by_setting_or_by_entry_ages(plant):
    times = [3.0, 10.0, 30.0, 80.0, 200.0, 500.0]
    by_setting = plant(life=[{"asset": "A", "time": t} for t in times]).with_setting(settings.LIFE_TIMES, "cumulative")
    by_entry = plant(life=[{"asset": "A", "time": t, "entry": e} for e, t in zip([0.0, *times], times, strict=False)])
    for project in (by_setting, by_entry):
        model = asset_models(project)["A"]
        assert (model.fit.shape, model.age_h) == pytest.approx((6 / np.log(500 / np.array(times)).sum(), 500))


def test_rules_assign_the_rows_of_components_and_modes(plant):
    log = [("P", 0, SEEN), ("P", 100, {"text": "Seal leaks"}), ("P", 150, {"text": "Motor"})]
    log += [("P", 200, {"text": "new seal", "kind": "replace"}), ("P", 450, {"text": "seal"}), ("P", 500, SEEN)]
    project = plant(log).with_tables(
        Table.from_rows(RULES, [{"words": "seal", "component": "Seal", "mode_id": "FM1"}]),
        Table.from_rows(FMEA, [{"id": "FM1", "asset": "P"}, {"id": "FM2"}]),
    )
    assert list(mode_models(project)) == ["FM1"]
    for model in (component_models(project)["P", "Seal"], mode_models(project)["FM1"]):
        lives = model.history.stretches
        assert (lives.exit.tolist(), lives.failed.tolist()) == ([100, 100, 250, 50], [True, False, True, False])
        assert model.age_h == 744 - 450
    assert asset_models(project)["P"].age_h == 744
