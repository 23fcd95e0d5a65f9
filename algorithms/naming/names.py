"""A part's name, as a head noun and the words that narrow it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from algorithms.naming.lexicon import Grammar
from algorithms.naming.terms import Role, Term

Key = tuple[str, ...]
MOST_WORDS = 3


class Name(NamedTuple):
    key: Key  # head first, and the same for every spelling
    roles: tuple[Role, ...]  # of each word of the key
    labels: tuple[str, ...]  # of the head alone, and with each further word

    @property
    def label(self) -> str:
        return self.labels[-1]

    def first(self, count: int) -> "Name":
        return Name(self.key[:count], self.roles[:count], self.labels[:count])

    def at(self, position: Sequence[str]) -> "Name":
        """The one at this position, as a part by itself."""
        return Name((*self.key, f"@{' '.join(position)}"), (*self.roles, Role.POSITION), (*self.labels, self.label))


def name_of(terms: Sequence[Term], grammar: Grammar) -> Name:
    """The terms come head first. A "pump unit" is the pump."""
    telling = terms[1:] if len(terms) > 1 and terms[0].role is Role.GROUP and terms[1].role <= Role.MACHINE else terms
    labels = [capitalised(_label(terms[: count + 1], grammar)) for count in range(len(terms))]
    return Name(tuple(t.key for t in telling), tuple(t.role for t in telling), tuple(labels[-len(telling) :]))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def shortened(terms: Sequence[Term], grammar: Grammar) -> Name:
    """With as many of the words nearest to the head as a short name holds."""
    for count in range(min(len(terms), MOST_WORDS), 1, -1):
        name = name_of(terms[:count], grammar)
        if len(re.split("[ /-]", name.label)) <= MOST_WORDS:
            return name
    return name_of(terms[:1], grammar)


def _label(terms: Sequence[Term], grammar: Grammar) -> str:
    label = terms[0].label
    for term in terms[1:]:
        if not grammar.of:
            label = _compound(term.label, label, grammar)
        elif not grammar.head_first:
            label = f"{term.label} {label}"
        elif term.role in (Role.ADJECTIVE, Role.UNKNOWN):
            label = f"{label} {term.label}"
        elif grammar.of.endswith("’"):
            label += f" {grammar.of}{term.label}" if term.key[0] in "aeiouh" else f" de {term.label}"
        else:
            label = f"{label} {grammar.of} {term.label}"
    return label


def _compound(first: str, last: str, grammar: Grammar) -> str:
    if first.isupper() or not last[1:].islower():
        return f"{first}-{last}"
    for ending, joint in grammar.joints:
        if first.lower().endswith(ending):
            return first.lower().removesuffix(ending).capitalize() + joint + last.lower()
    return first + last.lower()
