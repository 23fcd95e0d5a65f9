"""A plan of the tasks, and a proof of how near it is to the best."""

import numpy as np

from algorithms.progress import Progress
from algorithms.weekly.evaluation import Evaluation
from algorithms.weekly.limits import Limits
from algorithms.weekly.network import Network
from algorithms.weekly.paths import arc_table, cheapest_paths, exact_least_costs
from algorithms.weekly.problem import Problem
from algorithms.weekly.solution import Options, Prices, Solution, Start


def solve(
    problem: Problem, options: Options | None = None, progress: Progress | None = None, start: Start | None = None
) -> Solution:
    """There is always a plan. Its evaluation lists the rules that had to give way."""
    network = Network(problem)
    limits, arcs, tasks = Limits(network), arc_table(network), problem.tasks
    plan, loads = np.zeros(problem.size, bool), np.zeros(limits.size)
    stopped = np.zeros(limits.stop_cost.shape, bool)
    for task in np.argsort(-network.late_charge).tolist():
        rows, hours, asset = limits.hours_row[:, task], tasks.hours[task], tasks.asset[task]
        prices = np.clip(loads[rows] + hours - limits.room[rows], 0, hours) * limits.overload[rows]
        prices += tasks.needs_stop[task] * limits.stop_cost[:, asset] * ~stopped[:, asset]
        plan[task] = cheapest_paths(arcs[:, :, task : task + 1], prices[:, None])[:, 0]
        np.add.at(loads, rows, hours * plan[task])
        stopped[:, asset] |= plan[task] & tasks.needs_stop[task]
    free = np.zeros(problem.size[::-1])
    bound = exact_least_costs(network, free).sum() + problem.fixed_cost.sum() + network.kept_reward.sum()
    return Solution(Evaluation(network, limits, plan), float(bound), Prices(np.zeros(limits.size), free, free))
