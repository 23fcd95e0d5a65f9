"""Searching for the plan: the tasks and the whole assets together, starting from the stored plan."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from time import perf_counter

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.evaluation import evaluate
from algorithms.schedule.problem import Problem
from algorithms.schedule.solution import Front, Options, Solution, Standing, Stop
from algorithms.weekly import solution as weekly
from algorithms.weekly.evaluation import Rule
from algorithms.weekly.problem import LastPlan
from algorithms.weekly.problem import Problem as TaskProblem
from domain.core.project import Project
from domain.schedule.model.planning import Planning
from domain.schedule.plan.schedule import Schedule, assets_beside
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.settings import FROZEN_WEEKS, GENERATIONS, KEEP_PLAN, SEED, TIME_LIMIT, WEEK_H
from domain.schedule.tables import JOBS, PLAN, JobRow, PlanCell

_HANDLING_S, _HANDLING_S_PER_CELL = 0.25, 1e-5  # for opening the workbook and writing out the result
_CAP_TRIES = 3
_REAL_GAIN = 0.05  # of a job's cost: what moving it must save


@dataclass(frozen=True, eq=False)
class Search:
    """A result's detail: what the workbook does not keep."""

    schedule: Schedule
    lower_bound: float
    assets: Solution
    tasks: weekly.Solution | None = None
    front: Front | None = None
    frozen: int = 0  # periods

    @property
    def stop(self) -> Stop:
        return self.tasks.stop if self.tasks and self.assets.stop is Stop.FINISHED else self.assets.stop

    @property
    def history(self) -> tuple[Standing, ...]:
        return max(self.assets.history, self.tasks.history if self.tasks else (), key=len)

    @cached_property
    def front_schedules(self) -> list[Schedule]:
        plans = self.front.plans if self.front else ()
        return [Schedule.of(self.schedule.planning, each.plan, self.schedule.tasks.jobs) for each in plans]


def search_options(project: Project, planning: Planning, started: float, least_share: float = 0.0) -> Options:
    """The time limit is for the whole run, so a search gets what is left of it, but at least this share."""
    limit = project.setting(TIME_LIMIT)
    if limit is not None:
        handling = _HANDLING_S + _HANDLING_S_PER_CELL * planning.lines * planning.calendar.periods
        limit = max(least_share * limit, limit - handling - (perf_counter() - started))
    return Options(limit, project.setting(SEED), generations=project.setting(GENERATIONS))


def search(
    project: Project,
    planning: Planning,
    solver: str,
    objective: str | None,
    progress: Progress,
    started: float,
    last: Search | None = None,
) -> Search:
    """The genetic searches and the fronts vary the work on whole assets, beside the exact search's tasks."""
    from algorithms.schedule.exact import solve_exact
    from algorithms.schedule.genetic.ga import solve_ga
    from algorithms.schedule.genetic.nsga2 import solve_nsga2
    from algorithms.schedule.what_if.front import trace_front

    found, varies = None, solver != "exact" or objective is not None
    if planning.model.placed or planning.crew.limited or planning.model.problem.backups or planning.crew.outages:
        options = search_options(project, planning, started, 0.4)
        found = solve_jointly(planning, options, progress.part(0, 0.5) if varies else progress, project)
        if not varies:
            return found
    problem = _with_room_for_tasks(planning, assets_beside(planning, found.schedule.tasks if found else None))
    options, front = search_options(project, planning, started, 0.4), None
    if solver == "nsga2":
        front = solve_nsga2(problem, options, progress)
    elif solver == "ga":
        solution = solve_ga(problem, options, progress)
    elif objective:
        front = trace_front(problem, objective, options, progress)
    else:
        same = last is not None and last.schedule.planning.outline == planning.outline
        solution = solve_exact(problem, options, progress, last.assets.start if last and same else None)
    solution = front.cheapest if front else solution
    schedule = Schedule.of(
        planning, solution.plan, found.schedule.tasks.jobs if found else np.zeros(planning.task_problem.size, bool)
    )
    if found:
        bound = found.lower_bound + found.schedule.carry_over - schedule.carry_over
        return replace(found, schedule=schedule, lower_bound=bound, assets=solution, front=front)
    return Search(schedule, schedule.cost - (solution.cost - solution.lower_bound), solution, front=front)


def solve_jointly(planning: Planning, options: Options, progress: Progress, stored_in: Project | None = None) -> Search:
    """With `stored_in`, that project's plan is kept as far as its settings ask."""
    from algorithms.weekly.joint import solve_together

    tasks, assets = planning.task_problem, planning.problem
    if (
        stored_in is not None
        and stored_in.setting(KEEP_PLAN)
        and len(stored_in[JOBS])
        and (stored := stored_schedule(stored_in))
    ):
        last = _last_plan(stored_in, stored)
        tasks, assets = replace(tasks, last_plan=last), _with_frozen_renewals(stored_in, stored, last.frozen)
    if not planning.crew.limited:
        # The tasks' problem then holds the cap on all hours, and what is bought above it.
        assets = assets.with_limits(max_crew_hours=None)
    trade = int(np.bincount(planning.asset_trades).argmax()) if len(tasks.crew.hours) > 1 else 0
    search_for = partial(
        solve_together, trade=trade, options=weekly.Options(options.time_limit_s, options.seed), progress=progress
    )
    both = search_for(tasks, assets)
    schedule = Schedule.of(planning, both.assets.plan, both.tasks.plan)
    bound = schedule.total - (both.cost - both.lower_bound)
    if planning.crew.limited:  # the solver then does not see the hours bought above the cap on all trades
        bound -= float((schedule.figures.outsourcing_cost - both.assets.evaluation.outsourcing_cost).sum())
    for _ in range(_CAP_TRIES if planning.crew.limited else 0):
        if both.stop is not Stop.FINISHED or not schedule.figures.excess("max_crew_hours").any():
            break
        tasks = _within_cap(tasks, schedule)
        both = search_for(tasks, assets, start=both.tasks.start)
        schedule = Schedule.of(planning, both.assets.plan, both.tasks.plan)
    frozen = tasks.last_plan.frozen if tasks.last_plan else 0
    return Search(schedule, bound - schedule.carry_over, both.assets, both.tasks, frozen=frozen)


def _within_cap(tasks: TaskProblem, schedule: Schedule) -> TaskProblem:
    """The solver knows each trade's hours, and no cap on all of them. So the busiest gets what the others leave."""
    crew, load = tasks.crew, schedule.load
    busiest = int(load[:, schedule.figures.excess("max_crew_hours") > 0].sum(1).argmax())
    left = np.maximum(
        0, schedule.planning.problem.limit("max_crew_hours") - (schedule.figures.crew_hours - load[busiest])
    )
    hours, bought = crew.hours.copy(), crew.contractor_hours.copy()
    capped = np.isfinite(left)
    hours[busiest] = np.minimum(hours[busiest], left)
    bought[busiest, capped] = np.minimum(bought[busiest, capped], left[capped] - hours[busiest, capped])
    return replace(tasks, crew=replace(crew, hours=hours, contractor_hours=bought))


def _last_plan(project: Project, stored: Schedule) -> LastPlan:
    planning, problem = stored.planning, stored.planning.task_problem
    frozen = min(problem.periods, round(project.setting(FROZEN_WEEKS) * WEEK_H / problem.period_hours))
    # A week that the crew can no longer manage is not frozen, nor is any after it.
    frozen = int(min([frozen, *np.flatnonzero(stored.tasks.hours_over.any(0))]))
    cost = (
        problem.tasks.price
        + problem.tasks.downtime_cost
        + problem.tasks.needs_stop * problem.stop_cost[problem.tasks.asset]
    )
    known = set(project[JOBS][JobRow.task])
    tasks = planning.model.tasks[: planning.model.placed]
    # An agreed task's dates round to whole periods, and a later start may round them the other way.
    move_cost = _REAL_GAIN * np.maximum(cost, 1.0) + 2 * stored.tasks.network.straying
    # Where a job was missed or one comes too early, keeping all the later dates is not worth a job too many.
    for breach in stored.tasks.breaches:
        if (task := breach.task) is not None and (
            breach.rule is Rule.EARLY or (breach.rule is Rule.LATE and not breach.period)
        ):
            each = stored.tasks.network.early_charge[task] / (1 + stored.tasks.jobs[task].sum())
            move_cost[task] = min(move_cost[task], 0.25 * each)
    return LastPlan(stored.tasks.jobs, frozen, move_cost, [task.id in known for task in tasks])


def _with_frozen_renewals(project: Project, stored: Schedule, frozen: int) -> Problem:
    """Once the plan is under way, the repairs and replacements of the frozen periods stay too."""
    problem, first_due = stored.planning.problem, project[PLAN][PlanCell.due][0]
    if not (stored.planning.done or (first_due and first_due < stored.calendar.start)):
        return problem
    kept = {
        (asset, at): int(stored.plan[asset, at]) for asset, at in np.argwhere(stored.is_renewal[:, :frozen]).tolist()
    }
    return replace(problem, pins={**kept, **problem.pins})


def _with_room_for_tasks(planning: Planning, problem: Problem) -> Problem:
    """Where the tasks alone pass the cap on hours, that is reported as hours short, and is no reason for no plan."""
    if not (planning.model.tasks and problem.has_limit("max_crew_hours")) or problem.outsourcing.crew_hour is not None:
        return problem
    least = evaluate(problem, problem.default_plan).crew_hours
    return problem.with_limits(max_crew_hours=np.maximum(problem.limit("max_crew_hours"), least))
