"""The words for parts, positions, problems and jobs, from resources/parts."""

import re
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from algorithms.naming.lexicon import Grammar, Lexicon
from algorithms.naming.terms import Action, Role, Term
from domain.text.folding import fold
from resources import ROOT

_LANGUAGES = ("en", "es", "pt", "fr", "de")  # the first wins where a text could be in either
_TOKEN = re.compile(r"[^\W_]+|[,;:.()>&+/@#\n]|(?<= )-(?= )")
_LONG_NUMBER = re.compile(r"\d{3,}")
_NEGATION = re.compile(r"n['’`]t\b")


def split(text: str) -> list[str]:
    """Folded words, and the signs that divide a sentence. Long numbers are all one, so that more texts are the same."""
    return _TOKEN.findall(_LONG_NUMBER.sub("000", _NEGATION.sub("nt", fold(text))))


@cache
def lexicons() -> tuple[Lexicon, ...]:
    return tuple(_read(ROOT / "parts" / f"{language}.toml") for language in _LANGUAGES)


def _entries(text: str) -> Iterator[str]:
    return filter(None, map(str.strip, re.split("[,\n]", text)))


def _spelt(spelling: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(spelling))


def _read(path: Path) -> Lexicon:
    """A word that is listed twice means what it is listed as first."""
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    lexicon = Lexicon(Grammar(**data["grammar"]), _spelt)
    nouns = [(entry, Role[role.upper()]) for role, text in data["nouns"].items() for entry in _entries(text)]
    for entry, role in sorted(nouns, key=lambda noun: "+" in noun[0]):
        lexicon.add(entry, role)
    for position, text in data["positions"].items():
        lexicon.add_as(_entries(text), [Term(Role.POSITION, name) for name in position.split("+")])
    for action, text in data["actions"].items():
        lexicon.add_as(_entries(text), [Term(Role.VERB, action=Action(action))])
    for role, text in data["words"].items():
        for entry in _entries(text):
            lexicon.add(entry, Role[role.upper()])
    lexicon.finish()
    return lexicon
