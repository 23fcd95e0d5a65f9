"""The weekly plan of tasks, through the command line: `python -m tests.benchmarks.bench_tasks`.

The problems, the scorer and the two peers are in ../shared/tools. Every program is timed as a whole process, but the
peers' times are those that they print, which leave out their start and the making of the problem. Needs a POSIX system.
"""

import argparse
import json
import os
import pickle
import re
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from tests.algorithms.schedule.peers import load_tool

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
CACHE = Path(tempfile.gettempdir()) / "millwright-bench-tasks"
# By assets: weeks, gap, share of the baseline's time, megabytes.
TARGETS = {
    10: (26, 0.005, 1, None),
    40: (52, 0.004, 1 / 3, None),
    200: (52, 0.0025, 0.1, 400),
    1000: (52, 0.0025, 0.1, 1000),
}
HIGHS_UP_TO, HIGHS_S = 40, 60


def whole_process(*words):
    """Its output, seconds, processor seconds and megabytes."""
    start = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *map(str, words)], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=ROOT
    ) as run:
        output = run.stdout.read().decode()
        usage = os.wait4(run.pid, 0)[2]
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return output, time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes


def made_problem(tool, *size):
    path = CACHE / "{}x{}-{}.pickle".format(*size)
    if not path.exists():
        CACHE.mkdir(exist_ok=True)
        path.write_bytes(pickle.dumps(tool.make_problem(*size)))
    return pickle.loads(path.read_bytes())


def run_command(tool, made):
    with tempfile.TemporaryDirectory() as name:
        folder, settings = Path(name), (f"periods={made.weeks}", "period_hours=168", "inspect_every=0")
        tool.write_problem(made, folder)
        for kind in ("assets", "trades", "programme"):
            whole_process("main.py", "import", kind, folder / f"{kind}.csv", "--into", folder / "plant.xlsx")
        options = [word for setting in settings for word in ("--set", setting)]
        return whole_process("main.py", "run", "schedule", folder / "plant.xlsx", *options, "--json")


def solver_alone(assets, seed):
    """Prints the seconds to the first plan that keeps every limit, and to the last."""
    from algorithms.weekly.solve import solve
    from tests.algorithms.weekly.peers import problem_of

    problem = problem_of(made_problem(load_tool(SHARED, "task_model"), assets, TARGETS[assets][0], seed))
    history = solve(problem).history
    print(next(standing.seconds for standing in history if standing.cost is not None), history[-1].seconds)


def peer(*words):
    """What it prints after its bound, and its seconds."""
    said = whole_process(SHARED / "tools" / words[0], *words[1:])[0].strip()
    seconds = re.search(r"([\d.]+) s$", said)
    return (said.split(", ", 1)[1], float(seconds[1])) if seconds else ("no plan", None)


def measure(tool, assets, seed, options):
    weeks, most_gap, share, most_mb = TARGETS[assets]
    made = made_problem(tool, assets, weeks, seed)
    output, seconds, processor_s, megabytes = run_command(tool, made)
    seconds = processor_s if options.cpu else seconds
    result, jobs = json.loads(output), defaultdict(list)
    for job in result["tables"]["jobs"]:
        jobs[job["task"]].append(job["period"])
    summary, (scored, broken) = result["summary"], tool.score(made, jobs)
    error = (summary["cost"] + summary["carry_over"]) / scored - 1
    gap = scored / (summary["lower_bound"] + summary["carry_over"]) - 1
    alone = whole_process("-m", "tests.benchmarks.bench_tasks", "--alone", "--assets", assets, "--seeds", seed)[0]
    first_s, solver_s = map(float, alone.split())
    baseline, baseline_s = ("–", None) if options.no_peers else peer("baseline_tasks.py", assets, weeks, seed)
    highs = "–"
    if assets <= HIGHS_UP_TO and not options.no_peers:
        highs = peer("task_model.py", assets, weeks, seed, "--solve", HIGHS_S)[0]
    checks = {"rules": not broken, "cost": abs(error) <= 1e-3, "gap": gap <= most_gap}
    checks["memory"] = most_mb is None or megabytes <= most_mb
    if baseline_s:
        checks |= {"time": seconds <= share * baseline_s, "first plan": first_s <= share * baseline_s / 5}
    missed = [name for name, met in checks.items() if not met]
    allowed = f", {share * baseline_s:.1f} s" if baseline_s else ""
    print(
        f"| {assets:,} × {weeks} | {seed} | {gap:.2%} | {seconds:.1f} s | {first_s:.2f} s, {solver_s:.1f} s"
        f" | {megabytes:.0f} MB | {error:+.3%} | {baseline} | {highs}"
        f" | {most_gap:.2%}{allowed}: {'missed ' + ', '.join(missed) if missed else 'met'} |",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--assets", type=int, nargs="+", choices=list(TARGETS), default=list(TARGETS))
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    parser.add_argument("--no-peers", action="store_true", help="the baseline takes minutes at 1,000 assets")
    parser.add_argument("--cpu", action="store_true", help="processor time, which suits a busy machine")
    parser.add_argument("--alone", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.alone:
        return solver_alone(options.assets[0], options.seeds[0])
    print(
        "| Assets × weeks | Seed | Gap | Whole command | Solver alone: first plan, last | Memory"
        " | Cost against the scorer | Baseline | Plain HiGHS | Target |\n" + "|---" * 10 + "|"
    )
    tool = load_tool(SHARED, "task_model")
    for assets in options.assets:
        for seed in options.seeds:
            measure(tool, assets, seed, options)
    return None


if __name__ == "__main__":
    main()
