"""The master programme in HiGHS: one column of the pool for each asset, within the rows."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from algorithms.schedule.clock import Clock
from algorithms.schedule.pool import Pool
from algorithms.schedule.problem import Flags, Floats, Integers

# The search starts from a good plan on a small model, where presolve and heuristics cost more than they save.
_INTEGER_OPTIONS = {
    "presolve": "off",
    "mip_feasibility_tolerance": 1e-9,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}


@dataclass(frozen=True, eq=False)
class Relaxed:
    value: float
    duals: Floats
    weights: Floats  # of the pool's columns
    overrun: float  # of the hard rows, summed


@dataclass(frozen=True, eq=False)
class Whole:
    chosen: Integers | None  # a column for each asset
    bound: float  # on any choice among the columns offered; infinite if there is none
    nodes: int = 0  # searched


class Master:
    """Over the `offered` columns, with money in units of `unit`. An asset with one column is left out as a constant."""

    def __init__(self, pool: Pool, offered: Flags, unit: float) -> None:
        import highspy

        self._pool, self._unit, model = pool, unit, pool.model
        several = np.bincount(pool.asset[offered], minlength=pool.count) > 1
        self._columns = np.flatnonzero(offered & several[pool.asset])
        self._settled = np.flatnonzero(offered & ~several[pool.asset])
        _, starts, self._slot = np.unique(pool.asset[self._columns], return_index=True, return_inverse=True)
        cost, use = pool.cost[self._columns], pool.use[self._columns]
        # Taking out what each asset uses in any case leaves a sparser matrix, and shows the rows that cannot bind.
        least_cost, least_use = np.minimum.reduceat(cost, starts), np.minimum.reduceat(use, starts)
        self._offset = model.fixed_cost + pool.cost[self._settled].sum() + least_cost.sum()
        room = model.room - pool.use[self._settled].sum(0) - least_use.sum(0)
        use -= least_use[self._slot]
        binding = np.maximum.reduceat(use, starts).sum(0) > room + model.give
        if model.budget is not None:
            binding[model.budget] = True
        self._rows = np.flatnonzero(binding)
        self._highs = highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", 1)
        ones, none = np.ones(len(starts)), np.empty(0, np.int32)
        highs.addRows(len(self._rows), np.full(len(self._rows), -np.inf), room[self._rows], 0, none, none, none)
        highs.addRows(len(ones), ones, ones, 0, none, none, none)
        self._add_columns((cost - least_cost[self._slot]) / unit, use[:, self._rows])
        for place in np.flatnonzero(model.soft[self._rows]):
            premium = model.premium[self._rows[place]]
            entries = {place: -1.0}
            if model.budget is not None:
                entries[np.searchsorted(self._rows, model.budget)] = premium / model.scale[model.budget]
            highs.addCol(premium / unit, 0, np.inf, len(entries), list(entries), list(entries.values()))

    def _add_columns(self, cost: Floats, use: Floats) -> None:
        count, rows = use.shape
        entries = np.hstack([use, np.ones((count, 1))])
        column, row = np.nonzero(entries > 1e-12)
        index = np.where(row == rows, rows + self._slot[column], row)
        starts = np.searchsorted(column, np.arange(count))
        bounds = np.zeros(count), np.full(count, np.inf)
        self._highs.addCols(count, cost, *bounds, len(index), starts, index, entries[column, row])

    def _run(self, clock: Clock, interrupt: Any) -> str:
        interrupt.subscribe(lambda event: event.interrupt(clock.out()))
        self._highs.setOptionValue("time_limit", max(clock.left_s, 1e-3))
        self._highs.run()
        interrupt.clear()
        status = self._highs.getModelStatus().name
        if status == "kTimeLimit":
            clock.out(np.inf)
        return status

    def relax(self, penalty: float, clock: Clock) -> Relaxed | None:
        """The linear programme, in which a hard row may be overrun at `penalty`. None if it was not solved."""
        highs, pool, weights = self._highs, self._pool, np.zeros(len(self._pool))
        first_overrun = highs.getNumCol()
        for place in np.flatnonzero(~pool.model.soft[self._rows]):
            highs.addCol(penalty / self._unit, 0, np.inf, 1, [place], [-1.0])
        highs.setOptionValue("presolve", "off")
        if self._run(clock, highs.cbSimplexInterrupt) not in ("kOptimal", "kModelEmpty"):
            return None
        solution, duals = highs.getSolution(), np.zeros(pool.model.size)
        values = np.array(solution.col_value)
        weights[self._settled], weights[self._columns] = 1, values[: len(self._columns)]
        duals[self._rows] = np.maximum(0, -np.array(solution.row_dual[: len(self._rows)])) * self._unit
        value = self._offset + highs.getObjectiveValue() * self._unit
        return Relaxed(value, np.minimum(duals, pool.model.ceiling(duals)), weights, values[first_overrun:].sum())

    def forbid(self, marked: Flags, most: int) -> None:
        """No more than `most` of the marked columns may be chosen."""
        places = np.flatnonzero(marked[self._columns])
        self._highs.addRow(-np.inf, most - marked[self._settled].sum(), len(places), places, np.ones(len(places)))

    def choose(self, incumbent: Integers | None, gap: float, nodes: int, clock: Clock) -> Whole:
        """The integer programme, to within `gap` in money or until it has searched `nodes` nodes."""
        highs, count = self._highs, len(self._columns)
        if not count:
            highs.addCol(0, 0, 0, 0, [], [])  # HiGHS does not check the rows of a model without columns
        highs.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))
        options = {"mip_rel_gap": 0.0, "mip_abs_gap": gap / self._unit, "mip_max_nodes": nodes}
        for name, value in {**options, **_INTEGER_OPTIONS}.items():
            highs.setOptionValue(name, value)
        if incumbent is not None and count:
            highs.setSolution(count, np.arange(count), np.isin(self._columns, incumbent).astype(float))
        status = self._run(clock, highs.cbMipInterrupt)
        if status == "kInfeasible":
            return Whole(None, np.inf)
        info, chosen = highs.getInfo(), None
        if info.primal_solution_status == 2:
            picked = self._columns[np.array(highs.getSolution().col_value[:count]) > 0.5]
            chosen = np.sort(np.concatenate([self._settled, picked]))
        if status not in ("kOptimal", "kSolutionLimit", "kTimeLimit", "kInterrupt"):
            return Whole(chosen, -np.inf)
        bound = info.mip_dual_bound if count else info.objective_function_value
        return Whole(chosen, self._offset + bound * self._unit, info.mip_node_count)
