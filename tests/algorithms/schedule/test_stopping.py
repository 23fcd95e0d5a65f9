"""The time limit and Cancel. The clock here ticks once for each reading, so that no test depends on the machine."""

from itertools import count
from types import SimpleNamespace

import pytest

from algorithms.progress import Cancelled, Progress
from algorithms.schedule import clock
from algorithms.schedule.bound import exact_pricing
from algorithms.schedule.evaluation import evaluate
from algorithms.schedule.exact import solve_exact
from algorithms.schedule.genetic.ga import solve_ga
from algorithms.schedule.genetic.nsga2 import solve_nsga2
from algorithms.schedule.solution import NoPlan, Options, Stop
from algorithms.schedule.what_if.front import trace_front
from tests.algorithms.schedule.problems import plant

TICK_S = 0.01
PROBLEM = plant(60, 18)
SOLVERS = {
    "exact": solve_exact,
    "ga": solve_ga,
    "nsga2": lambda *given: solve_nsga2(*given).cheapest,
    "front": lambda problem, *given: trace_front(problem, "reliability", *given).cheapest,
}


@pytest.fixture(scope="module")
def best():
    return solve_exact(PROBLEM)


@pytest.fixture
def now(monkeypatch):
    ticks = count(0, TICK_S)
    monkeypatch.setattr(clock, "time", SimpleNamespace(perf_counter=ticks.__next__))
    return ticks.__next__


@pytest.mark.parametrize("limit_s", [0.05, 0.6])
@pytest.mark.parametrize("solver", SOLVERS)
def test_the_time_limit_gives_a_plan_with_an_honest_gap(best, now, solver, limit_s):
    solution = SOLVERS[solver](PROBLEM, Options(limit_s, gap=0))
    assert now() <= limit_s + 1
    assert solution.stop is Stop.TIME_LIMIT
    assert solution.evaluation.feasible
    assert 0 < solution.lower_bound <= best.cost
    assert not solution.optimal


def test_a_hurried_search_keeps_each_asset_under_its_risk_ceiling(monkeypatch):
    monkeypatch.setattr(exact_pricing, "_HURRIED_LABELS", (2,))
    monkeypatch.setattr(clock, "time", SimpleNamespace(perf_counter=count().__next__))
    problem = plant(30, 12).with_limits(min_reliability=None, max_repairs=None, max_replacements=None)
    ceiling = evaluate(problem, problem.routine).asset_risk[:, 0].max()
    problem = problem.with_limits(max_asset_risk=ceiling, min_availability=None)
    assert solve_exact(problem, Options(0.1)).evaluation.feasible


def test_running_out_of_time_is_no_proof(best, now):
    with pytest.raises(NoPlan) as failure:
        solve_exact(PROBLEM.with_limits(budget=0.8 * best.evaluation.spend.sum()), Options(TICK_S))
    assert (failure.value.proven, failure.value.stop) == (False, Stop.TIME_LIMIT)


@pytest.mark.parametrize("solver", ["exact", "ga", "nsga2"])
def test_cancel_keeps_the_best_plan_shown(solver):
    shown = []

    def watch(update):
        if update.partial and update.partial.cost:
            shown.append(update.partial.cost)
        if len(shown) == 2:
            progress.cancel()

    progress = Progress(watch)
    solution = SOLVERS[solver](PROBLEM, Options(gap=0), progress)
    assert solution.stop is Stop.CANCELLED
    assert solution.evaluation.feasible
    assert solution.cost == pytest.approx(min(shown))


def test_cancel_before_any_plan_is_not_reported_as_no_plan(best):
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        solve_exact(PROBLEM.with_limits(budget=0.5 * best.evaluation.spend.sum()), progress=progress)


def test_progress_never_goes_back():
    updates = []
    solution = solve_exact(plant(15, 10), progress=Progress(updates.append))
    fractions = [update.fraction for update in updates]
    costs = [update.partial.cost for update in updates if update.partial.cost]
    assert fractions == sorted(fractions)
    assert costs == pytest.approx(sorted(costs, reverse=True))
    assert (updates[-1].partial.cost, updates[-1].partial.lower_bound) == (solution.cost, solution.lower_bound)
