"""Draw a ten-event tree, link it to the assets, and see the plan change."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from domain.core.analysis import State
from domain.core.project import Project
from domain.core.table import Table
from domain.plant.assets import ASSETS
from domain.schedule.analysis import SCHEDULE
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.settings import CARRY_OVER, LIMITS, PERIOD_HOURS, PERIODS
from domain.system.editing.positions import Key
from domain.system.model import current_tree

LINE = {"CV-1": "Conveyor", "MX-1": "Mixer", "OV-1": "Oven", "PK-1": "Packer", "CP-1": "Compressor"}
PUMPS = {"P-1A": "Duty pump", "P-1B": "Standby pump"}
FANS = {"F-1": "North fan", "F-2": "Middle fan", "F-3": "South fan"}


def bakery():
    """The pumps wear fastest. Their failures are cheap, so only the reliability limit calls for their renewal."""
    prices = {"failure_cost": 300, "inspect_cost": 10, "repair_cost": 900, "replace_cost": 1000, "downtime_cost_h": 0}
    rows = [
        {"asset": name, "description": words, "shape": 2.5, "scale_h": 6000 if name in PUMPS else 60_000, "age_h": 500}
        | prices
        for name, words in (LINE | PUMPS | FANS).items()
    ]
    project = Project().with_tables(Table.from_rows(ASSETS, rows))
    project = project.with_setting(PERIOD_HOURS, 730.0).with_setting(CARRY_OVER, False)
    return project.with_setting(PERIODS, 6).with_setting(LIMITS["min_reliability"], 0.9)


def optimise(user, session):
    user.go_to("Schedule")
    user.press("Optimise")
    assert session.runs.state(SCHEDULE) is State.CURRENT
    return stored_schedule(session.project).renewals, session.runs.result(SCHEDULE).summary["cost"]


def test_a_standby_pump_no_longer_needs_renewing(qtbot, user, session, tmp_path):
    def key(code, held=Qt.KeyboardModifier.NoModifier):
        if not (popup := QApplication.activePopupWidget()):
            user.window.activateWindow()  # with no window manager, nothing hands the focus back after a pop-up
            qtbot.waitUntil(lambda: QApplication.activeWindow() is user.window)
        qtbot.keyClick(popup or user.window.focusWidget(), code, held)

    def write(text):
        for letter in text:
            key(letter)

    def name(text):
        key(Qt.Key.Key_Return)
        write(text)
        key(Qt.Key.Key_Return)

    def click(id, under=None, held=Qt.KeyboardModifier.NoModifier):
        qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, held, view.point_of(Key(id, under)))

    session.load(bakery())
    renewals, cost = optimise(user, session)
    assert renewals >= 2

    editor = user.go_to("System model").editor
    view, fields = editor.diagram.view, editor.inspector.fields
    user.press("Draw a new tree")
    name("No bread is baked")
    for asset in (*LINE, *PUMPS):
        write("e")
        name(asset.lower())
    user.settle()
    click("E6", "Top")
    click("E7", "Top", Qt.KeyboardModifier.ControlModifier)
    write("g")
    name("No water")
    click("Top")
    write("k")
    name("Too little air")

    # One fan by its description, one from the list that opens while typing, and one from the form.
    write("e")
    name("north fan")
    write("e")
    key(Qt.Key.Key_Return)
    write("midd")
    key(Qt.Key.Key_Down)
    key(Qt.Key.Key_Return)
    write("e")
    user.settle()
    user.click(fields["asset"])
    choices = fields["asset"].view()
    qtbot.keyClicks(choices, "F-3\r")

    tree = current_tree(session.project)
    assert {node.asset: node.description for node in tree.events} == LINE | PUMPS | FANS
    assert [(node.kind, len(node.inputs)) for node in tree.used if node.is_gate] == [
        ("and", 2),
        ("atleast", 3),
        ("or", 7),
    ]
    user.press("Analyse")
    assert "Single points of failure 5" in " ".join(editor.results.summary.toPlainText().split())
    text = " ".join(user.print_to(tmp_path / "tree.pdf"))
    assert all(words in text for words in ("No bread is baked", "Duty pump + Standby pump", "Middle fan"))

    assert session.runs.state(SCHEDULE) is State.OUT_OF_DATE
    fewer, cheaper = optimise(user, session)
    assert fewer < renewals
    assert cheaper < cost

    user.go_to("System model")
    user.press("Steers the plan")
    assert optimise(user, session) == (renewals, pytest.approx(cost))
    assert session.messages == []
