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
from domain.plant.logbook import LOGBOOK
from domain.plant.meters import Usage, usage
from domain.plant.naming.logbook import named_rows
from domain.plant.naming.reader import Action
from domain.plant.register import PartKey, asset_types

_SLOWEST_PACE = 0.01  # of an asset that stands still, whose lives would else be endless
# Shares of the price of a swap, under which a job was none: if its row is silent, and even if it says “replace”.
_TOO_CHEAP, _FAR_TOO_CHEAP = 0.2, 0.04
_ENOUGH_TO_GO_BY = 3
_BOTH = {"left", "right"}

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
    if not len(project[LOGBOOK]):
        return {}  # and the vocabulary need not be loaded
    types, components = asset_types(project), [row.component for row in named_rows(project)]
    found: dict[PartKey, dict[str, list[int]]] = defaultdict(dict)
    for asset, rows in read_log(project).rows_of.items():
        by_name = defaultdict(list)
        for row in rows.tolist():
            if component := components[row]:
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
    judges_silence = not project.is_set(PARTS_ON_FAILURE)
    for by_asset in rows_by_part(project).values():
        rows = [row for some in by_asset.values() for row in some]
        failures = [row for row in rows if kinds[row] == "failure"]
        swaps = [row for row in rows if stated[row] is Effect.RENEWS]
        planned = [row for row in swaps if kinds[row] != "failure"]
        # A failure's cost may hold lost production, so a planned job is measured against planned ones alone.
        price, planned_price = (_price_of_a_swap([costs[row] for row in some]) for some in (swaps, planned))
        for row in swaps:
            least = _FAR_TOO_CHEAP * (price if kinds[row] == "failure" else planned_price)
            if 0 < costs[row] < least and not log.ticked[row]:
                effects[row] = Effect.REPAIRS  # as in “replace engine start switch”
        if judges_silence:
            for row in _silent_repairs(failures, stated, costs, price):
                effects[row] = Effect.REPAIRS
    guessed, by_test = [effect is None for effect in stated], [action is Action.TESTED for action in actions]
    one_side = {place: place for place in {row.position for row in named} if place and not set(place.split()) >= _BOTH}
    return Doings(effects, guessed, by_test, [one_side.get(row.position or "") for row in named])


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


def _price_of_a_swap(costs: Sequence[float]) -> float:
    """Half of the money goes to jobs at least this dear, and there are several such. 0 if too few are priced."""
    prices = sorted((cost for cost in costs if cost > 0), reverse=True)
    if len(prices) < _ENOUGH_TO_GO_BY:
        return 0.0
    halfway = int(np.searchsorted(np.cumsum(prices), sum(prices) / 2))
    return prices[max(halfway, _ENOUGH_TO_GO_BY - 1)]


def _silent_repairs(
    failures: Sequence[int], stated: Sequence[Effect | None], costs: Sequence[float], price: float
) -> list[int]:
    """Of one part's failures that do not say what was done: by their cost, else by what is usually done."""
    silent = [row for row in failures if stated[row] is None]
    swaps = sum(stated[row] is Effect.RENEWS for row in failures)
    mostly_repaired = len(failures) - len(silent) - swaps >= max(_ENOUGH_TO_GO_BY, swaps + 1)
    return [
        row for row in silent if (costs[row] < _TOO_CHEAP * price if price and costs[row] >= 0 else mostly_repaired)
    ]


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
