import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from domain.core.errors import Place
from domain.core.project import Project
from domain.core.table import Table
from domain.examples import EXAMPLES, load_example
from domain.policy.control_chart.measurements import MEASUREMENTS
from domain.policy.intervals.analysis import FRONT, ITERATIONS, TRADE_OFF, Point
from domain.policy.intervals.points import CHOSEN_POINT, point_intervals
from domain.policy.modes.analysis import POLICIES
from domain.policy.proposals import policy_proposals
from domain.policy.resilience.survey import ENTERED, QUESTIONS
from domain.programme.answers import ANSWERS
from gui.policies.panel import PoliciesPanel
from gui.window import panels

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def open_tab(session, show, settle):
    def open_tab(project, name):
        session.load(load_example(project) if isinstance(project, str) else project)
        panel = PoliciesPanel(session)
        session.reveal.connect(panel.reveal)
        panel.tabs.setCurrentWidget(getattr(panel, name))
        open_tab.panel = show(panel)
        return getattr(panel, name)

    return open_tab


@pytest.fixture
def click(qtbot, settle):
    def click(widget, modifier=Qt.KeyboardModifier.NoModifier, **where):
        qtbot.mouseClick(widget, LEFT, modifier, **where)
        settle()

    return click


@pytest.fixture
def enter(qtbot, settle):
    def enter(field, text):
        field.setFocus()
        field.selectAll()
        qtbot.keyClicks(field, text)
        qtbot.keyClick(field, Qt.Key.Key_Return)
        settle()

    return enter


@pytest.fixture
def pick(click):
    def pick(view, *ids):
        for position, mode_id in enumerate(ids):
            index = view.table_model.index(view.table_model.rows.index(view.table.find(mode_id)), 0)
            view.scrollTo(index)
            modifier = Qt.KeyboardModifier.ControlModifier if position else Qt.KeyboardModifier.NoModifier
            click(view.viewport(), modifier, pos=view.visualRect(index).center())

    return pick


def shown(tab, mode_id, name):
    return tab.modes.table[name][tab.modes.table.find(mode_id)]


def test_every_tab_shows_an_empty_project_and_every_example(session, open_tab, settle):
    open_tab(Project(), "decisions")
    panel = open_tab.panel
    for project in (*map(load_example, EXAMPLES), Project()):
        session.load(project)
        for index in range(panel.tabs.count()):
            panel.tabs.setCurrentIndex(index)
            settle()
        assert len(panel.decisions.modes.table) == len(project.tables.get("fmea", ()))
        assert session.project is project and not session.messages


def test_answer_many_modes_at_once_and_accept(session, open_tab, click, enter, pick):
    tab = open_tab(load_example("generator").with_tables(Table(ANSWERS)), "decisions")
    pick(tab.modes, "OT4", "OP")
    assert tab.form.states["safety"].text() == "⚠ Open" and shown(tab, "OT4", "state") == "⚠ Open"
    for name, answer in (("hidden", False), ("safety", True), ("wears_out", False)):
        click(tab.form.fields[name].buttons[answer])
    assert tab.modes.chosen == ["OT4", "OP"] and shown(tab, "OP", "strategy") == "redesign"
    enter(tab.form.fields["pf_interval_h"], "2190")
    assert session.project[ANSWERS]["id"] == ("OT4", "OP") and shown(tab, "OT4", "interval") == "1 month"
    assert {each.task.mode_id for each in policy_proposals(session.project)} == {"OT4", "OP"}
    pick(tab.modes, "OT4")
    assert "It could hurt someone" in tab.path.toPlainText() and shown(tab, "OT4", "state") == "Proposed"
    revealed = []
    session.reveal.connect(revealed.append)
    click(tab.review_button)
    assert [place.table for place in revealed] == ["programme"]


def test_the_buttons_stay_where_they_are_as_further_questions_appear(open_tab, click, enter, pick):
    tab = open_tab(load_example("generator").with_tables(Table(ANSWERS)), "decisions")
    pick(tab.modes, "OT4")
    yes = tab.form.fields["safety"].buttons[True]
    before = yes.mapTo(tab, yes.rect().center())
    for name in ("hidden", "safety", "wears_out"):
        click(tab.form.fields[name].buttons[True])
    enter(tab.form.fields["pf_interval_h"], "2190")
    assert tab.form.fields["demand_h"].isVisible() and yes.mapTo(tab, yes.rect().center()) == before


def test_a_bad_value_is_named_and_changes_nothing(session, open_tab, enter):
    tab = open_tab("generator", "decisions")
    before, text = session.project, tab.form.fields["pf_interval_h"].text()
    enter(tab.form.fields["pf_interval_h"], "-4")
    assert session.project is before and "-4 is not above 0" in session.messages[0]
    assert tab.form.fields["pf_interval_h"].text() == text


def test_overruling_keeps_its_reason_and_cannot_leave_harm_unmanaged(session, open_tab, click, enter, pick):
    tab = open_tab("generator", "decisions")
    for mode_id in ("OT4", "IN3"):
        pick(tab.modes, mode_id)
        tab.overrule_choice.setCurrentText("Run to failure")
        enter(tab.reason, "A spare <b>is</b> fitted")
    assert len(session.messages) == 1 and "never left to run to failure" in session.messages[0]
    assert (shown(tab, "OT4", "strategy"), shown(tab, "IN3", "strategy")) == ("CBM", "CM")
    assert "A spare <b>is</b> fitted" in tab.path.toPlainText() and tab.curve.chart
    click(tab.run_bar.run_button)
    stored = session.project[POLICIES]
    assert stored["reason"][stored.find("IN3")] == "A spare <b>is</b> fitted"


def test_the_choice_outlasts_a_sort(open_tab, pick):
    tab = open_tab("generator", "decisions")
    pick(tab.modes, "OT4", "OP")
    tab.modes.browsing.sort("id", descending=False)
    assert sorted(tab.modes.chosen) == ["OP", "OT4"]


def test_a_missing_answer_leads_to_its_question(open_tab, click):
    tab = open_tab("demo", "decisions")
    tab.details.setCurrentWidget(tab.missing)
    click(tab.missing.viewport(), pos=tab.missing.visualItemRect(tab.missing.item(0)).center())
    assert tab.modes.chosen == ["FM38"] and tab.form.fields["hidden"].buttons[True].hasFocus()


def test_a_mode_asked_for_before_the_list_is_ready_is_scrolled_to(session, qtbot, settle):
    session.load(load_example("generator"))
    qtbot.addWidget(panel := PoliciesPanel(session))
    panel.show()
    panel.reveal(Place("", "policy", session.project.tables["fmea"].find("IN4"), "safety"))
    settle()
    modes = panel.decisions.modes
    assert modes.chosen == ["IN4"] and modes.viewport().rect().intersects(modes.visualRect(modes.currentIndex()))


def test_places_reach_their_tabs(open_tab):
    open_tab("demo", "decisions")
    panel = open_tab.panel
    for table, column, page in (
        ("settings", "intervals.budget", panel.intervals),
        ("chart-design", None, panel.control_chart),
        (ENTERED.name, "learn", panel.resilience),
        (ANSWERS.name, "reason", panel.decisions),
        ("intervals", None, panel.intervals),
        ("policy", None, panel.decisions),
    ):
        assert panel.reveal(Place("", table, column and 0, column)) and panel.tabs.currentWidget() is page


def test_plastics_strategies_map_and_radar(session, open_tab, click):
    tab = open_tab("plastics", "resilience")
    click(tab.map.viewport(), pos=tab.map.point_of(shown(tab, "FM33", "rpn"), shown(tab, "FM33", "index")))
    assert tab.modes.chosen == ["FM33"] and "ability to anticipate" in tab.advice.toPlainText()
    assert "FM33" in tab.radar.chart.title and tab.map.chart.series[-1].keys == ["FM33"]
    click(tab.use_button)
    assert session.project[POLICIES]["strategy"][:3] == ("resilient preventive", "resilient preventive", "corrective")


def test_the_survey_gives_an_index_and_can_be_edited(session, open_tab, click, pick, settle):
    tab = open_tab(load_example("plastics").with_tables(Table(ENTERED)), "resilience")
    assert not tab.use_button.isEnabled()
    pick(tab.modes, "FM11", "FM13")
    for question in ("Q1", "Q8", "Q12", "Q18"):
        click(tab.survey.answers[question].buttons["H"])
    assert shown(tab, "FM13", "index") == pytest.approx(0.7) and shown(tab, "FM12", "strategy") == "open"
    tab.copy_questions.trigger()
    assert len(session.project[QUESTIONS]) == 20


def test_the_front_is_drawn_while_it_runs_and_cancel_keeps_it(qtbot, session, open_tab, click):
    tab = open_tab(load_example("generator").with_setting(ITERATIONS, 100_000), "intervals")
    qtbot.mouseClick(tab.run_bar.run_button, LEFT)
    qtbot.waitUntil(lambda: tab.charts[Point.reliability].chart is not None, timeout=30_000)
    assert session.runs.is_running(TRADE_OFF)
    click(tab.run_bar.cancel_button)
    assert len(session.project[FRONT]) and "Stopped early" in tab.summary.toPlainText()


def test_click_a_point_and_propose_it(session, open_tab, click, enter):
    tab = open_tab(load_example("generator").with_setting(ITERATIONS, 15), "intervals")
    click(tab.run_bar.run_button)
    assert tab.point.value() == session.runs.result(TRADE_OFF).summary["suggested"]
    last, view = session.project[FRONT].row(-1), tab.charts[Point.reliability]
    click(view.viewport(), pos=view.point_of(last["yearly_cost"], last["reliability"]))
    assert tab.point.value() > 190 and not any(tab.table.table["today_h"])
    click(tab.propose_button)
    proposed = {
        each.task.asset: each.task.interval_h
        for each in policy_proposals(session.project)
        if each.proposer == "intervals"
    }
    assert proposed and proposed.items() <= {
        (asset, round(hours))
        for asset, hours in point_intervals(session.runs.result(TRADE_OFF), tab.point.value()).items()
    }
    enter(tab.settings.fields["yearly_budget"], "1000")
    before = session.project
    click(tab.propose_button)
    click(tab.run_bar.run_button)
    assert "out of date" in session.messages[-1] and "below the cheapest" in str(tab.run_bar.notice.problem)
    assert session.project is before


def test_pipeline_design_and_pasted_samples(session, open_tab, click, settle):
    tab = open_tab(load_example("pipeline").with_tables(Table(MEASUREMENTS)), "control_chart")
    click(tab.run_bar.run_button)
    assert all(figure in tab.summary.toPlainText() for figure in ("533.18", "111.36", "430.92"))
    assert len(tab.sensitivity.table) == 20 and all(view.chart for view in tab.curves) and tab.xbar.chart is None
    QApplication.clipboard().setText("61.9\t62.1\t62\n62.2\t61.8\t62\n65\t65.2\t65.1\n")
    tab.paste_action.trigger()
    settle()
    assert [list(series.x) for series in tab.xbar.chart.series if series.name == "Signal"] == [[3]]


def test_a_missing_chart_input_leads_to_its_field(open_tab, click):
    tab = open_tab(Project(), "control_chart")
    assert tab.results.currentWidget() is tab.missing
    click(tab.missing.viewport(), pos=tab.missing.visualItemRect(tab.missing.item(7)).center())
    assert tab.fields["reject_cost"].hasFocus()


def test_the_form_grows_with_the_answers_and_totals_follow_them(session, open_tab, click, enter, pick, settle):
    tab = open_tab(load_example("dairy"), "decisions")
    pick(tab.modes, "MSCP1")
    assert "Effect: Milk is lost" in tab.form.context.text() and not tab.form.fields["trade"].isVisible()
    enter(tab.form.fields["pf_interval_h"], "3 weeks")
    assert tab.form.fields["trade"].isVisible() and tab.form.fields["interval_h"].placeholderText() == "1 week"
    tab.details.setCurrentWidget(tab.totals)
    settle()
    assert "monitor condition (1)" in tab.totals.view.toPlainText()


def test_weighing_the_criteria_leads_to_their_comparison(session, window, click, settle):
    session.load(load_example("dairy"))
    tab = window.show_panel(panels.POLICIES).decisions
    tab.details.setCurrentIndex(1)
    settle()
    click(tab.criteria_button)
    editor = window.workspace.panel(panels.EXPERTS).comparisons.editor
    assert editor.isVisible() and "“Maintenance cost” than “Production loss”" in editor.question.text()


def test_proposing_takes_in_a_half_typed_budget_first(qtbot, session, open_tab, click):
    tab = open_tab(load_example("generator").with_setting(ITERATIONS, 15), "intervals")
    click(tab.run_bar.run_button)
    tab.settings.fields["yearly_budget"].setFocus()
    qtbot.keyClicks(tab.settings.fields["yearly_budget"], "1000")
    click(tab.propose_button)
    assert "out of date" in session.messages[-1] and not session.project.is_set(CHOSEN_POINT)
