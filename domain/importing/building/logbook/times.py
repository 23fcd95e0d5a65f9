"""When each job of a logbook started, and how long it took."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, time, timedelta

from domain.core.columns import Flagged
from domain.core.values import plain_text
from domain.importing.building import formats
from domain.importing.building.context import filled_down, fills_down, with_headings
from domain.importing.building.reader import Amounts, Clocks, Moments, Parsed, Reader, first_filled, summed
from domain.importing.building.units import hours
from domain.importing.finding.table import SourceColumn
from domain.importing.finding.titles import titled_year
from domain.importing.mapping.contest import LIKELY, SURE
from domain.importing.notes import Topic
from domain.importing.parsing.codes import is_missing_time
from domain.importing.parsing.dates import full_year, is_moment, read_clock, read_moment
from domain.importing.parsing.hints import time_unit
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import vocabulary
from domain.plant.logbook import Event
from domain.text.folding import phrase_of, words_of
from domain.text.translation import tr, trn

_DAY = timedelta(days=1)
_PART_OF_A_DAY = re.compile(r"0[.,]\d{3,}")
_LONGEST_OVERNIGHT = 20  # hours; an end just before its start is more likely a slip


def starts_and_durations(reader: Reader) -> tuple[Moments, Amounts]:
    starts, start_clocks = _days(reader, "start"), _clocks(reader, "start", "start_time")
    ends, end_clocks = _days(reader, "end"), _clocks(reader, "end", "end_time")
    if not reader.of("start") and not reader.of("year"):
        reader.remarks.append(tr("No column gives a start, so each job is dated by its end."))
        starts, start_clocks, ends, end_clocks = ends, end_clocks, reader.blank(), reader.blank()
    starts = _with_clocks(starts, start_clocks)
    durations = _durations(reader, starts, start_clocks, ends, end_clocks)
    for column in reader.of("second_start"):
        before, starts = starts.count(None), first_filled([starts, formats.moments(reader, column)])
        if taken := before - starts.count(None):
            reader.remarks.append(
                trn(
                    "{count:,} row without a start took it from “{column}”.",
                    "{count:,} rows without a start took it from “{column}”.",
                    taken,
                    column=column.label,
                )
            )
    return starts, durations


def _durations(reader: Reader, starts: Moments, start_clocks: Clocks, ends: Moments, end_clocks: Clocks) -> Amounts:
    timed = any(type(start) is datetime and start.time() != time() for start in starts)
    vague = timed and not reader.of("end_time") and {end.time() for end in ends if type(end) is datetime} == {time()}
    if vague and not reader.of("duration_h"):
        reader.remarks.append(
            tr("“{column}” has no time of day, so it gives no durations.", column=reader.of("end")[0].label)
        )
    if vague or not (reader.of("end") or reader.of("end_time")):
        return _stated(reader, []) if reader.of("duration_h") else reader.blank()
    if reader.of("end"):  # SAP gives an open job no end date, and midnight for its time
        end_clocks = [None if end is None and not clock else clock for end, clock in zip(ends, end_clocks, strict=True)]
    spans = [_span(*cells) for cells in zip(starts, start_clocks, ends, end_clocks, strict=True)]
    if reader.of("end_time") and not timed:
        spans = reader.blank()
    if not reader.of("duration_h"):
        return _from_spans(reader, spans, timed)
    return (
        _completed(reader, _stated(reader, spans), spans) if timed else _stated(reader, [], _counts_days(reader, spans))
    )


def _completed(reader: Reader, durations: Amounts, spans: Amounts) -> Amounts:
    """Start and end fill a gap among the durations only if the other rows show that the two are the same thing."""
    pairs = [(a, b) for a, b in zip(durations, spans, strict=True) if type(a) is float and type(b) is float]
    differing = sum(abs(stated - span) > 0.02 + 0.05 * span for stated, span in pairs)
    label = reader.of("duration_h")[0].label
    if differing > 0.2 * len(pairs):
        if differing > len(pairs) / 2 and reader.proposal.weights["duration_h"] < SURE:
            reader.remarks.append(
                tr("“{label}” was used, though in most rows it is not the time from start to end.", label=label)
            )
        return durations
    gaps = [row for row, span in enumerate(spans) if durations[row] is None and type(span) is float and span >= 0]
    for row in gaps:
        durations[row] = spans[row]
    if gaps:
        reader.remarks.append(
            trn(
                "{count:,} row without “{label}” took the time from start to end.",
                "{count:,} rows without “{label}” took the time from start to end.",
                len(gaps),
                label=label,
            )
        )
    return durations


def _is_clock_column(column: SourceColumn) -> bool:
    return column.profile.clock_like > 0.5 > column.profile.dates


def _days(reader: Reader, field: str) -> Moments:
    columns = reader.of(field)
    if field == "start" and not columns and reader.of("year"):
        return _from_parts(reader, [next(iter(reader.of(name)), None) for name in ("year", "month", "day")])
    if len(columns) >= 3 and not any(column.profile.dates > 0.5 for column in columns[:3]):
        year_first = columns[0].profile.length > 3
        return _from_parts(reader, list(columns[:3] if year_first else reversed(columns[:3])))
    found = []
    for column in columns:
        if len(columns) > 1 and _is_clock_column(column):
            continue
        column = _with_years(reader, column)
        gaps = field == "start" and not reader.proposal.exported and None in column.cells
        headed = with_headings(reader, column) if gaps else column
        # Only people write a day once for several jobs; a system leaves a date empty when it has none.
        by_hand = column.profile.timed < 0.2 and not any(map(reader.of, ("second_start", "order", "end")))
        if gaps and fills_down(reader, column, headed, by_hand):
            found.append(filled_down(reader, formats.moments(reader, headed)))
        else:
            found.append(formats.moments(reader, column))
    return first_filled(found) if found else reader.blank()


def _with_years(reader: Reader, column: SourceColumn) -> SourceColumn:
    """Dates such as 15-Jan take the year from its own column, or from the titles."""
    if column.profile.dates > 0.5:
        return column
    if reader.of("year"):
        years = [plain_text(cell).removesuffix(".0") for cell in reader.of("year")[0].cells]
    else:
        by_block = {block: titled_year(block, reader.table.file.name) for block in reader.table.blocks}
        years = [by_block[block] for block in reader.table.block_of]
    whole: dict[tuple[RawCell, str], RawCell] = {
        (cell, year): text
        for cell, year in set(zip(column.cells, years, strict=True))
        if year and type(cell) is str and not is_moment(cell) and is_moment(text := f"{cell.rstrip('.')} {year}")
    }
    if whole and not reader.of("year"):
        named = ", ".join(sorted({year for _, year in whole}))
        reader.remarks.append(
            tr(
                "The dates in “{column}” have no year, so they took {named} from the titles.",
                column=column.label,
                named=named,
            )
        )
    cells = [whole.get(pair, pair[0]) for pair in zip(column.cells, years, strict=True)]
    return SourceColumn(column.label, column.parts, cells, column.positions) if whole else column


def _from_parts(reader: Reader, columns: list[SourceColumn | None]) -> Moments:
    if None in columns:
        reader.remarks.append(tr("The rows give no day of the month, so each is dated the first."))
    days: Moments = []
    for row, parts in enumerate(zip(*(c.cells if c else [1] * len(reader.table) for c in columns), strict=True)):
        year, month, day = (plain_text(part).removesuffix(".0") for part in parts)
        named = next((vocabulary().months[word] for word in words_of(month) if word in vocabulary().months), 0)
        try:
            days.append(read_moment(datetime(full_year(year), named or int(month), int(day))))
        except (ValueError, OverflowError):
            text = f"{year}-{month}-{day}"
            days.append(Flagged(text, tr("“{text}” is not a date", text=text)) if year or month else None)
            if isinstance(unread := days[-1], Flagged):
                reader.note(Topic.BAD_CELL, row, columns[0], unread.reason)
    return days


def _clocks(reader: Reader, day_field: str, clock_field: str) -> Clocks:
    joined = reader.of(day_field)[3:] if len(reader.of(day_field)) > 2 else reader.of(day_field)
    columns = [*reader.of(clock_field), *(c for c in joined if len(reader.of(day_field)) > 1 and _is_clock_column(c))]
    if len(columns) == 2 and time_unit(columns[1].header) == "min":
        pairs = zip(columns[0].cells, columns[1].cells, strict=True)
        texts = [None if hour is None else f"{plain_text(hour)}:{plain_text(minute):0>2}" for hour, minute in pairs]
        columns = [replace(columns[0], cells=list(texts))]
    found = [reader.read(column, _clock_reader(column), missing=is_missing_time) for column in columns]
    return first_filled(found) if found else reader.blank()


def _clock_reader(column: SourceColumn) -> Callable[[RawCell], timedelta]:
    """Among parts of a day, such as 0.3333, 0.5 is noon and not 0:50."""
    if not any(type(cell) is str and _PART_OF_A_DAY.fullmatch(cell) for cell in column.sample):
        return read_clock
    return lambda cell: read_clock(
        read_number(cell.replace(",", ".")) if type(cell) is str and is_number(cell) else cell
    )


def _with_clocks(days: Moments, clocks: Clocks) -> Moments:
    if clocks.count(None) == len(clocks):
        return days
    return [
        datetime.combine(day, time()) + clock if type(day) is datetime and type(clock) is timedelta else day
        for day, clock in zip(days, clocks, strict=True)
    ]


def _span(
    start: Parsed[datetime], start_clock: Parsed[timedelta], end: Parsed[datetime], end_clock: Parsed[timedelta]
) -> Parsed[float]:
    """In hours; None if either end is unknown, and Flagged if either cannot be read."""
    if isinstance(start_clock, Flagged) or isinstance(end, Flagged) or isinstance(end_clock, Flagged):
        return next(cell for cell in (start_clock, end, end_clock) if isinstance(cell, Flagged))
    if not isinstance(start, datetime):
        if start_clock is None or end_clock is None or end is not None:
            return None
        return (end_clock - start_clock) % _DAY / timedelta(hours=1)
    if end_clock is None:
        # An end with a date alone says nothing about a start that has a time.
        if end is None or (end.time() == time() and (start_clock is not None or start - _DAY < end < start)):
            return None
        return (end - start) / timedelta(hours=1)
    if start_clock is None and start.time() == time():
        return None
    finish = datetime.combine(end or start, time()) + end_clock
    if end is None and finish < start:
        finish += _DAY  # past midnight
    return (finish - start) / timedelta(hours=1)


def _from_spans(reader: Reader, spans: Amounts, timed: bool) -> Amounts:
    columns = [*reader.of("end"), *reader.of("end_time")]
    if timed:
        reader.spent.update(columns)
        if reader.proposal.weights.get("end", 1) < LIKELY:
            reader.remarks.append(
                tr("Each duration runs up to “{column}”, so it may include waiting.", column=columns[0].label)
            )
    else:
        spans = [span or None for span in spans]
        if any(type(span) is float for span in spans):
            reader.remarks.append(
                tr("Start and “{column}” have no time of day, so durations are whole days.", column=columns[0].label)
            )
    for row, span in enumerate(spans):
        if type(span) is float and span > _LONGEST_OVERNIGHT and not reader.of("end"):
            reader.note(Topic.ODD, row, columns[0], tr("the job lasts {span:.1f} h if its times are right", span=span))
        elif type(span) is float and span < 0:
            spans[row] = Flagged(f"{span:g}", tr("the end is before the start"))
            reader.note(
                Topic.BAD_CELL, row, columns[0], tr("{column}: the end is before the start", column=columns[0].label)
            )
            reader.spent.difference_update(columns)
    return spans


def _counts_days(reader: Reader, spans: Amounts) -> bool:
    """Whether the durations are the days between two dates, with or without weekends and the last day."""
    written = zip(reader.of("duration_h")[0].sample, spans, strict=False)
    pairs = [(read_number(cell), span / 24) for cell, span in written if is_number(cell) and type(span) is float]
    agreeing = sum(5 / 7 * days - 2 <= stated <= days + 1 for stated, days in pairs)
    return sum(days >= 2 for _, days in pairs) >= 2 and agreeing >= 0.8 * len(pairs)


def _stated(reader: Reader, spans: Amounts, in_days: bool = False) -> Amounts:
    parts = []
    for column in reader.of("duration_h"):
        units = reader.of("duration_unit")
        values = hours(
            reader, _with_units(column, units[0]) if units else column, Event.duration_h, spans, "d" if in_days else ""
        )
        parts.append(
            [None if row in column.spanned else v for row, v in enumerate(values)] if column.spanned else values
        )
    return summed(parts)


def _with_units(column: SourceColumn, units: SourceColumn) -> SourceColumn:
    cells = [
        f"{plain_text(cell)} {phrase_of(str(unit))}" if unit is not None and is_number(cell) else cell
        for cell, unit in zip(column.cells, units.cells, strict=True)
    ]
    return SourceColumn(column.label, column.parts, cells, column.positions)
