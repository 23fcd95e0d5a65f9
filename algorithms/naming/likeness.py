"""Telling like machines by what fails on them."""

from collections import Counter
from collections.abc import Iterable, Mapping

ALIKE, UNLIKE = 0.75, 0.4
_FEWEST_PAIRS = 60
_FEWEST_ROWS = 12  # for an asset to be judged by itself

Profile = Counter[str]  # rows by part


def _repeats(profile: Profile) -> int:
    return sum(count * (count - 1) for count in profile.values())


def _pairs(profile: Profile) -> int:
    return profile.total() * (profile.total() - 1)


def likeness(profiles: Iterable[Profile]) -> float | None:
    """The chance that rows of two assets name the same part, over that chance for two rows of one asset.

    It is near 1 for like machines, however few rows each has. None if there are too few in all to tell.
    """
    profiles = list(profiles)
    pooled = _pooled(profiles)
    repeats, pairs = sum(map(_repeats, profiles)), sum(map(_pairs, profiles))
    if min(pairs, _pairs(pooled) - pairs) < _FEWEST_PAIRS or repeats < _FEWEST_ROWS:
        return None
    return (_repeats(pooled) - repeats) / (_pairs(pooled) - pairs) / (repeats / pairs)


def _pooled(profiles: Iterable[Profile]) -> Profile:
    pooled = Profile()
    for profile in profiles:
        pooled.update(profile)
    return pooled


def _cosine(one: Profile, other: Profile) -> float:
    """Without the bias that few rows give, so it may pass 1."""
    spread = _repeats(one) * _repeats(other)
    if not spread:
        return 0.0
    shared = sum(count * other[part] for part, count in one.items()) / (one.total() * other.total())
    return shared / (spread / (_pairs(one) * _pairs(other))) ** 0.5


def like_groups(profiles: Mapping[str, Profile]) -> list[list[str]]:
    """Groups of two or more assets whose logs show them to be alike."""
    judged = [asset for asset, profile in profiles.items() if profile.total() >= _FEWEST_ROWS]
    if (likeness(profiles.values()) or 0) >= ALIKE:
        pooled = _pooled(profiles.values())
        odd = {asset for asset in judged if _cosine(profiles[asset], pooled - profiles[asset]) < UNLIKE}
        groups = [[asset for asset, profile in profiles.items() if profile and asset not in odd]]
    else:
        groups, centres = [], list[Profile]()
        for asset in sorted(judged, key=lambda asset: -profiles[asset].total()):
            near, at = max(
                ((_cosine(profiles[asset], centre), at) for at, centre in enumerate(centres)), default=(0, 0)
            )
            if near >= ALIKE:
                groups[at].append(asset)
                centres[at].update(profiles[asset])
            else:
                groups.append([asset])
                centres.append(Profile(profiles[asset]))
    return [sorted(group) for group in groups if len(group) > 1]
