"""docs/safety-function.md, step by step: two level switches, of which one is enough, and one gas valve."""

import pytest
from PySide6.QtCore import Qt

from domain.catalog import ANALYSES
from domain.system.editing.positions import Key

SWITCH, VALVE, BETA, YEAR = 2e-6, 5e-7, 0.1, 8760


def test_a_trip_gets_its_sil_band_and_its_longest_test_interval(user, session, tmp_path):
    user.press("New project")
    editor = user.go_to("System model").editor
    view, fields = editor.diagram.view, editor.inspector.fields

    def select(first, *others):
        user.come_back()
        user.click(view.viewport(), view.point_of(first))
        for other in others:
            user.click(view.viewport(), view.point_of(other), Qt.KeyboardModifier.ControlModifier)

    def name(text):
        user.keys(Qt.Key.Key_Return)
        user.write(f"{text}\n")

    user.press("Draw a new tree")
    name("The boiler does not trip")
    for part, rate in (("Level switch A fails", SWITCH), ("Level switch B fails", SWITCH), ("Gas valve sticks", VALVE)):
        select(Key("Top"))
        user.keys("e")
        name(part)
        user.fill(fields["rate"], f"{rate}\n")
        user.fill(fields["test_h"], "yearly\n")
    select(Key("E1", "Top"), Key("E2", "Top"))
    user.keys("g")
    name("Low water is not sensed")
    select(Key("E1", "G1"), Key("E2", "G1"))
    user.keys("B", Qt.KeyboardModifier.ShiftModifier)
    assert fields["beta"].text() == "10%"

    user.press("Analyse")
    user.look("system-model")
    summary = session.runs.result(ANALYSES["tree"]).summary
    # The simplified equations of IEC 61508 for 1oo2 and 1oo1.
    mean = ((1 - BETA) * SWITCH * YEAR) ** 2 / 3 + (BETA * SWITCH + VALVE) * YEAR / 2
    assert (summary["mean_probability"], summary["sil"]) == (pytest.approx(mean, rel=0.01), 2)
    assert 2.8 * YEAR < summary["longest_test_h"] < 3.2 * YEAR

    user.open_tab("Options")
    user.enter("Target mean", "0.001\n")
    user.press("Analyse")
    longest = session.runs.result(ANALYSES["tree"]).summary["longest_test_h"]
    assert longest == pytest.approx(2 * 0.001 / (BETA * SWITCH + VALVE), rel=0.02)

    text = " ".join(user.print_to(tmp_path / "trip.pdf"))
    assert all(words in text for words in ("The boiler does not trip", "SIL 2", "Gas valve sticks"))
