"""How well a header's words name each field."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import product

from domain.importing.fields import TARGETS
from domain.importing.parsing.numbers import CURRENCY
from domain.importing.vocabulary import Term, vocabulary, words
from domain.text.folding import fold, words_of

TIER_WEIGHTS = (1.0, 0.85, 0.65)
OTHER = "other"  # the field of headers that are known to fill no field

_CAMEL = re.compile(r"(?<=[a-zà-ÿ])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_BRACKETS = re.compile(r"\([^)]*\)|\[[^]]*]")
_NUMBERING = re.compile(r"^\d{1,2}[.)] *(?=\D)|\b(?:1|0) ?(?:-|–|to|a|à|bis) ?(?:[3-9]|10)\b")
_UMLAUT = re.compile("(?<=[aou])e")
_LONGEST = 160
_FEWEST_RELEASED = 11

Weights = dict[str, float]


def all_words(text: str) -> list[str]:
    return words_of(_CAMEL.sub(" ", _NUMBERING.sub("", text)).replace("°", " ").replace("º", " "))


def header_words(text: str) -> list[str]:
    """Without linking words."""
    found = all_words(text)
    if len(found) > 2 and all(len(word) == 1 for word in found):
        return ["".join(found)]  # spelt downward, or as R.P.N.
    return [word for word in found if word not in words("linking")] or found


def _stems(found: Iterable[str]) -> tuple[str, ...]:
    return tuple(_UMLAUT.sub("", word.removesuffix("s") if len(word) > 3 else word) for word in found)


class _Index:
    def __init__(self, terms: Iterable[Term]) -> None:
        self.exact: dict[str, Weights] = defaultdict(dict)
        self.loose: dict[str, Weights] = defaultdict(dict)
        self.inside: dict[str, list[tuple[frozenset[str], str, float]]] = defaultdict(list)  # by first stem
        self.compounds: list[tuple[str, str, float]] = []
        for term in terms:
            found, weight = header_words(term.text), TIER_WEIGHTS[term.tier]
            stems = _stems(found)
            for key in ("".join(found), "".join(words_of(term.text))):
                _raise(self.exact[key], {term.field: weight})
            for key in ("".join(stems), "".join(sorted(stems) if len("".join(stems)) > 3 else stems)):
                _raise(self.loose[key], {term.field: weight})
            if term.tier < 2 and len("".join(stems)) > 2 and term.field != OTHER:
                self.inside[stems[0]].append((frozenset(stems), term.field, weight))
                if len("".join(stems)) >= 4:
                    self.compounds.append(("".join(stems), term.field, weight))
        self.spellings: dict[str, list[str]] = defaultdict(list)  # by first letter, which a slip seldom changes
        for key in (key for key in self.loose if len(key) >= 5):
            self.spellings[key[0]].append(key)
        self.known_words = {stem for term in terms for stem in _stems(words_of(term.text))}


def _raise(weights: Weights, more: Mapping[str, float], factor: float = 1.0) -> None:
    for field, weight in more.items():
        weights[field] = max(weights.get(field, 0), weight * factor)


@cache
def _index(kind: str) -> _Index:
    target = TARGETS[kind]
    columns = [column for column in target.spec.columns if not target.fields[column.name].ours]
    declared = [Term(text, column.name, 0) for column in columns for text in (column.name, column.label)]
    listed = {(fold(term.text), term.field) for term in vocabulary().terms[kind]}
    # A short label such as Duration keeps the tier that the vocabulary gives it, so that Downtime can outrank it.
    return _Index([*vocabulary().terms[kind], *(t for t in declared if (fold(t.text), t.field) not in listed)])


def _spellings(text: str) -> Iterator[tuple[list[str], float]]:
    """The header's words, then with less and less of what only qualifies them."""
    yield header_words(text), 1.0
    bare = header_words(CURRENCY.sub(" ", _BRACKETS.sub(" ", text)))
    yield bare, 1.0
    yield [word for word in bare if word not in vocabulary().units], 0.99
    yield [word for word in bare if word not in words("identifier")], 0.98
    for ending in words("identifier"):
        if len(bare) == 1 and len(ending) > 1 and bare[0].endswith(ending) and len(bare[0]) > len(ending) + 3:
            yield [bare[0].removesuffix(ending)], 0.98
    for spelt in product(*(vocabulary().abbreviations.get(word, [word]) for word in bare)) if 1 < len(bare) < 5 else ():
        yield list(spelt), 0.98
    for prefix in map(str.split, words("record")):
        if bare[: len(prefix)] == prefix and len(bare) > len(prefix) + 1:
            yield bare[len(prefix) :], 0.98
    yield header_words(_BRACKETS.sub(" ", text).partition("\n")[0]), 0.9


@lru_cache(maxsize=20_000)
def whole_match(kind: str, text: str) -> Mapping[str, float]:
    """The fields for which this whole header is a known one."""
    index = _index(kind)
    for found, factor in _spellings(text[: 2 * _LONGEST]):
        weights: Weights = {}
        _raise(weights, index.exact.get("".join(found), {}), factor)
        for key in ("".join(_stems(found)), "".join(sorted(_stems(found)))):
            _raise(weights, index.loose.get(key, {}), 0.93 * factor)
        if weights and found:
            return weights
    return {}


@lru_cache(maxsize=20_000)
def header_match(kind: str, text: str) -> Mapping[str, float]:
    """Each field's weight from 0 to 1: for the whole header, else for a misspelling of it or for a part of it."""
    if whole := whole_match(kind, text):
        return whole
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    index, weights = _index(kind), dict[str, float]()
    stems = _stems(header_words(_BRACKETS.sub(" ", text[:_LONGEST])))
    joined = "".join(stems)
    for word in [joined] if 5 <= len(joined) <= 40 else []:
        slips = 1 if len(word) < 10 else 2
        near = process.extractOne(word, index.spellings[word[0]], scorer=OSA.distance, score_cutoff=slips)
        if near and not set(stems) <= index.known_words:
            _raise(weights, index.loose[near[0]], 0.85)
    _raise(weights, _part_match(index, stems))
    for inner in _BRACKETS.findall(text):
        if kind == "fmea" or len(inner) > 8 or (kind == "programme" and not weights):
            _raise(weights, whole_match(kind, inner[1:-1]) if inner.lower() != "(s)" else {}, 0.7)
    # Bilingual headers, and "Item / Function".
    for number, half in enumerate(halves if len(halves := re.split(r"[/\n|]| - ", text)) == 2 else ()):
        _raise(weights, whole_match(kind, half) if len(half.strip()) > 3 else {}, 0.85 - 0.1 * number)
    return weights


@cache
def _decoys() -> frozenset[str]:
    return frozenset(_stems(words("decoy")))


def has_decoy(header: str, but: frozenset[str] = frozenset()) -> bool:
    """Whether a word such as "planned" or "next" makes this header about something else than it seems."""
    return not _decoys().isdisjoint(_stems(word for word in header_words(header) if word not in but))


def _part_match(index: _Index, stems: Sequence[str]) -> Weights:
    weights: Weights = {}
    present, joined = set(stems), "".join(stems)
    for position, stem in enumerate(stems):
        for needed, field, weight in index.inside.get(stem, ()):
            if needed <= present and not (present - needed) & _decoys():
                # In "Cause of the failure mode" the first word is the subject.
                share = len(needed) / len(present)
                _raise(weights, {field: weight * (0.55 + 0.25 * share + 0.08 * (position == 0))})
    compounds = index.compounds if len(stems) <= 2 and not weights and sum(map(str.isalpha, joined)) > 6 else ()
    for key, field, weight in (compound for compound in compounds if compound[0] in joined):
        for word in {joined, *stems}:
            rest = word.removesuffix(key) if word.endswith(key) else word.removeprefix(key) if len(key) > 5 else word
            if rest != word and len(rest) > 2 and not {rest, rest.removesuffix("s"), *stems} & _decoys():
                # German puts a compound's subject last.
                _raise(weights, {field: weight * (0.75 if word.endswith(key) else 0.55)})
    return weights


def stacked_match(kind: str, parts: Sequence[str]) -> Mapping[str, float]:
    """For a header over several rows: all of it if that is known, else its lowest rows, else the group above them."""
    if not parts:
        return {}
    if kind == "fmea" and len(parts[-1]) == 1 and parts[1:] and "rpn" in whole_match(kind, parts[-2]):
        return whole_match(kind, parts[-1]) or whole_match(kind, parts[-2])  # F, G, N and C under Criticité
    for first in range(len(parts)):
        if whole := whole_match(kind, " ".join(parts[first:])):
            return _under(parts[first - 1], whole) if first and kind == "logbook" else whole
    weights = dict(header_match(kind, parts[-1]))
    if len(parts) > 1:
        _raise(weights, header_match(kind, " ".join(parts)))
        for part in reversed(parts[:-1]) if max(weights.values(), default=0) < 0.6 else ():
            _raise(weights, whole_match(kind, part), 0.7)
    return weights


def _under(group: str, weights: Mapping[str, float]) -> Mapping[str, float]:
    """Date and Time mean the end where they stand under Restored."""
    said = whole_match("logbook", group)
    if "end" not in said or "start" in said or not weights.keys() & {"start", "start_time"}:
        return weights
    return {name.replace("start", "end"): said["end"] for name in ("start", "start_time") if name in weights}


def own_layout(kind: str, cells: Iterable[object]) -> dict[str, int]:
    """Each declared column's position, if these are the headers of a table that Millwright wrote; else nothing."""
    declared, headers = TARGETS[kind].spec.columns, [str(cell).casefold() for cell in cells]
    names = {text.casefold(): column.name for column in declared for text in (column.name, column.label)}
    found: dict[str, int] = {}
    for position, header in enumerate(headers):
        if name := names.get(header) or names.get(_BRACKETS.sub("", header).strip()):
            found.setdefault(name, position)
    # An earlier version wrote fewer columns, and new ones go last.
    leading = list(found)[:_FEWEST_RELEASED] == [column.name for column in declared[:_FEWEST_RELEASED]]
    whole = [column.label.casefold() for column in declared] == [
        _BRACKETS.sub("", h).strip() for h in headers[: len(declared)]
    ]
    return found if whole or len(found) >= max(5, _FEWEST_RELEASED if leading else len(declared) - 2) else {}


def is_header_wording(kind: str, text: str) -> bool:
    """Whether every word of this could be part of a header."""
    known = _index(kind).known_words
    found = words_of(_CAMEL.sub(" ", text))
    return bool(whole_match(kind, text)) or all(
        len(word) <= 1 or stem in known or word in words("linking") or word in words("revised")
        for word, stem in zip(found, _stems(found), strict=True)
    )
