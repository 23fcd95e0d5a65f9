"""The printed work lists: the rounds once, and each period's other jobs to tick off."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from algorithms.schedule.problem import INSPECT
from domain.core.columns import Column
from domain.core.values import format_money, format_number
from domain.programme.intervals import every_words
from domain.reports.blocks import Block, Figure, Heading, Listing, Paragraph
from domain.schedule.handover.work_list import WorkRow, job_note
from domain.schedule.model.first_dates import longest_gap_h
from domain.schedule.model.periods import day_and_month, month_name, weekday_name
from domain.schedule.plan.jobs import Job
from domain.schedule.plan.schedule import Schedule
from domain.text.translation import tr, trn

_LINES_FOR_OWN_PAGES = 18  # with this many in a usual period, each period's list can be handed out by itself
_LINES_FOR_OWN_LISTS = 12  # with fewer, a month's periods share a list
_WIDTHS: dict[Column, float] = {
    WorkRow.number: 5.5,
    WorkRow.due: 10.5,
    WorkRow.asset: 8.0,
    WorkRow.job: 34.0,
    WorkRow.trade: 11.0,
    WorkRow.needs: 9.0,
    WorkRow.hours: 7.5,
    WorkRow.price: 7.0,
}
_WIDEST_ASSET, _WIDTH_OF_A_LETTER, _SIGN_OFF_WIDTH = 45, 0.75, 11  # in the same measure


@dataclass(frozen=True)
class TickList(Figure):
    """Many short entries, each with a box, in as many columns as fit."""

    title: str
    entries: Sequence[tuple[str, bool]]  # and whether it is ticked
    least_room = 0.1


def work_lists(schedule: Schedule, jobs: Sequence[Job]) -> Iterator[Block]:
    yield Heading(tr("Work lists"), new_page=bool(jobs))
    if not jobs:
        yield Paragraph(tr("No work is due."))
    if any(job.hours_guessed or (job.price and job.price_guessed) for job in jobs):
        yield Paragraph(tr("* is an assumed value"))
    if rounds := [job for job in jobs if job.is_round]:
        yield Heading(tr("Rounds"), 2)
        yield _rounds(schedule, rounds)
    others = [job for job in jobs if not job.is_round]
    lines = sum(job.action != INSPECT for job in others) / max(1, len({job.period for job in others}))
    lists = defaultdict(list)
    for job in others:
        lists[_title(schedule, job, by_month=lines < _LINES_FOR_OWN_LISTS)].append(job)
    columns, assets = _used_columns(schedule, others), max(len(job.asset or "") for job in others) if others else 0
    for number, (title, own) in enumerate(lists.items()):
        yield Heading(title, 2, new_page=lines >= _LINES_FOR_OWN_PAGES and bool(number or rounds))
        if listed := [job for job in own if job.action != INSPECT]:
            yield _listing(schedule, listed, columns, assets)
        if inspections := [job for job in own if job.action == INSPECT]:
            hours = format_number(sum(job.hours for job in inspections), 3)
            title = trn(
                "{count:,} inspection ({hours} h)", "{count:,} inspections ({hours} h)", len(inspections), hours=hours
            )
            yield TickList(title, [(f"{job.asset}, {day_and_month(job.due)}", job.done) for job in inspections])


def _title(schedule: Schedule, job: Job, by_month: bool) -> str:
    calendar, day = schedule.calendar, schedule.formats.day
    if by_month or calendar.by_month:
        return f"{month_name(job.due)} {job.due.year}"
    return tr(
        "{unit} {number}: {first} to {last}",
        unit=calendar.unit,
        number=job.period + 1,
        first=day(calendar.first_day(job.period)),
        last=day(calendar.last_days[job.period]),
    )


def _starred(text: str, is_guess: bool) -> str:
    return f"{text}*" if is_guess else text


def _texts(schedule: Schedule, job: Job) -> list[str]:
    """In the order of the widths."""
    return [
        str(job.number),
        f"{weekday_name(job.due)} {schedule.formats.day(job.due)}",
        job.asset or "",
        tr("{work} (pinned)", work=job.text) if job.pinned and not job.done else job.text,
        job.trade or "",
        job_note(job) or "",
        _starred(format_number(job.hours, 3), job.hours_guessed) if job.hours else "",
        _starred(format_money(round(job.price)), job.price_guessed) if job.price else "",
    ]


def _used_columns(schedule: Schedule, jobs: Sequence[Job]) -> list[int]:
    """The same in every list."""
    samples = [_texts(schedule, job) for job in {(job.line, job.action, job.shutdown): job for job in jobs}.values()]
    return [at for at in range(len(_WIDTHS)) if any(texts[at] for texts in samples)]


def _listing(schedule: Schedule, jobs: Sequence[Job], used: Sequence[int], longest_name: int) -> Listing:
    names = min(_WIDEST_ASSET, max(_WIDTHS[WorkRow.asset], _WIDTH_OF_A_LETTER * longest_name))
    columns = [list({**_WIDTHS, WorkRow.asset: names}.items())[at] for at in used]
    rows = [(_texts(schedule, job), tr("Done") if job.done else "") for job in jobs]
    return Listing(
        [*(schedule.formats.header(column) for column, _ in columns), tr("Done on, by")],
        [[*(texts[at] for at in used), done] for texts, done in rows],
        [*(column.is_numeric for column, _ in columns), False],
        [*(width for _, width in columns), _SIGN_OFF_WIDTH],
        tick_boxes=True,
    )


def _rounds(schedule: Schedule, jobs: Sequence[Job]) -> Listing:
    by_task = defaultdict(list)
    for job in jobs:
        by_task[job.line].append(job)
    rows = [
        [
            job.asset or "",
            job.text,
            job.trade or "",
            every_words(longest_gap_h(job.task) or 0.0),
            f"{weekday_name(job.due)} {schedule.formats.day(job.due)}",
            format_number(len(others) + 1),
            _starred(format_number(job.hours, 3), job.hours_guessed),
        ]
        for _, (job, *others) in sorted(by_task.items())
        if job.task
    ]
    headers = [tr("Asset"), tr("Job"), tr("Trade"), tr("How often"), tr("First"), tr("Times"), tr("Each (h)")]
    return Listing(headers, rows, [False] * 5 + [True] * 2)
