"""The numbers behind each basic event: typed, or taken from the life model that it is linked to."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from algorithms.system.events import Component
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project
from domain.fmea.worksheet import FMEA
from domain.life.models import LifeModel, asset_models, grouped_assumptions, mode_models
from domain.life.prices import DEFAULTS, asset_prices
from domain.system.model import Node, Tree, linked_asset
from domain.system.tables import NODES
from domain.text.wording import name_some

DEFAULT_REPAIR = DEFAULTS["failure_h"]
_SHARE = "no failure of this mode is logged, so it takes an equal share of its asset's failures"
_GUESSED_REPAIR = "no repair time is entered or logged, so one is assumed"


@dataclass(frozen=True)
class EventData:
    node: Node
    component: Component
    model: LifeModel | None = None
    assumptions: tuple[str, ...] = ()

    @property
    def is_assumed(self) -> bool:
        return bool(self.assumptions) or (self.model is not None and self.model.basis == "assumed")

    def probability(self, hours: float, repairs: bool) -> float:
        return self.component.unavailability(hours) if repairs else self.component.unreliability(hours)


def event_data(project: Project, node: Node, hours: float, repairs: bool) -> EventData:
    """A typed probability or rate wins over a link. Raises InputError where there is neither."""
    typed = Component(node.probability or 0, node.rate, node.repair_h, node.test_h, node.first_test_h)
    if node.is_typed:
        return EventData(node, typed)
    asset, said, share = linked_asset(project, node), [], 1.0
    own = mode_models(project).get(node.mode_id) if node.mode_id else None
    model = own or (asset_models(project).get(asset) if asset else None)
    if model is None:
        message = f"{node.id} has no data: enter a probability or a failure rate, or link it to an asset"
        raise InputError(message, project[NODES].place(node.row, "probability"))
    if node.mode_id and not own:
        share = 1 / max(1, _modes_per_asset(project)[asset])
        said.append(_SHARE)
    repair_h = node.repair_h if node.repair_h is not None or not own else own.mttr_h
    if repair_h is None:
        downtime = asset_prices(project)[asset].failure_h if asset and asset in asset_models(project) else None
        repair_h = downtime.value if downtime else project.setting(DEFAULT_REPAIR)
        said += [_GUESSED_REPAIR] * (repairs and not node.test_h and (downtime is None or downtime.is_guess))
    rate = share * _mean_rate(model, hours, repairs)
    return EventData(node, replace(typed, rate=rate, repair_h=repair_h), model, tuple(said))


def _mean_rate(model: LifeModel, hours: float, repairs: bool) -> float:
    """Over the mission, from the age at the plan's start."""
    hazard = float(model.law.cumulative_hazard(model.age_h + hours) - model.law.cumulative_hazard(model.age_h))
    if repairs and model.history.renews and model.wears_out:
        # Swapped at each failure, it never grows so old: at most one failure more than its mean life gives.
        hazard = min(hazard, hours / model.law.mean + min(1.0, model.age_h / model.law.mean))
    return hazard / hours


@remembered
def _modes_per_asset(project: Project) -> Mapping[str | None, int]:
    return Counter(project[FMEA]["asset"])


def event_numbers(tree: Tree) -> tuple[dict[str, int], list[Node]]:
    """Each event's number, and the event of each number. Events that follow one and the same link are one event."""
    first: dict[object, int] = {}
    numbers, distinct = {}, list[Node]()
    for node in tree.events:
        numbers[node.id] = first.setdefault(node.identity, len(distinct))
        if numbers[node.id] == len(distinct):
            distinct.append(node)
    return numbers, distinct


def event_assumptions(tree: Tree, data: Iterable[EventData]) -> list[str]:
    data = list(data)
    named = defaultdict(list)
    for each in data:
        for sentence in each.assumptions:
            named[sentence].append(each.node.id)
    numbers, distinct = event_numbers(tree)
    twins = [f"{id} = {distinct[number].id}" for id, number in numbers.items() if id != distinct[number].id]
    return [
        *([f"Events with the same link are one failure: {name_some(twins)}."] if twins else []),
        *(f"For {name_some(ids)}: {sentence}." for sentence, ids in named.items()),
        *grouped_assumptions(dict.fromkeys(each.model for each in data if each.model)),
    ]
