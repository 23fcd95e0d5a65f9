from datetime import date, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import poisson

from algorithms.forecast.back_test import Spread
from algorithms.progress import Progress
from domain.core.project import Project
from domain.forecast.amounts import amount_band
from domain.forecast.analysis import FORECAST
from domain.importing.importer import import_file
from domain.month.ahead.budget import BUDGET_ANALYSIS, agree_budget
from domain.month.ahead.budget_tables import AGREED, DISCOUNT_RATE, Agreed
from domain.month.ahead.items import listed_spares
from domain.month.ahead.spares import SPARES_ANALYSIS, reorder_point
from domain.month.changes import CHANGES_ANALYSIS, outcome_of
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.stock import STOCK, StockItem
from domain.programme.review.decisions import DECISIONS, Decided
from domain.programme.tasks import TASKS, TaskRow
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.settings import PERIODS
from tests.domain.month.plants import at, failure, planned, plant, run

BELTS = TaskRow(
    id="T5",
    asset="P-1",
    text="Replace the drive belt",
    interval_h=2190.0,
    cost=200.0,
    last_done=date(2021, 10, 20),
    spares="4 x belt SPB 2500; cleaner",
)


@pytest.fixture(scope="module")
def project():
    base = plant().with_setting(PERIODS, None)
    return planned(base.with_tables(base[TASKS].appended(TASKS.holding([BELTS]))))


def spares(project):
    return {row.component: row for row in run(SPARES_ANALYSIS, project).table("spares").records}


def test_poisson_demand_of_two_needs_five():
    assert (reorder_point(2, 0.95), reorder_point(2, 0.947), reorder_point(0, 0.95)) == (5, 4, 0)


@given(st.floats(1e-4, 1e4), st.floats(0.5, 0.9999))
def test_the_reorder_point_is_scipys_quantile(mean, level):
    assert reorder_point(mean, level) == poisson.ppf(level, mean)


def test_demand_is_the_planned_jobs_and_the_forecast_failures(project):
    found, jobs = spares(project), planned_jobs(project)
    assert found["Motor"].demand == pytest.approx(run(FORECAST, project).summary["failures"], rel=0.03)
    assert found["Seal"].planned == pytest.approx(sum(job.task_id == "T3" for job in jobs), rel=0.02)
    belt = next(row for name, row in found.items() if "belt" in name.lower())
    assert belt.demand == pytest.approx(4 * found["cleaner"].demand) and belt.reorder_point % 4 == 0
    assert len(found) == 4


def test_a_repair_that_swaps_nothing_needs_no_spare():
    repairs = [failure("P-1", date(2021, 1, 4) + timedelta(days=10 * n), "Tightened the coupling") for n in range(37)]
    assert "Coupling" not in spares(plant().with_tables(LOGBOOK.holding(repairs)))


def test_the_stock_shows_which_jobs_will_lack_a_part(project):
    stock = [
        StockItem(component="V-belt", part_number="SPB 2500", on_hand=5.0, lead_days=140.0),
        StockItem(component="Electric motor 4 kW", on_hand=3.0, lead_days=20.0),
    ]
    result = run(SPARES_ANALYSIS, project.with_tables(STOCK.holding(stock)))
    belts = sorted((row for row in result.table("job_spares").records if row.quantity == 4), key=lambda row: row.due)
    assert [row.supply for row in belts] == ["in stock", "too late", "to order", "to order"]
    assert {row.due - row.order_by for row in belts} == {timedelta(days=140)}
    motor = next(row for row in result.table("spares").records if row.component == "Motor")
    assert (motor.reorder_point, motor.order_now) == (5, 2)  # 36.5 a year is 2 in 20 days
    assert result.table("spares").records[1].order_now == 2 * 4 - 5  # the belts of two jobs
    assert result.findings[0].startswith("1 planned job will lack a part")


def test_spares_are_read_with_their_counts():
    assert [*listed_spares("2 x V-belt; seal kit x3, oil 1,5 l")] == [("V-belt", 2), ("seal kit", 3), ("oil 1,5 l", 1)]


@pytest.mark.parametrize(
    "text",
    [
        "Item code,Description,Qty on hand,Min,Lead time (weeks),Price,Last issued\nA-1,Motor,{},1,2,410,2021-05-01\n"
        "A-2,Seal,7,1,1,30,2021-02-01\n",
        "Artikelnummer;Bezeichnung;Bestand;Lieferzeit;Stückpreis\nA-1;Motor;{};14;410,00\nA-2;Dichtung;7;7;30,00\n",
    ],
)
def test_a_stock_list_is_recognised_and_its_next_export_updates_it(tmp_path, text):
    project, path = Project(), tmp_path / "store.csv"
    for count in (3, 0):
        path.write_text(text.format(count), encoding="utf-8")
        project = import_file(project, path).project
    item = StockItem(component="Motor", part_number="A-1", on_hand=0, lead_days=14, unit_cost=410)
    assert (project[STOCK].record(0), len(project[STOCK])) == (item, 2)


def test_the_budget_is_the_jobs_and_the_invoices_and_its_tables_agree(project):
    assets = ASSETS.holding(row.but(downtime_cost_h=900.0) for row in project[ASSETS].records)
    painting = Event(asset="B-1", start=at(date(2021, 6, 1)), kind="repair", text="Painted the stack", cost=1000.0)
    project = project.with_tables(assets, project[LOGBOOK].appended(LOGBOOK.holding([painting])))
    result = run(BUDGET_ANALYSIS, project)
    summary = result.summary
    assert summary["planned"] == pytest.approx(sum(job.price for job in planned_jobs(project)), rel=0.02)
    assert summary["repairs"] == pytest.approx(300 * stored_schedule(project).failures.sum(), rel=0.02)
    assert summary["other"] == pytest.approx(1000, rel=0.02)
    assert summary["planned"] < summary["cost_p10"] < summary["cost"] < summary["cost_p90"]
    for name in ("budget", "budget_months", "budget_areas", "budget_trades"):
        assert sum(result.table(name)["cost"]) == pytest.approx(summary["cost"])
    assert result.table("budget_areas")["area"] == ("Water", "Steam")


def test_the_budget_follows_rising_prices_and_its_band_allows_for_them():
    def budget(growth):
        days = [date(2018, 1, 1) + timedelta(days=3 * n) for n in range(487)]
        log = LOGBOOK.holding(failure("P-1", day, cost=100.0 * growth ** (day.year - 2021)) for day in days)
        return run(BUDGET_ANALYSIS, Project().with_tables(log)).summary

    steady, rising = budget(1.0), budget(1.5)
    assert rising["cost"] == pytest.approx(steady["cost"], rel=0.02)
    assert steady["cost_p90"] < 1.3 * steady["cost"] and rising["cost_p90"] > 1.5 * rising["cost"]


def test_a_guessed_price_is_left_out_of_the_budget_and_named():
    unpriced = Project().with_tables(ASSETS.holding([Asset(asset="Fan")]))
    assert run(BUDGET_ANALYSIS, unpriced).summary["cost"] is None
    priced = Asset(asset="Pump", failure_cost=1000.0, failure_h=2.0, downtime_cost_h=300.0, shape=1.0, scale_h=876.0)
    result = run(BUDGET_ANALYSIS, unpriced.with_tables(ASSETS.holding([Asset(asset="Fan"), priced])))
    assert result.summary["cost"] == pytest.approx(10 * 400, rel=0.01)
    assert any("known for Fan" in warning for warning in result.warnings)


@pytest.mark.parametrize(("failures", "sigma"), [(3, 0.5), (10, 1.0), (200, 1.2)])
def test_the_band_of_a_sum_holds_about_four_times_in_five(failures, sigma):
    rng, drift = np.random.default_rng(0), 0.15
    counts = rng.poisson(failures * rng.lognormal(-(drift**2) / 2, drift, 2000))
    sums = np.array([rng.lognormal(-(sigma**2) / 2, sigma, count).sum() for count in counts])
    low, high = amount_band(failures, failures, Spread(np.sqrt(drift**2 + 1 / failures), 1000), np.expm1(sigma**2))
    assert 0.73 < ((low <= sums) & (sums <= high)).mean() < 0.87


def test_a_discount_rate_changes_the_comparison_and_not_the_budget(project):
    plain, result = (run(BUDGET_ANALYSIS, project.with_setting(DISCOUNT_RATE, rate)) for rate in (0.0, 0.1))
    this = result.table("present_values").record(0)
    assert this.present_value == pytest.approx(this.cost * (1 - 1 / 1.1) / np.log(1.1), rel=0.005)
    assert plain.table("present_values").record(0).present_value == pytest.approx(this.cost)
    assert result.summary == plain.summary


def test_closing_fills_in_only_the_months_that_have_no_agreed_budget(project):
    typed = project.with_tables(AGREED.holding([Agreed(month=date(2022, 1, 15), cost=5.0)]))
    months = agree_budget(typed, until=date(2022, 3, 1))[AGREED]["month"]
    assert set(months) == {date(2022, 1, 15), date(2022, 2, 1)}
    assert sum(agree_budget(typed)[AGREED]["cost"]) == pytest.approx(
        run(BUDGET_ANALYSIS, project).summary["cost"], abs=1
    )


@pytest.mark.parametrize(
    ("failures", "with_it", "without", "outcome"),
    [
        (0, 0.2, 0.9, "too early"),
        (1, 0.001, 2, "too early"),
        (2, 2, 10, "worked"),
        (11, 2, 10, "did not work"),
        (10, 10, 8, "worked"),
        (22, 10, 8, "did not work"),
    ],
)
def test_a_change_is_judged_only_on_clear_odds(failures, with_it, without, outcome):
    assert outcome_of(failures, with_it, without) == outcome


def test_a_change_is_followed_on_like_assets_from_its_day():
    assert run(CHANGES_ANALYSIS, plant()).summary == {"changes": 0}
    change = Decided(
        component="Motor", kind="renew", verdict="add", decision="accepted", effective_from=date(2021, 7, 1)
    )
    change = change.but(failures_before=18.0, failures_after=4.0)
    rows = [
        change.but(task="A", asset="P-1"),
        change.but(task="B", asset="P-2"),
        change.but(task="C", decision="declined"),
    ]
    (row,) = run(CHANGES_ANALYSIS, plant().with_tables(DECISIONS.holding(rows))).table("changes").records
    assert (row.assets, row.failures, row.outcome) == (2, 19, "did not work")
    assert (row.expected_with, row.expected_without) == pytest.approx((8 * 184 / 365, 36 * 184 / 365))


def test_the_budget_says_why_it_differs_from_the_forecast():
    def warnings(recent_cost):
        days = [datetime(2020, 1, 1) + timedelta(5 * n) for n in range(292)]
        rows = [
            Event(asset="P", start=day, kind="failure", cost=recent_cost if day.year > 2022 else 100.0) for day in days
        ]
        return " ".join(BUDGET_ANALYSIS.run(Project().with_tables(LOGBOOK.holding(rows)), Progress()).warnings)

    assert "recent invoices" in warnings(300.0) and "recent invoices" not in warnings(100.0)
