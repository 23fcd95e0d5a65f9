"""One language's words in all their spellings, and a guess at those that it does not hold."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from algorithms.naming.terms import Action, Role, Term

Terms = tuple[Term, ...]
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "ae", "Ö": "oe", "Ü": "ue"})
_JOINTS = ("", "s", "n", "en", "e")  # between the halves of a German compound
_SHORTEST_MISSPELT, _LONG_WORD, _TWO_SLIPS_FROM = 5, 8, 9
_SHORTEST_CUT = 4


@dataclass(frozen=True)
class Grammar:
    head_first: bool  # "filtre à huile" against "oil filter"
    of: str  # what joins two nouns of a name; nothing where they make one word
    circuit: str  # names what holds a fluid, for a leak at no given part
    plurals: Sequence[Sequence[str]]  # a singular's ending, then what may replace it
    joints: Sequence[Sequence[str]] = ()  # a noun's ending, and what it becomes inside a compound
    runs: Sequence[str] = ()  # what runs from one part to another
    not_a_noun: str = "$^"  # a pattern for unknown words
    surely_a_noun: str = "$^"


@dataclass(eq=False)
class Lexicon:
    """resources/parts/en.toml says how entries are written."""

    grammar: Grammar
    split: Callable[[str], list[str]]
    spellings: dict[str, Terms] = field(default_factory=dict)  # folded words, a space apart
    openings: set[str] = field(default_factory=set)  # how the spellings of several words begin
    _stems: dict[str, Terms] = field(default_factory=dict)
    _inflected: dict[str, Terms] = field(default_factory=dict)

    def add(self, entry: str, role: Role, action: Action | None = None) -> None:
        synonyms = [synonym.strip().split("|") for synonym in entry.split("=")]
        name = synonyms[0][0]
        if "+" in name:
            terms = tuple(term for word in name.split("+") for term in self.spellings[self._spelt(word)])
        else:
            terms = (Term(role, self._spelt(name), name.rstrip("*"), action),)
        for spellings in synonyms:
            labels = spellings[0].split(maxsplit=len(terms) - 1)
            is_new = spellings[0] != name and len(labels) == len(terms)
            called = tuple(replace(t, label=label) for t, label in zip(terms, labels, strict=True)) if is_new else terms
            for spelling in spellings:
                self._add_spelling(spelling, called)

    def add_as(self, spellings: Iterable[str], terms: Sequence[Term]) -> None:
        for spelling in spellings:
            self._add_spelling(spelling, tuple(terms))

    def usual(self, term: Term) -> Term:
        """The first of its synonyms."""
        terms = self.spellings.get(term.key, ())
        return terms[0] if len(terms) == 1 and terms[0].key == term.key and term.role is not Role.ADJECTIVE else term

    def _add_spelling(self, spelling: str, terms: Terms) -> None:
        for spelt in {self._spelt(spelling), self._spelt(spelling.translate(_UMLAUTS))}:
            if spelling.endswith("*"):
                self._stems.setdefault(spelt, terms)
                continue
            known = self.spellings.setdefault(spelt, terms)
            if known[0].role < Role.UNKNOWN and terms[0].action and len(known) == 1:
                self.spellings[spelt] = (replace(known[0], action=terms[0].action),)
            forms = [spelt, *self._plurals(spelt)] if terms[0].role <= Role.POSITION else [spelt]
            for form in forms:
                self._inflected.setdefault(form, self.spellings[spelt])
                words = form.split()
                self.openings.update(" ".join(words[:count]) for count in range(1, len(words)))
                if len(words) > 1 and len(form) > 5 and terms[0].role < Role.UNKNOWN:
                    self._inflected.setdefault("".join(words), terms)

    def finish(self) -> None:
        """A word as listed wins over another's plural."""
        self.spellings = self._inflected | self.spellings

    def _spelt(self, spelling: str) -> str:
        return " ".join(self.split(spelling.replace("+", " ")))

    def _plurals(self, spelt: str) -> Iterator[str]:
        words = spelt.split()
        at = 0 if self.grammar.head_first else len(words) - 1
        if len(words[at]) < 3 and len(words) == 1:
            return
        for ending, *plurals in self.grammar.plurals:
            if words[at].endswith(ending):
                stem = words[at].removesuffix(ending)
                yield from (" ".join([*words[:at], stem + plural, *words[at + 1 :]]) for plural in plurals)
                return

    def singular(self, word: str) -> str:
        """For a word that is not listed, so only the plainest plural is undone."""
        return word[:-1] if self.grammar.of and re.search("...[^sui]s$", word) else word

    def listed(self, word: str) -> Terms | None:
        if terms := self.spellings.get(word):
            return terms
        if re.search(self.grammar.surely_a_noun, word):
            return None  # a "lubricator" does not lubricate
        stems = (word[:length] for length in range(len(word), 2, -1))
        return next((self._stems[stem] for stem in stems if stem in self._stems), None)

    def knows(self, word: str) -> bool:
        return bool(self.listed(word) or (not self.grammar.of and len(word) > 8 and self._halves(word)))

    def guess(self, word: str, counts: Mapping[str, int]) -> Terms | None:
        """A word that is run together, misspelt or cut short. `counts` says how often the site writes each word."""
        if not self.grammar.of:
            return self._halves(word) or self._misspelt(word, counts) or self._completed(word, counts)
        return self._misspelt(word, counts) or self._halves(word) or self._completed(word, counts)

    def _halves(self, word: str) -> Terms | None:
        compounds = not self.grammar.of
        for cut in range(2 if compounds else 3, len(word) - (2 if compounds else 3)):
            last = self.spellings.get(word[cut:])
            if not last or (last[-1].role > Role.KIND and last[-1].role not in (Role.VERB, Role.PROBLEM)):
                continue
            start = word[:cut]
            forms = (start, start + "e", *map(start.removesuffix, _JOINTS)) if compounds else (start,)
            first = next((self.spellings[form] for form in forms if form in self.spellings), None)
            if first and (compounds or first[0].role <= Role.POSITION or first[0].action):
                return (*first, *last)
            if compounds and cut > 3 and len(word) - cut > 3:
                return (*(self._halves(start) or (Term(Role.KIND, start, start.capitalize()),)), *last)
        return None

    @cached_property
    def _by_initial(self) -> Mapping[str, list[str]]:
        found: dict[str, list[str]] = {}
        for spelt, terms in self.spellings.items():
            if len(spelt) > 3 and " " not in spelt and terms[0].role <= Role.VERB:
                found.setdefault(spelt[0], []).append(spelt)
        return found

    def _misspelt(self, word: str, counts: Mapping[str, int]) -> Terms | None:
        near = near_spellings(word, self._by_initial.get(word[0], ()))
        if not near:
            return None
        best = max(near, key=lambda spelt: counts.get(spelt, 0))
        # A short word that the site writes again and again, and more often than ours, is a word of its own.
        is_own = len(word) < 7 and counts.get(word, 0) > max(4, counts.get(best, 0))
        return None if is_own else self.spellings[best]

    def _completed(self, word: str, counts: Mapping[str, int]) -> Terms | None:
        if len(word) < _SHORTEST_CUT:
            return None
        longer = [spelt for spelt in self._by_initial.get(word[0], ()) if spelt.startswith(word)]
        if used := [spelt for spelt in longer if spelt in counts]:
            return self.spellings[max(used, key=counts.__getitem__)]
        meanings = {self.spellings[spelt] for spelt in longer}
        return meanings.pop() if len(meanings) == 1 and len(word) > _SHORTEST_CUT else None


def near_spellings(word: str, others: Sequence[str]) -> list[str]:
    """The nearest of those that a slip of the pen would explain."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    if len(word) < _SHORTEST_MISSPELT:
        return []
    slips = 2 if len(word) >= _TWO_SLIPS_FROM else 1
    found = process.extract(word, others, scorer=OSA.distance, score_cutoff=slips, limit=None)
    near = [other for other, distance, _ in found if distance == found[0][1]]
    if len(word) >= _LONG_WORD:
        return near
    # Among short words, a new consonant makes another word: "chair" is no "chain", and "flinger" no "finger".
    return [other for other in near if set(word) <= set(other + "aeiouy")]
