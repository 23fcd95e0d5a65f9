import csv
import io
import shutil
import subprocess
import zipfile
from datetime import date, datetime

import openpyxl
import pytest
from openpyxl.drawing.image import Image
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from PIL import Image as Picture

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.fmea.structure import editing
from domain.fmea.structure.outline import Line
from domain.fmea.studies import scale_tops
from domain.fmea.worksheet import FMEA, Cause
from domain.fmea.write_back.writing import write_back
from domain.importing.choices import Choices
from domain.importing.importer import import_file
from domain.workbook.files import ProjectFile, save_project

TOLD = ("subsystem", "item", "mode", "effect", "cause", "severity", "occurrence", "detection", "action")
FILLED_DOWN = (
    "Item;Failure mode;Effect;S;Cause;O;D;RPN;Action\r\n"
    'Pump;Leaks;"Spill; slip";4;Wear ;2;2;16;Café\r\n;;;4;Grit;3;2;24;\r\n;Seizes;Stop;8;Heat;1;5;40;\r\n'
    "Fan;Shakes;Noise;2;Dirt;6;3;36;Wash"
)


def imported(path):
    return import_file(Project(), path, Choices("fmea"), Progress()).project


def put(project, row, shared=True, **cells):
    return editing.set_lines(project, FMEA, {(Line(row), name): value for name, value in cells.items()}, shared)


def with_cause(project, row, column=Cause.cause, **cells):
    place = editing.place_for(project[FMEA], row, column)
    return put(editing.add_after(project, FMEA, row, column), place, **cells)


def meaning(project):
    return list(zip(*(project[FMEA][name] for name in TOLD), strict=True))


@pytest.fixture
def form(tmp_path):
    """A company's form: a logo, merged cells, formulas, a total, a drop-down, a print area and a second sheet."""
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Line 1"
    rows = [
        ["Process FMEA"],
        ["Item", "Failure mode", "Effect", "S", "Cause", "O", "D", "RPN", "Action", "Due date"],
        ["Pump", "Leaks", "Spill", 4, "Wear", 2, 2, "=D3*F3*G3", "Flush"],
        [None, None, None, None, "Grit", 3, 2, "=D3*F4*G4"],
        [None, "Seizes", "Stop", 8, "Heat", 1, 5, "=D5*F5*G5"],
        ["Fan", "Shakes", "Noise", 2, "Dirt", 6, 3, "=D6*F6*G6"],
        [],
        [None, None, None, None, None, None, "Total", "=SUM(H3:H6)"],
    ]
    for row in rows:
        sheet.append(row)
    for cells in ("A1:J1", "A3:A5", "B3:B4", "C3:C4", "D3:D4"):
        sheet.merge_cells(cells)
    sheet.add_data_validation(DataValidation("whole", formula1="1", formula2="10", sqref="F3:G6"))
    sheet["E6"].font = openpyxl.styles.Font(bold=True)
    Picture.new("RGB", (8, 8), "red").save(tmp_path / "logo.png")
    sheet.add_image(Image(tmp_path / "logo.png"), "A10")
    book.create_sheet("Summary")["A1"] = "='Line 1'!H8"
    book.defined_names["Risks"] = DefinedName("Risks", attr_text="'Line 1'!$H$3:$H$6")
    book.save(tmp_path / "form.xlsx")
    return tmp_path / "form.xlsx"


def test_a_text_file_keeps_every_byte_that_was_not_edited(tmp_path):
    (source := tmp_path / "in.csv").write_bytes(FILLED_DOWN.encode("cp1252"))
    project, out = imported(source), tmp_path / "out.csv"
    write_back(project, out)
    assert out.read_bytes() == source.read_bytes()
    write_back(put(put(project, 1, mode="Drips", occurrence=5), 2, action='=Fit 2" pipe'), out)
    expected = (
        FILLED_DOWN.replace("Leaks", "Drips").replace("3;2;24", "5;2;40").replace("5;40;", '5;40;"\'=Fit 2"" pipe"')
    )
    assert out.read_bytes() == expected.encode("cp1252")


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize(
    "edit",
    [
        lambda p: editing.delete_causes(p, FMEA, [0]),
        lambda p: put(p, 0, shared=False, mode="Weeps", severity=3),
        lambda p: put(p, 1, shared=False, item="Motor"),
        lambda p: editing.delete_causes(with_cause(p, 0, cause="Age", occurrence=1, detection=1), FMEA, [0]),
        lambda p: with_cause(p, 0, cause="Age", occurrence=1, detection=1),
        lambda p: with_cause(p, 3, cause="Ice", occurrence=1, detection=1),
        lambda p: with_cause(p, 1, Cause.mode, mode="Cracks", effect="Flood", severity=9, cause="Frost", occurrence=2),
        lambda p: with_cause(
            editing.delete_causes(p, FMEA, [1, 2]),
            0,
            Cause.item,
            item="Valve",
            mode="Sticks",
            effect="Trip",
            cause="Rust",
            severity=2,
            detection=3,
        ),
    ],
)
def test_the_copy_imports_as_the_edited_fmea(tmp_path, form, kind, edit):
    (text := tmp_path / "form.csv").write_text(FILLED_DOWN, encoding="utf-8", newline="")
    project = edit(imported(form if kind == "xlsx" else text))
    write_back(project, out := tmp_path / f"out.{kind}")
    assert meaning(imported(out)) == meaning(project)


def test_new_rows_take_the_forms_look_and_all_that_points_at_rows_follows(form, tmp_path):
    save_project(imported(form), tmp_path / "plant.xlsx")
    project = ProjectFile.open(tmp_path / "plant.xlsx").project
    project = with_cause(
        with_cause(project, 3, cause="Ice", occurrence=1, detection=1), 1, cause="Age", due=date(2025, 3, 4)
    )
    result = write_back(put(project, 0, evidence="Photo"), out := tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(out)
    sheet = book["Line 1"]
    assert set(map(str, sheet.merged_cells)) == {
        "A1:J1",
        "A3:A6",
        "B3:B5",
        "C3:C5",
        "D3:D5",
        *(f"{c}7:{c}8" for c in "ABCD"),
    }
    assert [sheet[cell].value for cell in ("H5", "H8", "H10", "J5")] == [
        "=D3*F5*G5",
        "=D7*F8*G8",
        "=SUM(H3:H8)",
        datetime(2025, 3, 4),
    ]
    assert (book["Summary"]["A1"].value, book.defined_names["Risks"].attr_text) == (
        "='Line 1'!H10",
        "'Line 1'!$H$3:$H$8",
    )
    assert sheet["E8"].font.b and str(sheet.data_validations.dataValidation[0].sqref) == "F3:G8"
    assert sheet._images[0].anchor._from.row == 11
    assert zipfile.ZipFile(out).read("xl/media/image1.png") == zipfile.ZipFile(form).read("xl/media/image1.png")
    assert "Evidence (1)" in result.warnings[0]


def test_a_formula_keeps_reading_its_own_severity_when_the_merged_cell_is_parted_or_loses_its_top(form, tmp_path):
    project, out = imported(form), tmp_path / "out.xlsx"
    write_back(put(project, 1, shared=False, severity=9), out)
    assert [openpyxl.load_workbook(out)["Line 1"][cell].value for cell in ("D3", "D4", "H4")] == [4, 9, "=D4*F4*G4"]
    write_back(editing.delete_causes(project, FMEA, [0]), out)
    assert [openpyxl.load_workbook(out)["Line 1"][cell].value for cell in ("D3", "H3", "H7")] == [
        4,
        "=D3*F3*G3",
        "=SUM(H3:H5)",
    ]


def test_nothing_is_written_over_the_original_or_into_a_file_whose_rows_have_moved(form, tmp_path):
    project = imported(form)
    with pytest.raises(InputError, match="never changed"):
        write_back(project, form)
    book = openpyxl.load_workbook(form)
    book["Line 1"].insert_rows(3, 2)
    book.save(form)
    with pytest.raises(InputError, match="is no longer the row"):
        write_back(project, tmp_path / "out.xlsx")
    assert not (tmp_path / "out.xlsx").exists()


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_each_public_file_comes_back_with_only_the_edited_cells_changed(shared, tmp_path):
    sources, products = sorted((shared / "inputs" / "fmea").iterdir()), {}
    for source in sources:
        project = imported(source)
        first = project[FMEA].record(0)
        project = put(project, 0, mode="Edited mode", occurrence=first.occurrence + 1)
        products[source] = str(project[FMEA].record(0).rpn), str(first.occurrence + 1)
        write_back(project, tmp_path / f"edited {source.name}")
    files = [*sources, *tmp_path.glob("edited *")]
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    target = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,false,false,false,-1"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", target, "--outdir", tmp_path / "read", *files],
        check=True,
        capture_output=True,
    )
    for source in sources:
        changed = []
        for sheet in (tmp_path / "read").glob(f"{source.stem}*"):
            edited = next(
                (tmp_path / "read").glob(
                    f"edited {source.stem}*{sheet.name.removeprefix(source.stem).removeprefix('-' + source.stem)}"
                )
            )
            before, after = (
                list(csv.reader(io.StringIO(each.read_text(encoding="utf-8")))) for each in (sheet, edited)
            )
            changed += [
                new for a, b in zip(before, after, strict=True) for old, new in zip(a, b, strict=True) if old != new
            ]
        assert {"Edited mode", products[source][1]} <= set(changed) <= {"Edited mode", *products[source]}, source.name
        assert len(changed) <= 3


def test_a_sheet_on_another_scale_becomes_an_fmea_of_its_own_and_goes_back_alone(form, tmp_path):
    lines = "".join(f"Fan,Mode {n},{1 + n % 5},2,3\n" for n in range(20))
    (source := tmp_path / "fans.csv").write_text(f"Item,Failure mode,S,O,D\n{lines}", encoding="utf-8")
    project = import_file(imported(form), source, Choices("fmea"), Progress()).project
    assert (project[FMEA][Cause.study][3:5], scale_tops(project, "fans")) == ((None, "fans"), (5, 5, 5))
    with pytest.raises(InputError, match="several files"):
        write_back(project, tmp_path / "out.csv")
    summary = write_back(put(with_cause(project, 3), 5, occurrence=4), tmp_path / "out.csv", source).summary
    assert (summary["cells"], summary["added"]) == (1, 0)
