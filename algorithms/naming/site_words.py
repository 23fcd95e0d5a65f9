"""Turning texts into terms, with the words that a site's own texts teach."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import chain

from algorithms.naming.lexicon import Lexicon, Terms, near_spellings
from algorithms.naming.terms import Action, Role, Term, site_term

Words = tuple[str, ...]
STOP, AND, SLASH, CODE = Term(Role.STOP), Term(Role.AND), Term(Role.AND), Term(Role.FILLER)
_SIGNS = {
    **dict.fromkeys(",;:.()>-\n", STOP),
    "&": AND,
    "+": AND,
    "/": SLASH,
    "@": Term(Role.AT),
    "#": Term(Role.NUMBERED),
}
_OF = Term(Role.OF)
_SKIPPED_IN_A_SPELLING = ("/", ".")
_NEVER_LAST = (Role.KIND, Role.NUMBERED, Role.NOT)
_VOTING_WORDS = 2000
_SHORTEST_WORD = 3
_SEEN_AS_A_PART, _SEEN_AS_A_KIND = 2, 3  # in so many different texts


@cache
def _number(word: str) -> Term:
    return Term(Role.NUMBER, str(int(word)))


class SiteWords:
    """One language as one site writes it."""

    def __init__(self, lexicon: Lexicon, counts: Mapping[str, int]) -> None:
        self.lexicon, self._counts = lexicon, counts
        self._terms: dict[str, Terms] = {sign: (term,) for sign, term in _SIGNS.items()}
        self._short: set[str] = set()
        self._unknown: dict[str, Term] = {}
        self._learned: dict[Term, Term] = {}

    def terms_of(self, words: Words) -> Terms:
        known, openings = self._terms, self.lexicon.openings
        in_compounds = not self.lexicon.grammar.of
        found: list[Term] = []
        at = 0
        while at < len(words):
            word = words[at]
            if word == "." and found and (found[-1].role in _NEVER_LAST or words[at - 1] in self._short):
                at += 1  # it ends an abbreviation
                continue
            longer = self._longest(words, at) if word in openings else None
            terms, at = longer or (known.get(word) or self._look_up(word), at + 1)
            if in_compounds and found and found[-1].role <= Role.COMMON and terms[-1].role is Role.MACHINE:
                found.append(_OF)  # "Lager Motor" is the motor's bearing, where a "Zahnradpumpe" is a pump
            found += terms
        return tuple(found)

    def _longest(self, words: Words, start: int) -> tuple[Terms, int] | None:
        spelt, best = words[start], None
        for at in range(start + 1, len(words)):
            if words[at] in _SKIPPED_IN_A_SPELLING:
                continue
            spelt = f"{spelt} {words[at]}"
            if terms := self.lexicon.spellings.get(spelt):
                best = terms, at + 1
            if spelt not in self.lexicon.openings:
                break
        return best

    def _look_up(self, word: str) -> Terms:
        if word.isdecimal():
            terms: Terms = (_number(word) if len(word) < 3 else CODE,)
        elif word.isalpha():
            terms = self.lexicon.listed(word) or self.lexicon.guess(word, self._counts) or (self._unlisted(word),)
        else:
            terms = self.lexicon.spellings.get(word) or self._numbered(word) or (CODE,)
        if terms[0].role <= Role.ADJECTIVE and len(word) < len(terms[0].label) - 1:
            self._short.add(word)
        self._terms[word] = terms
        return terms

    def _numbered(self, word: str) -> Terms | None:
        """As in "no7" or "pos2"."""
        match = re.fullmatch(r"(\D+)(\d\d?)", word)
        if match and (first := self.lexicon.spellings.get(match[1])) and first[0].role in (Role.NUMBERED, Role.NOT):
            return _SIGNS["#"], *self._look_up(match[2])
        return None

    def _unlisted(self, word: str) -> Term:
        if len(word) < _SHORTEST_WORD or re.search(self.lexicon.grammar.not_a_noun, word):
            return CODE
        key = self.lexicon.singular(word)
        return self._unknown.setdefault(key, site_term(Role.UNKNOWN, key, key))

    def learn(self, texts: Iterable[Terms], names: Iterable[Terms]) -> None:
        """A word is a part if it heads a name that was entered, or is again and again what breaks or is swapped."""
        parts, trailing, kinds = Counter[Term](), Counter[Term](), Counter[tuple[Term, str]]()
        unknown, step = set(self._unknown.values()), -1 if self.lexicon.grammar.head_first else 1
        for terms in texts:
            if unknown.isdisjoint(terms):
                continue
            padded = [STOP, *(term for term in terms if term.role not in (Role.OF, Role.ARTICLE, Role.POSITION)), STOP]
            for at, term in enumerate(padded):
                if term.role is not Role.UNKNOWN:
                    continue
                toward_head, away = padded[at + step], padded[at - step]
                if toward_head.role <= Role.GROUP:
                    kinds[term, toward_head.key] += 1
                elif toward_head.role > Role.UNKNOWN and away.role > Role.MACHINE:
                    parts[term] += any(
                        t.role is Role.PROBLEM or t.action is Action.SWAPPED for t in (toward_head, away)
                    )
                elif away.role <= Role.MACHINE and toward_head.role is not Role.PROBLEM:
                    trailing[term] += 1  # what trails a part is as often a maker's or a fitter's name
        roles = {term: Role.KIND for (term, _), count in kinds.items() if count >= _SEEN_AS_A_KIND}
        roles |= {term: Role.PART for term, count in parts.items() if count >= max(_SEEN_AS_A_PART, trailing[term] + 1)}
        for terms in filter(None, names):
            head = terms[0 if step < 0 else -1]
            roles |= {term: Role.PART if term is head else Role.KIND for term in terms if term in unknown}
        self._adopt(roles, unknown)

    def _adopt(self, roles: Mapping[Term, Role], unknown: Iterable[Term]) -> None:
        """The commonest spelling of a new word stands for the others."""
        adopted: dict[str, dict[str, Term]] = {}
        for term in sorted(unknown, key=lambda term: (term not in roles, -self._counts.get(term.key, 0), term.key)):
            alike = adopted.setdefault(term.key[0], {})
            if alike and (near := near_spellings(term.key, list(alike))):
                self._learned[term] = alike[near[0]]
            elif term in roles:
                is_a_name = roles[term] is Role.KIND and term.key not in self._counts and f"{term.key}s" in self._counts
                label = f"{term.key}s" if is_a_name else term.label  # "Siemens" is no plural
                self._learned[term] = alike[term.key] = site_term(roles[term], term.key, label)

    def with_learned(self, terms: Terms) -> Terms:
        learned = self._learned
        return terms if learned.keys().isdisjoint(terms) else tuple(learned.get(term, term) for term in terms)


class Languages:
    """Tells a text's language by its words. The site's own language has the benefit of the doubt."""

    def __init__(self, lexicons: Sequence[Lexicon], texts: Iterable[Words]) -> None:
        counts = Counter(chain.from_iterable(texts))
        self._sites = [SiteWords(lexicon, counts) for lexicon in lexicons]
        self._known: dict[str, tuple[bool, ...]] = {}
        votes = [0] * len(lexicons)
        for word, count in counts.most_common(_VOTING_WORDS):
            votes = [vote + count * known for vote, known in zip(votes, self._knowing(word), strict=True)]
        self._usual = votes.index(max(votes))
        self._margin = int(max(votes) > 0)
        self._plain = {word for word in counts if not self._is_foreign(word)}

    def _knowing(self, word: str) -> tuple[bool, ...]:
        if word not in self._known:
            is_word = len(word) > 2 and word.isalpha()
            self._known[word] = tuple(is_word and site.lexicon.knows(word) for site in self._sites)
        return self._known[word]

    def _is_foreign(self, word: str) -> bool:
        return word.isalpha() and word not in self._sites[self._usual].lexicon.spellings and any(self._knowing(word))

    def of(self, words: Words) -> SiteWords:
        if not words or self._plain.issuperset(words):
            return self._sites[self._usual]
        votes = [sum(column) for column in zip(*map(self._knowing, words), strict=True)]
        usual = votes[self._usual]
        is_other = max(votes) > usual + (self._margin if usual else 0)
        return self._sites[votes.index(max(votes)) if is_other else self._usual]
