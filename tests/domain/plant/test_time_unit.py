import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.core.columns import LONG_TIME, Column, Kind
from domain.core.settings import HOURS_IN, Formats
from domain.core.typed import from_typed, to_typed
from domain.core.values import parse

AGE, JOB = Column("age_h", "Age", Kind.NUMBER, LONG_TIME), Column("job_h", "Job", Kind.NUMBER, "h")
IN_DAYS = Formats("", "%Y-%m-%d", time_unit="days")


def test_ages_follow_the_time_unit_and_jobs_and_the_workbook_do_not():
    assert (IN_DAYS.header(AGE), IN_DAYS.with_unit(AGE, 60.0)) == ("Age (days)", "2.5 days")
    assert (IN_DAYS.header(JOB), IN_DAYS.with_unit(JOB, 60.0)) == ("Job (h)", "60 h")
    assert AGE.header() == "Age (h)"


@pytest.mark.parametrize(
    ("column", "text", "hours"),
    [(AGE, "2", 48), (JOB, "2", 2), (AGE, "36 h", 36), (JOB, "2d", 48), (AGE, "3 Months", 2190), (AGE, "1,5 y", 13140)],
)
def test_a_time_is_typed_in_the_shown_unit_or_its_own(column, text, hours):
    assert parse(column, from_typed(column, text, IN_DAYS)) == hours


@pytest.mark.parametrize(
    ("text", "hours"), [("Weekly", 168), ("quarterly", 2190), ("every 18 months", 13140), ("every year", 8760)]
)
def test_an_interval_is_typed_as_it_is_said(text, hours):
    assert parse(AGE, from_typed(AGE, text, IN_DAYS)) == hours


def test_m_could_be_minutes_or_months_and_is_refused():
    with pytest.raises(ValueError, match="not a number"):
        parse(JOB, from_typed(JOB, "5 m", IN_DAYS))


@given(st.integers(1, 10**8), st.sampled_from(list(HOURS_IN)))
def test_copy_and_paste_changes_no_time(hundredths, unit):
    formats, hours = Formats("", "%Y-%m-%d", time_unit=unit), hundredths / 100
    assert parse(AGE, from_typed(AGE, to_typed(AGE, hours, formats), formats)) == hours
