"""The grammar of a work order: which of its noun phrases is the part that the job was on."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from algorithms.naming.lexicon import Grammar, Lexicon, Terms
from algorithms.naming.names import Name, name_of, shortened
from algorithms.naming.site_words import SLASH, STOP
from algorithms.naming.terms import Action, Role, Term

_STRENGTH = {action: rank for rank, action in enumerate((*Action, None))}
_ROUTINE = (Action.SERVICED, Action.TESTED, Action.CHECKED)
_PLACE, _GUESS, _FLUID = 4, 3, 2  # how far each puts a phrase back


class Mention(NamedTuple):
    name: Name
    in_full: Name  # with every word that narrows it
    position: tuple[str, ...]
    action: Action | None


@dataclass(frozen=True, eq=False, slots=True)
class Parse:
    mentions: tuple[Mention, ...]  # the likeliest first
    position: tuple[str, ...]
    problem: str | None
    action: Action | None


@dataclass(slots=True)
class _Clause:
    after_and: bool = False
    action: Action | None = None
    positions: list[str] = field(default_factory=list)
    has_phrase: bool = False


@dataclass(slots=True)
class _Phrase:
    terms: list[Term]
    clause: _Clause
    is_place: bool  # it follows "on", "at" or the like
    before: Term
    after: Term = STOP


def parse(terms: Terms, lexicon: Lexicon) -> Parse:
    clauses, phrases, problem = _divide(terms, lexicon.grammar.head_first)
    _share_actions(clauses)
    action = min((clause.action for clause in clauses), key=_STRENGTH.__getitem__)
    loose = [position for clause in clauses if not clause.has_phrase for position in clause.positions]
    ranked = []
    for at, phrase in enumerate(phrases):
        words, setback = _naming_words(phrase, lexicon, problem is not None)
        if not words:
            continue
        following = phrases[at + 1] if at + 1 < len(phrases) else None
        if len(words) == 1 and words[0].role is Role.COMMON and following and _owns(following, phrase):
            owner, doubt = _naming_words(following, lexicon, False)
            words += () if doubt else owner  # a hose on the boom is a boom hose
        if following and _is_one_end(phrase, following, lexicon.grammar):
            following.is_place, following.clause.action = (
                phrase.is_place,
                phrase.clause.action or following.clause.action,
            )
            continue
        own = phrase.clause.action
        if phrase.is_place and own is Action.SWAPPED:
            own = Action.REPAIRED  # something else was fitted to it
        position = position_of((*phrase.clause.positions, *loose))
        rank = setback + _PLACE * phrase.is_place - (own is Action.SWAPPED)
        ranked.append((rank, at, _mention(words, lexicon, position, own)))
    everywhere = position_of(position for clause in clauses for position in clause.positions)
    return Parse(tuple(mention for _, _, mention in sorted(ranked)), everywhere, problem, action)


def position_of(words: Iterable[str]) -> tuple[str, ...]:
    """In one order, with the numbers last."""
    distinct = set(words)
    return tuple(sorted(distinct, key=lambda word: (word.isdecimal(), word)) if len(distinct) > 1 else distinct)


@lru_cache(maxsize=20_000)
def _mention(words: Terms, lexicon: Lexicon, position: tuple[str, ...], action: Action | None) -> Mention:
    """Shared among texts, since every object that is kept slows the garbage collector."""
    return Mention(*_names(words, lexicon), position, action)


@lru_cache(maxsize=20_000)
def _names(words: Terms, lexicon: Lexicon) -> tuple[Name, Name]:
    return shortened(words, lexicon.grammar), name_of(words, lexicon.grammar)


def _owns(owner: _Phrase, phrase: _Phrase) -> bool:
    return owner.clause is phrase.clause and owner.is_place and owner.before.role is not Role.NEAR


def _is_one_end(phrase: _Phrase, following: _Phrase, grammar: Grammar) -> bool:
    """The boom in a "boom to bucket hose"."""
    is_joined = phrase.after is following.before and (phrase.after is SLASH or phrase.after.key == "to")
    runs = len(following.terms) > 1 and following.terms[-1].key in grammar.runs
    return is_joined and runs and phrase.terms[-1].role in (Role.PART, Role.MACHINE)


def _divide(terms: Terms, head_first: bool) -> tuple[list[_Clause], list[_Phrase], str | None]:
    clauses, phrases = [_Clause()], list[_Phrase]()
    problem, in_place, previous = None, False, STOP
    phrase: _Phrase | None = None
    for at, term in enumerate(terms):
        role, clause = term.role, clauses[-1]
        if role < Role.UNKNOWN and term.action and phrase is None and _is_used_as_a_verb(terms, at):
            role = Role.VERB
        if role <= Role.UNKNOWN:
            if phrase is None:
                phrases.append(phrase := _Phrase([], clause, in_place, previous))
            phrase.terms.append(term)
            clause.has_phrase |= role <= Role.FLUID
        elif role is Role.POSITION:
            clause.positions.append(term.key)
            if phrase and not head_first and _starts_an_owner(previous, terms[at + 1 : at + 2]):
                phrase, in_place = None, True
            continue
        elif role is Role.NUMBER:
            if _numbers_a_position(terms, at):
                clause.positions.append(term.key)
            continue
        elif role in (Role.ARTICLE, Role.NUMBERED) or (role is Role.OF and (head_first or phrase is None)):
            continue
        elif term is SLASH and previous.role in (Role.FLUID, Role.KIND):
            continue  # a water/oil separator
        else:
            if phrase:
                phrase.after, phrase = term, None
            if role is Role.PROBLEM:
                problem = problem or term.label
            elif role is Role.VERB:
                in_place = False
                if previous.role is not Role.NOT and _STRENGTH[term.action] < _STRENGTH[clause.action]:
                    clause.action = term.action
            elif role in (Role.AT, Role.NEAR, Role.OF):
                in_place = previous.role is not Role.VERB  # "repairs to the boom" are of the boom
            elif role in (Role.AND, Role.STOP):
                clauses.append(_Clause(after_and=role is Role.AND))
                in_place &= role is Role.AND
        previous = term
    return clauses, phrases, problem


def _starts_an_owner(before: Term, after: Terms) -> bool:
    """The position does in "seal RH pump" and "alternator LH engine", but not in "boom LH cylinder"."""
    return before.role is Role.COMMON or (before.role is Role.PART and any(t.role is Role.MACHINE for t in after))


def _is_used_as_a_verb(terms: Terms, at: int) -> bool:
    """Tells "grease bearings" from "grease nipple broken" and "weld cracked"."""
    if at and terms[at - 1].role not in (Role.AND, Role.STOP, Role.FILLER):
        return False
    later = terms[at + 1 :]
    if not later or not any(term.role <= Role.GROUP for term in later):
        return False
    if later[0].role in (Role.ARTICLE, Role.POSITION, Role.AND) or terms[at].action is Action.REPAIRED:
        return True
    return later[0].role <= Role.FLUID and not any(term.role in (Role.VERB, Role.PROBLEM) for term in terms)


def _numbers_a_position(terms: Terms, at: int) -> bool:
    """In "roller 2" and "no 2 roller" it does; in "2 rollers" and "hose 2 m" it does not."""
    if not at:
        return False
    before, after = terms[at - 1], terms[at + 1] if at + 1 < len(terms) else STOP
    if before.role is Role.NUMBERED or before.key == "no":
        return True
    return before.role <= Role.MACHINE and after is not SLASH and after.role not in (Role.FILLER, Role.NUMBER)


def _share_actions(clauses: list[_Clause]) -> None:
    """As in "check and replace belt", "belt torn, replaced" and "replace belt and pulley"."""
    last: _Clause | None = None
    waiting: Action | None = None
    for clause in clauses:
        if clause.has_phrase:
            inherited = last.action if last and clause.after_and and not clause.action else None
            clause.action = min(clause.action, waiting, inherited, key=_STRENGTH.__getitem__)
            if last and clause.after_and and not last.action:
                last.action = clause.action
            last, waiting = clause, None
        elif last:
            last.action = min(last.action, clause.action, key=_STRENGTH.__getitem__)
        else:
            waiting = min(waiting, clause.action, key=_STRENGTH.__getitem__)


def _naming_words(phrase: _Phrase, lexicon: Lexicon, has_problem: bool) -> tuple[Terms, int]:
    """The head and the words that narrow it, nearest first; and how doubtful they are as the job's part."""
    terms = phrase.terms if lexicon.grammar.head_first else phrase.terms[::-1]
    head = next((at for at in range(len(terms)) if _can_head(terms, at, lexicon.grammar)), None)
    is_object = _points_at_a_part(phrase.before) or _points_at_a_part(phrase.after)
    if head is None:
        is_word = terms[0].role is Role.UNKNOWN and len(terms[0].key) > 4 and len(terms) < 3
        return (tuple(terms) if is_word and is_object else ()), _GUESS
    words = [terms[head]]
    for term in terms[head + 1 :]:
        if term.role is Role.UNKNOWN and words[-1].role not in (Role.SPOT, Role.GROUP):
            break
        if all(term.key != word.key for word in words):
            words.append(term)
    if len(words) == 1 and words[0].role is Role.UNKNOWN and not is_object:
        return (tuple(words) if has_problem or phrase.clause.action else ()), _GUESS
    if words[0].role is not Role.FLUID:
        return tuple(words), 0
    action = phrase.clause.action
    if action is Action.SWAPPED and not head and phrase.after.role is not Role.PROBLEM:
        return tuple(words), 0
    is_leak = action is Action.REPAIRED or Role.PROBLEM in (phrase.before.role, phrase.after.role)
    if not is_leak and (action in _ROUTINE or not (head or has_problem)):
        return tuple(words), _FLUID
    # What leaks or loses pressure is not the oil, which is changed, but what holds it.
    if len(words) > 1 and words[1].role is Role.COMMON:
        return tuple(words[1:]), 0
    return (*lexicon.spellings[lexicon.grammar.circuit], *words), _PLACE + 1


def _points_at_a_part(term: Term) -> bool:
    return term.role is Role.PROBLEM or (term.role is Role.VERB and term.action in (Action.SWAPPED, Action.REPAIRED))


def _can_head(terms: list[Term], at: int, grammar: Grammar) -> bool:
    term = terms[at]
    if term.role in (Role.SPOT, Role.GROUP):
        return at + 1 < len(terms)
    if term.role is Role.UNKNOWN:
        return re.search(grammar.surely_a_noun, term.key) is not None
    return term.role <= Role.FLUID
