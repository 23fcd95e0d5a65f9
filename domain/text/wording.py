"""Phrases that every subject's messages share."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def name_some(names: Sequence[object], most: int = 6) -> str:
    """As in "A, B and C", or "A, B and 12 more", in at most this many parts."""
    parts = (
        [*map(str, names[: most - 1]), f"{len(names) - most + 1:,} more"] if len(names) > most else [*map(str, names)]
    )
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else "".join(parts)
