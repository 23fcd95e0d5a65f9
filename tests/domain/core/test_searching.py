from datetime import date, datetime

import pytest

from domain.core.columns import Column, Flagged, Kind
from domain.core.searching import rows_holding, sorted_rows
from domain.core.table import Cells

CELLS = Cells(
    ["pump 12", None, 1200.5, datetime(2025, 3, 12, 7, 30), Flagged("Pump?", "odd"), 7, date(2024, 1, 2), "Axle"]
)


def test_mixed_cells_sort_as_numbers_dates_text_and_empty():
    assert sorted_rows(CELLS, range(8), descending=False) == [5, 2, 6, 3, 7, 0, 4, 1]
    assert sorted_rows(CELLS, range(8), descending=True) == [4, 0, 7, 3, 6, 2, 5, 1]


@pytest.mark.parametrize(
    ("text", "mark", "rows"),
    [
        ("PUMP", ".", [0, 4]),
        ("12", ".", [0, 2, 3]),
        ("1,200.5", ".", [2]),
        ("1.200,5", ",", [2]),
        ("03/2025 07:3", ".", [3]),
        ("02/01", ".", [6]),
    ],
)
def test_search_goes_by_what_the_user_reads(text, mark, rows):
    assert sorted(rows_holding(Column("x", "X", Kind.ANY), CELLS, text, "%d/%m/%Y", mark)) == rows
