"""Reading when a net is down: `Running < 1`, `A + B >= 2 and not Buffer`, or `2 of (A, B = 0, C)`."""

import re
from collections.abc import Callable, Mapping

from algorithms.nets.net import MANY, Count
from domain.text.translation import tr

_KEYWORDS = ("and", "or", "not", "of")
_WORD = rf"""(?!(?i:{"|".join(_KEYWORDS)})(?![^\s("]))[^\s()<>=!≤≥≠+,"]+"""
_TOKEN = re.compile(rf""""(?:[^"]|"")*"|{_WORD}(?: +{_WORD})*|[<>=!]=|[A-Za-z]+|\S""")
_RANGES: dict[str, Callable[[int], tuple[int, int]]] = {
    "<": lambda n: (0, n),
    "<=": lambda n: (0, n + 1),
    ">": lambda n: (n + 1, MANY),
    ">=": lambda n: (n, MANY),
    "=": lambda n: (n, n + 1),
}
_SPELLINGS = {"≤": "<=", "≥": ">=", "==": "=", "≠": "!="}


def quoted(id: str) -> str:
    """As a condition names a place."""
    return id if re.fullmatch(_WORD, id) and not id.isdecimal() else '"{}"'.format(id.replace('"', '""'))


def _unquoted(token: str) -> str:
    return token[1:-1].replace('""', '"') if len(token) > 1 and token.startswith('"') else token


def renamed(condition: str, old: str, new: str) -> str:
    return _TOKEN.sub(
        lambda found: quoted(new) if _unquoted(found[0]) == old and not found[0].isdecimal() else found[0], condition
    )


def read_condition(text: str, places: Mapping[str, int], size: int) -> list[Count]:
    """`places` numbers them by id and by name. Raises ValueError, with a message for the user."""
    reader = _Reader(text, places, size)
    try:
        reader.either()
    except RecursionError:
        raise ValueError(tr("the condition is nested too deeply")) from None
    reader.expect("")
    return reader.counts


class _Reader:
    """Each method reads one part, and returns the number of the count that holds when it does."""

    def __init__(self, text: str, places: Mapping[str, int], size: int) -> None:
        self._tokens = ["", "", *(_SPELLINGS.get(token, token) for token in reversed(_TOKEN.findall(text)))]
        self._places, self._size = places, size
        self.counts: list[Count] = []

    def _takes(self, token: str) -> bool:
        if found := self._tokens[-1].casefold() == token:
            self._tokens.pop()
        return found

    def expect(self, token: str) -> None:
        if not self._takes(token):
            raise self._unexpected(self._tokens[-1])

    @staticmethod
    def _unexpected(token: str) -> ValueError:
        return ValueError(
            tr("“{token}” is not expected there", token=token) if token else tr("the condition ends too soon")
        )

    def _add(self, terms: list[int], low: int, high: int = MANY) -> int:
        self.counts.append(Count(tuple(terms), low, high))
        return self._size + len(self.counts) - 1

    def _several(self, read: Callable[[], int], joiner: str) -> list[int]:
        parts = [read()]
        while self._takes(joiner):
            parts.append(read())
        return parts

    def either(self) -> int:
        parts = self._several(self._both, "or")
        return parts[0] if len(parts) == 1 else self._add(parts, 1)

    def _both(self) -> int:
        parts = self._several(self._single, "and")
        return parts[0] if len(parts) == 1 else self._add(parts, len(parts))

    def _single(self) -> int:
        if self._takes("not"):
            return self._add([self._single()], 0, 1)
        if self._tokens[-1] == "(" or self._tokens[-2].casefold() == "of":
            least = 1
            if self._tokens[-1] != "(":
                least = self._number()
                self.expect("of")
            self.expect("(")
            parts = self._several(self.either, ",")
            self.expect(")")
            return self._add(parts, least)
        terms = self._several(self._place, "+")
        if self._takes("!="):
            return self._add([self._add(terms, *_RANGES["="](self._number()))], 0, 1)
        if self._tokens[-1] in _RANGES:
            return self._add(terms, *_RANGES[self._tokens.pop()](self._number()))
        return self._add(terms, 1)

    def _number(self) -> int:
        if not ((token := self._tokens.pop()).isdecimal() and len(token) < 10):
            raise self._unexpected(token)
        return int(token)

    def _place(self) -> int:
        if (name := _unquoted(self._tokens.pop())) in self._places:
            return self._places[name]
        raise ValueError(tr("the net has no place “{name}”", name=name)) if name else self._unexpected(name)
