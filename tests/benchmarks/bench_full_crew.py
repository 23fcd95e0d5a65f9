"""A PM list against a crew that is nearly full, full and overloaded: `python -m tests.benchmarks.bench_full_crew`.

The peer is the same search without its packing step. Charges are in the solver's units, for all broken rules together.
"""

import sys
import time
from unittest.mock import patch

from algorithms.weekly import solve as solving
from algorithms.weekly.evaluation import Rule
from tests.algorithms.weekly.problems import pm_list


def figures(problem):
    started = time.process_time()
    solution = solving.solve(problem)
    plan, seconds = solution.evaluation, time.process_time() - started
    early = sum(breach.rule is Rule.EARLY for breach in plan.breaches)
    charges = plan.penalty / plan.network.unit
    return f"{len(plan.put_off)} | {early} | {charges:.1f} | {solution.gap:.1%} | {seconds:.1f} s"


def main():
    print("| Tasks | Load | Packing | Put off | Early | Charges | Gap | Processor time |\n" + "|---" * 8 + "|")
    for count in map(int, sys.argv[1:] or (160, 1000)):
        for load in (0.9, 1.0, 1.2):
            problem = pm_list(1, count, load)
            print(f"| {count:,} | {load:.0%} | yes | {figures(problem)} |", flush=True)
            with patch.object(solving._Search, "_repack"):
                print(f"| {count:,} | {load:.0%} | no | {figures(problem)} |", flush=True)


if __name__ == "__main__":
    main()
