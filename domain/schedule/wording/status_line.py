"""Two lines on how a plan stands, quick enough to follow a job as it is dragged."""

from dataclasses import dataclass

from algorithms.schedule.problem import LIMIT_NAMES, NONE
from algorithms.schedule.solution import CLOSED_GAP
from domain.core.analysis import stored_result
from domain.core.project import Project
from domain.core.values import format_number, format_percent
from domain.schedule.analysis import SCHEDULE, standing_result
from domain.schedule.plan.schedule import Schedule
from domain.schedule.wording.assumptions import missed_jobs
from domain.schedule.wording.limits import broken_limits
from domain.text.translation import tr, trn

_NOTICEABLE = 1e-9  # of the cost


@dataclass(frozen=True)
class Status:
    """What a plan is measured against."""

    optimised: float | None  # the cost and carry-over that the last search gave
    gap: float | None  # what it proved, while that holds
    missed: list[str]

    def figures(self, schedule: Schedule, before_move: Schedule | None = None) -> str:
        parts = [tr("Expected cost {cost}", cost=schedule.money(schedule.cost))]
        if before_move is not None:
            change = schedule.total - before_move.total
            amount = schedule.money(abs(change))
            parts.append(
                tr("this move costs {amount}", amount=amount)
                if change >= 0
                else tr("this move saves {amount}", amount=amount)
            )
        elif self.gap is not None:
            if schedule.had_choice:
                parts.append(
                    tr("within {gap} of the best", gap=format_percent(self.gap, 2))
                    if self.gap > CLOSED_GAP
                    else tr("proven optimal")
                )
        elif (
            self.optimised is not None and abs(change := schedule.total - self.optimised) > _NOTICEABLE * schedule.total
        ):
            amount = schedule.money(abs(change))  # with what is left to pay later, so the cost may be just as it was
            parts.append(
                tr("in the long run {amount} more than when optimised", amount=amount)
                if change > 0
                else tr("in the long run {amount} less than when optimised", amount=amount)
            )
        parts.append(tr("{failures} failures expected", failures=format_number(schedule.failures.sum(), 3)))
        parts.append(tr("{hours} h of downtime", hours=format_number(schedule.downtime_h, 3)))
        return "  ·  ".join(parts)

    def limits(self, schedule: Schedule) -> tuple[str, bool]:
        """And whether any is broken."""
        planning = schedule.planning
        if broken := broken_limits(schedule):
            return " ".join(["⚠", *broken, *self.missed]), True
        limited = planning.crew.limited or any(map(planning.problem.has_limit, LIMIT_NAMES))
        said = [tr("✓ All limits are kept.") if limited else tr("No limits are set."), *self.missed]
        if planning.pins:
            said.append(trn("{count:,} job is pinned.", "{count:,} jobs are pinned.", len(planning.pins)))
        if closed := [at for (_, at), mark in planning.pins.items() if mark != NONE and at in planning.problem.closed]:
            said.append(
                tr("Work is pinned in {periods}, which is closed.", periods=schedule.calendar.names(set(closed)))
            )
        if not planning.pins and (schedule.renewals or schedule.tasks.jobs.any()):
            said.append(tr("Drag a job to see its window and what moving it costs."))
        return " ".join(said), False


def status_of(project: Project, schedule: Schedule) -> Status:
    stored = stored_result(project, SCHEDULE)
    summary = {name: value for name, value in (stored.summary if stored else {}).items() if isinstance(value, float)}
    optimised = summary["cost"] + summary.get("carry_over", 0.0) if "cost" in summary else None
    return Status(optimised, summary.get("gap") if standing_result(project) else None, missed_jobs(project, schedule))
