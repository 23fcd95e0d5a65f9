"""The printed plan's tables of figures by asset, with what was assumed marked in place."""

from collections.abc import Collection, Sequence

from domain.core.columns import MONEY
from domain.core.estimates import Basis
from domain.core.project import Project
from domain.core.table import Table
from domain.life.prices import PRICE_NAMES
from domain.plant.assets import ASSETS
from domain.reports.blocks import Listing
from domain.reports.listings import listing
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.outlook import AssetOutlook
from domain.schedule.results.rounding import expected_amount, rounded
from domain.text.translation import tr

_MARKS = {Basis.ESTIMATED: "†", Basis.ASSUMED: "*"}


def in_hours(table: Table, hour_price: float | None) -> Table:
    """Where the logbook has no money, its amounts as the hours that they stand for."""
    if not hour_price:
        return table
    money = [column.name for column in table.columns if column.unit == MONEY]
    return table.with_columns({name: [cell and cell / hour_price for cell in table[name]] for name in money})


def filled_listing(project: Project, table: Table, caption: str = "") -> Listing:
    """Rounded, and without its empty columns."""
    table = rounded(table)
    return listing(project, table, [column.name for column in table.columns if any(table[column.name])], caption)


def outlook_listing(project: Project, outlook: Table[AssetOutlook]) -> Listing:
    hidden = {AssetOutlook.assumed.name: None, AssetOutlook.renewal.name: None}
    if not any(outlook[AssetOutlook.work_cost]):
        hidden[AssetOutlook.failure_cost.name] = None
    rows = [row.but(asset=f"{row.asset} *" if row.assumed else row.asset, **hidden) for row in outlook.records]
    caption = (
        tr("Outlook by asset (* rests on an assumed value)")
        if any(outlook[AssetOutlook.assumed])
        else tr("Outlook by asset")
    )
    return filled_listing(project, outlook.spec.holding(rows), caption)


def price_listings(schedule: Schedule, wanted: Collection[str]) -> list[Listing]:
    """Assets with the very same values share a row. None where no price of a whole asset is used."""
    formats, columns = schedule.formats, [ASSETS.column(name) for name in PRICE_NAMES]
    if schedule.planning.hour_price:
        columns = [column for column in columns if not column.unit.startswith(MONEY)]
    alike: dict[Sequence[str], list[str]] = {}
    for asset, actions in zip(schedule.planning.assets, schedule.actions, strict=True):
        prices = [(column, asset.prices[column.name]) for column in columns]
        texts = tuple(
            formats.cell(column, expected_amount(price.value)) + _MARKS.get(price.origin.basis, "")
            if asset.uses(column.name, actions)
            else ""
            for column, price in prices
        )
        if any(texts) and (not wanted or asset.name in wanted):
            alike.setdefault(texts, []).append(asset.name)
    rows = [
        [schedule.planning.whose(names) if len(alike) == 1 else ", ".join(names), *texts]
        for texts, names in alike.items()
    ]
    used = [at for at in range(len(columns) + 1) if any(row[at] for row in rows)]
    headers = [tr("Asset"), *map(formats.header, columns)]
    caption = tr("Prices and durations of whole assets (* assumed, † estimated from the logbook or other prices)")
    cells = [[row[at] for at in used] for row in rows]
    return [Listing([headers[at] for at in used], cells, [bool(at) for at in used], caption=caption)] if rows else []
