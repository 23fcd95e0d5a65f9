"""The starter library: common equipment types with their parts, failure modes and usual tasks."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from domain.core.settings import HOURS_IN
from domain.text.folding import phrase_of, words_of
from domain.text.translation import phrase
from resources import ROOT

LIBRARY_NOTE = phrase("A model-written starting point from the starter library. Check it against the maker's manual.")


@dataclass(frozen=True)
class UsualMode:
    mode: str
    cause: str
    effect: str


@dataclass(frozen=True)
class UsualTask:
    kind: str
    text: str
    every: str  # such as "3 months"
    trade: str
    hours: float
    needs_stop: bool = False
    guards_harm: bool = False

    @property
    def interval_h(self) -> float:
        count, unit = self.every.split()
        return int(count) * HOURS_IN[unit.removesuffix("s") + "s"]


@dataclass(frozen=True)
class UsualPart:
    name: str
    function: str
    modes: tuple[UsualMode, ...]
    tasks: tuple[UsualTask, ...]


@dataclass(frozen=True)
class EquipmentType:
    name: str
    also_called: tuple[str, ...]
    parts: tuple[UsualPart, ...]


@cache
def library() -> Mapping[str, EquipmentType]:
    """By name, in alphabetical order."""
    types = [
        EquipmentType(
            entry["name"],
            tuple(entry["also_called"]),
            tuple(
                UsualPart(
                    part["name"],
                    part["function"],
                    tuple(UsualMode(**mode) for mode in part["modes"]),
                    tuple(UsualTask(**task) for task in part["tasks"]),
                )
                for part in entry["part"]
            ),
        )
        for path in (ROOT / "library").glob("types_*.toml")
        for entry in tomllib.loads(path.read_text(encoding="utf-8"))["type"]
    ]
    return {each.name: each for each in sorted(types, key=lambda each: each.name)}


@cache
def _names() -> Mapping[str, EquipmentType]:
    return {phrase_of(name): each for each in library().values() for name in (each.name, *each.also_called)}


def type_called(name: str) -> EquipmentType | None:
    """The type that an asset's name, type or description speaks of. The longest of its names wins."""
    words = f" {phrase_of(name)} "
    known = [known for known in _names() if f" {known} " in words or f" {known}s " in words]
    return _names()[max(known, key=len)] if known else None


@cache
def _checkable_nouns() -> frozenset[str]:
    nouns = tomllib.loads((ROOT / "library" / "checkable_parts.toml").read_text(encoding="utf-8"))
    return frozenset(word for noun, others in nouns.items() for word in (noun, *others.split()))


def is_usually_checked(component: str) -> bool:
    return not _checkable_nouns().isdisjoint(words_of(component))
