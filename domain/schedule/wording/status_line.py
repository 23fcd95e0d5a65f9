"""Two lines on how a plan stands, quick enough to follow a job as it is dragged."""

from dataclasses import dataclass

from algorithms.schedule.problem import LIMIT_NAMES, NONE
from algorithms.schedule.solution import CLOSED_GAP
from domain.core.analysis import stored_result
from domain.core.values import format_number, format_percent
from domain.schedule.analysis import SCHEDULE, standing_result
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.alternatives import RUN_TO_FAILURE, quick_review
from domain.schedule.wording.assumptions import missed_jobs
from domain.schedule.wording.limits import breach_words
from domain.text.wording import counted


@dataclass(frozen=True)
class Standing:
    """What a plan is measured against."""

    run_to_failure: float
    optimised: float | None  # the cost that the last search gave
    proof: tuple[float, float] | None  # its bound and gap, while they hold
    missed: list[str]
    guessed: bool  # whether any cost rests on a guess

    def figures(self, schedule: Schedule) -> str:
        cost = schedule.figures.cost
        parts = [f"Expected cost {schedule.money(cost)}"]
        if self.optimised is not None and abs(change := cost - self.optimised) > 1e-9 * cost:
            parts.append(f"{schedule.money(abs(change))} {'more' if change > 0 else 'less'} than when optimised")
        elif self.proof and schedule.had_choice:
            bound, gap = self.proof
            parts.append(f"bound {schedule.money(bound)}, gap {format_percent(gap, 2)}" if gap else "proven optimal")
        if schedule.renewals:
            saving = self.run_to_failure - cost
            amount = schedule.money(abs(saving))
            parts.append(
                f"saves {amount} against run to failure" if saving >= 0 else f"{amount} dearer than run to failure"
            )
        parts.append(f"{format_number(schedule.figures.failures.sum(), 3)} failures expected")
        return "  ·  ".join(parts)

    def limits(self, schedule: Schedule) -> str:
        planning, breaches = schedule.planning, schedule.figures.breaches
        if breaches:
            return "⚠ " + " ".join([*(breach_words(schedule, breach) for breach in breaches), *self.missed])
        limited = any(map(planning.problem.has_limit, LIMIT_NAMES))
        said = ["✓ All limits are kept." if limited else "No limits are set.", *self.missed]
        if planning.pins:
            said.append(f"{counted(len(planning.pins), 'job')} pinned.")
        if closed := [period for period in planning.problem.closed if (schedule.plan[:, period] != NONE).any()]:
            said.append(f"Work is pinned in {schedule.calendar.names(closed)}, which is closed.")
        if not schedule.renewals:
            said.append("The plan has no repair or replacement: Summary says why, and what to enter next.")
        elif not planning.pins:
            said.append("Drag a repair or replacement to move it.")
        if self.guessed:
            said.append("Costs marked * rest on assumed values.")
        return " ".join(said)


def standing_of(schedule: Schedule) -> Standing:
    stored = stored_result(schedule.project, SCHEDULE)
    summary = {name: value for name, value in (stored.summary if stored else {}).items() if isinstance(value, float)}
    proven = {"lower_bound", "gap"} <= summary.keys() and standing_result(schedule) is not None
    proof = (summary["lower_bound"], summary["gap"] * (summary["gap"] > CLOSED_GAP)) if proven else None
    unmaintained = quick_review(schedule).baselines[RUN_TO_FAILURE].cost
    return Standing(unmaintained, summary.get("cost"), proof, missed_jobs(schedule), any(schedule.guesses))
