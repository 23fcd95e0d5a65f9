"""Which asset and part each task of a PM list is for."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from domain.core.values import plain_text
from domain.importing.building.asset_names import names_in
from domain.importing.building.context import file_title, resolve_dittos, sheet_title, titled
from domain.importing.building.programme.outline import Outline
from domain.importing.building.reader import Parsed, Reader, Texts, first_filled, joined
from domain.importing.finding.blocks import Block
from domain.importing.finding.titles import subject_in, title_cells
from domain.importing.names import loose_key
from domain.importing.notes import quoted
from domain.plant.assets import ASSETS, asset_names
from domain.text.translation import tr

_PIECES = re.compile(r"[\s/(),:]+")


def named(reader: Reader, field: str, outline: Outline, within: Sequence[Parsed[str]] = ()) -> Texts:
    """A field's values. A blank means "as above" until the heading, or what it lies `within`, changes."""
    found = []
    for column in reader.of(field):
        cells = [None if row in outline.headings else cell for row, cell in enumerate(column.cells)]
        found.append(resolve_dittos(names_in(reader, replace(column, cells=cells))))
    values = joined(found, " ") if found else reader.blank()
    if not found or None not in values or _is_written_out(reader, field, values):
        return values
    values, blocks, within = list(values), reader.table.block_of, within or reader.blank()
    for row in range(1, len(values)):
        same = blocks[row] is blocks[row - 1] and within[row] == within[row - 1] and row not in outline.headings
        if values[row] is None and same:
            values[row] = values[row - 1]
    return values


def _is_written_out(reader: Reader, field: str, values: Sequence[Parsed[str]]) -> bool:
    """Where a value is often written twice running, or a system wrote the list, a blank is a blank."""
    if any(column.spanned for column in reader.of(field)):
        return field != "asset"
    repeats = sum(below is not None and above == below for above, below in pairwise(values))
    return repeats > 0.2 * (len(values) - values.count(None)) or bool(reader.of("location"))


def assets_and_parts(reader: Reader, outline: Outline) -> tuple[Texts, Texts]:
    assets = first_filled([named(reader, name, outline) for name in ("asset", "location")])
    if assets.count(None) == len(assets):
        assets = first_filled([named(reader, name, outline) for name in ("asset_description", "asset_type")])
    headed: Sequence[Parsed[str]] = outline.subjects
    if assets.count(None) < len(assets):
        assets, headed = _told_apart(reader, assets, named(reader, "area", outline)), reader.blank()
    else:
        assets, headed = _from_surroundings(reader, outline)
    if reader.choices.asset:
        assets = [name or reader.choices.asset for name in assets]
    parts = named(reader, "component" if reader.of("component") or not reader.of("text") else "point", outline, assets)
    return assets, first_filled([parts, headed])


def _told_apart(reader: Reader, assets: Texts, areas: Sequence[Parsed[str]]) -> Texts:
    """Each site has its own "Autoclave"."""
    pairs = {(name, area) for name, area in zip(assets, areas, strict=True) if type(name) is str and area}
    shared = [name for name, count in Counter(name for name, _ in pairs).items() if count > 1]
    if not shared or set(shared) <= set(asset_names(reader.project)):
        return assets
    reader.remarks.append(
        tr(
            "The same names come under several values of “{column}”, so each asset is named by both.",
            column=reader.of("area")[0].label,
        )
    )
    # A tag is the same asset wherever it is.
    coded = {name for name, _ in pairs if any(map(str.isdigit, name))}.difference(shared)
    return [
        f"{area} {name}" if name and area and name not in coded else name
        for name, area in zip(assets, areas, strict=True)
    ]


def _from_surroundings(reader: Reader, outline: Outline) -> tuple[Texts, Texts]:
    """The assets, and the parts that headings name where something above them names the asset."""
    if reader.choices.asset:
        return reader.blank(), list(outline.subjects)
    blocks = reader.table.blocks
    labelled = titled(reader, "programme", "asset")
    tabs = {block: subject_in(sheet_title(block) or "") for block in blocks}
    titles = {block: _title(block) for block in blocks}
    by_sheet = len(set(tabs.values()) - {None}) > 1
    by_title = len(set(titles.values()) - {None}) > 1
    wholes = {b: (tabs[b] if by_sheet else None) or titles[b] or tabs[b] or _file_subject(reader) for b in blocks}
    assets: Texts
    parts: Texts
    around: list[str | None] = [wholes[block] for block in reader.table.block_of]
    if any(labelled) or by_sheet or by_title or not any(outline.subjects):
        assets, parts = first_filled([labelled, around]), list(outline.subjects)
    else:
        assets, parts = first_filled([outline.subjects, around]), reader.blank()
    names = quoted(dict.fromkeys(plain_text(name) for row, name in enumerate(assets) if row not in reader.dropped))
    reader.remarks.append(
        tr("No column names the asset, so the rows were put under {found}, from the titles.", found=names)
    )
    return assets, parts


def _title(block: Block) -> str | None:
    texts = (cell for cell in title_cells(block) if type(cell) is str and ":" not in cell and "=" not in cell)
    return next(filter(None, map(subject_in, texts)), None)


def _file_subject(reader: Reader) -> str:
    return subject_in(file_title(reader).replace("_", " ")) or file_title(reader)


def in_register(reader: Reader, names: Iterable[Parsed[str]]) -> Mapping[str, Sequence[str]]:
    """The register's assets that a name stands for: by tag, description, location or type."""
    known = set(asset_names(reader.project))
    wanted = [name for name in dict.fromkeys(names) if type(name) is str and name not in known]
    if not known or not wanted:
        return {}
    tags, others, types = defaultdict(list), defaultdict(list), defaultdict(list)
    for name in sorted(known):
        tags[loose_key(name)].append(name)
    for asset in reader.project[ASSETS].records:
        for text in filter(None, (asset.description, asset.location)):
            others[loose_key(text)].append(asset.asset or "")
        if asset.asset_type and asset.asset and not asset.retired:
            types[loose_key(asset.asset_type).removesuffix("s")].append(asset.asset)
    matches = {}
    for name in wanted:
        key = loose_key(name)
        pieces = (piece for piece in _PIECES.split(name) if not piece.isalpha() and not piece.isdecimal())
        tagged = [tag for piece in pieces for tag in tags.get(loose_key(piece), ())]
        single = next((found for found in (tags.get(key), others.get(key), tagged) if found and not found[1:]), None)
        if found := single or types.get(key.removesuffix("s")):
            matches[name] = found
    if matches:
        pairs = quoted(
            f"{name} → {', '.join(found[:3])}{', …' if found[3:] else ''}" for name, found in matches.items()
        )
        reader.remarks.append(tr("These names were matched to the project's assets: {pairs}.", pairs=pairs))
    if strangers := [name for name in wanted if name not in matches]:
        reader.remarks.append(tr("These assets are new to the project: {names}.", names=quoted(strangers)))
    return matches
