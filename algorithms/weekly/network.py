"""Each task as a network: its nodes are the times of jobs, and a plan is a path from time 0 to beyond the end.

Arrays here have the tasks on their last axis, since the solver works on all tasks at once, a time at a time.
"""

from functools import cached_property
from typing import Any

import numpy as np

from algorithms.weekly.problem import NO_TASK, WEEK_H, Flags, Floats, Problem
from algorithms.weekly.windows import task_windows

_BEYOND_H = 260 * WEEK_H  # after the plan, in which the next job is looked for
_STEEPEST_AFTER = 4  # missed intervals

# What breaking a rule is charged, in units that outweigh any saving. They set the order in which rules give way.
EARLY, PUT_OFF, OVERLOAD, STATUTORY = 0.25, 1.0, 40.0, 400.0


class Network:
    def __init__(self, problem: Problem, strictness: float = 1.0) -> None:
        """`strictness` multiplies every charge for a broken rule or a moved job."""
        self.problem, self._strictness, tasks = problem, strictness, problem.tasks
        self.periods, self.windows = problem.periods, task_windows(problem)
        self._included = tasks.included_in != NO_TASK
        self.agreed = tasks.interval_h > 0
        self.job_cost = tasks.price + tasks.downtime_cost
        span = self.periods + int(np.ceil(_BEYOND_H / problem.period_hours))
        hours = np.arange(span + 1)[None] * problem.period_hours
        # By the gap's length: what failures cost after a job, and from the plan's start.
        self.later = np.ascontiguousarray(tasks.failures.gap_cost(hours).T)
        self.opening = np.ascontiguousarray(tasks.failures.gap_cost(hours, tasks.since_h).T)
        self.interval = np.maximum(np.where(self.agreed, tasks.interval_h, tasks.max_interval_h), problem.period_hours)
        self.interval /= problem.period_hours
        self._everyone = np.arange(len(tasks))
        self._usual_gap = np.minimum(np.rint(self.interval), span - 1).astype(int)
        self._weigh_rules()
        self.ending = self._endings()

    def _weigh_rules(self) -> None:
        tasks, gap, everyone = self.problem.tasks, self._usual_gap, self._everyone
        whole = self.job_cost + tasks.needs_stop * self.problem.stop_cost[tasks.asset]
        self.risk = self.later[gap + 1, everyone] - self.later[gap, everyone]  # of one more period's wait
        # Leaving an agreed date is charged a little more than it could save by itself, so it takes another reason.
        saving = np.abs(self.risk - (self.later[gap, everyone] + self.job_cost) / gap) + whole / self.interval
        self.straying = np.where(self.agreed, 1.05 * saving + 1e-3, 0)
        steepest = np.diff(self.opening[: self.periods + 1], axis=0).max(0)
        contractors = (self.problem.crew.contractor_price * (self.problem.crew.contractor_hours > 0)).max()
        effort = np.maximum(tasks.hours, 0.25 * tasks.hours.mean() if tasks.hours.any() else 1.0)
        dearest = max(float(((whole + steepest) / effort).max(initial=0)), contractors, 1.0)
        self.unit = 4 * dearest * self._strictness  # for each hour
        risk = self.risk / effort
        rank = np.searchsorted(np.sort(risk), risk) / max(len(risk), 1)
        reluctance = np.where(tasks.statutory, STATUTORY, PUT_OFF * (1 + 2 * rank) * tasks.importance)
        self.early_charge, self.late_charge = EARLY * self.unit * effort, reluctance * self.unit * effort

    def _endings(self) -> Floats:
        """(times, tasks): the failures from a last job to the plan's end, and the carry-over."""
        periods, span, everyone = self.periods, len(self.later) - 1, self._everyone
        left = periods - np.arange(periods + 1)
        if not self.problem.carry_over:
            return np.vstack([self.opening[periods], self.later[left[1:]]])
        gaps = np.arange(span + 1)[:, None]
        longest = np.minimum(self.windows.last[1] - 1, span)
        rate = np.where(gaps[1:] <= longest, (self.later[1:] + self.job_cost) / gaps[1:], np.inf).min(0)
        ending = np.empty((periods + 1, len(everyone)))
        for rows, table, most in (
            (slice(1), self.opening, self.windows.last[0]),
            (slice(1, None), self.later, longest),
        ):
            net = table - rate * gaps
            best = np.minimum.accumulate(np.where(gaps <= most, net, np.inf)[::-1])[::-1][left[rows] + 1]
            ending[rows] = np.where(np.isfinite(best), best, net[left[rows] + 1]) + rate * left[rows, None]
        ending += self.job_cost
        # An agreed task's next job comes when it is due, and its long-run cost is that of the agreed interval.
        wait = np.maximum(self.windows.due - periods, 1)
        gap = np.minimum(left[:, None] + wait, span).astype(int)
        failing = np.vstack([self.opening[gap[0], everyone], self.later[gap[1:], everyone]])
        failing -= self.later[self._usual_gap, everyone] / self._usual_gap * (gap - left[:, None])
        strayed = self.straying * np.maximum(periods + 1 - self.windows.due, 0)
        return np.where(self.agreed, failing + self.job_cost * (1 - wait / self.interval) + strayed, ending)

    def costs(self, start: Any, end: Any, task: Any) -> Floats:
        """What these arcs cost without their jobs. An end of periods + 1 means no further job in the plan."""
        failing = np.where(start == 0, self.opening[end, task], self.later[end - start, task])
        strayed = self.straying[task] * np.abs(end - self.windows.due[start, task])
        return np.where(end > self.periods, self.ending[start, task], failing + strayed)

    def charges(self, start: Any, end: Any, task: Any) -> Floats:
        """What these arcs are charged for leaving their windows."""
        late = (end - self.windows.last[start, task]) / self.interval[task]
        early = (end < self.windows.first[start, task]) & (end <= self.periods) & ~self._included[task]
        # Each further date that a task misses weighs more, so that no task goes without for the whole plan.
        steepening = np.clip(late, 0, _STEEPEST_AFTER)
        delay = 0.5 + late + 0.25 * steepening * (2 * late - steepening)
        charge = self.late_charge[task] * delay
        if self._may_stand_in.any():
            # Less than a second job would be charged for making this one early.
            excused = np.minimum(charge, 0.5 * self.early_charge[task])
            charge = np.where(self._may_stand_in[end, task] & (late < 1), excused, charge)
        return np.where(late > 0, charge, early * self.early_charge[task])

    @cached_property
    def _may_stand_in(self) -> Flags:
        """(times, tasks): a pinned or frozen job is the one that was due before it, unless the law says otherwise."""
        return np.pad(self.required & ~self.problem.tasks.statutory, ((1, 1), (0, 0)))

    def unexcused(self, start: Any, end: Any, task: Any) -> Floats:
        """What `charges` lets off because a longer task may replace the job. It is owed if none does."""
        early = (end < self.windows.first[start, task]) & (end <= self.periods)
        return (early & self._included[task]) * self.early_charge[task]

    def own_early_charges(self, done: Flags, start: Any, end: Any, task: Any) -> Floats:
        """What is owed of that on the arcs of a (tasks, periods) plan."""
        covered = done[self.problem.tasks.included_in[task], np.minimum(end, self.periods) - 1]
        return self.unexcused(start, end, task) * ~covered

    def arcs_into(self, end: int, charged: bool = True) -> Floats:
        """(starts, tasks): cost and charge of every arc to this time; infinite where it skips or makes a barred job."""
        starts = slice(end)
        if end > self.periods:
            arcs = self.ending.copy()
        else:
            arcs = np.vstack([self.opening[end], self.later[end - 1 : 0 : -1]]) + self.job_costs[end - 1]
            if charged and self.problem.last_plan:
                arcs += self.frozen_out[end - 1] * self.early_charge - self.kept_reward[end - 1]
            if self.agreed.any():
                arcs += self.straying * np.abs(end - self.windows.due[starts])
        if charged:
            arcs += self.charges(starts, end, slice(None))
        if self.required.any():
            arcs[np.arange(end)[:, None] < self._last_required[end - 1]] = np.inf
        return arcs

    @cached_property
    def failure_counts(self) -> tuple[Floats, Floats]:
        """As `opening` and `later`, in failures and within the plan."""
        tasks, hours = self.problem.tasks, np.arange(self.periods + 1)[None] * self.problem.period_hours
        return tasks.failures.expected(hours, tasks.since_h).T, tasks.failures.expected(hours).T

    @cached_property
    def _last_required(self) -> Floats:
        times = self.required * np.arange(1, self.periods + 1)[:, None]
        return np.maximum.accumulate(np.vstack([np.zeros(len(self._everyone)), times]))

    @cached_property
    def own_cost(self) -> Floats:
        """(periods, tasks): a job's price and lost production."""
        tasks = self.problem.tasks
        return tasks.price + tasks.downtime_cost * ~self.problem.shut[tasks.asset].T

    @cached_property
    def job_costs(self) -> Floats:
        """(periods, tasks): infinite where barred. A longer task is credited with the job that it replaces."""
        charge = self.own_cost.copy()
        inner = np.flatnonzero(self.problem.tasks.included_in != NO_TASK)
        np.subtract.at(charge.T, self.problem.tasks.included_in[inner], self.own_cost.T[inner])
        return np.where(self.barred, np.inf, charge)

    @cached_property
    def planned_before(self) -> Flags:
        last = self.problem.last_plan
        return (self.problem.tasks.with_included(last.jobs) if last else np.zeros(self.problem.size, bool)).T

    @cached_property
    def kept_reward(self) -> Floats:
        last = self.problem.last_plan
        return self.planned_before * np.asarray(last.move_cost if last else 0.0, float) * self._strictness

    @cached_property
    def constant(self) -> float:
        """What the objective holds besides the arcs, the stops and the limits."""
        return float(self.problem.fixed_cost.sum() + self.kept_reward.sum())

    @cached_property
    def frozen(self) -> Flags:
        last, frozen = self.problem.last_plan, np.zeros(self.problem.size[::-1], bool)
        if last:
            frozen[: last.frozen] = last.known
        return frozen

    @cached_property
    def frozen_out(self) -> Flags:
        return self.frozen & ~self.planned_before & ~self.pins(True)

    def pins(self, job: bool) -> Flags:
        pinned = np.zeros(self.problem.size, bool)
        for cell, value in self.problem.pins.items():
            pinned[cell] = value == job
        return (self.problem.tasks.with_included(pinned) if job else pinned).T

    @cached_property
    def shut(self) -> Flags:
        return self.problem.shut[self.problem.tasks.asset].T

    @cached_property
    def closed(self) -> Flags:
        return np.isin(np.arange(self.periods), list(self.problem.closed))[:, None] & ~self.shut

    @cached_property
    def barred(self) -> Flags:
        """(periods, tasks). Where a task cannot be done, nor can a longer one that includes it."""
        tasks = self.problem.tasks
        barred = (self.closed | (tasks.shutdown_only & ~self.shut) | self.pins(False)) & ~self.pins(True)
        for depth in range(tasks.depth.max(initial=0), 0, -1):
            inner = np.flatnonzero(tasks.depth == depth)
            np.logical_or.at(barred.T, tasks.included_in[inner], barred.T[inner])
        return barred

    @cached_property
    def required(self) -> Flags:
        return self.pins(True) | (self.frozen & self.planned_before & ~self.barred)
