"""The few missing inputs that would change the plan most."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from domain.core.columns import MONEY, Column
from domain.core.errors import Place
from domain.core.estimates import Basis
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.life.models import NEW_AT_PLAN_START
from domain.plant.assets import ASSETS, Asset
from domain.plant.trades import TRADES, Trade
from domain.schedule.model.assets import PlannedAsset
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.outlook import may_pay
from domain.text.translation import phrase, tr
from domain.text.wording import name_some


class InputRow(Row):
    input: Cell[str] = cell("Enter", width=20)
    assets: Cell[str] = cell("For", width=26)
    why: Cell[str] = cell("Why", width=56)
    at_stake: Cell[float] = cell("At stake", MONEY, help="The expected cost of these assets' failures in this plan.")


NEXT_INPUTS = TableSpec.of(InputRow, "next_inputs", "Inputs worth entering next")
_MOST = 6
_LONGEST_LIST = 40  # letters


@dataclass(frozen=True)
class _Gap:
    column: Column  # of the asset list
    why: str
    applies: Callable[[PlannedAsset], bool]
    changes_work: bool = True  # False where it only sharpens the figures


_GAPS = (
    _Gap(
        Asset.retired,
        phrase("The log went silent, so it may be gone. If so, its cost and its jobs drop out of the plan."),
        lambda asset: asset.life.perhaps_retired,
    ),
    _Gap(
        Asset.failure_cost,
        phrase("The cost is a guess, and no work is ordered against a guess."),
        lambda asset: asset.cost_is_guess and not asset.prices.lacks,
    ),
    _Gap(
        Asset.downtime_cost_h,
        phrase("The failure cost is a guess. Its downtime is known, so the cost of an hour's stop would give it."),
        lambda asset: asset.prices.lacks == Asset.downtime_cost_h.name,
    ),
    _Gap(
        Asset.failure_h,
        phrase("The failure cost rests on guessed hours, and no work is ordered against a guess."),
        lambda asset: asset.prices.lacks == Asset.failure_h.name,
    ),
    _Gap(
        Asset.repair_cost,
        phrase("It wears out, so an overhaul may pay. None is planned without a price."),
        lambda asset: may_pay(asset) and asset.prices.repair_cost.is_guess,
    ),
    _Gap(
        Asset.replace_cost,
        phrase("It wears out, so a new one may pay. None is planned without a price."),
        lambda asset: may_pay(asset) and asset.prices.replace_cost.is_guess,
    ),
    _Gap(
        Asset.scale_h,
        phrase("With too little history, the failure rate is a guess. Enter shape and scale from the maker's data."),
        lambda asset: asset.rate_is_guess,
    ),
    _Gap(
        Asset.age_h,
        phrase("It wears out and is taken as new, which puts its work late."),
        lambda asset: asset.life.wears_out and NEW_AT_PLAN_START in asset.life.assumptions,
    ),
    _Gap(
        Asset.downtime_cost_h,
        phrase("Logged costs are parts and labour. Without the cost of an hour's stop, failures look too cheap."),
        lambda asset: (
            asset.prices.downtime_cost_h.is_guess and asset.prices.failure_cost.origin.basis is Basis.ESTIMATED
        ),
        changes_work=False,
    ),
    _Gap(
        Asset.failure_h,
        phrase("Downtime and availability rest on a guess."),
        lambda asset: asset.prices.failure_h.is_guess and not asset.prices.lacks,
        changes_work=False,
    ),
)


@dataclass(frozen=True)
class NextInput:
    row: InputRow
    place: Place


def next_inputs(project: Project, schedule: Schedule) -> list[NextInput]:
    """Those that could change the work come first, and among them those with the most money behind them."""
    ranked = sorted(_missing(project, schedule), key=lambda found: (not found[0], -(found[1].row.at_stake or 0)))
    return [*_trade_hours(project, schedule), *(missing for _, missing in ranked)][:_MOST]


def _trade_hours(project: Project, schedule: Schedule) -> Iterator[NextInput]:
    planning = schedule.planning
    if planning.model.placed and not (planning.crew.limited or planning.problem.has_limit("max_crew_hours")):
        why = tr("Without the crew's hours, nothing keeps a week from being overloaded.")
        trades = [trade for trade in planning.crew.trades if trade] or [tr("each trade")]
        row = InputRow(input=tr(Trade.hours_per_week.label), assets=_few(trades), why=why)
        yield NextInput(row, project[TRADES].place(0, Trade.hours_per_week))


def _missing(project: Project, schedule: Schedule) -> Iterator[tuple[bool, NextInput]]:
    table, costs = project[ASSETS], schedule.figures.failure_cost.sum(1).tolist()
    dearest = sorted(zip(schedule.planning.assets, costs, strict=True), key=lambda pair: -pair[1])
    for gap in _GAPS:
        if found := {asset.name: cost for asset, cost in dearest if asset.fails and gap.applies(asset)}:
            row = InputRow(
                input=tr(gap.column.label), assets=_few(list(found)), why=tr(gap.why), at_stake=sum(found.values())
            )
            first = table.find(next(iter(found)))
            yield gap.changes_work, NextInput(row, table.place(len(table) if first is None else first, gap.column))


def _few(names: list[str]) -> str:
    return name_some(names) if len(name_some(names)) <= _LONGEST_LIST else name_some(names, 3)


def next_inputs_table(missing: list[NextInput]) -> Table[InputRow]:
    return NEXT_INPUTS.holding(each.row for each in missing)
