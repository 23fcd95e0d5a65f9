"""A plan of the tasks, and a proof of how near it is to the best."""

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.clock import Clock, Stage
from algorithms.schedule.solution import CLOSED_GAP
from algorithms.weekly.closing import close_gap
from algorithms.weekly.evaluation import Evaluation, evaluate
from algorithms.weekly.paths import arc_table, cheapest_paths
from algorithms.weekly.problem import Flags, Problem
from algorithms.weekly.relaxation import Relaxation
from algorithms.weekly.replanning import Replanning
from algorithms.weekly.solution import Options, Prices, Solution, Start

# All effort is counted in steps and never in seconds, so that one seed gives one plan on a fast or a busy machine.
_WARMTHS = np.geomspace(0.08, 0.003, 10)
_STEPS = 12  # at each warmth
_MOST_HOLDS = 40  # stages at the first warmth, while the prices of limits that cannot be met keep rising
_LEAST_ROUNDS, _MEND_EVERY, _PATIENCE = 7, 8, 20
_HASTES = (5, 3, 8)  # of the fines in fresh attempts, which find other plans where a few jobs fill a period
_LENIENCE = (0.1, 0.02)
_REAL_GAIN = 0.15  # of its charges, for which a last plan is packed anew
_TINY, _SMALL = 60, 3000  # tasks x periods: closed always, and closed if the gap is wide


def solve(
    problem: Problem, options: Options | None = None, progress: Progress | None = None, start: Start | None = None
) -> Solution:
    """There is always a plan, also after Cancel. Its evaluation lists the rules that had to give way."""
    options = options or Options()
    return solve_within(problem, options, Clock(options.time_limit_s, progress), start)


def solve_within(problem: Problem, options: Options, clock: Clock, start: Start | None = None) -> Solution:
    empty = evaluate(problem, np.zeros(problem.size, bool))
    if not len(problem.tasks):
        none, limits = np.zeros(problem.size[::-1]), empty.limits
        bought, over = limits.settle(empty.loads)
        rows = np.where(over > 0, limits.overload, (bought > 0) * limits.extra_price)
        return Solution(empty, empty.objective, empty.total, Prices(rows, none, none))
    search = _Search(empty, options, clock, start if start and start.plan.shape == problem.size else None)
    search.run()
    floor = search.relaxation.floor() if search.best.penalty else search.bound
    lenient = _lenient_bound(search.best, clock) if search.best.penalty and search.gap > search.enough else -np.inf
    prices = search.relaxation.prices
    return Solution(search.best, search.bound, floor, prices, clock.stop, tuple(clock.history), lenient)


def _lenient_bound(best: Evaluation, clock: Clock) -> float:
    """At any share of the charges, the bound less that share of this plan's holds for every plan charged no more.

    At the full charges, the few that fractions of jobs would avoid outweigh the whole cost.
    """
    bound = -np.inf
    for strictness in _LENIENCE:
        if not clock.out():
            eased = evaluate(best.problem, best.done, strictness)
            relaxation = Relaxation(eased.network, eased.limits, arc_table(eased.network))
            for warmth in _WARMTHS[[0, 0, 2, 4, 6, 8]]:
                relaxation.climb(float(warmth), 0 if clock.out() else _STEPS)
            bound = max(bound, relaxation.bound() - eased.penalty)
    return bound


def default_gaps(problem: Problem) -> tuple[float, float]:
    """The gap at which the search stops at once, and the one that it settles for when it makes no progress."""
    tasks, periods = problem.size
    if tasks * periods <= _TINY:
        return 0.1 * CLOSED_GAP, CLOSED_GAP
    return (0.002, 0.0048) if tasks <= 100 else (0.0036, 0.0038) if tasks <= 500 else (0.0023, 0.0024)


class _Search:
    def __init__(self, empty: Evaluation, options: Options, clock: Clock, start: Start | None) -> None:
        self.best, self.bound, self.clock, self.start = empty, -np.inf, clock, start
        self._objective = np.inf
        self.aim, self.enough = default_gaps(empty.problem) if options.gap is None else (options.gap, options.gap)
        self._arcs = arc_table(empty.network)
        self.relaxation = Relaxation(empty.network, empty.limits, self._arcs, start.prices if start else None)
        self.replanning = Replanning(empty.network, empty.limits, self._arcs, np.random.default_rng(options.seed))

    @property
    def gap(self) -> float:
        excess, total = self._objective - self.bound, abs(self.best.total)
        return np.inf if np.isinf(excess) else excess / max(total - excess, 0.01 * total, 1e-9)

    def run(self) -> None:
        if self.relaxation.resumed:
            self._price(_WARMTHS[-2:])
        else:
            self._price(_WARMTHS[:1])
        self._settle(self.start.plan.T if self.start else self._priced_plan())
        if last_plan := self.best.problem.last_plan:
            network = self.best.network
            self._settle((last_plan.jobs.T | network.required) & ~network.barred)
        self._report(0.1, Stage.PRICING)
        if self.relaxation.resumed:
            self._prove()
        if self.gap > self.enough:
            self._follow_rising_prices()
            self._price(_WARMTHS[1:])
            self._prove()
            self._improve(self._priced_plan(), _PATIENCE)
        if self.gap > self.enough:
            self._price(_WARMTHS[-1] * np.array([1, 0.7, 0.5, 0.5, 0.3, 0.3, 0.2, 0.2]))
            self._prove()
        is_crowded = self.best.breaks_rules and self.best.done.size > _TINY
        if self.gap > self.enough and is_crowded:
            self._repack()
            is_crowded = self.best.breaks_rules
        if self.gap > self.enough and self.best.done.size > _TINY and not is_crowded:
            self.aim = self.enough
            self._improve(self._priced_plan(), 4 * _PATIENCE)
        for haste in _HASTES if _TINY < self.best.done.size <= _SMALL and not is_crowded else ():
            if self.gap > self.enough:
                self._improve(self._priced_plan(), _PATIENCE, haste)
        self._settle(self.best.done.T)
        if self.gap > self.enough and self.best.done.size <= _SMALL and not is_crowded and not self.clock.out():
            plan, bound = close_gap(self.relaxation, self.best, 0.9 * self.enough, self.clock)
            self._offer(plan.T)
            self.bound = max(self.bound, bound)
        self.bound = min(self.bound, self._objective)
        self._report(1.0, Stage.FINISHED)

    def _price(self, warmths: np.ndarray) -> None:
        for warmth in warmths:
            if self.clock.out():
                return
            self.relaxation.climb(float(warmth), _STEPS)

    def _follow_rising_prices(self) -> None:
        for _ in range(_MOST_HOLDS):
            before = self.relaxation.temperature
            self._price(_WARMTHS[:1])
            if (self.relaxation.temperature < 1.1 * before).all():
                return

    def _prove(self) -> None:
        self.bound = max(self.bound, self.relaxation.bound())
        self._report(0.4, Stage.IMPROVING)

    def _priced_plan(self) -> Flags:
        return cheapest_paths(self._arcs, self.relaxation.job_prices(self.relaxation.prices))

    def _settle(self, jobs: Flags) -> None:
        """Move jobs, with the limits held firmly, until no move pays."""
        self.replanning.begin(jobs, self.relaxation.task_prices, np.inf)
        for _ in range(6):
            if not self.replanning.step() or self.clock.out():
                break
        self._offer(self.replanning.jobs)

    def _improve(self, jobs: Flags, patience: int, haste: float = 1.0) -> None:
        replanning, last_gain, gap = self.replanning, 0, self.gap
        replanning.begin(jobs, self.relaxation.task_prices)
        for step in range(int(np.clip(5e6 / jobs.size, 40, 240))):
            if self.clock.out():
                return
            replanning.step(bold=True)
            overrun = replanning.adjust_fines(haste)
            found = replanning.mended() if overrun and step % _MEND_EVERY == _MEND_EVERY - 1 else replanning
            if found.objective < self._objective and self._offer(found.jobs):
                self._report(0.4 + 0.6 * step / (step + 20), Stage.IMPROVING)
            if self.gap < 0.97 * gap:
                last_gain, gap = step, self.gap
            if self.gap <= (self.aim if step >= _LEAST_ROUNDS else 0.1 * self.aim) or step > last_gain + patience:
                return

    def _repack(self) -> None:
        if self.clock.out():
            return
        self._report(0.5, Stage.PACKING)
        from algorithms.weekly.repacking import repacked  # numba is slow to import

        best, last_plan = self.best, self.best.problem.last_plan
        earlier = self.start.plan if self.start else last_plan.jobs if last_plan else None
        most = self._objective - (_REAL_GAIN * best.penalty if last_plan else 0.0)
        stages = repacked(best, self._arcs, self.relaxation.prices.rows, self.replanning.random, earlier)
        for stage, jobs in enumerate(stages):
            if best.of(jobs.T).objective < most and self._offer(jobs):
                self._report(0.5 + 0.5 * stage / (stage + 20), Stage.PACKING)
            if self.gap <= self.enough or self.clock.out():
                return

    def _offer(self, jobs: Flags) -> bool:
        found = self.best.of(jobs.T)
        better = found.objective < self._objective
        if better:
            self.best, self._objective = found, found.objective
        return better

    def _report(self, fraction: float, doing: Stage) -> None:
        self.clock.report(fraction, doing, self.best.total, self.bound - self.best.penalty)
