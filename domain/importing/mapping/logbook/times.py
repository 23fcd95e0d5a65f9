"""Mapping a logbook's dates, times of day and durations."""

from contextlib import suppress
from datetime import timedelta
from itertools import pairwise

from domain.core.values import plain_text
from domain.importing.fields import Shape
from domain.importing.finding.table import SourceColumn
from domain.importing.mapping.contest import ENOUGH, LIKELY, SURE, Contest
from domain.importing.mapping.headers import has_decoy, header_words
from domain.importing.notes import quoted
from domain.importing.parsing.codes import TRADE, names_failures
from domain.importing.parsing.dates import OrderEvidence, read_clock, read_moment
from domain.importing.parsing.hints import time_unit
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.vocabulary import says, vocabulary
from domain.text.folding import phrase_of
from domain.text.translation import tr

_EDGE_WORDS = frozenset(("date", "time", "data", "fecha", "datum", "hora", "heure"))
_COMPARED = 200
_DAY = timedelta(days=1)


def settle_times(contest: Contest) -> None:
    _prefer_actual_start(contest)
    _settle_start(contest)
    _pair_clock(contest, "start", "start_time")
    _add_minute(contest)
    _settle_end(contest)
    _pair_clock(contest, "end", "end_time")
    _turn_round(contest)
    _drop_vague_end(contest)
    _second_start(contest)
    _add_trades(contest)
    _settle_duration(contest)
    _settle_unit(contest)


def _subject(column: SourceColumn) -> set[str]:
    return set(header_words(column.header)) - _EDGE_WORDS


def _prefer_actual_start(contest: Contest) -> None:
    """An actual date wins over a planned or a reported one, though open orders leave gaps in it."""
    start, end = contest.first("start"), contest.first("end")
    if not start or "start" in contest.settled:
        return
    intended = says("intended", start.header)
    if not intended and contest.bids[start].get("start", 0) >= SURE:
        return
    dated = [c for c in contest.free() if c.profile.dates > 0.8 and not says("intended", c.header)]
    for column in sorted(dated, key=lambda column: -contest.bids[column].get("start", 0)):
        weight = contest.bids[column].get("start", 0)
        fuller = end and column.profile.filled >= 0.9 * end.profile.filled
        happened = says("actual", column.header) or (intended and says("done", column.header))
        if (weight >= SURE and (fuller or intended)) or (weight >= LIKELY and happened):
            _replace_start(contest, start, column)
            return
    finished = end and end.profile.dates > 0.8 and contest.bids[end].get("end", 0) >= LIKELY
    if intended and end and finished and not says("intended", end.header) and "end" not in contest.settled:
        contest.take_back("end", "end_time")
        contest.settled.add("end")
        _replace_start(contest, start, end)


def _replace_start(contest: Contest, old: SourceColumn, new: SourceColumn) -> None:
    contest.take_back("start")
    contest.give("start", new, SURE)
    if new.profile.filled < 1 and contest.is_open("second_start") and says("intended", old.header):
        contest.give("second_start", old)


def _settle_start(contest: Contest) -> None:
    start, end = contest.first("start"), contest.first("end")
    unread = next((c for c in contest.free() if contest.bids[c].get("start", 0) >= LIKELY and c.profile.filled), None)
    if start and start.profile.filled:
        contest.take_back("year", "month", "day")
    elif contest.first("year") and unread and unread.profile.numbers < 0.5 and not contest.first("day"):
        contest.take_back("start", "month")  # such as 15-Jan, with the year beside it
        contest.give("start", unread)
    elif contest.first("year") and contest.first("month"):
        contest.take_back("start")
        if unread and not contest.first("day"):
            contest.give("day", unread)
    else:
        contest.take_back("year", "month", "day")
        dated = [c for c in contest.free() if c.profile.dates - c.profile.numbers > 0.5]
        dated = [c for c in dated if not end or "end" not in contest.bids[c] or _share_before(c, end) > 0.8]
        if dated:
            contest.take_back("start")
        elif not end:  # 20240115 is a date, where a spreadsheet's 45306 could be anything
            dated = [c for c in contest.free() if _holds_compact_dates(c)]
        contest.guess("start", max(dated, key=_event_likeness, default=None))
        contest.award_by_header("start")


def _holds_compact_dates(column: SourceColumn) -> bool:
    texts = [plain_text(cell) for cell in column.sample if cell is not None]
    return column.profile.dates > 0.9 and all(text.isdecimal() and len(text) == len("yyyymmdd") for text in texts)


def _event_likeness(column: SourceColumn) -> tuple[bool, bool, float]:
    return names_failures(column.header), not has_decoy(column.header), round(column.profile.filled, 1)


def _share_before(first: SourceColumn, second: SourceColumn) -> float:
    """Of the rows where the two dates differ, those where the first is the earlier."""
    evidence = OrderEvidence([*first.cells[:_COMPARED], *second.cells[:_COMPARED]])
    order = next(iter(evidence.only), "") or evidence.smoother() or "dmy"
    before = []
    for cells in zip(first.cells[:_COMPARED], second.cells, strict=False):
        with suppress(ValueError):
            one, other = (read_moment(cell, order) for cell in cells)
            before += [one < other] if one != other else []
    return sum(before) / len(before) if before else 0.5


def _share_shortly_before(first: SourceColumn, second: SourceColumn) -> float:
    """The same for times of day, which may lie either side of midnight."""
    before = []
    for cells in zip(first.cells[:_COMPARED], second.cells, strict=False):
        with suppress(ValueError):
            one, other = map(read_clock, cells)
            before += [(other - one) % _DAY < _DAY / 2] if one != other else []
    return sum(before) / len(before) if before else 0.5


def _turn_round(contest: Contest) -> None:
    """Where Stop comes before Start, they are the machine's stop and its restart."""
    pairs = [("start_time", "end_time"), ("start", "end")][: 2 if contest.first("end") else 1]
    first, second = map(contest.first, pairs[-1])
    if not (first and second) or contest.settled.intersection(*pairs[-1:]):
        return
    share = _share_before if contest.first("end") else _share_shortly_before
    if contest.position(second) < contest.position(first) and share(second, first) > 0.8:
        columns = contest.proposal.columns
        for start, end in pairs:
            if start in columns and end in columns:
                columns[start], columns[end] = columns[end], columns[start]


def _pair_clock(contest: Contest, moment: str, clock: str) -> None:
    """A time of day belongs to the date beside it, not to another date of the row."""
    day, time = contest.first(moment), contest.first(clock)
    if not day or clock in contest.settled:
        return
    if day.profile.timed > 0.5:
        contest.take_back(clock)
        return
    beside = contest.beside(day)
    if beside and beside is not time and beside.profile.clocks > 0.8 and not contest.proposal.field_of(beside):
        bids = contest.bids[beside]
        if "start_time" in bids or clock in bids or not beside.parts or _subject(beside) & _subject(day):
            contest.take_back(clock)
            contest.give(clock, beside)
    elif time and (before := contest.beside(time, -1)) and before in contest.free():
        # It stands beside another date, and is worded like that one.
        alike = _subject(before) & _subject(time) - _subject(day)
        if alike and before.profile.dates > 0.8:
            contest.take_back(clock)


def _add_minute(contest: Contest) -> None:
    """Year, month, day, hour, minute."""
    hour = contest.first("start_time")
    minute = contest.beside(hour) if hour and hour.profile.numbers == 1 and contest.first("day") else None
    if minute and vocabulary().units.get(phrase_of(minute.header)) == "min":
        contest.take_back(contest.proposal.field_of(minute))
        if "start_time" not in contest.settled and minute in contest.free():
            contest.give("start_time", minute)
            contest.award({"duration_h": Shape.DURATION})


def _settle_end(contest: Contest) -> None:
    start, end = contest.first("start"), contest.first("end")
    if start and end and "end" not in contest.settled:
        # "Malfunction start" goes with "Malfunction end", whatever other end dates there are.
        rivals = [end, *(c for c in contest.free() if contest.score(c, "end") >= ENOUGH)]
        partner = max(rivals, key=lambda c: contest.score(c, "end") + 0.4 * bool(_subject(c) & _subject(start)))
        contest.proposal.columns["end"] = [partner]
        contest.proposal.weights["end"] = contest.bids[partner]["end"]


def _drop_vague_end(contest: Contest) -> None:
    """The day on which an order was due or closed says little about the stop."""
    end = contest.first("end")
    untimed = end and end.profile.timed < 0.5 and not contest.first("end_time")
    if untimed and contest.first("start") and contest.proposal.weights.get("end", 1) < 0.7:
        contest.take_back("end")


def _second_start(contest: Contest) -> None:
    """A system leaves the actual start empty on many orders, but always has the day that each was reported."""
    start = contest.first("start")
    if not start or start.profile.filled == 1 or not contest.is_open("second_start"):
        return
    fuller = [c for c in contest.free() if c.profile.filled > start.profile.filled and c.profile.dates > 0.8]
    second = max(fuller, key=lambda column: contest.bids[column].get("start", 0), default=None)
    if second and contest.bids[second].get("start", 0) > 0.6:
        contest.give("second_start", second)


def _add_trades(contest: Contest) -> None:
    """Mechanical and electrical downtime, each in its column, with no total."""
    held = contest.proposal.of("duration_h")
    trades = [
        column
        for column in sorted((*held, *contest.free()), key=contest.position)
        if column.profile.numbers + column.profile.durations > 0.8
        and not contest.bids[column].keys() & {"cost", "cost_part", "labour_h"}
        and (time_unit(column.header) or "duration_h" in contest.bids[column])
        and TRADE in map(vocabulary().kinds.get, header_words(column.header))
    ]
    if trades[1:] and set(held) <= set(trades) and "duration_h" not in contest.settled:
        contest.take_back("duration_h")
        for column in trades:
            contest.give("duration_h", column, 1)
        labels = quoted(column.label for column in trades)
        contest.doubt(trades[0], tr("No column gives a total, so the duration is the sum of {labels}.", labels=labels))


def _settle_duration(contest: Contest) -> None:
    duration = contest.first("duration_h")
    start, end = contest.first("start"), contest.first("end")
    timed = contest.first("end_time") or (start and end and end.profile.timed > 0.5)
    if duration is None and not timed and (labour := contest.first("labour_h")):
        if contest.is_open("duration_h"):
            contest.give("duration_h", labour, 1)
            contest.doubt(
                labour, tr("No column gives downtime, so “{labour}” stands for the duration.", labour=labour.label)
            )
    elif duration is None and not timed:
        spelt = (c for c in contest.free() if c.profile.durations > 0.6 and c.profile.clocks < 0.3)
        contest.guess("duration_h", next(spelt, None))
    elif duration and "duration_h" not in contest.settled:
        _join_minutes(contest, duration)


def _settle_unit(contest: Contest) -> None:
    unit, duration = contest.first("duration_unit"), contest.first("duration_h")
    if unit and not (duration and _holds_time_units(unit)):
        contest.take_back("duration_unit")
    beside = contest.beside(duration) if duration and contest.is_open("duration_unit") else None
    if beside and _holds_time_units(beside) and contest.proposal.field_of(beside) in ("", "asset"):
        contest.take_back(contest.proposal.field_of(beside))
        contest.give("duration_unit", beside)


def _holds_time_units(column: SourceColumn) -> bool:
    units = set(column.sample) - {None}
    return bool(units) and all(phrase_of(str(cell)) in vocabulary().units for cell in units)


def _join_minutes(contest: Contest, duration: SourceColumn) -> None:
    """Whole hours in one column and the minutes left over in the next."""
    position = contest.position(duration)
    for hours, minutes in pairwise(contest.columns[max(0, position - 1) : position + 2]):
        other = minutes if hours is duration else hours
        if (time_unit(hours.header), time_unit(minutes.header)) != ("h", "min") or other not in contest.free():
            continue
        # "Downtime (h)" beside "Response (min)" are two things.
        if set(header_words(minutes.header)) - set(header_words(hours.header)) - vocabulary().units.keys():
            continue
        pairs = [(h, m) for h, m in zip(hours.sample, minutes.sample, strict=True) if is_number(h) and is_number(m)]
        split = all(read_number(h).is_integer() and read_number(m) < 60 for h, m in pairs)
        if split and any(read_number(h) for h, _ in pairs):
            contest.give("duration_h", other)
