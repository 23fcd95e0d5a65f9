"""An FMEA for an equipment type.

Each asset holds a plain copy of each of the type's rows, so whatever reads the FMEA needs to know nothing of types.
A cell follows the type's for as long as it has the same value.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import islice

from domain.core.columns import Column
from domain.core.edits import keys_referred_to
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.fmea.structure.further import FURTHER, Further
from domain.fmea.worksheet import FMEA, REVISED_COLUMNS, TYPE_FMEA, Cause
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.rules import RULES
from domain.plant.register import asset_types
from domain.subject import Derived, Overlay
from domain.text.folding import phrase_of
from domain.text.translation import tr

INHERITED = tuple(c for c in FMEA.columns if not c.compute and c not in (Cause.id, Cause.asset, Cause.type_row))
# How far an action has come on one asset is no departure from its type.
_PROGRESS = (Cause.owner, Cause.due, Cause.status, Cause.done_on, Cause.evidence, *REVISED_COLUMNS)
COMPARED = {column.name: column for column in INHERITED if column not in _PROGRESS}
_DIFFERS = Column("differs_in", "Differs in", width=14, help="Where this asset's row is not as its type's")


def new_ids(project: Project, spec: TableSpec[Cause], count: int) -> list[str]:
    """Further effects and actions name a row of either table, so no id is in both."""
    other = project[TYPE_FMEA if spec is FMEA else FMEA][Cause.id]
    return project[spec].new_keys(count, (*keys_referred_to(project, spec), *other))


def assets_of_type(project: Project, asset_type: str) -> list[str]:
    return [asset for asset, name in asset_types(project).items() if phrase_of(name) == phrase_of(asset_type)]


def heirs_of(project: Project) -> dict[str, list[str]]:
    """By type, the assets that inherit its FMEA."""
    fmea, types = project[FMEA], project[TYPE_FMEA]
    type_of = dict(zip(types[Cause.id], types[Cause.asset], strict=True))
    heirs: dict[str, dict[str, None]] = {name: {} for name in type_of.values() if name}
    for asset, key in zip(fmea[Cause.asset], fmea[Cause.type_row], strict=True) if heirs else ():
        if asset and key and (name := type_of.get(key)):
            heirs[name][asset] = None
    return {name: list(assets) for name, assets in heirs.items()}


def differences(project: Project, row: int) -> dict[str, object]:
    """The type's values of the cells in which this row differs from it."""
    fmea, types = project[FMEA], project[TYPE_FMEA]
    if not (key := fmea[Cause.type_row][row]) or (parent := types.find(key)) is None:
        return {}
    return {name: types.cells(name)[parent] for name in COMPARED if types.cells(name)[parent] != fmea.cells(name)[row]}


def reset_to_type(project: Project, cells: Iterable[tuple[int, str]]) -> Project:
    wanted = ((row, name, differences(project, row)) for row, name in cells)
    changes = {(row, name): values[name] for row, name, values in wanted if name in values}
    return project.with_tables(project[FMEA].with_cells(changes))


def make_type(project: Project, rows: Sequence[int], asset_type: str, assets: Sequence[str] = ()) -> Project:
    """These rows of one asset become the type's, and keep their ids. By default, all assets of the type inherit."""
    fmea = project[FMEA]
    rows = [row for row in rows if project[TYPE_FMEA].find(fmea[Cause.type_row][row] or "") is None]
    owners, assets = {fmea[Cause.asset][row] for row in rows}, _checked(project, asset_type, assets)
    if len(owners) > 1:
        raise InputError(tr("These rows are of several assets. Choose the rows of the one that the type is to follow."))
    keys, first = new_ids(project, TYPE_FMEA, len(rows)), next(iter(owners), None) or assets[0]
    parent_of = {fmea[Cause.id][row]: key for row, key in zip(rows, keys, strict=True)}
    cells = {column.name: [fmea.cells(column)[row] for row in rows] for column in INHERITED}
    added = Table(TYPE_FMEA, cells | {Cause.id.name: keys, Cause.asset.name: [asset_type] * len(rows)})
    links = {(row, Cause.type_row): key for row, key in zip(rows, keys, strict=True)}
    project = project.with_tables(
        project[TYPE_FMEA].appended(added),
        fmea.with_cells(links | {(row, Cause.asset): first for row in rows}),
        *(_with_owners(project[side], parent_of) for side in FURTHER),
    )
    project = apply_type(project, asset_type, [first, *assets], keys)
    return _follow_assets(project, parent_of) if owners == {None} else project


def _with_owners(side: Table, owners: Mapping[str | None, str]) -> Table:
    return side.with_columns({Further.id: [owners.get(key, key) for key in side[Further.id]]})


def add_to_type(project: Project, asset_type: str, causes: Sequence[Cause], assets: Sequence[str] = ()) -> Project:
    """Those that the type does not have yet."""
    types, assets = project[TYPE_FMEA], _checked(project, asset_type, assets)
    known = {identity(cause) for cause in types.records if cause.asset == asset_type}
    fresh = [cause for cause in causes if identity(cause) not in known]
    keys = new_ids(project, TYPE_FMEA, len(fresh))
    added = TYPE_FMEA.holding(cause.but(id=key, asset=asset_type) for cause, key in zip(fresh, keys, strict=True))
    return apply_type(project.with_tables(types.appended(added)), asset_type, assets)


def identity(cause: Cause) -> tuple[str, ...]:
    """What makes two rows the same cause, on whichever asset."""
    return tuple(
        phrase_of(text or "") for text in (cause.subsystem, cause.item, cause.function, cause.mode, cause.cause)
    )


def _checked(project: Project, asset_type: str, assets: Sequence[str]) -> Sequence[str]:
    if not asset_type.strip():
        raise InputError(tr("Give the equipment type a name."))
    if unknown := [asset for asset in assets if asset not in asset_types(project)]:
        raise InputError(tr("There is no asset “{name}” in this project.", name=unknown[0]))
    if not (assets := assets or assets_of_type(project, asset_type)):
        raise InputError(tr("No asset is of the type “{name}”. Name the assets that are.", name=asset_type))
    return assets


def apply_type(project: Project, asset_type: str, assets: Sequence[str] = (), new: Collection[str] = ()) -> Project:
    """New heirs get all of the type's rows. Earlier ones get those that are `new`, or that no asset has."""
    types, assets = project[TYPE_FMEA], _checked(project, asset_type, assets)
    rows = [row for row, name in enumerate(types[Cause.asset]) if name == asset_type]
    if not rows:
        raise InputError(tr("The type “{name}” has no FMEA.", name=asset_type))
    fmea, heirs = project[FMEA], heirs_of(project)[asset_type]
    # A row that one asset holds and another lacks was deleted there on purpose.
    handed_out = set(fmea[Cause.type_row]).difference(new)
    unshared = [row for row in rows if types[Cause.id][row] not in handed_out]
    wanted = {asset: unshared if asset in heirs else rows for asset in (*heirs, *assets)}
    return _typed(_give(project, wanted), asset_type, wanted)


def with_assets(project: Project, names: Iterable[str]) -> Project:
    table = project[ASSETS]
    new = (Asset(asset=name) for name in dict.fromkeys(names) if table.find(name) is None)
    return project.with_tables(table.appended(ASSETS.holding(new)))


def _typed(project: Project, asset_type: str, assets: Collection[str]) -> Project:
    """The register learns the type of those that had none entered."""
    table = with_assets(project, assets)[ASSETS]
    untyped = (row for row, asset in enumerate(table.records) if asset.asset in assets and not asset.asset_type)
    return project.with_tables(table.with_cells({(row, Asset.asset_type): asset_type for row in untyped}))


def _give(project: Project, wanted: Mapping[str, Sequence[int]]) -> Project:
    """Each asset gets these rows of the types' FMEA, in the type's order. A row that it already has is linked."""
    fmea, types = project[FMEA], project[TYPE_FMEA]
    held = {pair: row for row, pair in enumerate(zip(fmea[Cause.asset], fmea[Cause.type_row], strict=True))}
    loose = (row for row, key in enumerate(fmea[Cause.type_row]) if not key and fmea[Cause.asset][row] in wanted)
    own = {(cause.asset, identity(cause)): row for row in loose if (cause := fmea.record(row)).mode}
    last_row = {asset: row for row, asset in enumerate(fmea[Cause.asset])}
    links, added, after = dict[tuple[int, Column], str | None](), list[Cause](), list[int]()
    for asset, rows in wanted.items():
        for row in rows:
            parent = types.record(row)
            if (asset, parent.id) in held:
                continue
            if (same := own.pop((asset, identity(parent)), None)) is not None:
                links[same, Cause.type_row], held[asset, parent.id] = parent.id, same
                continue
            earlier = (held.get((asset, key)) for key in islice(reversed(types[Cause.id]), len(types) - row, None))
            after.append(next((at for at in earlier if at is not None), last_row.get(asset, len(fmea))))
            held[asset, parent.id] = after[-1]
            added.append(parent.but(asset=asset, type_row=parent.id))
    rows_added = FMEA.holding(added).with_columns({Cause.id: new_ids(project, FMEA, len(added))})
    order = sorted(range(len(fmea) + len(added)), key=[*range(len(fmea)), *after].__getitem__)
    return project.with_tables(fmea.with_cells(links).appended(rows_added).taken(order))


def _follow_assets(project: Project, parent_of: Mapping[str | None, str]) -> Project:
    """Logbook rows and rules that named a row of no asset now name each asset's own."""
    fmea, log, rules = project[FMEA], project[LOGBOOK], project[RULES]
    copies = defaultdict[str | None, dict[str | None, str | None]](dict)
    for key, asset, parent in zip(fmea[Cause.id], fmea[Cause.asset], fmea[Cause.type_row], strict=True):
        copies[parent][asset] = key
    own = {key: copies[parent] for key, parent in parent_of.items()}
    modes = [own.get(key, {}).get(asset, key) for key, asset in zip(log[Event.mode_id], log[Event.asset], strict=True)]
    order = [(row, key) for row, r in enumerate(rules.records) for key in own.get(r.mode_id, {0: r.mode_id}).values()]
    rules = rules.taken([row for row, _ in order]).with_columns({Event.mode_id.name: [key for _, key in order]})
    return project.with_tables(log.with_columns({Event.mode_id: modes}), rules)


def handed_down(before: Project, after: Project) -> Project:
    """The edit from `before` to `after`, with any change to a type's FMEA carried on to its assets."""
    old, new, fmea = before[TYPE_FMEA], after[TYPE_FMEA], after[FMEA]
    if old is new:
        return after
    kept = [(key, at, row) for row, key in enumerate(new[Cause.id]) if (at := old.find(key)) is not None]
    changes: dict[tuple[int, Column], object] = {}
    for column in INHERITED:
        was, now, cells = old.cells(column), new.cells(column), fmea.cells(column)
        if moved := was is not now and {key: (was[at], now[row]) for key, at, row in kept if was[at] != now[row]}:
            heirs = ((row, moved[key]) for row, key in enumerate(fmea[Cause.type_row]) if key in moved)
            changes |= {(row, column): value for row, (former, value) in heirs if cells[row] == former}
    deleted = set(old[Cause.id]).difference(new[Cause.id])
    orphans = [row for row, key in enumerate(fmea[Cause.type_row]) if key in deleted] if deleted else []
    # A row that an asset has made its own outlives the type's.
    unchanged = [row for row in orphans if not differences(after.with_tables(old), row)]
    fmea = fmea.with_cells(changes | {(row, Cause.type_row): None for row in orphans})
    after = after.with_tables(fmea.without_rows(unchanged) if unchanged else fmea)
    wanted = defaultdict[str, list[int]](list)
    if added := [row for row, key in enumerate(new[Cause.id]) if old.find(key) is None]:
        for asset_type, assets in heirs_of(after).items():
            for asset in assets:
                wanted[asset] += [row for row in added if new[Cause.asset][row] == asset_type]
    return _give(after, wanted) if wanted else after


def _differences_column(project: Project) -> list[Derived]:
    if not len(project[TYPE_FMEA]):
        return []
    fmea, types = project[FMEA], project[TYPE_FMEA]
    parents = [(row, at) for row, key in enumerate(fmea[Cause.type_row]) if key and (at := types.find(key)) is not None]
    labels: list[str | None] = [None] * len(fmea)
    for column in COMPARED.values():
        own, typical = fmea.cells(column), types.cells(column)
        for row in (row for row, at in parents if own[row] != typical[at]):
            labels[row] = f"{labels[row]}, {column.label}" if labels[row] else column.label
    return [Derived(_DIFFERS, labels, after=Cause.type_row.name)]


DIFFERENCES_OVERLAY = Overlay(FMEA, _differences_column)
