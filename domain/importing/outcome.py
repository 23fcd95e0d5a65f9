"""Putting a draft into a project, and the account of what that did."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from domain.core.columns import MONEY, Column, Flagged
from domain.core.edits import keys_referred_to
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import CURRENCY
from domain.core.table import Table
from domain.fmea.source import Placed, remember_source
from domain.fmea.studies import study_named, with_study
from domain.fmea.worksheet import FMEA, SCALE_TOP, SCORES, Cause
from domain.importing.choices import Overlap
from domain.importing.done_jobs import join_done_jobs
from domain.importing.draft import Draft
from domain.importing.names import merge_assets, natural_order
from domain.importing.notes import Note, Topic, in_order, quoted
from domain.importing.overlap import known_rows
from domain.importing.parsing.numbers import same_currency
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.meters import METERS, meter_faults
from domain.plant.trades import TRADES
from domain.text.translation import tr, trn

_CELLS_NAMED = 10


class ImpossibleValues(InputError):
    """An asset list with values that no plan could use."""


@dataclass
class Outcome:
    draft: Draft
    project: Project
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    places: Sequence[int] = ()  # for each row of the draft, its row in the project
    new_assets: Sequence[str] = ()
    notes: list[Note] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def apply_draft(project: Project, draft: Draft) -> Outcome:
    spec, overlap = draft.table.spec, draft.choices.overlap_in_use
    if spec is ASSETS and not draft.choices.keep_flagged:
        _refuse_bad_cells(draft)
    project = merge_assets(project, draft.renames) if draft.renames else project
    outcome = Outcome(draft, project, notes=list(draft.notes), remarks=list(draft.remarks))
    present = Table(spec) if overlap is Overlap.REPLACE else project[spec]
    known = known_rows(present, draft.table) if overlap is not Overlap.ALL or spec in (ASSETS, TRADES) else {}
    present = _updated(present, known, outcome)
    fresh = [row for row in range(len(draft.table)) if row not in known]
    new = draft.table.taken(fresh) if known else draft.table
    outcome.added, outcome.unchanged = len(new), len(known) - outcome.updated
    places = known | {row: len(present) + number for number, row in enumerate(fresh)}
    outcome.places = [places[row] for row in range(len(draft.table))]
    if spec is FMEA:
        new = _on_its_scale(outcome, present, new)
    if spec.id_prefix:
        new = _with_ids(present, new, outcome)
    outcome.project = outcome.project.with_tables(present.appended(new))
    if spec is FMEA:
        _remember_source(outcome)
    _list_assets(outcome, project)
    _set_currency(outcome, project)
    _note_meter_faults(outcome)
    if spec is LOGBOOK and overlap is not Overlap.ALL:
        statuses = () if overlap is Overlap.REPLACE else project[LOGBOOK][Event.status]
        _join_done_jobs(outcome, [row for row in outcome.places if row >= len(statuses) or statuses[row] == "open"])
    outcome.notes = in_order(outcome.notes)
    return outcome


def _join_done_jobs(outcome: Outcome, rows: Sequence[int]) -> None:
    """A row that takes the place of a job that was ticked off counts as an update."""
    joined, before = join_done_jobs(outcome.project, rows), len(outcome.project[LOGBOOK]) - outcome.added
    merged = sum(row >= before for row, took_a_place in joined.rows.items() if took_a_place)
    outcome.project, outcome.added, outcome.updated = joined.project, outcome.added - merged, outcome.updated + merged
    outcome.places = [place - bisect_left(joined.absorbed, place) for place in outcome.places]
    if joined.absorbed:
        outcome.remarks.append(
            trn(
                "{count:,} row is a job that was ticked off already. It stands in the logbook once.",
                "{count:,} rows are jobs that were ticked off already. Each stands in the logbook once.",
                len(joined.absorbed),
            )
        )


def _refuse_bad_cells(draft: Draft) -> None:
    bad = [f"{note.where}: {note.message}" for note in draft.notes if note.topic in (Topic.BAD_CELL, Topic.SHIFTED)]
    if bad[_CELLS_NAMED:]:
        bad[_CELLS_NAMED:] = [tr("and {count:,} more", count=len(bad) - _CELLS_NAMED)]
    if bad:
        raise ImpossibleValues(
            tr("{file}, {cells}. Nothing was imported", file=draft.source.file.name, cells="; ".join(bad))
        )


def _updated(present: Table, known: Mapping[int, int], outcome: Outcome) -> Table:
    """The import fills empty cells. It changes a value only if told to, or in an order that was open."""
    if not known:
        return present
    draft, spec = outcome.draft, present.spec
    imported, widened = draft.table, present.appended(draft.table.taken([]))
    fixed = (spec.key,) if spec is FMEA else (spec.key, "asset")
    filled = (c for c in imported.columns if not c.compute and c.name not in fixed)
    columns = {c: (new, widened.cells(c)) for c in filled if (new := imported.cells(c)).count(None) < len(new)}
    told = draft.choices.overlap_in_use is not Overlap.NEW
    changes: dict[tuple[int, Column], object] = {}
    for row, there in known.items():
        differing = [column for column, (new, old) in columns.items() if _replaces(new[row], old[there])]
        changed = differing if told or not differing else _may_change(differing, widened, there)
        if (
            spec is LOGBOOK
            and present[Event.status][there] is None
            and Event.status in changed
            and imported[Event.status][row] == "done"
        ):
            changed.remove(Event.status)  # an empty status is done
        if changed:
            changes.update({(there, column): columns[column][0][row] for column in changed})
            outcome.updated += 1
            message = tr("row {row} of the project was updated: {columns}", row=there + 2, columns=_labels(changed))
            outcome.notes.append(draft.note(Topic.UPDATED, row, message))
        elif held := [
            column for column in differing if column in spec.columns and columns[column][1][there] is not None
        ]:
            message = tr(
                "it is row {row} of the project, which keeps its own {columns}", row=there + 2, columns=_labels(held)
            )
            outcome.notes.append(draft.note(Topic.DIFFERS, row, message))
        else:
            outcome.notes.append(draft.note(Topic.KNOWN, row, tr("the project has it in row {row}", row=there + 2)))
    return widened.with_cells(changes) if changes else present


def _may_change(differing: Sequence[Column], present: Table, row: int) -> list[Column]:
    unset: dict[Column, tuple[object, ...]] = {}
    if present.spec is LOGBOOK:
        if present[Event.status][row] == "open":
            return list(differing)
        if present[Event.order][row]:  # its amounts are booked after it is closed
            unset = dict.fromkeys((Event.duration_h, Event.cost, Event.labour_h), (None, 0))
    return [column for column in differing if present.cells(column)[row] in unset.get(column, (None,))]


def _labels(columns: Sequence[Column]) -> str:
    return ", ".join(tr(column.label) for column in columns)


def _replaces(new: object, old: object) -> bool:
    """An unreadable cell never replaces a value."""
    return new is not None and new != old and (type(new) is not Flagged or old is None)


def _with_ids(present: Table, new: Table, outcome: Outcome) -> Table:
    key = new.spec.key
    taken, ids, clashes = set(present[key]), [], []
    for given in new[key]:
        if given and given in taken:
            clashes.append(given)
        ids.append(None if given in taken else given)
        taken.add(given)
    fresh = iter(present.new_keys(ids.count(None), {*taken, *keys_referred_to(outcome.project, new.spec)}))
    if clashes:
        outcome.remarks.append(
            tr("These ids were already in use, so their rows got new ones: {ids}.", ids=quoted(clashes))
        )
    return new.with_columns({key: [given or next(fresh) for given in ids]})


def _remember_source(outcome: Outcome) -> None:
    """Where each row and field stands in the file, so that edits can be written back into a copy of it."""
    draft, ids = outcome.draft, outcome.project[FMEA][Cause.id]
    source = draft.source
    if source.file.path is None or draft.proposal.exported:
        return
    own = {column.name for column in draft.table.own}
    named = {c.label: [c] for c in source.columns if c.label in own and not draft.proposal.field_of(c)}
    named |= {name: found for name, found in draft.proposal.columns.items() if name in vars(Cause)}
    positions = {
        block: {
            name: at
            for name, found in named.items()
            if (at := tuple(c.positions[block] for c in found if block in c.positions))
        }
        for block in source.blocks
    }
    placed = [
        Placed(
            ids[place] or "", source.block_of[row].sheet.name, source.sheet_rows[row], positions[source.block_of[row]]
        )
        for place, row in zip(outcome.places, draft.source_rows, strict=True)
    ]
    outcome.project = remember_source(outcome.project, source.file.path, placed, source.file.separator)


def _on_its_scale(outcome: Outcome, present: Table, new: Table) -> Table:
    """The new rows. They make an FMEA of their own if the main one is scored otherwise."""
    top, now = outcome.draft.built.settings[SCALE_TOP], outcome.project.setting_or_default(SCALE_TOP)
    if not isinstance(top, int) or top == now:
        return new
    earlier = max((score for name in SCORES for score in present[name] if score), default=0)
    highest = max((score for name in SCORES for score in outcome.draft.table[name] if score), default=0)
    if earlier and (earlier > top or top > now):
        if highest > now or (top < now and len(outcome.draft.table) > outcome.updated + outcome.unchanged):
            name = outcome.draft.source.file.path.stem if outcome.draft.source.file.path else tr("Pasted")
            study = study_named(outcome.project, name).but(severity_top=top, occurrence_top=top, detection_top=top)
            outcome.project = with_study(outcome.project, study)
            outcome.remarks.append(
                tr(
                    "This sheet seems scored 1-{top}, but the project's FMEA is scored 1-{now}. "
                    "So its new rows make an FMEA of their own, “{name}”, with that scale.",
                    top=top,
                    now=now,
                    name=name,
                )
            )
            return new.with_columns({Cause.study: [own or name for own in new[Cause.study]]})
        return new
    outcome.project = outcome.project.with_setting(SCALE_TOP, None if top == SCALE_TOP.default else top)
    outcome.remarks.append(tr("The sheet is on a 1-{top} scale, so the setting fmea_scale is now {top}.", top=top))
    if top != 10:
        outcome.remarks.append(tr("Action priority is defined for a 1-10 scale only, so none is given."))
    return new


def _set_currency(outcome: Outcome, before: Project) -> None:
    """The file's currency wins over the region's, until the project holds money."""
    stated, now = outcome.draft.built.settings.get(CURRENCY), before.setting_or_default(CURRENCY)
    if not isinstance(stated, str) or not stated or same_currency(stated, now):
        return
    tables: list[Table] = [before[LOGBOOK], before[ASSETS]]
    amounts = (table[c] for table in tables for c in table.spec.columns if MONEY in c.unit)
    if now and any(map(any, amounts)):
        outcome.remarks.append(
            tr(
                "The file's costs are in {stated} and the project's in {now}. They were not converted.",
                stated=stated,
                now=now,
            )
        )
    else:
        outcome.project = outcome.project.with_setting(CURRENCY, stated)


def _list_assets(outcome: Outcome, before: Project) -> None:
    """Add the assets that the rows name, and fill empty cells with what the rows tell of them."""
    draft, assets = outcome.draft, outcome.project[ASSETS]
    named = {*draft.assets, *(draft.table[Asset.parent] if draft.table.spec is ASSETS else ())} - {None}
    names = sorted(sorted(filter(None, named.difference(assets[Asset.asset]))), key=natural_order)
    if names:
        assets = assets.appended(ASSETS.holding(Asset(asset=name) for name in names))
    known = set(before[ASSETS][Asset.asset])
    outcome.new_assets = [name for name in assets[Asset.asset] if name and name not in known]
    changes = {}
    for column, values in draft.built.of_assets.items():
        pairs = zip(draft.assets, draft.source_rows, strict=True) if any(values) else ()
        for name, value in {name: values[row] for name, row in pairs if name and type(values[row]) is str}.items():
            if (row := assets.find(name)) is not None and assets.cells(column)[row] is None and value != name:
                changes[row, column] = value
    outcome.project = outcome.project.with_tables(assets.with_cells(changes) if changes else assets)


def _note_meter_faults(outcome: Outcome) -> None:
    draft = outcome.draft
    if draft.table.spec is METERS or Event.meter in draft.built.cells:
        rows = {place: row for row, place in enumerate(outcome.places)}
        for fault in meter_faults(outcome.project):
            if fault.table is draft.table.spec and fault.row in rows:
                outcome.notes.append(draft.note(Topic.METER, rows[fault.row], str(fault.finding)))
