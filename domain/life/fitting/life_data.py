"""Histories from the table of times to failure."""

from collections import defaultdict

import numpy as np

from algorithms.life.stretches import Stretches, running_totals
from domain.core.project import Project
from domain.core.table import Table
from domain.life.fitting.history import History
from domain.life.log import about_rows
from domain.life.settings import LIFE_TIMES
from domain.plant.logbook import LIFE_DATA, LifeRecord
from domain.text.translation import Finding, Wording

UNUSABLE = Wording(
    "unusable",
    "Rows of its life data with an unreadable cell, no time, or a time before first being watched are left out.",
)()
ZERO_TIME = Wording(
    "zero_time",
    "A failure with no time watched before it, such as one at time 0, says nothing about ageing."
    " It counts toward the MTBF and a constant rate, and is left out of a Weibull curve.",
)()
_NO_ASSET = Wording(
    "life_data_no_asset",
    "1 life data row with no asset is left out of the life models (row {row} of the sheet).",
    "Each of {count:,} life data rows with no asset is left out of the life models"
    " (the first is row {row} of the sheet).",
)
_NO_TIME = Wording(
    "life_data_no_time",
    "1 life data row with no usable time or count is left out of the life models (row {row} of the sheet).",
    "Each of {count:,} life data rows with no usable time or count is left out of the life models"
    " (the first is row {row} of the sheet).",
)


def _entries(table: Table) -> np.ndarray:
    return np.nan_to_num(np.array(table[LifeRecord.entry], float))


def _usable(table: Table) -> np.ndarray:
    usable = np.array(table[LifeRecord.time], float) >= _entries(table)
    for name in (LifeRecord.failed, LifeRecord.count, LifeRecord.entry):
        usable[list(table.cells(name).flagged_rows)] = False
    return usable


def life_rows_left_out(project: Project) -> list[Finding]:
    """On the rows that belong to no history, and so are not among any model's assumptions."""
    table = project[LIFE_DATA]
    usable = _usable(table)
    fitted = {asset for asset, is_usable in zip(table[LifeRecord.asset], usable, strict=True) if is_usable}
    unnamed = np.array([asset is None for asset in table[LifeRecord.asset]], bool)
    unfitted = np.array([asset not in fitted for asset in table[LifeRecord.asset]], bool)
    return [*about_rows(unnamed & usable, _NO_ASSET), *about_rows(unfitted & ~unnamed, _NO_TIME)]


def life_histories(project: Project) -> dict[str, History]:
    table = project[LIFE_DATA]
    times, entries = np.array(table[LifeRecord.time], float), _entries(table)
    failed = np.array([cell is not False for cell in table[LifeRecord.failed]], bool)
    counts = np.array([cell or 1 for cell in table[LifeRecord.count]], float)
    usable, rows_of = _usable(table), defaultdict(list)
    for row, asset in enumerate(table[LifeRecord.asset]):
        rows_of[asset].append(row)
    cumulative = project.setting(LIFE_TIMES) == "cumulative"

    histories = {}
    for asset, listed in rows_of.items():
        rows = np.array(listed)[usable[listed]]
        if asset is None or not len(rows):
            continue
        if cumulative:
            stretches = running_totals(times[rows], failed[rows], counts[rows])
        else:
            stretches = Stretches(entries[rows], times[rows], failed[rows], counts[rows])
        holds = {UNUSABLE: len(rows) < len(listed), ZERO_TIME: stretches.timed.failures < stretches.failures}
        said = [assumption for assumption in holds if holds[assumption]]
        one_system = cumulative or _is_chain(stretches)
        histories[asset] = History(stretches, renews=not one_system, from_life_data=True, assumptions=said)
    return histories


def _is_chain(stretches: Stretches) -> bool:
    """Whether each row takes up where the one before it ended, as the rows of one repaired system do."""
    order = np.argsort(stretches.exit)
    joined = np.array_equal(stretches.entry[order][1:], stretches.exit[order][:-1])
    return len(stretches) > 1 and joined and bool((stretches.count == 1).all()) and stretches.exit[order[0]] > 0
