"""Telling like machines by what fails on them."""

from collections import Counter
from collections.abc import Iterable, Mapping

ALIKE, UNLIKE = 0.75, 0.4
_FEWEST_PAIRS = 60
_MOST_GROUPS = 50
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


def _shares(profile: Profile) -> dict[str, float]:
    """Scaled so that `_cosine` is free of the bias that few rows give. It may therefore pass 1."""
    repeats = _repeats(profile)
    scale = (_pairs(profile) / repeats) ** 0.5 / profile.total() if repeats else 0.0
    return {part: count * scale for part, count in profile.items()}


def _cosine(one: Mapping[str, float], other: Mapping[str, float]) -> float:
    return sum(share * other.get(part, 0.0) for part, share in one.items())


def like_groups(profiles: Mapping[str, Profile]) -> list[list[str]]:
    """Groups of two or more assets whose logs show them to be alike."""
    judged = {asset: _shares(profile) for asset, profile in profiles.items() if profile.total() >= _FEWEST_ROWS}
    if (likeness(profiles.values()) or 0) >= ALIKE:
        usual = _shares(_pooled(profiles.values()))
        odd = {asset for asset, shares in judged.items() if _cosine(shares, usual) < UNLIKE}
        groups = [[asset for asset, profile in profiles.items() if profile and asset not in odd]]
    else:
        groups, pools, centres = [], list[Profile](), list[dict[str, float]]()
        for asset in sorted(judged, key=lambda asset: -profiles[asset].total()):
            near = [_cosine(judged[asset], centre) for centre in centres]
            if max(near, default=0) >= ALIKE:
                at = near.index(max(near))
                groups[at].append(asset)
                pools[at].update(profiles[asset])
                centres[at] = _shares(pools[at])
            elif len(groups) < _MOST_GROUPS:
                groups.append([asset])
                pools.append(Profile(profiles[asset]))
                centres.append(judged[asset])
    return [sorted(group) for group in groups if len(group) > 1]
