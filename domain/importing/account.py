"""What an import did, in figures and in words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from domain.core.settings import Formats
from domain.core.table import Table
from domain.importing.fields import TARGETS
from domain.importing.notes import Topic, quoted
from domain.importing.outcome import Outcome
from domain.life.settings import MERGE_SAME_TIME
from domain.plant.logbook import LIFE_DATA, LOGBOOK, Event, LifeRecord
from domain.plant.meters import METERS, usage
from domain.plant.trades import TRADES, Trade
from domain.programme.tasks import TASKS, TaskRow
from domain.text.translation import phrase, tr, trn

_COUNTED = (Topic.BAD_CELL, Topic.MISSING, Topic.WRONG_RPN, Topic.DUPLICATE)
_PREVENTIVE = ("repair", "replace", "inspect")
# Every logbook row is one of these.
_SORTS = {
    "failures": phrase("Failures"),
    "preventive_jobs": phrase("Preventive jobs"),
    "open_orders": phrase("Open orders"),
    "cancelled_orders": phrase("Cancelled orders"),
    "other_stops": phrase("No maintenance"),
    "unusable_rows": phrase("No asset or date"),
}
_WHY_NO_FAILURE = {
    "preventive_jobs": phrase("Planned work, services and inspections"),
    "open_orders": phrase("Orders that are not done yet, which are no history"),
    "cancelled_orders": phrase("Orders that were cancelled"),
    "other_stops": phrase("Set-ups, cleaning, waiting and other rows that are no maintenance"),
    "unusable_rows": phrase("Failures without an asset or a readable date"),
}


@dataclass(frozen=True)
class Account:
    """The page that an import ends on."""

    headline: str
    figures: Sequence[tuple[str, str]]  # each label and its value
    caption: str  # of the shortfall
    shortfall: Sequence[tuple[int, str]]  # the rows that are no failures, or no tasks, by reason
    advice: Sequence[str]


def _sort_of(kind: str | None, status: str | None, placed: bool) -> str:
    if status in ("open", "cancelled"):
        return f"{status}_orders"
    if kind in _PREVENTIVE:
        return "preventive_jobs"
    return "other_stops" if kind == "other" else "failures" if placed else "unusable_rows"


def _sorts(log: Table[Event]) -> Counter[str]:
    placed = (bool(asset and start) for asset, start in zip(log[Event.asset], log[Event.start], strict=True))
    return Counter(map(_sort_of, log[Event.kind], log[Event.status], placed))


def tally(outcome: Outcome) -> dict[str, int]:
    """Every source row is added, updated, already there or left out. A row of a PM list may add several tasks."""
    draft, topics = outcome.draft, Counter(note.topic for note in outcome.notes)
    counts = {
        "rows_read": len(set(draft.source_rows)) + topics[Topic.LEFT_OUT],
        "added": outcome.added,
        "updated": outcome.updated,
        "already_there": outcome.unchanged,
        "left_out": topics[Topic.LEFT_OUT],
        "flagged_cells": topics[Topic.BAD_CELL],
        "duplicates": topics[Topic.DUPLICATE],
        "new_assets": len(outcome.new_assets),
    }
    if draft.table.spec is LOGBOOK:
        sorts = _sorts(draft.table)
        counts |= {name: sorts[name] for name in _SORTS}
    return counts


def headline(outcome: Outcome, done: bool = True) -> str:
    draft, counts = outcome.draft, tally(outcome)
    values = {"table": tr(TARGETS[draft.choices.kind].title)}
    if draft.table.spec is TASKS:
        added = outcome.added
        text = (
            trn("{count:,} task added", "{count:,} tasks added", added)
            if done
            else trn("{count:,} task will be added", "{count:,} tasks will be added", added)
        )
    elif done:
        text = trn("{count:,} row added to the {table}", "{count:,} rows added to the {table}", outcome.added, **values)
    else:
        text = trn(
            "{count:,} row will be added to the {table}",
            "{count:,} rows will be added to the {table}",
            outcome.added,
            **values,
        )
    if span := _span(outcome):
        text += f" ({span})"
    others = {
        "updated": phrase("{count:,} updated"),
        "already_there": phrase("{count:,} already there"),
        "left_out": phrase("{count:,} left out"),
    }
    return ", ".join([text, *(tr(words, count=counts[name]) for name, words in others.items() if counts[name])]) + "."


def _span(outcome: Outcome) -> str:
    """Of the history: open orders do not extend it."""
    table, day = outcome.draft.table, Formats.of(outcome.project).day
    if table.spec is not LOGBOOK:
        return ""
    rows = zip(table[Event.start], table[Event.status], strict=True)
    starts: list[datetime] = [start for start, status in rows if start and status in (None, "done")]
    if not starts:
        return ""
    assets = len(set(outcome.draft.assets) - {None})
    dates = {"first": day(min(starts)), "last": day(max(starts))}
    return trn("{count:,} asset, {first} to {last}", "{count:,} assets, {first} to {last}", assets, **dates)


def _figures(outcome: Outcome) -> dict[str, float]:
    table, assets = outcome.draft.table, len(set(outcome.draft.assets) - {None})
    if table.spec is LOGBOOK:
        sorts = _sorts(table)
        return {tr(_SORTS[name]): sorts[name] for name in ("failures", "preventive_jobs", "open_orders")}
    if table.spec is TASKS:
        metered = len(table) - table[TaskRow.interval_usage].count(None)
        return {tr("Tasks"): len(table), tr("Assets"): assets, tr("By the meter"): metered}
    if table.spec is METERS:
        faults = sum(note.topic is Topic.METER for note in outcome.notes)
        return {tr("Readings"): len(table), tr("Assets"): assets, tr("Meter faults"): faults}
    if table.spec is TRADES:
        return {tr("Trades"): len(table), tr("Hours a week"): sum(filter(None, table[Trade.hours_per_week]))}
    if table.spec is LIFE_DATA:
        suspended = table[LifeRecord.failed].count(False)
        return {tr("Failures"): len(table) - suspended, tr("Suspensions"): suspended}
    return {tr("Rows"): len(table), tr("New assets"): len(outcome.new_assets)}


def particulars(outcome: Outcome) -> str:
    """The figures by which a misreading shows at a glance."""
    table = outcome.draft.table
    found = [f"{label}: {value:,.0f}" for label, value in _figures(outcome).items()]
    if table.spec is LOGBOOK:
        if hours := sum(filter(None, table[Event.duration_h])):
            found.append(tr("{hours:,.1f} h in all", hours=hours))
        if cost := sum(filter(None, table[Event.cost])):
            found.append(tr("costs of {cost}", cost=Formats.of(outcome.project).money(cost)))
    topics = Counter(note.topic for note in outcome.notes)
    found += [f"{tr(topic.value)}: {topics[topic]:,}" for topic in _COUNTED if topics[topic]]
    return "  ·  ".join(found)


def _same_start(log: Table[Event]) -> int:
    rows = zip(log[Event.asset], log[Event.start], log[Event.kind], log[Event.status], strict=True)
    failures = [
        (asset, start)
        for asset, start, kind, status in rows
        if _sort_of(kind, status, bool(asset and start)) == "failures"
    ]
    return len(failures) - len(set(failures))


def advice(outcome: Outcome) -> Iterator[str]:
    """What the user should know before going on."""
    table = outcome.draft.table
    if table.spec is LOGBOOK and "open" in (statuses := set(table[Event.status])) and not statuses & {None, "done"}:
        yield tr(
            "No order is completed, so this is a backlog of open orders and no history. No life is fitted from it."
        )
    if table.spec is LOGBOOK and (folded := _same_start(table)) and outcome.project.setting_or_default(MERGE_SAME_TIME):
        yield trn(
            "{count:,} failure row has the same asset and time as another. Such rows count as one failure.",
            "{count:,} failure rows have the same asset and time as another. Such rows count as one failure.",
            folded,
        )
    if table.spec is TASKS and any(table[TaskRow.interval_usage]):
        known = usage(outcome.project)
        rows = zip(table[TaskRow.asset], table[TaskRow.interval_usage], strict=True)
        if unknown := sorted({asset for asset, interval in rows if asset and interval and asset not in known}):
            yield tr(
                "Some tasks go by the meter. To give them dates, import readings or enter a usage a day for {assets}.",
                assets=quoted(unknown, 4),
            )


def account_of(outcome: Outcome) -> Account:
    table = outcome.draft.table
    reasons = Counter(note.reason for note in outcome.notes if note.topic is Topic.LEFT_OUT)
    shortfall = [(rows, tr("Left out, as {reason}", reason=reason)) for reason, rows in reasons.most_common()]
    caption = tr("The rows that were left out")
    if table.spec is LOGBOOK:
        sorts, caption = (
            _sorts(table),
            tr("Why the failures are fewer than the {count:,} rows", count=tally(outcome)["rows_read"]),
        )
        shortfall[:0] = [(sorts[name], tr(why)) for name, why in _WHY_NO_FAILURE.items() if sorts[name]]
    figures = [(label, f"{value:,.0f}") for label, value in _figures(outcome).items()]
    return Account(headline(outcome), figures, caption, shortfall, list(advice(outcome)))
