"""The printed work lists: one for each period, to tick off."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from algorithms.progress import Progress
from algorithms.schedule.problem import INSPECT
from domain.core.values import format_money, format_number
from domain.reports.blocks import Block, Figure, Heading, Listing, Paragraph
from domain.schedule.jobs import WORK_LIST, Job, jobs_in
from domain.schedule.plans import Schedule
from domain.system.wording import counted

_MOST_REPEATS = 5  # of one task in one period; more share a line
_JOBS_FOR_OWN_PAGES = 14  # with this many in a usual period, each period's list can be handed out by itself
_WIDTHS = {"due": 7.5, "asset": 12, "description": 17, "job": 30, "trade": 9, "hours": 8, "price": 8}


@dataclass(frozen=True)
class TickList(Figure):
    """Many short entries, each with a box, in as many columns as fit."""

    title: str
    entries: Sequence[tuple[str, bool]]  # and whether it is ticked


def work_lists(schedule: Schedule, periods: range, assets: Collection[str], progress: Progress) -> Iterator[Block]:
    calendar, formats = schedule.calendar, schedule.formats
    lists = {}
    for period in periods:
        progress.check()
        lists[period] = jobs_in(schedule, period, assets)
    own_pages = sum(job.action != INSPECT for jobs in lists.values() for job in jobs) >= _JOBS_FOR_OWN_PAGES * len(
        lists
    )
    described = dict(zip(schedule.planning.names, schedule.listed("description"), strict=True))
    for period, jobs in lists.items():
        days = f"{formats.day(calendar.first_day(period))} to {formats.day(calendar.last_days[period])}"
        name = calendar.name(period) if calendar.by_month else f"{calendar.unit.capitalize()} {period + 1}"
        yield Heading(f"{name}: {days}", 2, new_page=own_pages and period != periods[0] and bool(jobs))
        if not jobs:
            yield Paragraph("Closed to work." if period in schedule.planning.problem.closed else "No work is due.")
        if work := [job for job in jobs if job.action != INSPECT]:
            yield _listing(schedule, work, described)
        if inspections := [job for job in jobs if job.action == INSPECT]:
            hours = format_number(sum(job.hours or 0 for job in inspections), 3)
            hours += " h" + "*" * any(job.hours_guessed for job in inspections)
            title = (
                f"Inspect {counted(len(inspections), 'asset')} by {formats.day(inspections[0].due)} ({hours} in all)"
            )
            yield TickList(title, [(str(job.asset), job.done) for job in inspections])


def _listing(schedule: Schedule, jobs: Sequence[Job], described: dict[str, str | None]) -> Listing:
    formats, lines = schedule.formats, []
    by_task = sorted(enumerate(jobs), key=lambda entry: entry[1].routine_id or "")
    for task_id, entries in groupby(by_task, lambda entry: entry[1].routine_id):
        alike = list(entries)
        if task_id and len(alike) > _MOST_REPEATS:
            lines.append((*alike[-1], f" ({len(alike):,} times from {formats.day(alike[0][1].due)})"))
        else:
            lines += [(*entry, "") for entry in alike]
    rows = [
        (
            formats.day(job.due),
            job.asset or "",
            described.get(job.asset or "") or "",
            job.text + repeats + " (pinned)" * (job.pinned and not job.done),
            (job.task and job.task.trade) or "",
            "" if job.hours is None else format_number(job.hours, 3) + "*" * job.hours_guessed,
            "" if job.price is None else format_money(job.price) + "*" * job.price_guessed,
            "Done" if job.done and not repeats else "",
        )
        for _, job, repeats in sorted(lines, key=lambda line: line[0])
    ]
    columns = [WORK_LIST.column(name) for name in _WIDTHS]
    return Listing(
        [*map(formats.header, columns), "Done on, by"],
        rows,
        [*(column.is_numeric for column in columns), False],
        [*_WIDTHS.values(), 12],
        tick_boxes=True,
    )
