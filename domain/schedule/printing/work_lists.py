"""The printed work lists: one for each period, to tick off."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from algorithms.progress import Progress
from algorithms.schedule.problem import INSPECT
from domain.core.values import format_money, format_number
from domain.reports.blocks import Block, Figure, Heading, Listing, Paragraph
from domain.schedule.model.periods import day_and_month
from domain.schedule.plan.jobs import WORK_LIST, Job, jobs_in
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.repeat_failures import repeats_by_asset
from domain.text.wording import counted, name_some

_MOST_DAYS_LISTED = 5  # of one task in one period
_LINES_FOR_OWN_PAGES = 12  # with this many in a usual period, each period's list can be handed out by itself
_WIDTHS = {"due": 7, "asset": 8, "description": 17, "job": 36, "trade": 12, "hours": 6, "price": 6}
_WIDEST_ASSET, _WIDTH_OF_A_LETTER = 45, 0.7  # in the same measure
_SIGN_OFF = ("Done on, by", 11)


@dataclass(frozen=True)
class TickList(Figure):
    """Many short entries, each with a box, in as many columns as fit."""

    title: str
    entries: Sequence[tuple[str, bool]]  # and whether it is ticked
    least_room = 0.1


@dataclass(frozen=True)
class Round:
    """One asset's inspections."""

    asset: str
    hint: str
    done: Sequence[bool | None]  # by period; None where none is due


@dataclass(frozen=True)
class TickGrid(Figure):
    """The work lists of a plan that only inspects, side by side."""

    periods: Sequence[tuple[str, str]]  # each one's name and due date
    rounds: Sequence[Round]
    least_room = 0.2


def work_lists(schedule: Schedule, periods: range, assets: Collection[str], progress: Progress) -> Iterator[Block]:
    lists = {}
    for period in periods:
        progress.check()
        lists[period] = jobs_in(schedule, period, assets)
    lines = {period: _lines(jobs) for period, jobs in lists.items()}
    if any(lines.values()):
        yield Heading("Work lists", new_page=True)
        yield from _by_period(schedule, lists, lines)
    else:
        yield Heading("Work lists")
        yield from _rounds(schedule, lists)


def _lines(jobs: Sequence[Job]) -> list[list[Job]]:
    """Repairs and replacements first, then each recurring task with all its days on one line."""
    tasks = defaultdict(list)
    for job in jobs:
        if job.routine_id:
            tasks[job.routine_id].append(job)
    return [*([job] for job in jobs if job.action not in (None, INSPECT)), *tasks.values()]


def _rounds(schedule: Schedule, lists: Mapping[int, Sequence[Job]]) -> Iterator[Block]:
    calendar, done = schedule.calendar, defaultdict[str, dict[int, bool]](dict)
    for period, jobs in lists.items():
        for job in jobs:
            done[str(job.asset)][period] = job.done
    if not done:
        yield Paragraph("No work is due.")
        return
    hints = repeats_by_asset(schedule.project, done)
    due = [period for period, jobs in lists.items() if jobs]
    yield TickGrid(
        [(calendar.short_name(period), schedule.formats.day(calendar.last_days[period])) for period in due],
        [
            Round(name, hints.get(name, ""), [done[name].get(period) for period in due])
            for name in schedule.planning.names
            if name in done
        ],
    )


def _by_period(
    schedule: Schedule, lists: Mapping[int, Sequence[Job]], lines: Mapping[int, list[list[Job]]]
) -> Iterator[Block]:
    calendar, formats = schedule.calendar, schedule.formats
    own_pages = sum(map(len, lines.values())) >= _LINES_FOR_OWN_PAGES * len(lines)
    described = dict(zip(schedule.planning.names, schedule.listed("description"), strict=True))
    for number, (period, jobs) in enumerate(lists.items()):
        days = f"{formats.day(calendar.first_day(period))} to {formats.day(calendar.last_days[period])}"
        name = calendar.name(period) if calendar.by_month else f"{calendar.unit.capitalize()} {period + 1}"
        yield Heading(f"{name}: {days}", 2, new_page=own_pages and number > 0 and bool(jobs))
        if not jobs:
            yield Paragraph("Closed to work." if period in schedule.planning.problem.closed else "No work is due.")
        if lines[period]:
            yield _listing(schedule, lines[period], described)
        if inspections := [job for job in jobs if job.action == INSPECT]:
            hours = format_number(sum(job.hours or 0 for job in inspections), 3)
            hours += " h" + ", assumed" * any(job.hours_guessed for job in inspections)
            title = f"Inspect {counted(len(inspections), 'asset')} by {formats.day(inspections[0].due)} ({hours})"
            yield TickList(title, [(str(job.asset), job.done) for job in inspections])


def _job_words(schedule: Schedule, alike: Sequence[Job]) -> str:
    job = alike[0]
    if len(alike) > _MOST_DAYS_LISTED:
        return f"{job.text}: {len(alike):,} times, up to {schedule.formats.day(alike[-1].due)}"
    if len(alike) > 1:
        return f"{job.text}; again on {name_some([day_and_month(each.due) for each in alike[1:]])}"
    return job.text + " (pinned)" * (job.pinned and not job.done)


def _row(schedule: Schedule, alike: Sequence[Job], described: Mapping[str, str | None]) -> tuple[str, ...]:
    job, done = alike[0], sum(each.done for each in alike)
    return (
        schedule.formats.day(job.due),
        job.asset or "",
        described.get(job.asset or "") or "",
        _job_words(schedule, alike),
        (job.task and job.task.trade) or "",
        "" if job.hours is None else format_number(job.hours, 3) + "*" * job.hours_guessed,
        "" if job.price is None else format_money(job.price) + "*" * job.price_guessed,
        "Done" if done == len(alike) else f"{done} of {len(alike)} done" if done else "",
    )


def _listing(schedule: Schedule, lines: Sequence[Sequence[Job]], described: Mapping[str, str | None]) -> Listing:
    rows = [_row(schedule, alike, described) for alike in lines]
    columns = [WORK_LIST.column(name) for name in _WIDTHS]
    names = min(_WIDEST_ASSET, max(_WIDTHS["asset"], _WIDTH_OF_A_LETTER * max(map(len, described))))
    widths = [*{**_WIDTHS, "asset": names}.values(), _SIGN_OFF[1]]
    headers = [*map(schedule.formats.header, columns), _SIGN_OFF[0]]
    numeric = [*(column.is_numeric for column in columns), False]
    used = [at for at in range(len(headers)) if at == len(columns) or any(row[at] for row in rows)]
    guessed = any(alike[0].hours_guessed or alike[0].price_guessed for alike in lines)
    return Listing(
        [headers[at] for at in used],
        [[row[at] for at in used] for row in rows],
        [numeric[at] for at in used],
        [widths[at] for at in used],
        tick_boxes=True,
        caption="Jobs (* is an assumed value)" * guessed,
    )
