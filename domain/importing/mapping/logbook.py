"""Mapping a logbook, where several columns often compete for the asset, the date or the duration."""

from itertools import pairwise

from domain.importing.fields import Shape
from domain.importing.finding.table import SourceColumn
from domain.importing.mapping.contest import ENOUGH, Contest
from domain.importing.mapping.headers import OTHER, header_words
from domain.importing.mapping.profile import fit
from domain.importing.parsing.hints import time_unit
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.vocabulary import vocabulary
from domain.importing.words import phrase_of
from domain.plant.logbook import KINDS

_SAMPLE = 3000
_EDGE_WORDS = frozenset(("date", "time", "data", "fecha", "datum", "hora", "heure"))


def map_logbook(contest: Contest) -> None:
    _adjust_bids(contest)
    if contest.first("kind") or contest.first("type_code"):
        for bids in contest.bids.values():
            bids.pop("type_code", None)
    contest.award()
    _settle_start(contest)
    _settle_end(contest)
    _settle_duration(contest)
    _settle_cost(contest)
    _settle_asset(contest)
    _settle_type(contest)
    contest.award_by_header("cost", "duration_h")
    wordy = [
        c for c in contest.free() if c.profile.length > 14 and c.profile.dates < 0.3 and OTHER not in contest.bids[c]
    ]
    contest.guess("text", max(wordy, key=lambda column: column.profile.length, default=None))


def _adjust_bids(contest: Contest) -> None:
    for column, bids in contest.bids.items():
        values = column.profile
        for moment, clock in (("start", "start_time"), ("end", "end_time")):
            if moment in bids and values.clock_like > 0.8 and values.dates < 0.2:
                bids[clock] = max(bids.get(clock, 0), bids[moment] * (0.95 if values.clocks else 0.8))
        if "start" in bids and values.numbers > 0.5 and bids["start"] < 0.7:
            del bids["start"]  # an amount can pass for a spreadsheet's day number
        if "kind" in bids and not {str(cell).lower() for cell in column.cells[:_SAMPLE]} <= {*KINDS, "none"}:
            del bids["kind"]
        elif "kind" in bids:
            bids["kind"] = 1.1
        if "mode_id" in bids and values.length > 8:
            del bids["mode_id"]
        if "text" in bids:
            # SAP heads three columns Description; the job's own varies most.
            bids["text"] *= 0.8 + 0.2 * values.distinct
        if "cost" in bids and values.money > 0.5:
            bids["cost"] += 0.05
        if "component" in bids and values.numbers > 0.5:
            del bids["component"]
        if "type_code" in bids and values.kinds > 0.5:
            bids["type_code"] += 0.1
        if "text" in bids and values.kinds > 0.9 and values.distinct < 0.2:
            bids["text"] *= 0.8


def _position(contest: Contest, column: SourceColumn) -> int:
    return contest.columns.index(column)


def _subject(column: SourceColumn) -> set[str]:
    return set(header_words(column.header)) - _EDGE_WORDS


def _settle_start(contest: Contest) -> None:
    start = contest.first("start")
    if start and start.profile.filled:
        for name in ("year", "month", "day"):
            contest.take_back(name)
    elif contest.first("year") and contest.first("month"):
        contest.take_back("start")
        if not contest.first("day") and (day := next((c for c in contest.free() if "start" in contest.bids[c]), None)):
            contest.give("day", day)
    else:
        for name in ("year", "month", "day"):
            contest.take_back(name)
        dated = [c for c in contest.free() if c.profile.dates - c.profile.numbers > 0.5]
        if dated:
            contest.take_back("start")
        if not contest.first("end") or any("end" not in contest.bids[column] for column in dated):
            contest.guess("start", max(dated, key=lambda column: round(column.profile.filled, 1), default=None))
        contest.award_by_header("start")
    _pair_clock(contest, "start", "start_time")


def _pair_clock(contest: Contest, moment: str, clock: str) -> None:
    """A time of day belongs to the date beside it, not to another date of the row."""
    day, time = contest.first(moment), contest.first(clock)
    if not day or clock in contest.settled:
        return
    if day.profile.timed > 0.5:
        contest.take_back(clock)
        return
    beside = next(iter(contest.columns[_position(contest, day) + 1 :]), None)
    if beside and beside is not time and beside.profile.clocks > 0.8 and not contest.proposal.field_of(beside):
        bids = contest.bids[beside]
        if "start_time" in bids or clock in bids or not beside.parts or _subject(beside) & _subject(day):
            contest.take_back(clock)
            contest.give(clock, beside)
    elif time:
        # It stands beside another date, and is worded like that one.
        before = contest.columns[max(0, _position(contest, time) - 1)]
        if (
            before in contest.free()
            and before.profile.dates > 0.8
            and _subject(before) & _subject(time) - _subject(day)
        ):
            contest.take_back(clock)


def _settle_end(contest: Contest) -> None:
    start, end = contest.first("start"), contest.first("end")
    if start and end and "end" not in contest.settled:
        # "Malfunction start" goes with "Malfunction end", whatever other end dates there are.
        rivals = [end, *(c for c in contest.free() if contest.score(c, "end") >= ENOUGH)]
        partner = max(rivals, key=lambda c: contest.score(c, "end") + 0.4 * bool(_subject(c) & _subject(start)))
        contest.proposal.columns["end"] = [partner]
    _pair_clock(contest, "end", "end_time")


def _settle_duration(contest: Contest) -> None:
    duration = contest.first("duration_h")
    start, end = contest.first("start"), contest.first("end")
    timed = contest.first("end_time") or (start and end and end.profile.timed > 0.5)
    if duration is None and not timed and (labour := contest.best("labour_time", Shape.DURATION)):
        if contest.is_open("duration_h"):
            contest.give("duration_h", labour)
            contest.proposal.remarks.append(f"No column gives downtime, so “{labour.label}” stands for the duration.")
    elif duration is None and not timed:
        spelt = (c for c in contest.free() if c.profile.durations > 0.6 and c.profile.clocks < 0.3)
        contest.guess("duration_h", next(spelt, None))
    elif duration and "duration_h" not in contest.settled:
        _join_minutes(contest, duration)
    unit, duration = contest.first("duration_unit"), contest.first("duration_h")
    if unit and not (duration and all(map(_is_time_unit, set(unit.cells[:_SAMPLE]) - {None}))):
        contest.take_back("duration_unit")
    if duration and contest.is_open("duration_unit"):
        for column in contest.columns[_position(contest, duration) + 1 :][:1]:
            units = set(column.cells[:_SAMPLE]) - {None}
            if units and all(map(_is_time_unit, units)) and contest.proposal.field_of(column) in ("", "asset"):
                contest.take_back(contest.proposal.field_of(column))
                contest.give("duration_unit", column)


def _is_time_unit(cell: object) -> bool:
    return phrase_of(str(cell)) in vocabulary().units


def _join_minutes(contest: Contest, duration: SourceColumn) -> None:
    """Whole hours in one column and the minutes left over in the next."""
    position = _position(contest, duration)
    for hours, minutes in pairwise(contest.columns[max(0, position - 1) : position + 2]):
        other = minutes if hours is duration else hours
        if (time_unit(hours.header), time_unit(minutes.header)) != ("h", "min") or other not in contest.free():
            continue
        pairs = [
            (h, m) for h, m in zip(hours.cells[:_SAMPLE], minutes.cells, strict=False) if is_number(h) and is_number(m)
        ]
        split = all(read_number(h).is_integer() and read_number(m) < 60 for h, m in pairs)
        if split and any(read_number(h) for h, _ in pairs):
            contest.give("duration_h", other)


def _settle_cost(contest: Contest) -> None:
    parts = [c for c in contest.free() if contest.score(c, "cost_part", Shape.NUMBER) >= 0.55 and c.profile.filled]
    cost = contest.first("cost")
    worded = [part for part in parts if contest.bids[part]["cost_part"] > 0.7 or part.profile.money]
    if "cost" in contest.settled or (
        cost and cost.profile.filled and (not worded or "cost_part" not in contest.bids[cost])
    ):
        return
    if worded or len(parts) > 1:
        parts += [cost] if cost and "cost_part" in contest.bids[cost] else []
        contest.take_back("cost")
        for part in parts:
            contest.give("cost", part)
    else:
        contest.guess("cost", next((c for c in contest.free() if c.profile.money > 0.5 and not contest.bids[c]), None))


def _settle_asset(contest: Contest) -> None:
    asset, location = contest.first("asset"), contest.first("location")
    if "asset" in contest.settled:
        return
    if not asset or not asset.profile.filled or contest.proposal.weights["asset"] < 0.7:
        for name in ("location", "asset_description", *(() if asset else ("component",))):
            stand_in = contest.first(name)
            sure = stand_in and (name != "asset_description" or contest.bids[stand_in][name] > 0.7 or not asset)
            if stand_in and sure and stand_in.profile.filled and name not in contest.settled:
                contest.take_back(name)
                contest.take_back("asset")
                contest.give("asset", stand_in, 0.7)
                return
    if asset is None:
        contest.guess(
            "asset", max(filter(_like_names, _unknown(contest)), key=lambda c: c.profile.distinct, default=None)
        )
        return
    if location and asset.profile.filled == 1:
        contest.take_back("location")
    for rival in (column for column in contest.free() if contest.bids[column].get("asset", 0) > 0.9):
        name, number = sorted((asset, rival), key=lambda column: column.profile.numbers)
        if number.profile.numbers > 0.9 > name.profile.numbers and number.profile.length < 3 and _crossed(name, number):
            contest.proposal.columns["asset"] = [name, number]
            contest.proposal.remarks.append(
                f"An asset is “{name.label}” and “{number.label}” together, since neither tells the machines apart."
            )
            return


def _unknown(contest: Contest) -> list[SourceColumn]:
    return [column for column in contest.free() if max(contest.bids[column].values(), default=0) < 0.6]


def _like_names(column: SourceColumn) -> bool:
    values = column.profile
    repeats = values.distinct < 0.8 or len(column.cells) < 12
    named = values.numbers < 0.5 and values.kinds < 0.5 and values.flags < 0.5 and values.durations < 0.5
    return repeats and named and values.length < 25 and fit(Shape.NAME, values) > 0.9


def _crossed(first: SourceColumn, second: SourceColumn) -> bool:
    """Whether each column has a value that comes with several values of the other."""
    pairs = {(phrase_of(str(a)), str(b)) for a, b in zip(first.cells[:_SAMPLE], second.cells, strict=False) if a and b}
    return all(len({pair[side] for pair in pairs}) < len(pairs) for side in (0, 1))


def _settle_type(contest: Contest) -> None:
    code = contest.first("type_code")
    if "type_code" in contest.settled or contest.first("kind"):
        return
    if code and not code.profile.kinds:
        plain = [c for c in contest.free() if c.profile.kinds > 0.8 and c.profile.distinct < 0.5]
        if plain or not code.profile.filled or contest.bids[code]["type_code"] < 0.9:
            contest.take_back("type_code")
    coded = [c for c in contest.free() if c.profile.kinds > 0.8 and c.profile.length < 25 and c.profile.filled > 0.5]
    if not (contest.first("breakdown") or contest.first("planned")):
        contest.guess("type_code", max(coded, key=lambda column: column.profile.kinds, default=None))
