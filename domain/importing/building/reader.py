"""Reading mapped columns, with a decision for each on how it is written, and a note for each cell that fails."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import Any, TypeAlias, TypeVar

from algorithms.progress import Progress
from domain.core.columns import Column, Flagged, Kind
from domain.core.project import Project
from domain.core.values import parse, plain_text
from domain.importing.choices import Aspect, Choices, Decision, answer_key
from domain.importing.fields import TARGETS
from domain.importing.finding.table import SourceColumn, SourceTable
from domain.importing.mapping.contest import Proposal
from domain.importing.notes import Note, Topic, left_out
from domain.importing.parsing.codes import is_ditto, is_missing
from domain.importing.reading.sheet import RawCell
from domain.text.translation import tr

T = TypeVar("T")
Parsed: TypeAlias = T | Flagged | None  # a cell that was read, could not be, or is empty
Texts = list[Parsed[str]]
Amounts = list[Parsed[float]]
Moments = list[Parsed[datetime]]
Clocks = list[Parsed[timedelta]]


class Reader:
    """Rows are counted as in the source table."""

    def __init__(
        self, table: SourceTable, proposal: Proposal, choices: Choices, project: Project, progress: Progress
    ) -> None:
        self.project = project
        self.table, self.proposal, self.choices, self.progress = table, proposal, choices, progress
        self.target = TARGETS[choices.kind]
        self.notes: list[tuple[int, Note]] = []
        self.decisions: dict[str, Decision] = {}
        self.remarks: list[str] = []
        self.doubts: list[str] = []  # remarks that the user must answer
        self.dropped: set[int] = set()
        self.empty_marks: dict[str, list[str]] = {}  # such as "#" and "n/a", by column
        self.stand_ins: dict[str, list[SourceColumn]] = {}  # reworked copies of a field's columns
        if proposal.exported:
            texts = (c.name for c in self.target.spec.columns if c.kind is Kind.TEXT and not c.choices)
            self.stand_ins = {name: list(map(table.verbatim, proposal.of(name))) for name in texts}
        self.spent: set[SourceColumn] = set()  # helper columns that the result holds in full
        self.unspent: set[SourceColumn] = set()  # mapped columns that it does not

    def of(self, field: str) -> list[SourceColumn]:
        return self.stand_ins.get(field) or self.proposal.of(field)

    def blank(self) -> list[Any]:
        return [None] * len(self.table)

    def note(self, topic: Topic, row: int, column: SourceColumn | None, message: str) -> None:
        self.notes.append((row, self.note_at(topic, row, column, message)))

    def note_at(self, topic: Topic, row: int, column: SourceColumn | None, message: str) -> Note:
        block = self.table.block_of[row]
        position = column.positions.get(block) if column else None
        return Note(topic, block.sheet, self.table.sheet_rows[row], position, message)

    def holder(self, field: str, row: int) -> SourceColumn | None:
        """The field's column on the sheet that this row is from."""
        return next((column for column in self.of(field) if self.table.block_of[row] in column.positions), None)

    def drop(self, row: int, reason: str, detail: str = "") -> None:
        """Rows with one reason are reported together, whatever their details."""
        if row not in self.dropped:
            self.dropped.add(row)
            note = left_out(self.table.block_of[row].sheet, self.table.sheet_rows[row], reason, detail)
            self.notes.append((row, note))

    def decide(self, aspect: Aspect, about: SourceColumn | str, answer: str, reason: str, sure: bool = True) -> str:
        """The user's answer if there is one, else the given one. It is about a column, a code, or "" for the table."""
        label = about if isinstance(about, str) else about.label
        key, answers = answer_key(aspect, label), self.choices.answers
        if told := answers.get(key) or answers.get(answer_key(aspect)):
            answer, reason, sure = told, tr("as you chose"), True
        elif not sure and key in self.choices.usual:
            answer, reason, sure = self.choices.usual[key], tr("as in the last file of this layout"), True
        self.decisions[key] = Decision(aspect, label, answer, reason, sure)
        return answer

    def read(
        self,
        column: SourceColumn,
        convert: Callable[[RawCell], T],
        checked_as: Column | None = None,
        missing: Callable[[RawCell], bool] = is_missing,
    ) -> list[Parsed[T]]:
        """Each cell converted, None or Flagged. Equal cells are converted once."""
        self.progress.check()
        results: dict[RawCell, Any] = {}
        low, high = _plainly_allowed(checked_as)
        for cell in set(column.cells):
            try:
                if type(cell) is Flagged or cell is None:
                    results[cell] = cell
                elif missing(cell):
                    results[cell] = None
                else:
                    value = convert(cell)
                    plain = isinstance(value, float) and low < value < high
                    results[cell] = value if plain or checked_as is None else parse(checked_as, value)
            except ValueError as error:
                results[cell] = Flagged(plain_text(cell), str(error))
        values = [results[cell] for cell in column.cells]
        if marks := sorted(cell for cell, value in results.items() if value is None and type(cell) is str):
            self.empty_marks[column.label] = marks
        if Flagged in set(map(type, results.values())):
            for row, value in enumerate(values):
                if (
                    type(value) is Flagged
                    and is_ditto(column.cells[row])
                    and row
                    and type(values[row - 1]) is not Flagged
                ):
                    values[row] = values[row - 1]
                elif type(value) is Flagged:
                    self.note(Topic.BAD_CELL, row, column, f"{column.label}: {value.reason}")
        return values

    def texts(self, field: str, joint: str = " ") -> Texts:
        """A field's columns as text, joined."""
        columns = [self.read(column, as_text, missing=lambda _: False) for column in self.of(field)]
        return joined(columns, joint) if columns else self.blank()


def _plainly_allowed(column: Column | None) -> tuple[float, float]:
    """The numbers that need no further check, which is slow on a long column."""
    if column is None or column.kind is not Kind.NUMBER:
        return 0, 0
    low, high = column.plausible
    return low, high if column.below is None else min(high, column.below)


def as_text(cell: RawCell) -> str:
    return cell if type(cell) is str else plain_text(cell)


def joined(columns: Sequence[Texts], joint: str) -> Texts:
    if len(columns) == 1:
        return columns[0]
    rows = ([cell for cell in cells if cell is not None] for cells in zip(*columns, strict=True))
    return [cells[0] if len(cells) == 1 else joint.join(map(plain_text, cells)) or None for cells in rows]


def first_filled(columns: Sequence[Sequence[T]]) -> list[T]:
    values = list(columns[0])
    for other in columns[1:]:
        values = [cell if value is None else value for value, cell in zip(values, other, strict=True)]
    return values


def summed(columns: Sequence[Amounts]) -> Amounts:
    """One unreadable part leaves the sum unknown."""
    if len(columns) == 1:
        return columns[0]
    return list(map(_sum, zip(*columns, strict=True)))


def _sum(cells: Sequence[Parsed[float]]) -> Parsed[float]:
    known = [cell for cell in cells if isinstance(cell, int | float)]
    return next((c for c in cells if type(c) is Flagged), None) or (round(sum(known), 10) if known else None)


def usable(cell: Parsed[T]) -> T | None:
    return None if isinstance(cell, Flagged) else cell
