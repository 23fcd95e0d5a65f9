"""Mapping the plain lists: assets, life data, readings, trades and stock."""

from domain.core.values import plain_text
from domain.importing.fields import Shape
from domain.importing.mapping.contest import LIKELY, Contest
from domain.importing.mapping.headers import OTHER, TIER_WEIGHTS, whole_match
from domain.importing.parsing import hints
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.parsing.periods import period_run
from domain.text.translation import tr

_LONGEST_WEEK_H = 60


def map_assets(contest: Contest) -> None:
    for column, bids in contest.bids.items():
        if "asset" in bids and column.profile.filled:
            # A list has a row for each asset, so a code that is unique beats a name that is not.
            bids["asset"] *= 1 if column.profile.distinct > 0.95 else 0.55
        if bids.get("usage_per_day", 0) > LIKELY:
            bids.pop("age_h", None)
    contest.award()
    contest.award_by_header()
    if contest.first("location") and not contest.first("asset"):
        return
    unique = (c for c in contest.free() if c.profile.distinct > 0.9 and c.profile.filled > 0.9 and not c.profile.dates)
    contest.guess("asset", next((column for column in unique if column.profile.numbers < 0.5), None))


def map_life(contest: Contest) -> None:
    shapes = {name: field.shape for name, field in contest.target.fields.items()}
    for column, bids in contest.bids.items():
        counting = [plain_text(cell) for cell in column.sample] == [str(n + 1) for n in range(len(column.sample))]
        if bids.get("count", 1) < (LIKELY if counting else TIER_WEIGHTS[-1]):
            del bids["count"]  # a unit's number, not a number of units
        if column.profile.durations + column.profile.numbers > 0.4 and column.profile.flags < 0.1:
            # These hold times, whatever their headers say of failing.
            bids["time"] = max(bids.get("time", 0), 0.7 * bids.pop("failed", 0))
            if bids.pop("censored", 0) > LIKELY:
                text = tr(
                    "The times in “{column}” were not read. List them under the others, each followed by +.",
                    column=column.label,
                )
                contest.doubt(column, text)
    contest.award(shapes | {"failed": Shape.ANY, "censored": Shape.ANY})
    contest.award_by_header()
    if (entry := contest.first("entry")) and "entry" not in contest.settled and contest.bids[entry]["entry"] < LIKELY:
        text = tr(
            "“{entry}” was taken as the age at which records of each unit began. "
            "If it is the last inspection before the failure, read it as last_working.",
            entry=entry.label,
        )
        contest.doubt(entry, text)
    if contest.first("failed") and contest.first("censored"):
        contest.take_back("censored")
    numeric = [c for c in contest.free() if c.profile.numbers > 0.8 and c.profile.flags < 1]
    numeric = [column for column in numeric if OTHER not in contest.bids[column]]
    contest.guess("time", max(numeric, key=lambda column: column.profile.length, default=None))
    if contest.is_open("censored"):
        contest.guess("failed", next((c for c in contest.free() if c.profile.filled and c.profile.flags == 1), None))


def map_meters(contest: Contest) -> None:
    columns = contest.free()
    run = period_run([column.parts[-1] if column.parts else "" for column in columns])
    for column in columns[run.start : run.stop] if contest.is_open("reading") else ():
        contest.give("reading", column, LIKELY)
    for column, bids in contest.bids.items():
        if column.profile.numbers > 0.5 and bids.get("asset", 1) < LIKELY:
            del bids["asset"]  # as in "Truck 1"
        if "unit" in bids and not any(hints.usage_unit(str(cell)) for cell in set(column.sample)):
            del bids["unit"]
        elif "unit" in bids:
            bids.pop("asset", None)
    contest.award({name: field.shape for name, field in contest.target.fields.items()} | {"reading": Shape.DURATION})
    contest.award_by_header("date", "reading")
    contest.guess("date", next((c for c in contest.free() if c.profile.dates - c.profile.numbers > 0.5), None))
    reading = contest.first("reading")
    numeric = [c for c in contest.free() if c.profile.numbers > 0.8 and OTHER not in contest.bids[c]]
    if run or "reading" in contest.settled:
        return
    if reading and (contest.first("asset") or "reading" in whole_match("meters", reading.header)):
        for column in numeric:  # hours beside kilometres
            units = {hints.usage_unit(c.header) for c in contest.proposal.of("reading")}
            if contest.bids[column].get("reading", 0) >= LIKELY and hints.usage_unit(column.header) not in units | {""}:
                contest.give("reading", column)
    elif contest.first("asset") or not numeric[1:]:
        contest.guess("reading", next(iter(numeric), None))
    elif contest.first("date"):
        for column in numeric:  # a column for each asset
            contest.give("reading", column)


def map_trades(contest: Contest) -> None:
    contest.award(
        {name: field.shape for name, field in contest.target.fields.items()} | {"hours_per_week": Shape.DURATION}
    )
    contest.award_by_header()
    named = (column for column in contest.free() if column.profile.filled > 0.8 and not column.profile.numbers)
    contest.guess("trade", next(named, None))
    hours, people = contest.first("hours_per_week"), contest.first("people")
    if hours and people and "hours_per_week" not in contest.settled and not contest.first("hours_each"):
        pairs = [(h, p) for h, p in zip(hours.sample, people.sample, strict=True) if is_number(h) and is_number(p)]
        if all(read_number(h) <= _LONGEST_WEEK_H for h, _ in pairs) and any(read_number(p) > 2 for _, p in pairs):
            contest.take_back("hours_per_week")
            contest.give("hours_each", hours, LIKELY)
            contest.doubt(hours, tr("“{column}” was taken as the hours of each person.", column=hours.label))


def map_stock(contest: Contest) -> None:
    contest.award()
    contest.award_by_header()
    if not contest.first("part_number"):
        named = (column for column in contest.free() if column.profile.filled > 0.8 and not column.profile.numbers)
        contest.guess("component", next(named, None))
