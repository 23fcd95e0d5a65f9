"""How much younger an overhaul makes an asset, where the logbook holds enough of them to show it."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from algorithms.life.repairs import Repaired, fit_age_left
from algorithms.life.stretches import effective_ages
from domain.core.estimates import Basis, Estimate, Origin
from domain.core.memo import remembered
from domain.core.project import Project
from domain.life.fitting.history import Watch, listed_assets, watches
from domain.life.log import Log, read_log
from domain.life.settings import CONFIDENCE
from domain.plant.register import asset_types
from domain.text.translation import Wording

_AMPLE = 2000  # failures and overhauls of one type; further assets would cost time and change little
_FITTED = Wording("factor_fitted", "to the failures around {count:,} overhauls of its type; from {low:g} to {high:g}")


@remembered
def fitted_repair_factors(project: Project) -> Mapping[str, Estimate]:
    log = read_log(project)
    if not log.has_overhauls:
        return {}
    types, listed, fellows = asset_types(project), listed_assets(project), defaultdict(list)
    stretches = Counter[str]()
    for asset, watch in watches(project).items():
        rows = log.rows_of.get(asset)
        if rows is not None and listed[asset].on_failure != "swapped" and stretches[types[asset]] < _AMPLE:
            fellows[types[asset]].append(_repaired(log, rows, watch))
            stretches[types[asset]] += len(fellows[types[asset]][-1].stretches)
    factors = {}
    for asset_type, items in fellows.items():
        if found := fit_age_left(items, project.setting_or_default(CONFIDENCE)):
            why = _FITTED(count=found.repairs, low=found.low, high=found.high)
            factors[asset_type] = Estimate(found.factor, Origin(Basis.FITTED, why))
    return {asset: factors[asset_type] for asset, asset_type in types.items() if asset_type in factors}


def _repaired(log: Log, rows: np.ndarray, watch: Watch) -> Repaired:
    rows = rows[(log.times[rows] >= watch.start) & (log.times[rows] <= watch.end)]
    failures = log.failures(rows).times
    jobs = rows[log.whole_asset[rows] & np.isin(log.kinds[rows], ("failure", "repair", "replace"))]
    times = np.concatenate((failures, log.times[jobs]))
    order = np.argsort(times, kind="stable")
    failed, repaired = order < len(failures), np.r_[np.zeros(len(failures), bool), log.kinds[jobs] == "repair"][order]
    left = (failed | repaired).astype(float).tolist()
    stretches = effective_ages(times[order].tolist(), failed.tolist(), left, (watch.start, watch.end), watch.age or 0.0)
    return Repaired(stretches, np.r_[repaired, False])
