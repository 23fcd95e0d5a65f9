"""What the user adds in a spreadsheet program outlives a save."""

import zipfile
from datetime import date, timedelta

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import DataBarRule
from openpyxl.styles import PatternFill
from openpyxl.worksheet.table import Table as ExcelTable

from domain.catalog import TABLES
from domain.core.edits import delete_rows, insert_rows, set_cells, set_setting
from domain.core.settings import CURRENCY, NOTES, PLANT
from domain.core.table import Table
from domain.fmea.worksheet import FMEA
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK
from domain.workbook.files import ProjectFile, WouldLose, open_project, save_project
from domain.workbook.sheets import rewriting as sheet_rewriter
from domain.workbook.sheets.movement import moved_formula

YELLOW = PatternFill("solid", fgColor="FFFFFF00")
RICH = CellRichText("plain ", TextBlock(InlineFont(b=True), "bold"))
LOGBOOK_PART = "xl/worksheets/sheet3.xml"


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def save_edit(path, edit):
    """Returns the workbook as another program then reads it."""
    file = ProjectFile.open(path)
    edited = edit(file.project)
    file.save(edited, despite=())
    assert open_project(path) == edited
    return openpyxl.load_workbook(path, rich_text=True)


@pytest.fixture
def formulas(in_spreadsheet, edit_parts):
    """A column of the user's on the Logbook sheet, filled down as Excel stores that, with its results."""
    with in_spreadsheet() as book:
        book["Logbook"]["L1"], book["Logbook"]["L2"], book["Logbook"]["L3"] = "Minutes", 90, 120
    with edit_parts() as parts:
        xml = parts[LOGBOOK_PART].replace("<v>90</v>", '<f t="shared" ref="L2:L3" si="0">C2*60</f><v>90</v>')
        parts[LOGBOOK_PART] = xml.replace("<v>120</v>", '<f t="shared" si="0"/><v>120</v>')


@pytest.mark.filterwarnings("ignore:Sparkline Group")
def test_the_users_own_sheets_stay_byte_for_byte(path, in_spreadsheet, edit_parts):
    with in_spreadsheet() as book:
        sheet = book.create_sheet("Budget")
        sheet["A1"], sheet["A2"], sheet["A3"] = RICH, 41, "=A2+1"
        sheet["A2"].comment, sheet.print_area = Comment("why", "planner"), "A1:B9"
        chart = BarChart()
        chart.add_data(Reference(sheet, 1, 2, 1, 3))
        sheet.add_chart(chart)
    with edit_parts() as parts:
        extension = '<extLst><ext uri="{05C60535-1F16-4fd2-B633-F4F36F0B64E0}"/></extLst></worksheet>'
        mine = "xl/worksheets/sheet5.xml"
        parts[mine] = parts[mine].replace("<v />", "<v>42</v>").replace("</worksheet>", extension)
    before = parts_of(path)
    book = save_edit(path, lambda p: set_cells(set_cells(p, NOTES, {(0, "note"): "new"}), FMEA, {(0, "mode"): "x"}))
    changed = {name for name, data in before.items() if parts_of(path)[name] != data}
    index_parts = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}
    assert changed - index_parts == {"xl/worksheets/sheet4.xml"}
    assert book.sheetnames == ["Settings", "Notes", "Assets", "Logbook", "FMEA", "Budget"]
    assert book["Budget"].print_area == "'Budget'!$A$1:$B$9"
    assert openpyxl.load_workbook(path, data_only=True)["Budget"]["A3"].value == 42


def test_save_as_takes_them_along_and_leaves_the_first_file(path, in_spreadsheet):
    with in_spreadsheet() as book:
        book.create_sheet("Budget")["A1"] = 7
    before, file = path.read_bytes(), ProjectFile.open(path)
    copy = file.save(set_setting(file.project, PLANT, "Copy"), path=path.with_name("copy.xlsx"))
    assert openpyxl.load_workbook(copy.path)["Budget"]["A1"].value == 7
    assert path.read_bytes() == before


def test_a_sheet_of_the_users_under_one_of_our_titles_is_left_alone(path, in_spreadsheet):
    with in_spreadsheet() as book:
        book.create_sheet("Notes")["A1"] = "Ring the supplier"
    book = save_edit(path, lambda project: set_cells(project, NOTES, {(0, "note"): "ours"}))
    assert (book["Notes"]["A1"].value, book["Notes (Millwright)"]["B2"].value) == ("Ring the supplier", "ours")


def test_unknown_settings_and_columns_survive(path, in_spreadsheet):
    with in_spreadsheet() as book:
        book["Settings"].append(["later.option", 5, None, None, "remark"])
        assets = book["Assets"]
        assets.insert_cols(2)
        assets["B1"], assets["B2"], assets["B3"], assets["AF3"] = (
            "Checked",
            date(2025, 1, 2),
            timedelta(hours=30),
            "stray",
        )
    assert open_project(path)[ASSETS]["Checked"] == (date(2025, 1, 2), "30:00:00", None)
    book = save_edit(path, lambda p: set_cells(set_setting(p, PLANT, "Mill"), ASSETS, {(0, "area"): "Yard"}))
    assert ("later.option", 5, None, None, "remark") in book["Settings"].values
    assert [book["Assets"][cell].value for cell in ("B1", "B3", "AF3")] == ["Checked", timedelta(hours=30), "stray"]


def test_renaming_or_deleting_an_own_column_moves_no_other(path, in_spreadsheet):
    with in_spreadsheet() as book:
        for letter, header in zip("LMN", "abc", strict=True):
            book["Logbook"][f"{letter}1"], book["Logbook"][f"{letter}2"] = header, header * 2
    book = save_edit(
        path, lambda p: p.with_tables(p[LOGBOOK].without_own_column("a").with_own_column_renamed("b", "B"))
    )
    assert [[cell.value for cell in row] for row in book["Logbook"]["L1:N2"]] == [[None, "B", "c"], [None, "bb", "cc"]]


def test_formatting_and_notes_on_our_sheets_stay_through_edits(path, in_spreadsheet):
    with in_spreadsheet() as book:
        log = book["Logbook"]
        log["C2"].fill, log["F2"], log["A3"].comment = YELLOW, RICH, Comment("ask", "planner")
        log.row_dimensions[3].height, log.column_dimensions["A"].width, log.auto_filter.ref = 40, 55, "A1:K3"
        log.conditional_formatting.add("C2:C99", DataBarRule(start_type="min", end_type="max", color="FF0000FF"))
    for hours in (7, 8):
        log = save_edit(path, lambda p, h=hours: set_cells(p, LOGBOOK, {(0, "duration_h"): h, (2, "asset"): "P-3"}))[
            "Logbook"
        ]
    assert (log["C2"].value, log["C2"].fill, log["F2"].value, log["A3"].comment.text) == (8, YELLOW, RICH, "ask")
    assert (log.row_dimensions[3].height, log.column_dimensions["A"].width, log.auto_filter.ref) == (40, 55, "A1:K4")
    assert len(log.conditional_formatting) == 1


def test_colours_and_formulas_move_with_their_rows(path, formulas, edit_parts):
    log = save_edit(path, lambda project: insert_rows(delete_rows(project, LOGBOOK, [0]), LOGBOOK, 0, 2))["Logbook"]
    assert [cell.value for cell in log["L"]] == ["Minutes", None, None, "=C4*60"]
    assert open_project(path)[LOGBOOK]["Minutes"] == (None, None, 120)


def test_colours_follow_a_sort(path, in_spreadsheet):
    with in_spreadsheet() as book:
        book["FMEA"]["F2"].fill = YELLOW
    sheet = save_edit(path, lambda project: project.with_tables(project[FMEA].taken([2, 1, 0])))["FMEA"]
    assert [(cell.value, cell.fill == YELLOW) for cell in sheet["F"][1:]] == [
        ("Jam", False),
        ("=P1+M2", False),
        ("Leak", True),
    ]


def test_typing_over_a_formula_replaces_only_that_one(path, formulas):
    log = save_edit(path, lambda project: set_cells(project, LOGBOOK, {(0, "Minutes"): 5}))["Logbook"]
    assert [cell.value for cell in log["L"]] == ["Minutes", 5, "=C3*60"]


def test_libreoffice_recalculates_a_kept_formula(path, in_spreadsheet, resave_in_libreoffice):
    with in_spreadsheet() as book:
        book["Logbook"]["L1"], book["Logbook"]["L3"] = "Minutes", "=C3*60"
    save_project(insert_rows(set_cells(open_project(path), LOGBOOK, {(1, "duration_h"): 3}), LOGBOOK, 0), path)
    resave_in_libreoffice(path)
    assert open_project(path)[LOGBOOK]["Minutes"] == (None, None, 180)


@pytest.mark.parametrize(
    ("formula", "moved"),
    [
        ("SUM(B5:D5)*$E$1", "SUM(B9:D9)*$E$1"),
        ('IF(A5="B5",LOG10(C5),Rate)', 'IF(A9="B5",LOG10(C9),Rate)'),
        ("VLOOKUP(A5,Prices!A5:B20,2)/SUM(C:C)", "VLOOKUP(A9,Prices!A5:B20,2)/SUM(C:C)"),
        ("L4+C5", None),
        ("SUM(C$2:C5)", None),
        ("SUM(4:4)", None),
    ],
)
def test_moving_a_formula_from_row_5_to_row_9(formula, moved):
    assert moved_formula(formula, 5, 9, fixed_rows=1) == moved


def test_what_cannot_be_kept_is_said_first_and_the_original_stays(path, in_spreadsheet, edit_parts):
    with in_spreadsheet() as book:
        log = book["Logbook"]
        log["L1"], log["L3"], log["A3"].comment = "Running total", 3.5, Comment("ask", "planner")
    with edit_parts() as parts:
        parts[LOGBOOK_PART] = parts[LOGBOOK_PART].replace("<v>3.5</v>", "<f>C2+C3</f><v>3.5</v>")
    before, file = path.read_bytes(), ProjectFile.open(path)
    edited = insert_rows(file.project, LOGBOOK, 0)
    with pytest.raises(WouldLose, match=r"Logbook: the formulas in L3.*cell notes"):
        file.save(edited, despite=())
    assert path.read_bytes() == before
    assert "plant.original.xlsx" in file.save(edited).warnings[0]
    assert open_project(path) == edited
    assert not [name for name in parts_of(path) if "comment" in name]
    save_project(set_setting(edited, PLANT, "Later"), path)
    assert path.with_name("plant.original.xlsx").read_bytes() == before


def test_an_excel_table_grows_with_its_rows_and_goes_if_its_headers_change(path, in_spreadsheet):
    with in_spreadsheet() as book:
        book["Logbook"].add_table(ExcelTable(displayName="Jobs", ref="A1:K3"))
    log = save_edit(path, lambda project: set_cells(project, LOGBOOK, {(4, "asset"): "P-3"}))["Logbook"]
    assert log.tables["Jobs"].ref == "A1:K6"
    assert "Excel table" in save_project(set_setting(open_project(path), CURRENCY, "USD"), path)[0]
    assert not openpyxl.load_workbook(path)["Logbook"].tables


@pytest.mark.parametrize("added_below", [False, True])
def test_the_total_row_of_an_excel_table_is_not_data(path, in_spreadsheet, added_below):
    with in_spreadsheet() as book:
        log = book["Logbook"]
        log["A4"], log["C4"], log["E4"] = "Total", 3.5, "=SUBTOTAL(109,Jobs[Cost (EUR)])"
        log["A5"] = "P-3" if added_below else None
        log.add_table(ExcelTable(displayName="Jobs", ref="A1:K4", totalsRowCount=1))
    file = ProjectFile.open(path)
    assert (file.project[LOGBOOK]["asset"], file.warnings) == (("00123", "NA", *[None, "P-3"] * added_below), [])
    edited = set_cells(file.project, LOGBOOK, {(0, "cost"): 1})
    (warning,) = file.save(edited).warnings
    assert "the total row" in warning
    assert open_project(path) == edited
    jobs = openpyxl.load_workbook(path)["Logbook"].tables["Jobs"]
    assert (jobs.ref, jobs.totalsRowCount) == ("A1:K5" if added_below else "A1:K3", None)


def test_what_stands_beside_an_excel_table_neither_grows_nor_ends_it(path, in_spreadsheet):
    with in_spreadsheet() as book:
        log = book["Logbook"]
        log["M1"], log["M2"], log["P3"] = "Crews", "Day", "a remark under no header"
        log.add_table(ExcelTable(displayName="Jobs", ref="A1:K3"))
        log.add_table(ExcelTable(displayName="Crews", ref="M1:M2"))
    log = save_edit(path, lambda project: set_cells(project, LOGBOOK, {(2, "asset"): "P-3"}))["Logbook"]
    assert dict(log.tables.items()) == {"Jobs": "A1:K4", "Crews": "M1:M2"}


def test_formulas_filled_down_past_the_last_row_stay(path, in_spreadsheet, resave_in_libreoffice):
    filled = [f'=IF(C{row}="","",C{row}*60)' for row in range(2, 8)]
    with in_spreadsheet() as book:
        for row, content in enumerate(['="Min"&"utes"', *filled], 1):
            book["Logbook"][f"L{row}"] = content
    resave_in_libreoffice(path)
    log = save_edit(path, lambda p: set_cells(p, LOGBOOK, {(2, "duration_h"): 3, (3, "Minutes"): 5}))["Logbook"]
    assert [cell.value for cell in log["L"]] == ['="Min"&"utes"', *filled[:3], 5, *filled[4:]]


def test_a_formula_with_no_result_in_the_header_row_stays(path, in_spreadsheet):
    with in_spreadsheet() as book:
        book["Logbook"]["M1"] = "=SUM(E:E)"
    cell = save_edit(path, lambda project: set_cells(project, LOGBOOK, {(0, "cost"): 1}))["Logbook"]["M1"]
    assert (cell.value, cell.data_type) == ("=SUM(E:E)", "f")


def test_saving_again_and_again_does_not_grow_the_file(project, path):
    styles = parts_of(path)["xl/styles.xml"]
    for cost in range(3):
        save_project(set_cells(project, LOGBOOK, {(0, "cost"): cost}), path)
    assert parts_of(path)["xl/styles.xml"] == styles


def test_the_project_is_saved_even_if_the_additions_spoil_the_copy(path, formulas, monkeypatch):
    monkeypatch.setattr(sheet_rewriter, "_kept_xml", lambda _cell: "><v>0</v></c>")
    before, edited = path.read_bytes(), set_cells(open_project(path), LOGBOOK, {(0, "cost"): 1})
    assert "plant.original.xlsx" in save_project(edited, path)[0]
    assert open_project(path) == edited
    assert path.with_name("plant.original.xlsx").read_bytes() == before


def test_damage_in_a_sheet_of_the_users_does_not_stop_a_save(project, path, in_spreadsheet):
    with in_spreadsheet() as book:
        book.create_sheet("Budget")["A1"] = 7
    with zipfile.ZipFile(path) as archive:
        checksum = archive.getinfo("xl/worksheets/sheet5.xml").CRC.to_bytes(4, "little")
    path.write_bytes(path.read_bytes().replace(checksum, bytes(4)))
    assert "plant.original.xlsx" in save_project(edited := set_setting(project, PLANT, "Mill"), path)[0]
    assert open_project(path) == edited


def test_a_sheet_that_is_only_like_a_result_is_not_replaced_by_one(path, in_spreadsheet):
    fits = TABLES["fits"]
    with in_spreadsheet() as book:
        sheet = book.create_sheet(fits.title)
        sheet.append([column.header() for column in fits.columns[:2]])
        sheet.append(["P-3", "my own guess"])
    book = save_edit(path, lambda project: project.with_tables(Table(fits, {"asset": ["NA"]})))
    assert book[fits.title]["B2"].value == "my own guess"
