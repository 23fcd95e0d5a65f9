"""The plant's figures beneath the Gantt's rows, on their time axis."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.core.values import format_number, format_percent
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.totals import availability, reliability
from domain.schedule.results.workload import working_trades
from domain.text.translation import tr

_LEAST_SPAN = 0.01  # of a percentage's scale, so that a steady figure looks steady
_MOST_STRIPS = 6


@dataclass(frozen=True, eq=False)
class Strip:
    label: str
    values: np.ndarray
    limit: np.ndarray  # not finite where there is none
    broken: np.ndarray
    percent: bool = False
    bars: bool = False

    def text(self, value: float) -> str:
        if self.percent:
            return "<0.1 %" if 0 < value < 0.001 else format_percent(value, 3 if value >= 0.1 else 2)
        return format_number(value, 3 if value >= 1 else 2)

    @cached_property
    def texts(self) -> list[str]:
        return [
            f"{self.text(value)} !" if broken else self.text(value)
            for value, broken in zip(self.values, self.broken, strict=True)
        ]

    @cached_property
    def range_text(self) -> str:
        low, high = self.text(self.values.min()), self.text(self.values.max())
        return low if low == high else tr("{first} to {last}", first=low, last=high)

    def shares(self, values: np.ndarray) -> np.ndarray:
        """From 0 to 1 over the figure's range, its limit included."""
        known = np.concatenate([self.values, self.limit[np.isfinite(self.limit)]])
        low, high = known.min() if self.percent else 0.0, known.max()
        if self.percent and high - low < _LEAST_SPAN:
            low, high = (low + high - _LEAST_SPAN) / 2, (low + high + _LEAST_SPAN) / 2
        return (values - low) / (high - low or 1.0)


def strips_of(schedule: Schedule) -> list[Strip]:
    """Each trade's load against its hours, then failures. Reliability shows only under a limit."""
    figures, problem, crew = schedule.figures, schedule.planning.problem, schedule.planning.crew
    unlimited = np.full(problem.periods, np.inf)

    def limited(label: str, limit: str, values: np.ndarray) -> Strip:
        percent = limit.startswith("min_")
        return Strip(label, values, problem.limit(limit), figures.excess(limit) > 0, percent, bars=not percent)

    plant = []
    if problem.has_limit("max_crew_hours"):
        plant.append(limited(tr("All trades (h)"), "max_crew_hours", figures.crew_hours))
    if schedule.failures.any():
        plant.append(Strip(tr("Expected failures"), schedule.failures.sum(0), unlimited, unlimited < 0))
    if problem.has_limit("min_reliability"):
        plant.append(limited(tr("Reliability"), "min_reliability", reliability(schedule)))
    if problem.structure or problem.has_limit("min_availability"):
        plant.append(limited(tr("Availability"), "min_availability", availability(schedule)))
    elif schedule.downtime_h:
        downtime = (schedule.failure_downtime_h + schedule.planned_downtime_h).sum(0)
        plant.append(Strip(tr("Downtime (h)"), downtime, unlimited, unlimited < 0))
    trades = working_trades(schedule)
    if [crew.trades[trade] for trade in trades] == [None] and problem.has_limit("max_crew_hours"):
        return plant
    over = schedule.tasks.hours_over > 0 if crew.limited else np.zeros(crew.hours.shape, bool)
    # Where they do not all fit, those that are overloaded or limited come first.
    trades.sort(key=lambda trade: (not over[trade].any(), trade not in crew.limited))
    loads = [
        Strip(
            tr("{trade} (h)", trade=crew.name(trade) if crew.trades[trade] or trades[1:] else tr("Planned work")),
            schedule.load[trade],
            crew.hours[trade],
            over[trade],
            bars=True,
        )
        for trade in trades[: _MOST_STRIPS - min(len(plant), 2)]
    ]
    return [*loads, *plant][: max(_MOST_STRIPS, len(plant) + 2)]
