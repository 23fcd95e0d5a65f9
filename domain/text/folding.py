"""Comparing words whatever their case, accents and punctuation."""

import re
import unicodedata

_WORD = re.compile(r"[^\W_]+")
_ACCENT = re.compile("[\u0300-\u036f]")


def fold(text: str) -> str:
    """In lower case and without accents."""
    if text.isascii():
        return text.lower()
    return _ACCENT.sub("", unicodedata.normalize("NFKD", text.casefold()))


def words_of(text: str) -> list[str]:
    return _WORD.findall(fold(text))


def phrase_of(text: str) -> str:
    """The folded words, a space apart."""
    return " ".join(words_of(text))
