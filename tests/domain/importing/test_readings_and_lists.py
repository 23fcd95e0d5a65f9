"""Meter readings, trades and asset lists."""
# ruff: noqa: E501

import pytest

from domain.importing.notes import Topic
from domain.plant.assets import ASSETS
from domain.plant.meters import METERS, usage
from domain.plant.trades import TRADES


@pytest.mark.parametrize(
    ("text", "last"),
    [
        (
            "Fecha;Compresor 1;Compresor 2;Generador\n31/01/2024;1.200;5.000;100\n29/02/2024;1.700;5.400;110\n31/03/2024;2.150;5.900;130",
            {("Compresor 1", "h"): 2150, ("Compresor 2", "h"): 5900, ("Generador", "h"): 130},
        ),
        (
            "Vehicle,Date,Odometer (km),Engine hours\nT1,2024-01-15,10000,500\nT1,2024-02-15,14000,620",
            {("T1", "km"): 14000, ("T1", "h"): 620},
        ),
        (
            "ASSETNUM,METERNAME,READING,READINGDATE\n11430,RUNHOURS,500,2024-01-15\n11430,TEMP-F,120,2024-01-15\n11430,RUNHOURS,900,2024-02-15",
            {("11430", "h"): 900},
        ),
        (
            "Running hours 2024\nMachine,Jan,Feb,Mar,Apr,May,Jun\nMill,600,580,640,500,620,610\nKiln,700,650,720,100,710,690",
            {("Mill", "h"): 3550, ("Kiln", "h"): 3570},
        ),
    ],
    ids=["a column for each asset", "two meters", "Maximo", "hours run in each month"],
)
def test_readings(load, text, last):
    assert {(r.asset, r.unit): r.reading for r in load("meters", text).project[METERS].records} == last


def test_a_mistyped_reading_is_reported_at_its_row(load):
    readings = "".join(f"2024-0{month}-15,EX1,{hours}\n" for month, hours in enumerate((1200, 1400, 16000, 1800), 1))
    outcome = load("meters", f"Date,Equipment,Hour meter\n{readings}")
    assert [(note.topic, note.where) for note in outcome.notes] == [(Topic.METER, "row 4")]
    assert usage(outcome.project)["EX1"].per_day == pytest.approx(600 / 91)


@pytest.mark.parametrize(
    "text",
    [
        "trade,hours_per_week\nFitter,160.0\nElectrician,80.0\n",
        "Craft,Hours per week\nFitter,160\nElectrician,80\n",
        "Especialidad;Personas;Horas semanales\nFitter;4;40\nElectrician;2;40\n",
        "Trade,Hours per day\nFitter,32\nElectrician,16\n",
    ],
)
def test_trades(load, text):
    assert load("trades", text).project[TRADES]["hours_per_week"] == (160, 80)


def test_an_asset_list_with_parents_usage_and_full_width_digits(load):
    text = "Equipment,Functional location,Superior equipment,Km per year,Replacement cost\nM1,PL-1,P1,36500,１２００\n"
    motor, pump = load("assets", text).project[ASSETS].records
    assert (motor.parent, motor.location, motor.usage_per_day, motor.usage_unit) == ("P1", "PL-1", 100, "km")
    assert (motor.replace_cost, pump.asset) == (1200, "P1")
