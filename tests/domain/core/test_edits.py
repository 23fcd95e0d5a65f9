import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.core import edits
from domain.core.columns import Flagged
from domain.core.document import Document
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table, column_letters
from domain.fmea.worksheet import FMEA
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK
from domain.problems import table_problems

PLANT = Project().with_tables(Table(ASSETS, {"asset": ["A", "B"]}), Table(LOGBOOK, {"asset": ["A", "B", "A"]}))


def test_references_follow_a_renamed_asset():
    assert edits.set_cells(PLANT, ASSETS, {(0, "asset"): "C"})[LOGBOOK]["asset"] == ("C", "B", "C")


def test_references_follow_swapped_names():
    swapped = edits.set_cells(PLANT, ASSETS, {(0, "asset"): "B", (1, "asset"): "A"})
    assert swapped[LOGBOOK]["asset"] == ("B", "A", "B")


def test_renaming_one_of_two_namesakes_leaves_the_references():
    twins = PLANT.with_tables(Table(ASSETS, {"asset": ["A", "A"]}))
    assert edits.set_cells(twins, ASSETS, {(1, "asset"): "C"})[LOGBOOK]["asset"] == ("A", "B", "A")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({(1, "asset"): "A"}, "Sheet Assets, cell A3 (Asset): another row is already called “A”"),
        ({(1, "failure_cost"): "-5"}, "Sheet Assets, cell E3 (Failure cost of B): -5 is negative"),
        ({(1, "failure_cost"): "nan"}, "Sheet Assets, cell E3 (Failure cost of B): “nan” is not a number"),
    ],
)
def test_a_bad_edit_names_its_place_and_cause(changes, message):
    with pytest.raises(InputError) as refusal:
        edits.set_cells(PLANT, ASSETS, changes)
    assert str(refusal.value) == message


def test_new_ids_go_on_from_the_highest():
    project = Project().with_tables(Table(FMEA, {"id": ["FM7", "X", "FM2"]}))
    assert edits.insert_rows(project, FMEA, 1, 2)[FMEA]["id"] == ("FM7", "FM8", "FM9", "X", "FM2")


def test_a_new_row_does_not_inherit_the_history_of_a_deleted_one():
    project = Project().with_tables(Table(FMEA, {"id": ["FM1", "FM2"]}), Table(LOGBOOK, {"mode_id": ["FM2"]}))
    assert edits.insert_rows(edits.delete_rows(project, FMEA, [1]), FMEA, 1)[FMEA]["id"] == ("FM1", "FM3")


def test_deleting_an_asset_keeps_its_history_and_lists_it():
    project = edits.delete_rows(PLANT, ASSETS, [1])
    assert len(project[LOGBOOK]) == 3
    assert "Sheet Logbook, cell A3 (Asset): “B” is not in the sheet Assets" in map(
        str, table_problems(project, project[LOGBOOK])
    )


def test_a_flagged_cell_is_never_a_value():
    table = Table(FMEA, {"severity": [Flagged("11", "too high")], "occurrence": [2], "detection": [3]})
    assert (table["severity"], table["rpn"]) == ((None,), (None,))
    with pytest.raises(InputError, match=r"J2 \(S\): too high"):
        table.require_readable(["severity"])


def test_an_own_column_never_takes_a_declared_name():
    table = Table(FMEA).with_own_column("rpn").with_own_column("Note").with_own_column("note")
    assert [column.name for column in table.own] == ["rpn 2", "Note", "note 2"]


def test_column_letters_are_excels():
    assert [column_letters(index) for index in (0, 25, 26, 701, 702, 16383)] == ["A", "Z", "AA", "ZZ", "AAA", "XFD"]


@given(st.lists(st.tuples(st.sampled_from(["set", "insert", "delete"]), st.integers(0, 5), st.integers(0, 11))))
def test_undo_and_redo_retrace_any_edits(steps):
    document = Document(PLANT)
    history = [PLANT]
    for verb, row, score in steps:
        size = len(document.project[FMEA])
        edit = {
            "set": lambda p, row=row, score=score: edits.set_cells(p, FMEA, {(row, "severity"): score}),
            "insert": lambda p, at=min(row, size): edits.insert_rows(p, FMEA, at),  # noqa: B008
            "delete": lambda p, row=row: edits.delete_rows(p, FMEA, [row]),
        }[verb]
        try:
            document.edit(verb, edit)
        except InputError:
            assert score in (0, 11)
        if document.project != history[-1]:
            history.append(document.project)
    for earlier in history[-2::-1]:
        document.undo()
        assert document.project == earlier
    assert not document.modified
    for later in history[1:]:
        document.redo()
        assert document.project == later


@pytest.mark.parametrize(
    ("used", "next_key"),
    [
        ([None], "FM1"),
        (["FM9", "FM10", "FM2"], "FM11"),
        (["FM0007", "FM12", "FM99x", "X500"], "FM13"),
        (["FM0070", "FM9"], "FM71"),
    ],
)
def test_a_new_key_follows_the_highest_in_use(used, next_key):
    assert Table(FMEA, {"id": used}).new_keys(1) == [next_key]


def test_a_flagged_cell_in_added_rows_is_found():
    table = Table(FMEA, {"severity": [3, 4]})
    assert table["severity"] == (3, 4)
    grown = table.inserted(1, Table(FMEA, {"severity": [Flagged("high", "not a number")], "cause": ["Wear"]}))
    assert (grown["severity"], grown["cause"], grown["mode"]) == ((3, None, 4), (None, "Wear", None), (None,) * 3)
