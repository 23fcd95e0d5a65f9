"""Telling that two texts speak of the same job."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from domain.plant.naming.reader import Action
from domain.text.folding import fold, phrase_of, words_of

_KIND_OF_ACTION = {Action.SWAPPED: "renew", Action.CHECKED: "check", Action.TESTED: "test"}
# Changing these, or their filters, is a service: what it prevents is logged against other parts.
_FLUIDS = frozenset(
    words_of(
        "oil grease lubricant coolant fluid aceite grasa refrigerante oleo graxa fluido huile graisse liquide ol "
        "fett motorol getriebeol hydraulikol kuhlmittel "
    )
)
_LUBRICATING = ("lube", "lubri", "greas", "engras", "graiss", "schmier")
_FILLER = frozenset(
    words_of(
        "a an and as at carry do done due for in of on out per perform planned pm preventive preventative routine "
        "sched scheduled the to wo al de del el en la las los preventivo programado y da das dos e na no o "
        "preventiva programada des du et l le les preventif der die fur geplante und von "
    )
)
JOINING_WORDS = words_of("at for in of on to de del en para da do em na no du pour sur am an fur von")
_FREQUENCIES = {
    "daily": "daily diario diaria quotidien taglich",
    "weekly": "weekly wkly semanal hebdomadaire hebdo wochentlich wochentliche",
    "monthly": "monthly mthly mensual mensal mensuel mensuelle monatlich monatliche",
    "quarterly": "quarterly qtrly trimestral trimestriel trimestrielle vierteljahrlich",
    "half-yearly": "semestral semestriel semestrielle halbjahrlich",
    "yearly": "annual yearly anual annuel annuelle jahrlich jahrliche",
}
_FREQUENCY_OF = {word: name for name, words in _FREQUENCIES.items() for word in words.split()}
_LEVEL = re.compile(r"\b(\d{1,6})[ -]?(h|k|m|w)(?:rs?|ours?|ly|oras?|m|th|thly|onths?|onthly|k|kly|eeks?|eekly)?\b")
_COMMON_WORDS = 400


class Job(NamedTuple):
    """What is done. Where a part is named, the other words do not matter."""

    kind: str
    component: str | None
    position: str | None
    words: frozenset[str]
    level: str = ""  # which of several services, as "500h" or "monthly"


def kind_of(action: Action | None, component: str | None, otherwise: str = "service") -> str:
    kind = _KIND_OF_ACTION.get(action, "service") if action else otherwise
    if kind == "renew" and (component is None or _is_fluid(component)):
        return "service"
    return kind


@lru_cache(maxsize=4096)
def _is_fluid(component: str) -> bool:
    words = words_of(component)
    # The noun comes last in English and German, and first, before "de", in the other languages.
    if not _FLUIDS.isdisjoint(words) and any(word.startswith("filt") for word in words):
        return True
    return bool(words) and words[0 if {"de", "do", "du", "d"} & set(words) else -1] in _FLUIDS


class Speller:
    """Brings each word to the commonest spelling among a site's own texts."""

    def __init__(self, texts: Mapping[str, int], assets: Iterable[str]) -> None:
        self._skipped = _FILLER | _FREQUENCY_OF.keys() | {phrase_of(asset) for asset in assets}
        counts: Counter[str] = Counter()
        for text, count in texts.items():
            for word in self._telling_words(text):
                counts[word] += count
        self._common: dict[str, list[str]] = defaultdict(list)
        self._usual: dict[str, str] = {}
        for word, _ in counts.most_common(_COMMON_WORDS):
            if self._usual_spelling(word) == word:
                self._common[word[0]].append(word)

    def _telling_words(self, text: str) -> list[str]:
        words = words_of(_LEVEL.sub(" ", fold(text)))
        return [word for word in words if word.isalpha() and word not in self._skipped]

    def _usual_spelling(self, word: str) -> str:
        if word not in self._usual:
            self._usual[word] = next((known for known in self._common[word[0]] if _are_alike(word, known)), word)
        return self._usual[word]

    def job(self, kind: str, component: str | None, position: str | None, text: str) -> Job:
        if kind == "service" and component and " " not in component and fold(component).startswith(_LUBRICATING):
            component = None  # it says what is done, and not to what
        if kind == "renew" and component:
            return Job(kind, component, position, frozenset())
        levels = [number + unit for number, unit in _LEVEL.findall(fold(text))]
        levels += [_FREQUENCY_OF[word] for word in words_of(text) if word in _FREQUENCY_OF]
        words = frozenset() if component else frozenset(map(self._usual_spelling, self._telling_words(text)))
        return Job(kind, component, position, words, levels[0] if levels else "")


def _are_alike(word: str, other: str) -> bool:
    """As a shortening ("insp", "svce"), another ending ("lube", "greasing") or a slip of the hand."""
    from rapidfuzz.distance import OSA

    short, long = sorted((word, other), key=len)
    if len(short) < 3:
        return False
    if long.startswith(short) or (len(short) > 3 and long.startswith(short.removesuffix("e"))):
        return len(short) > 3 or len(long) > 5 or long == short + "s"
    if len(short) > 5 and short[:6] == long[:6]:
        return True
    letters = iter(long)
    is_skeleton = not set(short[1:-1]) & set("aeiou") and all(letter in letters for letter in short)
    return is_skeleton or (len(short) > 4 and OSA.distance(short, long, score_cutoff=1) <= 1)


def likeness(listed: Job, logged: Job) -> float:
    """From 0 to 1. A list and a logbook word one job differently, so this asks less than equality."""
    if listed == logged:
        return 1.0
    for mine, theirs in ((listed.position, logged.position), (listed.level, logged.level)):
        if mine and theirs and mine != theirs:
            return 0.0
    if listed.kind != logged.kind or listed.component != logged.component:
        return 0.0
    if listed.component:
        return 0.9
    return 0.8 * len(listed.words & logged.words) / max(1, min(len(listed.words), len(logged.words)))
