"""Lists of assets, trades and stock, and any column that is read as it is declared."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from domain.core.columns import LONG_TIME, Column, Kind
from domain.core.settings import CURRENCY
from domain.importing.building import formats
from domain.importing.building.asset_names import names_in
from domain.importing.building.built import Built, Filled
from domain.importing.building.reader import (
    Amounts,
    Reader,
    Texts,
    as_text,
    first_filled,
    joined,
)
from domain.importing.building.units import hours
from domain.importing.finding.table import SourceColumn
from domain.importing.names import one_spelling
from domain.importing.parsing import hints
from domain.importing.parsing.codes import read_flag
from domain.importing.parsing.durations import HOURS_IN, read_hours
from domain.plant.assets import Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.stock import StockItem
from domain.plant.trades import TRADES, Trade
from domain.programme.tasks import TASKS, TaskRow
from domain.text.translation import tr

_LEAD_TIME = replace(StockItem.lead_days, unit=LONG_TIME, maximum=3650 * 24)
_WORKING_DAYS, _WORKING_WEEK_H = 5, 40.0


def declared(reader: Reader, field: Column) -> list[Any]:
    found = [_read(reader, column, field) for column in reader.of(field.name)]
    if not found:
        return reader.blank()
    return joined(found, " ") if field.kind is Kind.TEXT else first_filled(found)


def _read(reader: Reader, column: SourceColumn, declared: Column) -> list[Any]:
    if declared.name in ("asset", "parent"):
        return names_in(reader, column)
    if declared.unit in ("h", LONG_TIME):
        if measure := hints.other_measure(column.header):
            reader.remarks.append(
                tr(
                    "Column “{column}” is in {measure}. Results will call those hours.",
                    column=column.label,
                    measure=measure,
                )
            )
        return hours(reader, column, declared, usual="h")
    if declared.percent:
        return reader.read(column, lambda cell: as_text(cell).replace(",", "."), declared)
    if declared.is_numeric:
        return formats.numbers(reader, column, declared)
    if declared.kind in (Kind.DATE, Kind.DATETIME):
        return formats.moments(reader, column, declared)
    if declared.kind is Kind.BOOLEAN:
        return reader.read(column, read_flag)
    return reader.read(column, as_text, declared, missing=lambda _: False)


def all_declared(reader: Reader, but: Collection[Column] = ()) -> Filled:
    columns = reader.target.spec.columns
    return {c: declared(reader, c) for c in columns if reader.of(c.name) and not c.compute and c not in but}


def build_assets(reader: Reader) -> Built:
    cells = all_declared(reader)
    if not reader.of("asset"):
        cells[Asset.asset] = list(cells[Asset.location])
    for row, name in enumerate(cells[Asset.asset]):
        if name is None:
            reader.drop(row, tr("it names no asset"))
    if Asset.parent in cells and not reader.proposal.exported:
        pairs = zip(cells[Asset.parent], cells[Asset.asset], strict=True)
        cells[Asset.parent] = [None if parent == name else parent for parent, name in pairs]
    for column in reader.of("usage_per_day")[:1]:
        cells[Asset.usage_per_day] = _rescaled(reader, column, cells[Asset.usage_per_day], "d")
        if unit := hints.usage_unit(column.header):
            units = [unit if rate else None for rate in cells[Asset.usage_per_day]]
            cells.setdefault(Asset.usage_unit, units)
    return Built(cells, settings={CURRENCY: formats.currency(reader)})


def _rescaled(reader: Reader, column: SourceColumn, amounts: Amounts, wanted: str) -> Amounts:
    """From the period that the header names, as in "km a year"."""
    period = hints.period(column.header) or wanted
    if period == wanted:
        return amounts
    factor = _WORKING_DAYS if (period, wanted) == ("d", "week") else HOURS_IN[wanted] / HOURS_IN[period]
    reader.unspent.add(column)
    reader.remarks.append(
        tr("“{column}” was multiplied by {factor:.4g}, for another period.", column=column.label, factor=factor)
    )
    return [round(amount * factor, 4) if type(amount) is float else amount for amount in amounts]


def build_trades(reader: Reader) -> Built:
    cells = all_declared(reader, but=[Trade.hours_per_week])
    cells[Trade.hours_per_week] = _weekly_hours(reader)
    log, tasks = reader.project[LOGBOOK], reader.project[TASKS]
    known = [*reader.project[TRADES][Trade.trade], *tasks[TaskRow.trade], *log[Event.trade]]
    cells[Trade.trade] = respelt(cells[Trade.trade], known)
    for row, name in enumerate(cells[Trade.trade]):
        if name is None:
            reader.drop(row, tr("it names no trade"))
    return Built(cells, settings={CURRENCY: formats.currency(reader)})


def build_stock(reader: Reader) -> Built:
    cells = all_declared(reader, but=[StockItem.lead_days])
    for column in reader.of("lead_days")[:1]:
        lead = hours(reader, column, _LEAD_TIME, usual="d")
        cells[StockItem.lead_days] = [each / HOURS_IN["d"] if type(each) is float else each for each in lead]
    names = (cells[column] for column in (StockItem.component, StockItem.part_number) if column in cells)
    for row, own in enumerate(zip(*names, strict=True)):
        if not any(own):
            reader.drop(row, tr("it names no part"))
    return Built(cells, settings={CURRENCY: formats.currency(reader)})


def respelt(names: Texts, known: Iterable[str | None]) -> Texts:
    """Names that differ only in case or spaces get one spelling, the project's if it has one."""
    spelling = one_spelling((name for name in names if type(name) is str), [*filter(None, dict.fromkeys(known))])
    return [spelling.get(name, name) if type(name) is str else name for name in names]


def _weekly_hours(reader: Reader) -> Amounts:
    def weekly(column: SourceColumn) -> Amounts:
        mark = formats.decimal_mark(reader, column)
        stated = reader.read(column, lambda cell: read_hours(cell, "h", mark), Trade.hours_per_week)
        return _rescaled(reader, column, stated, "week")

    if columns := reader.of("hours_per_week"):
        return first_filled(list(map(weekly, columns)))
    each = [weekly(column) for column in reader.of("hours_each")]
    people = [formats.numbers(reader, column, Trade.hours_per_week) for column in reader.of("people")]
    if not each:
        each = [[_WORKING_WEEK_H] * len(reader.table)]
        reader.doubts.append(tr("No column gives the hours, so each person was taken to work 40 h a week."))
    pairs = zip(each[0], people[0] if people else [1.0] * len(reader.table), strict=True)
    return [hours * count if type(hours) is float and type(count) is float else None for hours, count in pairs]
