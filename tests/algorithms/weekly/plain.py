"""A plan's cost and the rules that it breaks, from their definitions in hours, without the solver's arithmetic."""

import math
from collections import Counter
from itertools import pairwise, product

import numpy as np

from algorithms.weekly.evaluation import Rule, evaluate


class Plain:
    def __init__(self, problem, plan):
        self.problem, self.tasks, self.plan = problem, problem.tasks, plan
        self.jobs = [cell for cell in np.ndindex(problem.size) if plan[cell] and not self._covered(*cell)]
        self.stops = {
            (self.tasks.asset[task], period)
            for task, period in np.ndindex(problem.size)
            if self.tasks.needs_stop[task] and self.done(task, period)
        }
        self.hours = Counter()
        for task, period in self.jobs:
            shutdown, trade = self._shutdown(self.tasks.asset[task], period), self.tasks.trade[task]
            self.hours[trade, "shutdown" if shutdown and trade in shutdown.hours else period] += self.tasks.hours[task]
        crew = problem.crew
        self.beyond = {
            cell: self.hours[cell] + crew.fixed_hours[cell] - crew.hours[cell] for cell in np.ndindex(crew.hours.shape)
        }
        bought = sum(
            min(max(hours, 0), crew.contractor_hours[cell]) * crew.contractor_price[cell]
            for cell, hours in self.beyond.items()
        )
        self.spend = bought + sum(self.tasks.price[task] for task, _ in self.jobs) + sum(problem.fixed_cost)

    def done(self, task, period):
        return self.plan[task, period] or self._covered(task, period)

    def _covered(self, task, period):
        return self.tasks.included_in[task] >= 0 and self.done(self.tasks.included_in[task], period)

    def _shutdown(self, asset, period):
        return next((each for each in self.problem.shutdowns if asset in each.assets and period in each.periods), None)

    def times_h(self, task):
        return [
            (period + 1) * self.problem.period_hours
            for period in range(self.problem.periods)
            if self.done(task, period)
        ]

    def cost(self):
        problem, tasks = self.problem, self.tasks
        cost = self.spend + sum(
            problem.stop_cost[asset] for asset, period in self.stops if not self._shutdown(asset, period)
        )
        cost += sum(
            tasks.downtime_cost[task] for task, period in self.jobs if not self._shutdown(tasks.asset[task], period)
        )
        for task in range(len(tasks)):
            gaps = np.diff([0, *self.times_h(task), problem.periods * problem.period_hours])
            own = tasks.failures.take([task])
            cost += own.gap_cost(gaps[0], tasks.since_h[task]).sum() + own.gap_cost(gaps[None, 1:]).sum()
        return cost

    def broken(self):
        """As (rule, task or None)."""
        problem, tasks, last = self.problem, self.tasks, self.problem.last_plan
        before = last and tasks.with_included(last.jobs)
        found = {(rule, task) for task in range(len(tasks)) for rule in self._timing(task)}
        for task, period in self.jobs:
            shutdown = self._shutdown(tasks.asset[task], period)
            if period in problem.closed and not shutdown:
                found.add((Rule.CLOSED, task))
            if tasks.shutdown_only[task] and not shutdown:
                found.add((Rule.SHUTDOWN_ONLY, task))
            if last and period < last.frozen and not before[task, period] and (task, period) not in problem.pins:
                found.add((Rule.FROZEN, task))
        found |= {(Rule.PIN, cell[0]) for cell, job in problem.pins.items() if self.done(*cell) != job}
        running = [stop for stop in self.stops if not self._shutdown(*stop)]
        limits = {
            Rule.HOURS: any(hours > problem.crew.contractor_hours[cell] + 1e-6 for cell, hours in self.beyond.items()),
            Rule.SHUTDOWN_HOURS: any(
                self.hours[trade, "shutdown"] > hours
                for each in problem.shutdowns
                for trade, hours in each.hours.items()
            ),
            Rule.BUDGET: problem.budget is not None and self.spend > problem.budget + 1e-6,
            Rule.BACKUP: any(
                (second, period) in running
                for first, second in problem.backups
                for asset, period in running
                if asset == first
            ),
        }
        return found | {(rule, None) for rule, broken in limits.items() if broken}

    def _timing(self, task):
        """A plan in periods can miss a date by less than one period, but a statutory date only on the early side."""
        tasks, step = self.tasks, self.problem.period_hours
        times, beyond = self.times_h(task), (self.problem.periods + 1) * step
        interval, since = tasks.interval_h[task], tasks.since_h[task]
        gaps = [(start, end) for start, end in pairwise([-since, *times, beyond])]
        most = tasks.max_interval_h[task] or math.inf
        if any(end - start > most + 1e-6 and end > max(start, 0) + step for start, end in gaps):
            yield Rule.LATE
        if not interval:
            return
        tolerance = max(0.1 * interval, 168) if np.isnan(tasks.tolerance_h[task]) else tasks.tolerance_h[task]
        late, first = 1e-6 if tasks.statutory[task] else tolerance + step, interval - since
        if tasks.fixed_dates[task]:
            dates = [date for date in np.arange(first, beyond, interval) if date == first or date > step]
            if any(
                not any(date - tolerance - step < time <= max(date + late, step) for time in [*times, beyond])
                for date in dates
            ):
                yield Rule.LATE
            return
        too_long = any(end - start > interval + late and end > max(start, 0) + step for start, end in gaps)
        if too_long or any(
            time > max(first, step) + count * interval + late for count, time in enumerate([*times, beyond])
        ):
            yield Rule.LATE
        for start, end in gaps[:-1]:
            own = (task, round(end / step) - 1) in self.jobs and not tasks.shutdown_only[task]
            if own and end - start < min(interval - tolerance, most) - step:
                yield Rule.EARLY


def all_plans(problem):
    """The evaluation of every plan that keeps the pins, closed periods and frozen jobs."""
    first = evaluate(problem, np.zeros(problem.size, bool))
    required, barred = first.network.required.T, first.network.barred.T
    free = ~required & ~barred
    for choice in product((False, True), repeat=free.sum()):
        plan = required.copy()
        plan[free] = choice
        if (problem.tasks.with_included(plan) == plan).all():
            yield first.of(plan)
