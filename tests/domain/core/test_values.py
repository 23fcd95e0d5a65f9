from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.core.columns import Column, Kind
from domain.core.errors import InputError
from domain.core.settings import Formats
from domain.core.typed import from_typed, to_typed
from domain.core.values import format_money, format_number, format_percent, parse, plain_text
from domain.plant.assets import ASSETS

NUMBER, WHOLE = Column("x", "X", Kind.NUMBER), Column("n", "N", Kind.INTEGER)
DAY, MOMENT = Column("d", "D", Kind.DATE), Column("m", "M", Kind.DATETIME)
POINT, COMMA = Formats("", "%m/%d/%Y", "."), Formats("", "%d.%m.%Y", ",")


@pytest.mark.parametrize(
    ("number", "text"),
    [(1234567.891, "1,234,568"), (0.00287103, "0.002871"), (1000.0, "1,000"), (2.5, "2.5"), (2.17e-11, "2.17e-11")],
)
def test_numbers_show_four_digits(number, text):
    assert format_number(number) == text


def test_money_and_percentages():
    assert [format_money(1250.5, "EUR"), format_money(80.5), format_money(300.0)] == ["1,250 EUR", "80.50", "300"]
    assert [format_percent(0.999985), format_percent(0.0004), format_percent(1)] == ["99.9985 %", "0.04 %", "100 %"]


@pytest.mark.parametrize(
    ("column", "raw"),
    [
        (NUMBER, "inf"),
        (NUMBER, "1_000"),
        (NUMBER, True),
        (NUMBER, "1e999"),
        (WHOLE, 2.5),
        (DAY, "0099-01-01"),
        (DAY, 3),
    ],
)
def test_what_is_not_of_the_columns_kind_is_refused(column, raw):
    with pytest.raises(ValueError, match=r"is not|outside"):
        parse(column, raw)


@given(st.floats(*NUMBER.plausible), st.datetimes(datetime(1900, 1, 1), datetime(2200, 1, 1)))
def test_full_text_reads_back(number, moment):
    assert parse(NUMBER, plain_text(number)) == number
    assert parse(MOMENT, plain_text(moment)) == moment
    for formats in (POINT, COMMA):
        assert parse(NUMBER, from_typed(NUMBER, to_typed(NUMBER, number, formats), formats)) == number


@pytest.mark.parametrize(
    ("text", "formats", "number"),
    [
        ("1,5", POINT, 1.5),
        ("1,234", POINT, 1234),
        ("1.234", POINT, 1.234),
        ("$ 1,234,567.50", POINT, 1234567.5),
        ("1,234", COMMA, 1.234),
        ("1.234,5 €", COMMA, 1234.5),
        ("1 234", COMMA, 1234),
        ("0.125", COMMA, 0.125),
    ],
)
def test_typed_numbers(text, formats, number):
    assert parse(NUMBER, from_typed(NUMBER, text, formats)) == number


def test_a_point_before_three_digits_is_not_guessed_where_the_decimal_mark_is_a_comma():
    with pytest.raises(InputError, match="could be 1,234 or 1234"):
        parse(NUMBER, from_typed(NUMBER, "1.234", COMMA))


def test_typed_dates_go_by_the_projects_format():
    assert parse(DAY, from_typed(DAY, "02/03/2025", POINT)) == date(2025, 2, 3)
    assert parse(DAY, from_typed(DAY, "02.03.2025", COMMA)) == date(2025, 3, 2)


@pytest.mark.parametrize(
    ("name", "raw"), [("age_h", 1e300), ("failure_cost", "1e300"), ("scale_h", 1e-300), ("failure_h", 1e9)]
)
def test_a_number_that_would_overflow_is_refused_as_input_and_kept_as_a_result(name, raw):
    with pytest.raises(ValueError, match=r"is (outside|above|below)"):
        parse(ASSETS.column(name), raw)
    assert parse(Column("mtbf", "MTBF", Kind.NUMBER, above=0).unbounded(), raw) == float(raw)
