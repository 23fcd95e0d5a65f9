"""When a task is next due, after a job on any day."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from domain.plant.meters import Usage
from domain.programme.intervals import DAY_H, WEEK_H
from domain.schedule.model.first_dates import step_on
from domain.schedule.model.periods import later, midnight

_USUAL_TOLERANCE = 0.1
_MOST_SKIPPED = 4000


@dataclass(frozen=True)
class Rule:
    interval_h: float | None = None  # None where only the plan gives it dates
    tolerance_h: float | None = None
    statutory: bool = False
    anchor: date | None = None  # one of its dates, if they are fixed
    meter: Usage | None = None  # where the interval is one of usage
    calendar_h: float | None = None  # and then its limit in time, if it has one too
    earlier: tuple[tuple[date, float | None], ...] = ()  # the day of each change, and the interval before it

    @property
    def grace(self) -> timedelta:
        """The plan's own tolerance, but never so much that the next job is nearer."""
        if self.statutory:
            return timedelta()
        interval = self.interval_h or 0.0
        hours = max(_USUAL_TOLERANCE * interval, WEEK_H) if self.tolerance_h is None else self.tolerance_h
        return timedelta(days=min(hours, interval / 2 or hours) // DAY_H)

    def due_after(self, last: date, done: date | None = None) -> date | None:
        """A job is judged by the interval in force when it was done, and a change makes none late in hindsight."""
        interval, since = self.interval_h, date.min
        for day, before in reversed(self.earlier):
            if done is None or done >= day:
                since = day
                break
            interval = before
        return max(since, self._step(last, interval)) if interval else None

    def _step(self, last: date, interval_h: float) -> date:
        interval_h = max(interval_h, DAY_H)
        if self.anchor:
            served = round((last - self.anchor) / timedelta(hours=interval_h))
            return later(midnight(self.anchor), interval_h, served + 1).date()
        if self.meter and self.meter.per_day:
            days = np.linspace(0, min(self.calendar_h or np.inf, 10 * interval_h, 1e6) / DAY_H, 200)
            used = self.meter.at(np.datetime64(last, "s") + (days * 86400).astype("timedelta64[s]"))
            allowed = interval_h / DAY_H * self.meter.per_day
            return last + timedelta(days=max(1, round(float(np.interp(allowed, used - used[0], days)))))
        return step_on(last, interval_h)

    def skipped(self, due: date, until: date) -> tuple[date, ...]:
        """The later dates that also came and went. Rounds count by the week, as a plant may be shut at weekends."""
        days: list[date] = []
        while self.interval_h and len(days) < _MOST_SKIPPED:
            due = self._step(due, max(self.interval_h, WEEK_H))
            if self._step(due, self.interval_h / 2) >= until:
                break
            days.append(due)
        return tuple(days)
