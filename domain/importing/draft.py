"""A table that has been read and checked, and is ready to go into a project."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from algorithms.progress import Progress
from domain.core.columns import Column, Flagged
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.core.values import plain_text
from domain.importing.building.built import Built, Filled
from domain.importing.building.fmea.rows import build_fmea
from domain.importing.building.life import build_life
from domain.importing.building.lists import build_assets, build_stock, build_trades
from domain.importing.building.logbook.rows import build_logbook
from domain.importing.building.meters import build_meters
from domain.importing.building.own_columns import own_columns
from domain.importing.building.programme.rows import build_programme
from domain.importing.building.reader import Reader
from domain.importing.building.row_checks import check_duplicates, check_shifted, flag_implausible, require_fields
from domain.importing.choices import Choices, Decision
from domain.importing.finding.table import SourceTable
from domain.importing.mapping.contest import Proposal
from domain.importing.names import near_identical, one_spelling
from domain.importing.notes import Note, Topic, left_out, quoted
from domain.importing.reading.painted import unmarked_grid
from domain.importing.reading.sheet import Sheet
from domain.plant.assets import asset_names
from domain.text.translation import tr, trn

_BUILDERS = {
    "logbook": build_logbook,
    "programme": build_programme,
    "fmea": build_fmea,
    "assets": build_assets,
    "life": build_life,
    "meters": build_meters,
    "trades": build_trades,
    "stock": build_stock,
}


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
    doubts: Sequence[str]  # about the whole result
    similar_names: Sequence[Sequence[str]]  # each group starts with the name that a merge would keep
    renames: Mapping[str, str]
    name_counts: Mapping[str, int]  # rows, before any merge

    @property
    def assets(self) -> Sequence[str | None]:
        """Of each row; nothing for a table that is not about assets."""
        return self.table["asset"] if "asset" in (column.name for column in self.table.spec.columns) else ()

    @property
    def questions(self) -> list[str]:
        """What was guessed, the gravest first."""
        found = [*self.doubts, *(str(d) for d in self.decisions if not d.sure), *self.proposal.doubts.values()]
        if guessed := [code.code for code in self.built.codes if not code.sure and not self.doubts]:
            found.append(tr("The kind of job is a guess for {codes}.", codes=quoted(guessed, 4)))
        return found

    def note(self, topic: Topic, row: int, message: str) -> Note:
        """On a row of `table`."""
        source = self.source_rows[row]
        return Note(topic, self.source.block_of[source].sheet, self.source.sheet_rows[source], None, message)


def make_draft(
    source: SourceTable, proposal: Proposal, choices: Choices, project: Project, progress: Progress
) -> Draft:
    reader = Reader(source, proposal, choices, project, progress)
    require_fields(reader)
    progress.report(0, tr("Reading the values"))
    built, spec = _BUILDERS[choices.kind](reader), reader.target.spec
    progress.report(0.7, tr("Checking the rows"))
    origins = range(len(source)) if built.origins is None else built.origins
    if built.origins is None:
        check_shifted(reader, built.cells)
        if choices.kind != "life":  # equal times to failure are ties
            check_duplicates(reader, built.cells)
    flag_implausible(reader, built.cells, origins)
    names = _settle_names(reader, built.cells, origins)
    if choices.kind in ("assets", "trades"):
        _fold_repeats(reader, built.cells, spec.column(spec.key))
    kept = [row for row, origin in enumerate(origins) if origin not in reader.dropped]
    notes = _notes(reader)
    if not kept:
        raise InputError(_nothing_to_import(reader, notes))
    own = {**own_columns(reader), **built.own}
    if built.origins is not None:
        own = {label: [cells[origin] for origin in origins] for label, cells in own.items()}
    table = Table(spec, {column.name: cells for column, cells in built.cells.items()}).with_own_columns(own.items())
    table = table.taken(kept) if len(kept) < len(table) else table
    rows, decisions = [origins[row] for row in kept], list(reader.decisions.values())
    return Draft(
        source, choices, proposal, built, table, rows, decisions, notes, _remarks(reader), reader.doubts, *names
    )


def _notes(reader: Reader) -> list[Note]:
    notes = [note for row, note in reader.notes if row not in reader.dropped or note.topic is Topic.LEFT_OUT]
    for block in reader.table.blocks:
        notes += [left_out(block.sheet, row, why, _glimpse(block.sheet, row)) for row, why in block.left_out.items()]
    return notes


def _nothing_to_import(reader: Reader, notes: Sequence[Note]) -> str:
    if reader.choices.kind == "programme" and any(unmarked_grid(block.sheet) for block in reader.table.blocks):
        return tr(
            "{file} is a planner with no marks under its weeks or months. If colours mark them, save it as xlsx."
            " If rules or shapes give the colours, type an x in those cells",
            file=reader.table.file.name,
        )
    return tr(
        "{file} has no rows that belong in the {table}. Most were left out, as {reason}",
        file=reader.table.file.name,
        table=tr(reader.target.title),
        reason=Counter(note.reason for note in notes if note.reason).most_common(1)[0][0],
    )


def _remarks(reader: Reader) -> list[str]:
    source = reader.table
    remarks = [*reader.doubts, *source.file.doubts, *source.remarks, *reader.proposal.doubts.values()]
    remarks += [*reader.remarks, *_empty_rows(source)]
    if reader.empty_marks:
        marks = quoted(dict.fromkeys(mark for found in reader.empty_marks.values() for mark in found))
        columns = quoted(reader.empty_marks)
        remarks.append(tr("Cells holding {marks} were read as empty, in {columns}.", marks=marks, columns=columns))
    return remarks


def _empty_rows(source: SourceTable) -> list[str]:
    """A text file's lines of nothing but separators, which other programs count as rows."""
    sheet, first = source.blocks[0].sheet, source.blocks[0].header_rows.stop
    rows = sheet.rows if source.file.separator else ()
    empty = [row for row in range(first, len(rows)) if len(rows[row]) > 1 and not any(rows[row])]
    if not empty:
        return []
    return [
        trn(
            "Skipped {count:,} row with no asset or any other value, from {where}.",
            "Skipped {count:,} rows with no asset or any other value, from {where}.",
            len(empty),
            where=sheet.address(empty[0]),
        )
    ]


def _glimpse(sheet: Sheet, row: int) -> str:
    text = " ".join(" ".join(map(plain_text, sheet.filled(row).values())).split())
    return f"“{text[:50]}{'…' if text[50:] else ''}”"


def _settle_names(
    reader: Reader, cells: Filled, origins: Sequence[int]
) -> tuple[list[list[str]], dict[str, str], Counter[str]]:
    asset = next((column for column in cells if column.name == "asset"), None)
    if asset is None:
        return [], {}, Counter()
    known, rows = asset_names(reader.project), zip(cells[asset], origins, strict=True)
    names = [name for name, origin in rows if type(name) is str and origin not in reader.dropped]
    spelling = one_spelling(names, [*known, *names] if reader.proposal.exported else known)
    if respelt := [name for name, spelt in spelling.items() if name != spelt]:
        reader.remarks.append(
            tr("Names that differ only in case or spaces are one asset. Respelt: {names}.", names=quoted(respelt))
        )
    counts = Counter(map(spelling.__getitem__, names))
    groups = near_identical([*known, *(name for name, _ in counts.most_common())])
    groups = [group for group in groups if not counts.keys().isdisjoint(group)]
    renames = {name: group[0] for group in groups for name in group[1:]} if reader.choices.merge_names else {}
    renames |= reader.choices.renames
    final = {name: renames.get(spelt, spelt) for name, spelt in spelling.items()}
    for column in (column for column in cells if column is asset or column.refers_to == "assets"):
        cells[column] = [final.get(name, name) for name in cells[column]]
    return groups, renames, counts


def _fold_repeats(reader: Reader, cells: Filled, key: Column) -> None:
    """An asset or a trade is listed once. A later row fills in the first one's blanks, and is reported."""
    first: dict[str, int] = {}
    for row, name in enumerate(cells[key]):
        if row in reader.dropped or (earlier := first.setdefault(name, row)) == row:
            continue
        where = reader.note_at(Topic.DUPLICATE, earlier, None, "").where
        differing = []
        for column, values in cells.items():
            if values[earlier] is None and type(values[row]) is not Flagged:
                values[earlier] = values[row]
            elif values[row] not in (None, values[earlier]):
                differing.append(tr(column.label))
        if differing:
            reason = tr(
                "“{name}” is already listed in {where}, whose {columns} it contradicts",
                name=name,
                where=where,
                columns=", ".join(differing),
            )
            reader.drop(row, reason)
        else:
            reader.drop(row, tr("it is listed already"), f"“{name}”, {where}")
