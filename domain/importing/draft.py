"""A table that has been read and checked, and is ready to go into a project."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from algorithms.progress import Progress
from domain.core.columns import Flagged
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.core.values import plain_text
from domain.fmea.observed import OBSERVED
from domain.fmea.worksheet import ACTION_PRIORITY
from domain.importing.building.built import Built
from domain.importing.building.fmea.rows import build_fmea
from domain.importing.building.lists import build_assets, build_life, build_list
from domain.importing.building.logbook.rows import build_logbook
from domain.importing.building.own_columns import own_columns
from domain.importing.building.reader import Reader
from domain.importing.building.row_checks import check_duplicates, check_shifted
from domain.importing.choices import Choices, Decision
from domain.importing.finding.table import SourceTable
from domain.importing.mapping.contest import Proposal
from domain.importing.names import near_identical, one_spelling
from domain.importing.notes import Note, Topic, left_out, quoted
from domain.importing.reading.sheet import Sheet
from domain.plant.assets import asset_names
from domain.text.wording import counted

_BUILDERS = {"logbook": build_logbook, "fmea": build_fmea, "assets": build_assets, "life": build_life}


@dataclass(frozen=True, eq=False)
class Draft:
    source: SourceTable
    choices: Choices
    proposal: Proposal
    built: Built
    table: Table
    source_rows: Sequence[int]  # for each row of `table`
    decisions: Sequence[Decision]
    notes: Sequence[Note]
    remarks: Sequence[str]
    similar_names: Sequence[Sequence[str]]  # each group starts with the name that a merge would keep
    renames: Mapping[str, str]
    name_counts: Mapping[str, int]  # rows, before any merge

    @property
    def questions(self) -> list[str]:
        """What was guessed, the gravest first."""
        found = [*(str(decision) for decision in self.decisions if not decision.sure), *self.proposal.doubts.values()]
        guessed = [f"“{code.code}” as {code.kind}" for code in self.built.codes if not code.sure]
        return [*found, *([f"Unknown type codes were read: {', '.join(guessed[:4])}."] if guessed else [])]

    def note(self, topic: Topic, row: int, message: str) -> Note:
        """On a row of `table`."""
        source = self.source_rows[row]
        return Note(topic, self.source.block_of[source].sheet, self.source.sheet_rows[source], None, message)


def make_draft(
    source: SourceTable, proposal: Proposal, choices: Choices, project: Project, progress: Progress
) -> Draft:
    reader = Reader(source, proposal, choices, progress)
    _require_fields(reader)
    progress.report(0, "Reading the values")
    built = _BUILDERS.get(choices.kind, build_list)(reader)
    progress.report(0.7, "Checking the rows")
    check_shifted(reader, built.cells)
    if choices.kind != "life":  # equal times to failure are ties
        check_duplicates(reader, built.cells)
    names = _settle_names(reader, built.cells, asset_names(project))
    if choices.kind == "assets":
        _fold_repeats(reader, built.cells)
    table = Table(reader.target.spec, built.cells)
    for label, cells in {**own_columns(reader, _derived_headers()), **built.own}.items():
        table = table.with_own_column(label, cells)
    rows = [row for row in range(len(source)) if row not in reader.dropped]
    if not rows:
        raise InputError(f"{source.file.name} has no rows that belong in the {reader.target.title}")
    notes = [note for row, note in reader.notes if row not in reader.dropped or note.topic is Topic.LEFT_OUT]
    for block in source.blocks:
        for row, reason in block.left_out.items():
            notes.append(left_out(block.sheet, row, reason, _glimpse(block.sheet, row)))
    remarks = [*source.file.doubts, *source.remarks, *proposal.doubts.values(), *reader.remarks]
    remarks += _empty_rows(source)
    if reader.empty_marks:
        marks = dict.fromkeys(mark for found in reader.empty_marks.values() for mark in found)
        remarks.append(f"Cells holding {quoted(marks)} were read as empty, in {quoted(reader.empty_marks)}.")
    table = table.taken(rows) if reader.dropped else table
    decisions = list(reader.decisions.values())
    return Draft(source, choices, proposal, built, table, rows, decisions, notes, remarks, *names)


def _empty_rows(source: SourceTable) -> list[str]:
    """A text file's lines of nothing but separators, which other programs count as rows."""
    sheet, first = source.blocks[0].sheet, source.blocks[0].header_rows.stop
    rows = sheet.rows if source.file.separator else ()
    empty = [row for row in range(first, len(rows)) if len(rows[row]) > 1 and not any(rows[row])]
    if not empty:
        return []
    return [f"Skipped {counted(len(empty), 'row')} with no asset or any other value, from {sheet.address(empty[0])}."]


def _glimpse(sheet: Sheet, row: int) -> str:
    text = " ".join(" ".join(map(plain_text, sheet.filled(row).values())).split())
    return f"“{text[:50]}{'…' if text[50:] else ''}”"


def _derived_headers() -> set[str]:
    return {text for column in (ACTION_PRIORITY, *OBSERVED) for text in (column.header(), column.name)}


def _require_fields(reader: Reader) -> None:
    table, target = reader.table, reader.target
    sheet = table.blocks[0].sheet
    place = f"{table.file.name}, sheet {sheet.name}" if sheet.name else table.file.name
    if not len(table):
        raise InputError(f"{place} has a header but no rows under it")
    for group in target.needs:
        if not any(reader.of(name) for name in group):
            what = {"start": "the date", "mode": "the failure mode"}.get(group[0], f"the {group[0]}")
            raise NeedsMapping(
                f"{place}: no column gives {what}. Its columns are {quoted((c.label for c in table.columns), 30)}",
                group[0],
            )


class NeedsMapping(InputError):
    """No column was found for a field that the table cannot do without."""

    def __init__(self, message: str, field: str) -> None:
        super().__init__(message)
        self.field = field


def _settle_names(
    reader: Reader, cells: dict[str, list[Any]], known: Sequence[str]
) -> tuple[list[list[str]], dict[str, str], Counter[str]]:
    if "asset" not in cells:
        return [], {}, Counter()
    names = [name for row, name in enumerate(cells["asset"]) if type(name) is str and row not in reader.dropped]
    spelling = one_spelling(names, [*known, *names] if reader.proposal.exported else known)
    if respelt := [name for name, spelt in spelling.items() if name != spelt]:
        reader.remarks.append(f"Names that differ only in case or spaces are one asset. Respelt: {quoted(respelt)}.")
    counts = Counter(map(spelling.__getitem__, names))
    groups = near_identical([*known, *(name for name, _ in counts.most_common())])
    groups = [group for group in groups if not counts.keys().isdisjoint(group)]
    renames = {name: group[0] for group in groups for name in group[1:]} if reader.choices.merge_names else {}
    renames |= reader.choices.renames
    final = {name: renames.get(spelt, spelt) for name, spelt in spelling.items()}
    cells["asset"] = [final.get(name, name) for name in cells["asset"]]
    return groups, renames, counts


def _fold_repeats(reader: Reader, cells: dict[str, list[Any]]) -> None:
    """An asset is listed once. A later row fills in the first one's blanks, and is reported."""
    first: dict[Any, int] = {}
    for row, name in enumerate(cells["asset"]):
        if row in reader.dropped or (earlier := first.setdefault(name, row)) == row:
            continue
        where = reader.note_at(Topic.DUPLICATE, earlier, None, "").where
        differing = []
        for field, values in cells.items():
            if values[earlier] is None and type(values[row]) is not Flagged:
                values[earlier] = values[row]
            elif values[row] not in (None, values[earlier]):
                differing.append(reader.target.fields[field].label)
        clash = f", whose {', '.join(differing)} it contradicts" if differing else ""
        reader.drop(row, f"“{plain_text(name)}” is already listed in {where}{clash}")
