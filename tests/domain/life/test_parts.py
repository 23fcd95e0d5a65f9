import json
from datetime import date

import numpy as np
import pytest
from scipy import stats

from algorithms.progress import Progress
from domain.core.estimates import Basis
from domain.life import settings
from domain.life.fitting.pooled import Pattern
from domain.life.log import plan_start, read_log
from domain.life.models import asset_models, component_models, remainder_models
from domain.life.parts import part_life, part_lives
from domain.life.parts_analysis import PARTS_ANALYSIS
from domain.life.prices import asset_prices
from domain.life.views.report import reliability_report
from domain.plant.meters import METERS, Reading
from domain.plant.naming.rules import RULES
from domain.plant.parts import PART_LIST, Part
from domain.reports.blocks import Listing, ReportOptions
from main import main
from tests.domain.life.fleets import LOGGED_H, event, fleet, moment, noisy_project, renewals

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
PUMPS = [f"P{number}" for number in range(8)]


def swaps(shape, scale, every=np.inf, seed=1, assets=PUMPS, **cells):
    random = np.random.default_rng(seed)
    return [
        event(asset, hours, kind="failure" if failed else "replace", **cells)
        for asset in assets
        for hours, failed in renewals(random, shape, scale, every)
    ]


def seal(project):
    return part_life(project, "P0", "seals")


def test_pooled_lives_are_fitted_as_scipy_fits_them():
    events = swaps(3, 6000, every=7000)
    ended, censored = [], []
    for asset in PUMPS:
        own = [each for each in events if each.asset == asset]
        for before, after in zip(own, [*own[1:], event(asset, LOGGED_H, kind="other")], strict=True):
            (ended if after.kind == "failure" else censored).append((after.start - before.start).total_seconds() / 3600)
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(ended, right=censored), floc=0)
    life = seal(fleet(events).with_setting(settings.REWORK_DAYS, 0))
    assert life.wears and (life.law.shape, life.law.scale) == pytest.approx((shape, scale), rel=1e-3)
    last = max(each.start for each in events if each.asset == "P3")
    assert life.on["P3"].age_h == pytest.approx((moment(43_824) - last).total_seconds() / 3600)


def test_wear_is_found_in_a_part_that_is_mostly_renewed_in_time():
    life = seal(fleet(swaps(3, 9000, every=4380)))
    assert life.wears and life.renewals > 5 * life.failures


def test_a_part_that_never_failed_can_still_be_drawn_from():
    life = seal(fleet(event(asset, hours, kind="replace") for asset in PUMPS for hours in range(1000, 40_000, 2000)))
    shapes, scales = life.plausible.draw(np.random.default_rng(0), 500)
    assert (life.wears, life.origin.is_guess) == (False, True)
    assert 1 < np.median(shapes) < 2 and np.median(scales) > 20_000


@pytest.mark.parametrize("noise", ["steady", "bursts", "rising"])
def test_noise_is_not_wear_however_many_parts_are_tried(noise):
    lives = part_lives(noisy_project(noise, seed=1, parts=100)).values()
    assert any(life.fit and life.fit.shape_bounds(0.9)[0] > 1 for life in lives)
    assert not any(life.wears for life in lives)


def test_noise_is_not_wear_however_many_assets_are_tried():
    random = np.random.default_rng(4)
    models = asset_models(fleet(event(f"P{n}", at, None) for n in range(120) for at in random.uniform(0, LOGGED_H, 25)))
    assert any(model.fit.shape_bounds(0.95)[0] > 1 for model in models.values())
    assert not any(model.wears_out for model in models.values())


def test_a_second_visit_within_days_is_one_failure_with_both_costs():
    life = seal(fleet(event("P0", hours, cost=10.0, duration_h=2.0) for hours in (1000, 1050, 9000, 9400)))
    assert (life.failures, life.rework, life.cost, life.downtime_h) == (3, 1, 40, 8)


def test_the_calm_that_merging_rework_leaves_is_not_wear():
    life = seal(fleet(swaps(1, 900)))
    assert life.rework > 40 and not life.wears and life.fit.shape == pytest.approx(1, abs=0.1)


def test_a_repair_that_swaps_nothing_renews_nothing():
    texts = {1000: "replaced seal", 5000: "repair seal", 9000: "adjust seal"}
    life = seal(fleet(event("P0", hours, None, text=text) for hours, text in texts.items()))
    assert (life.failures, life.on["P0"].last_renewal, life.on["P0"].age_h) == (3, moment(1000), 42_824)


def test_a_job_far_cheaper_than_a_swap_is_none():
    dear = [event("P0", hours, text="replace seal", cost=5000.0) for hours in (1000, 9000, 17_000)]
    cheap = [event("P0", 20_000, text="replace seal", cost=20.0), event("P0", 30_000, text="leak", cost=600.0)]
    assert seal(fleet(dear + cheap)).on["P0"].last_renewal == moment(17_000)


def test_repairs_at_any_age_do_not_hide_the_wear_that_needs_a_swap():
    random = np.random.default_rng(5)
    repairs = [event(asset, at, text="repair seal") for asset in PUMPS for at in random.uniform(0, LOGGED_H, 12)]
    life = seal(fleet(swaps(3, 6000, text="replace seal") + repairs))
    assert life.wears and (life.law.shape, life.law.scale) == pytest.approx((3, 6000), rel=0.2)


def test_small_faults_at_random_do_not_speak_against_renewing_what_is_dear_to_swap():
    faults = swaps(1, 1500, text="repair seal", cost=100.0)
    dear = [event(asset, hours, text="replace seal", cost=9e4) for asset in PUMPS[:3] for hours in (100, 30_000)]
    assert seal(fleet(faults + [each.but(cost=100.0) for each in dear])).pattern is Pattern.RANDOM
    assert seal(fleet(faults + dear)).pattern is Pattern.UNCLEAR


def test_each_position_has_its_own_life():
    events = [each for seed, side in enumerate(("left", "right")) for each in swaps(4, 6000, seed=seed, position=side)]
    life = seal(fleet(events))
    assert life.per_asset == 2 and (life.law.shape, life.law.scale) == pytest.approx((4, 6000), rel=0.15)
    seldom = seal(fleet(each if row % 4 == 0 else each.but(position=None) for row, each in enumerate(events)))
    assert (seldom.pattern, seldom.law.shape, seldom.fit) == (Pattern.MANY_POSITIONS, 1, None)
    mostly = seal(fleet(each if row % 5 else each.but(position=None) for row, each in enumerate(events)))
    assert mostly.wears and mostly.law.scale == pytest.approx(6000, rel=0.1)


def test_a_component_counts_its_failures_in_every_position_and_in_none():
    places = ["left", "right", "left", None, "right"]
    project = fleet(event("P0", 5000 * (n + 1), position=place) for n, place in enumerate(places))
    model = component_models(project)["P0", "Seal"]
    assert (model.failures, model.mtbf_h, model.scale_h) == pytest.approx((5, LOGGED_H / 5, LOGGED_H / 5))


def test_age_is_usage_where_there_are_meters():
    shares = dict(zip(PUMPS, np.linspace(0.2, 0.9, 8), strict=True))
    events = [e for n, (p, share) in enumerate(shares.items()) for e in swaps(4, 2000 / share, seed=n, assets=[p])]
    read = [Reading(asset=p, date=moment(h), reading=h * shares[p] + 1) for p in PUMPS for h in (0, 20_000, LOGGED_H)]
    life = seal(fleet(events).with_tables(METERS.holding(read)))
    assert life.law.shape == pytest.approx(4, rel=0.15) and seal(fleet(events)).law.shape < 2.7
    assert [life.on[p].law.scale * shares[p] for p in PUMPS] == pytest.approx([2000] * 8, rel=0.06)


def overhauled(random, asset, factor, every, **job):
    """Failures of a power law in an age that each job multiplies by the factor."""
    age = 0.0
    for start in range(0, LOGGED_H - every, every):
        low, high = (np.array([age, age + every]) / 4000) ** 3
        ages = 4000 * random.uniform(low, high, random.poisson(high - low)) ** (1 / 3)
        yield from (event(asset, start + each - age, job.get("component"), text="repair") for each in ages)
        yield event(asset, start + every, **{"component": None, "kind": "repair", **job})
        age = (age + every) * factor


@pytest.mark.parametrize("factor", [0.2, 0.6])
def test_the_age_left_by_an_overhaul_is_fitted(factor):
    random = np.random.default_rng(6)
    project = fleet(e for asset in PUMPS for e in overhauled(random, asset, factor, 4000, whole_asset=True))
    found = asset_prices(project)["P0"].repair_factor
    assert found.origin.basis is Basis.FITTED and found.value == pytest.approx(factor, abs=0.11)
    assert asset_models(project)["P0"].shape == pytest.approx(3, rel=0.35)


def test_overhauls_of_an_asset_that_does_not_wear_give_no_factor():
    jobs = [event(p, at, None, "repair", whole_asset=True) for p in PUMPS for at in range(4000, LOGGED_H, 4000)]
    assert asset_prices(fleet(swaps(1, 2000) + jobs))["P0"].repair_factor.is_guess


def test_the_age_left_by_a_parts_repair_is_fitted():
    random, events = np.random.default_rng(7), []
    for asset in PUMPS:
        now = age = 0.0
        for _ in range(60):
            older = 2500 * ((age / 2500) ** 3 + random.exponential()) ** (1 / 3)
            now, swapped = now + older - age, random.random() < 0.3
            age = 0.0 if swapped else 0.4 * older
            events.append(event(asset, now, text="replace seal" if swapped else "repair seal"))
    life = seal(fleet(each for each in events if each.start < moment(LOGGED_H)))
    assert life.pooled.age_left.low <= 0.4 <= life.pooled.age_left.high < 0.7
    assert life.law.shape == pytest.approx(3, rel=0.2)


def test_a_typed_component_and_one_from_a_rule_have_one_age():
    jobs = [event("P0", 42_360, None, "replace", text="new xq7"), event("P0", 23_400, text="replace seal")]
    typed = fleet([jobs[0].but(component="Filter"), jobs[1]])
    ruled = fleet(jobs).with_tables(RULES.holding([RULES.row_type(words="xq7", component="Filter")]))
    for project in (typed, ruled):
        project = project.with_setting(settings.JOBS_RENEW, True)
        assert seal(project).on["P0"].age_h == component_models(project)["P0", "Seal"].age_h == 20_424
        assert part_life(project, "P0", "Filter").on["P0"].age_h == 1464


def test_a_failure_is_a_parts_or_the_remainders():
    project = fleet([event("P0", 1000), event("P0", 5000, None), event("P0", 9000, "Motor")])
    assert [life.failures for life in part_lives(project).values()] == [1, 1]
    assert (remainder_models(project)["P0"].failures, asset_models(project)["P0"].failures) == (1, 3)


def test_only_done_rows_are_history_and_a_ticked_job_adds_no_time():
    undone = [event("P0", 50_000, kind="replace", status="open"), event("P0", 30_000, status="cancelled")]
    project = fleet([event("P0", 1000), *undone])
    assert (seal(project).failures, seal(project).on["P0"].age_h, plan_start(project)) == (1, 42_824, date(2020, 1, 1))
    ticked = seal(fleet([event("P0", 1000), event("P0", 43_820, kind="replace", due=date(2019, 12, 31))]))
    assert (ticked.on["P0"].age_h, ticked.record.exposure) == (4, LOGGED_H)


def test_orders_dated_ahead_of_the_export_end_no_life():
    ahead = [event("P0", LOGGED_H + 730 * month, kind="replace") for month in range(2, 12)]
    project = fleet(swaps(1, 2000) + ahead)
    assert (seal(project).renewals, plan_start(project), len(read_log(project).left_out)) == (0, date(2020, 1, 1), 1)


def test_a_straggler_does_not_carry_the_log_on_for_a_year():
    events = swaps(1, 2000)
    project = fleet([*events, event("P0", LOGGED_H + 9000)])
    assert (plan_start(project), seal(project).record.exposure) == (date(2020, 1, 1), 8 * LOGGED_H)
    assert seal(project).failures == seal(fleet(events)).failures + 1
    assert "2019-12-31" in str(read_log(project).left_out[0])
    assert plan_start(project.with_setting(settings.WATCHED, "log")) == date(2021, 2, 1)


def test_an_entered_life_wins_for_the_type_or_for_one_asset():
    rows = [
        Part(asset_type="pump", component="seal", shape=2.0, scale_h=9000.0),
        Part(component="Seal", asset="P1", scale_h=100.0),
        Part(asset_type="Pump", component="Impeller", scale_h=500.0),
    ]
    project = fleet(swaps(1, 6000)).with_tables(PART_LIST.holding(rows))
    life = seal(project)
    assert (life.wears, life.on["P0"].law.scale, life.on["P1"].law.scale) == (True, 9000, 100)
    assert part_life(project, "P5", "impeller").law.scale == 500


@pytest.fixture
def mixed():
    odd = [event("P2", hours, "Belt", cost=1.0) for hours in np.random.default_rng(0).uniform(0, LOGGED_H, 35)]
    return fleet(swaps(3, 6000, cost=100.0) + swaps(1, 3000, component="Motor", cost=900.0) + odd)


def test_the_findings_name_the_dearest_what_wears_and_the_odd_asset(mixed):
    result = PARTS_ANALYSIS.run(mixed, Progress())
    rows = result.table("parts").records
    assert [(row.component, row.wears) for row in rows] == [("Motor", False), ("Seal", True), ("Belt", False)]
    said = " ".join(result.findings)
    assert all(text in said for text in ("cost most in Motor", "pay: Seal lasts", "failures of Motor", "Belt on P2"))


def test_the_report_leads_with_the_parts_and_follows_its_dates(mixed):
    def report(**options):
        blocks = reliability_report().build(mixed, ReportOptions(**options), Progress()).blocks
        assert isinstance(blocks[1], Listing)
        return sum(int(row[1]) for row in blocks[1].rows), repr(blocks[2:7])

    (whole, said), (year, dated) = report(), report(first_day=date(2019, 1, 1))
    failures = [failure for life in part_lives(mixed).values() for failure in life.record.failures]
    since = (moment(0).replace(year=2019) - moment(0).replace(year=2000)).days * 24
    assert (whole, year) == (len(failures), sum(failure.time >= since for failure in failures))
    assert said.split("cost most")[1][:40] != dated.split("cost most")[1][:40]


def test_a_real_logbook_gives_its_worst_parts_with_no_typing(shared, tmp_path, capsys):
    name, worst = "pt_pultrusion_semicolon", "Sensor"
    book = str(tmp_path / "plant.xlsx")
    assert main(["import", "logbook", str(shared / f"inputs/logbooks/{name}.csv"), "--into", book]) == 0
    capsys.readouterr()
    assert main(["run", "parts", book, "--json"]) == 0
    assert worst in [row["component"] for row in json.loads(capsys.readouterr().out)["tables"]["parts"][:6]]
