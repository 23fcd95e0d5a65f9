"""Asset names that are the same but for their spelling."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

from domain.core.edits import rename_references
from domain.core.project import Project
from domain.plant.assets import ASSETS
from domain.text.folding import fold

_SPACE = re.compile(r"(?<!\d) | (?!\d)")
_PIECE = re.compile(r"\d+|[^\W\d_]+")
_MOST_COMPARED = 300


def same_key(name: str) -> str:
    """Equal for names that differ only in case or spaces."""
    return _SPACE.sub("", " ".join(name.casefold().split()))


def loose_key(name: str) -> str:
    """Equal for names that differ also in accents, punctuation or leading zeros."""
    pieces = _PIECE.findall(fold(name))
    return "".join(f"{piece.lstrip('0')}." if piece.isdecimal() else piece for piece in pieces) or name


def natural_order(name: str) -> list[tuple[int, str]]:
    """A key that puts P2 before P10."""
    pieces = _PIECE.findall(fold(name))
    return [(len(piece.lstrip("0")), piece.lstrip("0")) if piece.isdecimal() else (999, piece) for piece in pieces]


def one_spelling(names: Iterable[str], known: Sequence[str]) -> dict[str, str]:
    """For each name, the spelling that the project has for it, else the commonest."""
    spellings = {same_key(name): name for name in reversed(known)}
    exact, counts = set(known), Counter(names)
    for name, _ in counts.most_common():
        spellings.setdefault(same_key(name), " ".join(name.split()))
    return {name: name if name in exact else spellings[same_key(name)] for name in counts}


def near_identical(names: Iterable[str]) -> list[list[str]]:
    """Groups of names that may be one asset. Within each, the names keep the order given."""
    groups: dict[str, list[str]] = defaultdict(list)
    for name in dict.fromkeys(names):
        groups[loose_key(name)].append(name)
    by_numbers = defaultdict(list)
    for key in groups:
        by_numbers[re.sub(r"[^\d.]", "", key), key[:1]].append(key)
    for keys in (keys for keys in by_numbers.values() if len(keys) <= _MOST_COMPARED):
        for first, second in combinations(keys, 2):
            if first in groups and second in groups and _one_slip_apart(groups[first][0], groups[second][0]):
                groups[first] += groups.pop(second)
    return [group for group in groups.values() if len(group) > 1]


def _one_slip_apart(first: str, second: str) -> bool:
    """In a long word only: Pump A and Pump B are two pumps."""
    from rapidfuzz.distance import OSA

    if abs(len(first) - len(second)) > 2:
        return False
    ours, theirs = _PIECE.findall(fold(first)), _PIECE.findall(fold(second))
    differing = [pair for pair in zip(ours, theirs, strict=False) if pair[0] != pair[1]]
    if len(ours) != len(theirs) or len(differing) != 1:
        return False
    a, b = differing[0]
    last_letter = len(a) == len(b) and a[:-1] == b[:-1]
    return min(len(a), len(b)) >= 5 and not last_letter and OSA.distance(a, b) == 1


def merge_assets(project: Project, renames: Mapping[str, str]) -> Project:
    """Make each name's asset part of another. Values entered for the one that stays win."""
    assets = project[ASSETS]
    gone = []
    for old, new in renames.items():
        source, target = assets.find(old), assets.find(new)
        if source is None or old == new:
            continue
        if target is None:
            assets = assets.with_cells({(source, "asset"): new})
            continue
        stored = (column.name for column in assets.columns if not column.compute)
        empty = (name for name in stored if assets.cells(name)[target] is None)
        assets = assets.with_cells({(target, name): assets.cells(name)[source] for name in empty})
        gone.append(source)
    return rename_references(project.with_tables(assets.without_rows(gone)), ASSETS, renames)
