import json
from datetime import datetime, timedelta

import pytest
from pypdf import PdfReader

from domain.core.project import Project
from domain.fmea.revisions import REVISIONS, Revision, next_name
from domain.fmea.worksheet import FMEA, Cause
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.workbook.files import ProjectFile, save_project
from main import main

LEAK = Cause(asset="P1", item="Seal", mode="Leaks", effect="Spill", severity=9, occurrence=3, detection=2)


@pytest.fixture
def path(tmp_path):
    rows = [LEAK.but(id="FM1", cause="Wear", action="Flush it"), LEAK.but(id="FM2", cause="Grit", severity=4)]
    texts = ["bearing noisy"] * 8 + ["seal leaking"] * 3 + ["coupling broken", "no idea"]
    start = datetime(2023, 1, 1)
    events = [
        Event(asset="P1", start=start + timedelta(days=61 * n), kind="failure", text=t) for n, t in enumerate(texts)
    ]
    assets = ASSETS.holding(Asset(asset=name, asset_type="Pump") for name in ("P1", "P2"))
    save_project(Project().with_tables(FMEA.holding(rows), LOGBOOK.holding(events), assets), tmp_path / "plant.xlsx")
    return tmp_path / "plant.xlsx"


@pytest.fixture
def run(capsys, path):
    def run(verb, *more, status=0):
        assert main([*verb.split(), str(path), *map(str, more), "--json"]) == status
        out, err = capsys.readouterr()
        return err + out if status else json.loads(out)

    return run


def test_apply_issue_and_compare(run, path):
    assert run("fmea-issue", "--name", "A", "--team", "Fitters", "--date", "2025-03-01")["summary"]["revision"] == "A"
    assert run("fmea-apply", "--type", "Pump", "--from", "P1")["summary"] == {"added": 2, "rows": 4}
    file = ProjectFile.open(path)
    file.save(file.project.with_tables(file.project[FMEA].with_cells({(0, Cause.cause): "Age"}).without_rows([1])))
    assert run("fmea-issue")["summary"]["revision"] == "B"
    changes = run("fmea-compare", "--from", "A", "--to", "B")["tables"]["changes"]
    assert [(c["id"], c["change"]) for c in changes] == [
        ("FM1", "changed"),
        ("FM3", "added"),
        ("FM4", "added"),
        ("FM2", "deleted"),
    ]
    assert (changes[0]["column"], changes[0]["before"], changes[0]["after"]) == ("Cause", "Wear", "Age")
    assert run("fmea-compare")["summary"] == {"added": 0, "deleted": 0, "changed": 0}
    run("fmea-apply", "--type", "Pump", "--reset")
    assert run("fmea-compare")["tables"]["changes"][0]["after"] == "Wear"
    assert "is taken" in run("fmea-issue", "--name", "A", status=2)
    assert "Choose from: A, B and now" in run("fmea-compare", "--from", "Z", status=2)


@pytest.mark.parametrize(("last", "following"), [("A", "B"), ("9", "10"), ("Rev 2", "Rev 3"), ("Draft", "Draft 2")])
def test_the_next_revisions_name(last, following):
    assert next_name(Project().with_tables(REVISIONS.holding([Revision(name=last)]))) == following


def test_the_logbook_drafts_what_no_mode_covers_with_o_from_its_count(run, path):
    listed = run("fmea-draft", "--most", "0")["tables"]["uncovered"]
    assert [(gap["component"], gap["failures"]) for gap in listed] == [("Bearing", 8), ("Coupling", 1), (None, 1)]
    assert run("fmea-draft")["summary"] == {"modes": 1, "added": 2, "uncovered": 2}
    drafts = [cause for cause in ProjectFile.open(path).project[FMEA].records if cause.item == "Bearing"]
    assert [(cause.asset, cause.occurrence) for cause in drafts] == [("P1", 7), ("P2", 7)]  # 8 in two years: quarterly


def test_copies_are_made_once_and_actions_are_listed(run, path):
    assert run("fmea-copy", "--from", path, "--only", "P1", "--asset", "P9")["summary"]["added"] == 2
    assert run("fmea-copy", "--from", path, "--only", "P1", "--asset", "P9")["summary"]["added"] == 0
    assert run("fmea-copy", "--from", "centrifugal pump", "--asset", "P2")["summary"]["added"] > 3
    assert "neither a project" in run("fmea-copy", "--from", "teapot", status=2)
    assert run("fmea-actions")["summary"] == {"overdue": 0, "open": 2, "to_rescore": 0, "done": 0}


def test_print_takes_the_paper_the_columns_and_the_rows(run, tmp_path, qapp):
    out = tmp_path / "fmea.pdf"
    run("fmea-issue", "--team", "Night shift")
    run(
        "print fmea",
        "--out",
        out,
        "--set",
        "fmea_paper=A3",
        "--set",
        "fmea_columns=Id, cause, S",
        "--set",
        "fmea_rows=high",
    )
    (page,) = PdfReader(out).pages
    text = " ".join(page.extract_text().split())
    assert round(page.mediabox.width) == 1191
    assert "Wear" in text and "Night shift" in text and "Grit" not in text and "Spill" not in text
    assert "no column “hue”" in run("print fmea", "--out", out, "--set", "fmea_columns=hue", status=2)
    run("fmea-copy", "--from", "centrifugal pump", "--asset", "P2")
    run("print fmea-changes", "--out", out)
    assert "Impeller" in PdfReader(out).pages[0].extract_text()
