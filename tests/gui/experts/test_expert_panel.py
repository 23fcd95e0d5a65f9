import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QFileDialog

from domain.core.edits import delete_rows, set_cells
from domain.core.project import Project
from domain.core.table import Table
from domain.examples import EXAMPLES, load_example
from domain.fmea.worksheet import FMEA
from domain.ranking.panel.answers import with_experts
from domain.ranking.settings import WEIGHTS_FROM
from domain.ranking.tables import COMPARISONS, EXPERTS, INFLUENCES, LINKS, PRIORITIES, RATINGS, SCALES
from gui.experts.hierarchy_dialog import HierarchyDialog
from gui.experts.panel import ExpertPanel

SMALL = with_experts(
    Project().with_tables(Table(FMEA, {"id": ["A", "B"], "item": ["<b>Seal</b>", "Belt"]})), ["X", "Y"]
)


@pytest.fixture
def open_tab(session, show, settle):
    def open_tab(project, name):
        session.load(project)
        panel = show(ExpertPanel(session))
        getattr(panel, name).come_forward()
        settle()
        return panel, getattr(panel, name)

    return open_tab


@pytest.fixture
def enter(qtbot, settle):
    def enter(view, *texts, then=Qt.Key.Key_Return):
        view.setFocus()
        for text in texts:
            for character in text:
                qtbot.keyClicks(QApplication.focusWidget(), character)
            qtbot.keyClick(QApplication.focusWidget(), then)
            settle()

    return enter


def shown(view, name):
    model = view.table_model
    return [model.text(line, model.columns[model.position_of(name)]) for line in range(len(model.rows))]


def test_ratings_by_keyboard_mark_a_disagreement_and_undo(session, open_tab, enter, settle):
    _, tab = open_tab(SMALL, "ratings")
    enter(tab.view, "9", "4")
    tab.expert.pick("Y")
    tab.view.select_cell(0, "severity")
    enter(tab.view, "3", "5", then=Qt.Key.Key_Tab)
    assert [tuple(row.values())[:4] for row in session.project[RATINGS].rows()] == [
        ("A", "X", "9", None),
        ("B", "X", "4", None),
        ("A", "Y", "3", "5"),
    ]
    assert (shown(tab.view, "severity"), shown(tab.view, "disputed")) == (["≠ 3", ""], ["S", ""])
    session.undo()
    session.undo()
    settle()
    assert shown(tab.view, "severity") == ["", ""]


def test_tab_goes_from_answer_to_answer(session, open_tab, enter):
    _, tab = open_tab(SMALL, "ratings")
    enter(tab.view, *"123456", then=Qt.Key.Key_Tab)
    assert session.project[RATINGS]["detection"] == ("3", "6")


def test_terms_are_completed_and_unknown_ones_refused(session, open_tab, enter):
    _, tab = open_tab(load_example("pipeline"), "ratings")
    enter(tab.view, "too", "Huge")
    assert shown(tab.view, "severity")[:2] == ["Too high", "Highly high"]
    assert "Severity of Diesel generator: “Huge” is not a score" in session.messages[-1]
    assert "Absolutely high" in tab.guide.toPlainText()


def test_a_pasted_block_is_one_step_and_its_means_go_to_the_fmea(qtbot, session, open_tab, settle):
    _, tab = open_tab(SMALL, "ratings")
    tab.view.setFocus()
    QApplication.clipboard().setText("1\t2\t3\n4\t5\t6\n")
    qtbot.keyClick(tab.view, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    qtbot.mouseClick(tab.copy_button, Qt.MouseButton.LeftButton)
    assert session.project[FMEA]["rpn"] == (6, 120)
    session.undo()
    session.undo()
    assert session.project == SMALL


def test_the_matrix_fills_reciprocals_and_points_at_a_contradiction(qtbot, session, open_tab, enter):
    _, tab = open_tab(SMALL, "comparisons")
    editor = tab.editor
    assert editor.question.text() == "How much more important is “Occurrence” than “Severity”?"
    enter(editor.view, "2", then=Qt.Key.Key_Tab)
    assert shown(editor.view, "0") == ["1", "1/2", ""]
    assert "nothing links" in editor.notice.problem.message
    enter(editor.view, "4")
    editor.select((1, 2))
    enter(editor.view, "1/5")
    assert "Reconsider “Occurrence” against “Severity”" in editor.verdict.text()
    assert shown(editor.view, "1")[0] == "⚠ 2"
    qtbot.mouseClick(editor.suggest_button, Qt.MouseButton.LeftButton)
    assert shown(editor.view, "1")[0] == "9"
    assert "acceptable" in editor.verdict.text()


def test_hesitant_judgements_of_one_expert_can_steer_the_ranking(qtbot, session, open_tab, enter):
    _, tab = open_tab(load_example("dairy"), "comparisons")
    assert shown(tab.editor.view, "Weight") == ["0.5483", "0.3118", "0.1399"]
    tab.kind.pick("hesitant")
    tab.expert.pick("Expert 2")
    enter(tab.editor.view, "0.6 0.7", "0.5", then=Qt.Key.Key_Tab)
    assert shown(tab.editor.view, "0")[1] == "0.3 0.4"
    assert session.project[COMPARISONS].row(3)["expert"] == "Expert 2"
    qtbot.mouseClick(tab.use_button, Qt.MouseButton.LeftButton)
    assert session.project.setting(WEIGHTS_FROM) == "hesitant"


def test_influence_in_the_same_editor(session, open_tab, enter):
    _, tab = open_tab(SMALL, "comparisons")
    tab.subject.pick("influence")
    assert tab.editor.question.text() == "How strongly does A (<b>Seal</b>) bring on B (Belt)?"
    enter(tab.editor.view, "3")
    assert session.project[INFLUENCES].row(0) == {"source": "A", "target": "B", "expert": None, "strength": 3}
    assert shown(tab.editor.view, "Relation") == ["1", "-1"]


def test_twenty_criteria_from_the_dialog(qtbot, session, open_tab, enter):
    _, tab = open_tab(Project(), "comparisons")
    qtbot.mouseClick(tab.new_button, Qt.MouseButton.LeftButton)
    dialog = tab.findChild(HierarchyDialog)
    ok = dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok)
    qtbot.keyClicks(dialog.goal, "Pump")
    qtbot.mouseClick(ok, Qt.MouseButton.LeftButton)
    assert "at least two criteria" in dialog.notice.problem.message
    dialog.criteria.setPlainText("\n".join(f"K{n}" for n in range(20)))
    qtbot.mouseClick(ok, Qt.MouseButton.LeftButton)
    QApplication.clipboard().setText("\t".join(["1/2"] * 19))
    tab.editor.view.editing.paste()
    assert shown(tab.editor.view, "Weight") == ["0.02564", *["0.05128"] * 19]


def test_the_supermatrix_gives_the_papers_priorities_and_can_be_edited(qtbot, session, open_tab, enter, settle):
    _, tab = open_tab(load_example("generator"), "network")
    assert shown(tab.editor.view, "Priority")[7:] == ["0.4098", "0.5219", "0.0683"]
    assert shown(tab.editor.view, "0")[1:7] == ["0.246", "0.101", "0.309", "0.101", "0.156", "0.086"]
    qtbot.mouseClick(tab.run_bar.run_button, Qt.MouseButton.LeftButton)
    settle()
    assert len(session.project[PRIORITIES]) == 9
    tab.editor.select((2, 1))
    enter(tab.editor.view, "x")
    assert session.project[LINKS].row(42) == {"source": "C1", "target": "C2", "weight": None}
    tab.editor.select((2, 1))
    qtbot.keyClick(tab.editor.view, Qt.Key.Key_Delete)
    assert len(session.project[LINKS]) == 42


def test_a_ready_made_scale_is_plotted_and_follows_an_edit(session, open_tab):
    _, tab = open_tab(SMALL, "scales")
    tab.ready_made.menu().actions()[0].trigger()
    session.edit("Edit", lambda project: set_cells(project, SCALES, {(0, "score"): 2}))
    assert list(tab.chart.chart.series[0].y) == [2, 3, 5, 8, 10]


def test_questionnaires_go_out_and_come_back(qtbot, session, open_tab, settle, tmp_path, monkeypatch):
    _, tab = open_tab(SMALL, "experts")
    path = tmp_path / "Questionnaire Y.xlsx"
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path))
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(path)], ""))
    qtbot.mouseClick(tab.export_button, Qt.MouseButton.LeftButton)
    settle()
    book = load_workbook(path)
    book["Ratings"]["C2"] = 8
    book.save(path)
    qtbot.mouseClick(tab.import_button, Qt.MouseButton.LeftButton)
    settle()
    assert session.project[RATINGS]["severity"] == ("8",)
    assert (len(tab.gaps.table), session.document.undo_label) == (8, "Import answers")


def test_a_problem_leads_to_its_cell_or_else_to_its_sheet(session, open_tab, settle):
    project = set_cells(load_example("dairy"), RATINGS, {(4, "occurrence"): "Huge"})
    panel, _ = open_tab(project, "experts")
    place = project[RATINGS].place(4, "occurrence")
    assert panel.reveal(place)
    assert (panel.ratings.expert.value, panel.ratings.view.current_cell()) == ("Expert 2", (1, "occurrence"))
    assert shown(panel.ratings.view, "occurrence")[1] == "⚠ Huge"
    assert panel.reveal(project[COMPARISONS].place(2, "judgement"))
    assert panel.comparisons.editor.view.current_cell() == (1, "2")
    session.edit("Delete", lambda project: delete_rows(project, EXPERTS, [1]))
    assert panel.reveal(place)
    assert panel.grids[0].isVisible()


def test_every_tab_shows_every_example(session, open_tab, settle):
    panel, _ = open_tab(Project(), "experts")
    for tab in range(panel.tabs.count()):
        panel.tabs.setCurrentIndex(tab)
        for project in (*map(load_example, EXAMPLES), Project()):
            session.load(project)
            settle()
    assert session.messages == []
    assert panel.minimumSizeHint().width() < 1100


def test_a_comparison_is_answered_in_words_one_question_after_another(session, open_tab, qtbot, settle):
    _, tab = open_tab(SMALL, "comparisons")
    editor = tab.editor
    for answer in ("1/3", "3", "9"):  # O against S, O against D, S against D
        qtbot.mouseClick(editor.choices.buttons[answer], Qt.MouseButton.LeftButton)
        settle()
    assert editor.sheet.results["Weight"] == pytest.approx([3 / 13, 9 / 13, 1 / 13])
    editor.select((1, 0))
    assert [text for text, each in editor.choices.buttons.items() if each.isChecked()] == ["3"]
    qtbot.mouseClick(editor.choices.buttons["3"], Qt.MouseButton.LeftButton)
    assert len(session.project[COMPARISONS]) == 2


def test_each_experts_share_and_progress_are_shown(open_tab):
    _, tab = open_tab(load_example("dairy"), "experts")
    assert shown(tab.grid.view, "rated") == ["48 of 48", "5 of 48", "5 of 48"]
    assert shown(tab.grid.view, "share") == ["33.3 %"] * 3


def test_a_panel_that_stops_making_sense_is_named_under_the_ratings(qtbot, session, open_tab, enter, settle):
    _, tab = open_tab(SMALL, "ratings")
    enter(tab.view, "9")
    session.edit("Weigh", lambda project: set_cells(project, EXPERTS, {(0, "weight"): 0, (1, "weight"): 0}))
    settle()
    qtbot.keyClick(tab.view, Qt.Key.Key_Up)
    assert "every expert's weight is 0" in tab.footer.text() and "Ratings of" not in tab.guide.toPlainText()


def test_a_mode_without_an_id_cannot_be_rated(session, open_tab, enter):
    project = SMALL.with_tables(SMALL[FMEA].with_cells({(0, "id"): None}))
    _, tab = open_tab(project, "ratings")
    enter(tab.view, "9")
    assert session.project is project and "needs an id" in session.messages[-1]


def test_enter_after_a_row_of_ratings_goes_to_the_start_of_the_next(open_tab, enter):
    _, tab = open_tab(SMALL, "ratings")
    enter(tab.view, "5", "6", then=Qt.Key.Key_Tab)
    enter(tab.view, "7")
    assert tab.view.current_cell() == (1, "severity")
    enter(tab.view, "3")
    assert tab.view.current_cell()[1] == "severity"
