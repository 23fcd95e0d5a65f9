"""Which assets are alike: as entered, else as their descriptions, their names or their logs suggest."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from algorithms.naming.likeness import UNLIKE, Profile, like_groups, likeness
from algorithms.naming.names import capitalised
from algorithms.naming.terms import Role
from domain.core.estimates import Basis, Origin
from domain.core.memo import remembered
from domain.core.project import Project
from domain.plant.assets import ASSETS, Asset, asset_names
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.reader import Reader
from domain.plant.naming.rules import ruled_components
from domain.plant.naming.texts import log_texts
from domain.text.folding import phrase_of
from domain.text.translation import Wording

BY_DESCRIPTION = Wording("type_by_description", "proposed from its description")
BY_NAME = Wording("type_by_name", "proposed from its name")
BY_LOG = Wording("type_by_log", "proposed because the same parts fail on these assets")

# Words that any machine can go by.
_VAGUE = re.compile(
    "asset|ac?tivo|anlage|eqp?|equip(o|ment|ement|amento)?|einheit|id|item|line|linea|ligne|linha|linie|mch?|mach(ine)?|"
    "maq(uina)?|maschine|m|n[or]?|num|plant|tag|unite?|unidade?"
)
_SERIAL = re.compile(r"(?:(?<=[\W_])(?:n[or.º°]+|#) ?)?\d+[a-z]?(?![^\W_])(?! ?(?:kw|hp|cv|kva|t|ton|mm|l|v)\b)", re.I)
_LETTER = re.compile(r"(?<![^\W_])[a-z]$", re.I)
_REGISTER_NUMBER = re.compile(r"[a-z]?[\W_]?\d{5,}|[a-z]\d{4}", re.I)
_ASIDE = re.compile(r"[,(;].*|\b(?:duty|stand-?by|spare|reserva|reserve|secours)\b", re.I)


class Proposal(NamedTuple):
    asset_type: str
    origin: Origin


@remembered
def asset_types(project: Project) -> Mapping[str, str]:
    """Every asset's type. One that is like no other is a type by itself, under its own name."""
    entered, proposed = _entered_types(project), proposed_types(project)
    return {
        asset: entered.get(asset) or (proposed[asset].asset_type if asset in proposed else asset)
        for asset in asset_names(project)
    }


def _entered_types(project: Project) -> dict[str, str]:
    assets, spellings = project[ASSETS], dict[str, str]()
    return {
        asset: spellings.setdefault(phrase_of(name) or name, name)
        for asset, name in zip(assets[Asset.asset], assets[Asset.asset_type], strict=True)
        if asset and name
    }


@remembered
def proposed_types(project: Project) -> Mapping[str, Proposal]:
    entered, assets = _entered_types(project), project[ASSETS]
    untyped = [asset for asset in asset_names(project) if asset not in entered]
    if not untyped:
        return {}
    descriptions = dict(zip(assets[Asset.asset], assets[Asset.description], strict=True))
    reader, profiles = log_texts(project).reader, _profiles(project)
    known = {phrase_of(name): name for name in entered.values()}
    groups, labels = defaultdict[str, dict[str, Wording]](dict), dict[str, str]()
    for asset in untyped:
        described = _kind(_ASIDE.sub("", descriptions.get(asset) or ""), reader)
        label = described or _kind(asset, reader)
        groups[phrase_of(label)][asset] = BY_DESCRIPTION if described else BY_NAME
        labels.setdefault(phrase_of(label), label)
    proposals: dict[str, Proposal] = {}
    for key, members in groups.items():
        logs = {asset: profiles[asset] for asset in members}
        alike = likeness(logs.values())
        is_code = BY_DESCRIPTION not in members.values() and not any(len(word) > 3 for word in key.split())
        if not key or (is_code and alike is not None and alike < UNLIKE):
            proposals.update(_by_log(logs))
        elif len(members) > 1 or key in known:
            name = known.get(key, labels[key])
            proposals.update({asset: Proposal(name, Origin(Basis.ASSUMED, why())) for asset, why in members.items()})
    return proposals


def _by_log(logs: Mapping[str, Profile]) -> Iterator[tuple[str, Proposal]]:
    for group in like_groups(logs):
        proposal = Proposal(f"Group {group[0]}", Origin(Basis.ASSUMED, BY_LOG()))
        yield from ((asset, proposal) for asset in group)


def _kind(name: str, reader: Reader) -> str:
    """What is left of a name without what tells it from its fellows. Empty if that could be any machine.

    Only the last number goes, so that a "CAT 777" stays apart from a "CAT 793".
    """
    name = name.strip()
    if _REGISTER_NUMBER.fullmatch(name):
        return ""
    name = _LETTER.sub("", name)
    if numbers := list(_SERIAL.finditer(name)):
        name = f"{name[: numbers[-1].start()]} {name[numbers[-1].end() :]}"
    words = [word for spaced in name.split() if (word := spaced.strip("-_./#"))]
    words = words[:1] + [word for word in words[1:] if len(word) < 3 or reader.role_of(word) is not Role.POSITION]
    telling = [word for word in words if not _VAGUE.fullmatch(phrase_of(word))]
    if not any(letter.isalpha() for word in telling for letter in word):
        return ""
    label = capitalised(" ".join(telling if telling[0] != words[0] else words))
    return label.capitalize() if label.isupper() and re.search(r"[^\W\d]{5}", label) else label


def _profiles(project: Project) -> defaultdict[str, Profile]:
    profiles = defaultdict[str, Profile](Counter)
    log = project[LOGBOOK]
    rows = zip(log[Event.asset], ruled_components(project).values, log_texts(project).parses, strict=True)
    for asset, entered, parse in rows:
        if asset and (entered or parse.mentions):
            profiles[asset][entered.casefold() if entered else parse.mentions[0].name.key[0]] += 1
    return profiles
