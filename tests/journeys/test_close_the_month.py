"""docs/close-the-month.md, step by step."""

from datetime import date

from PySide6.QtCore import Qt

from domain.core.analysis import State
from domain.month.ahead.budget_tables import AGREED
from domain.plant.logbook import LOGBOOK
from domain.schedule.analysis import SCHEDULE
from domain.schedule.plan.jobs import planned_jobs
from gui.importing.dialog import ImportDialog
from gui.month.closing import ChangesPage


def test_an_overlapping_export_closes_the_month(user, session, mill_in_october, export, tmp_path):
    session.load(mill_in_october)
    user.drop(export("november.csv", since="2026-10-15", before="2026-12-01"))
    wizard = user.find(ImportDialog)
    assert wizard.close_month.isVisible() and wizard.close_month.isChecked()
    user.press("Import", wizard)

    page = user.find(ChangesPage)
    user.look("what-changed", page)
    user.press("Close", page)
    log = session.project[LOGBOOK].records
    assert len({event.order for event in log}) == len(log) > len(mill_in_october[LOGBOOK])
    assert session.runs.state(SCHEDULE) is State.CURRENT
    assert min(job.due for job in planned_jobs(session.project)) >= date(2026, 11, 30)

    user.keys(Qt.Key.Key_F5)
    for tab in ("Overdue", "Backlog", "Spares", "Budget"):
        user.go_to("Month", tab)
    user.press("Agree this budget")
    assert len(session.project[AGREED]) >= 12
    user.press("Dismiss")
    user.go_to("Overview")
    user.look("overview")
    user.press("Print the month…")
    pages = user.save_pdf(tmp_path / "month.pdf")
    assert len(pages) == 1 and "November 2026" in pages[0] and "Demo Board Mill" in pages[0]
