"""What jobs on whole assets take from the tasks: hours, money, and the stops of their standby groups."""

from dataclasses import replace

import numpy as np

from algorithms.schedule import evaluation as whole
from algorithms.schedule.problem import FREE, REPAIR, REPLACE, Plan
from algorithms.weekly.gap_costs import PerTask
from algorithms.weekly.problem import Flags, Integers, Problem

USUAL_HOURS = -1


def overhauls(plan: Plan) -> Flags:
    return (plan == REPAIR) | (plan == REPLACE)


def shutdown_drawn_on(problem: Problem, count: int, trades: PerTask) -> Integers:
    """(assets, periods), for the first `count` assets: the shutdown whose own hours a job uses, or USUAL_HOURS."""
    drawn_on, trades = np.full((count, problem.periods), USUAL_HOURS), np.broadcast_to(trades, count)
    for number, shutdown in enumerate(problem.shutdowns):
        own = np.isin(np.arange(count), shutdown.assets) & np.isin(trades, list(shutdown.hours))
        drawn_on[np.ix_(np.flatnonzero(own), np.array(shutdown.periods, int))] = number
    return drawn_on


def around_assets(problem: Problem, jobs: whole.Evaluation, trades: PerTask) -> Problem:
    """The tasks' problem beside these jobs, which the given trade of each asset does."""
    count = len(jobs.plan)
    hours, trades = jobs.action_hours * jobs.problem.assets.crew_size[:, None], np.broadcast_to(trades, count)
    drawn_on, fixed_hours = shutdown_drawn_on(problem, count, trades), problem.crew.fixed_hours.copy()
    np.add.at(fixed_hours, trades, hours * (drawn_on == USUAL_HOURS))
    shutdowns = []
    for number, shutdown in enumerate(problem.shutdowns):
        taken = (hours * (drawn_on == number)).sum(1)
        left = {trade: own - float(taken[trades == trade].sum()) for trade, own in shutdown.hours.items()}
        shutdowns.append(replace(shutdown, hours=left))
    overhauled = np.zeros(problem.overhauled.shape, bool)
    overhauled[:count] = overhauls(jobs.plan)[: len(overhauled)]
    spent = float(jobs.action_price.sum() + jobs.outsourcing_cost.sum())
    return replace(
        problem,
        crew=replace(problem.crew, fixed_hours=fixed_hours),
        shutdowns=tuple(shutdowns),
        budget=None if problem.budget is None else problem.budget - spent,
        overhauled=overhauled,
    )


def pins_against_clashes(problem: Problem, jobs: whole.Evaluation) -> dict[tuple[int, int], int]:
    """Where backups are overhauled together: pins that leave the period to one that must have it, or needs it most."""
    assets, pins = jobs.problem, {}
    for group in problem.backups:
        members = np.array([asset for asset in sorted(set(group)) if asset < len(jobs.plan)], int)
        stopped = overhauls(jobs.plan[members]) & ~problem.shut[members]
        for period in np.flatnonzero(stopped.sum(0) > 1).tolist():
            free = assets.forced[members, period] == FREE
            need = np.where(free, jobs.failure_cost[members, period], np.inf)
            free[np.where(stopped[:, period], need, -1).argmax()] = False
            for asset in members[free & ~problem.shut[members, period]].tolist():
                pins[asset, period] = int(assets.routine[asset, period])
    return pins
