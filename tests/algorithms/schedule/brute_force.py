"""Every plan of a small problem, scored from the model's definition without any of the solver's arithmetic."""

import math
from functools import reduce
from itertools import product

import numpy as np

from algorithms.schedule.problem import COUNT_LIMITS, INSPECT, LIMIT_NAMES, NONE, REPAIR, REPLACE

_WORDS = {INSPECT: "inspect", REPAIR: "repair", REPLACE: "replace"}


def choices(problem, asset):
    """The actions open to the asset in each period."""
    assets, cells, due = problem.assets, [], False
    every = assets.inspect_every[asset]
    jobs = [REPAIR] * bool(assets.may_repair[asset]) + [REPLACE] * bool(assets.may_replace[asset])
    for period in range(problem.periods):
        due = due or (every > 0 and (period + 1) % every == 0)
        if period in problem.closed:
            cell = [NONE]
        else:
            cell, due = [INSPECT if due else NONE, *jobs], False
        cells.append([problem.pins[asset, period]] if (asset, period) in problem.pins else cell)
    return cells


def life(problem, asset, actions):
    """A row for each period: failures, the job's price, its hours and the age that it leaves."""
    assets, rows = problem.assets, []
    age, shape, scale = assets.age_h[asset], assets.shape[asset], assets.scale_h[asset]
    for action in actions:
        end = age + problem.period_hours
        job = [getattr(assets, f"{_WORDS[action]}_{what}")[asset] if action != NONE else 0 for what in ("cost", "h")]
        failures = (end / scale) ** shape - (age / scale) ** shape
        age = {REPAIR: end * assets.repair_factor[asset], REPLACE: 0.0}.get(action, end)
        rows.append([failures, *job, age])
    return rows


def survival(tree, chances):
    """The chance that the top event does not happen, summed over every state of the events."""
    total = 0
    for state in product((False, True), repeat=tree.events):
        nodes = list(state)
        for gate in tree.gates:
            nodes.append(gate.holds(sum(nodes[node] for node in gate.inputs)))
        if not nodes[-1]:
            total = total + math.prod(p if failed else 1 - p for p, failed in zip(chances, state, strict=True))
    return total


class AllPlans:
    """`cost` and each of `figures` have an axis for each asset's plans; the figures then have one for the periods."""

    def __init__(self, problem, tree=None):
        assets, count = problem.assets, len(problem.assets)
        self.problem = problem
        self.own = [list(product(*choices(problem, asset))) for asset in range(count)]

        def spread(asset, values):
            return np.reshape(values, [*(-1 if axis == asset else 1 for axis in range(count)), problem.periods])

        lives = [np.array([life(problem, asset, plan) for plan in plans]) for asset, plans in enumerate(self.own)]
        failures, prices, hours = ([spread(a, lives[a][..., part]) for a in range(count)] for part in range(3))
        chances = [-np.expm1(-each) for each in failures]

        def total(weights, parts):
            return sum(weight * part for weight, part in zip(weights, parts, strict=True))

        load, length = problem.fixed_load, problem.period_hours
        others = list(problem.structure.fixed) if tree else []
        stopping = [not tree or asset in problem.structure.series for asset in range(count)]
        down_h, stopped_h = total(stopping * assets.failure_h, failures), total(stopping, hours)
        self.figures = {
            **{
                name: sum(spread(asset, np.equal(plans, action)) * 1 for asset, plans in enumerate(self.own))
                for name, action in COUNT_LIMITS.items()
            },
            "max_crew_hours": total(assets.crew_size, hours) + load.crew_hours,
            "min_reliability": survival(tree, chances + others) if tree else np.exp(-sum(failures)),
            "min_availability": (length - down_h) / (length + stopped_h + load.downtime_h),
            "max_risk": total(assets.risk_weight, chances),
            "max_asset_risk": reduce(np.maximum, map(np.multiply, assets.risk_weight, chances)),
        }
        spend = sum(prices) + load.cost
        for name, price in problem.outsourcing.by_limit.items():
            spend = spend + price * np.maximum(self.figures[name] - self._asked(problem, name), 0)
        self.figures["budget"] = spend.sum(-1, keepdims=True)
        self.cost = (spend + total(assets.failure_cost, failures) + total(assets.downtime_cost_h, hours)).sum(-1)
        for asset in range(count if problem.carry_over else 0):
            self.cost = self.cost + problem.age_value.at(spread(asset, lives[asset][..., 3])[..., -1], asset)

    @staticmethod
    def _asked(problem, name):
        values = np.array(getattr(problem.limits, name), float)
        return np.where(np.isnan(values), -np.inf if name.startswith("min_") else np.inf, values)

    def within(self, problem=None, slack=1e-12):
        """Which plans keep the limits of `problem`, which may differ from ours in its hard limits."""
        problem, within = problem or self.problem, np.ones(self.cost.shape, bool)
        for name in set(LIMIT_NAMES) - set(problem.outsourcing.by_limit):
            asked, figure = self._asked(problem, name), self.figures[name]
            if name.startswith("min_"):
                within &= ((figure >= asked * (1 - slack)) | (asked <= 0)).all(-1)
            else:
                within &= (figure <= asked * (1 + slack)).all(-1)
        return within

    def least_cost(self, problem=None):
        """Infinite if no plan keeps the limits."""
        return self.cost[self.within(problem)].min(initial=np.inf)

    def place(self, plan):
        """Raises if the plan breaks a pin or a rule."""
        return tuple(own.index(tuple(row)) for own, row in zip(self.own, plan.tolist(), strict=True))
