from datetime import date, datetime, timedelta

import numpy as np
import pytest

from algorithms.forecast.back_test import Spread
from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.examples import load_example
from domain.forecast.amounts import amount_band
from domain.forecast.analysis import FORECAST, MONTHS
from domain.forecast.outlook import forecast_of
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.parts import PART_LIST, Part


def plant(*assets):
    """Two pumps that each fail four times a month for two years: three seals to a bearing."""
    rows = [
        Event(
            asset=name,
            start=datetime(2022 + month // 12, month % 12 + 1, day),
            kind="failure",
            duration_h=2.0,
            cost=100.0,
            component="Bearing" if day == 2 else "Seal",
        )
        for name in ("P-1", "P-2")
        for month in range(24)
        for day in (2, 10, 18, 27)
    ]
    project = Project().with_tables(LOGBOOK.holding(rows), ASSETS.holding(assets))
    return project.with_setting(PLAN_START, date(2024, 1, 1))


def run(project):
    return FORECAST.run(project, Progress())


def by_asset(project):
    return {row.asset: row.failures for row in run(project).table("forecast").records}


def test_the_tables_agree_with_the_logged_rate_and_with_each_other():
    result = run(plant().with_setting(MONTHS, 6))
    figures = [result.summary[name] for name in ("failures", "downtime_h", "cost")]
    assert figures == pytest.approx([48, 96, 4800], rel=0.1)
    assert result.summary["failures_p10"] < result.summary["failures"] < result.summary["failures_p90"]
    for name in ("forecast", "forecast_parts", "forecast_months"):
        assert [sum(result.table(name)[column]) for column in ("failures", "downtime_h", "cost")] == pytest.approx(
            figures
        )
    assert result.table("forecast_parts")["failures"] == pytest.approx([36, 12], rel=0.2)
    assert "no better than “the same as last year”" in result.findings[1]


def test_an_entered_life_model_keeps_its_place():
    project = plant(Asset(asset="P-1", shape=2.0, scale_h=1000.0, age_h=500.0))
    assert by_asset(project)["P-1"] == pytest.approx(((500 + 366 * 24) / 1000) ** 2 - 0.25)


def test_an_entered_life_of_a_part_takes_the_place_of_its_share():
    project = plant().with_tables(PART_LIST.holding([Part(asset="P-1", component="Seal", shape=1.0, scale_h=8784.0)]))
    assert by_asset(project)["P-1"] == pytest.approx(12 + 1, rel=0.1)


def test_an_asset_fails_only_until_it_is_retired():
    project = plant(Asset(asset="P-1", retired=date(2024, 4, 1)))
    assert by_asset(project)["P-1"] == pytest.approx(by_asset(plant())["P-1"] / 4, rel=0.1)


def test_what_was_logged_after_the_start_is_not_used():
    project = plant().with_setting(PLAN_START, date(2023, 1, 1))
    assert forecast_of(project, 6).past.record.months == 12


def test_weeks_add_up_to_the_months():
    forecast = forecast_of(plant(), 12)
    weeks = forecast.between(np.append(np.arange(53) * 168, timedelta(366) / timedelta(hours=1)))
    assert weeks.sum(axis=1) == pytest.approx(forecast.failures.sum(axis=1))


def test_without_a_logbook_it_is_untested_and_says_what_it_assumes():
    result = run(Project().with_tables(ASSETS.holding([Asset(asset="Fan")])))
    assert "untested" in result.findings[1] and "assumed for Fan" in result.warnings[0]
    with pytest.raises(InputError, match="nothing to forecast"):
        run(Project())


def test_an_old_export_is_no_proof_of_a_quiet_plant_unless_it_had_died_down():
    project = plant().with_setting(PLAN_START, date(2025, 1, 1))
    assert by_asset(project)["P-2"] == pytest.approx(48, rel=0.1)
    stragglers = [Event(asset="P-1", start=datetime(2024, 2, 5), kind="failure")]
    died_down = project.with_tables(project[LOGBOOK].appended(LOGBOOK.holding(stragglers)))
    assert by_asset(died_down)["P-2"] < 5
    assert any("fallen silent" in warning for warning in run(died_down).warnings)


def test_the_demo_has_no_season():
    assert forecast_of(load_example("demo"), 12).prediction.season.std() == 0


def test_an_asset_that_never_failed_does_not_take_all_the_newcomers_failures():
    late = [Event(asset=f"N-{n}", start=datetime(2023, 6, n), kind="failure") for n in range(1, 13)]
    project = plant().with_tables(ASSETS.holding([Asset(asset="Tower")]))
    forecast = forecast_of(project.with_tables(LOGBOOK.holding([*project[LOGBOOK].records, *late])), 12)
    assert forecast.failures[forecast.assets.index("Tower")].sum() == pytest.approx(0.25, abs=0.01)
    assert forecast.unlisted.sum() > 5


def test_a_drifting_sums_band_leaves_a_tenth_or_less_on_each_side():
    random = np.random.default_rng(1)
    sums = random.gamma(50, 20, 20_000) * random.lognormal(0, 0.5, 20_000)
    low, high = amount_band(1000, 100, Spread(0.1, 100), 1.0, drift=0.25)
    assert [np.mean(sums < low), np.mean(sums > high)] == pytest.approx([0.08, 0.08], abs=0.025)


def test_a_silence_before_a_straggler_counts_only_for_a_plan_that_starts_after_it():
    straggler = Event(asset="P-1", start=datetime(2024, 3, 1), kind="failure")
    project = plant().with_tables(LOGBOOK.holding([*plant()[LOGBOOK].records, straggler]))
    assert forecast_of(project, 6).by_month.sum() == pytest.approx(48, rel=0.1)
    assert forecast_of(project.with_setting(PLAN_START, date(2024, 9, 1)), 6).by_month.sum() < 5
