"""Giving each job a working day in its period."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, timedelta

import numpy as np

from algorithms.schedule.problem import INSPECT, NONE
from domain.schedule.model.crew import Outage
from domain.schedule.model.first_dates import step_on
from domain.schedule.model.planning import Cell
from domain.schedule.model.rounds import joins_a_round
from domain.schedule.plan.schedule import Schedule
from domain.schedule.settings import WEEK_H

_LONGEST_ROUND_H = 4.0


def job_days(schedule: Schedule, earlier: Mapping[Cell, date]) -> dict[Cell, date]:
    """For all but the rounds. A job keeps its `earlier` day, an asset's jobs share one, and the days are levelled.

    Like small jobs in an area share a day too, so that the crew walks them as one round.
    """
    return _Diary(schedule, earlier).fill()


def outage_of(schedule: Schedule, line: int, period: int) -> Outage | None:
    """The shutdown that this job belongs in: it needs the stop, uses the shutdown's hours, or has no other day."""
    planning = schedule.planning
    outage = planning.crew.outage_at(planning.asset_at(line), period) if planning.crew.outages else None
    if outage is None or planning.is_round(line):
        return None
    if task := planning.task_at(line):
        belongs = task.needs_stop or task.shutdown_only or planning.trade_at(line) in outage.hours
    else:
        belongs = schedule.plan[line, period] != INSPECT or planning.trade_at(line) in outage.hours
    return outage if belongs or period in planning.model.problem.closed else None


def _sharing_days(lines: list[int], allowed: Mapping[int, list[date]]) -> tuple[list[date], list[int], list[int]]:
    """The days that suit the first line and as many others as can join it; those lines; and the rest."""
    days, together, rest = allowed[lines[0]], lines[:1], []
    for line in lines[1:]:
        if shared := [day for day in days if day in allowed[line]]:
            days = shared
            together.append(line)
        else:
            rest.append(line)
    return days, together, rest


class _Diary:
    def __init__(self, schedule: Schedule, earlier: Mapping[Cell, date]) -> None:
        self._schedule, self._planning, self._earlier = schedule, schedule.planning, earlier
        self._days: dict[Cell, date] = {}
        self._load = [defaultdict[date, float](float) for _ in self._planning.crew.trades]  # by trade and day
        self._last: dict[int, date] = {}  # by line
        self._usual: dict[object, timedelta] = {}  # by visit: the day of the period on which it was last made
        model = self._planning.model
        for each, trade in zip(model.rounds, model.trade[model.placed :].tolist(), strict=True):
            for day in (day for days in each.days for day in days):
                self._load[trade][day] += each.task.duration_h * each.times_a_day
        self._lines = range(len(self._planning.assets) + model.placed)
        self._trades = [self._planning.trade_at(line) for line in self._lines]
        self._visits = [self._planning.asset_at(line) or line for line in self._lines]
        self._rounds = [self._round_of(line) for line in self._lines]
        self._round_hours: dict[tuple[object, date], float] = defaultdict(float)
        self._statutory = {line for line in self._lines if (task := self._planning.task_at(line)) and task.statutory}
        # The model has a job at its period's end, which matters only where periods are long.
        period_h = schedule.calendar.period_hours
        self._at_first = timedelta(days=period_h // 24 if period_h > WEEK_H else 0)

    def _round_of(self, line: int) -> tuple[int, str | None, str] | None:
        planning, task = self._planning, self._planning.task_at(line)
        if not (task and task.asset in planning.position and joins_a_round(task)):
            return None
        return self._trades[line], planning.assets[planning.position[task.asset]].listed.area, task.kind

    def fill(self) -> dict[Cell, date]:
        for period in range(self._schedule.calendar.periods):
            self._fill(period)
        return self._days

    def _fill(self, period: int) -> None:
        hours, first_day = self._schedule.work_h[:, period].tolist(), self._schedule.calendar.first_day(period)
        lines = np.flatnonzero(self._schedule.grid[: len(self._lines), period] != NONE).tolist()
        allowed, visits, visit_hours = (
            self._allowed(lines, period),
            defaultdict(list),
            defaultdict[object, float](float),
        )
        for line in lines:
            visits[self._visits[line]].append(line)
            visit_hours[self._visits[line]] += hours[line]
        earlier = {line: day for line in lines if (day := self._earlier.get((line, period)))} if self._earlier else {}
        kept, done = {self._visits[line] for line in earlier}, self._planning.done_cells
        earlier = {line: day for line, day in earlier.items() if day in allowed[line] or (line, period) in done}
        for visit in sorted(visits, key=lambda visit: (visit not in kept, -visit_hours[visit])):
            chosen = {line: earlier[line] for line in visits[visit] if line in earlier} if visit in kept else {}
            waiting = [line for line in visits[visit] if line not in chosen] if chosen else visits[visit]
            while waiting:
                days, together, waiting = _sharing_days(waiting, allowed)
                visited = [day for day in days if day in chosen.values()] if chosen else []
                if not visited and self._rounds[together[0]]:
                    visited = self._round_days(days, together, period, hours)
                day = self._best(visited or days, together, first_day)
                for line in together:
                    chosen[line] = day
            for line, day in chosen.items():
                self._days[line, period] = self._last[line] = day
                self._load[self._trades[line]][day] += hours[line]
                self._usual[visit] = day - first_day
                if self._rounds[line]:
                    self._round_hours[self._rounds[line], day] += hours[line]

    def _round_days(
        self, days: Sequence[date], lines: Sequence[int], period: int, hours: Sequence[float]
    ) -> list[date]:
        """Those on which a round of their like has begun, and both it and the trade's day have room."""
        if not all(map(self._rounds.__getitem__, lines)):
            return []
        crew, trade, needed = self._planning.crew, self._trades[lines[0]], sum(hours[line] for line in lines)
        a_day = crew.hours[trade, period] / max(1, len(crew.working_days(trade, period)))
        return [
            day
            for day in days
            if 0 < self._round_hours.get((self._rounds[lines[0]], day), 0.0) <= _LONGEST_ROUND_H - needed
            and self._load[trade][day] + needed <= max(a_day, _LONGEST_ROUND_H)
        ]

    def _best(self, days: Sequence[date], lines: Sequence[int], first_day: date) -> date:
        """The least loaded, and of those the nearest to the asset's usual day."""
        if not self._statutory.isdisjoint(lines):
            # Each one's date sets the next one's deadline, so an early day would be early for good.
            return days[-1]
        if len(lines) == 1:
            loads = list(map(self._load[self._trades[lines[0]]].__getitem__, days))
        else:
            trades = {self._trades[line] for line in lines}
            loads = [sum(self._load[trade][day] for trade in trades) for day in days]
        least = min(loads)
        if loads.count(least) == 1:
            return days[loads.index(least)]
        usual = first_day + self._usual.get(self._visits[lines[0]], self._at_first)
        if usual in days and loads[days.index(usual)] == least:
            return usual
        return min([(abs(day - usual), day) for day, load in zip(days, loads, strict=True) if load == least])[1]

    def _allowed(self, lines: Sequence[int], period: int) -> dict[int, list[date]]:
        crew = self._planning.crew
        by_trade = [crew.working_days(trade, period) or self._any_days(period) for trade in range(len(crew.trades))]
        allowed = {line: by_trade[self._trades[line]] for line in lines}
        for line in lines if crew.outages else ():
            if outage := outage_of(self._schedule, line, period):
                allowed[line] = crew.outage_days(outage, self._trades[line], period)
        for line in self._statutory.intersection(lines):
            if deadline := self._deadline(line):
                allowed[line] = [day for day in allowed[line] if day <= deadline] or allowed[line][:1]
        return allowed

    def _any_days(self, period: int) -> list[date]:
        """For a job that a pin or the law puts where its trade does not work."""
        days = self._schedule.calendar.days(period)
        return [day for day in days if day.weekday() in self._planning.crew.working.weekdays] or days

    def _deadline(self, line: int) -> date | None:
        """The last day of a statutory job."""
        task = self._planning.task_at(line)
        if not (task and task.statutory and (gap := task.interval_h or task.max_interval_h)):
            return None
        if line in self._last:
            return None if task.fixed_dates else step_on(self._last[line], gap)
        timing = self._planning.model.timings[line - len(self._planning.assets)]
        return timing.first_due or step_on(self._schedule.calendar.start, max(0.0, gap - timing.since_h))
