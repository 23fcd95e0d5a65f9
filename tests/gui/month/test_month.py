from datetime import date

import pytest
from PySide6.QtCore import Qt

from algorithms.progress import Progress
from domain.core.analysis import State, result_state
from domain.core.project import Project
from domain.month.ahead.budget_tables import AGREED
from domain.month.glance.report import MONTH_REPORT
from domain.month.reach import AS_OF
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.reports.blocks import ReportOptions
from domain.schedule.analysis import SCHEDULE
from gui.importing.dialog import ImportDialog
from gui.month.closing import ChangesPage
from gui.month.rows_dialog import RowsDialog
from gui.month.ticking import FINDING
from gui.printing.pages import paginate
from gui.printing.preview import PreviewDialog
from gui.schedule.dialogs.form import FormDialog
from gui.window import panels
from tests.domain.month.plants import export, line, planned

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture(scope="module")
def project():
    return planned()


@pytest.fixture
def go(window, session, settle, project):
    session.load(project)

    def go(spec):
        panel = window.show_panel(spec)
        settle()
        return panel

    return go


@pytest.fixture
def click(qtbot, settle):
    def click(widget):
        qtbot.mouseClick(widget, LEFT)
        settle()

    return click


def test_with_no_logbook_the_overview_says_what_to_do_and_ticks_nothing(go, session, settle):
    session.load(Project().with_tables(ASSETS.holding([Asset(asset="Fan")])))
    overview = go(panels.OVERVIEW)
    assert overview.welcome.isVisible() and not overview.glance.isVisible()
    assert {card.state for card in overview.cards.values()} == {State.NOT_RUN}


def test_the_overview_follows_the_days_and_area_and_opens_its_rows(qtbot, go, click, settle, window):
    overview = go(panels.OVERVIEW)
    glance = overview.glance
    assert glance.tiles[0].value.text() == "3"
    glance.days[0].selectAll()
    qtbot.keyClicks(glance.days[0], "2021-11-01\r")
    settle()
    assert glance.tiles[0].value.text() == "6"
    click(glance.tiles[0])
    rows = window.findChild(RowsDialog)
    assert len(rows.view.table) == 6
    rows.view.select_row(0)
    qtbot.keyClick(rows.view, Qt.Key.Key_Return)
    settle()
    assert window.workspace.current_panel() is panels.LOGBOOK
    go(panels.OVERVIEW)
    qtbot.keyClick(glance.area, Qt.Key.Key_Down)
    settle()
    assert (glance.area.currentText(), glance.tiles[0].value.text()) == ("Steam", "0")
    click(overview.print_button)
    preview = window.findChild(PreviewDialog)
    assert preview.choices.options() == ReportOptions(date(2021, 11, 1), date(2021, 12, 31), ("B-1",))
    preview.reject()


def test_an_overdue_statutory_job_is_on_the_overview_and_on_its_one_page(go, session, project):
    session.load(late := project.with_setting(AS_OF, date(2022, 3, 1)))
    for alarm in (go(panels.OVERVIEW).glance.alarm, go(panels.OVERDUE).alarm):
        assert alarm.problem.is_error and "Test the safety valve on B-1" in str(alarm.problem)
    report = MONTH_REPORT.build(late, ReportOptions(), Progress())
    assert len(paginate(report, late)) == 1 and "statutory" in report.blocks[1].text


def test_a_dropped_export_closes_the_month_as_one_undo_step(go, click, settle, window, session, project, tmp_path):
    lines = [line(day, "P-1", date(2022, 1, day), "Motor failed", "Breakdown") for day in (13, 24, 30)]
    window.start_import(export(tmp_path / "january.csv", lines))
    settle()
    wizard = window.findChild(ImportDialog)
    assert wizard.close_month.isVisible()
    click(wizard.import_button)
    page = window.findChild(ChangesPage)
    assert "It starts on 2022-01-31" in page.text.toPlainText()
    assert result_state(session.project, SCHEDULE) is State.CURRENT
    click(page.close_button)
    session.undo()
    assert session.project is project


def test_a_week_is_ticked_off_and_its_finding_is_closed_in_the_backlog(qtbot, go, click, session, window):
    ticks = go(panels.TICK_OFF)
    jobs = ticks.table.rowCount()
    click(ticks.all_button)
    ticks.table.item(0, FINDING).setText("Guard loose")
    click(ticks.enter_button)
    assert len(session.project[LOGBOOK]) == 37 + jobs + 1 and f"{jobs} of {jobs} jobs" in ticks.week.text()
    backlog = go(panels.BACKLOG)
    backlog.orders.select_row(0)
    click(backlog.done_button)
    form = window.findChild(FormDialog)
    form.fields["day"].setText("2022-01-20")
    form.accept()
    assert session.project[LOGBOOK][Event.status][-1] == "done"


def test_the_year_ahead_shows_without_a_run_and_its_budget_can_be_agreed(go, click, session):
    forecast = go(panels.FORECAST)
    assert forecast.back_test.chart.title == "Would it have been right?"
    assert "Motor" in go(panels.SPARES).parts.table["component"]
    assert "No change" in go(panels.CHANGES).summary.toPlainText()
    budget = go(panels.BUDGET)
    click(budget.agree_button)
    assert sum(session.project[AGREED]["cost"]) == pytest.approx(budget.result.summary["cost"], abs=1)
