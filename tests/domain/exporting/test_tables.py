import csv
from datetime import datetime

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.core.columns import Flagged
from domain.core.errors import InputError
from domain.core.table import Table
from domain.exporting.csv_text import escape, unescape
from domain.exporting.tables import export_table
from domain.plant.logbook import LOGBOOK

TABLE = Table(
    LOGBOOK,
    {
        "asset": ["=B1+K2", "Pompe à eau"],
        "start": [datetime(2025, 1, 2, 3, 4), None],
        "cost": [-12.5, Flagged("=1+1", "not a number")],
        "text": ['-two\n"lines", here', " @home"],
    },
).with_own_column("+Mine", [True, 0.1 + 0.2])


def test_csv_keeps_formulas_as_text_and_numbers_as_numbers(tmp_path):
    export_table(TABLE, path := tmp_path / "log.CSV", "EUR")
    assert path.read_bytes().startswith(b"\xef\xbb\xbfAsset,")
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = [
            [row[name] for name in ("Asset", "Start", "Cost (EUR)", "Description", "'+Mine")]
            for row in csv.DictReader(file)
        ]
    assert rows == [
        ["'=B1+K2", "2025-01-02 03:04:00", "-12.5", '\'-two\n"lines", here', "yes"],
        ["Pompe à eau", "", "'=1+1", "' @home", "0.30000000000000004"],
    ]


def test_xlsx_has_typed_cells_and_no_formulas(tmp_path):
    export_table(TABLE, path := tmp_path / "log.xlsx", "EUR")
    sheet = openpyxl.load_workbook(path)["Logbook"]
    assert [sheet[cell].value for cell in ("A2", "B2", "E1", "E2")] == [
        "=B1+K2",
        TABLE["start"][0],
        "Cost (EUR)",
        -12.5,
    ]
    assert "f" not in {cell.data_type for row in sheet.iter_rows() for cell in row}


@given(st.text("'=+-@ \t\ra1", max_size=4))
def test_escaping_is_safe_and_can_be_undone(text):
    assert not escape(text).lstrip(" ").startswith(("=", "+", "-", "@"))
    assert unescape(escape(text)) == text


@pytest.mark.parametrize(("name", "cause"), [("log.pdf", r"\.xlsx or \.csv"), ("gone/log.csv", "does not exist")])
def test_a_bad_name_is_refused(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        export_table(TABLE, tmp_path / name)
    assert not list(tmp_path.iterdir())
