"""From a mining truck's FMEA, by way of three experts' questionnaires, to printed policies."""

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog

from domain.fmea.worksheet import FMEA, SCORES
from domain.policy.modes.decisions import decisions
from domain.programme.tasks import TASKS
from domain.ranking.tables import EXPERTS, RANKING, RATINGS
from gui.importing.dialog import ImportDialog
from gui.programme.changes import ChangesTab

CONTROL = Qt.KeyboardModifier.ControlModifier
NAMES = ("Fitter", "Operator", "Planner")


def import_the_sheet(user, path):
    user.will_choose(path)
    user.press("Choose a file…")
    user.press("Import", user.find(ImportDialog))
    user.come_back()
    assert (len(user.window.session.project[FMEA]), sum(user.window.session.project[FMEA]["rpn"])) == (330, 4897)


def edit_and_paste(user):
    view, session = user.go_to("FMEA").worksheet.grid.view, user.window.session
    user.click_cell(view, 0, "severity")
    user.write("5\t\t5\t\t5\n")
    assert session.project[FMEA]["rpn"][0] == 125
    user.click_cell(view, 1, "cause")
    user.write("Rock strike\nTyped by mistake\n")
    user.keys("z", CONTROL)
    assert session.project[FMEA]["cause"][1:3] == ("Rock strike", "Damaged fan parts, blocked fins")
    QApplication.clipboard().setText("3\tDirt\t2\tNone\t1\r\n4\tAge\t2\tNone\t2\r\n")
    user.click_cell(view, 3, "severity")
    user.keys("v", CONTROL)
    assert session.project[FMEA]["rpn"][3:5] == (6, 16)


def answer(path, fmea, second_occurrence):
    """As the worksheet has it, but for the expert's own view of FM2, and with the last row left out."""
    book = load_workbook(path)
    headings = [cell.value for cell in book["Ratings"][1]]
    for row, cells in enumerate(book["Ratings"].iter_rows(min_row=2, max_row=len(fmea))):
        for name in SCORES:
            cells[headings.index(name.capitalize())].value = fmea[name][row]
    book["Ratings"].cell(3, 1 + headings.index("Occurrence"), second_occurrence)
    # Severity counts twice as much as occurrence, and four times as much as detection.
    for row, judgement in enumerate(("1/2", 2, 4), 2):
        book["Comparisons"].cell(row, 2, judgement)
    book.save(path)


def ask_the_experts(user, folder, monkeypatch):
    panel, session = user.go_to("Risks and policies", "Expert panel"), user.window.session
    user.click_cell(panel.experts.grid.view, 0, "expert")
    user.write("".join(f"{name}\n" for name in NAMES))
    assert session.project[EXPERTS]["expert"] == NAMES
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(folder))
    user.press("Export questionnaires…")
    paths = sorted(folder.glob("*.xlsx"))
    for path, occurrence in zip(paths, (1, 1, 4), strict=True):
        answer(path, session.project[FMEA], occurrence)
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (list(map(str, paths)), ""))
    user.press("Import answers…")
    assert len(session.project[RATINGS]) == 3 * 329
    assert [question[-5:] for question in panel.experts.gaps.table["question"]] == ["FM330"] * 9
    user.go_to("Risks and policies", "Ratings")
    assert list(panel.ratings.view.sheet.marks) == [(1, "occurrence")]
    user.go_to("Risks and policies", "Comparisons")
    assert panel.comparisons.editor.sheet.results["Weight"] == pytest.approx([2 / 7, 4 / 7, 1 / 7])


def rank(user):
    panel = user.go_to("Risks and policies", "Ranking")
    panel.purpose.setFocus()
    user.write("Weigh")
    user.press("Keep this ranking")
    ranking = user.window.session.project[RANKING]
    assert (panel.purpose.value, len(ranking), ranking["id"][0], ranking["score"][0]) == ("copras", 330, "FM1", 100)
    assert "Rank 1 of 330" in panel.why.toPlainText() and "Planner" in panel.why.toPlainText()
    user.go_to("Risks and policies", "Charts", "Matrix")


def choose_policies(user):
    tab, session = user.go_to("Risks and policies", "Policies").decisions, user.window.session
    fields = tab.form.fields
    assert {decision.status for decision in decisions(session.project).values()} == {"open"}
    user.click_cell(tab.modes, 0, "id")
    user.keys("a", CONTROL)
    for question in ("hidden", "safety", "environment"):
        user.click(fields[question].buttons[False])
    user.fill(tab.modes.browsing.filter_field, "fire")
    user.qtbot.waitUntil(lambda: len(tab.modes.table_model.rows) < 330)
    user.click_cell(tab.modes, 0, "id")
    user.keys("a", CONTROL)
    fires = list(tab.modes.chosen)
    user.click(fields["safety"].buttons[True])
    assert "FM1" in fires and {decisions(session.project)[key].strategy for key in fires} == {"redesign"}
    for name, text in (("pf_interval_h", "3 weeks"), ("check_h", "0.25"), ("trade", "Fitter")):
        user.fill(fields[name], f"{text}\n")
    user.press("Review in Programme")
    changes = user.window.findChild(ChangesTab)
    user.qtbot.waitUntil(lambda: bool(changes.lines) and session.jobs.idle, timeout=30_000)
    changes.extent.setCurrentIndex(1)
    changes.list.selectAll()
    user.click(changes.accept_button)
    tasks = session.project[TASKS]
    assert sorted(tasks["mode_id"]) == sorted(fires)
    assert set(zip(tasks["interval_h"], tasks["duration_h"], tasks["trade"], strict=True)) == {(168, 0.25, "Fitter")}


def test_from_an_imported_fmea_to_printed_policies(user, shared, tmp_path, monkeypatch):
    import_the_sheet(user, shared / "inputs" / "fmea" / "en_mobile_plant_filldown.csv")
    edit_and_paste(user)
    ask_the_experts(user, tmp_path / "questionnaires", monkeypatch)
    rank(user)
    worksheet = " ".join(user.print_to(tmp_path / "fmea.pdf"))
    assert all(text in worksheet for text in ("Rock strike", "FM330", "COPRAS on the ratings of 3 experts"))
    user.come_back()
    choose_policies(user)
    audit = " ".join(user.print_to(tmp_path / "audit.pdf"))
    assert "Already decided" in audit and "Fuel Filter for early signs of: Leaking" in audit
