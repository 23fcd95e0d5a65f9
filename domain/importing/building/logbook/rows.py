"""Logbook rows."""

from datetime import datetime, time, timedelta
from itertools import pairwise
from statistics import median_low
from typing import Any

from domain.core.columns import Flagged
from domain.core.settings import CURRENCY, HOURS_IN
from domain.core.values import plain_text
from domain.importing.building import formats
from domain.importing.building.asset_names import names_in, row_assets
from domain.importing.building.built import Built
from domain.importing.building.context import resolve_dittos
from domain.importing.building.lists import declared
from domain.importing.building.logbook.job_kinds import job_kinds
from domain.importing.building.logbook.times import starts_and_durations
from domain.importing.building.reader import Reader, joined, summed
from domain.importing.finding.titles import TITLED_DATE
from domain.importing.notes import Topic, quoted
from domain.importing.parsing.codes import is_missing
from domain.importing.vocabulary import words
from domain.plant.logbook import LOGBOOK
from domain.text.folding import phrase_of, words_of
from domain.text.translation import tr
from domain.text.wording import counted

_STRAY = timedelta(days=5 * 365)


def build_logbook(reader: Reader) -> Built:
    if not reader.proposal.exported:
        _drop_non_events(reader)
    texts = reader.texts("text", " – ")
    texts = texts if reader.proposal.exported else resolve_dittos(texts)
    kinds, written, codes = job_kinds(reader, texts)
    starts, durations = starts_and_durations(reader)
    cells = {
        "asset": row_assets(reader),
        "start": starts,
        "duration_h": durations,
        "kind": kinds,
        "cost": _costs(reader),
        "text": texts,
        "type_code": written,
    }
    for name in ("component", "mode_id", "order"):
        if columns := reader.of(name):
            cells[name] = joined([names_in(reader, column) for column in columns], " ")
    more = ("whole_asset", "status", "position", "trade", "labour_h", "spare", "meter", "task", "due")
    for name in more if reader.proposal.exported else more[:1]:
        cells[name] = declared(reader, LOGBOOK.column(name))
    if durations.count(None) == len(durations) and not reader.proposal.exported:
        _time_until_running(reader, cells)
    if not any(written) and not any(map(reader.of, ("kind", "order", "breakdown", "planned"))):
        _quiet_days(reader, cells)
    _report_odd_amounts(reader, cells)
    _report_gaps(reader, cells)
    _report_odd_dates(reader, starts)
    _status_rows(reader, cells)
    _cancelled(reader)
    return Built(cells, codes, reader.texts("asset_description"), {CURRENCY: formats.currency(reader)})


def _costs(reader: Reader) -> list[Any]:
    parts = []
    for column in reader.of("cost"):
        values = formats.numbers(reader, column)
        # A cost in a merged cell was spent once.
        parts.append(
            [None if row in column.spanned else v for row, v in enumerate(values)] if column.spanned else values
        )
    return summed(parts) if parts else reader.blank()


def _drop_non_events(reader: Reader) -> None:
    """Such as a sum under the table, or a form's unused lines. Values filled down do not make a row an event."""
    names = ("asset", "location", "start", "start_time", "year", "text", "order", "type_code")
    telling = [column.cells for name in names for column in reader.of(name) if column.label != TITLED_DATE]
    for row, written in enumerate(zip(*telling, strict=True)):
        if not any(written):
            reader.drop(row, "it has no asset, date or description")


def _time_until_running(reader: Reader, cells: dict[str, list[Any]]) -> None:
    """In a log of changes of state, a failure lasts until its machine runs again."""
    starts, codes = cells["start"], cells["type_code"]
    running = {code for code in set(codes) if type(code) is str and phrase_of(code) in words("running")}
    if not running or not any(type(start) is datetime and start.time() != time() for start in starts):
        return
    down: dict[Any, int] = {}
    for row in sorted((row for row, start in enumerate(starts) if type(start) is datetime), key=starts.__getitem__):
        if cells["kind"][row] == "failure":
            down.setdefault(cells["asset"][row], row)
        elif codes[row] in running and (first := down.pop(cells["asset"][row], None)) is not None:
            cells["duration_h"][first] = (starts[row] - starts[first]) / timedelta(hours=1)
    if any(cells["duration_h"]):
        reader.remarks.append(f"No column gives downtime, so a failure lasts until the next {quoted(sorted(running))}.")


def _quiet_days(reader: Reader, cells: dict[str, list[Any]]) -> None:
    """A production report has a row for each day or shift, whether or not anything stopped."""
    rows = enumerate(zip(cells["duration_h"], cells["cost"], cells["text"], strict=True))
    quiet = [row for row, (hours, cost, text) in rows if hours == 0 and not cost and is_missing(text)]
    if quiet and any(cells["duration_h"]):
        for row in quiet:
            cells["kind"][row] = "other"
        reader.remarks.append(
            f"But a row with no downtime, cost or description is no failure: {counted(len(quiet), 'row')}."
        )


def _report_odd_amounts(reader: Reader, cells: dict[str, list[Any]]) -> None:
    durations = cells["duration_h"]
    lasting = [hours for hours in durations if type(hours) is float and hours]
    longest = max(HOURS_IN["years"], 100 * median_low(lasting or [0]))
    for row in (row for row, hours in enumerate(durations) if type(hours) is float and hours > longest):
        message = f"the job lasts {durations[row]:,.0f} h, far longer than the others"
        reader.note(Topic.ODD, row, reader.holder("duration_h", row), message)
    if credits := [row for row, cost in enumerate(cells["cost"]) if type(cost) is float and cost < 0]:
        first = reader.note_at(Topic.ODD, credits[0], reader.holder("cost", credits[0]), "").where
        reader.remarks.append(f"A negative cost is kept as a credit: {counted(len(credits), 'row')}, from {first}.")


def _report_gaps(reader: Reader, cells: dict[str, list[Any]]) -> None:
    for name, what in (("asset", "asset"), ("start", "date")):
        for row in (row for row, cell in enumerate(cells[name]) if cell is None):
            reader.note(Topic.MISSING, row, reader.holder(name, row), f"the row has no {what}, and was kept")


def _report_odd_dates(reader: Reader, starts: list[Any]) -> None:
    tomorrow = datetime.now() + timedelta(days=1)
    dated = sorted(start for start in starts if type(start) is datetime)
    # A slip in the year leaves a lone row long before all the others.
    early = [n for n in range(1, min(len(dated), 1 + len(dated) // 20)) if dated[n] - dated[n - 1] > _STRAY]
    first = dated[early[-1]] if early else datetime.min
    if not dated or (dated[-1] <= tomorrow and not early):
        return
    for row, start in enumerate(starts):
        if type(start) is datetime and start > tomorrow:
            reader.note(Topic.FUTURE, row, reader.holder("start", row), f"{plain_text(start)} is in the future")
        elif type(start) is datetime and start < first:
            message = f"{plain_text(start)} is years before the other rows"
            reader.note(Topic.ODD, row, reader.holder("start", row), message)


def _cancelled(reader: Reader) -> None:
    statuses = reader.texts("status")
    void = {status for status in set(statuses) if type(status) is str and words("cancelled") & set(words_of(status))}
    for row in (row for row, status in enumerate(statuses) if status in void):
        if reader.choices.drop_cancelled:
            reader.drop(row, f"its status is “{statuses[row]}”")
        else:
            message = f"its status is “{statuses[row]}”, and it was kept"
            reader.note(Topic.CANCELLED, row, reader.holder("status", row), message)


def _status_rows(reader: Reader, cells: dict[str, list[Any]]) -> None:
    """Some systems write a row each time that a job's status changes, or for each part or fitter."""
    statuses, starts = reader.texts("status"), cells["start"]
    orders = cells.get("order") or reader.blank()
    jobs: dict[tuple[Any, ...], list[int]] = {}
    for row, (asset, order, start, text) in enumerate(zip(cells["asset"], orders, starts, cells["text"], strict=True)):
        if (order or start) and row not in reader.dropped:
            jobs.setdefault((asset, order) if order else (asset, start, text), []).append(row)
    for rows in (rows for rows in jobs.values() if len(rows) > 1):
        rows.sort(key=lambda row: starts[row] if type(starts[row]) is datetime else datetime.max)
        first = reader.note_at(Topic.STATUS_ROW, rows[0], None, "").where
        if reader.choices.one_per_order:
            _fold(cells, rows)
            for row in rows[1:]:
                reader.drop(row, tr("it is the same job as an earlier row"), first)
            continue
        for earlier, row in pairwise(rows):
            repeated = cells["duration_h"][row] and cells["duration_h"][row] == cells["duration_h"][earlier]
            alike = all(column.cells[row] == column.cells[earlier] for column in reader.table.columns)
            if cells["kind"][row] == "other" != cells["kind"][rows[0]]:
                continue  # such as "Running" after "Down", which counts as no job
            if not alike and (orders[row] or statuses[row] != statuses[earlier] or (repeated and cells["text"][row])):
                reader.note(Topic.STATUS_ROW, row, None, f"it is the same job as {first}, and was kept")


def _fold(cells: dict[str, list[Any]], rows: list[int]) -> None:
    """The earliest row stands for the job. Status rows repeat a running total, so it takes the largest, not the sum."""
    for name in ("duration_h", "cost"):
        amounts = [cells[name][row] for row in rows if type(cells[name][row]) not in (Flagged, type(None))]
        if amounts:
            cells[name][rows[0]] = max(amounts)
