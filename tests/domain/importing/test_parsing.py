"""Single values, against their known meaning and against Python's own spelling of them."""

from datetime import datetime, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.importing.parsing.codes import is_missing, kind_of_code, likely_kind
from domain.importing.parsing.dates import read_clock, read_moment
from domain.importing.parsing.descriptions import kind_of_text
from domain.importing.parsing.durations import read_hours
from domain.importing.parsing.hints import time_unit
from domain.importing.parsing.numbers import read_number

SPELLINGS = {
    "%Y-%m-%dT%H:%M:%S": "dmy",
    "%d/%m/%Y %H:%M": "dmy",
    "%d.%m.%Y %H.%M": "dmy",
    "%m/%d/%Y %I:%M %p": "mdy",
    "%Y/%m/%d %Hh%M": "mdy",
    "%A, %B %d, %Y %I:%M %p": "dmy",
    "%d-%b-%Y %H:%M": "mdy",
    "%Y%m%d%H%M%S": "dmy",
}


@pytest.mark.parametrize("spelling", SPELLINGS)
@given(moment=st.datetimes(datetime(1970, 1, 1), datetime(2099, 1, 1)))
def test_any_moment_in_any_spelling(spelling, moment):
    moment = moment.replace(second=0, microsecond=0)
    assert read_moment(f"{moment:{spelling}}", SPELLINGS[spelling]) == moment


@pytest.mark.parametrize(
    "text",
    [
        "martes, 5 de marzo de 2024",
        "mar. 5 mars 24",
        "5. März 2024",
        "05/mar/2024",
        "March 5th, 2024",
        "45356",
        45356.0,
    ],
)
def test_a_day_in_each_language(text):
    assert read_moment(text) == datetime(2024, 3, 5)


@pytest.mark.parametrize(
    "text", ["31/02/25", "01/01/10099", "2024-13-01", "March", "12", "15/01/2024 25:00", "0215-01-01"]
)
def test_no_date(text):
    with pytest.raises(ValueError, match="“"):
        read_moment(text)


@pytest.mark.parametrize(
    "cell", ["14:30", "2:30 p. m.", "2.30 PM", "14h30", "1430", "14.30 Uhr", time(14, 30), 29 / 48]
)
def test_time_of_day(cell):
    assert read_clock(cell) == timedelta(hours=14.5)


@pytest.mark.parametrize(("group", "mark"), [(",", "."), (".", ","), (" ", ","), ("'", "."), ("", ","), ("", ".")])
@given(cents=st.integers(-(10**11), 10**11), form=st.sampled_from(["{}", "€ {}", "{} EUR", "R$ {}"]))
def test_any_amount_in_any_spelling(group, mark, cents, form):
    text = f"{cents / 100:,.2f}".translate(str.maketrans({",": group, ".": mark}))
    assert read_number(form.format(text), "." if mark == "," else ",") == cents / 100


@pytest.mark.parametrize(
    ("text", "mark", "number"),
    [
        ("1.250", ".", 1.25),
        ("1.250", ",", 1250),
        ("(35.50)", ".", -35.5),
        ("120,00-", ",", -120),
        ("1.200,- €", ",", 1200),
    ],
)
def test_number(text, mark, number):
    assert read_number(text, mark) == number


@pytest.mark.parametrize("text", ["1,2,3", "1.2k", "inf", "about 3", "(4", "1e999", "3-4"])
def test_no_number(text):
    with pytest.raises(ValueError, match="not a number"):
        read_number(text)


@pytest.mark.parametrize(
    ("cell", "unit", "hours"),
    [
        ("41h45", "min", 41.75),
        ("13 heures 30 min", "h", 13.5),
        ("1 j 2 h", "h", 26),
        ("26:30:00", "h", 26.5),
        ("1 day, 2:30:00", "h", 26.5),
        ("PT1H30M", "h", 1.5),
        ("1½", "h", 1.5),
        ("45", "min", 0.75),
        ("1.30", "h.mm", 1.5),
        ("45:00", "mm:ss", 0.75),
        (timedelta(hours=50), "min", 50),
        (datetime(1900, 1, 1, 2, 30), "h", 26.5),
    ],
)
def test_duration(cell, unit, hours):
    assert read_hours(cell, unit) == hours


@pytest.mark.parametrize("cell", ["3.0.25", "2 shifts", "1:75", datetime(2024, 1, 15)])
def test_no_duration(cell):
    with pytest.raises(ValueError, match="not a length of time"):
        read_hours(cell)


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Temps d'arrêt", ""),
        ("Hour(s)", "h"),
        ("downtimeMinutes", "min"),
        ("Ausfallstunden", "h"),
        ("Tempo (dias)", "d"),
    ],
)
def test_unit_in_a_header(header, unit):
    assert time_unit(header) == unit


def test_marks_for_nothing():
    assert all(map(is_missing, ["#", "/", "-", "00:00:00", "00.00.0000", "n/a", "R$ -", "k.A."]))
    assert not any(map(is_missing, ["0", "#DIV/0!", "0:30"]))


@pytest.mark.parametrize(
    ("code", "kind"),
    [
        ("Emergency repair", "failure"),
        ("Planned inspection", "inspect"),
        ("No programada", "failure"),
        ("Störungsauftrag", "failure"),
        ("No fault found", "other"),
        ("Leak test", "inspect"),
        ("Scheduled Down", "repair"),
        ("Planned shut down", "repair"),
        ("Down for inspection", "inspect"),
        ("Unscheduled Down", "failure"),
        ("Down - Electrical", "failure"),
        ("Line down", "failure"),
        ("Non-routine maintenance", "failure"),
        ("Not scheduled", ""),  # in a stop log it means that nothing was to be made
        ("Não programado", "failure"),
        ("Fuera de programa", "failure"),
        ("Unplanmäßige Instandsetzung", "failure"),
        ("Sem falha", "other"),
        ("Keine Störung", "other"),
        ("Falta de material", "other"),
        ("No production scheduled", "other"),
        ("Failure-finding task", "inspect"),
        ("Tire rotation", ""),
        ("ZM07", ""),
    ],
)
def test_type_code(code, kind):
    assert kind_of_code(code) == kind


def test_site_codes_are_guessed_from_their_standard_ones():
    codes = ["ZM01", "ZPM2", "YCOR", "ZPRV", "Surchauffe", "Tire rotation"]
    assert list(map(likely_kind, codes)) == ["failure", "repair", "failure", "repair", "failure", ""]


def test_an_order_to_measure_trouble_is_an_inspection():
    assert [kind_of_text(text) for text in ("Measure bearing vibration", "Bearing vibration")] == ["inspect", "failure"]
