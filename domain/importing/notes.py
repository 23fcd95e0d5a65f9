"""What an import has to say about particular rows and cells."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import islice

from domain.core.columns import Column, Kind
from domain.core.table import Table, TableSpec
from domain.importing.reading.sheet import Sheet
from domain.text.translation import phrase, tr

_NAMED = 20  # of each topic, in the warnings
_EXAMPLES = 3
_ONE_BY_ONE = 5  # more notes than this on one matter are summed up


class Topic(Enum):
    BAD_CELL = phrase("unreadable cell")
    SHIFTED = phrase("shifted row")
    MISSING = phrase("missing value")
    WRONG_RPN = phrase("wrong stated RPN")
    FUTURE = phrase("future date")
    ODD = phrase("doubtful value")
    METER = phrase("meter fault")
    DIFFERS = phrase("differs from the project")
    DUPLICATE = phrase("duplicate")
    STATUS_ROW = phrase("same job")
    CANCELLED = phrase("cancelled job")
    LEFT_OUT = phrase("left out")
    KNOWN = phrase("already in the project")
    UPDATED = phrase("updated")


# These come by the hundred, so they get one sentence each.
_IN_BULK = {
    Topic.FUTURE: phrase("{file}: {count:,} rows are dated in the future, and were kept as open orders ({places})."),
    Topic.DUPLICATE: phrase("{file}: {count:,} rows are exact duplicates of earlier rows, and were kept ({places})."),
    Topic.CANCELLED: phrase("{file}: {count:,} rows are cancelled jobs, and were kept as such ({places})."),
    Topic.DIFFERS: phrase("{file}: {count:,} rows differ from the project's, which were not changed ({places})."),
    Topic.UPDATED: phrase("{file}: {count:,} rows updated the project's ({places})."),
    Topic.STATUS_ROW: phrase("{file}: {count:,} rows repeat a job that is already listed, and were kept ({places})."),
}


@dataclass(frozen=True, slots=True)
class Note:
    topic: Topic
    sheet: Sheet
    row: int
    column: int | None
    message: str
    reason: str = ""  # for a row that was left out, without what is particular to it

    @property
    def where(self) -> str:
        return self.sheet.address(self.row, self.column)


def left_out(sheet: Sheet, row: int, reason: str, detail: str = "") -> Note:
    message = tr("left out, as {reason}", reason=reason)
    return Note(Topic.LEFT_OUT, sheet, row, None, f"{message} ({detail})" if detail else message, reason)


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
        "topic": [tr(note.topic.value) for note in notes],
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
            found[topic] = [tr(_IN_BULK[topic], file=file_name, count=len(group), places=_places(group))]
            continue
        if topic is Topic.LEFT_OUT and len(group) > _ONE_BY_ONE:
            found[topic] = _by_reason(group, file_name)
            continue
        named = _first_of_each_column(group)[:_NAMED]
        found[topic] = [f"{file_name}, {note.where}: {note.message}." for note in named]
        if more := len(group) - len(named):
            found[topic].append(
                tr(
                    "{file}: the report has {count:,} more like that ({topic}).",
                    file=file_name,
                    count=more,
                    topic=tr(topic.value),
                )
            )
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
        reasons[note.reason].append(note)
    return [
        tr(
            "{file}: {count:,} rows were each left out, as {reason} ({places}).",
            file=file_name,
            count=len(group),
            reason=reason,
            places=_places(group),
        )
        if group[1:]
        else f"{file_name}, {group[0].where}: {group[0].message}."
        for reason, group in islice(reasons.items(), _NAMED)
    ]


def quoted(texts: Iterable[str], most: int = 8) -> str:
    texts = list(texts)
    first = ", ".join(f"“{text}”" for text in texts[:most])
    return tr("{first} and {count:,} more", first=first, count=len(texts) - most) if texts[most:] else first
