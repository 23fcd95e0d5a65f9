"""What an import has to say about particular rows and cells."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum

from domain.core.columns import Column, Kind
from domain.core.table import Table, TableSpec
from domain.importing.reading.sheet import Sheet

_NAMED = 20  # of each topic, in the warnings
_EXAMPLES = 3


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
    Topic.FUTURE: "{count} dated in the future, perhaps planned orders",
    Topic.DUPLICATE: "{count} exact duplicates of earlier rows, and were kept",
    Topic.CANCELLED: "{count} cancelled jobs, and were kept",
    Topic.STATUS_ROW: "{count} further rows of a job that is already listed, and were kept",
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
            places = "; ".join(note.where for note in group[:_EXAMPLES]) + ("; …" if group[_EXAMPLES:] else "")
            found[topic] = [f"{file_name}: {_IN_BULK[topic].format(count=f'{len(group):,} rows are')} ({places})."]
            continue
        found[topic] = [f"{file_name}, {note.where}: {note.message}." for note in group[:_NAMED]]
        if len(group) > _NAMED:
            found[topic].append(
                f"{file_name}: {len(group) - _NAMED:,} more like that ({topic.value}) are in the report."
            )
    return found


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(texts: Iterable[str], most: int = 8) -> str:
    texts = list(texts)
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(f"“{text}”" for text in texts[:most]) + more
