from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.core.errors import InputError
from domain.schedule.model.periods import Calendar
from tests.domain.schedule.plants import plant


def test_months_follow_the_calendar():
    calendar = Calendar(date(2024, 1, 1), 12, 730)
    assert calendar.last_days[1] == date(2024, 2, 29) and calendar.last_days[-1] == date(2024, 12, 31)
    assert calendar.names([0, 1, 2, 6]) == "Jan 2024 to Mar 2024, Jul 2024"
    assert Calendar(date(2025, 1, 31), 2, 730).last_days == [date(2025, 2, 27), date(2025, 3, 30)]


def test_weeks_and_the_periods_that_dates_touch():
    calendar = Calendar(date(2025, 1, 6), 4, 168)
    assert calendar.name(1) == "week 2 (13 Jan 2025)"
    assert calendar.touching(date(2025, 1, 12), date(2025, 1, 13)) == range(2)
    assert not calendar.touching(date(2024, 1, 1), date(2025, 1, 5))
    assert not calendar.touching(date(2025, 2, 3), None)


@given(st.dates(date(2000, 1, 1), date(2040, 1, 1)), st.sampled_from([24, 100, 168, 720, 730, 2190]))
def test_a_periods_last_day_is_in_that_period(start, hours):
    calendar = Calendar(start, 15, hours)
    assert [calendar.period_of(day) for day in calendar.last_days] == list(range(15))
    assert calendar.period_of(calendar.last_days[-1] + timedelta(days=1)) is None


def test_a_plan_longer_than_the_calendar_is_refused():
    with pytest.raises(InputError, match=r"period_hours.*past the year"):
        Calendar.of(plant({}, period_hours=1e6))
