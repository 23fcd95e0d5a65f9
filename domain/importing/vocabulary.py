"""The words of other people's files, from resources/vocabulary."""

import tomllib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from domain.text.folding import fold, phrase_of
from resources import ROOT

_SECTIONS = ("logbook", "fmea", "assets", "life")


@dataclass(frozen=True)
class Term:
    text: str
    field: str
    tier: int  # 0 is sure, 1 likely, 2 possible


@dataclass(frozen=True)
class Vocabulary:
    """Everything but the terms is folded."""

    terms: Mapping[str, list[Term]]  # by kind of table
    words: Mapping[str, frozenset[str]]  # by purpose
    kinds: Mapping[str, str]  # the kind of job that a type code names
    months: Mapping[str, int]
    units: Mapping[str, str]
    abbreviations: Mapping[str, list[str]]  # the words that each may stand for

    @property
    def date_fillers(self) -> frozenset[str]:
        return self.words["date_fillers"]


def _listed(text: str) -> Iterator[str]:
    return filter(None, map(str.strip, text.split(",")))


@cache
def vocabulary() -> Vocabulary:
    terms: dict[str, list[Term]] = defaultdict(list)
    words: dict[str, set[str]] = defaultdict(set)
    abbreviations: dict[str, list[str]] = defaultdict(list)
    kinds, months, units = dict[str, str](), dict[str, int](), dict[str, str]()
    for path in sorted((ROOT / "vocabulary").glob("*.toml")):
        data = tomllib.loads(path.read_text(encoding="utf-8"))
        for section in _SECTIONS:
            for field, tiers in data.get(section, {}).items():
                terms[section] += [Term(text, field, tier) for tier, row in enumerate(tiers) for text in _listed(row)]
        for purpose, row in data.get("words", {}).items():
            words[purpose].update(_listed(fold(row)))
        for short, row in data.get("abbreviations", {}).items():
            abbreviations[short] += _listed(fold(row))
        kinds |= {phrase_of(code): kind for kind, row in data.get("kinds", {}).items() for code in _listed(row)}
        months |= {name: n for n, row in enumerate(data.get("months", ()), 1) for name in _listed(fold(row))}
        units |= {name: unit for unit, row in data.get("units", {}).items() for name in _listed(fold(row))}
    return Vocabulary(
        terms, {purpose: frozenset(found) for purpose, found in words.items()}, kinds, months, units, abbreviations
    )


def words(purpose: str) -> frozenset[str]:
    return vocabulary().words[purpose]
