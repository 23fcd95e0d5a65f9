"""Column generation: the prices of the limits, a pool of good plans for each asset, and the lower bound."""

from collections.abc import Callable

import numpy as np

from algorithms.schedule.bound.exact_pricing import price_exactly
from algorithms.schedule.bound.limit_rows import Model
from algorithms.schedule.bound.master import solve_master
from algorithms.schedule.bound.pool import Pool
from algorithms.schedule.bound.price_ascent import climb, smoothed_value
from algorithms.schedule.bound.quick_pricing import QuickPricing
from algorithms.schedule.clock import Clock
from algorithms.schedule.problem import Flags, Floats, Plan
from algorithms.schedule.solution import Proof, Start
from algorithms.schedule.what_if.period_bounds import safest_plan

_KEPT = 20  # temperatures above its asset's best, beyond which a column has no weight and leaves the pool


class Relaxation:
    def __init__(self, model: Model, clock: Clock, seed: int) -> None:
        self.model, self.clock, self.pool = model, clock, Pool(model)
        self.random = np.random.default_rng(seed)
        self.duals: Floats = np.zeros(model.size)
        self.bound = -np.inf  # infinite once it is proven that no plan exists
        self.proof: Proof | None = None
        self.unit = 1.0  # the size of one asset's cost in one period
        self.pricing_s = 0.0
        self._quick = QuickPricing(model) if model.most_failures is None else None
        self._highest = np.inf  # no price goes above it, so that limits which cannot be met do no harm

    def begin(self, start: Start) -> None:
        """Give every asset a column, or prove that one has none."""
        model, pool = self.model, self.pool
        self.duals = model.duals(start.prices)
        if start.proof and start.proof.problem.differs_only_in_pins(model.problem) and model.is_exact:
            self._resume(start.proof)
        elif self._quick and not start.prices:
            self.price(self.duals)
        else:
            self.prove(self.duals)
        if self.bound == np.inf:
            return
        if len(set(pool.asset.tolist())) < pool.count:  # a plan from merged labels can pass its cap
            pool.add(np.arange(pool.count), safest_plan(model.problem))
        scale = max(pool.cost.mean() / model.problem.periods, 0.05 * model.problem.assets.action_cost.mean())
        self.unit = float(scale) or 1.0
        dearest = max(self.unit, model.problem.assets.action_cost.max(), model.premium[model.soft].max(initial=0))
        self._highest = max(1e3 * dearest, 2 * self.duals.max(initial=0))
        self.duals = np.minimum(self.duals, self._highest)

    def _resume(self, earlier: Proof) -> None:
        """At the same prices, only the assets whose pins have changed need planning again."""
        model, values, plans = self.model, earlier.values.copy(), earlier.plans.copy()
        changed = np.flatnonzero((model.problem.forced != earlier.problem.forced).any(1))
        priced = price_exactly(model, model.tariff(earlier.duals), self.clock, changed)
        values[changed], plans[changed] = priced.values, priced.plans
        self._accept(Proof(model.problem, earlier.duals, values, plans))

    def price(self, duals: Floats, temperature: float = 0.0, copies: int = 1, keep: Flags | None = None) -> None:
        """Add each asset's best plan, and `copies` - 1 others that cost about `temperature` more at each choice."""
        began, tariff = self.clock.seconds, self.model.tariff(duals)
        count, periods = self.model.problem.size
        noise = np.zeros((periods, 3, copies, count), np.float32)
        noise[:, :, 1:] = -temperature * self.random.standard_exponential((periods, 3, copies - 1, count), np.float32)
        if self._quick:
            self.pool.add(*self._quick.plans(tariff, noise), keep)
        else:
            swayed = (tariff.swayed(noise[:, :, copy]) for copy in range(min(copies, 2)))
            plans = np.concatenate([price_exactly(self.model, each, self.clock).plans for each in swayed])
            self.pool.add(np.arange(len(plans)) % count, plans, keep)
        self.pricing_s = self.clock.seconds - began

    def prove(self, duals: Floats) -> None:
        """Price exactly, which gives a valid bound at these prices."""
        priced = price_exactly(self.model, self.model.tariff(duals), self.clock)
        self._accept(Proof(self.model.problem, duals, priced.values, priced.plans))

    def _accept(self, proof: Proof) -> None:
        value = float(proof.values.sum() - proof.duals @ self.model.room) + self.model.fixed_cost
        if value > self.bound:
            self.bound, self.duals, self.proof = value, proof.duals, proof
        if np.isfinite(value):
            self.pool.add(np.arange(self.pool.count), proof.plans)

    def disprove(self, duals: Floats) -> bool:
        """Whether every plan, costs aside, overruns the rows weighted by `duals`: then none is within the limits."""
        model = self.model
        weights = np.minimum(duals, model.ceiling(duals, 0.0)) / max(duals.max(initial=0), 1e-300)
        least = price_exactly(model, model.tariff(weights, 0.0), self.clock).values.sum()
        if least > weights @ (model.room + 20 * model.give):
            self.bound = np.inf
        return self.bound == np.inf

    def ascend(self, tolerance: float, warmth: float, report: Callable[[float], None]) -> None:
        """Find near-best prices: a bundle method whose model of the Lagrangian is the pool, smoothed."""
        pool, count = self.pool, self.pool.count
        temperature, pull = warmth * self.unit, 0.2 * count / self.unit
        copies = 3 if count <= 400 else 2 if count <= 1500 else 1
        self.price(self.duals, temperature, copies)
        first_doubt = None
        for step in range(80):
            if self.clock.out(self.finishing_s):
                break
            blend = climb(pool, self.duals, temperature, pull, self._highest, 3)
            promised = smoothed_value(pool, blend.duals, temperature) - smoothed_value(pool, self.duals, temperature)
            before = pool.least(pool.values(blend.duals)).sum()
            keep = np.minimum(pool.reduced(blend.duals), pool.reduced(self.duals)) < _KEPT * temperature
            self.price(blend.duals, temperature, copies, keep)
            after = pool.least(pool.values(blend.duals)).sum()
            gained = smoothed_value(pool, blend.duals, temperature) - smoothed_value(pool, self.duals, temperature)
            if gained >= 0:
                self.duals = blend.duals
            pull *= 2 if gained < 0 else 0.15 if gained > 0.95 * promised else 0.5 if gained > 0.6 * promised else 1
            pull = max(pull, 1e-7 / self.unit)
            doubt = max(before - after + promised, 0)
            enough = tolerance * max(after - blend.duals @ self.model.room + self.model.fixed_cost, self.unit)
            if doubt + blend.slack < enough:
                break
            if step % 4 == 3 and self.duals.max(initial=0) > 20 * self.unit and self.disprove(self.duals):
                break
            temperature = min(temperature, max(0.5 * temperature, 0.2 * doubt / count, 1e-7 * self.unit))
            first_doubt = first_doubt or doubt + blend.slack
            report(float(np.clip(np.log(first_doubt / (doubt + blend.slack)) / np.log(first_doubt / enough), 0, 1)))

    @property
    def priced_plan(self) -> Plan:
        """Each asset's best column at the present prices. It may break limits."""
        return self.pool.plans[self.pool.best(self.pool.values(self.duals))]

    @property
    def finishing_s(self) -> float:
        """The time to keep in hand for a bound and a plan."""
        return (5 if self._quick else 2) * self.pricing_s

    def generate(self, tolerance: float, rounds: int) -> Plan:
        """Solve the master and price exactly in turn until the bound is near its value. Returns it rounded."""
        pool, rounded = self.pool, self.priced_plan
        for attempt in range(rounds):
            if self.clock.out(self.finishing_s) or self.bound == np.inf:
                break
            # Near the best prices few columns matter, and HiGHS is far quicker without the rest.
            reduced, most = pool.reduced(self.duals), pool.count + 4 * self.model.size * 4**attempt
            offered = reduced <= (np.partition(reduced, most)[most] if len(pool) > most else np.inf)
            relaxed = solve_master(pool, self.unit, self._highest, offered, self.clock.aside(0.5))
            if relaxed is None:
                break
            rounded, size = pool.plans[pool.best(-relaxed.weights)], len(pool)
            overrun = relaxed.overrun > 1e-9
            if not overrun and relaxed.value - self.bound <= tolerance * abs(relaxed.value):
                break
            if offered.all() and relaxed.value - self.bound > tolerance * abs(relaxed.value):
                # The master's own prices swing widely, so look near the best ones too.
                self.price(0.7 * self.duals + 0.3 * relaxed.duals, 1e-3 * self.unit, 2)
                self.prove(relaxed.duals)
            if overrun and offered.all() and self.disprove(relaxed.duals):
                break
            if len(pool) == size and offered.all():
                if not overrun or self._highest > 1e9 * self.unit:
                    break
                self._highest *= 100
        return rounded
