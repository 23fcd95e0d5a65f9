"""Phrases that every subject's messages share."""

from collections.abc import Sequence

from domain.text.translation import tr


def name_some(names: Sequence[object], most: int = 6) -> str:
    """As in "A, B and C", or "A, B and 12 more", in at most this many parts."""
    parts = [*map(str, names)]
    if len(names) > most:
        return tr("{names} and {count:,} more", names=", ".join(parts[: most - 1]), count=len(names) - most + 1)
    return tr("{names} and {last}", names=", ".join(parts[:-1]), last=parts[-1]) if len(parts) > 1 else "".join(parts)
