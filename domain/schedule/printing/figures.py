"""The printed plan's tables of figures by asset, with what was assumed marked in place."""

from collections.abc import Collection, Sequence

from domain.core.project import Project
from domain.core.table import Table
from domain.life.prices import PRICE_NAMES, Basis
from domain.plant.assets import ASSETS
from domain.reports.blocks import Listing
from domain.reports.listings import listing
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.rounding import rounded

_MARKS = {Basis.ENTERED: "", Basis.ESTIMATED: "†", Basis.ASSUMED: "*"}


def filled_listing(project: Project, table: Table, caption: str = "") -> Listing:
    """Rounded, and without its empty columns."""
    table = rounded(table)
    return listing(project, table, [column.name for column in table.columns if any(table[column.name])], caption)


def outlook_listing(project: Project, outlook: Table) -> Listing:
    assumed, blank = outlook["assumed"], [None] * len(outlook)
    columns = {"assumed": blank} | ({} if any(outlook["work_cost"]) else {"failure_cost": blank})
    names = [name + " *" * bool(guess) for name, guess in zip(outlook["asset"], assumed, strict=True)]
    guesses = dict.fromkeys(word for words in assumed if words for word in words.split(", "))
    caption = outlook.spec.title + f" (* rests on an assumed {' or '.join(guesses)})" * bool(guesses)
    return filled_listing(project, outlook.with_columns({**columns, "asset": names}), caption)


def price_listing(schedule: Schedule, wanted: Collection[str]) -> Listing:
    """Assets with the very same values share a row."""
    formats, columns = schedule.formats, [ASSETS.column(name) for name in PRICE_NAMES]
    alike: dict[Sequence[str], list[str]] = {}
    for asset, actions in zip(schedule.planning.assets, schedule.actions, strict=True):
        if not wanted or asset.name in wanted:
            texts = tuple(
                formats.cell(column, price.value) + _MARKS[price.basis]
                if (price := asset.prices[column.name]).basis is not Basis.ASSUMED or asset.uses(column.name, actions)
                else ""
                for column in columns
            )
            alike.setdefault(texts, []).append(asset.name)
    everyone = len(alike) == 1 and not wanted and len(schedule.planning.assets) > 1
    rows = [["Every asset" if everyone else ", ".join(names), *texts] for texts, names in alike.items()]
    used = [0, *(at for at in range(1, len(columns) + 1) if any(row[at] for row in rows))]
    headers = ["Asset", *map(formats.header, columns)]
    marks = {"*": "* assumed", "†": "† estimated from the logbook or other prices"}
    key = ", ".join(words for mark, words in marks.items() if any(mark in text for texts in alike for text in texts))
    return Listing(
        [headers[at] for at in used],
        [[row[at] for at in used] for row in rows],
        [bool(at) for at in used],
        caption="Prices and durations used" + f" ({key})" * bool(key),
    )
