"""The words of other people's files, from resources/vocabulary."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from domain.text.folding import fold, phrase_of, words_of
from domain.text.vocabulary import vocabulary_files

_MEANINGS = ("kinds", "units", "usage_units", "interval_units", "numbers", "intervals", "chart_marks")
_SECTIONS = ("logbook", "fmea", "assets", "life", "programme", "trades", "meters", "stock")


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
    usage_units: Mapping[str, str]
    interval_units: Mapping[str, str]  # too short to be taken for units elsewhere
    numbers: Mapping[str, str]
    intervals: Mapping[str, str]  # such as "3 month" for "quarterly"
    chart_marks: Mapping[str, str]  # the kind of task that a letter in a service chart stands for
    letters: Mapping[str, Mapping[str, list[str]]]  # the intervals that a code may mean, by code and language

    @property
    def date_fillers(self) -> frozenset[str]:
        return self.words["date_fillers"]


def _listed(text: str) -> Iterator[str]:
    return filter(None, map(str.strip, text.split(",")))


def _meanings(section: str) -> dict[str, str]:
    rows = (row for data in vocabulary_files().values() for row in data.get(section, {}).items())
    return {phrase_of(word): meaning for meaning, row in rows for word in _listed(row)}


@cache
def vocabulary() -> Vocabulary:
    terms: dict[str, list[Term]] = defaultdict(list)
    words: dict[str, set[str]] = defaultdict(set)
    abbreviations: dict[str, list[str]] = defaultdict(list)
    letters: dict[str, dict[str, list[str]]] = defaultdict(dict)
    months: dict[str, int] = {}
    for language, data in vocabulary_files().items():
        for section in _SECTIONS:
            for field, tiers in data.get(section, {}).items():
                terms[section] += [Term(text, field, tier) for tier, row in enumerate(tiers) for text in _listed(row)]
        for purpose, row in data.get("words", {}).items():
            words[purpose].update(_listed(fold(row)))
        for short, row in data.get("abbreviations", {}).items():
            abbreviations[short] += _listed(fold(row))
        for letter, row in data.get("letters", {}).items():
            letters[letter][language] = list(_listed(row))
        months |= {name: n for n, row in enumerate(data.get("months", ()), 1) for name in _listed(fold(row))}
    return Vocabulary(
        terms=terms,
        words={purpose: frozenset(found) for purpose, found in words.items()},
        months=months,
        abbreviations=abbreviations,
        letters=dict(letters),
        **{name: _meanings(name) for name in _MEANINGS},
    )


def words(purpose: str) -> frozenset[str]:
    return vocabulary().words[purpose]


def phrases_in(found: Sequence[str]) -> set[str]:
    """Every run of up to three of these words."""
    return {" ".join(found[start : start + length]) for length in (1, 2, 3) for start in range(len(found))}


def says(purpose: str, text: str) -> bool:
    """Whether the text has one of the words or phrases that are listed for this purpose."""
    return not words(purpose).isdisjoint(phrases_in(words_of(text)))
