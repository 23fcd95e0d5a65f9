"""The limits as rows that are sums over the assets, which is what lets each asset be planned alone at given prices."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from algorithms.schedule.carry_over import CarryOver
from algorithms.schedule.evaluation import (
    TOLERANCE,
    by_action,
    carry_over,
    hazard_room,
    probability,
    spared_downtime_cost,
    start_ages,
    surcharges,
)
from algorithms.schedule.problem import COUNT_LIMITS, REPAIR, REPLACE, Action, Flags, Floats, Integers, Plan, Problem

Curve = Callable[[Floats], Floats]  # rises with a cell's expected failures
KEEP = 0  # the move that leaves the age alone, beside REPAIR and REPLACE: an inspection if one is due, else nothing


def linear(failures: Floats) -> Floats:
    return failures


@dataclass(frozen=True, eq=False)
class Row:
    """One limit: in each period, the assets' uses add up to no more than `room`. The budget has one room in all."""

    limit: str
    room: Floats
    per_action: Floats | None = None  # (assets, actions)
    per_curve: tuple[tuple[Curve, Floats], ...] = ()  # weights of at least 0, (assets, periods) or (assets, 1)


@dataclass(frozen=True, eq=False)
class Tariff:
    """What each asset pays when the limits are priced."""

    per_move: Floats  # (periods, moves, assets); infinite where the move is not allowed
    per_curve: dict[Curve, Floats]  # (periods, assets)
    age_value: CarryOver | None  # of the age that the plan leaves

    def swayed(self, noise: Floats) -> "Tariff":
        return Tariff(self.per_move + noise, self.per_curve, self.age_value)


def limit_rows(problem: Problem) -> list[Row]:
    """Every limit that couples the assets. Reliability is taken in series."""
    assets, limit, fixed = problem.assets, problem.limit, problem.fixed_load
    ones = np.ones((len(assets), 1))
    rows = [Row(name, limit(name), ones * (np.arange(len(Action)) == action)) for name, action in COUNT_LIMITS.items()]
    crew_room = limit("max_crew_hours") - problem.per_period(fixed.crew_hours)
    rows.append(Row("max_crew_hours", crew_room, assets.crew_size[:, None] * assets.action_hours))
    rows.append(Row("min_reliability", hazard_room(limit("min_reliability")), None, ((linear, ones),)))
    rows.append(Row("max_risk", limit("max_risk"), None, ((probability, assets.risk_weight[:, None]),)))
    rows.append(Row("budget", limit("budget") - problem.per_period(fixed.cost).sum(), assets.action_price))
    floors = limit("min_availability")
    stopping = problem.stops_plant[:, None]
    lost = ((linear, stopping * assets.failure_h[:, None]),)
    for floor in sorted(set(floors[floors > 0])):
        room = problem.period_hours * (1 - floor) - floor * problem.per_period(fixed.downtime_h)
        room = np.where(floors == floor, room, np.inf)
        rows.append(Row("min_availability", room, floor * stopping * assets.action_hours, lost))
    return [row for row in rows if np.isfinite(row.room).any()]


class Model:
    """The rows laid end to end, each scaled so that a typical job uses about 1 of it."""

    def __init__(self, problem: Problem, rows: list[Row] | None = None, most_failures: Floats | None = None) -> None:
        self.problem = problem
        self.rows = limit_rows(problem) if rows is None else rows
        self.is_exact = rows is None  # or its rows only stand in for the limits
        self.most_failures = _tighter(_risk_caps(problem), most_failures)  # (assets, periods), or None
        self.fixed_cost = float(problem.per_period(problem.fixed_load.cost).sum())
        self.keeping = np.where(np.isin(problem.default_plan, (REPAIR, REPLACE)), problem.routine, problem.default_plan)
        self._periods = [np.flatnonzero(np.isfinite(row.room)) for row in self.rows]
        ends = np.cumsum([0, *map(len, self._periods)])
        self.spans = [slice(start, end) for start, end in pairwise(ends)]
        self.size = int(ends[-1])
        self.scale, self.room, self.premium = np.ones(self.size), np.zeros(self.size), np.full(self.size, np.inf)
        self.budget: int | None = None
        first = problem.assets.failures(problem.assets.age_h, problem.period_hours)[:, None]
        for row, periods, span in zip(self.rows, self._periods, self.spans, strict=True):
            self.scale[span] = scale = _typical_use(row, first, periods)
            self.room[span] = row.room[periods] / scale
            self.premium[span] = problem.outsourcing.by_limit.get(row.limit, np.inf) * scale
            if row.limit == "budget":
                self.budget = span.start
        self.counted = np.repeat([row.limit in COUNT_LIMITS for row in self.rows], np.diff(ends)).astype(bool)
        self.soft = np.isfinite(self.premium)  # rows that may be exceeded, at the premium
        self.give = 0.1 * TOLERANCE * np.maximum(np.abs(self.room), 1e-3)  # rounding in a row's sum
        self.move_cost = self._by_move(problem.assets.action_cost)
        if problem.surcharge or problem.shut is not None:
            moves = (self.keeping, np.full(problem.size, REPAIR), np.full(problem.size, REPLACE))
            self.move_cost = self.move_cost + np.stack([np.transpose(self._by_cell(each)) for each in moves], 1)
        allowed = np.take_along_axis(problem.allowed, self.keeping[:, :, None], 2)
        self.barred = ~np.concatenate([allowed, problem.allowed[:, :, REPAIR : REPLACE + 1]], 2).transpose(1, 2, 0)
        self.move_use = [None if row.per_action is None else self._by_move(row.per_action) for row in self.rows]

    def _by_cell(self, plans: Plan, who: Integers | slice = slice(None)) -> Floats | float:
        """What jobs cost more, or less, for the periods that they fall in."""
        return surcharges(self.problem, plans, who) - spared_downtime_cost(self.problem, plans, who)

    def _by_move(self, table: Floats) -> Floats:
        """(periods, moves, assets) from a table by action."""
        keeping = by_action(table, self.keeping).T
        keeping = keeping[:1] if (keeping == keeping[0]).all() else keeping
        moves = np.stack(np.broadcast_arrays(keeping, table[:, REPAIR], table[:, REPLACE]), 1)
        return np.broadcast_to(moves, (self.problem.periods, *moves.shape[1:]))

    def actions(self, moves: Plan, who: Integers | slice) -> Plan:
        return np.where(moves == KEEP, self.keeping[who], moves)

    def permits(self, who: Integers, plans: Plan) -> Flags:
        """Which of these single assets' plans keep to the pins and rules."""
        return np.all(self.problem.allowed[who[:, None], np.arange(self.problem.periods), plans], axis=1)

    def tariff(self, duals: Floats, cost_weight: float = 1.0) -> Tariff:
        """`duals` has a price for each row, or is (rows, assets) to charge each asset differently.

        `cost_weight` is 1, or 0 to leave all costs aside.
        """
        periods = self.problem.periods
        duals = duals[:, None] if duals.ndim == 1 else duals
        per_move = np.multiply(cost_weight, self.move_cost, order="C")
        per_curve: dict[Curve, Floats] = {linear: np.tile(cost_weight * self.problem.assets.failure_cost, (periods, 1))}
        for row, when, span, use in zip(self.rows, self._periods, self.spans, self.move_use, strict=True):
            if not duals[span].any():
                continue
            price = np.zeros((periods, duals.shape[1]))
            price[slice(None) if row.limit == "budget" else when] = duals[span] / self.scale[span, None]
            if use is not None:
                per_move += price[:, None] * use
            for curve, weight in row.per_curve:
                per_curve[curve] = per_curve.get(curve, 0) + price * weight.T
        per_move[self.barred] = np.inf
        return Tariff(per_move, per_curve, self.problem.age_value if cost_weight else None)

    def columns(self, who: Integers, plans: Plan) -> tuple[Floats, Floats]:
        """The cost of each single asset's plan, infinite if it passes a cap, and its use of every row."""
        assets = self.problem.assets
        ages = start_ages(self.problem, plans, who)
        failures = assets.failures(ages, self.problem.period_hours, (who, None))
        jobs = by_action(assets.action_cost, plans, who) + self._by_cell(plans, who)
        cost = assets.failure_cost[who] * failures.sum(1) + jobs.sum(1) + carry_over(self.problem, plans, ages, who)
        if self.most_failures is not None:
            cost[(failures > self.most_failures[who]).any(1)] = np.inf
        use = np.empty((len(who), self.size))
        for row, when, span in zip(self.rows, self._periods, self.spans, strict=True):
            cells = sum((weight[who] * curve(failures) for curve, weight in row.per_curve), np.zeros(1))
            if row.per_action is not None:
                cells = cells + by_action(row.per_action, plans, who)
            if row.limit == "budget":
                use[:, span] = cells.sum(1, keepdims=True)
            else:
                use[:, span] = cells if len(when) == self.problem.periods else cells[:, when]
        use /= self.scale
        return cost, use

    def ceiling(self, duals: Floats, cost_weight: float = 1.0) -> Floats:
        """No row's price can pass that of buying in, and what is bought in counts against the budget."""
        weight = cost_weight + (0 if self.budget is None else duals[self.budget] / self.scale[self.budget])
        return np.where(self.soft, np.where(self.soft, self.premium, 0) * weight, np.inf)

    def settle(self, excess: Floats) -> tuple[Floats, Floats]:
        """What is paid for buying in, and the excesses with that payment counted against the budget."""
        if not self.soft.any():
            return np.zeros(excess.shape[:-1]), excess
        paid = np.maximum(excess[..., self.soft], 0) @ self.premium[self.soft]
        if self.budget is not None:
            excess = excess.copy()
            excess[..., self.budget] += paid / self.scale[self.budget]
        return paid, excess

    def prices(self, duals: Floats) -> dict[str, Floats]:
        """The duals by limit and period, in the limits' own units."""
        prices: dict[str, Floats] = {row.limit: np.zeros(len(row.room)) for row in self.rows}
        for row, when, span in zip(self.rows, self._periods, self.spans, strict=True):
            prices[row.limit][when] = duals[span] / self.scale[span]
        return prices

    def duals(self, prices: Mapping[str, Floats]) -> Floats:
        duals = np.zeros(self.size)
        for row, when, span in zip(self.rows, self._periods, self.spans, strict=True):
            if len(prices.get(row.limit, ())) == len(row.room):
                duals[span] = np.asarray(prices[row.limit], float)[when] * self.scale[span]
        duals = np.where(np.isfinite(duals) & (duals > 0), duals, 0)
        return np.minimum(duals, self.ceiling(duals))


def _typical_use(row: Row, first_failures: Floats, periods: Integers) -> float:
    uses = sum((weight.mean(1) * np.abs(curve(first_failures))[:, 0] for curve, weight in row.per_curve), np.zeros(1))
    if row.per_action is not None:
        return float((uses + row.per_action.max(1)).mean()) or 1.0
    # Failures of new assets can be far below what the limit has in mind.
    share = np.abs(row.room[periods]).min() / len(first_failures)
    return max(float(uses.mean()), min(share, 1.0)) or 1.0


def _risk_caps(problem: Problem) -> Floats | None:
    if not problem.has_limit("max_asset_risk"):
        return None
    weight = problem.assets.risk_weight[:, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        chance = problem.limit("max_asset_risk") * (1 + 0.1 * TOLERANCE) / weight
        return np.where(chance < 1, -np.log1p(-chance), np.inf)


def _tighter(first: Floats | None, second: Floats | None) -> Floats | None:
    if first is None or second is None:
        return second if first is None else first
    return np.minimum(first, second)
