"""Why a whole asset is, or is not, overhauled or replaced."""

from collections.abc import Iterator, Sequence

from domain.core.table import Table
from domain.core.values import format_number
from domain.schedule.model.assets import PlannedAsset
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.outlook import AssetOutlook
from domain.text.translation import tr

_MOST_SINGLED_OUT = 3
_LEAST_SHARE = 0.1  # of the usual asset's failure cost, below which a break-even price is not worth a sentence


def asset_findings(schedule: Schedule, outlook: Table[AssetOutlook], optimised: bool) -> list[str]:
    """`optimised` says that the plan was searched for with today's inputs."""
    planning = schedule.planning
    places = (planning.position[name] for name in outlook[AssetOutlook.asset])
    idle = [planning.assets[at] for at in places if not (schedule.busy[at] or planning.assets[at].renewal)]
    return [
        *_rising(schedule),
        *_break_evens(schedule, outlook),
        *_why_no_work(schedule, [a for a in idle if a.fails], optimised),
    ]


def _rising(schedule: Schedule) -> Iterator[str]:
    """An expectation well above what was logged needs its reason."""
    hours, rising = schedule.calendar.hours, []
    for asset, expected in zip(
        schedule.planning.assets, schedule.by_asset(schedule.failures).sum(1).tolist(), strict=True
    ):
        mtbf = asset.life.mtbf_h
        if asset.life.wears_out and asset.life.basis == "fitted" and mtbf and expected > 1.5 * hours / mtbf + 3:
            rising.append((expected, hours / mtbf, asset.name))
    for expected, usual, name in sorted(rising, reverse=True)[:_MOST_SINGLED_OUT]:
        yield tr(
            "Failures of {asset} are rising: {expected} are expected if the trend holds,"
            " against {usual} at its logged average.",
            asset=name,
            expected=format_number(expected, 2),
            usual=format_number(usual, 2),
        )


def _why_no_work(schedule: Schedule, idle: Sequence[PlannedAsset], optimised: bool) -> Iterator[str]:
    whose, known = schedule.planning.whose, [asset for asset in idle if not asset.rate_is_guess]
    if optimised and (unpaying := [asset.name for asset in known if asset.life.wears_out and asset.choices]):
        yield tr(
            "For {assets}, failures rise with age, but no overhaul or replacement was found that pays within the plan,"
            " at the known prices and within the limits. A longer plan may order one.",
            assets=whose(unpaying),
        )
    if improving := [asset.name for asset in known if asset.life.shape < 1]:
        yield tr(
            "No overhaul or replacement pays for {assets}. With a shape below 1, failures get rarer with age,"
            " so one would cost money and raise the failure rate.",
            assets=whose(improving),
        )
    if steady := [asset.name for asset in known if asset.life.shape == 1]:
        yield tr(
            "For {assets}, nothing shows that the machine as a whole fails more with age, so no overhaul or"
            " replacement is justified, however cheap.",
            assets=whose(steady),
        )
    if unknown := [asset.name for asset in idle if asset.rate_is_guess]:
        yield tr(
            "For {assets}, too little is on record to tell whether an overhaul or replacement would pay.",
            assets=whose(unknown),
        )


def _break_evens(schedule: Schedule, outlook: Table[AssetOutlook]) -> Iterator[str]:
    rows = [row for row in outlook.records if (row.repair_break_even or row.replace_break_even)]
    rows = [row for row in rows if (row.failure_cost or 0) >= _LEAST_SHARE * schedule.failure_cost.sum() / len(outlook)]
    rows.sort(key=lambda row: -max(row.repair_break_even or 0, row.replace_break_even or 0))
    for row in rows[:_MOST_SINGLED_OUT]:
        said, failure = [], schedule.planning.assets[schedule.planning.position[row.asset]].prices.failure_cost
        if price := row.repair_break_even:
            said.append(
                tr(
                    "An overhaul of {asset} pays if it costs under {price}.",
                    asset=row.asset,
                    price=schedule.money(price),
                )
            )
        if price := row.replace_break_even:
            said.append(
                tr(
                    "A replacement of {asset} pays if it costs under {price}.",
                    asset=row.asset,
                    price=schedule.money(price),
                )
            )
        if failure.is_guess:
            said.append(tr("That assumes that a failure costs {cost}.", cost=schedule.money(failure.value)))
        yield " ".join(said)
