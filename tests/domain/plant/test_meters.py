from datetime import datetime, timedelta

import numpy as np
import pytest

from algorithms.meters import Fault, trace_readings
from domain.core.project import Project
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.meters import METERS, Reading, meter_problems, usage

START = datetime(2024, 1, 1)


def day(number):
    return START + timedelta(days=number)


def traced(readings, most=np.inf):
    return trace_readings(np.arange(len(readings)) * 240.0, np.array(readings, float), most)


@pytest.mark.parametrize(
    ("readings", "faults", "used"),
    [
        ([100, 200, 300, 400], {}, 300),
        ([1100, 1200, 130, 1400, 1500], {2: Fault.MISTYPED}, 400),
        ([1100, 1200, 13000, 1400, 1500], {2: Fault.MISTYPED}, 400),
        ([1100, 1200, 1300, 1400, 15000], {4: Fault.MISTYPED}, 300),
        ([11000, 1200, 1300, 1400, 1500], {0: Fault.MISTYPED}, 300),
        ([9750, 9850, 9950, 50, 150], {3: Fault.ROLLOVER}, 400),
        ([5100, 5200, 5300, 40, 140, 240], {3: Fault.REPLACED}, 500),
    ],
)
@pytest.mark.parametrize("most", [1.0, np.inf])
def test_faults_are_found_and_usage_counts_on(readings, faults, used, most):
    trace = traced(readings, most)
    assert trace.faults == faults
    assert trace.used[-1] - trace.used[0] == pytest.approx(used)


@pytest.mark.parametrize("seed", range(20))
def test_a_spoilt_series_gives_back_its_true_usage(seed):
    rng = np.random.default_rng(seed)
    true = 20_000 + np.cumsum(rng.uniform(60, 140, 60)).round()
    written = true.copy()
    written[30:] -= true[29] + 20
    slips = [rng.integers(2, 12), rng.integers(14, 26), rng.integers(40, 58)]
    written[slips] *= rng.choice([0.1, 10], 3)
    trace = traced(written, 1.0)
    assert trace.faults == {**dict.fromkeys(slips, Fault.MISTYPED), 30: Fault.REPLACED}
    assert trace.used[-1] - trace.used[0] == pytest.approx(true[-1] - true[0], abs=60)  # the bridged step is a guess


def test_usage_follows_the_readings_of_both_tables_and_goes_on_at_the_recent_rate():
    readings = [Reading(asset="T1", date=day(n), reading=r) for n, r in ((0, 0.0), (365, 730.0))]
    events = [
        Event(asset="T1", start=day(730), meter=4380.0),
        Event(asset="T1", start=day(800), meter=4381.0, status="open"),
    ]
    used = usage(Project().with_tables(METERS.holding(readings), LOGBOOK.holding(events)))["T1"]
    assert (used.unit, used.per_day) == ("h", 10)
    assert used.at([day(-10), day(100), day(740)]) == pytest.approx([-20, 200, 4480])
    assert used.calendar_hours(250, "h") == 600 and used.calendar_hours(250, "km") is None


def test_a_rate_serves_its_asset_and_the_others_of_its_type():
    assets = [
        Asset(asset="V1", asset_type="Van", usage_per_day=160.9344, usage_unit="km"),
        Asset(asset="V2", asset_type="Van"),
        Asset(asset="P1", asset_type="Pump"),
    ]
    used = usage(Project().with_tables(ASSETS.holding(assets)))
    assert used.keys() == {"V1", "V2"}
    assert used["V2"].calendar_hours(1000, "mi") == pytest.approx(240)


def test_a_mistyped_reading_is_a_problem_at_its_cell():
    readings = [Reading(asset="T1", date=day(10 * n), reading=r) for n, r in enumerate((100.0, 200.0, 3000.0, 400.0))]
    (problem,) = meter_problems(Project().with_tables(METERS.holding(readings)))
    assert problem.place.row == 2 and "3,000 of T1" in problem.message
