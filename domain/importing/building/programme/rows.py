"""The tasks of a PM list. A row may hold several, and a task may come back on a row for each visit."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from domain.core.columns import Column, Flagged
from domain.core.settings import CURRENCY
from domain.core.values import parse_or_flag
from domain.importing.building import formats
from domain.importing.building.built import Built, Filled
from domain.importing.building.context import filled_down, resolve_dittos
from domain.importing.building.intervals import NOT_RECURRING
from domain.importing.building.lists import all_declared
from domain.importing.building.programme.assets import assets_and_parts, in_register, named
from domain.importing.building.programme.details import drop_idle_rows, propose_from_texts, row_details
from domain.importing.building.programme.outline import Outline, outline_of
from domain.importing.building.programme.timing import Timing, blank_is_as_above, timing_of
from domain.importing.building.reader import Parsed, Reader
from domain.importing.building.row_checks import NeedsMapping
from domain.importing.fields import INTERVAL_FIELDS
from domain.importing.finding.titles import title_cells
from domain.importing.notes import Topic
from domain.importing.parsing.descriptions import interval_in_text, split_tasks
from domain.importing.parsing.intervals import Interval, is_interval, is_not_recurring, likeliest_interval
from domain.plant.assets import Asset
from domain.programme.intervals import every_words, nearest_usual
from domain.programme.tasks import TaskRow
from domain.text.translation import phrase, tr, trn

_SHARED = (TaskRow.duration_h, TaskRow.cost)
_INTERVAL: tuple[Column, ...] = (TaskRow.interval_h, TaskRow.interval_usage, TaskRow.usage_unit)
_VERBS = {
    "renew": phrase("Replace: {part}"),
    "check": phrase("Inspect: {part}"),
    "service": phrase("Lubricate: {part}"),
}
_MODELLED = ("interval_h", "interval_usage", "max_interval_h", "scale_h")


class _Job(NamedTuple):
    row: int
    text: str | None
    interval: Parsed[Interval]
    kind: str | None = None
    first_due: date | None = None
    among: int = 1  # the tasks that share the row's hours and price


def build_programme(reader: Reader) -> Built:
    settings = {CURRENCY: formats.currency(reader)}
    if reader.proposal.exported:
        return Built({TaskRow.asset: reader.blank(), **all_declared(reader)}, settings=settings)
    details = row_details(reader)
    timing = timing_of(reader, details[TaskRow.last_done], details[TaskRow.first_due])
    as_above = blank_is_as_above(reader, timing)
    outline = outline_of(reader, timing.timed_rows, as_above)
    details[TaskRow.asset], details[TaskRow.component] = assets_and_parts(reader, outline)
    drop_idle_rows(reader)
    written = filled_down(reader, timing.written) if as_above else timing.written
    jobs = _one_for_each_task(reader, list(_jobs(reader, timing, written, outline)), details)
    jobs = _with_intervals(reader, jobs)
    cells, origins = _cells(reader, jobs, details)
    propose_from_texts(reader, cells)
    of_assets: Filled = {Asset.area: named(reader, "area", outline) if reader.of("area") else outline.sections}
    for column, field in ((Asset.description, "asset_description"), (Asset.asset_type, "asset_type")):
        of_assets[column] = reader.texts(field)
    return Built(cells, origins, of_assets=of_assets, settings=settings)


def _texts(reader: Reader, outline: Outline) -> list[str | None]:
    texts = resolve_dittos(reader.texts("text", " – "))
    if reader.of("point") and (reader.of("component") or not reader.of("text")):
        pairs = zip(reader.texts("point"), texts, strict=True)
        texts = [f"{point}: {text}" if point and text else point or text for point, text in pairs]
    readable = [text if type(text) is str else None for text in texts]
    for row, rest in outline.run_on.items():
        readable[row] = f"{readable[row] or ''}{rest}".strip()
    return readable


def _jobs(reader: Reader, timing: Timing, written: Sequence[Parsed[Interval]], outline: Outline) -> Iterator[_Job]:
    texts, blocks = _texts(reader, outline), reader.table.block_of
    # A system's task is one job, whatever its text lists.
    pieces = {text: split_tasks(text) if text and not reader.of("id") else [text] for text in set(texts)}
    captions = {block: (block.sheet.name, *reversed(title_cells(block))) for block in reader.table.blocks}
    titled = {block: next(map(str, filter(is_interval, found)), None) for block, found in captions.items()}
    for row, interval in enumerate(written):
        if row in reader.dropped:
            continue
        split = pieces[texts[row]]
        if row in timing.marked and (type(interval) is not Interval or interval is NOT_RECURRING):
            for mark in timing.marked[row]:
                own = (
                    [f"{texts[row]}: {text}" if texts[row] else text for text in split_tasks(mark.text)]
                    if mark.text
                    else split
                )
                yield from (_Job(row, text, mark.interval, mark.kind, mark.first_due, len(own)) for text in own)
            continue
        first_due = timing.marked[row][0].first_due if row in timing.marked else None
        for text in split:
            found = interval
            if found is None and text:
                found = interval_in_text(text) or _headed(outline.intervals[row] or titled[blocks[row]])
            yield _Job(row, text, found, None, first_due, len(split))


def _headed(heading: str | None) -> Interval | None:
    if heading is None:
        return None
    return NOT_RECURRING if is_not_recurring(heading) else likeliest_interval(heading)


def _one_for_each_task(reader: Reader, jobs: list[_Job], details: Filled) -> list[_Job]:
    """The first row of a task stands for its visits, which give when it was last done and is next due."""
    assets, parts, ids = details[TaskRow.asset], details[TaskRow.component], details[TaskRow.id]
    done, due = details[TaskRow.last_done], details[TaskRow.first_due]
    tasks: dict[tuple[object, ...], list[_Job]] = defaultdict(list)
    for job in jobs:
        tasks[assets[job.row], parts[job.row], ids[job.row], job.text, job.interval, job.kind].append(job)
    if len(tasks) == len(jobs):
        return jobs
    kept, repeats = [], {}
    for first, *others in tasks.values():
        rows = [first.row, *(job.row for job in others)]
        visits = len({(done[row], due[row]) for row in rows}) > 1
        if visits:
            first = first._replace(interval=first.interval or _spacing(done, due, rows))
            last = max((done[row] for row in rows if type(done[row]) is date), default=None)
            coming = (due[row] for row in rows if type(due[row]) is date and (not last or due[row] > last))
            done[first.row], due[first.row] = last, min(coming, default=None)
        kept.append(first)
        for job in others:
            if visits or _alike(reader, first.row, job.row):
                repeats[job.row] = first.row, visits
            else:
                kept.append(job)
    for row in sorted(repeats.keys() - {job.row for job in kept}):
        earlier, visits = repeats[row]
        reason = tr("it is another visit of a task") if visits else tr("it repeats a task")
        reader.drop(row, reason, reader.note_at(Topic.DUPLICATE, earlier, None, "").where)
    return sorted(kept, key=lambda job: job.row)


def _alike(reader: Reader, first: int, second: int) -> bool:
    """Two rows that differ in words, such as a place, are two tasks. Their numbers in the list may differ."""
    pairs = (
        (column.cells[first], column.cells[second]) for column in reader.table.columns if column.profile.numbers < 0.9
    )
    return all(one is None or other is None or one == other for one, other in pairs)


def _spacing(done: Sequence[Parsed[date]], due: Sequence[Parsed[date]], rows: Sequence[int]) -> Interval | None:
    for dates in (due, done):
        days = sorted({day for row in rows if type(day := dates[row]) is date})
        if days[1:]:
            return Interval(nearest_usual(24 * median((b - a).days for a, b in pairwise(days)), within=0.06))
    return None


def _with_intervals(reader: Reader, jobs: list[_Job]) -> list[_Job]:
    """Without the jobs that do not recur."""
    if any(map(reader.of, _MODELLED)):
        return [job._replace(interval=None) if job.interval is NOT_RECURRING else job for job in jobs]
    if not any(job.interval for job in jobs) and not any(map(reader.of, INTERVAL_FIELDS)):
        raise NeedsMapping(reader, "interval")
    kept = [job for job in jobs if job.interval is not None and job.interval is not NOT_RECURRING]
    rows = {job.row for job in kept}
    for job in (job for job in jobs if job.row not in rows):
        reason = tr("it gives no interval") if job.interval is None else tr("it does not recur")
        reader.drop(job.row, reason, f"“{job.text[:50]}”" if job.text else "")
    if lost := sum(type(job.interval) is Interval and job.interval.other_usage for job in kept):
        reader.remarks.append(
            trn(
                "{count:,} task gives two measures of usage, and the first is used.",
                "{count:,} tasks give two measures of usage, and the first is used.",
                lost,
            )
        )
    return kept


def _cells(reader: Reader, jobs: list[_Job], details: Filled) -> tuple[Filled, list[int]]:
    """A task that is listed for a type of asset becomes one for each asset of the type."""
    names = details[TaskRow.asset]
    matches = in_register(reader, (names[job.row] for job in jobs))
    assets = [asset for job in jobs for asset in matches.get(names[job.row], (names[job.row],))]
    if len(assets) > len(jobs):
        jobs = [job for job in jobs for _ in matches.get(names[job.row], (None,))]
    origins = [job.row for job in jobs]
    cells: Filled = {column: [values[row] for row in origins] for column, values in details.items()}
    cells[TaskRow.asset] = assets
    cells[TaskRow.text] = [_worded(job) if job.kind or not job.text else job.text for job in jobs]
    cells[TaskRow.kind] = [job.kind or stated for job, stated in zip(jobs, cells[TaskRow.kind], strict=True)]
    checked = {interval: _interval_cells(interval) for interval in {job.interval for job in jobs}}
    for position, column in enumerate(_INTERVAL):
        stated = cells.get(column) or [None] * len(jobs)
        cells[column] = [value or checked[job.interval][position] for job, value in zip(jobs, stated, strict=True)]
    for row, job in enumerate(jobs):
        if job.first_due and not cells[TaskRow.first_due][row]:
            cells[TaskRow.first_due][row], cells[TaskRow.fixed_dates][row] = job.first_due, True
        for column in _SHARED if job.among > 1 else ():
            if type(cells[column][row]) is float:
                cells[column][row] = round(cells[column][row] / job.among, 4)
    for job in jobs:
        for refused in (
            cell for cell in checked[job.interval] if isinstance(cell, Flagged) and cell is not job.interval
        ):
            reader.note(Topic.BAD_CELL, job.row, reader.holder("interval", job.row), refused.reason)
    if len(set(cells[TaskRow.id]) - {None}) < len(jobs) - cells[TaskRow.id].count(None):
        reader.unspent.update(reader.of("id"))  # a plan's number, which its tasks share
        del cells[TaskRow.id]
    return cells, origins


def _worded(job: _Job) -> str | None:
    """A maker's chart names only the part, and a planner may name only the machine."""
    if job.text and job.kind:
        return tr(_VERBS[job.kind], part=job.text)
    if type(job.interval) is not Interval:
        return None
    hours = job.interval.calendar_h
    return tr("Preventive maintenance, {every}", every=every_words(hours)) if hours else tr("Preventive maintenance")


def _interval_cells(interval: Interval | Flagged | None) -> tuple[Parsed[float], Parsed[float], str | None]:
    if not isinstance(interval, Interval):
        return interval, None, None
    hours = interval.calendar_h and round(interval.calendar_h, 6)
    return (
        parse_or_flag(TaskRow.interval_h, hours),
        parse_or_flag(TaskRow.interval_usage, interval.usage),
        interval.unit,
    )
