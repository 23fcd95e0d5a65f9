"""Which part each logbook row is about, and what was done to it."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cache
from typing import NamedTuple

from algorithms.naming.names import Key
from algorithms.naming.parsing import Mention, Parse
from domain.core.memo import remembered
from domain.core.project import Project
from domain.plant.asset_types import asset_types
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.choices import NAME_CHOICES, NameChoice
from domain.plant.naming.identity import TypeNames
from domain.plant.naming.reader import Action, Reader, position_words
from domain.plant.naming.rules import ruled_components
from domain.plant.naming.texts import log_texts
from domain.plant.parts import PART_LIST
from domain.text.folding import phrase_of


class NameSource(Enum):
    ENTERED = "entered"  # typed, or imported from a column
    RULE = "rule"
    TEXT = "text"


class NamedRow(NamedTuple):
    component: str | None = None
    position: str | None = None
    problem: str | None = None
    action: Action | None = None
    source: NameSource | None = None
    spelling: str | None = None  # the name before any merging or renaming


class _Case(NamedTuple):
    """All that a row's name depends on. A long log has far fewer of these than rows."""

    asset_type: str
    entered: str | None
    is_typed: bool
    is_whole: bool | None
    parse: Parse


@dataclass(frozen=True)
class Naming:
    rows: Sequence[NamedRow]
    by_type: Mapping[str, TypeNames]  # "" is for what belongs to no asset


def named_rows(project: Project) -> Sequence[NamedRow]:
    """One for each logbook row. A row with no part still has its problem and action."""
    return naming(project).rows


@remembered
def naming(project: Project) -> Naming:
    log, texts, types = project[LOGBOOK], log_texts(project), asset_types(project)
    names = _names_by_type(project, texts.reader)
    columns = (log[Event.asset], ruled_components(project).values, log[Event.component], log[Event.whole_asset])
    cases = [
        (types[asset] if asset else "", entered, typed is not None, whole, parse)
        for asset, entered, typed, whole, parse in zip(*columns, texts.parses, strict=True)
    ]
    counts = {_Case._make(case): rows for case, rows in Counter(cases).items()}
    entered = Counter[tuple[str, str]]()
    for case in counts:
        if case.entered:
            entered[case.asset_type, case.entered] += counts[case]
    keys = {(of, name): names[of].enter(name, rows) for (of, name), rows in entered.most_common()}
    read = {
        case: _first_part(names[case.asset_type], case.parse, rows)
        for case, rows in counts.items()
        if not (case.entered or case.is_whole)
    }
    named, alike = dict[tuple[object, ...], NamedRow](), dict[NamedRow, NamedRow]()
    for case in counts:
        parse = case.parse
        if case.entered and (key := keys[case.asset_type, case.entered]):
            source = NameSource.ENTERED if case.is_typed else NameSource.RULE
            action = next((mention.action for mention in parse.mentions if mention.name.key[0] == key[0]), None)
            label = names[case.asset_type].label(key)
            row = NamedRow(
                label, position_words(parse.position), parse.problem, action or parse.action, source, case.entered
            )
        elif found := read.get(case):
            key, spelling, mention = found
            label, position = names[case.asset_type].label(key), position_words(mention.position)
            row = NamedRow(label, position, parse.problem, mention.action, NameSource.TEXT, spelling)
        else:
            row = NamedRow(None, position_words(parse.position), parse.problem, parse.action)
        named[case] = alike.setdefault(row, row)  # every object that is kept slows the garbage collector
    positions = {typed: texts.reader.position(typed) for typed in set(log[Event.position]) if typed}
    placed = cache(lambda row, typed: row._replace(position=positions[typed]))
    rows = [
        placed(named[case], typed) if typed else named[case]
        for case, typed in zip(cases, log[Event.position], strict=True)
    ]
    return Naming(rows, names)


def _first_part(names: TypeNames, parse: Parse, rows: int) -> tuple[Key, str, Mention] | None:
    for mention in parse.mentions:
        if found := names.read(mention, rows):
            return *found, mention
    return None


def _names_by_type(project: Project, reader: Reader) -> dict[str, TypeNames]:
    types = asset_types(project)
    by_spelling = {phrase_of(name): name for name in types.values()}
    # A choice outlives the type that it was made for, as when a proposed type is typed over.
    choices = defaultdict[str | None, list[NameChoice]](list)
    for choice in project[NAME_CHOICES].records:
        choices[by_spelling.get(phrase_of(choice.asset_type)) if choice.asset_type else None].append(choice)
    names = {name: TypeNames(name, reader, choices[None] + choices[name]) for name in {"", *types.values()}}
    for part in project[PART_LIST].records:
        of = types.get(part.asset) if part.asset else part.asset_type and by_spelling.get(phrase_of(part.asset_type))
        if part.component and (of or not (part.asset or part.asset_type)):
            for each in [names[of]] if of else names.values():
                each.enter(part.component, 0)
    return names
