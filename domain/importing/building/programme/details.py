"""What else a PM list says of each task, and what its text suggests where it says nothing."""

from functools import lru_cache

from domain.core.values import plain_text
from domain.importing.building import formats
from domain.importing.building.built import Filled
from domain.importing.building.context import resolve_dittos
from domain.importing.building.lists import all_declared, respelt
from domain.importing.building.reader import Amounts, Reader, first_filled, usable
from domain.importing.building.units import hours
from domain.importing.parsing.codes import kind_of_code, read_flag
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import says, words
from domain.plant.naming.reader import Action, read_text
from domain.plant.trades import TRADES, Trade
from domain.programme.tasks import KINDS, TASKS, TaskRow
from domain.programme.today.spellings import kind_of
from domain.text.folding import phrase_of
from domain.text.translation import tr

_READ_HERE = (
    TaskRow.asset,
    TaskRow.component,
    TaskRow.text,
    TaskRow.kind,
    TaskRow.duration_h,
    TaskRow.statutory,
    TaskRow.needs_stop,
)
_ALWAYS = (TaskRow.id, TaskRow.trade, TaskRow.cost, TaskRow.last_done, TaskRow.first_due, TaskRow.fixed_dates)


def row_details(reader: Reader) -> Filled:
    """With a cell for each source row."""
    cells: Filled = {column: reader.blank() for column in _ALWAYS} | all_declared(reader, but=_READ_HERE)
    known = [*reader.project[TRADES][Trade.trade], *reader.project[TASKS][TaskRow.trade]]
    cells[TaskRow.trade] = respelt(resolve_dittos(cells[TaskRow.trade]), known)
    if reader.of("last_done")[1:]:
        visits = zip(*(formats.moments(reader, c, TaskRow.last_done) for c in reader.of("last_done")), strict=True)
        cells[TaskRow.last_done] = [max(filter(usable, days), default=None) for days in visits]
    durations = [hours(reader, column, TaskRow.duration_h) for column in reader.of("duration_h")]
    cells[TaskRow.duration_h] = first_filled(durations or [reader.blank()])
    if not any(says("labour", column.header) for column in reader.of("duration_h")):
        cells[TaskRow.duration_h] = _times(reader, cells[TaskRow.duration_h], "people")
    for column in reader.of("unit_cost") if not reader.of("cost") else ():
        cells[TaskRow.cost] = _times(reader, formats.numbers(reader, column, TaskRow.cost), "quantity")
    types = reader.texts("kind")
    kinds = {text: _kind(text) for text in set(types)}
    cells[TaskRow.kind] = [kinds[text] for text in types]
    if any(text and plain_text(text).lower() not in KINDS for text in kinds):
        reader.unspent.update(reader.of("kind"))
    legal = {text for text in kinds if type(text) is str and says("statutory", text)}
    stated = [reader.read(column, _is_statutory) for column in reader.of("statutory")]
    cells[TaskRow.statutory] = first_filled([*stated, [text in legal or None for text in types]])
    stops = [reader.read(column, needs_stop) for column in reader.of("needs_stop")]
    cells[TaskRow.needs_stop] = first_filled(stops or [reader.blank()])
    reader.unspent.update(column for column in reader.of("statutory") if column.profile.flags < 1)
    return cells


def _times(reader: Reader, amounts: Amounts, field: str) -> Amounts:
    for column in reader.of(field)[:1]:
        pairs = zip(amounts, column.cells, strict=True)
        return [a * read_number(n) if type(a) is float and is_number(n) and read_number(n) > 0 else a for a, n in pairs]
    return amounts


def _kind(text: object) -> str | None:
    if type(text) is not str:
        return None
    if text.lower() in KINDS:
        return text.lower()
    action = read_text(text).action
    return "renew" if action is Action.SWAPPED else action and kind_of(action, None)


def _is_statutory(cell: RawCell) -> bool:
    """The column may name the regulation."""
    try:
        return read_flag(cell)
    except ValueError:
        return not says("negation", plain_text(cell))


def needs_stop(cell: RawCell) -> bool:
    said = phrase_of(plain_text(cell))
    if said in words("stopped") or said in words("in_operation"):
        return said in words("stopped")
    return read_flag(cell)


def drop_idle_rows(reader: Reader) -> None:
    """Tasks that are switched off, or that a site does not have, and a planner's rows for what was done."""
    for column in reader.of("status"):
        off = {cell for cell in set(column.cells) if cell is not None and _is_off(plain_text(cell), column.header)}
        for row in (row for row, cell in enumerate(column.cells) if cell in off):
            reader.drop(row, tr("it is not active"), plain_text(column.cells[row]))
    for column in reader.of("quantity"):
        for row in (row for row, cell in enumerate(column.cells) if cell in (0, "0")):
            reader.drop(row, tr("its quantity is 0"))
    for column in reader.table.columns if reader.of("planner_mark") else ():
        said = {cell: phrase_of(plain_text(cell)) for cell in set(column.cells) - {None}}
        planned = {cell for cell, text in said.items() if text in words("plan_row")}
        paired = planned and all(text in words("done_row") for cell, text in said.items() if cell not in planned)
        if paired and column not in reader.of("planner_mark"):
            for row in (row for row, cell in enumerate(column.cells) if cell in said and cell not in planned):
                reader.drop(row, tr("it records what was done"))


def _is_off(status: str, header: str) -> bool:
    return (
        says("inactive", status)
        or says("cancelled", status)
        or (says("active", header) and status.lower() in words("no"))
    )


@lru_cache(maxsize=10_000)
def _proposed_kind(text: str, part: str | None, otherwise: str) -> str:
    action = read_text(text).action
    if action is None and says("testing", text):
        return "test"
    return kind_of(action, part, "check" if action is None and says("inspecting", text) else otherwise)


def propose_from_texts(reader: Reader, cells: Filled) -> None:
    # Under "Check point", "Oil level" needs no verb.
    headers = (column.header for column in reader.of("text") or reader.of("point"))
    otherwise = "check" if "inspect" in map(kind_of_code, headers) else "service"
    kinds, parts, legal = cells[TaskRow.kind], cells[TaskRow.component], cells[TaskRow.statutory]
    by_law = {text for text in set(cells[TaskRow.text]) if text and says("by_law", text)}
    for row, text in enumerate(cells[TaskRow.text]):
        if text and not (kinds[row] and parts[row]):
            reading = read_text(text)
            parts[row] = parts[row] or reading.component
            kinds[row] = kinds[row] or _proposed_kind(text, reading.component or parts[row], otherwise)
        if text in by_law and legal[row] is None:
            legal[row] = True
