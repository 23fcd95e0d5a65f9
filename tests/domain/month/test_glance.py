from datetime import date, timedelta

import numpy as np
import pytest

from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import Formats
from domain.month.ahead.budget_tables import AGREED, Agreed
from domain.month.glance.charts import charts_of
from domain.month.glance.figures import Scope
from domain.month.glance.glance import glance_of, rows_behind
from domain.month.glance.tiles import tiles_of
from domain.plant.logbook import LOGBOOK, Event
from tests.domain.month.plants import at, failure, plant


def with_rows(project, *rows):
    return project.with_tables(project[LOGBOOK].appended(LOGBOOK.holding(rows)))


@pytest.fixture(scope="module")
def project():
    """December has three failures of 2 h and 300 on the pumps, and these."""
    service = Event(
        asset="B-1", start=at(date(2021, 12, 6)), kind="repair", text="Descaled", duration_h=8.0, cost=100.0
    )
    budget = [
        Agreed(month=date(2021, 12, 1), area=area, cost=cost) for area, cost in (("Water", 620.0), ("Steam", 930.0))
    ]
    rows = (service, failure("B-1", date(2021, 12, 2), "Burner tripped", 18.0, 500.0), service.but(status="open"))
    return with_rows(plant(), *rows).with_tables(AGREED.holding(budget))


def test_the_figures_are_those_worked_out_by_hand(project):
    glance = glance_of(project, Scope())
    now = glance.figures
    assert (now.first, now.last, len(glance.months)) == (date(2021, 12, 1), date(2021, 12, 31), 12)
    assert (now.failures, now.downtime_h, now.cost, now.budget) == (4, 24, 1500, 1550)
    assert (now.mttr_h, now.mtbf_h, now.planned_share) == (6, (3 * 744 - 24) / 4, 8 / 32)
    assert now.expected_failures.low <= 3 <= now.expected_failures.high and now.expected_downtime.high < 24
    assert [each.name for each in glance.assets] == ["B-1", "P-1", "P-2"]


def test_a_failure_long_after_the_logs_end_is_not_in_its_last_month(project):
    glance = glance_of(with_rows(project, failure("B-1", date(2022, 11, 2), "Tube burst", 50.0, 9e4)), Scope())
    now = glance.figures
    assert sum(part.amount for part in glance.parts) == now.downtime_h == 24
    assert (now.first, now.failures, now.cost) == (date(2021, 12, 1), 4, 1500)


def test_every_figure_follows_the_days_and_the_area(project):
    now = glance_of(project, Scope(date(2021, 12, 1), date(2021, 12, 15), "Water")).figures
    assert (now.failures, now.cost, now.budget, now.mtbf_h, now.planned_share) == (1, 300, 300, 2 * 360 - 2, 0)
    assert now.expected_failures.value == pytest.approx(1.5, rel=0.2)
    assert glance_of(project, Scope(months=3)).figures.budget is None
    for scope, cause in ((Scope(area="Yard"), "no area"), (Scope(date(2022, 5, 1)), "Choose days within")):
        with pytest.raises(InputError, match=cause):
            glance_of(project, scope)


def test_each_tile_and_bar_opens_the_rows_that_make_it(project):
    glance, formats = glance_of(project, Scope()), Formats.of(project)
    behind = {tile.label: rows_behind(project, glance.scope, tile.behind)[0] for tile in tiles_of(glance, formats)}
    assert (len(behind["Failures"]), sum(behind["Cost"]["cost"]), len(behind["Planned share"])) == (4, 1500, 5)
    bars = charts_of(glance, formats)[0].series[0]
    assert [len(rows_behind(project, glance.scope, key)[0]) for key in bars.keys] == list(bars.y)


def test_a_months_band_has_not_seen_that_month(project):
    bad_month = with_rows(project, *(failure("B-1", date(2021, 12, day), "Pipe leak") for day in range(5, 29, 3)))
    before, after = (glance_of(each, Scope()) for each in (project, bad_month))
    assert after.figures.expected_failures == before.figures.expected_failures
    assert not before.jumps and after.jumps[0].name.startswith("Pipe")


def test_chance_alone_seldom_makes_a_jump():
    rng, alarms = np.random.default_rng(0), 0
    for _ in range(10):
        days, assets = rng.integers(0, 730, 900).tolist(), rng.integers(0, 40, 900).tolist()
        rows = [failure(f"M{n}", date(2020, 1, 1) + timedelta(day), None) for day, n in zip(days, assets, strict=True)]
        alarms += bool(glance_of(with_rows(Project(), *rows), Scope()).jumps)
    assert alarms <= 1


def test_what_the_logbook_does_not_record_is_not_shown_as_zero():
    rows = [failure("Fan", date(2021, month, 9), None, None, None) for month in (1, 2, 3)]
    project = with_rows(Project(), *rows)
    glance, formats = glance_of(project, Scope()), Formats.of(project)
    assert [tile.label for tile in tiles_of(glance, formats) if tile.is_known] == ["Failures", "MTBF"]
    assert len(charts_of(glance, formats)) == 3
