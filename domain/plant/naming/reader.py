"""Reading work orders' texts, and the names that people give to parts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from sys import intern

from algorithms.naming.lexicon import Lexicon, Terms
from algorithms.naming.names import Name, capitalised, name_of
from algorithms.naming.parsing import Parse, parse, position_of
from algorithms.naming.site_words import Languages, SiteWords, Words
from algorithms.naming.terms import Action, Role
from domain.plant.naming.vocabulary import lexicons, split
from domain.text.folding import phrase_of

__all__ = ["Action", "Reader", "Reading", "position_words", "read_text"]

_IN_A_NAME = (Role.POSITION, Role.NUMBERED, Role.NUMBER, Role.OF)


@dataclass(frozen=True)
class Reading:
    component: str | None = None
    position: str | None = None
    problem: str | None = None
    action: Action | None = None


class Reader:
    """Reads as one site writes, having learned from its texts and from the names that were entered there."""

    def __init__(self, texts: Iterable[str] = (), names: Iterable[str] = (), earlier: "Reader | None" = None) -> None:
        """The reading is the same with an `earlier` reader, but quicker for the texts that it has seen."""
        split_before, parsed_before = (earlier._words, earlier._by_terms) if earlier else ({}, {})
        words = {text: split_before.get(text) or tuple(map(intern, split(text))) for text in set(texts)}
        spellings = set(words.values())
        self._languages = Languages(lexicons(), spellings)
        read = {spelt: self._terms(spelt) for spelt in spellings}
        named = [self._terms(tuple(split(name))) for name in names]
        distinct = set(read.values())
        sites = {site for site, _ in (*distinct, *named)}
        for site in sites:
            site.learn((terms for of, terms in distinct if of is site), (terms for of, terms in named if of is site))
        self._words: dict[str, Words] = words
        self._by_terms: dict[Lexicon, dict[Terms, Parse]] = {site.lexicon: {} for site in sites}
        parses = {}
        for site, terms in distinct:
            learned, lexicon = site.with_learned(terms), site.lexicon
            known = parsed_before[lexicon].get(learned) if lexicon in parsed_before else None
            parses[site, terms] = self._by_terms[lexicon][learned] = known or parse(learned, lexicon)
        self._parses = {text: parses[read[spelt]] for text, spelt in words.items()}

    def _terms(self, words: tuple[str, ...]) -> tuple[SiteWords, Terms]:
        site = self._languages.of(words)
        return site, site.terms_of(words)

    def parse(self, text: str) -> Parse:
        if known := self._parses.get(text):
            return known
        site, terms = self._terms(tuple(split(text)))
        return parse(site.with_learned(terms), site.lexicon)

    def role_of(self, word: str) -> Role:
        return min((term.role for term in self._terms(tuple(split(word)))[1]), default=Role.FILLER)

    def name(self, entered: str) -> Name:
        """Every word of an entered name counts. One that is no plain noun phrase is matched as it is spelt."""
        site, terms = self._terms(tuple(split(entered)))
        terms, lexicon = site.with_learned(terms), site.lexicon
        nouns = [lexicon.usual(term) for term in terms if term.role <= Role.UNKNOWN]
        as_typed = capitalised(" ".join(entered.split()))
        if not nouns or any(term.role > Role.UNKNOWN and term.role not in _IN_A_NAME for term in terms):
            return Name((phrase_of(entered) or as_typed,), (Role.UNKNOWN,), (as_typed,))
        name = name_of(nouns if lexicon.grammar.head_first else nouns[::-1], lexicon.grammar)
        if position := position_of(term.key for term in terms if term.role in (Role.POSITION, Role.NUMBER)):
            return name.at(position)._replace(labels=(*name.labels, as_typed))
        return name

    def position(self, entered: str) -> str:
        """As the texts' positions are spelt, so that a typed "LH" is their "left"."""
        _, terms = self._terms(tuple(split(entered)))
        known = [term.key for term in terms if term.role in (Role.POSITION, Role.NUMBER)]
        is_plain = all(term.role in _IN_A_NAME for term in terms)
        return (is_plain and position_words(position_of(known))) or entered


def position_words(position: Sequence[str]) -> str | None:
    return " ".join(position) or None


@cache
def _plain_reader() -> Reader:
    return Reader()


@lru_cache(maxsize=10_000)
def read_text(text: str) -> Reading:
    """One text by itself, such as a task's. `part_of` turns its component into the project's part."""
    found = _plain_reader().parse(text)
    if not found.mentions:
        return Reading(None, position_words(found.position), found.problem, found.action)
    name, _, position, action = found.mentions[0]
    return Reading(name.label, position_words(position), found.problem, action)
