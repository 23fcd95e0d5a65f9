from datetime import date

import pytest
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QInputDialog

from domain.core import edits
from domain.core.columns import Flagged
from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.worksheet import FMEA
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK
from gui.grid.editing import clipboard_block
from gui.grid.grid import Grid
from gui.grid.model import TableModel

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
Key = Qt.Key


class Sheet:
    def __init__(self, qtbot, grid):
        self.qtbot, self.grid = qtbot, grid

    def click(self, line, name, modifier=Qt.KeyboardModifier.NoModifier):
        view, index = self.grid.view, self.grid.model.index(line, self.grid.model.position_of(name))
        view.scrollTo(index)
        view.setFocus()
        self.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, modifier, view.visualRect(index).center())

    def click_header(self, name):
        header = self.grid.view.header
        x = header.sectionViewportPosition(self.grid.model.position_of(name)) + 12
        self.qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(x, 10))

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.qtbot.keyClick(QApplication.focusWidget(), key, modifier)
        self.qtbot.wait(1)

    def type(self, text):
        for character in text:
            self.press({"\t": Key.Key_Tab, "\n": Key.Key_Return}.get(character, character))

    def shown(self, name):
        model = self.grid.model
        return [model.index(line, model.position_of(name)).data() for line in range(len(model.rows))]


@pytest.fixture
def sheet(qtbot, session, show):
    rows = [
        {"id": "FM1", "item": "Pump", "mode": "Seal leaks", "severity": 7, "occurrence": 4, "detection": 3},
        {"id": "FM2", "item": "fan", "mode": "Belt slips", "severity": 10, "occurrence": 6, "detection": 2},
        {"id": "FM3", "item": "Valve", "mode": "Stem leaks", "severity": 2},
    ]
    assets = Table(ASSETS, {"asset": ["P-10", "P-1"]})
    session.load(Project().with_tables(Table.from_rows(FMEA, rows), assets))
    return Sheet(qtbot, show(Grid(session, FMEA, wrap=True)))


def test_typing_scores_in_the_blank_line_adds_a_row_with_its_rpn_and_priority(sheet, session, settle):
    sheet.click(3, "severity")
    sheet.type("9\t4\t5\n")
    settle()
    assert sheet.shown("id")[3] == "FM4"
    assert sheet.shown("rpn") == ["84", "120", "", "180"]
    assert sheet.shown("action_priority") == ["M", "H", "", "H"]
    assert sheet.grid.view.currentIndex().row() == 4


def test_a_list_is_typed_row_after_row_without_the_mouse(sheet, settle):
    sheet.click(3, "item")
    sheet.type("Gear\nBelt\nShaft\tTurn\tCracks\nSeal\n")
    assert sheet.shown("item")[3:] == ["Gear", "Belt", "Shaft", "Seal"]
    assert sheet.shown("mode")[3:] == ["", "", "Cracks", ""]


def test_tab_passes_over_computed_columns(sheet):
    sheet.click(0, "detection")
    sheet.type("\tGrease it\n")
    assert sheet.shown("action")[0] == "Grease it"
    assert (sheet.grid.current_row(), sheet.grid.current_column().name) == (1, "detection")


def test_selecting_everything_asks_only_about_the_cells_in_view(sheet, session, settle, monkeypatch):
    session.load(Project().with_tables(Table(FMEA, {"id": [f"FM{n}" for n in range(2000)]})))
    settle()
    asked, can_edit = [], TableModel.can_edit
    monkeypatch.setattr(TableModel, "can_edit", lambda *pair: asked.append(1) or can_edit(*pair))
    sheet.grid.view.selectAll()
    sheet.grid.grab()
    assert 0 < len(asked) < 5000


def test_a_score_of_0_is_refused_with_its_place_and_nothing_changes(sheet, session):
    before = session.project
    sheet.click(1, "occurrence")
    sheet.type("0\n")
    assert session.project is before
    assert session.messages == ["Sheet FMEA, cell K3 (O of FM2): 0 is outside 1 to 100"]


def test_escape_leaves_the_cell_as_it_was(sheet, session):
    sheet.click(0, "item")
    sheet.type("Other")
    sheet.press(Key.Key_Escape)
    assert not session.document.modified


def test_a_range_goes_to_the_clipboard_and_back_as_one_undo_step(sheet, session):
    session.edit(
        "", lambda p: edits.set_cells(p, FMEA, {(0, "function"): 'Moves\n"hot" water', (1, "function"): "=A1"})
    )
    before = session.project
    sheet.click(0, "item")
    sheet.click(1, "function", SHIFT)
    sheet.press(Key.Key_C, CTRL)
    assert QApplication.clipboard().text() == 'Pump\t"Moves\n""hot"" water"\nfan\t=A1\n'
    sheet.click(2, "item")
    sheet.press(Key.Key_V, CTRL)
    assert session.project[FMEA]["function"] == ('Moves\n"hot" water', "=A1") * 2
    session.undo()
    assert session.project is before
    assert len(sheet.shown("id")) == 3


def test_a_paste_takes_the_cells_that_it_can_and_flags_the_rest(sheet, session):
    QApplication.clipboard().setText("1\t2\r\n3\tmany\r\n")
    sheet.click(0, "severity")
    sheet.press(Key.Key_V, CTRL)
    assert (sheet.shown("severity"), sheet.shown("occurrence")) == (["1", "3", "2"], ["2", "⚠ many", ""])
    assert "K3" in session.messages[0]


def test_a_paste_past_the_limit_of_rows_is_refused(sheet, session, monkeypatch):
    before, errors = session.project, []
    monkeypatch.setattr(session, "report_error", errors.append)
    QApplication.clipboard().setText("1\r\n" * 1_000_001)
    sheet.click(0, "severity")
    sheet.press(Key.Key_V, CTRL)
    assert session.project is before
    assert "1,000,000 rows" in str(errors[0])


def test_whole_rows_are_pasted_with_ids_of_their_own(sheet):
    sheet.click(0, "item")
    sheet.press(Key.Key_Space, SHIFT)
    sheet.press(Key.Key_Down, SHIFT)
    sheet.press(Key.Key_C, CTRL)
    sheet.click(3, "id")
    sheet.press(Key.Key_V, CTRL)
    assert sheet.shown("id") == ["FM1", "FM2", "FM3", "FM4", "FM5"]
    assert sheet.shown("mode")[3:] == ["Seal leaks", "Belt slips"]
    assert sheet.shown("rpn")[3:] == ["84", "120"]


def test_the_first_action_survives_the_arrival_of_the_rank_column(qtbot, session, show, settle):
    sheet = Sheet(qtbot, show(Grid(session, FMEA, wrap=True)))
    sheet.click(0, "severity")
    sheet.type("9\t4\t5\t")
    settle()
    sheet.type("Grease it\n")
    assert (sheet.shown("rank"), sheet.shown("action")) == (["1"], ["Grease it"])
    assert sheet.grid.current_column().name == "severity"


def test_control_and_end_shows_the_last_cell_however_tall_the_rows(sheet, session, settle):
    rows = {"id": [f"FM{n}" for n in range(200)], "effect": ["Many words on the effect " * 6] * 200}
    session.load(Project().with_tables(Table(FMEA, rows)))
    settle()
    sheet.click(0, "id")
    sheet.press(Key.Key_End, CTRL)
    settle()
    view = sheet.grid.view
    assert sheet.grid.current_row() == 199
    assert view.viewport().rect().contains(view.visualRect(view.currentIndex()).adjusted(1, 1, -1, -1))
    frozen = view.visualRect(sheet.grid.model.index(199, 0))
    assert (frozen.left(), view.indexAt(frozen.center()).column()) == (0, 0)


def test_control_and_an_arrow_go_to_the_edge_of_the_data_and_shift_selects_to_it(sheet):
    sheet.click(0, "occurrence")
    sheet.press(Key.Key_Down, CTRL | SHIFT)
    sheet.press(Key.Key_Left, CTRL | SHIFT)
    lines, columns = sheet.grid.view.selected_block()
    assert (list(lines), [column.name for column in columns]) == ([0, 1], ["severity", "occurrence"])


def test_alt_and_enter_break_a_line_and_a_completion_is_taken_only_when_chosen(sheet, session):
    sheet.click(0, "cause")
    sheet.type("Dry")
    sheet.press(Key.Key_Return, Qt.KeyboardModifier.AltModifier)
    sheet.type("Hot\n")
    sheet.click(3, "mode")
    sheet.type("Seal\nslip")
    sheet.press(Key.Key_Down)
    sheet.type("\n")
    sheet.click(0, "item")
    sheet.press(Key.Key_F2)
    sheet.type(" A\n")
    assert (session.project[FMEA]["cause"][0], sheet.shown("item")[0]) == ("Dry\nHot", "Pump A")
    assert sheet.shown("mode")[3:] == ["Seal", "Belt slips"]


def test_replace_all_is_one_undo_step(sheet, session):
    before = session.project
    sheet.click(0, "id")
    sheet.press(Key.Key_H, CTRL)
    sheet.type("LEAKS")
    sheet.grid.replace_bar.replacement.setText(r"drips \1")
    sheet.grid.replace_bar.all_button.click()
    assert sheet.shown("mode") == [r"Seal drips \1", "Belt slips", r"Stem drips \1"]
    assert session.messages == ["Replaced in 2 cells."]
    session.undo()
    assert session.project is before


def test_a_new_asset_is_offered_and_a_known_one_is_picked_by_part_of_its_name(sheet, session):
    sheet.click(0, "asset")
    sheet.type("10")
    sheet.press(Key.Key_Down)
    sheet.type("\n")
    assert not sheet.grid.new_assets.isVisible()
    sheet.type("Fan 7\n")
    sheet.press(Key.Key_Y, CTRL | SHIFT)
    assert (sheet.shown("asset")[:2], session.project[ASSETS]["asset"][-1]) == (["P-10", "Fan 7"], "Fan 7")


def test_the_zoom_makes_rows_taller(sheet):
    height = sheet.grid.view.rowHeight(3)
    sheet.grid.view.set_zoom(200)
    assert sheet.grid.view.rowHeight(3) > 1.5 * height


def test_a_cell_that_begins_with_a_quote_is_pasted_as_written():
    assert clipboard_block('"Hot" side\t2" pipe\n\nx\n') == [['"Hot" side', '2" pipe'], [""], ["x"]]


def test_fill_down_clear_insert_and_delete(sheet, session):
    sheet.click(0, "item")
    sheet.click(2, "item", SHIFT)
    sheet.press(Key.Key_D, CTRL)
    assert sheet.shown("item") == ["Pump"] * 3
    sheet.click(1, "item")
    sheet.press(Key.Key_Delete)
    sheet.press(Key.Key_Insert)
    assert sheet.shown("item") == ["Pump", "", "", "Pump"]
    sheet.click(0, "item")
    sheet.press(Key.Key_Minus, CTRL)
    assert sheet.shown("id") == ["FM4", "FM2", "FM3"]


def test_edits_reach_the_right_rows_while_sorted_and_filtered(sheet, session, qtbot):
    sheet.click_header("item")
    assert sheet.shown("item") == ["fan", "Pump", "Valve"]
    sheet.click_header("item")
    qtbot.keyClicks(sheet.grid.browsing.filter_field, "LEAK")
    qtbot.waitUntil(lambda: sheet.shown("id") == ["FM3", "FM1"])
    sheet.click(0, "effect")
    sheet.type("Drips\nFloods\nNew\n")
    assert session.project[FMEA]["effect"] == ("Floods", None, "Drips", "New")
    sheet.click(1, "effect")
    sheet.press(Key.Key_Minus, CTRL)
    assert session.project[FMEA]["id"] == ("FM2", "FM3", "FM4")
    assert sheet.shown("id") == ["FM3", "FM4"]


def test_empty_cells_sort_last_both_ways(sheet):
    sheet.grid.browsing.sort("rpn", False)
    assert sheet.shown("rpn") == ["84", "120", ""]
    sheet.grid.browsing.sort("rpn", True)
    assert sheet.shown("rpn") == ["120", "84", ""]


def test_find_steps_through_the_matches(sheet):
    sheet.click(0, "id")
    sheet.press(Key.Key_F, CTRL)
    rows = []
    sheet.type("leaks")
    for _ in range(3):
        sheet.type("\n")
        rows.append(sheet.grid.current_row())
    assert rows == [0, 2, 0]


def test_an_asset_whose_name_begins_another_can_be_typed(sheet, session):
    sheet.click(0, "asset")
    sheet.type("P-1\n")
    assert session.project[FMEA]["asset"][0] == "P-1"


def test_own_columns_keep_codes_as_text(sheet, session, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("Part no", True))
    sheet.grid.editing.column_action.trigger()
    sheet.click(0, "Part no")
    sheet.type("00123\n12.5\n")
    assert session.project[FMEA]["Part no"] == ("00123", 12.5, None)


def test_a_flagged_cell_shows_its_text_and_cause(sheet, session):
    flagged = session.project[FMEA].with_cells({(0, "severity"): Flagged("<b>high", "not a number")})
    session.edit("", lambda project: project.with_tables(flagged))
    assert sheet.shown("severity")[0] == "⚠ <b>high"
    assert sheet.shown("rpn")[0] == ""


def test_export_writes_the_rows_in_view(sheet, settle, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "out"), "CSV (*.csv)"))
    sheet.grid.browsing.keep_only("item", "fan")
    sheet.grid.browsing.export_action.trigger()
    settle()
    text = (tmp_path / "out.csv").read_text(encoding="utf-8-sig")
    assert "Belt slips" in text
    assert "Seal leaks" not in text


def test_choices_dates_and_a_decimal_comma_can_be_typed(qtbot, session, show):
    QLocale.setDefault(QLocale("de_DE"))
    try:
        session.load(Project(settings={"project.date_format": "dd.mm.yyyy"}))
        sheet = Sheet(qtbot, show(Grid(session, LOGBOOK)))
        sheet.click(0, "start")
        sheet.type("03.02.2025\t1,5\tins\t1.200,50\n")
    finally:
        QLocale.setDefault(QLocale.c())
    row = session.project[LOGBOOK].row(0)
    assert (row["start"].date(), row["duration_h"], row["kind"], row["cost"]) == (
        date(2025, 2, 3),
        1.5,
        "inspect",
        1200.5,
    )
    assert sheet.shown("duration_h") == ["1,5"]


def test_a_paste_wider_than_any_sheet_is_refused(sheet, session):
    before = session.project
    sheet.click(0, "item")
    QApplication.clipboard().setText("a\n" + "\t".join(["x"] * 16_385))
    sheet.press(Key.Key_V, CTRL)
    assert session.project is before
    assert session.messages == ["The copied block has more than the limit of 16,384 columns."]
