"""Asset types, the one name of a part, decisions on names, and the tree."""

import csv
import json
import random
from collections import Counter, defaultdict
from datetime import datetime

import pytest

import main
from domain.core.errors import InputError
from domain.core.project import Project
from domain.overlays import derive, overlaid
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.choices import NAME_CHOICES, NameChoice
from domain.plant.naming.groups import confirm, keep_apart, name_groups, reject, rename
from domain.plant.naming.logbook import NameSource, named_rows
from domain.plant.naming.rules import RULES, Rule
from domain.plant.parts import PART_LIST, Part
from domain.plant.register import asset_types, entered_part, part_of
from domain.plant.tree import area_of, assets_under, plant_tree, register_problems

DAY = datetime(2024, 1, 1)


def plant(*rows, asset="Conveyor 1"):
    events = [Event(text=row) if isinstance(row, str) else row for row in rows]
    assets = ASSETS.holding(Asset(asset=name) for name in ("Conveyor 1", "Conveyor 2"))
    return Project().with_tables(assets, LOGBOOK.holding(e.but(asset=e.asset or asset, start=DAY) for e in events))


def names(project):
    return [row.component for row in named_rows(project)]


def group(project, *components):
    return [each for each in name_groups(project) if each.component in components]


@pytest.mark.parametrize(
    ("assets", "types"),
    [
        (["SERRA 1", "Serra 4", "SERRA CIRCULAR 0"], ["Serra", "Serra", "SERRA CIRCULAR 0"]),
        (["PUM-01", "PUM-02", "CON-01", "P-401A", "P-401B"], ["PUM", "PUM", "CON-01", "P", "P"]),
        (["CAT 777 #1", "CAT 777 #2", "CAT 793 #1"], ["CAT 777", "CAT 777", "CAT 793 #1"]),
        (["Line 1 filler", "Line 2 filler", "Kiln A", "Kiln B"], ["Filler", "Filler", "Kiln", "Kiln"]),
        (["A0001", "A0002", "Unit 1", "Unit 2", "A", "7"], None),
        (["Fan 75 kW", "Fan 11 kW"], None),
    ],
)
def test_types_from_names(assets, types):
    project = Project().with_tables(ASSETS.holding(Asset(asset=name) for name in assets))
    assert list(asset_types(project).values()) == (types or assets)


def test_a_description_comes_before_the_name_and_an_entered_type_before_both():
    rows = [("P-1", "Feed pump, duty", None), ("P-2", "Feed pump 2", None), ("P-3", "Vacuum pump", None)]
    rows += [("P-4", "Feed pump", "Screw pump"), ("X", "screw pump", None)]
    assets = ASSETS.holding(Asset(asset=name, description=text, asset_type=kind) for name, text, kind in rows)
    project = Project().with_tables(assets)
    assert list(asset_types(project).values()) == ["Feed pump", "Feed pump", "P-3", "Screw pump", "Screw pump"]
    proposed = next(layer for layer in derive(project, ASSETS)[0] if layer.column.name == "asset_type")
    assert [proposed.is_assumed(row) for row in range(5)] == [True, True, False, False, True]


def test_nameless_assets_are_pooled_only_with_those_on_which_the_same_parts_fail():
    rng = random.Random(3)
    truck, pump = ["tyre", "brake", "mirror", "hose"], ["seal", "bearing", "impeller", "hose"]
    fleets = {"A0001": truck, "A0002": pump, "A0003": truck, "A0004": pump}
    events = [
        Event(asset=name, text=f"{rng.choice(parts)} failed") for name, parts in fleets.items() for _ in range(40)
    ]
    types = asset_types(plant(*events))
    assert [types[name] for name in fleets] == ["Group A0001", "Group A0002"] * 2


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["sensor", "speed sensor", "speed sensors"], ["Speed sensor"] * 3),
        (["hose", "hyd hose", "hydraulic hose"], ["Hydraulic hose"] * 3),
        (["belt", "conveyor belt", "conveyor"], ["Belt", "Belt", None]),
        (["air filter", "oil filter", "filter"] * 2, ["Air filter", "Oil filter", "Filter"] * 2),
        (["boom cyl", "bucket cyl", "cyl"] * 2, ["Boom cylinder", "Bucket cylinder", "Cylinder"] * 2),
        (["bearing", "motor bearing", "motor brg"], ["Bearing", "Motor bearing", "Motor bearing"]),
        (["tooth", "bucket teeth", "bucket tooth"], ["Bucket tooth"] * 3),
        (["idler", "bolt idler", "idler bolt", "idler bolts"], ["Idler", *["Idler bolt"] * 3]),
        (["engine", "engine assy", "engine bay"], ["Engine", "Engine", "Engine bay"]),
        (["tire", "tires", "tyre"], ["Tire"] * 3),
    ],
)
def test_spellings_meet_and_different_parts_do_not(texts, expected):
    assert names(plant(*(f"replace {text}" for text in texts))) == expected


def test_typed_ruled_read_and_listed_names_are_one_part():
    project = plant(Event(text="hose burst", component="Bearings"), "grumbling", "LH brg seized", "hose burst")
    project = project.with_tables(RULES.holding([Rule(words="grumbling", component="bearing")]))
    assert names(project) == ["Bearings"] * 3 + ["Hose"]
    assert [row.source for row in named_rows(project)[:3]] == [NameSource.ENTERED, NameSource.RULE, NameSource.TEXT]
    assert {part_of(project, "Conveyor 2", name) for name in ("BRG", "DE bearing")} == {("Conveyor", "Bearings")}
    shown = overlaid(project[LOGBOOK], derive(project, LOGBOOK)[0])
    assert (shown["component"][2], shown["position"][2]) == ("Bearings", "left")


def test_entered_names_that_differ_stay_apart():
    typed = ["Sensor", "Speed sensor", "Speed sensor", "Pump A", "Pump", "comp1", "comp2", "DE bearing", "NDE bearing"]
    project = plant(*(Event(component=name) for name in typed), "non drive end brg hot")
    assert names(project) == [*typed, "NDE bearing"]


def test_a_name_from_elsewhere_may_be_short_for_the_logbooks_but_is_never_cut_down():
    project = plant("mech seal leaking", "filter blocked")
    found = [part_of(project, "Conveyor 1", name).component for name in ("seals", "oil filter", "air fltr")]
    assert found == ["Mechanical seal", "Oil filter", "Air filter"]


def test_an_assets_own_row_of_the_part_list_lies_over_its_types():
    rows = [
        Part(asset="Conveyor 2", component="brg", shape=3.0),
        Part(asset_type="conveyor", component="Bearing", shape=2.0, scale_h=900.0),
    ]
    project = plant().with_tables(PART_LIST.holding(rows))
    found = [entered_part(project, asset, "bearings") for asset in ("Conveyor 1", "Conveyor 2")]
    assert [(part.shape, part.scale_h) for part in found] == [(2, 900), (3, 900)]
    assert entered_part(project, "Conveyor 1", "Belt") is None


def test_decisions_hold_for_later_rows_and_for_other_tables():
    project = plant(Event(text="roller seized", cost=5.0), Event(text="idler seized", cost=9.0), "card fault on panel")
    assert [each.component for each in name_groups(project)] == ["Idler", "Roller", "Panel card"]
    project = rename(project, group(project, "Idler"), "rollers")
    project = rename(project, group(project, "Roller"), "Carry roll")
    project = reject(project, group(project, "Panel card"))
    project = project.with_tables(project[LOGBOOK].appended(plant("IDLERS noisy", asset="Conveyor 2")[LOGBOOK]))
    assert names(project) == ["Carry roll", "Carry roll", "Panel", "Carry roll"]
    assert part_of(project, "Conveyor 1", "idler").component == "Carry roll"
    retyped = project.with_tables(project[ASSETS].with_columns({Asset.asset_type: ["Stacker"] * 2}))
    assert names(retyped) == names(project)
    assert names(keep_apart(project, group(project, "Carry roll")))[:2] == ["Roller", "Idler"]
    with pytest.raises(InputError):
        rename(project, name_groups(project), " ")


def test_a_confirmed_merge_outlasts_new_kinds_and_one_can_be_undone():
    project = plant("sensor dead", "speed sensor dead", "speed sensor loose")
    assert names(keep_apart(project, name_groups(project)))[0] == "Sensor"
    more = project[LOGBOOK].appended(plant("level sensor dead", "level sensor loose")[LOGBOOK])
    assert names(project.with_tables(more))[0] == "Sensor"
    confirmed = confirm(project, name_groups(project)).with_tables(more)
    assert [(g.component, len(g.rows), g.is_confirmed) for g in name_groups(confirmed)] == [
        ("Speed sensor", 3, True),
        ("Level sensor", 2, False),
    ]


def test_decisions_in_a_ring_end():
    ring = [NameChoice(name="Idler", component="Roller"), NameChoice(name="Roller", component="Idler")]
    assert None not in names(plant("idler worn", "roller worn").with_tables(NAME_CHOICES.holding(ring)))


def test_the_tree_and_its_rings():
    rows = [("Mill", "Grinding", None), ("Drive", None, "Mill"), ("X", None, "Y"), ("Y", None, "X")]
    assets = ASSETS.holding(Asset(asset=name, area=area, parent=parent) for name, area, parent in rows)
    project = plant("coupling worn", "coupling loose", asset="Drive").with_tables(assets)
    area, *loose = plant_tree(project)
    part = area.children[0].children[0].children[0]
    assert (area.name, area.rows, part.name, part.rows, len(loose)) == ("Grinding", 2, "Coupling", 2, 2)
    assert (area_of(project, "Drive"), assets_under(project, "Mill")) == ("Grinding", ["Mill", "Drive"])
    assert [problem.place.row for problem in register_problems(project)] == [2, 3]


def test_the_command_line(tmp_path, capsys):
    log, book = tmp_path / "log.csv", str(tmp_path / "plant.xlsx")
    log.write_text("Date,Asset,Description\n2024-01-05,Kiln,idler seized\n2024-02-05,Kiln,roller worn\n")
    assert main.main(["import", "logbook", str(log), "--into", book]) == 0
    assert main.main(["name-part", book, "idlers", "Roller", "--as", "Carry roll"]) == 0
    assert main.main(["name-part", book, "Carry rol1"]) == 2
    assert "Did you mean “Carry roll”" in capsys.readouterr().err
    main.main(["name-part", book, "--json"])
    (listed,) = json.loads(capsys.readouterr().out)["tables"]["names"]
    assert (listed["component"], listed["rows"], listed["confirmed"]) == ("Carry roll", 2, True)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_each_part_of_the_invented_plant_gets_one_name_with_no_asset_list(shared, monkeypatch, seed):
    monkeypatch.syspath_prepend(shared / "tools")
    rows = __import__("true_plant").make_plant(seed).rows
    found = names(plant(*(Event(asset=row[1], text=row[3]) for row in rows)))
    given = defaultdict(Counter)
    for row, name in zip(rows, found, strict=True):
        given[row[-1] and (row[1][:3], row[-1].name)][name] += 1
    assert list(given.pop(None)) == [None]
    assert [len(counts) for counts in given.values()] == [1] * 16
    assert len({(asset_type, *counts) for (asset_type, _), counts in given.items()}) == 16


def test_the_labelled_work_orders(shared, monkeypatch):
    monkeypatch.syspath_prepend(shared / "tools")
    with (shared / "inputs/texts/maintie_parts.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    found = names(plant(*(row["text"] for row in rows), asset="Unit"))
    share, _ = __import__("part_score").score(found, [row["part"] for row in rows])
    assert share >= 0.88
