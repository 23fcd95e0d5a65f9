"""Seeded problems with any mix of rules."""

from dataclasses import replace

import numpy as np

from algorithms.weekly.gap_costs import Failures
from algorithms.weekly.problem import NO_TASK, WEEK_H, Crew, LastPlan, Problem, Shutdown, Tasks

RULES = (
    "agreed", "statutory", "fixed_dates", "max_interval", "includes", "shutdown", "contractors", "backups", "pins",
    "last_plan", "closed", "budget", "fixed_load", "months", "no_carry_over",
)  # fmt: skip


def random_problem(seed, rules, count, periods, pace=3.0, room=1.0):
    """A task recurs about every `pace` periods, and the crew has `room` times the hours for that."""
    random = np.random.default_rng(seed)
    period_h, assets = 730.0 if "months" in rules else WEEK_H, max(2, count // 4)

    def between(low, high):
        return random.uniform(low, high, count)

    def some(rule, share=0.6):
        return (random.random(count) < share) & (rule in rules)

    cycle_h, price = between(0.5, 1.5) * pace * period_h, between(50, 400)
    failures = Failures(
        random.integers(0, 4, count),
        between(1.5, 3.5),
        2 * cycle_h,
        price * between(4, 12),
        price,
        cycle_h,
        0.8,
        cycle_h,
    )
    statutory, fixed_dates, includes = some("statutory", 0.5), some("fixed_dates"), some("includes", 0.7)
    asset = np.sort(random.integers(0, assets, count))
    includes[:-1] &= (asset[:-1] == asset[1:]) | (count < 5)
    tasks = Tasks(
        failures,
        asset,
        trade=random.random(count) < 0.3,
        hours=random.integers(1, 6, count),
        price=price,
        downtime_cost=between(0, 100),
        needs_stop=random.random(count) < 0.75,
        since_h=between(0, 1.2) * cycle_h,
        interval_h=np.maximum(cycle_h, period_h) * (some("agreed", 0.8) | statutory | fixed_dates),
        tolerance_h=random.choice([np.nan, 0, period_h, 2 * period_h], count),
        max_interval_h=1.3 * cycle_h * some("max_interval"),
        statutory=statutory,
        fixed_dates=fixed_dates,
        shutdown_only=some("shutdown", 0.15),
        included_in=np.where(includes & (np.arange(count) < count - 1), np.arange(count) + 1, NO_TASK),
    )
    hours = np.ceil(random.uniform(0.8, 1.2, (2, periods)) * room * np.array([[2.1], [0.9]]) * count / pace) + 2
    crew = Crew(
        hours,
        fixed_hours=random.uniform(0, 2, (2, periods)) * ("fixed_load" in rules),
        contractor_hours=random.choice([2, np.inf], (2, 1)) if "contractors" in rules else 0,
        contractor_price=random.uniform(5, 60),
    )
    problem = Problem(tasks, crew, random.uniform(50, 600, assets), period_h, carry_over="no_carry_over" not in rules)
    cells = random.integers(0, (count, periods, 2), (max(2, count // 5), 3)).tolist()
    shut = int(random.integers(periods - 1))
    more = {
        "shutdown": {"shutdowns": (Shutdown(tuple(range(0, assets, 2)), (shut, shut + 1), {0: 1.5 * count}),)},
        "backups": {"backups": tuple((each, each + 1) for each in range(0, assets - 1, 2))},
        "pins": {"pins": {(task, period): bool(job) for task, period, job in cells}},
        "last_plan": {"last_plan": LastPlan(random.random((count, periods)) < 1 / pace, 1, 0.2 * price)},
        "closed": {"closed": frozenset({int(random.integers(periods))})},
        "budget": {"budget": random.uniform(0.5, 1) * price.sum() * periods / pace},
        "fixed_load": {"fixed_cost": random.uniform(0, 30, periods)},
    }
    return replace(problem, **{name: value for rule in rules for name, value in more.get(rule, {}).items()})


def some_rules(seed, share=0.4):
    random = np.random.default_rng([seed, 1])
    return [rule for rule in RULES if random.random() < share]


def services(count, periods=52, hours_a_week=np.inf, stop_cost=0.0, **fields):
    """Tasks that prevent nothing, each on an asset of its own, for one trade."""
    tasks = Tasks(Failures([3] * count), **{"asset": np.arange(count), "price": 100.0, "hours": 4.0, **fields})
    return Problem(tasks, Crew(np.full((1, periods), hours_a_week)), np.full(count, stop_cost))


def weeks(solution, task=0):
    """Counted from 1."""
    return (np.flatnonzero(solution.plan[task]) + 1).tolist()


def pm_list(seed, count, load, periods=52):
    """Monthly to yearly jobs on agreed intervals, which need `load` times the hours of two trades."""
    random = np.random.default_rng(seed)
    interval_h = random.choice([730.0, 2190, 4380, 8760], count, p=[0.25, 0.35, 0.2, 0.2])
    hours = np.ceil(2 * random.uniform(0.3, 2, count) * (interval_h / 730) ** 0.6) / 2
    price, trade = 60 * hours * random.uniform(1, 3, count), random.random(count) < 0.3
    stakes = price * random.uniform(4, 30, count)
    tasks = Tasks(
        Failures(random.choice([0, 1, 3], count), 2.5, 3 * interval_h, stakes, price, 2 * interval_h, 0.8),
        np.arange(count) // 5,
        trade,
        hours,
        price,
        needs_stop=random.random(count) < 0.5,
        since_h=random.random(count) * interval_h,
        interval_h=interval_h,
        statutory=random.random(count) < 0.08,
    )
    weekly = np.round(2 * np.bincount(trade, hours * WEEK_H / interval_h, 2) / load) / 2
    return Problem(tasks, Crew(np.outer(weekly, np.ones(periods))), random.uniform(100, 600, -(-count // 5)))
