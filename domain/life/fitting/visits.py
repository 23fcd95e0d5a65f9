"""What each logbook row did to its part, and the clock by which each asset's parts age."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from algorithms.life.renewals import Effect
from domain.core.memo import remembered
from domain.core.project import Project
from domain.life.log import moments_of, read_log
from domain.life.settings import PARTS_ON_FAILURE
from domain.plant.meters import Usage, usage
from domain.plant.naming.logbook import named_rows
from domain.plant.naming.reader import Action
from domain.plant.register import PartKey, asset_types

_SLOWEST_PACE = 0.01  # of an asset that stands still, whose lives would else be endless
_TOO_CHEAP_FOR_A_SWAP = 0.2  # of the usual price of one
_ENOUGH_TO_GO_BY = 3

_OF_ACTION: Mapping[Action | None, Effect] = {
    Action.SWAPPED: Effect.RENEWS,
    Action.REPAIRED: Effect.REPAIRS,
    Action.CHECKED: Effect.LOOKS,
    Action.TESTED: Effect.LOOKS,
    Action.SERVICED: Effect.NONE,
}
_OF_KIND = {"replace": Effect.RENEWS, "repair": Effect.REPAIRS, "inspect": Effect.LOOKS}

RowsByAsset = Mapping[str, Sequence[int]]  # each in time order


@remembered
def rows_by_part(project: Project) -> Mapping[PartKey, RowsByAsset]:
    types, named = asset_types(project), named_rows(project)
    found: dict[PartKey, dict[str, list[int]]] = defaultdict(dict)
    for asset, rows in read_log(project).rows_of.items():
        by_name = defaultdict(list)
        for row in rows.tolist():
            if component := named[row].component:
                by_name[component].append(row)
        for component, some in by_name.items():
            found[PartKey(types[asset], component)][asset] = some
    return dict(found)


@dataclass(frozen=True, eq=False)
class Doings:
    """One value for each logbook row."""

    effects: Sequence[Effect]
    is_guessed: Sequence[bool]  # a failure whose row does not say what was done
    by_test: Sequence[bool]
    positions: Sequence[str | None]


@remembered
def doings(project: Project) -> Doings:
    log, named = read_log(project), named_rows(project)
    kinds, actions, costs = log.kinds.tolist(), [row.action for row in named], log.costs.tolist()
    stated = [_effect(*each) for each in zip(kinds, actions, log.ticked.tolist(), strict=True)]
    usual = Effect.RENEWS if project.setting(PARTS_ON_FAILURE) == "swapped" else Effect.REPAIRS
    effects = [usual if effect is None else effect for effect in stated]
    if not project.is_set(PARTS_ON_FAILURE):
        for by_asset in rows_by_part(project).values():
            failures = [row for rows in by_asset.values() for row in rows if kinds[row] == "failure"]
            for row in _taken_as_repairs(failures, stated, costs):
                effects[row] = Effect.REPAIRS
    guessed, by_test = [effect is None for effect in stated], [action is Action.TESTED for action in actions]
    return Doings(effects, guessed, by_test, [row.position for row in named])


def _effect(kind: str, action: Action | None, ticked: bool) -> Effect | None:
    """None for a failure that does not say."""
    if kind == "failure":
        if action in (None, Action.TESTED):
            return None
        return Effect.RENEWS if action is Action.SWAPPED else Effect.REPAIRS
    if kind == "replace" and (ticked or action is not Action.REPAIRED):
        return Effect.RENEWS
    if kind == "inspect":  # as in "check, and replace if worn"
        return Effect.LOOKS
    return _OF_ACTION.get(action, _OF_KIND.get(kind, Effect.NONE))


def _taken_as_repairs(failures: Sequence[int], stated: Sequence[Effect | None], costs: Sequence[float]) -> list[int]:
    """Of one part's failures that do not say what was done: by their price, else by what is usually done."""
    silent = [row for row in failures if stated[row] is None]
    swaps = [row for row in failures if stated[row] is Effect.RENEWS]
    repairs = len(failures) - len(silent) - len(swaps)
    prices = [costs[row] for row in swaps if costs[row] > 0]
    least = _TOO_CHEAP_FOR_A_SWAP * median(prices) if len(prices) >= _ENOUGH_TO_GO_BY else 0.0
    mostly_repaired = repairs >= max(_ENOUGH_TO_GO_BY, len(swaps) + 1)
    return [row for row in silent if (costs[row] < least if least and costs[row] > 0 else mostly_repaired)]


@dataclass(frozen=True)
class Clock:
    """Counts an asset's usage as the hours that a typical asset of its type would take over it."""

    usage: Usage | None = None
    typical_per_h: float = 1.0

    @property
    def pace(self) -> float:
        """Its hours in one calendar hour, from now on."""
        return max(self.usage.per_day / 24 / self.typical_per_h, _SLOWEST_PACE) if self.usage else 1.0

    def at(self, hours: list[float]) -> list[float]:
        if self.usage is None:
            return hours
        return (self.usage.at(moments_of(np.array(hours))) / self.typical_per_h).tolist()


@remembered
def clocks(project: Project) -> Mapping[str, Clock]:
    """For every asset. One with no usage in its type's unit ages by the calendar."""
    types, fellows = asset_types(project), defaultdict[str, dict[str, Usage]](dict)
    for asset, used in usage(project).items():
        if asset in types:
            fellows[types[asset]][asset] = used
    found = dict.fromkeys(types, Clock())
    for known in fellows.values():
        unit = Counter(used.unit for used in known.values()).most_common(1)[0][0]
        if rates := [used.per_day / 24 for used in known.values() if used.unit == unit and used.per_day]:
            typical = median(rates)
            found |= {asset: Clock(used, typical) for asset, used in known.items() if used.unit == unit}
    return found
