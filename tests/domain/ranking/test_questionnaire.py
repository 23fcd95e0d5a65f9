import json
import shutil
import subprocess
from datetime import datetime

import pytest
from openpyxl import Workbook, load_workbook

from algorithms.progress import Progress
from domain.core.edits import set_cells
from domain.core.errors import InputError
from domain.core.table import Table
from domain.examples import load_example
from domain.fmea.worksheet import FMEA, SCALE_TOP
from domain.ranking.panel.answers import with_experts
from domain.ranking.questionnaire.reader import read_questionnaire, take_answers
from domain.ranking.questionnaire.writer import write_questionnaires
from domain.ranking.ranked import ranked
from domain.ranking.tables import COMPARISONS, EXPERTS, INFLUENCES, RATINGS
from domain.workbook.files import open_project, save_project
from main import main


def take(project, paths):
    return take_answers(project, [read_questionnaire(path) for path in paths], Progress())


def filled(path, **sheets):
    book = load_workbook(path)
    for title, cells in sheets.items():
        for address, value in cells.items():
            book[title][address] = value
    book.save(path)
    return path


@pytest.mark.parametrize("name", ["dairy", "generator", "plastics", "pipeline"])
def test_ratings_come_back_as_they_went(name, tmp_path):
    project = load_example(name)
    paths = write_questionnaires(project, tmp_path, Progress(), detailed=True)
    back, result = take(project.with_tables(Table(RATINGS), Table(EXPERTS)), paths)
    assert {tuple(row.values()) for row in back[RATINGS].rows()} == {tuple(r.values()) for r in project[RATINGS].rows()}
    assert ranked(back).table["rank"] == ranked(project).table["rank"]
    assert result.summary["unreadable"] == 0


def test_drop_downs_offer_each_factors_own_terms(tmp_path):
    book = load_workbook(write_questionnaires(load_example("dairy"), tmp_path, Progress())[0])
    offered = {}
    for rule in book["Ratings"].data_validations.dataValidation:
        heading = book["Ratings"].cell(1, next(iter(rule.sqref)).min_col).value
        offered[heading] = [cell.value for (cell,) in book["Scales"][rule.formula1.split("!")[1].replace("$", "")]]
    assert offered["Severity"] == ["N", "L", "MO", "MD", "VE", "VS"]
    assert offered["Detection"] == ["C", "MO", "R", "VR", "U"]


def test_gaps_and_mistakes_are_listed_and_the_rest_is_taken(sheet, tmp_path):
    project = with_experts(sheet((), ()), ["Fitter"])
    (path,) = write_questionnaires(project, tmp_path, Progress())
    ratings = {"B2": 7, "C2": " 3 ", "D2": "#REF!", "B3": 12, "A4": "M9", "B4": 5, "C4": 5, "D4": 5}
    filled(path, Ratings=ratings, Comparisons={"B2": "1/3", "B3": datetime(2026, 1, 3)})
    back, result = take(project, [path])
    assert [(r["id"], r["severity"], r["occurrence"], r["detection"]) for r in back[RATINGS].rows()] == [
        ("M0", "7", "3", None)
    ]
    assert back[COMPARISONS]["judgement"] == ("1/3",)
    assert result.summary == {"answers": 3, "missing": 3, "unreadable": 6}
    assert "sheet Ratings, cell D2: “#REF!” is not a score" in result.warnings[0]
    assert "Occurrence of M1" in result.table("unanswered")["question"]
    assert take(back, [path])[0] == back


def test_influence_answers_and_a_new_name(tmp_path):
    project = load_example("generator")
    path = filled(write_questionnaires(project, tmp_path, Progress())[0], Start={"B2": "Planner"}, Influence={"B2": 4})
    back, result = take(project, [path])
    assert back[INFLUENCES].row(20) == {"source": "OP", "target": "IN", "expert": "Planner", "strength": 4}
    assert "Planner was not on the panel" in result.warnings[0]


def test_odd_names_stay_text_and_no_file_is_overwritten(sheet, tmp_path):
    project = set_cells(
        with_experts(sheet(()), ["A/B", "A:B", "=1+1"]), FMEA, {(0, "id"): "007", (0, "item"): "=B1\x07"}
    )
    paths = [*write_questionnaires(project, tmp_path, Progress()), *write_questionnaires(project, tmp_path, Progress())]
    assert len(set(paths)) == 6
    assert [read_questionnaire(path).expert for path in paths[:3]] == ["A/B", "A:B", "=1+1"]
    assert read_questionnaire(paths[0]).sheets["Ratings"][1][:2] == ["007", "=B1 "]


def test_other_files_are_refused(tmp_path):
    Workbook().save(tmp_path / "blank.xlsx")
    (tmp_path / "text.xlsx").write_text("a,b")
    for name, cause in (("blank", "not a questionnaire"), ("text", "not an xlsx"), ("absent", "does not exist")):
        with pytest.raises(InputError, match=cause):
            read_questionnaire(tmp_path / f"{name}.xlsx")


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_a_questionnaire_saved_by_libreoffice_is_read(tmp_path):
    path = write_questionnaires(load_example("demo"), tmp_path, Progress())[0]
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "back", path]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    project = load_example("demo")
    back, result = take(project, [tmp_path / "back" / path.name])
    assert (back, result.summary["answers"]) == (project, 123)


def test_from_the_command_line(sheet, tmp_path, capsys):
    path = tmp_path / "plant.xlsx"
    save_project(with_experts(sheet(()), ["Fitter"]), path)
    assert main(["questionnaires", str(path), "--out", str(tmp_path / "out")]) == 0
    answered = filled(tmp_path / "out" / "Questionnaire Fitter.xlsx", Ratings={"B2": 2, "C2": 3, "D2": 4})
    capsys.readouterr()
    assert main(["answers", str(answered), "--into", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["summary"] == {"answers": 3, "missing": 3, "unreadable": 0}
    assert ranked(open_project(path)).table["score"] == (24,)


def test_a_file_from_before_the_fmea_was_renumbered_is_pointed_out(tmp_path):
    project = load_example("dairy")
    path = write_questionnaires(project, tmp_path, Progress())[0]
    assert not take(project, [path])[1].warnings
    changed = set_cells(project, FMEA, {(0, "mode"): "Something else"})
    assert "describes MSCP1 differently" in take(changed, [path])[1].warnings[0]


def test_a_scale_without_wording_still_says_which_end_is_which(sheet, tmp_path):
    project = with_experts(sheet(()).with_setting(SCALE_TOP, 5), ["Fitter"])
    scales = list(load_workbook(write_questionnaires(project, tmp_path, Progress())[0])["Scales"].values)
    assert scales[-1] == ("Detection", "5", "The least likely to be caught in time")
