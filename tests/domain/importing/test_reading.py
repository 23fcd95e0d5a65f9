"""One table saved in many ways, and files that have to be refused."""

import io
import zipfile

import openpyxl
import pytest

from algorithms.progress import Cancelled, Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.importing.choices import Choices
from domain.importing.importer import import_file
from domain.importing.reading import delimited, spreadsheet

CLEAN = """Asset;Date;Type;Downtime (h);Cost;Description
Presse Müller;2024-01-15;Breakdown;1.5;1250.5;Tuyau éclaté
Pump 2;2024-02-03;Preventive;0.75;80;Oil, 5" filter
"""
ROWS = ["Presse Müller|2024-01-15|1.5|failure|1250.5|Tuyau éclaté", 'Pump 2|2024-02-03|0.75|repair|80|Oil, 5" filter']
CELLS = [line.split(";") for line in CLEAN.splitlines()]
HTML = "<html><table>" + "".join(f"<tr><td>{'<td>'.join(row)}</tr>" for row in CELLS) + "</table></html>"

SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850", "mac_roman")},
    "two encodings": CLEAN.encode().replace("ü".encode(), b"\xfc").replace(b"Tuyau", "Tuyau\u200b\u200b".encode()),
    "tabs": CLEAN.replace(";", "\t"),
    "bars": CLEAN.replace(";", " | "),
    "a declared separator": f"sep=;\n{CLEAN}",
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "titles and empty rows": "Stop log;;;;;\n;;;;;\n" + CLEAN.replace("\n", "\n\n"),
    "a shouting header": CLEAN.replace(CLEAN.splitlines()[0], CLEAN.splitlines()[0].upper()),
    "decimal commas": CLEAN.replace("1.5", "1,5").replace("0.75", "0,75").replace("1250.5", "1.250,50 €"),
    "day first": CLEAN.replace("2024-01-15", "15/01/24").replace("2024-02-03", "03/02/24"),
    "month first": CLEAN.replace("2024-01-15", "1/15/2024").replace("2024-02-03", "2/3/2024"),
    "HTML": HTML,
}


@pytest.mark.parametrize("how", SAVED)
def test_the_same_rows_however_they_are_saved(load, write, rows_of, how):
    assert rows_of(load("logbook", write(SAVED[how], "LOG.XLS"))) == ROWS


def test_a_workbook_under_a_text_name(load, write, rows_of):
    assert rows_of(load("logbook", write(write({"Log": CELLS}).read_bytes(), "log.csv"))) == ROWS


def test_formatting_down_to_the_last_row_is_ordinary(load, write, rows_of):
    book = openpyxl.load_workbook(path := write({"Log": CELLS}))
    book.active.cell(1_048_576, 30).number_format = "0.00"
    book.save(path)
    assert rows_of(load("logbook", path)) == ROWS


def archive(**parts):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as file:
        for name, content in parts.items():
            file.writestr(name, content)
    return data.getvalue()


OLE = bytes.fromhex("d0cf11e0a1b11ae1")
REFUSED = {
    "nothing": (b"", "is empty"),
    "blank lines": (b" \n\n", "is empty"),
    "a header alone": (b"Asset,Date\n", "no rows under it"),
    "no date": (b"Asset,Cost\nP1,5\n", "no column gives the date"),
    "a PDF": (b"%PDF-1.7", "is a PDF"),
    "a picture": (b"\x89PNG\r\n", "is a picture"),
    "JSON": (b'[{"asset": "P1"}]', "is JSON"),
    "noise": (bytes(range(256)) * 4, "not a spreadsheet"),
    "another zip": (archive(readme="text"), "not a|no "),
    "a locked workbook": (OLE + bytes(1016) + "EncryptedPackage".encode("utf-16-le"), "password"),
    "a locked ods": (archive(**{"content.xml": "x", "META-INF/manifest.xml": "encryption-data"}), "password"),
    "half an xls": (OLE + bytes(600), "damaged"),
    "half an XML sheet": (b'<?xml version="1.0"?><Workbook><Worksheet><Table><Row>', "cut short"),
    "an endless cell": (b"Asset,Date,Text\nP1,2024-01-15," + b"x" * 40_000, "cell C2.*32,767"),
}


@pytest.mark.parametrize("what", REFUSED)
def test_refusal_names_the_file_and_the_cause(load, write, what):
    content, cause = REFUSED[what]
    with pytest.raises(InputError, match=f"odd.xlsx.*({cause})"):
        load("logbook", write(content, "odd.xlsx"))


@pytest.mark.parametrize("share", [0.1, 0.5, 0.99])
def test_a_truncated_workbook(load, write, share):
    data = write({"Log": CELLS}).read_bytes()
    with pytest.raises(InputError, match="cut short"):
        load("logbook", write(data[: int(share * len(data))], "cut.xlsx"))


@pytest.mark.parametrize(("limit", "unit"), [("MAX_ROWS", "rows"), ("MAX_CELLS", "cells")])
def test_limits_of_a_text_file(load, monkeypatch, limit, unit):
    monkeypatch.setattr(delimited, limit, 50)
    with pytest.raises(InputError, match=f"limit of 50 {unit}"):
        load("logbook", "Asset,Date\n" + "P1,2024-01-15\n" * 200)


def test_limit_of_a_packed_file(load, monkeypatch):
    monkeypatch.setattr(spreadsheet, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more than"):
        load("logbook", {"Log": CELLS})


def test_cancel(write):
    progress = Progress()
    progress.cancel()
    for path in (write(CLEAN), write({"Log": CELLS})):
        with pytest.raises(Cancelled):
            import_file(Project(), path, Choices("logbook"), progress)


def test_an_order_number_in_a_cell_formatted_as_hours_loses_no_row(write, load, rows_of):
    rows = [["Asset", "Date", "Downtime", "Note"], ["P1", "2024-01-15", 1.5, 4_000_123_456], ["P2", "2024-01-16", 0.25]]
    book = openpyxl.load_workbook(path := write({"Log": rows}))
    for address in ("C2", "C3", "D2"):
        book["Log"][address].number_format = "[h]:mm"
    book.save(path)
    outcome = load("logbook", path)
    assert [row.split("|")[:3] for row in rows_of(outcome)] == [["P1", "2024-01-15", "36"], ["P2", "2024-01-16", "6"]]
    assert "4000123456" in str(outcome.project.tables["logbook"].row(0))
