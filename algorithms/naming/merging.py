"""Finding the short names that a site writes for longer ones: "sensor" where every sensor is a speed sensor."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Set

from algorithms.naming.names import Key
from algorithms.naming.terms import Role

_USUAL = 0.8  # of the rows that say which kind, the share that must say the same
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
    for short in sorted(longer.keys() & rows.keys(), key=len, reverse=True):
        usual = max(longer[short], key=totals.__getitem__)
        is_frequent = totals[usual] >= _ENOUGH * (totals[usual] + rows[short])
        agreed = totals[usual] >= _USUAL * sum(totals[key] for key in longer[short])
        both = groups[short] | groups[usual]
        if agreed and len(both & entered) < 2 and _may_be_one(roles[usual], is_frequent):
            name = next(iter(both & entered), under[usual] if is_frequent and totals[usual] > 1 else short)
            groups[short] = both
            under |= dict.fromkeys(both, name)
        totals[short] += sum(totals[key] for key in longer[short])
    return under


def _may_be_one(roles: tuple[Role, ...], is_frequent: bool) -> bool:
    """A pump's "bearing" is not its "motor bearing", but a "tooth" is a "bucket tooth"."""
    if roles[-1] is Role.POSITION:
        return False
    if len(roles) > 2 or roles[0] is Role.PART:
        return roles[0] is not Role.GROUP or is_frequent
    return is_frequent and roles[-1] > Role.MACHINE
