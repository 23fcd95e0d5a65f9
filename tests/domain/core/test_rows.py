import pytest

from domain.core.columns import Flagged, Kind
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec


class Pump(Row):
    name: Cell[str] = cell("Name")
    head: Cell[float] = cell("Head", "m", minimum=0)
    rated_head: Cell[float] = like(head, label="Rated head")


PUMPS = TableSpec.of(Pump, "pumps", "Pumps", key="name")


def test_a_row_declares_its_columns():
    declared = [(column.name, column.label, column.kind, column.unit) for column in PUMPS.columns]
    assert declared[1:] == [("head", "Head", Kind.NUMBER, "m"), ("rated_head", "Rated head", Kind.NUMBER, "m")]


def test_rows_go_in_and_come_out():
    pumps = (Pump(name="P1", head=3.0), Pump(name="P2"))
    table = PUMPS.holding(pumps)
    assert (table.records, table[Pump.head], table.record(1).head) == (pumps, (3.0, None), None)


def test_writing_a_row_back_keeps_its_flagged_cell():
    table = Table(PUMPS, {"name": ["P1"], "head": [Flagged("high", "no number")]})
    edited = table.with_record(0, table.record(0).but(name="P9"))
    assert (edited[Pump.name], edited.cells(Pump.head)[0].text) == (("P9",), "high")


def test_a_misspelt_column_is_refused():
    with pytest.raises(TypeError, match="haed"):
        Pump(haed=1.0)
