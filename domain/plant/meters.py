"""Meter readings: how much each asset has been used."""

from datetime import datetime

from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec

USAGE_UNITS = ("h", "km", "mi", "cycles")


class Reading(Row):
    asset: Cell[str] = cell("Asset", refers_to="assets", required=True, width=18)
    date: Cell[datetime] = cell("Read on", required=True)
    reading: Cell[float] = cell("Reading", minimum=0, required=True)
    unit: Cell[str] = cell("Unit", choices=USAGE_UNITS, help="If empty, the asset's usage unit.")


METERS = TableSpec.of(
    Reading, "meters", "Meters", help="Import readings of hours, kilometres or cycles, and lives are fitted on usage."
)
