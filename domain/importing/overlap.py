"""Telling which rows of an import the project already has."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from domain.core.table import Table
from domain.importing.names import loose_key

Keys = Callable[[Table], Sequence[Any]]


def _by(*names: str, needs: tuple[str, ...] = ()) -> Keys:
    """Each row's key; None where one of the `needs` is empty."""

    def keys(table: Table) -> Sequence[Any]:
        columns = [_loose(table[name]) if name == "asset" else table[name] for name in names]
        needed = [names.index(name) for name in needs]
        rows = zip(*columns, strict=True)
        return [None if any(row[n] is None for n in needed) else row for row in rows] if needs else list(rows)

    return keys


def _loose(names: Sequence[Any]) -> list[Any]:
    # So that merging Press 05 into Press 5 does not make its rows new again.
    keys = {name: name and loose_key(name) for name in set(names)}
    return [keys[name] for name in names]


_FAILURE = ("item", "mode", "cause")
# From the strictest test down. A row of the project answers for one imported row only, so true repeats survive.
_TESTS = {
    "logbook": (
        _by("asset", "start", "text", "order", "duration_h", "cost", "type_code"),
        _by("order", "asset", "start", needs=("order",)),
        _by("order", "asset", "text", needs=("order", "text")),
        _by("order", "start", "text", needs=("order", "text")),
        _by("asset", "start", "text", "order", needs=("start", "text")),
    ),
    "fmea": (
        _by("id", "asset", "subsystem", "effect", *_FAILURE, needs=("id",)),
        _by("asset", "subsystem", "effect", *_FAILURE),
        _by("id", "item", "mode", needs=("id", "mode")),
        _by("id", "item", "cause", needs=("id", "cause")),
        _by("id", "mode", "cause", needs=("id", "cause")),
        _by("asset", "subsystem", *_FAILURE),
    ),
    "assets": (lambda table: table["asset"],),
    "tasks": (_by("id", "asset", "component", "text"),),
    "trades": (_by("trade"),),
    "meters": (_by("asset", "date", "reading"),),
    "life": (_by("asset", "time", "failed", "count", "entry"),),
}


def known_rows(present: Table, imported: Table) -> dict[int, int]:
    """For each imported row that the project has, its row there."""
    pairs: dict[int, int] = {}
    for keys in _tests(present, imported):
        if len(pairs) in (len(present), len(imported)):
            break
        taken, waiting = set(pairs.values()), defaultdict[Any, deque[int]](deque)
        for row, key in enumerate(keys(present)):
            if key is not None and row not in taken:
                waiting[key].append(row)
        for row, key in enumerate(keys(imported)):
            if row not in pairs and waiting.get(key):
                pairs[row] = waiting[key].popleft()
    return pairs


def _tests(present: Table, imported: Table) -> Iterator[Keys]:
    yield from _TESTS[present.spec.name]
    if present.spec.name == "fmea" and not any(imported["asset"]):
        yield _by("subsystem", *_FAILURE)  # the rows were linked to assets after their first import
