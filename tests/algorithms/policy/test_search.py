from dataclasses import replace

import moocore
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from algorithms.policy.fronts import balanced_row
from algorithms.policy.search import SOLVERS, find_front
from algorithms.policy.swarms import STEP_EVALUATIONS
from algorithms.policy.tradeoff import Components, System, TradeOff, Unrenewed, useful_range
from algorithms.progress import Progress

PARALLEL = System(lambda failed: 1 - failed.prod(axis=1), lambda down: down.prod(axis=1))


def made(size, seed=1):
    random = np.random.default_rng(seed)
    bounds = ((1.3, 4), (3e3, 3e4), (200, 3e3), (4e3, 5e4), (1, 12), (10, 200))
    parts = Components(*(random.uniform(*ends, size) for ends in bounds))
    return TradeOff(parts, *useful_range(parts), 720)


def by_the_book(problem, x, parallel=False):
    parts = problem.components
    hazard = (x / parts.scale) ** parts.shape
    down = parts.planned_h + parts.failure_h * hazard
    unavailable, reliable = down / (x + down), np.exp(-problem.mission_h * hazard / x)
    cost = ((parts.planned_cost + parts.failure_cost * hazard) / x).sum(axis=1)
    if parallel:
        return np.column_stack([cost, unavailable.prod(axis=1), (1 - reliable).prod(axis=1) - 1])
    return np.column_stack([cost, 1 - (1 - unavailable).prod(axis=1), -reliable.prod(axis=1)])


@pytest.mark.parametrize("solver", SOLVERS)
def test_cheapest_point_of_one_component_is_the_closed_form(solver):
    problem = made(1)
    parts = problem.components
    exact = parts.scale * (parts.planned_cost / (parts.failure_cost * (parts.shape - 1))) ** (1 / parts.shape)
    front = find_front(problem, solver, 60, 1, Progress())
    assert front.intervals[0] == pytest.approx(exact, rel=1e-9 if solver == "guided" else 5e-3)


@pytest.mark.parametrize("parallel", [False, True])
@pytest.mark.parametrize("solver", SOLVERS)
def test_front_of_two_components_matches_a_fine_grid(solver, parallel):
    problem = replace(made(2), system=PARALLEL if parallel else None)
    axes = np.geomspace(problem.shortest, problem.longest, 300).T
    grid = by_the_book(problem, np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2), parallel)
    grid = grid[moocore.is_nondominated(grid)]
    front = find_front(problem, solver, 60, 1, Progress())
    assert front.objectives == pytest.approx(by_the_book(problem, front.intervals, parallel))
    ours, exact = ((values - grid.min(axis=0)) / np.ptp(grid, axis=0) for values in (front.objectives, grid))
    assert moocore.hypervolume(ours, ref=[1.1] * 3) > 0.99 * moocore.hypervolume(exact, ref=[1.1] * 3)
    beaten_by = (ours[:, None] - exact[None]).min(axis=2).max()
    assert beaten_by < (5e-3 if solver == "guided" else 3e-2)  # of each objective's range


@settings(max_examples=25)
@given(
    st.integers(1, 30), st.integers(0, 1000), st.sampled_from(list(SOLVERS)), st.sampled_from([1, 1.001, 1.3, np.inf])
)
def test_no_point_is_dominated_over_budget_or_out_of_range(size, seed, solver, room):
    problem = made(size, seed)
    problem = replace(problem, budget=room * problem.objectives(problem.intervals(problem.cheapest[None]))[0, 0])
    front = find_front(problem, solver, 15, seed, Progress())
    values = front.objectives
    assert 1 <= len(values) <= 200 and (values[:, 0] <= problem.budget).all()
    assert (values[:, None] <= values[None]).all(axis=2).sum() == len(values)
    assert ((problem.shortest <= front.intervals) & (front.intervals <= problem.longest)).all()


@pytest.mark.parametrize("solver", SOLVERS)
def test_seeded_and_given_equal_work(solver):
    first, again, other = (find_front(made(5), solver, 40, seed, Progress()) for seed in (3, 3, 4))
    assert np.array_equal(first.intervals, again.intervals) and not np.array_equal(first.intervals, other.intervals)
    assert 0.85 < first.evaluations / (40 * STEP_EVALUATIONS) <= 1


def test_cancel_returns_the_front_so_far():
    updates = []
    progress = Progress(lambda update: (updates.append(update), progress.cancel()))
    front = find_front(made(5), "cmpso", 10_000, 1, progress)
    assert front.stopped_early and front.evaluations < 1000 and len(front.objectives)
    assert updates[0].partial.shape[1] == 3


def test_assets_without_an_interval_count_in_every_figure():
    alone, x = made(2), np.array([[900.0, 2000.0]])
    beside = replace(alone, others=Unrenewed(np.array([1e-3]), np.array([500.0]), np.array([10.0])))
    cost, down, reliability = alone.objectives(x)[0]
    assert beside.objectives(x)[0] == pytest.approx([cost + 0.5, 1 - (1 - down) / 1.01, reliability * np.exp(-0.72)])


@pytest.mark.parametrize("free", ["planned_cost", "failure_cost", "planned_h", "failure_h"])
def test_zero_prices_and_times_give_finite_intervals(free):
    parts = replace(made(3).components, **{free: np.zeros(3)})
    front = find_front(TradeOff(parts, *useful_range(parts), 720), "guided", 10, 1, Progress())
    assert np.isfinite(front.intervals).all() and np.isfinite(front.objectives).all()


def test_balanced_point_does_not_depend_on_units():
    assert balanced_row(np.array([[3000, 1, 0], [3300, 0.3, 0], [4000, 0, 0]])) == 1


def test_a_far_tail_of_the_front_does_not_move_the_balanced_point():
    cost = np.geomspace(1, 40, 300)
    front = np.column_stack([cost, cost / 100, -(1 - 0.5 / cost**3)])
    near = front[cost <= 2]
    assert balanced_row(front) == balanced_row(near)
    assert 1 < cost[balanced_row(front)] < 1.5
