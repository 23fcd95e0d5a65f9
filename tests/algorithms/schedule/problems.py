"""Seeded problems: small ones with any mix of limits, and whole plants."""

from dataclasses import replace

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.evaluation import evaluate
from algorithms.schedule.problem import COUNT_LIMITS, LIMIT_NAMES, Assets, FixedLoad, Limits, Outsourcing, Problem
from algorithms.system import solving
from algorithms.system.structure import Structure
from algorithms.system.tree import FaultTree, Gate, Logic
from tests.algorithms.schedule.brute_force import AllPlans

HOURS = 730.0
FEATURES = ("by_period", "closed", "inspect_every", "pins", "outsourcing", "young", "fixed_load", "barred", "structure")
_SIZES = ((3, 3), (2, 4), (2, 5), (4, 2), (3, 3))


def random_assets(random, count, lives=(2, 8)):
    """`lives` is the range of the scales, in periods."""

    def between(low, high):
        return random.uniform(low, high, count)

    price, scale, share = between(2000, 12000), between(*lives) * HOURS, min(1, 20 / count)
    return Assets(
        shape=between(1.4, 3.4),
        scale_h=scale,
        age_h=between(0, 0.4) * scale,
        repair_factor=between(0.3, 0.7),
        failure_cost=price * between(2, 9),
        inspect_cost=between(30, 120),
        repair_cost=price * between(0.15, 0.45),
        replace_cost=price,
        downtime_cost_h=between(20, 150),
        failure_h=between(10, 40) * share,
        inspect_h=between(0.1, 0.4) * share,
        repair_h=between(1, 3) * share,
        replace_h=between(3, 8) * share,
        crew_size=random.integers(1, 4, count),
        risk_weight=random.integers(4, 60, count),
    )


def plant(assets, periods, seed=0):
    """The crew limits and the reliability floor bind."""
    problem = Problem(random_assets(np.random.default_rng(seed), assets, (8, 30)), periods, HOURS)
    first = evaluate(problem, problem.routine).hazard[0]
    return problem.with_limits(
        max_repairs=max(1, round(0.15 * assets)),
        max_replacements=max(1, round(0.1 * assets)),
        min_availability=0.95,
        min_reliability=np.exp(-max(1.05 * first, 0.024 * assets)),
    )


def with_tree(problem, tree, others=()):
    """`others` are the chances of the tree's events after the assets."""
    solved = solving.solve(tree, True, solving.Limits(nodes=1 << 14), Progress())
    names = tuple(map(str, range(len(problem.assets))))
    return replace(problem, structure=Structure(names, np.array(others, float), solved.circuit, solved.family))


def random_tree(random, events):
    """Some events back one another up, two groups may share one, and the rest are in series."""
    gates = []
    for _ in range(random.integers(1, 3)):
        group = random.permutation(events)[: random.integers(2, min(events, 3) + 1)]
        gates.append(Gate(Logic.AT_LEAST, tuple(group.tolist()), int(random.integers(2, len(group) + 1))))
    alone = set(range(events)).difference(*(gate.inputs for gate in gates))
    return FaultTree(events, [*gates, Gate(Logic.OR, (*alone, *range(events, events + len(gates))))])


def small_problem(seed, limits=(), features=(), tightness=0.0, size=None, alter=lambda assets: assets):
    """The problem and all its plans. One plan keeps the limits, unless `tightness` draws them in beyond it."""
    random = np.random.default_rng(seed)
    count, periods = size or _SIZES[seed % len(_SIZES)]
    problem, tree = _with_features(random, Problem(alter(random_assets(random, count)), periods, HOURS), features)
    free = AllPlans(problem, tree)
    witness = _witness(random, free, limits)
    values = {}
    for name in limits:
        figures, floor = free.figures[name][witness], name.startswith("min_")
        if name == "budget" or "by_period" not in features:
            figures = figures.min() if floor else figures.max()
        elif periods > 1:
            figures = np.where(np.arange(periods) == random.integers(periods), np.nan, figures)
        share = (1 - tightness) * (1 if name in COUNT_LIMITS else 1.0001)
        values[name] = np.clip(1 - (1 - figures) * share, 0, 1) if floor else figures * share
        values[name] = np.floor(values[name]) if name in COUNT_LIMITS else values[name]
    problem = replace(problem, limits=Limits(**values))
    if "outsourcing" in features:
        prices = (random.uniform(0, top) if random.random() < 0.8 else None for top in (100, 2000, 3000, 200))
        problem = replace(problem, outsourcing=Outsourcing(*prices))
    return problem, AllPlans(problem, tree)


def mixed_problem(seed, **more):
    random = np.random.default_rng([seed, 1])
    limits = [name for name in LIMIT_NAMES if random.random() < 0.4] or ["min_reliability"]
    return small_problem(seed, limits, [name for name in FEATURES if random.random() < 0.3], **more)


def _witness(random, free, limits):
    """A plan that does better on the limits than the cheapest does, so that they bind."""
    cheapest, better = np.unravel_index(free.cost.argmin(), free.cost.shape), np.zeros(free.cost.shape)
    for name in limits:
        strains = (free.figures[name] * (-1 if name.startswith("min_") else 1)).max(-1)
        better += strains < strains[cheapest]
    return np.unravel_index(random.choice(np.flatnonzero(better == better.max())), better.shape)


def _with_features(random, problem, features):
    (count, periods), assets, changes = problem.size, {}, {}
    if "young" in features:
        assets["shape"] = random.choice([0.4, 0.8, 1.0, 2.5], count)
    if "inspect_every" in features:
        assets["inspect_every"] = random.integers(0, 4, count)
    if "barred" in features:
        assets |= {"may_repair": random.random(count) < 0.6, "may_replace": random.random(count) < 0.6}
    if "closed" in features:
        changes["closed"] = frozenset({int(random.integers(periods))})
    if "pins" in features:
        cells = random.integers(0, (count, periods, 4), (2, 3)).tolist()
        changes["pins"] = {(asset, period): action for asset, period, action in cells}
    if "fixed_load" in features:
        changes["fixed_load"] = FixedLoad(*(random.uniform(0, top, periods) for top in (500, 5, 3)))
    problem = replace(problem, assets=replace(problem.assets, **assets), **changes)
    if "structure" not in features or count < 2:
        return problem, None
    others = random.uniform(0.01, 0.3, random.integers(2))
    tree = random_tree(random, count + len(others))
    return with_tree(problem, tree, others), tree
