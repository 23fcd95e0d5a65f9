"""Saving while other saves, and Excel, are at work on the same files."""

import os
import re
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest
from openpyxl.comments import Comment

from domain.core.edits import delete_rows, set_cells, set_setting
from domain.core.errors import InputError
from domain.core.settings import CURRENCY, NOTES, PLANT
from domain.fmea.worksheet import FMEA
from domain.plant.assets import ASSETS
from domain.workbook import disk
from domain.workbook.disk import FileLocked
from domain.workbook.files import FileChanged, ProjectFile, WouldLose, backup_path, open_project
from domain.workbook.xlsx import scan
from tests.domain.workbook.ooxml import faults

FMEA_PART = "xl/worksheets/sheet4.xml"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def files_beside(path):
    return {each.name: each.read_bytes() for each in path.parent.iterdir()}


@pytest.fixture
def held(monkeypatch):
    """Add a file's name, and it can no more be replaced than on Windows while Excel has it open."""
    names, replace = set(), os.replace

    def refuse(source, target):
        if os.path.basename(target) in names:
            raise PermissionError(13, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refuse)
    monkeypatch.setattr(disk, "_PAUSES_S", (0,))
    return names


def test_of_two_saves_at_once_one_wins_and_the_other_hears_why(path):
    def save(file, name, gate):
        gate.wait()
        try:
            return file.save(set_setting(file.project, PLANT, name))
        except InputError as error:
            return error

    file = ProjectFile.open(path)
    with ThreadPoolExecutor(2) as pool:
        for pair in range(100):
            outcomes = list(pool.map(save, [file] * 2, (f"A{pair}", f"B{pair}"), [threading.Barrier(2)] * 2))
            assert {type(outcome) for outcome in outcomes} == {ProjectFile, FileChanged}
            file = next(outcome for outcome in outcomes if isinstance(outcome, ProjectFile))
            assert path.read_bytes() == file.contents.package.data
    assert open_project(path) == file.project
    assert set(files_beside(path)) == {"plant.xlsx", "plant.backup.xlsx"}


def test_the_marker_of_a_save_that_crashed_is_waited_out(path, monkeypatch):
    monkeypatch.setattr(disk, "_LONGEST_TURN_S", 0.05)
    path.with_name(".plant.xlsx.turn").touch()
    file = ProjectFile.open(path)
    file.save(set_setting(file.project, PLANT, "Mill"))
    assert set(files_beside(path)) == {"plant.xlsx", "plant.backup.xlsx"}


def test_a_backup_that_excel_holds_does_not_stop_the_save(path, held):
    file = ProjectFile.open(path)
    file = file.save(set_setting(file.project, PLANT, "One"))
    held.add(backup_path(path).name)
    saved = file.save(set_setting(file.project, PLANT, "Two"))
    assert "plant.backup.xlsx is open" in saved.warnings[0]
    names = [open_project(each).setting(PLANT) for each in (path, path.with_name("plant.backup.new.xlsx"))]
    assert names == ["Two", "One"]


def test_a_save_that_fails_changes_no_file(path, held):
    file = ProjectFile.open(path)
    file = file.save(set_setting(file.project, PLANT, "One"))
    before = files_beside(path)
    held.add(path.name)
    with pytest.raises(FileLocked, match=r"plant\.xlsx was not saved"):
        file.save(set_setting(file.project, PLANT, "Two"), despite=(FileLocked,))
    assert files_beside(path) == before


def test_a_header_in_another_currency_is_reported_and_asked_about(path, in_spreadsheet):
    with in_spreadsheet() as book:
        book["Assets"]["E1"] = "Failure cost (USD)"
    file = ProjectFile.open(path)
    assert "“Failure cost (USD)” names another currency than the project's (EUR)" in file.warnings[0]
    edited = set_cells(file.project, ASSETS, {(0, "area"): "Yard"})
    with pytest.raises(WouldLose, match=r"Failure cost \(USD\)"):
        file.save(edited, despite=())
    assert file.save(set_setting(edited, CURRENCY, "USD"), despite=()).warnings == []


def test_tick_boxes_keep_their_drawing_when_rows_move(path, in_spreadsheet, edit_parts, libreoffice):
    with in_spreadsheet() as book:
        book["FMEA"]["A2"].comment = Comment("why", "planner")
    with edit_parts() as parts:
        drawing = next(name for name in parts if name.endswith(".vml"))
        note = re.search(r"<(\w+):shape\s.*?</\1:shape>", parts[drawing], re.S)[0]
        parts[drawing] = parts[drawing].replace(note, note + note.replace('"Note"', '"Checkbox"'))
        parts[FMEA_PART] = parts[FMEA_PART].replace("</worksheet>", "<controls></controls></worksheet>")
    file = ProjectFile.open(path)
    saved = file.save(delete_rows(file.project, FMEA, [0]))
    assert ["cell notes" in saved.warnings[0], "tick boxes" in saved.warnings[1]] == [True, True]
    with zipfile.ZipFile(path) as archive:
        assert re.findall(r'ObjectType="(\w+)"', archive.read(drawing).decode()) == ["Checkbox"]
        assert not any("comment" in name and name.endswith(".xml") for name in archive.namelist())
    assert openpyxl.load_workbook(libreoffice(path, "xlsx"))["FMEA"]["F2"].value == "=P1+M2"


@pytest.mark.parametrize("views", ["<bookViews><workbookView/></bookViews>", ""])
def test_a_sheet_added_before_the_first_is_not_grouped_with_it(path, in_spreadsheet, edit_parts, views):
    with in_spreadsheet() as book:
        book.move_sheet("Assets", -1)
        book["Settings"].sheet_view.tabSelected, book["Assets"].sheet_view.tabSelected = False, True
    with edit_parts() as parts:
        parts["xl/workbook.xml"] = re.sub("<bookViews>.*</bookViews>", views, parts["xl/workbook.xml"])
    file = ProjectFile.open(path)
    file.save(set_cells(file.project, NOTES, {(0, "note"): "new"}))
    book = openpyxl.load_workbook(path)
    assert (book.sheetnames[0], book.active.title) == ("Notes", "Assets")


def test_a_strict_workbook_stays_strict(path, edit_parts, libreoffice):
    with edit_parts() as parts:
        for name, xml in parts.items():
            xml = xml.replace(LINKS, "http://purl.oclc.org/ooxml/officeDocument/relationships")
            parts[name] = re.sub(r"http://[^\"]*/2006/main", "http://purl.oclc.org/ooxml/spreadsheetml/main", xml)
    file = ProjectFile.open(path)
    edited = set_cells(set_cells(file.project, NOTES, {(0, "note"): "new"}), FMEA, {(0, "mode"): "Drip"})
    assert file.save(edited).warnings == []
    assert (faults(path.read_bytes()), open_project(path)) == ([], edited)
    assert openpyxl.load_workbook(libreoffice(path, "xlsx"))["Notes"]["B2"].value == "new"


def test_a_cell_is_measured_as_excel_measures_it(project, path):
    assert set_cells(project, NOTES, {(0, "note"): "😀" * 16_383})
    with pytest.raises(InputError, match="an emoji counts as two"):
        set_cells(project, NOTES, {(0, "note"): "😀" * 20_000})
    with pytest.raises(InputError, match="Sheet Assets, cell B2"):
        ProjectFile.open(path).save(
            project.with_tables(project[ASSETS].with_cells({(0, "description"): "😀" * 20_000}))
        )


def test_one_row_past_the_limit_is_refused_from_the_sheets_end(path, monkeypatch):
    package = ProjectFile.open(path).contents.package
    monkeypatch.setattr(scan, "MAX_ROWS", 2)
    assert scan.scan_sheet(package, "Logbook").rows == 3
    monkeypatch.setattr(scan, "_PLAIN_VALUE", None)  # the full pass would now fail
    with pytest.raises(InputError, match="down to row 4, past the limit of 2 rows"):
        scan.scan_sheet(package, "FMEA")


def test_the_check_of_the_rules_can_fail(path, edit_parts):
    with edit_parts() as parts:
        del parts["xl/styles.xml"]
    assert "xl/workbook.xml points at the missing xl/styles.xml" in faults(path.read_bytes())
