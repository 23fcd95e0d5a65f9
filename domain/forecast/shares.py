"""Which parts an asset's coming failures will be of."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.settings import HOURS_IN
from domain.life.log import read_log
from domain.plant.naming.logbook import named_rows
from domain.plant.register import asset_types

Shares = Mapping[str | None, float]  # by part; under None, the failures that name none

_HALF_LIFE_H = 2 * HOURS_IN["years"]
_FELLOWS_WEIGHT = 10.0  # an asset's own mix counts for as much as its type's once it has this many failures


@remembered
def part_shares(project: Project) -> Mapping[str, Shares]:
    """They sum to 1 for each asset: rows that are one failure share it."""
    log, named, types = read_log(project), named_rows(project), asset_types(project)
    own: dict[str, dict[str | None, float]] = {asset: defaultdict(float) for asset in types}
    of_type: dict[str, dict[str | None, float]] = {name: defaultdict(float) for name in types.values()}
    for asset, rows in log.rows_of.items():
        rows = rows[log.kinds[rows] == "failure"]
        times = log.times[rows]
        weights = 0.5 ** (((log.span or (0, 0))[1] - times) / _HALF_LIFE_H)
        if log.merges:
            together = Counter(times.tolist())
            weights /= np.array([together[time] for time in times.tolist()])
        for row, weight in zip(rows.tolist(), weights.tolist(), strict=True):
            own[asset][named[row].component] += weight
        for part, weight in own[asset].items():
            of_type[types[asset]][part] += weight
    return {asset: _blended(own[asset], of_type[name]) for asset, name in types.items()}


def _blended(own: Shares, fellows: Shares) -> Shares:
    all_fellows = sum(fellows.values())
    if not all_fellows:
        return {None: 1.0}
    total = sum(own.values()) + _FELLOWS_WEIGHT
    return {
        part: (own.get(part, 0.0) + _FELLOWS_WEIGHT * weight / all_fellows) / total for part, weight in fellows.items()
    }
