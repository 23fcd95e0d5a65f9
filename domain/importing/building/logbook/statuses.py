"""Whether each job was done, is still open, or was cancelled."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import compress

from domain.core.project import Project
from domain.core.values import plain_text
from domain.importing.building.built import Filled
from domain.importing.building.reader import Parsed, Reader, as_text
from domain.importing.choices import Aspect, answer_key
from domain.importing.finding.table import SourceColumn
from domain.importing.notes import Topic
from domain.importing.parsing.codes import is_missing, read_flag, status_of
from domain.importing.parsing.dates import OrderEvidence, is_moment, read_moment
from domain.importing.vocabulary import says, words
from domain.plant.logbook import LOGBOOK, Event
from domain.text.folding import phrase_of
from domain.text.translation import tr

_MOST_ASKED = 12
_LEEWAY = timedelta(days=31)


def statuses(reader: Reader, cells: Filled) -> list[str]:
    stated = _stated(reader)
    _by_actual_dates(reader, stated, cells)
    found = [status or "done" for status in stated]
    tomorrow = datetime.now() + timedelta(days=1)
    exported = min(_export_date(reader, cells[Event.start], stated), _end_of_history(cells))
    for row, start in enumerate(cells[Event.start]):
        if (
            found[row] != "cancelled"
            and type(start) is datetime
            and start > (tomorrow if stated[row] else min(tomorrow, exported))
        ):
            found[row] = "open"
            message = tr("{date} lies after the file was made, so the order is open", date=plain_text(start))
            reader.note(Topic.FUTURE, row, reader.holder("start", row), message)
    for row in (row for row, status in enumerate(found) if status == "cancelled"):
        if reader.choices.drop_cancelled:
            reader.drop(row, tr("it was cancelled"))
        else:
            reader.note(Topic.CANCELLED, row, reader.holder("status", row), tr("it was cancelled, and is kept as such"))
    return found


def _stated(reader: Reader) -> list[str]:
    """Nothing where the file does not say."""
    columns = reader.of("status")
    if len(columns) == 1 and columns[0].profile.flags > 0.9:
        return _from_ticks(reader, columns[0])
    written = reader.texts("status")
    counts = Counter(cell for cell in written if not is_missing(cell))
    meanings = {cell: status_of(as_text(cell)) for cell in counts}
    # A column with no known status is about something else, such as the machine's state.
    known = any(meanings.values())
    if "done" not in meanings.values():
        meanings |= {cell: "" for cell in counts if says("approved", as_text(cell))}
    for rank, (cell, _) in enumerate(counts.most_common()):
        code, status = as_text(cell), meanings[cell]
        told = answer_key(Aspect.STATUS, code) in reader.choices.answers
        if told or (known and rank < _MOST_ASKED and status != "done" and phrase_of(code) not in words("running")):
            reason = tr("its words say so") if status else tr("a guess: its words do not say")
            meanings[cell] = reader.decide(Aspect.STATUS, code, status or "done", reason, bool(status))
    return [meanings.get(cell, "") for cell in written]


def _from_ticks(reader: Reader, column: SourceColumn) -> list[str]:
    ticks = reader.read(column, read_flag)
    blank = "open" if True in ticks and False not in ticks else ""
    statuses: dict[Parsed[bool], str] = {True: "done", False: "open", None: blank}
    return [statuses.get(tick, "") for tick in ticks]


def _by_actual_dates(reader: Reader, stated: list[str], cells: Filled) -> None:
    """An order with an actual finish is done, even if nobody closed it. One with only a planned date is not."""
    for column in (column for column in reader.of("end") if says("actual", column.header)):
        for row, status in enumerate(stated):
            if (
                status == "open"
                and not is_missing(column.cells[row])
                and not reader.choices.answers.keys() & _keys(reader, row)
            ):
                stated[row] = "done"
    if not any(says("intended", column.header) for column in reader.of("second_start")):
        return
    happened = [
        column.cells for name in ("start", "end") for column in reader.of(name) if not says("intended", column.header)
    ]
    for row, status in enumerate(stated):
        spent = cells[Event.cost][row] or cells[Event.duration_h][row]
        if not status and not spent and all(is_missing(dates[row]) for dates in happened):
            stated[row] = "open"


def _keys(reader: Reader, row: int) -> set[str]:
    return {answer_key(Aspect.STATUS, plain_text(column.cells[row])) for column in reader.of("status")}


def _end_of_history(cells: Filled) -> datetime:
    """Planned work that goes on long after the failures have stopped is still to come, as the life models judge it."""
    rows = zip(cells[Event.start], cells[Event.kind], strict=True)
    dated = [(start, kind) for start, kind in rows if type(start) is datetime]
    last_failure = max((start for start, kind in dated if kind == "failure"), default=None)
    if last_failure is None or max(start for start, _ in dated) < last_failure + _LEEWAY:
        return datetime.max
    from domain.life.log import read_log

    log = LOGBOOK.holding(Event(asset="any", start=start, kind=kind) for start, kind in dated)
    history = read_log(Project().with_tables(log)).is_history
    return max(compress((start for start, _ in dated), history), default=datetime.max)


def _export_date(reader: Reader, starts: Sequence[Parsed[datetime]], stated: Sequence[str]) -> datetime:
    """A little after the last day on which a row was written, or a job was closed."""
    used = [*reader.of("start"), *reader.of("end")]
    for column in reader.table.columns:
        if (
            column not in used
            and says("recorded", column.header)
            and column.profile.dates > 0.8
            and column.profile.filled > 0.8
        ):
            written = [cell for cell in set(column.cells) if is_moment(cell)]
            order = next(iter(OrderEvidence(written).only), "dmy")
            closed = (
                start
                for start, status in zip(starts, stated, strict=True)
                if status == "done" and type(start) is datetime
            )
            last = max(*(read_moment(cell, order) for cell in written), *closed, datetime.min) + _LEEWAY
            # Orders that were all loaded on one day, long before most were done, tell nothing.
            if sum(type(start) is datetime and start > last for start in starts) < len(starts) / 2:
                return last
    return datetime.max
