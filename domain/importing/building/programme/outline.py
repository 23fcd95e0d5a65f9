"""The rows of a PM list that are no tasks: headings that name a machine or an interval, and lines that run on."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from domain.core.values import plain_text
from domain.importing.building.reader import Reader
from domain.importing.finding.table import SourceColumn
from domain.importing.parsing.intervals import is_interval, is_not_recurring
from domain.text.translation import tr

_NUMBERING = re.compile(r"(?:[\d.]{1,7}|[IVX]{1,5}|[A-Za-z])[.)]?")
_NUMBERED = re.compile(r"(?:\d{1,2}(?:\.\d+)*|[IVX]{1,4}|[A-Z])[.)] +")
_LONGEST_HEADING = 8  # words


@dataclass
class Outline:
    """For each source row."""

    subjects: list[str | None]  # the heading that stands nearest above
    sections: list[str | None]  # the heading above that one
    intervals: list[str | None]
    headings: set[int] = field(default_factory=set)
    run_on: dict[int, str] = field(default_factory=dict)  # the rest of a task's text


def outline_of(reader: Reader, timed: Collection[int], blank_is_as_above: bool) -> Outline:
    """`timed` are the rows that give an interval of their own."""
    table, outline = reader.table, Outline(reader.blank(), reader.blank(), reader.blank())
    tasks = reader.of("text") or reader.of("point")
    subject = section = interval = None
    last_task, after_heading = -1, False
    for row, block in enumerate(table.block_of):
        if not row or block is not table.block_of[row - 1]:
            subject = section = interval = None
            last_task, after_heading = -1, False
            for title in block.above[-1:] if row else ():
                interval = next(map(str, filter(is_interval, block.sheet.filled(title).values())), None)
        alone = None if row in timed else _lone_cell(table.columns, row)
        column, text = alone or (None, "")
        if column is None or row in reader.dropped:
            last_task, after_heading = row, False
        elif is_interval(text.rstrip(":")) or (is_not_recurring(text) and len(text.split()) < 3):
            interval = text.rstrip(":")
            reader.drop(row, tr("it is a heading or a note"), f"“{text}”")
        elif column in tasks and not _heads(reader, row, column, text, bool(timed) and not blank_is_as_above):
            if timed and not blank_is_as_above and not interval and last_task in timed and not after_heading:
                outline.run_on[last_task] = f"{outline.run_on.get(last_task, '')} {text}"
                reader.drop(row, tr("it continues the task above, and was joined to it"), f"“{text}”")
            else:
                last_task, after_heading = row, False
        else:
            reader.drop(row, tr("it is a heading or a note"), f"“{text[:50]}”")
            if _is_columns_own(reader, row, column) or len(text.split()) > _LONGEST_HEADING:
                continue
            outline.headings.add(row)
            section = subject if after_heading else section
            subject, after_heading = (
                _NUMBERED.sub("", text, 1).rstrip(": ") if _NUMBERED.match(text) else text.rstrip(": "),
                True,
            )
        outline.subjects[row], outline.sections[row], outline.intervals[row] = subject, section, interval
    return outline


def _lone_cell(columns: Sequence[SourceColumn], row: int) -> tuple[SourceColumn, str] | None:
    """The one thing that a row says, but for its number."""
    found = [(c, plain_text(c.cells[row])) for c in columns if c.cells[row] is not None and row not in c.spanned]
    if len(found) == 2 and _NUMBERING.fullmatch(found[0][1]):
        del found[0]
    return found[0] if len(found) == 1 else None


def _heads(reader: Reader, row: int, column: SourceColumn, text: str, others_are_timed: bool) -> bool:
    """Whether a lone cell among the tasks is a heading."""
    block, sheet_row = reader.table.block_of[row], reader.table.sheet_rows[row]
    banner = any(top == sheet_row and right > left for top, left, _, right in block.sheet.merges)
    written = [cell for cell in column.cells[:200] if type(cell) is str]
    shouted = text.isupper() and sum(map(str.isupper, written)) < len(written) / 2
    named = any(map(reader.of, ("asset", "component", "location"))) or bool(reader.of("point") and reader.of("text"))
    return banner or shouted or text.endswith(":") or (others_are_timed and not named and not text[0].islower())


def _is_columns_own(reader: Reader, row: int, column: SourceColumn) -> bool:
    """An asset or an assembly on a row of its own, with blanks below it."""
    below = column.cells[row + 1] if row + 1 < len(column.cells) else None
    return reader.proposal.field_of(column) in ("asset", "component") and below is None
