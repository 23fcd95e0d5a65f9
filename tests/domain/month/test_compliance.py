from datetime import date, timedelta

import pytest

from domain.core.errors import InputError
from domain.core.project import Project
from domain.month.due.analysis import COMPLIANCE_ANALYSIS
from domain.month.reach import AS_OF, known_until
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.meters import METERS, Reading
from domain.plant.trades import TRADES, Trade
from domain.programme.review.decisions import DECISIONS, Decided
from domain.programme.tasks import TASKS, TaskRow
from tests.domain.month.plants import at, failure, imported, line, planned, plant, run

MONTHLY = TaskRow(id="T1", asset="Fan", text="Grease the bearings", interval_h=730.0, last_done=date(2022, 1, 10))


def with_jobs(task, days, as_of, *tables):
    jobs = [Event(asset="Fan", start=at(day), kind="repair", text=task.text) for day in days]
    project = Project().with_tables(TASKS.holding([task]), LOGBOOK.holding(jobs), ASSETS.holding([Asset(asset="Fan")]))
    return project.with_tables(*tables).with_setting(AS_OF, as_of)


def states(project):
    rows = run(COMPLIANCE_ANALYSIS, project).table("compliance").records
    return sorted((row.due, row.done, row.state) for row in rows)


def test_each_job_is_on_time_late_or_overdue_and_skipped_months_count_against_compliance():
    project = with_jobs(MONTHLY, [date(2022, 2, 17), date(2022, 3, 25)], date(2022, 7, 20))
    assert states(project) == [
        (date(2022, 2, 10), date(2022, 2, 17), "on time"),
        (date(2022, 3, 17), date(2022, 3, 25), "late"),
        (date(2022, 4, 25), None, "overdue"),
    ]
    result = run(COMPLIANCE_ANALYSIS, project)
    assert result.table("compliance").record(0).skipped == 2  # May's and June's
    assert result.summary["compliance"] == 1 / 5


@pytest.mark.parametrize(("statutory", "last_good_day"), [(True, 10), (False, 17)])
def test_a_statutory_job_has_no_tolerance(statutory, last_good_day):
    task, day = MONTHLY.but(statutory=statutory), date(2022, 2, last_good_day)
    assert states(with_jobs(task, [], day)) == [(date(2022, 2, 10), None, "on time")]
    assert states(with_jobs(task, [], day + timedelta(days=1))) == [(date(2022, 2, 10), None, "overdue")]


def test_statutory_jobs_come_first_and_one_with_no_known_date_is_named():
    tasks = [
        MONTHLY.but(last_done=date(2021, 1, 1)),
        MONTHLY.but(id="T2", text="Test the trip", statutory=True),
        MONTHLY.but(id="T3", text="Inspect the hoist", statutory=True, last_done=None),
    ]
    result = run(COMPLIANCE_ANALYSIS, with_jobs(MONTHLY, [], date(2022, 3, 1), TASKS.holding(tasks)))
    assert result.table("compliance")["task"] == ("T2", "T1")
    assert result.findings[0] == "1 statutory job is overdue: Test the trip on Fan (due 2022-02-10)."
    assert "may be overdue: Inspect the hoist" in result.warnings[0]


def test_a_late_job_does_not_move_fixed_dates():
    project = with_jobs(MONTHLY.but(fixed_dates=True), [date(2022, 2, 20)], date(2022, 3, 19))
    assert states(project)[-1] == (date(2022, 3, 10), None, "overdue")


def test_an_interval_in_usage_goes_by_the_meter():
    readings = {date(2022, 1, 10): 0.0, date(2022, 5, 10): 250.0, date(2022, 6, 9): 850.0}
    meters = METERS.holding(
        Reading(asset="Fan", date=at(day, 0), reading=used, unit="h") for day, used in readings.items()
    )
    task = MONTHLY.but(interval_h=None, interval_usage=250.0, usage_unit="h")
    assert states(with_jobs(task, [date(2022, 5, 11)], date(2022, 5, 12), meters))[0][::2] == (
        date(2022, 5, 10),
        "on time",
    )


def test_shortening_an_interval_makes_no_earlier_job_late():
    change = Decided(
        task="T1", verdict="shorten", decision="accepted", interval_h=2190.0, effective_from=date(2022, 7, 1)
    )
    project = with_jobs(MONTHLY, [date(2022, 4, 10)], date(2022, 7, 5), DECISIONS.holding([change]))
    assert [state for *_, state in states(project)] == ["on time"]
    assert states(project.with_setting(AS_OF, date(2022, 7, 12)))[-1] == (date(2022, 7, 1), None, "overdue")


def test_a_log_that_stops_early_in_a_busy_month_says_nothing_of_the_rest():
    def until(last):
        days = [last - timedelta(days=back) for back in range(60)]
        return known_until(Project().with_tables(LOGBOOK.holding(failure("Fan", day) for day in days)))

    assert (until(date(2022, 3, 9)), until(date(2022, 3, 29))) == (date(2022, 3, 9), date(2022, 4, 1))


def test_a_planned_job_with_no_earlier_date_is_overdue_after_a_plain_import(tmp_path):
    task = TaskRow(id="T9", asset="B-1", text="Test the alarm", interval_h=730.0, statutory=True)
    project = planned(plant().with_tables(TASKS.holding([task])))
    lines = [line(day, "P-1", date(2022, 1, day), "Motor failed", "Breakdown") for day in (13, 24, 30)]
    result = run(COMPLIANCE_ANALYSIS, imported(project, tmp_path / "log.csv", lines).project)
    assert result.summary["statutory_overdue"] == 1


def test_the_backlog_is_by_age_and_trade_in_weeks_of_work():
    def order(day, hours, trade):
        return Event(asset="Fan", start=at(day), kind="repair", status="open", labour_h=hours, trade=trade)

    orders = [
        order(date(2022, 6, 20), 30.0, "Mechanical"),
        order(date(2022, 1, 5), 50.0, "MECHANICAL"),
        order(date(2022, 5, 1), None, "Electrical"),
        order(date(2022, 8, 1), 99.0, "Electrical"),
        failure("Fan", date(2022, 6, 1), hours=5.0).but(trade="Electrical"),
    ]
    trades = TRADES.holding(
        [Trade(trade="Mechanical", hours_per_week=40.0), Trade(trade="Electrical", hours_per_week=10.0)]
    )
    result = run(COMPLIANCE_ANALYSIS, with_jobs(MONTHLY, [], date(2022, 7, 1), LOGBOOK.holding(orders), trades))
    found = [(row.fresh, row.older, row.oldest, row.weeks) for row in result.table("backlog").records]
    assert found == [(1, 0, 1, 2.0), (0, 1, 0, 0.5)]
    assert result.summary["backlog_weeks"] == 85 / 50 and "gives no hours" in result.warnings[0]


def test_an_empty_project_is_told_what_to_do():
    with pytest.raises(InputError, match="Import a logbook or a PM list"):
        run(COMPLIANCE_ANALYSIS, Project())
