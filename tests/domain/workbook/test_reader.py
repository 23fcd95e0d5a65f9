import re
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest

from algorithms.progress import Cancelled, Progress
from domain.core.columns import Flagged
from domain.core.edits import set_cells, set_setting
from domain.core.errors import InputError
from domain.core.settings import NOTES, PLANT
from domain.core.table import Table
from domain.fmea.worksheet import FMEA, SCALE_TOP
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK
from domain.workbook.files import ProjectFile, open_project, save_project
from domain.workbook.sheets import writing as sheet_writer
from domain.workbook.xlsx import package

LOGBOOK_PART = "xl/worksheets/sheet3.xml"


def setting_cell(book, key):
    return next(row[1] for row in book["Settings"].iter_rows() if row[0].value == key)


def test_errors_and_formulas_without_results_are_reported_by_address_and_outlive_a_save(path, in_spreadsheet):
    with in_spreadsheet() as book:
        book["Logbook"]["C2"], book["Logbook"]["F3"], book["Logbook"]["E5"] = "=1+1", "#DIV/0!", "#REF!"
    file = ProjectFile.open(path)
    assert [warning.split(", ", 1)[1] for warning in file.warnings] == [
        "sheet Logbook, cell C2: the formula =1+1 has no stored result: open the file in a spreadsheet and save it",
        "sheet Logbook, cell E5: the cell holds the error #REF!",
        "sheet Logbook, cell F3: the cell holds the error #DIV/0!",
    ]
    assert file.project[LOGBOOK]["duration_h"] == (None, 2, None, None)
    edited = set_cells(file.project, LOGBOOK, {(0, "cost"): 5})
    file.save(edited)
    assert open_project(path) == edited
    log = openpyxl.load_workbook(path)["Logbook"]
    assert (log["C2"].data_type, log["F3"].data_type) == ("f", "e")


def test_a_formula_with_a_stored_result_gives_that_result(path, edit_parts):
    with edit_parts() as parts:
        cells = '<c r="E2"><f>2*3</f><v>6</v></c><c r="F2" t="str"><f>""</f><v></v></c></row><row r="3"'
        parts[LOGBOOK_PART] = parts[LOGBOOK_PART].replace('</row><row r="3"', cells)
    row = (file := ProjectFile.open(path)).project[LOGBOOK].row(0)
    assert (row["cost"], row["text"], file.warnings) == (6, None, [])


def test_cells_that_cannot_be_understood_are_flagged_and_kept(path, in_spreadsheet):
    with in_spreadsheet() as book:
        book["FMEA"]["J2"], book["FMEA"]["K3"] = 111, date(2025, 3, 4)
        book["Logbook"]["B2"], book["Logbook"]["C2"], book["Logbook"]["D2"] = "last week", time(1, 30), "broke"
        setting_cell(book, SCALE_TOP.key).value = "ten"
    file = ProjectFile.open(path)
    assert file.project[FMEA].cells("severity")[0] == Flagged("111", "111 is outside 1 to 100")
    assert file.project[FMEA].cells("occurrence")[1].text == "2025-03-04"
    assert [file.project[LOGBOOK].cells(n)[0].text for n in ("start", "duration_h", "kind")] == [
        "last week",
        "01:30:00",
        "broke",
    ]
    with pytest.raises(InputError, match="ten"):
        file.project.setting(SCALE_TOP)
    edited = set_cells(set_cells(file.project, FMEA, {(2, "mode"): "x"}), LOGBOOK, {(1, "text"): "y"})
    assert file.save(set_setting(edited, PLANT, "z")).warnings == []
    assert open_project(path) == set_setting(edited, PLANT, "z")


def test_a_flag_follows_its_cell_through_a_sort_and_ends_when_the_cell_is_corrected(project, path, in_spreadsheet):
    doubt = Flagged("1.200", "1200 or 1.2?")
    save_project(project.with_tables(project[LOGBOOK].with_cells({(0, "cost"): doubt})), path)
    with in_spreadsheet() as book:
        book["Logbook"].move_range("A2:K2", rows=2)
    assert open_project(path)[LOGBOOK].cells("cost") == (None, None, doubt)
    with in_spreadsheet() as book:
        book["Logbook"]["E4"] = 1.2
    assert open_project(path)[LOGBOOK].cells("cost") == (None, None, 1.2)


def test_missing_sheets_and_columns_are_empty_and_order_does_not_matter(path, in_spreadsheet):
    with in_spreadsheet() as book:
        del book["Assets"], book["Logbook"]
        log = book.create_sheet("logbook ")
        for row in ([None, "Our log"], [], [None, "cost (eur)", " ASSET", "duration_h"], [None, 5, 123, "2"]):
            log.append(row)
    file = ProjectFile.open(path)
    assert len(file.project[ASSETS]) == 0
    assert file.project[LOGBOOK] == Table(LOGBOOK, {"asset": ["123"], "cost": [5], "duration_h": [2]})
    assert "the column Start is missing" in file.warnings[0]
    edited = set_cells(file.project, LOGBOOK, {(1, "start"): "2025-05-06"})
    assert file.save(edited).warnings == []
    assert open_project(path) == edited
    assert openpyxl.load_workbook(path)["logbook "]["B1"].value == "Our log"


def test_a_row_typed_in_excel_gets_an_id_and_its_rpn(path, in_spreadsheet):
    with in_spreadsheet() as book:
        book["FMEA"]["F5"], book["FMEA"]["J2"] = "Typed", 10
    file = ProjectFile.open(path)
    assert file.project[FMEA]["id"] == ("FM1", "FM2", "FM3", "FM4")
    file.save(file.project)
    sheet = openpyxl.load_workbook(path)["FMEA"]
    assert (sheet["A5"].value, sheet["M2"].value) == ("FM4", 120)


def test_a_typed_row_does_not_inherit_the_history_of_a_deleted_one(project, path, in_spreadsheet):
    save_project(set_cells(project, LOGBOOK, {(0, "mode_id"): "FM3"}), path)
    with in_spreadsheet() as book:
        book["FMEA"].delete_rows(4)
        book["FMEA"]["F4"] = "Typed"
    assert open_project(path)[FMEA]["id"] == ("FM1", "FM2", "FM4")


def test_a_renamed_header_is_reported_and_a_deleted_or_added_column_is_not(path, in_spreadsheet):
    with in_spreadsheet() as book:
        book["Logbook"]["C1"] = "Hours"
        book["FMEA"].delete_cols(2)
        book["Assets"].cell(1, len(ASSETS.columns) + 1, "Mine")
    (warning,) = ProjectFile.open(path).warnings
    assert "sheet Logbook: no header says Duration, and nothing is calculated from Hours" in warning


@pytest.mark.parametrize(("title", "shares_strings"), [("Settings", False), ("Assets", False), ("Assets", True)])
def test_a_renamed_sheet_is_reported_and_a_copy_is_not(path, in_spreadsheet, request, title, shares_strings):
    with in_spreadsheet() as book:
        book[title].title = "Ours"
        book.copy_worksheet(book["Logbook"])
        book.create_sheet("Blank")
    if shares_strings:
        request.getfixturevalue("resave_in_libreoffice")(path)
    (warning,) = ProjectFile.open(path).warnings
    assert warning.endswith(f"sheet Ours: it is kept but not read. To use it, name it {title}")


def test_a_value_for_no_setting_is_reported(path, in_spreadsheet):
    with in_spreadsheet() as book:
        book["Settings"].insert_rows(2, 2)
        book["Settings"]["A2"], book["Settings"]["B2"], book["Settings"]["A3"] = "fixed_shape", 2, "A remark"
    (warning,) = ProjectFile.open(path).warnings
    assert "cell A2: “fixed_shape” is not a setting" in warning


@pytest.mark.parametrize("number", [4_000_123_456, 1e15, -1e12])
def test_a_number_too_large_for_its_time_format_is_read_as_a_number_and_outlives_a_save(path, in_spreadsheet, number):
    with in_spreadsheet() as book:
        book["Logbook"]["E2"].value, book["Logbook"]["E2"].number_format = number, "[h]:mm"
    file = ProjectFile.open(path)
    assert file.project[LOGBOOK]["cost"][0] == number
    edited = set_cells(file.project, LOGBOOK, {(1, "cost"): 5})
    file.save(edited)
    assert open_project(path) == edited


def test_a_setting_given_twice_is_not_guessed(path, in_spreadsheet):
    with in_spreadsheet() as book:
        setting_cell(book, SCALE_TOP.key).value = 5
        book["Settings"].append([SCALE_TOP.key, 7])
    with pytest.raises(InputError, match="given twice"):
        open_project(path).setting(SCALE_TOP)
    save_project(set_setting(open_project(path), SCALE_TOP, 6), path)
    assert open_project(path).setting(SCALE_TOP) == 6


def test_the_1904_calendar(path, in_spreadsheet):
    with in_spreadsheet() as book:
        book.epoch = openpyxl.utils.datetime.MAC_EPOCH
    save_project(set_cells(open_project(path), LOGBOOK, {(1, "start"): "2026-07-08"}), path)
    expected = (datetime(2025, 1, 2, 8, 30), datetime(2026, 7, 8))
    assert open_project(path)[LOGBOOK]["start"] == expected
    assert tuple(cell.value for cell in openpyxl.load_workbook(path)["Logbook"]["B"][1:]) == expected


def test_xml_with_prefixes_and_without_addresses(project, path, edit_parts):
    with edit_parts() as parts:
        error = '<c t="e"><v>#N/A</v></c></row></sheetData>'
        xml = re.sub(r' r="\w+"|<!--.*?-->', "", parts[LOGBOOK_PART]).replace("</row></sheetData>", error)
        parts[LOGBOOK_PART] = xml
        for part in (LOGBOOK_PART, "xl/styles.xml", "xl/workbook.xml"):
            parts[part] = re.sub(r"<(/?)(?=\w)", r"<\1x:", parts[part]).replace(" xmlns=", " xmlns:x=")
    file = ProjectFile.open(path)
    assert "cell E3: the cell holds the error #N/A" in file.warnings[0]
    edited = set_cells(set_cells(file.project, LOGBOOK, {(0, "cost"): 1}), NOTES, {(0, "note"): "new"})
    assert file.save(edited).warnings == []
    assert open_project(path) == edited
    assert openpyxl.load_workbook(path)["Logbook"]["E2"].value == 1


def test_parts_named_in_another_letter_case(project, path, edit_parts):
    with edit_parts() as parts:
        parts["xl/worksheets/Sheet3.xml"] = parts.pop(LOGBOOK_PART)
    assert save_project(edited := set_cells(open_project(path), LOGBOOK, {(0, "cost"): 1}), path) == []
    assert open_project(path) == edited == set_cells(project, LOGBOOK, {(0, "cost"): 1})


def test_formatting_down_to_the_last_row_is_ordinary(project, path, edit_parts):
    with edit_parts() as parts:
        rows = "".join(f'<row r="{n}" s="1"><c r="A{n}" s="1"/><c r="XFD{n}" s="1"/></row>' for n in (9, 1_048_576))
        parts[LOGBOOK_PART] = re.sub("<!--.*?-->", "", parts[LOGBOOK_PART]).replace(
            "</sheetData>", f"{rows}</sheetData>"
        )
    assert open_project(path) == project
    assert save_project(edited := set_cells(project, LOGBOOK, {(0, "cost"): 1}), path) == []
    assert open_project(path) == edited


@pytest.mark.parametrize(("address", "cause"), [("A1048576", "1,000,000 rows"), ("XFD900000", "A1 to XFD900000")])
@pytest.mark.parametrize("cell", ['<c r="{}"><v>1</v></c>', "<c  s='1' r='{}'>\n<v>1</v></c>"])
def test_a_sheet_past_the_limits_is_refused(path, edit_parts, address, cause, cell):
    with edit_parts() as parts:
        row = f'<row r="{address.lstrip("AXFD")}">{cell.format(address)}</row></sheetData>'
        parts[LOGBOOK_PART] = parts[LOGBOOK_PART].replace("</sheetData>", row)
    with pytest.raises(InputError, match=f"sheet Logbook.*{cause}"):
        open_project(path)


def test_a_file_that_unpacks_too_large_is_refused(path, monkeypatch):
    monkeypatch.setattr(package, "MAX_UNPACKED_BYTES", 1_000_000)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/large.bin", bytes(1_000_001))
    with pytest.raises(InputError, match="unpacks to more than"):
        open_project(path)


def test_a_project_past_the_limits_is_not_saved(project, path, monkeypatch):
    before = path.read_bytes()
    with pytest.raises(InputError, match=r"cell B2.*32,767"):
        save_project(project.with_tables(Table(NOTES, {"note": ["x" * 32_768]})), path)
    monkeypatch.setattr(sheet_writer, "MAX_ROWS", 2)
    with pytest.raises(InputError, match="Notes has 3 rows"):
        save_project(project.with_tables(Table(NOTES, {"note": ["x"] * 3})), path)
    assert path.read_bytes() == before


def _foreign(path):
    book = openpyxl.Workbook()
    book.active.title = "FMEA"
    book.active.append(["Item", "Function", "Sev"])
    book.save(path)


def _plain_zip(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("letter.txt", "Dear mill")


ENCRYPTED = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(1016) + "EncryptedPackage".encode("utf-16-le")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:2000]), "damaged or cut short"),
        (lambda path: path.write_bytes(ENCRYPTED), "password"),
        (lambda path: path.write_text("asset,start\n"), "not an xlsx workbook"),
        (_plain_zip, "not an xlsx workbook"),
        (_foreign, "not a Millwright project"),
    ],
)
def test_a_file_that_is_no_project_is_neither_opened_nor_overwritten(project, path, spoil, cause):
    spoil(path)
    before = path.read_bytes()
    for attempt in (lambda: open_project(path), lambda: save_project(project, path)):
        with pytest.raises(InputError, match=f"plant.xlsx.*{cause}"):
            attempt()
    assert path.read_bytes() == before


def test_a_missing_or_empty_file_or_a_folder(tmp_path):
    (tmp_path / "empty.xlsx").touch()
    for name, cause in (("none.xlsx", "does not exist"), ("empty.xlsx", "is empty"), ("", "is a folder")):
        with pytest.raises(InputError, match=cause):
            open_project(tmp_path / name)


def test_a_damaged_byte_anywhere_is_noticed_or_harmless(project, path):
    data, refused = path.read_bytes(), 0
    for at in (*range(0, len(data), len(data) // 150), data.rindex(b"styles.xml")):
        path.write_bytes(data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :])
        try:
            assert open_project(path) == project
        except InputError:
            refused += 1
    assert refused > 75


def test_a_sheet_whose_xml_stops_short_is_refused(path, edit_parts):
    with edit_parts() as parts:
        parts[LOGBOOK_PART] = parts[LOGBOOK_PART].partition('<row r="3"')[0]
    with pytest.raises(InputError, match="damaged"):
        open_project(path)


def test_opening_reports_progress_and_can_be_cancelled(path):
    fractions = []
    open_project(path, Progress(lambda update: fractions.append(update.fraction)))
    assert fractions == sorted(fractions)
    assert 0.5 < fractions[-1] <= 1
    progress = Progress(lambda _: progress.cancel())
    with pytest.raises(Cancelled):
        open_project(path, progress)
