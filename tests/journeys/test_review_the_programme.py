"""docs/review-the-programme.md, step by step, on the demo."""

from PySide6.QtCore import Qt

from domain.core.analysis import State
from domain.programme.review.decisions import DECISIONS
from domain.programme.tasks import TASKS
from domain.schedule.analysis import SCHEDULE
from domain.schedule.plan.jobs import planned_jobs


def choose(user, changes, asset, component):
    shown = changes.list.table
    texts = [" ".join(str(shown[column.name][row]) for column in shown.columns).lower() for row in range(len(shown))]
    user.click_cell(
        changes.list, next(n for n, text in enumerate(texts) if asset.lower() in text and component.lower() in text)
    )


def test_changes_are_accepted_altered_and_declined_and_signed(user, session, tmp_path):
    user.click(user.window.start_view.links["demo"])
    assert user.window.windowTitle().startswith("Demo Board Mill") and not user.window.isWindowModified()
    assert session.runs.state(SCHEDULE) is State.CURRENT

    changes = user.go_to("Programme", "Changes").changes
    choose(user, changes, "SC-102", "Basket")
    user.look("programme")

    tasks = user.go_to("Programme", "Task list").tasks.view
    user.type_in(tasks, 0, guards_harm="yes", interval_h="weekly")
    assert (session.project[TASKS].record(0).guards_harm, session.project[TASKS].record(0).interval_h) == (True, 168)
    assert len(user.go_to("Programme", "Causes and questions").questions.parts.table)

    user.go_to("Programme", "Changes")
    choose(user, changes, "HY-201", "Hose")
    user.fill(changes.reason, "New hoses are on trial")
    user.press("Decline")
    saving = changes.headline.text()
    user.press("Print for signing")
    pages = user.save_pdf(tmp_path / "audit.pdf")

    choose(user, changes, "SC-102", "Basket")
    user.press("Accept")
    assert session.project[TASKS].record(session.project[TASKS].find("T15")).interval_h == 4380
    choose(user, changes, "P-201", "Mechanical seal")
    user.qtbot.keyClicks(changes.interval, "yearly")
    user.fill(changes.reason, "Only in the summer shutdown")
    user.press("Alter to")
    assert [each.decision for each in session.project[DECISIONS].records] == ["declined", "accepted", "altered"]

    user.keys(Qt.Key.Key_F5)
    seals = [job for job in planned_jobs(session.project) if (job.asset, job.component) == ("P-201", "Mechanical seal")]
    assert len(seals) == 1
    user.will_choose(tmp_path / "changes.csv")
    user.press("Export changes…")
    assert "Only in the summer shutdown" in (tmp_path / "changes.csv").read_text(encoding="utf-8")

    assert all(words in pages[0] for words in ("Mill manager", saving, "SC-102"))
    assert "New hoses are on trial" in " ".join(pages)
