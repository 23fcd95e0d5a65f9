"""Some systems write a row each time that a job's status changes, or for each part or fitter."""

from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise

from domain.core.columns import Flagged
from domain.importing.building.built import Filled
from domain.importing.building.reader import Reader
from domain.importing.notes import Topic
from domain.plant.logbook import Event
from domain.text.translation import tr


def settle_orders(reader: Reader, cells: Filled) -> None:
    written, starts, kinds = reader.texts("status"), cells[Event.start], cells[Event.kind]
    orders, durations, texts = cells.get(Event.order) or reader.blank(), cells[Event.duration_h], cells[Event.text]
    jobs: dict[tuple[object, ...], list[int]] = {}
    for row, (asset, order, start, text) in enumerate(zip(cells[Event.asset], orders, starts, texts, strict=True)):
        if (order or start) and row not in reader.dropped:
            jobs.setdefault((asset, order) if order else (asset, start, text), []).append(row)
    for rows in (rows for rows in jobs.values() if len(rows) > 1):
        rows.sort(key=lambda row: starts[row] if type(starts[row]) is datetime else datetime.max)
        first = reader.note_at(Topic.STATUS_ROW, rows[0], None, "").where
        if not reader.proposal.exported:
            _share_last_status(cells[Event.status], rows)
        if reader.choices.one_per_order:
            _fold(cells, rows)
            for row in rows[1:]:
                reader.drop(row, tr("it is the same job as an earlier row"), first)
            continue
        for earlier, row in pairwise(rows):
            repeated = durations[row] and durations[row] == durations[earlier]
            alike = all(column.cells[row] == column.cells[earlier] for column in reader.table.columns)
            if kinds[row] == "other" != kinds[rows[0]]:
                continue  # such as "Running" after "Down", which counts as no job
            if not alike and (orders[row] or written[row] != written[earlier] or (repeated and texts[row])):
                reader.note(Topic.STATUS_ROW, row, None, tr("it is the same job as {first}, and was kept", first=first))


def _share_last_status(statuses: list[str], rows: Sequence[int]) -> None:
    """A job that was closed in a later row is no longer open in its earlier ones."""
    for row in (row for row in rows if statuses[row] == "open"):
        statuses[row] = statuses[rows[-1]]


def _fold(cells: Filled, rows: Sequence[int]) -> None:
    """The earliest row stands for the job. Status rows repeat a running total, so it takes the largest, not the sum."""
    for values in (cells[Event.duration_h], cells[Event.cost]):
        if amounts := [values[row] for row in rows if type(values[row]) not in (Flagged, type(None))]:
            values[rows[0]] = max(amounts)
