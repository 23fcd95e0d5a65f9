from datetime import date

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QFileDialog

from algorithms.schedule.problem import INSPECT, REPAIR, REPLACE
from domain.core.errors import Place
from domain.examples import load_example
from domain.plant.assets import ASSETS
from domain.plant.calendar import SHUTDOWNS
from domain.plant.logbook import LOGBOOK
from domain.schedule.analysis import SCHEDULE
from domain.schedule.opportunity import HOURS
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.tables import LIMIT_COSTS, PINS, PLAN
from gui.schedule.arranging import Pages
from gui.schedule.dialogs.form import FormDialog
from gui.schedule.dialogs.opportunity import OpportunityDialog
from gui.schedule.panel import SchedulePanel
from tests.domain.schedule.plants import (
    large_plant,
    optimised,
    plant,
    three_pumps,
    wearing_logbook,
    with_rows,
    with_settings,
    workshop,
)

LEFT, KEY = Qt.MouseButton.LeftButton, Qt.Key


@pytest.fixture
def click(qtbot, settle):
    def click(widget, point=None):
        qtbot.mouseClick(widget, LEFT, pos=point or widget.rect().center())
        settle()

    return click


@pytest.fixture
def open_panel(session, show, click, go):
    def open_panel(project, optimise=True):
        session.load(project)
        panel = show(SchedulePanel(session))
        if optimise:
            click(panel.run_bar.run_button)
        go(panel, panel.gantt)
        return panel

    return open_panel


@pytest.fixture
def go(click):
    def go(panel, tab):
        bar, holder = (
            panel.tabs.tabBar(),
            next((each for each in panel.findChildren(Pages) if tab in each.buttons), tab),
        )
        click(bar, bar.tabRect(panel.tabs.indexOf(holder)).center())
        if holder is not tab:
            click(holder.buttons[tab])
        return tab

    return go


@pytest.fixture
def answer(qtbot, settle):
    def answer(panel, **texts):
        dialog = next(each for each in panel.findChildren(FormDialog) if each.isVisible())
        for name, text in texts.items():
            dialog.fields[name].selectAll()
            qtbot.keyClicks(dialog.fields[name], text)
        qtbot.keyClick(dialog, KEY.Key_Return)
        still_open = dialog.isVisible()
        settle()
        return dialog if still_open else None

    return answer


def plan_of(session):
    return stored_schedule(session.project).plan


def first_job(session):
    plan = plan_of(session)
    return np.argwhere((plan[:, :-1] != INSPECT) & (plan[:, 1:] == INSPECT))[0].tolist()


def click_row(click, view, line):
    click(view.viewport(), view.visualRect(view.model().index(line, 0)).center())


def test_every_tab_works_on_an_empty_project(open_panel, go, session):
    panel = open_panel(session.project)
    assert "Import a logbook" in str(panel.run_bar.notice.problem)
    assert panel.tabs.count() == 5
    pages = [page for holder in panel.findChildren(Pages) for page in holder.buttons]
    for tab in (panel.summary, panel.gantt, panel.work, *pages):
        assert not go(panel, tab).grab().isNull()
    assert not panel.work.export_button.isEnabled() and not panel.gantt.pin_action.isEnabled()


def test_drag_then_optimise_the_rest_then_undo(open_panel, qtbot, session, settle, click):
    panel = open_panel(three_pumps(max_repairs=1))
    view, before, (line, period) = panel.gantt.view, plan_of(session), first_job(session)
    assert "proven optimal" in panel.gantt.figures.text()
    qtbot.mousePress(view.viewport(), LEFT, pos=view.centre_of(line, period))
    qtbot.mouseMove(view.viewport(), view.centre_of(line, period + 1))
    while_dragging = panel.gantt.figures.text()
    assert "this move costs" in while_dragging and not len(session.project[PINS])
    qtbot.mouseRelease(view.viewport(), LEFT, pos=view.centre_of(line, period + 1))
    settle()
    assert panel.gantt.figures.text().split("·")[0] == while_dragging.split("·")[0]
    assert panel.run_bar.run_button.text() == "Optimise the rest"
    click(panel.run_bar.run_button)
    assert plan_of(session)[line, period + 1] == before[line, period] and "All limits" in panel.gantt.limits.text()
    session.undo()
    session.undo()
    settle()
    assert np.array_equal(view.gantt.schedule.plan, before) and "proven optimal" in panel.gantt.figures.text()


def test_escape_and_a_refused_drop_put_the_job_back(open_panel, qtbot, session, settle):
    panel = open_panel(plant({}))
    view, text, project = panel.gantt.view, panel.gantt.figures.text(), session.project
    first, second = np.flatnonzero(plan_of(session)[0] != INSPECT)[:2].tolist()
    for escape in (True, False):
        qtbot.mousePress(view.viewport(), LEFT, pos=view.centre_of(0, first))
        qtbot.mouseMove(view.viewport(), view.centre_of(0, second))
        if escape:
            qtbot.keyClick(view, KEY.Key_Escape)
        qtbot.mouseRelease(view.viewport(), LEFT, pos=view.centre_of(0, second))
        settle()
        assert (panel.gantt.figures.text(), view.period) == (text, first) and session.project is project
    assert len(session.messages) == 1 and "already has a job" in session.messages[0]


def test_editing_by_keyboard_shows_the_broken_limit(open_panel, qtbot, session, settle):
    panel = open_panel(three_pumps(max_replacements=1))
    view = panel.gantt.view
    view.setFocus()
    for key in (KEY.Key_End, KEY.Key_N, KEY.Key_Down, KEY.Key_N):
        qtbot.keyClick(view, key)
    settle()
    assert "“Most replacements” is broken in Dec 2025: 2 against the limit of 1" in panel.gantt.limits.text()
    qtbot.keyClick(view, KEY.Key_R)
    settle()
    qtbot.keyClick(view, KEY.Key_P)
    settle()
    assert plan_of(session)[:2, 11].tolist() == [REPLACE, REPAIR] and session.project[PINS]["asset"] == ("P1",)


def test_tooltip_filter_group_and_zoom(open_panel, qtbot, settle):
    panel = open_panel(three_pumps())
    tab, view = panel.gantt, panel.gantt.view
    words = view.tip_at(view.centre_of(0, 0))
    assert "P1, Jan 2025" in words and "Age by the end: 16 weeks" in words
    qtbot.keyClick(tab.group_box, KEY.Key_Down)
    tab.show_box.setCurrentText("Type: Pump")
    settle()
    assert [row.label for row in view.gantt.rows] == ["North", "P1", "South", "P2"]
    qtbot.keyClicks(tab.filter_field, "zzz")
    settle()
    assert not view.gantt.rows and not view.grab().isNull()
    point = QPointF(view.centre_of(0, 6))
    keys, turn = Qt.KeyboardModifier.ControlModifier, QPoint(0, 360)
    wheel = QWheelEvent(
        point, point, QPoint(), turn, Qt.MouseButton.NoButton, keys, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(view.viewport(), wheel)
    assert view.horizontalScrollBar().maximum() > 0 and abs(view.centre_of(0, 6).x() - point.x()) <= 2


def test_from_a_task_back_to_its_fmea_row(open_panel, qtbot, session, settle, click):
    panel = open_panel(with_settings(load_example("demo"), confirm_limits=False, simulations=0, periods=3))
    view, chain, places = panel.gantt.view, panel.gantt.why.chain, []
    session.reveal.connect(places.append)
    line = next(line for line, row in enumerate(view.gantt.rows) if row.task and row.task.mode_id)
    qtbot.mouseDClick(view.viewport(), LEFT, pos=view.centre_of(line, 0))
    click(view.viewport(), view.centre_of(line, 0))
    item = next(chain.item(row) for row in range(chain.count()) if chain.item(row).text().startswith("FMEA"))
    chain.scrollToItem(item)
    click(chain.viewport(), chain.visualItemRect(item).center())
    assert places[0].table == "fmea" and view.current_row.task.mode_id in item.text()


def test_from_the_next_input_to_prices_to_a_plan_with_work(open_panel, go, click, answer, session):
    panel, places = open_panel(wearing_logbook()), []
    session.reveal.connect(places.append)
    click(go(panel, panel.summary).more_button)
    click(panel.summary.go_button)
    assert (places[0].table, places[0].column) == ("assets", "repair_cost")
    click(go(panel, panel.outlook).prices_button)
    assert "Repair price: -5 is negative" in str(answer(panel, repair_cost="-5").notice.problem)
    assert answer(panel, repair_cost="3,000") is None and session.project[ASSETS]["repair_cost"] == (3000,)
    click(panel.run_bar.run_button)
    assert REPAIR in plan_of(session)


def test_mark_done_export_and_plan_again(open_panel, go, click, settle, answer, session, tmp_path, monkeypatch):
    panel = open_panel(three_pumps())
    work = go(panel, panel.work)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "work.ics"), ""))
    work.export_button.menu().actions()[1].trigger()
    settle()
    assert (tmp_path / "work.ics").read_text().startswith("BEGIN:VCALENDAR")
    row = work.table.table["job"].index("Replace")
    click_row(click, work.table, row)
    asset = work.table.table["asset"][row]
    click(work.done_button)
    answer(panel, day="2025-01-31", cost="1234")
    assert session.project[LOGBOOK]["cost"] == (1234,) and work.table.table["status"].count("done") == 1
    click(work.restart_button)
    answer(panel, day="2025-02-01")
    schedule = stored_schedule(session.project)
    assert session.project[PLAN]["due"][0] == date(2025, 2, 28)
    assert schedule.figures.age_h[schedule.planning.position[asset], 0] == 24


def test_named_plans(open_panel, go, click, answer, session, qtbot):
    panel = open_panel(three_pumps(simulations=200))
    best, compare = plan_of(session), go(panel, panel.compare)
    click(compare.keep_button)
    answer(panel, name="<b>Free</b>")
    qtbot.keyClicks(go(panel, panel.limits).limits.fields["max_replacements"], "0\r")
    click(panel.run_bar.run_button)
    go(panel, compare)
    assert compare.plans.table.row(1)["broken"] == "Most replacements" and "8 of 10" in compare.words.text()
    click_row(click, compare.plans, 1)
    click(compare.load_button)
    assert np.array_equal(plan_of(session), best)


def test_limits_that_cost_money_are_confirmed_and_impossible_ones_named(open_panel, go, click, session, qtbot):
    panel = open_panel(three_pumps(max_repairs=1, max_replacements=0))
    limits = go(panel, panel.limits)
    assert set(session.project[LIMIT_COSTS]["confirmed_saving"]) == {None}
    click(limits.confirm_button)
    assert limits.costs.table["confirmed_saving"][0] > 0
    kept = session.project[PLAN]
    qtbot.keyClicks(limits.limits.fields["min_reliability"], "99\r")
    click(panel.run_bar.run_button)
    assert "nearest value" in str(panel.run_bar.notice.problem) and session.project[PLAN] is kept


@pytest.mark.parametrize("solver", [0, 1])
def test_a_click_on_the_front_loads_that_plan(open_panel, go, click, session, solver):
    panel = open_panel(plant({"age_h": 0}, {"age_h": 500}, periods=6, generations=30))
    tab = go(panel, panel.front)
    tab.solver_box.setCurrentIndex(solver)
    click(tab.trace_button)
    points = tab.front.chart.series[0]
    click(tab.front.viewport(), tab.front.point_of(points.x[-1], points.y[-1]))
    assert stored_schedule(session.project).figures.cost == pytest.approx(points.y[-1]) and points.y[-1] > points.y[0]
    assert tab.front.chart is not None and tab.convergence.chart is not None
    tab.objective_box.setCurrentText("Risk")
    assert (tab.front.chart is not None) == bool(solver)  # only NSGA-II traces all objectives at once


def test_cancel_keeps_the_best_plan_so_far(open_panel, qtbot, click, session):
    panel = open_panel(with_settings(large_plant(24, 12), solver="ga", generations=1_000_000), optimise=False)
    found = []
    panel.run_bar.progressed.connect(lambda update: found.append(update.partial and update.partial.cost))
    qtbot.mouseClick(panel.run_bar.run_button, LEFT)
    qtbot.waitUntil(lambda: any(found), timeout=60_000)
    click(panel.run_bar.cancel_button)
    assert "cancelled" in session.runs.result(SCHEDULE).warnings[0]
    assert not stored_schedule(session.project).figures.breaches


def test_a_place_in_the_plan_is_revealed(open_panel, go, settle):
    panel = open_panel(optimised(three_pumps()), optimise=False)
    go(panel, panel.options)
    assert panel.reveal(Place("", "plan", 2 * 12 + 7))
    settle()
    assert panel.gantt.isVisible() and panel.gantt.view.current_cell == (2, 7)


def test_a_search_made_before_the_panel_was_opened_shows_its_front(session, settle, show, go):
    session.load(plant({"age_h": 0}, {"age_h": 500}, periods=6, trade_off="reliability"))
    session.runs.start(SCHEDULE)
    settle()
    panel = show(SchedulePanel(session))
    tab = go(panel, panel.front)
    assert tab.front.chart is not None and tab.convergence.chart is not None


def test_dragging_a_tasks_job_shows_its_window_and_cost_and_pins_it(open_panel, qtbot, session, settle):
    panel = open_panel(workshop({"interval_h": 20 * 168, "since_h": 10 * 168, "kind": "renew"}, hours=8, periods=26))
    view = panel.gantt.view
    assert view.gantt.strips[0].label == "Mechanical (h)"
    qtbot.mousePress(view.viewport(), LEFT, pos=view.centre_of(1, 9))
    qtbot.mouseMove(view.viewport(), view.centre_of(1, 7))
    assert view.drag_window == range(7, 12) and "this move costs" in panel.gantt.figures.text()
    assert not view.grab().isNull()
    qtbot.mouseRelease(view.viewport(), LEFT, pos=view.centre_of(1, 7))
    settle()
    assert [(job.number, job.period, job.pinned) for job in planned_jobs(session.project)] == [(1, 7, True)]
    qtbot.keyClick(view, KEY.Key_W)
    settle()
    assert max(panel.gantt.why.age.chart.series[0].y) == 18 * 168
    session.undo()
    assert planned_jobs(session.project)[0].period == 9


def test_the_line_is_down_and_the_job_pulled_forward_is_marked_as_done(open_panel, qtbot, session, click, answer):
    panel = open_panel(workshop({"interval_h": 20 * 168, "since_h": 16 * 168, "needs_stop": True}, periods=12))
    click(panel.down_button)
    dialog = panel.findChild(OpportunityDialog)
    click(dialog.find_button)
    assert "for how many hours" in str(dialog.notice.problem)
    qtbot.keyClicks(dialog.fields[HOURS], "6")
    click(dialog.find_button)
    assert dialog.jobs.table["gain"] == (500 - 100 * 4 / 20,)
    click(dialog.done_button)
    answer(dialog)
    assert session.project[LOGBOOK]["task"] == ("T1",) and not len(dialog.jobs.table)
    dialog.reject()


def test_the_summary_the_shortage_and_a_shutdowns_other_dates(open_panel, go, click):
    tasks = [{"interval_h": 672, "since_h": 0, "needs_stop": True}] * 12
    shutdown = {"name": "Spring", "first_day": date(2025, 1, 29), "hours": 8}
    panel = open_panel(with_rows(workshop(*tasks, hours=4, periods=8), SHUTDOWNS, shutdown))
    summary = go(panel, panel.summary)
    assert summary.figures[0][0].text() == "Jobs" and "put off" in summary.findings.toPlainText()
    drawn = {each.name: each.y - each.y2 for each in summary.chart.chart.series if each.y2 is not None}
    assert list(drawn["In a shutdown"]) == [0, 0, 0, 8, 0, 0, 0, 0]
    assert sum(map(sum, drawn.values())) == 4 * len(planned_jobs(panel.session.project))
    assert go(panel, panel.work).table.table.columns[1].label == "Week"
    assert len(go(panel, panel.crew).put_off.table) > 0
    shutdowns = go(panel, panel.shutdowns)
    assert shutdowns.hours.table["hours"] == (8,) and len(shutdowns.jobs.table) == 2
    click(shutdowns.dates_button)
    assert date(2025, 2, 5) in shutdowns.dates.table["first_day"]
