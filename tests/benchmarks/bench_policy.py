"""The interval solvers beside pymoo's NSGA-II, and the chart design beside a dense grid.

All get the same objective function and number of evaluations. The default run uses 150 iterations; `--full` uses the
product's 600.
"""

import argparse
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median

import moocore
import numpy as np

from algorithms.policy.chart_model import total_rate
from algorithms.policy.chart_search import time_to_signal
from algorithms.policy.search import SOLVERS, find_front
from algorithms.policy.swarms import ARCHIVE, STEP_EVALUATIONS
from algorithms.policy.tradeoff import Components, TradeOff, useful_range
from algorithms.progress import Progress

SEEDS = range(1, 11)
PEER = "pymoo NSGA-II"


def made_problem(size):
    """In series, with a budget of twice the cheapest cost, and a mission that keeps reliability in a useful range."""
    random = np.random.default_rng(size)
    cost, hours = random.uniform(200, 3000, size), random.uniform(2, 12, size)
    lives = random.uniform(1.4, 3.5, size), random.uniform(4e3, 3e4, size)
    parts = Components(*lives, cost, cost * random.uniform(3, 20, size), hours, hours * random.uniform(1.5, 8, size))
    free = TradeOff(parts, *useful_range(parts), 7200 / size)
    cheapest = free.objectives(free.intervals(free.cheapest[None]))[0, 0]
    return TradeOff(parts, free.shortest, free.longest, free.mission_h, 2 * cheapest)


def peer_front(problem, evaluations, seed):
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.optimize import minimize

    class Intervals(Problem):
        def _evaluate(self, positions, out, *args, **kwargs):
            out["F"] = problem.objectives(problem.intervals(positions))
            out["G"] = out["F"][:, :1] - problem.budget

    intervals = Intervals(n_var=problem.size, n_obj=3, n_ieq_constr=1, xl=0.0, xu=1.0)
    found = minimize(intervals, NSGA2(pop_size=ARCHIVE), ("n_eval", evaluations), seed=seed).F
    return np.empty((0, 3)) if found is None else found


def measure(solver, size, iterations):
    """Fronts, median CPU seconds and peak MB, in a process of its own."""
    problem, fronts, seconds = made_problem(size), [], []
    for seed in SEEDS:
        start = time.process_time()
        if solver == PEER:
            fronts.append(peer_front(problem, iterations * STEP_EVALUATIONS, seed))
        else:
            fronts.append(find_front(problem, solver, iterations, seed, Progress()).objectives)
        seconds.append(time.process_time() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return fronts, median(seconds), peak


def compare_solvers(iterations):
    print(f"{len(SEEDS)} seeds, {iterations * STEP_EVALUATIONS:,} evaluations. Hypervolume is of objectives scaled to")
    print("0-1 over all the fronts, from 1.1. Target: at least pymoo's, in a third of its time, under 300 MB.\n")
    print("| Components | Solver | Median hypervolume | Median CPU time (s) | Peak memory (MB) | Target |")
    print("|---|---|---|---|---|---|")
    for size in (10, 100):
        with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
            runs = {solver: pool.submit(measure, solver, size, iterations).result() for solver in (*SOLVERS, PEER)}
        every = np.vstack([front for fronts, _, _ in runs.values() for front in fronts])
        low, span = every.min(axis=0), np.ptp(every, axis=0)
        volumes = {
            solver: median(moocore.hypervolume((f - low) / span, ref=[1.1] * 3) if len(f) else 0 for f in fronts)
            for solver, (fronts, _, _) in runs.items()
        }
        for solver, (_, seconds, peak) in runs.items():
            met = volumes[solver] >= volumes[PEER] and seconds <= runs[PEER][1] / 3 and peak < 300
            verdict = ("met" if met else "missed") if solver == "guided" else ""
            name = "guided (default)" if solver == "guided" else solver
            print(f"| {size} | {name} | {volumes[solver]:.4f} | {seconds:.2f} | {peak:.0f} | {verdict} |", flush=True)


def compare_chart_design():
    from domain.examples import load_example
    from domain.policy.control_chart.analysis import CHART_DESIGN
    from domain.policy.control_chart.inputs import read_limits, read_process

    project = load_example("pipeline")
    start = time.process_time()
    cost = CHART_DESIGN.run(project, Progress()).summary["cost_rate"]
    seconds = time.process_time() - start
    process, limits = read_process(project), read_limits(project)
    h, k, x = np.ix_(np.geomspace(*limits.h, 200), np.linspace(*limits.k, 141), np.geomspace(*limits.x, 60))
    sizes, start = range(limits.n[0], limits.n[1] + 1), time.process_time()
    least = min(
        np.where(time_to_signal(process, n, h, k) <= limits.signal_h, total_rate(process, n, h, k, x), np.inf).min()
        for n in sizes
    )
    grid_seconds, points = time.process_time() - start, len(sizes) * h.size * k.size * x.size
    print("\n| Chart design of `pipeline` | Cost rate | CPU time (s) | Target: under 1 s, no worse than the grid |")
    print("|---|---|---|---|")
    verdict = "met" if seconds < 1 and cost <= least else "missed"
    print(f"| The whole analysis, with loading scipy and the sensitivity | {cost:.4f} | {seconds:.2f} | {verdict} |")
    print(f"| A grid of {points:,} points | {least:.4f} | {grid_seconds:.2f} | |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true")
    compare_solvers(600 if parser.parse_args().full else 150)
    compare_chart_design()
