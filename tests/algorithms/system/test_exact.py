import math
import multiprocessing
import threading

import numpy as np
import pytest

from algorithms.progress import Cancelled, Progress
from algorithms.system import importance as importance_module
from algorithms.system import solving
from algorithms.system.bounds import certain_bounds, simulate
from algorithms.system.cut_sets import count_sets, counts_by_order, list_sets, single_points
from algorithms.system.diagrams import order_race as racing
from algorithms.system.importance import fussell_vesely, importance
from algorithms.system.probability import top_chances
from algorithms.system.solving import Limits, solve
from algorithms.system.tree import FaultTree, Gate, Logic
from tests.algorithms.system.random_trees import ANY, COHERENT, chance, minimal_sets, random_tree, truth_table

SHARED_A = FaultTree(3, [Gate(Logic.OR, (0, 1)), Gate(Logic.OR, (0, 2)), Gate(Logic.AND, (3, 4))])


def solved(tree, **limits):
    return solve(tree, True, Limits(**limits), Progress())


def top(solution, failed):
    return float(top_chances(solution.circuit, failed)[0])


def tangle(events, gates, seed=0):
    """An OR of random triples, which no variable order makes small."""
    rng = np.random.default_rng(seed)
    ands = [Gate(Logic.AND, tuple(rng.choice(events, 3, replace=False).tolist())) for _ in range(gates)]
    return FaultTree(events, [*ands, Gate(Logic.OR, tuple(range(events, events + gates)))])


def test_a_shared_event_counts_once():
    assert top(solved(SHARED_A), np.full(3, 0.1)) == pytest.approx(0.109)


def test_billions_of_cut_sets_are_counted_without_being_listed():
    ors = [Gate(Logic.OR, (3 * n, 3 * n + 1, 3 * n + 2)) for n in range(40)]
    for size in (20, 40):
        solution = solved(FaultTree(120, [*ors, Gate(Logic.AND, tuple(range(120, 120 + size)))]))
        assert top(solution, np.full(120, 0.1)) == pytest.approx(0.271**size, rel=1e-12, abs=0)
        assert count_sets(solution.family) == 3**size
        assert len(set(list_sets(solution.family, np.full(120, 0.1), 50))) == 50


@pytest.mark.parametrize("logics", [COHERENT, ANY])
def test_random_trees_agree_with_their_truth_tables(logics):
    rng = np.random.default_rng(1)
    for _ in range(200):
        tree = random_tree(rng, logics)
        failed, (states, holds) = rng.uniform(0.01, 0.9, tree.events), truth_table(tree)
        solution, expected, sets = solved(tree), chance(states, holds, failed), minimal_sets(states, holds)
        assert top_chances(solution.circuit, failed) == pytest.approx((expected, 1 - expected))
        low, high = certain_bounds(tree, failed, Progress())
        assert low - 1e-12 <= expected <= high + 1e-12
        check_cut_sets(solution.family, failed, sets)
        if expected:
            check_importance(solution, failed, states, holds, sets)


def check_cut_sets(family, failed, sets):
    likeliest, smallest = list_sets(family, failed, 999), list_sets(family, failed, 999, by_order=True)
    assert set(map(frozenset, likeliest)) == set(map(frozenset, smallest)) == sets
    assert count_sets(family) == len(likeliest) == len(sets)
    chances = sorted((failed[list(events)].prod() for events in sets), reverse=True)
    assert [failed[list(events)].prod() for events in list_sets(family, failed, 2)] == pytest.approx(chances[:2])
    assert list(map(len, smallest)) == sorted(map(len, sets))
    assert counts_by_order(family, 3) == [sum(len(events) == order for events in sets) for order in range(4)]
    assert single_points(family) == sorted(min(events) for events in sets if len(events) == 1)


def check_importance(solution, failed, states, holds, sets):
    whole, found = chance(states, holds, failed), importance(solution.circuit, failed)
    shares, exact = fussell_vesely(solution.family, failed, whole, Progress())
    assert exact
    for event in range(len(failed)):
        down, up = (chance(states, holds, np.where(np.arange(len(failed)) == event, x, failed)) for x in (1, 0))
        any_set = np.zeros(len(states), dtype=bool)
        for events in sets:
            any_set |= event in events and states[:, list(events)].all(axis=1)
        assert found.birnbaum[event] == pytest.approx(down - up)
        assert found.criticality[event] == pytest.approx(1 - up / whole)
        assert found.achievement_worth[event] == pytest.approx(down / whole)
        assert found.reduction_worth[event] == pytest.approx(whole / up if up else math.inf)
        assert shares[event] == pytest.approx(chance(states, any_set, failed) / whole)


def test_every_variable_order_gives_the_same_answer(monkeypatch):
    monkeypatch.setattr(racing, "_HEAD_START", 1)
    rng = np.random.default_rng(2)
    for rule in ("clustered", "most_shared", "weightiest", "finishing"):
        monkeypatch.setattr(racing.Orders, "clustered", getattr(racing.Orders, rule))
        for _ in range(40):
            tree = random_tree(rng, ANY, 10)
            failed = rng.random(tree.events)
            assert top(solved(tree), failed) == pytest.approx(chance(*truth_table(tree), failed))


def test_fussell_vesely_of_a_large_tree_is_a_labelled_share(monkeypatch):
    monkeypatch.setattr(importance_module, "_UNION_STEPS", 0)
    shares, exact = fussell_vesely(solved(SHARED_A).family, np.array([0.1, 0.2, 0.3]), 0.154, Progress())
    assert not exact
    assert shares == pytest.approx([0.1 / 0.16, 0.06 / 0.16, 0.06 / 0.16])


def test_bounds_hold_where_few_events_can_be_fixed(monkeypatch):
    monkeypatch.setattr("algorithms.system.bounds._MAX_FIXED", 1)
    rng = np.random.default_rng(3)
    for _ in range(300):
        tree = random_tree(rng, ANY)
        failed = rng.random(tree.events)
        low, high = certain_bounds(tree, failed, Progress())
        assert low - 1e-12 <= chance(*truth_table(tree), failed) <= high + 1e-12


def test_simulation_brackets_the_exact_value():
    rng = np.random.default_rng(4)
    for _ in range(15):
        tree = random_tree(rng, ANY)
        failed = rng.random(tree.events)
        low, high = simulate(tree, failed, 50_000, rng, Progress()).interval(0.9999)
        assert low - 1e-12 <= chance(*truth_table(tree), failed) <= high + 1e-12
        assert high - low < 0.02


def test_bounds_and_simulation_of_a_wide_vote_give_the_binomial_tail():
    tree, failed = FaultTree(600, [Gate(Logic.AT_LEAST, tuple(range(600)), 300)]), np.full(600, 0.48)
    tail = sum(math.comb(600, n) * 0.48**n * 0.52 ** (600 - n) for n in range(300, 601))
    assert certain_bounds(tree, failed, Progress()) == pytest.approx((tail, tail))
    low, high = simulate(tree, failed, 1, np.random.default_rng(0), Progress()).interval(0.9999)
    assert tail - 0.02 < low < tail < high < tail + 0.02


@pytest.mark.parametrize("shared", [False, True])
def test_a_chain_5000_gates_deep(shared):
    """With `shared`, the deepest event feeds the top too, so that the chain is one module."""
    size, failed = 5001, np.random.default_rng(5).uniform(0.2, 0.8, 5001)
    gates = [Gate(Logic.OR if n % 2 else Logic.AND, (n + 1, size + n - 1 if n else 0)) for n in range(5000)]
    expected = 1.0 if shared else failed[0]
    for n in range(5000):
        expected = 1 - (1 - expected) * (1 - failed[n + 1]) if n % 2 else expected * failed[n + 1]
    solution = solved(FaultTree(size, [*gates, Gate(Logic.AND, (size + 4999, *[0] * shared))]))
    assert top(solution, failed) == pytest.approx(expected * (failed[0] if shared else 1))
    assert count_sets(solution.family) == 2501


def test_the_node_limit_and_the_time_limit_are_named():
    assert solved(tangle(60, 150), nodes=5000).stopped_by == "the limit of 5,000 nodes"
    assert solved(tangle(200, 600), seconds=0.1).stopped_by == "the time limit of 0.1 s"


def test_a_large_tree_is_solved_in_a_child_process(monkeypatch):
    tree, failed = tangle(14, 30), np.linspace(0.1, 0.6, 14)
    monkeypatch.setattr(solving, "_LOCAL_NODES", (16,))
    assert top(solved(tree, nodes=100_000), failed) == pytest.approx(chance(*truth_table(tree), failed))
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("local_nodes", [16, 1 << 20])
def test_cancel_stops_the_thread_or_the_child(monkeypatch, local_nodes):
    monkeypatch.setattr(solving, "_LOCAL_NODES", (local_nodes,))
    progress = Progress()
    threading.Timer(0.3, progress.cancel).start()
    with pytest.raises(Cancelled):
        solve(tangle(200, 600), True, Limits(), progress)
    assert not multiprocessing.active_children()
    for thread in threading.enumerate():
        if thread.name == "millwright-tree":
            thread.join(30)
            assert not thread.is_alive()
