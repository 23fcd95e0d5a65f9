"""What an import has to say about particular rows and cells."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import islice

from domain.core.columns import Column, Kind
from domain.core.table import Table, TableSpec
from domain.importing.reading.sheet import Sheet

_NAMED = 20  # of each topic, in the warnings
_EXAMPLES = 3
_ONE_BY_ONE = 5  # more notes than this on one matter are summed up
_PARTICULARS = re.compile(r" \(“.*”\)$|(?<=duplicate) of .*|(?<=same job) as .*", re.S)


class Topic(Enum):
    BAD_CELL = "unreadable cell"
    SHIFTED = "shifted row"
    MISSING = "missing value"
    WRONG_RPN = "wrong stated RPN"
    FUTURE = "future date"
    ODD = "doubtful value"
    DUPLICATE = "duplicate"
    STATUS_ROW = "same job"
    CANCELLED = "cancelled job"
    LEFT_OUT = "left out"
    KNOWN = "already in the project"
    UPDATED = "updated"


# These come by the hundred, so they get one sentence each.
_IN_BULK = {
    Topic.FUTURE: "dated in the future, perhaps planned orders",
    Topic.DUPLICATE: "exact duplicates of earlier rows, and were kept",
    Topic.CANCELLED: "cancelled jobs, and were kept",
    Topic.STATUS_ROW: "further rows of a job that is already listed, and were kept",
}


@dataclass(frozen=True, slots=True)
class Note:
    topic: Topic
    sheet: Sheet
    row: int
    column: int | None
    message: str

    @property
    def where(self) -> str:
        return self.sheet.address(self.row, self.column)


NOTES = TableSpec(
    "report",
    "Rows and cells to look at",
    (
        Column("topic", "What", width=20),
        Column("where", "Where", width=16),
        Column("message", "Why", width=80),
        Column("sheet", "Sheet"),
        Column("row", "Row", Kind.ANY),
    ),
)


def in_order(notes: Iterable[Note]) -> list[Note]:
    """The gravest topics first."""
    rank = {topic: number for number, topic in enumerate(Topic)}
    return sorted(notes, key=lambda note: (rank[note.topic], note.row))


def notes_table(notes: Sequence[Note]) -> Table:
    cells: dict[str, Iterable[object]] = {
        "topic": [note.topic.value for note in notes],
        "where": [note.where for note in notes],
        "message": [note.message for note in notes],
        "sheet": [note.sheet.name or None for note in notes],
        "row": [note.row + 1 for note in notes],
    }
    return Table(NOTES, cells)


def sentences(notes: Sequence[Note], file_name: str) -> dict[Topic, list[str]]:
    """The notes as warnings, few enough to read."""
    by_topic = defaultdict(list)
    for note in notes:
        if note.topic is not Topic.KNOWN:
            by_topic[note.topic].append(note)
    found: dict[Topic, list[str]] = {}
    for topic, group in by_topic.items():
        if topic in _IN_BULK and len(group) > 1:
            found[topic] = [f"{file_name}: {len(group):,} rows are {_IN_BULK[topic]} ({_places(group)})."]
            continue
        if topic is Topic.LEFT_OUT and len(group) > _ONE_BY_ONE:
            found[topic] = _by_reason(group, file_name)
            continue
        named = _first_of_each_column(group)[:_NAMED]
        found[topic] = [f"{file_name}, {note.where}: {note.message}." for note in named]
        if more := len(group) - len(named):
            found[topic].append(f"{file_name}: the report has {more:,} more like that ({topic.value}).")
    return found


def _first_of_each_column(notes: Sequence[Note]) -> list[Note]:
    """So that a column of bad cells does not hide a single one elsewhere."""
    seen, first = Counter[int | None](), []
    for note in notes:
        seen[note.column] += 1
        if seen[note.column] <= _ONE_BY_ONE:
            first.append(note)
    return first


def _places(notes: Sequence[Note]) -> str:
    return "; ".join(note.where for note in notes[:_EXAMPLES]) + ("; …" if notes[_EXAMPLES:] else "")


def _by_reason(notes: Sequence[Note], file_name: str) -> list[str]:
    reasons = defaultdict(list)
    for note in notes:
        reasons[_PARTICULARS.sub("", note.message)].append(note)
    return [
        f"{file_name}: {len(group):,} rows were each {reason} ({_places(group)})."
        if group[1:]
        else f"{file_name}, {group[0].where}: {group[0].message}."
        for reason, group in islice(reasons.items(), _NAMED)
    ]


def quoted(texts: Iterable[str], most: int = 8) -> str:
    texts = list(texts)
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(f"“{text}”" for text in texts[:most]) + more
