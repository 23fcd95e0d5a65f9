from datetime import date

import pytest

from domain.core.errors import InputError
from domain.core.project import Project
from domain.plant.calendar import BREAKDOWN_SHARE, COUNTRY, LEAVE, WORKING_DAYS, Leave, WorkingCalendar, days_from


def hours_in(project, first, last, trade="Mechanical"):
    calendar = WorkingCalendar.of(project)
    return sum(calendar.hours_on(day, trade, 40) for day in days_from(first, last))


def test_by_default_any_seven_days_give_the_entered_hours():
    assert hours_in(Project(), date(2026, 12, 24), date(2026, 12, 30)) == 40


def test_holidays_go_by_country_and_region():
    epiphany_week = date(2026, 1, 5), date(2026, 1, 11)
    assert hours_in(Project().with_setting(COUNTRY, "de-by"), *epiphany_week) == 32
    assert hours_in(Project().with_setting(COUNTRY, "DE"), *epiphany_week) == 40


@pytest.mark.parametrize("code", ["Atlantis", "DE-XX", "NYSE"])
def test_an_unknown_country_is_named(code):
    with pytest.raises(InputError, match=f"country.*“{code}”"):
        WorkingCalendar.of(Project().with_setting(COUNTRY, code))


def test_leave_and_hours_held_back_come_off_the_trade():
    leave = [
        Leave(first_day=date(2026, 3, 2), last_day=date(2026, 3, 3), trade="Mechanical", hours_per_week=20.0),
        Leave(first_day=date(2026, 3, 6)),
    ]
    project = Project().with_tables(LEAVE.holding(leave)).with_setting(BREAKDOWN_SHARE, 0.25)
    week = date(2026, 3, 2), date(2026, 3, 8)
    assert hours_in(project, *week) == 0.75 * (4 + 4 + 8 + 8)
    assert hours_in(project, *week, "Electrical") == 0.75 * 32


def test_a_week_from_sunday_to_thursday():
    calendar = WorkingCalendar.of(Project().with_setting(WORKING_DAYS, "sun-thu"))
    assert [day.day for day in days_from(date(2026, 3, 1), date(2026, 3, 7)) if not calendar.works(day)] == [6, 7]
