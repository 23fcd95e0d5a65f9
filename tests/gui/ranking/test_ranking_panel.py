import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from domain.core.edits import set_cells
from domain.core.project import Project
from domain.examples import load_example
from domain.fmea.worksheet import FMEA
from domain.ranking.methods import METHODS
from domain.ranking.ranked import METHOD
from domain.ranking.tables import FUZZY_RULES, RANKING, RATINGS
from gui.ranking.panel import RankingPanel


@pytest.fixture
def open_panel(session, show):
    def open_panel(name):
        session.load(load_example(name) if name else Project())
        return show(RankingPanel(session))

    return open_panel


@pytest.mark.parametrize(
    ("example", "key", "figures"),
    [
        ("dairy", "MSCP1", ["86.93", "(4, 5.333, 6.333)"]),
        ("generator", "OP", ["0.5351", "18.1 %", "21 %"]),
        ("pipeline", "Reston turbine", ["0.6926", "0.5325", "0.3431", "0.1243", "3.0124"]),
        ("plastics", "FM11", ["531.1", "OSD 842.5", "DSO 199", "7.658"]),
    ],
)
def test_why_this_rank_shows_the_papers_values(qtbot, open_panel, example, key, figures):
    panel = open_panel(example)
    index = panel.table.table_model.index(panel.table.table.find(key), 1)
    qtbot.mouseClick(panel.table.viewport(), Qt.MouseButton.LeftButton, pos=panel.table.visualRect(index).center())
    assert [figure for figure in figures if figure not in panel.why.toPlainText()] == []


def test_choosing_by_purpose_reranks_and_keeping_stores(qtbot, session, open_panel, settle):
    panel = open_panel("dairy")
    qtbot.keyClick(panel.purpose, Qt.Key.Key_Down)
    panel.tabs.setCurrentWidget(panel.options)
    qtbot.keyClick(panel.options.form.fields["orientation"], Qt.Key.Key_Down)
    settle()
    assert (session.project.setting(METHOD), panel.fits.text()) == ("topsis", METHODS["topsis"].fits)
    assert panel.table.table.row(0)["score"] == pytest.approx(0.8336, abs=1e-4)
    assert "mildest" in panel.summary.toPlainText()
    qtbot.mouseClick(panel.run_bar.run_button, Qt.MouseButton.LeftButton)
    settle()
    assert session.project[RANKING]["id"][0] == "MSCP5"


@pytest.mark.parametrize("title", ["Pareto", "Matrix", "Influence", "Methods"])
def test_clicking_a_mark_selects_its_row(qtbot, open_panel, settle, title):
    panel = open_panel("generator")
    panel.charts[title].come_forward()
    settle()
    view = panel.charts[title].view
    series = next(series for series in view.chart.series if "EL" in series.keys)
    at = list(series.keys).index("EL")
    point = view.point_of(series.x[at], series.y[at] * (0.5 if title == "Pareto" else 1))
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=point)
    settle()
    assert panel.table.table["id"][panel.table.current_row()] == "EL"
    assert panel.why.toPlainText().startswith("EL")


def test_an_edit_reranks_and_the_selection_follows_its_mode(qtbot, session, open_panel, settle):
    panel = open_panel("plastics")
    panel.select("FM13")
    changes = {(row, name): "10" for row in (4, 5) for name in ("severity", "occurrence", "detection")}
    session.edit("Rate", lambda p: set_cells(set_cells(p, RATINGS, changes), FMEA, {(2, "item"): "<i>Air</i>"}))
    settle()
    assert (panel.table.table["id"][0], panel.table.current_row()) == ("FM13", 0)
    assert "<i>Air</i>" in panel.why.toPlainText()
    with qtbot.waitSignal(session.reveal) as revealed:
        qtbot.mouseClick(panel.open_button, Qt.MouseButton.LeftButton)
    assert (revealed.args[0].table, revealed.args[0].row) == ("fmea", 2)


def test_the_consensus_shows_its_ranks_before_its_trials_have_run(qtbot, session, open_panel, settle):
    panel, shown = open_panel("plastics"), []
    panel.table.table_model.modelReset.connect(lambda: shown.append(panel.table.table))
    panel.purpose.pick("consensus")
    settle()
    first, last = shown[0], panel.table.table
    assert (first["id"], first["rank"]) == (last["id"], last["rank"])
    assert (set(first["top_ten"]), set(last["top_ten"])) == ({None}, {1})  # it has only nine modes
    assert "It pools" in panel.summary.toPlainText() and "Mean place" in panel.why.toPlainText()


def test_a_fault_names_its_cell_and_leaves_no_stale_ranks(session, open_panel, settle):
    panel = open_panel("dairy")
    session.edit("Rate", lambda project: set_cells(project, RATINGS, {(0, "severity"): "Huge"}))
    settle()
    assert (panel.notice.problem.place.table, len(panel.table.table), panel.why.toPlainText()) == ("ratings", 0, "")


def test_a_rule_is_changed_by_typing_over_it(qtbot, session, open_panel, settle):
    panel = open_panel("plastics")
    rules = panel.options.rules
    rules.come_forward()
    rules.view.select_cell(0, "then")
    rules.view.setFocus()
    qtbot.keyClicks(rules.view, "h")
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    assert session.project[FUZZY_RULES].row(0) == {"system": "severity", "when": "VL, VL, VL, VL", "then": "H"}


def test_every_tab_with_every_method_and_with_nothing(session, open_panel, settle):
    panel = open_panel("plastics")
    for number, name in enumerate(METHODS):
        panel.tabs.setCurrentIndex(number % panel.tabs.count())
        panel.purpose.pick(name)
        settle()
        assert len(panel.table.table) == 9
    session.load(Project())
    for tab in range(panel.tabs.count()):
        panel.tabs.setCurrentIndex(tab)
        settle()
    assert (len(panel.table.table), panel.charts["Pareto"].view.chart, session.messages) == (0, None, [])
