"""Putting a draft into a project, and the account of what that did."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from domain.core.columns import MONEY, Flagged
from domain.core.edits import keys_referred_to
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import CURRENCY
from domain.core.table import Table
from domain.fmea.worksheet import FMEA, SCALE_TOP, SCORES
from domain.importing.choices import Overlap
from domain.importing.draft import Draft
from domain.importing.names import merge_assets, natural_order
from domain.importing.notes import Note, Topic, in_order, quoted
from domain.importing.overlap import known_rows
from domain.importing.parsing.numbers import same_currency
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK

_SETTLED_LATER = ("duration_h", "cost")  # as a work order is closed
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
    new_assets: Sequence[str] = ()
    notes: list[Note] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def apply_draft(project: Project, draft: Draft) -> Outcome:
    spec, overlap = draft.table.spec, draft.choices.overlap
    if spec is ASSETS and not draft.choices.keep_flagged:
        _refuse_bad_cells(draft)
    project = merge_assets(project, draft.renames) if draft.renames else project
    outcome = Outcome(draft, project, notes=list(draft.notes), remarks=list(draft.remarks))
    present = Table(spec) if overlap is Overlap.REPLACE else project[spec]
    known = known_rows(present, draft.table) if overlap is Overlap.NEW or spec is ASSETS else {}
    present = _updated(present, known, outcome)
    new = draft.table.taken([row for row in range(len(draft.table)) if row not in known]) if known else draft.table
    outcome.added, outcome.unchanged = len(new), len(known) - outcome.updated
    if spec is FMEA:
        _set_scale(outcome, present)
    if spec.id_prefix:
        new = _with_ids(present, new, outcome)
    outcome.project = outcome.project.with_tables(present.appended(new))
    if spec is ASSETS:
        outcome.new_assets = list(new["asset"])
    elif "asset" in draft.built.cells:
        _list_assets(outcome)
    _set_currency(outcome, project)
    outcome.notes = in_order(outcome.notes)
    return outcome


def _refuse_bad_cells(draft: Draft) -> None:
    bad = [f"{note.where}: {note.message}" for note in draft.notes if note.topic in (Topic.BAD_CELL, Topic.SHIFTED)]
    if bad:
        more = f"; and {len(bad) - _CELLS_NAMED:,} more" if len(bad) > _CELLS_NAMED else ""
        raise ImpossibleValues(f"{draft.source.file.name}, {'; '.join(bad[:_CELLS_NAMED])}{more}. Nothing was imported")


def _updated(present: Table, known: Mapping[int, int], outcome: Outcome) -> Table:
    """A filled cell of the import replaces the project's. In a logbook, only a work order's amounts do."""
    if not known:
        return present
    draft, spec = outcome.draft, present.spec
    imported = draft.table
    widened = present.appended(imported.taken([]))
    names = [column.name for column in imported.columns if not column.compute and column.name != spec.key]
    names = [*_SETTLED_LATER] if spec is LOGBOOK else [name for name in names if name != "asset" or spec is FMEA]
    columns = {name: (imported.cells(name), widened.cells(name)) for name in names}
    orders = imported["order"] if spec is LOGBOOK else ()
    changes: dict[tuple[int, str], Any] = {}
    for row, there in known.items():
        differing = [name for name, (new, old) in columns.items() if _replaces(new[row], old[there])]
        held = [name for name in differing if orders and not orders[row] and columns[name][1][there] is not None]
        if changed := [name for name in differing if name not in held]:
            changes.update({(there, name): columns[name][0][row] for name in changed})
            outcome.updated += 1
            labels = ", ".join(widened.column(name).label for name in changed)
            outcome.notes.append(
                draft.note(Topic.UPDATED, row, f"row {there + 2} of the project was updated: {labels}")
            )
        elif held:
            message = f"it matches row {there + 2} of the project but for its amounts; the project's were kept"
            outcome.notes.append(draft.note(Topic.ODD, row, message))
        else:
            outcome.notes.append(draft.note(Topic.KNOWN, row, f"the project has it in row {there + 2}"))
    return widened.with_cells(changes) if changes else present


def _replaces(new: Any, old: Any) -> bool:
    """An unreadable cell never replaces a value."""
    return new is not None and new != old and (type(new) is not Flagged or old is None)


def _with_ids(present: Table, new: Table, outcome: Outcome) -> Table:
    taken, ids, clashes = set(present["id"]), [], []
    for given in new["id"]:
        clashes += [given] if given and given in taken else []
        ids.append(None if given in taken else given)
        taken.add(given)
    fresh = iter(present.appended(new).new_keys(ids.count(None), keys_referred_to(outcome.project, new.spec)))
    if clashes:
        outcome.remarks.append(f"These ids were already in use, so their rows got new ones: {quoted(clashes)}.")
    return new.with_columns({"id": [given or next(fresh) for given in ids]})


def _set_scale(outcome: Outcome, present: Table) -> None:
    top, now = outcome.draft.built.settings[SCALE_TOP], outcome.project.setting_or_default(SCALE_TOP)
    if top in (None, now):
        return
    earlier = max((score for name in SCORES for score in present[name] if score), default=0)
    highest = max((score for name in SCORES for score in outcome.draft.table[name] if score), default=0)
    if earlier and (earlier > top or top > now):
        if highest > now or (top < now and len(outcome.draft.table) > outcome.updated + outcome.unchanged):
            outcome.remarks.append(
                f"This sheet seems scored 1-{top}, but the project's FMEA is scored 1-{now}. "
                "The scores were not converted, so the two cannot be compared."
            )
        return
    outcome.project = outcome.project.with_setting(SCALE_TOP, None if top == SCALE_TOP.default else top)
    consequence = "" if top == 10 else " Action priority is defined for a 1-10 scale only, so none is given."
    outcome.remarks.append(f"The sheet is on a 1-{top} scale, so the setting fmea_scale is now {top}.{consequence}")


def _set_currency(outcome: Outcome, before: Project) -> None:
    """The file's currency wins over the region's, until the project holds money."""
    stated, now = outcome.draft.built.settings.get(CURRENCY), before.setting_or_default(CURRENCY)
    if not stated or same_currency(stated, now):
        return
    tables: list[Table] = [before[LOGBOOK], before[ASSETS]]
    amounts = (table[c] for table in tables for c in table.spec.columns if MONEY in c.unit)
    if now and any(map(any, amounts)):
        outcome.remarks.append(f"The file's costs are in {stated} and the project's in {now}. They were not converted.")
    else:
        outcome.project = outcome.project.with_setting(CURRENCY, stated)


def _list_assets(outcome: Outcome) -> None:
    draft, assets = outcome.draft, outcome.project[ASSETS]
    listed = set(assets["asset"])
    outcome.new_assets = sorted(sorted(filter(None, set(draft.table["asset"]) - listed)), key=natural_order)
    pairs = zip(draft.built.cells["asset"], draft.built.descriptions, strict=False)
    described = {name: text for name, text in pairs if type(text) is str}
    rows = [{"asset": name, "description": described.get(name)} for name in outcome.new_assets]
    if rows:
        outcome.project = outcome.project.with_tables(assets.appended(Table.from_rows(ASSETS, rows)))
