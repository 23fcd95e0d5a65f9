from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domain.core.errors import InputError
from domain.core.project import Project
from domain.fmea.actions import action_list, recurring_actions
from domain.fmea.checks import check_structure
from domain.fmea.reuse import types
from domain.fmea.structure import editing
from domain.fmea.structure.further import FURTHER_ACTIONS, FURTHER_EFFECTS, Action, Effect
from domain.fmea.structure.outline import Line, Outline, lines_of
from domain.fmea.structure.tree import fmea_tree
from domain.fmea.worksheet import FMEA, TYPE_FMEA, Cause
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.ranking.ranked import rank_by
from domain.ranking.tables import RATINGS, Rating
from domain.workflow import show_table

LEAK = Cause(asset="P1", item="Seal", mode="Leaks", effect="Spill", severity=6, occurrence=3, detection=2)
ROWS = [LEAK.but(id="FM1", cause="Wear"), LEAK.but(id="FM2", cause="Grit"), LEAK.but(id="FM3", mode="Seizes")]
PLANT = Project().with_tables(
    FMEA.holding(ROWS), ASSETS.holding(Asset(asset=name, asset_type="Pump", area="Yard") for name in ("P1", "P2", "P3"))
)
TYPED = types.make_type(PLANT, range(3), "Pump")


def put(project, row, column, value, spec=FMEA):
    return editing.set_lines(project, spec, {(Line(row), column.name): value})


def of(project, asset, column):
    return [cause.get(column) for cause in project[FMEA].records if cause.asset == asset]


def test_equal_cells_are_shared_only_under_the_same_parent_and_never_for_being_empty():
    rows = [*ROWS, LEAK.but(id="FM4", item="Shaft", mode="Seizes"), Cause(id="FM5"), Cause(id="FM6")]
    outline = Outline(FMEA.holding(rows))
    shared = {name: list(outline.sharing(1, name)) for name in ("asset", "item", "function", "effect", "cause")}
    assert shared == {"asset": [0, 1, 2, 3], "item": [0, 1, 2], "function": [0, 1], "effect": [0, 1], "cause": [1]}
    assert (list(outline.sharing(3, "mode")), list(outline.sharing(4, "item"))) == ([3], [4])


def test_the_plain_row_holds_the_worst_effect_and_the_others_outlive_a_cause():
    project = editing.add_further(PLANT, FMEA, 1, FURTHER_EFFECTS)
    line = Line(0, FURTHER_EFFECTS, 0)
    project = editing.set_lines(project, FMEA, {(line, "effect"): "Fire", (line, "severity"): 10})
    assert [(c.effect, c.rpn) for c in project[FMEA].records] == [("Fire", 60), ("Fire", 60), ("Spill", 36)]
    assert put(project, 0, Cause.severity, 2)[FMEA][Cause.effect] == ("Spill",) * 3
    project = editing.delete_causes(project, FMEA, [0])
    assert project[FURTHER_EFFECTS].records == (Effect(id="FM2", effect="Spill", severity=6),)
    assert not len(editing.delete_causes(project, FMEA, [0])[FURTHER_EFFECTS])


def test_a_worse_effect_typed_in_a_spreadsheet_is_reported():
    project = PLANT.with_tables(FURTHER_EFFECTS.holding([Effect(id="FM1", effect="Fire", severity=9)]))
    assert [problem.place.table for problem in check_structure(project)] == [FURTHER_EFFECTS.name]


def test_show_gives_one_plain_row_for_each_cause_and_names_the_differences():
    project = editing.add_further(put(TYPED, 4, Cause.occurrence, 9), FMEA, 0, FURTHER_ACTIONS)
    table = show_table(project, "fmea").tables[0]
    assert list(table["id"]) == [f"FM{n}" for n in range(1, 10)]
    assert (table["rank"][4], table["differs_in"][3:6]) == (1, (None, "O", None))


def test_assets_follow_their_type_but_for_their_own_changes():
    project = put(put(TYPED, 3, Cause.severity, 9), 0, Cause.severity, 4, TYPE_FMEA)
    assert [of(project, asset, Cause.severity) for asset in ("P1", "P2")] == [[4, 4, 6], [9, 9, 6]]
    project = put(editing.add_after(project, TYPE_FMEA, 0, Cause.cause), 1, Cause.cause, "Heat", TYPE_FMEA)
    assert of(project, "P3", Cause.cause) == ["Wear", "Heat", "Grit", None]
    project = editing.delete_causes(project, TYPE_FMEA, [0])
    assert [of(project, asset, Cause.cause)[0] for asset in ("P1", "P2")] == ["Heat", "Wear"]
    row = project[FMEA].find("FM5")
    assert types.reset_to_type(project, [(row, "severity")])[FMEA][Cause.severity][row] == 4


def test_applying_again_adds_the_new_asset_and_leaves_a_deleted_row_deleted():
    project = editing.delete_causes(TYPED, FMEA, [3])
    project = project.with_tables(project[ASSETS].appended(ASSETS.holding([Asset(asset="P4", asset_type="Pump")])))
    assert ["not applied to P4" in problem.message for problem in check_structure(project)] == [True]
    project = types.apply_type(project, "Pump")
    assert [len(of(project, asset, Cause.id)) for asset in ("P1", "P2", "P4")] == [3, 2, 3]


def test_logged_failures_of_a_row_without_an_asset_go_to_each_assets_own():
    log = LOGBOOK.holding(Event(asset=asset, mode_id="FM2") for asset in ("P1", "P3"))
    project = types.make_type(PLANT.with_tables(FMEA.holding(c.but(asset=None) for c in ROWS), log), range(3), "Pump")
    assert project[LOGBOOK][Event.mode_id] == ("FM2", of(project, "P3", Cause.id)[1])


def test_the_panel_rates_an_inherited_cause_once():
    rating = Rating(id="FM2", expert="Fitter", severity="10", occurrence="9", detection="9")
    assert rank_by(TYPED.with_tables(RATINGS.holding([rating])), "topsis").ranks.tolist() == [4, 1, 4] * 3


def test_an_inherited_further_action_is_changed_for_one_asset_alone():
    further = FURTHER_ACTIONS.holding([Action(id="FM1", action="Flush", repeat_h=730)])
    project = types.make_type(PLANT.with_tables(further), range(3), "Pump")
    project = editing.set_lines(project, FMEA, {(Line(3, FURTHER_ACTIONS, 0), "repeat_h"): 168})
    assert [(a.cause.asset, a.interval_h) for a in recurring_actions(project)] == [
        ("P1", 730),
        ("P2", 168),
        ("P3", 730),
    ]


def test_actions_come_overdue_first_then_by_owner_and_date():
    late, soon = date(2025, 1, 1), date(2025, 9, 1)
    follow_ups = [
        ("B", soon, None),
        ("A", late, "Closed"),
        ("Z", late, "not done"),
        ("A", None, None),
        ("A", soon, None),
    ]
    rows = (LEAK.but(id=str(n), action="Do", owner=o, due=d, status=s) for n, (o, d, s) in enumerate(follow_ups))
    table, _ = action_list(Project().with_tables(FMEA.holding(rows)), date(2025, 6, 1))
    assert [(each.id, each.state) for each in table.records] == [
        ("2", "overdue"),
        *((key, "open") for key in "430"),
        ("1", "to re-score"),
    ]


def test_the_tree_follows_the_register():
    whole, pump, yard = fmea_tree(TYPED, "Main")
    assert [(each.name, each.causes) for each in (whole, pump, yard)] == [
        ("Whole FMEA", 9),
        ("Type: Pump", 3),
        ("Yard", 9),
    ]
    assert list(yard.children[1].children[0].scope.rows(TYPED[FMEA])) == [3, 4, 5]


def test_a_score_off_the_scale_is_refused_with_its_place():
    with pytest.raises(InputError, match=r"K3 \(O of FM2\): 11 is outside 1 to 10$"):
        put(PLANT, 1, Cause.occurrence, "11")


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 30), st.integers(1, 10)), max_size=10))
def test_after_any_edits_of_a_type_its_untouched_assets_equal_it(steps):
    project = TYPED
    for kind, row, value in steps:
        row %= len(project[TYPE_FMEA])
        if kind < 2:
            project = editing.add_after(project, TYPE_FMEA, row, (Cause.mode, Cause.cause)[kind])
        elif kind == 2:
            project = editing.add_further(project, TYPE_FMEA, row, (FURTHER_EFFECTS, FURTHER_ACTIONS)[value % 2])
        elif kind == 3 and len(project[TYPE_FMEA]) > 1:
            project = editing.delete_causes(project, TYPE_FMEA, [row])
        else:
            project = put(project, row, (Cause.severity, Cause.mode)[kind % 2], str(value), TYPE_FMEA)
    for column in (Cause.mode, Cause.cause, Cause.severity):
        assert of(project, "P1", column) == of(project, "P3", column) == list(project[TYPE_FMEA][column])
    lines = lines_of(project, TYPE_FMEA, range(len(project[TYPE_FMEA])))
    assert len(set(lines.further.values())) == len(project[FURTHER_EFFECTS]) + len(project[FURTHER_ACTIONS])
    assert len(set(project[FMEA][Cause.id])) == len(project[FMEA])
