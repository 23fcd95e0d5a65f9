"""From an empty start to a printed plan."""

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from domain.core.analysis import State
from domain.examples import load_example
from domain.exporting.tables import export_table
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK
from domain.schedule.analysis import SCHEDULE
from domain.schedule.plan.stored import stored_schedule
from gui.importing.dialog import ImportDialog
from gui.schedule.dialogs.form import FormDialog

LEFT = Qt.MouseButton.LeftButton


def import_logbook(user, path):
    user.look("start")
    user.will_choose(path)
    user.click(user.window.start_view.drop_zone.choose_button)
    wizard = user.dialog(ImportDialog)
    user.look("wizard", wizard)
    user.click(wizard.import_button)
    user.look("imported")


@pytest.mark.parametrize(
    ("name", "events", "assets"),
    [("en_uwa_excavators", 5485, 5), ("pt_pultrusion_semicolon", 420, 21), ("en_azure_pdm_failures_synth", 761, 98)],
)
def test_a_first_plan_needs_no_typing_and_orders_nothing_on_a_guess(
    user, session, shared, tmp_path, name, events, assets
):
    import_logbook(user, shared / "inputs" / "logbooks" / f"{name}.csv")
    assert (len(session.project[LOGBOOK]), len(session.project[ASSETS])) == (events, assets)
    user.go_to("Overview")
    user.press("Make a plan")
    schedule = stored_schedule(session.project)
    assert (schedule.plan.shape, schedule.renewals) == ((assets, 52), 0)
    text = " ".join(user.print_to(tmp_path / "plan.pdf"))
    assert "assumed" in text
    assert all(asset in text for asset in session.project[ASSETS]["asset"])


def test_excavators_with_components_real_costs_and_a_moved_job(qtbot, user, session, shared, tmp_path):
    import_logbook(user, shared / "inputs" / "logbooks" / "en_uwa_excavators.csv")

    rules = user.go_to("Plant data", "Part list", "Rules").rules
    for words in ("bucket, tooth, teeth", "hose", "engine"):
        qtbot.keyClicks(rules.words, words)
        user.settle()
        user.look("rule")
        user.click(rules.add_button)
    assert set(rules.groups.table["name"]) >= {"Bucket", "Hose", "Engine"}

    assets = user.go_to("Plant data", "Assets")
    user.look("assumed prices")
    user.click(assets.prices_button)
    form = user.dialog(FormDialog)
    prices = {"failure_cost": "6000", "inspect_cost": "400", "repair_cost": "30,000", "replace_cost": "4000000"}
    for field, text in prices.items():
        qtbot.keyClicks(form.fields[field], text)
    user.look("prices", form)
    qtbot.keyClick(form, Qt.Key.Key_Return)
    assert set(session.project[ASSETS]["repair_cost"]) == {30_000}
    # The logbook shows no wear-out in excavator A, but its maker's figures do.
    for column, text in {"shape": "2.2", "scale_h": "2500", "age_h": "6 months", "repair_factor": "0.3"}.items():
        user.click_cell(assets.grid.view, 0, assets.grid.model.position_of(column))
        qtbot.keyClick(assets.grid.view, text[0])
        qtbot.keyClicks(user.window.focusWidget(), f"{text[1:]}\r")
    assert session.project[ASSETS]["age_h"][0] == 4380

    panel = user.go_to("Schedule")
    user.look("no plan yet")
    user.click(panel.run_bar.run_button)
    user.look("optimised")
    user.go_to("Schedule", "Gantt")
    best, view = stored_schedule(session.project), panel.gantt.view
    asset, period = np.argwhere(best.is_renewal[:, :-1] & ~best.is_renewal[:, 1:])[0].tolist()
    line = [row.line for row in view.gantt.rows].index(asset)
    qtbot.mousePress(view.viewport(), LEFT, pos=view.centre_of(line, period))
    qtbot.mouseMove(view.viewport(), view.centre_of(line, period + 1))
    qtbot.mouseRelease(view.viewport(), LEFT, pos=view.centre_of(line, period + 1))
    user.settle()
    user.look("moved")
    moved = stored_schedule(session.project)
    assert moved.is_renewal[asset, period : period + 2].tolist() == [False, True]
    assert moved.total > best.total

    user.click(panel.run_bar.run_button)
    assert session.runs.state(SCHEDULE) is State.CURRENT
    final = stored_schedule(session.project)
    assert final.plan[asset, period + 1] == best.plan[asset, period]
    assert final.total <= moved.total
    assert f"{final.cost:,.0f}" in user.print_to(tmp_path / "plan.pdf")[0]


def test_a_dropped_file_is_imported_and_can_be_undone(user, session, tmp_path):
    logbook, before = load_example("demo")[LOGBOOK], session.project
    export_table(logbook, tmp_path / "log.csv", "EUR")
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(tmp_path / "log.csv")])
    user.window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, dropped, LEFT, Qt.KeyboardModifier.NoModifier)
    )
    user.settle()
    user.click(user.dialog(ImportDialog).import_button)
    assert session.project[LOGBOOK]["start"] == logbook["start"]
    session.undo()
    assert session.project is before
