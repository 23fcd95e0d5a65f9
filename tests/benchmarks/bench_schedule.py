"""The schedule solvers beside the baseline and pymoo's GA: `python -m tests.benchmarks.bench_schedule`.

Problems, scores and the baseline come from ../shared/tools. `--seed N` tries other problems, and `--cpu` counts
processor time, which suits a busy machine. Peak memory needs Linux or macOS.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

import highspy  # noqa: F401  (loaded before any timing, as in the baseline)
import numpy as np

from algorithms.schedule.exact import solve_exact
from algorithms.schedule.genetic.ga import solve_ga
from algorithms.schedule.problem import INSPECT, REPLACE
from algorithms.schedule.solution import NoPlan, Options
from tests.algorithms.schedule.peers import load_tool, problem_of

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
CPU = "--cpu" in sys.argv
CLOCK = time.process_time if CPU else time.perf_counter
# Assets, periods, gap, seconds (None for half the baseline's), megabytes.
TARGETS = (
    (20, 12, 1e-4, 3, None),
    (100, 12, 2e-3, np.inf, None),
    (100, 36, 1e-3, None, 300),
    (200, 52, 1e-3, None, 300),
    (1000, 36, 2e-4, None, 400),
    (5000, 36, 2e-4, None, 1000),
)
GA_S, GA_TARGETS = 10, ((20, 12, 0.02), (100, 12, 0.05))
SMALL_SEEDS, NEAR = 20, 2e-3


def timed(work, *given, **named):
    start = CLOCK()
    return work(*given, **named), CLOCK() - start


def child(*command):
    """Its output, seconds and peak megabytes."""
    start = time.perf_counter()
    arguments = [sys.executable, *map(str, command)]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        output, usage = process.stdout.read(), os.wait4(process.pid, 0)[2]
    seconds = usage.ru_utime + usage.ru_stime if CPU else time.perf_counter() - start
    return output, seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(title, *cells):
    print(f"\n{title}\n")
    row(*cells)
    print("|---" * len(cells) + "|")


def percent(share):
    return "no plan" if share is None else f"{100 * share:.3f} %"


def verdict(*checks):
    missed = [name for name, met in checks if not met]
    return "missed: " + ", ".join(missed) if missed else "met"


def scored_gap(model, table, settings, plan, bound):
    cost, broken = model.score(table, plan, settings)
    return None if broken else cost / bound - 1


def whole_command(model, table, settings):
    """The gap, seconds and megabytes of `run schedule`, from the start of Python to its last line."""
    with tempfile.TemporaryDirectory() as folder:
        assets, project = Path(folder) / "assets.csv", Path(folder) / "plant.xlsx"
        model.write_table(table, assets)
        child(ROOT / "main.py", "import", "assets", assets, "--into", project)
        papers_model = {**settings, "carry_over": "no"}
        options = [word for name, value in papers_model.items() for word in ("--set", f"{name}={value}")]
        output, seconds, megabytes = child(ROOT / "main.py", "run", "schedule", project, *options, "--json")
    result, plan = json.loads(output), np.full((len(table["shape"]), settings["periods"]), -1)
    for cell in result.get("tables", {}).get("plan", ()):
        plan[int(cell["asset"][1:]) - 1, cell["period"] - 1] = ("inspect", "repair", "replace").index(cell["action"])
    gap = scored_gap(model, table, settings, plan, result["summary"]["lower_bound"]) if plan.min() >= 0 else None
    return gap, seconds, megabytes


def exact_beside_baseline(model, seed):
    heading(
        "The exact solver. Both programs are timed whole, from the start of Python; memory is at its peak.",
        *("Assets × periods", "Proven gap", "Time", "Memory", "Baseline's gap", "Its time", "Its memory", "Targets"),
    )
    for assets, periods, most_gap, most_s, most_mb in TARGETS:
        gap, seconds, megabytes = whole_command(model, *model.make_problem(assets, periods, seed))
        output, peer_s, peer_mb = child(SHARED / "tools" / "baseline_schedule.py", assets, periods, seed)
        peer_gap = re.search(r"gap (\S+)%", output)
        targets = verdict(
            ("gap", gap is not None and gap <= most_gap),
            ("time", seconds <= (most_s or peer_s / 2)),
            ("memory", megabytes <= (most_mb or np.inf)),
        )
        ours = percent(gap), f"{seconds:.2f} s", f"{megabytes:.0f} MB"
        theirs = f"{peer_gap[1]} %" if peer_gap else "no plan", f"{peer_s:.2f} s", f"{peer_mb:.0f} MB"
        row(f"{assets:,} × {periods}", *ours, *theirs, targets)


def planning_again(model, seed):
    heading(
        "The search alone, and again after one pin: the median and the slowest of six pins.",
        *("Assets × periods", "First search", "After a pin", "Slowest", "Widest gap", "Target: a third"),
    )
    random = np.random.default_rng(seed)
    for assets, periods, *_ in TARGETS[2:5]:
        problem = problem_of(*model.make_problem(assets, periods, seed))
        first, first_s = timed(solve_exact, problem)
        runs = []
        for adding in (True, False) * 3:
            cell = tuple(random.choice(np.argwhere((first.plan == INSPECT) == adding)).tolist())
            pinned = replace(problem, pins={cell: REPLACE if adding else INSPECT})
            runs.append(timed(solve_exact, pinned, start=first.start))
        usual, slowest = (pick(seconds for _, seconds in runs) for pick in (median, max))
        times = (f"{seconds:.2f} s" for seconds in (first_s, usual, slowest))
        widest = percent(max(solution.gap for solution, _ in runs))
        row(f"{assets:,} × {periods}", *times, widest, verdict(("time", usual <= first_s / 3)))


def small_problems(model, seed):
    """Some of the tool's smallest problems leave almost no room, and a few have no plan at all."""
    assets, periods, most_gap, most_s, _ = TARGETS[0]
    seeds = range(seed, seed + SMALL_SEEDS)
    heading(
        f"{assets} × {periods}, the whole command on seeds {seeds[0]} to {seeds[-1]}: those that miss a target.",
        *("Seed", "Proven gap", "Time", "Targets"),
    )
    met, near, times = 0, 0, []
    for each in seeds:
        gap, seconds, _ = whole_command(model, *model.make_problem(assets, periods, each))
        targets = verdict(("gap", gap is not None and gap <= most_gap), ("time", seconds <= most_s))
        met, near = met + (targets == "met"), near + (gap is not None and gap <= NEAR)
        times.append(seconds)
        if targets != "met":
            row(each, percent(gap), f"{seconds:.2f} s", targets)
    print(
        f"\n{met} of {len(seeds)} seeds ({met / len(seeds):.0%}) reach {100 * most_gap:g} % within {most_s} s, "
        f"and {near} end within {100 * NEAR:g} %. The median time is {median(times):.2f} s."
    )


def time_limits(model, seed):
    heading("The time limit, by the wall clock.", "Assets × periods", "Limit", "Time", "Gap", "Target: within 1 s")
    for assets, periods, limit_s in ((200, 52, 0.2), (1000, 36, 0.5), (5000, 36, 1), (5000, 36, 3)):
        table, settings = model.make_problem(assets, periods, seed)
        start = time.perf_counter()
        try:
            solution = solve_exact(problem_of(table, settings), Options(limit_s))
        except NoPlan:
            solution = None
        seconds = time.perf_counter() - start
        gap = solution and scored_gap(model, table, settings, solution.plan, solution.lower_bound)
        targets = verdict(("time", seconds <= limit_s + 1), ("plan", gap is not None))
        row(f"{assets:,} × {periods}", f"{limit_s} s", f"{seconds:.2f} s", percent(gap), targets)


def pymoo_plan(model, table, settings, seed):
    """The paper's population and rates, random starts as busy as the crew allows, and the limits as a constraint."""
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.pntx import SinglePointCrossover
    from pymoo.operators.mutation.pm import PM
    from pymoo.operators.repair.rounding import RoundingRepair
    from pymoo.optimize import minimize

    from algorithms.schedule.evaluation import evaluate

    problem = problem_of(table, settings)

    class Plans(Problem):
        def _evaluate(self, genes, out, *_, **__):
            result = evaluate(problem, genes.reshape(-1, *problem.size))
            out["F"], out["G"] = result.period_cost.sum(1), result.violation

    mutation = PM(prob=0.4, eta=1, vtype=float, repair=RoundingRepair())
    starts = np.random.default_rng(seed).choice(3, (60, np.prod(problem.size)), p=(0.75, 0.15, 0.1))
    algorithm = GA(60, starts, crossover=SinglePointCrossover(prob=0.9), mutation=mutation)
    plans = Plans(n_var=int(np.prod(problem.size)), n_ieq_constr=1, xl=0, xu=2, vtype=int)
    best = minimize(plans, algorithm, ("time", GA_S), seed=seed).X
    return None if best is None else best.reshape(problem.size).astype(int)


def genetic(model, seed):
    heading(
        f"Genetic algorithms from random starts, with {GA_S} s each: cost above the exact solver's bound.",
        *("Assets × periods", "Millwright", "Its time", "pymoo", "Target"),
    )
    for assets, periods, most in GA_TARGETS:
        table, settings = model.make_problem(assets, periods, seed)
        problem = problem_of(table, settings)
        bound = solve_exact(problem).lower_bound
        solution, seconds = timed(solve_ga, problem, Options(GA_S, seed))
        ours, theirs = (
            None if plan is None else scored_gap(model, table, settings, plan, bound)
            for plan in (solution.plan, pymoo_plan(model, table, settings, seed))
        )
        target = f"{100 * most:.0f} %, {verdict(('gap', ours is not None and ours <= most))}"
        row(f"{assets} × {periods}", percent(ours), f"{seconds:.1f} s", percent(theirs), target)


PARTS = {part.__name__: part for part in (exact_beside_baseline, planning_again, small_problems, time_limits, genetic)}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cpu", action="store_true")
    parser.add_argument("--only", choices=PARTS, action="append")
    arguments = parser.parse_args()
    if not SHARED.is_dir():
        print("Skipped: the folder of reference tools, ../shared, is absent.")
        return
    for name in arguments.only or PARTS:
        PARTS[name](load_tool(SHARED, "plan_model"), arguments.seed)


if __name__ == "__main__":
    main()
