import csv
from datetime import datetime

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from domain.core.project import Project
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.parts import PART_LIST, Part
from domain.programme.review.decisions import DECISIONS
from domain.programme.tasks import TASKS, TaskRow
from gui.programme import changes
from gui.programme.panel import ProgrammePanel

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def panel(session, show):
    renewal = TaskRow(kind="renew", shape=3.0, scale_h=9000.0, failure_cost=5000.0, cost=400.0, interval_h=17520.0)
    tasks = [renewal.but(id=f"T{n}", asset=f"A{n}", text=f"Swap part {n}", failure_cost=5000.0 * n) for n in (1, 2, 3)]
    session.load(Project().with_tables(TASKS.holding(tasks)))
    return show(ProgrammePanel(session))


def test_accept_decline_and_alter(qtbot, session, panel, settle):
    tab = panel.changes
    qtbot.waitUntil(lambda: tab.evidence.chart.chart is not None)

    assert list(tab.list.table["task"]) == ["Swap part 3", "Swap part 2", "Swap part 1"]

    tab.evidence.pages.setCurrentWidget(tab.evidence.otherwise)
    assert len(tab.evidence.otherwise.table) == 8
    qtbot.mouseClick(tab.accept_button, LEFT)
    assert len(tab.list.table) == 2 and session.project[TASKS]["interval_h"][2] < 4380  # before the audit is made again
    settle()
    qtbot.mouseClick(tab.decline_button, LEFT)
    assert "reason" in session.messages[-1]
    for button in (tab.decline_button, tab.alter_button):
        qtbot.keyClicks(tab.reason, "Agreed with production")
        tab.interval.setCurrentText("yearly")
        qtbot.mouseClick(button, LEFT)
        settle()
    assert list(session.project[DECISIONS]["decision"]) == ["accepted", "declined", "altered"]
    assert session.project[TASKS]["interval_h"][:2] == (8760, 17520) and not tab.lines
    session.undo()
    settle()
    assert list(tab.list.table["task"]) == ["Swap part 1"]


def test_export_the_changes(qtbot, panel, settle, tmp_path, monkeypatch):
    monkeypatch.setattr(changes, "ask_export_path", lambda *_: tmp_path / "changes.csv")
    qtbot.mouseClick(panel.changes.export_button, LEFT)
    settle()
    rows = list(csv.DictReader((tmp_path / "changes.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [(row["Asset"], row["Old interval"]) for row in rows] == [(f"A{n}", "every 2 years") for n in (3, 2, 1)]


def test_apply_a_type_and_answer_a_question(qtbot, session, panel, settle):
    session.load(Project())
    panel.tabs.setCurrentWidget(panel.library)
    settle()
    qtbot.keyClicks(panel.library.assets, "K-1, K-2")
    qtbot.mouseClick(panel.library.apply_button, LEFT)
    assert set(session.project[TASKS]["asset"]) == {"K-1", "K-2"}
    part = Part(asset_type="Air compressor", component="Air filter", shape=3.0, scale_h=9000.0)
    session.edit("Enter a life", lambda project: project.with_tables(PART_LIST.holding([part])))
    panel.tabs.setCurrentWidget(panel.questions)
    settle()
    qtbot.keyClicks(panel.questions.fields[0], "4000")
    qtbot.keyClick(panel.questions.fields[0], Qt.Key.Key_Return)
    assert session.project[PART_LIST]["failure_cost"] == (4000,)


def test_the_task_list_says_and_takes_intervals_in_words(qtbot, session, panel, settle):
    grid = panel.tasks
    grid.come_forward()
    settle()
    headers = [grid.model.headerData(position, Qt.Orientation.Horizontal) for position in range(5)]
    assert headers == ["Id", "Asset", "Task", "How often", "Trade"]
    assert grid.model.index(0, 3).data() == "every 2 years"

    grid.select(1, "interval_h")
    qtbot.keyClick(grid.view, Qt.Key.Key_F2)
    choices = grid.view.findChild(QComboBox)
    choices.setCurrentIndex(choices.findText("weekly"))
    qtbot.keyClick(choices, Qt.Key.Key_Return)
    assert list(session.project[TASKS]["interval_h"]) == [17520, 168, 17520]
    assert grid.model.rows_holding(grid.model.columns[3], "Week") == [1]


def test_a_job_that_recurs_in_the_logbook_can_be_listed_once(qtbot, session, panel, settle):
    jobs = [
        Event(asset="P1", start=datetime(2025, month, 5), kind="inspection", text="Check oil level")
        for month in range(1, 13)
    ]
    session.load(Project().with_tables(LOGBOOK.holding(jobs)))
    panel.tasks.come_forward()
    for _ in range(2):
        qtbot.mouseClick(panel.tasks.found_button, LEFT)
        settle()
    assert [(task.asset, task.text, task.interval_h) for task in session.project[TASKS].records] == [
        ("P1", "Check oil level", 730)
    ]
    assert session.messages == ["No job recurs in the logbook that is not on the list already."]
