"""Finding the short names that a site writes for longer ones: "sensor" where every sensor is a speed sensor."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Set

from algorithms.naming.names import Key
from algorithms.naming.terms import Role

_USUAL = 0.8  # of the rows that say which kind, the share that must say the same
_FEWEST = 2
_ENOUGH = 0.2  # of the rows of both names, the share from which the longer one is no passing remark


def merged_names(rows: Mapping[Key, int], roles: Mapping[Key, tuple[Role, ...]], entered: Set[Key]) -> dict[Key, Key]:
    """For the names of one asset type, the name that each goes under. Two that were entered stay two.

    A name joins a longer one only if nearly all its longer forms agree, so "filter" stays by itself among air filters
    and oil filters, and those two never meet.
    """
    totals, longer = Counter(rows), defaultdict[Key, list[Key]](list)
    for key in rows:
        longer[key[:-1]].append(key)
    groups = {key: {key} for key in rows}
    under = {key: key for key in rows}

    def join(one: Key, other: Key, name: Key) -> None:
        both = groups[one] | groups[other]
        if len(named := both & entered) < 2:
            groups.update(dict.fromkeys(both, both))
            under.update(dict.fromkeys(both, next(iter(named), name)))

    for short in sorted(longer.keys() & rows.keys(), key=lambda key: (-len(key), key)):
        usual = max(longer[short], key=totals.__getitem__)
        said = sum(totals[key] for key in longer[short])
        written = sum(rows[key] for key in groups[usual])
        is_frequent = written >= max(_ENOUGH * (written + rows[short]), _FEWEST if rows[short] else 1)
        if totals[usual] >= _USUAL * said and _may_be_one(roles[usual], is_frequent):
            join(short, usual, under[usual] if is_frequent else short)
        totals[short] += said
    for key, count in rows.items():
        # A "cylinder, bucket" is no bucket.
        if roles.get(key) == (Role.PART, Role.COMMON) and rows.get(key[::-1], 0) > count:
            join(key, key[::-1], under[key[::-1]])
    return under


def _may_be_one(roles: tuple[Role, ...], is_frequent: bool) -> bool:
    """A pump's "bearing" is not its "motor bearing", but a "tooth" is a "bucket tooth"."""
    *_, narrowed, added = roles
    if added in (Role.POSITION, Role.COMMON):
        return False
    return narrowed is Role.PART or (is_frequent and added > Role.MACHINE)
