"""How often each row of a PM list is done, from whichever columns say so."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from domain.core.columns import Flagged
from domain.importing.building.context import fills_down
from domain.importing.building.intervals import NOT_RECURRING, settle_letters, written_intervals
from domain.importing.building.programme.charts import Marked, chart_texts, frequency_marks, planner_marks
from domain.importing.building.reader import Parsed, Reader
from domain.importing.parsing.intervals import Interval, Letters


@dataclass(frozen=True)
class Timing:
    written: list[Parsed[Interval]]  # for each source row; it may be NOT_RECURRING
    marked: dict[int, list[Marked]]
    letters: Letters

    @property
    def timed_rows(self) -> set[int]:
        return {row for row, found in enumerate(self.written) if found is not None} | self.marked.keys()


def timing_of(reader: Reader, last_done: Sequence[Parsed[date]], due: Sequence[Parsed[date]]) -> Timing:
    columns = [*reader.of("interval"), *reader.of("per_year")]
    texts = {cell for column in columns for cell in set(column.cells) if type(cell) is str}
    texts |= {f"2 {cell}" for column in reader.of("interval_unit") for cell in set(column.cells) if type(cell) is str}
    letters = settle_letters(reader, texts | chart_texts(reader))
    gaps = [
        24 * (later - earlier).days if type(earlier) is date and type(later) is date and later > earlier else None
        for earlier, later in zip(last_done, due, strict=True)
    ]
    written = reader.blank()
    for column in columns:
        found = written_intervals(reader, column, letters, gaps)
        if any(
            one is NOT_RECURRING or (type(one) is Interval and (one.other_usage or one.wordy)) for one in set(found)
        ):
            reader.unspent.add(column)
        written = found if column is columns[0] else list(map(_whichever_first, written, found))
    marked = planner_marks(reader, letters) | frequency_marks(reader, letters)
    return Timing(written, marked, letters)


def _whichever_first(one: Parsed[Interval], other: Parsed[Interval]) -> Parsed[Interval]:
    if one is None or one is NOT_RECURRING or isinstance(one, Flagged):
        return one if other is None or (other is NOT_RECURRING and one) else other
    return one | other if type(other) is Interval and other is not NOT_RECURRING else one


def blank_is_as_above(reader: Reader, timing: Timing) -> bool:
    columns = reader.of("interval")
    return len(columns) == 1 and not timing.marked and fills_down(reader, columns[0], columns[0], plausible=True)
