"""The few missing inputs that would change the plan most."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from domain.core.columns import Column
from domain.core.errors import Place
from domain.core.table import Table, TableSpec
from domain.life.models import NEW_AT_PLAN_START
from domain.life.prices import Basis
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK
from domain.schedule.model.planning import PlannedAsset
from domain.schedule.plan.schedule import Schedule
from domain.schedule.tables import money
from domain.text.wording import name_some

NEXT_INPUTS = TableSpec(
    "next_inputs",
    "Inputs worth entering next",
    (
        Column("input", "Enter", width=20),
        Column("assets", "For", width=26),
        Column("why", "Why", width=56),
        money("at_stake", "At stake", "The expected cost of these assets' failures in this plan."),
    ),
)
_MOST = 6
_LONGEST_LIST = 40  # letters
_MANY_FAILURES = 10  # enough that a split by component could show wear


@dataclass(frozen=True)
class _Gap:
    column: str  # of the asset list, or the logbook's "component"
    why: str
    applies: Callable[[PlannedAsset], bool]
    changes_work: bool = True  # False where it only sharpens the figures


def _lacks_price(action: str) -> Callable[[PlannedAsset], bool]:
    return lambda asset: asset.life.wears_out and not asset.renewal and asset.prices[f"{action}_cost"].is_guess


_GAPS = (
    _Gap(
        "retired",
        "The log went silent, so it may be gone. If so, its cost and its jobs drop out of the plan.",
        lambda asset: asset.life.perhaps_retired,
    ),
    _Gap(
        "failure_cost",
        "The cost is a guess, and no repair or replacement is ordered against a guess.",
        lambda asset: asset.prices.failure_cost.is_guess and not asset.prices.failure_cost.lacks,
    ),
    _Gap(
        "downtime_cost_h",
        "The failure cost is a guess. Its downtime is known, so the cost of an hour's stop would give it.",
        lambda asset: asset.prices.failure_cost.lacks == "downtime_cost_h",
    ),
    _Gap(
        "failure_h",
        "The failure cost rests on guessed hours, and no repair or replacement is ordered against a guess.",
        lambda asset: asset.prices.failure_cost.lacks == "failure_h",
    ),
    _Gap(
        "repair_cost", "It wears out, so an overhaul may pay. None is planned without a price.", _lacks_price("repair")
    ),
    _Gap(
        "replace_cost", "It wears out, so a new one may pay. None is planned without a price.", _lacks_price("replace")
    ),
    _Gap(
        "scale_h",
        "With too little history, the failure rate is a guess. Enter shape and scale from the maker's data.",
        lambda asset: asset.rate_is_guess,
    ),
    _Gap(
        "age_h",
        "It wears out and is taken as new, which puts its work late.",
        lambda asset: asset.life.wears_out and NEW_AT_PLAN_START in asset.life.assumptions,
    ),
    _Gap(
        "component",
        "The whole machine shows no wear, but its parts may. Assign its failures to components to find them.",
        lambda asset: not asset.life.wears_out and asset.life.failures >= _MANY_FAILURES,
    ),
    _Gap(
        "downtime_cost_h",
        "Logged costs are parts and labour. Without the cost of an hour's stop, failures look too cheap.",
        lambda asset: asset.prices.downtime_cost_h.is_guess and asset.prices.failure_cost.basis is Basis.ESTIMATED,
        changes_work=False,
    ),
    _Gap(
        "failure_h",
        "Downtime and availability rest on a guess.",
        lambda asset: asset.prices.failure_h.is_guess and not asset.prices.failure_cost.lacks,
        changes_work=False,
    ),
)


@dataclass(frozen=True)
class NextInput:
    label: str
    assets: list[str]  # the dearest first
    why: str
    at_stake: float
    place: Place


def next_inputs(schedule: Schedule) -> list[NextInput]:
    """Those that could change the work come first, and among them those with the most money behind them."""
    ranked = sorted(_missing(schedule), key=lambda found: (not found[0].changes_work, -found[1].at_stake))
    return [missing for _, missing in ranked[:_MOST]]


def _missing(schedule: Schedule) -> Iterator[tuple[_Gap, NextInput]]:
    project, costs = schedule.project, schedule.figures.failure_cost.sum(1).tolist()
    dearest = sorted(zip(schedule.planning.assets, costs, strict=True), key=lambda pair: -pair[1])
    log = project[LOGBOOK]
    with_parts = {asset for asset, part in zip(log["asset"], log["component"], strict=True) if part}
    for gap in _GAPS:
        in_log = gap.column == "component"
        found = [(a.name, cost) for a, cost in dearest if gap.applies(a) and not (in_log and a.name in with_parts)]
        if not found:
            continue
        table = log if in_log else project[ASSETS]
        row = table.cells("asset").row_of.get(found[0][0], len(table))
        names, label = [name for name, _ in found], table.column(gap.column).label
        yield gap, NextInput(label, names, gap.why, sum(cost for _, cost in found), table.place(row, gap.column))


def _few(names: list[str]) -> str:
    short = len(names) <= 2 or len(name_some(names)) <= _LONGEST_LIST
    return name_some(names) if short else f"{names[0]}, {names[1]} and {len(names) - 2:,} more"


def next_inputs_table(missing: list[NextInput]) -> Table:
    rows: list[dict[str, Any]] = [
        {"input": each.label, "assets": _few(each.assets), "why": each.why, "at_stake": each.at_stake}
        for each in missing
    ]
    return Table.from_rows(NEXT_INPUTS, rows)
