import threading

import pytest
from PySide6.QtCore import Qt

from domain.core.analysis import Analysis, Result, State
from domain.core.columns import Kind, Setting
from domain.core.errors import InputError
from gui.core.run_bar import RunBar
from gui.core.settings_form import SettingsForm

SIDE = Setting("side", "Side", Kind.NUMBER, "m", minimum=0, scope="square", default=2.0)
SHARE = Setting("share", "Share", Kind.NUMBER, minimum=0, maximum=1, percent=True, scope="square")


def square(project, _progress):
    if project.setting(SIDE) == 0:
        raise InputError("A square needs a side.")
    return Result("squaring", {"area": project.setting(SIDE) ** 2}, detail="fresh")


SQUARE = Analysis("square", "Square", square, settings=(SIDE,))


@pytest.fixture
def bar(session, show):
    return show(RunBar(session, SQUARE, "Run"))


def set_side(session, side):
    session.edit("", lambda project: project.with_setting(SIDE, side))


def test_a_result_is_stored_goes_out_of_date_and_is_undone(qtbot, session, bar, settle):
    qtbot.mouseClick(bar.run_button, Qt.MouseButton.LeftButton)
    settle()
    assert session.runs.result(SQUARE).summary == {"area": 4}
    assert session.runs.result(SQUARE).detail == "fresh"
    set_side(session, 3.0)
    settle()
    assert "Out of date" in bar.status.text()
    session.undo()
    settle()
    assert "Up to date" in bar.status.text()
    session.undo()
    assert session.runs.result(SQUARE) is None


def test_an_edit_during_the_run_is_kept_and_outdates_the_result(session, settle):
    gate = threading.Event()
    session.runs.start(SQUARE, lambda project, progress: gate.wait() and square(project, progress))
    set_side(session, 3.0)
    gate.set()
    settle()
    assert session.project.setting(SIDE) == 3
    assert session.runs.state(SQUARE) is State.OUT_OF_DATE


def test_a_run_does_not_land_in_a_project_opened_meanwhile(session, settle):
    other = session.project.with_setting(SIDE, 5.0)
    session.runs.start(SQUARE)
    session.load(other)
    settle()
    assert session.project is other


def test_bad_input_shows_beside_the_button(session, bar, settle):
    set_side(session, 0.0)
    bar.start()
    settle()
    assert str(bar.notice.problem) == "A square needs a side."
    assert bar.run_button.isEnabled()
    session.undo()
    assert bar.notice.problem is None


def test_a_form_takes_percentages_and_puts_back_a_refused_value(qtbot, session, show):
    form = show(SettingsForm(session, [SIDE, SHARE]))
    for name, text in (("share", "95.5"), ("side", "-1")):
        qtbot.keyClicks(form.fields[name], text)
        qtbot.keyClick(form.fields[name], Qt.Key.Key_Return)
    assert session.project.settings == {"square.share": 0.955}
    assert (form.fields["share"].text(), form.fields["side"].text()) == ("95.5%", "")
    assert session.messages == ["Setting side (Side): -1 is negative"]


def test_the_lock_stops_edits_and_undo(session):
    set_side(session, 3.0)
    session.lock("Stop the game first.")
    set_side(session, 4.0)
    session.undo()
    assert session.project.setting(SIDE) == 3
    assert session.messages == ["Stop the game first."] * 2
