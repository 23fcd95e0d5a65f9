from collections import Counter
from datetime import date, datetime, timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QInputDialog

from domain.core.edits import set_cells
from domain.core.project import Project
from domain.fmea.occurrence import rated_rates
from domain.fmea.printed import options
from domain.fmea.structure.further import FURTHER_ACTIONS, FURTHER_EFFECTS
from domain.fmea.worksheet import FMEA, TYPE_FMEA, Cause
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.workbook.files import save_project
from gui.fmea import outputs, reuse
from gui.fmea.panel import FmeaPanel
from gui.fmea.tick_dialog import TickDialog

Key, CTRL, SHIFT = Qt.Key, Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
PUMPS = [f"P{number:02}" for number in range(1, 13)]
SEAL = Cause(asset="P01", item="Seal", function="Holds", mode="Leaks", effect="Spill", severity=7, detection=3)
SMALL = Project().with_tables(
    ASSETS.holding([Asset(asset="P01")]),
    FMEA.holding(
        [
            SEAL.but(id="FM1", cause="Wear", occurrence=8, action="Fit a flush", owner="Fitter", due=date(2999, 1, 1)),
            SEAL.but(
                id="FM2", cause="Dry run", occurrence=2, action="Add a trip", owner="Planner", due=date(2020, 1, 1)
            ),
            SEAL.but(id="FM3", mode="Seizes", effect="Stop", severity=4, cause="Heat", occurrence=3),
        ]
    ),
)


class Keyboard:
    def __init__(self, qtbot, panel):
        self.qtbot, self.panel, self.typed = qtbot, panel, []

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.qtbot.keyClick(QApplication.focusWidget(), key, modifier)

    def add(self, letter):
        self.press(getattr(Key, f"Key_{letter}"), CTRL | SHIFT)

    def type(self, text):
        self.typed += text.replace("\n", "\t").split("\t")
        for character in text:
            self.press({"\t": Key.Key_Tab, "\n": Key.Key_Return, "↓": Key.Key_Down}.get(character, character))

    def at(self, line, name):
        grid = self.panel.worksheet.grid
        grid.view.go_to(line, grid.model.position_of(name))
        grid.view.setFocus()

    def shown(self, name):
        """As drawn: ^ where a cell is merged with the one above."""
        model = self.panel.worksheet.grid.model
        column = model.columns[model.position_of(name)]
        texts = (model.text(line, column).replace("\xa0", " ") for line in range(len(model.rows)))
        return ["^" if model.continues(line, name) else text for line, text in enumerate(texts)]

    def dialog(self):
        self.qtbot.waitUntil(lambda: any(each.isVisible() for each in self.panel.findChildren(TickDialog)))
        return next(each for each in self.panel.findChildren(TickDialog) if each.isVisible())


@pytest.fixture
def open_panel(qtbot, session, show):
    def open_panel(project):
        session.load(project)
        panel = show(FmeaPanel(session))
        session.reveal.connect(panel.reveal)
        panel.setFocus()
        return panel, Keyboard(qtbot, panel)

    return open_panel


def test_a_pump_is_typed_once_from_the_keyboard_and_applied_to_twelve(open_panel, session, settle, qtbot):
    panel, keys = open_panel(Project().with_tables(ASSETS.holding(Asset(asset=p, asset_type="Pump") for p in PUMPS)))
    keys.press(Key.Key_Home, CTRL)
    keys.type("P01\tWet end\t")
    modes = iter(range(10))
    for function, mode_count in enumerate((3, 3, 2, 2)):
        if function:
            keys.add("F")
        keys.type(f"F{function}\t")
        for nth in range(mode_count):
            if nth:
                keys.add("M")
            mode = next(modes)
            # The last mode has the first one's effect, which is picked from the list and brings its S with it.
            keys.type(f"M{mode}\t" + ("e0↓\t\t\t" if mode == 9 else f"E{mode} stop\t\t{mode + 1}\t"))
            for cause in range(3 if mode < 5 else 2):
                if cause:
                    keys.add("C")
                keys.type(f"C{mode}{cause}\t\t{cause + 2}\t\t4")
    keys.type("\n")
    causes = session.project[FMEA].records
    assert [len({(c.function, c.mode, c.cause)[:depth] for c in causes}) for depth in (1, 2, 3)] == [4, 10, 25]
    assert max(Counter(text for text in keys.typed if text and not text.isdigit()).values()) == 1
    assert {(c.asset, c.item) for c in causes} == {("P01", "Wet end")}
    assert [(c.function, c.mode, c.effect, c.rpn) for c in causes[-3:]] == [
        ("F3", "M8", "E8 stop", 9 * 3 * 4),
        ("F3", "M9", "E0 stop", 1 * 2 * 4),
        ("F3", "M9", "E0 stop", 1 * 3 * 4),
    ]

    keys.add("T")
    qtbot.keyClick(keys.dialog(), Key.Key_Return)
    settle()
    assert Counter(session.project[FMEA][Cause.asset]) == dict.fromkeys(PUMPS, 25)
    assert session.project[FMEA][Cause.id][:25] == tuple(c.id for c in causes)

    with qtbot.waitActive(panel):
        panel.activateWindow()

    def choose(*presses):
        keys.press(Key.Key_T, CTRL)
        for key in (Key.Key_Home, *presses, Key.Key_Return):
            keys.press(key)
        for key in (Key.Key_Home, *[Key.Key_Right] * 8):
            keys.press(key)
        assert panel.worksheet.grid.current_column() is Cause.occurrence

    panel.setFocus()
    choose(*[Key.Key_Down] * 8)
    keys.type("9\n")
    assert keys.shown("occurrence")[:2] == ["≠ 9", "3"]
    choose(Key.Key_Down)
    keys.type("5\n")
    assert panel.worksheet.grid.spec is TYPE_FMEA
    firsts = {c.asset: c.occurrence for c in session.project[FMEA].records if c.cause == "C00"}
    assert firsts == dict.fromkeys(PUMPS, 5) | {"P07": 9}
    assert session.messages == ["12 assets inherit the FMEA of Pump."]


def test_a_shared_cell_is_drawn_once_and_edited_once(open_panel, session):
    panel, keys = open_panel(SMALL)
    assert (keys.shown("item"), keys.shown("mode")) == (["Seal", "^", "^"], ["Leaks", "^", "Seizes"])
    assert keys.shown("rpn") == ["◆ 168", "42", "36"]
    keys.at(1, "severity")
    keys.type("9\n")
    assert keys.shown("severity") == ["▲ 9", "^", "4"]
    assert panel.worksheet.grid.current_row() == 2
    panel.worksheet.grid.merge_action.trigger()
    keys.at(1, "mode")
    keys.type("Drips\n")
    assert session.project[FMEA][Cause.mode] == ("Leaks", "Drips", "Seizes")


def test_further_effects_and_actions_add_lines_and_no_rows(open_panel, session):
    _, keys = open_panel(SMALL)
    keys.at(2, "mode")
    keys.add("E")
    keys.type("Fire\tBurns\t10\n")
    keys.at(0, "cause")
    keys.add("A")
    keys.type("Check the flush\tOiler\n")
    assert keys.shown("effect") == ["Spill", "^", "^", "Fire", "Stop"]
    assert keys.shown("severity")[3:] == ["▲ 10", "(4)"]
    assert keys.shown("cause") == ["Wear", "^", "Dry run", "Heat", "^"]
    assert keys.shown("action") == ["Fit a flush", "Check the flush", "Add a trip", "", "^"]
    assert session.project[FMEA][Cause.rpn] == (168, 42, 90)
    keys.at(4, "effect")
    keys.press(Key.Key_Minus, CTRL)
    assert [len(session.project[spec]) for spec in (FMEA, FURTHER_EFFECTS, FURTHER_ACTIONS)] == [3, 0, 1]


def test_a_cause_added_under_a_filter_stays_in_view(open_panel):
    panel, keys = open_panel(SMALL)
    panel.worksheet.grid.browsing.keep_only("cause", "Wear")
    keys.at(0, "cause")
    keys.add("C")
    keys.type("Grit\n")
    assert keys.shown("cause") == ["Wear", "Grit"]


def test_an_overdue_action_comes_first_and_is_closed_and_rescored_in_place(open_panel, session, settle):
    panel, keys = open_panel(SMALL)
    panel.tabs.setCurrentWidget(tab := panel.actions_tab)
    assert tab.headline.text() == "1 overdue, 1 open, 0 to re-score, 0 done"
    tab.view.select_cell(0, "action")
    tab.done_button.click()
    keys.type("Tested\t7\t1\t3\t3 months\n")
    cause = session.project[FMEA].record(1)
    assert (cause.done_on, cause.evidence, cause.revised_rpn, cause.repeat_h) == (date.today(), "Tested", 21, 2190)
    assert tab.headline.text() == "0 overdue, 1 open, 0 to re-score, 1 done"


def test_the_matrix_shows_the_move_and_takes_the_companys_zones(open_panel):
    panel, _ = open_panel(SMALL.with_tables(SMALL[FMEA].with_cells({(0, Cause.revised_occurrence): 3})))
    panel.tabs.setCurrentWidget(tab := panel.matrix)
    assert [caption.text().split(": ")[1][:16] for caption in tab.captions] == ["1 high (▲), 0 me", "0 high (▲), 1 me"]
    tab.after.setCurrentCell(10 - 7, 3 - 1)
    assert tab.rows.table[Cause.id] == ("FM1",)
    tab.zone_buttons["high"].click()
    assert tab.after.item(3, 2).text() == "▲ 1"


def test_a_second_fmea_has_scales_of_its_own(open_panel, session, monkeypatch):
    panel, keys = open_panel(SMALL)
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("Boiler", True))
    panel._name_study(is_new=True)
    panel.tabs.setCurrentWidget(tab := panel.scales)
    next(field for field in tab.fields.values() if field.accessibleName() == "Highest O").setFocus()
    keys.type("4\n")
    tab.view.select_cell(3, "once_in_h")
    tab.view.setFocus()
    keys.type("2 weeks\n")
    panel.tabs.setCurrentWidget(panel.worksheet)
    keys.at(0, "occurrence")
    keys.type("5\n")
    assert "5 is outside 1 to 4" in session.messages[0]
    keys.type("4\n")
    assert session.project[FMEA][Cause.study] == (None, None, None, "Boiler")
    assert [1 / rate.value for rate in rated_rates(session.project)[::3]] == pytest.approx([730, 336])
    assert panel.reveal(session.project[FMEA].place(1, Cause.cause))
    assert (panel.study.value, panel.worksheet.grid.current_row()) == ("Main", 1)


def test_a_revision_is_issued_and_compared(open_panel, settle):
    panel, keys = open_panel(SMALL)
    panel.tabs.setCurrentWidget(tab := panel.revisions)
    tab.issue_button.click()
    panel.tabs.setCurrentWidget(panel.worksheet)
    keys.at(2, "occurrence")
    keys.type("6\n")
    panel.tabs.setCurrentWidget(tab)
    settle()
    assert [(c.id, c.column, c.before, c.after) for c in tab.changes.table.records] == [
        ("FM3", "O", "3", "6"),
        ("FM3", "RPN", "36", "72"),
    ]


def test_rows_come_from_the_logbook_the_library_and_another_project(open_panel, session, tmp_path, monkeypatch):
    days = (datetime(2024, 1, 1) + timedelta(days=30 * n) for n in range(13))
    log = LOGBOOK.holding(Event(asset="Fan", start=day, kind="failure", text="belt broken") for day in days)
    panel, keys = open_panel(Project().with_tables(log))
    save_project(SMALL, tmp_path / "other.xlsx")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(tmp_path / "other.xlsx"), ""))
    sizes = []
    for command in (reuse.start_from_logbook, reuse.copy_from_project, reuse.copy_from_library):
        panel.commands[command].trigger()
        keys.dialog().accept()
        sizes.append(len(session.project[FMEA]))
    assert sizes[:2] == [1, 4] and sizes[2] > 6
    assert set(session.project[FMEA][Cause.asset]) == {"Fan"}
    assert session.project[FMEA].record(0).occurrence == 8


def test_chosen_columns_go_to_the_preview(open_panel, session, qtbot):
    panel, keys = open_panel(SMALL)
    panel.commands[outputs.print_chosen_columns].trigger()
    dialog = keys.dialog()
    dialog.entries.findItems("Asset", Qt.MatchFlag.MatchExactly)[0].setCheckState(Qt.CheckState.Unchecked)
    with qtbot.waitSignal(session.print_requested):
        dialog.accept()
    assert session.project.setting(options.COLUMNS).startswith("id, item, function, mode, effect, severity, cause")


def test_edits_and_new_ranks_reach_the_screen_without_a_full_repaint(session, show, settle):
    session.load(SMALL)
    panel = show(FmeaPanel(session))
    panel.resize(2400, 500)  # so that the ranks are in view
    merging = [{(1, "severity"): 2}, {(1, "severity"): 7}, {(1, "item"): "Shaft"}, {(0, "cause"): "Wear " * 30}]
    for changes in (*merging, {(2, "severity"): 10, (2, "occurrence"): 10}, {(0, "id"): "FM9"}):
        settle()
        session.edit("Edit", lambda project, changes=changes: set_cells(project, FMEA, changes))
        settle()
        on_screen = panel.screen().grabWindow(panel.winId()).toImage()
        assert on_screen == panel.grab().toImage().convertToFormat(on_screen.format())
    model = panel.worksheet.grid.model
    assert model.text(2, Cause.rpn) == "▲\N{NO-BREAK SPACE}300"
    assert [model.text(line, model.derived["rank"].column) for line in range(3)] == ["2", "3", "1"]
