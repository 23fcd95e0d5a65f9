"""Tasks and whole-asset jobs in one plan, where both draw on one trade's hours and on one budget.

The two are planned in turn. The tasks work around the whole-asset jobs, which pay the tasks' prices for what they use.
At any such prices the two parts' bounds add up to a bound on the whole.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from algorithms.progress import Cancelled, Progress
from algorithms.schedule import evaluation as asset_evaluation
from algorithms.schedule import exact
from algorithms.schedule import problem as asset_problem
from algorithms.schedule import solution as asset_solution
from algorithms.schedule.clock import Clock
from algorithms.schedule.solution import Bounded, NoPlan, Stop
from algorithms.weekly.evaluation import Evaluation, evaluate
from algorithms.weekly.paths import arc_table
from algorithms.weekly.problem import Floats, Problem
from algorithms.weekly.relaxation import Relaxation
from algorithms.weekly.solution import Options, Prices, Solution, Start
from algorithms.weekly.solve import default_gaps, solve_within
from algorithms.weekly.whole_assets import USUAL_HOURS, around_assets, pins_against_clashes, shutdown_drawn_on

_TURNS = 5


@dataclass(frozen=True, eq=False)
class Together(Bounded):
    tasks: Solution  # of the problem that `around_assets` gives
    assets: asset_solution.Solution
    bound: float  # on the objective
    stop: Stop = Stop.FINISHED
    are_apart: bool = False  # no choice for the whole assets bears on the tasks

    @property
    def objective(self) -> float:
        return self.tasks.evaluation.objective + self.assets.evaluation.total

    @property
    def cost(self) -> float:
        return self.tasks.cost + self.assets.cost

    @property
    def carry_over(self) -> float:
        return self.tasks.carry_over + self.assets.carry_over

    @property
    def lower_bound(self) -> float:
        tasks = self.tasks.lower_bound + self.tasks.carry_over if self.are_apart else self.tasks.floor
        floor = tasks + self.assets.bound if self.tasks.evaluation.penalty else -np.inf
        return min(max(self.bound - self.tasks.evaluation.penalty, floor) - self.carry_over, self.cost)


def solve_together(
    problem: Problem,
    assets: asset_problem.Problem,
    trade: int,
    options: Options | None = None,
    progress: Progress | None = None,
    start: Start | None = None,
    asset_start: asset_solution.Start | None = None,
) -> Together:
    """Raises NoPlan only if the whole assets' own limits cannot be met."""
    turns = _Turns(problem, assets, trade, options or Options(), progress)
    return turns.run(start, asset_start or asset_solution.Start())


class _Turns:
    def __init__(
        self, problem: Problem, assets: asset_problem.Problem, trade: int, options: Options, progress: Progress | None
    ) -> None:
        self._problem, self._assets, self._trade, self._options = problem, assets, trade, options
        self._clock = Clock(options.time_limit_s, progress)
        self._has_choice = bool((assets.allowed.sum(2) > 1).any())
        crew = problem.crew
        self._drawn_on = shutdown_drawn_on(problem, len(assets.assets), trade)
        self._shutdown_hours = np.zeros(problem.periods)  # the most that each period can have of them
        for shutdown in problem.shutdowns:
            self._shutdown_hours[list(shutdown.periods)] += shutdown.hours.get(trade, 0.0)
        self._hours = (crew.hours + crew.contractor_hours - crew.fixed_hours)[trade] + self._shutdown_hours
        self._money = np.inf if problem.budget is None else problem.budget - float(problem.fixed_cost.sum())

    def run(self, start: Start | None, asset_start: asset_solution.Start) -> Together:
        self._first = first = self._plan_assets_alone(asset_start)
        best = latest = self._with_tasks(first, start, self._clock)
        bound, prices = best.tasks.bound + first.bound, latest.tasks.prices
        are_apart = not (self._has_choice and self._shares_a_limit())
        if not are_apart:
            bound, enough = -np.inf, self._options.gap or default_gaps(self._problem)[0]
            for turn in range(_TURNS):
                priced = self._priced_assets(prices.rows, first)
                bound = max(bound, self._task_bound(prices) + priced.bound)
                if replace(best, bound=bound).gap <= enough or self._clock.out() or priced is first:
                    break
                latest = self._with_tasks(priced, best.tasks.start, self._clock.aside())
                best = min(best, latest, key=lambda found: found.objective)
                prices = replace(prices, rows=prices.rows + (latest.tasks.prices.rows - prices.rows) / (turn + 2))
            if replace(best, bound=bound).gap > enough:
                best = self._fill_up(best)
                bound = max(bound, self._unloaded_bound(best) + first.bound)
        return replace(best, bound=bound, stop=self._clock.stop, are_apart=are_apart)

    @cached_property
    def _alone(self) -> Evaluation:
        """Of no jobs, beside no work on whole assets."""
        return evaluate(self._problem, np.zeros(self._problem.size, bool))

    def _shares_a_limit(self) -> bool:
        problem = self._problem
        has_hours = np.isfinite(problem.crew.hours[self._trade]).any() or (self._drawn_on != USUAL_HOURS).any()
        return bool(has_hours or problem.backups or problem.budget is not None)

    def _plan_assets_alone(self, start: asset_solution.Start) -> asset_solution.Solution:
        """Within the trade's hours and the budget if any plan is; if not, the tasks' part shows the excess."""
        if not self._has_choice:
            only = asset_evaluation.evaluate(self._assets, self._assets.default_plan)
            if only.feasible:
                return asset_solution.Solution(only, only.total)
        clock = self._clock.aside(0.5) if len(self._problem.tasks) else self._clock
        if self._shares_a_limit():
            with suppress(NoPlan):
                return self._solve_assets(self._within(self._hours, self._money), start, clock)
        return self._solve_assets(self._assets, start, clock)

    def _within(self, hours: Floats, money: float) -> asset_problem.Problem:
        assets = self._assets
        fixed_hours, fixed_cost = (
            assets.per_period(each) for each in (assets.fixed_load.crew_hours, assets.fixed_load.cost)
        )
        budget = min(float(assets.limit("budget")[0]), money + float(fixed_cost.sum()))
        assets = assets.with_limits(budget=budget if np.isfinite(budget) else None)
        if assets.outsourcing.crew_hour is not None:
            return assets
        # Work that is due or pinned is done whatever the hours.
        due = asset_evaluation.evaluate(assets, assets.default_plan).job_crew_hours
        return assets.with_limits(
            max_crew_hours=np.minimum(assets.limit("max_crew_hours"), np.maximum(hours, due) + fixed_hours)
        )

    def _solve_assets(
        self, assets: asset_problem.Problem, start: asset_solution.Start, clock: Clock
    ) -> asset_solution.Solution:
        options = asset_solution.Options(seed=self._options.seed, gap=self._options.gap)
        effort = exact.effort_for(assets, options)
        first = found = exact.solve_within(assets, clock, effort, start)
        with suppress(NoPlan, Cancelled):  # the plan then lists the clash
            while pins := pins_against_clashes(self._problem, found.evaluation):
                apart = replace(found.evaluation.problem, pins={**found.evaluation.problem.pins, **pins})
                found = exact.solve_within(apart, clock, effort, found.start)
        return first if found is first else replace(first, evaluation=asset_evaluation.evaluate(assets, found.plan))

    def _priced_assets(self, rows: Floats, first: asset_solution.Solution) -> asset_solution.Solution:
        limits, periods = self._alone.limits, self._problem.periods
        hours_row = np.tile(self._trade * periods + np.arange(periods), (len(self._drawn_on), 1))
        for (number, trade), row in limits.shutdown_rows.items():
            hours_row[(self._drawn_on == number) & (trade == self._trade)] = row
        surcharge = asset_problem.Surcharge(rows[hours_row], float(rows[limits.budget]))
        if not self._clock.out() and (surcharge.crew_hour.any() or surcharge.price_share):
            with suppress(NoPlan, Cancelled):
                priced = replace(first.evaluation.problem, surcharge=surcharge)
                return self._solve_assets(
                    priced, asset_solution.Start(first.plan, first.prices), self._clock.aside(0.5)
                )
        return first  # a surcharge only adds, so its bound holds too

    def _with_tasks(self, found: asset_solution.Solution, start: Start | None, clock: Clock) -> Together:
        jobs = asset_evaluation.evaluate(self._assets, found.plan)
        tasks = solve_within(around_assets(self._problem, jobs, self._trade), self._options, clock, start)
        return Together(tasks, replace(self._first, evaluation=jobs, bound=min(self._first.bound, jobs.total)), -np.inf)

    def _fill_up(self, best: Together) -> Together:
        """Plan the whole assets again in just what the tasks leave."""
        if self._clock.out():
            return best
        alone = self._alone.of(best.tasks.plan)
        hours = self._problem.crew.hours[self._trade] - alone.hours[self._trade]
        hours = np.minimum(np.maximum(hours, best.assets.evaluation.job_crew_hours), self._hours)
        money = self._money + self._problem.fixed_cost.sum() - alone.spend
        with suppress(NoPlan, Cancelled):
            start = asset_solution.Start(best.assets.plan)
            found = self._solve_assets(self._within(hours, money), start, self._clock.aside(0.5))
            best = min(
                best, self._with_tasks(found, best.tasks.start, self._clock.aside()), key=lambda each: each.objective
            )
        return best

    def _task_bound(self, prices: Prices) -> float:
        """The tasks' bound at these prices of the limits, with all the hours and money to themselves."""
        empty = self._alone
        if not len(self._problem.tasks):
            return empty.network.constant - empty.limits.worth(prices.rows)
        return Relaxation(empty.network, empty.limits, arc_table(empty.network), prices).bound()

    def _unloaded_bound(self, best: Together) -> float:
        return (
            -np.inf
            if self._clock.out()
            else solve_within(self._problem, self._options, self._clock.aside(), best.tasks.start).bound
        )
