"""docs/first-plan.md, step by step."""

import pytest
from PySide6.QtCore import Qt

from domain.life.parts import part_lives
from domain.plant.logbook import LOGBOOK
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.plan.stored import stored_schedule
from domain.workbook.files import open_project
from gui.importing.dialog import ImportDialog
from gui.importing.result_page import ResultPage
from gui.parts.panel import PartsPanel
from gui.schedule.dialogs.form import FormDialog


def test_from_a_dropped_logbook_to_a_printed_plan(user, session, export, tmp_path):
    user.drop(export("work orders.csv"))
    user.look("import", user.find(ImportDialog))
    user.press("Import", user.find(ImportDialog))
    user.press("See what fails most", user.find(ResultPage))
    assert len(session.project[LOGBOOK]) == 716 and user.find(PartsPanel)
    wearing = {key.component for key, life in part_lives(session.project).items() if life.wears}
    assert {"Mechanical seal", "Basket"} <= wearing and "Power module" not in wearing
    user.look("reliability")

    user.go_to("Plant data", "Assets")
    user.press("Set prices…")
    prices = user.find(FormDialog).fields
    user.fill(prices["failure_cost"], "8000")
    user.fill(prices["downtime_cost_h"], "200\n")

    user.go_to("Schedule")
    user.press("Optimise")
    jobs = planned_jobs(session.project)
    assert any(job.kind == "renew" and job.component == "Mechanical seal" for job in jobs)
    assert all(job.due.weekday() < 5 for job in jobs)
    gantt = user.go_to("Schedule", "Gantt").gantt
    user.look("schedule")

    view, renewal = gantt.view, next(job for job in jobs if job.kind == "renew" and 0 < job.period < 50)
    line = next(at for at, row in enumerate(view.gantt.rows) if row.line == renewal.line)
    view.go_to(line, renewal.period)  # scrolls to it
    user.click(view.viewport(), view.centre_of(line, renewal.period))
    user.press("Why?")
    assert gantt.why.isVisible() and gantt.why.chain.count()
    view.go_to(line, renewal.period)
    user.drag(view.viewport(), view.centre_of(line, renewal.period), view.centre_of(line, renewal.period + 1))
    user.press("Optimise the rest")
    jobs = planned_jobs(session.project)
    assert [(job.task_id, job.period) for job in jobs if job.pinned] == [(renewal.task_id, renewal.period + 1)]

    user.keys("p", Qt.KeyboardModifier.ControlModifier)
    user.enter("Plant", "North mill\t")
    pages = user.save_pdf(tmp_path / "plan.pdf")
    user.will_choose(tmp_path / "mill.xlsx")
    user.keys("s", Qt.KeyboardModifier.ControlModifier)
    assert len(planned_jobs(open_project(tmp_path / "mill.xlsx"))) == len(jobs)
    assert "North mill" in pages[0] and f"{stored_schedule(session.project).cost:,.0f}" in pages[0]
    assert "Replace basket" in " ".join(pages[1:])


@pytest.mark.parametrize(("name", "events"), [("en_uwa_excavators", 5485), ("pt_pultrusion_semicolon", 420)])
def test_a_real_logbook_needs_no_typing(user, session, shared, tmp_path, name, events):
    user.will_choose(shared / "inputs" / "logbooks" / f"{name}.csv")
    user.press("Choose a file…")
    user.press("Import", user.find(ImportDialog))
    user.press("Close", user.find(ResultPage))
    assert len(session.project[LOGBOOK]) == events
    user.go_to("Overview")
    user.press("Make a plan")
    first_job = next(job for job in planned_jobs(session.project) if job.component)
    assert first_job.task and first_job.component.lower() in " ".join(user.print_to(tmp_path / "plan.pdf")).lower()
