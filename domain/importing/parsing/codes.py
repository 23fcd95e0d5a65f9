"""Short codes: yes and no, marks for a missing value, scores, and a site's job types."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from domain.core.values import plain_text
from domain.importing.parsing.numbers import read_number
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import phrases_in, vocabulary, words
from domain.text.folding import fold, phrase_of, words_of
from domain.text.translation import tr

TRADE = "trade"  # a code such as Electrical, which names no kind of job but is logged for failures
_NO_VALUE = re.compile(
    r"[-–—_/#?.*: ]+|0?0:00(:00)?|0+[-./]0+[-./]0+( 0?0:00(:00)?)?|0{8}|[A-Z]{0,2}[€$£] *-+|-+ *[€$£]"
)
_ZERO_TIME = re.compile(r"0?0:00(:00)?")
_DITTO_MARKS = frozenset(('"', "''", "”", "“", "〃", "„", '-"-', "-//-", "^", "↑"))
_WORDED_SCORE = re.compile(r"(\d{1,2}) ?[-–:=.)(]? ?[^\W\d][^\d]*|[^\d]*[^\W\d] ?[-–:=(] ?(\d{1,2})\)?")
_OUT_OF = re.compile(r"(\d\d?) ?/ ?10|([1-5]) ?/ ?5")
_SITE_ORDER_TYPE = re.compile(r"[zy](?:p?m|p)0?([1-6])")
_ONLY_ALONE = frozenset(
    ("em", "cor", "cal", "cur", "up", "break", "short")
)  # as in "Belt break", they mean something else
# Where a code has words of several kinds, as "Emergency repair" and "Planned inspection" do.
_PRECEDENCE = ("failure", "replace", "inspect", "other", "repair", TRADE)


def is_missing(cell: RawCell) -> bool:
    """Whether a cell where a number or date belongs says that there is none."""
    return cell is None or (
        type(cell) is str and (bool(_NO_VALUE.fullmatch(cell)) or (len(cell) < 16 and fold(cell) in words("missing")))
    )


def is_zero_time(cell: RawCell) -> bool:
    return type(cell) is str and bool(_ZERO_TIME.fullmatch(cell))


def is_missing_time(cell: RawCell) -> bool:
    """Where a time of day or a duration belongs, 0:00 is a value."""
    return is_missing(cell) and not is_zero_time(cell)


def is_nameless(cell: str) -> bool:
    """Whether a cell where a name belongs says that there is none. NA and 0 can be names."""
    return (not cell.isalnum() and is_missing(cell)) or cell in ("NULL", "null", "NaN", "nan")


def is_ditto(cell: RawCell) -> bool:
    return type(cell) is str and len(cell) < 15 and (cell in _DITTO_MARKS or fold(cell).rstrip(".") in words("ditto"))


def read_flag(cell: RawCell) -> bool:
    text = fold(plain_text(cell)).removesuffix(".0").removesuffix(",0")
    text = text.rstrip(".!") or text
    if text in words("yes") or text in words("no"):
        return text in words("yes")
    raise ValueError(tr("“{cell}” is neither yes nor no", cell=plain_text(cell)))


def read_planned(cell: RawCell) -> bool:
    said = phrase_of(plain_text(cell))
    return said in words("is_planned") if said in words("is_planned") | words("is_unplanned") else read_flag(cell)


def read_score(cell: RawCell) -> float:
    """A number, alone, beside its wording as in "8 - High", or out of its scale as in "8/10"."""
    found = _WORDED_SCORE.fullmatch(cell) or _OUT_OF.fullmatch(cell) if type(cell) is str else None
    return float(found[found.lastindex or 0]) if found else read_number(cell)


@lru_cache(maxsize=4096)
def kind_of_code(code: str) -> str:
    """The kind of job that the vocabulary knows this code for, else ""."""
    kinds, phrase = vocabulary().kinds, phrase_of(code)
    for key in (phrase, phrase.replace(" ", ""), phrase.removesuffix("s"), phrase.replace("oe", "o")):
        if key in kinds:
            return kinds[key]
    found = phrase.split()
    if len(found) > 6:
        return ""
    pairs = [" ".join(found[start : start + 2]) for start in range(len(found) - 1)]
    said = {kinds[pair] for pair in pairs if pair in kinds}
    denied = [word for before, word in pairwise(found) if before in words("negation")]
    if not said and denied and found[0] in words("negation") and "failure" in map(kinds.get, found):
        return "other"  # "No fault found"
    meant = [word for word in found if word not in denied]
    # "Down" is a failure only where nothing says why, as "Scheduled down" does.
    why = {_kind_of_word(word) for word in meant if word != "down"}
    said = said or (why if why - {"", TRADE} else set(map(_kind_of_word, meant)))
    if said >= {"repair", "other"} and any(word.startswith("prev") for word in found):
        return "repair"
    return next((kind for kind in _PRECEDENCE if kind in said), "")


def likely_kind(code: str) -> str:
    """A guess from a site's code: ZCOR as COR, ZM02 as SAP's PM02, or an initial."""
    phrase = phrase_of(code)
    bare = phrase[1:] if phrase[:1] in "zy" else phrase
    for kind in ("failure", "repair", "inspect"):
        if {phrase, bare} & words(f"likely_{kind}"):
            return kind
    numbered = _SITE_ORDER_TYPE.fullmatch(phrase)
    kind = kind_of_code(f"pm0{numbered[1]}" if numbered else bare)
    return "failure" if kind == TRADE or (not kind and tells_of_trouble(phrase.split())) else kind


def tells_of_trouble(found: Iterable[str]) -> bool:
    return any(map(_is_trouble, found))


@lru_cache(maxsize=20_000)
def _is_trouble(word: str) -> bool:
    stems = words("trouble")
    return word in stems or any(len(word) - cut > 3 and word[:-cut] in stems for cut in (1, 2, 3))


def status_of(text: str) -> str:
    """Done, open or cancelled, or nothing for an unknown status. SAP lists several, of which the furthest counts."""
    found = words_of(text)
    said = phrases_in(found)
    if said & words("cancelled"):
        return "cancelled"
    if said & words("done"):
        unfinished = found[0] in words("negation") or said & words("unfinished")
        return "open" if unfinished else "done"
    return "open" if said & words("open") else ""


def names_failures(header: str) -> bool:
    """As "Type de panne" and "Breakdown date" do."""
    return not words("failure").isdisjoint(words_of(header))


@lru_cache(maxsize=20_000)
def _kind_of_word(word: str) -> str:
    kinds = vocabulary().kinds
    if word in _ONLY_ALONE:
        return ""
    if word in kinds:
        return kinds[word]
    if len(word) < 4 or not word[:4].isalpha():
        return ""
    # Other endings (correctivas), a code cut short (CORREC), or a compound (Störungsauftrag).
    longer = [code for code in kinds if len(code) >= 6 and word.startswith(code[:-1]) and len(word) >= len(code)]
    cut = [code for code in kinds if len(word) >= 4 and code.startswith(word) and " " not in code]
    said = {kinds[code] for code in longer or cut}
    return said.pop() if len(said) == 1 else ""
