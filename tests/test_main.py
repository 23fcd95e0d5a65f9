"""The command line's contract, and the Python functions over it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

import millwright
from domain.text.wording import name_some
from main import main

ROOT = Path(__file__).parents[1]
CONTRACT = {
    ("show", "fmea"): ("fmea", "id item function mode effect cause severity occurrence detection rpn action_priority"),
    ("show", "logbook"): ("logbook", "asset start duration_h kind cost text"),
    ("show", "assets"): (
        "assets",
        "asset shape scale_h age_h repair_factor failure_cost inspect_cost repair_cost replace_cost downtime_cost_h "
        "failure_h inspect_h repair_h replace_h",
    ),
    ("run", "life"): ("fits", "asset model failures shape scale_h"),
    ("run", "schedule"): ("plan", "asset period action"),
    ("run", "rank"): ("ranking", "id score rank"),
    ("run", "policy"): ("policies", "id strategy"),
    ("run", "intervals"): ("front", "cost unavailability reliability"),
}


@pytest.fixture
def demo(tmp_path):
    millwright.example("demo", tmp_path / "plant.xlsx")
    return tmp_path / "plant.xlsx"


@pytest.fixture
def call(capsys, qapp):
    def call(*words, status=0):
        assert main([*map(str, words), "--json"]) == status
        return json.loads(capsys.readouterr().out)

    return call


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(pdf).pages).split())


def python(*words, cwd):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    variables = {name: value for name, value in os.environ.items() if name not in hidden}
    return subprocess.run([sys.executable, *map(str, words)], cwd=cwd, env=variables, capture_output=True, text=True)


@pytest.mark.parametrize("words", CONTRACT)
def test_json_holds_the_promised_names(call, demo, words):
    table, names = CONTRACT[words]
    before = demo.read_bytes()
    output = call(*words, demo)
    assert output.keys() >= {"summary", "tables", "warnings"}
    assert output["tables"][table][0].keys() >= set(names.split())
    assert demo.read_bytes() == before


def test_set_lasts_one_run_unless_saved(call, demo):
    def last_period(output):
        return max(row["period"] for row in output["tables"]["plan"])

    assert last_period(call("run", "schedule", demo, "--set", "periods=3")) == 3
    assert call("show", "plan", demo)["tables"]["plan"] == []
    call("run", "schedule", demo, "--set", "periods=4", "--save")
    assert last_period(call("show", "plan", demo)) == 4


def test_an_edit_in_a_spreadsheet_outdates_results_until_one_command_updates_them(call, demo):
    def states():
        return {row["analysis"]: row["state"] for row in call("check", demo)["tables"]["analyses"]}

    for name in ("life", "rank"):
        call("run", name, demo, "--save")
    book = load_workbook(demo)
    book["Logbook"].delete_rows(2, 100)
    book.save(demo)
    assert (states()["life"], states()["schedule"]) == ("Out of date", "Not run yet")
    assert "out of date" in call("show", "fits", demo)["warnings"][0]
    call("update", demo)
    assert "Out of date" not in states().values()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["show", "fmae"], "Did you mean fmea?"),
        (["run", "schedule", "--set", "period=3"], "Did you mean periods?"),
        (["run", "schedule", "--save", "--set", "periods=many"], "“many” is not a number"),
        (["print", "plan", "--out", "x.pdf", "--asset", "Nope"], "no asset “Nope”"),
        (["print", "plan", "--out", "x.pdf", "--from", "2027-02-01", "--to", "2027-01-01"], "is after the last"),
        (["export", "fmea", "--out", "plant.xlsx"], "is the project itself"),
        (["print", "fmea", "--out", "nowhere/x.pdf"], "nowhere"),
    ],
)
def test_bad_input_gives_status_2_and_changes_nothing(call, demo, monkeypatch, words, message):
    monkeypatch.chdir(demo.parent)
    before = demo.read_bytes()
    assert message in call(*words[:2], demo, *words[2:], status=2)["summary"]["error"]
    assert (demo.read_bytes(), list(demo.parent.iterdir())) == (before, [demo])


@pytest.mark.parametrize("contents", [None, b"", b"not a workbook"])
def test_a_missing_empty_or_unreadable_project_is_named(capsys, tmp_path, contents):
    path = tmp_path / "odd.xlsx"
    if contents is not None:
        path.write_bytes(contents)
    assert main(["show", "fmea", str(path)]) == 2
    assert "odd.xlsx" in capsys.readouterr().err


def test_the_printed_fmea_holds_every_row_and_the_grave_ones(call, demo):
    call("print", "fmea", demo, "--out", demo.with_suffix(".pdf"), "--set", "paper=Letter")
    text = text_of(demo.with_suffix(".pdf"))
    rows = call("show", "fmea", demo)["tables"]["fmea"]
    assert {row["id"] for row in rows} <= set(text.split())
    assert name_some([row["id"] for row in rows if row["severity"] >= 9]) in text
    assert PdfReader(demo.with_suffix(".pdf")).pages[0].mediabox[2:] == [792, 612]


def test_the_study_puts_findings_before_evidence_methods_and_assumptions(call, demo):
    call("run", "schedule", demo, "--save")
    call("print", "study", demo, "--out", demo.with_suffix(".pdf"))
    text = text_of(demo.with_suffix(".pdf"))
    assert text.index("Findings") < text.index("Evidence:") < text.rindex("Methods") < text.rindex("Notes on the data")


def test_the_python_functions_mirror_the_commands(qapp, tmp_path):
    sheet, project = tmp_path / "-sheet.csv", tmp_path / "plant.xlsx"
    sheet.write_text("Item,What goes wrong,S,O,D\nPump,Leak,7,4,3\n")
    millwright.import_file("fmea", sheet, project, mapping=[("mode", "What goes wrong")])
    row = millwright.show("fmea", project)["tables"]["fmea"][0]
    assert (row["mode"], row["rpn"], row["action_priority"]) == ("Leak", 84, "M")
    assert millwright.run("rank", project, {"method": "rpn"}, save=True)["tables"]["ranking"][0]["score"] == 84
    millwright.print_report("fmea", project, tmp_path / "fmea.pdf", {"plant": "North works"})
    assert "North works" in text_of(tmp_path / "fmea.pdf")
    with pytest.raises(millwright.InputError):
        millwright.import_file("nonsense", sheet, project)


def test_help_loads_nothing_heavy(tmp_path):
    done = python("-X", "importtime", ROOT / "main.py", "--help", cwd=tmp_path)
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "schedule" in python(ROOT / "main.py", "run", "--help", cwd=tmp_path).stdout
    assert "domain" in loaded
    assert not loaded & {"PySide6", "pandas", "scipy", "highspy", "openpyxl"}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_the_demos_plan_is_written(tmp_path):
    done = python(ROOT / "main.py", cwd=tmp_path)
    assert str(tmp_path / "demo-plan.pdf") in done.stdout, done.stderr
    assert "CV-101" in text_of(tmp_path / "demo-plan.pdf")


def test_a_missing_system_library_is_named_with_its_cure(demo, tmp_path, capsys, monkeypatch):
    def load(*_):
        raise ImportError("libEGL.so.1: cannot open shared object file")

    monkeypatch.setattr("main._write_pdf", load)
    assert main(["print", "fmea", str(demo), "--out", str(tmp_path / "fmea.pdf")]) == 2
    assert "sudo apt-get install libgl1 libegl1" in capsys.readouterr().err


def test_an_example_written_over_a_project_says_where_that_went(call, demo):
    assert "plant.backup.xlsx" in call("example", "dairy", "--out", demo)["warnings"][0]
    assert len(millwright.show("fmea", demo.with_name("plant.backup.xlsx"))["tables"]["fmea"]) == 40


@pytest.mark.parametrize("words", [("show", "assets"), ("accept", "policy"), ("export-tree",)])
def test_an_unreadable_cell_is_named_once_by_any_command(call, demo, words):
    book = load_workbook(demo)
    book["Assets"]["B2"] = "#REF!"
    book.save(demo)
    out = ["--out", demo.with_name("tree.xml")] * (len(words) == 1)
    assert sum("cell B2" in warning for warning in call(*words, demo, *out)["warnings"]) == 1
