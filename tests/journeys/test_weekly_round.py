"""docs/weekly-round.md, step by step."""

from datetime import date

from PySide6.QtCore import Qt

from domain.plant.logbook import LOGBOOK
from domain.schedule.plan.jobs import planned_jobs
from gui.month.ticking import DONE, FINDING
from gui.schedule.dialogs.form import FormDialog
from gui.schedule.dialogs.opportunity import DAY, HOURS, OpportunityDialog


def test_a_week_is_handed_out_and_ticked_off(user, session, mill_in_october, tmp_path):
    session.load(mill_in_october)
    week = [job for job in planned_jobs(session.project) if job.due < date(2026, 11, 9)]

    user.go_to("Schedule", "Work")
    user.press("Work pack…")
    pack = " ".join(user.save_pdf(tmp_path / "pack.pdf", "work-pack"))
    assert all(job.asset in pack and job.trade in pack for job in week)

    user.press("The line is down…")
    chance = user.find(OpportunityDialog)
    user.fill(chance.stopped.lineEdit(), "Board machine")
    user.fill(chance.fields[DAY], "2026-11-04")
    user.fill(chance.fields[HOURS], "8\n")
    user.click_cell(chance.jobs, 0)
    pulled = chance.jobs.table["number"][0]
    user.press("Mark as done…", chance)
    user.press("OK", user.find(FormDialog))
    assert [job.number for job in planned_jobs(session.project) if job.done] == [pulled]
    user.press("Close", chance)

    ticks = user.go_to("Month", "Tick off")
    user.press("Tick all")
    user.click_cell(ticks.table, len(week) - 1, DONE)
    user.keys(Qt.Key.Key_Space)  # this one was not done
    user.click_cell(ticks.table, 0, FINDING)
    user.write("Coupling guard is loose\n")
    user.look("tick-off")
    user.press("Enter in the logbook")
    assert {job.number for job in planned_jobs(session.project) if job.done} == {pulled, *(j.number for j in week[:-1])}
    assert any("Coupling guard is loose" in e.text and e.status == "open" for e in session.project[LOGBOOK].records)

    backlog = user.go_to("Month", "Backlog").orders.table
    assert any("Coupling guard is loose" in text for text in backlog["text"])

    user.go_to("Schedule", "Work")
    user.press("Plan again from…")
    user.enter("Plan starts", "2026-11-09")
    user.press("OK", user.find(FormDialog))
    user.press("Work pack…")
    pack = " ".join(user.save_pdf(tmp_path / "next pack.pdf"))
    assert "9 November 2026 to 15 November 2026" in pack and week[-1].text in pack
