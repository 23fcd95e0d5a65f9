"""What it gains to do a job now, in a stop that costs nothing."""

import numpy as np

from algorithms.weekly.evaluation import Evaluation
from algorithms.weekly.problem import Floats, Integers

_LONGEST_GAP = 1040  # periods


def pulling_forward(plan: Evaluation, tasks: Integers, now: int, planned: Integers) -> Floats:
    """For each of these tasks, at the start of period `now`, against its job in period `planned`.

    The job's lost production and the failures of the wait are saved. All later jobs come sooner by that wait, which
    is paid for at the task's long-run cost. A period beyond the plan means its due date, or else its best one.
    """
    problem = plan.problem
    every, hours, each = problem.tasks, problem.period_hours, np.arange(len(tasks))
    failures, cost = every.failures.take(tasks), every.price[tasks] + every.downtime_cost[tasks]
    gaps = np.arange(1, _LONGEST_GAP + 1)[None] * hours
    longest = np.where(every.max_interval_h[tasks] > 0, np.maximum(every.max_interval_h[tasks], hours), np.inf)
    agreed = every.interval_h[tasks]
    best_rate = np.where(gaps <= longest[:, None], failures.cost_rate(gaps, cost), np.inf).min(1, initial=np.inf)
    rate = np.where(agreed > 0, failures.cost_rate(np.maximum(agreed, hours), cost), best_rate)
    last = plan.last_job[tasks, now]
    age = (now - last) * hours + (last == 0) * every.since_h[tasks]
    net = failures.gap_cost(gaps, age) - rate[:, None] * gaps  # of waiting each number of periods
    due = np.clip(plan.network.windows.due[last, tasks] - now, 1, _LONGEST_GAP).astype(int)
    beyond = (gaps > (problem.periods - now) * hours) & (gaps <= due[:, None] * hours)
    best_beyond = np.where(beyond.any(1), np.where(beyond, net, np.inf).min(1, initial=np.inf), net[each, due - 1])
    unplanned = np.where(agreed > 0, net[each, due - 1], best_beyond)
    waiting = np.where(planned < problem.periods, net[each, np.clip(planned - now, 0, _LONGEST_GAP - 1)], unplanned)
    in_shutdown = problem.shut[every.asset[tasks], np.minimum(planned, problem.periods - 1)] & (
        planned < problem.periods
    )
    return every.downtime_cost[tasks] * ~in_shutdown + np.where(planned == now, 0.0, waiting)
