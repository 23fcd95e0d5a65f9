"""The Gantt's cells, symbols and descriptions."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

import numpy as np

from algorithms.schedule.problem import INSPECT, REPAIR, REPLACE
from domain.core.values import format_money, format_number
from domain.programme.intervals import span_words
from domain.reports.blocks import Figure
from domain.schedule.gantt.rows import Row, Selection, gantt_rows
from domain.schedule.gantt.strips import Strip, strips_of
from domain.schedule.handover.work_list import job_note
from domain.schedule.model.planning import Cell
from domain.schedule.plan.edits import with_job_moved
from domain.schedule.plan.jobs import Job
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.outlook import renewal_words
from domain.text.translation import phrase, tr

SHADES = 6
_MOST_DAYS_LISTED = 6
_LONGEST_CURRENCY = 4  # that fits over the column


class Symbol(Enum):
    """What the legend may explain, in its words."""

    RENEW = phrase("Renew")
    CHECK = phrase("Check")
    TEST = phrase("Test")
    SERVICE = phrase("Service")
    TASKS = phrase("Jobs")
    INSPECT = phrase("Inspect")
    REPAIR = phrase("Repair")
    REPLACE = phrase("Replace")
    PINNED = phrase("Pinned")
    DONE = phrase("Done")
    LATE = phrase("Late")
    SHUTDOWN = phrase("Shutdown")
    CLOSED = phrase("Closed")
    SHADE = phrase("Darker: more failures")
    LIMIT = phrase("Limit")
    ASSUMED = phrase("* Assumed")


@dataclass(frozen=True, eq=False)
class Gantt(Figure):
    schedule: Schedule
    rows: Sequence[Row]
    periods: range
    jobs_by_cell: Mapping[Cell, Sequence[Job]]

    @classmethod
    def of(
        cls, schedule: Schedule, jobs: Sequence[Job], selection: Selection | None = None, periods: range | None = None
    ) -> "Gantt":
        by_cell = defaultdict(list)
        for job in jobs:
            by_cell[job.line, job.period].append(job)
        gantt = cls(
            schedule,
            gantt_rows(schedule, selection or Selection()),
            periods or range(schedule.calendar.periods),
            dict(by_cell),
        )
        # Worked out now, since the window makes a Gantt on a worker and paints it on its own thread.
        _ = gantt.symbols, gantt.shades, gantt._sums
        return gantt

    def with_job_moved(self, cell: Cell, period: int) -> "Gantt":
        """As it would be, to show while a job is dragged."""
        return replace(self, schedule=with_job_moved(self.schedule, cell, period))

    @cached_property
    def _by_asset(self) -> np.ndarray:
        return self.schedule.by_asset(self.schedule.failures)

    @cached_property
    def shades(self) -> np.ndarray:
        """(lines, periods): from 0 up to SHADES - 1, by expected failures. An asset's count those of all its parts."""
        levels = []
        for failures in (self._by_asset, self.schedule.failures[len(self._by_asset) :]):
            # Not the highest, so that one outlier does not leave the rest blank.
            top = np.quantile(failures[failures > 0], 0.98) if failures.any() else 1.0
            levels.append(np.minimum(failures / top * SHADES, SHADES - 1).astype(int))
        return np.vstack(levels)

    @cached_property
    def folded_counts(self) -> np.ndarray:
        """(assets, periods): the jobs of each asset's tasks."""
        return self.schedule.by_asset(
            np.vstack([np.zeros(self.schedule.plan.shape), self.schedule.task_counts])
        ).astype(int)

    @cached_property
    def strips(self) -> Sequence[Strip]:
        return strips_of(self.schedule)

    @cached_property
    def late_cells(self) -> frozenset[Cell]:
        """Each job that is put off; where it has no place at all, the period in which it was due."""
        first = len(self.schedule.planning.assets)
        return frozenset(
            (first + job.task, job.latest if job.period is None else job.period) for job in self.schedule.tasks.put_off
        )

    @cached_property
    def done_cells(self) -> frozenset[Cell]:
        """A round's cell counts once all its jobs are done."""
        cells = self.schedule.planning.done_cells
        return frozenset(cell for cell in cells if all(job.done for job in self.jobs_by_cell.get(cell, ())))

    @cached_property
    def symbols(self) -> list[Symbol]:
        """Those in use."""
        schedule, planning = self.schedule, self.schedule.planning
        kinds = {row.task.kind for row in self.rows if row.task}
        used = {Symbol[kind.upper()]: kind in kinds for kind in ("renew", "check", "test", "service")} | {
            Symbol.TASKS: any(row.folded for row in self.rows),
            Symbol.INSPECT: (schedule.plan == INSPECT).any(),
            Symbol.REPAIR: (schedule.plan == REPAIR).any(),
            Symbol.REPLACE: (schedule.plan == REPLACE).any(),
            Symbol.PINNED: bool(planning.pins.keys() - self.done_cells),
            Symbol.DONE: bool(self.done_cells),
            Symbol.LATE: bool(self.late_cells),
            Symbol.SHUTDOWN: bool(planning.crew.outages),
            Symbol.CLOSED: bool(planning.problem.closed),
            Symbol.SHADE: schedule.failures.any(),
            Symbol.LIMIT: any(np.isfinite(strip.limit).any() for strip in self.strips),
            Symbol.ASSUMED: any(schedule.guesses),
        }
        return [symbol for symbol in Symbol if used[symbol]]

    @property
    def cost_header(self) -> str:
        currency = "h" if self.schedule.planning.hour_price else self.schedule.formats.currency
        return tr("Cost ({currency})", currency=currency) if 0 < len(currency) <= _LONGEST_CURRENCY else tr("Cost")

    @cached_property
    def broken_periods(self) -> frozenset[int]:
        of_assets = (period for breach in self.schedule.figures.breaches for period in breach.periods)
        return frozenset(of_assets).union(*(np.flatnonzero(strip.broken).tolist() for strip in self.strips))

    @cached_property
    def _sums(self) -> np.ndarray:
        """(lines, 2): failures and cost. An asset's count those of all its tasks."""
        schedule = self.schedule
        sums = np.column_stack([schedule.failures.sum(1), (schedule.failure_cost + schedule.work_cost).sum(1)])
        return np.vstack([schedule.by_asset(sums), sums[len(schedule.planning.assets) :]])

    def totals(self, row: Row) -> tuple[str, str]:
        """Expected failures and cost over the whole plan; * marks an assumed one."""
        if row.line is None:
            return "", ""
        failures, cost = self._sums[row.line].tolist()
        hour_price = self.schedule.planning.hour_price
        amount = format_number(cost / hour_price, 2) if hour_price else format_money(round(cost))
        texts = [format_number(round(failures, 3), 2) if failures else "", amount if cost else ""]
        if row.task:
            guessed = [False, "price" in row.task.guessed]
        else:
            guessed = [self.schedule.planning.assets[row.line].rate_is_guess, bool(self.schedule.guesses[row.line])]
        failing, costing = (
            f"{text}*" if text and is_guess else text for text, is_guess in zip(texts, guessed, strict=True)
        )
        return failing, costing

    def jobs(self, row: Row, period: int) -> Sequence[Job]:
        return () if row.line is None else self.jobs_by_cell.get((row.line, period), ())

    def describe(self, row: Row, period: int) -> str:
        """One cell, in a few lines."""
        schedule, planning, jobs = self.schedule, self.schedule.planning, self.jobs(row, period)
        lines = [f"{row.label}, {schedule.calendar.name(period)}"]
        if row.line is None:
            return lines[0]
        if jobs:
            lines += _job_lines(schedule, jobs)
        elif row.folded and (count := self.folded_counts[row.line, period]):
            lines.append(tr("Jobs of its tasks: {count:,}", count=count))
        else:
            lines.append(tr("Closed to work") if period in planning.problem.closed else tr("No work"))
        if (row.line, period) in self.late_cells:
            lines.append(tr("Late: it is beyond its interval"))
        if outage := planning.crew.outage_at(planning.asset_at(row.line), period):
            lines.append(tr("Shutdown: {name}", name=outage.name))
        failures = schedule.failures[row.line, period] if row.task else self._by_asset[row.line, period]
        if failures:
            lines.append(tr("Expected failures: {failures}", failures=format_number(failures, 2)))
        if not row.task:
            age = span_words(schedule.figures.age_h[row.line, period] + schedule.calendar.period_hours)
            lines.append(tr("Age by the end: {age}", age=age))
            lines.append(tr("Renewal decided by: {rule}", rule=renewal_words(planning.assets[row.line])))
        return "\n".join(lines)

    def describe_period(self, period: int) -> str:
        lines = [tr("The plant in {period}", period=self.schedule.calendar.name(period))]
        for strip in self.strips:
            values = {"figure": strip.label, "value": strip.text(strip.values[period])}
            if np.isfinite(strip.limit[period]):
                lines.append(tr("{figure}: {value} (limit {limit})", limit=strip.text(strip.limit[period]), **values))
            else:
                lines.append(tr("{figure}: {value}", **values))
        return "\n".join(
            [*lines, tr("Expected cost: {cost}", cost=self.schedule.money(self.schedule.period_cost[period]))]
        )


def _job_lines(schedule: Schedule, jobs: Sequence[Job]) -> list[str]:
    job, days = jobs[0], [schedule.formats.day(each.due) for each in jobs]
    when = ", ".join(days) if len(days) <= _MOST_DAYS_LISTED else tr("{first} to {last}", first=days[0], last=days[-1])
    state = tr("done") if all(each.done for each in jobs) else tr("pinned") if job.pinned else None
    hours, price = f"{format_number(job.hours, 3)} h", schedule.formats.money(job.price)
    facts = (
        job.trade,
        tr("{value} (assumed)", value=hours) if job.hours_guessed else hours,
        job.price and (tr("{value} (assumed)", value=price) if job.price_guessed else price),
        job_note(job),
        state,
    )
    return [
        tr("Job {number}: {work}, on {days}", number=job.number, work=job.text, days=when),
        ", ".join(str(fact) for fact in facts if fact),
    ]
