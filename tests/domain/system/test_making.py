"""Generating a tree, linking its events, and the two drawings of it."""

from itertools import combinations

import numpy as np
import pytest

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.examples import load_example
from domain.fmea.worksheet import FMEA
from domain.system.checks import tree_faults
from domain.system.diagram.annotations import annotate
from domain.system.diagram.layout import BOX_WIDTH, HEIGHT, Role, draw_tree
from domain.system.diagram.token_game import TokenGame, failed_nodes
from domain.system.editing.event_links import describe_node, link_event
from domain.system.editing.first_tree import tree_from_assets, tree_from_fmea
from domain.system.editing.positions import Key
from domain.system.model import FIRST_NAME, current_tree, trees
from tests.algorithms.system.random_trees import ANY, chance, random_tree, truth_table
from tests.domain.system.trees import drawn, event, gate, project_with

PUMPS = [{"asset": "P1", "description": "Duty pump"}, {"asset": "P2", "description": "Spare pump"}]


def test_a_tree_from_the_assets_is_grouped_by_area():
    areas = {"P, 1": "Wet", "P 1": "Wet", "Top": "Dry", "Fan": None}
    tree = current_tree(tree_from_assets(project_with(assets=[{"asset": a, "area": b} for a, b in areas.items()])))
    assert {node.id: node.inputs for node in tree.used if node.is_gate} == {
        "Top": ("G1", "Top 2", "Fan"),
        "G1": ("P 1", "P 1 2"),
    }
    assert [node.asset for node in tree.events] == list(areas)


def test_a_tree_from_the_fmea_joins_the_others_and_is_sound():
    project = tree_from_fmea(load_example("demo"))
    tree = current_tree(project)
    assert len(trees(project)) == 2
    assert sorted(node.mode_id for node in tree.events) == sorted(project[FMEA]["id"])
    assert tree_faults(project, tree) == []


@pytest.mark.parametrize("generate", [tree_from_assets, tree_from_fmea])
def test_nothing_to_generate_from(generate):
    with pytest.raises(InputError, match="Import a"):
        generate(Project())


@pytest.mark.parametrize(
    ("typed", "cells", "asset", "description"),
    [
        (" p1 ", {}, "P1", "Duty pump"),
        ("spare pump", {}, "P2", "Spare pump"),
        ("P2 · Spare pump", {}, "P2", "Spare pump"),
        ("Fan", {}, None, "Fan"),
        ("P1", {"probability": 0.1}, None, "P1"),
    ],
)
def test_naming_an_event_links_it_if_it_has_no_data_and_one_asset_is_meant(typed, cells, asset, description):
    fans = [{"asset": name, "description": "Fan"} for name in ("F1", "F2")]
    project = describe_node(project_with(event("A", **cells), assets=PUMPS + fans), FIRST_NAME, "A", typed)
    node = current_tree(project).nodes["A"]
    assert (node.asset, node.description) == (asset, description)


@pytest.mark.parametrize(("before", "after"), [("Duty pump", "Spare pump"), ("No flow", "No flow")])
def test_a_new_link_keeps_only_the_users_own_description(before, after):
    project = project_with(event("A", 0.1, asset="P1", description=before), assets=PUMPS)
    node = current_tree(link_event(project, FIRST_NAME, "A", "asset", "P2")).nodes["A"]
    assert (node.asset, node.description, node.probability) == ("P2", after, None)


def test_the_net_and_the_numbers_on_the_gates_agree_with_the_truth_table():
    rng = np.random.default_rng(11)
    for _ in range(60):
        logic = random_tree(rng, ANY, 6)
        failed, (states, holds) = rng.random(logic.events), truth_table(logic)
        tree = current_tree(project := drawn(logic, failed))
        assert annotate(project, tree, Progress())[tree.top].probability == pytest.approx(chance(states, holds, failed))
        for state in rng.integers(len(states), size=6):
            down = [f"N{number}" for number in np.flatnonzero(states[state])]
            game = TokenGame(tree, down)
            while ready := game.enabled():
                assert game.fire(ready[rng.integers(len(ready))])
            assert game.top_reached == (tree.top in failed_nodes(tree, down)) == holds[state]


def test_a_transition_waits_for_its_tokens_and_mending_takes_them_back():
    game = TokenGame(current_tree(project_with(gate("Top", "and", "A, B"), event("A"), event("B"))), ["A"])
    assert not game.fire(Key("", "Top"))
    game.toggle("B")
    assert (game.fire(), game.top_reached) == (True, True)
    game.toggle("A")
    assert game.marked == {"B"}


def test_no_symbols_overlap_and_each_gate_is_drawn_once():
    rng = np.random.default_rng(12)
    for _ in range(40):
        logic = random_tree(rng, ANY, 40)
        tree = current_tree(drawn(logic, np.zeros(logic.events)))
        symbols = draw_tree(tree, {}).symbols.values()
        assert all(abs(a.x - b.x) >= BOX_WIDTH or abs(a.y - b.y) >= HEIGHT for a, b in combinations(symbols, 2))
        gates = [symbol.node for symbol in symbols if symbol.role is Role.NODE and tree.nodes[symbol.node].is_gate]
        assert sorted(gates) == sorted(id for id, node in tree.nodes.items() if node.is_gate)
