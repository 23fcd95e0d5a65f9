"""Logbook rows."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta
from statistics import median_low

from domain.core.settings import CURRENCY, HOURS_IN
from domain.core.values import plain_text
from domain.importing.building import formats
from domain.importing.building.asset_names import names_in, row_assets
from domain.importing.building.built import Built, Filled
from domain.importing.building.context import resolve_dittos
from domain.importing.building.lists import declared
from domain.importing.building.logbook.fillers import drop_non_events
from domain.importing.building.logbook.job_kinds import job_kinds
from domain.importing.building.logbook.orders import settle_orders
from domain.importing.building.logbook.statuses import statuses
from domain.importing.building.logbook.times import starts_and_durations
from domain.importing.building.meters import is_running_total, read_meter, series_of
from domain.importing.building.reader import Amounts, Parsed, Reader, joined, summed
from domain.importing.building.units import hours
from domain.importing.choices import Aspect
from domain.importing.notes import Topic, quoted
from domain.importing.parsing import hints
from domain.importing.parsing.codes import is_missing
from domain.importing.vocabulary import words
from domain.plant.assets import Asset
from domain.plant.logbook import STATUSES, Event
from domain.text.folding import phrase_of
from domain.text.translation import tr, trn

_STRAY = timedelta(days=5 * 365)
_AS_WRITTEN = (Event.component, Event.mode_id, Event.order, Event.position, Event.trade, Event.spare, Event.task)


def build_logbook(reader: Reader) -> Built:
    exported = reader.proposal.exported
    if not exported:
        drop_non_events(reader)
    texts = reader.texts("text", " – ")
    texts = texts if exported else resolve_dittos(texts)
    kinds, written, codes = job_kinds(reader, texts)
    starts, durations = starts_and_durations(reader)
    cells: Filled = {
        Event.asset: row_assets(reader),
        Event.start: starts,
        Event.duration_h: durations,
        Event.kind: list(kinds),
        Event.cost: _costs(reader),
        Event.text: texts,
        Event.type_code: written,
        Event.whole_asset: declared(reader, Event.whole_asset),
        Event.due: declared(reader, Event.due),
    }
    for field in (field for field in _AS_WRITTEN if reader.of(field.name)):
        cells[field] = joined([names_in(reader, column) for column in reader.of(field.name)], " ")
    if columns := reader.of("labour_h"):
        cells[Event.labour_h] = summed([hours(reader, column, Event.labour_h, usual="h") for column in columns])
    cells[Event.status] = list(_statuses(reader, cells))
    if durations.count(None) == len(durations) and not exported:
        _time_until_running(reader, cells)
    if not any(written) and not any(map(reader.of, ("kind", "order", "breakdown", "planned"))):
        _quiet_days(reader, cells)
    of_assets: Filled = {
        Asset.description: reader.texts("asset_description"),
        Asset.asset_type: reader.texts("asset_type"),
    }
    _take_readings(reader, cells, of_assets)
    _report_odd_amounts(reader, cells)
    _report_odd_rows(reader, cells)
    settle_orders(reader, cells)
    return Built(cells, codes=codes, of_assets=of_assets, settings={CURRENCY: formats.currency(reader)})


def _statuses(reader: Reader, cells: Filled) -> Sequence[Parsed[str]]:
    ours = all(set(column.cells) <= {*STATUSES, None} for column in reader.of("status"))
    if not ours:
        reader.unspent.update(reader.of("status"))
    return declared(reader, Event.status) if ours and reader.proposal.exported else statuses(reader, cells)


def _costs(reader: Reader) -> Amounts:
    parts = []
    for column in reader.of("cost"):
        values = formats.numbers(reader, column, Event.cost)
        # A cost in a merged cell was spent once.
        parts.append(
            [None if row in column.spanned else v for row, v in enumerate(values)] if column.spanned else values
        )
    return summed(parts) if parts else reader.blank()


def _take_readings(reader: Reader, cells: Filled, of_assets: Filled) -> None:
    for column in reader.of("meter")[:1]:
        readings = read_meter(reader, column, Event.meter)
        if reader.proposal.exported:
            cells[Event.meter] = readings
        elif is_running_total(series_of(cells[Event.asset], cells[Event.start], readings), readings):
            cells[Event.meter], stated = readings, hints.usage_unit(column.header)
            reason = tr("its header says so") if stated else tr("a guess: no unit is given")
            unit = reader.decide(Aspect.USAGE_UNIT, column, stated or "h", reason, bool(stated))
            of_assets[Asset.usage_unit] = [unit if reading else None for reading in readings]
        else:
            reader.unspent.add(column)
            reader.remarks.append(
                tr("“{column}” does not rise as a meter does, so it was kept as your own column.", column=column.label)
            )


def _time_until_running(reader: Reader, cells: Filled) -> None:
    """In a log of changes of state, a failure lasts until its machine runs again."""
    starts, codes, assets = cells[Event.start], cells[Event.type_code], cells[Event.asset]
    running = {code for code in set(codes) if type(code) is str and phrase_of(code) in words("running")}
    if not running or not any(type(start) is datetime and start.time() != time() for start in starts):
        return
    down: dict[str, int] = {}
    for row in sorted((row for row, start in enumerate(starts) if type(start) is datetime), key=starts.__getitem__):
        if cells[Event.kind][row] == "failure":
            down.setdefault(assets[row], row)
        elif codes[row] in running and (first := down.pop(assets[row], None)) is not None:
            cells[Event.duration_h][first] = (starts[row] - starts[first]) / timedelta(hours=1)
    if any(cells[Event.duration_h]):
        states = quoted(sorted(running))
        reader.remarks.append(
            tr("No column gives downtime, so a failure lasts until the next {states}.", states=states)
        )


def _quiet_days(reader: Reader, cells: Filled) -> None:
    """A production report has a row for each day or shift, whether or not anything stopped."""
    rows = enumerate(zip(cells[Event.duration_h], cells[Event.cost], cells[Event.text], strict=True))
    quiet = [row for row, (down, cost, text) in rows if down == 0 and not cost and is_missing(text)]
    if quiet and any(cells[Event.duration_h]):
        for row in quiet:
            cells[Event.kind][row] = "other"
        reader.remarks.append(
            trn(
                "But a row with no downtime, cost or description is no failure: {count:,} row.",
                "But a row with no downtime, cost or description is no failure: {count:,} rows.",
                len(quiet),
            )
        )


def _report_odd_amounts(reader: Reader, cells: Filled) -> None:
    durations = cells[Event.duration_h]
    lasting = [down for down in durations if type(down) is float and down]
    longest = max(HOURS_IN["years"], 100 * median_low(lasting or [0]))
    for row in (row for row, down in enumerate(durations) if type(down) is float and down > longest):
        message = tr("the job lasts {hours:,.0f} h, far longer than the others", hours=durations[row])
        reader.note(Topic.ODD, row, reader.holder("duration_h", row), message)
    if credits := [row for row, cost in enumerate(cells[Event.cost]) if type(cost) is float and cost < 0]:
        reader.remarks.append(
            trn(
                "A negative cost is kept as a credit: {count:,} row, from {where}.",
                "A negative cost is kept as a credit: {count:,} rows, from {where}.",
                len(credits),
                where=reader.note_at(Topic.ODD, credits[0], reader.holder("cost", credits[0]), "").where,
            )
        )


def _report_odd_rows(reader: Reader, cells: Filled) -> None:
    for field, message in (
        (Event.asset, tr("the row has no asset, and was kept")),
        (Event.start, tr("the row has no date, and was kept")),
    ):
        for row in (row for row, cell in enumerate(cells[field]) if cell is None):
            reader.note(Topic.MISSING, row, reader.holder(field.name, row), message)
    dated = sorted(start for start in cells[Event.start] if type(start) is datetime)
    # A slip in the year leaves a lone row long before all the others.
    early = [n for n in range(1, min(len(dated), 1 + len(dated) // 20)) if dated[n] - dated[n - 1] > _STRAY]
    for row, start in enumerate(cells[Event.start] if early else ()):
        if type(start) is datetime and start < dated[early[-1]]:
            message = tr("{date} is years before the other rows", date=plain_text(start))
            reader.note(Topic.ODD, row, reader.holder("start", row), message)
