"""Telling which rows of an import the project already has."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Mapping, Sequence

from domain.core.columns import Column
from domain.core.table import Table, TableSpec
from domain.fmea.worksheet import FMEA, Cause
from domain.importing.names import loose_key
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LIFE_DATA, LOGBOOK, Event, LifeRecord
from domain.plant.meters import METERS, Reading
from domain.plant.stock import STOCK, StockItem
from domain.plant.trades import TRADES, Trade
from domain.programme.tasks import TASKS, TaskRow

Keys = Callable[[Table], Sequence[object]]


def _by(*needed: Column, also: Sequence[Column] = ()) -> Keys:
    """Each row's key; None where one of the `needed` cells is empty."""

    def keys(table: Table) -> Sequence[object]:
        columns = [_loose(table[c]) if c.name == "asset" else table[c] for c in (*needed, *also)]
        return [None if None in row[: len(needed)] else row for row in zip(*columns, strict=True)]

    return keys


def _loose(names: Sequence[str | None]) -> list[str | None]:
    # So that merging Press 05 into Press 5 does not make its rows new again.
    keys = {name: name and loose_key(name) for name in set(names)}
    return [keys[name] for name in names]


_FAILURE = (Cause.item, Cause.mode, Cause.cause)
_TASK = (TaskRow.asset, TaskRow.text, TaskRow.component)
# From the strictest test down. A row of the project answers for one imported row only, so true repeats survive.
_TESTS: Mapping[TableSpec, Sequence[Keys]] = {
    LOGBOOK: (
        _by(also=(Event.asset, Event.start, Event.text, Event.order, Event.duration_h, Event.cost, Event.type_code)),
        _by(Event.order, also=(Event.asset, Event.start)),
        _by(Event.order, Event.text, also=(Event.asset,)),
        _by(Event.order, Event.text, also=(Event.start,)),
        _by(Event.start, Event.text, also=(Event.asset, Event.order)),
    ),
    FMEA: (
        _by(Cause.id, also=(Cause.asset, Cause.subsystem, Cause.effect, *_FAILURE)),
        _by(also=(Cause.asset, Cause.subsystem, Cause.effect, *_FAILURE)),
        _by(Cause.id, Cause.mode, also=(Cause.item,)),
        _by(Cause.id, Cause.cause, also=(Cause.item,)),
        _by(Cause.id, Cause.cause, also=(Cause.mode,)),
        _by(also=(Cause.asset, Cause.subsystem, *_FAILURE)),
    ),
    ASSETS: (lambda table: table[Asset.asset],),
    TRADES: (_by(Trade.trade),),
    STOCK: (
        _by(StockItem.part_number, also=(StockItem.asset_type,)),
        _by(StockItem.component, also=(StockItem.asset_type, StockItem.part_number)),
    ),
    LIFE_DATA: (_by(also=LifeRecord.COLUMNS),),
    METERS: (_by(also=Reading.COLUMNS), _by(also=(Reading.asset, Reading.date, Reading.reading))),
    TASKS: (
        _by(TaskRow.id, also=(TaskRow.asset,)),
        _by(also=(*_TASK, TaskRow.interval_h, TaskRow.interval_usage)),
        _by(also=_TASK),  # the audit may have changed its interval since
    ),
}


def known_rows(present: Table, imported: Table) -> dict[int, int]:
    """For each imported row that the project has, its row there."""
    pairs: dict[int, int] = {}
    for keys, candidates in _tests(present, imported):
        if len(pairs) in (len(present), len(imported)):
            break
        taken, waiting, there = set(pairs.values()), defaultdict[object, deque[int]](deque), keys(present)
        for row in candidates:
            if there[row] is not None and row not in taken:
                waiting[there[row]].append(row)
        for row, key in enumerate(keys(imported)):
            if row not in pairs and waiting.get(key):
                pairs[row] = waiting[key].popleft()
    return pairs


def _tests(present: Table, imported: Table) -> Iterator[tuple[Keys, Sequence[int]]]:
    """Each with the project's rows that it may match."""
    yield from ((keys, range(len(present))) for keys in _TESTS[present.spec])
    if present.spec is FMEA and not any(imported[Cause.asset]):
        yield _by(also=(Cause.subsystem, *_FAILURE)), range(len(present))  # they were linked to assets since
    if present.spec is LOGBOOK and (
        still_open := [r for r, status in enumerate(present[Event.status]) if status == "open"]
    ):
        # An order gets another date when it is done, and often another text.
        yield _by(Event.order, also=(Event.asset,)), still_open
        yield _by(Event.text, also=(Event.asset, Event.order)), still_open
