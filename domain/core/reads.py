"""What a piece of work reads is found by watching it, so no list of inputs can fall out of step with the code."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# A table's name with a column's name, LENGTH or OWN_COLUMNS; or a setting's key with its default as text.
Read = tuple[str, str]
LENGTH, OWN_COLUMNS = "(rows)", "(own)"

_noted: ContextVar[set[Read] | None] = ContextVar("reads", default=None)


def note_read(read: Read) -> None:
    if (noted := _noted.get()) is not None:
        noted.add(read)


def note_reads(reads: Iterable[Read]) -> None:
    if (noted := _noted.get()) is not None:
        noted.update(reads)


@contextmanager
def watching(noted: set[Read] | None = None) -> Iterator[set[Read]]:
    """Gathers what this thread reads of any project. Whoever was watching already sees it too."""
    noted = set() if noted is None else noted
    token = _noted.set(noted)
    try:
        yield noted
    finally:
        _noted.reset(token)
        note_reads(noted)


def reads_as_text(reads: Iterable[Read]) -> str:
    return " | ".join(f"{owner}:{name}" for owner, name in sorted(reads))


def reads_from_text(text: str) -> frozenset[Read]:
    pairs = (entry.partition(":") for entry in text.split(" | ") if entry)
    return frozenset((owner, name) for owner, _, name in pairs)
