"""docs/fmea-workshop.md, step by step."""

from PySide6.QtCore import Qt

from domain.examples import load_example
from domain.fmea.worksheet import FMEA
from gui.fmea.tick_dialog import TickDialog
from gui.importing.dialog import ImportDialog
from gui.importing.result_page import ResultPage

CONTROL_SHIFT = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


def test_from_the_logbook_to_an_issued_fmea(user, session, export, tmp_path):
    user.drop(export("work orders.csv"))
    user.press("Import", user.find(ImportDialog))
    user.press("Close", user.find(ResultPage))

    sheet = user.go_to("FMEA").worksheet
    user.pick("Reuse", "Start from the logbook…")
    drafts = user.find(TickDialog)
    user.look("fmea-drafts", drafts)
    user.press("Draft these modes", drafts)
    drafted = len(session.project[FMEA])
    assert drafted >= 10 and all(cause.occurrence for cause in session.project[FMEA].records)

    user.click_cell(sheet.tree, 1)  # the drives' type, whose rows hold for both drives
    view = sheet.grid.view
    user.type_in(view, 0, effect="The machine stops", cause="Voltage dips", detection=7)
    user.click_cell(view, 0, "severity")
    user.click(sheet.strip, sheet.strip.box(8).center())
    user.type_in(view, 0, action="Test the ride-through unit", owner="Electrical supervisor", due="2027-03-01")
    user.click_cell(view, 0, "cause")
    user.keys("c", CONTROL_SHIFT)
    user.write("Cabinet too hot\n")
    user.type_in(view, 1, occurrence=4, detection=3)
    causes = {cause.cause: cause for cause in session.project[FMEA].records}
    assert (len(session.project[FMEA]), causes["Cabinet too hot"].rpn) == (drafted + 2, 8 * 4 * 3)
    user.click_cell(view, 0, "function")
    user.click_cell(view, 0, "severity")
    user.look("fmea")

    user.type_in(user.go_to("FMEA", "Actions").actions_tab.view, 0, repeat_h="3 months")
    assert [cause.repeat_h for cause in session.project[FMEA].records if cause.repeat_h] == [3 * 730]
    user.go_to("FMEA", "Revisions")
    user.enter("Team", "Drives group")
    user.press("Issue this revision")
    user.pick("Print", "The whole report…")
    text = " ".join(user.save_pdf(tmp_path / "fmea.pdf"))
    assert all(
        words in text for words in ("Voltage dips", "Cabinet too hot", "Test the ride-through unit", "Drives group")
    )


def test_the_demos_panel_ranks_its_modes(user, session):
    session.load(load_example("demo"))
    ranking = user.go_to("Risks and policies", "Ranking")
    assert "Rank 1 of 40" in ranking.why.toPlainText()
    user.look("ranking")
