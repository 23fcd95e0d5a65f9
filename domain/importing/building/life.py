"""Life data."""

from domain.core.columns import Flagged
from domain.core.values import plain_text
from domain.importing.building.asset_names import row_assets
from domain.importing.building.built import Built, Filled
from domain.importing.building.lists import declared
from domain.importing.building.reader import Parsed, Reader, first_filled
from domain.importing.building.units import hours
from domain.importing.finding.table import SourceColumn
from domain.importing.notes import Topic
from domain.importing.parsing.codes import read_flag
from domain.importing.parsing.numbers import is_number
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import words
from domain.plant.logbook import LifeRecord
from domain.text.folding import phrase_of
from domain.text.translation import tr, trn


def build_life(reader: Reader) -> Built:
    survived, earlier = _take_marks(reader)
    cells: Filled = {
        column: declared(reader, column) for column in (LifeRecord.time, LifeRecord.count, LifeRecord.entry)
    }
    cells[LifeRecord.asset] = row_assets(reader)
    if columns := reader.of("failed") or reader.of("censored"):
        cells[LifeRecord.failed] = first_filled(
            [_outcomes(reader, column, not reader.of("failed")) for column in columns]
        )
    else:
        cells[LifeRecord.failed] = [row not in survived for row in range(len(reader.table))]
    _place_inexact(reader, cells, earlier)
    for row, time in enumerate(cells[LifeRecord.time]):
        if time is None:
            reader.note(Topic.MISSING, row, reader.holder("time", row), tr("the row has no time, and was kept"))
        if cells[LifeRecord.asset][row] is None:
            reader.note(Topic.MISSING, row, reader.holder("asset", row), tr("the row has no asset, and was kept"))
    if not columns and all(cells[LifeRecord.failed]):
        reader.remarks.append(tr("No column tells failures from suspensions, so every row counts as a failure."))
    return Built(cells)


def _take_marks(reader: Reader) -> tuple[set[int], set[int]]:
    """The rows written 500+ or >500, which are suspensions, and those written <500. The times are read without them."""
    later, earlier, columns = set[int](), set[int](), []
    for column in reader.of("time"):
        cells = list(column.cells)
        for row, cell in enumerate(cells):
            if type(cell) is str and (bare := cell.lstrip("<>≤≥= ").removesuffix("+")) != cell and is_number(bare):
                (earlier if cell[0] in "<≤" else later).add(row)
                cells[row] = bare
        columns.append(SourceColumn(column.label, column.parts, cells, column.positions))
    reader.stand_ins["time"] = columns
    return later, earlier


def _place_inexact(reader: Reader, cells: Filled, earlier: set[int]) -> None:
    """Life data holds exact times, so a failure that was only found at an inspection goes midway since the last."""
    times, moved, late = cells[LifeRecord.time], 0, 0
    bounds = [hours(reader, column, LifeRecord.entry, usual="h") for column in reader.of("last_working")]
    said = first_filled([reader.texts("failed"), reader.texts("censored")])
    for row, since in enumerate(first_filled(bounds) if bounds else reader.blank()):
        word = phrase_of(plain_text(said[row]))
        if type(since) is float and times[row] is None:
            times[row] = since  # an interval without an end is a suspension
            cells[LifeRecord.failed][row] = said[row] is not None and cells[LifeRecord.failed][row]
        elif type(times[row]) is float and cells[LifeRecord.failed][row] is not False:
            if since is None and (row in earlier or word in words("left_censored")):
                since = 0.0
            if type(since) is float and since < times[row]:
                times[row], moved = (since + times[row]) / 2, moved + 1
            late += since is None and word in words("interval_censored")
    if moved:
        reader.unspent.update(reader.proposal.of("time"))
        reader.remarks.append(
            trn(
                "In {count:,} row the failure is only known to lie between two ages, and was put midway. Fits take "
                "that time as exact, so they are rough if the intervals are wide.",
                "In {count:,} rows the failure is only known to lie between two ages, and was put midway. Fits take "
                "that time as exact, so they are rough if the intervals are wide.",
                moved,
            )
        )
    if late:
        reader.remarks.append(
            trn(
                "In {count:,} row the failure lies in an interval whose start no column gives. The time was taken as "
                "exact, which overstates the life.",
                "In {count:,} rows the failure lies in an interval whose start no column gives. The time was taken "
                "as exact, which overstates the life.",
                late,
            )
        )


def _outcomes(reader: Reader, column: SourceColumn, inverted: bool) -> list[Parsed[bool]]:
    said = {phrase_of(plain_text(cell)) for cell in set(column.cells) if cell is not None}
    # F and S are failure and suspension, but beside T or N they are false and sí.
    yes_or_no = bool(said & {"t", "n"})

    def failed(cell: RawCell) -> bool:
        text = phrase_of(plain_text(cell))
        if text in words("left_censored") | words("interval_censored"):
            return True
        if not yes_or_no and (text in words("failed") or text in words("suspended")):
            return text in words("failed")
        return read_flag(cell) != inverted

    values = reader.read(column, failed)
    if inverted and said <= {"0", "1"}:
        reader.remarks.append(
            tr("1 in “{column}” was taken for a suspension, and 0 for a failure.", column=column.label)
        )
    blanks = [
        row for row, value in enumerate(values) if value is None and reader.table.block_of[row] in column.positions
    ]
    marks = {value for value in values if value is not None and type(value) is not Flagged}
    if blanks and len(marks) == 1 and said <= {"x", "f", "s", "c", "yes"} and not reader.proposal.exported:
        meant = not marks.pop()
        if meant:
            reader.remarks.append(tr("A blank in “{column}” was taken for a failure.", column=column.label))
        else:
            reader.remarks.append(tr("A blank in “{column}” was taken for a suspension.", column=column.label))
        return [meant if value is None else value for value in values]
    for row in blanks:
        reader.note(
            Topic.MISSING, row, column, tr("{column} is empty, so the row counts as a failure", column=column.label)
        )
    return values
