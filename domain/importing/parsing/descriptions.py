"""What a description tells: the kind of job, its interval, or that it lists several tasks."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from domain.importing.parsing.codes import kind_of_code, tells_of_trouble
from domain.importing.parsing.intervals import Interval, is_interval, likeliest_interval
from domain.importing.vocabulary import phrases_in, vocabulary, words
from domain.text.folding import words_of

_BULLET = re.compile(r"(?:^|\n)\s*(?:[-–*>+]+\s*|\(?(?:\d{1,2}|[a-z])[.)]-?\s+)|\s*[•·▪●◦■□✓➢]\s*")
_NUMBERED = re.compile(r"(?:^|\s)\d{1,2}[.)]\s+")
_PIECE = re.compile(r"[:()\[\];]| [-–] ")
_NO_ADVERBS = ("quarter", "quartal", "semester")
_LONGEST = 300


def split_tasks(text: str) -> list[str]:
    """By bullets, by numbers, or by lines that each begin a sentence."""
    pieces = _BULLET.split(text)
    if len(pieces) <= 2 and text.startswith(("1. ", "1) ")):
        pieces = _NUMBERED.split(text)
    elif len(pieces) == 1:
        lines = [line.strip() for line in re.split(r"[\n;]", text) if line.strip()]
        if all(" " in line and (line[0].isupper() or "\n" not in text) for line in lines):
            pieces = lines
    found = [spaced for piece in pieces if (spaced := " ".join(piece.split()).rstrip(";,"))]
    if found[1:] and found[0].endswith(":"):
        return [f"{found[0]} {piece}" for piece in found[1:]]
    return found or [text]


@cache
def _frequency_words() -> frozenset[str]:
    named = vocabulary().intervals.items()
    return frozenset(word for word, span in named if span != "8 h" and len(word) > 4 and word not in _NO_ADVERBS)


def interval_in_text(text: str) -> Interval | None:
    """As in "Monthly pump check", "Greasing (weekly)" and "Change the oil every 500 h"."""
    for piece in _PIECE.split(text):
        if len(piece.strip()) > 1 and is_interval(piece.strip()):
            return likeliest_interval(piece.strip())
    found = text.split()
    for length in (5, 4, 3, 2, 1):
        for start in range(len(found) - length + 1):
            run = " ".join(found[start : start + length]).strip(".,")
            telling = (length > 1 and run[0].isdigit()) or (words_of(run)[:1] and words_of(run)[0] in words("each"))
            if (telling or _frequency_words().intersection(words_of(run))) and is_interval(run):
                return likeliest_interval(run)
            if length == 1 and run[:1].isdigit() and run[-1].isupper() and run[-1] in "WMY" and is_interval(run):
                return likeliest_interval(run)
    return None


def kind_of_text(text: str, among_failures: bool = False) -> str:
    """Nothing where the text does not show it. `among_failures`, greasing or cleaning is more likely a remedy."""
    found = words_of(text[:_LONGEST])
    if not found:
        return ""
    known, anywhere, opening = vocabulary().kinds, phrases_in(found), _openings(found)
    recurs = not anywhere.isdisjoint(_frequency_words())
    looks = not anywhere.isdisjoint(words("inspecting")) or "inspect" in map(known.get, found)
    routine = "inspect" if looks else "repair"
    idle = anywhere & words("no_maintenance")
    if opening & idle and not recurs and (found[0] in words("denial") or not tells_of_trouble(found)):
        return "other" if not among_failures or len(found) < 3 or any(" " in phrase for phrase in idle) else ""
    if found[0] in words("measuring") and not among_failures:
        return "inspect"  # in "Measure vibration", the trouble is only looked for
    serves = bool(opening & (words("servicing") | words("inspecting"))) or known.get(found[0]) == "inspect"
    if _troubled(found):
        announced = bool(opening & (words("preventive") | _frequency_words()))
        return routine if (announced and looks) or (serves and found[-1] in _frequency_words()) else "failure"
    if recurs or not anywhere.isdisjoint(words("preventive")):
        return routine
    if not anywhere.isdisjoint(words("servicing")) and interval_in_text(text):
        return "repair"
    if among_failures or (len(found) > 1 and words("mending").intersection(found)):
        return ""
    ending = {" ".join(found[-length:]) for length in (1, 2, 3)}
    said = (opening | ending) & (words("servicing") | words("inspecting"))
    if any(" " in phrase for phrase in said) or (said and "replace" not in map(known.get, found)):
        return "inspect" if said & words("inspecting") else "repair"
    return "other" if any(" " in phrase for phrase in idle) else ""


def kind_of_texts(texts: Sequence[str]) -> str:
    """The kind that most descriptions under a code point to, if they do."""
    votes: Counter[str] = Counter()
    for text in texts:
        named = {vocabulary().kinds.get(word) for word in words_of(text) if word not in words("mending") and word[3:]}
        votes[kind_of_text(text) or next((kind for kind in ("inspect", "repair") if kind in named), "")] += 1
    if len(texts) < 3:
        return ""
    if votes["repair"] + votes["inspect"] > max(votes["failure"], 0.4 * len(texts)):
        return "repair" if votes["repair"] >= votes["inspect"] else "inspect"
    return "failure" if votes["failure"] > 0.5 * len(texts) else ""


def kind_of_reason(reason: str) -> str:
    """One word of several tells little, as in "Check valve", and a repair is what a failure took."""
    kind, found = kind_of_code(reason), [word for word in words_of(reason) if not word.isdecimal()]
    phrases = {" ".join(found), *map(" ".join, pairwise(found))}
    plain = phrases & vocabulary().kinds.keys() or words("no_breakdown").intersection(found)
    mended = tells_of_trouble(found) or (words("mending") | words("lubrication")).intersection(found)
    if kind in ("other", "inspect", "repair") and plain and not mended:
        return kind
    said = kind_of_text(reason, among_failures=True)
    return said if said and not (said == "other" and mended) else "failure"


def _openings(found: Sequence[str]) -> set[str]:
    """After any code number, as in "02 - Lubrication"."""
    first = int(found[0].isdecimal())
    return {" ".join(found[first : first + length]) for length in (1, 2, 3, 4)}


def _troubled(found: Sequence[str]) -> bool:
    known = vocabulary().kinds
    denied = any(word in words("denial") and after.isalpha() for word, after in pairwise(found))
    return denied or tells_of_trouble(found) or any(len(word) > 3 and known.get(word) == "failure" for word in found)
