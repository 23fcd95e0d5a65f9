"""The master programme in HiGHS: a blend of the pool's columns for each asset, within the rows."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.schedule.bound.pool import Pool
from algorithms.schedule.clock import Clock
from algorithms.schedule.integer.column_choice import Programme
from algorithms.schedule.problem import Flags, Floats, Integers


@dataclass(frozen=True, eq=False)
class Relaxed:
    value: float
    duals: Floats
    weights: Floats  # of the pool's columns
    overrun: float  # of the hard rows, summed


def solve_master(pool: Pool, unit: float, penalty: float, offered: Flags, clock: Clock) -> Relaxed | None:
    """A hard row may be overrun at `penalty`, and HiGHS counts money in `unit`. None if it was not solved."""
    import highspy

    programme, highs = Programme(pool, offered), highspy.Highs()
    highs.silent()
    for name, setting in {"threads": 1, "presolve": "off", "time_limit": max(clock.left_s, 1e-3)}.items():
        highs.setOptionValue(name, setting)
    rows, ones, none = len(programme.rows), np.ones(len(programme.starts)), np.empty(0, np.int32)
    highs.addRows(rows, np.full(rows, -np.inf), programme.room, 0, none, none, none)
    highs.addRows(len(ones), ones, ones, 0, none, none, none)
    _add_columns(highs, programme.cost / unit, programme.use, programme.slot)
    _add_columns(highs, programme.premium / unit, programme.bought)
    first_overrun = highs.getNumCol()
    _add_columns(highs, np.full(programme.hard.sum(), penalty / unit), -np.eye(rows)[programme.hard])
    highs.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(clock.out()))
    highs.run()
    highs.cbSimplexInterrupt.clear()
    status = highs.getModelStatus().name
    if status == "kTimeLimit":
        clock.out(np.inf)
    if status not in ("kOptimal", "kModelEmpty"):
        return None
    solution, duals, weights = highs.getSolution(), np.zeros(pool.model.size), np.zeros(len(pool))
    values = np.array(solution.col_value)
    weights[programme.settled], weights[programme.columns] = 1, values[: len(programme.columns)]
    duals[programme.rows] = np.maximum(0, -np.array(solution.row_dual[:rows])) * unit
    value = programme.offset + highs.getObjectiveValue() * unit
    return Relaxed(value, np.minimum(duals, pool.model.ceiling(duals)), weights, values[first_overrun:].sum())


def _add_columns(highs: Any, cost: Floats, use: Floats, slot: Integers | None = None) -> None:
    """`slot` names the asset that each column is a plan of."""
    count, rows = use.shape
    entries = use if slot is None else np.hstack([use, np.ones((count, 1))])
    column, row = np.nonzero(np.abs(entries) > 1e-12)
    index = row if slot is None else np.where(row == rows, rows + slot[column], row)
    starts, bounds = np.searchsorted(column, np.arange(count)), (np.zeros(count), np.full(count, np.inf))
    highs.addCols(count, cost, *bounds, len(index), starts, index, entries[column, row])
