"""What a logbook row means: its kind and status, and what a later export may change."""

from datetime import date, timedelta

import pytest

from domain.core.errors import InputError
from domain.importing.choices import Overlap
from domain.importing.finding.sheets import MAX_COLUMNS
from domain.importing.notes import Topic
from domain.importing.parsing.codes import status_of
from domain.importing.parsing.descriptions import kind_of_text
from domain.importing.reading import delimited
from domain.plant.assets import ASSETS
from domain.plant.language import logbook_language
from domain.plant.logbook import LOGBOOK

HEADER = "Order,Asset,Date,Work type,Description,Cost,Status\n"


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        ("failure", ["Oil leak found during service", "Pump won't start", "Lube pump tripped", "Bomba não liga"]),
        ("repair", ["Oil change", "500 hr service", "PM replace filters", "Vidange moteur", "Wartung Presse"]),
        ("inspect", ["Monthly leak check", "Inspección de fugas - MENSUAL", "Calibration of scale"]),
        ("other", ["Changeover to 1 l", "Waiting for material", "No operator", "Limpieza"]),
        ("", ["Replaced alternator", "Check valve", "Grease pump replaced"]),
    ],
)
def test_what_a_text_shows(kind, texts):
    assert [kind_of_text(text) for text in texts] == [kind] * len(texts)


@pytest.mark.parametrize(
    ("status", "texts"),
    [
        ("done", ["TECO CNF PRT", "REL CNF", "COMP", "Cerrada", "Clôturé"]),
        ("open", ["REL PCNF", "WAPPR", "Not completed", "No realizado", "Em andamento"]),
        ("cancelled", ["CLSD NCMP", "CAN", "Storniert"]),
    ],
)
def test_what_a_status_means(status, texts):
    assert set(map(status_of, texts)) == {status}


def test_trade_labour_spare_and_reading_are_kept(load):
    text = (
        "Asset,Date,Fault,Craft,Labour hours,Parts used,Odometer,Downtime (h)\nV1,2024-01-15,Leak,Mech,2,Hose,900,3\n"
    )
    project = load("logbook", text).project
    job = project[LOGBOOK].record(0)
    assert (job.trade, job.labour_h, job.spare, job.meter, job.duration_h) == ("Mech", 2, "Hose", 900, 3)
    assert project[ASSETS]["usage_unit"] == ("km",)


def test_hours_run_in_a_day_are_no_meter(load):
    rows = "".join(f"A,2024-01-{13 + n},Leak,{hours}\n" for n, hours in enumerate((22, 18, 23, 12, 20, 19, 24, 8)))
    assert not any(load("logbook", f"Asset,Date,Fault,Running hours\n{rows}").project[LOGBOOK]["meter"])


def test_an_order_dated_long_after_the_export_is_open_without_a_status(load):
    rows = "A,Leak,2020-01-15,2020-01-16\nA,Leak,2020-03-15,2020-03-16\nA,Overhaul,2020-03-15,2023-03-16\n"
    log = load("logbook", f"Asset,Description,Created on,Start date\n{rows}").project[LOGBOOK]
    assert log["status"] == ("done", "done", "open")


def test_an_unplanned_stop_for_lack_of_material_is_no_failure(load):
    rows = "".join(f"A,2024-01-{13 + n},Unplanned,{why}\n" for n, why in enumerate(["Jam", "Waiting for material"] * 2))
    assert load("logbook", f"Asset,Date,Stop type,Reason\n{rows}").project[LOGBOOK]["kind"] == ("failure", "other") * 2


def test_figures_under_the_table_are_no_events(load):
    text = "Date,Asset,Fault,Downtime (h)\n2024-01-15,A,Leak,1\n2024-01-16,B,Leak,2\n,,,\n,A,,1\n,B,,2\n"
    assert load("logbook", text).added == 2


def test_an_open_order_that_is_now_done_is_updated(load):
    first = load("logbook", f"{HEADER}7,A,2024-01-15,CM,Noise,,Released\n").project
    outcome = load("logbook", f"{HEADER}7,A,2024-02-20,CM,Bearing changed,250,Closed\n", first)
    [job] = outcome.project[LOGBOOK].records
    assert (outcome.updated, job.status, job.start.month, job.cost) == (1, "done", 2, 250)


def test_adding_new_rows_overwrites_none(load):
    first = load("logbook", f"{HEADER}7,A,2024-01-15,CM,Leak,100,Closed\n").project
    later = f"{HEADER}7,A,2024-01-15,CM,Leak,250,Closed\n"
    kept = load("logbook", later, first)
    assert kept.project == first and [note.topic for note in kept.notes] == [Topic.DIFFERS]
    assert load("logbook", later, first, overlap=Overlap.UPDATE).project[LOGBOOK]["cost"] == (250,)


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en", "Replaced the broken belt and checked the leak"),
        ("es", "Cambio de rodamiento por ruido y rotura"),
        ("pt", "Vazamento de óleo e troca da correia quebrada"),
        ("fr", "Fuite sur vérin, remplacement suite panne"),
        ("de", "Lager defekt, Pumpe undicht, wurde getauscht"),
        (None, "Xq"),
    ],
)
def test_the_logbooks_language(load, language, text):
    assert logbook_language(load("logbook", f'Asset,Date,Text\nA,2024-01-15,"{text}"\n').project) == language


@pytest.mark.parametrize(("day", "year"), [("1900-01-15", 1900), ("31/12/9999", 9999)])
def test_impossible_years_are_named(load, day, year):
    with pytest.raises(InputError, match=f"are in {year}"):
        load("logbook", f"When,Asset,Description\n{day},A,Leak\n{day},B,Leak\n")


def test_too_many_columns_are_refused(load):
    with pytest.raises(InputError, match="past the limit of 5,000"):
        load("logbook", f"Date,Asset{',x' * MAX_COLUMNS}\n2024-01-15,A{',1' * MAX_COLUMNS}\n")


@pytest.mark.parametrize("text", ["Leak", '"Leak\nat the seal"'])
def test_the_row_limit_is_exact(load, monkeypatch, text):
    monkeypatch.setattr(delimited, "MAX_ROWS", 3)
    header, row = "Date,Asset,Fault\n", f"2024-01-15,A,{text}\n"
    assert load("logbook", f"{header}{row * 3},,\n").added == 3
    with pytest.raises(InputError, match="limit of 3 rows"):
        load("logbook", header + row * 4)


def test_planned_work_long_after_the_last_failure_is_open(load):
    first = date(2020, 1, 13)
    rows = [f"A,{first + timedelta(days=3 * n)},CM" for n in range(100)]
    rows += [f"A,{year}-01-15,PM" for year in (2022, 2023)]
    assert load("logbook", "\n".join(["Asset,Date,Work type", *rows])).project[LOGBOOK]["status"][-3:] == (
        "done",
        "open",
        "open",
    )


@pytest.mark.parametrize(("other", "status"), [("Closed", "open"), ("Cancelled", "done")])
def test_approved_is_open_only_beside_a_word_for_done(load, other, status):
    log = load("logbook", f"{HEADER}7,A,2024-01-15,CM,Leak,1,Approved\n8,A,2024-01-16,CM,Jam,1,{other}\n").project[
        LOGBOOK
    ]
    assert (log["status"][0], log["Site's status"][0]) == (status, "Approved")
